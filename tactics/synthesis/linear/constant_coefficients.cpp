// Characteristic roots and undetermined coefficients (Graham, Knuth and Patashnik, Concrete Mathematics, section 7.3).
// The roots of an irreducible factor are treated together, through their power sums, so all the linear algebra is over
// the field of the coefficients. A cost that is no polynomial times a power goes by variation of constants.
#include <algorithm>

#include "tactics/algebra/rational/linear_systems.hpp"
#include "tactics/synthesis/linear/modes.hpp"

namespace knaster::linear {
namespace {

constexpr int kNearStart = 8;  // Up to here, powers count from 0.

// With moments m_i, the recurrence takes q(n)*b^n to b^n times the sum of m_i times the i-th derivative of q over i!.
Part particular_solution(const Field& field, const Scalars& weights, const Part& cost) {
  Scalars right = field.coefficients(cost.coefficient);
  Scalars terms;
  for (int j = 1; j <= std::ssize(weights); ++j) terms.push_back(-weights[j - 1] * cost.base.power(-j));
  Scalars moments;
  int resonance = 0;
  while (moments.size() < right.size() + resonance) {
    Scalar moment = scalar(moments.empty() ? 1 : 0);
    for (int j = 1; j <= std::ssize(terms); ++j) {
      moment = moment + terms[j - 1];
      terms[j - 1] = terms[j - 1].scaled(-j);
    }
    if (moment.is_zero() && std::ssize(moments) == resonance) ++resonance;
    moments.push_back(std::move(moment));
  }
  Scalar solution;
  for (int top = static_cast<int>(right.size()) - 1; top >= 0; --top) {
    const int degree = top + resonance;
    const Scalar coefficient = right[top] / moments[resonance].scaled(binomial_of(degree, resonance));
    for (int i = resonance + 1; i <= degree; ++i)
      right[degree - i] = right[degree - i] - coefficient * moments[i].scaled(binomial_of(degree, i));
    solution = solution + coefficient * Poly::of({{field.n(), degree}});
  }
  return {solution, cost.base};
}

// Each irreducible factor of the characteristic polynomial, as the steps of a mode, with its multiplicity.
std::vector<std::pair<Scalars, int>> characteristic_factors(const Scalars& weights) {
  if (weights.size() == 1) return {{weights, 1}};
  const Atom x = Atom::variable("#x");
  Scalar polynomial = scalar(1);
  for (const Scalar& weight : weights) polynomial = polynomial * Poly(x) - weight;
  std::vector<std::pair<Scalars, int>> factors;
  for (const auto& [factor, times] : rational::factorise(polynomial.numerator()).powers) {
    const std::vector<Poly> coefficients = rational::coefficients_of(factor, x);
    Scalars steps;
    for (std::size_t i = coefficients.size() - 1; i-- > 0;) steps.emplace_back(-coefficients[i], coefficients.back());
    if (!steps.empty()) factors.emplace_back(std::move(steps), times);
  }
  return factors;
}

// The solution without a cost that has these values from `start` on.
std::vector<Mode> modes_with(const Field& field, const Scalars& weights, const Scalars& values, const Integer& start) {
  const auto factors = characteristic_factors(weights);
  std::vector<Mode> modes;
  rational::Matrix rows(values.size());
  for (const auto& [steps, times] : factors) {
    const auto is_number = [](const Scalar& step) { return step.number().has_value(); };
    const bool from_zero = start >= 0 && start <= kNearStart && std::ranges::all_of(steps, is_number);
    const Mode& mode = modes.emplace_back(Mode{steps, Scalars(steps.size()), from_zero ? Integer(0) : start});
    const std::size_t skipped = from_zero ? small_integer(start, kNearStart) : 0;
    const Scalars sums = power_sums(steps, skipped + values.size() + steps.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (int degree = 0; degree < times; ++degree) {
        const Rational scale = power_of(start + static_cast<int>(row), degree);
        for (std::size_t i = 0; i < mode.steps.size(); ++i) rows[row].push_back(sums[skipped + row + i].scaled(scale));
      }
    }
  }
  for (std::size_t row = 0; row < rows.size(); ++row) rows[row].push_back(-values[row]);
  const Scalars solution = rational::null_space(std::move(rows), values.size() + 1).back();
  auto next = solution.begin();
  for (std::size_t i = 0; i < modes.size(); ++i) {
    for (int degree = 0; degree < factors[i].second; ++degree) {
      for (Scalar& weight : modes[i].weights) weight = weight + *next++ * Poly(field.n()).power(degree);
    }
  }
  std::erase_if(modes, [](const Mode& mode) { return std::ranges::all_of(mode.weights, &Scalar::is_zero); });
  return modes;
}

Part sum_from(const Field& field, const Parts& summand, const Integer& from) {
  Term inside = 1;
  for (const Part& part : summand) inside = inside * part.rest;
  const std::string index = field.fresh_index(inside);
  return opaque_part(
      Term(Op::Sum, {write_parts(field, summand, Atom::variable(index), from), from, field.index()}, index));
}

// The sum over k of p(n - k)*b^(n - k)*cost(k), with the powers of n taken out.
Parts convolved_power(const Field& field, const Part& response, const Parts& cost, const Integer& from) {
  const Atom k = Atom::variable("#k");
  const Scalar spread = response.coefficient.substitute(field.n(), Poly(field.n()) - k);
  Parts total;
  // The kernel does not know the logarithm of the reciprocal of a square root's sum.
  const Part growth = response.base.number() ? Part{.base = response.base}
                                             : opaque_part(knaster::power(field.write(response.base), field.index()));
  Scalar power = scalar(1);
  for (const Poly& outside : rational::coefficients_of(spread.numerator(), k)) {
    const Part sum = sum_from(field, cost * Parts{Part{power} * reciprocal(growth)}, from);
    add_part(total, Part{Scalar(outside, spread.denominator()), response.base} * sum);
    power = power * Poly(field.n());
  }
  return total;
}

// The solution for this cost that is 0 before `from`: its convolution with the response to one impulse. Nothing unless
// the roots can be written out.
std::optional<Parts> by_variation_of_constants(Field& field, const Scalars& weights, const Parts& cost,
                                               const Integer& from) {
  Scalars impulse = {scalar(1)};
  while (impulse.size() < weights.size()) {
    Scalar next;
    for (std::size_t j = 1; j <= impulse.size(); ++j) next = next + weights[j - 1] * impulse[impulse.size() - j];
    impulse.push_back(std::move(next));
  }
  Parts total;
  for (const Mode& mode : modes_with(field, weights, impulse, 0)) {
    const auto powers = as_powers(field, mode);
    if (!powers) return std::nullopt;
    for (const Part& power : *powers) total = total + convolved_power(field, power, cost, from);
  }
  return total;
}

}  // namespace

std::optional<Formula> solve_constant_coefficients(Field& field, const Recurrence& recurrence) {
  const Integer start = recurrence.from - recurrence.order();
  Parts particular;
  Parts others;
  for (const Part& part : recurrence.cost) {
    const bool elementary = is_exponential(field, part);
    add_part(elementary ? particular : others,
             elementary ? particular_solution(field, recurrence.weights, part) : part);
  }
  Scalars values;
  for (Integer n = start; n < recurrence.from; ++n)
    values.push_back(recurrence.value(n) - value_at(field, particular, n));
  const std::vector<Mode> modes = modes_with(field, recurrence.weights, values, start);
  const auto sums =
      others.empty() ? Parts() : by_variation_of_constants(field, recurrence.weights, others, recurrence.from);
  if (!sums) return std::nullopt;
  // Like powers are joined before a form is chosen.
  std::vector<Mode> pairs;
  for (const Mode& mode : modes) {
    mode.steps.size() == 1 ? void(particular = particular + as_powers(field, mode).value()) : pairs.push_back(mode);
  }
  return shortest_form(field, pairs, particular + *sums, start);
}

}  // namespace knaster::linear
