// The solvers that find orders by the class of the equation.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tactics/strategy/auto.hpp"
#include "tactics/strategy/solve/summary.hpp"
#include "tests/tactics/strategy/support.hpp"

namespace knaster {
namespace {

// The orders that `solve` states, once its sides have been held against the first values.
std::string stated_orders(const std::string& equation) {
  const Problem problem(equation);
  const Solution solution = completed(problem.context, solve(problem.context, "f"));
  const bool has_values = problem.context.system.at("f").parameters.empty();
  for (const auto& side : {solution.lower, solution.upper}) {
    if (side && has_values) problem.expect_sound(*side, 12);
  }
  std::vector<std::string> orders;
  for (const Bound& order : summary_of(problem.context, solution).order) orders.push_back(to_string(order));
  return fmt::to_string(fmt::join(orders, "; "));
}

void expect_orders(const std::vector<std::pair<std::string, std::string>>& table) {
  for (const auto& [equation, order] : table)
    EXPECT_EQ(stated_orders(equation), "f(n) = Theta(" + order + ")") << equation;
}

TEST(Growth, NamesTheExponentOfDivideAndConquer) {
  expect_orders({{"f(n) = 6 f(n/4) + n, f(0) = 1", "n^log(6, 4)"},
                 {"f(n) = f(n/2) + 2 f(n/5) + 1, f(0) = 1", "n^root(1/2^x + 2/5^x - 1 for x in 0..1)"},
                 {"f(n) = { 1 if n <= 8; 3*f(floor(n^(1/3))) + log2(n) otherwise }", "log2(n)*log2(log2(n))"},
                 {"f(n) = { 1 if n <= 3; sqrt(n)*f(floor(sqrt(n))) + 2*n otherwise }", "n*log2(log2(n))"}});
}

TEST(Growth, SplitsOnParameters) {
  EXPECT_EQ(stated_orders("f(n) = a*f(n/b) + n^d"),
            "f(n) = Theta(n^log(a, b)) for b > 1 and a > b^d; f(n) = Theta(n^d*log2(n)) for b > 1 and a = b^d; "
            "f(n) = Theta(n^d) for b > 1 and a < b^d");
  EXPECT_EQ(stated_orders("f(n) = 9 f(n/3) + n^d, f(0) = 1, d >= 2"),
            "f(n) = Theta(n^2*log2(n)) for d = 2; f(n) = Theta(n^d) for d > 2");
  EXPECT_EQ(stated_orders("f(n) = f(αn) + f((1-α)n) + n, 0 < α < 1"), "f(n) = Theta(n*log2(n))");
}

TEST(Growth, ProvesAnOrderForEveryValueOrNotAtAll) {
  const Problem problem("f(n) = a*f(n/3) + n, f(0) = 1");
  EXPECT_EQ(automatic(problem.context, problem.claim("f(n) = O(n^2) for a < 3")).status(), Status::Proved);
  EXPECT_EQ(automatic(problem.context, problem.claim("f(n) = Theta(n)")).status(), Status::Unknown);
}

TEST(Growth, BoundsRatiosWherePolynomialsWeighTheCalls) {
  expect_orders({
      // The numbers of Motzkin, of Delannoy, and of involutions.
      {"(n+2) f(n) = (2n+1) f(n-1) + 3(n-1) f(n-2), f(0) = 1, f(1) = 1", "3^n/n^(3/2)"},
      {"n f(n) = 3(2n-1) f(n-1) - (n-1) f(n-2), f(0) = 1, f(1) = 3", "(3 + 2*sqrt(2))^n/sqrt(n)"},
      {"f(n) = f(n-1) + (n-1) f(n-2), f(0) = 1, f(1) = 1", "sqrt(n!)*exp(sqrt(n))/n^(1/4)"},
      {"f(n) = 3n f(n-1) - f(n-2), f(0) = -1, f(1) = -2", "-n!*3^n"},
  });
}

TEST(Growth, TelescopesCatalansConvolution) {
  expect_orders({{"f(n) = sum(f(k)*f(n-k) for k in 1..n-1), f(1) = 1", "4^n/n^(3/2)"},
                 {"f(n) = 2*sum(f(i-1)*f(n-i) for i in 1..n), f(0) = 3", "24^n/n^(3/2)"}});
}

TEST(Growth, FollowsMapsThatMoveSlowlyOrSettle) {
  expect_orders({{"f(n) = f(n-1) + ln(f(n-1)), f(0) = 2", "n*log2(n)"},
                 {"f(n) = f(n-1) + sqrt(f(n-1)), f(0) = 1", "n^2"},
                 {"f(n) = sqrt(3 + f(n-1)), f(0) = 1", "1"}});
}

TEST(Growth, EnclosesTheOrbitOfAPolynomial) {
  for (const auto& [equation, exact] :
       std::vector<std::pair<std::string, bool>>{{"f(n) = f(n-1)^2 - 2, f(0) = 4", true},
                                                 {"f(n) = f(n-1)^2 - f(n-1) + 1, f(0) = 2", false},
                                                 {"f(n) = 2 f(n-1)^3 - 1, f(0) = 2", false}}) {
    const Problem problem(equation);
    const Solution solution = solve(problem.context, "f");
    ASSERT_TRUE(solution.lower && solution.upper) << equation;
    EXPECT_EQ(solution.exact, exact) << equation;
    problem.expect_sound(*solution.lower, 7);
    problem.expect_sound(*solution.upper, 7);
    const auto logarithm = [](const Outcome& side) {
      return Term(Op::Ln, {substitute(side.claim.bounds[0].value, {{"n", 7}})});
    };
    EXPECT_LT(Evaluator(System()).value(logarithm(*solution.upper) / logarithm(*solution.lower)).to_double(), 1.01)
        << equation;
  }
}

}  // namespace
}  // namespace knaster
