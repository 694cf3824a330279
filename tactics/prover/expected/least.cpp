#include "tactics/prover/expected/least.hpp"

#include <array>

#include "core/eval/least_values.hpp"
#include "core/kernel/alternatives.hpp"
#include "core/kernel/least.hpp"
#include "core/kernel/shape.hpp"
#include "core/syntax/costs.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/base/trial.hpp"
#include "tactics/prover/expected/programs.hpp"
#include "tactics/prover/expected/step_fit.hpp"
#include "tactics/prover/induction/termination.hpp"
#include "tactics/prover/statements/prove.hpp"
#include "tactics/sampling/sampler.hpp"

namespace knaster {
namespace {

using ConditionKind = LeastCondition::Kind;
using Witnesses = std::vector<LeastWitness>;

constexpr std::size_t kConditionSample = 32;
constexpr int kConditionReach = 1 << 12;
constexpr std::array kStepFactors = {1, 4, 1024};
constexpr std::array kConstantRises = {0, 1, 2, 4, 16, 1024};

struct LeastFindings {
  std::map<std::string, Findings::Entry<Attempt>> admissible;
  std::map<std::string, Findings::Entry<std::vector<Claim>>> steps;
  std::map<Relation, std::map<std::string, Findings::Entry<std::optional<Theorem>>>> bounds;
};

Attempt unmet(ConditionKind kind, bool lower) {
  constexpr std::array kNeeds = {
      "no weight or cost of the `least` equation is negative",
      "the step holds, and each call stays where the claim speaks",
      "the bound is nowhere negative, which an upper bound on a `least` unknown needs besides its step",
      "the weights of the calls add up to at most 1",
      "the expected number of steps is finite",
      "one step raises the bound by a bounded amount",
  };
  const std::string need =
      lower && kind == ConditionKind::Upper ? "the solution is finite" : kNeeds.at(static_cast<std::size_t>(kind));
  const bool of_lower = lower && kind >= ConditionKind::Upper;
  return {.reason =
              reason::Error{"it was not shown that " + need +
                            (of_lower ? ", which a lower bound on a `least` unknown needs besides its step" : "")}};
}

// A look at a few points, which spares most proofs that would fail.
std::optional<Point> sampled_failure(const System& system, const Bound& condition) {
  if (!parameters_of(system, {condition.function}).variables.empty()) return std::nullopt;
  Evaluator evaluator(system);
  const Evaluator::Formula holds = evaluator.compile(condition.statement(), condition.variables);
  const Region region{condition.variables, condition.extent(system)};
  for (const Point& point : Sampler(region).sample(kConditionSample, kConditionReach)) {
    const auto found = trial(budget::kCheapPoint, [&] { return evaluator.holds(holds, point); });
    if (found.result == false || found.obstacle == Obstacle::Undefined) return point;
  }
  return std::nullopt;
}

// Only the search for statements does without values, which an equation with parameters lacks.
Attempt prove_condition(const Context& context, const Bound& condition) {
  const System& system = context.system;
  if (parameters_of(system, {condition.function}).variables.empty()) return prove(context, {{condition}});
  const Proposition proposition = proposition_of(system, condition);
  if (!always_has_value(proposition.region)) return {};
  const auto theorem = statements::prove(context, proposition, {.induction = false}).theorem;
  return {theorem ? statements::theorem_in(Kernel::as_bounds(system, {{condition}}, {*theorem})) : std::nullopt};
}

// Templates, fitted to the equations that count the steps of the unknown's group in place of its costs.
std::vector<Claim> likely_step_counts(const Context& context, const std::string& function) {
  return induction::remembered<std::vector<Claim>>(context.memory->of<LeastFindings>().steps, context, function, [&] {
    const std::set<std::string> group = context.system.group_of(function);
    System counting = context.system;
    for (const std::string& name : group) {
      Equation equation = counting.at(name);
      equation.body = rewrite(without_costs(positive_form(context.system, name), group).value(), [&](const Term& node) {
        return node.is(Op::Call) && group.contains(node.name()) ? node + 1 : node;
      });
      counting.define(std::move(equation));
    }
    std::vector<Claim> counts;
    for (const Claim& shape : least_templates(counting, function, Relation::AtMost)) {
      const auto values = try_stage(stage::kLeastTemplate, [&] { return fit_steps(counting, shape); });
      if (values) counts.push_back(with_hole_values(shape, *values));
    }
    return counts;
  });
}

// For one bound on each member of a group, all with one relation.
class RuleSearch {
 public:
  RuleSearch(const Context& context, const Claim& claim) : context_(context), claim_(claim) {}

  Attempt run() {
    const Bound& first = claim_.bounds[0];
    if (first.limits_below()) {
      for (const Bound& bound : claim_.bounds) witnesses_.push_back({bound.value, 0, 0});
    }
    for (const ConditionKind kind : {ConditionKind::Signs, ConditionKind::Step}) {
      if (!meets(kind)) return failure(kind, false);
    }
    if (!meets(ConditionKind::Upper) && (first.limits_above() || !find_upper()))
      return failure(ConditionKind::Upper, !first.limits_above());
    if (first.limits_below()) {
      if (!meets(ConditionKind::Weights)) return failure(ConditionKind::Weights, true);
      if (!find_rise()) return unmet(ConditionKind::Rise, true);
      if (!find_steps()) return unmet(ConditionKind::Steps, true);
    }
    std::vector<Theorem> premises;
    for (const auto& entry : proved_) premises.push_back(entry.second);
    const auto verdict = Kernel::check(context_.system, claim_, least_certificate(witnesses_, premises));
    if (const auto* rejection = std::get_if<Rejection>(&verdict)) return {.reason = reason_for(*rejection)};
    return {std::get<Theorem>(verdict), {}, {}, {{Verb::Check}}};
  }

 private:
  [[nodiscard]] Attempt failure(ConditionKind kind, bool lower) const {
    Attempt attempt = unmet(kind, lower);
    if (kind == ConditionKind::Step) attempt.suspects = suspects_;
    // The conditions have a further variable for each choice.
    for (Point& point : attempt.suspects) point.resize(std::min(point.size(), claim_.bounds[0].variables.size()));
    return attempt;
  }

  // Proves the conditions of this kind for the present witnesses.
  bool meets(ConditionKind kind) {
    const LeastConditions conditions = least_conditions(context_.system, claim_, witnesses_);
    Context inner = context_;
    inner.system = conditions.system;
    for (const LeastCondition& each : conditions.list) {
      const auto point = each.kind == kind ? sampled_failure(inner.system, each.bound) : std::nullopt;
      if (!point) continue;
      suspects_ = {*point};
      return false;
    }
    for (std::size_t i = 0; i < conditions.list.size(); ++i) {
      if (conditions.list[i].kind != kind) continue;
      const Attempt attempt =
          try_stage(stage::kLeastCondition, [&] { return prove_condition(inner, conditions.list[i].bound); });
      suspects_ = attempt.suspects;
      if (!attempt.theorem) return false;
      proved_.insert_or_assign(i, *attempt.theorem);
    }
    return true;
  }

  // Takes one part of each witness from bounds on the whole group.
  void take(const Claim& found, Term LeastWitness::*part) {
    for (std::size_t i = 0; i < witnesses_.size(); ++i) {
      const Bound& bound = *std::ranges::find(found.bounds, claim_.bounds[i].function, &Bound::function);
      witnesses_[i].*part = substitute(bound.value, bind_all(bound.variables, variables(claim_.bounds[i].variables)));
    }
  }

  bool find_upper() {
    const std::string& function = claim_.bounds[0].function;
    for (const NamedTheorem& stored : context_.theorems.mentioning(function)) {
      const Theorem& theorem = stored.theorem;
      const Claim& claim = theorem.claim();
      if (!uses_least_rule(theorem.system(), claim, theorem.certificate()) || !claim.bounds[0].limits_above() ||
          uses_program_rule(theorem.certificate()) ||
          std::ranges::count(claim.bounds, function, &Bound::function) == 0) {
        continue;
      }
      take(claim, &LeastWitness::upper);
      if (meets(ConditionKind::Upper)) return true;
    }
    auto found = least_bounds(context_, function, Relation::AtMost);
    if (!found) found = least_bounds(context_, function, Relation::Equal);
    if (found) take(found->claim(), &LeastWitness::upper);
    return found && meets(ConditionKind::Upper);
  }

  // A constant, the bound's slope, or a polynomial in the variables that no call raises, such as the size of a finite
  // board.
  bool find_rise() {
    const auto works = [&](const std::function<Term(const Bound&)>& rise) {
      for (std::size_t i = 0; i < witnesses_.size(); ++i) witnesses_[i].rise = rise(claim_.bounds[i]);
      return meets(ConditionKind::Rise);
    };
    if (std::ranges::any_of(kConstantRises, [&](int rise) { return works([&](const Bound&) { return Term(rise); }); }))
      return true;
    const auto slope = [&](const Bound& bound) {
      const Term first = variable(bound.variables[0]);
      return Term(Op::Abs, {simplify(substitute(bound.value, {{first.name(), first + 1}}) - bound.value)});
    };
    if (works(slope)) return true;
    for (const int degree : {1, 2}) {
      if (works([&](const Bound& bound) { return kConstantRises.back() * power(unchanged_size(bound), degree); }))
        return true;
    }
    return false;
  }

  [[nodiscard]] Term unchanged_size(const Bound& bound) const {
    const std::vector<Term> calls = subterms(body_of(context_.system, bound), Op::Call);
    Term size = 1;
    for (std::size_t i = 0; i < bound.variables.size(); ++i) {
      const Term own = variable(bound.variables[i]);
      const auto keeps = [&](const Term& call) {
        if (call.name() != bound.function) return true;
        const Term change = simplify(call[i] - own);
        return change.is(Op::Number) && change.number() <= 0;
      };
      if (std::ranges::all_of(calls, keeps)) size = size + own;
    }
    for (const Variable& each : parameters_of(context_.system, claim_.functions()).variables)
      size = size + Term(Op::Abs, {variable(each.name)});
    return size;
  }

  // Where each step costs something, a multiple of the cost. Otherwise a template for the equation that counts steps.
  bool find_steps() {
    for (const int factor : kStepFactors) {
      for (LeastWitness& each : witnesses_) each.steps = factor * each.upper;
      if (meets(ConditionKind::Steps)) return true;
    }
    for (const Variable& cost : parameters_of(context_.system, claim_.functions()).variables) {
      for (LeastWitness& each : witnesses_) each.steps = each.upper / variable(cost.name);
      if (meets(ConditionKind::Steps)) return true;
    }
    return std::ranges::any_of(likely_step_counts(context_, claim_.bounds[0].function), [&](const Claim& count) {
      take(count, &LeastWitness::steps);
      return meets(ConditionKind::Steps);
    });
  }

  const Context& context_;
  const Claim& claim_;
  Witnesses witnesses_;
  std::map<std::size_t, Theorem> proved_;  // By the place of the condition.
  std::vector<Point> suspects_;
};

bool covers_group(const System& system, const Claim& claim) {
  std::set<std::string> names;
  for (const Bound& bound : claim.bounds) names.insert(bound.function);
  return names.size() == claim.bounds.size() && names == system.group_of(claim.bounds[0].function);
}

Attempt by_rule(const Context& context, const Claim& claim) {
  if (!covers_group(context.system, claim)) {
    return {.reason = reason::Error{
                "unknowns that call each other must all be `least`, and need one bound each, joined by `and`"}};
  }
  return try_stage(stage::kLeastRule, [&] { return RuleSearch(context, claim).run(); });
}

// If its calls leave its region, the same bound may hold on the whole domain.
Attempt by_rule_or_wider(const Context& context, const Claim& claim) {
  Attempt attempt = by_rule(context, claim);
  Claim wider = claim;
  for (Bound& bound : wider.bounds) {
    bound.condition = truth(true);
    bound.fixed.clear();
  }
  if (attempt.theorem || wider == claim) return attempt;
  const Attempt whole = by_rule(context, wider);
  return whole.theorem ? whole : attempt;
}

// The comparison as a bound, if one side is a `least` unknown at the variables of the statement.
std::optional<Bound> least_bound_in(const System& system, const Proposition& proposition, const Term& comparison) {
  if (!comparison.is_comparison() || comparison.is(Op::NotEqual)) return std::nullopt;
  const std::vector<Term> own = variables(proposition.names());
  for (const std::size_t side : {0, 1}) {
    const Term& call = comparison[side];
    if (!call.is(Op::Call) || !system.at(call.name()).least || !std::ranges::is_permutation(call.args(), own)) continue;
    const bool upper = (comparison.op() < Op::Equal) == (side == 0);
    const bool strict = comparison.is(Op::Less) || comparison.is(Op::Greater);
    const Relation relation = comparison.is(Op::Equal) ? Relation::Equal
                              : strict                 ? (upper ? Relation::Below : Relation::Above)
                                                       : (upper ? Relation::AtMost : Relation::AtLeast);
    Bound bound{call.name(), {}, relation, comparison[1 - side], proposition.region};
    for (const Term& argument : call.args()) bound.variables.push_back(argument.name());
    return bound;
  }
  return std::nullopt;
}

Attempt group_by_group(const Context& context, const Claim& claim) {
  std::map<std::pair<std::string, Relation>, Claim> parts;
  for (const Bound& bound : claim.bounds)
    parts[{*context.system.group_of(bound.function).begin(), bound.relation}].bounds.push_back(bound);
  std::vector<Theorem> theorems;
  Context known = context;
  for (const auto& entry : parts) {
    Attempt attempt = by_rule_or_wider(known, entry.second);
    if (!attempt.theorem) return attempt;
    theorems.push_back(*attempt.theorem);
    known.theorems.add(*attempt.theorem);
  }
  Attempt whole = deduce(context, claim, theorems);
  whole.commands = {{Verb::Check}};
  return whole;
}

}  // namespace

bool bounds_least(const System& system, const Claim& claim) {
  return !claim.bounds.empty() && std::ranges::all_of(claim.bounds, [&](const Bound& bound) {
    const Equation* equation = system.find(bound.function);
    return equation != nullptr && equation->least && bound.relation != Relation::Defined;
  });
}

Attempt prove_least(const Context& context, const Claim& claim) {
  const std::string& first = claim.bounds[0].function;
  if (std::ranges::count(claim.bounds, Relation::AtMost, &Bound::relation) < std::ssize(claim.bounds))
    return group_by_group(context, claim);
  const bool program = is_program(context.system, first);
  const Attempt likelier = program ? prove_program(context, claim) : group_by_group(context, claim);
  if (likelier.theorem || (!program && context.system.reachable({first}).size() == 1)) return likelier;
  // A choice may also stand under a weight, and a small program may need bounds only at its loops.
  const bool closed = context.system.reachable({first}) == claim.functions();
  const Attempt other = !program ? prove_program(context, claim) : closed ? group_by_group(context, claim) : Attempt{};
  return other.theorem ? other : likelier;
}

std::optional<Theorem> prove_least_statement(const Context& context, const Proposition& proposition) {
  Claim claim;
  for (const Term& part : conjuncts(proposition.conclusion)) {
    const std::optional<Bound> bound = least_bound_in(context.system, proposition, part);
    if (!bound) return std::nullopt;
    claim.bounds.push_back(*bound);
  }
  std::vector<Theorem> lemmas;
  for (const Bound& bound : claim.bounds) {
    const Attempt attempt = by_rule_or_wider(context, {{bound}});
    if (!attempt.theorem) return std::nullopt;
    lemmas.push_back(*attempt.theorem);
  }
  return statements::prove(context, proposition, {.induction = false, .lemmas = lemmas}).theorem;
}

Attempt prove_admissible(const Context& context, const std::string& function) {
  return induction::remembered<Attempt>(context.memory->of<LeastFindings>().admissible, context, function,
                                        [&] { return by_rule(context, admissibility(context.system, function)); });
}

std::optional<Theorem> least_bounds(const Context& context, const std::string& function, Relation relation) {
  auto& table = context.memory->of<LeastFindings>().bounds[relation];
  return induction::remembered<std::optional<Theorem>>(table, context, function, [&]() -> std::optional<Theorem> {
    for (const Claim& shape : least_templates(context.system, function, relation)) {
      const auto values = try_stage(stage::kLeastTemplate, [&] { return fit_steps(context.system, shape); });
      if (!values) continue;
      if (const Attempt attempt = by_rule(context, with_hole_values(shape, *values)); attempt.theorem)
        return attempt.theorem;
    }
    return std::nullopt;
  });
}

}  // namespace knaster
