// The chains that a goal keeps between commands.
#pragma once

#include "tactics/strategy/calc/chain.hpp"

namespace knaster {

struct HandWork {
  std::vector<calc::CheckedChain> earlier;  // Those that reached their end.
  calc::CheckedChain latest;
  WrittenChain written;  // The latest, as it was read,
  std::string text;      // and as it was typed.
  mutable int hints_given = 0;
};

}  // namespace knaster
