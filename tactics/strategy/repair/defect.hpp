// Repair from the defect. If f solves the equation and g is the bound, f - g solves the same equation with the defect
// Φg - g as its cost. That one is solved by undetermined coefficients, at the sampled points and far beyond them.
#pragma once

#include "tactics/algebra/numeric/programme.hpp"
#include "tactics/strategy/repair/target.hpp"
#include "tactics/synthesis/demands.hpp"

namespace knaster {

class DefectSolver {
 public:
  // For the profile's bound with `base` as its value. The rays come fastest first, and are not negative.
  DefectSolver(Observations& observations, const Context& context, Profile& profile, const Term& base,
               std::vector<Term> rays);

  // As little of each ray in turn as will do. The bound that is inductive may also take rays away, unseen.
  std::optional<Change> least();
  // That, and each ray that will do alone. The first is the least in order.
  std::vector<Change> additions();

 private:
  std::optional<Change> rounded(Programme programme);
  std::optional<Vector> optimum(Programme& programme);
  [[nodiscard]] Inequality padded(const Demand& demand) const;
  [[nodiscard]] bool counts(const Demand& demand) const;

  Bound bound_;
  std::vector<Term> rays_;
  Demands demands_;
  Programme programme_;  // In the multiples of the inductive bound, and then those that are shown.
};

}  // namespace knaster
