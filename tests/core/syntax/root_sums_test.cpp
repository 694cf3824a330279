#include "core/syntax/root_sums.hpp"

#include <gtest/gtest.h>

#include "core/eval/evaluator.hpp"
#include "core/syntax/parser.hpp"
#include "core/syntax/printer.hpp"

namespace knaster {
namespace {

std::string value_over_roots(const std::string& text) {
  const Reading<Term> reading = parse_expression(text);
  System system;
  for (const Equation& equation : reading.definitions) system.define(equation);
  return Evaluator(system).value(reading.value).to_string();
}

TEST(RootSums, CountEveryRootWithItsMultiplicity) {
  EXPECT_EQ(value_over_roots("sum(r^10 for r in roots(r^2 - r - 1))"), "123");
  EXPECT_EQ(value_over_roots("sum(r^2 for r in roots(r^2 + 1))"), "-2");
  EXPECT_EQ(value_over_roots("sum(1 for r in roots(r^5 - 2))"), "5");
  EXPECT_EQ(value_over_roots("sum(x^3 for x in roots((x - 2)^2*(2*x - 1)))"), "129/8");
  EXPECT_EQ(value_over_roots("sum((r^(2+1) - 1)^2/3 - r for r in roots((r - 2)*(r + 1)))"), "50/3");
}

TEST(RootSums, ReadBackAsTheyArePrinted) {
  const Scope scope{.variables = {"n"}};
  for (const char* text :
       {"sum(r^n for r in roots(r^3 - r - 1))", "sum((2*r^2 - 1)*r^(n+2) for r in roots(3*r^3 + 1))/7"}) {
    const Term term = parse_expression(text, scope).value;
    EXPECT_EQ(to_string(term), text);
  }
  const RootSum sum = root_sum_of(parse_expression("sum(-r*r^n for r in roots(r^2 + 2))", scope).value).value();
  EXPECT_EQ(to_string(sum.polynomial), "r^2 + 2");
  EXPECT_EQ(to_string(sum.weight), "-r");
}

TEST(RootSums, RefuseWhatIsNoPolynomial) {
  const Scope scope{.variables = {"n"}};
  for (const char* text :
       {"sum(r^n for r in roots(3))", "sum(r^(-n)*r^n for r in roots(r^2 - r))", "sum(r^n for r in roots(r - r))",
        "sum(1/r for r in roots(r^2 + 1))", "sum(2^r for r in roots(r^2 + 1))", "sum(r for r in roots(r^2 - n))",
        "sum(r for r in roots(sqrt(r) - 1))", "sum(r for r in roots(r^2 + 1, 2))"})
    EXPECT_THROW(parse_expression(text, scope), InputError) << text;
}

TEST(RootSums, TakeParametersButNoIndex) {
  Scope scope;
  scope.system.define(parse_equations("f(n) = a f(n-1), f(0) = 1").value.at(0));
  const Reading<Claim> reading = parse_claim("f(n) = sum(r^n for r in roots(r - a))", scope);
  EXPECT_EQ(reading.definitions.at(0).parameters, (std::vector<Variable>{{"a", false}}));
  EXPECT_THROW(parse_claim("f(0) = sum(sum(r for r in roots(r - a)) for a in 1..2)", scope), InputError);
  EXPECT_THROW(parse_claim("f(0) = sum(sum(s^2 for s in roots(s^2 - a)) for a in roots(a^2 - 2))", scope), InputError);
}

}  // namespace
}  // namespace knaster
