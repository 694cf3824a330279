#include "tactics/strategy/solve/exact.hpp"

#include "core/syntax/root_sums.hpp"
#include "tactics/prover/identity/closed_forms.hpp"
#include "tactics/strategy/solve/solve.hpp"
#include "tests/tactics/synthesis/support.hpp"

namespace knaster::test {
namespace {

using Examples = std::vector<std::pair<std::string, std::string>>;

// With each of these for every parameter in turn, so that the special values are met too.
void expect_right_values(const System& system, const Bound& bound) {
  const Parameters parameters = parameters_of(system, {"f"});
  int compared = 0;
  for (int round = 0; round < (parameters.variables.empty() ? 1 : 4); ++round) {
    Substitution values;
    for (const Variable& each : parameters.variables)
      values.emplace(each.name, 1 + round * static_cast<int>(values.size() + 1) % 5);
    const Term statement = substitute(bound.statement(), values);
    Evaluator evaluator(instantiate(system, names_of(statement, Op::Call), values));
    if (!evaluator.holds(substitute(parameters.allowed, values))) continue;
    const auto holds = evaluator.compile(statement, bound.variables);
    for (const Point& point : Sampler(region_of(system.at("f"))).near(9)) {
      const auto result = trial(20 * kMillisecond, [&] { return evaluator.holds(holds, point); });
      EXPECT_TRUE(result.result != false && result.obstacle != Obstacle::Undefined)
          << to_string(bound) << " at " << to_string(point);
      compared += result.result ? 1 : 0;
    }
  }
  EXPECT_GT(compared, 0) << to_string(bound);
}

// What the solvers alone prove, with no search. It is compared with a run.
std::string exact_solution(const std::string& equations) {
  const EffortLimit limit(kDefaultEffort);
  Context context = context_of(equations);
  Solution solution{.may_define = true};
  solve_exactly_with_sums(context, "f", solution);
  if (!solution.exact) return "none";
  for (const Equation& auxiliary : solution.definitions) context.system.define(auxiliary);
  EXPECT_TRUE(solution.upper->proved() && solution.upper->theorem->holds_in(context.system)) << equations;
  expect_right_values(context.system, solution.upper->claim.bounds[0]);
  return to_string(solution.upper->claim.bounds[0].value);
}

void expect_solutions(const Examples& examples) {
  for (const auto& [equations, expected] : examples) EXPECT_EQ(exact_solution(equations), expected) << equations;
}

TEST(Exact, ConstantCoefficients) {
  expect_solutions({
      {"f(n) = 3f(n-1) + 1, f(0) = 1", "(3^(n+1) - 1)/2"},
      {"f(n) = 4f(n-1) - 4f(n-2) + 2^n, f(0) = 0, f(1) = 1", "n^2*2^(n-1)"},
      {"f(n) = f(n-1) + root(x^3 - 2 for x in 1..2), f(0) = 0", "root(x^3 - 2 for x in 1..2)*n"},
      {"f(n) = 2f(n-1), f(40) = 3", "3*2^(n-40)"},
      {"f(n) = f(n-1) + 2, f(0) = 9, f(1) = 9, f(2) = 4", "{ 9 if n <= 1; 2*n otherwise }"},
      {"f(n) = 2f(n-1) - 2f(n-2), f(0) = 0, f(1) = 1", "sqrt(2)^n*sin(pi*n/4)"},
      {"f(n) = f(n-2) + n, f(0) = 0, f(1) = 1", "floor((n+1)^2/4)"},
      {"f(n) = f(n-3), f(0) = 5, f(1) = 2, f(2) = 2", "{ 5 if n % 3 = 0; 2 otherwise }"},
      {"f(n) = f(n-2) + f(n-3), f(0) = 3, f(1) = 0, f(2) = 2", "sum(r^n for r in roots(r^3 - r - 1))"},
  });
}

TEST(Exact, SystemsAndPeriodicWeights) {
  expect_solutions({
      {"f(n) = f(n-1) + 2g(n-1), g(n) = 2f(n-1) + g(n-1), f(0) = 1, g(0) = 1", "3^n"},
      {"f(n) = f(n-1) + floor(n/2), f(0) = 0", "floor(n^2/4)"},
      {"g(n) = n g(n-1), g(0) = 1 && f(n) = f(n-1) + n g(n), f(0) = 1", "(n+1)!"},
  });
  EXPECT_NE(exact_solution("f(n) = { 1 if n = 0; 3*f(n-1) if n % 2 = 0; f(n-1) + 1 otherwise }"), "none");
  EXPECT_NE(exact_solution("f(n) = f(n-1) + h(n-1), g(n) = f(n-1), h(n) = g(n-1), f(0) = 1, g(0) = 0, h(0) = 2"),
            "none");
}

TEST(Exact, PolynomialCoefficients) {
  expect_solutions({
      {"f(n) = (4n-2)/(n+1) f(n-1), f(0) = 1", "(2*n)!/(n!*(n+1)!)"},
      {"f(n) = 3(3n-1)(3n-2)/(n^2) f(n-1), f(0) = 1", "(3*n)!/(n!)^3"},
      {"f(n) = (n-1)(f(n-1) + f(n-2)), f(0) = 1, f(1) = 0", "n!*sum((-1)^k/k! for k in 0..n)"},
      {"f(n) = f(n-1) + n^2*(n-1)!*n/n, f(0) = 1", "(n+1)!"},
      {"f(n) = (3n-1) f(n-1), f(0) = 1", "prod(3*k - 1 for k in 1..n)"},
      {"f(n) = f(n-1) + (n-1) f(n-2), f(0) = 1, f(1) = 1", "none"},
  });
  for (const char* equation :
       {"f(n) = (n-4) f(n-1) + 1, f(0) = 2", "f(n) = (n^2+2) f(n-1) + n, f(0) = 1",
        "f(n) = n f(n-2), f(0) = 1, f(1) = 1", "f(n) = 3f(n-1) - 2f(n-2) + 1/n, f(0) = 0, f(1) = 0"})
    EXPECT_NE(exact_solution(equation), "none") << equation;
}

TEST(Exact, WholeHistory) {
  expect_solutions({
      {"f(n) = n - 1 + 2/n*sum(f(k) for k in 0..n-1), f(0) = 0", "2*(n+1)*sum(1/k for k in 1..n) - 4*n"},
      {"f(n) = 1 + sum(f(k) for k in 0..n-1), f(0) = 1", "2^n"},
  });
}

TEST(Exact, ChangesOfTheUnknown) {
  expect_solutions({
      {"f(n) = f(n-1)^2 - 2f(n-1) + 2, f(0) = 3", "2^(2^n) + 1"},
      {"f(n) = f(n-1)/(1 + 3f(n-1)), f(0) = 1", "1/(3*n + 1)"},
      {"f(n) = f(n-1)^2 + 1, f(0) = 1", "none"},
  });
}

TEST(Exact, AlongALine) {
  expect_solutions({
      {"f(n, a) = { a if n = 0; f(n-1, a*(n+2)) otherwise }", "a*(n+2)!/2"},
      {"f(n, r) = { 0 if n = 0; r*f(n-1, r) + 1 otherwise }", "{ n if r = 1; (r^n - 1)/(r-1) otherwise }"},
      {"f(n, k) = { 1 if k = 0; 0 if n = 0; n*f(n-1, k-1) otherwise }", "{ n!/(n-k)! if k <= n; 0 otherwise }"},
  });
}

TEST(Exact, SplitsOnParametersOnlyWhereItMust) {
  expect_solutions({
      {"f(n) = a f(n-1) + b, f(0) = 0", "{ b*n if a = 1; b*(a^n - 1)/(a-1) otherwise }"},
      {"f(n) = a f(n-1) + b, f(0) = 0, a > 1", "b*(a^n - 1)/(a-1)"},
      {"f(n) = (a+1) f(n-1) + a, f(0) = 0", "(a+1)^n - 1"},
  });
  for (const char* equation : {"f(n) = a f(n-1) + n b^n, f(0) = 1", "f(n) = 2a f(n-1) - f(n-2), f(0) = 1, f(1) = a",
                               "f(n) = (2-a) f(n-1) + 1, f(0) = 1", "f(n) = (n+k) f(n-1), f(0) = 1"})
    EXPECT_NE(exact_solution(equation), "none") << equation;
}

TEST(Exact, OpensTheConstantsThatWereTakenToBeOne) {
  const EffortLimit limit(kDefaultEffort);
  EXPECT_FALSE(with_constants_open(context_of("f(n) = f(n-1) + 2, f(0) = 1").system, "f"));
  const System open = with_constants_open(context_of("f(n) = f(n-1) + c, f(0) = d").system, "f").value();
  EXPECT_EQ(to_string(solve({open}, "f").upper.value().claim), "f(n) = c*n + d");
}

TEST(Exact, DefinesNothingUnlessAllowed) {
  const EffortLimit limit(kDefaultEffort);
  Solution solution;
  solve_exactly(context_of("f(n) = f(n-1) + f(n-3), f(0) = 1, f(1) = 1, f(2) = 1"), "f", solution);
  EXPECT_FALSE(solution.exact || solution.upper);
}

TEST(Exact, ServesTheSearchOutsideItsClasses) {
  const EffortLimit limit(kDefaultEffort);
  const auto upper = [](const std::string& equation) {
    return to_string(solve(context_of(equation), "f").upper.value().claim);
  };
  EXPECT_EQ(upper("f(n) <= { 1 if n = 0; (n+1)*f(n-1) otherwise }"), "f(n) <= (n+1)!");
  EXPECT_EQ(upper("f(n) = { n if n <= 1; max(f(n-1) + 2*f(n-2) + 1, f(n-1)) otherwise }"),
            "f(n) = (2^(n+2) - 3 - (-1)^n)/6");
}

TEST(Exact, ProvesNoWrongFormula) {
  const EffortLimit limit(kDefaultEffort);
  for (const auto& [equation, formula] : Examples{
           {"f(n) = 2f(n-1) + 1, f(0) = 0", "2^n - 1 + n*(n-1)"},
           {"f(n) = 2f(n-1) + 1, f(0) = 0", "2^(n+1) - 1"},
           {"f(n) = x f(n-1) + 1, f(0) = 0", "(x^n - 1)/(x - 1)"},
           {"f(n) = x f(n-1), f(0) = 1, x in R", "abs(x)^n"},
           {"f(n) = f(n-1) + 1/n, f(0) = 0", "sum(1/k for k in 1..n+1) - 1"},
       }) {
    const Context context = context_of(equation);
    const Claim claim{{bound_on(context.system.at("f"), Relation::Equal, term(formula))}};
    EXPECT_FALSE(identity::prove_sequence(context, claim, {.from = 1, .shifts = {1}, .period = 2}, {})) << formula;
  }
}

}  // namespace
}  // namespace knaster::test
