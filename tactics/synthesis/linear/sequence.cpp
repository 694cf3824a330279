#include "tactics/synthesis/linear/sequence.hpp"

#include <algorithm>

#include "core/base/override.hpp"
#include "tactics/algebra/conditions.hpp"

namespace knaster::linear {
namespace {

constexpr int kDeepestTable = 400;
constexpr int kLongestShift = 64;
constexpr int kLongestUnrolled = 16;
constexpr int kLongestHead = 256;
constexpr int kShortHead = 8;
constexpr int kMostStepsBack = 64;

// Whether the condition holds for all large n, or for none.
std::optional<bool> eventually(Field& field, const Term& condition, Integer& from) {
  if (!condition.is_comparison()) {
    if (condition.is(Op::IsInteger)) return std::nullopt;
    const bool all = condition.is(Op::And) || condition.is(Op::True);
    for (const Term& operand : condition.args()) {
      const auto holds = eventually(field, operand, from);
      if (!holds || condition.is(Op::Not)) return holds ? std::optional(!*holds) : std::nullopt;
      if (*holds != all) return !all;
    }
    return all;
  }
  const Term difference = condition[0] - condition[1];
  if (contains(difference, Op::Call) || !field.is_rational(difference)) return std::nullopt;
  const Scalar gap = field.read(difference);
  Scalars line = gap.is_polynomial() ? field.coefficients(gap) : Scalars(3);
  line.resize(std::max<std::size_t>(line.size(), 2));
  if (line.size() > 2 || !line[0].number() || !line[1].number()) return std::nullopt;
  const Rational slope = *line[1].number();
  const int side = sign_of(cln::zerop(slope) ? *line[0].number() : slope);
  const auto holds_on = [op = condition.op()](int sign) {
    if (op == Op::NotEqual) return sign != 0;
    return sign == 0 ? op != Op::Less && op != Op::Greater : sign < 0 ? op < Op::Equal : op > Op::NotEqual;
  };
  if (!cln::zerop(slope)) {
    const Rational root = -*line[0].number() / slope;
    from = cln::max(from, holds_on(0) == holds_on(side) ? ceil_of(root) : floor_of(root) + 1);
  }
  return holds_on(side);
}

LinearForm times(LinearForm form, const std::function<Term(const Term&)>& scale) {
  for (auto& entry : form.terms) entry.second = scale(entry.second);
  if (form.cost != 0) form.cost = scale(form.cost);
  return form;
}

std::optional<LinearForm> form_of_sum(const Term& sum) {
  const auto length = expand(sum[2] - sum[1] + 1).number();
  if (!length || *length > kLongestUnrolled) return LinearForm{{{sum, 1}}};
  Term unrolled = 0;
  for (int i = 0; i < *length; ++i) unrolled = unrolled + substitute(sum[0], {{sum.name(), sum[1] + i}});
  return linear_form(unrolled);
}

// The field takes a power of a parameter to have a value even where the parameter may be 0.
bool is_right_at(const Sequence& sequence, const Term& formula, const Integer& point) {
  Field& field = sequence.field;
  const Field::Values here = {{field.n().name(), scalar(point)}};
  try {
    for (const Term& raised : subterms(formula, Op::Power)) {
      if (is_constant(raised[0]) || reads(raised[0], field.n().name())) continue;
      if (field.read(raised[1], here).number().value_or(0) < 0 && field.sign(field.read(raised[0])) == 0) return false;
    }
    return field.read(formula, here) == sequence.value(point);
  } catch (const OutsideDomain&) {
    return false;
  }
}

// The equation's own base cases, if they are all the cases but the last and take in all before `start`.
std::optional<std::vector<Term>> own_base_cases(const Sequence& sequence, Integer& start) {
  const Term& body = sequence.equation.body;
  Integer from = sequence.first;
  if (!body.is(Op::Cases) || tail_of(sequence.field, body, from) != body.args().back()) return std::nullopt;
  std::vector<Term> branches(body.args().begin(), body.args().end() - 2);
  const Term n = sequence.field.index();
  const Term head = all_of({compare(n, Op::GreaterEqual, sequence.first), compare(n, Op::Less, start)});
  if (branches.size() != 2 || contains(branches[1], Op::Call) || !follows(head, branches[0])) return std::nullopt;
  start = cln::max(start, from);
  return branches;
}

}  // namespace

Scalar Table::value(const std::string& function, const Integer& point) {
  if (const auto found = known_.find({function, point}); found != known_.end()) return found->second;
  const Equation& equation = system_.at(function);
  if (point < first_point(equation).value_or(point + 1)) throw OutsideDomain("a call leaves the domain");
  small_integer(depth_, kDeepestTable);
  const Override<int> deeper(depth_, depth_ + 1);
  return known_[{function, point}] = field_.read(equation.body, {{equation.variables[0], scalar(point)}}, calls());
}

std::optional<Integer> first_point(const Equation& equation) {
  if (equation.variables.size() != 1) return std::nullopt;
  if (equation.condition.is(Op::True)) return 0;
  const Term domain = equation.domain();
  if (!domain.is_comparison() || free_variables(domain).size() > 1) return std::nullopt;
  const auto [least, most] = interval_of(equation.variables[0], domain);
  return most ? std::nullopt : least;
}

std::optional<Term> tail_of(Field& field, const Term& term, Integer& from) {
  if (term.is(Op::Cases)) {
    for (std::size_t i = 0; i < term.args().size(); i += 2) {
      const auto holds = eventually(field, term[i], from);
      if (!holds) return contains(term, Op::Call) ? std::nullopt : std::optional(term);
      if (*holds) return tail_of(field, term[i + 1], from);
    }
    return std::nullopt;
  }
  if (term.is_range() || !contains(term, Op::Cases)) return term;
  std::vector<Term> operands;
  for (const Term& operand : term.args()) {
    const auto tail = tail_of(field, operand, from);
    if (!tail) return std::nullopt;
    operands.push_back(*tail);
  }
  return term.with_args(std::move(operands));
}

std::optional<int> offset_of(Field& field, const Term& argument) {
  if (contains(argument, Op::Call)) return std::nullopt;
  const auto offset = expand(argument - field.index()).number();
  if (!offset || !is_integer(*offset) || cln::abs(*offset) > kLongestShift) return std::nullopt;
  return small_integer(*offset, kLongestShift);
}

std::optional<LinearForm> linear_form(const Term& term) {
  if (!contains(term, Op::Call)) return LinearForm{.cost = term};
  if (term.is(Op::Call)) return LinearForm{{{term, 1}}};
  if (term.is(Op::Sum)) return form_of_sum(term);
  if (term.is(Op::Add)) {
    LinearForm total;
    for (const Term& operand : term.args()) {
      const auto next = linear_form(operand);
      if (!next) return std::nullopt;
      total.terms.insert(total.terms.end(), next->terms.begin(), next->terms.end());
      total.cost = total.cost + next->cost;
    }
    return total;
  }
  if (!term.is(Op::Multiply) && !term.is(Op::Divide) && !term.is(Op::Negate)) return std::nullopt;
  const auto has_call = [](const Term& operand) { return contains(operand, Op::Call); };
  const auto place = std::ranges::find_if(term.args(), has_call) - term.args().begin();
  if (std::ranges::count_if(term.args(), has_call) > 1 || (term.is(Op::Divide) && place == 1)) return std::nullopt;
  const auto inner = linear_form(term[place]);
  if (!inner) return std::nullopt;
  return times(*inner, [&](const Term& operand) {
    std::vector<Term> operands = term.args();
    operands[place] = operand;
    if (term.is(Op::Multiply) && operand == 1) operands.erase(operands.begin() + place);
    if (term.is(Op::Multiply) && operands.size() == 1) return operands[0];
    return term.with_args(std::move(operands));
  });
}

void extend_back(Field& field, Recurrence& recurrence, const Integer& first) {
  try {
    for (int i = 0; i < kMostStepsBack && recurrence.from - recurrence.order() > first && recurrence.factor == 1; ++i) {
      const Integer n = recurrence.from - 1;
      Scalar step = value_at(field, recurrence.cost, n);
      for (int j = 1; j <= recurrence.order(); ++j)
        step = step + field.at(recurrence.weights[j - 1], n) * recurrence.value(n - j);
      if (step != recurrence.value(n)) return;
      recurrence.from = n;
    }
  } catch (const OutsideDomain&) {
    // A weight or the cost has no value there.
  }
}

Term with_first_values(const Sequence& sequence, const Term& formula, Integer& start) {
  const Field& field = sequence.field;
  for (int i = 0; i < kMostStepsBack && start > sequence.first && is_right_at(sequence, formula, start - 1); ++i)
    --start;
  if (start <= sequence.first) return formula;
  std::vector<Term> branches;
  if (start - sequence.first > kShortHead) branches = own_base_cases(sequence, start).value_or(branches);
  for (int i = 0, count = branches.empty() ? small_integer(start - sequence.first, kLongestHead) : 0; i < count; ++i) {
    const Term value = field.write(sequence.value(sequence.first + i));
    const bool repeats = !branches.empty() && branches.back() == value;
    if (repeats) branches.resize(branches.size() - 2);
    branches.insert(branches.end(),
                    {compare(field.index(), repeats ? Op::LessEqual : Op::Equal, sequence.first + i), value});
  }
  const std::vector<Term> last = formula.is(Op::Cases) ? formula.args() : std::vector{truth(true), formula};
  branches.insert(branches.end(), last.begin(), last.end());
  return {Op::Cases, std::move(branches)};
}

}  // namespace knaster::linear
