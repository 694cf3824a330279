// What a tactic found besides its verdict: how it proved a claim, or what it changed. repl/wording puts it into words.
#pragma once

#include "core/kernel/theorem.hpp"
#include "tactics/base/reason.hpp"
#include "tactics/base/tactic_call.hpp"

namespace knaster {

// One change that a repair made to a bound.
struct Edit {
  enum class Kind : std::uint8_t {
    Added,         // `term`
    Subtracted,    // `term`
    Substituted,   // `change`
    Clamped,       // `term`, a part of the bound, so that it is not negative.
    Took,          // `term`, `where`
    TookValues,    // Those of the solution, at `points` points `where`; `scattered` if there are others between them.
    TookOwnValue,  // That of the equation, `where`.
    TookBaseCases,
    TookRate,  // That at which the solution settles.
    TookSolution,
    TookFollower,  // A bound that follows the solution.
    SplitEquality,
  };
  Kind kind;
  Term term = 0;
  Term where = truth(true);
  Substitution change = {};
  std::size_t points = 0;
  bool scattered = false;
  Substitution holes = {};         // The values that were fitted.
  std::optional<bool> above = {};  // The side, in a claim of several bounds.

  friend bool operator==(const Edit&, const Edit&) = default;
};

namespace remark {

enum Plain : std::uint8_t {
  kInductive,
  kEachByItself,
  kNeedsNoRepair,
  kMayBeTrue,  // The claim before its repair.
  kStepHolds,
  kStepHoldsBeyondFiniteSet,
  kWidened,
  kRoundingMended,
};

// How it was proved.
struct Induction {
  Theorem theorem;
};
struct EmptyRegion {
  Term region;
};
struct Unfolded {
  int times;
};
struct Lemmas {
  std::vector<Claim> claims;
};

// Where a statement is false: the comparison in it that fails, and the values of its sides.
struct FalseStatement {
  Substitution point;
  Term part;
  std::optional<Value> left;
  std::optional<Value> right;
};
struct HoldsFrom {
  Term condition;
};

// Orders. A side is deduced from the lemma, or without one is inductive.
struct SideProved {
  Theorem theorem;
  std::optional<Claim> lemma;
};
struct NoMultiple {
  Term order;
  bool above;
};
struct StepNeeds {
  Term hypothesis;
  Term needed;
};
// By the theorem of Akra and Bazzi. The sign says whether the calls outweigh the cost, match it, or fall short of it.
struct MasterCase {
  int sign;
  Term condition;
};
// No positive value of the constant satisfies the step at the point. Each side is `weight*constant + offset`.
struct NoConstantAt {
  struct Side {
    std::optional<Value> weight;
    std::optional<Value> offset;
  };
  std::string constant;
  bool above;
  Valuation at;
  Side step;
  Side claimed;
};
// What the step asks of the constant, near and far.
struct ConstantDrifts {
  std::string constant;
  bool above;
  std::pair<Valuation, double> near;
  std::pair<Valuation, double> far;
};

// Fits and solutions.
struct Holes {
  std::vector<std::pair<std::string, Term>> values;
};
struct Threshold {
  Term condition;
};
struct IterationStable {
  int round;
  bool narrowed;
};
struct TermsKept {
  std::size_t kept;
  std::size_t of;
};
// The orders of the sides of a solution, as far as they are known.
struct Growth {
  bool exact;
  std::optional<Term> lower = {};
  std::optional<Term> upper = {};
  bool alike = false;
  bool multivariate = false;
};
// Between the sides, far out.
struct Gap {
  Term size;
  bool is_order;
};
// Of the upper side to the lower, where each variable is 10^exponent.
struct Ratio {
  std::vector<std::string> variables;
  int exponent;
  double ratio;
};
struct AlsoProved {
  Claim claim;
};
struct MissingSides {
  Reason lower;  // Empty for a side that is there.
  Reason upper;
};
struct Likely {
  Bound bound;
};

// Repairs.
struct Repair {
  Claim before;
  Claim after;
  std::vector<Edit> edits;
};
struct MendedPoint {
  Valuation at;
  std::optional<Value> solution;
  std::optional<Value> before;
  std::optional<Value> after;
};
struct FalseOrder {
  Term order;
  Claim contrary;
  Term nearest;
};
// Along a line on which only `variable` moves, the old bound falls ever further behind the solution.
struct FasterIn {
  std::string variable;
  Substitution others;
};
// A repair of another kind that was proved too.
struct OtherRepair {
  TacticCall command;
  Claim claim;
};
struct NotRepaired {
  Reason cause;
};
struct ProvableSides {
  Claim claim;
};

}  // namespace remark

using Remark =
    OneOf<remark::Plain, remark::Induction, remark::EmptyRegion, remark::Unfolded, remark::Lemmas,
          remark::FalseStatement, remark::HoldsFrom, remark::SideProved, remark::MasterCase, remark::NoMultiple,
          remark::StepNeeds, remark::NoConstantAt, remark::ConstantDrifts, remark::Holes, remark::Threshold,
          remark::IterationStable, remark::TermsKept, remark::Growth, remark::Gap, remark::Ratio, remark::AlsoProved,
          remark::MissingSides, remark::Likely, remark::Repair, remark::MendedPoint, remark::FalseOrder,
          remark::FasterIn, remark::OtherRepair, remark::NotRepaired, remark::ProvableSides>;
using Remarks = std::vector<Remark>;

}  // namespace knaster
