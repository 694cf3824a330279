// The one table of effort: what each stage of each tactic may spend. `set trace on` shows what it did spend.
#pragma once

#include <algorithm>
#include <limits>
#include <string_view>

#include "core/base/effort.hpp"

namespace knaster {

// A part of the effort that is left.
struct Share {
  int parts;
  int of;

  [[nodiscard]] std::int64_t units() const { return effort_left() / of * parts; }
};
inline constexpr Share kAll = {1, 1};

// A line of search that may fail without ending the tactic. It has its share, but no more than `most`.
struct Stage {
  std::string_view name;
  Share share;
  std::int64_t most = std::numeric_limits<std::int64_t>::max();

  [[nodiscard]] std::int64_t allowance() const { return std::min(most, share.units()); }
  [[nodiscard]] constexpr Stage at_most(std::int64_t units) const { return {name, share, std::min(most, units)}; }
  // A stage that nothing comes after need keep nothing back.
  [[nodiscard]] constexpr Stage last_if(bool last) const { return {name, last ? kAll : share, most}; }
  // For a stage that is tried many times, each with the allowance that it has now.
  [[nodiscard]] Stage fixed() const { return {name, kAll, allowance()}; }
};

namespace stage {

// sampling and recurrence
inline constexpr Stage kLint{"looking for points without a value", kAll, 50 * kMillisecond};
inline constexpr Stage kLintCallees{"listing the callees", kAll, kMillisecond / 20};
inline constexpr Stage kShrink{"shrinking the counterexample", kAll};
inline constexpr Stage kStepSearch{"searching one bound's step", kAll, 300 * kMillisecond};
inline constexpr Stage kSurvey{"surveying the step", kAll, 150 * kMillisecond};
inline constexpr Stage kEdge{"deciding an edge of the graph", kAll, 20 * kMillisecond};

// prover: obligations, ranks and companions
inline constexpr Stage kObligation{"proving an obligation", kAll, 400 * kMillisecond};
inline constexpr Stage kProducts{"multiplying facts", kAll, 60 * kMillisecond};
inline constexpr Stage kSummandOrder{"comparing the cases of a sum", kAll, 10 * kMillisecond};
inline constexpr Stage kRankFact{"testing a linear rank", kAll, 10 * kMillisecond};
inline constexpr Stage kShapedRank{"trying a rank that is not linear", kAll, 30 * kMillisecond};
inline constexpr Stage kCompanions{"proving companion facts", kAll, 200 * kMillisecond};

// prover: binomial sums
inline constexpr Stage kBinomialVariable{"proving a binomial identity in one variable", {2, 3}, 2000 * kMillisecond};
inline constexpr Stage kTelescoper{"finding the recurrence of a sum", kAll, 500 * kMillisecond};
inline constexpr Stage kSideCondition{"proving a side condition of a sum", kAll, 30 * kMillisecond};

// prover: `check`, `hybrid`, `unfold`, `transfer` and `terminates`
inline constexpr Stage kQuickInduction{"trying bare induction", {1, 2}};
inline constexpr Stage kCheckNear{"looking for a counterexample", {1, 3}};
inline constexpr Stage kCheckFar{"looking for a counterexample far out", {1, 3}};
inline constexpr Stage kCheckSuspect{"testing where the proof stumbled", {1, 3}};
inline constexpr Stage kCheckStep{"looking for a point where the step fails", {1, 3}};
inline constexpr Stage kCheckCause{"looking for the fact that is missing", {1, 2}, 50 * kMillisecond};
inline constexpr Stage kCheckProof{"searching for a proof", {7, 8}};  // The rest explains a failure.

// synthesis, `solve` and `guess`
inline constexpr Stage kByRoots{"solving by characteristic roots", {1, 16}};
inline constexpr Stage kByValues{"interpolating the values", {1, 16}};
inline constexpr Stage kBySum{"solving by a sum", {1, 16}};
inline constexpr Stage kByExponents{"solving for exponents", {1, 16}};
inline constexpr Stage kClosedFormProof{"proving a closed form", {1, 8}};
inline constexpr Stage kBeforeUnfolding{"trying induction before unfolding", {1, 2}};
inline constexpr Stage kTemplateFit{"fitting a template", {1, 8}};
inline constexpr Stage kTemplateProof{"proving a fitted template", {1, 3}};
inline constexpr Stage kSecondTry{"going back to a tight bound", {1, 2}};
inline constexpr Stage kPlainBound{"trying a plain bound", {1, 2}, 200 * kMillisecond};
inline constexpr Stage kCallee{"solving a callee", {15, 16}};
inline constexpr Stage kUpperBound{"looking for an upper bound", {1, 2}};
inline constexpr Stage kLowerBound{"looking for a lower bound", kAll};
// These three are for an equation that is not monotone, and keep effort back for both sides at once.
inline constexpr Stage kUpperBoundAlone{"looking for an upper bound", {1, 4}};
inline constexpr Stage kLowerBoundAlone{"looking for a lower bound", {1, 3}};
inline constexpr Stage kGuessAlone{"looking for the bound", {1, 2}};
inline constexpr Stage kBothSides{"looking for both sides at once", kAll};
inline constexpr Stage kJoinSides{"joining the sides", {1, 2}};
inline constexpr Stage kSolutionRemark{"measuring the solution", kAll, 30 * kMillisecond};

// `auto`, in order
inline constexpr Stage kAutoNear{"looking for a counterexample", {1, 8}};
inline constexpr Stage kAutoTheorems{"trying the stored theorems", {1, 8}};
inline constexpr Stage kAutoInduction{"trying induction", {1, 2}};
inline constexpr Stage kAutoSolution{"comparing with the exact solution", {1, 8}, 150 * kMillisecond};
inline constexpr Stage kAutoFar{"looking for a counterexample far out", {1, 3}};
inline constexpr Stage kAutoTransfer{"comparing the equations", {1, 4}};
inline constexpr Stage kAutoUnfolding{"unfolding the equation", {1, 5}};
inline constexpr Stage kAutoCheck{"explaining the failure", {1, 5}};
inline constexpr Stage kLemmas{"looking for lemmas", kAll};

// Lemmas, for `auto` and `strengthen`: the routes in order, and then their parts
inline constexpr Stage kWidening{"widening the region", {1, 3}};
inline constexpr Stage kSubdomains{"proving subdomains in order", {1, 3}};
inline constexpr Stage kWithCompanions{"looking for companion facts", {1, 3}};
inline constexpr Stage kTightening{"looking for a tighter bound", {1, 3}};
inline constexpr Stage kFromSolution{"solving the equation", kAll};
inline constexpr Stage kWiderBound{"proving a wider bound", {1, 2}};
inline constexpr Stage kSubdomain{"proving one subdomain", {1, 3}};
inline constexpr Stage kAfterSubdomains{"using the subdomains so far", {1, 8}};
inline constexpr Stage kRangeFacts{"bounding the range of the calls", {1, 2}};
inline constexpr Stage kLimitFact{"proving the limit as a bound", {1, 3}};
inline constexpr Stage kJointInduction{"proving the goal with a companion", {1, 4}};
inline constexpr Stage kScaledPartners{"bounding the rest of the system", {1, 2}};
inline constexpr Stage kSubtracting{"subtracting a lower-order term", {1, 6}};
inline constexpr Stage kTighterShape{"fitting a tighter shape", {1, 4}};
inline constexpr Stage kSolve{"solving for lemmas", {1, 2}};
inline constexpr Stage kOneUnfolding{"unfolding a number of times", {1, 3}};
inline constexpr Stage kDeduction{"deducing the claim", {1, 2}};
inline constexpr Stage kPartInduction{"trying induction on one bound", {1, 3}};
inline constexpr Stage kPartUnfolding{"unfolding for one bound", {1, 3}};
inline constexpr Stage kFromLemmas{"proving the goal from the lemmas", kAll};
inline constexpr Stage kStrengthenPoint{"looking for a counterexample", {1, 4}};
inline constexpr Stage kAsItStands{"trying induction", {1, 4}};
inline constexpr Stage kLemmaInduction{"trying induction on a lemma", {1, 2}};
inline constexpr Stage kLemmaUnfolding{"unfolding for a lemma", {1, 2}};

// Statements. Each scheme is first tried briefly, so that a hopeless one does not hold up the next.
inline constexpr Stage kSchemes{"searching for an induction", {1, 2}};
inline constexpr Stage kBriefScheme{"trying a scheme briefly", kAll, 30 * kMillisecond};
inline constexpr Stage kLongScheme{"trying a scheme at length", {1, 2}, 700 * kMillisecond};
inline constexpr Stage kStatementNear{"looking for a counterexample", {1, 8}};
inline constexpr Stage kStatementFar{"looking for a counterexample far out", {1, 6}, 1000 * kMillisecond};
inline constexpr Stage kSweep{"testing points", kAll};
inline constexpr Stage kAsStatement{"proving the bound as a statement", {1, 3}};
inline constexpr Stage kBinomialSum{"looking for a telescoping certificate", {1, 2}};
inline constexpr Stage kStrongerStatement{"looking for a stronger statement", {1, 3}};
inline constexpr Stage kStatementLemma{"proving a lemma", {1, 2}, 200 * kMillisecond};
inline constexpr Stage kAsBound{"proving the statement as a bound", {1, 2}};
inline constexpr Stage kStatementThreshold{"looking for a threshold", {1, 3}};

// Orders
inline constexpr Stage kOrderCheck{"trying the substitution method", {1, 4}};
inline constexpr Stage kOrderProof{"proving the order", {1, 2}};
inline constexpr Stage kOrderRefutation{"refuting the order", kAll};
inline constexpr Stage kRivalOrder{"proving a rival order", {1, 2}};
inline constexpr Stage kFarCorner{"looking for a far point of the region", kAll, 50 * kMillisecond};
inline constexpr Stage kMultiple{"trying multiples of the order", {1, 2}};
inline constexpr Stage kMultipleFirst{"trying multiples of the order", {1, 4}};  // Where fitted lemmas may follow.
inline constexpr Stage kMultipleInduction{"trying induction on a multiple", {1, 2}};
inline constexpr Stage kMultipleDeduction{"deducing a multiple from a lemma", {1, 3}};
inline constexpr Stage kLowerOrderTerms{"adding lower-order terms", {1, 3}};
inline constexpr Stage kLowerOrderFit{"fitting lower-order terms", {1, 3}};
inline constexpr Stage kWhyNoConstant{"explaining why no constant works", {1, 2}};

// `repair`
inline constexpr Stage kEquality{"repairing the equality", {1, 2}};
inline constexpr Stage kRepairPoint{"looking for a counterexample", {1, 6}};
inline constexpr Stage kUnrepaired{"proving the claim as it is", {1, 3}};
inline constexpr Stage kRepair{"looking for a repair", kAll};
inline constexpr Stage kFalseBound{"testing one bound", {1, 8}};
inline constexpr Stage kTrueBound{"trying induction on one bound", {1, 8}};
inline constexpr Stage kKeptBound{"trying induction on one bound", {1, 6}};
inline constexpr Stage kRepairBound{"repairing one bound", {1, 2}};
inline constexpr Stage kRepairedTogether{"proving the repaired bounds together", {1, 2}};
inline constexpr Stage kGivenHoles{"filling the given holes", {1, 2}};
inline constexpr Stage kSmallPatch{"patching a few points", {1, 2}};
inline constexpr Stage kExactAddition{"adding an exact term", {1, 2}};
inline constexpr Stage kClamping{"clamping the parts that go negative", {1, 4}, 400 * kMillisecond};
inline constexpr Stage kFromDefect{"solving for the defect", {1, 3}, 1000 * kMillisecond};
inline constexpr Stage kDefectTerms{"fitting terms to the defect", {1, 2}, 300 * kMillisecond};
inline constexpr Stage kTargets{"finding bounds to cover", kAll};
inline constexpr Stage kReference{"fitting the bound's own terms", {1, 4}, 800 * kMillisecond};
inline constexpr Stage kCombined{"combining repairs", {1, 2}};
inline constexpr Stage kAddition{"choosing a term to add", {1, 4}};
inline constexpr Stage kPrecompositions{"shifting and scaling", kAll, 300 * kMillisecond};
inline constexpr Stage kPrecomposition{"choosing a substitution", {1, 3}};
inline constexpr Stage kScan{"scanning for false points", kAll, 50 * kMillisecond};
inline constexpr Stage kCandidate{"proving a candidate", {1, 2}};
// A candidate that needs more than these two allow is passed over for a looser one.
inline constexpr Stage kCandidateInduction{"trying brief induction", kAll, 400 * kMillisecond};
inline constexpr Stage kCandidateTightening{"looking for a tighter bound", kAll, 400 * kMillisecond};
inline constexpr Stage kCandidateSubtracting{"subtracting a lower-order term", kAll, 60 * kMillisecond};
inline constexpr Stage kCandidateBriefUnfolding{"unfolding the equation", kAll, 400 * kMillisecond};
inline constexpr Stage kCandidateBriefTightening{"looking for a tighter bound", kAll, 200 * kMillisecond};
inline constexpr Stage kCombinedBriefly{"combining repairs", {1, 2}, 1000 * kMillisecond};
inline constexpr Stage kCandidateFar{"looking for a counterexample far out", {1, 12}};
inline constexpr Stage kCandidateLongInduction{"trying induction", {1, 8}};
inline constexpr Stage kCandidateUnfolding{"unfolding the equation", {1, 8}};
inline constexpr Stage kOtherRepair{"proving a repair of another kind", {1, 4}, 30 * kMillisecond};
inline constexpr Stage kLostOrder{"looking for a line where the order is false", {1, 4}, 30 * kMillisecond};
inline constexpr Stage kMendedPoint{"finding the point that was mended", {1, 2}};

// `hint`, suggestions and `cone`
inline constexpr Stage kHintProof{"trying `auto`", {1, 2}};
inline constexpr Stage kHintRepair{"trying a repair", {1, 2}};
inline constexpr Stage kSuggestions{"looking for a next step", kAll, 60 * kMillisecond};
inline constexpr Stage kSuggestion{"trying a next step", {1, 2}};
inline constexpr Stage kRay{"proving a ray", {1, 20}};

// Verdicts
inline constexpr Stage kStrongerOrder{"proving a stronger order", {1, 3}};
// What the session asks before it gives a verdict, or takes a goal or an assumption
inline constexpr Stage kDisproof{"checking the counterexample", kAll};
inline constexpr Stage kSigns{"proving that weights and costs are not negative", {1, 2}, 400 * kMillisecond};
inline constexpr Stage kRegionTest{"comparing the region with the domain", kAll, 10 * kMillisecond};
inline constexpr Stage kCycles{"looking for a run that comes back to itself", kAll, 40 * kMillisecond};
inline constexpr Stage kKnownCycle{"repeating a run that came back to itself", {1, 4}};
inline constexpr Stage kRecurrentSet{"looking for a set that runs never leave", kAll, 40 * kMillisecond};

// Expected costs and sizes
inline constexpr Stage kFromBelow{"iterating from 0", {1, 3}, 40 * kMillisecond};
inline constexpr Stage kFarFromBelow{"iterating from 0 on more points", {1, 3}, 400 * kMillisecond};
inline constexpr Stage kLeastRule{"proving a bound on the least solution", {2, 3}};
inline constexpr Stage kLeastCondition{"proving a condition of the rule", {1, 2}, 1000 * kMillisecond};
inline constexpr Stage kLeastTemplate{"fitting a template to the step", {1, 3}, 1000 * kMillisecond};
inline constexpr Stage kLeastSolution{"bounding the least solution", {1, 2}};
inline constexpr Stage kLeastSigns{"looking for a negative weight or cost", kAll, 50 * kMillisecond};
inline constexpr Stage kStandIn{"solving a simpler equation in its place", {1, 3}};

// Claims from an entry point
inline constexpr Stage kGeneralising{"looking for the general claim", {1, 3}, 1500 * kMillisecond};
inline constexpr Stage kGeneralisingAtLength{"looking for the general claim at length", {1, 4}, 1500 * kMillisecond};
inline constexpr Stage kEntryInduction{"trying brief induction", {1, 4}, 40 * kMillisecond};
inline constexpr Stage kReachedStates{"inferring the states that are reached", {1, 3}, 300 * kMillisecond};
inline constexpr Stage kPotential{"fitting a potential", {1, 2}, 400 * kMillisecond};
inline constexpr Stage kFewerFacts{"dropping a fact of the invariant", {1, 4}, 15 * kMillisecond};
inline constexpr Stage kAccumulators{"generalising the accumulators", {1, 2}, 400 * kMillisecond};
inline constexpr Stage kLoopInvariant{"looking for a loop invariant", {1, 2}, 400 * kMillisecond};
inline constexpr Stage kAcceleration{"counting the steps of a loop", {1, 2}, 400 * kMillisecond};
inline constexpr Stage kAggregate{"adding up a counter's costs", {3, 4}};

// Proofs that read well, for `explain`
inline constexpr Stage kWritingCase{"writing a case of a proof", {2, 3}, 2500 * kMillisecond};
inline constexpr Stage kReadableProof{"finding a proof that reads well", {1, 3}, 900 * kMillisecond};
inline constexpr Stage kCheckingLine{"checking a line of a proof", {1, 2}, 150 * kMillisecond};

// `calc`
inline constexpr Stage kLinkAttempt{"trying one reason for a link", {1, 4}, 300 * kMillisecond};
inline constexpr Stage kLinkNear{"testing a link", {1, 8}};
inline constexpr Stage kLinkFar{"testing a link far out", {1, 6}, 100 * kMillisecond};
inline constexpr Stage kChainBase{"proving the base cases", {1, 2}};
inline constexpr Stage kChainJoin{"joining the links", {1, 3}, 1000 * kMillisecond};
inline constexpr Stage kPlainProof{"looking for a plainer proof", {1, 2}, 100 * kMillisecond};
inline constexpr Stage kChainInduction{"proving the step that the chains show", {7, 8}};

// `solve`: orders by the class of the equation
inline constexpr Stage kMasterTheorem{"applying the master theorem", {1, 2}, 1000 * kMillisecond};
inline constexpr Stage kDivideSolver{"solving by divide and conquer", kAll};
inline constexpr Stage kTightConstants{"fitting tight constants", {1, 3}, 1200 * kMillisecond};
inline constexpr Stage kMasterCase{"proving a case of the master theorem", {1, 2}, 600 * kMillisecond};
inline constexpr Stage kPredictedOrder{"proving the order that the class predicts", {1, 2}, 1000 * kMillisecond};
inline constexpr Stage kRatioSolver{"bounding the ratio of successive values", {1, 2}, 3000 * kMillisecond};
inline constexpr Stage kOrderOfFormula{"finding the order of the formula", {1, 2}, 100 * kMillisecond};
inline constexpr Stage kConvolutionSolver{"telescoping a convolution", {1, 3}, 1000 * kMillisecond};
inline constexpr Stage kMapSolver{"bounding the orbit of a map", {1, 3}, 1000 * kMillisecond};
inline constexpr Stage kOrbitLemma{"proving an invariant of the map", {1, 2}, 200 * kMillisecond};
inline constexpr Stage kGrowthLemma{"proving a bound of the right order", {1, 2}, 1000 * kMillisecond};

// `solve`: exact solvers
inline constexpr Stage kExactSolver{"solving by the theory of its class", {1, 2}, 3000 * kMillisecond};
inline constexpr Stage kEveryConstant{"solving for every value of the constants", {1, 4}, 1000 * kMillisecond};
inline constexpr Stage kExactCandidate{"finding a closed form", {1, 2}, 1000 * kMillisecond};
inline constexpr Stage kAsPlainEquation{"solving it as an equation", {1, 16}};
inline constexpr Stage kExactProof{"proving a closed form by algebra", {2, 3}};
inline constexpr Stage kExactSearch{"searching for the proof of a closed form", {1, 2}, 500 * kMillisecond};
inline constexpr Stage kHypergeometricSolutions{"looking for hypergeometric solutions", {1, 2}, 200 * kMillisecond};
inline constexpr Stage kClosingSum{"closing a sum", {1, 3}, 200 * kMillisecond};
inline constexpr Stage kBeyondAlgebra{"proving a side condition of a closed form", {1, 2}, 100 * kMillisecond};

// `solve`: loops
inline constexpr Stage kLoopBounds{"bounding loops by their ranks", {3, 4}};
inline constexpr Stage kLoopSearch{"finding ranks and sizes", {1, 2}, 2500 * kMillisecond};
inline constexpr Stage kLoopInvariants{"finding invariants", {1, 3}};
inline constexpr Stage kLoopPhases{"splitting loops into phases", {1, 2}, 1500 * kMillisecond};
inline constexpr Stage kLoopHull{"taking a convex hull", kAll, 5 * kMillisecond};
inline constexpr Stage kLoopProof{"proving the bounds on loops", kAll, 3500 * kMillisecond};
inline constexpr Stage kLoopObligation{"proving a step of a loop", kAll, 100 * kMillisecond};
inline constexpr Stage kLoopsExactly{"running loops in closed form", {1, 4}, 1000 * kMillisecond};

}  // namespace stage

// Limits that are no stage. Most are for evaluation at one point, or at all the points of one scan.
namespace budget {

inline constexpr Share kSolve = {19, 20};      // The rest is for the summary.
inline constexpr Share kOneTemplate = {1, 6};  // Of what the search for a bound starts with. Its fit has half of this.
inline constexpr Share kTrends = {3, 4};
inline constexpr std::int64_t kImplication = 300 * kMillisecond;
inline constexpr std::int64_t kQuickInduction = 15 * kMillisecond;
inline constexpr std::int64_t kQuickInductionPerBound = 5 * kMillisecond;

inline constexpr std::int64_t kGlance = kMillisecond / 100;
inline constexpr std::int64_t kGap = kMillisecond / 20;
inline constexpr std::int64_t kCheapPoint = kMillisecond / 2;
inline constexpr std::int64_t kPoint = kMillisecond;
inline constexpr std::int64_t kCondition = 2 * kMillisecond;
inline constexpr std::int64_t kTableEntry = 4 * kMillisecond;
inline constexpr std::int64_t kPreciseValue = 40 * kMillisecond;
inline constexpr std::int64_t kFarGuard = 300 * kMillisecond;

inline constexpr std::int64_t kNearShrink = 5 * kMillisecond;
inline constexpr std::int64_t kWideScan = 8 * kMillisecond;
inline constexpr std::int64_t kValleys = 10 * kMillisecond;
inline constexpr std::int64_t kDigits = 10 * kMillisecond;
inline constexpr std::int64_t kRays = 50 * kMillisecond;
inline constexpr std::int64_t kFarShrink = 50 * kMillisecond;
inline constexpr std::int64_t kSample = 60 * kMillisecond;
inline constexpr std::int64_t kSpecialPoints = 600 * kMillisecond;
inline constexpr std::int64_t kLongestTrends = 3000 * kMillisecond;

}  // namespace budget
}  // namespace knaster
