#include "repl/explain/least.hpp"

#include "core/kernel/alternatives.hpp"
#include "core/kernel/least.hpp"
#include "repl/explain/chain.hpp"
#include "repl/explain/program.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/recurrence/step.hpp"

namespace knaster::explain {

bool is_by_least_rule(const Theorem& theorem) {
  return uses_least_rule(theorem.system(), theorem.claim(), theorem.certificate());
}

Document argument_for_least(const Theorem& theorem, const std::string& heading) {
  if (uses_program_rule(theorem.certificate())) return argument_for_program(theorem, heading);
  const Claim& claim = theorem.claim();
  Document document = {
      Prose{heading,
            "No weight or cost is negative, so the right side is monotone in its calls. Put the bound in "
            "place of each call."}};
  for (const Bound& bound : claim.bounds) {
    for (const StepCase& each : step_cases(theorem.system(), claim, bound)) {
      const Phrase place = each.guard.is(Op::True) ? Phrase("Everywhere") : Phrase("If ") + each.guard;
      if (each.substituted == each.claimed) {
        document.emplace_back(Prose{"", place + ", both sides are " + each.claimed + "."});
        continue;
      }
      const Op relation = bound.statement().op();
      const Setting setting =
          setting_for(theorem, integers(bound.variables), all_of({bound.extent(theorem.system()), each.guard}));
      const auto calculation = conclude({{each.substituted}}, relation, each.claimed, setting, {});
      document.emplace_back(Prose{"", place + ","});
      add_to(document, calculation ? calculation->blocks()
                                   : Document{Chain{each.substituted, {{relation, each.claimed, unwritten_reason()}}}});
    }
  }
  if (claim.bounds[0].limits_above()) {
    document.emplace_back(
        Prose{"From above",
              "The bound is not negative, so by the theorem of Knaster and Tarski the least solution is "
              "at most the bound."});
  }
  for (const LeastWitness& witness : witnesses_in(theorem.certificate())) {
    const Phrase finite = claim.bounds[0].limits_above() ? Phrase()
                                                         : Phrase("The solution is finite, since ") + witness.upper +
                                                               " is an inductive upper bound. ";
    document.emplace_back(
        Prose{"From below", finite + "The weights add up to at most 1, the expected number of steps is at most " +
                                simplify(witness.steps) + ", and one step raises the bound by at most " + witness.rise +
                                ". So by optional stopping the least solution is at least the bound."});
  }
  return document;
}

}  // namespace knaster::explain
