// Links that compare sums, products or maxima term by term. The kernel proves the comparison of the terms at an
// arbitrary index, and that of the sides with a real variable for each range.
#include <algorithm>

#include "core/kernel/walker.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/strategy/calc/likeness.hpp"
#include "tactics/strategy/calc/links.hpp"

namespace knaster::calc {
namespace {

std::vector<Term> ranges_in(const Term& term) {
  std::vector<Term> ranges = opaque_parts(term);
  std::erase_if(ranges, [](const Term& each) { return !each.is_range() || contains(each[1] + each[2], Op::Call); });
  return ranges;
}

Term term_at(const Term& range, const std::string& index) {
  return substitute(range[0], {{range.name(), variable(index)}});
}

}  // namespace

Term with_hypothesis_in_ranges(const Task& task, const Substitution& here, const Term& term, int direction) {
  return replace_parts(term, [&](const Term& each) -> std::optional<Term> {
    if (!each.is_range() || !contains(each[0], Op::Call)) return std::nullopt;
    // An index that has the name of a variable of the goal would be taken for it.
    std::string index = each.name();
    while (here.contains(index)) index += "'";
    const Term body = term_at(each, index);
    return Term(each.op(), {with_hypothesis(task, uses_in(task, here, body), body, direction), each[1], each[2]},
                index);
  });
}

// `given` holds throughout, and the hypothesis may be used for the terms if there are `uses`.
std::optional<Warrant> LinkChecker::termwise(const Facts& facts, const Term& condition, const Term& given,
                                             const std::vector<Use>& uses) const {
  if (!condition.is_comparison()) return std::nullopt;
  const std::vector<Term> left = ranges_in(condition[0]);
  const std::vector<Term> right = ranges_in(condition[1]);
  if (left.empty() || left.size() != right.size()) return std::nullopt;
  Warrant warrant{{}, false};
  Facts outer = facts;
  std::vector<Term> premises = {given};
  std::vector<Term> sides = condition.args();
  for (std::size_t i = 0; i < left.size(); ++i) {
    const Term& a = left[i];
    const Term& b = right[i];
    if (a.op() != b.op() || !same_by_algebra(a[1], b[1]) || !same_by_algebra(a[2], b[2])) return std::nullopt;
    const std::string index = facts.unused_name(a.name());
    const Facts inner = facts.inside(a, index);
    const Term known =
        uses.empty() ? truth(true) : statement_of(task_, uses_in(task_, placement_.point, term_at(a, index)));
    std::optional<Op> relation;
    for (const Op op : {Op::Equal, Op::LessEqual, Op::GreaterEqual}) {
      Term compared = compare(term_at(a, index), op, term_at(b, index));
      if (a.is(Op::Product) && op != Op::Equal)
        compared = all_of({compared, compare(term_at(op == Op::LessEqual ? a : b, index), Op::GreaterEqual, 0)});
      const Term claim = implication(known, compared);
      const auto theorem = inner.failure_of(claim) ? std::nullopt : inner.by_algebra(claim);
      if (!theorem) continue;
      warrant.theorems.push_back(*theorem);
      relation = op;
      break;
    }
    if (!relation || (!a.is_accumulation() && !facts.holds(compare(a[1], Op::LessEqual, a[2])))) return std::nullopt;
    std::vector<Term> totals;
    for (std::size_t side = 0; side < 2; ++side) {
      totals.push_back(variable(outer.unused_name("total")));
      outer = outer.with({totals.back().name(), false});
      sides[side] = replace_parts(sides[side], [&](const Term& each) {
        return each == (side == 0 ? a : b) ? std::optional(totals.back()) : std::nullopt;
      });
    }
    premises.push_back(compare(totals[0], *relation, totals[1]));
  }
  const auto theorem = outer.by_algebra(implication(all_of(premises), condition.with_args(sides)));
  if (!theorem) return std::nullopt;
  warrant.theorems.push_back(*theorem);
  return warrant;
}

// A sum is compared with the number of its terms times the first or the last.
std::optional<Warrant> LinkChecker::by_extreme_terms(const Facts& facts, const Term& condition) const {
  if (!condition.is_comparison() || condition.is(Op::Equal) || !contains(condition[0], Op::Sum)) return std::nullopt;
  for (const std::size_t end : {2, 1}) {
    const Term flat = replace_parts(condition[0], [&](const Term& each) -> std::optional<Term> {
      if (!each.is(Op::Sum) || occurs_in(each, condition[1])) return std::nullopt;
      return each.with_args({substitute(each[0], {{each.name(), each[end]}}), each[1], each[2]});
    });
    const Term rest = condition.with_args({flat, condition[1]});
    if (facts.failure_of(rest)) continue;
    auto warrant = termwise(facts, compare(condition[0], weakened(condition.op()), flat), truth(true), {});
    const auto closed = warrant ? facts.by_summing(rest) : std::nullopt;
    if (!closed) continue;
    warrant->theorems.push_back(*closed);
    return warrant;
  }
  return std::nullopt;
}

std::optional<Link> LinkChecker::by_hypothesis_in_ranges(const Facts& facts, const Term& condition) {
  if (!condition.is_comparison()) return std::nullopt;
  std::vector<Rank> ranks = ranks_;
  std::vector<Use> uses;
  for (const Term& range : ranges_in(condition[0])) {
    const std::string index = facts.unused_name(range.name());
    if (!contains(range[0], Op::Call)) continue;
    const std::vector<Use> own = uses_in(task_, placement_.point, term_at(range, index));
    const Availability found = availability(task_, facts_.inside(range, index), placement_.point, own, ranks);
    if (found.available.size() < own.size()) return std::nullopt;
    ranks = found.ranks;
    append(uses, own);
  }
  if (uses.empty()) return std::nullopt;
  const Availability beside = availability(task_, facts_, placement_.point, candidates(condition, false), ranks);
  const Term given = statement_of(task_, beside.available);
  std::optional<Warrant> warrant = termwise(facts, condition, given, uses);
  if (!warrant) {
    // The right side may have gone on to pull out a factor, or to close the sum.
    const int direction = direction_of(condition.op());
    const Term middle =
        with_hypothesis(task_, beside.available,
                        with_hypothesis_in_ranges(task_, placement_.point, condition[0], direction), direction);
    warrant = termwise(facts, compare(condition[0], weakened(condition.op()), middle), given, uses);
    const auto rest = warrant ? by_algebra(facts, condition.with_args({middle, condition[1]})) : std::nullopt;
    if (!rest) return std::nullopt;
    append(warrant->theorems, rest->warrant.theorems);
  }
  ranks_ = beside.ranks;
  append(uses, beside.available);
  return Link{.condition = condition, .ground = Ground::Hypothesis, .uses = uses, .warrant = *warrant};
}

}  // namespace knaster::calc
