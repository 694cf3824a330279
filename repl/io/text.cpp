#include "repl/io/text.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>

namespace knaster {
namespace {

constexpr int kInvalid = -1;

// Calls `visit(code, bytes)` for each character; a byte that starts none has the code kInvalid.
template <typename Visit>
void for_each_character(std::string_view text, Visit visit) {
  while (!text.empty()) {
    utf8proc_int32_t code = kInvalid;
    const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                         static_cast<utf8proc_ssize_t>(text.size()), &code);
    const std::size_t taken = length > 0 ? static_cast<std::size_t>(length) : 1;
    visit(length > 0 ? code : kInvalid, text.substr(0, taken));
    text.remove_prefix(taken);
  }
}

bool is_text(int code) {
  return code == '\n' || code == '\t' || (code != kInvalid && utf8proc_category(code) != UTF8PROC_CATEGORY_CC);
}

// The length of the first word. A span of `code` of at most `room` bytes counts as one.
std::size_t word_length(std::string_view text, std::size_t room) {
  const std::size_t close = text.starts_with('`') ? text.find('`', 1) : 0;
  return std::min(text.find(' ', close < room ? close : 0), text.size());
}

void append_wrapped(std::string& result, std::string_view line, std::size_t width) {
  const std::string_view margin = line.substr(0, line.find_first_not_of(' '));
  std::size_t column = margin.size();
  result += margin;
  for (line.remove_prefix(margin.size()); !line.empty();) {
    const std::size_t gap = std::min(line.find_first_not_of(' '), line.size());
    const std::string_view word = line.substr(gap, word_length(line.substr(gap), width / 2));
    const bool breaks = column > margin.size() && column + gap + display_width(word) > width;
    if (breaks) result += '\n';
    result.append(breaks ? margin : line.substr(0, gap)).append(word);
    column = (breaks ? margin.size() : column + gap) + display_width(word);
    line.remove_prefix(gap + word.size());
  }
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpace = " \t\n";
  const std::size_t first = text.find_first_not_of(kSpace);
  if (first == std::string_view::npos) return text.substr(text.size());
  return text.substr(first, text.find_last_not_of(kSpace) - first + 1);
}

std::vector<std::string> split_lines(std::string_view text) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    lines.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

std::string with_unix_line_ends(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  char previous = '\0';
  for (const char c : bytes) {
    if (c != '\n' || previous != '\r') text += c == '\r' ? '\n' : c;
    previous = c;
  }
  return text;
}

std::string indented(std::string_view text, std::string_view prefix) {
  std::string result;
  bool at_start = true;
  for (const char c : text) {
    if (at_start && c != '\n') result += prefix;
    result += c;
    at_start = c == '\n';
  }
  return result;
}

std::string wrapped(std::string_view text, std::size_t width) {
  std::string result;
  for (const std::string& line : split_lines(text)) {
    append_wrapped(result, line, width);
    result += '\n';
  }
  if (!text.ends_with('\n') && !result.empty()) result.pop_back();
  return result;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::size_t find_invalid_text(std::string_view text) {
  std::size_t found = std::string_view::npos;
  for_each_character(text, [&](int code, std::string_view bytes) {
    if (!is_text(code)) found = std::min(found, static_cast<std::size_t>(bytes.data() - text.data()));
  });
  return found;
}

std::string printable(std::string_view text) {
  std::string result;
  for_each_character(text, [&](int code, std::string_view bytes) { result += is_text(code) ? bytes : "\uFFFD"; });
  return result;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for_each_character(text, [&](int code, std::string_view) {
    width += is_text(code) ? static_cast<std::size_t>(utf8proc_charwidth(code)) : 1;
  });
  return width;
}

std::string with_plain_spaces(std::string_view text) {
  constexpr int kZeroWidthSpace = 0x200B;
  constexpr int kByteOrderMark = 0xFEFF;
  std::string result;
  for_each_character(text, [&](int code, std::string_view bytes) {
    if (code == kZeroWidthSpace || code == kByteOrderMark) return;
    const bool space =
        code == '\t' || code == '\f' || (code != kInvalid && utf8proc_category(code) == UTF8PROC_CATEGORY_ZS);
    result += space ? " " : bytes;
  });
  return result;
}

}  // namespace knaster
