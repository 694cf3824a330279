#include "core/kernel/least.hpp"

#include <algorithm>

#include "core/eval/least_values.hpp"
#include "core/kernel/alternatives.hpp"
#include "core/kernel/sequent.hpp"
#include "core/term/choice.hpp"

namespace knaster {
namespace {

using Group = std::set<std::string>;
using Leaf = std::function<Term(const Term&)>;

// At most 0, and below 0 exactly if `leaf` is, at some call or fixed operand that the form reads.
Term lowest_leaf(const Term& form, const Group& group, const Leaf& leaf) {
  if (form.is(Op::Call) || !calls_any_of(form, group)) {
    const Term value = leaf(form);
    return value.is(Op::Number) && value.number() >= 0 ? Term(0) : value;
  }
  std::vector<Term> parts = form.args();
  for (std::size_t i = 0; i < (form.is_range() ? 1 : parts.size()); ++i) {
    if (!parts[i].is_condition()) parts[i] = lowest_leaf(parts[i], group, leaf);
  }
  if (form.is_range()) {
    if (parts[0] == 0) return 0;
    return {Op::Cases,
            {Term(Op::LessEqual, {form[1], form[2]}), Term(Op::RangeMin, parts, form.name()), truth(true), 0}};
  }
  if (std::ranges::all_of(parts, [](const Term& part) { return part.is_condition() || part == 0; })) return 0;
  if (form.is(Op::Cases)) {
    if (!parts[parts.size() - 2].is(Op::True)) parts.insert(parts.end(), {truth(true), 0});
    return {Op::Cases, parts};
  }
  std::erase(parts, Term(0));
  return parts.size() == 1 ? parts[0] : Term(Op::Min, parts);
}

Term difference_of(const Term& a, const Term& b) { return {Op::Add, {a, Term(Op::Negate, {b})}}; }

class ConditionWriter {
 public:
  ConditionWriter(const System& system, const Claim& claim, const std::vector<LeastWitness>& witnesses)
      : system_(system),
        bounds_(claim.bounds),
        witnesses_(witnesses),
        group_(system.group_of(bounds_[0].function)),
        parameters_(parameters_of(system, claim.functions())),
        result_{system} {}

  LeastConditions write() {
    Group bounded;
    for (const Bound& bound : bounds_) {
      bounded.insert(bound.function);
      insist(bound.relation == bounds_[0].relation, "the bounds have different relations");
      insist(bound.variables.size() == system_.at(bound.function).variables.size(), "a bound has the wrong arity");
    }
    insist(bounded == group_ && bounds_.size() == group_.size(), "each unknown of the group needs one bound");
    insist(witnesses_.size() == (bounds_[0].limits_below() ? bounds_.size() : 0), "each lower bound needs a witness");
    for (index_ = 0; index_ < bounds_.size(); ++index_) write_bound();
    return std::move(result_);
  }

 private:
  using Kind = LeastCondition::Kind;
  using Choice = std::function<Term(std::size_t)>;  // A term for each bound, in its variables.

  void write_bound() {
    const Bound& bound = bounds_[index_];
    const Equation& equation = system_.at(bound.function);
    chosen_.clear();
    const Term own_form = with_choices_made(positive_form(system_, bound.function));
    add(Kind::Signs, bound_on(equation, Relation::AtLeast, 0), least_operand(own_form, group_));
    if (bound.relation == Relation::Defined) return insist(bound.condition.is(Op::False), "there is no bound");

    const Substitution renaming = bind_all(equation.variables, variables(bound.variables));
    // A supremum may equal a bound that each choice stays below.
    if (!chosen_.empty() && bound.relation != Relation::AtMost)
      throw LimitError("only upper bounds with `<=` are proved on a choice");
    chosen_.clear();
    const Term body = substitute(with_choices_made(equation.body), renaming);
    const Term form = substitute(own_form, renaming);
    require_no_shadows(body);
    require_no_shadows(form);
    const Choice value = [&](std::size_t i) { return bounds_[i].value; };
    const Choice upper = bound.limits_above() ? value : [&](std::size_t i) { return witnesses_[i].upper; };
    add(Kind::Step, bound, difference_of(with_calls(body, value), bound.value), bound.relation);
    add(Kind::Upper, bound, upper(index_));
    if (!bound.limits_above()) add(Kind::Upper, bound, difference_of(upper(index_), with_calls(body, upper)));
    if (!bound.limits_below()) return;

    const std::optional<Term> linear = without_costs(form, group_);
    if (!linear) throw LimitError("the rule for lower bounds does not cover a product of calls");
    const LeastWitness& own = witnesses_[index_];
    const Choice one_more = [&](std::size_t i) { return Term(Op::Add, {1, witnesses_[i].steps}); };
    add(Kind::Weights, bound, difference_of(1, with_calls(*linear, [](std::size_t) { return Term(1); })));
    add(Kind::Steps, bound, own.steps);
    add(Kind::Steps, bound, difference_of(own.steps, with_calls(*linear, one_more)));
    const auto at_each_call = [&](const Term& limit, const Choice& next) {
      return lowest_leaf(form, group_, [&](const Term& leaf) {
        return calls_any_of(leaf, group_) ? difference_of(limit, with_calls(leaf, next)) : Term(0);
      });
    };
    add(Kind::Rise, bound, at_each_call(Term(Op::Add, {bound.value, own.rise}), value));
    add(Kind::Rise, bound, at_each_call(own.rise, [&](std::size_t i) { return witnesses_[i].rise; }));
  }

  // The body rises with each choice, which is in no range. So it is at most g if it is so however they are made.
  Term with_choices_made(const Term& term) {
    return rewrite(term, [&](const Term& node) {
      if (!is_choice(node)) return node;
      chosen_.push_back(node.name() + " " + std::to_string(chosen_.size()));
      return substitute(node[0], {{node.name(), variable(chosen_.back())}});
    });
  }

  // Terms are put under the ranges of a body, where an index must not capture their variables.
  void require_no_shadows(const Term& term) const {
    if (term.is_range() && calls_any_of(term, group_) &&
        (std::ranges::count(bounds_[index_].variables, term.name()) > 0 ||
         std::ranges::count(parameters_.variables, term.name(), &Variable::name) > 0)) {
      throw LimitError("the index " + term.name() + " has the name of a variable; rename one of them");
    }
    for (const Term& each : term.args()) require_no_shadows(each);
  }

  // A call that is not at an integer point of its bound's region gets no value.
  [[nodiscard]] Term with_calls(const Term& term, const Choice& choice) const {
    return rewrite(term, [&](const Term& node) {
      if (!node.is(Op::Call) || !group_.contains(node.name())) return node;
      const auto callee = std::ranges::find(bounds_, node.name(), &Bound::function);
      insist(callee->variables.size() == node.args().size(), "a call has the wrong number of arguments");
      const Term chosen = choice(static_cast<std::size_t>(callee - bounds_.begin()));
      for (const std::string& name : free_variables(chosen)) {
        insist(std::ranges::count(callee->variables, name) +
                       std::ranges::count(parameters_.variables, name, &Variable::name) ==
                   1,
               "a bound has a variable that is not its own");
      }
      const Substitution there = bind_all(callee->variables, node.args());
      std::vector<Term> inside;
      for (const Term& argument : node.args()) inside.emplace_back(Op::IsInteger, std::vector{argument});
      inside.push_back(substitute(callee->extent(system_), there));
      return Term(Op::Cases, {Term(Op::And, inside), substitute(chosen, there)});
    });
  }

  // `term relation 0` wherever the bound speaks. No user can type the name of the unknown that stands for it.
  void add(Kind kind, const Bound& where, const Term& term, Relation relation = Relation::AtLeast) {
    if (term == 0 && kind == Kind::Signs) return;
    const Term extent = where.extent(system_);
    insist(!contains(extent, Op::Call), "a region calls an unknown");
    if (calls_any_of(term, system_.leading_to(group_, system_.reachable(names_of(term, Op::Call)))))
      throw LimitError("a bound on a `least` unknown cannot call that unknown");
    const std::string name = where.function + " condition " + std::to_string(result_.list.size());
    insist(system_.find(name) == nullptr, "the name of a condition is taken");
    Equation equation{.name = name,
                      .variables = where.variables,
                      .body = term,
                      .condition = extent,
                      .parameters = parameters_.variables,
                      .allowed = parameters_.allowed};
    for (const std::string& index : chosen_) {
      equation.variables.push_back(index);
      equation.condition = all_of({equation.condition, Term(Op::IsInteger, {variable(index)})});
    }
    result_.system.define(equation);
    result_.list.push_back({kind, bound_on(equation, relation, 0)});
  }

  const System& system_;
  const std::vector<Bound>& bounds_;
  const std::vector<LeastWitness>& witnesses_;
  Group group_;
  Parameters parameters_;
  LeastConditions result_;
  std::size_t index_ = 0;
  std::vector<std::string> chosen_;  // The further variables of the conditions. No user can type their names.
};

}  // namespace

Term least_operand(const Term& form, const Group& group) {
  return lowest_leaf(form, group, [&](const Term& leaf) { return calls_any_of(leaf, group) ? Term(0) : leaf; });
}

std::optional<Term> without_costs(const Term& form, const Group& group) {
  if (!calls_any_of(form, group)) return 0;
  if (form.is(Op::Call)) return form;
  std::vector<Term> parts = form.args();
  int factors = 0;
  for (std::size_t i = 0; i < (form.is_range() ? 1 : parts.size()); ++i) {
    if (parts[i].is_condition() || (form.is(Op::Multiply) && !calls_any_of(parts[i], group))) continue;
    const std::optional<Term> part = without_costs(parts[i], group);
    if (!part || (form.is(Op::Multiply) && ++factors > 1)) return std::nullopt;
    parts[i] = *part;
  }
  return Term(form.is(Op::Min) ? Op::Max : form.is(Op::RangeMin) ? Op::RangeMax : form.op(), parts, form.name());
}

LeastConditions least_conditions(const System& system, const Claim& claim, const std::vector<LeastWitness>& witnesses) {
  insist(!claim.bounds.empty() && !claim.proposition && !claim.is_asymptotic() && claim.holes().empty(),
         "the claim is not plain bounds");
  // An equation that came later could change the group.
  for (const std::string& name : system.reachable(claim.functions())) (void)system.at(name);
  return ConditionWriter(system, claim, witnesses).write();
}

Certificate least_certificate(const std::vector<LeastWitness>& witnesses, std::vector<Theorem> conditions) {
  Certificate certificate{.premises = std::move(conditions)};
  for (const auto& [upper, steps, rise] : witnesses)
    certificate.rank.insert(certificate.rank.end(), {upper, steps, rise});
  return certificate;
}

std::vector<LeastWitness> witnesses_in(const Certificate& certificate) {
  std::vector<LeastWitness> witnesses;
  const std::vector<Term>& terms = certificate.rank;
  for (std::size_t i = 0; i + 2 < terms.size(); i += 3) witnesses.push_back({terms[i], terms[i + 1], terms[i + 2]});
  return witnesses;
}

bool uses_least_rule(const System& system, const Claim& claim, const Certificate& certificate) {
  const auto is_proposition = [](const Theorem& premise) { return premise.claim().proposition.has_value(); };
  if (uses_program_rule(certificate)) return true;
  return certificate.parts.empty() && !claim.bounds.empty() && !claim.is_asymptotic() &&
         system.at(claim.bounds[0].function).least && std::ranges::none_of(certificate.premises, is_proposition);
}

Claim admissibility(const System& system, const std::string& function) {
  Claim claim;
  for (const std::string& name : system.group_of(function)) {
    claim.bounds.push_back(bound_on(system.at(name), Relation::Defined, 0));
    claim.bounds.back().condition = truth(false);
  }
  return claim;
}

std::pair<System, Group> check_least_rule(const System& system, const Claim& claim, const Certificate& certificate) {
  const LeastConditions conditions = least_conditions(system, claim, witnesses_in(certificate));
  insist(certificate.premises.size() == conditions.list.size(), "each condition needs one premise");
  const Group reached = system.reachable(claim.functions());
  Group used = reached;
  Group assumptions;
  for (std::size_t i = 0; i < conditions.list.size(); ++i) {
    const Theorem& premise = certificate.premises[i];
    insist(premise.claim() == Claim{{conditions.list[i].bound}} && premise.holds_in(conditions.system),
           "a premise is not its condition");
    for (const std::string& name : premise.system().names()) used.insert(name);
    assumptions.insert(premise.assumptions().begin(), premise.assumptions().end());
  }
  System equations;
  for (const std::string& name : used) {
    const Equation* equation = system.find(name);
    if (equation == nullptr) continue;
    insist(reached.contains(name) || equation->parameters.empty(), "a premise has other parameters");
    equations.define(*equation);
  }
  require_admissible(equations, certificate.premises, system.group_of(claim.bounds[0].function));
  return {equations, assumptions};
}

bool is_admissible(const System& equations, const std::string& function, const std::vector<Theorem>& premises) {
  const Equation& equation = equations.at(function);
  const auto rests_on_it = [&](const Theorem& premise) { return premise.system().find(function) != nullptr; };
  return !equation.least || std::ranges::any_of(premises, rests_on_it) ||
         (equation.sense == Sense::Equal && is_plainly_monotone(equations, equation.body));
}

void require_admissible(const System& equations, const std::vector<Theorem>& premises, const Group& own) {
  for (const std::string& name : equations.reachable_unless_plain(equations.tops())) {
    if (equations.find(name) != nullptr && !own.contains(name) && !is_admissible(equations, name, premises))
      throw LimitError("first prove a bound on " + name + ", which is a `least` unknown");
  }
}

bool exceeded_from_below(const System& system, const Bound& bound, const Substitution& point) {
  if (!system.at(bound.function).least || !bound.limits_above() || bound.is_asymptotic()) return false;
  Point at;
  for (const std::string& name : bound.variables) {
    const auto found = point.find(name);
    if (found == point.end() || !found->second.is(Op::Number) || !is_integer(found->second.number())) return false;
    at.push_back(floor_of(found->second.number()));
  }
  // The run of a strict inequation is none of its solutions.
  for (const std::string& name : system.reachable(Claim{{bound}}.functions())) {
    if (system.at(name).strict) return false;
  }
  Evaluator evaluator(system);
  if (contains(bound.region(), Op::Call) || !evaluator.holds(substitute(bound.extent(system), point))) return false;
  LeastValues values(system, bound.function);
  return std::ranges::any_of(kPointsVisited, [&](std::size_t count) {
    const std::optional<Rational> low = values.from_below(bound.function, at, count).value;
    return !low || evaluator.holds(Term(Op::Greater, {*low, substitute(bound.value, point)}));
  });
}

bool excludes_at(const System& system, const Bound& proved, const Bound& bound, const std::vector<Term>& point) {
  const auto is_integer_number = [](const Term& each) { return each.is(Op::Number) && is_integer(each.number()); };
  if (proved.function != bound.function || !system.at(bound.function).least || proved.relation >= Relation::Defined ||
      bound.relation >= Relation::Defined || proved.variables.size() != point.size() ||
      bound.variables.size() != point.size() || !std::ranges::all_of(point, is_integer_number) ||
      !parameters_of(system, Claim{{proved, bound}}.functions()).variables.empty()) {
    return false;
  }
  const auto there = [&](const Bound& of, const Term& term) { return substitute(term, bind_all(of.variables, point)); };
  const Term gap = difference_of(there(proved, proved.value), there(bound, bound.value));
  if (contains(gap, Op::Call)) return false;
  Evaluator evaluator(system);
  return evaluator.holds(there(proved, proved.extent(system))) && evaluator.holds(there(bound, bound.region())) &&
         ((proved.limits_above() && bound.limits_below() && evaluator.holds(Term(Op::Less, {gap, 0}))) ||
          (proved.limits_below() && bound.limits_above() && evaluator.holds(Term(Op::Greater, {gap, 0}))));
}

}  // namespace knaster
