// show, eval and table.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/eval/evaluator.hpp"
#include "core/syntax/costs.hpp"
#include "core/syntax/printer.hpp"
#include "core/syntax/root_sums.hpp"
#include "repl/commands/costs.hpp"
#include "repl/commands/table.hpp"
#include "repl/commands/tabulate.hpp"
#include "repl/commands/values.hpp"
#include "repl/session/session.hpp"
#include "repl/session/verdict.hpp"

namespace knaster {
namespace {

// As `to_string`, but with a line for each case if it is too long for one.
std::string laid_out(const Equation& equation, int width) {
  std::string line = to_string(equation);
  if (line.size() <= static_cast<std::size_t>(width) || !equation.body.is(Op::Cases) || range_of_size(equation))
    return line;
  const std::vector<Term>& parts = equation.body.args();
  std::size_t longest = 0;
  for (std::size_t i = 1; i < parts.size(); i += 2) longest = std::max(longest, to_string(parts[i]).size());
  std::string text = line.substr(0, line.find('{') + 1);
  for (std::size_t i = 0; i < parts.size(); i += 2) {
    const std::string guard = parts[i].is(Op::True) ? "otherwise" : "if " + to_string(parts[i]);
    text += fmt::format("\n  {:{}}  {}", to_string(parts[i + 1]), longest, guard);
  }
  return text + "\n}" + (equation.condition.is(Op::True) ? "" : " for " + to_string(equation.condition));
}

void show_equation(Invocation& call) {
  const State& state = call.state();
  const std::string& chosen = call.unknown(call.arguments).name;
  for (const std::string& name : call.arguments.empty() ? state.system.names() : std::vector{chosen}) {
    if (is_choice_of_size(name) || is_root_sum(name)) continue;
    const Equation& equation = state.system.at(name);
    call.say(laid_out(equation, call.width()));
    call.say("  domain: " + to_string(equation.domain()));
    if (state.assumed.contains(name)) call.say("  assumed to terminate");
    if (const std::vector<Term>* rank = state.ranks.find(name)) {
      std::vector<std::string> parts;
      for (const Term& part : *rank) parts.push_back(to_string(part));
      call.say(fmt::format("  rank: {}", fmt::join(parts, ", ")));
    }
  }
}

void show_goal(Invocation& call) {
  call.arguments.finish();
  const Goal& goal = call.goal();
  if (goal.tried) {
    describe(goal.outcome, call.reply, call.width());
  } else {
    call.reply.body.push_back(headline(Status::Open, goal.claim()));
  }
  if (goal.proposed != goal.claim()) call.say("  It was proposed as " + to_string(goal.proposed) + ".");
}

void show_theorems(Invocation& call) {
  call.arguments.finish();
  if (call.state().theorems.empty()) call.say("There are no theorems yet: `qed` stores a proved goal.");
  for (const auto& [name, theorem] : call.state().theorems.all()) {
    const std::set<std::string>& assumed = theorem.assumptions();
    const std::string proviso = assumed.empty() ? "" : fmt::format("  (if {} terminates)", fmt::join(assumed, " and "));
    const std::string given = given_clause(theorem);
    call.say(
        fmt::format("{}{}: {}{}", name, given.empty() ? "" : " (" + given + ")", to_string(theorem.claim()), proviso));
  }
}

void show_all(Invocation& call) {
  const State& state = call.state();
  if (state.abbreviations.empty() && !state.goal && state.theorems.empty())
    (void)call.subject();  // Explains what to do if there is no equation either.
  for (const std::string& name : state.abbreviations.keys()) {
    const Abbreviation& abbreviation = *state.abbreviations.find(name);
    const std::vector<std::string>& names = abbreviation.parameters;
    const std::string parameters = names.empty() ? "" : fmt::format("({})", fmt::join(names, ", "));
    call.say(fmt::format("let {}{} = {}", name, parameters, to_string(abbreviation.value)));
  }
  for (const std::string& name : state.system.names()) {
    if (!is_choice_of_size(name) && !is_root_sum(name)) call.say(laid_out(state.system.at(name), call.width()));
  }
  if (!state.theorems.empty()) show_theorems(call);
  if (state.goal && !state.goal->stored) show_goal(call);
}

void show(Invocation& call) {
  if (call.arguments.empty()) return show_all(call);
  const Arguments word = call.arguments.take_word();
  const Arguments rest = call.arguments;
  bool found = false;
  for (const Area& area : areas()) {
    for (const Topic& topic : area.topics) {
      if (topic.name != word.text()) continue;
      found = true;
      call.arguments = rest;
      topic.show(call);
    }
  }
  if (found) return;
  if (call.state().definitions.contains(std::string(word.text()))) {
    rest.finish();
    return call.run(fmt::format("show equation {}", word.text()));
  }
  const std::vector<std::string> names = topic_names();
  throw InputError(fmt::format("cannot show `{}`", word.text()), word.span(),
                   did_you_mean(word.text(), names, fmt::format("choose from {}", fmt::join(names, ", "))));
}

// An expression, or else a condition. If it is neither, the error is that of the reading that got further.
Term read_closed(Invocation& call, const Assigned& values) {
  Scope scope = call.state().scope();
  scope.goal = values.goal;
  for (const auto& entry : values.numbers) scope.variables.push_back(entry.first);
  // The sides of the goal may name parameters.
  const std::set<std::string> subjects = values.goal ? values.goal->functions() : std::set<std::string>();
  for (const Variable& open : parameters_of(values.system, subjects).variables) scope.variables.push_back(open.name);
  try {
    return call.read(parse_expression, call.arguments, scope);
  } catch (const InputError& as_expression) {
    try {
      return call.read(parse_condition, call.arguments, scope);
    } catch (const InputError& as_condition) {
      if (as_condition.span.begin > as_expression.span.begin && as_expression.span.begin > call.arguments.span().begin)
        throw;
    }
    throw;
  }
}

// False if the call's value is exact, or is an error that evaluation reports.
bool show_from_below(Invocation& call, const System& system, const Term& term) {
  Point point;
  for (const Term& argument : term.args()) {
    const Value value = Evaluator(system).precise_value(argument);
    if (!value.is_rational() || !is_integer(value.rational())) return false;
    point.push_back(floor_of(value.rational()));
  }
  call.reply.value = text_from_below(system, term.name(), point);
  if (!call.reply.value) return false;
  call.say(*call.reply.value + (call.reply.value->starts_with('>') ? "  (from below, by iteration from 0)" : ""));
  return true;
}

void evaluate(Invocation& call) {
  const Assigned values = take_assignments(call, call.arguments);
  const Term term = substitute(read_closed(call, values), values.numbers);
  if (!free_variables(term).empty()) require_no_parameters(values.system, values.goal.value().functions(), "eval");
  // Built-in sequences enter the system as the term is read.
  System system = values.system;
  for (const std::string& name : call.state().system.reachable(names_of(term, Op::Call))) {
    const Equation* entered = system.find(name) == nullptr ? call.state().system.find(name) : nullptr;
    if (entered != nullptr) system.define(*entered);
  }
  system = instantiate(system, names_of(term, Op::Call), values.numbers);
  require_no_parameters(system, names_of(term, Op::Call), "eval");
  note_sizes(call, system, names_of(term, Op::Call));
  system = with_computable_values(call, system, names_of(term, Op::Call));
  Evaluator evaluator(system);
  set_activity("evaluating");
  if (term.is(Op::Call) && system.at(term.name()).least && show_from_below(call, system, term)) return;
  if (term.is_condition()) {
    call.reply.value = evaluator.holds(term) ? "true" : "false";
    return call.say(*call.reply.value);
  }
  const Value value = evaluator.precise_value(term);
  std::string text = value.to_string(static_cast<int>(call.session.settings.digits));
  call.reply.value = text;
  if (!value.is_rational()) {
    text.insert(std::min(text.find('e'), text.size()), "...");
  } else if (!is_integer(value.rational()) && std::isnormal(value.to_double())) {
    text += fmt::format("  (about {:.7g})", value.to_double());
  }
  call.say(std::move(text));
}

}  // namespace

Area viewing_area() {
  return {"Look",
          {{"show", "show [equation [NAME] | goal | step | theorems | graph | library [NAME]]",
            "the equations, the goal, its step, the theorems or the library",
            "Alone, it shows all the work so far.\n"
            "  equation  the equations and their domains, and whether they are monotone or affine\n"
            "  goal      the claim, and what the latest tactic found\n"
            "  step      the equation with the bound in place of its calls, and how far that is from the bound\n"
            "  theorems  what `qed` has stored\n"
            "  graph     the subdomains, their calls and their interfaces\n"
            "  library   the bundled equations, or one of them with its example proof",
            "load hanoi\n"
            "show equation\n"
            "show library hanoi",
            show},
           {"eval", "eval EXPRESSION\neval CONDITION", "compute a value",
            "A rational value is exact. Of any other, only correct digits are shown (`set digits`).\n"
            "`lower(...)` and `upper(...)` are the sides of the goal. The word `eval` is optional.",
            "load fibonacci\n"
            "eval F(100)\n"
            "eval F(31)/F(30) - sqrt(5)/2",
            evaluate},
           {"table", "table [NAME] [A..B, ...]", "list the solution beside the goal",
            "Give a range or a single value for each variable, in order or by name (`c = 100`, `n in 1..5`).\n"
            "The measure is the step minus the bound: induction needs it to be at most 0 for an upper bound,\n"
            "and at least 0 for a lower one. Rows where the claim is false, or the step fails, say so.",
            "equation f(n) = { 0 if n = 0; f(n-1) + 6 otherwise }\n"
            "propose f(n) <= n^2 + 9\n"
            "table 0..6\n"
            "abort",
            tabulate}},
          {{"equation", show_equation}, {"goal", show_goal}, {"theorems", show_theorems}}};
}

}  // namespace knaster
