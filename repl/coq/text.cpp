#include "repl/coq/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace knaster::coq {
namespace {

bool is_word_byte(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80 || std::isalnum(code) != 0 || byte == '_';
}

bool is_bracketed(std::string_view text) {
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
    if (depth == 0) return i > 0 && i + 1 == text.size();
  }
  return false;
}

}  // namespace

std::vector<std::string_view> words_in(std::string_view text) {
  std::vector<std::string_view> words;
  while (!text.empty()) {
    std::size_t length = std::ranges::find_if_not(text, is_word_byte) - text.begin();
    if (length > 0) words.push_back(text.substr(0, length));
    if (text.starts_with("(*")) length = std::min(text.find("*)"), text.size());
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return words;
}

bool is_numeral(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::string grouped(std::string_view text) {
  return std::ranges::all_of(text, is_word_byte) || is_bracketed(text) ? std::string(text) : fmt::format("({})", text);
}

std::string application(std::string_view head, const std::vector<std::string>& arguments) {
  std::string text(head);
  for (const std::string& argument : arguments) text += " " + grouped(argument);
  return text;
}

std::string number_text(const Rational& number) {
  return is_integer(number) ? grouped(to_string(number)) : fraction_text(number);
}

std::string fraction_text(const Rational& number) {
  return fmt::format("({} / {})", to_string(cln::numerator(number)), to_string(cln::denominator(number)));
}

// Comments nest, and Coq reads strings inside them.
std::string comment(std::string_view text) {
  std::string safe;
  for (const char byte : text) {
    if (!safe.empty() && ((safe.back() == '(' && byte == '*') || (safe.back() == '*' && byte == ')'))) safe += ' ';
    safe += byte == '"' ? '\'' : byte;
  }
  return fmt::format("(* {} *)", safe);
}

}  // namespace knaster::coq
