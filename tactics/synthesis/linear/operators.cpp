// Polynomial solutions by a bound on their degree, rational ones by Abramov's universal denominator, and hypergeometric
// ones by Petkovšek's algorithm Hyper (Petkovšek, Wilf and Zeilberger, A = B, chapter 8).
#include "tactics/synthesis/linear/operators.hpp"

#include <algorithm>
#include <limits>

#include "core/base/effort.hpp"
#include "tactics/algebra/rational/linear_systems.hpp"

namespace knaster::linear {
namespace {

using rational::coefficients_of;
using Polys = std::vector<Poly>;

constexpr int kHighestSolutionDegree = 40;
constexpr int kWidestDispersion = 40;
constexpr std::size_t kMostDivisors = 256;

Poly moved(const Field& field, const Poly& polynomial, int step) {
  return step == 0 ? polynomial : polynomial.substitute(field.n(), Poly(field.n()) + step);
}

int degree_in_index(const Field& field, const Poly& polynomial) {
  return static_cast<int>(coefficients_of(polynomial, field.n()).size()) - 1;
}

Polys without_denominators(const Scalars& all) {
  Poly multiple = 1;
  for (const Scalar& each : all) multiple = multiple * Scalar(multiple, each.denominator()).denominator();
  Polys cleared;
  for (const Scalar& each : all)
    cleared.push_back(each.numerator() * rational::exact_quotient(multiple, each.denominator()).value());
  return cleared;
}

// In powers of the backward difference, the operator raises a degree by `excess`, except at a root of the indicial
// polynomial. It is negative if the solution must be 0.
int solution_degree(const Field& field, const Polys& left, int right_degree) {
  std::vector<Polys> differences;
  int excess = std::numeric_limits<int>::min();
  for (int i = 0; i < std::ssize(left); ++i) {
    Poly sum;
    for (int j = i; j < std::ssize(left); ++j) sum += left[j].scaled(binomial_of(j, i) * (i % 2 == 0 ? 1 : -1));
    if (!differences.emplace_back(coefficients_of(sum, field.n())).empty())
      excess = std::max(excess, static_cast<int>(differences.back().size()) - 1 - i);
  }
  int bound = right_degree < 0 ? -1 : right_degree - excess;
  for (int degree = std::max(bound + 1, 0); degree <= kHighestSolutionDegree; ++degree) {
    Poly indicial;
    Integer falling = 1;
    for (int i = 0; i < std::ssize(differences); falling = falling * (degree - i), ++i) {
      if (!differences[i].empty() && std::ssize(differences[i]) - 1 - i == excess)
        indicial += differences[i].back().scaled(falling);
    }
    if (indicial.is_zero()) bound = degree;
  }
  return bound;
}

// The vectors that hold the coefficients of a polynomial y, and then multiples of the right sides which cancel its
// image.
rational::Matrix polynomial_relations(const Field& field, Polys left, const Polys& right, int degree) {
  small_integer(degree, 3 * kHighestSolutionDegree);
  const std::size_t width = static_cast<std::size_t>(degree + 1) + right.size();
  rational::Matrix rows;
  std::size_t column = 0;
  const auto add_column = [&](const Poly& image) {
    const Polys entries = coefficients_of(image, field.n());
    rows.resize(std::max(rows.size(), entries.size()), Scalars(width));
    for (std::size_t i = 0; i < entries.size(); ++i) rows[i][column] = entries[i];
    ++column;
  };
  for (int power = 0; power <= degree; ++power) {
    Poly image;
    for (int j = 0; j < std::ssize(left); ++j) {
      image += left[j];
      if (power < degree) left[j] = left[j] * (Poly(field.n()) - j);
    }
    add_column(image);
  }
  for (const Poly& side : right) add_column(side);
  return rational::null_space(std::move(rows), width);
}

Scalar polynomial_from(const Field& field, const Scalars& relation, int degree) {
  Scalar sum;
  for (int i = degree; i >= 0; --i) sum = sum * Poly(field.n()) + relation[i];
  return sum;
}

// A multiple of the denominator of every rational solution.
Poly universal_denominator(const Field& field, const Polys& left) {
  std::map<Poly, int> highest = moving_factors(field, left.front());
  std::map<Poly, int> lowest = moving_factors(field, moved(field, left.back(), static_cast<int>(left.size()) - 1));
  std::multimap<int, std::pair<Poly, Poly>, std::greater<>> pairs;
  for (const auto& high : highest) {
    for (const auto& low : lowest) {
      const auto gap = shift_from(field, low.first, high.first);
      if (gap && *gap >= 0 && *gap <= kWidestDispersion)
        pairs.insert({cln::cl_I_to_int(*gap), {high.first, low.first}});
    }
  }
  Poly denominator = 1;
  for (const auto& [gap, pair] : pairs) {
    const int times = std::min(highest[pair.first], lowest[pair.second]);
    highest[pair.first] -= times;
    lowest[pair.second] -= times;
    for (int i = 0; i <= gap; ++i) denominator = denominator * moved(field, pair.second, i).power(times);
  }
  return denominator;
}

struct Divisor {
  Poly polynomial;
  int degree;
};

std::vector<Divisor> divisors_of(const Field& field, const Poly& polynomial) {
  std::vector<Divisor> divisors = {{1, 0}};
  for (const auto& [factor, times] : moving_factors(field, polynomial)) {
    for (std::size_t i = 0, count = divisors.size() * times; i < count && divisors.size() < kMostDivisors; ++i)
      divisors.push_back({divisors[i].polynomial * factor, divisors[i].degree + degree_in_index(field, factor)});
  }
  return divisors;
}

// The limits z of y(n)/(y(n - 1) * n^excess) that the leading terms allow.
Scalars growth_constants(const Field& field, const Polys& left, int excess) {
  const Atom z = Atom::variable("#z");
  const int order = static_cast<int>(left.size()) - 1;
  std::map<int, Poly> by_degree;
  for (int j = 0; j <= order; ++j) {
    const Polys coefficients = coefficients_of(left[j], field.n());
    if (!coefficients.empty())
      by_degree[static_cast<int>(coefficients.size()) - j * excess] += coefficients.back() * Poly(z).power(order - j);
  }
  Scalars roots;
  for (const auto& entry : rational::factorise(by_degree.rbegin()->second).powers) {
    const Polys line = coefficients_of(entry.first, z);
    if (line.size() == 2 && !line[0].is_zero()) roots.emplace_back(-line[0], line[1]);
  }
  return roots;
}

// For y(n)/y(n - 1) = above(n)/below(n) * c(n)/c(n - 1) with a polynomial c.
bool try_quotient(const Field& field, Polys left, const Poly& above, const Poly& below,
                  const std::function<bool(const Scalar&)>& take) {
  for (int i = 0; i + 1 < std::ssize(left); ++i) {
    const Poly high = moved(field, above, -i);
    const Poly low = moved(field, below, -i);
    for (int j = 0; j < std::ssize(left); ++j) left[j] = left[j] * (j <= i ? high : low);
  }
  const int degree = solution_degree(field, left, -1);
  if (degree < 0) return false;
  return std::ranges::any_of(polynomial_relations(field, std::move(left), {}, degree), [&](const Scalars& relation) {
    const Scalar c = polynomial_from(field, relation, degree);
    return take(Scalar(above, below) * c / field.shifted(c, -1));
  });
}

}  // namespace

std::optional<Integer> shift_from(const Field& field, const Poly& q, const Poly& p) {
  const Polys from = coefficients_of(q, field.n());
  const Polys to = coefficients_of(p, field.n());
  if (from.size() != to.size() || from.back() != to.back()) return std::nullopt;
  const int degree = static_cast<int>(from.size()) - 1;
  const auto quotient = rational::exact_quotient(to[degree - 1] - from[degree - 1], from.back().scaled(degree));
  const auto shift = quotient ? quotient->rational() : std::nullopt;
  if (!shift || !is_integer(*shift) || q.substitute(field.n(), Poly(field.n()) + *shift) != p) return std::nullopt;
  return floor_of(*shift);
}

std::map<Poly, int> moving_factors(const Field& field, const Poly& polynomial) {
  std::map<Poly, int> factors;
  if (!polynomial.mentions(field.n())) return factors;
  for (const auto& [factor, times] : rational::factorise(polynomial).powers) {
    if (!factor.mentions(field.n())) continue;
    const bool upright = rational::unit_of(coefficients_of(factor, field.n()).back()) > 0;
    factors[upright ? factor : -factor] = times;
  }
  return factors;
}

std::optional<RationalSolution> rational_solution(const Field& field, const Operator& left, const Scalars& right) {
  // The columns are the other right sides and then the first, which so is reduced by them.
  Scalars all = left;
  all.insert(all.end(), right.begin() + 1, right.end());
  all.push_back(-right[0]);
  Polys cleared = without_denominators(all);
  const auto order = std::ssize(left);
  const Poly denominator = universal_denominator(field, {cleared.begin(), cleared.begin() + order});
  if (denominator != 1) {
    for (int j = 0; j < order; ++j) all[j] = all[j] / moved(field, denominator, -j);
    cleared = without_denominators(all);
  }
  const Polys sides(cleared.begin() + order, cleared.end());
  cleared.resize(left.size());
  int right_degree = -1;
  for (const Poly& side : sides) right_degree = std::max(right_degree, degree_in_index(field, side));
  const int degree = std::max(-1, solution_degree(field, cleared, right_degree));
  const rational::Matrix relations = polynomial_relations(field, std::move(cleared), sides, degree);
  if (relations.empty() || relations.back().back().is_zero()) return std::nullopt;
  const Scalars& found = relations.back();
  return RationalSolution{polynomial_from(field, found, degree) / denominator,
                          {found.begin() + degree + 1, found.end() - 1}};
}

void find_hypergeometric_solutions(const Field& field, const Operator& left,
                                   const std::function<bool(const Scalar&)>& take) {
  const Polys cleared = without_denominators(left);
  const std::vector<Divisor> tops = divisors_of(field, moved(field, cleared.back(), static_cast<int>(left.size()) - 2));
  const std::vector<Divisor> bottoms = divisors_of(field, cleared.front());
  std::multimap<int, std::pair<const Divisor*, const Divisor*>> by_length;
  for (const Divisor& top : tops) {
    spend(std::ssize(bottoms));
    for (const Divisor& bottom : bottoms) by_length.insert({top.degree + bottom.degree, {&top, &bottom}});
  }
  std::map<int, Scalars> constants;
  for (const auto& entry : by_length) {
    const auto [top, bottom] = entry.second;
    const int excess = top->degree - bottom->degree;
    if (!constants.contains(excess)) constants[excess] = growth_constants(field, cleared, excess);
    for (const Scalar& z : constants[excess]) {
      const Scalar scale = z * Scalar(coefficients_of(bottom->polynomial, field.n()).back(),
                                      coefficients_of(top->polynomial, field.n()).back());
      if (try_quotient(field, cleared, scale.numerator() * top->polynomial, scale.denominator() * bottom->polynomial,
                       take))
        return;
    }
  }
}

}  // namespace knaster::linear
