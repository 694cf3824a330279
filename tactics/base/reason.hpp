// Why a tactic settled nothing. This is data: repl/wording puts it into words.
#pragma once

#include <optional>

#include "core/eval/value.hpp"
#include "core/term/claim.hpp"
#include "tactics/base/one_of.hpp"

namespace knaster {

// A point, with the names of its coordinates.
struct Valuation {
  std::vector<std::string> variables;
  Point point;
};

namespace reason {

// Those that need no more data.
enum Plain : std::uint8_t {
  kOutOfEffort,
  kOutOfTime,
  kInterrupted,
  kTooClose,  // Two numbers could not be compared.
  kHasHoles,
  kNotTerminating,
  kNoValues,  // The solution could not be evaluated anywhere.
  kRegionMayBeEmpty,
  kSidesNotJoined,
  kChoicesUnsettled,  // Those of `max` and `min`, in a fit.
  kStepNotProved,     // For any values of the holes that fit the sample.
  kNoStrongerClaim,
  kNoLocalRepair,
  kNoAddition,
  kNoPrecomposition,
  kNoHoleValues,
  kNoNearBound,
  kNoExactFormula,
};

// What core/ said: a limit on size, a point without a value, or the kernel's rejection.
struct Error {
  std::string message;
};
struct NoRank {
  std::string callee;
  std::optional<Term> call;               // Unless it depends on an index.
  std::vector<std::string> sinking = {};  // Variables that the call lowers, and that the domain lets go negative.
};
struct ChainTooDeep {
  int limit;
};
// An inequation puts no bound on its unknown on this side.
struct OpenSide {
  std::string function;
  bool above;
};
struct NoConstant {
  bool above;
  bool shown;  // The remarks show that there is none.
};

// A demand of the sample on the holes of a claim: that a bound holds at a point, or that its step does.
struct Demand {
  Valuation at;
  bool of_step;
  std::optional<Term> condition = {};  // If it is exact. False if no values meet it.
};
struct Clash {
  std::vector<Demand> demands;
  bool with_constraint;
};
struct Pole {
  Valuation at;
};
struct DivergingHole {
  std::string name;
};
struct NonlinearHoles {
  std::set<std::string> names;
};
struct TooManyHoles {
  std::size_t limit;
};

// Of the claim that `strengthen` was given.
struct StrongerFails {
  Valuation at;
  Value left;
  Value right;
  std::optional<Term> step = {};  // What its step needs, if it is that which fails.
};
struct DoesNotFollow {
  Claim lemma;
};

// A statement, at this point of its region.
struct NoValueAt {
  Substitution point;
  std::string cause;
};

// OpenStatement is in prover/statements/scheme.hpp, and OpenObligation in prover/induction/plan.hpp.
using Any =
    OneOf<Plain, Error, struct OpenObligation, NoRank, ChainTooDeep, OpenSide, NoConstant, Clash, Pole, DivergingHole,
          NonlinearHoles, TooManyHoles, StrongerFails, DoesNotFollow, NoValueAt, struct OpenStatement,
          struct CandidateNotProved, struct NoThreshold, struct NoTemplate, struct StrongerNotProved>;

// It holds at every sampled point.
struct CandidateNotProved {
  Claim claim;
  Any cause;
};
struct NoThreshold {
  Any without;
  Any with;
};
struct NoTemplate {
  Claim likeliest;
  Any cause;
};
struct StrongerNotProved {
  Any cause;
};

}  // namespace reason

using Reason = reason::Any;

}  // namespace knaster
