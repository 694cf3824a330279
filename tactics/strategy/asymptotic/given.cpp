#include "tactics/strategy/asymptotic/given.hpp"

#include <algorithm>

#include "core/kernel/scaling.hpp"
#include "core/syntax/printer.hpp"
#include "core/term/factors.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/growth/direct.hpp"
#include "tactics/strategy/auto.hpp"
#include "tactics/strategy/strengthen/lemmas.hpp"

namespace knaster {
namespace {

std::optional<Theorem> proof_of_signs(const SignCondition& signs) {
  if (signs.claim.bounds.empty()) return std::nullopt;
  return try_stage(stage::kSigns, [&] {
    if (!parameters_of(signs.system, signs.claim.functions()).variables.empty())
      return prove_directly(signs.system, signs.claim, {});
    const Context context{.system = signs.system};
    const Proved proof = by_induction(context, signs.claim);
    const auto calls = [&](const Bound& bound) { return !signs.system.callees(bound.function).empty(); };
    if (proof || std::ranges::none_of(signs.claim.bounds, calls)) return proof ? proof->theorem : std::nullopt;
    // The sign of another unknown may take a lemma.
    const Outcome outcome = automatic(context, signs.claim);
    return outcome.proved() ? outcome.theorem : std::nullopt;
  });
}

bool has_unsigned_weights(const System& system, const std::set<std::string>& roots) {
  const auto signs = sign_condition(system, roots, false);
  return signs && (signs->claim.bounds.empty() || proof_of_signs(*signs));
}

// A hole for each whole order that is wanted, and 1 for every other factor. Nothing if that leaves no hole.
template <typename Wanted>
std::optional<Term> with_only_orders(const std::optional<Term>& general, Wanted wanted) {
  if (!general) return std::nullopt;
  const Term body = rewrite(*general, [&](const Term& node) {
    if (node.is(Op::Hole)) return wanted(node.name()) ? node : Term(1);
    const bool is_order = node.is(Op::Multiply) && node.args().size() == 2 && node[0].is(Op::Hole) &&
                          node[0].name().ends_with("(" + to_string(node[1]) + ")");
    return is_order ? node[0] : node;
  });
  return contains(body, Op::Hole) ? std::optional(body) : std::nullopt;
}

}  // namespace

std::vector<Given> given_for(const System& system, const Claim& claim) {
  std::vector<Given> all;
  for (const std::string& name : system.reachable_unless_plain(claim.functions())) {
    const Equation* equation = system.find(name);
    if (equation == nullptr) continue;
    for (const Given& given : equation->given) {
      if (std::ranges::count(all, given) == 0) all.push_back(given);
    }
  }
  const auto is_factor = [](const Given& given) { return given.kind != Given::Kind::ExactFloats; };
  const auto may_scale = [](const Bound& bound) { return bound.relation >= Relation::Defined; };
  if (std::ranges::none_of(all, is_factor) || claim.proposition || !std::ranges::all_of(claim.bounds, may_scale))
    return all;
  const auto signs = sign_condition(system, claim.functions(), true);
  if (signs && !check_scaling(system, claim, proof_of_signs(*signs))) std::erase_if(all, is_factor);
  return all;
}

bool reads_orders_rightly(const System& system, const Claim& claim) {
  const auto is_one_sided = [](const std::string& hole) { return is_upper_factor(hole) || is_lower_factor(hole); };
  System open = system;
  std::set<std::string> roots = claim.is_asymptotic() ? claim.functions() : std::set<std::string>();
  for (const std::string& name : system.reachable_unless_plain(claim.functions())) {
    if (system.find(name) == nullptr || !system.at(name).general) continue;
    Equation equation = system.at(name);
    const std::optional<Term> general = std::exchange(equation.general, std::nullopt);
    if (claim.is_asymptotic()) equation.general = with_only_orders(general, is_order_factor);
    open.define(equation);
    if (claim.is_asymptotic()) continue;
    // In a copy that nothing calls, the calls count as plain numbers.
    equation.name = "copy of " + name;
    equation.general = with_only_orders(general, is_one_sided);
    if (!equation.general) continue;
    roots.insert(equation.name);
    open.define(equation);
  }
  return has_unsigned_weights(open, roots);
}

}  // namespace knaster
