// One link of a chain: the one thing that it follows from, or how it fails.
#pragma once

#include "tactics/strategy/calc/hypotheses.hpp"
#include "tactics/strategy/calc/placement.hpp"

namespace knaster::calc {

enum class Ground : std::uint8_t { Algebra, Definition, Summing, Termwise, Equation, Hypothesis, Stored };

enum class Fault : std::uint8_t {
  None,
  False,
  NoValue,
  Circular,      // It needs the hypothesis at a point that is not lower,
  OutsideClaim,  // or at one outside the claim's region.
  TwoSteps,      // It needs `ground`, and the hypothesis too.
  WholeGoal,
  TooLong,
  WrongWay,  // It is true, but leads away from the goal.
};

struct Link {
  Term condition;
  Fault fault = Fault::None;
  Ground ground = Ground::Algebra;
  std::vector<Use> uses = {};
  std::optional<NamedTheorem> stored = {};
  Warrant warrant = {};  // That the uses imply the condition.

  // Where it fails, with the values of its sides if it is false there.
  Substitution point = {};
  std::optional<Value> left = {};
  std::optional<Value> right = {};
  std::string complaint = {};          // Why it has no value.
  std::optional<Term> rounding = {};   // A floor or a ceiling that it takes for what is inside.
  std::optional<Term> reachable = {};  // What the hypothesis makes of its left side.
  bool overshoots = false;             // That is on the wrong side of its right side, at `point`.
};

class LinkChecker {
 public:
  // All must outlive it. It drops the ranks under which a link's hypothesis is not lower.
  LinkChecker(const Context& context, const Task& task, const Placement& placement, std::vector<Rank>& ranks);

  // `dotted`: the left side shows the last term of its range, so that it need not be taken off first.
  Link check(const Term& condition, bool dotted = false);
  // Only a reason, with no diagnosis.
  std::optional<Link> justify(const Term& condition, bool dotted = false);
  std::optional<Link> by_hypothesis(const Term& condition) { return by_hypothesis(facts_, condition, false); }

 private:
  // links.cpp
  [[nodiscard]] Facts facts_for(const Term& condition) const;
  [[nodiscard]] std::vector<Use> candidates(const Term& condition, bool dotted) const;
  [[nodiscard]] bool may_close_sums(const Term& condition) const;
  [[nodiscard]] std::optional<Link> by_algebra(const Facts& facts, const Term& condition) const;
  [[nodiscard]] std::optional<Link> by_equation(const Facts& facts, const Term& condition) const;
  [[nodiscard]] std::optional<Link> by_stored(const Facts& facts, const Term& condition) const;
  std::optional<Link> by_hypothesis(const Facts& facts, const Term& condition, bool dotted);

  // ranges.cpp
  [[nodiscard]] std::optional<Warrant> termwise(const Facts& facts, const Term& condition, const Term& given,
                                                const std::vector<Use>& uses) const;
  [[nodiscard]] std::optional<Warrant> by_extreme_terms(const Facts& facts, const Term& condition) const;
  std::optional<Link> by_hypothesis_in_ranges(const Facts& facts, const Term& condition);

  // diagnosis.cpp
  [[nodiscard]] Link diagnose(const Term& condition) const;
  [[nodiscard]] std::optional<Link> blame_region(const Facts& facts, const Term& condition) const;
  [[nodiscard]] std::optional<Link> blame_length(const Facts& facts, const Term& condition) const;

  const Context& context_;
  const Task& task_;
  const Placement& placement_;
  std::vector<Rank>& ranks_;
  Facts facts_;
};

// The sides of a comparison, or the two terms of a congruence.
std::optional<std::pair<Term, Term>> sides_of(const Term& condition);
// The term with the case of its equation that applies in place of each outermost call. Calls that have no one case
// stay.
Term unfolded_once(const Facts& facts, const Term& term);
// The term with the other side of the goal in place of each call inside a range.
Term with_hypothesis_in_ranges(const Task& task, const Substitution& here, const Term& term, int direction);

}  // namespace knaster::calc
