#include "tactics/recurrence/domains.hpp"

#include <algorithm>

#include "tactics/algebra/simplify.hpp"

namespace knaster {

std::vector<std::string> without_floor(const Equation& equation) {
  constexpr int kFarBelow = -1'000'000;
  std::set<std::string> limited;
  for (const Term& part : conjuncts(equation.condition)) {
    const std::set<std::string> names = free_variables(part);
    // `x in Z` and the like say what is meant.
    if (!part.is_comparison()) return {};
    limited.insert(names.begin(), names.end());
  }
  const auto sinks_in = [&](const Term& domain) {
    std::vector<std::string> sinking;
    std::ranges::copy_if(equation.variables, std::back_inserter(sinking), [&](const std::string& name) {
      return limited.contains(name) && may_hold(all_of({domain, compare(variable(name), Op::Less, kFarBelow)}));
    });
    return sinking;
  };
  std::vector<std::string> sinking = sinks_in(equation.domain());
  const auto lowest = std::ranges::find_if(sinking, [&](const std::string& name) {
    return sinks_in(all_of({equation.domain(), compare(variable(name), Op::GreaterEqual, 0)})).empty();
  });
  if (lowest != sinking.end()) std::iter_swap(sinking.begin(), lowest);
  return sinking;
}

}  // namespace knaster
