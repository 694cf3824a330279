// Well-founded induction for any condition. The conclusion is proved at an arbitrary point of the region, and the
// proposition itself may be used at each point that the certificate names, where that is in the region and has a lower
// rank. The order of calls in a run plays no part, so each call needs a premise, or its body, to have a value.
#include <algorithm>

#include "core/base/effort.hpp"
#include "core/kernel/shape.hpp"
#include "core/kernel/walker.hpp"

namespace knaster {

namespace {

constexpr int kMostCases = 1'000'000;

Integer cases_of(const Cut& cut) {
  insist(cut.first <= cut.from && cut.period >= 1, "a cut is ill formed");
  return 1 + (cut.from - cut.first) + cut.period;
}

// Gives the cut's variable its value in this one of the cut's cases.
void enter_case(const Cut& cut, const Integer& which, Path& path, Environment& point) {
  const auto entry = point.find(cut.variable);
  insist(entry != point.end() && entry->second.is_integer(), "a cut needs an integer variable of the proposition");
  Poly& value = entry->second;
  const Integer start = cut.first + which - 1;
  const Integer stride = which == 0 ? -1 : start >= cut.from ? cut.period : 0;
  if (stride != 0) path.facts.assume(non_negative(value));
  value = value.scaled(stride) + start;
}

// For a comparison other than `!=`.
std::optional<Relation> relation_in(const Term& condition) {
  if (!condition.is_comparison() || condition.is(Op::NotEqual)) return std::nullopt;
  if (condition.is(Op::Equal)) return Relation::Equal;
  if (condition.is(Op::Less)) return Relation::Below;
  if (condition.is(Op::Greater)) return Relation::Above;
  return condition.is(Op::LessEqual) ? Relation::AtMost : Relation::AtLeast;
}

}  // namespace

std::size_t count_cases(const std::vector<Cut>& cuts) {
  Integer count = 1;
  std::set<std::string> names;
  for (const Cut& cut : cuts) {
    count = count * cases_of(cut);
    insist(names.insert(cut.variable).second && count <= kMostCases, "the cuts repeat a variable, or are too many");
  }
  return cln::cl_I_to_ulong(count);
}

bool Walker::prove_case(std::size_t index) {
  const Proposition& proposition = claim_.proposition.value();
  insist(!contains(proposition.region, Op::Call), "a region calls an unknown");
  current_ = nullptr;
  summands_.clear();
  indices_ = 0;
  Path first = start(proposition.variables);
  Frame here;
  for (const Variable& each : proposition.variables) here.values[each.name] = first.scope.at(each.name);
  Integer rest = to_integer(static_cast<std::int64_t>(index));
  for (const Cut& cut : certificate_.cuts) {
    enter_case(cut, cln::mod(rest, cases_of(cut)), first, here.values);
    rest = cln::floor1(rest, cases_of(cut));
  }

  // A run gives the value of an equation, but is only one of the functions that an inequation stands for.
  Point point;
  for (const Variable& each : proposition.variables) {
    if (const auto number = here.values.at(each.name).rational()) point.push_back(floor_of(*number));
  }
  const auto is_run = [&](const std::string& name) { return sense_of_run(system_, name) == Sense::Equal; };
  if (point.size() == proposition.variables.size() && rigid_.empty() &&
      (at_a_point_ || std::ranges::all_of(claim_.functions(), is_run))) {
    const Term holds(Op::Or, {Term(Op::Not, {proposition.region}), proposition.conclusion});
    if (!at_a_point_) at_a_point_ = evaluator_.compile(holds, proposition.names());
    spend(10);
    return evaluator_.holds(*at_a_point_, point);
  }

  Paths paths;
  for (Path& each : with_allowed_parameters(std::move(first))) {
    append(paths, grant(std::move(each), proposition.region, {here.values, true}));
  }
  for (const Instance& instance : certificate_.instances) {
    for (Path& each : std::exchange(paths, {})) append(paths, use_proposition(std::move(each), instance, here));
  }
  for (Path& each : paths) establish(std::move(each), proposition.conclusion, here);
  return true;
}

Paths Walker::use_proposition(Path path, const Instance& instance, const Frame& here) {
  insist(!instance.premise || *instance.premise < certificate_.premises.size(), "there is no such premise");
  const Claim& source = instance.premise ? certificate_.premises[*instance.premise].claim() : claim_;
  insist(source.proposition.has_value(), "an instance needs a proposition");
  const Proposition& used = *source.proposition;
  for (const Term& term : instance.point) insist(!contains(term, Op::Call), "a named point calls an unknown");
  Paths result;
  for (auto& [each, point] : walk_all(std::move(path), instance.point, here)) {
    const Frame there{environment(used.names(), point)};
    for (std::size_t i = 0; i < point.size(); ++i) {
      if (used.variables[i].integer) require_integer(each, point[i], instance.point[i], false);
    }
    Branches inside = decide(std::move(each), used.region, there);
    append(result, std::move(inside.no));
    for (Path& next : inside.yes) {
      Branches lower = instance.premise ? Branches{{std::move(next)}, {}} : descends(std::move(next), here, there);
      append(result, std::move(lower.no));
      for (Path& last : lower.yes) {
        last.place = advisor_.note(
            last, nullptr,
            {.kind = Event::Kind::Instance, .term = &used.conclusion, .frame = &there, .premise = instance.premise});
        append(result, grant(std::move(last), used.conclusion, {there.values, true}));
      }
    }
  }
  return result;
}

Walker::Branches Walker::descends(Path path, const Frame& from, const Frame& to) {
  for (const Term& term : certificate_.rank) insist(!contains(term, Op::Call), "a rank calls an unknown");
  Branches result;
  for (auto& [each, before] : walk_all(std::move(path), certificate_.rank, from)) {
    for (auto& [next, after] : walk_all(std::move(each), certificate_.rank, to)) {
      Branches lower = drops(std::move(next), before, after);
      append(result.yes, std::move(lower.yes));
      append(result.no, std::move(lower.no));
    }
  }
  return result;
}

// The paths on which the condition holds.
Paths Walker::grant(Path path, const Term& condition, const Frame& frame) {
  Paths result;
  if (const auto relation = relation_in(condition)) {
    for (auto& [each, x] : walk_all(std::move(path), condition.args(), frame)) {
      assume(each, fact_of(x[0], *relation, x[1]), {Event::Kind::Given, &condition, &frame});
      if (!each.facts.absurd()) result.push_back(std::move(each));
    }
    return result;
  }
  if (!condition.is(Op::And)) return decide(std::move(path), condition, frame).yes;
  result.push_back(std::move(path));
  for (const Term& operand : condition.args()) {
    for (Path& each : std::exchange(result, {})) append(result, grant(std::move(each), operand, frame));
  }
  return result;
}

// The same, once it is proved that there are no others.
Paths Walker::establish(Path path, const Term& condition, const Frame& frame) {
  const Need need{Need::Kind::Claim, condition};
  Paths result;
  if (const auto relation = relation_in(condition)) {
    for (auto& [each, x] : walk_all(std::move(path), condition.args(), frame)) {
      require(each, fact_of(x[0], *relation, x[1]), need, false);
      result.push_back(std::move(each));
    }
    return result;
  }
  if (!condition.is(Op::And)) {
    Branches sides = decide(std::move(path), condition, frame);
    rule_out(sides.no, need, false);
    return std::move(sides.yes);
  }
  result.push_back(std::move(path));
  for (const Term& operand : condition.args()) {
    for (Path& each : std::exchange(result, {})) append(result, establish(std::move(each), operand, frame));
  }
  return result;
}

}  // namespace knaster
