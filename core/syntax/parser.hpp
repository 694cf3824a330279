// Text to terms, in core or textbook notation. Every function throws InputError with a span into `text`.
#pragma once

#include <optional>
#include <string_view>

#include "core/term/claim.hpp"

namespace knaster {

// `let name(parameters) = value`. It is expanded where it is used.
struct Abbreviation {
  std::string name;
  std::vector<std::string> parameters;
  Term value;
};

// The names that a text may use.
struct Scope {
  System system = {};
  std::map<std::string, Abbreviation> abbreviations = {};
  std::optional<Claim> goal = {};           // Gives `lower(...)` and `upper(...)`.
  std::vector<std::string> variables = {};  // Free in an expression or a condition.
};

// What was understood, with a note for each reading that was assumed.
template <typename T>
struct Reading {
  T value;
  std::vector<std::string> notes = {};
};

// One text may define several unknowns. A call to an unknown that has no equation yet is allowed.
Reading<std::vector<Equation>> parse_equations(std::string_view text, const Scope& scope = {});
Reading<Claim> parse_claim(std::string_view text, const Scope& scope);
Reading<Abbreviation> parse_abbreviation(std::string_view text, const Scope& scope);
Reading<Term> parse_expression(std::string_view text, const Scope& scope = {});
Reading<Term> parse_condition(std::string_view text, const Scope& scope = {});
// `E, E, ...`
Reading<std::vector<Term>> parse_expressions(std::string_view text, const Scope& scope);
// `n -> E, m -> E, ...`, over the scope's variables.
Reading<Substitution> parse_substitution(std::string_view text, const Scope& scope);

}  // namespace knaster
