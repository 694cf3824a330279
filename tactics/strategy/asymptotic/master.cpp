#include "tactics/strategy/asymptotic/master.hpp"

#include <algorithm>

#include "core/kernel/orders.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/growth/direct.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/synthesis/growth/divide.hpp"

namespace knaster {
namespace {

// Each call is at a smaller point, unless the equation says otherwise near the origin, where it takes a search.
std::optional<Theorem> prove_sign(const Context& context, const Claim& sign) {
  const Equation& equation = context.system.at(sign.bounds[0].function);
  const Certificate by_size{.ranks = {{equation.name, variables(equation.variables)}}};
  if (auto theorem = prove_directly(context.system, sign, by_size)) return theorem;
  return equation.parameters.empty() ? prove(context, sign).theorem : std::nullopt;
}

std::optional<MasterCertificate> certify_form(const Context& context, const Bound& order, const MasterForm& form) {
  return try_stage(stage::kMasterCase, [&]() -> std::optional<MasterCertificate> {
    const auto premises = master_premises(context.system, order, form);
    const auto conditions = premises ? prove_directly(context.system, premises->conditions, {}) : std::nullopt;
    const auto sign = conditions ? prove_sign(context, premises->sign) : std::nullopt;
    if (!sign) return std::nullopt;
    const auto recurrence = prove_directly(context.system, premises->recurrence, {.premises = {*sign}});
    return recurrence ? std::optional(MasterCertificate{form, *sign, *recurrence, *conditions}) : std::nullopt;
  });
}

std::optional<Outcome> outcome_of_forms(const Context& context, const Claim& claim,
                                        const std::vector<MasterCertificate>& parts, Remarks details) {
  const auto verdict = OrderRules::by_master_theorem(context.system, claim, parts);
  if (const auto* rejection = std::get_if<Rejection>(&verdict)) return reason_for(*rejection), std::nullopt;
  return Outcome{
      .claim = claim, .theorem = std::get<Theorem>(verdict), .details = std::move(details), .commands = {{Verb::Auto}}};
}

// Whether the condition holds for all the values of the parameters that meet `given`.
bool holds_for_parameters(const System& system, const Parameters& parameters, const Term& given,
                          const Term& condition) {
  const Proposition proposition{parameters.variables, all_of({parameters.allowed, given}), condition};
  return try_stage(stage::kMasterCase, [&] { return prove_directly(system, {{}, proposition}, {}); }).has_value();
}

// What the theorem needs of the calls, and the equation does not grant.
Term missing_conditions(const System& system, const Parameters& parameters, const MasterForm& form) {
  std::vector<Term> missing;
  const auto need = [&](const Term& condition) {
    if (free_variables(condition).empty() || holds_for_parameters(system, parameters, all_of(missing), condition))
      return;
    missing.push_back(condition);
  };
  for (const auto& [weight, rate, argument] : form.calls) {
    const Term divisor = simplify(1 / rate);
    need(compare(weight, Op::Greater, 0));
    need(divisor.size() < rate.size() ? compare(divisor, Op::Greater, 1) : compare(rate, Op::Less, 1));
    need(compare(rate, Op::Greater, 0));
  }
  for (std::size_t i = 0; i < form.costs.size(); ++i) {
    const MasterForm::Cost& cost = form.costs[i];
    if (i == 0) need(compare(cost.coefficient, Op::Greater, 0));
    if (i == 0 && form.sign == 0) need(compare(cost.size.logs, Op::Greater, -1));
    const Term gap = simplify(form.costs[0].size.degree - cost.size.degree);
    if (gap != Term(0)) need(compare(form.costs[0].size.degree, Op::GreaterEqual, cost.size.degree));
  }
  return all_of(missing);
}

}  // namespace

std::optional<Outcome> by_master_theorem(const Context& context, const Claim& claim) {
  std::vector<MasterCertificate> parts;
  Remarks details;
  for (const Bound& order : claim.bounds) {
    const Term n = variable(order.variables[0]);
    const auto form = division_of(context.system.at(order.function), n.name());
    const auto claimed = form ? power_log_of(order.value, n) : std::nullopt;
    if (!claimed) return std::nullopt;
    const std::size_t before = parts.size();
    for (MasterRegime regime : regimes_of(*form, n)) {
      regime.form.claimed = *claimed;
      const auto part = certify_form(context, order, regime.form);
      if (!part) continue;
      parts.push_back(*part);
      details.emplace_back(remark::MasterCase{regime.form.sign, regime.condition});
      break;
    }
    if (parts.size() == before) return std::nullopt;
  }
  return outcome_of_forms(context, claim, parts, details);
}

std::vector<Outcome> master_orders(const Context& context, const std::string& function) {
  const Equation& equation = context.system.at(function);
  const auto form = division_of(equation, equation.variables[0]);
  if (!form) return {};
  const Parameters parameters = parameters_of(context.system, {function});
  const Relation relation = equation.sense == Sense::Equal    ? Relation::BigTheta
                            : equation.sense == Sense::AtMost ? Relation::BigO
                                                              : Relation::BigOmega;
  std::vector<Outcome> orders;
  for (const auto& [shape, condition, value] : regimes_of(*form, variable(equation.variables[0]))) {
    Bound order = bound_on(equation, relation, value);
    if (!parameters.variables.empty()) {
      order.condition = missing_conditions(context.system, parameters, shape);
      const auto holds = [&](const Term& each) {
        return holds_for_parameters(context.system, parameters, order.condition, each);
      };
      if (holds(negation(condition))) continue;
      if (!holds(condition)) order.condition = all_of({order.condition, condition});
    }
    if (std::ranges::any_of(orders, [&](const Outcome& old) { return old.claim.bounds[0] == order; })) continue;
    const auto part = certify_form(context, order, shape);
    if (!part) continue;
    if (auto proved = outcome_of_forms(context, {{order}}, {*part}, {remark::MasterCase{shape.sign, condition}}))
      orders.push_back(std::move(*proved));
  }
  return orders;
}

}  // namespace knaster
