// Linear invariants of a program's nodes.
#pragma once

#include "tactics/synthesis/loops/graph.hpp"

namespace knaster::loops {

// Strengthens the invariants, marks the nodes that no run reaches, drops the edges that none takes, and gives each
// other edge its states. If that takes too long, the invariants stay as they are.
void find_invariants(Graph& graph);

// Constraints that hold at all of these generators, and are simple enough to keep.
Rows simple_hull(std::size_t width, const Rows& generators);

}  // namespace knaster::loops
