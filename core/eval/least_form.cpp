// The shape that makes a body monotone in its calls.
#include <algorithm>

#include "core/eval/least_values.hpp"
#include "core/term/choice.hpp"

namespace knaster {
namespace {

[[noreturn]] void refuse_shape(const std::string& why, const Term& place) {
  throw Undefined(Undefined::Cause::Arithmetic, "a `least` equation must be monotone in its calls, but " + why,
                  place.span());
}

Term in_positive_form(const Term& term, const std::set<std::string>& group) {
  if (is_fixed_operand(term, group)) return term;
  if (term.is_range() && !is_choice(term) && has_choice(term)) refuse_shape("a choice is inside a range", term);
  std::vector<Term> operands;
  std::vector<Term> fixed;
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    const bool moves = !is_fixed_operand(term[i], group);
    if (moves && term.is(Op::Call)) refuse_shape("one of them is an argument of another", term[i]);
    if (moves && term[i].is_condition()) refuse_shape("a guard reads one of them", term[i]);
    if (moves && i > 0 && term.is_range()) refuse_shape("a range ends at one of them", term[i]);
    if (moves && i > 0 && term.is(Op::Divide)) refuse_shape("it divides by one of them", term[i]);
    (moves || term.is_range() || term.is(Op::Cases) ? operands : fixed).push_back(in_positive_form(term[i], group));
  }
  switch (term.op()) {
    case Op::Call:
      return term;
    case Op::Cases:
    case Op::Sum:
    case Op::RangeMin:
    case Op::RangeMax:
      return term.with_args(operands);
    case Op::Divide:
      return {Op::Multiply, {operands[0], Term(Op::Divide, {1, term[1]})}};
    case Op::Power:
      if (term[1] != 2 && term[1] != 3) break;
      return {Op::Multiply, std::vector(term[1] == 2 ? 2 : 3, operands[0])};
    case Op::Max:
      // Beside a call, which is not negative, 0 changes nothing.
      if (!fixed.empty()) fixed.emplace_back(0);
      [[fallthrough]];
    case Op::Add:
    case Op::Multiply:
    case Op::Min:
      if (!fixed.empty()) operands.push_back(fixed.size() == 1 ? fixed[0] : Term(term.op(), fixed));
      return {term.op(), operands};
    default:
      break;
  }
  refuse_shape(term.is(Op::Negate) ? "one of them is subtracted" : "one of them is inside another operation", term);
}

}  // namespace

bool calls_any_of(const Term& term, const std::set<std::string>& unknowns) {
  return (term.is(Op::Call) && unknowns.contains(term.name())) ||
         std::ranges::any_of(term.args(), [&](const Term& each) { return calls_any_of(each, unknowns); });
}

bool is_fixed_operand(const Term& term, const std::set<std::string>& group) {
  return !calls_any_of(term, group) && !has_choice(term);
}

bool is_plainly_monotone(const System& system, const Term& term) {
  const auto is_fixed = [](const Term& each) { return !contains(each, Op::Call) && !has_choice(each); };
  if (term.is(Op::Number)) return term.number() >= 0;
  if (term.is(Op::Call)) {
    const Equation* callee = system.find(term.name());
    return callee != nullptr && callee->least && std::ranges::all_of(term.args(), is_fixed);
  }
  if (is_choice(term)) return is_plainly_monotone(system, term[0]);
  return (term.is(Op::Add) || term.is(Op::Max) || term.is(Op::Cases)) &&
         std::ranges::all_of(term.args(), [&](const Term& each) {
           return each.is_condition() ? is_fixed(each) : is_plainly_monotone(system, each);
         });
}

Term positive_form(const System& system, const std::string& function) {
  const std::set<std::string> group = system.group_of(function);
  for (const std::string& name : group) {
    if (system.at(name).least && system.at(name).sense == Sense::Equal) continue;
    throw Undefined(Undefined::Cause::Arithmetic,
                    name + " and " + function + " call each other, so both must be `least` equations");
  }
  return in_positive_form(system.at(function).body, group);
}

}  // namespace knaster
