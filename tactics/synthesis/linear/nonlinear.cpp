// Range transformations (Greene and Knuth, Mathematics for the Analysis of Algorithms, section 2.2). In a product of
// powers of the calls, the exponent of each prime satisfies a linear recurrence; so it does in `a*(f - h)^d + h`, about
// h. The iterates of a Möbius map are quotients of two solutions of one linear recurrence.
#include <algorithm>

#include "core/syntax/precedence.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/numeric/fractions.hpp"
#include "tactics/synthesis/linear/sequence.hpp"

namespace knaster::linear {
namespace {

constexpr int kLongestOrbit = 6;  // A Möbius map over the rationals has the order 1, 2, 3, 4 or 6, or none.
constexpr int kMostSignSteps = 16;
constexpr std::size_t kLargestFactored = 256;  // In bits.

// A product of powers of positive factors, of -1, and of the calls.
struct PowerProduct {
  std::map<Poly, Scalar> factors = {};  // From a base, which may be -1, to a polynomial in n.
  std::map<int, Rational> calls = {};   // From a shift to an exponent.

  void multiply(const PowerProduct& other, const Scalar& exponent) {
    for (const auto& [base, own] : other.factors) factors[base] = factors[base] + own * exponent;
    for (const auto& [shift, own] : other.calls) calls[shift] = calls[shift] + own * exponent.number().value();
  }
};

std::optional<PowerProduct> constant_product(const Field& field, const Scalar& value) {
  if (value.is_zero() || value.mentions(field.n())) return std::nullopt;
  rational::Factored factored = rational::factorise(value.numerator());
  factored.multiply(rational::factorise(value.denominator()), -1);
  if (bit_size(factored.unit) > kLargestFactored) return std::nullopt;
  PowerProduct product;
  int minus_signs = factored.unit < 0 ? 1 : 0;
  for (const auto& [prime, times] : prime_factors(cln::abs(factored.unit))) product.factors[prime] = scalar(times);
  for (const auto& [factor, times] : factored.powers) {
    const int sign = field.sign(factor);
    if (sign == 0) return std::nullopt;
    product.factors[factor.scaled(sign)] = scalar(times);
    if (sign < 0) minus_signs += times;
  }
  product.factors[-1] = scalar(minus_signs);
  return product;
}

std::optional<PowerProduct> power_product(Field& field, const Term& term) {
  if (!reads(term, field.n().name()))
    return contains(term, Op::Call) ? std::nullopt : constant_product(field, field.read(term));
  PowerProduct total;
  if (term.is(Op::Call)) {
    const auto offset = offset_of(field, term[0]);
    return offset && *offset < 0 ? std::optional(PowerProduct{.calls = {{-*offset, 1}}}) : std::nullopt;
  }
  if (term.is(Op::Power) || term.is(Op::Sqrt)) {
    const Term written = term.is(Op::Sqrt) ? ratio(1, 2) : term[1];
    const auto base = power_product(field, term[0]);
    if (!base || contains(written, Op::Call) || !field.is_rational(written)) return std::nullopt;
    const Scalar exponent = field.read(written);
    if (!exponent.number() && (!base->calls.empty() || !exponent.is_polynomial())) return std::nullopt;
    total.multiply(*base, exponent);
    return total;
  }
  if (!term.is(Op::Multiply) && !term.is(Op::Divide) && !term.is(Op::Negate)) return std::nullopt;
  if (term.is(Op::Negate)) total.factors[-1] = scalar(1);
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    const auto next = power_product(field, term[i]);
    if (!next) return std::nullopt;
    total.multiply(*next, scalar(term.is(Op::Divide) && i == 1 ? -1 : 1));
  }
  return total;
}

// The signs repeat. Nothing unless they soon do so with the period 1 or 2; `start` is moved to there.
std::optional<Term> sign_formula(Field& field, const Recurrence& count, Integer& start) {
  std::vector<bool> negative;
  for (int i = 0; i < count.order() + kMostSignSteps; ++i) {
    Scalar total = i < count.order() ? count.value(start + i) : value_at(field, count.cost, start + i);
    for (int j = 1; i >= count.order() && j <= count.order(); ++j)
      total = total + count.weights[j - 1].scaled(negative[i - j] ? 1 : 0);
    if (!total.number() || !is_integer(*total.number())) return std::nullopt;
    negative.push_back(cln::oddp(floor_of(*total.number())));
  }
  std::size_t settled = negative.size() - 2;
  while (settled > 0 && negative[settled - 1] == negative[settled + 1]) --settled;
  if (settled > negative.size() / 2) return std::nullopt;
  start = start + static_cast<int>(settled);
  if (negative[settled] == negative[settled + 1]) return negative[settled] ? -1 : 1;
  return power(-1, field.index() + (cln::oddp(start) == negative[settled] ? 0 : 1));
}

Answer answer_with(const Sequence& sequence, const Term& formula, Integer start, identity::Induction induction) {
  induction.from = cln::max(induction.from, start + *induction.shifts.rbegin());
  return {{{sequence.equation.name, with_first_values(sequence, formula, start)}}, std::move(induction)};
}

// For f - centre.
std::optional<Answer> by_logarithms(const Sequence& sequence, const PowerProduct& step, const Scalar& centre,
                                    const Integer& from) {
  Field& field = sequence.field;
  identity::Induction induction{.from = from, .shifts = {}};
  Recurrence recurrence{{}, {}, from, {}};
  for (const auto& [shift, exponent] : step.calls) {
    induction.shifts.insert(shift);
    recurrence.weights.resize(shift);
    recurrence.weights.back() = scalar(exponent);
  }
  if (recurrence.weights.empty() || recurrence.weights.back().is_zero()) return std::nullopt;
  Integer start = from - recurrence.order();
  std::map<Integer, PowerProduct> values;
  std::map<Poly, Scalar> costs = step.factors;
  for (Integer n = start; n < from; ++n) {
    const auto value = constant_product(field, sequence.value(n) - centre);
    if (!value) return std::nullopt;
    for (const auto& entry : (values[n] = *value).factors) costs.try_emplace(entry.first);
  }
  Term sign = 1;
  Scalar coefficient = scalar(1);
  std::vector<std::pair<Poly, Term>> powers;
  Integer signed_start = start;
  for (const auto& entry : costs) {
    recurrence.cost = Parts() + Parts{{entry.second}};
    recurrence.value = [&](const Integer& n) { return values.at(n).factors[entry.first]; };
    if (entry.first == -1) {
      const auto found = sign_formula(field, recurrence, signed_start);
      if (!found) return std::nullopt;
      sign = *found;
      continue;
    }
    const auto exponent = solve_recurrence(field, recurrence);
    if (!exponent) return std::nullopt;
    const Term written = write_parts(field, exponent->parts, field.n(), start);
    if (written.is(Op::Number) && is_integer(written.number())) {
      coefficient = coefficient * Scalar(entry.first).power(floor_of(written.number()));
    } else {
      // Numbers with one exponent share it.
      const auto like = std::ranges::find_if(powers, [&](const auto& other) {
        return other.second == written && other.first.rational() && entry.first.rational();
      });
      like == powers.end() ? void(powers.emplace_back(entry.first, written))
                           : void(like->first = like->first * entry.first);
    }
    induction.period = cln::lcm(induction.period, exponent->period);
  }
  Term product = 1;
  for (const auto& [base, exponent] : powers) product = product * power(field.write(base), exponent);
  const Part moving = sign.is(Op::Number) ? Part{coefficient.scaled(sign.number())} * opaque_part(product)
                                          : Part{coefficient} * opaque_part(sign * product);
  const Term formula = write_parts(field, Parts{moving} + Parts{{centre}}, field.n(), start);
  return answer_with(sequence, formula, signed_start, induction);
}

// x goes to (top[1]*x + top[0])/(bottom[1]*x + bottom[0]).
std::optional<Answer> by_matrix_powers(const Sequence& sequence, const Scalars& top, const Scalars& bottom,
                                       const Integer& from) {
  Field& field = sequence.field;
  const Integer start = from - 1;
  const Scalar first = sequence.value(start);
  for (int period = 1; period <= kLongestOrbit; ++period) {
    if (sequence.value(start + period) != first) continue;
    std::vector<Term> orbit(period);
    for (int i = 0; i < period; ++i)
      orbit[small_integer(cln::mod(start + i, period), period)] = field.write(sequence.value(start + i));
    return answer_with(sequence, by_residue(field, orbit), start, {.from = from, .shifts = {1}, .period = period});
  }
  // Any multiple of the matrix will do, and one whose trace is positive has the plainer powers.
  const int sign = field.sign(top[1] + bottom[0]) < 0 ? -1 : 1;
  const Scalars weights = {(top[1] + bottom[0]).scaled(sign), top[0] * bottom[1] - top[1] * bottom[0]};
  if (weights[1].is_zero()) return std::nullopt;
  std::vector<Parts> sides;
  for (const auto& side : {std::pair(first, top), std::pair(scalar(1), bottom)}) {
    const auto value = [&](const Integer& n) {
      return (n == start ? side.first : (side.second[1] * first + side.second[0]).scaled(sign)) * first.denominator();
    };
    const auto formula = solve_recurrence(field, {weights, {}, start + 2, value});
    if (!formula || formula->period > 2) return std::nullopt;
    sides.push_back(formula->parts);
  }
  // The quotient is the shorter for one power less, and for whole coefficients.
  Part common{.base = sides[1].back().base};
  Poly below = 1;
  for (const Parts& side : sides) {
    for (const Part& part : side) {
      below = below * (part.coefficient * below).denominator();
      below = below.scaled(cln::denominator((part.coefficient * below).numerator().content()));
    }
  }
  if (!common.base.number()) common.base = scalar(1);
  const auto written = [&](const Parts& side) {
    return write_parts(field, side * Parts{reciprocal(common) * Part{below}}, field.n(), start);
  };
  if (const Term divisor = written(sides[1]); without_sign(divisor.is(Op::Add) ? divisor[0] : divisor)) below = -below;
  Answer answer = answer_with(sequence, written(sides[0]) / written(sides[1]), start, {.from = from, .shifts = {1}});
  answer.cancelled = {field.write(below)};
  return answer;
}

std::optional<Answer> by_conjugation(const Sequence& sequence, const Term& tail, const Integer& from) {
  Field& field = sequence.field;
  // The map is read as a function of n, which stands for the call.
  const Term map = rewrite(tail, [&](const Term& node) {
    return node.is(Op::Call) && offset_of(field, node[0]) == -1 ? variable("#call") : node;
  });
  if (contains(map, Op::Call) || reads(map, field.n().name())) return std::nullopt;
  const Term in_index = substitute(map, {{"#call", field.index()}});
  if (!field.is_rational(in_index)) return std::nullopt;
  const Scalar function = field.read(in_index);
  Scalars top = field.coefficients(function.numerator());
  const Scalars bottom = field.coefficients(function.denominator());
  if (bottom.size() == 2 && top.size() <= 2) return top.resize(2), by_matrix_powers(sequence, top, bottom, from);
  if (bottom.size() > 1 || top.size() < 3) return std::nullopt;
  const int degree = static_cast<int>(top.size()) - 1;
  const Scalar centre = -top[degree - 1] / top[degree].scaled(degree);
  const Scalar scale = top[degree] / bottom[0];
  auto step = constant_product(field, scale);
  if (!step || function != scale * (Scalar(Poly(field.n())) - centre).power(degree) + centre) return std::nullopt;
  step->calls[1] = degree;
  return by_logarithms(sequence, *step, centre, from);
}

}  // namespace

std::optional<Answer> solve_linearisable(const Sequence& sequence) {
  Integer from = sequence.first;
  const auto tail = tail_of(sequence.field, sequence.equation.body, from);
  if (!tail || linear_form(*tail)) return std::nullopt;
  const auto step = power_product(sequence.field, *tail);
  const bool inverts = step && step->calls == std::map<int, Rational>{{1, -1}};
  if (auto answer = !step || inverts ? by_conjugation(sequence, *tail, from) : std::nullopt) return answer;
  return step ? by_logarithms(sequence, *step, Scalar(), from) : std::nullopt;
}

}  // namespace knaster::linear
