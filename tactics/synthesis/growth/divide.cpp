// The theorem of Akra and Bazzi, as core/kernel/master.hpp states it. The equation is read as it was written, since
// multiplying out would take `floor(a*n)` for `a*n`, and lose `n^d` and `log2(n)^k`.
#include "tactics/synthesis/growth/divide.hpp"

#include <algorithm>
#include <cmath>

#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/growth.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/synthesis/growth/named_roots.hpp"

namespace knaster {
namespace {

constexpr double kSameExponent = 1e-11;
constexpr std::size_t kMostSummands = 32;

bool reads_variable(const Term& term, const Term& n) { return free_variables(term).contains(n.name()); }

// `coefficient * varying`, where only the second reads n or has a call.
struct Scaled {
  Term coefficient;
  Term varying;
};

std::vector<Scaled> scaled_summands(const Term& term, const Term& n) {
  if (!reads_variable(term, n) && !contains(term, Op::Call)) return {{term, 1}};
  std::vector<Scaled> sum;
  if (term.is(Op::Add) || term.is(Op::Negate)) {
    for (const Term& operand : term.args()) {
      for (const auto& [coefficient, varying] : scaled_summands(operand, n))
        sum.push_back({term.is(Op::Add) ? coefficient : -coefficient, varying});
    }
  } else if (term.is(Op::Divide)) {
    const bool fixed = !reads_variable(term[1], n) && !contains(term[1], Op::Call);
    for (const auto& [coefficient, varying] : scaled_summands(term[0], n))
      sum.push_back(fixed ? Scaled{coefficient / term[1], varying} : Scaled{coefficient, varying / term[1]});
  } else if (term.is(Op::Multiply)) {
    sum = {{1, 1}};
    for (const Term& operand : term.args()) {
      const std::vector<Scaled> factor = scaled_summands(operand, n);
      if (sum.size() * factor.size() > kMostSummands) return {{1, term}};
      for (const Scaled& left : std::exchange(sum, {})) {
        for (const Scaled& right : factor)
          sum.push_back({left.coefficient * right.coefficient, left.varying * right.varying});
      }
    }
  } else {
    sum = {{1, term}};
  }
  return sum;
}

// Adds the exponents of a product. False if it has another kind of factor.
bool add_exponents(const Term& term, const Term& n, const Term& times, PowerLog& size) {
  if (!reads_variable(term, n)) return !contains(term, Op::Call);
  const auto add = [&](const Term& part, const Term& exponent) {
    return add_exponents(part, n, times * exponent, size);
  };
  const auto is_log = [](const Term& part) { return part.is(Op::Ln) || part.is(Op::Log); };
  if (term == n) return size.degree = size.degree + times, true;
  if (is_log(term) && term[0] == n) return size.logs = size.logs + times, true;
  if (is_log(term) && is_log(term[0]) && term[0][0] == n)
    return times == Term(1) && !std::exchange(size.double_log, true);
  if (term.is(Op::Sqrt)) return add(term[0], ratio(1, 2));
  if (term.is(Op::Power)) return !reads_variable(term[1], n) && add(term[0], term[1]);
  if (term.is(Op::Divide)) return add(term[0], 1) && add(term[1], -1);
  return term.is(Op::Multiply) && std::ranges::all_of(term.args(), [&](const Term& part) { return add(part, 1); });
}

std::optional<PowerLog> exponents_of(const Term& term, const Term& n) {
  PowerLog size;
  if (!add_exponents(term, n, 1, size)) return std::nullopt;
  return PowerLog{simplify(size.degree), simplify(size.logs), size.double_log};
}

// The slope and the offset of a term that is linear in n.
std::optional<std::pair<Term, Term>> line_in(const Term& term, const Term& n) {
  Term slope = 0;
  Term offset = 0;
  for (const auto& [coefficient, varying] : scaled_summands(term, n)) {
    if (varying != n && varying != Term(1)) return std::nullopt;
    (varying == n ? slope : offset) = (varying == n ? slope : offset) + coefficient;
  }
  return std::pair(simplify(slope), simplify(offset));
}

// Where the guards and the domain change.
void add_thresholds(const Term& condition, const Term& n, std::vector<Term>& thresholds) {
  if (!condition.is_comparison()) {
    for (const Term& part : condition.args()) {
      if (part.is_condition()) add_thresholds(part, n, thresholds);
    }
    return;
  }
  const auto line = line_in(condition[0] - condition[1], n);
  if (!line || line->first == Term(0)) return;
  const Term threshold = simplify(-line->second / line->first);
  if (std::ranges::count(thresholds, threshold) == 0) thresholds.push_back(threshold);
}

// The last case that has a call.
Term recursive_case_of(const Term& body) {
  for (std::size_t i = body.is(Op::Cases) ? body.args().size() : 0; i > 0; i -= 2) {
    if (contains(body[i - 1], Op::Call)) return body[i - 1];
  }
  return body;
}

bool has_only(const Term& term, const Term& n) { return is_constant(substitute(term, {{n.name(), 1}})); }

// Costs without parameters count as one, so that they may cancel.
bool add_costs(const std::vector<Scaled>& summands, const Term& n, MasterForm& form) {
  Term plain = 0;
  for (const auto& [coefficient, varying] : summands) {
    if (has_only(coefficient * varying, n)) {
      plain = plain + coefficient * varying;
      continue;
    }
    const auto size = power_log_of(varying, n);
    if (!size) return false;
    form.costs.push_back({coefficient, varying, *size});
  }
  if (simplify(plain) == Term(0)) return true;
  const auto size = power_log_of(plain, n);
  const int sign = approximate(substitute(plain, {{n.name(), 1 << 28}})) < 0 ? -1 : 1;
  if (size) form.costs.push_back({sign, sign * plain, *size});
  return size.has_value();
}

std::optional<Term> exponent_of_form(const MasterForm& form) {
  std::vector<WeightedRate> calls;
  for (const MasterForm::Call& each : form.calls) calls.push_back({each.weight, each.rate});
  return balancing_exponent(calls);
}

// The two sides of the comparison that tells the cases apart, as textbooks have it.
std::pair<Term, Term> sides_of_balance(const MasterForm& form) {
  const Term& degree = form.costs[0].size.degree;
  if (form.by_exponent) return {form.exponent.value(), degree};
  const Term& rate = form.calls[0].rate;
  Term total = 0;
  for (const MasterForm::Call& each : form.calls) {
    if (each.rate != rate) return {form.balance(degree), 1};
    total = total + each.weight;
  }
  const Term reach = power(simplify(1 / rate), degree);
  return {simplify(total), is_constant(reach) && !simplify(reach).is(Op::Number) ? reach : simplify(reach)};
}

void add_regimes(MasterForm form, const Term& n, std::vector<MasterRegime>& regimes) {
  const std::optional<Term> exponent = exponent_of_form(form);
  form.by_exponent = exponent && is_constant(*exponent) && !is_constant(form.costs[0].size.degree);
  for (const int sign : {1, 0, -1}) {
    form.sign = sign;
    form.exponent = sign > 0 || form.by_exponent ? exponent : std::nullopt;
    const auto [left, right] = sides_of_balance(form);
    const double excess = approximate(left) / approximate(right) - 1;
    const bool is_closed = is_constant(left - right) && std::isfinite(excess);
    if ((sign > 0 && !exponent) || (is_closed && sign != (excess > kSameExponent) - (excess < -kSameExponent)))
      continue;
    form.claimed = form.solution();
    const Op order = sign > 0 ? Op::Greater : sign < 0 ? Op::Less : Op::Equal;
    const Op reversed = sign > 0 ? Op::Less : sign < 0 ? Op::Greater : Op::Equal;
    const Term condition =
        is_constant(left) && !is_constant(right) ? compare(right, reversed, left) : compare(left, order, right);
    // Where the exponent is a number, it is the plainer name for a degree that equals it.
    if (sign == 0 && form.by_exponent && exponent->is(Op::Number)) form.claimed.degree = *exponent;
    regimes.push_back({form, condition, written_order(form.claimed, n)});
  }
}

}  // namespace

Term written_order(const PowerLog& size, const Term& n) {
  const Term log(Op::Log, {n, 2});
  const auto raised = [](const Term& base, const Term& exponent) {
    return exponent == Term(ratio(1, 2)) ? Term(Op::Sqrt, {base}) : power(base, exponent);
  };
  Term top = 1;
  Term bottom = 1;
  for (const auto& [base, exponent] : {std::pair(n, size.degree), std::pair(log, simplify(size.logs))}) {
    const bool divides = exponent.is(Op::Number) && exponent.number() < 0;
    (divides ? bottom : top) = (divides ? bottom : top) * raised(base, divides ? -exponent : exponent);
  }
  return top * (size.double_log ? Term(Op::Log, {log, 2}) : 1) / bottom;
}

std::optional<PowerLog> power_log_of(const Term& term, const Term& n) {
  if (const auto size = exponents_of(term, n)) return size;
  const auto order = has_only(term, n) ? exact_order(term) : std::nullopt;
  return order && *order != Term(0) ? exponents_of(*order, n) : std::nullopt;
}

std::optional<MasterForm> division_of(const Equation& equation, const std::string& name) {
  if (equation.variables.size() != 1 || equation.least) return std::nullopt;
  const Term n = variable(name);
  const Term body = substitute(equation.body, {{equation.variables[0], n}});
  MasterForm form;
  std::vector<Scaled> costs;
  for (const auto& [coefficient, varying] : scaled_summands(recursive_case_of(body), n)) {
    if (!contains(varying, Op::Call)) {
      costs.push_back({coefficient, varying});
      continue;
    }
    const bool is_own = varying.is(Op::Call) && varying.name() == equation.name;
    const auto line = is_own ? line_in(unrounded(varying[0]), n) : std::nullopt;
    if (!line || approximate(line->first) >= 1 || approximate(line->first) <= 0) return std::nullopt;
    form.calls.push_back({simplify(coefficient), line->first, varying[0]});
    // Each rounding takes a node of the term, and moves it by less than 1.
    const Term offset =
        line->second.is(Op::Number) ? Term(cln::abs(line->second.number())) : Term(Op::Abs, {line->second});
    form.slack = form.slack + offset + to_integer(static_cast<std::int64_t>(varying[0].size()));
  }
  if (form.calls.empty() || !add_costs(costs, n, form)) return std::nullopt;
  add_thresholds(substitute(equation.domain(), {{equation.variables[0], n}}), n, form.thresholds);
  for (std::size_t i = 0; body.is(Op::Cases) && i < body.args().size(); i += 2)
    add_thresholds(body[i], n, form.thresholds);
  return form;
}

std::vector<MasterRegime> regimes_of(const MasterForm& form, const Term& n) {
  std::vector<MasterRegime> regimes;
  if (form.costs.empty()) {
    MasterForm bare = form;
    bare.exponent = exponent_of_form(form);
    if (!bare.exponent) return {};
    bare.claimed = bare.solution();
    return {{bare, truth(true), written_order(bare.claimed, n)}};
  }
  for (std::size_t lead = 0; lead < form.costs.size(); ++lead) {
    MasterForm led = form;
    std::swap(led.costs[0], led.costs[lead]);
    const auto outgrows = [&](const MasterForm::Cost& other) {
      const double gap = approximate(simplify(other.size.degree - led.costs[0].size.degree));
      return gap > 0 || (gap == 0 && approximate(simplify(other.size.logs - led.costs[0].size.logs)) > 0);
    };
    if (std::ranges::none_of(led.costs, outgrows)) add_regimes(led, n, regimes);
  }
  return regimes;
}

// With weights w*n^g and calls at n^r, f(n)/n^(g/(1-r)) has constant weights, and its calls are at r*log(n).
std::optional<Term> order_by_change_of_variable(const Equation& equation) {
  if (equation.variables.size() != 1 || !equation.parameters.empty()) return std::nullopt;
  const Term n = variable(equation.variables[0]);
  MasterForm form;
  Term cost = 0;
  std::optional<Term> degree;
  for (const auto& [coefficient, varying] : scaled_summands(recursive_case_of(equation.body), n)) {
    const std::vector<Term> calls = subterms(varying, Op::Call);
    if (calls.empty()) {
      cost = cost + coefficient * varying;
      continue;
    }
    if (calls.size() > 1 || calls[0].name() != equation.name) return std::nullopt;
    const auto target = power_log_of(unrounded(calls[0][0]), n);
    const auto weight =
        power_log_of(rewrite(varying, [](const Term& node) { return node.is(Op::Call) ? 1 : node; }), n);
    if (!target || !weight || weight->logs != Term(0) || !(approximate(target->degree) < 1)) return std::nullopt;
    const Term own = simplify(weight->degree / (1 - target->degree));
    if (degree.value_or(own) != own) return std::nullopt;
    degree = own;
    form.calls.push_back({coefficient, target->degree, 0});
  }
  const auto size = power_log_of(cost, n);
  if (!degree || (cost != Term(0) && !size)) return std::nullopt;
  const double excess = size ? approximate(size->degree - *degree) : -1;
  if (excess > kSameExponent) return written_order(*size, n);
  if (excess > -kSameExponent) form.costs = {{1, 1, {size->logs, size->double_log ? 1 : 0}}};
  const std::vector<MasterRegime> regimes = regimes_of(form, n);
  if (regimes.empty()) return std::nullopt;
  const Term in_logarithm = substitute(regimes[0].order, {{n.name(), Term(Op::Log, {n, 2})}});
  return written_order({*degree}, n) * in_logarithm;
}

}  // namespace knaster
