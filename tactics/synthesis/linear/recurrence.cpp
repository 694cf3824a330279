// The choice of a solver, and reduction of order (d'Alembert): if y is a hypergeometric solution with the ratio r, then
// u(n) = f(n) - r(n)*f(n - 1) satisfies a recurrence of one order less (Abramov and Petkovšek, D'Alembertian solutions
// of linear differential and difference equations, 1994).
#include "tactics/synthesis/linear/recurrence.hpp"

#include <algorithm>

#include "tactics/base/stage.hpp"
#include "tactics/synthesis/linear/operators.hpp"

namespace knaster::linear {
namespace {

constexpr int kFarthestSingularity = 200;

bool is_zero_sequence(const Recurrence& recurrence) {
  for (int j = 1; j <= recurrence.order(); ++j) {
    if (!recurrence.value(recurrence.from - j).is_zero()) return false;
  }
  return recurrence.cost.empty();
}

Recurrence reduced_by(const Field& field, const Recurrence& recurrence, const Scalar& ratio) {
  Recurrence reduced{{}, recurrence.cost, recurrence.from, {}};
  Scalar carried = scalar(-1);
  for (int j = 0; j + 1 < recurrence.order(); ++j) {
    carried = recurrence.weights[j] + carried * field.shifted(ratio, -j);
    reduced.weights.push_back(carried);
  }
  const Integer regular = field.past_roots(ratio.denominator(), recurrence.from - reduced.order());
  small_integer(regular - recurrence.from, kFarthestSingularity);
  reduced.from = regular + reduced.order();
  reduced.value = [&field, ratio, f = recurrence.value](const Integer& n) {
    return f(n) - field.at(ratio, n) * f(n - 1);
  };
  return reduced;
}

std::optional<Formula> by_reduction_of_order(Field& field, const Recurrence& recurrence) {
  Operator left = {scalar(-1)};
  left.insert(left.end(), recurrence.weights.begin(), recurrence.weights.end());
  // A solution that is f itself, up to a constant, ends the search.
  std::optional<Scalar> ratio;
  int found = 0;
  try_stage(stage::kHypergeometricSolutions, [&] {
    find_hypergeometric_solutions(field, left, [&](const Scalar& candidate) {
      const bool is_own = is_zero_sequence(reduced_by(field, recurrence, candidate));
      if (!ratio || is_own) ratio = candidate;
      return is_own || !recurrence.cost.empty() || ++found == recurrence.order();
    });
    return ratio.has_value();
  });
  const auto difference = ratio ? solve_recurrence(field, reduced_by(field, recurrence, *ratio)) : std::nullopt;
  if (!difference) return std::nullopt;
  Formula formula = solve_first_order(field, {{*ratio}, difference->parts, difference->start, recurrence.value});
  formula.period = difference->period;
  return formula;
}

// Each term of the cost may have a solution of its own shape, whatever the other solutions are.
std::optional<Formula> by_particular_solution(Field& field, const Recurrence& recurrence) {
  Parts particular;
  for (Part part : recurrence.cost) {
    const auto ratio = shape_ratio(field, part);
    if (!ratio) return std::nullopt;
    Operator left = {scalar(1)};
    Scalar back = scalar(-1);
    for (int j = 0; j < recurrence.order(); ++j) {
      back = back / field.shifted(*ratio, -j);
      left.push_back(recurrence.weights[j] * back);
    }
    const auto found =
        try_stage(stage::kClosingSum, [&] { return rational_solution(field, left, {part.coefficient}); });
    if (!found) return std::nullopt;
    part.coefficient = found->y;
    add_part(particular, part);
  }
  const bool has_factorials =
      std::ranges::any_of(particular, [](const Part& part) { return !part.factorials.empty(); });
  const Integer start = past_poles(field, particular, recurrence.from - (has_factorials ? 0 : recurrence.order()));
  const auto left_over = [&](const Integer& n) { return recurrence.value(n) - value_at(field, particular, n); };
  auto formula = solve_recurrence(field, {recurrence.weights, {}, start + recurrence.order(), left_over});
  if (formula) formula->parts = formula->parts + particular;
  return formula;
}

}  // namespace

std::optional<Formula> solve_recurrence(Field& field, const Recurrence& recurrence) {
  if (recurrence.order() == 0) return Formula{recurrence.cost, recurrence.from};
  if (is_zero_sequence(recurrence)) return Formula{{}, recurrence.from - recurrence.order()};
  const auto moves = [&](const Scalar& weight) { return weight.mentions(field.n()); };
  const auto is_elementary = [&](const Part& part) { return is_exponential(field, part); };
  const bool constant = recurrence.factor == 1 && std::ranges::none_of(recurrence.weights, moves);
  if (constant && std::ranges::all_of(recurrence.cost, is_elementary))
    return solve_constant_coefficients(field, recurrence);
  if (recurrence.order() == 1) return solve_first_order(field, recurrence);
  if (auto formula = recurrence.cost.empty() ? std::nullopt : by_particular_solution(field, recurrence)) return formula;
  return constant ? solve_constant_coefficients(field, recurrence) : by_reduction_of_order(field, recurrence);
}

}  // namespace knaster::linear
