#include "tactics/strategy/repair/repair.hpp"

#include "tactics/algebra/tidy.hpp"
#include "tests/tactics/strategy/support.hpp"

#include <array>

namespace knaster {
namespace {

TEST(Shape, RoundsUpToSomethingShort) {
  EXPECT_EQ(rounded_up(ratio(5, 6)), ratio(5, 6));
  EXPECT_EQ(rounded_up(ratio(333'333'333'333, 1'000'000'000'000)), ratio(1, 3));
  EXPECT_EQ(rounded_up(ratio(297, 1'000'000)), ratio(3, 10'000));
  EXPECT_EQ(rounded_up(ratio(1234, 101)), 13);
  EXPECT_EQ(rounded_up(ratio(-1234, 101)), -12);
}

TEST(Shape, AddsWithoutRewritingTheRest) {
  const Problem problem(kTriangle);
  const auto added = [&](const char* value, const char* sum) {
    return to_string(with_added(problem.term(value), problem.term(sum)));
  };
  EXPECT_EQ(added("(n + 1)*log2(n + 1) + 1.9*n", "n/10"), "(n+1)*log2(n+1) + 2*n");
  EXPECT_EQ(added("n^2/2 + 7", "n/2"), "n^2/2 + n/2 + 7");
  EXPECT_EQ(added("ln(n)", "3/7*(1/n)"), "ln(n) + 3/(7*n)");
  EXPECT_EQ(added("3.47*n - 1", "0.02*n + 1"), "3.49*n");
  EXPECT_EQ(added("{ 5 if n = 0; n otherwise }", "n"), "{ 5 if n = 0; 2*n otherwise }");
}

void expect_repair(const Problem& problem, const Outcome& outcome, const char* expected) {
  problem.expect_sound(outcome, 64);
  EXPECT_EQ(to_string(outcome.claim), to_string(problem.claim(expected)));
}

TEST(Repair, KeepsTheRegionAndTheShapeAndChangesLittle) {
  struct Row {
    const char* equation;
    const char* claim;
    const char* repaired;
  };
  const char* shorter = "f(x, y) = { 0 if x = 0 or y = 0; f(x-1, y-1) + 2 otherwise }";
  for (const Row& row : std::vector<Row>{
           {kTriangle, "f(n) <= n^2/2", "f(n) <= n^2/2 + n/2"},
           {kTriangle, "f(n) >= n^2/2 + n for n >= 3", "f(n) >= n^2/2 + n/2 for n >= 3"},
           {kTriangle, "f(n) = n^2/2", "f(n) = n^2/2 + n/2"},
           {kTriangle, "f(n) <= n^2", "f(n) <= n^2"},
           {"f(n) = { 0 if n = 0; 4*f(n-1)/5 + 1 otherwise }", "f(n) >= 5 - 5/2^n", "f(n) >= 5 - 5*(4/5)^n"},
           {kTriangle, "n^2/2 <= f(n) <= n^2/2 + 9", "n^2/2 <= f(n) <= n^2/2 + n/2 + 9"},
           {"f(n) = { 0 if n = 0; f(n-1) + 2*n + 0.125 otherwise }", "f(n) <= n^2 + 1.12*n", "f(n) <= n^2 + 9*n/8"},
           {kTripling, "f(n) <= 0.99*3^n", "f(n) <= 3^n"},
           {kHalving, "f(n) <= 3*n*log2(n)", "f(n) <= { 1 if n = 1; 3*n*log2(n) otherwise }"},
           {kHalving, "f(n) <= n*log2(n)", "f(n) <= n*log2(n) + n"},
           {shorter, "f(x, y) <= 1.9*y", "f(x, y) <= 2*y"},
           {kTriangle, "f(n) <= 3*n^2/7 + n", "f(n) <= n^2/2 + n"},
           {"f(x, y) = { 0 if x < y; f(x-y, y) + 2 otherwise } for y >= 1", "f(x, y) >= 2*x/y", "f(x, y) >= 2*x/y - 2"},
       }) {
    SCOPED_TRACE(row.claim);
    const Problem problem(row.equation);
    expect_repair(problem, repair(problem.context, problem.claim(row.claim)), row.repaired);
  }
}

constexpr const char* kRefilled = "f(r, k, w) = { 0 if r = 0; f(r, k-1, w) + 2 if k > 0; f(r-1, w, w) + 3 otherwise }";

TEST(Repair, AddsWhatTheDefectAsksFor) {
  const char* remainders = "f(p, q) = { 0 if q = 0; f(q, p % q) + 3 otherwise }";
  const char* average = "f(n) = { 0 if n = 0; 2*n + 2/n*sum(f(k) for k in 0..n-1) otherwise }";
  for (const auto& [equation, claim, repaired] : std::vector<std::array<const char*, 3>>{
           {kRefilled, "f(r, k, w) <= 2*r*w + 2*k", "f(r, k, w) <= 2*r*w + 2*k + 3*r"},
           {remainders, "f(p, q) <= 6*log2(q) for q >= 1", "f(p, q) <= 6*log2(q) + 3 for q >= 1"},
           {average, "f(n) <= 2*n*log2(n+1)", "f(n) <= 2.8*n*log2(n+1)"},
       }) {
    const Problem problem(equation);
    const Outcome outcome = repair(problem.context, problem.claim(claim));
    problem.expect_sound(outcome, 20);
    EXPECT_EQ(to_string(outcome.claim), repaired);
    EXPECT_FALSE(remark_of<remark::FasterIn>(outcome));
  }
}

TEST(Repair, SaysInWhichVariableTheOrderRose) {
  const Problem problem(kRefilled);
  const Outcome outcome = repair(problem.context, problem.claim("f(r, k, w) <= 2*r*w + 3*r"));
  EXPECT_EQ(to_string(outcome.claim), "f(r, k, w) <= 2*r*w + 3*r + 2*k");
  ASSERT_TRUE(remark_of<remark::FasterIn>(outcome));
  EXPECT_EQ(remark_of<remark::FasterIn>(outcome)->variable, "k");
}

TEST(Repair, ClampsDistances) {
  for (const auto& [equation, claim, repaired] : std::vector<std::array<const char*, 3>>{
           {"f(i, n) = { f(i+1, n) + 2 if i < n; 0 otherwise }", "f(i, n) <= 2*(n-i)", "f(i, n) <= 2*max(0, n-i)"},
           {"f(i, n) = { f(i+1, n) + 1 if i < n; 1 otherwise }", "f(i, n) <= n - i", "f(i, n) <= max(0, n-i) + 1"},
       }) {
    const Problem problem(equation);
    const Outcome outcome = repair(problem.context, problem.claim(claim));
    problem.expect_sound(outcome, 20);
    EXPECT_EQ(to_string(outcome.claim), repaired);
  }
}

TEST(Repair, OffersAnotherKindThatWorks) {
  const Problem problem("f(n) = { 3 if n = 0; f(n-1) + 1 if n = 1; f(n-1) + 2 otherwise }");
  const Outcome outcome = repair(problem.context, problem.claim("f(n) <= 2*n + 2"));
  const auto other = remark_of<remark::OtherRepair>(outcome);
  ASSERT_TRUE(other);
  EXPECT_EQ(other->command, (TacticCall{Verb::RepairAdditive, Term(1)}));
  EXPECT_EQ(repair_additive(problem.context, problem.claim("f(n) <= 2*n + 2"), Term(1)).claim, other->claim);
}

TEST(Repair, SaysWhenTheOrderIsFalse) {
  const Problem problem(kTriangle);
  const Outcome outcome = repair(problem.context, problem.claim("f(n) <= 50*n"));
  problem.expect_sound(outcome, 200);
  ASSERT_TRUE(remark_of<remark::FalseOrder>(outcome));
  EXPECT_EQ(to_string(remark_of<remark::FalseOrder>(outcome)->order), "n");
  EXPECT_EQ(repair_additive(problem.context, problem.claim("f(n) <= 50*n"), {}).status(), Status::Refuted);
}

TEST(Repair, PrefersAShortBoundOfTheTrueOrder) {
  const Problem problem("f(n) = { 3 if n = 1; 8*f(n//2) + 3*n^3 otherwise } for n >= 1");
  const Outcome outcome = repair(problem.context, problem.claim("f(n) <= 7*n^3"));
  expect_repair(problem, outcome, "f(n) <= 3*n^3*log2(n) + 3*n^3");
}

TEST(Repair, NeverCancelsTheLeadingTerm) {
  const Problem problem(kTriangle);
  const Outcome outcome = repair(problem.context, problem.claim("f(n) >= n^3/10"));
  problem.expect_sound(outcome);
  ASSERT_TRUE(remark_of<remark::FalseOrder>(outcome));
  EXPECT_EQ(to_string(remark_of<remark::FalseOrder>(outcome)->nearest), "n^2");
}

TEST(Repair, OffersTwoBoundsForAnEqualityThatNoFormulaMends) {
  const Problem problem(kHalving);
  const Claim claim = problem.claim("f(n) = n*log2(n)");
  const Outcome exact = repair(problem.context, claim);
  EXPECT_EQ(exact.status(), Status::Refuted);
  EXPECT_EQ(exact.suggestions, TacticCalls{{Verb::RepairSides}});
  const Outcome sides = repair_sides(problem.context, claim);
  problem.expect_sound(sides, 300);
  ASSERT_EQ(sides.claim.bounds.size(), 2);
  EXPECT_EQ(to_string(sides.claim.bounds[1]), "f(n) <= n*log2(n) + n");
}

TEST(Repair, SaysThatTerminationIsInTheWay) {
  const Problem problem("f(n) = { 0 if n = 0; f(n) if n = 10^9; f(n-1) + 1 otherwise }");
  const Outcome outcome = repair(problem.context, problem.claim("f(n) <= n/2"));
  EXPECT_EQ(outcome.status(), Status::Refuted);
  ASSERT_TRUE(remark_of<remark::NotRepaired>(outcome));
  EXPECT_TRUE(is(remark_of<remark::NotRepaired>(outcome)->cause, reason::kNotTerminating));
}

TEST(Repair, Locally) {
  const Problem problem(kTriangle);
  const Claim claim = problem.claim("f(n) <= n^2 - 2");
  const Context& context = problem.context;
  expect_repair(problem, repair_local(context, claim, {}, {}),
                "f(n) <= { 0 if n = 0; 1 if n = 1; 3 if n = 2; n^2 - 2 otherwise }");
  expect_repair(problem, repair_local(context, claim, {}, Term(3)), "f(n) <= { 3 if n <= 2; n^2 - 2 otherwise }");
  expect_repair(problem, repair_local(context, claim, problem.condition("n < 9"), {}),
                "f(n) <= { n^2/2 + n/2 if n <= 8; n^2 - 2 otherwise }");
  EXPECT_EQ(repair_local(context, claim, problem.condition("n < 3"), Term(2)).status(), Status::Refuted);
  EXPECT_THROW(repair_local(context, claim, problem.condition("n > 3"), {}), InputError);
  const Claim endless = problem.claim("f(n) <= n^2/2");
  EXPECT_EQ(repair_local(context, endless, {}, {}).claim, endless);
}

TEST(Repair, ByAdding) {
  const Problem problem(kTriangle);
  const Claim claim = problem.claim("f(n) <= n^2/2");
  const auto adding = [&](const char* term) { return repair_additive(problem.context, claim, problem.term(term)); };
  expect_repair(problem, adding("n"), "f(n) <= n^2/2 + n");
  expect_repair(problem, adding("?a*n"), "f(n) <= n^2/2 + n/2");
  EXPECT_EQ(adding("n/3").status(), Status::Refuted);
  EXPECT_EQ(adding("?a").claim, claim);
}

TEST(Repair, ByPrecomposing) {
  const Problem problem(kTriangle);
  const Claim claim = problem.claim("f(n) <= n^2/2");
  const auto substituting = [&](const char* change) {
    return repair_precompose(problem.context, claim, parse_substitution(change, problem.scope()).value);
  };
  expect_repair(problem, repair_precompose(problem.context, claim, {}), "f(n) <= (n + 1/2)^2/2");
  expect_repair(problem, substituting("n -> n + 1"), "f(n) <= (n + 1)^2/2");
  expect_repair(problem, substituting("n -> ?k*n"), "f(n) <= (3/2*n)^2/2");
  EXPECT_EQ(substituting("n -> n + 0.49").status(), Status::Refuted);
}

}  // namespace
}  // namespace knaster
