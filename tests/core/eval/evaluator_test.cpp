#include "core/eval/evaluator.hpp"

#include <gtest/gtest.h>

#include "core/base/effort.hpp"
#include "core/syntax/parser.hpp"

namespace knaster {
namespace {

System system_of(const std::vector<std::string>& texts) {
  System system;
  for (const std::string& text : texts) {
    for (const Equation& equation : parse_equations(text, {system}).value) system.define(equation);
  }
  return system;
}

// The value, or the message of Undefined.
std::string run(const std::string& expression, const std::vector<std::string>& equations = {}) {
  const System system = system_of(equations);
  try {
    return Evaluator(system).precise_value(parse_expression(expression, {system}).value).to_string(12);
  } catch (const Undefined& problem) {
    return problem.what();
  }
}

bool holds(const std::string& condition, const std::vector<std::string>& equations = {}) {
  const System system = system_of(equations);
  return Evaluator(system).holds(parse_condition(condition, {system}).value);
}

std::int64_t effort_of(const std::string& expression, const std::string& equation) {
  const std::int64_t before = effort_spent();
  run(expression, {equation});
  return effort_spent() - before;
}

using Table = std::vector<std::pair<std::string, std::string>>;

TEST(Evaluator, ComputesExactly) {
  const Table table = {
      {"0.1 + 0.2", "3/10"},
      {"2^62 - 1 + 1", "4611686018427387904"},
      {"-(-(2^62))", "4611686018427387904"},
      {"(-(2^62)) // (-1)", "4611686018427387904"},
      {"4294967296 * 4294967296", "18446744073709551616"},
      {"-7 // 2", "-4"},
      {"7 % (-3)", "-2"},
      {"(7/2) % (4/3)", "5/6"},
      {"ceil(-7/2)", "-3"},
      {"floor(sqrt(10^40 - 1/2)) + floor(sqrt(7/2))", "100000000000000000000"},
      {"0^0", "1"},
      {"(-2)^(-3)", "-1/8"},
      {"0^(1/2)", "0"},
      {"20!", "2432902008176640000"},
      {"binomial(10, 3) + binomial(3, 4) + binomial(3, -1)", "120"},
      {"sum(k for k in 3..2)", "0"},
      {"sum(sum(j for j in 1..k) for k in 1..4)", "20"},
      {"max(k*(7 - k) for k in 0..7) + min(k^2 for k in -2..3)", "12"},
      {"{ 1 if 1 > 2 and 1/0 = 0; 2 if 1 < 2 or 1/0 = 0; 1/0 otherwise }", "2"},
  };
  for (const auto& [expression, value] : table) EXPECT_EQ(run(expression), value) << expression;
}

TEST(Evaluator, RecognisesRationalsInDisguise) {
  const Table table = {
      {"log2(8)", "3"},
      {"log(1/9, 27)", "-2/3"},
      {"sqrt(49/4)", "7/2"},
      {"8^(2/3)", "4"},
      {"4^log2(3)", "9"},
      {"ln(6) - ln(2) - ln(3)", "0"},
      {"exp(ln(5))", "5"},
      {"sqrt(2)*sqrt(8)", "4"},
      {"(((1 + sqrt(5))/2)^30 - ((1 - sqrt(5))/2)^30)/sqrt(5)", "832040"},
      {"floor(sqrt(3)^2)", "3"},
      {"(-1)^(sqrt(2)^2)", "1"},
      {"floor(log2(2^400 - 1))", "399"},
      {"ceil(sqrt(10^200 + 1)) - 10^100", "1"},
  };
  for (const auto& [expression, value] : table) EXPECT_EQ(run(expression), value) << expression;
}

TEST(Evaluator, PrintsOnlyCorrectDigits) {
  EXPECT_EQ(run("sqrt(2)"), "1.41421356237");
  EXPECT_EQ(run("10^60*(ln(10^60 + 2) - ln(10^60))/3"), "0.666666666667");
}

TEST(Evaluator, DecidesCloseComparisons) {
  EXPECT_TRUE(holds("sqrt(2) + 1/10^100 > sqrt(2)"));
  EXPECT_TRUE(holds("ln(10^300 + 1) > 300*ln(10)"));
  EXPECT_TRUE(holds("6*log2(6) = 6 + 6*log2(3)"));
  EXPECT_FALSE(holds("sqrt(2) in Z"));
}

TEST(Evaluator, LeavesUndefinedUndefined) {
  const Table table = {
      {"0 * (1/0)", "division by zero"},
      {"5 % 0", "division by zero"},
      {"1/(ln(6) - ln(2) - ln(3))", "division by zero"},
      {"0^(-1)", "0 to a negative power"},
      {"(-8)^(1/3)", "a negative number to a power that is not an integer"},
      {"floor(sqrt(-1/2))", "the square root of a negative number"},
      {"sqrt(-1)", "the square root of a negative number"},
      {"0*ln(0)", "the logarithm of 0"},
      {"log(1, 1)", "a logarithm to a base that is 1 or not positive"},
      {"(1/2)!", "the factorial of a number that is not an integer"},
      {"binomial(-1, 0)", "the binomial coefficient of a negative number"},
      {"max(k for k in 1..0)", "max over the empty range 1..0"},
      {"sum(k for k in 1..1/2)", "a range ends at 1/2, which is not an integer"},
      {"{ 1 if 1 = 2 }", "no case applies"},
  };
  for (const auto& [expression, message] : table) EXPECT_EQ(run(expression), message) << expression;
}

TEST(Evaluator, SaysWhereARunGoesWrong) {
  EXPECT_EQ(run("f(7)", {"f(n) = { 0 if n = 0; f(n-2) + 1 otherwise }"}),
            "f(1) calls f(-1), which is outside the domain");
  EXPECT_EQ(run("f(-1)", {"f(n) = { n otherwise }"}), "f(-1) is outside the domain");
  EXPECT_EQ(run("f(9)", {"f(n) = { 0 if n < 3; f(n-1) if n > 3 }"}), "no case applies to f(3)");
  EXPECT_EQ(run("f(9)", {"f(n) = { 0 if n = 0; f(n-1) + 1/(n-4) otherwise }"}), "f(4) has no value: division by zero");
  EXPECT_EQ(run("f(40)", {"f(n) = { 0 if n = 0; f(ceil(n/2)) otherwise }"}), "f(1) calls itself, so it never ends");
  EXPECT_EQ(run("f(5000)", {"f(n) = { f(3000) if n = 0; f(n-1) otherwise }"}),
            "f(3000) needs f(0), which calls f(3000) again, so it never ends");
}

TEST(Evaluator, PlacesAFailureInItsEquation) {
  const std::string text = "g(x, y) = { 0 if x = 0; g(x-1, y-1) otherwise }";
  Evaluator evaluator(system_of({text}));
  try {
    evaluator.call("g", {5, 2});
    FAIL();
  } catch (const Undefined& problem) {
    EXPECT_EQ(problem.cause, Undefined::Cause::OutsideDomain);
    EXPECT_EQ(problem.function, "g");
    EXPECT_EQ(problem.point, (Point{3, 0}));
    EXPECT_EQ(text.substr(problem.span.begin, problem.span.end - problem.span.begin), "g(x-1, y-1)");
  }
}

TEST(Evaluator, RefusesACallAtAFraction) {
  const Term n = variable("n");
  System system;
  system.define({"f", {"n"}, if_else(compare(n, Op::Equal, 0), 0, call("f", {n / 2}))});
  EXPECT_THROW(Evaluator(system).call("f", {6}), Undefined);
}

TEST(Evaluator, RunsDeepNestedAndMutualRecursion) {
  EXPECT_EQ(run("f(10^6)", {"f(n) = { 0 if n = 0; n + f(n-1) otherwise }"}), "500000500000");
  EXPECT_EQ(run("f(10^40)", {"f(n) = { 0 if n = 0; f(n // 10) + 1 otherwise }"}), "41");
  EXPECT_EQ(run("a(3, 7)", {"a(m, n) = { n + 1 if m = 0; a(m-1, 1) if n = 0; a(m-1, a(m, n-1)) otherwise }"}), "1021");
  EXPECT_EQ(run("p(9)", {"p(n) = { 0 if n = 0; q(n-1) + 1 otherwise }", "q(n) = { 0 if n = 0; 2*p(n-1) otherwise }"}),
            "31");
  EXPECT_EQ(run("f(-200)", {"f(n) = { 0 if n = 5; f(n+1) + 1 otherwise } for n <= 5"}), "205");
}

TEST(Evaluator, RedoesAWholeRunThatBallsLeaveOpen) {
  EXPECT_TRUE(holds("f(12) = ln(12!)", {"f(n) = { 0 if n = 0; f(n-1) + ln(n) otherwise }"}));
  EXPECT_TRUE(holds("f(400) > 0", {"f(n) = { 1 if n <= 1; 2*f(n-1) - f(n-2) + ln(n) otherwise }"}));
}

TEST(Evaluator, SumsTheWholeHistoryInLinearEffort) {
  for (const std::string body : {"f(k)", "f(k) + f(n-1-k) + n", "3*f(n-k-1)/n"}) {
    const std::string equation = "f(n) = { 1 if n = 0; floor(sum(" + body + " for k in 0..n-1)) % 1000 otherwise }";
    EXPECT_LT(effort_of("f(4000)", equation), 6 * effort_of("f(1000)", equation)) << body;
  }
  EXPECT_EQ(run("f(4)", {"f(n) = { 0 if n = 0; n - 1 + sum(f(k) + f(n-1-k) for k in 0..n-1)/n otherwise }"}), "29/6");
}

TEST(Evaluator, RefusesWhatPassesALimit) {
  EXPECT_THROW(run("10^10^10"), LimitError);
  EXPECT_THROW(run("(10^9)!"), LimitError);
  EXPECT_THROW(run("exp(10^1000)"), LimitError);
  EXPECT_THROW(run("sqrt(2)^(10^100)"), LimitError);
  EXPECT_THROW(run("f(40)", {"f(n) = { 2 if n = 0; f(n-1)*f(n-1) otherwise }"}), LimitError);
  EXPECT_THROW(run("f(0)", {"f(n) = { f(n+1) + 1 otherwise }"}), LimitError);
}

TEST(Evaluator, CanBeUsedAgainAfterRunningOutOfEffort) {
  Evaluator evaluator(system_of({"f(n) = { 0 if n = 0; f(n-1) + 2 otherwise }"}));
  for (const std::int64_t effort : {1, 10, 100, 1000}) {
    EXPECT_FALSE(within(effort, [&] { return evaluator.call("f", {5000}); }));
  }
  EXPECT_EQ(evaluator.call("f", {5000}).to_string(), "10000");
}

TEST(Evaluator, RejectsHolesAndUnboundNames) {
  Evaluator evaluator(system_of({"f(n) = { n otherwise }"}));
  EXPECT_THROW(evaluator.value(hole("a")), InputError);
  EXPECT_THROW(evaluator.value(variable("n")), InputError);
  EXPECT_THROW(evaluator.call("g", {1}), InputError);
  EXPECT_THROW(evaluator.call("f", {1, 2}), InputError);
}

}  // namespace
}  // namespace knaster
