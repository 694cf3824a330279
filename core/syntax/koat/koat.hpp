// Integer transition systems, in the format of KoAT and of the Termination Problem Database.
#pragma once

#include "core/syntax/parser.hpp"

namespace knaster {

// One `least` equation for each location that is reached and has a rule: the most steps from there. That of the start
// comes last. Spans point into `source`.
Reading<std::vector<Equation>> parse_koat(std::string_view source);

}  // namespace knaster
