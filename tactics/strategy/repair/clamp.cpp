// Clamping: a distance such as `n - x` counts steps only while it is not negative, and `max(0, n - x)` says so. It is a
// local repair on an infinite set.
#include <algorithm>
#include <span>

#include "tactics/algebra/expansion.hpp"
#include "tactics/strategy/repair/families.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostSummands = 6;

void collect_summands(const Term& term, std::vector<Term>& summands) {
  if (!term.is(Op::Add)) return summands.push_back(term);
  for (const Term& operand : term.args()) collect_summands(operand, summands);
}

Term sum_of(const std::vector<Term>& summands) { return summands.size() == 1 ? summands[0] : Term(Op::Add, summands); }

class Clamper {
 public:
  explicit Clamper(Profile& profile) : profile_(profile) {}

  std::vector<Change> run() {
    const Term& value = profile_.bound().value;
    Change inner{value, {}};
    inner.value = with_clamped_factors(value, inner.edits);
    split({value, {}});
    if (!inner.edits.empty()) split(inner);
    return std::move(changes_);
  }

 private:
  // A part that is always negative is a discount, and no distance.
  bool changes_sign(const Term& part) {
    const auto [entry, is_new] = changes_sign_.try_emplace(part, false);
    if (!is_new || is_constant(part)) return entry->second;
    const Profile::Formula formula = profile_.compile(part);
    std::set<int> signs;
    for (const Point& point : profile_.known()) signs.insert(sign_of(profile_.number(formula, point).value_or(0)));
    return entry->second = signs.contains(-1) && signs.contains(1);
  }

  static Term clamped(const Term& part, std::vector<Edit>& edits) {
    edits.push_back({Edit::Kind::Clamped, part});
    return {Op::Max, {0, part}};
  }

  Term with_clamped_factors(const Term& term, std::vector<Edit>& edits) {
    if (!term.is(Op::Add) && !term.is(Op::Multiply) && !term.is(Op::Divide)) return term;
    std::vector<Term> operands = term.args();
    for (Term& operand : operands) {
      const bool is_distance = !term.is(Op::Add) && operand.is(Op::Add) && changes_sign(operand);
      operand = is_distance ? clamped(operand, edits) : with_clamped_factors(operand, edits);
    }
    return {term.op(), operands};
  }

  void split(const Change& base) {
    std::vector<Term> summands;
    collect_summands(base.value, summands);
    if (summands.size() > kMostSummands) summands = {base.value};
    partition(base, summands, {});
  }

  // Each way to put the summands that are left into the groups, or into new ones.
  void partition(const Change& base, std::span<const Term> left, std::vector<std::vector<Term>> groups) {
    if (left.empty()) return offer(base, groups);
    groups.emplace_back();
    for (std::size_t i = groups.size(); i-- > 0;) {
      groups[i].push_back(left[0]);
      partition(base, left.subspan(1), groups);
      groups[i].pop_back();
      if (groups.back().empty()) groups.pop_back();
    }
  }

  void offer(Change change, const std::vector<std::vector<Term>>& groups) {
    spend(8);
    std::vector<Term> parts;
    for (const std::vector<Term>& group : groups) {
      const Term part = sum_of(group);
      const bool is_distance = changes_sign(part);
      if (!is_distance && group.size() > 1) return;
      parts.push_back(is_distance ? clamped(part, change.edits) : part);
    }
    change.value = sum_of(parts);
    if (!change.edits.empty()) changes_.push_back(std::move(change));
  }

  Profile& profile_;
  std::map<Term, bool, TermLess> changes_sign_;
  std::vector<Change> changes_;
};

}  // namespace

std::vector<Change> clampings(Profile& profile) {
  return profile.bound().limits_below() ? std::vector<Change>{} : Clamper(profile).run();
}

}  // namespace knaster
