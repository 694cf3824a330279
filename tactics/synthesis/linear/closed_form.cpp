// The generic solution holds wherever its denominators are not 0. Each that the parameters may make 0 is solved for one
// of them, and the equation is solved again with that value.
#include "tactics/synthesis/linear/closed_form.hpp"

#include <algorithm>

#include "tactics/algebra/expansion.hpp"
#include "tactics/recurrence/structure.hpp"

namespace knaster::linear {
namespace {

constexpr std::size_t kMostSpecialValues = 6;

std::optional<Answer> generic_answer(const Sequence& sequence, OpenSums sums) {
  if (auto answer = solve_linear_system(sequence)) return answer;
  if (sequence.system.reachable({sequence.equation.name}).size() > 1) return std::nullopt;
  if (auto answer = solve_linear_sequence(sequence, sums)) return answer;
  return solve_linearisable(sequence);
}

// A power of a number that may be negative is known only by the parity of its exponent.
Integer with_parities(Field& field, const Term& formula, const Integer& period) {
  Integer longer = period;
  for (const Term& raised : subterms(formula, Op::Power)) {
    const std::string& n = field.n().name();
    const bool is_positive = raised[0].is(Op::Number) && raised[0].number() > 0;
    if (is_positive || is_constant(raised[1]) || reads(raised[0], n) || field.sign(field.read(raised[0])) > 0) continue;
    const bool by_ones = affine_in(expand(raised[1]), {field.index()}) && expand(raised[1]).is_integral();
    longer = cln::lcm(longer, by_ones ? 2 : 2 * period);
  }
  return longer;
}

// A product outside a sum, and the reciprocal one inside it, cancel only by induction.
void add_reciprocal_lemmas(const Field& field, const Term& formula, std::vector<Term>& lemmas) {
  const std::vector<Term> products = subterms(formula, Op::Product);
  for (const Term& outside : products) {
    const auto is_opposite = [&](const Term& inside) {
      return inside[0] == reciprocal_product(outside)[0] && inside[2] != outside[2];
    };
    if (!reads(outside[2], field.n().name()) || std::ranges::none_of(products, is_opposite)) continue;
    // On other residues than its own, the last index is a fraction.
    const Term last = outside[2] == field.index() ? outside[2] : Term(Op::Floor, {outside[2]});
    const Term product = outside.with_args({outside[0], outside[1], last});
    add_new(lemmas, compare(product * reciprocal_product(product), Op::Equal, 1));
  }
}

void collect_divisors(Field& field, const Term& divisor, std::set<Poly>& factors) {
  if (divisor.is(Op::Multiply) || divisor.is(Op::Power)) {
    for (std::size_t i = 0; i < (divisor.is(Op::Power) ? 1 : divisor.args().size()); ++i)
      collect_divisors(field, divisor[i], factors);
    return;
  }
  const auto is_parameter = [&](const std::string& name) {
    return std::ranges::count(field.parameters().variables, name, &Variable::name) > 0;
  };
  if (contains(divisor, Op::Call) || !std::ranges::all_of(free_variables(divisor), is_parameter)) return;
  for (const auto& entry : rational::factorise(field.read(divisor).numerator()).powers) {
    if (field.may_vanish(entry.first)) factors.insert(entry.first);
  }
}

// A parameter, and its value where the polynomial is 0. A real one whose coefficient is a number is the best.
std::optional<std::pair<std::string, Term>> solved_for_parameter(const Field& field, const Poly& polynomial) {
  std::optional<std::pair<std::string, Term>> best;
  int least = std::numeric_limits<int>::max();
  for (const auto& [name, integer] : field.parameters().variables) {
    const std::vector<Poly> line = rational::coefficients_of(polynomial, Atom::variable(name));
    if (line.size() != 2 || field.sign(line[1]) == 0) continue;
    const int cost = (line[1].rational() ? 0 : 2) + (integer ? 1 : 0);
    if (cost < least) best = {name, field.write(Scalar(-line[0], line[1]))};
    least = std::min(least, cost);
  }
  return best;
}

std::optional<Answer> answer_for(const System& system, const std::string& function, OpenSums sums, bool sums_powers);

bool add_special_cases(Field& field, const System& system, OpenSums sums, Answer& answer) {
  const std::string function = answer.formulas[0].first;
  std::set<Poly> vanishing;
  for (const auto& entry : answer.formulas) {
    for (const Term& quotient : subterms(entry.second, Op::Divide)) collect_divisors(field, quotient[1], vanishing);
  }
  for (const Term& factor : answer.cancelled) collect_divisors(field, factor, vanishing);
  if (vanishing.size() > kMostSpecialValues) return false;
  for (const Poly& factor : vanishing) {
    const auto value = solved_for_parameter(field, factor);
    // If nothing else is found, the factor may never be 0: the proof will tell.
    if (!value && field.sums_powers) continue;
    const auto special = value ? closed_form(instantiate(system, {function}, {*value}), function, sums)
                               : answer_for(system, function, sums, true);
    if (!value && (!special || special->formulas == answer.formulas)) continue;
    if (!special) return false;
    const Term guard =
        value ? compare(variable(value->first), Op::Equal, value->second) : compare(field.write(factor), Op::Equal, 0);
    for (std::size_t i = 0; i < answer.formulas.size(); ++i)
      answer.formulas[i].second = joined_cases(guard, special->formulas[i].second, answer.formulas[i].second);
    answer.induction.from = cln::max(answer.induction.from, special->induction.from);
    answer.induction.period = cln::lcm(answer.induction.period, special->induction.period);
  }
  return true;
}

std::optional<Answer> answer_for(const System& system, const std::string& function, OpenSums sums, bool sums_powers) {
  const Equation& equation = system.at(function);
  try {
    Field field(equation.variables[0], parameters_of(system, {function}));
    field.sums_powers = sums_powers;
    Table table(field, system);
    auto answer = generic_answer({field, table, system, equation, first_point(equation).value()}, sums);
    if (!answer) return std::nullopt;
    for (const auto& entry : answer->formulas) {
      answer->induction.period = with_parities(field, entry.second, answer->induction.period);
      add_reciprocal_lemmas(field, entry.second, answer->induction.lemmas);
    }
    const bool has_parameters = !field.parameters().variables.empty();
    return !has_parameters || add_special_cases(field, system, sums, *answer) ? answer : std::nullopt;
  } catch (const OutsideDomain&) {
    return std::nullopt;
  }
}

}  // namespace

Term joined_cases(const Term& guard, const Term& value, const Term& otherwise) {
  const auto cases = [](const Term& term) { return term.is(Op::Cases) ? term.args() : std::vector{truth(true), term}; };
  std::vector<Term> branches = cases(value);
  for (std::size_t i = 0; i < branches.size(); i += 2) branches[i] = all_of({guard, branches[i]});
  for (const Term& operand : cases(otherwise)) branches.push_back(operand);
  return {Op::Cases, std::move(branches)};
}

std::optional<Answer> closed_form(const System& system, const std::string& function, OpenSums sums) {
  for (const std::string& name : system.reachable({function})) {
    const Equation* equation = system.find(name);
    if (equation == nullptr || equation->sense != Sense::Equal || equation->least || !first_point(*equation))
      return std::nullopt;
  }
  return answer_for(system, function, sums, false);
}

}  // namespace knaster::linear
