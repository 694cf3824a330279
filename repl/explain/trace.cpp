#include "repl/explain/trace.hpp"

#include "tactics/prover/record/record.hpp"

namespace knaster::explain {

Trace trace_of(const Theorem& theorem, std::size_t part) {
  const record::Tree tree = record::tree_of(theorem, part);
  Trace trace;
  for (const record::CallAdvice& made : tree.calls) {
    if (std::holds_alternative<Unfold>(made.advice)) trace.unfoldings = std::max(trace.unfoldings, made.depth + 1);
  }
  for (const record::RangeAdvice& range : tree.ranges) {
    UseRange renamed = range.use;
    for (UseRange::Telescope& telescope : renamed.telescopes)
      telescope.antidifference = substitute(telescope.antidifference, {{range.index, variable(range.term.name())}});
    trace.ranges.emplace_back(range.term, std::move(renamed));
  }
  return trace;
}

}  // namespace knaster::explain
