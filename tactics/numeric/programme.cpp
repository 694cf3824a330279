// The dual simplex method. It starts in the best corner of a box with walls at infinity, and brings in one broken row
// at a time. Ties go by the objectives and then by the coordinates, so that it never cycles. The rows here span
// hundreds of orders of magnitude, which a solver with an interface of doubles cannot take.
#include "tactics/numeric/programme.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/effort.hpp"
#include "tactics/numeric/fractions.hpp"

namespace knaster {
namespace {

constexpr double kDoubt = 1e-12;

std::vector<double> roughly(const Vector& vector, const Rational& last) {
  long top = binary_exponent(last);
  for (const Rational& entry : vector) top = std::max(top, binary_exponent(entry));
  std::vector<double> rough;
  rough.reserve(vector.size() + 1);
  for (const Rational& entry : vector) rough.push_back(scaled_double(entry, -top));
  rough.push_back(scaled_double(last, -top));
  return rough;
}

// The product relative to the size of its terms, from -1 to 1; 0 if it is in doubt.
double relative_product(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  double size = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    sum += a[i] * b[i];
    size += std::abs(a[i] * b[i]);
  }
  return size < 1e-250 || std::abs(sum) < kDoubt * size ? 0 : sum / size;
}

}  // namespace

Programme::Programme(std::size_t unknowns, std::vector<Vector> objectives)
    : unknowns_(unknowns), objectives_(std::move(objectives)), basis_(unknowns, kWall), vertex_(unknowns) {
  for (std::size_t i = 0; i < unknowns; ++i) {
    Vector edge = unit_vector(unknowns, i);
    int direction = 0;
    for (const Vector& objective : objectives_) {
      edge.push_back(objective[i]);
      if (direction == 0) direction = sign_of(objective[i]);
    }
    if (direction == 0) direction = 1;
    edges_.push_back(scaled(edge, direction));
    drift_.emplace_back(-direction);
  }
}

void Programme::add(Inequality row) {
  std::vector<double> rough = roughly(row.coefficients, -row.least);
  spend(static_cast<std::int64_t>(2 * unknowns_));
  rows_.push_back(std::make_shared<const Row>(Row{std::move(row), std::move(rough)}));
}

void Programme::fix(std::size_t unknown, const Rational& value) {
  add({unit_vector(unknowns_, unknown), value});
  add({scaled(unit_vector(unknowns_, unknown), -1), -value});
}

std::optional<std::size_t> Programme::broken_row() const {
  const bool drifting = !is_zero(drift_);
  const std::vector<double> drift = roughly(drift_, 0);
  const std::vector<double> vertex = roughly(vertex_, 1);
  spend(static_cast<std::int64_t>(rows_.size() * (1 + unknowns_ / 32)));
  std::optional<std::size_t> worst;
  double lowest = 0;
  std::vector<std::size_t> doubtful;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const double slack = relative_product(rows_[i]->rough, drifting ? drift : vertex);
    if (slack == 0) doubtful.push_back(i);
    if (slack < lowest) std::tie(lowest, worst) = std::pair(slack, i);
  }
  if (worst) return worst;
  // Rows that clearly fail at the finite part come first: they are the likeliest to be broken.
  std::vector<std::pair<double, std::size_t>> order;
  for (const std::size_t i : doubtful) order.emplace_back(relative_product(rows_[i]->rough, vertex), i);
  std::ranges::sort(order);
  for (const auto& [slack, i] : order) {
    if (std::ranges::find(basis_, i) != basis_.end()) continue;
    const Inequality& row = rows_[i]->exact;
    const int rate = drifting ? sign_of(dot(row.coefficients, drift_)) : 0;
    if (rate < 0 || (rate == 0 && slack <= 0 && dot(row.coefficients, vertex_) < row.least)) return i;
  }
  return std::nullopt;
}

std::optional<std::size_t> Programme::leaving(const Vector& rates) const {
  const std::size_t width = unknowns_ + objectives_.size();
  const auto cheaper = [&](std::size_t a, std::size_t b) {
    for (std::size_t k = 0; k < width; ++k) {
      const std::size_t at = (unknowns_ + k) % width;
      const auto order = cln::compare(edges_[a][at] * rates[b], edges_[b][at] * rates[a]);
      if (order != 0) return order < 0;
    }
    return false;
  };
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < unknowns_; ++i) {
    if (cln::plusp(rates[i]) && (!best || cheaper(i, *best))) best = i;
  }
  return best;
}

void Programme::pivot(std::size_t row, std::size_t place, const Vector& rates) {
  edges_[place] = scaled(edges_[place], cln::recip(rates[place]));
  for (std::size_t i = 0; i < unknowns_; ++i) {
    if (i != place) add_multiple(edges_[i], -rates[i], edges_[place]);
  }
  const Inequality& entering = rows_[row]->exact;
  const Vector direction(edges_[place].begin(), edges_[place].begin() + static_cast<std::ptrdiff_t>(unknowns_));
  add_multiple(vertex_, entering.least - dot(entering.coefficients, vertex_), direction);
  add_multiple(drift_, -dot(entering.coefficients, drift_), direction);
  basis_[place] = row;
}

Optimum Programme::optimum() const {
  Optimum found{.point = vertex_};
  std::ranges::copy_if(basis_, std::back_inserter(found.rows), [](std::size_t row) { return row != kWall; });
  if (is_zero(drift_)) return found;
  Rational distance = 0;  // The least M that satisfies every row.
  for (const auto& row : rows_) {
    const Rational rate = dot(row->exact.coefficients, drift_);
    if (!cln::plusp(rate)) continue;
    distance = cln::max(distance, (row->exact.least - dot(row->exact.coefficients, vertex_)) / rate);
  }
  add_multiple(found.point, distance, drift_);
  for (const Vector& objective : objectives_) {
    if (!cln::zerop(dot(objective, drift_))) found.kind = Optimum::Kind::Unbounded;
  }
  return found;
}

Optimum Programme::solve() {
  while (const auto row = broken_row()) {
    Vector rates;
    for (const Vector& edge : edges_) rates.push_back(dot(rows_[*row]->exact.coefficients, edge));
    if (const auto place = leaving(rates)) {
      pivot(*row, *place, rates);
      continue;
    }
    Optimum clash{.kind = Optimum::Kind::Infeasible, .rows = {*row}};
    for (std::size_t i = 0; i < unknowns_; ++i) {
      if (cln::minusp(rates[i])) clash.rows.push_back(basis_[i]);
    }
    return clash;
  }
  return optimum();
}

}  // namespace knaster
