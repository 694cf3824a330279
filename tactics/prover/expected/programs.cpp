#include "tactics/prover/expected/programs.hpp"

#include <algorithm>

#include "core/eval/least_values.hpp"
#include "core/kernel/alternatives.hpp"
#include "core/syntax/printer.hpp"
#include "core/term/choice.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/expected/least.hpp"
#include "tactics/prover/induction/plan.hpp"

namespace knaster {
namespace {

// The templates for `least` unknowns, which can find exact solutions, suit no more than these.
constexpr std::size_t kMostUnknownsForTemplates = 3;

Claim with_stored_bounds(const Context& context, const Claim& claim) {
  Claim whole = claim;
  const std::set<std::string> reached = context.system.reachable(claim.functions());
  for (const NamedTheorem& stored : context.theorems.all()) {
    const std::set<std::string> bounded = whole.functions();
    for (const Bound& bound : stored.theorem.claim().bounds) {
      if (bound.relation == Relation::AtMost && reached.contains(bound.function) && !bounded.contains(bound.function))
        whole.bounds.push_back(bound);
    }
  }
  return whole;
}

Attempt path_not_proved(const System& system, const Claim& claim, const ProgramCondition& condition,
                        std::optional<Point> point) {
  const Bound& bound = claim.bounds[condition.place];
  const Alternative path =
      alternatives_of(system, bound.function, bound.variables, claim.functions())[condition.alternative];
  Term step = path.cost;
  for (const Term& site : path.calls) step = step + site;
  Substitution indices;
  for (const std::string& chosen : path.chosen) indices[chosen] = variable(chosen.substr(0, chosen.find(' ')));
  std::string need =
      condition.alternative == 0 ? " is nowhere negative" : " covers " + to_string(substitute(step, indices));
  if (!path.guards.empty()) need += " if " + to_string(substitute(all_of(path.guards), indices));
  if (!path.calls.empty()) need += ", with each call where the claim speaks";
  Attempt attempt{.reason = reason::Error{"it was not shown that the bound on " + bound.function + need}};
  if (point && condition.place == 0) {
    point->resize(bound.variables.size());
    attempt.suspects = {*point};
  }
  return attempt;
}

Attempt by_program_rule(const Context& context, const Claim& claim) {
  const Claim whole = with_stored_bounds(context, claim);
  Certificate certificate;
  for (const std::string& name : with_doubtful_costs(context.system, whole)) {
    Attempt admissible = prove_admissible(context, name);
    if (!admissible.theorem) return admissible;
    certificate.premises.push_back(*admissible.theorem);
  }
  const ProgramConditions conditions = program_conditions(context.system, whole, Maxima::WrittenOut);
  for (const ProgramCondition& condition : conditions.list) {
    const induction::Result step = induction::follow({conditions.system}, {{condition.bound}}, {});
    if (!step.theorem) return path_not_proved(context.system, whole, condition, step.left.point);
    certificate.premises.push_back(*step.theorem);
  }
  auto verdict = Kernel::check(context.system, whole, std::move(certificate));
  if (const auto* all = std::get_if<Theorem>(&verdict); all != nullptr && whole != claim)
    verdict = Kernel::check(context.system, claim, {.premises = {*all}});
  if (const auto* rejection = std::get_if<Rejection>(&verdict)) return {.reason = reason_for(*rejection)};
  return {std::get<Theorem>(verdict), {}, {}, {{Verb::Check}}};
}

}  // namespace

bool is_program(const System& system, const std::string& function) {
  const std::set<std::string> reached = system.reachable({function});
  const auto chooses = [&](const std::string& name) { return has_choice(system.at(name).body); };
  const auto only_adds = [&](const std::string& name) {
    return system.at(name).least && is_plainly_monotone(system, system.at(name).body);
  };
  return std::ranges::any_of(reached, chooses) ||
         (reached.size() > kMostUnknownsForTemplates && std::ranges::all_of(reached, only_adds));
}

Attempt prove_program(const Context& context, const Claim& claim) {
  return try_stage(stage::kLeastRule, [&] { return by_program_rule(context, claim); });
}

}  // namespace knaster
