#include "tactics/strategy/loops/loops.hpp"

#include <algorithm>

#include "tactics/base/stage.hpp"
#include "tactics/strategy/loops/certify.hpp"

namespace knaster {
namespace {

// For polynomials in maxima of affine forms, and cases of those.
int degree_in_size(const Term& term) {
  if (term.is(Op::Variable)) return 1;
  if (term.is(Op::Power)) return degree_in_size(term[0]) * static_cast<int>(to_small(term[1].number()).value());
  int degree = 0;
  for (const Term& operand : term.args()) {
    const int own = operand.is_condition() ? 0 : degree_in_size(operand);
    degree = term.is(Op::Multiply) ? degree + own : std::max(degree, own);
  }
  return degree;
}

}  // namespace

ProgramBound bound_program(const Context& context, const std::string& function) {
  const loops::LoopBounds found = loops::find_loop_bounds(context.system, function);
  if (!found.claim) return {.loop = found.loop, .lacks_rank = found.lacks_rank, .reason = found.reason};
  const Attempt all = try_stage(stage::kLoopProof, [&] { return loops::certify(context, found); });
  if (!all.theorem) return {.reason = all.reason};
  const Attempt entry =
      try_stage(stage::kLoopProof, [&] { return loops::entry_bound(context.system, *all.theorem, function); });
  if (!entry.theorem) return {.reason = entry.reason};
  const Claim& claim = entry.theorem->claim();
  return {Outcome{.claim = claim, .theorem = entry.theorem}, all.theorem, degree_in_size(claim.bounds[0].value)};
}

void bound_loops(const Context& context, const std::string& function, Solution& solution) {
  if (solution.upper) return;
  const ProgramBound found = bound_program(context, function);
  if (found.upper) std::tie(solution.upper, solution.no_upper) = std::pair(found.upper, Reason());
}

}  // namespace knaster
