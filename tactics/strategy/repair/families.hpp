// The candidates of each family of repairs. They fit the sample; none is proved here.
#pragma once

#include "tactics/algebra/numeric/linear.hpp"
#include "tactics/strategy/repair/rays.hpp"
#include "tactics/strategy/repair/target.hpp"

namespace knaster {

// The points of the region where `value` is false as a bound, or has no value, if they seem finitely many and are
// within the first `reach` points.
std::optional<std::vector<Point>> false_points(const Context& context, Profile& profile, const Term& value,
                                               std::size_t reach);
// A short condition that holds at these points: exactly there if they are few or form a few runs, else on their box.
Term condition_for(Profile& profile, const std::vector<Point>& points);
// `change`, with the solution's values at these points: a formula if one fits, else a table of at most `most_rows`,
// else one constant.
std::optional<Change> patched(Profile& profile, Change change, const std::vector<Point>& points, std::size_t most_rows);

// `base` plus the least multiples of the rays that cover all but the first `spared` samples. With `either_way` a
// multiple may be negative. `slack` scales the multiples before they are rounded.
struct Addition {
  Term base;
  std::vector<Term> rays;
  std::size_t spared = 0;
  Rational slack = 1;
  bool either_way = false;
};
std::optional<Change> least_addition(const Target& target, const Addition& addition);
// A little more than `least`, such that the coefficient which it joins ends up plain, or else is short itself.
Rational rounded_multiple(const Rational& least, const Rational& joined);
// The bound, loosened by these multiples of the rays. Nothing if that cancels a leading term.
std::optional<Change> with_multiples(const Bound& bound, const std::vector<Term>& rays, const Vector& multiples);

// What a bound must gain in relative tightness to be worth its length, its digits and any new `floor`.
double price_of_reading(const Term& value, const Term& old_value);
inline constexpr double kPriceOfClutter = 1;

// Each way to keep the parts of an upper bound that change sign from going below 0.
std::vector<Change> clampings(Profile& profile);

// The bound after the substitution, with the values in its holes that cover the target most tightly.
std::optional<Change> least_precomposition(const Target& target, const Substitution& shape, std::size_t spared);
// A shift of the variables, and a scaling.
std::vector<Substitution> plain_precompositions(const Bound& bound);

}  // namespace knaster
