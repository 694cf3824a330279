// Each rule takes a right step, and rejects a step that breaks one of its side conditions.
#include "tests/core/kernel/reading.hpp"

namespace knaster {
namespace {

using Texts = std::vector<std::string>;

Sequent after(const Texts& facts, const Proof& proof) {
  Sequent sequent = given(facts);
  for (const Step& step : proof) sequent.apply(step);
  return sequent;
}

Step sum_of(const std::vector<Texts>& products, const std::string& multiplier = "1") {
  Combine sum;
  for (const Texts& factors : products) {
    sum.products.emplace_back();
    for (const std::string& text : factors) sum.products.back().factors.push_back(fact(text));
  }
  sum.products.back().multiplier = poly(multiplier);
  return {sum};
}

TEST(Cut, RoundsOnlyIntegers) {
  EXPECT_TRUE(given({"2*n >= 1", "2*n < 2"}).absurd());
  EXPECT_TRUE(given({"2*n = 2*m + 1"}).absurd());
  EXPECT_TRUE(given({"k >= 0", "2^k > n", "2^k < n + 1"}).absurd());
  EXPECT_FALSE(given({"2*u >= 1", "2*u < 2"}).absurd());
  EXPECT_FALSE(given({"k >= -1", "2^k > n", "2^k < n + 1"}).absurd());
  EXPECT_FALSE(given({"k >= 0", "2^(k/2) > n", "2^(k/2) < n + 1"}).absurd());
  EXPECT_FALSE(given({"n > 0", "1/n > 0", "1/n < 1"}).absurd());
  EXPECT_FALSE(given({"2*n >= -1", "2*n <= 1"}).absurd());
}

TEST(Signs, FollowOnlyFromTheSignsOfAllFactors) {
  EXPECT_TRUE(given({"n >= 0", "m <= -1"}).knows(fact("n^3 - m + k^2*2^k > 0")));
  EXPECT_FALSE(given({"n >= 0"}).knows(fact("n*m >= 0")));
  EXPECT_FALSE(given({"n >= 0"}).knows(fact("n + m^2 > 0")));
  EXPECT_FALSE(given({"n >= 1"}).knows(fact("(ln(2) - 0.7)*n >= 0")));
  EXPECT_FALSE(given({"u > 0"}).knows(fact("ln(u) >= 0")));
}

TEST(Have, NeedsTheOtherSideRefuted) {
  const Step right = {Have{fact("n >= 2"), {sum_of({{"n <= 1"}, {"n >= m"}, {"m >= 2"}})}}};
  EXPECT_TRUE(after({"n >= m", "m >= 2"}, {right}).knows(fact("n >= 2")));
  EXPECT_THROW(after({"n >= m", "m >= 1"}, {right}), Rejected);
  EXPECT_THROW(after({"n >= 0"}, {{Have{fact("n >= 2"), {}}}}), Rejected);
  EXPECT_THROW(after({"n >= 0", "n <= 5"}, {{Have{fact("n = 0"), {}}}}), Rejected);
}

TEST(Have, RejectsATermThatMayBeUndefined) {
  EXPECT_NO_THROW(after({"n >= 1"}, {{Have{fact("1/n > 0"), {}}}}));
  for (const char* text : {"1/n^2 > 0", "1/(n - 1)^2 > 0", "sqrt(n) > 0", "(n - 1)! > 0", "exp(1/n) > 0"}) {
    EXPECT_THROW(after({"n >= 0"}, {{Have{fact(text), {}}}}), Rejected) << text;
  }
}

TEST(Combine, AddsProductsOfKnownFactsAndSquares) {
  EXPECT_TRUE(
      after({"u >= 1", "v >= 1", "u*v + 1 < u + v"}, {sum_of({{"u >= 1", "v >= 1"}, {"u*v + 1 < u + v"}})}).absurd());
  EXPECT_TRUE(after({"u^2 + 1 < 2*u"}, {sum_of({{"u^2 + 1 < 2*u"}, {}}, "u - 1")}).absurd());
  EXPECT_TRUE(after({"u = v"}, {sum_of({{"u = v"}}, "-n")}).knows(fact("u*n = v*n")));
}

TEST(Combine, GivesNoMoreThanFollows) {
  EXPECT_THROW(after({"u >= 1"}, {sum_of({{"u >= 2"}})}), Rejected);
  EXPECT_THROW(after({"u >= 1"}, {sum_of({{"u >= 1", "-1 >= 0"}})}), Rejected);
  EXPECT_THROW(after({"u >= 1"}, {sum_of({{"u = 1"}}, "-1")}), Rejected);
  EXPECT_THROW(after({"u = 0"}, {sum_of({{"u = 0"}}, "1/u")}), Rejected);
  EXPECT_FALSE(after({"u >= 1"}, {sum_of({{"u >= 1"}}, "-1")}).knows(fact("u <= 1")));
  EXPECT_FALSE(after({"u > 0", "v >= 0"}, {sum_of({{"u > 0", "v >= 0"}})}).knows(fact("u*v > 0")));
  EXPECT_FALSE(after({"u > 0"}, {sum_of({{"u > 0"}}, "v")}).knows(fact("u*v^2 > 0")));
  EXPECT_FALSE(after({"u = 0", "v >= 0"}, {sum_of({{"u = 0"}, {"v >= 0"}})}).knows(fact("u + v <= 0")));
}

TEST(Clear, NeedsTheSignOfTheDenominator) {
  const Step clear = {Clear{fact("u/(n + 1) >= 1"), poly("1/(n + 1)").atom().value()}};
  EXPECT_TRUE(after({"n >= 0", "u/(n + 1) >= 1"}, {clear}).knows(fact("u >= n + 1")));
  EXPECT_TRUE(after({"n <= -2", "u/(n + 1) >= 1"}, {clear}).knows(fact("u <= n + 1")));
  EXPECT_THROW(after({"u/(n + 1) >= 1"}, {clear}), Rejected);
  EXPECT_THROW(after({"n >= 0"}, {clear}), Rejected);
  EXPECT_THROW(after({"n >= 0"}, {{Clear{fact("n >= 0"), atom("n")}}}), OutsideDomain);
}

TEST(Lemma, MustBeInTheTableWithItsArguments) {
  EXPECT_TRUE(after({}, {{Lemma{"floor", {poly("n/2")}}}}).knows(fact("n - 2*floor(n/2) <= 1")));
  EXPECT_THROW(after({}, {{Lemma{"ceiling", {poly("n/2")}}}}), Rejected);
  EXPECT_THROW(after({}, {{Lemma{"floor", {}}}}), Rejected);
  EXPECT_THROW(after({"n >= 0"}, {{Lemma{"floor", {poly("1/n")}}}}), Rejected);
  EXPECT_THROW(after({"n >= 0"}, {{Lemma{"ln tangent", {poly("n"), 1}}}}), Rejected);
}

TEST(Define, NeedsANewVariableOfTheRightKind) {
  EXPECT_TRUE(after({"n >= 0"}, {{Define{atom("k"), poly("n + 1")}}}).knows(fact("k = n + 1")));
  EXPECT_NO_THROW(after({"n >= 0"}, {{Define{atom("u"), poly("n/2")}}}));
  EXPECT_THROW(after({"n >= 0"}, {{Define{atom("k"), poly("n/2")}}}), Rejected);
  EXPECT_THROW(after({"floor(k/2) >= 0"}, {{Define{atom("k"), -5}}}), Rejected);
  EXPECT_THROW(after({}, {{Define{atom("k"), poly("k + 1")}}}), Rejected);
  EXPECT_THROW(after({}, {{Define{poly("floor(k/2)").atom().value(), 1}}}), Rejected);
  EXPECT_THROW(after({"n >= 0"}, {{Define{atom("u"), poly("1/n")}}}), Rejected);
}

TEST(Substitute, NeedsTheEquality) {
  const Step step = {Substitute{atom("n"), poly("2*k")}};
  EXPECT_TRUE(after({"n = 2*k", "floor(n/2) > k"}, {step}).absurd());
  EXPECT_THROW(after({"n >= 2*k", "floor(n/2) > k"}, {step}), Rejected);
}

TEST(Forget, OnlyDrops) {
  const Sequent rest = after({"n >= m", "m >= 0"}, {{Forget{poly("n - m")}}});
  EXPECT_FALSE(rest.knows(fact("n >= m")));
  EXPECT_TRUE(rest.knows(fact("m >= 0")));
}

TEST(Enumerate, NeedsEveryPointOfAFiniteBoxRuledOut) {
  const Step on_n = {Enumerate{{atom("n")}}};
  EXPECT_TRUE(after({"n >= 1", "n <= 40", "2^n < n^2 - 1"}, {on_n}).absurd());
  EXPECT_TRUE(after({"n >= 1", "n <= 8", "log2(n) > 3"}, {on_n}).absurd());
  EXPECT_THROW(after({"n >= 1", "n <= 40", "2^n < n^2"}, {on_n}), Rejected);
  EXPECT_THROW(after({"n >= 1", "n <= 8", "log2(n) >= 3"}, {on_n}), Rejected);
  EXPECT_THROW(after({"n >= 5", "2^n < n^2"}, {on_n}), Rejected);
  EXPECT_THROW(after({"n >= 0", "n <= 1", "n*m > 3"}, {on_n}), Rejected);
  EXPECT_THROW(after({"u >= 0", "u <= 1", "u^2 < u"}, {{Enumerate{{atom("u")}}}}), Rejected);
}

TEST(Dominance, NeedsTheFactTheRangeAndTheSign) {
  const auto from = [](int start, std::optional<Integer> end = {}) {
    return Step{Dominance{fact("20*ln(n) >= n"), atom("n"), start, std::move(end)}};
  };
  EXPECT_TRUE(after({"n >= 100", "20*ln(n) >= n"}, {from(100)}).absurd());
  EXPECT_THROW(after({"n >= 80", "20*ln(n) >= n"}, {from(80)}), Rejected);
  EXPECT_THROW(after({"n >= 80", "20*ln(n) >= n"}, {from(100)}), Rejected);
  EXPECT_THROW(after({"n >= 100"}, {from(100)}), Rejected);
  EXPECT_THROW(after({"n >= 100", "20*ln(n) >= n"}, {from(100, 200)}), Rejected);
}

}  // namespace
}  // namespace knaster
