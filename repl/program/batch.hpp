// `knaster -j N FILE...`: each script in a process of its own, with the output in order and a summary.
#pragma once

#include "repl/program/options.hpp"

namespace knaster {

// The worst exit status of any script.
int run_batch(const Options& options);

}  // namespace knaster
