#include "core/kernel/master.hpp"

#include <algorithm>

#include "core/kernel/certificate.hpp"
#include "core/kernel/judged.hpp"
#include "core/kernel/limits.hpp"
#include "core/kernel/orders.hpp"
#include "core/kernel/shape.hpp"
#include "core/term/thresholds.hpp"

namespace knaster {
namespace {

constexpr int kLogsArePositive = 16;  // From here on, ln(ln(n)) > 1.

Term is_less(const Term& a, const Term& b) { return compare(a, Op::Less, b); }
Term is_equal(const Term& a, const Term& b) { return compare(a, Op::Equal, b); }

// That `a` grows more slowly than `b`, or else as fast if `tie` holds.
Term is_slower(const PowerLog& a, const PowerLog& b, const Term& tie) {
  const Term by_double_log = a.double_log == b.double_log ? tie : truth(b.double_log);
  const Term by_logs = any_of({is_less(a.logs, b.logs), all_of({is_equal(a.logs, b.logs), by_double_log})});
  return any_of({is_less(a.degree, b.degree), all_of({is_equal(a.degree, b.degree), by_logs})});
}

// A condition on large n, under which the term lies between two positive multiples of the size.
Term has_size(const Term& term, const PowerLog& size, const std::string& name) {
  const Term model = size.at(variable(name));
  const Term large = limit_constant();
  const Term near = all_of({is_less(model, large * term), is_less(term, large * model)});
  // A parameter is not bound in the limit, so nothing that has one holds there.
  if (holds_in_the_limit(substitute(near, {{name, limit_time()}}))) return truth(true);
  const Term sample = substitute(term, {{name, kLogsArePositive}});
  return all_of({is_less(0, sample), is_equal(term * size.at(kLogsArePositive), sample * model)});
}

bool is_well_made(const MasterForm& form, const Parameters& parameters, const std::string& name) {
  std::vector<Term> fixed = form.thresholds;
  std::vector<Term> varying;
  fixed.insert(fixed.end(), {form.slack, form.exponent.value_or(0), form.claimed.degree, form.claimed.logs});
  for (const auto& [weight, rate, argument] : form.calls) {
    fixed.insert(fixed.end(), {weight, rate});
    varying.push_back(argument);
  }
  for (const auto& [coefficient, shape, size] : form.costs) {
    if (size.double_log) return false;
    fixed.insert(fixed.end(), {coefficient, size.degree, size.logs});
    varying.push_back(shape);
  }
  const auto is_plain = [&](const Term& term) {
    std::set<std::string> others = free_variables(term);
    for (const Variable& each : parameters.variables) others.erase(each.name);
    others.erase(name);
    return others.empty() && !term.is_condition() && !contains(term, Op::Call) && !contains(term, Op::Hole);
  };
  const auto is_fixed = [&](const Term& term) { return is_plain(term) && !free_variables(term).contains(name); };
  const bool needs_exponent = form.sign > 0 || form.by_exponent;
  return !form.calls.empty() && (form.sign > 0 || !form.costs.empty()) && (form.exponent || !needs_exponent) &&
         std::ranges::all_of(fixed, is_fixed) && std::ranges::all_of(varying, is_plain);
}

// The conditions that do not read n.
std::vector<Term> conditions_of_case(const MasterForm& form, Relation relation) {
  std::vector<Term> parts;
  for (const MasterForm::Call& each : form.calls) {
    parts.insert(parts.end(), {is_less(0, each.weight), is_less(0, each.rate), is_less(each.rate, 1)});
  }
  if (form.exponent) parts.push_back(is_equal(form.balance(*form.exponent), 1));
  if (!form.costs.empty()) {
    const MasterForm::Cost& lead = form.costs[0];
    parts.push_back(is_less(0, lead.coefficient));
    for (std::size_t i = 1; i < form.costs.size(); ++i) {
      parts.push_back(
          is_slower(form.costs[i].size, lead.size, compare(form.costs[i].coefficient, Op::GreaterEqual, 0)));
    }
    const Op order = form.sign > 0 ? Op::Greater : form.sign < 0 ? Op::Less : Op::Equal;
    parts.push_back(form.by_exponent ? compare(form.exponent.value(), order, lead.size.degree)
                                     : compare(form.balance(lead.size.degree), order, 1));
    if (form.sign == 0 && !lead.size.logs.is(Op::Number)) parts.push_back(is_less(-1, lead.size.logs));
  }
  if (relation != Relation::BigOmega) parts.push_back(is_slower(form.solution(), form.claimed, truth(true)));
  if (relation != Relation::BigO) parts.push_back(is_slower(form.claimed, form.solution(), truth(true)));
  return parts;
}

}  // namespace

Term PowerLog::at(const Term& n) const {
  const Term log(Op::Ln, {n});
  return power(n, degree) * power(log, logs) * (double_log ? Term(Op::Ln, {log}) : 1);
}

Term MasterForm::balance(const Term& power) const {
  Term sum = 0;
  for (const Call& each : calls) sum = sum + each.weight * knaster::power(each.rate, power);
  return sum;
}

PowerLog MasterForm::solution() const {
  if (sign > 0) return {exponent.value()};
  const PowerLog& cost = costs.at(0).size;
  if (sign < 0) return cost;
  if (cost.logs.is(Op::Number) && cost.logs.number() <= -1) return {cost.degree, 0, cost.logs.number() == -1};
  return {cost.degree, cost.logs + 1};
}

std::optional<MasterPremises> master_premises(const System& system, const Bound& order, const MasterForm& form) {
  const Equation& equation = system.at(order.function);
  const Parameters parameters = parameters_of(system, {order.function});
  const bool has_sides =
      equation.sense == Sense::Equal
          ? order.is_asymptotic() && order.relation <= Relation::BigTheta
          : order.relation == (equation.sense == Sense::AtMost ? Relation::BigO : Relation::BigOmega);
  if (!has_sides || equation.least || equation.variables.size() != 1 || order.variables.size() != 1 ||
      !order.fixed.empty() || order.main_term != 0 || contains(order.value, Op::Call) ||
      !is_well_made(form, parameters, order.variables[0]) || growing_variables(system, order).empty()) {
    return std::nullopt;
  }
  // What the claim asks of n only leaves points out. Its calls may land on them, so the premises cover them too.
  const std::string& name = order.variables[0];
  const Term n = variable(name);
  std::vector<Term> values;
  for (const Term& part : conjuncts(order.condition)) {
    if (!free_variables(part).contains(name)) {
      values.push_back(part);
    } else if (!always_has_value(part)) {
      return std::nullopt;
    }
  }
  const Bound whole{order.function, order.variables, Relation::AtLeast, 0, all_of(values)};
  std::vector<Term> far = {compare(n, Op::GreaterEqual, kLogsArePositive)};
  for (const Term& threshold : form.thresholds) far.push_back(is_less(threshold, n));

  Term body = 0;
  std::vector<Term> far_out = {substitute(equation.domain(), {{equation.variables[0], n}}),
                               has_size(order.value, form.claimed, name)};
  for (const auto& [weight, rate, argument] : form.calls) {
    body = body + weight * call(order.function, {argument});
    far_out.push_back(compare(argument, Op::LessEqual, rate * n + form.slack));
    far_out.push_back(compare(argument, Op::GreaterEqual, rate * n - form.slack));
  }
  for (const auto& [coefficient, shape, size] : form.costs) {
    body = body + coefficient * shape;
    far_out.push_back(has_size(shape, size, name));
  }
  const bool is_upper = equation.sense == Sense::AtMost;
  Bound recurrence = whole.with(equation.sense == Sense::Equal ? Relation::Equal
                                : is_upper                     ? Relation::AtMost
                                                               : Relation::AtLeast,
                                body);
  recurrence.condition = all_of({whole.condition, all_of(far)});

  // The thresholds are in the conclusion, which must have a value, and not in the region, which need not.
  Proposition conditions{parameters.variables, all_of({parameters.allowed, whole.condition}),
                         all_of({all_of(conditions_of_case(form, order.relation)),
                                 any_of({Term(Op::Not, {all_of(far)}), all_of(far_out)})})};
  conditions.variables.push_back({name});
  const Relation sign = is_upper ? Relation::Defined : form.costs.empty() ? Relation::Above : Relation::AtLeast;
  return MasterPremises{{{whole.with(sign, 0)}}, {{recurrence}}, {{}, conditions}};
}

std::variant<Theorem, Rejection> OrderRules::by_master_theorem(const System& system, const Claim& claim,
                                                               const std::vector<MasterCertificate>& parts) {
  return judged([&]() -> std::variant<Theorem, Rejection> {
    insist(!claim.proposition && !parts.empty() && parts.size() == claim.bounds.size(), "each bound needs one form");
    Theorem::Content content{claim, {}, {}, std::make_shared<const Certificate>()};
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const auto& [form, sign, recurrence, conditions] = parts[i];
      const auto wanted = master_premises(system, claim.bounds[i], form);
      insist(wanted && sign.claim() == wanted->sign && recurrence.claim() == wanted->recurrence &&
                 conditions.claim() == wanted->conditions,
             "the premises are not those of the master theorem");
      for (const Theorem* premise : {&sign, &recurrence, &conditions}) {
        insist(premise->holds_in(system), "a premise is about another equation");
        content.system = system.part(premise->system().tops(), content.system);
        content.assumptions.insert(premise->assumptions().begin(), premise->assumptions().end());
      }
    }
    return Theorem(std::move(content));
  });
}

}  // namespace knaster
