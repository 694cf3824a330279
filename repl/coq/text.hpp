// Coq's lexical rules: words, brackets, numbers and comments.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/number.hpp"

namespace knaster::coq {

// The identifiers and numerals in the text, in order, without those in comments.
std::vector<std::string_view> words_in(std::string_view text);
bool is_numeral(std::string_view text);

// In brackets, unless it is one word or is in brackets already.
std::string grouped(std::string_view text);
// `head a b`, with each argument grouped.
std::string application(std::string_view head, const std::vector<std::string>& arguments);

// `3`, `(-3)` or `(-3 / 4)`.
std::string number_text(const Rational& number);
// Always with a denominator, as the lemmas on numerical bounds expect.
std::string fraction_text(const Rational& number);

// Any text as one comment.
std::string comment(std::string_view text);

}  // namespace knaster::coq
