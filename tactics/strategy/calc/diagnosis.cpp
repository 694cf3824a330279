// Why a link has no reason: it is proved again with more than a link may use, and what it needed is to blame.
#include <algorithm>

#include "core/kernel/walker.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/strategy/calc/likeness.hpp"
#include "tactics/strategy/calc/links.hpp"

namespace knaster::calc {
namespace {

void add_values(const Facts& facts, Link& link) {
  const auto sides = sides_of(link.condition);
  if (!sides) return;
  link.left = facts.value_at(sides->first, link.point);
  link.right = facts.value_at(sides->second, link.point);
}

// A floor or a ceiling that one side has and the other lacks, if the link would be right without rounding.
std::optional<Term> dropped_rounding(const Facts& facts, const Link& link) {
  const Term& condition = link.condition;
  if (!condition.is_comparison() || contains(condition, Op::Call) || !has_rounding(condition) ||
      facts.failure_of(unrounded(condition))) {
    return std::nullopt;
  }
  for (const Op op : {Op::Floor, Op::Ceil, Op::Quotient}) {
    for (const Term& each : subterms(condition, op)) {
      const std::set<std::string> read = free_variables(each);
      if (!std::ranges::all_of(read, [&](const std::string& name) { return link.point.contains(name); })) continue;
      const auto rounded = facts.value_at(each, link.point);
      const auto exact = facts.value_at(inside_rounding(each), link.point);
      const bool is_kept = occurs_in(each, condition[0]) && occurs_in(each, condition[1]);
      if (rounded && exact && !same_rational(*rounded, *exact) && !is_kept) return each;
    }
  }
  return std::nullopt;
}

// Where there is none, anything would follow.
bool has_point(const Facts& facts) { return facts.failure_of(truth(false)).has_value(); }

bool trades_calls(const Term& comparison) {
  return opaque_parts(comparison[1]).size() < opaque_parts(comparison[0]).size();
}

Link failing_at(const Facts& facts, const Term& condition, const Falsification& failure) {
  Link link{.condition = condition, .fault = failure.has_value ? Fault::False : Fault::NoValue, .point = failure.point};
  if (!failure.has_value) {
    link.complaint = facts.complaint_at(condition, failure.point);
    return link;
  }
  add_values(facts, link);
  link.rounding = dropped_rounding(facts, link);
  return link;
}

}  // namespace

std::optional<Link> LinkChecker::blame_region(const Facts& facts, const Term& condition) const {
  const auto blame = [&](const Facts& where, const Use& use) {
    Link link{.condition = condition, .fault = Fault::OutsideClaim, .ground = Ground::Hypothesis, .uses = {use}};
    if (const auto failure = where.failure_of(use.region(task_))) link.point = failure->point;
    return link;
  };
  for (const Term& range : opaque_parts(condition)) {
    if (!range.is_range() || !contains(range[0], Op::Call) || contains(range[1] + range[2], Op::Call)) continue;
    if (const auto sides = sides_of(condition); sides && contains(sides->second, Op::Call)) continue;
    const std::string index = facts.unused_name(range.name());
    const Facts inner = facts_.inside(range, index);
    const std::vector<Use> uses =
        uses_in(task_, placement_.point, substitute(range[0], {{range.name(), variable(index)}}));
    const Availability found = availability(task_, inner, placement_.point, uses, ranks_);
    if (found.outside.empty()) continue;
    Link link = blame(inner, found.outside[0]);
    link.warrant.whole = false;
    return link;
  }
  const Availability found = availability(task_, facts_, placement_.point, candidates(condition, false), ranks_);
  if (found.outside.empty()) return std::nullopt;
  std::vector<Use> uses = found.available;
  Facts narrower = facts;
  for (const Use& use : found.outside) {
    narrower = narrower.where(use.region(task_));
    uses.push_back(use);
  }
  if (!has_point(narrower) || !narrower.by_algebra(implication(statement_of(task_, uses), condition)))
    return std::nullopt;
  Link link = blame(facts_, found.outside[0]);
  if (const auto failure = facts.failure_of(condition); failure && failure->has_value && failure->point == link.point)
    add_values(facts, link);
  return link;
}

std::optional<Link> LinkChecker::blame_length(const Facts& facts, const Term& condition) const {
  const Term unfolded = unfolded_once(facts, condition);
  std::vector<Use> uses = uses_in(task_, placement_.point, Term(Op::And, {condition, unfolded}));
  if (!contains(condition, Op::Call)) append(uses, uses_just_before(task_, placement_.point));
  const Availability found = availability(task_, facts_, placement_.point, uses, ranks_);
  const auto blame = [&](Fault fault, Ground ground, const std::vector<Use>& used) {
    return Link{.condition = condition, .fault = fault, .ground = ground, .uses = used};
  };
  if (!found.available.empty()) {
    const Term both = implication(statement_of(task_, found.available), condition);
    const Term spelt_out = implication(statement_of(task_, found.available), unfolded);
    if (facts.by_algebra(both)) return blame(Fault::TwoSteps, Ground::Definition, found.available);
    if (!(unfolded == condition) && (facts.by_algebra(spelt_out) || facts.by_equations(both)))
      return blame(Fault::TwoSteps, Ground::Equation, found.available);
    if (auto link = by_stored(facts, both)) {
      link->condition = condition;
      link->fault = Fault::TwoSteps;
      link->uses = found.available;
      return link;
    }
  }
  for (const Use& use : found.not_lower) {
    std::vector<Use> assumed = found.available;
    assumed.push_back(use);
    const Facts inside = facts.where(use.region(task_));
    if (has_point(inside) && inside.by_algebra(implication(statement_of(task_, assumed), condition)))
      return blame(Fault::Circular, Ground::Hypothesis, {use});
  }
  return std::nullopt;
}

Link LinkChecker::diagnose(const Term& condition) const {
  const Facts facts = facts_for(condition);
  if (auto link = blame_region(facts, condition)) return *link;
  std::optional<Falsification> failure = facts.failure_of(condition);
  if (!failure) {
    if (auto link = blame_length(facts, condition)) return *link;
    failure = facts.failure_of(condition, true);
  }
  Link link = failure ? failing_at(facts, condition, *failure) : Link{.condition = condition, .fault = Fault::TooLong};
  if (!condition.is_comparison() || !trades_calls(condition)) return link;
  const Availability found = availability(task_, facts_, placement_.point, candidates(condition, false), ranks_);
  const Term reachable = with_hypothesis(task_, found.available, condition[0], direction_of(condition.op()));
  if (reachable == condition[0]) return link;
  link.reachable = reachable;
  const Term rest = condition.with_args({reachable, condition[1]});
  const auto miss = failure || !opaque_parts(reachable).empty() ? std::nullopt : facts.failure_of(rest);
  if (!miss || !miss->has_value) return link;
  link.overshoots = true;
  link.point = miss->point;
  link.left = facts.value_at(reachable, link.point);
  link.right = facts.value_at(condition[1], link.point);
  return link;
}

}  // namespace knaster::calc
