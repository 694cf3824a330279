#include "tactics/strategy/solve/solve.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <random>

#include "tactics/algebra/growth.hpp"
#include "tactics/strategy/solve/summary.hpp"
#include "tests/tactics/synthesis/support.hpp"

namespace knaster::test {
namespace {

Solution solved(const Context& context) {
  const EffortLimit limit(kDefaultEffort);
  Solution solution = solve(context, "f");
  for (const auto& side : {solution.lower, solution.upper}) {
    if (!side) continue;
    EXPECT_TRUE(side->proved());
    EXPECT_TRUE(agrees_with_evaluation(context, side->claim));
  }
  return solution;
}

TEST(Solve, FindsClosedForms) {
  for (const auto& [equation, expected] : std::vector<std::pair<std::string, std::string>>{
           {"f(n) = { 0 if n = 0; f(n-1) + n^3 otherwise }", "n^2*(n+1)^2/4"},
           {"f(n) = { 2*n if n <= 1; 4*f(n-1) - 4*f(n-2) otherwise }", "n*2^n"},
           {"f(n) = { 1 if n = 0; 4 - 3*f(n-1) + 4 otherwise }", "2 - (-3)^n"},
           {"f(n) = { 2 if n <= 1; 2*f(n-1) + f(n-2) otherwise }", "(1 + sqrt(2))^n + (1 - sqrt(2))^n"},
           {"f(n) = { 0 if n < 7; f(n-7) + 2 otherwise }", "2*floor(n/7)"},
           {"f(n) = { 0 if n <= 1; f(ceil(n/3)) + 1 otherwise } for n >= 1", "ceil(log(n, 3))"},
           {"f(n) = { 1 if n = 0; 2*(n+1)*f(n-1) otherwise }", "2^n*(n+1)!"},
           {"f(n) = { 0 if n = 0; f(n-1) + 1/(n*(n+1)) otherwise }", "n/(n+1)"},
           {"f(n) = { 0 if n = 0; f(n-1) + 1/n^3 otherwise }", "sum(1/k^3 for k in 1..n)"},
           {"f(n) = { 0 if n <= 1; max(f(k) + f(n-k) for k in 1..n-1) + 2*n - 2 otherwise }", "n^2 - n"},
           {"f(n) = { n if n > 20; f(f(n+2) - 1) otherwise }", "{ 21 if n <= 20; n otherwise }"},
           {"f(n) = sum(k^3 for k in 1..n)", "n^2*(n+1)^2/4"},
           {"f(x, y) = { 0 if x = 0 or y = 0; f(x-1, y-1) + 1 otherwise }", "min(x, y)"},
           {"f(n) = { 1 if n >= 10^9; f(n+1) + 2 otherwise }", "{ 2000000001 - 2*n if n <= 1000000000; 1 otherwise }"},
           {"f(n) = { 0 if n = 0; f(n-1) + 3 otherwise } for 0 <= n <= 5", "3*n"},
           {"f(x, y) = { 0 if x >= y; f(x, (x+y)//2) + 1 otherwise }",
            "{ 0 if y <= x; floor(log2(y - x)) + 1 otherwise }"},
           {"f(n) = { 1 if n = 0; 5*f(n-1)^2 otherwise }", "5^(2^n - 1)"},
           {"f(n) = { 6 if n = 0; f(n-1)^3 otherwise }", "6^(3^n)"},
           {"f(n) = { 1 if n = 0; 3^n*f(n-1) otherwise }", "3^(n*(n+1)/2)"},
           {"f(x, y) = { 0 if x = 0; f(x-1, y) + y/x otherwise }", "y*sum(1/k for k in 1..x)"},
           {"f(x, y) = { 1 if y = 0; x*f(x-1, y-1) otherwise } for 0 <= y <= x", "x!/(x-y)!"},
           {"f(x, y) = { y if x = 0; f(x-1, 3*y) otherwise }", "y*3^x"},
           {"f(x, y) = { x if x < y; f(x-y, y) otherwise } for y >= 1", "x - y*floor(x/y)"},
           {"g(n) = { 0 if n = 0; g(n-1) + 2 otherwise } && f(n) = { 0 if n = 0; f(n-1) + g(n) otherwise }", "n^2 + n"},
           {"g(n) = { 0 if n = 0; f(n-1) + 1 otherwise } && f(n) = { 0 if n = 0; g(n-1) + 1 otherwise }", "n"},
       }) {
    const Solution solution = solved(context_of(equation));
    EXPECT_TRUE(solution.exact) << equation;
    if (!solution.exact) continue;
    EXPECT_EQ(to_string(solution.upper->claim.bounds[0].value), to_string(term(expected)));
  }
}

TEST(Solve, FindsClosedFormsOnResiduesAndWithParameters) {
  for (const char* equation : {
           "f(n) = { n if n <= 1; 3*f(n-1) - 9*f(n-2) otherwise }",
           "f(n) = { n + 1 if n <= 3; 3*f(n-2) - f(n-4) otherwise }",
           "f(n) = { n + 2 if n <= 1; f(n-1)*f(n-2) otherwise }",
           "f(n) = { 3 if n <= 1; f(n//2)^2 otherwise }",
           "f(n) = { 0 if n = 0; n - f(f(n-1)) otherwise }",
           "f(n, r) = { 0 if n = 0; r*f(n-1, r) + 2 otherwise } for r >= 2",
           "f(n, a) = { a if n = 0; f(n-1, a*n) otherwise }",
       }) {
    EXPECT_TRUE(solved(context_of(equation)).exact) << equation;
  }
}

TEST(Solve, ClosesTheSumsAndLoopsOfAProgram) {
  for (const char* equation : {
           "f(n) = sum(sum(1 for j in i+1..n) for i in 1..n)",
           "f(n) = sum(sum(j for j in i+3..n) for i in 1..n)",
           "f(n) = sum(1 + sum(1 for j in 0..n-i-2) for i in 0..n-1)",
           "f(n) = 1 + sum(1 + sum(1 for j in i+1..n-1) for i in 0..n-2)",
           "f(n, m) = sum(sum(i for j in 1..m) for i in 1..n)",
           "g(n, i) = { 1 + g(n, 3*i) if i < n; 0 otherwise } && f(n) = 1 + g(n, 1)",
       }) {
    const Solution solution = solved(context_of(equation));
    ASSERT_TRUE(solution.exact) << equation;
    const Term& value = solution.upper->claim.bounds[0].value;
    EXPECT_FALSE(contains(value, Op::Sum) || contains(value, Op::Call)) << to_string(value);
  }
}

TEST(Solve, FallsBackOnFamiliarFunctions) {
  const Solution solution = solved(context_of("f(n) = { 1 if n <= 1; n*f(n-1) + n*(n-1)*f(n-2)*(n % 2) otherwise }"));
  EXPECT_EQ(to_string(solution.lower.value().claim), "f(n) >= { 1 if n <= 1; n! otherwise }");
  EXPECT_EQ(to_string(solution.upper.value().claim), "f(n) <= 2^n*n!");
}

TEST(Solve, FindsPairsOfTheRightOrder) {
  for (const auto& [equation, order] : std::vector<std::pair<std::string, std::string>>{
           {"f(n) = { 1 if n <= 1; 3*f(floor(n/3)) + 2*n otherwise }", "n*log2(n)"},
           {"f(n) = { 1 if n <= 1; 5*f(ceil(n/2)) + n^2 otherwise }", "n^log2(5)"},
           {"f(n) = { 1 if n <= 3; f(floor(n/4)) + f(floor(n/2)) + n otherwise }", "n"},
           {"f(n) = { 0 if n <= 1; min(f(k) + f(n-1-k) for k in 0..n-1) + n - 1 otherwise }", "n*log2(n)"},
           {"f(n) = { 0 if n <= 1; f(floor(n/2)) + log2(n) otherwise }", "log2(n)^2"},
       }) {
    const Solution solution = solved(context_of(equation));
    ASSERT_TRUE(solution.lower && solution.upper) << equation;
    for (const auto& side : {solution.lower, solution.upper}) {
      EXPECT_EQ(compare_growth(side->claim.bounds[0].value, term(order)), 0) << to_string(side->claim);
    }
  }
}

TEST(Solve, SaysWhyASideIsMissing) {
  const Solution above = solved(context_of("f(n) <= { 1 if n = 0; f(n-1) + 2 otherwise }"));
  EXPECT_EQ(to_string(above.upper.value().claim), "f(n) <= 2*n + 1");
  EXPECT_TRUE(above.no_lower.as<reason::OpenSide>());
  const Solution broken = solved(context_of("f(n) = { 1 if n = 0; f(n-2) + 2 otherwise }"));
  EXPECT_FALSE(broken.lower || broken.upper);
  ASSERT_TRUE(broken.no_upper.as<reason::Error>());
  EXPECT_NE(broken.no_upper.as<reason::Error>()->message.find("f(-1)"), std::string::npos);
}

TEST(Solve, KeepsWhatWasProvedWhenInterrupted) {
  const Context context = context_of("f(n) = { 1 if n <= 3; f(floor(n/4)) + f(floor(n/2)) + n otherwise }");
  observe_activity([](const std::string& activity) {
    if (activity.find("f(n) >=") != std::string::npos) interrupt();
  });
  const Solution solution = solve(context, "f");
  observe_activity({});
  resume();
  EXPECT_TRUE(solution.interrupted && solution.upper && !solution.lower);
  const Remark missing = summary_of(context, solution).outcome.details.back();
  ASSERT_TRUE(missing.as<remark::MissingSides>());
  EXPECT_EQ(*missing.as<remark::MissingSides>()->lower.as<reason::Plain>(), reason::kInterrupted);
}

// Disjoint cases, with {x} and {y} for the variables, and {a}, {b} and {k} for constants.
struct Kind {
  std::string arguments;
  std::vector<std::string> cases;
  bool exact;
};

TEST(Solve, DoesNotDependOnNamesOrderOrConstants) {
  const std::vector<Kind> kinds = {
      {"{x}, {y}",
       {"f({x}-1, 0) + {x} + {k}*{a} if {x} > 0 and {y} >= {k}", "f({x}-1, {y}+1) + {x} if {x} > 0 and {y} < {k}",
        "{y} if {x} = 0"},
       true},
      {"{x}, {y}",
       {"f({x}-1, 0) - {y} if {x} > 0 and {y} >= {k}", "f({x}-1, {y}+1) + {a} if {x} > 0 and {y} < {k}",
        "0 if {x} = 0"},
       true},
      {"{x}, {y}",
       {"f({x}-1, {y}) + {a} if {x} > 0 and {y} > 0", "f({x}+{b}, {y}-1) + {y} if {x} = 0 and {y} > 0",
        "{b} if {y} = 0"},
       true},
      {"{x}, {y}",
       {"max(f({x}-1, {y}), f({x}, {y}-1)) + {a} if {x} > 0 and {y} > 0", "{b} if {x} = 0 or {y} = 0"},
       true},
      {"{x}", {"{a} + f({x}+1) if {x} < {k}", "{b} if {x} >= {k}"}, true},
      {"{x}", {"0 if {x} = 0 or {x} = {k}", "{a} + f({x}-1) if {x} != 0 and {x} != {k}"}, true},
      {"{x}", {"{a}*f({x}-1) + {b} if {x} > 0", "{k} if {x} = 0"}, true},
      {"{x}", {"f(floor({x}/{a})) + {b} if {x} > 0", "{k} if {x} = 0"}, true},
      {"{x}", {"{a}*f(floor({x}/3)) + {b}*f(floor({x}/6)) + {x} if {x} > 0", "1 if {x} = 0"}, false},
  };
  const std::vector<std::string> names = {"n", "m", "a", "k", "size", "i", "z"};
  std::mt19937 generator(2024);
  for (int round = 0; round < 3; ++round) {
    for (Kind kind : kinds) {
      for (std::size_t i = kind.cases.size(); i > 1; --i) std::swap(kind.cases[i - 1], kind.cases[generator() % i]);
      const std::size_t first = generator() % names.size();
      const std::size_t second = (first + 1 + generator() % (names.size() - 1)) % names.size();
      const std::array constants = {2 + generator() % 4, 2 + generator() % 5, 5 + generator() % 140};
      const std::string equation =
          fmt::format(fmt::runtime(fmt::format("f({}) = {{{{ {} }}}}", kind.arguments, fmt::join(kind.cases, "; "))),
                      fmt::arg("x", names[first]), fmt::arg("y", names[second]), fmt::arg("a", constants[0]),
                      fmt::arg("b", constants[1]), fmt::arg("k", constants[2]));
      const Solution solution = solved(context_of(equation));
      EXPECT_TRUE(solution.lower && solution.upper) << equation;
      EXPECT_EQ(solution.exact, kind.exact) << equation;
    }
  }
}

}  // namespace
}  // namespace knaster::test
