// The proof that the kernel checked, as a tree of splits, facts, goals and refutations.
//
// A certificate is only a list of answers. The tree is made by walking it again, with an advisor that takes notes. It
// is an output, and nothing trusts it.
#pragma once

#include "core/kernel/walker.hpp"

namespace knaster::record {

// One event on a path. What holds there is its fact and those of its ancestors, except that the fact of a Goal does
// not hold under its Opposite. A node has several children where the path splits, and where it is left for a side
// walk: an Opposite, the body of a range, or the comparison of two ranks.
struct Node {
  Event::Kind kind = Event::Kind::Case;
  std::optional<Fact> fact = {};  // Nothing at the root, and for an Instance.
  Term term = {};                 // As in Event. For a Goal, that of its need.
  Environment values = {};        // Those of the event's frame.
  std::optional<Bound> bound = {};
  std::optional<std::size_t> premise = {};  // For an Instance or a Premise: its place in the certificate.
  Need::Kind need = Need::Kind::Pruning;    // For a Goal.
  bool granted = false;
  bool absurd = false;  // The facts contradict each other on sight, so the path ends.

  std::size_t parent = 0;
  std::vector<std::size_t> children = {};
  std::optional<std::size_t> obligation = {};  // The refutation that ends the path.
};

struct Obligation {
  Need need;  // Its place is the node.
  Sequent facts;
  Proof proof;
};

// What the certificate answered at a call.
struct CallAdvice {
  std::size_t node;
  Term term;
  std::vector<Poly> args;
  int depth;  // The bodies that were entered to reach it.
  Advice advice;
};

struct RangeAdvice {
  std::size_t node;
  Term term;
  Environment values;
  std::string index;  // Its name in the facts, and in the antidifferences.
  Poly first;
  Poly last;
  UseRange use;
};

struct Tree {
  // In the order of the walk, so a parent comes before its children. The first is the root, where only the cut of a
  // proposition has given a fact: each variable that stands for a quotient is at least 0.
  std::vector<Node> nodes = {Node{}};
  std::vector<Obligation> obligations = {};
  std::vector<CallAdvice> calls = {};
  std::vector<RangeAdvice> ranges = {};
  std::vector<Term> summands = {};  // As in Walker.

  // From the root to the node.
  [[nodiscard]] std::vector<std::size_t> path_to(std::size_t node) const;
};

// The tree of one part of the certificate: a bound's step, or a case of a proposition. A case that is a single point
// is evaluated, and has only a root. The theorem must be one of the induction rule.
Tree tree_of(const Theorem& theorem, std::size_t part);

}  // namespace knaster::record
