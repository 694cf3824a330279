// Values of `least` unknowns. The points that a call reaches form a system of equations in numbers. With 0 at the
// points that were not visited, its least solution is a value from below; if all were visited, it is the value.
#pragma once

#include "core/eval/evaluator.hpp"

namespace knaster {

// The value exists, or is infinite, but only lower bounds on it can be computed.
struct OnlyFromBelow : LimitError {
  OnlyFromBelow(const std::string& name, const Point& point);
  std::string function;
};

bool calls_any_of(const Term& term, const std::set<std::string>& unknowns);
// Whether it has no call of the group, and no choice.
bool is_fixed_operand(const Term& term, const std::set<std::string>& group);
// Whether it is numbers that are not negative and `least` calls, under sums, maxima and cases.
bool is_plainly_monotone(const System& system, const Term& term);

// The body of a `least` equation, as sums, products, extrema and cases of the calls of its group and of fixed operands,
// which call none of the group. It is monotone and not negative where those operands are not negative.
// Throws Undefined if the body has no such form, or if the group has a member that is not `least`.
Term positive_form(const System& system, const std::string& function);

struct FromBelow {
  std::optional<Rational> value;  // Nothing: it is infinite.
  bool exact = false;             // Then the calls that it leads to are all finite too.
};

// The numbers of points with which a refutation is tried, in turn.
inline constexpr std::size_t kPointsVisited[] = {16, 64, 256, 1024};

// For the group of one unknown. The methods throw what an Evaluator does.
class LeastValues {
 public:
  LeastValues(const System& system, const std::string& function);
  LeastValues(const LeastValues&) = delete;
  LeastValues& operator=(const LeastValues&) = delete;
  ~LeastValues();

  FromBelow from_below(const std::string& function, const Point& point, std::size_t most_points);
  // Throws OnlyFromBelow, or Undefined if it is infinite.
  Rational exact(const std::string& function, const Point& point);

 private:
  class Explorer;
  std::unique_ptr<Explorer> explorer_;
};

}  // namespace knaster
