// The proofs that `explain` writes: each line has its reason, and each chain passes as a pupil's own.
#include <regex>
#include <sstream>

#include "tests/repl/harness.hpp"

namespace knaster {
namespace {

struct Example {
  const char* name;
  const char* equation;
  const char* claim;
  std::vector<const char*> reasons;
  bool pastes = true;  // It needs no lemma, and no hypothesis at a nested call.
};

std::string goal_of(const Example& example) {
  return std::string(example.equation) + "\npropose " + example.claim + "\n";
}

std::string explained(const Example& example) {
  Session session{all_commands()};
  return text_of(run_commands(session, goal_of(example) + "auto\nexplain"));
}

std::string on_one_line(const std::string& text) { return std::regex_replace(text, std::regex("\\s+"), " "); }

// Each chain of a step, as it is printed, with the condition from the sentence before it.
std::vector<std::string> pasted_chains(const std::string& proof) {
  const std::regex opening("(?:Step\\. For|Step\\. Let|with) ([^,]*)(?:, and assume .*\\. Then|, then|,)$");
  std::vector<std::string> chains;
  std::istringstream lines(proof);
  std::string sentence;
  std::string chain;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("    ")) {
      chain += line + "\n";
      continue;
    }
    std::smatch found;
    if (!chain.empty() && std::regex_search(sentence, found, opening))
      chains.push_back("calc" + chain + "for " + found.str(1));
    sentence = chain.empty() && !line.starts_with("Step") ? sentence + " " + line : line;
    chain.clear();
  }
  return chains;
}

class WrittenProof : public testing::TestWithParam<Example> {};

TEST_P(WrittenProof, GivesItsReasons) {
  const std::string proof = on_one_line(explained(GetParam()));
  EXPECT_FALSE(has(proof, "by arithmetic"));
  for (const char* reason : GetParam().reasons) EXPECT_TRUE(has(proof, reason));
  if (!GetParam().pastes) return;
  const std::vector<std::string> chains = pasted_chains(explained(GetParam()) + "\n");
  ASSERT_FALSE(chains.empty()) << proof;
  std::string script = goal_of(GetParam());
  for (const std::string& chain : chains) script += chain + "\n";
  EXPECT_TRUE(succeeds(script + "expect proved")) << script;
}

INSTANTIATE_TEST_SUITE_P(
    All, WrittenProof,
    testing::Values(
        Example{"MergeSort",
                "T(n) = 2T(n/2) + n, T(1) = 1",
                "T(n) <= 2n lg n for n >= 2",
                {"x*log2(x) rises", "log2(n/2) = log2(n) - 1"}},
        Example{"BothHalves",
                "T(n) = T(floor(n/2)) + T(ceil(n/2)) + n, T(1) = 1",
                "T(n) <= 2n lg n for n >= 2",
                {"from ln(x) <= x - 1"}},
        Example{"EvenAndOdd", "T(n) = T(floor(n/2)) + T(ceil(n/2)) + 1, T(1) = 1", "T(n) = 2n - 1", {"If n = 2*k + 1"}},
        Example{"BinarySearch", "T(n) = T(floor(n/2)) + 1, T(1) = 0", "T(n) = floor(lg n)", {"only at a power of 2"}},
        Example{"Quicksort",
                "Q(n) = { 0 if n = 0; n - 1 + 2/n*sum(Q(k) for k in 0..n-1) otherwise }",
                "Q(n) <= 2n ln(n) for n >= 1",
                {"since Q(0) = 0", "its integral from k to k + 1"}},
        Example{"WorstSplit",
                "T(n) = { 0 if n = 1; max(T(k) + T(n-k) for k in 1..n-1) + n otherwise } for n >= 1",
                "T(n) <= n^2",
                {"let the maximum be reached at k"},
                false},
        Example{"Binet",
                "F(n) = F(n-1) + F(n-2), F(0) = 0, F(1) = 1",
                "F(n) = (((1+sqrt(5))/2)^n - ((1-sqrt(5))/2)^n)/sqrt(5)",
                {"x^2 = x + 1"}},
        Example{"Karatsuba", "T(n) = 3T(n/2) + n, T(1) = 1", "T(n) <= 3n^1.6", {"> 0.0", "rises, and is"}},
        Example{"Cubes", "S(n) = S(n-1) + n^2, S(0) = 0", "S(n) >= n^3/3", {"where n >= 1"}},
        Example{"Factorials", "a(n) = n*a(n-1) + 1, a(0) = 1", "a(n) <= 3*n! - 1", {"n! = n*(n-1)!"}},
        Example{"NestedRoot",
                "a(n) = sqrt(2 + a(n-1)), a(0) = 0",
                "a(n) < 2",
                {"as a(n-1) < 2", "needs 2 + a(n-1) >= 0"},
                false},
        Example{"Euclid",
                "g(a, b) = { 0 if b = 0; g(b, a % b) + 1 otherwise }",
                "g(a, b) <= 2 lg b + 2 for b >= 1",
                {"< b/2"},
                false},
        Example{"Parameter",
                "f(n, m) = { m if n = 0; a*f(n-1, m) otherwise }",
                "f(n, m) = m*a^n",
                {"by the hypothesis"},
                false},
        Example{"InverseSquares", "", "sum(1/k^2 for k in 1..n) <= 2 - 1/n for n >= 1", {"1/(n*(n+1)^2)"}},
        Example{"PowerAndSquare", "", "2^n > n^2 for n >= 5", {"by taking out a factor", "(n-5)^2"}},
        Example{"Harmonic", "", "sum(1/k for k in 1..2^n) >= 1 + n/2", {"each of the 2^n terms is at least"}},
        Example{"Multiple", "", "6 | 7^n - 1", {"7*(7^n - 1) + 6"}, false},
        Example{"Remainders", "", "6 | n^3 - n", {"remainders of n modulo 6"}, false},
        Example{"BinomialSum",
                "",
                "sum(binomial(n, k)*3^k for k in 0..n) = 4^n",
                {"t(n+1, k) = ", "telescopes to G(n+2) - G(0)", "4*S(n)"},
                false},
        Example{"AlternatingSum", "", "sum((-1)^k*binomial(n, k) for k in 0..n) = 0 for n >= 1", {"G(0) = 0"}, false},
        Example{"TermsLeftOver", "", "sum(binomial(n+k, k)/2^k for k in 0..n) = 2^n", {"a sum add -2"}, false},
        Example{"Squares", "", "sum(k^2 for k in 1..n) = n(n+1)(2n+1)/6", {"by multiplying out"}},
        Example{"BinomialTheorem",
                "",
                "sum(binomial(n, k)*x^k for k in 0..n) = (1+x)^n",
                {"polynomials, so we may take x != 0"},
                false},
        Example{"PowerSums", "", "y^n + (-1/y)^n in Z for y - 1/y in Z", {"sums and products of integers"}, false},
        Example{"WholeHistory",
                "C(n) = { 0 if n = 0; n + 1 + 2/n*sum(C(k) for k in 0..n-1) otherwise }",
                "C(n) = 2*(n+1)*sum(1/k for k in 1..n+1) - 2*(n+1) for n >= 1",
                {"solved for its sum"},
                false},
        Example{"Josephus",
                "J(n) = { 0 if n = 1; (J(n-1) + 2) % n otherwise } for n >= 1",
                "J(n) = 2*(n - 2^floor(log2(n)))",
                {"If 2^floor(log2(n)) = n"},
                false},
        Example{"BoundedProduct", "", "prod(1 + 1/2^k for k in 1..n) < 5/2 for n >= 1", {"by Lemma 1"}, false},
        Example{"RankWithNoLowerLimit",
                "f(s, i) = { 0 if i > 9; f(s+1, i) if s = 0; f(s, i+1) + 1 otherwise } for s >= 0, i >= 0",
                "f(s, i) <= max(0, 10 - i)",
                {"max(1-s, 0)"},
                false},
        Example{"HypothesisInRange",
                "T(n) = { 1 if n = 0; T(floor(n/3)) + n otherwise }",
                "T(n) <= 2n for n >= 1",
                {"as long as n >= 1", "as floor(n/3) >= 1"}},
        Example{"OtherVariable",
                "F(n, t) = { t if n = 0; F(n-1, 2t) otherwise }",
                "F(n, t) = 2^n*t",
                {"every smaller n and all t"},
                false},
        Example{"Cassini",
                "F(n) = F(n-1) + F(n-2), F(0) = 0, F(1) = 1",
                "F(n+1)*F(n-1) - F(n)^2 = (-1)^n",
                {"by the hypothesis"},
                false}),
    [](const auto& each) { return std::string(each.param.name); });

TEST(WrittenProofs, StateOnlyTheLemmasThatAreCited) {
  const std::string proof =
      explained({"",
                 "g(n) = { 0 if n = 0; g(n-1) + 1 otherwise }\nf(n) = { 0 if n = 0; f(n-1) + g(n) otherwise }",
                 "f(n) <= n^2",
                 {}});
  const std::regex statement("\n(Lemma \\d+)\\.");
  int lemmas = 0;
  for (auto each = std::sregex_iterator(proof.begin(), proof.end(), statement); each != std::sregex_iterator();
       ++each, ++lemmas)
    EXPECT_TRUE(has(proof, " " + each->str(1)));
  EXPECT_GT(lemmas, 0);
}

}  // namespace
}  // namespace knaster
