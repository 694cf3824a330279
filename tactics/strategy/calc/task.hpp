// A goal as chains see it: one proposition, its parts, and the ends between which a chain can run.
#pragma once

#include "tactics/base/context.hpp"

namespace knaster::calc {

// A conjunct of the goal.
struct Part {
  Term region;
  Term condition;
};

// A way to prove a part: by a chain from `start` to `end`, or for a divisibility, to any evident multiple.
struct Course {
  std::size_t part;
  Term start;
  Op relation = Op::Equal;
  Term end = 0;
  std::optional<Term> modulus = {};  // Then `end` is the part's condition, with a hole in place of the start.
  bool backwards = false;            // It runs from the right side to the left.

  // For a divisibility: what the chain's last term must satisfy.
  [[nodiscard]] Term closing(const Term& last, const Substitution& point) const;
};

using Rank = std::vector<Term>;

struct Task {
  Claim claim;
  Proposition whole;
  Parameters parameters = {};
  std::vector<Part> parts = {};
  std::vector<Course> courses = {};        // From the left sides first.
  std::vector<std::string> integers = {};  // The likeliest variable of the induction first.
  std::vector<Rank> ranks = {};            // The orders that the induction may go by.

  [[nodiscard]] Integer least(const std::string& name) const;
  // Each variable as itself.
  [[nodiscard]] Substitution identity() const;
};

// Throws InputError for a goal that no chain can prove.
Task task_of(const Context& context, const Claim& claim);

// 1 for `<` and `<=`, -1 for `>` and `>=`, and 0 for `=`.
int direction_of(Op relation);
bool is_strict(Op relation);
Op reversed(Op relation);
Op weakened(Op relation);
Term implication(const Term& premise, const Term& conclusion);

// The condition under which a call is at a base case of its equation.
Term at_base_case(const System& system, const Term& call);

}  // namespace knaster::calc
