#include "tactics/strategy/solve/solvers.hpp"

#include "tactics/base/stage.hpp"

namespace knaster {
namespace {

// Exact solvers come before those that give bounds.
std::vector<Solver> all_solvers() {
  return {
      // {Turn::First, stage::kName, solve_class},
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
