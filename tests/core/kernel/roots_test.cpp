#include "core/eval/roots.hpp"

#include <gtest/gtest.h>

#include "core/eval/evaluator.hpp"
#include "core/kernel/certificate.hpp"
#include "core/syntax/parser.hpp"
#include "core/syntax/printer.hpp"

namespace knaster {
namespace {

Term closed_term(const std::string& text) { return parse_expression(text, {}).value; }

// With no steps of proof, the kernel has only the root's equation and its enclosure to go by.
bool kernel_accepts(const std::string& condition) {
  const Claim claim{{}, Proposition{{{"y", false}}, truth(true), parse_condition(condition, {}).value}};
  return std::holds_alternative<Theorem>(Kernel::check(System(), claim, {.parts = {{}}}));
}

TEST(Root, IsReadPrintedAndEvaluated) {
  const Term plastic = closed_term("root(x^3 = x + 1 for x in 1..2)");
  EXPECT_EQ(closed_term(to_string(plastic)), plastic);
  Evaluator evaluator{System()};
  EXPECT_EQ(evaluator.precise_value(plastic).to_string(25), "1.324717957244746025960909");
  EXPECT_EQ(evaluator.precise_value(closed_term("root(cos(t) - t for t in 0..1)")).to_string(10), "0.7390851332");
  EXPECT_EQ(value_of_root(closed_term("root(1/2^p + 1/3^p + 1/6^p - 1 for p in 0..3)")), Poly(1));
  EXPECT_EQ(value_of_root(closed_term("root(3*x - 1 for x in 0..1)")), Poly(ratio(1, 3)));
}

TEST(Root, NeedsExactlyOneZeroAndAValueEverywhere) {
  for (const char* text :
       {"root(x^2 - 2 for x in -2..2)", "root(x^2 + 1 for x in -2..2)", "root(x^2 - 2 for x in 2..1)",
        "root((x^2 - 2)^2 for x in 1..2)", "root((x - 1)*(x^2 - 2)/(x - 1) for x in 0..2)",
        "root(x^2 - x for x in 0..1)", "root(floor(x) - x + 1/2 for x in 0..1)", "root(ln(x) for x in -1..2)",
        "root(x - 1 for x in 0..sqrt(2))", "root(0*x for x in 0..1)"}) {
    EXPECT_THROW(closed_term(text), InputError) << text;
  }
}

TEST(Root, TheKernelKnowsItsEquationAndItsEnclosure) {
  const std::string r = "root(x^3 - x - 1 for x in 1..2)";
  const std::string p = "root(1/2^x + 1/3^x - 1 for x in 0..1)";
  for (const std::string& right :
       {r + "^5 = " + r + "^4 + 1", "1/" + r + " = " + r + "^2 - 1", "1.32471 < " + r + " < 1.32472",
        r + " = root(2 + 2*t - 2*t^3 for t in 0..5)", "3^" + p + " + 2^" + p + " = 6^" + p}) {
    EXPECT_TRUE(kernel_accepts(right)) << right;
  }
  for (const std::string& wrong :
       {r + "^3 = " + r + "^2 + 1", r + " < 1.32471", r + " = root(x^3 - x - 1 - 1/10^30 for x in 1..2)",
        std::string("root(x^2 - 2 for x in 1..2) = root(x^2 - 2 for x in -2..0)"),
        "3^" + p + " + 2^" + p + " = 6^" + p + " + 1/10^40", "3^" + p + " + 2^" + p + " < 6^" + p}) {
    EXPECT_FALSE(kernel_accepts(wrong)) << wrong;
  }
}

}  // namespace
}  // namespace knaster
