#include "core/syntax/python/lines.hpp"

#include <cctype>

namespace knaster::syntax::python {
namespace {

bool is_word(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }
bool is_digit(char c) { return std::isdigit(static_cast<unsigned char>(c)) != 0; }

class Scanner {
 public:
  explicit Scanner(std::string_view source) : source_(source), at_(source.starts_with("\xEF\xBB\xBF") ? 3 : 0) {}

  std::vector<Line> run() {
    measure_indent();
    while (at_ < source_.size()) step();
    if (!open_.empty()) throw InputError("this bracket is never closed", open_.back());
    end_line();
    return std::move(lines_);
  }

 private:
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < source_.size() ? source_[at_ + ahead] : '\0';
  }
  void emit(Kind kind, std::string text, std::size_t from) {
    line_.tokens.push_back({kind, std::move(text), {from, at_}, false, open_.size()});
  }

  void measure_indent() {
    for (line_.indent = 0; peek() == ' ' || peek() == '\t'; ++at_)
      line_.indent += peek() == ' ' ? 1 : 8 - line_.indent % 8;
  }

  void end_line() {
    if (line_.tokens.empty()) return;
    const std::size_t end = line_.tokens.back().span.end;
    line_.tokens.push_back({Kind::End, "", {end, end}});
    lines_.push_back(line_);
    line_.tokens.clear();
  }

  void step() {
    const char c = peek();
    const std::size_t from = at_;
    if (c == '#') {
      at_ = std::min(source_.find('\n', at_), source_.size());
    } else if (c == '\n' && open_.empty()) {
      end_line();
      ++at_;
      measure_indent();
    } else if (std::isspace(static_cast<unsigned char>(c)) != 0) {
      ++at_;
    } else if (c == '\\' && (peek(1) == '\n' || (peek(1) == '\r' && peek(2) == '\n'))) {
      at_ += peek(1) == '\n' ? 2 : 3;
    } else if (c == '"' || c == '\'') {
      string();
    } else if (is_digit(c) || (c == '.' && is_digit(peek(1)))) {
      number();
    } else if (is_word(c)) {
      while (is_word(peek())) ++at_;
      if (peek() != '"' && peek() != '\'') emit(Kind::Name, std::string(source_.substr(from, at_ - from)), from);
    } else {
      symbol();
    }
  }

  void string() {
    const std::size_t from = at_;
    const std::string quote(peek(1) == peek() && peek(2) == peek() ? 3 : 1, peek());
    for (at_ += quote.size(); source_.compare(at_, quote.size(), quote) != 0; at_ += peek() == '\\' ? 2 : 1) {
      if (at_ + 2 > source_.size() || (quote.size() == 1 && peek() == '\n'))
        throw InputError("this string is never closed", {from, from + 1});
    }
    at_ += quote.size();
    emit(Kind::Symbol, "\"", from);
  }

  void number() {
    const std::size_t from = at_;
    std::string text;
    const auto digits = [&] {
      for (; is_digit(peek()) || (peek() == '_' && is_digit(peek(1))); ++at_) {
        if (peek() != '_') text += peek();
      }
    };
    digits();
    if (peek() == '.') {
      ++at_;
      if (is_digit(peek())) text += text.empty() ? "0." : ".";
      digits();
    }
    const std::size_t sign = peek(1) == '-' || peek(1) == '+' ? 1 : 0;
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(1 + sign))) {
      text += peek(1) == '-' ? "e-" : "e";
      at_ += 1 + sign;
      digits();
    }
    if (is_word(peek())) throw InputError("only decimal numbers can be read", {from, at_ + 1});
    emit(Kind::Number, std::move(text), from);
  }

  void symbol() {
    const std::size_t from = at_;
    const char c = peek();
    if (c < '!' || c > '~') throw InputError("only ASCII can be read outside strings and comments", {from, from + 1});
    at_ += std::string_view("*/<>").find(c) != std::string_view::npos && peek(1) == c ? 2 : 1;
    if ((std::string_view("+-*/%<>=!&|^:").find(c) != std::string_view::npos && peek() == '=') ||
        (c == '-' && peek() == '>'))
      ++at_;
    if (c == ')' || c == ']' || c == '}') {
      if (open_.empty()) throw InputError("this bracket closes nothing", {from, at_});
      open_.pop_back();
    }
    if (c == ';' && open_.empty())
      throw InputError("`;` between statements cannot be read", {from, at_}, "put each on its own line");
    emit(Kind::Symbol, std::string(source_.substr(from, at_ - from)), from);
    if (c == '(' || c == '[' || c == '{') open_.push_back({from, at_});
  }

  std::string_view source_;
  std::size_t at_;
  Line line_;
  std::vector<Line> lines_;
  std::vector<Span> open_;
};

}  // namespace

std::vector<Line> lines_of(std::string_view source) {
  if (source.size() > kMostBytes) throw LimitError("this file is longer than 1 MB, which is the limit");
  return Scanner(source).run();
}

}  // namespace knaster::syntax::python
