#include "core/kernel/orders.hpp"

#include <algorithm>

#include "core/kernel/certificate.hpp"
#include "core/kernel/judged.hpp"
#include "core/kernel/least.hpp"
#include "core/kernel/limits.hpp"
#include "core/term/thresholds.hpp"

namespace knaster {
namespace {

bool is_whole_at_all_times(const Term& term) {
  const auto is_natural = [](const Term& each) {
    return each == limit_time() || (each.is(Op::Number) && is_integer(each.number()) && each.number() >= 0);
  };
  if (term.is(Op::Number)) return is_integer(term.number());
  if (term.is(Op::Power)) return is_whole_at_all_times(term[0]) && is_natural(term[1]);
  return term == limit_time() || ((term.is(Op::Add) || term.is(Op::Multiply) || term.is(Op::Negate)) &&
                                  std::ranges::all_of(term.args(), is_whole_at_all_times));
}

// Conditions on a proved limit of the unknown, from above or from below. If one holds for every large constant, at
// points as far out as one likes, the order is false.
std::vector<Term> breaches(const System& system, const Bound& order, const Term& limit, bool above) {
  const Term large = limit_constant();
  const Term size(Op::Abs, {order.value});
  const Term rest = limit - order.main_term;
  const auto less = [](const Term& a, const Term& b) { return compare(a, Op::Less, b); };
  // O and o say nothing of how negative the solutions of an inequation may be.
  const bool one_sided = above && system.at(order.function).sense == Sense::AtMost;
  const auto outward = [&](const Term& term) { return one_sided ? Term(0) : above ? -term : term; };
  switch (order.relation) {
    case Relation::BigO:
      return {less(large * size, outward(rest))};
    case Relation::BigOmega:
      return {above ? less(large * rest, size) : truth(false)};
    case Relation::BigTheta:
      if (!above) return {less(large * size, rest)};
      return {all_of({less(0, order.value), less(large * rest, size)}), less(large * size, -rest)};
    case Relation::LittleO:
      return {less(size, large * outward(rest))};
    case Relation::LittleOmega:
      return {above ? less(rest, large * size) : truth(false)};
    case Relation::Equivalent:
      return {less(size, large * (above ? order.value - rest : rest - order.value))};
    default:
      return {};
  }
}

void check_order(const System& system, const Bound& order, const OrderCertificate& part) {
  const Claim& proved = part.premise.claim();
  insist(growing_variables(system, order).empty() || leads_out(system, order, part.curve),
         "the region is not shown to have points beyond every threshold");
  if (order.relation <= Relation::BigTheta) {
    insist(part.constants.lower > 0 && part.constants.upper > 0, "the constants must be positive");
    insist(proved == with_constants(system, order, part.constants), "a premise is not the bound with its constants");
    return;
  }
  const Bound far = beyond(system, order, part.constants.threshold);
  for (const Bound& limit : proved.bounds) {
    insist(limit == far.with(limit.relation, limit.value), "a premise is about another unknown or region");
  }
  insist(squeezes(system, proved.bounds, order), "the premise is not narrow enough");
}

// To take a variable for capped only makes a claim stronger, so a refutation needs the cap to be plain.
bool is_plainly_capped(const Term& extent, const std::string& name) {
  return std::ranges::any_of(conjuncts(extent), [&](const Term& part) {
    if (!part.is_comparison() || part.is(Op::NotEqual)) return false;
    return (part.op() <= Op::Equal && part[0] == variable(name) && free_variables(part[1]).empty()) ||
           (part.op() >= Op::Equal && part[1] == variable(name) && free_variables(part[0]).empty());
  });
}

// The constants of an order could depend on them, and their conditions could empty the premise.
void require_no_parameters(const Theorem& premise) {
  insist(parameters_of(premise.system(), premise.system().tops()).variables.empty(), "a premise has parameters");
}

}  // namespace

bool leads_out(const System& system, const Bound& order, const Curve& curve) {
  if (curve.size() != order.variables.size() || !std::ranges::all_of(curve, is_whole_at_all_times)) return false;
  std::vector<Term> parts = {order.extent(system)};
  for (const std::string& name : growing_variables(system, order)) {
    parts.push_back(compare(variable(name), Op::Greater, limit_constant()));
  }
  return holds_in_the_limit(substitute(all_of(parts), bind_all(order.variables, curve)));
}

bool rules_out(const System& system, const Bound& plain, const Bound& order, const Curve& curve) {
  if (plain.function != order.function || plain.variables.size() != curve.size() ||
      order.variables.size() != curve.size()) {
    return false;
  }
  for (std::size_t i = 0; i < curve.size(); ++i) {
    const bool grows = holds_in_the_limit(compare(curve[i], Op::Greater, limit_constant()));
    if (!grows && !is_plainly_capped(order.extent(system), order.variables[i])) return false;
  }
  const Substitution there = bind_all(plain.variables, curve);
  const auto holds = [&](const Term& breach) {
    return holds_in_the_limit(substitute(breach, bind_all(order.variables, curve)));
  };
  const Term limit = substitute(plain.value, there);
  const auto breached = [&](bool above) { return std::ranges::any_of(breaches(system, order, limit, above), holds); };
  return ((plain.limits_above() && breached(true)) || (plain.limits_below() && breached(false))) &&
         holds_in_the_limit(substitute(plain.region(), there)) && leads_out(system, order, curve);
}

std::variant<Theorem, Rejection> OrderRules::prove(const System& system, const Claim& claim,
                                                   const std::vector<OrderCertificate>& parts) {
  return judged([&]() -> std::variant<Theorem, Rejection> {
    insist(!claim.proposition && !parts.empty() && parts.size() == claim.bounds.size(), "each bound needs one premise");
    Theorem::Content content{claim, {}, {}, {}};
    Certificate certificate;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Bound& bound = claim.bounds[i];
      const Theorem& premise = parts[i].premise;
      insist(premise.holds_in(system), "a premise is about another equation");
      require_no_parameters(premise);
      if (bound.is_asymptotic()) {
        check_order(system, bound, parts[i]);
      } else {
        insist(premise.claim() == Claim{{bound}}, "a premise is not the bound");
      }
      content.system = system.part(premise.system().tops(), content.system.empty() ? premise.system() : content.system);
      content.assumptions.insert(premise.assumptions().begin(), premise.assumptions().end());
      certificate.premises.push_back(premise);
    }
    content.certificate = std::make_shared<const Certificate>(std::move(certificate));
    return Theorem(std::move(content));
  });
}

std::variant<Disproof, Rejection> OrderRules::refute(const System& system, const Claim& claim, const Theorem& contrary,
                                                     const Curve& curve) {
  return judged([&]() -> std::variant<Disproof, Rejection> {
    insist(contrary.holds_in(system), "the contrary is about another equation");
    insist(contrary.assumptions().empty(), "the contrary is conditional");
    require_no_parameters(contrary);
    for (const Bound& order : claim.bounds) {
      for (const Bound& plain : contrary.claim().bounds) {
        if (excludes_at(system, plain, order, curve)) {
          return Disproof(claim, system, contrary.system().tops(), bind_all(order.variables, curve));
        }
        if (rules_out(system, plain, order, curve)) return Disproof(claim, system, contrary.system().tops(), {});
      }
    }
    return Rejection{"the contrary leaves room for the claim"};
  });
}

}  // namespace knaster
