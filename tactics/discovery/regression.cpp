// The method of Rustenholz, Lopez-Garcia, Morales and Hermenegildo: the combination of base functions that is nearest
// to the sampled solution, among those that bound it and are inductive there. Its coefficients are floats, which
// continued fractions make exact. If that spoils the bound, the exact programme mends it, on the same terms.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tactics/discovery/methods.hpp"
#include "tactics/discovery/vertex.hpp"
#include "tactics/numeric/fractions.hpp"
#include "tactics/numeric/quadratic.hpp"
#include "tactics/proving.hpp"

namespace knaster {
namespace {

constexpr double kPenalty = 1e-9;
constexpr int kExceptions = 100;
constexpr long kMostBits = 200;  // Of a value that a double should take.

std::vector<double> as_doubles(const Inequality& row, long shift) {
  std::vector<double> entries;
  for (const Rational& entry : row.coefficients) entries.push_back(scaled_double(entry, -shift));
  entries.push_back(scaled_double(row.least, -shift));
  return entries;
}

LeastSquares problem_of(const Demands& demands, const Plan& plan) {
  LeastSquares problem;
  std::vector<long> sizes;
  for (const Demand& demand : demands.all()) {
    if (!demand.of_step) sizes.push_back(std::max(0L, binary_exponent(demand.row.least)));
  }
  if (sizes.empty()) return problem;
  std::ranges::sort(sizes);
  const long typical = std::min(sizes[sizes.size() / 2], 20L);
  for (const Demand& demand : demands.all()) {
    const long size = std::max(typical, binary_exponent(demand.row.least));
    long largest = size;
    for (const Rational& entry : demand.row.coefficients) largest = std::max(largest, binary_exponent(entry));
    // Errors count as they are up to the typical size of the solution, and relatively beyond it.
    if (!demand.of_step && largest - size < kMostBits) problem.targets.push_back(as_doubles(demand.row, size));
    if (demand.of_step && demands.distance(demand) <= plan.exceptions) continue;
    problem.limits.push_back(as_doubles(demand.row, largest));
  }
  return problem;
}

std::optional<Vector> exact_values(Demands& demands, const Plan& plan, const std::vector<double>& rough) {
  for (const double tolerance : {1e-3, 1e-5, 1e-7, 1e-9}) {
    Vector values;
    for (const double value : rough) {
      const double margin = tolerance * std::max(std::abs(value), 1e-2);
      values.push_back(simplest_between(from_double(value - margin), from_double(value + margin)));
    }
    if (meets(demands, plan, values)) return values;
  }
  return std::nullopt;
}

}  // namespace

Outcome by_quadratic_programme(const Context& context, const Claim& claim, const FitOptions& options) {
  Demands demands(*options.observations, context, claim);
  const std::size_t count = demands.holes().size();
  std::vector<bool> used(count, true);
  for (const int exceptions : {-1, kExceptions}) {
    const Plan plan{.exceptions = exceptions};
    const LeastSquares problem = problem_of(demands, plan);
    if (problem.targets.empty()) break;
    const std::vector<bool> kept = lasso(problem, kPenalty);
    const auto rough = solve_quadratic(problem, kept);
    if (!rough) continue;
    used = kept;
    const auto values = exact_values(demands, plan, *rough);
    if (!values) break;
    const Claim candidate = fill_holes(claim, demands.substitution(*values));
    const Attempt attempt = prove(context, candidate);
    if (!attempt.theorem) break;
    return {
        .claim = candidate,
        .theorem = attempt.theorem,
        .details = {fmt::format("The quadratic programme kept {} of {} terms.", std::ranges::count(used, true), count)},
        .commands = attempt.commands};
  }
  Substitution dropped;
  for (std::size_t i = 0; i < count; ++i) {
    if (!used[i]) dropped.emplace(demands.holes()[i], 0);
  }
  Outcome mended = Fitter(context, fill_holes(claim, dropped), options).prove();
  if (!mended.proved() && !dropped.empty()) mended = Fitter(context, claim, options).prove();
  mended.details.emplace_back(
      "The quadratic programme's rounded constants gave no proof, so they were fitted exactly.");
  return mended;
}

}  // namespace knaster
