// The double description method (Motzkin, Raiffa, Thompson and Thrall, 1953). Unlike cddlib it takes one constraint at
// a time and counts its effort, which the thousands of small questions about a program need.
#include "tactics/synthesis/loops/polyhedra.hpp"

#include <algorithm>
#include <bit>

#include "core/base/effort.hpp"
#include "core/base/error.hpp"

namespace knaster::loops {
namespace {

constexpr std::size_t kMostRays = 2000;
constexpr std::size_t kWordBits = 64;

Row reduced(Row row) {
  Integer divisor = 0;
  for (const Integer& entry : row) {
    if (!cln::zerop(entry) && (divisor = cln::gcd(divisor, entry)) == 1) return row;
  }
  for (Integer& entry : row) entry = cln::zerop(entry) ? entry : cln::exquo(entry, divisor);
  return row;
}

}  // namespace

Integer product_of(const Row& a, const Row& b) {
  Integer sum = 0;
  const std::size_t size = std::min(a.size(), b.size());
  for (std::size_t i = 0; i < size; ++i) {
    if (!cln::zerop(a[i]) && !cln::zerop(b[i])) sum = sum + a[i] * b[i];
  }
  spend(static_cast<std::int64_t>(1 + size / 16 + size * (cln::integer_length(sum) / 128)));
  return sum;
}

Row combination(const Integer& a, const Row& x, const Integer& b, const Row& y) {
  Row sum(std::max(x.size(), y.size()));
  for (std::size_t i = 0; i < sum.size(); ++i) {
    if (i < x.size() && !cln::zerop(x[i])) sum[i] = a * x[i];
    if (i < y.size() && !cln::zerop(y[i])) sum[i] = sum[i] + b * y[i];
  }
  spend(static_cast<std::int64_t>(2 + sum.size() * (1 + cln::integer_length(a) / 16) / 4));
  return sum;
}

std::size_t count_slopes(const Row& form) {
  return static_cast<std::size_t>(
      std::count_if(form.begin() + 1, form.end(), [](const Integer& slope) { return !cln::zerop(slope); }));
}

Row tightened(Row constraint) {
  Integer divisor = 0;
  for (std::size_t i = 1; i < constraint.size(); ++i) divisor = cln::gcd(divisor, constraint[i]);
  if (divisor <= 1) return constraint;
  for (Integer& entry : constraint) entry = cln::floor1(entry, divisor);
  return constraint;
}

Polyhedron::Polyhedron(std::size_t width, const Rows& constraints) {
  start(width);
  add({1});
  for (const Row& constraint : constraints) add(constraint);
}

void Polyhedron::start(std::size_t width) {
  width_ = width;
  spend(static_cast<std::int64_t>(width * width / 8));
  for (std::size_t i = 0; i < width; ++i) lines_.emplace_back(width)[i] = 1;
}

void Polyhedron::mark_tight(Ray& ray) const { ray.tight.back() |= std::uint64_t{1} << (constraints_ - 1) % kWordBits; }

// The line becomes a ray, and all else moves along it until it is tight.
void Polyhedron::break_line(std::size_t line, const Row& constraint) {
  Row pivot = lines_[line];
  lines_.erase(lines_.begin() + static_cast<std::ptrdiff_t>(line));
  if (cln::minusp(product_of(constraint, pivot))) pivot = difference({}, pivot);
  const Integer rate = product_of(constraint, pivot);
  const auto level = [&](Row& row) {
    if (const Integer own = product_of(constraint, row); !cln::zerop(own))
      row = reduced(combination(rate, row, -own, pivot));
  };
  std::ranges::for_each(lines_, level);
  for (Ray& ray : rays_) {
    level(ray.row);
    mark_tight(ray);
  }
  Ray made{pivot, std::vector<std::uint64_t>((constraints_ - 1) / kWordBits, ~std::uint64_t{0})};
  made.tight.push_back((std::uint64_t{1} << (constraints_ - 1) % kWordBits) - 1);
  rays_.push_back(std::move(made));
}

// The constraints that both meet, if no third ray meets them all.
std::optional<std::vector<std::uint64_t>> Polyhedron::shared_edge(const Ray& a, const Ray& b) const {
  std::size_t count = 0;
  for (std::size_t i = 0; i < a.tight.size(); ++i) count += std::popcount(a.tight[i] & b.tight[i]);
  if (count + lines_.size() + 2 < width_) return std::nullopt;
  spend(static_cast<std::int64_t>(1 + rays_.size() / 32));
  std::vector<std::uint64_t> common(a.tight.size());
  std::ranges::transform(a.tight, b.tight, common.begin(), std::bit_and<>());
  for (const Ray& other : rays_) {
    std::size_t i = 0;
    while (i < common.size() && (common[i] & ~other.tight[i]) == 0) ++i;
    if (i == common.size() && &other != &a && &other != &b) return std::nullopt;
  }
  return common;
}

bool Polyhedron::add(const Row& constraint) {
  std::size_t line = 0;
  while (line < lines_.size() && cln::zerop(product_of(constraint, lines_[line]))) ++line;
  std::vector<Integer> values;
  for (std::size_t i = 0; line == lines_.size() && i < rays_.size(); ++i)
    values.push_back(product_of(constraint, rays_[i].row));
  const auto is_negative = [](const Integer& value) { return cln::minusp(value); };
  if (line == lines_.size() && std::ranges::none_of(values, is_negative)) return false;
  if (constraints_++ % kWordBits == 0) {
    for (Ray& ray : rays_) ray.tight.push_back(0);
  }
  if (line < lines_.size()) return break_line(line, constraint), true;

  std::vector<Ray> kept;
  for (std::size_t out = 0; out < rays_.size(); ++out) {
    if (!is_negative(values[out])) continue;
    spend(static_cast<std::int64_t>(1 + rays_.size() / 8));
    for (std::size_t in = 0; in < rays_.size(); ++in) {
      auto common = cln::plusp(values[in]) ? shared_edge(rays_[in], rays_[out]) : std::nullopt;
      if (!common) continue;
      kept.push_back({reduced(combination(values[in], rays_[out].row, -values[out], rays_[in].row)), *common});
      mark_tight(kept.back());
    }
    if (kept.size() > kMostRays) throw LimitError("a set of states has too many corners");
  }
  for (std::size_t i = 0; i < rays_.size(); ++i) {
    if (cln::zerop(values[i])) mark_tight(rays_[i]);
    if (!is_negative(values[i])) kept.push_back(std::move(rays_[i]));
  }
  rays_ = std::move(kept);
  return true;
}

Polyhedron Polyhedron::with(const Row& constraint) const {
  spend(static_cast<std::int64_t>(2 * (rays_.size() + lines_.size())));
  Polyhedron narrower = *this;
  narrower.add(constraint);
  return narrower;
}

bool Polyhedron::empty() const {
  return std::ranges::all_of(rays_, [](const Ray& ray) { return cln::zerop(ray.row[0]); });
}

Rows Polyhedron::generators() const {
  if (empty()) return {};
  spend(std::ssize(rays_));
  Rows rows;
  for (const Ray& ray : rays_) rows.push_back(ray.row);
  for (const Row& line : lines_) rows.insert(rows.end(), {line, difference({}, line)});
  return rows;
}

// By duality, the constraints are the generators of the cone of all forms that hold.
Rows hull_of(std::size_t width, const Rows& generators) {
  Polyhedron dual;
  dual.start(width);
  for (const Row& generator : generators) dual.add(generator);
  Rows rows;
  for (const Row& line : dual.lines_) rows.insert(rows.end(), {line, difference({}, line)});
  for (const Polyhedron::Ray& ray : dual.rays_) rows.push_back(ray.row);
  std::erase_if(rows, [](const Row& row) { return count_slopes(row) == 0; });
  return rows;
}

std::optional<Rational> greatest_on(const Rows& generators, const Row& form) {
  std::optional<Rational> greatest;
  for (const Row& generator : generators) {
    const Integer value = product_of(form, generator);
    if (cln::zerop(generator[0])) {
      if (cln::plusp(value)) return std::nullopt;
    } else if (const Rational here = Rational(value) / generator[0]; !greatest || here > *greatest) {
      greatest = here;
    }
  }
  return greatest;
}

bool holds_on(const Rows& generators, const Row& constraint) {
  return std::ranges::none_of(generators, [&](const Row& each) { return cln::minusp(product_of(constraint, each)); });
}

bool holds_on_integers(const Rows& generators, const Row& constraint) {
  return std::ranges::all_of(generators, [&](const Row& each) {
    const Integer value = product_of(constraint, each);
    return !cln::minusp(value) || cln::plusp(value + each[0]);
  });
}

}  // namespace knaster::loops
