// The commands that find bounds and constants, and `show step`.
#include <fmt/format.h>

#include "core/base/effort.hpp"
#include "core/syntax/printer.hpp"
#include "repl/commands/answer.hpp"
#include "repl/commands/constants.hpp"
#include "repl/commands/costs.hpp"
#include "repl/commands/defining.hpp"
#include "repl/commands/loops.hpp"
#include "repl/commands/table.hpp"
#include "repl/commands/values.hpp"
#include "repl/session/session.hpp"
#include "repl/wording/wording.hpp"
#include "tactics/base/budgets.hpp"
#include "tactics/recurrence/step.hpp"
#include "tactics/strategy/expected/expected.hpp"
#include "tactics/strategy/solve/solve.hpp"
#include "tactics/strategy/solve/summary.hpp"
#include "tactics/strategy/statements/view.hpp"
#include "tactics/synthesis/fit.hpp"
#include "tactics/synthesis/fit_all.hpp"
#include "tactics/synthesis/guess.hpp"

namespace knaster {
namespace {

// The goal's claim; after a fit, the one that had the holes.
Claim claim_with_holes(const Invocation& call) {
  const Goal& goal = call.goal();
  const Claim& claim = goal.claim().holes().empty() ? goal.proposed : goal.claim();
  if (claim.holes().empty()) {
    throw InputError(
        "the claim has no holes to fill", {},
        "write each unknown constant as `?a`, as in `propose f(n) <= ?a*n + ?b`; `check` proves a claim as it is");
  }
  if (claim.proposition) {
    throw InputError("`fit` fills the holes of a bound on one call, such as `f(n) <= ?c*n`", {},
                     "write numbers in their place; `repair` then moves a bound that is nearly right");
  }
  if (claim.is_asymptotic()) {
    throw InputError("an asymptotic claim cannot have holes", {},
                     "`auto` finds the constants that O, Omega and Theta hide");
  }
  return claim;
}

void show_condition(Invocation& call, const Claim& claim) {
  const HoleCondition found = fit_all(call.context(), claim);
  if (found.condition.is(Op::False)) {
    call.say(found.necessary ? "no values make the claim inductive" : "no condition was found",
             found.necessary ? Tone::Bad : Tone::Doubtful);
    call.say("  " + wording::clause(found.reason));
    if (found.necessary) call.reply.value = "false";
    return;
  }
  call.reply.value = to_string(found.condition);
  if (found.condition.is(Op::True)) return call.say("the claim is inductive for all values of the holes", Tone::Good);
  call.say(found.necessary ? "the claim is inductive exactly when" : "the claim is inductive if", Tone::Good);
  const std::vector<Term> parts = conjuncts(found.condition);
  for (const Term& part : parts) call.say("  " + to_string(part) + (&part == &parts.back() ? "" : " and"));
  if (!found.necessary) call.reply.notes.emplace_back("this condition is sufficient, but other values may work too");
}

void run_fit(Invocation& call) {
  const bool all = call.arguments.take("all");
  if (!call.arguments.empty()) throw call.misuse("expected `all` or the end of the command", call.arguments.span());
  const Claim claim = claim_with_holes(call);
  if (all && bounds_least(call.state().system, claim)) {
    throw InputError("`fit all` gives the condition for the step, which is not enough for a `least` unknown", {},
                     "`fit` finds values and proves the claim");
  }
  if (all) return show_condition(call, claim);
  const auto fit_first = bounds_least(call.state().system, claim) ? fit_least : fit_at_ends_of_sizes;
  if (Outcome found = fit_first(call.context(), claim); found.proved()) return call.apply(std::move(found));
  Outcome outcome = fit(call.context(), claim, {.threshold = true});
  if (outcome.proved() && outcome.claim.bounds[0].condition != claim.bounds[0].condition) {
    outcome.details.emplace_back(remark::Threshold{outcome.claim.bounds[0].condition});
  }
  call.apply(std::move(outcome));
}

Method read_method(const Invocation& call, Arguments word) {
  const Span place = word.span();
  for (const auto& [name, method] : {std::pair("lp", Method::Linear), std::pair("qp", Method::Quadratic),
                                     std::pair("iteration", Method::Iteration)}) {
    if (!word.take(name)) continue;
    word.finish();
    return method;
  }
  throw call.misuse("expected `lp`, `qp` or `iteration`", place);
}

void run_guess(Invocation& call) {
  const bool upper = call.arguments.take("upper");
  if (!upper && !call.arguments.take("lower")) throw call.misuse("expected `lower` or `upper`", call.arguments.span());
  const auto by = call.arguments.split_off("by");
  const Method method = by ? read_method(call, *by) : Method::Linear;
  const bool in_progress =
      call.state().goal && !call.state().goal->stored && call.state().goal->status() != Status::Proved;
  const Equation& equation = in_progress ? call.subject() : call.unknown(Arguments(call.text(), {}));
  require_no_parameters(call.state().system, {equation.name});
  std::vector<Term> terms;
  if (call.arguments.take("using")) {
    terms = call.read(parse_expressions, call.arguments, call.state().scope(equation.variables));
  } else if (!call.arguments.empty()) {
    throw call.misuse("expected `using`, `by` or the end of the command", call.arguments.span());
  }
  for (const Term& term : terms) {
    if (contains(term, Op::Hole))
      throw InputError("a term to combine cannot have holes", term.span(), "`guess` finds its coefficient");
  }
  if (equation.least) {
    throw InputError("`guess` works from values, which a `least` unknown may not yield", {},
                     "`solve` finds both sides, and `fit` fills the holes of a bound such as `?a*x + ?b`");
  }
  Outcome outcome = guess(call.context(), equation.name, upper ? Relation::AtMost : Relation::AtLeast, method, terms);
  if (!outcome.claim.bounds.empty()) return call.apply(std::move(outcome));
  call.say(fmt::format("no {} bound on {} was found", upper ? "upper" : "lower", equation.name), Tone::Doubtful);
  call.say("  " + wording::clause(outcome.reason));
  call.reply.sides = Sides{};
}

// Whether it is more than the name of an unknown, or a call of one.
bool states_equation(std::string_view text) {
  return text.find_first_of("=<>,") != std::string_view::npos || text.find("≤") != std::string_view::npos ||
         text.find("≥") != std::string_view::npos;
}

void define_stated(Invocation& call) {
  const std::vector<Equation> equations = call.read(parse_equations, call.arguments, call.state().scope());
  require_signs(call.state().system, equations);
  const Statement& statement = call.session.statement();
  define_all(call, equations, {statement.text, statement.line, statement.file});
}

void run_solve(Invocation& call) {
  const bool defines = states_equation(call.arguments.text());
  if (defines) define_stated(call);
  const Equation& equation = call.unknown(defines ? Arguments(call.text(), {}) : call.arguments);
  if (solve_program(call, equation)) return;
  const std::optional<std::string> general = say_solution_for_every_constant(call, equation.name);
  Context context = call.context();
  Solution solution = [&] {
    const EffortLimit limit(budget::kSolve.units());
    return solve(context, equation.name, Definitions::Allowed);
  }();
  for (const Equation& auxiliary : solution.definitions) {
    call.change().system.define(auxiliary);
    context.system.define(auxiliary);
  }
  if (solution.interrupted) {
    if (!solution.lower && !solution.upper) spend(1);  // With nothing to keep, it ends as any command does.
    resume();
    call.reply.notes.emplace_back("the search was stopped; this is the best that was proved until then");
  }
  solution = completed(context, std::move(solution));
  const auto text = [](const std::optional<Outcome>& side) {
    return side ? std::optional(to_string(side->claim)) : std::nullopt;
  };
  call.reply.sides = general ? Sides{general, general} : Sides{text(solution.lower), text(solution.upper)};
  const Summary summary = summary_of(context, solution);
  if (!summary.outcome.claim.bounds.empty()) return give_answer(call, summary);
  call.say(fmt::format("no bound on {} was proved", equation.name), Tone::Doubtful);
  for (const std::string& detail : wording::sentences(summary.outcome.details)) call.say("  " + detail);
}

void show_step(Invocation& call) {
  call.arguments.finish();
  Claim claim = call.goal().claim();
  System system = call.state().system;
  if (claim.proposition) {
    const auto view = view_of(call.context(), *claim.proposition);
    if (!view || !view->accumulation) {
      throw InputError("this statement has no one step to show", {},
                       "`check` chooses one, and `explain` then writes it out");
    }
    system = view->context.system;
    claim = {{view->bound}};
  }
  for (const Bound& bound : claim.bounds) {
    if (bound.is_asymptotic() || bound.relation == Relation::Defined) {
      throw InputError("this claim has no step to show, since it states no explicit bound", {},
                       "propose a bound such as `f(n) <= ?c*n`");
    }
    const char* const needed = !bound.limits_below() ? "<= 0" : bound.limits_above() ? "= 0" : ">= 0";
    call.say(fmt::format("the step of {}", to_string(bound)), Tone::Heading);
    call.say(fmt::format("  It needs measure {} in every case, where measure = step - bound.", needed));
    for (const StepCase& each : step_cases(system, claim, bound)) {
      call.say(each.guard.is(Op::True) ? "  everywhere" : "  if " + to_string(each.guard));
      const std::string written = to_string(each.substituted);
      const std::string simplified = to_string(each.step);
      call.say("    step    = " + written + (simplified == written ? "" : "\n            = " + simplified));
      call.say("    bound   = " + to_string(each.claimed));
      call.say("    measure = " + to_string(each.measure));
    }
  }
}

}  // namespace

Area discovery_area() {
  return {"Find bounds",
          {{"solve", "solve [NAME]\nsolve EQUATION",
            "find the exact solution, or else the order of growth and a pair of bounds",
            "Gives only what is proved, with its order of growth and the gap between the sides, and makes it the\n"
            "goal. If a side is missing, it says why. Ctrl-C keeps the best so far. By default it solves the\n"
            "latest unknown; given an equation, it defines that first.",
            "equation f(n) = { 1 if n = 0; 2*f(n-1) + n otherwise }\n"
            "solve\n"
            "expect upper(10) = f(10)",
            run_solve},
           {"guess",
            "guess lower|upper [using E, ...] [by lp|qp|iteration]",
            "find one bound, make it the goal and prove it",
            "The bound is a combination of the terms after `using` and 1, or of those that the equation suggests.\n"
            "  lp         the tightest one, from an exact linear programme (the default)\n"
            "  qp         the nearest in least squares, after a lasso has chosen the terms\n"
            "  iteration  abstract iteration with widening",
            "equation f(n) = { 0 if n = 0; f(n-1) + n % 3 otherwise }\n"
            "guess upper using n",
            run_guess,
            {"lower", "upper", "using", "by", "lp", "qp", "iteration"}},
           {"fit",
            "fit\nfit all",
            "fill the holes of the goal with the tightest values, and prove it",
            "A hole is written `?a`. If no values work at the first points, the claim gets a threshold.\n"
            "`fit all` leaves the goal alone, and prints the condition on the holes under which it is inductive.",
            "equation f(n) = { 4 if n = 0; f(n-1) + n otherwise }\n"
            "propose f(n) <= ?a*n^2 + ?b*n + ?c\n"
            "fit",
            run_fit,
            {"all"}}},
          {{"step", show_step}}};
}

}  // namespace knaster
