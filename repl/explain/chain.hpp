// The way from one case of an equation to the bound, as a chain with a reason on each line.
//
// A certificate proves a case in one piece. The lines in between are chosen here for the reader, and each is proved
// again by itself.
#pragma once

#include "repl/explain/grounds.hpp"
#include "repl/explain/trace.hpp"
#include "tactics/algebra/tidy.hpp"

namespace knaster::explain {

// A chain, and the working that follows it.
struct Calculation {
  Chain chain;
  Document working = {};
  std::size_t points = 0;  // As in Justification.

  [[nodiscard]] Document blocks() const;
  // Roughly what it asks of a reader, in lines.
  [[nodiscard]] std::size_t length() const;
};

// The points of a claim's condition, with the parameters of its unknowns.
Setting setting_for(const Theorem& theorem, std::vector<Variable> variables, const Term& given);
std::vector<Variable> integers(const std::vector<std::string>& names);

Op weakened(Op relation);
bool is_upward(Op relation);
// What is left to show of `relation`, after these links.
Op still_needed(const Chain& chain, Op relation);

// Whether the term rises or falls with each call in a way that its shape shows, so that bounds may replace calls.
bool has_evident_slopes(const Term& term, const Setting& setting);

bool only_reorders(const Term& a, const Term& b);
// Adds the line, unless it reads the same as the one before.
void extend(Chain& chain, Op relation, const Term& right, Phrase reason);
// Extends the chain to `target`, so that as a whole it shows `relation`. The calls in it are replaced by what the
// setting knows of them, and its sums are closed.
std::optional<Calculation> conclude(Calculation start, Op relation, const Term& target, const Setting& setting,
                                    const Trace& trace);

// smoothing.cpp: with each rounding at the end of the chain replaced by its limit on the side of `relation`.
std::optional<Calculation> smoothed(Calculation start, Op relation, const Setting& setting);

// sums.cpp: the ways to replace the first sum at the end of the chain by a closed form on the side of `relation`.
std::vector<Calculation> with_sum_closed(const Calculation& start, Op relation, const Setting& setting,
                                         const Trace& trace);
// 1 if the term rises with its first range, and 0 if its shape does not show that.
int slope_in_range(const Term& term, const Setting& setting);
Term replaced(const Term& term, const Term& old, const Term& fresh);

// conditions.cpp: a short condition that agrees with this one where `given` holds: `floor(n/2) >= 2` is `n >= 4`.
Term readable(const Term& condition, const Term& given);

}  // namespace knaster::explain
