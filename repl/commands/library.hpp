// The bundled equations, and `load`.
#pragma once

#include "repl/session/invocation.hpp"

namespace knaster {

std::vector<std::string> library_names();
void load(Invocation& call);
void show_library(Invocation& call);

}  // namespace knaster
