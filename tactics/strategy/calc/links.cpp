// Calculational proofs (Dijkstra and Scholten, Predicate Calculus and Program Semantics, chapter 4): each link has one
// reason. The kernel proves it with just that reason at hand, so a link that needs two is not proved.
#include "tactics/strategy/calc/links.hpp"

#include <algorithm>

#include "core/syntax/derived.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/strategy/calc/likeness.hpp"

namespace knaster::calc {
namespace {

// What is left of the condition when its sides have cancelled.
Term difference_of(const Term& condition) {
  const auto sides = sides_of(condition);
  return sides ? canonical(sides->first - sides->second) : condition;
}

// Whether a call stands under a root, in a divisor, or in a product with another.
bool needs_signs(const Term& term) {
  const auto calls = [](const Term& each) { return contains(each, Op::Call); };
  if (term.is(Op::Multiply) && std::ranges::count_if(term.args(), calls) > 1) return true;
  if (term.is(Op::Divide) && calls(term[1])) return true;
  if ((term.is(Op::Power) || term.is(Op::Sqrt) || term.is(Op::Ln) || term.is(Op::Log)) && calls(term[0])) return true;
  return std::ranges::any_of(term.args(), needs_signs);
}

// Algebra can prove much that a pupil takes from the hypothesis, so the look of a link decides which is tried first:
// it is the hypothesis but for a factor, or only one side has a call, a sum or a power of the goal's kind.
bool looks_like_hypothesis(const Task& task, const Substitution& here, const Term& condition) {
  const auto sides = sides_of(condition);
  if (!sides) return false;
  const Term difference = difference_of(condition);
  for (const Use& use : uses_just_before(task, here)) {
    const Term assumed = difference_of(use.statement(task));
    if (!assumed.is_condition() && are_proportional(difference, assumed)) return true;
  }
  // That 2^n >= 1 needs no hypothesis.
  const std::vector<Term> parts = inductive_parts(difference);
  const Term beside = replace_parts(difference, [&](const Term& each) {
    return std::ranges::count(parts, each) > 0 ? std::optional(Term(0)) : std::nullopt;
  });
  if (parts.size() == 1 && opaque_parts(difference).empty() && free_variables(beside).empty() && !derived_of(condition))
    return false;
  return std::ranges::any_of(inductive_parts(task.whole.conclusion), [&](const Term& part) {
    const auto has_like = [&](const Term& side) {
      return std::ranges::any_of(subterms(side, part.op()), [&](const Term& each) { return are_akin(part, each); });
    };
    return has_like(sides->first) != has_like(sides->second);
  });
}

}  // namespace

std::optional<std::pair<Term, Term>> sides_of(const Term& condition) {
  const auto derived = derived_of(condition);
  if (derived && derived->notion == Notion::Congruent) return std::pair(derived->operands[0], derived->operands[1]);
  return condition.is_comparison() ? std::optional(std::pair(condition[0], condition[1])) : std::nullopt;
}

Term unfolded_once(const Facts& facts, const Term& term) {
  return replace_parts(term, [&](const Term& each) -> std::optional<Term> {
    if (each.is_range()) return each;
    if (!each.is(Op::Call)) return std::nullopt;
    const Equation& equation = facts.context().system.at(each.name());
    Term body = with_arguments(equation.body, bind_all(equation.variables, each.args()));
    while (body.is(Op::Cases)) {
      std::size_t i = 0;
      while (i < body.args().size() && !contains(body[i], Op::Call) && facts.holds(negation(body[i]))) i += 2;
      if (i == body.args().size() || contains(body[i], Op::Call) || !facts.holds(body[i])) return each;
      body = Term(body[i + 1]);
    }
    return body;
  });
}

LinkChecker::LinkChecker(const Context& context, const Task& task, const Placement& placement, std::vector<Rank>& ranks)
    : context_(context), task_(task), placement_(placement), ranks_(ranks), facts_(placement.facts(context, task)) {}

// On paper nobody stops to show that the terms of a sequence are positive, unless that is the goal.
Facts LinkChecker::facts_for(const Term& condition) const {
  Facts facts = facts_;
  const auto is_sign = [](const Course& course) { return course.end == Term(0); };
  if (!needs_signs(condition) || std::ranges::any_of(task_.courses, is_sign)) return facts;
  for (const std::string& name : names_of(condition, Op::Call)) {
    for (const Relation relation : {Relation::Above, Relation::AtLeast}) {
      const Claim sign{{bound_on(context_.system.at(name), relation, 0)}};
      const auto theorem = try_stage(stage::kLinkAttempt, [&] { return prove(context_, sign).theorem; });
      if (!theorem) continue;
      facts = facts.knowing(*theorem);
      break;
    }
  }
  return facts;
}

std::vector<Use> LinkChecker::candidates(const Term& condition, bool dotted) const {
  std::vector<Use> uses = uses_in(task_, placement_.point, condition);
  const Term difference = difference_of(condition);
  // A call that cancels needs no hypothesis.
  std::erase_if(uses, [&](const Use& use) {
    const std::vector<Term> parts = opaque_parts(use.statement(task_));
    return !parts.empty() && std::ranges::none_of(parts, [&](const Term& part) { return occurs_in(part, difference); });
  });
  for (const Use& use : dotted ? uses_just_before(task_, placement_.point) : std::vector<Use>()) {
    if (std::ranges::count(uses, use) == 0) uses.push_back(use);
  }
  return uses;
}

// A standard sum is common knowledge, unless it is the one that the goal is about.
bool LinkChecker::may_close_sums(const Term& condition) const {
  const std::vector<Term> own = opaque_parts(substitute(task_.whole.conclusion, placement_.point));
  return std::ranges::none_of(opaque_parts(difference_of(condition)), [&](const Term& range) {
    return range.is_range() && std::ranges::any_of(own, [&](const Term& other) {
             return other.is_range() && same_by_algebra(range.with_args({range[0], range[1], other[2]}), other);
           });
  });
}

std::optional<Link> LinkChecker::by_algebra(const Facts& facts, const Term& condition) const {
  if (const auto theorem = facts.by_algebra(condition)) {
    const Term difference = difference_of(condition);
    const bool accumulates = contains(difference, Op::Sum) || contains(difference, Op::Product);
    // A call at a number is evaluated, and an unknown that is not recursive stands for its body.
    const auto is_spelt_out = [&](const Term& call) {
      return call.is(Op::Call) && (free_variables(call).empty() || context_.system.callees(call.name()).empty());
    };
    const Ground ground = std::ranges::any_of(opaque_parts(difference), is_spelt_out) ? Ground::Equation
                          : accumulates                                               ? Ground::Definition
                                                                                      : Ground::Algebra;
    return Link{.condition = condition, .ground = ground, .warrant = {{*theorem}}};
  }
  const bool may_close = may_close_sums(condition);
  if (const auto theorem = may_close ? facts.by_summing(condition) : std::nullopt)
    return Link{.condition = condition, .ground = Ground::Summing, .warrant = {{*theorem}}};
  auto warrant = termwise(facts, condition, truth(true), {});
  if (!warrant && may_close) warrant = by_extreme_terms(facts, condition);
  return warrant ? std::optional(Link{.condition = condition, .ground = Ground::Termwise, .warrant = *warrant})
                 : std::nullopt;
}

std::optional<Link> LinkChecker::by_equation(const Facts& facts, const Term& condition) const {
  if (const auto theorem = facts.by_equations(condition))
    return Link{.condition = condition, .ground = Ground::Equation, .warrant = {{*theorem}}};
  // The kernel knows a `max` over a range only by its witnesses, so two of them are compared as they are written.
  if (!condition.is_comparison() || !condition[0].is(Op::Call)) return std::nullopt;
  const Sense sense = context_.system.at(condition[0].name()).sense;
  if (sense != Sense::Equal && direction_of(condition.op()) != (sense == Sense::AtMost ? 1 : -1)) return std::nullopt;
  const Term unfolded = condition.with_args({unfolded_once(facts, condition[0]), condition[1]});
  const auto warrant = termwise(facts, unfolded, truth(true), {});
  return warrant ? std::optional(Link{.condition = condition, .ground = Ground::Equation, .warrant = *warrant})
                 : std::nullopt;
}

std::optional<Link> LinkChecker::by_stored(const Facts& facts, const Term& condition) const {
  constexpr int kMostTried = 8;
  const std::set<std::string> called = names_of(condition, Op::Call);
  const std::vector<NamedTheorem> stored = context_.theorems.all();
  int tried = 0;
  for (auto each = stored.rbegin(); each != stored.rend() && tried < kMostTried; ++each) {
    const Claim& claim = each->theorem.claim();
    const auto is_called = [&](const std::string& name) { return called.contains(name); };
    const bool bears = claim.functions().empty() || std::ranges::any_of(claim.functions(), is_called);
    if (!bears || claim == task_.claim || !is_usable(context_.system, each->theorem, called)) continue;
    ++tried;
    if (const auto theorem = facts.knowing(each->theorem).by_algebra(condition))
      return Link{.condition = condition, .ground = Ground::Stored, .stored = *each, .warrant = {{*theorem}}};
  }
  return std::nullopt;
}

std::optional<Link> LinkChecker::by_hypothesis(const Facts& facts, const Term& condition, bool dotted) {
  const std::vector<Use> uses = candidates(condition, dotted);
  // Calls say where the hypothesis is meant. Powers do not, so each point is tried by itself first.
  std::vector<std::vector<Use>> choices;
  if (opaque_parts(task_.whole.conclusion).empty() && uses.size() > 1) {
    for (const Use& use : uses) choices.push_back({use});
  }
  choices.push_back(uses);
  for (const std::vector<Use>& choice : choices) {
    const Availability found = availability(task_, facts_, placement_.point, choice, ranks_);
    if (found.available.empty()) continue;
    const auto theorem = facts.by_algebra(implication(statement_of(task_, found.available), condition));
    if (!theorem) continue;
    ranks_ = found.ranks;
    return Link{.condition = condition, .ground = Ground::Hypothesis, .uses = found.available, .warrant = {{*theorem}}};
  }
  return by_hypothesis_in_ranges(facts, condition);
}

std::optional<Link> LinkChecker::justify(const Term& condition, bool dotted) {
  const Facts facts = facts_for(condition);
  const bool is_identity = difference_of(condition) == Term(0);
  // The hypothesis of a false goal gives false links, and they are no slip.
  const bool seems_true = is_identity || !facts.failure_of(condition);
  const bool hypothesis_first =
      !seems_true || (!is_identity && looks_like_hypothesis(task_, placement_.point, condition));
  std::optional<Link> link;
  if (hypothesis_first) link = by_hypothesis(facts, condition, dotted);
  if (link || !seems_true) return link;
  link = by_algebra(facts, condition);
  if (!link) link = by_equation(facts, condition);
  if (!link && !hypothesis_first) link = by_hypothesis(facts, condition, dotted);
  return link ? link : by_stored(facts, condition);
}

Link LinkChecker::check(const Term& condition, bool dotted) {
  const std::optional<Link> link = justify(condition, dotted);
  return link ? *link : diagnose(condition);
}

}  // namespace knaster::calc
