// Definitions. Core notation is taken as it stands; anything else goes through the stages of clauses.hpp.
#include <fmt/core.h>

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/syntax/affine.hpp"
#include "core/syntax/claims.hpp"
#include "core/syntax/clauses.hpp"
#include "core/syntax/constants.hpp"
#include "core/syntax/costs.hpp"
#include "core/syntax/derived.hpp"
#include "core/syntax/literal_clauses.hpp"
#include "core/syntax/printer.hpp"
#include "core/syntax/root_sums.hpp"

namespace knaster {
namespace syntax {
namespace {

std::optional<Equation> as_written(const std::vector<Clause>& clauses, bool textbook,
                                   const std::set<std::string>& unknowns) {
  const Clause& clause = clauses[0];
  if (clauses.size() > 1 || clause.branches.size() > 1) return std::nullopt;
  std::vector<std::string> names;
  for (const Term& arg : clause.head.args()) {
    if (!arg.is(Op::Variable)) return std::nullopt;
    if (std::count(names.begin(), names.end(), arg.name()) > 0) {
      throw InputError(arg.name() + " names two arguments", arg.span(), "give each argument its own name");
    }
    names.push_back(arg.name());
  }
  const auto& [condition, body] = clause.branches[0];
  const std::set<std::string> callees = names_of(body, Op::Call);
  const bool recursive =
      std::any_of(callees.begin(), callees.end(), [&](const std::string& name) { return unknowns.contains(name); });
  const bool settled = contains(body, Op::Cases) ? !textbook || !condition.is(Op::True) : !recursive;
  if (!settled) return std::nullopt;
  require_no_calls(condition, "the condition after `for`");
  return Equation{clause.head.name(), names, body, condition, clause.sense, clause.claims_for};
}

bool is_point(const Clause& clause) { return free_variables(clause.head).empty(); }

// `T(1) = 0` on a line of its own changes the equation that T has.
Equation amended(Equation equation, const std::vector<Clause>& points, Notes& notes) {
  for (const Clause& point : points) {
    equation.sense = joined_sense(equation.sense, point);
    std::vector<Term> tests;
    for (std::size_t i = 0; i < equation.variables.size(); ++i) {
      const std::optional<Rational> number = constant_of(point.head[i]);
      if (!number || !is_integer(*number))
        throw InputError("this argument is not a whole number", point.head[i].span());
      tests.push_back(compare(variable(equation.variables[i]), Op::Equal, *number));
    }
    const Term here = all_of(tests);
    std::vector<Branch> branches = {{here, point.branches[0].value}};
    const Term old = equation.body.is(Op::Cases) ? equation.body : cases_of({{truth(true), equation.body}});
    for (std::size_t i = 0; i < old.args().size(); i += 2) {
      if (!(old[i] == here)) branches.push_back({old[i], old[i + 1]});
    }
    equation.body = cases_of(branches, point.span);
    const Limits limits = limits_of(equation.domain(), equation.variables[0]);
    const Rational first = tests[0][1].number();
    if (tests.size() == 1 && !limits.high && limits.low == std::optional(floor_of(first) + 1) &&
        equation.domain().is_comparison()) {
      equation.condition = first == 0 ? truth(true) : compare(tests[0][0], Op::GreaterEqual, first);
    } else if ((limits.low && first < *limits.low) || (limits.high && first > *limits.high)) {
      equation.condition = any_of({equation.domain(), here});
    }
  }
  notes.add("this is added to the equation that " + equation.name + " already has");
  return equation;
}

// One rule and its base values, for an equation whose calls may go up as well as down.
Equation joined_literally(const std::vector<Clause>& clauses) {
  std::vector<Clause> rules = clauses;
  std::vector<Clause> points;
  std::ranges::copy_if(clauses, std::back_inserter(points), is_point);
  std::erase_if(rules, is_point);
  const auto has_other_arity = [&](const Clause& point) {
    return point.head.args().size() != rules[0].head.args().size();
  };
  const std::optional<Equation> rule = rules.size() == 1 ? as_written(rules, false, {}) : std::nullopt;
  if (!rule || std::ranges::any_of(points, has_other_arity)) {
    throw InputError("this needs one rule, whose arguments are variables", clauses[0].span,
                     "write its cases in braces, as in `least W(x) = { 0 if x = 0; 1 + W(x-1)/2 + W(x)/2 otherwise }`");
  }
  Notes unused;
  return points.empty() ? *rule : amended(*rule, points, unused);
}

// Base cases that were typed on earlier lines, before the equation that they belong to.
std::vector<Clause> earlier_points(const Equation* old, const std::vector<Clause>& clauses) {
  if (old == nullptr || old->variables.size() != 1 || clauses[0].head.args().size() != 1 ||
      contains(old->body, Op::Call) || std::any_of(clauses.begin(), clauses.end(), is_point) ||
      !names_of(clauses[0].branches[0].value, Op::Call).contains(old->name)) {
    return {};
  }
  const Limits limits = limits_of(old->domain(), old->variables[0]);
  if (!limits.low || !limits.high || *limits.high - *limits.low > 16) return {};
  const Term open = with_values_open(*old).body;
  const Term body = open.is(Op::Cases) ? open : cases_of({{old->condition, open}});
  std::vector<Clause> points;
  for (std::size_t i = 0; i < body.args().size(); i += 2) {
    const Limits own = limits_of(body[i].is(Op::True) ? old->condition : body[i], old->variables[0]);
    if (!own.high || !free_variables(body[i + 1]).empty()) return {};
    for (Integer n = own.low.value_or(*limits.low); n <= *own.high && n <= *limits.high; n = n + 1) {
      const Term head = call(old->name, {n});
      const bool known =
          std::any_of(points.begin(), points.end(), [&](const Clause& point) { return point.head == head; });
      if (!known && n >= *limits.low)
        points.push_back({head, old->sense, {{truth(true), body[i + 1]}}, clauses[0].span, old->strict});
    }
  }
  return points;
}

void require_usable_unknown(const Term& call) {
  require_usable_name(call.name(), call.span());
  if (call.name().ends_with('_')) throw InputError("this has two subscript marks", call.span(), "remove one `_`");
}

// An unknown that has no equation yet cannot hide another meaning of its name, so its call would not read back.
void require_usable_callees(const Equation& equation, const std::set<std::string>& unknowns, const Scope& scope) {
  for (const Term& each : subterms(equation.body, Op::Call)) {
    const std::string& name = each.name();
    if (unknowns.contains(name) || scope.system.find(name) != nullptr || is_root_sum(name)) continue;
    require_usable_unknown(each);
    if (std::count(equation.variables.begin(), equation.variables.end(), name) > 0) {
      throw InputError(fmt::format("{} is both a variable of {} and an unknown", name, equation.name), each.span(),
                       fmt::format("write `{}*(...)` for a product, or rename one of them", name));
    }
    if (const std::string builtin = Vocabulary(scope).builtin(name);
        !builtin.empty() && builtin != "little" && builtin != "prod" && builtin != "round") {
      throw InputError(name + " has no equation, and is also a built-in name", each.span(),
                       "define it first, or add `, where " + name + " is an unknown`");
    }
  }
}

// A recursive body with no cases is completed whenever it is read. Braces make it core notation, so that an echo that
// differs from what was typed still reads back the same.
Equation braced(Equation equation) {
  if (!contains(equation.body, Op::Cases) && names_of(equation.body, Op::Call).contains(equation.name)) {
    equation.body = cases_of({{truth(true), equation.body}}, equation.body.span());
  }
  return equation;
}

Equation settled(Equation equation, const Draft& draft, bool alone) {
  equation.claims_for = draft.claims_for;
  const bool as_typed = alone && draft.rules.size() == 1 && draft.rules[0].guard == equation.condition;
  return as_typed ? equation : braced(std::move(equation));
}

std::vector<Equation> sequences_called(const std::vector<Equation>& equations, std::set<std::string> known,
                                       const Scope& scope) {
  std::vector<Equation> sequences;
  for (const Equation& equation : equations) {
    for (const Term& each : subterms(equation.body, Op::Call)) {
      if (!known.insert(each.name()).second || scope.system.find(each.name()) != nullptr) continue;
      const std::optional<Equation> sequence = built_in_sequence(each.name());
      if (sequence && sequence->variables.size() == each.args().size()) sequences.push_back(*sequence);
    }
  }
  return sequences;
}

// The name under which the node was typed, if an unknown may have that name.
std::string unreserved_name(const Term& node) {
  if (node.is(Op::Sin) || node.is(Op::Cos)) return node.is(Op::Sin) ? "sin" : "cos";
  const bool may_be_derived = node.is(Op::Floor) || node.is(Op::Binomial);
  return may_be_derived && derived_of(node) ? node.name() : "";
}

// The user's own `C`, `round`, `sin` or `cos` wins whatever the order of definition, so earlier equations now call it.
std::vector<Equation> earlier_callers(const std::vector<Equation>& defined, const System& system, Notes& notes) {
  std::map<std::string, std::size_t> arities;
  for (const Equation& each : defined) {
    const bool shadows = each.name == "C" || each.name == "round" || each.name == "sin" || each.name == "cos";
    if (shadows && system.find(each.name) == nullptr) arities.emplace(each.name, each.variables.size());
  }
  std::vector<Equation> callers;
  for (const std::string& name : arities.empty() ? std::vector<std::string>{} : system.names()) {
    Equation equation = with_values_open(system.at(name));
    spend(static_cast<std::int64_t>(10 * equation.body.size() + defined.size()));
    const Term body = rewrite(equation.body, [&](const Term& node) {
      const auto arity = arities.find(unreserved_name(node));
      if (arity == arities.end()) return node;
      const std::vector<Term> args = node.is(Op::Floor) ? derived_of(node)->operands : node.args();
      return args.size() == arity->second ? Term(Op::Call, args, arity->first, node.span()) : node;
    });
    if (body == equation.body || std::ranges::count(defined, name, &Equation::name) > 0) continue;
    notes.add(name + " now calls your unknown, in place of the built-in function of that name");
    equation.body = round_arguments(body, truth(true), notes);
    callers.push_back(with_values_given(std::move(equation)));
  }
  return callers;
}

Reading<std::vector<Equation>> read_equations(std::string_view text, const Scope& scope, bool literal) {
  Notes notes;
  const Clauses clauses = (literal ? read_literal_clauses : read_clauses)(text, scope, notes);
  std::vector<std::string> order;
  std::map<std::string, std::vector<Clause>> by_name;
  for (const Clause& clause : clauses.list) {
    require_usable_unknown(clause.head);
    for (const Term& each : subterms(clause.head, Op::Variable)) require_usable_name(each.name(), each.span());
    if (!by_name.contains(clause.head.name())) order.push_back(clause.head.name());
    by_name[clause.head.name()].push_back(clause);
  }
  const std::set<std::string> unknowns(order.begin(), order.end());
  std::map<std::string, Equation> finished;
  std::vector<Draft> drafts;
  for (const std::string& name : order) {
    std::vector<Clause>& own = by_name[name];
    const Equation* old = scope.system.find(name);
    const auto fits_old = [&](const Clause& clause) {
      return is_point(clause) && clause.head.args().size() == old->variables.size();
    };
    if (auto equation = as_written(own, clauses.textbook, unknowns)) {
      finished.emplace(name, std::move(*equation));
    } else if (old != nullptr && std::all_of(own.begin(), own.end(), fits_old)) {
      finished.emplace(name, amended(with_values_open(*old), own, notes));
    } else if (literal) {
      finished.emplace(name, joined_literally(own));
    } else {
      const std::vector<Clause> kept = earlier_points(old, own);
      if (!kept.empty()) notes.add("the values of " + name + " that were given earlier are its base cases");
      own.insert(own.end(), kept.begin(), kept.end());
      drafts.push_back(draft_of(own, unknowns, notes));
    }
  }
  const std::vector<Equation> complete = completed(drafts, notes);
  for (std::size_t i = 0; i < drafts.size(); ++i) {
    finished.emplace(drafts[i].name,
                     settled(with_base_for_parameters(complete[i], notes), drafts[i], drafts.size() == 1));
  }
  std::set<std::string> declared = unknowns;
  declared.insert(clauses.announced.begin(), clauses.announced.end());
  std::vector<Equation> equations;
  for (const std::string& name : order) {
    Equation& equation = equations.emplace_back(finished.at(name));
    const Term forward = equation.body;
    equation.body = with_backward_sums(forward, clauses.signed_sums, equation.domain(), notes);
    if (!(equation.body == forward)) equation = braced(std::move(equation));
    std::set<std::string> callees = names_of(equation.body, Op::Call);
    std::erase_if(callees, [&](const std::string& callee) { return unknowns.contains(callee); });
    const bool has_letters = !strangers(cases_of({{equation.condition, equation.body}}), equation.variables).empty();
    if (has_letters)
      equation = clauses.parameters.attached(std::move(equation), parameters_of(scope.system, callees), notes);
    equation = with_values_given(std::move(equation));
    equation.strict = equation.strict || std::ranges::any_of(by_name[name], &Clause::strict);
    require_usable_callees(equation, declared, scope);
    if (equations.back().sense == Sense::Equal) continue;
    const char* const side = equations.back().sense == Sense::AtMost ? "upper" : "lower";
    notes.add(fmt::format("this is an inequation, so only {} bounds on {} can be proved", side, name));
  }
  require_arities(equations);
  const std::vector<Equation> callers = earlier_callers(equations, scope.system, notes);
  equations.insert(equations.begin(), callers.begin(), callers.end());
  std::vector<Equation> sequences = sequences_called(equations, declared, scope);
  return {std::move(equations), notes.all(), std::move(sequences)};
}

}  // namespace
}  // namespace syntax

Reading<std::vector<Equation>> parse_equations(std::string_view text, const Scope& scope) {
  return syntax::read_costs(text, scope, syntax::read_equations);
}

}  // namespace knaster
