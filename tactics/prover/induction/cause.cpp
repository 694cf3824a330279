#include "tactics/prover/induction/cause.hpp"

#include <algorithm>

#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/base/trial.hpp"
#include "tactics/prover/implication.hpp"
#include "tactics/recurrence/step.hpp"

namespace knaster::induction {
namespace {

using reason::OpenCase;

bool holds_at(const System& system, const Term& condition, const Valuation& at) {
  const Term there = substitute(condition, bind_all(at.variables, {at.point.begin(), at.point.end()}));
  return trial(budget::kCondition, [&] { return Evaluator(system).holds(there); }).result.value_or(false);
}

bool has_theorem_on(const Context& context, const std::string& function) {
  return std::ranges::any_of(context.theorems.mentioning(function), [](const NamedTheorem& stored) {
    const std::vector<Bound>& bounds = stored.theorem.claim().bounds;
    return bounds.empty() || bounds[0].relation != Relation::Defined;
  });
}

OpenCase lack_in(const Context& context, const Claim& claim, const Bound& bound, const StepCase& step) {
  const auto lacking = [&](OpenCase::Lack lack, const Term& fact) {
    return OpenCase{step.guard, step.body, lack, fact, bound.limits_above()};
  };
  // The calls that are left are those that the hypothesis did not replace.
  const std::vector<Term> calls = subterms(step.substituted, Op::Call);
  for (const Term& call : calls) {
    if (!claim.functions().contains(call.name()) && !has_theorem_on(context, call.name()))
      return lacking(OpenCase::Lack::Callee, call);
  }
  for (const Term& call : calls) {
    if (call.name() == bound.function && !bound.region().is(Op::True)) return lacking(OpenCase::Lack::Region, call);
  }
  return lacking(OpenCase::Lack::Comparison, bound.statement().with_args({step.step, step.claimed}));
}

std::optional<OpenCase> open_case(const Context& context, const Claim& claim, const std::optional<Valuation>& at) {
  for (const Bound& bound : claim.bounds) {
    if (bound.relation == Relation::Defined || (at && at->variables != bound.variables)) continue;
    for (const StepCase& step : step_cases(context.system, claim, bound)) {
      const Term here = all_of({bound.extent(context.system), step.guard});
      if (at && !holds_at(context.system, here, *at)) continue;
      const Term needed = bound.statement().with_args({step.step, step.claimed});
      const bool is_arithmetic = !contains(needed, Op::Call) && !contains(here, Op::Call);
      // The point, or the lack of one, may come from another bound of the claim or from another case.
      if ((!at || claim.bounds.size() > 1) && is_arithmetic && implies(bound.variables, here, needed).valid) continue;
      if (at || contains(step.body, Op::Call)) return lack_in(context, claim, bound, step);
    }
  }
  return std::nullopt;
}

}  // namespace

Reason with_cause(const Context& context, const Claim& claim, const Reason& reason) {
  const auto* open = reason.as<reason::OpenObligation>();
  if (open == nullptr || open->need.kind != Need::Kind::Claim) return reason;
  reason::OpenObligation told = *open;
  told.cause = try_stage(stage::kCheckCause, [&] { return open_case(context, claim, open->at); });
  return told;
}

}  // namespace knaster::induction
