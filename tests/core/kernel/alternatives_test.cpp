#include "core/kernel/alternatives.hpp"

#include <gtest/gtest.h>

#include "core/eval/least_values.hpp"
#include "core/kernel/least.hpp"
#include "core/kernel/walker.hpp"
#include "core/term/choice.hpp"
#include "tactics/prover/expected/least.hpp"
#include "tactics/prover/induction/plan.hpp"
#include "tests/tactics/prover/problem.hpp"

namespace knaster {
namespace {

const std::string kDescent = "least f(x) = max(1 + f(k) for k in Z if 0 <= k < x) for x in Z";
const std::string kTwoPlaces =
    "least f(x) = { 1 + g(x) if x > 0; 0 otherwise } for x in Z\nleast g(x) = 1 + f(x-1) for x >= 1";

// A condition that is not proved gets a true theorem under its name, which the kernel must not take.
Certificate path_certificate(const Problem& read, Maxima maxima) {
  const ProgramConditions conditions = program_conditions(read.context.system, read.claim, maxima);
  Certificate certificate;
  for (const ProgramCondition& each : conditions.list) {
    std::optional<Theorem> theorem = induction::follow({conditions.system}, {{each.bound}}, {}).theorem;
    if (!theorem) {
      System forged = conditions.system;
      Equation zero = forged.at(each.bound.function);
      zero.body = 0;
      forged.define(zero);
      theorem = induction::follow({forged}, {{each.bound}}, {}).theorem;
    }
    certificate.premises.push_back(theorem.value());
  }
  return certificate;
}

bool takes(const System& system, const Claim& claim, const Certificate& certificate) {
  return std::holds_alternative<Theorem>(Kernel::check(system, claim, certificate));
}

// Each bound is read alone, with its own condition.
Problem program(const std::string& equations, const std::vector<std::string>& bounds) {
  Problem read = problem(equations, bounds[0]);
  for (std::size_t i = 1; i < bounds.size(); ++i) append(read.claim.bounds, problem(equations, bounds[i]).claim.bounds);
  return read;
}

bool is_proved(const std::string& equations, const std::vector<std::string>& bounds,
               Maxima maxima = Maxima::WrittenOut) {
  const Problem read = program(equations, bounds);
  return takes(read.context.system, read.claim, path_certificate(read, maxima));
}

TEST(ProgramRule, CoversEveryChoice) {
  EXPECT_TRUE(is_proved(kDescent, {"f(x) <= max(0, x)"}));
  EXPECT_FALSE(is_proved(kDescent, {"f(x) <= max(0, x - 1)"}));
  EXPECT_FALSE(is_proved("least f(x) = max(-k for k in Z if k <= 0)", {"f(x) <= 5"}));
  // Two choices with one index are still two.
  const std::string twice = "least f(x) = max(1 for k in Z if k = 0) + max(1 for k in Z if k = 1)";
  EXPECT_TRUE(is_proved(twice, {"f(x) <= 2"}));
  EXPECT_FALSE(is_proved(twice, {"f(x) <= 1"}));
}

TEST(ProgramRule, NeedsABoundThatIsNotNegative) {
  EXPECT_FALSE(is_proved("least f(x) = 1 + f(x-1) for x in Z", {"f(x) <= x"}));
}

TEST(ProgramRule, NeedsEachCallInsideSomeRegion) {
  EXPECT_TRUE(is_proved(kDescent, {"f(x) <= x for x >= 0"}));
  EXPECT_FALSE(is_proved(kDescent, {"f(x) <= x for x >= 1"}));
  EXPECT_TRUE(is_proved(kDescent, {"f(x) <= x for x >= 1", "f(x) <= 0 for x <= 0"}));
}

TEST(ProgramRule, EntersTheBodiesOfUnknownsWithoutABound) {
  EXPECT_TRUE(is_proved(kTwoPlaces, {"f(x) <= 2*max(0, x)"}));
  EXPECT_FALSE(is_proved(kTwoPlaces, {"f(x) <= max(0, x)"}));
  EXPECT_THROW(is_proved(kDescent + "\nleast h(x) = f(x)", {"h(x) <= x"}), LimitError);
}

TEST(ProgramRule, NeedsAValueOnEachPath) {
  EXPECT_FALSE(is_proved("least g(x) = 1 for x >= 1\nleast f(x) = g(x)", {"f(x) <= 1"}));
  // The reader would round this argument.
  Problem half = problem("least g(x) = 1\nleast f(x) = g(x)", "f(x) <= 1");
  half.context.system.define({.name = "f", .variables = {"x"}, .body = call("g", {variable("x") / 2}), .least = true});
  EXPECT_FALSE(takes(half.context.system, half.claim, path_certificate(half, Maxima::WrittenOut)));
  EXPECT_FALSE(is_proved("least f(x) = { 1 if x > 0 }", {"f(x) <= 1"}));
  EXPECT_FALSE(is_proved("f(x) = max(k for k in 1..x)", {"f(x) <= x"}));
  EXPECT_TRUE(is_proved("f(x) = max(k for k in 0..x)", {"f(x) <= x"}));
}

TEST(ProgramRule, ChargesEachCallOfAnOrdinaryEquation) {
  const std::string idle = "f(x) = { f(x+1) if x > 0; 0 otherwise }";
  EXPECT_TRUE(is_proved("least " + idle, {"f(x) <= 0"}));
  EXPECT_FALSE(is_proved(idle, {"f(x) <= 0"}));
  EXPECT_FALSE(is_proved("f(x) = { f(x) - x if x > 0; 0 otherwise }", {"f(x) <= 0"}));
  EXPECT_TRUE(is_proved("f(x) = { f(x-1) if x > 0; 0 otherwise }", {"f(x) <= x"}));
  EXPECT_THROW(is_proved("g(x) = g(x+1)\nleast f(x) = g(x)", {"f(x) <= 0", "g(x) <= 0"}), LimitError);
}

TEST(ProgramRule, NeedsCostsThatAreNotNegative) {
  EXPECT_FALSE(is_proved("least f(x) = { f(x-1) - 1 if x > 0; 0 otherwise }", {"f(x) <= 0"}));
}

TEST(ProgramRule, TakesOnlyUpperBoundsAndAddedCalls) {
  EXPECT_THROW(is_proved(kDescent, {"f(x) >= 0"}), Rejected);
  EXPECT_THROW(is_proved("least f(x) = { 2*f(x-1) if x > 0; 1 otherwise }", {"f(x) <= 1"}), LimitError);
  EXPECT_THROW(is_proved("f(x) = { 1 + f(f(x-1)) if x > 0; 0 otherwise }", {"f(x) <= x"}), LimitError);
}

TEST(ProgramRule, NamesOnlyMaximaOfIntegers) {
  const std::string cost = "f(x) = max(0, x) for x in Z";
  EXPECT_TRUE(is_proved(cost, {"f(x) <= max(0, x)"}, Maxima::Named));
  EXPECT_FALSE(is_proved(cost, {"f(x) <= max(0, x - 1)"}, Maxima::Named));
  // No integer equals this maximum, so a name for it would make the condition empty.
  EXPECT_FALSE(is_proved("f(x) = 7", {"f(x) <= max(1/2, -x)"}, Maxima::Named));
}

TEST(ProgramRule, GivesJustTheBoundsOfItsPremise) {
  const Problem read = program(kTwoPlaces, {"f(x) <= 2*max(0, x)", "g(x) <= 2*x - 1"});
  const System& system = read.context.system;
  const auto whole = std::get<Theorem>(Kernel::check(system, read.claim, path_certificate(read, Maxima::WrittenOut)));
  const Bound& first = read.claim.bounds[0];
  EXPECT_TRUE(takes(system, {{first}}, {.premises = {whole}}));
  EXPECT_FALSE(takes(system, {{first.with(Relation::AtMost, 0)}}, {.premises = {whole}}));
  EXPECT_FALSE(takes(problem(kDescent, "f(x) <= x").context.system, {{first}}, {.premises = {whole}}));
}

TEST(Choice, MayStandUnderAWeight) {
  const std::string walk = "least f(x) = { 0 if x = 0; 1 + f(x)/2 + max(f(k) for k in Z if 0 <= k < x)/2 otherwise }";
  for (const auto& [claim, holds] : {std::pair("f(x) <= 2*x", true), std::pair("f(x) <= 2*x - 1/2", false),
                                     std::pair("f(x) <= min(2*x, 4)", false)}) {
    const Problem read = problem(walk, claim);
    EXPECT_EQ(prove_least(read.context, read.claim).found(), holds) << claim;
  }
}

TEST(Choice, GetsNoLowerBoundFromTheRule) {
  const Problem read = problem(kDescent, "f(x) >= 0");
  EXPECT_THROW(least_conditions(read.context.system, read.claim, {{0, 0, 0}}), LimitError);
}

TEST(Choice, MayReachABoundThatEachValueStaysBelow) {
  const std::string near_one = "least f(x) = max(1 - 1/(k+1) for k in Z if k >= 0)";
  const Problem weak = problem(near_one, "f(x) <= 1");
  EXPECT_TRUE(prove_least(weak.context, weak.claim).found());
  const Problem strict = problem(near_one, "f(x) < 1");
  EXPECT_THROW(least_conditions(strict.context.system, strict.claim, {}), LimitError);
}

// A region is granted a value.
TEST(Choice, DoesNotEmptyARegion) {
  const Term n = variable("n");
  const Term three = term_of_choice({{"k"}, variable("k"), compare(variable("k"), Op::LessEqual, 3)});
  const Claim claim{{}, Proposition{{{"n"}}, compare(n, Op::LessEqual, three), compare(n, Op::Less, 0)}};
  const auto verdict = Kernel::check({}, claim, {.parts = {{}}});
  EXPECT_EQ(std::get<Rejection>(verdict).kind, Rejection::Kind::Limit);
}

// Each sum would share one choice among its terms.
TEST(Choice, IsRefusedInsideARange) {
  EXPECT_THROW(problem("least f(x) = sum(max(1 for k in Z if k = j) for j in 0..x)", "f(x) <= 1"), InputError);
}

// The ends of its range have no value, so a call that is known to have one would make the facts absurd.
TEST(Choice, IsNotUnfolded) {
  const Problem read = problem(kDescent, "f(x) <= max(0, x)");
  const Theorem finite = prove_least(read.context, read.claim).theorem.value();
  const Claim wrong{{read.claim.bounds[0].with(Relation::AtMost, 0)}};
  EXPECT_FALSE(induction::follow(read.context, wrong, {{.premises = {finite}}}).found());
}

TEST(Choice, HasValuesOnlyFromBelow) {
  const System system = problem(kDescent + "\nleast h(x) = 1 + f(x)", "h(x) <= x").context.system;
  const FromBelow found = LeastValues(system, "h").from_below("h", {5}, 100);
  EXPECT_EQ(found.value, Rational(6));
  EXPECT_FALSE(found.exact);
}

}  // namespace
}  // namespace knaster
