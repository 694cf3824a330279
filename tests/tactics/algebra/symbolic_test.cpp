#include <random>

#include "tactics/algebra/growth.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/recurrence/step.hpp"
#include "tests/tactics/synthesis/support.hpp"

namespace knaster::test {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

TEST(Simplify, WritesTermsAsPeopleDo) {
  for (const auto& [from, to] : Pairs{
           {"(n+1)^2 - n*(n+2)", "1"},
           {"3 + n*n - 4*n/2", "n^2 - 2*n + 3"},
           {"-(x - 7)", "7 - x"},
           {"2*(4*2^(n-1)) + 1 - 4*2^n", "1"},
           {"4^n - 2^(2*n)", "0"},
           {"n*(n-1)! - n!", "0"},
           {"(n^2 - 1)/(n + 1)", "n - 1"},
           {"2*(n/2)*log2(n/2) + n", "n*log2(n)"},
           {"n*log2(n+1) + log2(n+1)", "(n+1)*log2(n+1)"},
           {"floor(n/2 + 3) - 3", "floor(n/2)"},
           {"sqrt(8)*sqrt(2)", "4"},
           {"1/((1 + sqrt(5))/2) - (sqrt(5) - 1)/2", "0"},
           {"2^log2(n)", "n"},
           {"max(n, n + 1, 3)", "max(n+1, 3)"},
           {"sqrt(x^2)", "(x^2)^(1/2)"},
       }) {
    EXPECT_EQ(to_string(simplify(term(from))), to_string(term(to))) << from;
  }
}

TEST(Simplify, UsesWhatIsGiven) {
  EXPECT_EQ(to_string(simplify(term("{ 0 if n = 0; min(n, 5) + abs(n - 9) otherwise }"), condition("n > 9"))), "n - 4");
  EXPECT_EQ(to_string(simplify(condition("n > 0 and not n > 1"), condition("n >= 0"))), "n = 1");
  EXPECT_EQ(to_string(simplify(condition("2*n + 1 > 6"))), "n >= 3");
  EXPECT_FALSE(may_hold(condition("n % 2 != 0 and n % 2 != 1")));
  EXPECT_FALSE(may_hold(condition("x < y and y < x + 1")));
  EXPECT_TRUE(may_hold(condition("x < y and y < x + 2")));
}

TEST(Simplify, LeavesAloneWhatIsTooLargeToExpand) {
  const Term huge = term("(x + y + n + 1)^12*(x - y + n + 2)^12");
  EXPECT_EQ(simplify(huge), huge);
}

Term random_term(std::mt19937& generator, int depth) {
  const auto pick = [&](int count) { return static_cast<int>(generator() % static_cast<unsigned>(count)); };
  if (depth == 0) return pick(2) == 0 ? variable(pick(2) == 0 ? "x" : "y") : Term(ratio(pick(9) - 3, 1 + pick(2)));
  const Term a = random_term(generator, depth - 1);
  const Term b = random_term(generator, pick(depth));
  const std::vector<Op> binary = {Op::Add,      Op::Add,       Op::Multiply, Op::Multiply, Op::Divide,
                                  Op::Quotient, Op::Remainder, Op::Min,      Op::Max};
  const std::vector<Op> unary = {Op::Negate, Op::Floor, Op::Ceil, Op::Abs, Op::Sqrt};
  switch (pick(8)) {
    case 0:
      return {unary[generator() % unary.size()], {a}};
    case 1:
      return pick(2) == 0 ? Term(Op::Power, {a, ratio(pick(7) - 2, 1 + pick(2))})
                          : Term(Op::Power, {pick(7) - 2, random_term(generator, 1)});
    case 2:
      return if_else(compare(a, pick(2) == 0 ? Op::Less : Op::NotEqual, b), random_term(generator, depth - 1), b);
    case 3:
      return pick(2) == 0 ? Term(Op::Log, {a, 2}) : Term(Op::Factorial, {variable("x") + pick(3)}) * a;
    default:
      return {binary[generator() % binary.size()], {a, b}};
  }
}

TEST(Simplify, KeepsTheValueOfRandomTerms) {
  std::mt19937 generator(11);
  Evaluator evaluator{System()};
  int compared = 0;
  for (int round = 0; round < 1500; ++round) {
    const Term before = random_term(generator, 3);
    const Term after = simplify(before, condition("y >= -1"));
    for (const Point& point : {Point{0, 1}, Point{3, -1}, Point{-2, 5}, Point{4, 4}}) {
      const auto at = [&](const Term& t) {
        return trial(10 * kMillisecond, [&] {
          return evaluator.value(evaluator.compile(t, {"x", "y"}), point).to_double();
        });
      };
      const auto expected = at(before).result;
      const auto found = at(after);
      if (!expected || !std::isfinite(*expected) || found.obstacle == Obstacle::Undecided) continue;
      ++compared;
      ASSERT_TRUE(found.result && std::abs(*found.result - *expected) <= 1e-9 * (1 + std::abs(*expected)))
          << to_string(before) << " became " << to_string(after) << " at " << to_string(point);
    }
  }
  EXPECT_GT(compared, 2500);
}

TEST(Growth, NamesTheDominantTerms) {
  for (const auto& [of, order] : Pairs{
           {"3*(n+1)*ln(n+1) - n", "n*log2(n)"},
           {"x + y^2/2 + y", "y^2 + x"},
           {"{ 2^n if n < 50; 7 otherwise }", "1"},
           {"5*3^ceil(log2(n)) - 2*n", "n^log2(3)"},
           {"n*(3/2)^log2(n)", "n^log2(3)"},
           {"n^9 + 2^(n/2)", "2^(n/2)"},
           {"sum(1/k for k in 1..n) + 4", "log2(n)"},
           {"floor(sqrt(n)) + log2(n)^3", "sqrt(n)"},
       }) {
    EXPECT_EQ(to_string(growth_order(term(of)).value_or(variable("untold"))), to_string(term(order))) << of;
  }
  EXPECT_FALSE(growth_order(term("n - 2*floor(n/2)")));
}

TEST(Growth, IsExactOrSilent) {
  for (const auto& [of, order] : Pairs{
           {"ceil(1/n)", "1"},
           {"ceil(7/n)*n", "n"},
           {"floor(7/n)*n^2 + n", "n"},
           {"floor(-1/n)*n", "n"},
           {"floor(n/(2*n + 1))", "0"},
           {"ceil(x/y)", "x/y + 1"},
           {"{ n^2 if n < 10^40; n otherwise }", "n"},
           {"{ 1 if log2(n) <= 1000; n^3 otherwise }", "n^3"},
           {"{ n if n % 2 = 0; 3*n otherwise }", "n"},
           {"min(n, 10^30)", "1"},
           {"min(-n, 1)", "n"},
           {"max(-n, -1)", "1"},
           {"max(x, y)", "x + y"},
           {"(5 % n)*n", "n"},
           {"n*(n % 2) + n", "n"},
           {"sum(1/(k*ln(k)^1.2) for k in 2..n)", "1"},
           {"n*(n % 2)", "untold"},
           {"n + (-1)^n*n", "untold"},
           {"{ n if n % 2 = 0; 1 otherwise }", "untold"},
           {"max(0, x - y)", "untold"},
           {"x - y", "untold"},
           {"floor(1 - 1/n)*n + 1", "untold"},
       }) {
    EXPECT_EQ(to_string(exact_order(term(of)).value_or(variable("untold"))), order) << of;
  }
}

TEST(Growth, ComparesOrders) {
  EXPECT_EQ(compare_growth(term("ceil(1/n)"), 1), 0);
  EXPECT_EQ(compare_growth(term("n^1.0000000000001"), term("n*ln(n)^9")), 1);
  EXPECT_EQ(compare_growth(term("3^log2(n)"), term("n^(ln(3)/ln(2))")), 0);
  EXPECT_EQ(compare_growth(term("2^floor(n/2)"), term("sqrt(2)^n")), 0);
  EXPECT_EQ(compare_growth(term("n*log2(n)"), term("n^1.01")), -1);
  EXPECT_EQ(compare_growth(term("n!"), term("100^n")), 1);
  EXPECT_EQ(compare_growth(term("ln(n^2 + 1)"), term("log2(n)")), 0);
  EXPECT_EQ(compare_growth(term("x^2"), term("x*y")), std::nullopt);
}

TEST(Step, SplitsByTheCasesOfTheEquationAndOfTheBound) {
  const Context context = context_of("f(n) = { 2 if n = 0; 3*f(n-1) + 1 otherwise }");
  const Claim claim = claim_of(context, "f(n) <= { 2 if n = 0; ?a*3^n otherwise }");
  Pairs found;
  for (const StepCase& each : step_cases(context.system, claim, claim.bounds[0])) {
    found.emplace_back(to_string(each.guard), to_string(each.measure));
  }
  EXPECT_EQ(found, (Pairs{{"n = 0", "0"}, {"n = 1", "7 - 3*?a"}, {"n > 1", "1"}}));
}

TEST(Step, TakesTheOtherSideForASubtractedCall) {
  const Context context = context_of("f(n) = { 0 if n = 0; n - f(n-1) otherwise }");
  const Claim both = claim_of(context, "0 <= f(n) <= n");
  EXPECT_EQ(to_string(step_cases(context.system, both, both.bounds[1]).back().step), "n");
  const Claim one = claim_of(context, "f(n) <= n");
  EXPECT_TRUE(contains(step_cases(context.system, one, one.bounds[0]).back().step, Op::Call));
}

}  // namespace
}  // namespace knaster::test
