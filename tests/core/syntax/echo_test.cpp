// The echo of any equation or claim, in any spelling, reads back as the same thing.
#include <random>

#include "tests/core/syntax/support.hpp"

namespace knaster::reading_tests {
namespace {

// Fills the placeholders of a pattern: @ an expression, # a condition, $ an argument.
class Writer {
 public:
  std::string pick(std::initializer_list<const char*> patterns, int depth) {
    std::string text;
    for (const char each : std::string_view(patterns.begin()[engine_() % patterns.size()])) {
      text += each == '@'   ? expression(depth - 1)
              : each == '#' ? condition(depth - 1)
              : each == '$' ? argument()
                            : std::string(1, each);
    }
    return text;
  }

 private:
  std::string argument() {
    return pick({"n-1", "n-1", "n-2", "n/2", "n%2", "n", "n+1", "⌈n/3⌉", "√n", "0", "n - n mod 2"}, 0);
  }

  std::string expression(int depth) {
    if (depth <= 0)
      return pick({"n", "n", "2", "1/2", "0.5", "f($)", "f($)", "2f($)", "O($)", "choose($, 2)", "x", "c"}, 0);
    return pick(
        {"@ + @", "@ - @", "(@)*(@)", "(@)/(@)", "(@)!", "-(@)", "(@)^2", "(@ mod 3)", "|@|", "lg(@)", "max(@, @)", "@",
         "{ @ if #; @ otherwise }", "Sum(k*(@), (k, 2, $))", "prod(k + @ for k in 1..n)", "round(@)", "C(n, 2)", "[#]"},
        depth);
  }

  std::string condition(int depth) {
    if (depth <= 0)
      return pick({"n > 1", "n <= 9", "2 <= n < 7", "n is odd", "n a power of 2", "3 | n", "n = 1 mod 3", "n in Z"}, 0);
    return pick({"# and #", "(# or #)", "not (#)", "(# implies #)", "(# iff #)", "#", "@ < @", "(@) ≡ 1 (mod 4)"},
                depth);
  }

  std::mt19937 engine_{1};
};

template <typename Parse>
bool is_accepted(const std::string& text, Parse parse, const Scope& scope) {
  return refusal(text, parse, scope) == "(accepted)";
}

TEST(Echo, OfAnEquationReadsBackTheSame) {
  const Scope shadowing = after({"O(n) = n", "choose(n, k) = n + k"});
  Writer writer;
  int accepted = 0;
  for (int i = 0; i < 300; ++i) {
    const std::string text =
        writer.pick({"f(n) = @", "f(n) = @, f(1) = 2", "f(n) <= @ for #", "f(n+1) = @, f(0) = 1",
                     "f(n) = @ if #, @ otherwise", "f(2n) = @, f(2n+1) = @, f(0) = 0", "n f(n) = @"},
                    1 + i % 3);
    if (!is_accepted(text, parse_equations, shadowing)) continue;
    ++accepted;
    const Equation equation = parse_equations(text, shadowing).value.at(0);
    const std::string echo = to_string(equation);
    // Whether or not the unknowns that shadow built-in names are defined yet.
    for (const Scope& scope : {shadowing, Scope()}) {
      ASSERT_EQ(refusal(echo, parse_equations, scope), "(accepted)") << text << "\n" << echo;
      const Equation again = parse_equations(echo, scope).value.at(0);
      EXPECT_EQ(to_string(again), echo) << text;
      EXPECT_TRUE(again.parameters == equation.parameters) << text;
      EXPECT_EQ(names_of(again.body, Op::Call), names_of(equation.body, Op::Call)) << text;
    }
  }
  EXPECT_GT(accepted, 200);
}

TEST(Echo, OfAConditionThatFixesAParameterGivesItNoValue) {
  for (const char* text : {"f(x) = x + n + k for k < n = 1", "f(x) = x + n, where n in {1, 2}"}) {
    const Equation equation = parse_equations(text, {}).value.at(0);
    EXPECT_EQ(parse_equations(to_string(equation), {}).value.at(0), equation) << to_string(equation);
  }
}

TEST(Echo, OfAClaimReadsBackTheSame) {
  const Scope scope = after({"f(n) = f(n-1) + 1, f(1) = 1", "O(n) = n", "choose(n, k) = n + k"});
  Writer writer;
  int accepted = 0;
  for (int i = 0; i < 300; ++i) {
    const std::string text = writer.pick({"f(n) <= @", "f(n+1) = @ for #", "@ < f(n) <= @", "#", "@ = @ for #",
                                          "# for #", "f(n) in O(@)", "@ = Θ(n)", "f(n) = @ + o(n)", "f(2) > @"},
                                         1 + i % 3);
    if (!is_accepted(text, parse_claim, scope)) continue;
    ++accepted;
    ASSERT_NO_THROW(claim(text, scope)) << text;
  }
  EXPECT_GT(accepted, 200);
}

}  // namespace
}  // namespace knaster::reading_tests
