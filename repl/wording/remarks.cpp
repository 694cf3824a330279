#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/kernel/certificate.hpp"
#include "core/kernel/least.hpp"
#include "core/syntax/printer.hpp"
#include "repl/wording/wording.hpp"
#include "tactics/prover/proving.hpp"

namespace knaster::wording {
namespace {

std::string evaluated_set(const FiniteSet& set, const Bound& bound) {
  if (!set.condition.is(Op::True)) return "where " + to_string(set.condition);
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < set.least.size(); ++i) {
    const std::string least = to_string(set.least[i]);
    parts.push_back(set.least[i] == set.most[i]
                        ? fmt::format("{} = {}", bound.variables[i], least)
                        : fmt::format("{} in {}..{}", bound.variables[i], least, to_string(set.most[i])));
  }
  return fmt::format("for {}", fmt::join(parts, ", "));
}

// "induction on n".
std::string method_of(const Theorem& theorem) {
  const std::string& function = theorem.claim().bounds[0].function;
  auto rank = rank_in(theorem, function);
  if (!rank) return theorem.system().at(function).least ? "algebra" : "induction on the run";
  // A constant only places this unknown among the others of its system.
  if (theorem.system().group_of(function).size() == 1)
    std::erase_if(*rank, [](const Term& part) { return part.is(Op::Number); });
  if (rank->empty() || *rank == std::vector<Term>{0}) return "cases";
  std::vector<std::string> parts;
  for (const Term& term : *rank) parts.push_back(to_string(term));
  return parts.size() == 1 ? "induction on " + parts[0] : fmt::format("induction on ({})", fmt::join(parts, ", "));
}

// "evaluation for n in 0..4, and elsewhere by induction on n". Nothing if no point was evaluated.
std::optional<std::string> hybrid_method_of(const Theorem& theorem) {
  const std::vector<Certificate::Part>& parts = theorem.certificate().parts;
  std::vector<std::string> sets;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!parts[i].evaluated) continue;
    const std::string set = evaluated_set(*parts[i].evaluated, theorem.claim().bounds[i]);
    if (std::ranges::count(sets, set) == 0) sets.push_back(set);
  }
  if (sets.empty()) return std::nullopt;
  return fmt::format("evaluation {}, and elsewhere by {}", fmt::join(sets, " and "), method_of(theorem));
}

// "32*c + 5".
std::string linear_side(const remark::NoConstantAt::Side& side, const std::string& constant) {
  const auto is = [](const std::optional<Value>& value, int number) {
    return value && same_rational(*value, Value::of(number));
  };
  const std::string slope = is(side.weight, 1) ? constant : brief(side.weight) + "*" + constant;
  if (is(side.offset, 0)) return slope;
  const std::string offset = brief(side.offset);
  return offset.starts_with('-') ? slope + " - " + offset.substr(1) : slope + " + " + offset;
}

// "n -> n + 1, m -> 2*m", or "?a = 1, ?b = 2".
template <typename Pairs>
std::string assignments(const Pairs& pairs, std::string_view mark, std::string_view arrow) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : pairs)
    parts.push_back(fmt::format("{}{} {} {}", mark, name, arrow, to_string(value)));
  return fmt::to_string(fmt::join(parts, ", "));
}

std::string deed(const Edit& edit) {
  const std::string place = edit.scattered ? fmt::format(" at {} points with ", edit.points) : " where ";
  const std::string where = edit.where.is(Op::True) ? "" : place + to_string(edit.where);
  switch (edit.kind) {
    case Edit::Kind::Added:
      return "added " + to_string(edit.term);
    case Edit::Kind::Subtracted:
      return "subtracted " + to_string(edit.term);
    case Edit::Kind::Substituted:
      return "substituted " + assignments(edit.change, "", "->");
    case Edit::Kind::Clamped:
      return "kept " + to_string(edit.term) + " from going below 0";
    case Edit::Kind::Took:
      return "took " + to_string(edit.term) + where;
    case Edit::Kind::TookValues:
      return (edit.points == 1 ? "took the solution's value" : "took the solution's values") + where;
    case Edit::Kind::TookOwnValue:
      return "took the equation's own value" + where;
    case Edit::Kind::TookBaseCases:
      return "took the equation's own value in its base cases";
    case Edit::Kind::TookRate:
      return "took the rate at which the solution settles";
    case Edit::Kind::TookSolution:
      return "took the exact solution";
    case Edit::Kind::TookFollower:
      return "took a bound that follows the solution";
    case Edit::Kind::SplitEquality:
      return "split the equality into two bounds";
  }
  return "";
}

std::string orders(const remark::Growth& growth) {
  const auto& [exact, lower, upper, alike, multivariate] = growth;
  const std::string where = multivariate ? " where every variable is large" : "";
  if (alike) {
    const std::string subject = exact ? "This is the exact solution. It is" : "Both sides are";
    return *upper == Term(0) ? subject + " 0 far out."
                             : fmt::format("{} of order {}{}.", subject, to_string(*upper), where);
  }
  if (exact) return "This is the exact solution.";
  if (lower && upper) {
    return fmt::format("The lower side is of order {} and the upper of order {}{}.", to_string(*lower),
                       to_string(*upper), where);
  }
  if (!lower && !upper) return "";
  return fmt::format("The {} side is of order {}{}.", lower ? "lower" : "upper", to_string(lower ? *lower : *upper),
                     where);
}

class RemarkWriter {
 public:
  explicit RemarkWriter(std::vector<std::string>& lines) : lines_(lines) {}

  void operator()(remark::Plain plain) const {
    switch (plain) {
      case remark::kInductive:
        return say("It is inductive as it stands.");
      case remark::kEachByItself:
        return say("Each bound is proved by itself.");
      case remark::kNeedsNoRepair:
        return say("It needs no repair: it is true as it stands, and needed only a proof.");
      case remark::kMayBeTrue:
        return say("No point was found where the old claim is false. It may be true, and need only a proof.");
      case remark::kStepHolds:
        return say("The induction step now holds everywhere.");
      case remark::kStepHoldsBeyondFiniteSet:
        return say("The induction step holds except on a finite set, which was evaluated.");
      case remark::kWidened:
        return say("The iteration was widened: the coefficients that still moved were set free.");
      case remark::kRoundingMended:
        return say("Rounding spoilt the quadratic programme's constants, so they were fitted exactly.");
    }
  }
  void operator()(const remark::Induction& proof) const {
    const Certificate& certificate = proof.theorem.certificate();
    if (const Claim& claim = proof.theorem.claim(); uses_least_rule(proof.theorem.system(), claim, certificate)) {
      if (claim.bounds[0].limits_above()) say("By Knaster-Tarski: the bound is not negative, and its step holds.");
      if (claim.bounds[0].limits_below()) {
        say("By optional stopping: the step holds from below, the expected number of steps is finite, and one step "
            "raises the bound by a bounded amount.");
      }
      return;
    }
    // Bounds that were proved as propositions.
    if (certificate.parts.empty() && certificate.premises.at(0).claim().proposition) {
      for (const Theorem& premise : certificate.premises) (*this)(remark::Induction{premise});
      return;
    }
    // The same claim in another form has the whole argument.
    for (const Theorem& premise : proof.theorem.certificate().premises) {
      if (to_string(premise.claim()) == to_string(proof.theorem.claim())) return (*this)(remark::Induction{premise});
    }
    say("By {}.", proof.theorem.claim().proposition
                      ? method_for_proposition(proof.theorem)
                      : hybrid_method_of(proof.theorem).value_or(method_of(proof.theorem)));
    for (const Theorem& premise : proof.theorem.certificate().premises) {
      const Claim& claim = premise.claim();
      // What only names a side of the statement says nothing to its reader.
      const bool names_a_side = claim.proposition && !premise.holds_in(proof.theorem.system());
      if (claim.proposition ? names_a_side : claim.bounds[0].relation == Relation::Defined) continue;
      // One that a search made, such as the certificate of a binomial sum, can fill a screen.
      constexpr std::size_t kLongestLemma = 200;
      const std::string text = to_string(claim);
      say("Using {}.", text.size() > kLongestLemma ? "a long lemma; `explain` has the argument" : text);
    }
  }
  void operator()(const remark::FalseStatement& wrong) const { say("{}", sentence(wrong)); }
  void operator()(const remark::HoldsFrom& threshold) const {
    say("It was false only at its first points, and holds for {}.", to_string(threshold.condition));
  }
  void operator()(const remark::EmptyRegion& empty) const {
    say("No integer point has {}, so this says nothing.", to_string(empty.region));
  }
  void operator()(const remark::Unfolded& unfolded) const {
    say("The step holds with the equation unfolded {} times.", unfolded.times);
  }
  void operator()(const remark::Lemmas& lemmas) const {
    if (lemmas.claims.size() == 1) return say("It follows from a lemma, proved first: {}", to_string(lemmas.claims[0]));
    say("It follows from lemmas, proved in this order:");
    for (const Claim& claim : lemmas.claims) lines_.back() += "\n  " + to_string(claim);
  }

  void operator()(const remark::SideProved& side) const {
    const std::string bound = to_string(side.theorem.claim());
    if (side.lemma) return say("{}: follows from {}.", bound, to_string(*side.lemma));
    say("{}: holds by {}.", bound, hybrid_method_of(side.theorem).value_or("induction"));
  }
  void operator()(const remark::NoMultiple& none) const {
    say("No positive multiple of {} stays {} that.", to_string(none.order), none.above ? "below" : "above");
  }
  void operator()(const remark::StepNeeds& step) const {
    say("With {} as the hypothesis, the step needs {}.", to_string(step.hypothesis), to_string(step.needed));
  }
  void operator()(const remark::NoConstantAt& none) const {
    say("At {} that reads {} {} {}, which no {} > 0 satisfies.", point(none.at), linear_side(none.step, none.constant),
        none.above ? "<=" : ">=", linear_side(none.claimed, none.constant), none.constant);
  }
  void operator()(const remark::ConstantDrifts& drift) const {
    say("That asks for {0} {1} {2:.4g} at {3}, and {0} {1} {4:.4g} at {5}, but {0} may not change with the point.",
        drift.constant, drift.above ? ">=" : "<=", drift.near.second, point(drift.near.first), drift.far.second,
        point(drift.far.first));
  }

  void operator()(const remark::Holes& holes) const { say("The holes are {}.", assignments(holes.values, "?", "=")); }
  void operator()(const remark::Threshold& threshold) const {
    say("No constants work at the first points, so the claim is for {}.", to_string(threshold.condition));
  }
  void operator()(const remark::IterationStable& stable) const {
    say("The iteration was stable in round {}{}.", stable.round, stable.narrowed ? ", and was then narrowed" : "");
  }
  void operator()(const remark::TermsKept& terms) const {
    say("The quadratic programme kept {} of {} terms.", terms.kept, terms.of);
  }
  void operator()(const remark::MasterCase& regime) const {
    const char* const cause = regime.sign > 0   ? "the leaves of the recursion outweigh its costs"
                              : regime.sign < 0 ? "the first call's cost outweighs the rest"
                                                : "every level of the recursion counts";
    say("By the master theorem (Akra and Bazzi): {}, since {}.", cause, to_string(regime.condition));
  }
  void operator()(const remark::Growth& growth) const {
    if (const std::string text = orders(growth); !text.empty()) say("{}", text);
  }
  void operator()(const remark::Gap& gap) const {
    say("{} {}.", gap.is_order ? "Their gap is of order" : "Far out they differ by", to_string(gap.size));
  }
  void operator()(const remark::Ratio& sides) const {
    const std::string amount = sides.ratio < 1.00001 ? "less than 0.001% above"
                               : sides.ratio < 1.99  ? fmt::format("{:.2g}% above", 100 * (sides.ratio - 1))
                                                     : fmt::format("{:.3g} times", sides.ratio);
    const std::string size =
        sides.exponent <= 3 ? to_string(power_of(10, sides.exponent)) : fmt::format("10^{}", sides.exponent);
    say("At {} = {} the upper is {} the lower.", fmt::to_string(fmt::join(sides.variables, " = ")), size, amount);
  }
  void operator()(const remark::AlsoProved& other) const { say("Also proved: {}", to_string(other.claim)); }
  void operator()(const remark::MissingSides& missing) const {
    const std::string lower = clause(missing.lower);
    const std::string upper = clause(missing.upper);
    if (lower == upper) return say("{}", lower);
    if (!lower.empty()) say("No lower bound: {}", lower);
    if (!upper.empty()) say("No upper bound: {}", upper);
  }
  void operator()(const remark::Likely& likely) const {
    say("Every sampled value fits this, but it was not proved: {}", to_string(likely.bound));
  }

  void operator()(const remark::Repair& repair) const {
    std::vector<std::string> deeds;
    for (const Edit& edit : repair.edits) {
      deeds.push_back(deed(edit));
      if (!edit.holes.empty()) deeds.back() += " with " + assignments(edit.holes, "?", "=");
      if (edit.above) deeds.back() += *edit.above ? " in the upper bound" : " in the lower bound";
    }
    say("before: {}", to_string(repair.before));
    say("after:  {}", to_string(repair.after));
    say("change: {}", fmt::to_string(fmt::join(deeds, "; ")));
  }
  void operator()(const remark::MendedPoint& mended) const {
    say("At {} the solution is {}; the bound was {} and is now {}.", point(mended.at), brief(mended.solution),
        brief(mended.before), brief(mended.after));
  }
  void operator()(const remark::FalseOrder& wrong) const {
    say("The order {} is itself false, since {}. The nearest order that was proved is {}.", to_string(wrong.order),
        to_string(wrong.contrary), to_string(wrong.nearest));
  }
  void operator()(const remark::FasterIn& faster) const {
    say("It now grows faster in {0}: at {1}, the values draw ever further away from the old bound as {0} grows.",
        faster.variable, point(faster.others));
  }
  void operator()(const remark::OtherRepair& other) const {
    say("Or `undo`, and `{}` gives {}", command(other.command), to_string(other.claim));
  }
  void operator()(const remark::NotRepaired& failure) const { say("Not repaired: {}.", clause(failure.cause)); }
  void operator()(const remark::ProvableSides& sides) const {
    say("These bounds can be proved: {}", to_string(sides.claim));
  }

 private:
  template <typename... Args>
  void say(fmt::format_string<Args...> text, Args&&... args) const {
    lines_.push_back(fmt::format(text, std::forward<Args>(args)...));
  }

  std::vector<std::string>& lines_;
};

}  // namespace

std::vector<std::string> sentences(const Remarks& remarks) {
  std::vector<std::string> lines;
  for (const Remark& remark : remarks) remark.visit(RemarkWriter(lines));
  return lines;
}

}  // namespace knaster::wording
