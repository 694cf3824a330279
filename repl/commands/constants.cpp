#include "repl/commands/constants.hpp"

#include <fmt/format.h>

#include "core/syntax/printer.hpp"
#include "repl/session/verdict.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/strategy/solve/exact.hpp"

namespace knaster {

std::optional<Outcome> solution_for_every_constant(const State& state, const std::string& function) {
  const std::optional<System> open = with_constants_open(state.system, function);
  if (!open) return std::nullopt;
  Solution solution{.may_define = true};
  try_stage(stage::kEveryConstant, [&] { return solve_exactly({*open}, function, solution), solution.exact; });
  System system = *open;
  for (const Equation& auxiliary : solution.definitions) system.define(auxiliary);
  const bool stands = solution.exact && solution.upper->proved() && solution.upper->theorem->holds_in(system);
  return stands ? solution.upper : std::nullopt;
}

std::optional<std::string> say_solution_for_every_constant(Invocation& call, const std::string& function) {
  const std::optional<Outcome> general = solution_for_every_constant(call.state(), function);
  if (!general) return std::nullopt;
  const Term allowed = parameters_of(general->theorem->system(), {function}).allowed;
  const std::string given = given_clause(*general->theorem);
  const std::string claim = to_string(general->claim);
  call.say(fmt::format("proved for all {}{}: {}", to_string(allowed), given.empty() ? "" : ", " + given, claim),
           Tone::Good);
  return claim;
}

}  // namespace knaster
