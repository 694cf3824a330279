// Chains: the right ones prove their goals, each slip gets its own diagnosis, and none proves a false goal.
#include <fmt/core.h>

#include "tests/repl/harness.hpp"

namespace knaster {
namespace {

constexpr const char* kHalving = "W(n) = 2W(floor(n/2)) + 3n, W(1) = 3\n";
constexpr const char* kLucas = "L(n) = L(n-1) + L(n-2), L(0) = 2, L(1) = 1\n";
constexpr const char* kTripling = "G(n) = 3G(n-1) + 2, G(0) = 0\n";
constexpr const char* kTriplingGoal = "G(n) = 3G(n-1) + 2, G(0) = 0\npropose G(n) = 3^n - 1\n";
constexpr const char* kSplitting = "B(n) = B(floor(n/2)) + B(ceil(n/2)) + 2, B(1) = 0\npropose B(n) = 2n - 2\n";

class Calc : public InScratch {
 protected:
  Reply run(std::string_view script) { return run_commands(session, script); }
  std::string text(std::string_view script) { return text_of(run(script)); }

  Session session{all_commands()};
};

struct RightChain {
  std::string name;
  std::string script;
  std::vector<std::string> reasons;
};

class RightChains : public testing::TestWithParam<RightChain> {};

TEST_P(RightChains, ProveTheGoalAndNameEachReason) {
  Session session{all_commands()};
  const Reply reply = run_commands(session, GetParam().script);
  ASSERT_EQ(reply.status, "proved") << text_of(reply);
  std::vector<std::string> reasons;
  for (const LinkMark& link : reply.links.value()) reasons.push_back(link.by);
  EXPECT_EQ(reasons, GetParam().reasons);
}

std::vector<RightChain> right_chains() {
  const std::string equation = "the equation";
  const std::string algebra = "algebra";
  const std::string sum = "the definition of the sum";
  const auto at = [](const std::string& point) { return "the hypothesis at " + point; };
  const auto after = [](const char* opening, const char* rest) { return std::string(opening) + rest; };
  return {
      {"Floors",
       after(kHalving,
             "propose W(n) <= 6n lg n for n >= 2\n"
             "calc W(n) = 2W(n/2) + 3n <= 12 floor(n/2) lg(floor(n/2)) + 3n <= 6n lg(n/2) + 3n <= 6n lg n"),
       {equation, at("floor(n/2)"), algebra, algebra}},
      {"DotsToTheNextTerm",
       "propose 1*2 + 2*3 + ... + n(n+1) = n(n+1)(n+2)/3\n"
       "calc 1*2 + 2*3 + ... + (n+1)(n+2) = n(n+1)(n+2)/3 + (n+1)(n+2) = (n+1)(n+2)(n+3)/3",
       {at("n"), algebra}},
      {"TwoBack",
       after(kLucas, "propose L(n) < 2^(n+2)\ncalc L(n) = L(n-1) + L(n-2) < 2^(n+1) + 2^n <= 2^(n+2) for n >= 2"),
       {equation, at("n - 1 and n - 2"), algebra}},
      {"AnotherLetter",
       after(kTriplingGoal, "calc G(k+1) = 3G(k) + 2 = 3(3^k - 1) + 2 = 3^(k+1) - 1"),
       {equation, at("k"), algebra}},
      {"Latex",
       after(kTriplingGoal,
             "calc \\begin{align*}\nG(n) &= 3G(n-1) + 2 && \\text{by definition} \\\\\n"
             "&\\overset{IH}{=} 3\\left(3^{n-1} - 1\\right) + 2 \\\\\n"
             "&= 3^n - 1 \\quad \\text{for } n \\ge 1.\n\\end{align*}"),
       {equation, at("n - 1"), algebra}},
      {"LinesWithReasons",
       after(kTriplingGoal,
             "calc G(n) =\n 3G(n-1) + 2 by the equation\n = 3(3^(n-1) - 1) + 2 (by IH, as n-1 < n)\n = 3^n - 1\n for n "
             ">= 1"),
       {equation, at("n - 1"), algebra}},
      {"EvenAndOdd",
       after(kSplitting,
             "calc B(2k) = 2B(k) + 2 = 2(2k - 2) + 2 = 4k - 2\n"
             "calc B(n) = B(k) + B(k+1) + 2 = 2k - 2 + 2k + 2 = 2n - 2 for n = 2k + 1, k >= 1"),
       {equation, at("k and k + 1"), algebra}},
      {"Sum",
       "propose sum(k k! for k in 1..n) = (n+1)! - 1\n"
       "calc sum(k k! for k in 1..n+1) = sum(k k! for k in 1..n) + (n+1)(n+1)! = (n+1)! - 1 + (n+1)(n+1)! = (n+2)! - 1",
       {sum, at("n"), algebra}},
      {"Dots",
       "propose 2 + 4 + ... + 2n = n(n+1)\ncalc 2 + 4 + ... + 2n + 2(n+1) = n(n+1) + 2(n+1) = (n+1)(n+2)",
       {at("n"), algebra}},
      {"FromTheRightSide",
       "propose n^3 <= 3^n for n >= 3\ncalc 3^(n+1) = 3*3^n >= 3n^3 >= (n+1)^3",
       {algebra, at("n"), algebra}},
      {"HypothesisThatAlgebraCouldDo",
       "propose 3^n > n\ncalc 3^(n+1) = 3^n + 2*3^n > n + 2*3^n >= n + 1",
       {algebra, at("n"), algebra}},
      {"RealVariable",
       "propose (1-x)^n >= 1 - n x for x <= 1\ncalc (1-x)^(n+1) = (1-x)(1-x)^n >= (1-x)(1 - n x) >= 1 - (n+1)x",
       {algebra, at("n"), algebra}},
      {"LargeModulus",
       "propose 73 | 8^(n+2) + 9^(2n+1)\ncalc 8^(n+3) + 9^(2n+3) = 8(8^(n+2) + 9^(2n+1)) + 73*9^(2n+1)",
       {algebra}},
      {"Congruences",
       "propose 4 | 5^n + 3\ncalc 5^(n+1) + 3 = 5*5^n + 3 ≡ 5 + 3 ≡ 0 (mod 4)",
       {algebra, at("n"), algebra}},
      {"NamedQuotient",
       "propose 4 | 5^n - 1\ncalc 5^(n+1) - 1 = 5(4m + 1) - 1 = 4(5m + 1) where 5^n - 1 = 4m",
       {algebra, algebra}},
      {"StoredTheorem",
       after(kLucas,
             "propose L(n) <= 2^n for n >= 1\nhave L(n) <= L(n+1) for n >= 1\n"
             "calc L(n) = L(n-1) + L(n-2) <= 2L(n-1) <= 2^n for n >= 3"),
       {equation, "fact1", at("n - 1")}},
      {"UnderASum",
       "S(n) = 1 + sum(S(k) for k in 0..n-1), S(0) = 1\npropose S(n) = 2^n\n"
       "calc S(n) = 1 + sum(S(k) for k in 0..n-1) = 1 + sum(2^k for k in 0..n-1) = 2^n",
       {equation, at("k"), "a standard sum"}},
      {"UnderAMaximum",
       "Q(n) = max(Q(k) for k in 0..n-1) + 2, Q(0) = 0\npropose Q(n) <= 2n\n"
       "calc Q(n) = max(Q(k) for k in 0..n-1) + 2 <= max(2k for k in 0..n-1) + 2 <= 2n",
       {equation, at("k"), algebra}},
      {"NestedRoots",
       "r(n) = sqrt(6 + r(n-1)), r(0) = 0\npropose r(n) < r(n+1)\ncalc r(n+1) = sqrt(6 + r(n)) < sqrt(6 + r(n+1)) = "
       "r(n+2)",
       {equation, at("n"), equation}},
      {"OneOfTwoVariables",
       "P(n) = 2P(n-1) + P(n-2), P(0) = 0, P(1) = 1\npropose P(m+n+1) = P(m+1) P(n+1) + P(m) P(n)\n"
       "calc P(m+n+1) = 2P(m+n) + P(m+n-1) = 2(P(m+1)P(n) + P(m)P(n-1)) + P(m+1)P(n-1) + P(m)P(n-2)\n"
       " = P(m+1)P(n+1) + P(m)P(n) for n >= 2",
       {equation, at("(m, n - 1) and (m, n - 2)"), equation}},
      {"VariableDivisor", "propose m | (m+1)^n - 1\ncalc (m+1)^(n+1) - 1 = (m+1)((m+1)^n - 1) + m", {algebra}},
      {"Parameters",
       "f(n) = a f(n-1), f(0) = d\npropose f(n) = d a^n\ncalc f(n) = a f(n-1) = a d a^(n-1) = d a^n",
       {equation, at("n - 1"), algebra}},
      {"Accumulator",
       "equation g(n, s) = { s if n = 0; g(n-1, s+2) otherwise }\npropose g(n, s) = s + 2n\ncalc g(n, s) = g(n-1, s+2) "
       "= s + 2 + 2(n-1) = s + 2n",
       {equation, at("(n - 1, s + 2)"), algebra}},
      {"BothSides",
       after(kTripling,
             "propose n <= G(n) <= 3^n - 1\ncalc G(n) = 3G(n-1) + 2 <= 3^n - 1\ncalc G(n) = 3G(n-1) + 2 >= 3(n-1) + 2 "
             ">= n"),
       {equation, at("n - 1"), algebra}},
  };
}

INSTANTIATE_TEST_SUITE_P(All, RightChains, testing::ValuesIn(right_chains()),
                         [](const auto& test) { return test.param.name; });

struct Slip {
  std::string name;
  std::string script;
  std::size_t link;
  std::string status;
  std::string words;
};

class Slips : public testing::TestWithParam<Slip> {};

TEST_P(Slips, AreCaughtAtTheirLink) {
  Session session{all_commands()};
  const Reply reply = run_commands(session, "set width 160\n" + GetParam().script);
  ASSERT_EQ(reply.links.value_or(std::vector<LinkMark>()).size(), GetParam().link) << text_of(reply);
  EXPECT_EQ(reply.links->back().status, GetParam().status);
  EXPECT_EQ(reply.status, "open");
  EXPECT_TRUE(has(text_of(reply), GetParam().words));
}

std::vector<Slip> slips() {
  const auto after = [](const char* opening, const char* rest) { return std::string(opening) + rest; };
  return {
      {"GrowingConstant",
       after(kHalving, "propose W(n) <= 50n\ncalc W(n) = 2W(n/2) + 3n <= 100 floor(n/2) + 3n <= 53n <= 50n"), 4,
       "false", "At n = 2 the left side is 106, and the right side is 100"},
      {"DroppedFloor", after(kHalving, "propose W(n) >= 3n\ncalc W(n) = 2W(n/2) + 3n >= 6 floor(n/2) + 3n >= 6n"), 3,
       "false", "floor(n/2) is less than n/2"},
      {"DroppedCeiling",
       "U(n) = U(ceil(n/2)) + 1, U(1) = 0\npropose U(n) <= lg n\ncalc U(n) = U(ceil(n/2)) + 1 <= lg(ceil(n/2)) + 1 <= "
       "lg n",
       3, "false", "ceil(n/2) is more than n/2"},
      {"WrongLastTerm",
       "propose sum(2k for k in 1..n) = n(n+1)\ncalc sum(2k for k in 1..n+1) = sum(2k for k in 1..n) + 2n", 1, "false",
       "At n = 0"},
      {"FalseOnlyWhereTheHypothesisIs", "propose 2^n > n^2 for n >= 2\ncalc 2^(n+1) = 2*2^n > 2n^2 >= (n+1)^2", 3,
       "false", "At n = 2"},
      {"HypothesisAtN", after(kTriplingGoal, "calc G(n-1) = (G(n) - 2)/3 = (3^n - 3)/3"), 2, "circular",
       "the hypothesis at n"},
      {"TooFewBaseCases",
       after(kHalving,
             "propose W(n) <= 6n lg n for n >= 2\ncalc W(n) = 2W(n/2) + 3n <= 12 floor(n/2) lg(floor(n/2)) + 3n for n "
             ">= 3"),
       2, "outside-claim", "At n = 3 that is the hypothesis at 1"},
      {"BeforeTheDomain", after(kLucas, "propose L(n) <= 2^(n+1)\ncalc L(n) = L(n-1) + L(n-2) for n >= 1"), 1,
       "undefined", "L(-1)"},
      {"TwoReasons", after(kTriplingGoal, "calc G(n) = 3(3^(n-1) - 1) + 2"), 1, "too-long",
       "both the equation and the hypothesis at n - 1"},
      {"SumInOneGo", "propose sum(2k for k in 1..n) = n(n+1)\ncalc sum(2k for k in 1..n+1) = (n+1)(n+2)", 1, "too-long",
       "the very claim"},
      {"WholeGoal", "propose 3^n > n\ncalc 3^(n+1) > n + 1", 1, "too-long", "the whole of what is to be proved"},
      {"WeakHypothesis", after(kTripling, "propose G(n) <= 3^n\ncalc G(n) = 3G(n-1) + 2 <= 3^n"), 2, "too-long",
       "too weak"},
      {"MissingLemma",
       after(kLucas, "propose L(2n) >= 2^n for n >= 1\ncalc L(2n) = L(2n-1) + L(2n-2) >= 2L(2n-2) for n >= 2"), 2,
       "too-long", "`have`"},
      {"WrongWay", after(kTripling, "propose G(n) <= 3^n\ncalc G(n) = 3G(n-1) + 2 >= 3G(n-1)"), 2, "wrong-way",
       "cannot lead"},
  };
}

INSTANTIATE_TEST_SUITE_P(All, Slips, testing::ValuesIn(slips()), [](const auto& test) { return test.param.name; });

// Of these goals just one is true, and the chains are right for some of the false ones.
TEST_F(Calc, NoChainProvesAFalseGoal) {
  run(kTripling);
  int proofs = 0;
  int refutations = 0;
  for (const int factor : {1, 2}) {
    for (const int shift : {1, 2}) {
      const auto formula = [&](const char* at) { return fmt::format("({}*3^({}) - {})", factor, at, shift); };
      for (const std::string& chain :
           {fmt::format("G(n) = 3G(n-1) + 2 = 3*{} + 2 = {}", formula("n-1"), formula("n")),
            fmt::format("G(n) = (G(n+1) - 2)/3 = ({} - 2)/3 = {}", formula("n+1"), formula("n")),
            fmt::format("G(n) = G(n) = {}", formula("n"))}) {
        for (const char* region : {"", " for n >= 3", " for n even"}) {
          const Reply reply = run(fmt::format("propose G(n) = {}\ncalc {}{}", formula("n"), chain, region));
          ASSERT_TRUE(reply.ok()) << text_of(reply);
          proofs += reply.status == "proved" ? 1 : 0;
          refutations += reply.status == "refuted" ? 1 : 0;
          EXPECT_NE(reply.status.value(), factor == 1 && shift == 1 ? "refuted" : "proved") << chain << region;
        }
      }
    }
  }
  EXPECT_EQ(proofs, 2);
  EXPECT_EQ(refutations, 2);
}

TEST_F(Calc, AFalseBaseCaseRefutesTheGoal) {
  const Reply reply = run("propose 4 | 5^n + 1\ncalc 5^(n+1) + 1 = 5(5^n + 1) - 4");
  EXPECT_EQ(reply.status, "refuted");
  EXPECT_EQ(reply.counterexample, (NamedPoint{{"n", "0"}}));
}

TEST_F(Calc, ATrueGoalIsNotProvedByLessThanItsStep) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {std::string(kSplitting) + "calc B(n) = 2B(n/2) + 2 = 2n - 2 for n even", "such as n = 3"},
      {std::string(kTriplingGoal) + "calc G(n) = 3G(n-1) + 2 <= 3^n - 1", "Left to prove: G(n) >= 3^n - 1"},
      {std::string(kTriplingGoal) + "calc G(n) = 3G(n-1) + 2 = 3^n - 1 for 1 <= n <= 30", "n > 30"},
      {std::string(kTriplingGoal) + "calc G(n) = 3G(n-1) + 2", "yet to reach 3^n - 1"},
      {std::string(kTripling) + "propose G(n) <= 3^n\ncalc G(n) = 3G(n-1) + 2 <= 3^n + 2", "gone past 3^n"},
      {"propose 3^n > n\ncalc 3^(n+1) = 3*3^n >= 3n >= n + 1 for n >= 1", "must have > too"},
      {"propose 4 | 5^n - 1\ncalc 5^(n+1) - 1 = 5*5^n - 1", "yet to reach a sum"},
      {"propose 3 | n^3 - n\ncalc (n+1)^3 - (n+1) = n^3 + 3n^2 + 2n", "yet to reach a sum"},
  };
  for (const auto& [script, words] : cases) {
    Session fresh{all_commands()};
    const Reply reply = run_commands(fresh, script);
    EXPECT_EQ(reply.status, "open") << script;
    EXPECT_TRUE(has(text_of(reply), words));
  }
}

TEST_F(Calc, HintsLeadToAProof) {
  for (const std::string& goal :
       {std::string(kTriplingGoal), std::string(kHalving) + "propose W(n) <= 6n lg n for n >= 2",
        std::string("propose 4 | 5^n - 1"), std::string("propose sum(k^2 for k in 1..n) = n(n+1)(2n+1)/6"),
        std::string("propose n! >= 3^n for n >= 7")}) {
    Reply reply = run(goal + "\ncalc");
    for (int links = 0; links < 5 && reply.status != "proved"; ++links) {
      const Reply hint = run("hint\nhint");
      ASSERT_TRUE(hint.value) << goal << '\n' << text_of(hint);
      reply = run(*hint.value);
    }
    EXPECT_EQ(reply.status, "proved") << goal;
  }
}

TEST_F(Calc, AHintAfterABadLinkKeepsTheGoodOnes) {
  run(std::string(kTriplingGoal) + "calc G(n) = 3G(n-1) + 2 = 3^n + 2 for n >= 1");
  EXPECT_EQ(run("hint 2").value, "calc G(n) = 3*G(n-1) + 2 = 3*(3^(n-1) - 1) + 2 for n >= 1");
}

TEST_F(Calc, LinesCanBeTakenBackAndSaved) {
  run(std::string(kSplitting) + "calc B(n) = 2B(n/2) + 2 for n even");
  EXPECT_EQ(run("= 2n").links->back().status, "false");
  run("undo");
  EXPECT_EQ(run("= 2n - 2").links->back().status, "proved");
  run("calc B(n) = B((n-1)/2) + B((n+1)/2) + 2 for n odd");
  run("have n^2 >= n");
  EXPECT_EQ(run("= 2n - 2").status, "proved");
  run("qed\nsave chains.kn");
  EXPECT_TRUE(has(get_file("chains.kn"), "calc B(n) = 2B(n/2) + 2"));
  EXPECT_TRUE(succeeds("load chains.kn\nexpect proved"));
}

TEST_F(Calc, AtThePromptALineCorrectsTheLinkThatFailed) {
  const std::string wrong = std::string(kTriplingGoal) + "calc G(n) = 3G(n-1) + 2 = 3^n for n >= 1";
  run(wrong);
  EXPECT_EQ(run("= 3^n - 1").links->back().status, "false");
  session.confirm = [](const std::string&) { return true; };
  run(wrong);
  EXPECT_EQ(run("= 3^n - 1").status, "proved");
  run("save corrected.kn");
  EXPECT_TRUE(succeeds("load corrected.kn\nexpect proved"));
}

TEST_F(Calc, JsonHasTheLinksUpToTheFirstBadOne) {
  const std::string json = render_json(run(std::string(kTriplingGoal) + "calc G(n) = 3G(n-1) + 2 = 0 = 1"));
  EXPECT_TRUE(has(json, R"("links":[{"status":"proved","by":"the equation"},{"status":"false",)"));
  EXPECT_TRUE(has(json, R"("point":{"n":"1"}}])"));
}

TEST_F(Calc, BadInputIsAnErrorAndChangesNothing) {
  run(kTripling);
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"propose G(n) = O(3^n)\ncalc G(n) = 1", "this goal is an order"},
      {"propose G(n) <= ?c*3^n\ncalc G(n) = 1", "still unknown"},
      {"propose G(n) != 1\ncalc G(n) = 1", "cannot prove"},
      {"propose G(n) <= 3^n\ncalc 3G(n-1) + 2 <= 3^n", "starts from the left side"},
      {"propose G(n) <= 3^n\ncalc G(n) <= c*3^n", "c is not a variable of the goal"},
      {"propose G(n) <= 3^n\ncalc G(n) != 1", "cannot be a link"},
      {"propose G(n) <= 3^n\ncalc G(n) <= < 1", "expected an expression"},
      {"propose G(n) <= 3^n\ncalc G(n) ≡ 0 (mod 2)", "a congruence cannot prove"},
      {"propose G(n) <= 3^n\ncalc G(n) = 1 for n < 0", "no point of the goal"},
      {"propose G(n) <= 3^n\n<= 1", "no chain for this line"},
  };
  for (const auto& [script, words] : cases) {
    EXPECT_TRUE(has(text(script), words));
    EXPECT_EQ(session.state().goal->by_hand, nullptr) << script;
  }
}

TEST_F(Calc, AnUnknownMayStillBeNamedCalc) { EXPECT_EQ(text("calc(n) = calc(n-1) + 2, calc(0) = 0\ncalc(4)"), "8\n"); }

}  // namespace
}  // namespace knaster
