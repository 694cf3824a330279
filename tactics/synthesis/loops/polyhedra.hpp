// Polyhedra by their generators, in homogeneous coordinates.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/number.hpp"

namespace knaster::loops {

// An affine form: the constant, then the slopes. As a constraint it says `form >= 0`. As a generator it is a point
// times the positive number in its first place, or a ray if that is 0. A row that is too short goes on with zeros.
using Row = std::vector<Integer>;
using Rows = std::vector<Row>;

Integer product_of(const Row& a, const Row& b);
Row combination(const Integer& a, const Row& x, const Integer& b, const Row& y);
inline Row difference(const Row& x, const Row& y) { return combination(1, x, -1, y); }
std::size_t count_slopes(const Row& form);
// The same constraint on integers, with coprime slopes.
Row tightened(Row constraint);
// What holds at just the other integer points.
inline Row opposite(const Row& constraint) { return combination(-1, constraint, -1, {1}); }

class Polyhedron {
 public:
  // All of space. `width` counts the constant.
  explicit Polyhedron(std::size_t width, const Rows& constraints = {});

  // Says whether it cut anything off. Throws LimitError if the generators grow too many.
  bool add(const Row& constraint);
  [[nodiscard]] Polyhedron with(const Row& constraint) const;
  [[nodiscard]] bool empty() const;
  [[nodiscard]] std::size_t corners() const { return rays_.size(); }
  // A line is two rays. There are none if it is empty.
  [[nodiscard]] Rows generators() const;

  friend Rows hull_of(std::size_t width, const Rows& generators);

 private:
  struct Ray {
    Row row;
    std::vector<std::uint64_t> tight;  // A bit for each constraint that it meets with equality.
  };
  Polyhedron() = default;
  void start(std::size_t width);
  void break_line(std::size_t line, const Row& constraint);
  [[nodiscard]] std::optional<std::vector<std::uint64_t>> shared_edge(const Ray& a, const Ray& b) const;
  void mark_tight(Ray& ray) const;

  std::size_t width_ = 0;
  std::size_t constraints_ = 0;
  Rows lines_;
  std::vector<Ray> rays_;
};

// The constraints of the least polyhedron with these generators.
Rows hull_of(std::size_t width, const Rows& generators);
// Nothing if the form has no upper bound, or there is no point.
std::optional<Rational> greatest_on(const Rows& generators, const Row& form);
bool holds_on(const Rows& generators, const Row& constraint);
// Whether the form stays above -1, so that it holds at each integer point.
bool holds_on_integers(const Rows& generators, const Row& constraint);

}  // namespace knaster::loops
