#include <gtest/gtest.h>

#include "core/base/effort.hpp"
#include "core/syntax/parser.hpp"
#include "core/syntax/printer.hpp"
#include "tactics/algebra/rational/linear_systems.hpp"

namespace knaster::rational {
namespace {

Term term_in_xyn(const std::string& text) { return parse_expression(text, {.variables = {"x", "y", "n"}}).value; }
RationalFunction function_of(const std::string& text) { return Symbols().read(term_in_xyn(text)); }
Poly polynomial_of(const std::string& text) { return function_of(text).numerator(); }

std::string normal_form(const std::string& text) {
  Symbols symbols;
  const RationalFunction function = symbols.read(term_in_xyn(text));
  return to_string(symbols.write(function));
}

TEST(RationalFunctions, HaveOneNormalForm) {
  EXPECT_EQ(function_of("(x^2 - y^2)/(2*y - 2*x)"), function_of("-x/2 - y/2"));
  EXPECT_EQ(function_of("1/n - 1/(n + 1)"), function_of("1/(n^2 + n)"));
  EXPECT_EQ(function_of("(x^3 - 1)/(x^2 - 1)").denominator(), polynomial_of("x + 1"));
  EXPECT_NE(function_of("x/y"), function_of("y/x"));
  EXPECT_THROW(function_of("1/(x - x)"), OutsideDomain);
}

TEST(RationalFunctions, HideWhatIsNotRational) {
  EXPECT_EQ(normal_form("(floor(n/2)^2 - 1)/(floor(n/2) - 1)"), "floor(n/2) + 1");
  EXPECT_EQ(normal_form("n!*2^n/n!"), "2^n");
  Symbols symbols;
  symbols.read(term_in_xyn("x*2^n"));
  EXPECT_TRUE(symbols.hides("n"));
  EXPECT_FALSE(symbols.hides("x"));
}

TEST(Polynomials, HavePrimitiveGreatestCommonDivisors) {
  EXPECT_EQ(gcd_of(polynomial_of("6*(x - y)*(x + n)^2"), polynomial_of("-4*(x - y)*(x + n)*(y + 1)")),
            primitive_part(polynomial_of("(x - y)*(x + n)")));
  EXPECT_EQ(gcd_of(polynomial_of("x^2 + 1"), polynomial_of("x^2 - 1")), Poly(1));
  EXPECT_EQ(gcd_of(0, polynomial_of("-2*x")), polynomial_of("x"));
  EXPECT_EQ(exact_quotient(polynomial_of("x^2 - y^2"), polynomial_of("x - y")), polynomial_of("x + y"));
  EXPECT_FALSE(exact_quotient(polynomial_of("x^2 + y^2"), polynomial_of("x - y")));
}

TEST(Polynomials, FactorTheSameWayEachTime) {
  const Poly poly = polynomial_of("-3/2*n*(x - y)^2*(2*n - x)*(x^2 + 1)");
  const std::map<Poly, int> wanted = {{polynomial_of("n"), 1},
                                      {polynomial_of("y - x"), 2},
                                      {polynomial_of("x - 2*n"), 1},
                                      {polynomial_of("x^2 + 1"), 1}};
  std::set<std::int64_t> efforts;
  // Each call has new symbols, which GiNaC orders in another way.
  for (int round = 0; round < 20; ++round) {
    const std::int64_t before = effort_spent();
    const Factored factors = factorise(poly);
    efforts.insert(effort_spent() - before);
    EXPECT_EQ(factors.powers, wanted);
    EXPECT_EQ(factors.numerator(), poly);
  }
  EXPECT_EQ(efforts.size(), 1U);
}

TEST(Polynomials, DeclinePastTheirLimits) {
  EXPECT_THROW(factorise(polynomial_of("x^150 - y^2")), LimitError);
  EXPECT_THROW(function_of("(x + 1)^100000"), LimitError);
  const Poly poly = polynomial_of("x^20 - y^20");
  EXPECT_FALSE(within(100, [&] { return factorise(poly); }));
}

TEST(LinearSystems, AreSolvedWithParameters) {
  const auto row = [](const char* a, const char* b, const char* right) {
    return std::vector{function_of(a), function_of(b), function_of(right)};
  };
  const auto solution = solve_linear({row("1", "1", "1"), row("x", "y", "1/n")}, 2);
  ASSERT_TRUE(solution);
  EXPECT_EQ(*solution, (std::vector{function_of("(1/n - y)/(x - y)"), function_of("(x - 1/n)/(x - y)")}));
  EXPECT_FALSE(solve_linear({row("1", "x", "1"), row("y", "x*y", "1")}, 2));
}

TEST(LinearSystems, HaveNullVectorsWithoutCommonFactors) {
  const Row row = {polynomial_of("n^2 - 1"), polynomial_of("n^2 + n")};
  EXPECT_EQ(null_vector({row}, 2), (Row{polynomial_of("-n"), polynomial_of("n - 1")}));
  EXPECT_FALSE(null_vector({row, {1, 1}}, 2));
}

}  // namespace
}  // namespace knaster::rational
