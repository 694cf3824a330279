#include "repl/io/script.hpp"

#include <algorithm>
#include <utility>

#include "core/syntax/chains.hpp"
#include "repl/io/files.hpp"
#include "repl/io/text.hpp"

namespace knaster {
namespace {

// Spaces take the prompt's place, so that columns stay true.
void blank_prompt(std::string& line) {
  const std::size_t start = line.find_first_not_of(' ');
  for (const std::string_view prompt : {trimmed(kPrompt), trimmed(kContinuedPrompt)}) {
    if (start != std::string::npos && line.compare(start, prompt.size(), prompt) == 0) {
      line.replace(start, prompt.size(), prompt.size(), ' ');
    }
  }
}

bool is_calc(std::string_view command) {
  command = trimmed(command);
  return command == "calc" || command.starts_with("calc ") || command.starts_with("calc\n");
}

// Whether the line is a reason that `explain` set under its link, or a further row of one. The command keeps only the
// indentation of such a line.
bool is_reason_row(std::string_view command, std::string_view line) {
  const std::size_t indent = line.find_first_not_of(' ');
  if (indent == 0 || indent == std::string_view::npos || !is_calc(command)) return false;
  const auto opens = [&](std::string_view word) { return line.substr(indent).starts_with(word); };
  return opens("by ") || opens("since ") || opens("as ") || command.ends_with("\n" + std::string(indent, ' '));
}

// Whether the command is a chain that the next line belongs to.
bool chain_goes_on(std::string_view command, std::string_view next) {
  if (is_reason_row(command, next)) return true;
  command = trimmed(command);
  const bool is_chain = is_calc(command);
  if (!is_chain && !continues_chain(command)) return false;
  std::string plain = with_plain_spaces(next);
  blank_prompt(plain);
  if (command == "calc") return trimmed(plain).starts_with("\\begin{") || trimmed(plain).starts_with("\\[");
  const bool goes_on_sum =
      plain.starts_with(' ') && (trimmed(plain).starts_with("+ ") || trimmed(plain).starts_with("- "));
  return leaves_chain_open(command) || (is_chain && (continues_chain(plain) || goes_on_sum));
}

}  // namespace

std::string_view Assembler::scan(std::string_view line) {
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    const std::string_view rest = line.substr(at + 1);
    if (c == '#') return line.substr(0, at);
    if (c == '"') at += rest.find('"') + 1;  // A file's name. Nothing is skipped if the quote is not closed.
    if (c == '(' || c == '[' || c == '{') ++depth_;
    if (c == ')' || c == ']' || c == '}') --depth_;
    if (c != '\\') continue;
    if (rest.starts_with("begin{")) ++depth_;
    if (rest.starts_with("end{")) --depth_;
    // LaTeX's `\left\{` has no closing brace.
    if (rest.starts_with('{') || rest.starts_with('}') || rest.starts_with('\\')) ++at;
  }
  return line;
}

std::optional<Statement> Assembler::add(std::string_view line, std::string_view next) {
  std::string plain = with_plain_spaces(line);
  blank_prompt(plain);
  const bool is_reason = is_reason_row(text_, plain);
  if (is_reason) plain.erase(plain.find_first_not_of(' '));
  const std::string_view code = scan(plain);
  if (waiting()) {
    text_ += '\n';
  } else {
    first_line_ = next_line_;
  }
  ++next_line_;
  const std::size_t length = is_reason ? code.size() : code.find_last_not_of(' ') + 1;
  text_ += code.substr(0, length);
  comment_ = code.size() < plain.size() ? plain.substr(length) : "";
  return (depth_ > 0 || chain_goes_on(text_, next)) && text_.size() <= kMaxCommandSize ? std::nullopt : finish();
}

std::optional<Statement> Assembler::finish() {
  depth_ = 0;
  if (!waiting()) return std::nullopt;
  text_.erase(text_.find_last_not_of("\n ") + 1);
  return Statement{std::exchange(text_, ""), first_line_, file_, std::exchange(comment_, "")};
}

std::vector<Statement> split_script(std::string_view text, const std::string& file, int first_line) {
  return split_leniently(text, file, first_line, {});
}

std::vector<Statement> split_leniently(std::string_view text, const std::string& file, int first_line,
                                       const std::vector<std::string>& commands) {
  Assembler assembler(file, first_line);
  std::vector<Statement> statements;
  const std::vector<std::string> lines = split_lines(text);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string& line = lines[i];
    const std::string_view words = trimmed(line);
    if (assembler.waiting() && std::ranges::count(commands, words.substr(0, words.find(' '))) > 0) {
      statements.push_back(*assembler.finish());
    }
    if (auto statement = assembler.add(line, i + 1 < lines.size() ? lines[i + 1] : ""))
      statements.push_back(std::move(*statement));
  }
  if (auto statement = assembler.finish()) statements.push_back(std::move(*statement));
  return statements;
}

std::string on_one_line(std::string_view command) {
  std::string result;
  std::string open;  // The brackets that are not yet closed.
  for (const std::string& line : split_lines(command)) {
    const std::string_view code = trimmed(line);
    if (code.empty()) continue;
    if (!result.empty()) {
      const bool ends_case =
          open.ends_with('{') &&
          (result.ends_with("otherwise") || result.find(" if ", result.find_last_of("{;")) != std::string::npos);
      const bool goes_on = code.starts_with('}') || code.starts_with(';') || result.ends_with(" and") ||
                           result.ends_with(" or") || result.ends_with(',');
      result += ends_case && !goes_on ? "; " : " ";
    }
    result += code;
    for (const char c : code) {
      if (c == '(' || c == '[' || c == '{') open += c;
      if ((c == ')' || c == ']' || c == '}') && !open.empty()) open.pop_back();
    }
  }
  return result;
}

void LineReader::fill() {
  buffer_.erase(0, std::exchange(position_, 0));
  ended_ = !read_some(descriptor_, buffer_, name_);
  if (started_ || buffer_.size() < 2) return;
  started_ = true;
  if (!is_utf16(buffer_)) return;
  while (!ended_) ended_ = !read_some(descriptor_, buffer_, name_);
  buffer_ = decode_text(std::move(buffer_));
}

std::optional<std::string> LineReader::next() {
  std::string line;
  while (position_ < buffer_.size() || !ended_) {
    if (position_ == buffer_.size()) {
      fill();
      continue;
    }
    const char c = buffer_[position_++];
    if (std::exchange(after_return_, c == '\r') && c == '\n') continue;
    if (c == '\n' || c == '\r') return line;
    // An endless line ends the input, and is refused as too long.
    line += c;
    if (line.size() > kMaxFileSize) {
      ended_ = true;
      position_ = buffer_.size();
    }
  }
  return line.empty() ? std::nullopt : std::optional(line);
}

}  // namespace knaster
