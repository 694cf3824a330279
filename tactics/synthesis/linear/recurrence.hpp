// Linear recurrences in one variable, and their solvers.
#pragma once

#include "tactics/synthesis/linear/parts.hpp"

namespace knaster::linear {

// f(n) = weights[0]*f(n - 1) + weights[1]*f(n - 2) + ... + cost, for n >= from.
struct Recurrence {
  Scalars weights;  // The last is not 0.
  Parts cost;
  Integer from;
  std::function<Scalar(const Integer&)> value;  // Of f, from `from - order()` on.
  Term factor = 1;                              // Of a first-order weight: what is not rational in it.

  [[nodiscard]] int order() const { return static_cast<int>(weights.size()); }
};

// What f is from `start` on.
struct Formula {
  Parts parts;
  Integer start;
  Integer period = 1;  // On each residue modulo this it has no floor, case or cosine.
};

// By the solver of its class. Nothing if that finds no closed form, not even with sums and products.
std::optional<Formula> solve_recurrence(Field& field, const Recurrence& recurrence);

// For weights that lack n.
std::optional<Formula> solve_constant_coefficients(Field& field, const Recurrence& recurrence);
Formula solve_first_order(Field& field, const Recurrence& recurrence);

// The least start, from `start` on, past the poles of the sum's coefficients.
Integer past_poles(const Field& field, const Parts& sum, Integer start);

}  // namespace knaster::linear
