// Upper bounds for a whole program, in the form that the kernel's rule for programs checks.
#pragma once

#include "tactics/base/reason.hpp"
#include "tactics/synthesis/loops/potentials.hpp"

namespace knaster::loops {

// Why the step of one edge holds: its source's bound is at least the sum of the parts.
struct StepReason {
  // A polynomial in terms that are not negative after the edge. Each has a limit in the source's measures.
  struct Part {
    Poly polynomial;
    std::map<std::size_t, std::pair<Term, Poly>> limits = {};
  };
  std::size_t place;  // Of the source's bound in the claim.
  std::size_t alternative;
  Poly own;                                                       // That bound, in its measures.
  std::map<std::size_t, std::pair<Term, Integer>> measures = {};  // Each, and what it is at least on this edge.
  std::pair<Term, Poly> cost = {};                                // With its limit.
  std::vector<Part> calls = {};
  std::vector<ProductLimit> products = {};
};

struct LoopBounds {
  std::optional<Claim> claim = {};  // Bounds on the unknown's whole domain, and on the invariants of the loops.
  std::vector<StepReason> steps = {};
  // Without a claim: the unknown at the head of the loop that has no bound, or where the search stopped.
  std::string loop = {};
  bool lacks_rank = true;  // Or else it has one, whose size on entry has no bound.
  Reason reason = {};      // If the search could not finish.

  [[nodiscard]] bool found() const { return claim.has_value(); }
};

LoopBounds find_loop_bounds(const System& system, const std::string& function, Starts starts = Starts::AtTheUnknown);

}  // namespace knaster::loops
