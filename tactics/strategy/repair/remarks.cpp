// What is worth saying beside a repair: where the order changed, and what else would have done.
#include <algorithm>

#include "tactics/algebra/tidy.hpp"
#include "tactics/strategy/repair/search.hpp"
#include "tactics/strategy/strengthen/routes.hpp"

namespace knaster {
namespace {

constexpr std::size_t kLinesTried = 40;
constexpr int kNearOnLine = 8;
constexpr int kFarOnLine = 128;
constexpr double kDrawingAway = 1.5;
constexpr std::size_t kLongestOtherPatch = 6;
constexpr int kLongestOtherShift = 2;
constexpr int kLargerOther = 3;

}  // namespace

std::optional<remark::FasterIn> RepairSearch::line_of_faster_growth(const std::string& name) {
  const auto axis = static_cast<std::size_t>(std::ranges::find(bound_.variables, name) - bound_.variables.begin());
  const auto inside = profile_.compile(bound_.extent(context_.system));
  const auto ahead = profile_.compile((bound_.subject() - bound_.value) / (Term(Op::Abs, {bound_.value}) + 1));
  const auto lead_at = [&](Point point, int distance) {
    point[axis] = point[axis] + distance;
    return profile_.holds(inside, point).value_or(false) ? to_double(profile_.number(ahead, point).value_or(0)) : 0;
  };
  for (const Point& start : profile_.first(kLinesTried)) {
    const double near = lead_at(start, kNearOnLine);
    if (near <= 0 || lead_at(start, kFarOnLine) < kDrawingAway * near + 1) continue;
    remark::FasterIn line{name, {}};
    for (std::size_t i = 0; i < start.size(); ++i) {
      if (i != axis) line.others.emplace(bound_.variables[i], start[i]);
    }
    return line;
  }
  return std::nullopt;
}

// Only by means that `auto` has too, since the command will prove it anew.
std::optional<remark::OtherRepair> RepairSearch::other_repair(const std::optional<Change>& change,
                                                              const TacticCall& command) {
  if (!change || change->edits.empty() || !is_close(change->value)) return std::nullopt;
  const Bound other = bound_.with(bound_.relation, change->value);
  if (!by_induction(context_, {{other}}) && !by_subtracting(context_, other)) return std::nullopt;
  return remark::OtherRepair{command, {{other}}};
}

std::optional<remark::OtherRepair> RepairSearch::other_shift() {
  const std::set<std::string> used = free_variables(bound_.value);
  if (used.size() != 1) return std::nullopt;
  const Target values(profile_, std::nullopt);
  for (int distance = 1; distance <= kLongestOtherShift; ++distance) {
    const Term image = variable(*used.begin()) + values.side() * distance;
    const Substitution shift = {{*used.begin(), image}};
    const Change change{with_arguments(bound_.value, shift), {{.kind = Edit::Kind::Substituted, .change = shift}}};
    if (values.is_covered_by(change.value, 0)) return other_repair(change, {Verb::RepairPrecompose, image});
  }
  return std::nullopt;
}

Remarks RepairSearch::remarks_on(const Repaired& repaired) {
  Remarks remarks;
  if (bound_.relation == Relation::Equal || !repaired.remarks.empty()) return remarks;
  const Term& value = repaired.proof.claim.bounds[0].value;
  if (moving_variables(bound_).size() > 1 && bound_.limits_above()) {
    for (const std::string& name : faster_in(bound_, last_case(value), last_case(bound_.value))) {
      if (const auto line = try_stage(stage::kLostOrder, [&] { return line_of_faster_growth(name); }))
        remarks.emplace_back(*line);
    }
  }
  const auto change_to = [&](const Term& other) {
    return typical_size(profile_, Term(Op::Abs, {other - bound_.value}));
  };
  const auto offer = [&](Edit::Kind kind, const std::function<std::optional<remark::OtherRepair>()>& find) {
    if (std::ranges::all_of(repaired.edits, [&](const Edit& edit) { return edit.kind == kind; })) return;
    const auto other = try_stage(stage::kOtherRepair, find);
    if (!other || other->claim == repaired.proof.claim) return;
    // Beside a patch, any bound in one piece is worth a look.
    const bool is_patch = value.is(Op::Cases) && !bound_.value.is(Op::Cases);
    if (is_patch || change_to(other->claim.bounds[0].value) <= kLargerOther * change_to(value))
      remarks.emplace_back(*other);
  };
  offer(Edit::Kind::TookValues, [&] {
    return other_repair(locally({bound_.value, {}}, kLongestOtherPatch, kLongestOtherPatch), {Verb::RepairLocal});
  });
  offer(bound_.limits_above() ? Edit::Kind::Added : Edit::Kind::Subtracted, [&] {
    const auto change = least_addition(Target(profile_, std::nullopt), {bound_.value, {1}});
    return other_repair(change, {Verb::RepairAdditive, change ? change->added : Term(0)});
  });
  offer(Edit::Kind::Substituted, [&] { return other_shift(); });
  return remarks;
}

}  // namespace knaster
