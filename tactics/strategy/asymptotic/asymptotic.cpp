#include "tactics/strategy/asymptotic/asymptotic.hpp"

#include <algorithm>

#include "core/term/thresholds.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/recurrence/calls.hpp"
#include "tactics/strategy/asymptotic/constants.hpp"
#include "tactics/strategy/asymptotic/contrary.hpp"
#include "tactics/strategy/asymptotic/curves.hpp"
#include "tactics/strategy/asymptotic/master.hpp"
#include "tactics/strategy/asymptotic/rivals.hpp"
#include "tactics/strategy/auto.hpp"

namespace knaster {
namespace {

// One bound of a claim, with its constants. If it is not proved, the outcome says why.
struct Premise {
  Outcome outcome;
  Constants constants = {};
  std::vector<Outcome> lemmas = {};
  Curve curve = {};
};

// The upper side comes first.
std::vector<bool> sides_of(const System& system, const Bound& bound) {
  if (bound.relation == Relation::BigOmega) return {false};
  if (with_constants(system, bound, {}).bounds.size() == 1) return {true};
  return {true, false};
}

Outcome side_failure(const Context& context, const Bound& bound, bool above, ConstantSearch& search) {
  const Equation& equation = context.system.at(bound.function);
  Outcome outcome{.claim = {{bound}}};
  if (equation.sense == (above ? Sense::AtLeast : Sense::AtMost)) {
    outcome.reason = reason::OpenSide{bound.function, above};
    return outcome;
  }
  outcome.details = try_stage(stage::kWhyNoConstant, [&] { return search.why_no_constant(above); });
  outcome.reason = reason::NoConstant{above, !outcome.details.empty()};
  return outcome;
}

Constants constants_of(const Bound& bound, const std::vector<SideProof>& sides) {
  Constants constants{.lower = sides.back().constant, .upper = sides.front().constant};
  for (const SideProof& side : sides) constants.threshold = cln::max(constants.threshold, side.threshold);
  if (bound.relation == Relation::BigO) {
    constants.upper = cln::max(constants.upper, -constants.lower);
    constants.lower = 1;
  }
  return constants;
}

// With the expression that the bound's unknown stands for, if it does, in place of its name.
Claim as_written(Claim lemma, const Bound& bound) {
  for (Bound& each : lemma.bounds) {
    if (each.function == bound.function && each.variables == bound.variables) each.left_side = bound.left_side;
  }
  return lemma;
}

Premise prove_with_constants(const Context& context, const Bound& bound, const Resources& resources) {
  ConstantSearch search(context, bound);
  std::vector<SideProof> sides;
  std::vector<Outcome> proofs;
  std::vector<Outcome> lemmas;
  Remarks details;
  for (const bool above : sides_of(context.system, bound)) {
    const auto side = search.prove_side(above, resources);
    if (!side) return {side_failure(context, bound, above, search)};
    sides.push_back(*side);
    proofs.push_back(side->proof);
    if (side->constant != 0 || bound.main_term != 0) {
      const bool cited = side->lemma && side->lemma->claim.bounds[0].value != bound.left_side;
      details.emplace_back(remark::SideProved{
          *side->proof.theorem, cited ? std::optional(as_written(side->lemma->claim, bound)) : std::nullopt});
    }
    if (side->lemma && (lemmas.empty() || lemmas[0].claim != side->lemma->claim)) lemmas.push_back(*side->lemma);
  }
  const Constants constants = constants_of(bound, sides);
  const Claim spelt_out = with_constants(context.system, bound, constants);
  Proved proof = proofs[0].claim == spelt_out ? Proved(proofs[0]) : by_deduction(context, spelt_out, proofs);
  if (!proof) return {{.claim = {{bound}}, .reason = reason::kSidesNotJoined}};
  proof->details = std::move(details);
  return {*proof, constants, lemmas};
}

// The limits that the lemmas give, if they are narrow enough for an o, an omega or a `~`.
std::optional<Premise> squeezed_by(const Context& context, const Bound& bound, const std::vector<Outcome>& lemmas) {
  const auto limits_of = [&](const Outcome& lower, const Outcome& upper, const Bound& far) {
    std::vector<Bound> limits;
    const auto low = limit_from(lower, bound, false);
    const auto high = limit_from(upper, bound, true);
    if (low && low == high) return std::vector{far.with(Relation::Equal, *low)};
    if (low) limits.push_back(far.with(Relation::AtLeast, *low));
    if (high && bound.relation != Relation::LittleOmega) limits.push_back(far.with(Relation::AtMost, *high));
    return limits;
  };
  for (const Outcome& lower : lemmas) {
    for (const Outcome& upper : lemmas) {
      if (!squeezes(context.system, limits_of(lower, upper, bound), bound)) continue;
      const std::vector<Outcome> used = &lower == &upper ? std::vector{lower} : std::vector{lower, upper};
      Constants constants;
      for (const Outcome& lemma : used) {
        for (const Bound& each : lemma.claim.bounds) {
          const Interval region = interval_of(each.variables[0], each.extent(context.system));
          constants.threshold = cln::max(constants.threshold, region.least.value_or(0));
        }
      }
      const Claim limits{limits_of(lower, upper, beyond(context.system, bound, constants.threshold))};
      Proved proof = try_stage(stage::kMultipleDeduction, [&] { return by_deduction(context, limits, used); });
      if (!proof) continue;
      remark::Lemmas cited;
      for (const Outcome& lemma : used) cited.claims.push_back(as_written(lemma.claim, bound));
      proof->details = {cited};
      return Premise{*proof, constants, used};
    }
  }
  return std::nullopt;
}

// An unknown that calls none is its own limit on both sides.
std::optional<Premise> squeezed_by_formula(const Context& context, const Bound& bound) {
  const Term formula = in_variables_of(bound, context.system, context.system.at(bound.function).body);
  const Claim limits{{beyond(context.system, bound, 0).with(Relation::Equal, formula)}};
  if (!squeezes(context.system, limits.bounds, bound)) return std::nullopt;
  const Proved proof = try_stage(stage::kMultipleInduction, [&] { return by_induction(context, limits); });
  return proof ? std::optional(Premise{*proof}) : std::nullopt;
}

// Claims with O or Omega that imply an o, an omega or a `~`: those that the equation suggests, and then two that are
// only just stronger.
std::vector<Bound> stronger_orders(const Context& context, const Bound& bound, const Resources& resources) {
  const bool above = bound.relation != Relation::LittleOmega;
  Bound stronger = bound.with(above ? Relation::BigO : Relation::BigOmega, bound.value);
  stronger.main_term = bound.relation == Relation::Equivalent ? bound.main_term + bound.value : bound.main_term;
  std::vector<Term> orders = rival_orders(context, stronger, above, resources);
  for (const std::string& name : growing_variables(context.system, bound)) {
    for (const Term& gap : {variable(name), Term(Op::Sqrt, {variable(name)}), Term(Op::Ln, {variable(name)})}) {
      orders.push_back(simplify(above ? bound.value / gap : bound.value * gap));
    }
  }
  std::vector<Bound> found;
  for (const Term& order : orders) {
    stronger.value = order;
    if (std::ranges::count(found, stronger) == 0 &&
        squeezes(context.system, with_constants(context.system, stronger, {}).bounds, bound) &&
        may_be_limit(context.system, stronger, above)) {
      found.push_back(stronger);
    }
  }
  return found;
}

Premise prove_limit(const Context& context, const Bound& bound, const Resources& resources) {
  if (growing_variables(context.system, bound).size() != 1 || bound.variables.size() != bound.fixed.size() + 1)
    return {{.claim = {{bound}},
             .reason = reason::Error{
                 "o, omega and `~` are proved only in one variable that grows; fix the others, as in `f(n, 2)`"}}};
  if (auto premise = squeezed_by_formula(context, bound)) return *premise;
  if (auto premise = squeezed_by(context, bound, resources.lemmas)) return *premise;
  if (resources.solutions != nullptr) {
    if (auto premise = squeezed_by(context, bound, resources.solutions->of(bound.function))) return *premise;
  }
  for (const Bound& stronger : stronger_orders(context, bound, resources)) {
    const auto premise = try_stage(stage::kStrongerOrder, [&]() -> std::optional<Premise> {
      Premise found = prove_with_constants(context, stronger, resources);
      return found.outcome.proved() ? std::optional(std::move(found)) : std::nullopt;
    });
    if (premise) return *premise;
  }
  return {
      {.claim = {{bound}},
       .reason = reason::Error{
           "no proved bounds are close enough to show where the ratio tends; `strengthen` takes bounds of your own"}}};
}

Premise prove_order(const Context& context, const Bound& bound, const Resources& resources) {
  const std::optional<Curve> curve = way_out(context.system, bound);
  if (!curve) return {{.claim = {{bound}}, .reason = reason::kRegionMayBeEmpty}};
  Premise premise = bound.relation > Relation::BigTheta ? prove_limit(context, bound, resources)
                                                        : prove_with_constants(context, bound, resources);
  premise.curve = *curve;
  return premise;
}

Outcome prove_all(const Context& context, const Claim& claim, const Resources& resources) {
  Outcome outcome{.claim = claim};
  std::vector<OrderCertificate> parts;
  std::vector<Outcome> lemmas;
  for (const Bound& bound : claim.bounds) {
    const auto plain = [&] {
      return resources.solutions != nullptr ? automatic(context, {{bound}}) : hybrid(context, {{bound}});
    };
    Premise premise = bound.is_asymptotic() ? prove_order(context, bound, resources) : Premise{plain()};
    if (!premise.outcome.proved()) {
      premise.outcome.claim = claim;
      return premise.outcome;
    }
    if (!bound.is_asymptotic()) premise.lemmas = {premise.outcome};
    parts.push_back({*premise.outcome.theorem, premise.constants, premise.curve});
    lemmas.insert(lemmas.end(), premise.lemmas.begin(), premise.lemmas.end());
    outcome.details.insert(outcome.details.end(), premise.outcome.details.begin(), premise.outcome.details.end());
  }
  const auto verdict = OrderRules::prove(context.system, claim, parts);
  if (const auto* rejection = std::get_if<Rejection>(&verdict))
    return {.claim = claim, .reason = reason_for(*rejection)};
  outcome.theorem = std::get<Theorem>(verdict);
  outcome.commands = lemmas.empty() ? TacticCalls{{Verb::Check}} : commands_through(claim, lemmas);
  return outcome;
}

// The stored theorems, as lemmas that `check` proves again.
Resources stored_lemmas(const Context& context, const Claim& claim) {
  Resources resources;
  for (const Theorem& theorem : context.theorems.bearing_on(context.system, claim)) {
    if (!theorem.claim().is_asymptotic())
      resources.lemmas.push_back({.claim = theorem.claim(), .theorem = theorem, .commands = {{Verb::Check}}});
  }
  return resources;
}

Outcome prove_or_refute(const Context& context, const Claim& claim, const Resources& resources) {
  const Outcome attempt = try_stage(
      stage::kOrderProof, [&] { return prove_all(context, claim, resources); }, Outcome{.claim = claim});
  if (attempt.status() != Status::Unknown) return attempt;
  return try_stage(stage::kOrderRefutation, [&] { return refute_order(context, claim, resources); }).value_or(attempt);
}

bool reaches_parameters(const Context& context, const Claim& claim) {
  return !parameters_of(context.system, claim.functions()).variables.empty();
}

// Constants cannot be sampled where they depend on parameters.
Outcome decide_with_parameters(const Context& context, const Claim& claim) {
  const Outcome unsettled{.claim = claim,
                          .reason = reason::Error{"with parameters, an order is proved only where the master theorem "
                                                  "gives it; `solve` shows its cases, and `, a = 2` after the equation "
                                                  "gives a parameter a value"}};
  return try_stage(stage::kMasterTheorem, [&] { return by_master_theorem(context, claim); }).value_or(unsettled);
}

}  // namespace

Outcome check_asymptotic(const Context& context, const Claim& claim) {
  if (reaches_parameters(context, claim)) return decide_with_parameters(context, claim);
  return prove_or_refute(context, claim, stored_lemmas(context, claim));
}

Outcome decide_asymptotic(const Context& context, const Claim& claim) {
  if (reaches_parameters(context, claim)) return decide_with_parameters(context, claim);
  const auto plain = try_stage(stage::kOrderCheck, [&] { return std::optional(check_asymptotic(context, claim)); });
  if (plain && plain->status() != Status::Unknown && plain->status() != Status::NotInductive) return *plain;
  Solutions solutions(context);
  Resources resources = stored_lemmas(context, claim);
  resources.solutions = &solutions;
  Outcome outcome = try_stage(
      stage::kOrderProof, [&] { return prove_all(context, claim, resources); }, Outcome{.claim = claim});
  if (outcome.status() != Status::Unknown) return outcome;
  // A proof with its constants explains better, so this comes after.
  if (auto cited = try_stage(stage::kMasterTheorem, [&] { return by_master_theorem(context, claim); })) return *cited;
  const auto refuted = try_stage(stage::kOrderRefutation, [&] {
    for (const std::string& function : claim.functions()) {
      for (const Outcome& side : solutions.of(function)) resources.lemmas.push_back(side);
    }
    return refute_order(context, claim, resources);
  });
  return refuted.value_or(outcome);
}

std::optional<Outcome> asymptotic_from(const Context& context, const Claim& claim, const std::vector<Outcome>& lemmas) {
  if (reaches_parameters(context, claim)) return std::nullopt;
  Outcome outcome = prove_all(knowing(context, lemmas), claim, {.lemmas = lemmas});
  if (!outcome.proved()) return std::nullopt;
  outcome.commands = commands_through(claim, lemmas);
  return outcome;
}

}  // namespace knaster
