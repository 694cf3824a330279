#include "tactics/strategy/calc/chain.hpp"

#include <algorithm>

#include "core/syntax/derived.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/strategy/calc/likeness.hpp"

namespace knaster::calc {
namespace {

Term condition_of_link(const WrittenChain& written, const Placement& placement, std::size_t i) {
  const Term& left = placement.terms[i];
  const Term& right = placement.terms[i + 1];
  if (!written.links[i].congruent) return Term(written.links[i].relation, {left, right});
  const std::optional<Term>& own = placement.courses[0].modulus;
  if (!own) {
    throw InputError("a congruence cannot prove this goal", written.terms[i + 1].span(),
                     "it is for a goal such as `6 | 7^n - 1`; use =, <= or >=");
  }
  const Term modulus = written.modulus.value_or(substitute(*own, placement.point));
  if (!same_by_algebra(modulus, substitute(*own, placement.point)))
    throw InputError("this is not the modulus of the goal", modulus.span(), "leave it out, and the goal's is meant");
  return lowered({Notion::Congruent, {left, right, modulus}});
}

bool can_follow(const Course& course, int direction) {
  return direction == 0 || (!course.modulus && direction_of(course.relation) != -direction);
}

// A sum of terms in brackets counts as those terms.
void add_summands(const Term& term, std::vector<Term>& summands) {
  if (!term.is(Op::Add)) return summands.push_back(term);
  for (const Term& each : term.args()) add_summands(each, summands);
}

std::optional<Link> overshoot_of(const Facts& facts, const Placement& placement) {
  const Course& course = placement.courses[0];
  if (course.modulus || course.relation == Op::Equal) return std::nullopt;
  const Term rest = compare(placement.terms.back(), weakened(course.relation), substitute(course.end, placement.point));
  const auto failure = opaque_parts(rest).empty() ? facts.failure_of(rest) : std::nullopt;
  if (!failure || !failure->has_value) return std::nullopt;
  return Link{.condition = rest,
              .fault = Fault::False,
              .point = failure->point,
              .left = facts.value_at(rest[0], failure->point),
              .right = facts.value_at(rest[1], failure->point)};
}

class Finisher {
 public:
  Finisher(const Context& context, const Task& task, CheckedChain& chain, LinkChecker& checker)
      : task_(task),
        chain_(chain),
        placement_(chain.placement),
        checker_(checker),
        facts_(placement_.facts(context, task)) {}

  void run() {
    for (const Course& course : placement_.courses) {
      if (!can_follow(course, chain_.direction)) continue;
      const std::optional<Link> last = closing_link(course);
      if (!last) continue;
      if (is_whole_goal(course)) {
        chain_.links[0].fault = Fault::WholeGoal;
        chain_.end = CheckedChain::End::Broken;
        return;
      }
      const auto is_strict_link = [](const Link& link) { return is_strict(link.condition.op()); };
      if (is_strict(course.relation) && std::ranges::none_of(chain_.links, is_strict_link)) {
        if (chain_.covers.empty()) chain_.end = CheckedChain::End::NotStrict;
        continue;
      }
      chain_.implied.push_back(*last);
      if (auto first = identity(substitute(course.start, placement_.point), placement_.terms[0]))
        chain_.implied.push_back(*first);
      const int side = course.relation == Op::Equal ? chain_.direction * (course.backwards ? -1 : 1) : 0;
      chain_.covers.push_back({course.part, side >= 0, side <= 0});
      chain_.end = CheckedChain::End::Reached;
    }
  }

 private:
  [[nodiscard]] std::optional<Link> identity(const Term& a, const Term& b) const {
    const Term condition = compare(a, Op::Equal, b);
    if (a == b) return Link{condition};
    const auto theorem = facts_.failure_of(condition) ? std::nullopt : facts_.by_algebra(condition);
    return theorem ? std::optional(Link{.condition = condition, .warrant = {{*theorem}}}) : std::nullopt;
  }

  std::optional<Link> closing_link(const Course& course) {
    const Term& last = placement_.terms.back();
    if (course.modulus) return evident_multiple(task_, placement_, checker_, course, last);
    // Where the point is a number, algebra would evaluate the calls that the chain has yet to.
    const Term end = substitute(course.end, placement_.point);
    if (opaque_parts(last).size() > opaque_parts(end).size()) return std::nullopt;
    // What is merely put in for a call or a sum has yet to be worked out.
    const bool was_put_in = chain_.links.back().ground == Ground::Hypothesis && !(last == end) &&
                            !is_as_tidy(last, with_arguments(course.end, placement_.point));
    return was_put_in ? std::nullopt : identity(last, end);
  }

  // The prover can do in one link what the exercise is meant to take apart.
  [[nodiscard]] bool is_whole_goal(const Course& course) const {
    if (chain_.links.size() != 1 || placement_.variables.empty() || course.modulus) return false;
    const Link& link = chain_.links[0];
    const Term statement = substitute(task_.parts[course.part].condition, placement_.point);
    const bool is_outright =
        link.ground == Ground::Algebra || link.ground == Ground::Summing || link.ground == Ground::Termwise;
    return link.ground == Ground::Hypothesis || (is_outright && !inductive_parts(statement).empty() &&
                                                 !same_by_algebra(placement_.terms[0], placement_.terms[1]));
  }

  const Task& task_;
  CheckedChain& chain_;
  const Placement& placement_;
  LinkChecker& checker_;
  Facts facts_;
};

}  // namespace

std::optional<Link> evident_multiple(const Task& task, const Placement& placement, LinkChecker& checker,
                                     const Course& course, const Term& last) {
  const Term start = substitute(course.start, placement.point);
  const auto closes = [&](const Term& term) { return checker.justify(course.closing(term, placement.point)); };
  if (free_variables(last).empty() && opaque_parts(last).empty()) return closes(last);
  if (last == placement.terms[0]) return std::nullopt;
  const std::vector<Term> opaque = opaque_parts(start);
  if (std::ranges::any_of(opaque, [&](const Term& part) { return occurs_in(part, last); })) return std::nullopt;
  std::optional<Link> link = closes(last);
  if (!link || link->ground == Ground::Equation) return std::nullopt;
  const auto derived = derived_of(task.parts[course.part].condition);
  const bool is_to_zero = derived && (derived->notion == Notion::Divides || derived->notion == Notion::Even);
  if (!opaque.empty() || !is_to_zero) return link;
  // The left side at the point before may stand there without brackets.
  std::vector<Term> summands;
  add_summands(last, summands);
  for (const Use& use : uses_just_before(task, placement.point)) {
    std::vector<Term> earlier;
    add_summands(substitute(course.start, use.point), earlier);
    std::vector<Term> rest = summands;
    for (const Term& each : earlier) {
      const auto found = std::ranges::find_if(rest, [&](const Term& other) { return same_by_algebra(each, other); });
      if (found != rest.end()) rest.erase(found);
    }
    if (rest.size() + earlier.size() != summands.size() || use.part != course.part) continue;
    const auto by_hypothesis = checker.by_hypothesis(link->condition);
    return by_hypothesis ? by_hypothesis : link;
  }
  // Otherwise each part must be a multiple, but for some that make a multiple of the left side before: 7*7^n - 7 + 6.
  Term rest = 0;
  for (const Term& each : last.is(Op::Add) ? last.args() : std::vector{last}) {
    if (!closes(each)) rest = rest + each;
  }
  const auto is_earlier = [&](const Use& use) { return are_proportional(rest, substitute(course.start, use.point)); };
  const bool is_evident =
      free_variables(rest).empty() || std::ranges::any_of(uses_just_before(task, placement.point), is_earlier);
  return is_evident ? link : std::nullopt;
}

CheckedChain check_chain(const Context& context, const Task& task, const WrittenChain& written,
                         std::vector<Rank> ranks) {
  CheckedChain chain{.placement = place(context, task, written), .ranks = std::move(ranks)};
  LinkChecker checker(context, task, chain.placement, chain.ranks);
  for (std::size_t i = 0; i < written.links.size(); ++i) {
    Link& link = chain.links.emplace_back(
        checker.check(condition_of_link(written, chain.placement, i), written.links[i].dotted));
    const int direction = direction_of(written.links[i].relation);
    const auto allows = [&](const Course& course) { return can_follow(course, direction); };
    if (link.fault == Fault::None &&
        (direction * chain.direction < 0 || std::ranges::none_of(chain.placement.courses, allows))) {
      link.fault = Fault::WrongWay;
    }
    if (link.fault != Fault::None) {
      chain.end = CheckedChain::End::Broken;
      const auto wrong =
          Facts(context, task.whole.variables, task.whole.region, task.parameters).failure_of(task.whole.conclusion);
      if (wrong && wrong->has_value) chain.goal_false_at = wrong->point;
      return chain;
    }
    if (direction != 0) chain.direction = direction;
  }
  if (!chain.links.empty()) Finisher(context, task, chain, checker).run();
  if (chain.end == CheckedChain::End::Short && chain.direction != 0)
    chain.overshoot = overshoot_of(chain.placement.facts(context, task), chain.placement);
  return chain;
}

}  // namespace knaster::calc
