// Each line of a derivation is true by plain evaluation, and nothing false has one.
#include <gtest/gtest.h>

#include "core/eval/evaluator.hpp"
#include "core/syntax/parser.hpp"
#include "core/syntax/printer.hpp"
#include "tactics/prover/elementary/derivation.hpp"

namespace knaster::elementary {
namespace {

Term comparison_in(const std::string& text) {
  return parse_claim(text, {System()}).value.proposition.value().conclusion;
}

std::optional<Derivation> from(int least, const std::string& text) {
  return derive({{{"n"}}, compare(variable("n"), Op::GreaterEqual, least)}, comparison_in(text));
}

void expect_true_lines(const Case& each, int least) {
  constexpr double kTolerance = 1e-9;
  Evaluator evaluator{System()};
  int checked = 0;
  for (const int step : {0, 1, 2, 3, 5, 8, 30, 101}) {
    const Substitution point = {{"n", least + step}};
    if (!evaluator.holds(substitute(all_of(each.conditions), point))) continue;
    double before = evaluator.precise_value(substitute(each.difference, point)).to_double();
    for (const Line& line : each.lines) {
      const double after = evaluator.precise_value(substitute(line.value, point)).to_double();
      const double slack = kTolerance * (1 + std::abs(before));
      EXPECT_GE(before + slack, after) << to_string(line.value);
      EXPECT_TRUE(line.relation != Op::Equal || before - slack <= after) << to_string(line.value);
      before = after;
    }
    EXPECT_EQ(before, 0);
    ++checked;
  }
  EXPECT_GT(checked, 0);
}

TEST(Derivations, HaveTrueLines) {
  for (const auto& [least, text] :
       std::vector<std::pair<int, std::string>>{{3, "2*log2(n+1) - 1 <= 2*log2(n)"},
                                                {164, "9*n^1.6 + 2*n <= 3*(2*n)^1.6"},
                                                {1, "n*log2(n) + (n+1)*log2(n+1) + 1 >= (2*n+1)*log2(2*n+1) - 2*n"},
                                                {3, "(n-2)^log2(3) + 3*n >= n^log2(3)"},
                                                {3, "(n - sqrt(n) - 1)^(3/2)/2 + n >= n^(3/2)/2"},
                                                {2, "1/(n+1)^2 - 1/n <= -1/(n+1)"},
                                                {4, "2*n! <= (n+1)!"},
                                                {2, "n*sqrt((n-2)!) >= sqrt(n!)"},
                                                {5, "(n+1)^2 < 2*n^2"}}) {
    const auto derivation = from(least, text);
    ASSERT_TRUE(derivation) << text;
    ASSERT_FALSE(derivation->cases.empty()) << text;
    for (const Case& each : derivation->cases) expect_true_lines(each, least);
  }
}

TEST(Derivations, AreNotFoundForNearMisses) {
  EXPECT_FALSE(from(2, "2*log2(n+1) - 1 <= 2*log2(n)"));
  EXPECT_FALSE(from(160, "9*n^1.6 + 2*n <= 3*(2*n)^1.6"));
  EXPECT_FALSE(from(1, "floor(n/2) >= n/2"));
  EXPECT_FALSE(from(1, "n < n^2"));
  EXPECT_FALSE(from(1, "n^2 <= 10^15*n"));
}

}  // namespace
}  // namespace knaster::elementary
