// From one linear equation to a recurrence, and from its solution to a formula. If all the shifts have a common factor,
// each residue is a recurrence of its own.
#include <algorithm>
#include <numeric>

#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/synthesis/linear/sequence.hpp"

namespace knaster::linear {
namespace {

constexpr int kLongestStride = 12;

bool is_smooth(const Term& term) {
  return std::ranges::none_of(std::array{Op::Floor, Op::Ceil, Op::Quotient, Op::Remainder, Op::Min, Op::Max, Op::Abs,
                                         Op::Cases, Op::Sum, Op::RangeMin, Op::RangeMax},
                              [&](Op op) { return contains(term, op); });
}

// A call at a fixed point is a constant.
Term with_fixed_calls(const Sequence& sequence, const Term& term, Integer& from) {
  return rewrite(term, [&](const Term& node) {
    const auto point = node.is(Op::Call) && is_constant(node[0]) ? expand(node[0]).number() : std::nullopt;
    if (!point) return node;
    from = cln::max(from, floor_of(*point) + 1);
    return sequence.field.write(sequence.value(floor_of(*point)));
  });
}

std::optional<Recurrence> recurrence_of(const Sequence& sequence, const LinearForm& form, const Integer& from) {
  Field& field = sequence.field;
  std::map<int, Term> weights;
  for (const auto& [term, weight] : form.terms) {
    const auto offset = term.is(Op::Call) ? offset_of(field, term[0]) : std::nullopt;
    if (!offset || *offset >= 0) return std::nullopt;
    weights[-*offset] = weights[-*offset] + weight;
  }
  Recurrence recurrence{{}, parts_of(field, form.cost), from, [&](const Integer& n) { return sequence.value(n); }};
  for (const auto& [shift, weight] : weights) {
    const auto rational = as_rational(parts_of(field, weight));
    if (!rational && weights.size() > 1) return std::nullopt;
    if (rational && rational->is_zero()) continue;
    if (!rational) recurrence.factor = weight;
    recurrence.weights.resize(shift);
    recurrence.weights.back() = rational.value_or(scalar(1));
    recurrence.from = field.past_roots(recurrence.weights.back().denominator(), recurrence.from);
  }
  recurrence.from = cln::max(past_poles(field, recurrence.cost, recurrence.from), sequence.first + recurrence.order());
  extend_back(field, recurrence, sequence.first);
  return recurrence;
}

Recurrence on_residue(const Field& field, const Recurrence& whole, int stride, int residue) {
  Recurrence part{
      {}, {}, ceil_of(Rational(whole.from - residue) / stride), [&whole, stride, residue](const Integer& m) {
        return whole.value(m * stride + residue);
      }};
  for (int shift = stride; shift <= whole.order(); shift += stride)
    part.weights.push_back(composed(field, {whole.weights[shift - 1]}, stride, residue).coefficient);
  for (const Part& each : whole.cost) add_part(part.cost, composed(field, each, stride, residue));
  part.factor = composed(field, opaque_part(whole.factor), stride, residue).rest;
  return part;
}

int stride_of(const Recurrence& recurrence) {
  int stride = 0;
  for (int shift = 1; shift <= recurrence.order(); ++shift) {
    if (!recurrence.weights[shift - 1].is_zero()) stride = std::gcd(stride, shift);
  }
  return std::max(stride, 1);
}

bool is_elementary(const Field& field, const Recurrence& recurrence) {
  return recurrence.factor == 1 &&
         std::ranges::none_of(recurrence.weights, [&](const Scalar& weight) { return weight.mentions(field.n()); }) &&
         std::ranges::all_of(recurrence.cost, [&](const Part& part) { return is_exponential(field, part); });
}

struct Written {
  Term formula;
  Integer start;
  Integer period = 1;
};

std::optional<Written> solved_on_residues(Field& field, const Recurrence& recurrence, int stride) {
  if (stride > kLongestStride) return std::nullopt;
  std::vector<Term> residues;
  Written written{0, recurrence.from - recurrence.order()};
  for (int residue = 0; residue < stride; ++residue) {
    const auto formula =
        solve_recurrence(field, stride == 1 ? recurrence : on_residue(field, recurrence, stride, residue));
    if (!formula) return std::nullopt;
    const Poly index = (Poly(field.n()) - residue).scaled(ratio(1, stride));
    residues.push_back(write_parts(field, formula->parts, index, formula->start));
    written.start = cln::max(written.start, (formula->start - 1) * stride + residue + 1);
    written.period = cln::lcm(written.period, formula->period * stride);
  }
  written.formula = by_residue(field, residues);
  return written;
}

// The solver for constant coefficients writes residues better itself, unless it needs a sum over roots.
std::optional<Written> solved(Field& field, const Recurrence& recurrence) {
  const int stride = stride_of(recurrence);
  if (stride == 1 || !is_elementary(field, recurrence)) return solved_on_residues(field, recurrence, stride);
  const auto whole = solved_on_residues(field, recurrence, 1);
  if (whole && !contains(whole->formula, Op::Call)) return whole;
  const auto apart = solved_on_residues(field, recurrence, stride);
  return apart && !contains(apart->formula, Op::Call) ? apart : whole;
}

}  // namespace

std::optional<Answer> solve_linear_sequence(const Sequence& sequence, OpenSums sums) {
  Field& field = sequence.field;
  Integer from = sequence.first;
  const auto tail = tail_of(field, sequence.equation.body, from);
  auto form = tail ? linear_form(with_fixed_calls(sequence, *tail, from)) : std::nullopt;
  const auto is_sum = [](const auto& entry) { return entry.first.is(Op::Sum); };
  const bool differences = form && std::ranges::any_of(form->terms, is_sum);
  if (differences) {
    const auto finite = differenced(field, sequence.equation.name, *form, from);
    form = finite ? linear_form(*finite) : std::nullopt;
  }
  const auto recurrence = form ? recurrence_of(sequence, *form, from) : std::nullopt;
  if (!recurrence) return std::nullopt;
  const auto is_rough = [](const Part& part) { return !is_smooth(part.rest); };
  if (sums == OpenSums::Smooth && (!is_smooth(recurrence->factor) || std::ranges::any_of(recurrence->cost, is_rough)))
    return std::nullopt;

  auto written = solved(field, *recurrence);
  if (!written) return std::nullopt;
  auto& [formula, start, period] = *written;
  identity::Induction induction{.from = from, .shifts = {}, .period = period, .differences = differences};
  for (const auto& entry : form->terms) induction.shifts.insert(-offset_of(field, entry.first[0]).value());
  const int deepest = induction.shifts.empty() ? 0 : *induction.shifts.rbegin();
  // The step is simplest where no range is empty.
  const bool has_ranges = contains(formula, Op::Sum) || contains(formula, Op::Product);
  induction.from = cln::max(from, start + (has_ranges ? 2 : 1) * deepest);
  const Term value = with_first_values(sequence, formula, start);
  induction.from = cln::max(induction.from, start + deepest);
  return Answer{{{sequence.equation.name, value}}, induction};
}

}  // namespace knaster::linear
