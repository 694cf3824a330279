// The pieces that random problems are made of.
#pragma once

#include <string>
#include <vector>

namespace knaster::soundness {

using Texts = std::vector<std::string>;

// In these patterns # is a number from 1 to 4, @ one from 5 to 60, ~ a place that may be far out, and $ a toll.
inline const Texts kPolynomials = {"#", "n", "#*n + #", "n^2", "n*(n + #)/2", "n^3", "n - @", "(n - @)^2", "n/#", "-n"};
inline const Texts kPiecewise = {"floor(n/#)", "ceil(n/#)",    "n % (# + 1)",    "min(n, @)",
                                 "max(n, @)",  "abs(n - @)",   "floor(-n/#)",    "(-n) % 3",
                                 "n*(n % 2)",  "floor(n^2/#)", "floor(@/(n+1))", "{ n if n < @; # otherwise }",
                                 "1/(n + #)",  "n/(n + #)",    "1/(n - @)"};
inline const Texts kLogarithmic = {
    "log2(n + #)",     "n*log2(n + 1)", "floor(log2(n + 1))",   "ceil(log2(n + #))", "ln(n + #)",
    "n*log2(n)",       "sqrt(n)",       "floor(sqrt(n))",       "n^(3/2)",           "n^log2(3)",
    "log(n + 1, 3)^2", "n^2*ln(n + 1)", "2^floor(log2(n + 1))", "log(n + 1, 1/2)",   "sum(1/k for k in 1..n)"};
inline const Texts kExponential = {"2^n",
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
inline const Texts kInTwoVariables = {"m",           "n + m",      "n*m",       "#*n + #*m", "max(n, m)",
                                      "min(n, m)",   "abs(n - m)", "n^2 + m",   "n - m",     "floor(n/(m + 1))",
                                      "n % (m + 1)", "m*2^n",      "(n - m)^2", "n/(m + 1)", "binomial(n + m, n)"};

inline const Texts kFlaws = {"1/10^20",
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
inline const std::vector<Scheme> kOneVariable = {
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
    {"n = 0", "sum(<k> + <n-1-k> for k in #-1..n-1)/n", &kPolynomials},
    {"n = 0", "sum(<k-1> + <n-k> for k in 1..n)/(#*n)", &kPolynomials},
    {"n = 0", "sum(<max(k, n-#-k)> for k in 0..n-1)/n", &kPolynomials},
    {"n = 0", "sum(<k> for k in n//2..n-1)/n", &kPolynomials},
    {"n = 0", "f(<n-1>)", &kPolynomials},
    {"n = 0", "n - f(<n-1>)", &kPiecewise},
    {"n > @", "f(<n+#+1>)", &kPiecewise},
    {"n = 0", "g(n-1)", &kPolynomials},
    {"n = 0", "<n-1> + g(n//2)", &kPolynomials},
};
inline const std::vector<Scheme> kTwoVariables = {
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
inline const Texts kPartners = {"{ # if n = 0; f(n-1) + $ otherwise }", "{ # if n = 0; g(n-1) + $ otherwise }",
                                "{ 0 if n = 0; f(n) otherwise }", "{ # if n <= 1; 2*g(n//2) + $ otherwise }"};

// X and Y are any expressions. Some of the laws hold only for positive numbers or for integers, and some never do.
inline const std::vector<std::pair<std::string, std::string>> kLaws = {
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
inline const Texts kOperands = {"n",       "n + #", "n - #", "n/2", "# - n",  "@ - n",
                                "2*n + 1", "n - ~", "n^2",   "#",   "-n - 1", "n % 3"};

inline const Texts kRegions = {"n >= #",    "n >= @", "n > ~",       "n <= @",        "n <= ~",
                               "n % 2 = 0", "n != #", "# <= n <= @", "n < 3 or n > @"};
inline const Texts kRegionsInTwoVariables = {"m = #", "n = m", "n >= m", "n >= # and m >= #", "n + m <= @", "m = 0"};

}  // namespace knaster::soundness
