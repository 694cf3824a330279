#include "tactics/strategy/calc/task.hpp"

#include <algorithm>

#include "core/syntax/derived.hpp"
#include "core/syntax/printer.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/prover/statements/induction_schemes.hpp"
#include "tactics/recurrence/calls.hpp"

namespace knaster::calc {
namespace {

const char* const kSubjectHole = "subject";

void require_explicit(const System& system, const Claim& claim) {
  if (claim.is_asymptotic()) {
    throw InputError("a chain proves a bound with its constants, and this goal is an order", {},
                     "`propose` such a bound and prove it; after `qed`, `auto` deduces the order");
  }
  if (!claim.holes().empty()) {
    throw InputError("the claim has a constant that is still unknown: ?" + *claim.holes().begin(), {},
                     "`propose` it with a number in its place");
  }
  for (const std::string& name : system.reachable(claim.functions())) {
    if (!system.at(name).least) continue;
    throw InputError("the runs of " + name + " need not end, so there is no induction for a chain to follow", {},
                     "`check` has the rule for a `least` equation");
  }
}

// Bounds share the variables of the first.
Proposition joined_bounds(const System& system, const std::vector<Bound>& bounds) {
  Proposition whole = proposition_of(system, bounds[0]);
  if (bounds.size() == 1) return whole;
  std::vector<Term> regions;
  std::vector<Term> conclusions;
  for (const Bound& bound : bounds) {
    if (bound.variables.size() != whole.variables.size()) {
      throw InputError("the bounds of this goal have different variables, so no one chain fits them", {},
                       "`propose` them one at a time");
    }
    const Substitution names = bind_all(bound.variables, variables(whole.names()));
    regions.push_back(substitute(bound.extent(system), names));
    conclusions.push_back(substitute(bound.statement(), names));
  }
  if (std::ranges::count(regions, regions[0]) != std::ssize(regions)) {
    for (std::size_t i = 0; i < regions.size(); ++i) conclusions[i] = implication(regions[i], conclusions[i]);
    whole.region = any_of(regions);
  }
  whole.conclusion = all_of(conclusions);
  return whole;
}

void add_parts(const Term& region, const Term& conclusion, std::vector<Part>& parts) {
  for (const Term& each : conjuncts(conclusion)) {
    const bool is_guarded = each.is(Op::Or) && each.args().size() == 2 && each[0].is(Op::Not);
    if (is_guarded && !contains(each[0], Op::Call)) {
      add_parts(all_of({region, each[0][0]}), each[1], parts);
    } else {
      parts.push_back({region, each});
    }
  }
}

std::optional<Course> course_to_a_multiple(std::size_t part, const Term& condition) {
  const Term gap = hole(kSubjectHole);
  if (auto derived = derived_of(condition)) {
    const Notion notion = derived->notion;
    if (notion != Notion::Divides && notion != Notion::Even && notion != Notion::Odd && notion != Notion::Congruent)
      return std::nullopt;
    const Term modulus = notion == Notion::Divides     ? derived->operands[0]
                         : notion == Notion::Congruent ? derived->operands[2]
                                                       : Term(2);
    const Term start = std::exchange(derived->operands[notion == Notion::Divides ? 1 : 0], gap);
    return Course{part, start, Op::Equal, lowered(*derived), modulus};
  }
  if (condition.is(Op::IsInteger)) return Course{part, condition[0], Op::Equal, condition.with_args({gap}), Term(1)};
  if (!condition.is(Op::Equal) || !condition[0].is(Op::Remainder)) return std::nullopt;
  const Term& modulus = condition[0][1];
  return Course{part, condition[0][0], Op::Equal,
                condition.with_args({condition[0].with_args({gap, modulus}), condition[1]}), modulus};
}

std::vector<Course> courses_for(const std::vector<Part>& parts) {
  std::vector<Course> courses;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Term& condition = parts[i].condition;
    const auto multiple = course_to_a_multiple(i, condition);
    if (multiple) courses.push_back(*multiple);
    const bool compares = condition.is_comparison() && !condition.is(Op::NotEqual);
    if (!multiple && !compares) {
      throw InputError("a chain cannot prove " + to_string(condition), {},
                       "it proves an equation, an inequality or a divisibility; `check` takes any statement");
    }
    if (!compares) continue;
    courses.push_back({i, condition[0], condition.op(), condition[1]});
    if (!multiple) courses.push_back({i, condition[1], reversed(condition.op()), condition[0], {}, true});
  }
  std::stable_partition(courses.begin(), courses.end(), [](const Course& course) { return !course.backwards; });
  return courses;
}

std::vector<Rank> ranks_for(const Context& context, const Task& task) {
  constexpr std::size_t kMostCombined = 3;
  std::vector<Rank> ranks;
  std::vector<Term> heights;
  for (const std::string& name : task.integers) heights.push_back(variable(name) - task.least(name));
  for (const Term& height : heights) ranks.push_back({height});
  for (const Course& course : task.courses) {
    if (!course.start.is(Op::Call) || course.backwards ||
        std::ranges::any_of(course.start.args(), [](const Term& arg) { return contains(arg, Op::Call); })) {
      continue;
    }
    auto rank = find_rank(context, course.start.name());
    if (!rank || rank->empty()) continue;
    const Substitution names = bind_all(context.system.at(course.start.name()).variables, course.start.args());
    for (Term& component : *rank) component = substitute(component, names);
    if (std::ranges::count(ranks, *rank) == 0) ranks.push_back(*rank);
  }
  heights.resize(std::min(heights.size(), kMostCombined));
  for (std::size_t i = 0; i < heights.size(); ++i) {
    for (std::size_t j = 0; j < heights.size(); ++j) {
      if (i != j) ranks.push_back({heights[i], heights[j]});
      if (i < j) ranks.push_back({heights[i] + heights[j]});
    }
  }
  return ranks;
}

}  // namespace

Term Course::closing(const Term& last, const Substitution& point) const {
  return fill_holes(substitute(end, point), {{kSubjectHole, last}});
}

Integer Task::least(const std::string& name) const {
  std::optional<Integer> lowest;
  for (const Part& part : parts) {
    const Integer own = interval_of(name, part.region).least.value_or(0);
    lowest = cln::min(lowest.value_or(own), own);
  }
  return lowest.value_or(0);
}

Substitution Task::identity() const { return bind_all(whole.names(), variables(whole.names())); }

Task task_of(const Context& context, const Claim& claim) {
  require_explicit(context.system, claim);
  if (!claim.proposition && claim.bounds[0].relation == Relation::Defined)
    throw InputError("a chain cannot prove termination", {}, "`terminates by RANK` checks a rank of your own");
  Task task{claim, claim.proposition ? *claim.proposition : joined_bounds(context.system, claim.bounds)};
  task.parameters = parameters_of(context.system, claim.functions());
  add_parts(task.whole.region, task.whole.conclusion, task.parts);
  task.courses = courses_for(task.parts);
  if (task.courses.empty()) throw InputError("this goal has no side for a chain to start from", {}, "type `check`");
  task.integers = statements::counting_variables(task.whole);
  for (const auto& [name, integer] : task.whole.variables) {
    if (integer && std::ranges::count(task.integers, name) == 0) task.integers.push_back(name);
  }
  task.ranks = ranks_for(context, task);
  return task;
}

int direction_of(Op relation) { return relation == Op::Equal ? 0 : relation < Op::Equal ? 1 : -1; }

bool is_strict(Op relation) { return relation == Op::Less || relation == Op::Greater; }

Op reversed(Op relation) {
  if (relation == Op::Equal) return relation;
  if (is_strict(relation)) return relation == Op::Less ? Op::Greater : Op::Less;
  return relation == Op::LessEqual ? Op::GreaterEqual : Op::LessEqual;
}

Op weakened(Op relation) {
  return relation == Op::Less ? Op::LessEqual : relation == Op::Greater ? Op::GreaterEqual : relation;
}

Term implication(const Term& premise, const Term& conclusion) {
  return premise.is(Op::True) ? conclusion : Term(Op::Or, {Term(Op::Not, {premise}), conclusion});
}

Term at_base_case(const System& system, const Term& call) {
  const Equation& equation = system.at(call.name());
  const std::set<std::string> group = system.group_of(call.name());
  std::vector<Term> guards;
  const std::vector<Piece> pieces = pieces_of(equation.body, equation.domain());
  for (const Piece& piece : pieces) {
    if (!calls_any(piece.value, group) && !contains(piece.guard, Op::Call)) guards.push_back(piece.guard);
  }
  if (guards.size() == pieces.size()) return truth(false);
  return substitute(any_of(guards), bind_all(equation.variables, call.args()));
}

}  // namespace knaster::calc
