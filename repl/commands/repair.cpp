// The tactics that search (auto, strengthen, repair, hint), and what can be read from an equation's shape.
#include "tactics/strategy/repair/repair.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/syntax/printer.hpp"
#include "repl/commands/by_hand.hpp"
#include "repl/commands/table.hpp"
#include "repl/wording/wording.hpp"
#include "tactics/prover/implication.hpp"
#include "tactics/recurrence/classes.hpp"
#include "tactics/recurrence/graph.hpp"
#include "tactics/strategy/auto.hpp"
#include "tactics/strategy/cone.hpp"
#include "tactics/strategy/expected/expected.hpp"
#include "tactics/strategy/hint.hpp"
#include "tactics/strategy/statements/statements.hpp"
#include "tactics/strategy/strengthen/strengthen.hpp"

namespace knaster {
namespace {

constexpr int kHintLevels = 3;

const Claim& goal_without_holes(const Invocation& call) {
  const Claim& claim = call.goal().claim();
  if (const std::set<std::string> holes = claim.holes(); !holes.empty()) {
    throw InputError(fmt::format("the claim has constants that are still unknown: ?{}", fmt::join(holes, ", ?")), {},
                     "`fit` finds them and proves the claim");
  }
  return claim;
}

std::string command_list(const std::string& lead, const TacticCalls& calls) {
  const std::vector<std::string> commands = wording::commands(calls);
  if (commands.size() == 1) return fmt::format("  {}: {}", lead, commands[0]);
  return fmt::format("  {}:\n    {}", lead, fmt::join(commands, "\n    "));
}

void run_auto(Invocation& call) {
  call.arguments.finish();
  if (!call.goal().claim().holes().empty()) {
    call.reply.notes.emplace_back("the claim has unknown constants, so `fit` ran");
    return call.run("fit");
  }
  Outcome outcome = automatic(call.context(), call.goal().claim());
  if (outcome.claim.proposition && outcome.disproof) suggest_next(call.context(), outcome);
  call.apply(outcome);
  if (outcome.proved() && call.goal().outcome.proved() && !outcome.commands.empty())
    call.say(command_list("by", outcome.commands), Tone::Faint);
}

void run_strengthen(Invocation& call) {
  const Claim& goal = goal_without_holes(call);
  if (call.arguments.empty())
    return call.apply(goal.proposition ? settle_statement(call.context(), goal) : strengthen(call.context(), goal));
  const Claim stronger = call.read(parse_claim, call.arguments, call.state().scope());
  if (!goal.proposition && !stronger.proposition) return call.apply(strengthen(call.context(), goal, stronger));
  if (goal.is_asymptotic() || !stronger.holes().empty()) {
    throw InputError("orders and holes go with bounds, and not with other statements", call.arguments.span(),
                     "write the constants out");
  }
  call.apply(strengthen_statement(call.context(), goal, stronger));
}

Term read_without_holes(Invocation& call, Reading<Term> (*parse)(std::string_view, const Scope&),
                        const Arguments& part) {
  Term term = call.read(parse, part, call.open_scope());
  if (contains(term, Op::Hole))
    throw InputError("a hole cannot stand here", part.span(), "write a number in its place");
  return term;
}

using Repair = std::function<Outcome(const Context&, const Claim&)>;

Repair local(Invocation& call) {
  std::optional<Term> on;
  std::optional<Term> with;
  const std::optional<Arguments> value = call.arguments.split_off("with");
  if (call.arguments.take("on")) {
    on = read_without_holes(call, parse_condition, call.arguments);
    if (contains(*on, Op::Call)) throw InputError("the set cannot depend on an unknown", call.arguments.span());
  } else if (!call.arguments.empty()) {
    throw call.misuse("expected `on`, `with` or the end of the command", call.arguments.span());
  }
  if (value) with = read_without_holes(call, parse_expression, *value);
  return [=](const Context& context, const Claim& claim) { return repair_local(context, claim, on, with); };
}

Repair additive(Invocation& call) {
  std::optional<Term> added;
  if (!call.arguments.empty()) added = call.read(parse_expression, call.arguments, call.open_scope());
  return [=](const Context& context, const Claim& claim) {
    const bool least = bounds_least(context.system, claim) && !claim.is_asymptotic();
    return least ? repair_least(context, claim, added) : repair_additive(context, claim, added);
  };
}

Repair precompose(Invocation& call) {
  std::optional<Substitution> change;
  if (!call.arguments.empty()) change = call.read(parse_substitution, call.arguments, call.open_scope());
  return [=](const Context& context, const Claim& claim) { return repair_precompose(context, claim, change); };
}

const std::vector<std::string>& repair_kinds() {
  static const std::vector<std::string> kinds = {"local", "additive", "precompose", "sides"};
  return kinds;
}

Repair read_repair(Invocation& call) {
  if (call.arguments.empty()) return repair;
  if (call.arguments.take("local")) return local(call);
  if (call.arguments.take("additive")) return additive(call);
  if (call.arguments.take("precompose")) return precompose(call);
  if (call.arguments.take("sides")) {
    call.arguments.finish();
    return repair_sides;
  }
  const Arguments word = call.arguments.take_word();
  throw InputError(fmt::format("there is no repair called `{}`", word.text()), word.span(),
                   did_you_mean(word.text(), repair_kinds(), "the kinds are local, additive, precompose and sides"));
}

void run_repair(Invocation& call) {
  const Claim& claim = goal_without_holes(call);
  const bool is_free = call.arguments.empty();
  const bool is_additive = Arguments(call.arguments).take("additive");
  const Repair chosen = read_repair(call);
  if (is_free && bounds_least(call.state().system, claim) && !claim.is_asymptotic())
    return call.apply(repair_least(call.context(), claim));
  if (bounds_least(call.state().system, claim) && !claim.is_asymptotic()) {
    Outcome outcome = chosen(call.context(), claim);
    if (outcome.proved() || outcome.claim != claim || is_additive) return call.apply(std::move(outcome));
    throw InputError("this repair found nothing: it works from runs, and those of a `least` unknown need not end", {},
                     "`repair` and `repair additive` work from the step");
  }
  if (!claim.proposition) return call.apply(chosen(call.context(), claim));
  call.apply(is_free ? repair_statement(call.context(), claim) : repair_statement_by(call.context(), claim, chosen));
}

void run_hint(Invocation& call) {
  const Goal& goal = call.goal();
  const int asked =
      call.arguments.empty() ? goal.hints_given + 1 : static_cast<int>(call.arguments.integer(1, kHintLevels));
  if (hint_at_chain(call, call.arguments.empty() ? 0 : asked)) return;
  if (goal.outcome.proved()) {
    if (goal.stored) return call.say("The goal is proved and stored. `propose` starts another.");
    call.say("The goal is proved. Store it, and later proofs can use it.");
    call.reply.suggestions.emplace_back("qed");
    return;
  }
  const std::optional<Hint> hint = find_hint(call.context(), goal.claim());
  if (!hint)
    return call.say("Nothing that was tried settles this goal. `show step` prints what the induction needs.",
                    Tone::Doubtful);
  const int level = goal.hints_given = std::min(asked, kHintLevels);
  if (level == kHintLevels) {
    call.say(command_list("Type", hint->commands).substr(2));
    if (hint->commands.size() == 1) call.reply.value = wording::command(hint->commands[0]);
    return;
  }
  const wording::HintText text = wording::hint(*hint, goal.claim());
  call.say(level == 1 ? text.nudge : text.tactic);
  call.say(level == 1 ? "`hint` again names the tactic." : "`hint` again gives the command.", Tone::Faint);
}

// That of a goal in progress, or else the latest.
const Equation& current_unknown(const Invocation& call) {
  const std::optional<Goal>& goal = call.state().goal;
  return goal && !goal->outcome.proved() ? call.subject() : call.unknown(Arguments(call.text(), {}));
}

void list_rays(Invocation& call, const Equation& equation) {
  const auto [rays, flaw] = find_rays(call.context(), equation.name);
  if (flaw)
    throw InputError(fmt::format("{} has no linear part to take rays from: {}", equation.name, wording::clause(*flaw)));
  call.reply.value = rays.empty() ? "unknown" : "true";
  if (rays.empty()) return call.say("no ray was found; `cone E` tests a term of your own", Tone::Doubtful);
  std::size_t width = 3;
  for (const ConeRay& ray : rays) width = std::max(width, to_string(ray.value).size());
  call.say(
      fmt::format("Rays of {}, each proved. Add positive multiples to an inductive upper bound, or subtract them from\n"
                  "a lower one, and it stays inductive.",
                  equation.name));
  call.say(fmt::format("  {:<{}}  gain in the step", "ray", width), Tone::Heading);
  for (const ConeRay& ray : rays)
    call.say(fmt::format("  {:<{}}  {}", to_string(ray.value), width, to_string(ray.slack)));
}

void run_cone(Invocation& call) {
  const Equation& equation = current_unknown(call);
  if (equation.least)
    call.reply.notes.emplace_back("this is about the step alone, and a bound on a `least` unknown needs more");
  if (call.arguments.empty()) return list_rays(call, equation);
  const Term written = call.read(parse_expression, call.arguments, call.state().scope(equation.variables));
  if (contains(written, Op::Call) || contains(written, Op::Hole)) {
    throw InputError("a ray cannot call an unknown or have holes", call.arguments.span());
  }
  const RayTest test = test_ray(call.context(), equation.name, written);
  call.reply.value = !test.is_ray ? "unknown" : *test.is_ray ? "true" : "false";
  const char* verdict = !test.is_ray ? "may or may not be" : *test.is_ray ? "is" : "is not";
  call.say(fmt::format("{}: {} {} a ray of {}", *call.reply.value, to_string(written), verdict, equation.name),
           !test.is_ray   ? Tone::Doubtful
           : *test.is_ray ? Tone::Good
                          : Tone::Bad);
  call.say("  " + wording::grounds(test, written));
}

std::string label(std::size_t subdomain) { return fmt::format("D{}", subdomain + 1); }

std::string describe(const Edge& edge, std::size_t source) {
  const std::string target = edge.target == source ? "itself" : label(edge.target);
  if (!edge.interface) return fmt::format("may call {}", target);
  if (edge.target == source) return "calls itself";
  return fmt::format(
      "calls {} {}", target,
      edge.interface->is(Op::True) ? "at every point" : "at the interface " + to_string(*edge.interface));
}

void show_graph(Invocation& call) {
  const System& system = call.state().system;
  const Graph graph =
      graph_of(system, (call.arguments.empty() ? current_unknown(call) : call.unknown(call.arguments)).name, ensures);
  for (std::size_t i = 0; i < graph.subdomains.size(); ++i) {
    const Subdomain& subdomain = graph.subdomains[i];
    const Term subject = bound_on(system.at(subdomain.function), Relation::Equal, 0).subject();
    call.say(fmt::format("{}: {}", label(i), subdomain.guard.is(Op::True) ? "everywhere" : to_string(subdomain.guard)),
             Tone::Heading);
    call.say(fmt::format("  {} = {}", to_string(subject), to_string(subdomain.body)));
    for (const Edge& edge : subdomain.calls) call.say("  " + describe(edge, i));
  }
  std::vector<std::string> groups;
  for (const std::vector<std::size_t>& component : graph.components) {
    std::vector<std::string> labels(component.size());
    std::ranges::transform(component, labels.begin(), label);
    groups.push_back(fmt::format("{}{}", fmt::join(labels, " and "), labels.size() > 1 ? " together" : ""));
  }
  if (graph.subdomains.size() > 1) call.say(fmt::format("order of proof: {}", fmt::join(groups, ", then ")));
}

void show_classes(Invocation& call) {
  const System& system = call.state().system;
  const std::vector<std::string> names =
      call.arguments.empty() ? system.names() : std::vector{call.unknown(call.arguments).name};
  for (const std::string& name : names) {
    if (!std::ranges::all_of(system.reachable({name}),
                             [&](const std::string& callee) { return system.find(callee) != nullptr; }))
      continue;
    const Classes classes = classify(system, name, ensures);
    if (!classes.not_monotone && !classes.not_affine) {
      call.say(fmt::format("{} is monotone and affine.", name));
    } else if (classes.not_monotone == classes.not_affine) {
      call.say(
          fmt::format("{} is neither monotone nor affine as written: {}.", name, wording::clause(*classes.not_affine)));
    } else {
      call.say(classes.not_monotone
                   ? fmt::format("{} is not monotone as written: {}.", name, wording::clause(*classes.not_monotone))
                   : name + " is monotone.");
      call.say(classes.not_affine ? fmt::format("It is not affine: {}.", wording::clause(*classes.not_affine))
                                  : "It is affine.");
    }
  }
}

}  // namespace

Area repair_area() {
  return {"Prove",
          {{"auto", "auto", "prove or refute the goal by any means that leave it as it is",
            "Cheapest first: a counterexample, theorems, induction, evaluation, unfolding, subdomains in order,\n"
            "companion facts, a tighter bound, and what `solve` finds. For O, Omega and Theta it finds the\n"
            "constants. It prints the commands that prove the goal without the search, and `save` writes those.",
            "equation T(n) = { 1 if n = 1; 3*T(n-1) + 2 otherwise } for n >= 1\n"
            "propose T(n) <= 3^n\n"
            "auto",
            run_auto},
           {"strengthen", "strengthen [CLAIM]", "prove the goal through a stronger claim that is inductive",
            "The goal stays as it is. CLAIM may have holes, join several bounds with `and`, or be a companion\n"
            "fact that the goal's step needs. Without it, a stronger claim is searched for.",
            "equation T(n) = { 1 if n = 1; 3*T(n-1) + 2 otherwise } for n >= 1\n"
            "propose T(n) <= 3^n\n"
            "strengthen T(n) <= 3^n - 1",
            run_strengthen},
           {"repair",
            "repair\nrepair local [on CONDITION] [with EXPRESSION]\nrepair additive [EXPRESSION]\n"
            "repair precompose [VARIABLE -> EXPRESSION, ...]\nrepair sides",
            "change a claim that is nearly right into one that is proved",
            "The claim keeps its region and its direction.\n"
            "  local       replaces the bound on a set: by default where it is false, by the solution's values\n"
            "  additive    adds a term: by default the least that will do, of the bound's own order\n"
            "  precompose  substitutes in the bound: by default the smallest shift or scaling\n"
            "  sides       turns an equality into a lower and an upper bound, and repairs each\n"
            "Holes such as ?a take the least values that work. Alone, `repair` tries the first three and keeps\n"
            "the least change. If the order of growth itself is false, it says so and gives the true one.",
            "equation f(n) = { 0 if n = 0; f(n-1) + 3*n otherwise }\n"
            "propose f(n) <= 1.5*n^2 + n\n"
            "repair",
            run_repair,
            {"local", "additive", "precompose", "sides", "on", "with"}},
           {"cone", "cone [EXPRESSION]", "list the terms that can be added to any inductive bound, or test one",
            "Such a term is a ray. Adding it to an upper bound, or subtracting it from a lower one, never harms\n"
            "the step, and may gain enough to mend it. `repair additive` puts that to use.",
            "equation f(n) = { 1 if n = 0; 2*f(n-1) + n otherwise }\n"
            "cone\n"
            "cone n^2",
            run_cone},
           {"hint", "hint [1 | 2 | 3]", "get help with the goal, a little more each time",
            "First a nudge, then the tactic, then the whole command. The command was run before it is offered.",
            "equation f(n) = { 0 if n = 0; f(n-1) + 6 otherwise }\n"
            "propose f(n) <= n^2 + 9\n"
            "hint\n"
            "hint\n"
            "hint\n"
            "hybrid",
            run_hint}},
          {{"graph", show_graph}, {"equation", show_classes}}};
}

}  // namespace knaster
