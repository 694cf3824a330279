// The closed forms of a system of loops are proved together, by induction on its runs. That the runs end follows from
// the bounds on the loops, where the search for one lexicographic rank finds none.
#include <algorithm>

#include "tactics/base/stage.hpp"
#include "tactics/prover/induction/plan.hpp"
#include "tactics/strategy/loops/certify.hpp"
#include "tactics/strategy/loops/loops.hpp"
#include "tactics/synthesis/loops/acceleration.hpp"

namespace knaster {
namespace {

bool is_system_of_loops(const System& system, const std::string& function) {
  const std::set<std::string> reached = system.reachable({function});
  const auto is_plain = [&](const std::string& name) {
    const Equation* equation = system.find(name);
    if (equation == nullptr || equation->least || equation->sense != Sense::Equal || !equation->parameters.empty())
      return false;
    return std::ranges::none_of(subterms(equation->body, Op::Call), [](const Term& site) {
      return !std::ranges::all_of(site.args(), [](const Term& each) { return loops::polynomial_of(each).has_value(); });
    });
  };
  const auto has_state = [&](const std::string& name) { return system.at(name).variables.size() > 1; };
  return reached.size() > 1 && std::ranges::all_of(reached, is_plain) && std::ranges::any_of(reached, has_state);
}

// A theorem for each unknown, or none.
std::vector<Theorem> runs_end(const Context& context, const std::string& function) {
  const loops::LoopBounds bounds = loops::find_loop_bounds(context.system, function, loops::Starts::Anywhere);
  const std::optional<Theorem> all = bounds.claim ? loops::certify(context, bounds).theorem : std::nullopt;
  if (!all) return {};
  std::vector<Theorem> theorems;
  for (const std::string& name : all->claim().functions()) {
    const Bound defined = bound_on(context.system.at(name), Relation::Defined, 0);
    const std::optional<Theorem> own = loops::from_premise(context.system, defined, *all).theorem;
    if (!own) return {};
    theorems.push_back(*own);
  }
  return theorems;
}

// An inner loop may have no value at states that no run from the unknown reaches. So each form is narrowed to its
// loop's invariant, where the loop's bound is a rank.
std::optional<Theorem> on_invariants(const Context& context, Claim forms) {
  const auto bounds = loops::find_loop_bounds(context.system, forms.bounds[0].function, loops::Starts::Unchained).claim;
  if (!bounds || bounds->bounds.size() != forms.bounds.size()) return std::nullopt;
  induction::Plan plan;
  for (Bound& form : forms.bounds) {
    const Bound& bound = *std::ranges::find(bounds->bounds, form.function, &Bound::function);
    form.condition = bound.condition;
    plan.certificate.ranks[form.function] = {bound.value};
  }
  return induction::follow(context, forms, plan).theorem;
}

}  // namespace

void solve_loops_exactly(const Context& context, const std::string& function, Solution& solution) {
  if (!is_system_of_loops(context.system, function)) return;
  const std::optional<Claim> forms = loops::closed_forms(context.system, function);
  if (!forms) return;
  const std::vector<Theorem> ends = try_stage(stage::kLoopBounds, [&] { return runs_end(context, function); });
  std::optional<Theorem> all;
  if (!ends.empty()) all = induction::follow(context, *forms, {{.premises = ends}}).theorem;
  if (!all) all = try_stage(stage::kLoopBounds, [&] { return on_invariants(context, *forms); });
  if (!all) all = prove(context, *forms).theorem;
  if (!all) return;
  const Claim own{{forms->bounds[0]}};
  const std::optional<Theorem> theorem = deduce(context, own, {*all}).theorem;
  if (!theorem) return;
  solution.lower = solution.upper = Outcome{.claim = own, .theorem = theorem};
  solution.no_lower = solution.no_upper = {};
  solution.exact = true;
}

}  // namespace knaster
