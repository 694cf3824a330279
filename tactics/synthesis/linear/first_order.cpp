// The method of the summation factor (Graham, Knuth and Patashnik, Concrete Mathematics, section 2.2): f is the product
// of the weights times a sum. The sum is closed as by Gosper, through the rational solutions of a first-order equation.
// Of a rational summand, the least part stays open, as a harmonic number does.
#include "tactics/base/stage.hpp"
#include "tactics/synthesis/linear/operators.hpp"
#include "tactics/synthesis/linear/products.hpp"
#include "tactics/synthesis/linear/recurrence.hpp"

namespace knaster::linear {
namespace {

// The sum of some terms up to n is `closed`, the sum of `open` up to n, and a constant.
struct Antidifference {
  Parts closed;
  Parts open;
};

// The fractions that a rational summand leaves once its poles in each class of shifts are moved to one of them.
Scalars simple_fractions(const Field& field, const Scalar& summand, const Integer& start) {
  std::map<Poly, int> classes;
  for (const auto& [factor, times] : moving_factors(field, summand.denominator())) {
    Poly representative = start >= 0 && shift_from(field, field.n(), factor) ? Poly(field.n()) : factor;
    for (const auto& entry : classes) {
      if (shift_from(field, entry.first, factor)) representative = entry.first;
    }
    classes[representative] = std::max(classes[representative], times);
  }
  Scalars fractions;
  for (const auto& [factor, times] : classes) {
    const int degree = static_cast<int>(field.coefficients(factor).size()) - 1;
    for (int i = 0; i < times * degree; ++i)
      fractions.emplace_back(Poly(field.n()).power(i % degree), factor.power(i / degree + 1));
  }
  return fractions;
}

std::optional<Antidifference> closed_sum(const Field& field, const Part& summand, const Integer& start) {
  const auto ratio = shape_ratio(field, summand);
  if (!ratio) return std::nullopt;
  Scalars right = {summand.coefficient};
  if (as_rational({summand})) {
    for (const Scalar& fraction : simple_fractions(field, summand.coefficient, start)) right.push_back(fraction);
  } else if (!summand.coefficient.number() && summand.coefficient.is_polynomial()) {
    right.push_back(scalar(1));
  }
  const auto found = rational_solution(field, {scalar(1), -ratio->power(-1)}, right);
  if (!found) return std::nullopt;
  Antidifference sum;
  Part part = summand;
  part.coefficient = found->y;
  add_part(sum.closed, part);
  for (std::size_t i = 1; i < right.size(); ++i) {
    part.coefficient = found->multiples[i - 1] * right[i];
    if (!part.coefficient.is_zero()) sum.open.push_back(part);
  }
  return sum;
}

// From `start + 1`, or from 1 if it is a harmonic number. A term that equals `constant` is taken in from the front.
Part open_sum(Field& field, Parts summands, const Integer& start, Scalar& constant) {
  Scalar scale = scalar(1);
  if (summands.size() == 1) {
    const Scalar& coefficient = summands[0].coefficient;
    scale = field.coefficients(coefficient.numerator()).back() /
            (coefficient.denominator().mentions(field.n()) ? scalar(1) : Scalar(coefficient.denominator()));
    summands[0].coefficient = coefficient / scale;
  }
  const auto fraction = as_rational(summands);
  const bool harmonic = fraction && start >= 0 && fraction->denominator().terms().size() == 1;
  Integer first = harmonic ? 1 : start + 1;
  for (Integer k = first; k <= start; ++k) constant = constant - scale * value_at(field, summands, k);
  try {
    if (!harmonic && !constant.is_zero() && constant == scale * value_at(field, summands, start)) {
      constant = Scalar();
      --first;
    }
  } catch (const OutsideDomain&) {
    // The summand starts only where the recurrence does.
  }
  Term inside = 1;
  for (const Part& part : summands) inside = inside * part.rest;
  const std::string index = field.fresh_index(inside);
  const Term body = write_parts(field, summands, Atom::variable(index), first);
  return Part{scale} * opaque_part(Term(Op::Sum, {body, first, field.index()}, index));
}

}  // namespace

Integer past_poles(const Field& field, const Parts& sum, Integer start) {
  for (const Part& part : sum) start = field.past_roots(part.coefficient.denominator(), start);
  return start;
}

Formula solve_first_order(Field& field, const Recurrence& recurrence) {
  Integer start = past_poles(field, recurrence.cost, recurrence.from) - 1;
  Parts closed;
  Parts open;
  Part product;
  // A pole of the closed part moves the start, and with it the range of a product.
  for (std::optional<Integer> tried; tried != start; start = past_poles(field, closed, start)) {
    product = product_of(field, recurrence.weights[0], recurrence.factor, start);
    tried = start;
    closed = open = {};
    for (const Part& summand : recurrence.cost* Parts{reciprocal(product)}) {
      const auto sum = try_stage(stage::kClosingSum, [&] { return closed_sum(field, summand, start); });
      if (sum) closed = closed + sum->closed;
      for (const Part& part : sum ? sum->open : Parts{summand}) open.push_back(part);
    }
  }
  Scalar constant = recurrence.value(start) / value_at(field, {product}, start) - value_at(field, closed, start);
  Parts others;
  Parts total = closed;
  for (const Part& part : open) {
    as_rational({part}) ? add_part(total, open_sum(field, {part}, start, constant)) : add_part(others, part);
  }
  if (!others.empty()) add_part(total, open_sum(field, others, start, constant));
  add_part(total, {constant});
  return {Parts{product} * total, start};
}

}  // namespace knaster::linear
