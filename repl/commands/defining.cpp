// equation, let and load.
#include "repl/commands/defining.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/syntax/costs.hpp"
#include "core/syntax/printer.hpp"
#include "repl/commands/costs.hpp"
#include "repl/commands/library.hpp"
#include "repl/commands/table.hpp"
#include "repl/io/text.hpp"
#include "repl/session/session.hpp"
#include "repl/wording/wording.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/recurrence/domains.hpp"
#include "tactics/sampling/lint.hpp"

namespace knaster {
namespace {

// Of one definition. A file may hold thousands of equations, and each warning quotes it.
constexpr std::size_t kMostLinted = 50;
constexpr std::size_t kMostWarnings = 10;

// Drops all that rested on the old equation of `name`, which the state's system has just lost.
void drop_dependents(State& state, const std::string& name, Reply& reply) {
  const auto rests_on_it = [&](const std::set<std::string>& roots) {
    return state.system.reachable(roots).contains(name);
  };
  std::vector<std::string> dropped;
  for (const NamedTheorem& stored : state.theorems.all()) {
    if (stored.theorem.system().find(name) == nullptr) continue;
    dropped.push_back(stored.name);
    state.theorems.remove(stored.name);
  }
  if (!dropped.empty()) {
    reply.notes.push_back(fmt::format("dropped {} that rested on the old {}: {}", counted(dropped.size(), "theorem"),
                                      name, fmt::join(dropped, ", ")));
  }
  if (state.goal) {
    const Outcome& outcome = state.goal->outcome;
    const auto stale = [&](const std::optional<Theorem>& theorem) {
      return theorem && !theorem->holds_in(state.system);
    };
    if (rests_on_it(outcome.claim.functions()) || stale(outcome.theorem) || stale(outcome.contrary)) {
      reply.notes.push_back(fmt::format("dropped the goal, which was about the old {}", name));
      state.goal.reset();
    }
  }
  for (const std::string& ranked : state.ranks.keys()) {
    if (rests_on_it({ranked})) state.ranks.erase(ranked);
  }
  std::erase_if(state.assumed, [&](const std::string& assumed) { return rests_on_it({assumed}); });
}

void install(Invocation& call, const Equation& equation, const Definition& definition) {
  State& state = call.change();
  const Equation* old = state.system.find(equation.name);
  const bool replaces = old != nullptr && *old != equation;
  if (state.goal && state.goal->stored) state.goal.reset();
  state.system.define(equation);
  state.definitions.set(equation.name, definition);
  state.abbreviations.erase(equation.name);
  state.latest = equation.name;
  state.witnesses.clear();
  if (!is_choice_of_size(equation.name)) call.say(to_string(equation));
  if (replaces && !is_choice_of_size(equation.name)) drop_dependents(state, equation.name, call.reply);
}

void warn(Invocation& call, const Equation& equation, const Definition& definition, bool sampled) {
  const System& system = call.state().system;
  if (is_choice_of_size(equation.name)) return;
  for (const std::string& callee : names_of(equation.body, Op::Call)) {
    if (system.find(callee) != nullptr) continue;
    call.reply.notes.push_back(fmt::format("{} calls {}, which has no equation yet", equation.name, callee));
    return;
  }
  if (const auto sinking = sampled ? without_floor(equation) : std::vector<std::string>{}; !sinking.empty()) {
    call.reply.notes.push_back(
        fmt::format("{} may be negative: a variable that `for` mentions has only the limits written there; add `and {} "
                    ">= 0` if that is not meant",
                    fmt::join(sinking, " and "), sinking[0]));
  }
  // An equation with parameters has no values to sample.
  if (!sampled || !parameters_of(system, {equation.name}).variables.empty()) return;
  if (call.reply.warnings.size() >= kMostWarnings) return;
  for (const Warning& warning : lint(call.context(), equation.name)) {
    if (call.reply.warnings.size() >= kMostWarnings) return;
    call.reply.warnings.push_back({wording::message(warning), wording::way_forward(warning, equation), definition.text,
                                   warning.span, definition.line, definition.file});
  }
}

void define(Invocation& call) {
  const std::vector<Equation> equations = call.read(parse_equations, call.arguments, call.state().scope());
  require_signs(call.state().system, equations);
  const Statement& statement = call.session.statement();
  define_all(call, equations, {statement.text, statement.line, statement.file});
}

void abbreviate(Invocation& call) {
  const Abbreviation abbreviation = call.read(parse_abbreviation, call.arguments, call.state().scope());
  const std::string& name = abbreviation.name;
  if (call.state().system.find(name) != nullptr) {
    throw InputError(fmt::format("`{}` is already an unknown", name), call.arguments.span(), "choose another name");
  }
  if (call.state().abbreviations.contains(name)) {
    call.reply.notes.push_back(fmt::format("equations and claims that used the old `{}` keep its old meaning", name));
  }
  call.change().abbreviations.set(name, abbreviation);
  const std::string parameters =
      abbreviation.parameters.empty() ? "" : fmt::format("({})", fmt::join(abbreviation.parameters, ", "));
  call.say(fmt::format("{}{} = {}", name, parameters, to_string(abbreviation.value)));
}

}  // namespace

void define_all(Invocation& call, const std::vector<Equation>& equations, const Definition& definition) {
  for (const Equation& equation : equations) install(call, equation, definition);
  for (std::size_t i = 0; i < equations.size(); ++i) warn(call, equations[i], definition, i < kMostLinted);
}

void define_total(Invocation& call, const std::vector<Equation>& equations, const Definition& definition) {
  for (const Equation& equation : equations) install(call, equation, definition);
}

Area defining_area() {
  return {"Define",
          {{"equation", "equation DEFINITION\nequation least DEFINITION\nequation NAME(VARIABLES) in A..B",
            "define an unknown by a recurrence",
            "Echoes the equation as it was understood, with a note for each reading that was assumed, and\n"
            "warns of a missing case or of a call that leaves the domain. The word `equation` is optional.\n"
            "Equations that call each other form a system, in any order. Defining an unknown again drops\n"
            "the theorems that rested on it. `help notation` lists the spellings.\n"
            "With `least` it is the least solution that is not negative, such as an expected cost, and runs need\n"
            "not end. With `in A..B` it is a size: any function with integer values in that range.",
            "equation f(n) = { 0 if n = 0; f(n-1) + n otherwise }\n"
            "equation T(n) = 2T(n/2) + n, T(1) = 1\n"
            "expect f(4) = 10 and T(8) = 32",
            define},
           {"let", "let NAME = EXPRESSION\nlet NAME(VARIABLES) = EXPRESSION", "abbreviate a constant or a function",
            "The abbreviation is expanded wherever it is used afterwards.",
            "let phi = (1 + sqrt(5))/2\n"
            "let triangle(n) = n*(n + 1)/2\n"
            "expect triangle(4) = 10 and phi > 1.618",
            abbreviate},
           {"load",
            "load [--proof] NAME\nload FILE.kn\nload [--cost] FILE.py\nload FILE.koat",
            "read a bundled equation, a script, a Python function or a transition system",
            "`show library` lists the bundled equations; with --proof, the example proof runs too. A script\n"
            "runs as one step: if a command in it fails, nothing has changed. A Python file is read, not run.\n"
            "With --cost, its equations count calls and rounds of loops. A .koat file gives equations for its\n"
            "most steps, which `solve` bounds.",
            "load hanoi\n"
            "expect H(10) = 1023",
            load,
            {"--proof", "--cost"}}},
          {{"library", show_library}}};
}

}  // namespace knaster
