#include "tactics/strategy/solve/solvers.hpp"

#include "tactics/base/stage.hpp"
#include "tactics/strategy/loops/loops.hpp"
#include "tactics/strategy/solve/by_growth.hpp"
#include "tactics/strategy/solve/exact.hpp"

namespace knaster {
namespace {

// Exact solvers come before those that give bounds.
std::vector<Solver> all_solvers() {
  return {
      {Turn::First, stage::kExactSolver, solve_exactly},
      {Turn::First, stage::kMasterTheorem, solve_cases_by_master_theorem},
      {Turn::First, stage::kConvolutionSolver, solve_convolution},
      {Turn::AfterClosedForms, stage::kExactSolver, solve_exactly_with_sums},
      {Turn::AfterClosedForms, stage::kDivideSolver, solve_by_master_theorem},
      {Turn::AfterClosedForms, stage::kPredictedOrder, solve_by_change_of_variable},
      {Turn::AfterClosedForms, stage::kRatioSolver, solve_by_ratios},
      {Turn::AfterClosedForms, stage::kMapSolver, solve_as_map},
      {Turn::Last, stage::kRatioSolver, mend_loose_sides},
      {Turn::First, stage::kLoopsExactly, solve_loops_exactly},
      {Turn::Last, stage::kLoopBounds, bound_loops},
  };
}

}  // namespace

bool run_solvers(Turn turn, const Context& context, const std::string& function, Solution& solution) {
  for (const Solver& solver : all_solvers()) {
    if (solution.finished()) break;
    if (solver.turn != turn) continue;
    try_stage(solver.stage, [&] { return solver.solve(context, function, solution), solution.finished(); });
  }
  return solution.finished();
}

}  // namespace knaster
