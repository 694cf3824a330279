// Guessing (Kauers and Paule, The Concrete Tetrahedron, section 4.3): the shortest recurrence with constant
// coefficients that the values satisfy is found by linear algebra, and then solved as if it were the equation.
#include "tactics/synthesis/sequences.hpp"

#include <algorithm>

#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/numeric/modular.hpp"
#include "tactics/algebra/numeric/polynomial.hpp"
#include "tactics/synthesis/linear/closed_form.hpp"
#include "tactics/synthesis/linear/products.hpp"

namespace knaster {
namespace {

constexpr std::size_t kHighestOrder = 24;
constexpr std::size_t kValuesForGuess = 3 * kHighestOrder;
constexpr int kLongestTable = 24;
constexpr int kLatestSettled = 200;

Term polynomial_in(const Term& x, const Vector& coefficients) {
  Term sum = 0;
  for (std::size_t i = 0; i < coefficients.size(); ++i) sum = sum + coefficients[i] * power(x, static_cast<int>(i));
  return simplify(sum);
}

// The formula from `start` on and for as far back as it is right, and before that the values.
std::optional<Term> with_first_values(Observations& observations, const Structure& structure, const Term& formula,
                                      Integer start) {
  const auto agrees = observations.formula(
      compare(formula, Op::Equal, call(structure.equation.name, {structure.variable()})), structure.equation.variables);
  while (start > structure.first && structure.settled - start < kLongestTable &&
         observations.holds(agrees, {start - 1}) == true)
    --start;
  std::vector<Piece> pieces;
  if (start - structure.first > kLongestTable) {
    for (const Piece& piece : structure.base) pieces.push_back(piece);
  }
  for (Integer n = structure.first; n < start && start - structure.first <= kLongestTable; ++n) {
    const auto value = observations.solution(structure.equation.name, {n});
    if (!value || !value->exact()) return std::nullopt;
    const bool run = !pieces.empty() && pieces.back().value == Term(value->value);
    if (run) pieces.pop_back();
    pieces.push_back({compare(structure.variable(), run ? Op::LessEqual : Op::Equal, n), value->value});
  }
  pieces.push_back({truth(true), formula});
  return from_pieces(pieces);
}

// The weights of the values before each one. The last is not 0.
std::optional<Vector> guessed_weights(const Vector& values) {
  std::vector<Residue> residues;
  std::ranges::transform(values, std::back_inserter(residues), residue_of);
  const auto place = [](std::size_t row, std::size_t column) {
    return column == kHighestOrder ? row + kHighestOrder : row + kHighestOrder - 1 - column;
  };
  auto weights = explain({values.size() - kHighestOrder, kHighestOrder + 1,
                          [&](std::size_t row, std::vector<Residue>& entries) {
                            for (std::size_t j = 0; j <= kHighestOrder; ++j) entries[j] = residues[place(row, j)];
                            return true;
                          },
                          [&](std::size_t row, std::size_t column) { return values[place(row, column)]; }});
  while (weights && !weights->empty() && cln::zerop(weights->back())) weights->pop_back();
  return weights;
}

}  // namespace

std::optional<Term> by_guessed_recurrence(Observations& observations, const Structure& structure) {
  if (!structure.univariate() || cln::minusp(structure.settled) || structure.settled > kLatestSettled ||
      !structure.divisors(0).empty()) {
    return std::nullopt;
  }
  const Integer start = structure.settled + 2;
  const Vector values = observations.sequence(structure.equation.name, start, kValuesForGuess);
  const auto weights = values.size() == kValuesForGuess ? guessed_weights(values) : std::nullopt;
  if (!weights || weights->empty()) return std::nullopt;
  linear::Field field(structure.equation.variables[0], {});
  linear::Recurrence recurrence{{}, {}, start + static_cast<int>(weights->size()), [&](const Integer& n) {
                                  return linear::scalar(values.at(cln::cl_I_to_ulong(n - start)));
                                }};
  std::ranges::transform(*weights, std::back_inserter(recurrence.weights), linear::scalar);
  const auto formula = linear::solve_recurrence(field, recurrence);
  if (!formula) return std::nullopt;
  const Term value = linear::write_parts(field, formula->parts, field.n(), start);
  // Interpolation writes a polynomial with its cases, and no search may define a sum over roots.
  if (linear::as_rational(formula->parts) || contains(value, Op::Call)) return std::nullopt;
  return with_first_values(observations, structure, value, start);
}

std::optional<Term> as_plain_equation(const System& system, const Structure& structure, linear::OpenSums sums) {
  System plain = system;
  bool differs = false;
  for (const std::string& name : system.reachable({structure.equation.name})) {
    if (system.find(name) == nullptr) return std::nullopt;
    Equation equation = system.at(name);
    equation.sense = Sense::Equal;
    const auto [least, most] = interval_of(equation.variables[0], equation.domain());
    if (equation.variables.size() == 1 && least && most)
      equation.condition = compare(variable(equation.variables[0]), Op::GreaterEqual, *least);
    differs = differs || equation != system.at(name);
    plain.define(std::move(equation));
  }
  if (!differs) return std::nullopt;
  if (const auto answer = linear::closed_form(plain, structure.equation.name, sums)) {
    const Term& value = answer->formulas[0].second;
    return contains(value, Op::Call) ? std::nullopt : std::optional(value);
  }
  const auto line = linear::closed_form_along_line(plain.at(structure.equation.name), sums);
  return line && line->exits == 1 ? std::optional(line->formula) : std::nullopt;
}

std::vector<Term> homogeneous_solutions(Observations& /*observations*/, const Structure& structure) {
  if (!structure.univariate()) return {};
  const Term far = compare(structure.variable(), Op::GreaterEqual, structure.settled);
  std::vector<Case> cases = structure.cases;
  std::erase_if(cases, [&](const Case& branch) { return !may_hold(all_of({far, branch.guard})); });
  if (cases.size() != 1 || cases[0].calls.size() != 1 || !cases[0].linear) return {};
  const Case::Call& step = cases[0].calls[0];
  try {
    linear::Field field(structure.equation.variables[0], {});
    if (linear::offset_of(field, step.args[0]) != -1 || !field.is_rational(step.weight)) return {};
    Integer start = structure.settled;
    const linear::Part product = linear::product_of(field, field.read(step.weight), 1, start);
    if (product.rest != 1) return {};
    return {linear::write_parts(field, {product}, field.n(), start)};
  } catch (const OutsideDomain&) {
    return {};
  }
}

Term factored(const Term& term) {
  const std::set<std::string> names = free_variables(term);
  if (names.size() != 1 || !term.is(Op::Add)) return term;
  const Term n = variable(*names.begin());
  Vector coefficients;
  for (const auto& [product, coefficient] : in_order(expand(term))) {
    const Rational degree = product.empty() ? Rational(0) : product.begin()->second;
    if (product.size() > 1 || (!product.empty() && product.begin()->first != n)) return term;
    if (!is_integer(degree) || cln::minusp(degree) || degree > 20) return term;
    const auto place = static_cast<std::size_t>(*to_small(degree));
    coefficients.resize(std::max(coefficients.size(), place + 1));
    coefficients[place] = coefficient;
  }
  if (coefficients.size() < 3) return term;
  std::vector<Factor> factors = factors_of(coefficients);
  std::stable_partition(factors.begin(), factors.end(),
                        [](const Factor& factor) { return cln::zerop(factor.polynomial[0]); });
  Rational unit = coefficients.back();
  Term product = 1;
  for (const auto& [factor, times] : factors) {
    unit = unit / power_of(factor.back(), times);
    product = product * power(polynomial_in(n, factor), times);
  }
  const Term shorter = Term(cln::numerator(unit)) * product / Term(cln::denominator(unit));
  return shorter.size() < term.size() && (factors.size() > 1 || factors[0].times > 1) ? shorter : term;
}

}  // namespace knaster
