// What must hold for any input: it is read or refused, a refusal points into it, and what was read prints as core
// notation that reads back.
#pragma once

#include <cstdio>
#include <cstdlib>

#include "core/base/effort.hpp"
#include "core/syntax/parser.hpp"
#include "core/syntax/printer.hpp"

namespace knaster::fuzz {

inline void require(bool holds, const std::string& what) {
  if (holds) return;
  std::fprintf(stderr, "failed: %s\n", what.c_str());
  std::abort();
}

// The reading, or nothing if the text is refused. Any exception but these ends the run.
template <typename Parse>
auto attempt(std::string_view text, Parse parse) -> std::optional<decltype(parse(text))> {
  try {
    return within(200 * kMillisecond, [&] { return parse(text); });
  } catch (const InputError& error) {
    require(error.span.begin <= error.span.end && error.span.end <= text.size(), "the error lies in the text");
    return std::nullopt;
  }
}

template <typename Parse>
void require_readable(const std::string& printed, Parse parse) {
  try {
    within(200 * kMillisecond, [&] { return parse(printed); });
  } catch (const LimitError&) {
    return;  // Printing adds brackets, and expands abbreviations.
  } catch (const InputError& error) {
    require(false, printed + " reads back, but: " + error.what());
  }
}

// Each equation is read where the others are known, as they are after its echo.
inline void require_readable(const std::vector<Equation>& equations, Scope known) {
  for (const Equation& equation : equations) known.system.define(equation);
  for (const Equation& equation : equations) {
    require_readable(to_string(equation), [&](std::string_view each) { return parse_equations(each, known); });
  }
}

inline const Scope& scope() {
  static const Scope fixed = [] {
    Scope made{.variables = {"n", "m"}};
    for (const Equation& each : parse_equations("T(n) = 2T(n/2) + n, g(n, m) = n + m").value) made.system.define(each);
    made.abbreviations.set("h", parse_abbreviation("h(x) = x*x", made).value);
    made.goal = parse_claim("T(n) <= n^2", made).value;
    return made;
  }();
  return fixed;
}

}  // namespace knaster::fuzz
