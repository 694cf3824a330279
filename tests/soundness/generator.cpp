// Three kinds of problem. A planted one has an equation that was built round its claim, and often a flaw that is tiny
// or far out. A fitted one has the tightest claim of some shape that holds at the first few points. An identity sets
// a law of arithmetic, true or almost, as both the equation and the claim.
#include "tests/soundness/generator.hpp"

#include "core/syntax/parser.hpp"
#include "core/syntax/printer.hpp"
#include "tests/core/eval/naive.hpp"

namespace knaster::soundness {
namespace {

using Texts = std::vector<std::string>;

// In these patterns # is a number from 1 to 4, @ one from 5 to 60, ~ a place that may be far out, and $ a toll.
const Texts kPolynomials = {"#", "n", "#*n + #", "n^2", "n*(n + #)/2", "n^3", "n - @", "(n - @)^2", "n/#", "-n"};
const Texts kPiecewise = {"floor(n/#)", "ceil(n/#)",    "n % (# + 1)",    "min(n, @)",
                          "max(n, @)",  "abs(n - @)",   "floor(-n/#)",    "(-n) % 3",
                          "n*(n % 2)",  "floor(n^2/#)", "floor(@/(n+1))", "{ n if n < @; # otherwise }",
                          "1/(n + #)",  "n/(n + #)",    "1/(n - @)"};
const Texts kLogarithmic = {
    "log2(n + #)",     "n*log2(n + 1)", "floor(log2(n + 1))",   "ceil(log2(n + #))", "ln(n + #)",
    "n*log2(n)",       "sqrt(n)",       "floor(sqrt(n))",       "n^(3/2)",           "n^log2(3)",
    "log(n + 1, 3)^2", "n^2*ln(n + 1)", "2^floor(log2(n + 1))", "log(n + 1, 1/2)",   "sum(1/k for k in 1..n)"};
const Texts kExponential = {"2^n",
                            "(# + 1)^n",
                            "(3/2)^n",
                            "n*2^n",
                            "(-1)^n",
                            "(-2)^n",
                            "(1/2)^n",
                            "n!",
                            "(n + 1)!/2^n",
                            "2^floor(n/2)",
                            "exp(n/#)",
                            "((1 + sqrt(5))/2)^n",
                            "binomial(n, #)",
                            "binomial(2*n, n)"};
const Texts kInTwoVariables = {"m",           "n + m",      "n*m",       "#*n + #*m", "max(n, m)",
                               "min(n, m)",   "abs(n - m)", "n^2 + m",   "n - m",     "floor(n/(m + 1))",
                               "n % (m + 1)", "m*2^n",      "(n - m)^2", "n/(m + 1)", "binomial(n + m, n)"};

const Texts kFlaws = {"1/10^20",
                      "{ 1 if n = ~; 0 otherwise }",
                      "{ 1/1000 if n > ~; 0 otherwise }",
                      "floor(n/~)",
                      "max(0, n - ~)",
                      "(n - ~)/(n + 1)",
                      "0/(n - ~)",
                      "0*ln(abs(n - ~))",
                      "0*sqrt(~ - n)",
                      "{ 1 if n % @ = 4; 0 otherwise }",
                      "log2(n + 1) - # - 2",
                      "(11/10)^n - @*n",
                      "1/2 - (n - ~)^2",
                      "n % 2",
                      "1/(n + 1)",
                      "#"};

// The calls of a recursive case stand in angle brackets.
struct Scheme {
  std::string base;
  std::string recursion;
  const Texts* growth;
};
const std::vector<Scheme> kOneVariable = {
    {"n = 0", "<n-1>", &kPolynomials},
    {"n <= #", "<n-1>", &kPiecewise},
    {"n <= 2", "<n-#>", &kPolynomials},
    {"n = 0", "#*<n-1>", &kExponential},
    {"n = 0", "-#*<n-1>", &kExponential},
    {"n = 0", "<n-1>/2", &kPolynomials},
    {"n = 0", "n*<n-1>", &kExponential},
    {"n = 0", "min(1, @ - n)*<n-1>", &kPolynomials},
    {"n = 0", "<n-1>*n/(n + 1)", &kPiecewise},
    {"n <= 1", "<n-1> + #*<n-2>", &kExponential},
    {"n <= 1", "2*<n-1> - <n-2>", &kPolynomials},
    {"n <= 1", "max(<n-1>, <n-2> + #)", &kPolynomials},
    {"n = 0", "abs(<n-1> - @)", &kPiecewise},
    {"n = 0", "floor(<n-1>/2)", &kPiecewise},
    {"n = 0", "min(<n-1>^2, @)", &kPiecewise},
    {"n = 0", "#/(<n-1> + 1)", &kPiecewise},
    {"n = 0", "{ <n-1> + 2 if <n-1> < @; 0 otherwise }", &kPiecewise},
    {"n = 0", "{ <n//2> if n % 2 = 0; <n-1> otherwise }", &kLogarithmic},
    {"n = 0", "{ <n> if n = ~; <n-1> otherwise }", &kPolynomials},
    {"n >= @", "<n+#>", &kPiecewise},
    {"n = @", "<n+1>", &kPiecewise},
    {"n = 0", "<floor(n/2)>", &kLogarithmic},
    {"n < #", "<ceil(n/2)>", &kLogarithmic},
    {"n <= 1", "#*<floor(n/2)>", &kLogarithmic},
    {"n <= 1", "<floor(n/2)> + <ceil(n/2)>", &kLogarithmic},
    {"n <= #", "<floor(n/3)> + <floor(2*n/3)>", &kLogarithmic},
    {"n <= @", "<ceil(n/5)> + <floor(7*n/10) + #>", &kPolynomials},
    {"n < #", "<floor(sqrt(n))>", &kLogarithmic},
    {"n <= 1", "max(<k> + <n-k> for k in 1..n-1)", &kPolynomials},
    {"n < #", "min(<k> + <n-k> + k for k in 1..n-1)", &kPolynomials},
    {"n = 0", "max(<k> + <n-1-k> + min(k, n-k) for k in 0..n-1)", &kLogarithmic},
    {"n = 0", "sum(<k> for k in #-1..n-1)", &kExponential},
    {"n = 0", "#/n*sum(<k> for k in 0..n-1)", &kPolynomials},
    {"n = 0", "sum(<k> for k in n//2..n-1)/n", &kPolynomials},
    {"n = 0", "f(<n-1>)", &kPolynomials},
    {"n = 0", "n - f(<n-1>)", &kPiecewise},
    {"n > @", "f(<n+#+1>)", &kPiecewise},
    {"n = 0", "g(n-1)", &kPolynomials},
    {"n = 0", "<n-1> + g(n//2)", &kPolynomials},
};
const std::vector<Scheme> kTwoVariables = {
    {"n = 0", "<n-1, m+#>", &kInTwoVariables},
    {"n = 0 or m = 0", "<n-1, m-1>", &kInTwoVariables},
    {"n = 0 or m = 0", "max(<n-1, m>, <n, m-1>)", &kInTwoVariables},
    {"n = 0 or m = 0", "<n-1, m> + <n, m-1>", &kInTwoVariables},
    {"n = 0", "{ <n-1, 0> + @ if m >= #; <n-1, m+1> otherwise }", &kInTwoVariables},
    {"n = 0", "{ <n, m-1> if m > 0; <n-1, n> otherwise }", &kInTwoVariables},
    {"n + m = 0", "{ <n-1, m+1> if n > 0; <n+#-1, m-1> otherwise }", &kInTwoVariables},
    {"n < m", "<n-m-#+1, m>", &kInTwoVariables},
    {"n >= m", "<n+#, m>", &kInTwoVariables},
    {"m = 0", "<m, n % m>", &kInTwoVariables},
    {"n = 0", "<n//2, 2*m>", &kInTwoVariables},
    {"n = 0", "f(n-1, <n-1, m>)", &kInTwoVariables},
};
const Texts kPartners = {"{ # if n = 0; f(n-1) + $ otherwise }", "{ # if n = 0; g(n-1) + $ otherwise }",
                         "{ 0 if n = 0; f(n) otherwise }", "{ # if n <= 1; 2*g(n//2) + $ otherwise }"};

// X and Y are any expressions. Some of the laws hold only for positive numbers or for integers, and some never do.
const std::vector<std::pair<std::string, std::string>> kLaws = {
    {"sqrt(X^2)", "X"},
    {"sqrt(X^2)", "abs(X)"},
    {"sqrt(X)^2", "X"},
    {"(X^2)^(3/2)", "X^3"},
    {"sqrt(X*Y)", "sqrt(X)*sqrt(Y)"},
    {"ln(X*Y)", "ln(X) + ln(Y)"},
    {"ln(X^2)", "2*ln(X)"},
    {"exp(ln(X))", "X"},
    {"2^log2(X)", "X"},
    {"ln(1 + X)", "X"},
    {"exp(X/9)", "1 + X/9 + X^2/162"},
    {"X^0", "1"},
    {"0^X", "0"},
    {"(-1)^X", "1 - 2*(X % 2)"},
    {"(-1)^(2*X)", "1"},
    {"X^Y*X", "X^(Y + 1)"},
    {"X/X", "1"},
    {"X*Y/Y", "X"},
    {"1/(1/X)", "X"},
    {"1/X", "1/(X + 1)"},
    {"floor(X/2) + ceil(X/2)", "X"},
    {"floor(X + Y)", "floor(X) + floor(Y)"},
    {"floor(floor(X/2)/3)", "floor(X/6)"},
    {"ceil(X/3)", "floor((X + 2)/3)"},
    {"X % Y", "Y - 1"},
    {"X // Y * Y", "X"},
    {"floor(log2(X))", "ceil(log2(X + 1)) - 1"},
    {"floor(sqrt(X))^2", "X"},
    {"X!", "X*(X - 1)!"},
    {"X!", "2^(X - 1)"},
    {"binomial(X, 2)", "X*(X - 1)/2"},
    {"binomial(X, Y)", "X!/(Y!*(X - Y)!)"},
    {"binomial(X, Y)", "binomial(X - 1, Y) + binomial(X - 1, Y - 1)"},
    {"sum(k for k in 1..X)", "X*(X + 1)/2"},
    {"sum(1 for k in X..Y)", "Y - X + 1"},
    {"sum(1/(k*(k + 1)) for k in X..Y)", "1/X - 1/(Y + 1)"},
    {"max(k*(X - k) for k in 0..X)", "X^2/4"},
    {"min(k for k in X..Y)", "X"},
    {"max(X, Y)*min(X, Y)", "X*Y"},
    {"X^2 + Y^2", "2*X*Y"},
    {"X^2", "X"},
};
const Texts kOperands = {"n",       "n + #", "n - #", "n/2", "# - n",  "@ - n",
                         "2*n + 1", "n - ~", "n^2",   "#",   "-n - 1", "n % 3"};

const Texts kRegions = {"n >= #",    "n >= @", "n > ~",       "n <= @",        "n <= ~",
                        "n % 2 = 0", "n != #", "# <= n <= @", "n < 3 or n > @"};
const Texts kRegionsInTwoVariables = {"m = #", "n = m", "n >= m", "n >= # and m >= #", "n + m <= @", "m = 0"};

std::string replaced(const std::string& text, char mark, const std::function<std::string()>& replacement) {
  std::string result;
  for (const char each : text) result += each == mark ? replacement() : std::string(1, each);
  return result;
}

// A `<` that follows a space and precedes a space or `=` is a comparison.
std::string with_calls(const std::string& pattern) {
  std::string text;
  bool open = false;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    const bool opens = pattern[i] == '<' && pattern[i + 1] != ' ' && pattern[i + 1] != '=';
    const bool closes = open && pattern[i] == '>';
    text += opens ? "f(" : closes ? ")" : std::string(1, pattern[i]);
    open = opens || (open && !closes);
  }
  return text;
}

class Generator {
 public:
  explicit Generator(Dice& dice) : dice_(dice), two_(dice.one_in(4)) {
    scope_.variables = two_ ? Texts{"n", "m"} : Texts{"n"};
  }

  Problem problem() {
    const std::size_t kind = dice_.below(5);
    const Scheme scheme = dice_.pick(two_ ? kTwoVariables : kOneVariable);
    Claim claim = kind < 2 ? planted(scheme) : kind < 4 ? fitted(scheme) : identity();
    return {scope_.system, claim};
  }

 private:
  std::string filled(std::string text) {
    text = replaced(text, '$', [&] { return "(" + dice_.pick(dice_.one_in(3) ? any_family() : kPolynomials) + ")"; });
    text = replaced(text, '#', [&] { return std::to_string(dice_.between(1, 4)); });
    text = replaced(text, '@', [&] { return std::to_string(dice_.between(5, 60)); });
    return replaced(text, '~', [&] { return dice_.pick<std::string>({"7", "23", "64", "150", "301", "1000003"}); });
  }
  const Texts& any_family() {
    return *dice_.pick<const Texts*>(
        {&kPolynomials, &kPiecewise, &kLogarithmic, &kExponential, two_ ? &kInTwoVariables : &kPiecewise});
  }
  std::string shape(const Scheme& scheme) {
    return filled("(" + dice_.pick(dice_.one_in(3) ? any_family() : *scheme.growth) + ")");
  }
  Term parsed(const std::string& text) { return parse_expression(text, scope_).value; }

  // Calls of f and g must be known to the parser before their equations are.
  void declare() {
    scope_.system.define({"f", scope_.variables, 0});
    if (!two_) scope_.system.define({"g", {"n"}, 0});
    if (!two_) scope_.system.define({"g", {"n"}, parsed(filled(dice_.pick(kPartners)))});
  }

  void define(const Term& body) {
    Equation equation = {"f", scope_.variables, body};
    if (dice_.one_in(8)) {
      const std::string domain =
          dice_.pick<std::string>({"n >= 1", "n >= -#", "n <= @", "0 <= n <= ~", "n >= 0 and n != ~"});
      equation.condition = parse_condition(filled(domain), scope_).value;
    }
    if (dice_.one_in(12)) equation.sense = dice_.pick<Sense>({Sense::AtMost, Sense::AtLeast});
    scope_.system.define(equation);
  }

  Bound bound(const Term& value) {
    const auto relation = dice_.pick<Relation>({Relation::AtMost, Relation::AtMost, Relation::AtMost, Relation::AtLeast,
                                                Relation::AtLeast, Relation::AtLeast, Relation::Equal, Relation::Equal,
                                                Relation::Below, Relation::Above});
    Bound result = {"f", scope_.variables, relation, value};
    if (dice_.one_in(3)) {
      const Texts& regions = two_ && dice_.one_in(2) ? kRegionsInTwoVariables : kRegions;
      result.condition = parse_condition(filled(dice_.pick(regions)), scope_).value;
    } else if (two_ && dice_.one_in(8)) {
      result.fixed["m"] = dice_.between(0, 2);
    }
    return result;
  }

  Term flaw() {
    if (dice_.one_in(3)) return 0;
    const Term size = parsed(filled(dice_.pick(kFlaws)));
    return dice_.one_in(2) ? size : -size;
  }

  Claim planted(const Scheme& scheme) {
    declare();
    Term solution = parsed(shape(scheme));
    if (dice_.one_in(2)) solution = solution + parsed(shape(scheme));
    const Term recursion = parsed(with_calls(filled(scheme.recursion)));
    const Term image = rewrite(recursion, [&](const Term& node) {
      return node.is(Op::Call) && node.name() == "f" ? substitute(solution, bind_all(scope_.variables, node.args()))
                                                     : node;
    });
    const Term base = parse_condition(filled(scheme.base), scope_).value;
    const std::size_t flawed = dice_.below(6);
    const Term error = flaw();
    define(
        if_else(base, solution + (flawed == 0 ? error : 0), recursion + solution - image + (flawed > 2 ? error : 0)));
    return {{bound(solution + (flawed == 1 || flawed == 2 ? error : 0))}};
  }

  // The extreme of (f - offset) / scale over the first points of the bound's region, where the scale is positive.
  Rational extreme_ratio(const Bound& bound, const Term& offset, const Term& scale) {
    naive::Interpreter interpreter(scope_.system);
    const Term ratio(Op::Divide, {bound.subject() - offset, scale});
    const Term usable = all_of({bound.extent(scope_.system), compare(scale, Op::Greater, 0)});
    const int count = dice_.pick<int>({6, 16, 40});
    std::optional<naive::Real> extreme;
    for (int i = 0; i < count; ++i) {
      const naive::Variables point = {{"n", Integer(two_ ? i % 6 : i)}, {"m", Integer(i / 6)}};
      try {
        if (!interpreter.holds(usable, point, kFuel)) continue;
        const naive::Real value = interpreter.value(ratio, point, kFuel);
        if (!extreme || (value > *extreme) == bound.limits_above()) extreme = value;
      } catch (const naive::NoValue&) {
      } catch (const naive::GaveUp&) {
        break;
      }
    }
    const int grain = dice_.pick<int>({1, 2, 100});
    const naive::Real scaled = extreme.value_or(Integer(1)) * grain;
    return Rational(bound.limits_above() ? cln::ceiling1(scaled) : cln::floor1(scaled)) / grain;
  }

  Bound fitted_bound(const Scheme& scheme) {
    Bound result = bound(0);
    const Term scale = !two_ && dice_.one_in(12) ? parsed("g(n)") : parsed(shape(scheme));
    const Term offset = dice_.one_in(2) ? Term(dice_.between(-2, 3)) : dice_.between(-2, 2) * parsed(shape(scheme));
    const Term main = extreme_ratio(result, offset, scale) * scale + offset;
    result.value = dice_.one_in(2) ? main : main + extreme_ratio(result, main, 1);
    return result;
  }

  Claim fitted(const Scheme& scheme) {
    declare();
    const std::string toll = two_ && dice_.one_in(2) ? "(" + dice_.pick(kInTwoVariables) + ")"
                                                     : dice_.pick<std::string>({"$", "$", "1", "0"});
    define(parsed(
        filled("{ # - 1 if " + scheme.base + "; " + with_calls(scheme.recursion) + " + " + toll + " otherwise }")));
    Claim claim = {{fitted_bound(scheme)}};
    if (dice_.one_in(5)) claim.bounds.push_back(fitted_bound(scheme));
    if (!two_ && dice_.one_in(5)) {
      claim.bounds.push_back(claim.bounds[0]);
      claim.bounds.back().function = "g";
    }
    return claim;
  }

  Claim identity() {
    declare();
    auto [left, right] = dice_.pick(kLaws);
    if (dice_.one_in(2)) std::swap(left, right);
    const std::string x = "(" + filled(dice_.pick(kOperands)) + ")";
    const std::string y =
        "(" + filled(two_ ? dice_.pick<std::string>({"m", "m + 1", "m - #", "n - m"}) : dice_.pick(kOperands)) + ")";
    const auto instance = [&](const std::string& side) {
      return parsed(replaced(replaced(side, 'X', [&] { return x; }), 'Y', [&] { return y; }));
    };
    define(instance(left));
    return {{bound(instance(right))}};
  }

  static constexpr int kFuel = 3000;

  Dice& dice_;
  bool two_;
  Scope scope_;
};

}  // namespace

std::optional<Problem> random_problem(Dice& dice) {
  try {
    return Generator(dice).problem();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string to_script(const Problem& problem) {
  std::string script;
  for (const std::string& name : problem.system.reachable(problem.claim.functions())) {
    script += "equation " + to_string(problem.system.at(name)) + "\n";
  }
  return script + "propose " + to_string(problem.claim) + "\n";
}

}  // namespace knaster::soundness
