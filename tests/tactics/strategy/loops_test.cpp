#include "tactics/strategy/loops/loops.hpp"

#include "core/syntax/koat/koat.hpp"
#include "tactics/strategy/solve/solve.hpp"
#include "tests/tactics/strategy/support.hpp"

namespace knaster {
namespace {

ProgramBound bound_rules(const std::string& rules) {
  const EffortLimit limit(kDefaultEffort);
  Context context;
  for (const Equation& each : parse_koat("(STARTTERM (FUNCTIONSYMBOLS s)) (RULES " + rules + ")").value)
    context.system.define(each);
  return bound_program(context, "s");
}

std::optional<int> degree_of_rules(const std::string& rules) {
  const ProgramBound found = bound_rules(rules);
  return found.upper && found.upper->proved() ? std::optional(found.degree) : std::nullopt;
}

TEST(Loops, GiveAnExplicitBound) {
  const ProgramBound found = bound_rules("s(i, n) -> f(i, n)  f(i, n) -> f(i + 1, n) :|: i < n");
  EXPECT_EQ(to_string(found.upper.value().claim), "s(i, n) <= max(0, n-i) + 1");
}

TEST(Loops, UseInvariants) {
  EXPECT_EQ(degree_of_rules("s(x, d) -> f(x, 1)  f(x, d) -> f(x - d, d + 1) :|: x > 0"), 1);
  EXPECT_EQ(degree_of_rules("s(i) -> f(0)  f(i) -> f(i + 3) :|: i < 50"), 0);
}

TEST(Loops, MultiplyWhenNested) {
  EXPECT_EQ(degree_of_rules("s(i, j, k) -> f(i, j, k)  f(i, j, k) -> g(i, i, k) :|: i > 0 "
                            "g(i, j, k) -> h(i, j, j) :|: j > 0  g(i, j, k) -> f(i - 1, j, k) :|: j <= 0 "
                            "h(i, j, k) -> h(i, j, k - 1) :|: k > 0  h(i, j, k) -> g(i, j - 1, k) :|: k <= 0"),
            3);
}

TEST(Loops, AmortisePopsOverPushes) {
  EXPECT_EQ(
      degree_of_rules("s(n, h) -> f(n, 0)  f(n, h) -> f(n - 1, h + 1) :|: n > 0  f(n, h) -> g(n - 1, h) :|: n > 0 "
                      "g(n, h) -> g(n, h - 1) :|: h > 0  g(n, h) -> f(n, h)"),
      1);
}

TEST(Loops, CarrySizesToWhatFollows) {
  const std::string rest = "  s(n, t) -> f(n, 0)  f(n, t) -> g(t) :|: n <= 0  g(t) -> g(t - 1) :|: t > 0";
  EXPECT_EQ(degree_of_rules("f(n, t) -> f(n - 1, t + n) :|: n > 0" + rest), 2);
  EXPECT_EQ(degree_of_rules("f(n, t) -> f(n - 1, t + n*n) :|: n > 0" + rest), 3);
  EXPECT_EQ(degree_of_rules("f(n, t) -> f(n - 1, n) :|: n > 0" + rest), 1);
  EXPECT_EQ(degree_of_rules("f(n, t) -> f(n - 1, 2*t + 1) :|: n > 0" + rest), std::nullopt);
}

TEST(Loops, AreSplitIntoPhases) {
  EXPECT_EQ(degree_of_rules("s(h, v) -> f(h, v)  f(h, v) -> f(h + v, v - 1) :|: h > 0"), 2);
  EXPECT_EQ(degree_of_rules("s(x) -> f(x)  f(x) -> f(x - 1) :|: x > 0  f(x) -> f(x + 1) :|: x < 0"), 1);
  EXPECT_EQ(degree_of_rules("s(x, n, up) -> f(x, n, up)  f(x, n, up) -> f(x + 1, n, up) :|: 0 < x && x < n && up > 0 "
                            "f(x, n, up) -> f(x - 1, n, up) :|: 0 < x && x < n && up <= 0"),
            1);
}

TEST(Loops, WithoutABoundAreNamed) {
  const ProgramBound endless =
      bound_rules("s(x) -> f(x)  f(x) -> f(x - 1) :|: x > 0  f(x) -> g(x) :|: x <= 0  g(x) -> g(x - 1) :|: x != 1");
  EXPECT_EQ(std::tuple(endless.upper.has_value(), endless.loop, endless.lacks_rank), std::tuple(false, "g", true));
  const ProgramBound chosen = bound_rules("s(x) -> f(u)  f(x) -> f(x - 1) :|: x > 0");
  EXPECT_EQ(std::tuple(chosen.upper.has_value(), chosen.loop, chosen.lacks_rank), std::tuple(false, "f", false));
}

TEST(Loops, WithoutChoicesAreSolvedExactly) {
  for (const char* equations : {
           "g(a, b, m) = { 2 + g(a, b+1, m) if b < m; f(a-1, m) otherwise } & "
           "f(a, m) = { 1 + g(a, 0, m) if a > 0; 0 otherwise }",
           "g(a, b) = { 1 + g(a, b-1) if b > 0; f(a-1) otherwise } & f(a) = { g(a, a) if a > 0; 0 otherwise }",
           "g(a, d) = { 1 + g(a-d, d) if a >= d; 0 otherwise } for d >= 1 & f(a, d) = 3 + g(a, d+1)",
           "h(i, j, k) = { 1 + h(i, j, k-1) if k > 0; g(i, j-1) otherwise } & "
           "g(i, j) = { 1 + h(i, j, j) if j > 0; f(i-1) otherwise } & f(i) = { 1 + g(i, i) if i > 0; 0 otherwise }",
       }) {
    const Problem problem(equations);
    Solution solution;
    solve_loops_exactly(problem.context, "f", solution);
    ASSERT_TRUE(solution.exact) << equations;
    problem.expect_sound(*solution.upper);
  }
}

TEST(Loops, InOrdinaryEquationsAreBoundedToo) {
  const Problem problem(
      "g(i, j, n) = { 1 + g(i, j + 1 + j % 2, n) if j < n; f(i+1, n) otherwise } & "
      "f(i, n) = { 1 + g(i, i//2, n) if i < n; 0 otherwise }");
  const ProgramBound found = bound_program(problem.context, "f");
  problem.expect_sound(found.upper.value(), 64);
  EXPECT_EQ(found.degree, 2);
}

TEST(Loops, WithAChoiceAreReachedBySolve) {
  const Problem problem("f(n) = max(n + f(k) for k in Z if 0 <= k < n)");
  const Solution solution = solve(problem.context, "f");
  EXPECT_TRUE(solution.upper.value().proved());
  EXPECT_FALSE(solution.lower);
}

}  // namespace
}  // namespace knaster
