// The method of annihilators. Each unknown on each residue is a sequence of its own, and together they satisfy a system
// with constant weights. By Cramer's rule its determinant, times what annihilates the costs, annihilates each of them,
// so each is found from its first values (Kauers and Paule, The Concrete Tetrahedron, chapter 4).
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/syntax/root_sums.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/rational/linear_systems.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/synthesis/linear/sequence.hpp"

namespace knaster::linear {
namespace {

constexpr int kMostSections = 24;
constexpr int kHighestAnnihilator = 72;

// The slope of the angle in turns, if it is affine and that is a fraction.
std::optional<Rational> turns_of(const Term& angle, const Term& n) {
  const Term step = substitute(angle, {{n.name(), n + 1}}) - angle;
  return expand(step / (2 * Term(Op::Pi, {}))).number();
}

// What n must be taken modulo for the roundings and the waves to go. Signs matter only where they weigh a call.
Integer period_of(const Term& term, const Term& n, bool weighs) {
  if (!reads(term, n.name()) || term.is(Op::Call)) return 1;
  Integer period = 1;
  if (is_rounding(term) || term.is(Op::Remainder)) {
    const Term inside = term.is(Op::Remainder) ? term[0] / term[1] : inside_rounding(term);
    period = cln::denominator(expand(inside - substitute(inside, {{n.name(), 0}})).content());
  }
  if (term.is(Op::Sin) || term.is(Op::Cos)) period = cln::denominator(turns_of(term[0], n).value_or(1));
  if (term.is(Op::Power) && weighs && expand(term[0]).number() == Rational(-1)) period = 2;
  weighs = weighs || ((term.is(Op::Multiply) || term.is(Op::Divide)) && contains(term, Op::Call));
  for (const Term& operand : term.args()) {
    const Integer inner = period_of(operand, n, weighs);
    period = is_rounding(term) ? period * inner : cln::lcm(period, inner);
  }
  return period;
}

// With `period*n + residue` in place of the variable.
Term section_of(const Equation& equation, const Term& n, int period, int residue) {
  const Term body = substitute(equation.body, {{equation.variables[0], period * n + residue}});
  return rewrite(body, [&](const Term& node) {
    if (!reads(node, n.name()) || contains(node, Op::Call)) return node;
    if (node.is(Op::Remainder)) return simplify(node[0] - node[1] * Term(Op::Floor, {node[0] / node[1]}));
    if (is_rounding(node)) return simplify(node);
    const bool is_wave = node.is(Op::Sin) || node.is(Op::Cos);
    const bool repeats = is_wave && is_integer(turns_of(node[0], n).value_or(ratio(1, 2)));
    return repeats ? substitute(node, {{n.name(), 0}}) : node;
  });
}

class Annihilator {
 public:
  Annihilator(Field& field, std::vector<std::string> names, int period)
      : field_(field), names_(std::move(names)), period_(period) {}

  bool add_row(const Equation& equation, int residue) {
    Integer from = ceil_of(Rational(first_point(equation).value() - residue) / period_);
    const auto tail = tail_of(field_, section_of(equation, field_.index(), period_, residue), from);
    const auto form = tail ? linear_form(*tail) : std::nullopt;
    if (!form) return false;
    from_ = cln::max(from_.value_or(from * period_ + residue), (from - 1) * period_ + residue + 1);
    Scalars& row = rows_.emplace_back(names_.size() * period_);
    row[rows_.size() - 1] = scalar(1);
    for (const auto& [term, weight] : form->terms) {
      const auto offset =
          term.is(Op::Call) ? offset_of(field_, term[0] - (period_ - 1) * field_.index()) : std::nullopt;
      const auto constant = as_rational(parts_of(field_, weight));
      if (!offset || !constant || constant->mentions(field_.n())) return false;
      const int place = (*offset % period_ + period_) % period_;
      Scalar& entry = row[(std::ranges::find(names_, term.name()) - names_.begin()) * period_ + place];
      entry = entry - *constant * Scalar(Poly(x_)).power((*offset - place) / period_);
      deepest_ = std::max(deepest_, std::abs(residue - *offset));
    }
    for (const Part& part : parts_of(field_, form->cost)) {
      if (!is_exponential(field_, part)) return false;
      costs_[part.base] = std::max(costs_[part.base], static_cast<int>(field_.coefficients(part.coefficient).size()));
    }
    return true;
  }

  // Those of one recurrence that every unknown satisfies for large n. Nothing if the equations determine none.
  [[nodiscard]] std::optional<Scalars> weights() const {
    Poly polynomial = rational::determinant(rows_).numerator();
    for (const auto& [base, times] : costs_)
      polynomial = polynomial * (Scalar(Poly(x_)) - base).numerator().power(times);
    const std::vector<Poly> coefficients = rational::coefficients_of(polynomial, x_);
    if (coefficients.empty()) return std::nullopt;
    Scalars all(small_integer(period_ * (static_cast<int>(coefficients.size()) - 1), kHighestAnnihilator));
    for (std::size_t j = 1; j < coefficients.size(); ++j)
      all[j * period_ - 1] = Scalar(-coefficients[coefficients.size() - 1 - j], coefficients.back());
    while (!all.empty() && all.back().is_zero()) all.pop_back();
    return all;
  }

  [[nodiscard]] Integer from() const { return from_.value(); }
  [[nodiscard]] int deepest() const { return deepest_; }

 private:
  Field& field_;
  std::vector<std::string> names_;
  int period_;
  Atom x_ = Atom::variable("#x");
  rational::Matrix rows_;
  std::map<Scalar, int> costs_;  // From a base to one more than the degree of its polynomial.
  std::optional<Integer> from_;
  int deepest_ = 0;
};

// The sums over the roots of one polynomial are related only through its power sums, by an induction of their own.
void relate_root_sums(const Field& field, Answer& answer) {
  std::multimap<int, RootSum> by_offset;
  std::set<std::string> seen;
  for (const auto& entry : answer.formulas) {
    for (const Term& each : subterms(entry.second, Op::Call)) {
      if (!seen.insert(each.name()).second) continue;
      const RootSum sum = root_sum_of(each).value();
      const Rational offset = expand(sum.exponent).constant();
      by_offset.emplace(small_integer(offset, kHighestAnnihilator),
                        RootSum{sum.root, sum.weight, sum.polynomial, field.index() + offset});
    }
  }
  const Integer from = answer.induction.from;
  for (const auto& entry : by_offset) {
    const RootSum& sum = entry.second;
    const auto coefficients = [&](const Term& term) {
      return powers_of_root(as_polynomial(term, {sum.root}).value(), sum.root);
    };
    const std::vector<Poly> weights = coefficients(sum.weight);
    // The lowest power sum comes first, even with the weight 0.
    std::vector<Term> terms = {0};
    for (int i = 0; i < std::ssize(weights); ++i) {
      const Term power_sum = lowered(RootSum{sum.root, 1, sum.polynomial, sum.exponent + i});
      terms.emplace_back(Op::Multiply, std::vector{Term(weights[i].constant_term()), power_sum});
    }
    answer.induction.lemmas.push_back(compare(lowered(sum), Op::Equal, Term(Op::Add, std::move(terms))));
    const int degree = static_cast<int>(coefficients(sum.polynomial).size()) - 1;
    for (int shift = 1; shift <= degree; ++shift) answer.induction.shifts.insert(shift);
    answer.induction.from = cln::max(answer.induction.from, from + degree);
  }
}

}  // namespace

std::optional<Answer> solve_linear_system(const Sequence& sequence) {
  Field& field = sequence.field;
  std::vector<std::string> names = {sequence.equation.name};
  Integer period = 1;
  for (const std::string& name : sequence.system.reachable({sequence.equation.name})) {
    const Equation& equation = sequence.system.at(name);
    const bool captures = equation.variables[0] != field.n().name() && reads(equation.body, field.n().name());
    if (!first_point(equation) || captures || is_root_sum(name)) return std::nullopt;
    if (name != names[0]) names.push_back(name);
    period = cln::lcm(period, period_of(equation.body, variable(equation.variables[0]), false));
  }
  const Integer sections = period * static_cast<int>(names.size());
  if (sections == 1 || sections > kMostSections) return std::nullopt;
  Annihilator annihilator(field, names, small_integer(period, kMostSections));
  for (const std::string& name : names) {
    for (int residue = 0; residue < period; ++residue) {
      if (!annihilator.add_row(sequence.system.at(name), residue)) return std::nullopt;
    }
  }
  const auto weights = annihilator.weights();
  if (!weights) return std::nullopt;

  // Calls at the same point are unfolded, one unknown after another, down to earlier ones.
  const int reach = annihilator.deepest() * static_cast<int>(names.size());
  Answer answer{{}, {.from = annihilator.from() + reach, .shifts = {}, .period = period}};
  for (int shift = 1; shift <= annihilator.deepest(); ++shift) answer.induction.shifts.insert(shift);
  for (const std::string& name : names) {
    const Equation& equation = sequence.system.at(name);
    const Sequence member{field, sequence.table, sequence.system, equation, first_point(equation).value()};
    Recurrence recurrence{*weights, {}, 0, [&](const Integer& n) { return member.value(n); }};
    recurrence.from = annihilator.from() + reach + recurrence.order();
    for (Integer n = member.first; n < recurrence.from; ++n) (void)member.value(n);  // So that no run is deep.
    extend_back(field, recurrence, member.first);
    auto formula = solve_recurrence(field, recurrence);
    if (!formula) return std::nullopt;
    const Term written = write_parts(field, formula->parts, field.n(), formula->start);
    const Term value = with_first_values(member, written, formula->start);
    answer.formulas.emplace_back(name, substitute(value, {{field.n().name(), variable(equation.variables[0])}}));
    answer.induction.from = cln::max(answer.induction.from, formula->start + annihilator.deepest());
    answer.induction.period = cln::lcm(answer.induction.period, formula->period);
  }
  const auto has_root_sum = [](const auto& entry) { return contains(entry.second, Op::Call); };
  if (names.size() == 1 || std::ranges::none_of(answer.formulas, has_root_sum)) return answer;
  // A theorem may not rest on the parameters of a sum that its claim lacks.
  const auto is_plain = [](const Term& each) {
    const RootSum sum = root_sum_of(each).value();
    return free_variables(sum.weight + sum.polynomial).size() == 1;
  };
  for (const auto& entry : answer.formulas) {
    if (!std::ranges::all_of(subterms(entry.second, Op::Call), is_plain)) return std::nullopt;
  }
  relate_root_sums(field, answer);
  return answer;
}

}  // namespace knaster::linear
