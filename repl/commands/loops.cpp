#include "repl/commands/loops.hpp"

#include <fmt/format.h>

#include "core/syntax/koat/koat.hpp"
#include "core/syntax/printer.hpp"
#include "repl/commands/defining.hpp"
#include "repl/io/files.hpp"
#include "repl/session/session.hpp"
#include "repl/wording/wording.hpp"
#include "tactics/base/budgets.hpp"
#include "tactics/strategy/loops/loops.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostLocationsShown = 12;

void say_why_unbounded(Invocation& call, const std::string& function, const ProgramBound& found) {
  call.say(fmt::format("no bound on {} was proved", function), Tone::Doubtful);
  if (!found.reason.empty()) {
    const std::string place = found.loop.empty() ? "" : " at " + found.loop;
    return call.say(fmt::format("  The search stopped{}: {}.", place, wording::clause(found.reason)));
  }
  call.say(found.lacks_rank
               ? fmt::format("  No rank was found for the loop at {}, which may run for ever.", found.loop)
               : fmt::format("  The cost from {} depends on a value with no known polynomial bound.", found.loop));
}

void say_locations(Invocation& call, const std::string& function, const Claim& claim) {
  std::size_t shown = 0;
  for (const Bound& bound : claim.bounds) {
    if (bound.function == function || bound.condition.is(Op::False)) continue;
    if (shown++ < kMostLocationsShown) call.say("  Using " + to_string(bound) + ".");
  }
  if (shown > kMostLocationsShown) call.say(fmt::format("  `explain` has {} more.", shown - kMostLocationsShown));
}

}  // namespace

void load_program(Invocation& call, const std::string& path) {
  const std::string source = read_text_file(path);
  Reading<std::vector<Equation>> reading;
  try {
    reading = parse_koat(source);
  } catch (const InputError& error) {
    throw Failure{{error.what(), error.hint, source, error.span, 1, path}};
  }
  call.reply.notes.insert(call.reply.notes.end(), reading.notes.begin(), reading.notes.end());
  define_total(call, reading.value, {source, 1, path});
}

bool solve_program(Invocation& call, const Equation& equation) {
  const Definition* definition = call.state().definitions.find(equation.name);
  if (definition == nullptr || !has_extension(definition->file, ".koat")) return false;
  const ProgramBound found = [&] {
    const EffortLimit limit(budget::kSolve.units());
    return bound_program(call.context(), equation.name);
  }();
  call.reply.sides = Sides{};
  std::string complexity = "MAYBE";
  if (found.upper) {
    call.reply.sides->upper = to_string(found.upper->claim);
    call.apply(*found.upper);
    say_locations(call, equation.name, found.locations->claim());
    complexity = found.degree == 0 ? "WORST_CASE(?, O(1))" : fmt::format("WORST_CASE(?, O(n^{}))", found.degree);
  } else {
    say_why_unbounded(call, equation.name, found);
  }
  call.say("  complexity: " + complexity);
  call.reply.complexity = complexity;
  return true;
}

}  // namespace knaster
