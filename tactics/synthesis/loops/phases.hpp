// Splitting a loop into phases, where one rank for all its states will not do.
#pragma once

#include "tactics/synthesis/loops/graph.hpp"

namespace knaster::loops {

// Splits the nodes of one cycle of these edges in two. False if nothing suggests a split. The invariants must then be
// found again.
bool split_into_phases(Graph& graph, const std::vector<std::size_t>& edges);

}  // namespace knaster::loops
