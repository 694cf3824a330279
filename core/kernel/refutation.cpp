// An inequation is run as an equation, whose solution is one of the functions that it stands for. For a strict one it
// is only their limit, so the claim must stay false when the values of the run move a little.
#include "core/kernel/refutation.hpp"

#include <algorithm>

#include "core/kernel/judged.hpp"
#include "core/kernel/least.hpp"
#include "core/kernel/raised.hpp"

namespace knaster {
namespace {

using Unknowns = std::set<std::string>;

bool calls_one_of(const Term& term, const Unknowns& unknowns) {
  return std::ranges::any_of(names_of(term, Op::Call), [&](const auto& name) { return unknowns.contains(name); });
}

// Whether, where it has a value, it has a near one for near values of the moving unknowns.
bool is_continuous(const Term& term, const Unknowns& moving) {
  if (!calls_one_of(term, moving)) return true;
  if (term.is(Op::Call))
    return std::ranges::none_of(term.args(), [&](const Term& a) { return calls_one_of(a, moving); });
  if (term.is_range() && (calls_one_of(term[1], moving) || calls_one_of(term[2], moving))) return false;
  const bool whole_power = term.is(Op::Power) && term[1].is(Op::Number) && is_integer(term[1].number());
  const auto smooth = {Op::Add, Op::Multiply, Op::Negate, Op::Divide, Op::Abs,  Op::Min,
                       Op::Max, Op::Exp,      Op::Ln,     Op::Log,    Op::Cases};
  return (whole_power || term.is_range() || std::ranges::count(smooth, term.op()) > 0) &&
         std::ranges::all_of(term.args(), [&](const Term& each) { return is_continuous(each, moving); });
}

// Whether the closed condition keeps its truth value for near values of the moving unknowns.
bool is_stable(const Term& condition, const Unknowns& moving, Evaluator& evaluator) {
  if (!calls_one_of(condition, moving)) return true;
  if (condition.is_comparison()) {
    return is_continuous(condition[0] - condition[1], moving) &&
           evaluator.holds(compare(condition[0], Op::NotEqual, condition[1]));
  }
  return !condition.is(Op::IsInteger) &&
         std::ranges::all_of(condition.args(), [&](const Term& part) { return is_stable(part, moving, evaluator); });
}

bool gives_numbers_to(const Substitution& point, const std::vector<Variable>& variables) {
  return std::ranges::all_of(variables, [&](const Variable& each) {
    const auto found = point.find(each.name);
    return found != point.end() && found->second.is(Op::Number) &&
           (!each.integer || is_integer(found->second.number()));
  });
}

// Nothing if the statement is false at the point.
std::optional<Rejection> fails_at(const System& system, const Proposition& statement, const Substitution& point) {
  const Unknowns roots = names_of(statement.conclusion, Op::Call);
  insist(gives_numbers_to(point, statement.variables), "a variable has no number of its sort");
  insist(!contains(statement.region, Op::Call), "a region calls an unknown");
  Evaluator evaluator(system);
  insist(evaluator.holds(substitute(statement.region, point)), "the point is outside the region");
  const Term conclusion = substitute(statement.conclusion, point);
  insist(!evaluator.holds(conclusion), "the claim holds at the point");

  const Unknowns reached = system.reachable_unless_plain(roots);
  Unknowns strict = reached;
  std::erase_if(strict, [&](const auto& name) { return system.find(name) == nullptr || !system.at(name).strict; });
  if (strict.empty()) return std::nullopt;
  const Unknowns moving = system.leading_to(strict, reached);
  const auto follows = [&](const std::string& name) { return is_continuous(system.at(name).body, moving); };
  if (std::ranges::all_of(moving, follows) && is_stable(conclusion, moving, evaluator)) return std::nullopt;
  return Rejection{"it fails where a strict inequation is run as an equation, which is none of its solutions",
                   Rejection::Kind::Limit};
}

}  // namespace

Disproof::Disproof(const Claim& claim, const System& system, const std::set<std::string>& roots, Substitution point) {
  content_ = std::make_shared<const Content>(Content{claim, system.part(roots, {}), std::move(point)});
}

std::variant<Disproof, Rejection> refute_at(const System& system, const Claim& claim, const Substitution& point) {
  return judged([&]() -> std::variant<Disproof, Rejection> {
    const Unknowns roots = claim.functions();
    const Parameters parameters = parameters_of(system, roots);
    insist(claim.holes().empty(), "the claim has holes");
    insist(gives_numbers_to(point, parameters.variables), "a parameter has no number of its sort");
    insist(Evaluator(System()).holds(substitute(parameters.allowed, point)), "the parameters are not allowed");
    std::vector<Proposition> statements;
    if (claim.proposition) statements.push_back(*claim.proposition);
    for (const Bound& bound : claim.bounds) {
      if (!bound.is_asymptotic()) statements.push_back(proposition_of(system, bound));
    }
    const System instance = instantiate(system, roots, point);
    for (const Bound& bound : claim.bounds) {
      const auto unsettled = judged(
          [&] { return exceeded_from_below(instance, bound, point) ? std::nullopt : std::optional(Rejection{}); });
      if (!unsettled) return Disproof(claim, system, roots, point);
    }
    const System raised = with_inequations_raised(instance, roots);
    Rejection rejection{"an order is not refuted at a point"};
    for (const Proposition& statement : statements) {
      const auto failure = judged([&] { return fails_at(instance, statement, point); });
      if (!failure || !judged([&] { return fails_at(raised, statement, point); }))
        return Disproof(claim, system, roots, point);
      if (rejection.kind == Rejection::Kind::Malformed) rejection = *failure;
    }
    return rejection;
  });
}

}  // namespace knaster
