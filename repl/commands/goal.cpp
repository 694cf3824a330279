// The life of a goal: propose, qed, expect and abort.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "core/eval/evaluator.hpp"
#include "core/syntax/printer.hpp"
#include "repl/commands/costs.hpp"
#include "repl/commands/table.hpp"
#include "repl/commands/values.hpp"
#include "repl/session/certify.hpp"
#include "repl/session/session.hpp"
#include "repl/session/verdict.hpp"
#include "tactics/strategy/narrowing.hpp"

namespace knaster {
namespace {

std::vector<std::string> status_names() {
  std::vector<std::string> names;
  for (const Status status :
       {Status::Open, Status::Proved, Status::Refuted, Status::NotInductive, Status::Conditional, Status::Unknown}) {
    names.push_back(to_string(status));
  }
  return names;
}

void require_points(const Invocation& call, const Bound& bound) {
  const System& system = call.state().system;
  if (!has_empty_extent(system, bound) || has_empty_region(bound)) return;
  const Equation& equation = system.at(bound.function);
  throw InputError(
      fmt::format("this claim has no point in the domain of {}", equation.name), call.arguments.span(),
      fmt::format("{} is defined for {}", to_string(knaster::call(equation.name, variables(equation.variables))),
                  to_string(equation.domain())));
}

// A region that names a parameter also shows what the equations allow of it.
void narrow_to_allowed(Invocation& call, Proposition& proposition) {
  const System& system = call.state().system;
  const Parameters parameters = parameters_of(system, names_of(proposition.conclusion, Op::Call));
  const Term everything = all_of({parameters.allowed, proposition.region});
  if (has_no_point(system, proposition, everything)) {
    if (contains(proposition.conclusion, Op::Call)) {
      throw InputError("this claim has no point where its equations apply", call.arguments.span(),
                       "no values have " + to_string(everything));
    }
    call.reply.notes.push_back(fmt::format("no point has {}, so the claim says nothing", to_string(everything)));
  }
  const std::set<std::string> named = free_variables(proposition.region);
  for (const Term& part : conjuncts(parameters.allowed)) {
    const auto is_named = [&](const std::string& name) { return named.contains(name); };
    if (std::ranges::any_of(free_variables(part), is_named) &&
        std::ranges::count(conjuncts(proposition.region), part) == 0)
      proposition.region = all_of({proposition.region, part});
  }
}

// The claim that can be proved: about the points of its region where the unknown is defined.
Claim within_domains(Invocation& call, Claim claim) {
  const auto note = [&](const std::string& text) {
    if (std::ranges::count(call.reply.notes, text) == 0) call.reply.notes.push_back(text);
  };
  if (claim.proposition) narrow_to_allowed(call, *claim.proposition);
  for (Bound& bound : claim.bounds) {
    require_points(call, bound);
    if (has_empty_region(bound)) {
      note(fmt::format("no integer point has {}, so the claim says nothing", to_string(bound.region())));
      continue;
    }
    const Bound narrowed = narrowed_to_domain(call.state().system, bound);
    if (narrowed != bound && !bound.left_side) note("the claim is narrowed to the domain of " + bound.function);
    bound = narrowed;
  }
  return claim;
}

void propose(Invocation& call) {
  call.require(call.arguments);
  const Claim claim = within_domains(call, call.read(parse_claim, call.arguments, call.state().scope()));
  call.change().goal = Goal{.outcome = {claim}, .proposed = claim};
  call.session.set_expected(false);
  call.say("goal: " + to_string(claim, call.state().system), Tone::Heading);
}

std::string unused_name(const State& state) {
  for (std::size_t number = state.theorems.size() + 1;; ++number) {
    std::string name = fmt::format("theorem{}", number);
    if (state.theorems.find(name) == nullptr) return name;
  }
}

std::string way_forward(Status status) {
  if (status == Status::Open) return "prove it with `check`, or with `auto`, which tries every tactic";
  if (status == Status::Refuted) return "`repair` looks for a true claim close to it";
  return "`auto` tries every tactic, and `hint` suggests one";
}

std::string read_theorem_name(Invocation& call) {
  const Arguments word = call.arguments.take_word();
  call.arguments.finish();
  const auto allowed = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '-' || c == '\'' || c > 127;
  };
  if (!std::ranges::all_of(word.text(), allowed)) {
    throw call.misuse("a theorem's name is made of letters, digits and `_`", word.span());
  }
  return std::string(word.text());
}

void store(Invocation& call) {
  const std::string wanted = read_theorem_name(call);
  if (!call.state().goal) throw Unmet("there is no goal to store", {}, "`propose` a claim and prove it first");
  const Goal& goal = call.goal();
  if (!goal.tried || !goal.outcome.proved()) {
    throw Unmet(fmt::format("the goal is {}, not proved: {}", to_string(goal.status()), to_string(goal.claim())), {},
                way_forward(goal.status()));
  }
  const Theorem& theorem = *goal.outcome.theorem;
  if (const auto endless = endless_call(call.state(), theorem.assumptions())) {
    throw Unmet(assumption_fails(*endless), {}, "mend the equation, or narrow its domain");
  }
  State& state = call.change();
  std::string name = wanted;
  const std::set<std::string> functions = theorem.claim().functions();
  const std::vector<NamedTheorem> alike =
      functions.empty() ? state.theorems.all() : state.theorems.mentioning(*functions.begin());
  // A claim is stored once, and keeps its name unless it is given another.
  for (const NamedTheorem& old : alike) {
    if (old.theorem.claim() != theorem.claim() || old.theorem.assumptions() != theorem.assumptions()) continue;
    if (name.empty()) name = old.name;
    state.theorems.remove(old.name);
  }
  if (name.empty()) name = unused_name(state);
  if (state.theorems.find(name) != nullptr) {
    const std::string other = unused_name(state);
    state.theorems.rename(name, other);
    call.reply.notes.push_back(fmt::format("the earlier {} is now {}", name, other));
  }
  state.theorems.add(theorem, name);
  state.goal->stored = true;
  state.witnesses.clear();
  const bool conditional = goal.status() == Status::Conditional;
  std::vector<std::string> provisos;
  if (conditional) provisos.emplace_back("conditional");
  if (!goal.outcome.given.empty()) provisos.push_back(given_clause(goal.outcome.given));
  const std::string aside = provisos.empty() ? "" : fmt::format(" ({})", fmt::join(provisos, ", "));
  call.reply.theorem = name;
  call.say(fmt::format("{}{}: {}", name, aside, to_string(goal.claim())), conditional ? Tone::Doubtful : Tone::Good);
}

void expect_status(Invocation& call, const std::string& wanted) {
  const std::optional<Goal>& goal = call.state().goal;
  if (!goal) throw Unmet(fmt::format("expected a goal that is {}, but there is none", wanted), call.arguments.span());
  const std::string status = to_string(goal->status());
  if (status != wanted) throw Unmet(fmt::format("the goal is {}, not {}", status, wanted), call.arguments.span());
}

// Names the first part of the condition that fails, with its values.
void expect_condition(Invocation& call, const Term& condition) {
  Evaluator evaluator(with_computable_values(call, call.state().system, names_of(condition, Op::Call)));
  for (const Term& part : conjuncts(condition)) {
    if (evaluator.holds(part)) continue;
    const Span place = part.span().end > part.span().begin ? part.span() : call.arguments.span();
    if (!part.is_comparison()) throw Unmet("the condition is false", place);
    throw Unmet(fmt::format("the condition is false: its sides are {} and {}",
                            evaluator.precise_value(part[0]).to_string(), evaluator.precise_value(part[1]).to_string()),
                place);
  }
}

void expect(Invocation& call) {
  const std::vector<std::string> statuses = status_names();
  const std::string text(call.arguments.text() == "not inductive" ? "not-inductive" : call.arguments.text());
  const auto in_status = [](unsigned char c) { return std::isalpha(c) != 0 || c == '-' || c == '_'; };
  if (std::ranges::find(statuses, text) != statuses.end()) {
    expect_status(call, text);
  } else if (!text.empty() && std::ranges::all_of(text, in_status)) {
    throw InputError(fmt::format("`{}` is neither a status nor a condition", text), call.arguments.span(),
                     did_you_mean(text, statuses, fmt::format("the statuses are {}", fmt::join(statuses, ", "))));
  } else {
    expect_condition(call, call.read(parse_condition, call.arguments, call.state().scope()));
  }
  if (!call.session.settled()) call.record({"expect " + to_string(call.goal().status())});
  call.session.set_expected(true);
}

void drop_goal(Invocation& call) {
  call.arguments.finish();
  call.say("dropped the goal " + to_string(call.goal().claim()));
  State& state = call.change();
  state.goal.reset();
  state.witnesses.clear();
}

}  // namespace

Area goal_area() {
  return {"State a goal",
          {{"propose", "propose CLAIM", "make a claim the goal",
            "A claim is `f(n) <= E`, `f(n) >= E`, `f(n) = E`, `A <= f(n) <= B`, or `f(n) = O(E)` (also Omega\n"
            "and Theta), perhaps with `for CONDITION`. `and` joins claims, to be proved by one induction.\n"
            "`?a` is a hole: a constant for `fit` or `repair` to find. Any other condition is a claim too,\n"
            "with or without an equation: `6 | 7^n - 1`. The claim replaces any earlier goal.",
            "load hanoi\n"
            "propose H(n) >= n^2 for n >= 5\n"
            "expect open",
            propose},
           {"qed", "qed [NAME]", "store the proved goal as a theorem",
            "Later proofs use the theorem unasked. It fails, with exit status 1, unless the goal is proved\n"
            "or conditional.",
            "load hanoi\n"
            "propose H(n) = 2^n - 1\n"
            "check\n"
            "qed moves",
            store},
           {"expect", "expect STATUS\nexpect CONDITION", "fail unless the goal has a status, or a condition holds",
            "For scripts that test: it prints nothing if all is well, and else stops them with exit status 1.\n"
            "The statuses are open, proved, refuted, not-inductive, conditional and unknown.",
            "load hanoi\n"
            "expect H(3) = 7\n"
            "propose H(n) <= n^3\n"
            "check\n"
            "expect refuted",
            expect, status_names()},
           {"abort", "abort", "drop the goal", "Equations and theorems stay. `undo` brings the goal back.",
            "load hanoi\n"
            "propose H(n) <= n\n"
            "abort",
            drop_goal}}};
}

}  // namespace knaster
