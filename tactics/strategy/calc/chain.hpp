// A chain for the step of an induction, checked link by link.
#pragma once

#include "tactics/strategy/calc/links.hpp"

namespace knaster::calc {

// What a finished chain shows of one part of the goal. An equation may be shown one side at a time.
struct Cover {
  std::size_t part;
  bool at_most = true;
  bool at_least = true;
};

struct CheckedChain {
  enum class End : std::uint8_t {
    Broken,     // At its last link.
    Short,      // Its links hold, but it has not reached the other side.
    NotStrict,  // It has, but the goal is strict and no link is.
    Reached,
  };
  Placement placement;
  std::vector<Link> links = {};    // Up to the first that fails.
  std::vector<Link> implied = {};  // They tie its two ends to the sides of the goal.
  std::vector<Rank> ranks = {};    // The orders that it and the chains before it can go by.
  End end = End::Short;
  int direction = 0;  // That of its good links.
  std::vector<Cover> covers = {};
  std::optional<Link> overshoot = {};  // For a short chain: the link to the other side, if that is false.
  Substitution goal_false_at = {};     // For a broken chain, if the goal fails at one of its first points.

  // The number of links that hold.
  [[nodiscard]] std::size_t good() const { return links.size() - (end == End::Broken ? 1 : 0); }
};

// Throws InputError for a chain that does not fit the goal.
CheckedChain check_chain(const Context& context, const Task& task, const WrittenChain& written,
                         std::vector<Rank> ranks);

// For a divisibility: the reason why the term is a multiple, if that can be seen part by part.
std::optional<Link> evident_multiple(const Task& task, const Placement& placement, LinkChecker& checker,
                                     const Course& course, const Term& last);

}  // namespace knaster::calc
