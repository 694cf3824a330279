// Numbers in explanations: base cases, counterexamples, and the points of a finite case.
#pragma once

#include "core/eval/evaluator.hpp"
#include "repl/explain/document.hpp"

namespace knaster::explain {

// Exact if that is short; otherwise its first digits and an ellipsis.
Run number(const Value& value, int digits = 6);
// Two values, with digits enough to tell them apart.
std::pair<Run, Run> contrast(const Value& a, const Value& b);
// `a relation b`, as one formula.
Run related(const Run& a, Op relation, const Run& b);

Term call_at(const std::string& function, const Point& point);
Substitution values_at(const std::vector<std::string>& names, const Point& point);
// `n = 1 and c = 2`
Term place(const std::vector<std::string>& names, const Point& point);
// The comparison between an unknown and the right side of its equation.
Op comparison_of(Sense sense);

inline constexpr int kFewPoints = 64;
inline constexpr int kManyPoints = 5000;
// All the points of a condition, in order, if it evidently has no more than `most`.
std::optional<std::vector<Point>> few_points(const std::vector<std::string>& names, const Term& condition,
                                             int most = kFewPoints);
// "T(2) = 4 <= 6", for a point where the bound holds.
Phrase base_case(const System& system, Evaluator& evaluator, const Bound& bound, const Point& point);
// The same for several points, in one sentence that leaves out the middle of a long list.
Phrase base_cases(const System& system, Evaluator& evaluator, const Bound& bound, std::vector<Point> points);
// The call, the case of its equation that applies, that case with its calls' values, and the result.
Chain derivation(const System& system, Evaluator& evaluator, const Term& closed_call);

}  // namespace knaster::explain
