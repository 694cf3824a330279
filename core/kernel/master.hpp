// The master theorem, in the form of Akra and Bazzi (1998) with Leighton's perturbations (1996). Far out, let
//
//     f(n) = w1*f(a1) + ... + wk*f(ak) + cost,
//
// where each weight is positive, each argument is within a constant of r*n for a rate r between 0 and 1, the cost is of
// order n^d * ln(n)^k, and f is never negative. Let the balance at x be the sum of w*r^x, which falls as x rises.
//
//     Balance at d   Order of f
//     below 1        that of the cost
//     1              n^d times ln(n)^(k+1) if k > -1, ln(ln(n)) if k = -1, and 1 if k < -1
//     above 1        n^p, where the balance at p is 1; likewise with no cost, if f is positive
//
// It holds for each value of the parameters by itself, so the hidden constants may depend on them. That is why it is a
// rule: an induction would have to name those constants.
#pragma once

#include "core/kernel/theorem.hpp"

namespace knaster {

// n^degree * ln(n)^logs, times ln(ln(n)) if `double_log`.
struct PowerLog {
  Term degree = 0;
  Term logs = 0;
  bool double_log = false;

  [[nodiscard]] Term at(const Term& n) const;
};

// Only an argument and a shape may read n. No term calls an unknown.
struct MasterForm {
  struct Call {
    Term weight;
    Term rate;
    Term argument;
  };
  // `coefficient * shape`, where the shape is positive and of that size.
  struct Cost {
    Term coefficient;
    Term shape;
    PowerLog size;
  };
  std::vector<Call> calls;
  std::vector<Cost> costs;            // The first is of the highest order.
  std::vector<Term> thresholds = {};  // Far out is above all of them.
  Term slack = 0;                     // By which an argument may differ from `rate*n`.
  int sign = 1;                       // Of the balance at the first cost's degree, less 1.
  std::optional<Term> exponent = {};  // The p where the balance is 1. It is needed if the sign is 1.
  bool by_exponent = false;           // The sign is shown by comparing p with that degree.
  PowerLog claimed = {};              // The size of the claim's order.

  [[nodiscard]] Term balance(const Term& power) const;
  // The order of f, by the table above.
  [[nodiscard]] PowerLog solution() const;
};

// What the rule needs to have been proved.
struct MasterPremises {
  Claim sign;        // That f is not negative; for an upper bound on an inequation, only that it has values.
  Claim recurrence;  // That it satisfies the form far out.
  Claim conditions;  // A proposition about the parameters and n, with no unknown in it.
};
// Nothing if the rule does not speak of this bound, or the form is ill made.
std::optional<MasterPremises> master_premises(const System& system, const Bound& order, const MasterForm& form);

struct MasterCertificate {
  MasterForm form;
  Theorem sign;
  Theorem recurrence;
  Theorem conditions;
};

}  // namespace knaster
