// Statements, dots, finer orders and parameters.
#include "tests/core/syntax/support.hpp"

namespace knaster::reading_tests {
namespace {

// clang-format off
TEST(Statements, HaveSortsAndAWholeRegion) {
  const Scope scope = after({"F(n) = F(n-1) + F(n-2), F(1) = F(2) = 1", "B(n, k) = n for 0 <= k <= n"});
  for (const auto& [typed, expected] : std::vector<Row>{
      {"3^n > n(n+1)", "3^n > n*(n+1) for n >= 0"},
      {"(1+x)^n >= 1 for x >= 0", "(1+x)^n >= 1 for x in R and n >= 0 and x >= 0"},
      {"p! >= q for q in N", "p! >= q for p in Z and q in Z and p >= 0 and q >= 0"},
      {"x y <= x^2 + y^2 for x, y in R", "x*y <= x^2 + y^2 for x in R and y in R"},
      {"x y > 0 for x, y in Z and y > 0", "x*y > 0 for x in Z and y in Z and y > 0"},
      {"x y > 0 for x, y in R and y > 0", "x*y > 0 for x in R and y in R and y > 0"},
      {"m n >= n for m, n >= 1 and n < 5", "m*n >= n for m >= 1 and n >= 1 and n < 5"},
      {"for all real x > 0, x + 1/x >= 2", "x + 1/x >= 2 for x in R and x > 0"},
      {"for all positive integers a, b: a + b > 1", "a + b > 1 for a in Z and b in Z and a > 0 and b > 0"},
      {"n^2 >= n for n in Z", "n^2 >= n for n in Z"},
      {"F(n+1) F(n-1) != F(n)^2", "F(n+1)*F(n-1) != F(n)^2 for n >= 2"},
      {"1/n + ln(n-1) > 0", "1/n + ln(n-1) > 0 for n >= 2"},
      {"2B(n, k) >= k", "2*B(n, k) >= k for n >= 0 and k >= 0 and k <= n"},
      {"F(2n) > 0 for F(n) odd", "F(n) is odd implies F(2*n) > 0 for n >= 1"},
      {"Lucas(n) + 1 > gcd(n, 4)", "Lucas(n) + 1 > gcd(n, 4) for n >= 0"}}) {
    EXPECT_EQ(claim(typed, scope), expected);
  }
}

TEST(Statements, KeepTheirWording) {
  for (const auto& [typed, expected] : std::vector<Row>{
      {"5 divides 6^n - 1", "5 | 6^n - 1"}, {R"(n \mid n!)", "n | n!"}, {"n^2 is not divisible by 3", "not (3 | n^2)"},
      {"n^3 ≡ n + 3 mod 3", "n^3 ≡ n + 3 (mod 3)"}, {R"(2^n \equiv 1 \pmod{3})", "2^n ≡ 1 (mod 3)"},
      {"if n is odd then 8 | n^2 - 1", "n is odd implies 8 | n^2 - 1"},
      {"n > 2 => n > 1 => n > 0", "n > 2 implies (n > 1 implies n > 0)"},
      {"(n is even if and only if 2 | |n|) or n is a prime", "(n is even iff 2 | abs(n)) or n is prime"},
      {R"(\prod_{k=1}^n k = Product[k, {k, n}])", "prod(k for k in 1..n) = prod(k for k in 1..n)"},
      {"round(n/2) <= C(n, 1) + sin^2 n + cos(π n)", "round(n/2) <= C(n, 1) + sin(n)^2 + cos(pi*n)"}}) {
    EXPECT_EQ(claim(typed + " for n > 0", {}), expected + " for n > 0");
  }
}

TEST(Statements, DotsAreTheRangeThatTheTermsAgreeOn) {
  for (const auto& [typed, expected] : std::vector<Row>{
      {"1 + 2 + ... + n", "sum(k for k in 1..n)"}, {"1 + 2 + ... + 2n", "sum(k for k in 1..2*n)"},
      {R"(1 + 3 + \cdots + (2n-1))", "sum(2*k - 1 for k in 1..n)"}, {"1 + 2 + 4 + … + 2^n", "sum(2^k for k in 0..n)"},
      {"n + (n-1) + ... + 2 + 1", "sum(k for k in 1..n)"}, {"1/(n+1) + 1/(n+2) + ... + 1/(2n)", "sum(1/k for k in n+1..2*n)"},
      {"C(n,0) + C(n,1) + ... + C(n,n)", "sum(C(n, k) for k in 0..n)"}, {"5 + 10 + ... + 100", "sum(5*k + 5 for k in 0..19)"},
      {"1 - 4 + 9 - ... + (-1)^(n+1) n^2", "sum((-1)^(k+1)*k^2 for k in 1..n)"},
      {"n + T(1) + ... + T(n-1) + 3", "n + sum(T(k) for k in 1..n-1) + 3"},
      {"2·4···2n", "prod(2*k for k in 1..n)"}, {"n(n-1)...(n-m+1)", "prod(k for k in n - m + 1..n)"},
      {"sum(k for k in 2m...3m)", "sum(k for k in 2*m..3*m)"}}) {
    EXPECT_EQ(to_string(parse_expression(typed, usual()).value), expected) << typed;
  }
  EXPECT_EQ(claim("1 + 2 + ... + n > 0", {}), "sum(k for k in 1..n) > 0 for n >= 1");
  expect_refusals(parse_expression, {{"1 + 2 + ... + 2^n", "more than one reading"}, {"1 + 3 + 5 + ... + n", "do not lead"},
                                     {"2 + 4 + ... + 99", "do not lead"}});
}

TEST(Statements, Orders) {
  for (const auto& [typed, expected] : std::vector<Row>{
      {"T(n) = o(n^2) and T(n) ∈ ω(n)", "T(n) = o(n^2) and T(n) = omega(n)"}, {R"(T(n) \sim n lg n)", "T(n) ~ n*log2(n)"},
      {"T(n) = n lg n - O(n)", "T(n) = n*log2(n) + O(n)"}, {"T(2n)/n = Θ(lg n)", "T(2*n)/n = Theta(log2(n))"},
      {"sum(1/k for k in 1..n) = ln n + O(1)", "sum(1/k for k in 1..n) = ln(n) + O(1)"}}) {
    EXPECT_EQ(claim(typed, usual()), expected);
  }
  const Reading<Claim> reading = parse_claim("1/n = o(1)", after({"left(n) = 0"}));
  EXPECT_EQ(to_string(reading.definitions.at(0)), "left2(n) = 1/n for n >= 1");
  EXPECT_EQ(reading.value.bounds.at(0).function, "left2");
}

TEST(Statements, ErrorsNameTheTrueCause) {
  expect_refusals(parse_claim, {
      {"n(n+1) = f(n)", "f has no equation [f]"}, {"sum(k for k in 1..n) + k > 0", "outside the range"},
      {"n + 1", "expected a condition"}, {"n > 0 iff n > 1 iff n > 2", "two readings"}, {"n => 2", "write `>=`"},
      {"m < n for m, n in Z or n > 0", "its own condition"}, {"2 + 2 = O(1)", "needs a variable"}}, {});
}

TEST(Parameters, AreTheLettersThatCannotBeOne) {
  for (const auto& [typed, expected] : std::vector<Row>{
      {"f(n) = a f(n-1) + b, f(0) = d", "f(n) = { d if n = 0; a*f(n-1) + b otherwise }, where a > 0 and b > 0 and d > 0"},
      {"f(n) = f(n-1) + c, f(0) = 0", "f(n) = { 0 if n = 0; f(n-1) + 1 otherwise }"},
      {"f(n) = f(n-1) + c, f(0) = 0, c in R", "f(n) = { 0 if n = 0; f(n-1) + c otherwise }, where c in R"},
      {"u_n = ru_{n-1} + s, u_0 = 0, r, s > 1", "u(n) = { 0 if n = 0; r*u(n-1) + s otherwise }, where r > 1 and s > 1"},
      {"f(n) = 1 if m = 1, n otherwise", "f(n) = { 1 if m = 1; n otherwise }, where m in Z and m > 0"},
      {"T(n) = aT(n/b) + n, T(1) = 1, b > 1",
       "T(n) = { 1 if n = 1; 1 if n/b < 1; a*T(floor(n/b)) + n otherwise } for n >= 1, where b > 1 and a > 0"},
      {"T(n) = T(αn) + 1 for n > 0 and 0 < α < 1, T(0) = 0",
       "T(n) = { 0 if n = 0; T(floor(alpha*n)) + 1 if n > 0 }, where 0 < alpha < 1"},
      {"T(n) = T(n-a) + 1, T(n) = 0 for n < a", "T(n) = { 0 if n < a; T(n-a) + 1 otherwise }, where a in Z and a > 0"}}) {
    EXPECT_EQ(equations(typed), expected);
  }
  expect_refusals(parse_equations, {{"f(n) = f(m-1) + 1", "m is not a variable here"}, {"f(N) = f(N-1) + n", "did you mean `N`?"}});
}

TEST(Parameters, AreSharedAndMakeClaimsPropositions) {
  const Scope scope = after({"f(n) = c f(n-1), f(1) = 1, c > 1"});
  EXPECT_EQ(equations("h(n) = f(n+1) + c", scope), "h(n) = f(n+1) + c, where c > 1");
  EXPECT_EQ(equations("f(1) = d", scope), "f(n) = { d if n = 1; c*f(n-1) otherwise } for n >= 1, where c > 1 and d > 0");
  EXPECT_EQ(claim("f(n) <= c^n", scope), "f(n) <= c^n for n >= 1");
  EXPECT_EQ(parse_claim("f(n) <= c^n", scope).value.proposition.value().names(), std::vector<std::string>{"n"});
  EXPECT_EQ(claim("f(n) = O(c^n)", scope), "f(n) = O(c^n)");
}
// clang-format on

}  // namespace
}  // namespace knaster::reading_tests
