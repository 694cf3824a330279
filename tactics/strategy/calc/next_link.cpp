#include "tactics/strategy/calc/next_link.hpp"

#include <algorithm>

#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/strategy/calc/likeness.hpp"

namespace knaster::calc {
namespace {

using Move = NextLink::Move;

// Brings out the value at the point before: the last term of a sum, one factor of a power or of a factorial.
Term peeled(const Term& term) {
  return replace_parts(term, [](const Term& each) -> std::optional<Term> {
    const auto before = [](const Term& count) { return simplify(count - 1); };
    if (each.is_accumulation()) {
      const Term shorter = each.with_args({each[0], each[1], before(each[2])});
      const Term last = with_arguments(each[0], {{each.name(), each[2]}});
      return Term(each.is(Op::Sum) ? Op::Add : Op::Multiply, {shorter, last});
    }
    if (each.is(Op::Factorial)) return each[0] * each.with_args({before(each[0])});
    if (!each.is(Op::Power) || free_variables(each[1]).empty()) return std::nullopt;
    return each[0] * each.with_args({each[0], before(each[1])});
  });
}

class LinkFinder {
 public:
  LinkFinder(const Context& context, const Task& task, const CheckedChain& chain)
      : task_(task),
        chain_(chain),
        placement_(chain.placement),
        ranks_(chain.ranks),
        checker_(context, task, placement_, ranks_),
        facts_(placement_.facts(context, task)),
        from_(placement_.terms[chain.good()]) {}

  std::optional<NextLink> run() {
    for (const Course& course : placement_.courses) {
      if (direction_of(course.relation) * chain_.direction < 0) continue;
      for (const auto& [move, term] : course.modulus ? toward_a_multiple(course) : toward_the_end(course)) {
        if (term == from_) continue;
        for (const Op relation : {Op::Equal, course.relation, weakened(course.relation)}) {
          if (is_good(course, move, relation, term)) return NextLink{move, relation, term};
          if (course.relation == Op::Equal) break;
        }
      }
    }
    return std::nullopt;
  }

 private:
  using Moves = std::vector<std::pair<Move, Term>>;

  [[nodiscard]] bool has_used_hypothesis() const {
    return std::any_of(chain_.links.begin(), chain_.links.begin() + static_cast<std::ptrdiff_t>(chain_.good()),
                       [](const Link& link) { return link.ground == Ground::Hypothesis; });
  }

  [[nodiscard]] std::vector<Use> available() const {
    return availability(task_, facts_, placement_.point, uses_in(task_, placement_.point, from_), ranks_).available;
  }

  [[nodiscard]] Moves toward_the_end(const Course& course) const {
    const int direction = direction_of(course.relation);
    const Term start = substitute(course.start, placement_.point);
    const std::vector<Term> parts = inductive_parts(start);
    const auto is_own = [&](const Term& each) {
      return std::ranges::any_of(parts, [&](const Term& p) { return are_akin(p, each) && same_by_algebra(p, each); });
    };
    Moves moves;
    if (!has_used_hypothesis()) {
      moves.emplace_back(Move::Unfold, replace_parts(from_, [&](const Term& each) {
                           return each.is(Op::Call) && is_own(each) ? std::optional(unfolded_once(facts_, each))
                                                                    : std::nullopt;
                         }));
      if (chain_.good() == 0 && !start.is(Op::Call)) moves.emplace_back(Move::Peel, peeled(from_));
    }
    const Term ranged = with_hypothesis_in_ranges(task_, placement_.point, from_, direction);
    if (!has_used_hypothesis() || !opaque_parts(from_).empty())
      moves.emplace_back(Move::Hypothesis, with_hypothesis(task_, available(), ranged, direction));
    const Term end = with_arguments(course.end, placement_.point);
    if (has_rounding(from_) && !has_rounding(end) && !contains(from_, Op::Call))
      moves.emplace_back(Move::Unround, unrounded(from_));
    if (chain_.good() > 0 || parts.empty() || placement_.variables.empty()) moves.emplace_back(Move::Finish, end);
    return moves;
  }

  // c times the left side at the point before, and what is left over.
  [[nodiscard]] Moves toward_a_multiple(const Course& course) const {
    if (contains(from_, Op::Call)) return {{Move::Unfold, unfolded_once(facts_, from_)}};
    if (!opaque_parts(from_).empty()) return {{Move::Peel, peeled(from_)}};
    Moves moves;
    for (const Use& use : uses_just_before(task_, placement_.point)) {
      const Term earlier = with_arguments(course.start, use.point);
      std::vector<Term> factors;
      for (const Term& each : inductive_parts(course.start)) {
        const Term ratio = simplify(substitute(each, placement_.point) / substitute(each, use.point));
        if (ratio.is(Op::Number)) factors.push_back(ratio);
      }
      factors.emplace_back(1);
      for (const Term& factor : factors)
        moves.emplace_back(Move::Peel, Term(Op::Add, {factor * earlier, simplify(from_ - factor * earlier)}));
    }
    return moves;
  }

  bool is_good(const Course& course, Move move, Op relation, const Term& term) {
    const auto link = checker_.justify(Term(relation, {from_, term}));
    if (!link) return false;
    if (course.modulus)
      return move == Move::Unfold || evident_multiple(task_, placement_, checker_, course, term).has_value();
    // An estimate that passes the bound leads nowhere.
    const Term rest = compare(term, weakened(course.relation), substitute(course.end, placement_.point));
    return move != Move::Unround || !facts_.failure_of(rest);
  }

  const Task& task_;
  const CheckedChain& chain_;
  const Placement& placement_;
  std::vector<Rank> ranks_;
  LinkChecker checker_;
  Facts facts_;
  Term from_;
};

}  // namespace

std::optional<NextLink> find_next_link(const Context& context, const Task& task, const CheckedChain& chain) {
  return LinkFinder(context, task, chain).run();
}

}  // namespace knaster::calc
