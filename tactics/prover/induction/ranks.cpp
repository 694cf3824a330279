// Greedy synthesis. Each round takes a linear form that no remaining call raises, and drops the calls that lower it
// while it is bounded below. Calls between groups of unknowns that do not call back are lowered by a constant.
#include "tactics/prover/induction/ranks.hpp"

#include "core/base/effort.hpp"
#include "tactics/algebra/numeric/linear.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/induction/terms.hpp"
#include "tactics/prover/inequality/forms.hpp"
#include "tactics/prover/inequality/refute.hpp"
#include "tactics/recurrence/components.hpp"
#include "tactics/recurrence/domains.hpp"

namespace knaster::induction {

namespace {

// Coefficients of the arguments, for each unknown of a group.
using Form = std::map<std::string, std::vector<Rational>>;
using Names = std::set<std::string>;

bool follows(Sequent facts, const Fact& fact) {
  if (facts.knows(fact)) return true;
  facts.assume(fact.negated());
  return facts.absurd() || try_stage(stage::kRankFact, [&] { return find_refutation(facts).proof.has_value(); });
}

Poly value_of(const Form& form, const std::string& function, const std::vector<Poly>& args) {
  Poly sum;
  for (std::size_t i = 0; form.contains(function) && i < args.size(); ++i) sum += args[i].scaled(form.at(function)[i]);
  return sum;
}

std::vector<Poly> as_polys(const std::vector<std::string>& names) {
  std::vector<Poly> polys;
  polys.reserve(names.size());
  for (const std::string& name : names) polys.emplace_back(Atom::variable(name));
  return polys;
}

Poly before(const Form& form, const Transition& call) {
  return value_of(form, call.caller->function, as_polys(call.caller->variables));
}

// Simplest first: single arguments, their sum, the differences that guards compare, then small combinations.
std::vector<std::vector<Rational>> patterns(const std::vector<std::string>& variables,
                                            const std::vector<Transition>& calls) {
  const std::size_t arity = variables.size();
  std::vector<std::vector<Rational>> result;
  const auto add = [&](const std::vector<Rational>& pattern) {
    if (std::ranges::find(result, pattern) == result.end()) result.push_back(pattern);
  };
  const auto pair = [&](std::size_t i, int a, std::size_t j, int b) {
    std::vector<Rational> pattern(arity);
    pattern[j] = b;
    pattern[i] = a;
    add(pattern);
  };
  for (std::size_t i = 0; i < arity; ++i) pair(i, 1, i, 1);
  add(std::vector<Rational>(arity, 1));
  for (const Transition& call : calls) {
    for (const Fact& fact : inequality::as_inequalities(call.facts.facts())) {
      if (!inequality::is_linear(fact.poly) || call.caller->variables.size() != arity) continue;
      std::vector<Rational> pattern;
      for (const std::string& name : call.caller->variables)
        pattern.push_back(fact.poly.coefficient({{Atom::variable(name), 1}}));
      add(pattern);
    }
  }
  for (std::size_t i = 0; i < arity; ++i) pair(i, -1, i, -1);
  for (const auto& [a, b] :
       {std::pair(1, 1), {1, -1}, {-1, -1}, {2, 1}, {2, -1}, {-2, 1}, {3, 1}, {3, 2}, {5, 1}, {10, 1}}) {
    for (std::size_t i = 0; i < arity && arity <= 5; ++i) {
      for (std::size_t j = 0; j < arity; ++j) {
        if (i != j) pair(i, a, j, b);
      }
    }
  }
  return result;
}

// A pattern over one unknown's arguments, carried to the others by position or by name.
std::vector<Form> forms_for(const System& system, const Names& group, const std::vector<Transition>& calls) {
  std::vector<Form> forms;
  std::set<std::vector<std::string>> signatures;
  for (const std::string& owner : group) {
    const std::vector<std::string>& names = system.at(owner).variables;
    if (!signatures.insert(names).second) continue;
    for (const auto& pattern : patterns(names, calls)) {
      for (const bool by_name : {false, true}) {
        Form form;
        for (const std::string& function : group) {
          const std::vector<std::string>& own = system.at(function).variables;
          for (std::size_t i = 0; i < own.size(); ++i) {
            const auto place = by_name ? static_cast<std::size_t>(std::ranges::find(names, own[i]) - names.begin()) : i;
            form[function].push_back(place < pattern.size() ? pattern[place] : 0);
          }
        }
        if (std::ranges::find(forms, form) == forms.end()) forms.push_back(std::move(form));
      }
    }
    if (forms.size() > 200) break;
  }
  return forms;
}

struct Component {
  Form form;
  Integer offset = 0;
  std::vector<bool> lowered = {};
  std::size_t count = 0;
  bool drifts = false;  // Some call lowers it without a bound.
};

std::optional<Component> try_form(const Form& form, const std::vector<Transition>& calls) {
  Component component{form};
  std::optional<Integer> lowest;
  for (const Transition& call : calls) {
    const Poly start = before(form, call);
    const Poly drop = start - value_of(form, call.callee, call.args);
    const bool drops = follows(call.facts, non_negative(drop - 1));
    if (!drops && !follows(call.facts, non_negative(drop))) return std::nullopt;
    auto least = drops ? find_range(call.facts, start).least : std::nullopt;
    if (drops && !least && follows(call.facts, non_negative(start))) least = 0;
    component.lowered.push_back(least.has_value());
    component.drifts = component.drifts || (drops && !least);
    if (!least) continue;
    ++component.count;
    lowest = cln::min(lowest.value_or(*least), *least);
  }
  if (lowest && *lowest < 0) component.offset = 1 - *lowest;
  return component;
}

// Unknowns that call each other by the remaining calls.
struct Group {
  Names members;
  int height = 0;  // The longest chain of other groups that it calls.
};

std::map<std::string, std::shared_ptr<const Group>> groups_of(const Names& functions,
                                                              const std::vector<Transition>& calls) {
  const std::vector<std::string> names(functions.begin(), functions.end());
  const auto number_of = [&](const std::string& name) {
    return static_cast<std::size_t>(std::ranges::lower_bound(names, name) - names.begin());
  };
  std::vector<std::vector<std::size_t>> callees(names.size());
  for (const Transition& call : calls) callees[number_of(call.caller->function)].push_back(number_of(call.callee));
  std::map<std::string, std::shared_ptr<const Group>> groups;
  for (const std::vector<std::size_t>& component : strong_components(callees)) {
    const auto group = std::make_shared<Group>();
    for (const std::size_t member : component) {
      group->members.insert(names[member]);
      for (const std::size_t callee : callees[member]) {
        const auto lower = groups.find(names[callee]);
        if (lower != groups.end()) group->height = std::max(group->height, lower->second->height + 1);
      }
    }
    for (const std::string& name : group->members) groups[name] = group;
  }
  return groups;
}

std::optional<Component> best_component(const System& system, const Names& group, const std::vector<Transition>& calls,
                                        const std::vector<Form>& used) {
  std::optional<Component> best;
  const auto in_group = static_cast<std::size_t>(
      std::ranges::count_if(calls, [&](const Transition& call) { return group.contains(call.callee); }));
  std::size_t tried = 0;
  for (const Form& form : forms_for(system, group, calls)) {
    if (best && best->count > 0 && (best->count == in_group || ++tried > 8)) break;
    auto component = std::ranges::find(used, form) == used.end() ? try_form(form, calls) : std::nullopt;
    if (component && (component->count > 0 || component->drifts) && (!best || component->count > best->count)) {
      best = std::move(component);
    }
  }
  return best;
}

// A form that falls without a bound ends a first phase: past it, the calls are known to have it negative.
void advance(std::vector<Transition>& calls, const Component& component) {
  std::vector<Transition> left;
  for (std::size_t i = 0; i < calls.size(); ++i) {
    const Poly start = before(component.form, calls[i]);
    if (component.lowered[i]) continue;
    if (follows(calls[i].facts, non_negative(start - value_of(component.form, calls[i].callee, calls[i].args) - 1))) {
      calls[i].facts.assume(positive(-start - component.offset));
    }
    left.push_back(std::move(calls[i]));
  }
  calls = std::move(left);
}

// The rank, but -1 in a first case that makes no call.
Term lowest_at_base(const Term& body, const Term& rank) {
  if (!body.is(Op::Cases) || contains(body[0], Op::Call) || contains(body[1], Op::Call)) return rank;
  return if_else(body[0], -1, rank);
}

// The variables that the call lowers, if the caller's domain sets them no floor.
std::vector<std::string> sinking_in(const System& system, const Transition& call) {
  const Equation& equation = system.at(call.callee);
  std::vector<std::string> sinking;
  for (const std::string& name : without_floor(equation)) {
    const auto place =
        static_cast<std::size_t>(std::ranges::find(equation.variables, name) - equation.variables.begin());
    Form alone{{call.callee, unit_vector(equation.variables.size(), place)}};
    if (call.caller->function == call.callee &&
        follows(call.facts, positive(before(alone, call) - value_of(alone, call.callee, call.args))))
      sinking.push_back(name);
  }
  return sinking;
}

reason::NoRank no_rank_at(const System& system, const Transition& call) {
  std::vector<Term> args;
  for (const Poly& argument : call.args) {
    const auto term = term_of(argument);
    if (!term ||
        std::ranges::any_of(free_variables(*term), [](const auto& name) { return name.find('#') != name.npos; })) {
      return {call.callee, std::nullopt};
    }
    args.push_back(*term);
  }
  return {call.callee, knaster::call(call.callee, args), sinking_in(system, call)};
}

}  // namespace

std::variant<Ranks, reason::NoRank> infer_ranks(const System& system, const Claim& claim,
                                                std::vector<Transition> calls) {
  Names functions;
  for (const Bound& bound : claim.bounds) functions.insert(bound.function);
  Ranks ranks;
  std::map<std::string, std::vector<Form>> drifting;  // By a group's first member.
  while (!calls.empty()) {
    const auto groups = groups_of(functions, calls);
    const auto leaves_group = [&](const Transition& call) {
      return groups.at(call.callee) != groups.at(call.caller->function);
    };
    if (std::erase_if(calls, leaves_group) > 0) {
      for (const std::string& name : functions) ranks[name].emplace_back(groups.at(name)->height);
      continue;
    }
    // The groups no longer call each other, so each takes its own form for this component.
    std::map<std::string, std::vector<Transition>> by_group;
    for (Transition& call : std::exchange(calls, {})) {
      by_group[*groups.at(call.callee)->members.begin()].push_back(std::move(call));
    }
    for (const std::string& name : functions) ranks[name].emplace_back(0);
    for (auto& [first, own] : by_group) {
      const Names& members = groups.at(first)->members;
      const auto component = best_component(system, members, own, drifting[first]);
      if (!component || drifting[first].size() > 3) return no_rank_at(system, own.back());
      if (component->count == 0) drifting[first].push_back(component->form);
      for (const std::string& name : members) {
        const Poly rank = value_of(component->form, name, as_polys(system.at(name).variables)) + component->offset;
        ranks[name].back() = term_of(rank).value_or(0);
      }
      advance(own, *component);
      append(calls, std::move(own));
    }
  }
  for (const std::string& name : functions) ranks.try_emplace(name, std::vector<Term>{0});
  return ranks;
}

std::vector<Ranks> shaped_ranks(const System& system, const Claim& claim) {
  const Equation& equation = system.at(claim.bounds[0].function);
  if (std::ranges::any_of(claim.bounds, [&](const Bound& bound) { return bound.function != equation.name; })) return {};
  std::vector<std::vector<Term>> shapes;
  const std::vector<Term> x = variables(equation.variables);
  for (const Op op : {Op::Equal, Op::NotEqual, Op::Less, Op::Greater}) {
    for (const Term& guard : subterms(equation.body, op)) {
      if (!contains(guard, Op::Remainder)) shapes.push_back({Term(Op::Abs, {guard[0] - guard[1]})});
    }
  }
  for (std::size_t i = 0; i < x.size() && x.size() <= 4; ++i) {
    shapes.push_back({Term(Op::Abs, {x[i]})});
    for (const Term& residue : subterms(equation.body, Op::Remainder)) {
      for (const int weight : {2, 3, 5}) shapes.push_back({x[i] + weight * residue});
      shapes.push_back({x[i] + 3 * Term(Op::Remainder, {-residue[0], residue[1]})});
    }
    for (std::size_t j = 0; j < i; ++j) {
      const Term larger(Op::Max, {x[j], x[i]});
      const Term smaller(Op::Min, {x[j], x[i]});
      for (const auto& shape : {std::vector{larger - smaller},
                                {larger, smaller},
                                {smaller, larger},
                                {x[j] + x[i], x[j]},
                                {x[j] + x[i], x[i]}}) {
        shapes.push_back(shape);
      }
    }
  }
  std::vector<Ranks> result;
  for (const auto& shape : shapes) {
    const auto usable = [&](const Term& term) {
      return !contains(term, Op::Call) && std::ranges::all_of(free_variables(term), [&](const std::string& name) {
        return std::ranges::find(equation.variables, name) != equation.variables.end();
      });
    };
    if (result.size() < 24 && std::ranges::all_of(shape, usable)) {
      result.push_back({{equation.name, shape}});
      if (shape.size() == 1 && contains(shape[0], Op::Remainder))
        result.back().begin()->second = {lowest_at_base(equation.body, shape[0])};
    }
  }
  return result;
}

}  // namespace knaster::induction
