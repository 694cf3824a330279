// An exact linear programme that takes more rows after it is solved, and goes on from where it was. A copy is cheap.
#pragma once

#include <memory>

#include "tactics/numeric/linear.hpp"

namespace knaster {

class Programme {
 public:
  // Each objective is minimised in turn, over free unknowns.
  Programme(std::size_t unknowns, std::vector<Vector> objectives);

  void add(Inequality row);
  void fix(std::size_t unknown, const Rational& value);
  Optimum solve();

 private:
  // Floating point only chooses among the rows, and skips those that clearly hold.
  struct Row {
    Inequality exact;
    std::vector<double> rough;  // The coefficients, then the right side, scaled to at most 1.
  };
  static constexpr std::size_t kWall = SIZE_MAX;

  [[nodiscard]] std::optional<std::size_t> broken_row() const;
  [[nodiscard]] std::optional<std::size_t> leaving(const Vector& rates) const;
  void pivot(std::size_t row, std::size_t place, const Vector& rates);
  [[nodiscard]] Optimum optimum() const;

  std::size_t unknowns_;
  std::vector<Vector> objectives_;
  std::vector<std::shared_ptr<const Row>> rows_;
  std::vector<std::size_t> basis_;  // The rows that meet at the vertex.
  std::vector<Vector> edges_;       // The direction that loosens one of them, then each objective's rate along it.
  Vector vertex_;                   // The vertex is vertex_ + M * drift_, for an M beyond all numbers.
  Vector drift_;
};

}  // namespace knaster
