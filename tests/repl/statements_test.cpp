// Statements, from the command that states one to each command that works on it.
#include "tests/repl/harness.hpp"

namespace knaster {
namespace {

Reply reply_to(const std::string& script) {
  Session session{all_commands()};
  return run_commands(session, script);
}

std::string status_of(const std::string& script) {
  const Reply reply = reply_to(script);
  return reply.ok() ? reply.status.value_or("none") : "error: " + reply.error->message;
}

const std::string kPell = "P(n) = 2P(n-1) + P(n-2), P(0) = 0, P(1) = 1\n";

class TrueStatement : public testing::TestWithParam<std::string> {};

TEST_P(TrueStatement, IsProvedAndExplained) {
  EXPECT_EQ(status_of(GetParam() + "\nexplain\nexport latex\nqed"), "proved");
}

INSTANTIATE_TEST_SUITE_P(
    SumsAndProducts, TrueStatement,
    testing::Values("prove sum((2k-1)^2 for k in 1..n) = n(2n-1)(2n+1)/3", "prove sum(k*k! for k in 1..n) = (n+1)! - 1",
                    "prove sum((-1)^k*k^2 for k in 1..n) = (-1)^n*n(n+1)/2", "prove 1*3*...*(2n-1) = (2n)!/(2^n*n!)",
                    "prove prod(1 - 1/k^2 for k in 2..n) = (n+1)/(2n) for n >= 2",
                    "prove sum(sum(j for j in 1..k) for k in 1..n) = n(n+1)(n+2)/6",
                    "prove sum(1/k for k in n+1..2n) = sum((-1)^(k+1)/k for k in 1..2n)",
                    "prove sum(floor(k/2) for k in 1..n) = floor(n^2/4)",
                    "prove sum(1/sqrt(k) for k in 1..n) >= sqrt(n)", "prove sum(1/k^3 for k in 1..n) < 5/4",
                    "prove sum(1/k for k in 1..3^n) >= 1 + 2n/3", "prove sum(binomial(n, k)*2^k for k in 0..n) = 3^n",
                    "prove sum(binomial(k, m) for k in m..n) = binomial(n+1, m+1) for n >= m",
                    "prove sum(k^2 for k in 1..n) ~ n^3/3", "prove prod(1 + 1/k for k in 1..n) = Theta(n)"));

INSTANTIATE_TEST_SUITE_P(Inequalities, TrueStatement,
                         testing::Values("prove 3^n > n^3 for n >= 4", "prove n! < n^n for n >= 2",
                                         "prove (2n)! < 4^n*(n!)^2 for n >= 1",
                                         "prove (1-x)^n <= 1/(1 + n*x) for 0 <= x <= 1", "prove x^2 + y^2 >= 2x*y",
                                         "prove sum(x^k for k in 0..n) = (1 - x^(n+1))/(1 - x) for x != 1",
                                         "prove 2*sin(x)*sum(cos((2k-1)*x) for k in 1..n) = sin(2n*x)",
                                         "prove cos(n*pi) = (-1)^n"));

INSTANTIATE_TEST_SUITE_P(Divisibility, TrueStatement,
                         testing::Values("prove 133 | 11^(n+2) + 12^(2n+1)", "prove 30 | n^5 - n",
                                         "prove 64 | 3^(2n+2) - 8n - 9", "prove a - b | a^n - b^n",
                                         "prove x + y | x^(2n+1) + y^(2n+1)", "prove n^2 is even implies n is even",
                                         "prove 3^n ≡ 1 (mod 13) iff 3 | n", "prove 5 | Fibonacci(5n)",
                                         "prove 7 | m for 7 | 3^n*m"));

INSTANTIATE_TEST_SUITE_P(
    Sequences, TrueStatement,
    testing::Values(kPell + "prove P(n+1)*P(n-1) - P(n)^2 = (-1)^n",
                    kPell + "prove P(m+n+1) = P(m+1)*P(n+1) + P(m)*P(n)",
                    kPell + "prove 2*sum(P(k)^2 for k in 0..n) = P(n)*P(n+1)",
                    kPell + "prove P(n) is even iff n is even", "prove Lucas(n)^2 - 5*Fibonacci(n)^2 = 4*(-1)^n",
                    "T(n) = 3T(n/3) + n, T(1) = 0\nprove T(3^k) = k*3^k",
                    "T(n) = 2T(n/2) + n, T(1) = 1\nprove T(n+1) >= T(n)",
                    "D(n) = (n-1)*(D(n-1) + D(n-2)), D(0) = 1, D(1) = 0\nprove D(n) = n*D(n-1) + (-1)^n",
                    "s(n) = s(n-1)^2 - s(n-1) + 1, s(0) = 2\nprove s(n) = 1 + prod(s(k) for k in 0..n-1)",
                    "f(n) = a*f(n-1) + b, f(0) = 0, a > 1\nprove f(n) = b*(a^n - 1)/(a - 1)"));

TEST(FalseStatement, IsRefutedAtItsFirstPoint) {
  const auto point = [](const std::string& script) { return reply_to(script).counterexample.value_or(NamedPoint{}); };
  EXPECT_EQ(point("prove 3^n > n^3"), (NamedPoint{{"n", "3"}}));
  EXPECT_EQ(point("prove not 17 | n^2 + n + 17 for n >= 1"), (NamedPoint{{"n", "16"}}));
  EXPECT_EQ(point("prove sum(1/k for k in 1..n) < 8"), (NamedPoint{{"n", "1674"}}));
  EXPECT_EQ(point("prove x^2 >= x for x > 0"), (NamedPoint{{"x", "1/2"}}));
  EXPECT_EQ(point("f(n) = a*f(n-1), f(0) = 1, a > 0\nprove f(n) >= 1"), (NamedPoint{{"a", "1/2"}, {"n", "1"}}));
  EXPECT_EQ(point(kPell + "prove n >= 5 and P(n-5) >= 0"), (NamedPoint{{"n", "0"}}));
}

TEST(Statement, WithoutAValueIsNeitherTrueNorFalse) {
  const Reply reply = reply_to("prove (n - 9)/(n - 9) = 1");
  EXPECT_EQ(reply.status, "unknown");
  EXPECT_TRUE(has(text_of(reply), "no value at n = 9"));
}

TEST(Statement, NamesTheRootThatMayLackAValue) {
  const Reply reply = reply_to("set effort 200\npropose sqrt(sin(n) + sin(2n) + 9/5) >= 0\ncheck");
  EXPECT_EQ(reply.status, "unknown");
  EXPECT_TRUE(has(text_of(reply), "never negative")) << text_of(reply);
}

TEST(Statement, ThatIsTrueMayStillNotBeInductive) {
  const std::string goal = "propose sum(1/3^k for k in 1..n) < 1/2\n";
  EXPECT_EQ(status_of(goal + "check"), "not-inductive");
  EXPECT_EQ(status_of(goal + "strengthen"), "proved");
  EXPECT_EQ(status_of(goal + "strengthen sum(1/3^k for k in 1..n) <= 1/2 - 1/(2*3^n)"), "proved");
  EXPECT_EQ(status_of(goal + "strengthen sum(1/3^k for k in 1..n) <= 1/3"), "unknown");
  EXPECT_EQ(status_of(goal + "have sum(1/3^k for k in 1..n) = 1/2 - 1/(2*3^n)\ncheck"), "proved");
}

TEST(Have, KeepsTheGoalAndStoresOnlyWhatIsProved) {
  EXPECT_EQ(reply_to("propose 2 | n^2 + n\nhave n^2 >= n").claim, "2 | n^2 + n for n >= 0");
  Session session{all_commands()};
  EXPECT_TRUE(run_commands(session, "propose 2 | n^2 + n\nhave n^2 > n").unmet);
  EXPECT_TRUE(session.state().theorems.empty());
  EXPECT_EQ(session.state().goal->status(), Status::Open);
}

TEST(CheckOn, UsesOnlyTheVariableThatIsNamed) {
  const std::string goal = "propose sum(m for k in 1..n) = m*n\n";
  EXPECT_EQ(status_of(goal + "check on n"), "proved");
  EXPECT_TRUE(has(status_of(goal + "check on x"), "not an integer variable"));
  const std::string walk = "g(n, a) = { a if n = 0; g(n-1, a+2) otherwise }\npropose g(n, a) = a + 2n\n";
  EXPECT_EQ(status_of(walk + "check on n"), "proved");
  EXPECT_EQ(status_of(walk + "check on a"), "unknown");
}

TEST(Statement, KeepsTheMeaningThatALetterHasInItsEquation) {
  const std::string powers = "f(n) = a*f(n-1), f(0) = 1\n";
  EXPECT_TRUE(has(status_of(powers + "prove f(n) > 0 for a in R"), "a is a parameter"));
  EXPECT_TRUE(has(reply_to(powers + "prove f(n) > 0 for a != 0").claim.value(), "a > 0"));
  EXPECT_TRUE(has(status_of(powers + "prove f(n) = 5 for a < 0"), "no point"));
  EXPECT_TRUE(has(status_of("T(n) = T(n-1) + c, T(0) = 0\nprove 2*T(n) = 2*c*n"), "c is taken to be 1"));
  EXPECT_TRUE(has(text_of(reply_to("f(n) = k*f(n-1), f(0) = 1")), "k in Z"));
  EXPECT_TRUE(has(text_of(reply_to("prove n^2 < 0 for n > 5 and n < 3")), "says nothing"));
}

TEST(Parameters, TakeValuesAfterFor) {
  const std::string powers = "f(n) = a*f(n-1), f(0) = 1\n";
  EXPECT_EQ(reply_to(powers + "eval f(3) for a = 2/3").value, "8/27");
  EXPECT_TRUE(has(text_of(reply_to(powers + "table 0..3 for a = 5")), "125"));
  EXPECT_TRUE(has(status_of(powers + "eval f(3) for a = -1"), "needs a > 0"));
  for (const char* command : {"eval f(3)", "table", "plot"}) {
    EXPECT_TRUE(has(status_of(powers + command), "the parameter a has no value")) << command;
  }
}

class StatementFiles : public InScratch {};

TEST_F(StatementFiles, NoCommandMeetsAnInternalError) {
  for (const std::string& goal :
       {std::string("propose 2^n > n^2"), std::string("propose 3 | n^3 - n or n = 1"), std::string("propose 1 < 2"),
        std::string("propose x^2 >= 0"), kPell + "propose sum(P(k) for k in 0..n) < P(n+1)",
        std::string("f(n) = a*f(n-1), f(0) = 1\npropose f(n) <= 2^n")}) {
    for (const char* tried : {"", "\ncheck"}) {
      for (const char* command : {"check",
                                  "hybrid",
                                  "hybrid on n < 3",
                                  "unfold",
                                  "transfer",
                                  "auto",
                                  "strengthen",
                                  "repair",
                                  "repair local",
                                  "repair additive",
                                  "repair precompose",
                                  "repair sides",
                                  "hint",
                                  "hint 3",
                                  "fit",
                                  "guess upper",
                                  "solve",
                                  "cone",
                                  "terminates",
                                  "table",
                                  "plot",
                                  "explain",
                                  "show",
                                  "show step",
                                  "show graph",
                                  "export latex",
                                  "export markdown",
                                  "export python",
                                  "export sympy",
                                  "export csv",
                                  "export svg",
                                  "eval lower(1)",
                                  "abort",
                                  "save --force work.kn"}) {
        EXPECT_FALSE(has(status_of("set effort 100\n" + goal + tried + "\n" + command), "internal"))
            << goal << tried << "\n"
            << command;
      }
    }
  }
}

TEST_F(StatementFiles, AreSavedAndProvedAgain) {
  ASSERT_TRUE(succeeds(
      "prove 6 | n^3 - n\nqed cubes\npropose sum(1/2^k for k in 1..n) < 1\nhave 2^n >= 1\nauto\nqed\nsave work.kn"));
  const std::string theorems = text_of(reply_to("load work.kn\nshow theorems"));
  EXPECT_TRUE(has(theorems, "cubes: 6 | n^3 - n"));
  EXPECT_TRUE(has(theorems, "fact1: 2^n >= 1"));
  EXPECT_TRUE(has(theorems, "sum(1/2^k for k in 1..n) < 1"));
}

}  // namespace
}  // namespace knaster
