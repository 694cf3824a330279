#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/syntax/printer.hpp"
#include "repl/wording/wording.hpp"
#include "tactics/prover/induction/plan.hpp"
#include "tactics/prover/statements/scheme.hpp"

namespace knaster::wording {
namespace {

std::string in_short(const Claim& claim) {
  constexpr std::size_t kLongest = 240;
  const std::string text = to_string(claim);
  return text.size() <= kLongest ? text : text.substr(0, text.rfind(' ', kLongest)) + " ...";
}

std::string needed(const Need& need) {
  const std::string text = to_string(need.term);
  switch (need.kind) {
    case Need::Kind::Value:
      return fmt::format("that `{}` is defined", text);
    case Need::Kind::Case:
      return "that some case applies";
    case Need::Kind::Integer:
      if (need.term.is(Op::Call)) return fmt::format("that the arguments of `{}` are integers", text);
      if (need.term.is_range()) return fmt::format("that the ends of `{}` are integers", text);
      if (need.term.is(Op::Sqrt) || need.term.is(Op::Power))
        return fmt::format("that `{}` is never negative, as `{}` needs", to_string(need.term[0]), text);
      return fmt::format("that `{}` has an integer where it needs one; `floor` or `ceil` makes one", text);
    case Need::Kind::Domain:
      return fmt::format("that the call `{}` stays in the domain", text);
    case Need::Kind::Rank:
      return fmt::format("that the rank drops, and stays at least 0, at the call `{}`", text);
    case Need::Kind::Hypothesis:
    case Need::Kind::Point:
      return fmt::format("anything about the call `{}` where it leaves the claim's region", text);
    case Need::Kind::Telescope:
      return fmt::format("a bound on `{}`", text);
    default:
      return "the induction step";
  }
}

std::string lack(const reason::OpenCase& open, const std::optional<Valuation>& at) {
  const std::string guard = open.guard.is(Op::True) ? "" : " if " + to_string(open.guard);
  const std::string lead =
      fmt::format("could not prove the induction step in the case `{}{}`", to_string(open.body), guard);
  const std::string fact = to_string(open.fact);
  switch (open.lack) {
    case reason::OpenCase::Lack::Callee:
      return fmt::format(
          "{}. It needs {} bound on `{}`: prove one on {} and store it with `qed`, or let `auto` find it", lead,
          open.above ? "an upper" : "a lower", fact, open.fact.name());
    case reason::OpenCase::Lack::Region:
      return fmt::format("{}. There the call `{}` leaves the claim's region{}, so the hypothesis says nothing of it",
                         lead, fact, at ? ", as at " + point(*at) : "");
    default:
      return fmt::format("{}. It needs {}, which was neither proved nor seen to fail", lead, fact);
  }
}

struct ReasonWriter {
  std::string operator()(reason::Plain plain) const {
    switch (plain) {
      case reason::kOutOfEffort:
        return "out of effort; `set effort` allows more";
      case reason::kOutOfTime:
        return "out of time";
      case reason::kInterrupted:
        return "interrupted";
      case reason::kTooClose:
        return "two numbers are too close to compare";
      case reason::kHasHoles:
        return "the claim has constants that are not known yet";
      case reason::kNotTerminating:
        return "the equation was not shown to terminate; `terminates` says why";
      case reason::kNoValues:
        return "the solution could not be evaluated at any point";
      case reason::kRegionMayBeEmpty:
        return "no point of the region was found where all its variables are large; state the limit of one that stays "
               "small as a plain comparison, such as `c <= 1`";
      case reason::kSidesNotJoined:
        return "the two sides were proved, but not joined";
      case reason::kChoicesUnsettled:
        return "the choices of `max` and `min` did not settle";
      case reason::kStepNotProved:
        return "some values hold at every sampled point, but their step was not proved";
      case reason::kNoStrongerClaim:
        return "no stronger claim was found that is inductive";
      case reason::kNoLocalRepair:
        return "the points where it is false were not found to be finitely many, with the rest proved";
      case reason::kNoAddition:
        return "no added term of its own order gives a bound that could be proved";
      case reason::kNoPrecomposition:
        return "no shift or scaling of its arguments gives a bound that could be proved";
      case reason::kNoHoleValues:
        return "no values of the holes give a bound that could be proved";
      case reason::kNoNearBound:
        return "no bound near it could be proved, nor any other on that side";
      case reason::kNoExactFormula:
        return "no exact formula could be proved";
    }
    return "";
  }
  std::string operator()(const reason::Error& error) const { return error.message; }
  std::string operator()(const reason::OpenObligation& open) const {
    if (open.cause) return lack(*open.cause, open.at);
    return "could not prove " + needed(open.need) + (open.at ? ", at " + point(*open.at) : "");
  }
  std::string operator()(const reason::OpenStatement& open) const {
    const bool is_claim = open.need.kind == Need::Kind::Claim;
    const std::string what = !is_claim      ? needed(open.need)
                             : open.of_step ? "the induction step"
                                            : "it by algebra alone";
    if (open.need.kind == Need::Kind::Hypothesis) {
      return fmt::format("`{}` was not shown to have a value; `terminates` says why", to_string(open.need.term));
    }
    return "could not prove " + what + (open.point.empty() ? "" : ", at " + point(open.point));
  }
  std::string operator()(const reason::NoValueAt& none) const {
    return fmt::format("it has no value{} ({}); leave such points out with `for`",
                       none.point.empty() ? "" : " at " + point(none.point), none.cause);
  }
  std::string operator()(const reason::NoRank& none) const {
    if (none.call && !none.sinking.empty()) {
      return fmt::format(
          "no rank was found that drops at the call `{0}`: it lowers {1}, which the domain lets go negative without "
          "limit, so the run may not end; add `and {1} >= 0` to the equation's `for`",
          to_string(*none.call), none.sinking[0]);
    }
    return fmt::format(
        "no rank was found that drops at {}, so the run may not end; give one with `terminates by`, or `assume "
        "terminates`",
        none.call ? "the call `" + to_string(*none.call) + "`" : "a call of " + none.callee);
  }
  std::string operator()(const reason::ChainTooDeep& chain) const {
    return fmt::format("groups of unknowns call each other deeper than the limit of {}", chain.limit);
  }
  std::string operator()(const reason::OpenSide& open) const {
    return fmt::format("the inequation limits {} only from {}", open.function, open.above ? "below" : "above");
  }
  std::string operator()(const reason::NoConstant& none) const {
    const std::string side = none.above ? "upper" : "lower";
    return none.shown ? "no constant makes the step of the " + side + " bound hold"
                      : "no constant was found for the " + side + " bound";
  }
  std::string operator()(const reason::Clash& clash) const {
    constexpr std::size_t kLongestCondition = 40;
    std::vector<std::string> needs;
    for (const auto& [at, of_step, condition] : clash.demands) {
      const std::string place = (of_step ? "the step at " : "the bound at ") + point(at);
      if (condition && condition->is(Op::False)) return place + " fails whatever the holes are";
      const std::string need = condition ? to_string(*condition) : "";
      needs.push_back(condition && need.size() < kLongestCondition ? fmt::format("{} ({})", place, need) : place);
    }
    if (clash.with_constraint) needs.emplace_back("the conditions on the holes");
    return fmt::format("no values satisfy {}", fmt::join(needs, " and "));
  }
  std::string operator()(const reason::Pole& pole) const { return "the bound has no value at " + point(pole.at); }
  std::string operator()(const reason::DivergingHole& hole) const {
    return fmt::format("?{} must grow without end as the points go out, so the order is wrong", hole.name);
  }
  std::string operator()(const reason::NonlinearHoles& holes) const {
    return fmt::format("the claim is not linear in ?{}", fmt::join(holes.names, ", ?"));
  }
  std::string operator()(const reason::TooManyHoles& holes) const {
    return fmt::format("there are more than {} holes, the limit", holes.limit);
  }
  std::string operator()(const reason::StrongerFails& fails) const {
    const std::string left = fails.left.to_string(6);
    const std::string right = fails.right.to_string(6);
    if (!fails.step) {
      return fmt::format("the claim after `strengthen` is false at {}: the solution is {} and the bound is {}",
                         point(fails.at), left, right);
    }
    return fmt::format(
        "the claim after `strengthen` is not inductive: its step needs {}, which at {} sets {} against {}",
        to_string(*fails.step), point(fails.at), left, right);
  }
  std::string operator()(const reason::DoesNotFollow& gap) const {
    return to_string(gap.lemma) + " is proved, but the goal was not shown to follow from it";
  }
  std::string operator()(const reason::CandidateNotProved& candidate) const {
    return in_short(candidate.claim) + " holds at every sampled point, but was not proved: " + clause(candidate.cause);
  }
  std::string operator()(const reason::NoThreshold& none) const {
    const std::string without = clause(none.without);
    const std::string with = clause(none.with);
    return with == without ? without : without + "; nor does a threshold help, since " + with;
  }
  std::string operator()(const reason::NoTemplate& none) const {
    const std::string text = "no template fits the values";
    return none.cause.empty() ? text
                              : fmt::format("{}; for {}, {}", text, in_short(none.likeliest), clause(none.cause));
  }
  std::string operator()(const reason::StrongerNotProved& stronger) const {
    return "the claim after `strengthen` was not proved: " + clause(stronger.cause);
  }
};

}  // namespace

std::string clause(const Reason& reason) { return reason.empty() ? "" : reason.visit(ReasonWriter()); }

}  // namespace knaster::wording
