// Terms as Coq reads them, in the vocabulary of library.v and in the shape that they were written in.
#pragma once

#include "core/term/term.hpp"
#include "repl/coq/names.hpp"

namespace knaster::coq {

// The text of each free variable. A variable that has none is a parameter, and has its own name.
using Texts = std::map<std::string, std::string>;

// Its text is fit to be a side of a comparison or, for a condition, of an implication.
std::string term_text(Names& names, const Term& term, const Texts& variables);
// `fun index => body`.
std::string function_text(Names& names, const std::string& index, const Term& body, const Texts& variables);

// Whether a power with this exponent is written with Coq's `^`, and not with `power`.
bool is_small_natural(const Term& exponent);

// The variable in place of a hole of a range's pattern. As an exponent, it is written with `^` if its text is a
// numeral.
std::string pattern_variable(std::size_t index);

}  // namespace knaster::coq
