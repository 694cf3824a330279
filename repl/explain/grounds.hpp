// The reason for one link of a chain, in words that a reader can check.
#pragma once

#include "repl/explain/document.hpp"
#include "tactics/prover/elementary/derivation.hpp"

namespace knaster::explain {

using elementary::Setting;

// How the working on a link begins.
inline constexpr const char* kLastLine = "In the last line";

struct Justification {
  Phrase reason;
  Document working = {};   // What is too long for the margin. It follows the chain.
  std::size_t points = 0;  // How many are checked one at a time there.
};

// Nothing if no written proof of the comparison is found.
std::optional<Justification> justify(const Setting& setting, const Term& comparison);
Phrase reason_for(const elementary::Ground& ground);
// For a link that the kernel has checked only as part of the whole step.
Phrase unwritten_reason();

}  // namespace knaster::explain
