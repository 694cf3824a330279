// Leading terms in a logarithmico-exponential scale (Hardy, Orders of Infinity, 1910). Each atom is replaced by its
// leading terms, so that what is left can be compared exponent by exponent.
#include "tactics/algebra/growth.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/eval/evaluator.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster {
// Everything in here gives up by throwing Undecided.
namespace growth {
namespace {

constexpr std::size_t kMostLeads = 400;
constexpr double kRoundingMargin = 1e-9;  // Floating point decides nothing that is closer than this.

// For each variable n, the powers of n!, e^n, n, ln(n) and ln(ln(n)). Each is a constant.
using Scale = std::array<Term, 5>;
enum Level : std::uint8_t { kFactorial, kExponential, kPower, kLogarithm, kLogLog, kLevels };

// How a part of the term behaves against its scale.
enum class Ratio : std::uint8_t {
  Converges,  // To the coefficient.
  StaysAway,  // From 0, on the coefficient's side.
  KeepsSign,  // But it may come close to 0.
  Bounded,
};

struct Lead {
  std::map<std::string, Scale> scales = {};
  Term term = 1;
  double coefficient = 1;
  Ratio ratio = Ratio::Converges;
  // If it stays away: the multiples of the coefficient between which it moves, where they are known.
  std::optional<std::pair<double, double>> band = {};

  [[nodiscard]] std::optional<std::pair<double, double>> limits() const {
    return ratio == Ratio::Converges ? std::pair(1.0, 1.0) : ratio == Ratio::StaysAway ? band : std::nullopt;
  }
};
using Leads = std::vector<Lead>;  // None outgrows another. There are none for 0.

int compare_constants(const Term& a, const Term& b) {
  if (a.is(Op::Number) && b.is(Op::Number)) return sign_of(a.number() - b.number());
  if (a == b) return 0;
  const double gap = approximate(a) - approximate(b);
  if (std::abs(gap) > kRoundingMargin * (1 + std::abs(approximate(a)))) return gap > 0 ? 1 : -1;
  Evaluator evaluator{System()};
  return evaluator.holds(compare(a, Op::Equal, b)) ? 0 : evaluator.holds(compare(a, Op::Greater, b)) ? 1 : -1;
}

// The first level at which they differ, and the sign of the difference there.
std::pair<std::size_t, int> first_difference(const Scale& a, const Scale& b) {
  for (std::size_t level = 0; level < kLevels; ++level) {
    if (const int sign = compare_constants(a.at(level), b.at(level))) return {level, sign};
  }
  return {kLevels, 0};
}

std::optional<int> compare_leads(const Lead& a, const Lead& b) {
  static const Scale kNone = {};
  std::set<int> signs;
  for (const auto& [name, scale] : a.scales) {
    signs.insert(first_difference(scale, b.scales.contains(name) ? b.scales.at(name) : kNone).second);
  }
  for (const auto& [name, scale] : b.scales) {
    if (!a.scales.contains(name)) signs.insert(first_difference(kNone, scale).second);
  }
  signs.erase(0);
  return signs.size() > 1 ? std::nullopt : std::optional(signs.empty() ? 0 : *signs.begin());
}

bool covered(const Leads& small, const Leads& large) {
  return std::ranges::all_of(small, [&](const Lead& a) {
    return std::ranges::any_of(large, [&](const Lead& b) { return compare_leads(a, b).value_or(1) <= 0; });
  });
}

// The sign that all have, if none is less steady than `worst`. 0 if there are none.
std::optional<int> common_sign(const Leads& leads, Ratio worst = Ratio::StaysAway) {
  const int sign = leads.empty() ? 0 : leads[0].coefficient > 0 ? 1 : -1;
  const auto agrees = [&](const Lead& lead) { return lead.ratio <= worst && lead.coefficient * sign > 0; };
  return std::ranges::all_of(leads, agrees) ? std::optional(sign) : std::nullopt;
}

Leads at_best(Ratio ratio, Leads leads) {
  for (Lead& lead : leads) {
    lead.ratio = std::max(lead.ratio, ratio);
    lead.band.reset();
  }
  return leads;
}

// Whether the first, at its least, is still larger than the second at its most.
bool outweighs(const Lead& a, const Lead& b) {
  return a.limits() && b.limits() &&
         std::abs(a.coefficient) * a.limits()->first >
             (1 + kRoundingMargin) * std::abs(b.coefficient) * b.limits()->second;
}

// Those of their sum.
Leads dominant(const Leads& leads) {
  if (leads.size() > kMostLeads) throw Undecided{};
  Leads kept;
  for (const Lead& lead : leads) {
    if (std::ranges::any_of(leads, [&](const Lead& other) { return compare_leads(other, lead) == 1; })) continue;
    const auto same = std::ranges::find_if(kept, [&](const Lead& other) { return compare_leads(other, lead) == 0; });
    if (same == kept.end()) {
      kept.push_back(lead);
      continue;
    }
    const bool opposed = same->coefficient * lead.coefficient < 0;
    const Ratio worse = std::max(same->ratio, lead.ratio);
    if (opposed && worse == Ratio::StaysAway && (outweighs(*same, lead) || outweighs(lead, *same))) {
      *same = at_best(worse, {outweighs(lead, *same) ? lead : *same})[0];
      continue;
    }
    same->band.reset();
    const bool propped = worse == Ratio::KeepsSign && same->ratio != lead.ratio;
    same->ratio = propped ? Ratio::StaysAway : worse;
    same->coefficient += lead.coefficient;
    const bool cancels = std::abs(same->coefficient) < kRoundingMargin * std::abs(lead.coefficient);
    if (opposed && (worse != Ratio::Converges || cancels)) throw Undecided{};
  }
  return kept;
}

Leads times(const Leads& left, const Leads& right) {
  Leads products;
  for (const Lead& a : left) {
    for (Lead b : right) {
      for (const auto& [name, scale] : a.scales)
        std::ranges::transform(b.scales[name], scale, b.scales[name].begin(), std::plus<>());
      products.push_back({b.scales, a.term * b.term, a.coefficient * b.coefficient, std::max(a.ratio, b.ratio)});
      if (const auto x = a.limits(), y = b.limits(); x && y)
        products.back().band = {x->first * y->first, x->second * y->second};
    }
  }
  return dominant(products);
}

Leads raised(Leads leads, const Term& exponent) {
  if (exponent == Term(1)) return leads;
  const double value = approximate(exponent);
  if (!std::isfinite(value) || (value < 0 && (leads.size() != 1 || !common_sign(leads)))) throw Undecided{};
  if (!common_sign(leads, Ratio::Bounded)) leads = at_best(Ratio::Bounded, leads);
  for (Lead& lead : leads) {
    for (auto& [name, scale] : lead.scales) {
      for (Term& entry : scale) entry = entry * exponent;
    }
    lead.band.reset();
    lead.term = lead.term == Term(1) ? lead.term : power(lead.term, exponent);
    lead.coefficient = std::pow(lead.ratio == Ratio::Bounded ? std::abs(lead.coefficient) : lead.coefficient, value);
  }
  return leads;
}

Lead basic(const std::string& name, Level level, const Term& term, const Term& exponent = 1) {
  Lead lead{.term = term};
  lead.scales[name][level] = exponent;
  return lead;
}

Leads leads_of(const Term& term);

std::optional<Leads> told(const Term& term) {
  if (contains(term, Op::Hole) || contains(term, Op::Call)) return std::nullopt;
  try {
    return leads_of(term);
  } catch (const Undecided&) {
  } catch (const Undefined&) {
  } catch (const LimitError&) {
  }
  return std::nullopt;
}

// Its truth for all large values, however large they must be. Nothing if that varies, or cannot be told.
std::optional<bool> eventually(const Term& condition) {
  if (condition.is(Op::True) || condition.is(Op::False)) return condition.is(Op::True);
  if (condition.is_comparison()) {
    const auto leads = told(condition[0] - condition[1]);
    const auto sign = leads ? common_sign(*leads) : std::nullopt;
    return sign ? std::optional(simplify(compare(*sign, condition.op(), 0)).is(Op::True)) : std::nullopt;
  }
  if (!condition.is(Op::And) && !condition.is(Op::Or) && !condition.is(Op::Not)) return std::nullopt;
  const bool decisive = condition.is(Op::Or);
  bool open = false;
  for (const Term& part : condition.args()) {
    const std::optional<bool> holds = eventually(part);
    if (holds && condition.is(Op::Not)) return !*holds;
    if (holds == decisive) return holds;
    open = open || !holds;
  }
  return open ? std::nullopt : std::optional(!decisive);
}

// Rounding keeps the order only of what tends to infinity.
Leads of_rounding(const Term& atom) {
  Leads leads = leads_of(atom[0]);
  if (std::ranges::any_of(leads, [](const Lead& lead) { return compare_leads(lead, {}) == 1; })) return leads;
  const std::optional<int> sign = common_sign(leads);
  const int away = atom.is(Op::Ceil) ? 1 : -1;  // The sign of what is rounded away from 0.
  if (!covered(leads, {Lead()})) {
    if (sign != away) return at_best(sign ? Ratio::KeepsSign : Ratio::Bounded, leads);
    leads.push_back({.coefficient = static_cast<double>(away), .ratio = Ratio::StaysAway});
    return leads;
  }
  if (!sign) return {{.ratio = Ratio::Bounded}};
  const bool vanishes = !covered({Lead()}, leads);
  const double limit = vanishes ? 0 : std::abs(leads[0].coefficient);
  const bool converges = vanishes || leads[0].ratio == Ratio::Converges;
  if (sign != away && converges && limit < 1 - kRoundingMargin) return {};
  const bool never_zero = sign == away || (converges && limit > 1 + kRoundingMargin);
  return {{.coefficient = static_cast<double>(*sign), .ratio = never_zero ? Ratio::StaysAway : Ratio::KeepsSign}};
}

Leads of_logarithm(const Term& atom) {
  const auto lg = [](const Term& argument) { return Term(Op::Log, {argument, 2}); };
  const double unit = atom.is(Op::Log) ? std::log(approximate(atom[1])) : 1;
  const Leads argument = leads_of(atom[0]);
  Leads found;
  for (const Lead& inner : argument) {
    for (const auto& [name, scale] : inner.scales) {
      const Term n = variable(name);
      const Lead logarithm = basic(name, kLogarithm, lg(n));
      const Leads logs = {times({basic(name, kPower, n)}, {logarithm})[0], basic(name, kPower, n), logarithm,
                          basic(name, kLogLog, lg(lg(n)))};
      const std::size_t level = first_difference(scale, {}).first;
      if (level == kLogLog) throw Undecided{};
      if (level == kLevels) continue;
      found.push_back(logs[level]);
      found.back().coefficient = approximate(scale.at(level)) / unit;
    }
  }
  if (found.empty() || !std::isfinite(unit)) throw Undecided{};
  return at_best(common_sign(argument) ? Ratio::Converges : Ratio::Bounded, dominant(found));
}

Leads of_power(const Term& signed_base, const Term& exponent) {
  if (is_constant(exponent)) return raised(leads_of(signed_base), exponent);
  const double rough = approximate(signed_base);
  if (!std::isfinite(rough) || rough == 0) throw Undecided{};
  const Term base = rough < 0 ? simplify(-signed_base) : signed_base;
  // A bounded part of the exponent, such as a rounding, changes only the constant factor.
  const bool rounded = exponent.is(Op::Floor) || exponent.is(Op::Ceil);
  Leads product = {{.ratio = rough < 0 ? Ratio::Bounded : rounded ? Ratio::StaysAway : Ratio::Converges}};
  const double slip = exponent.is(Op::Ceil) ? rough : 1 / rough;
  if (rounded) product[0].band = {std::min(1.0, slip), std::max(1.0, slip)};
  for (const auto& [slope, factor] : summands_of(rounded ? exponent[0] : exponent)) {
    if (is_constant(factor)) {
      product = at_best(Ratio::StaysAway, product);
    } else if (factor.is(Op::Variable)) {
      product = times(product,
                      {basic(factor.name(), kExponential, power(base, slope * factor), slope * Term(Op::Ln, {base}))});
    } else if (factor.is(Op::Log) && is_constant(factor[1])) {
      product = times(product, raised(leads_of(factor[0]), simplify(slope * Term(Op::Log, {base, factor[1]}))));
    } else {
      throw Undecided{};
    }
  }
  return product;
}

Leads of_factorial(const Term& atom) {
  const Term n = variable(*free_variables(atom).begin());
  const auto shift = expand(atom[0] - n).number();
  if (!shift) throw Undecided{};
  return times({basic(n.name(), kFactorial, Term(Op::Factorial, {n}))}, raised(leads_of(n), *shift));
}

// By comparison with an integral, or with the last term where terms grow geometrically.
Leads of_sum(const Term& sum) {
  const Leads terms = leads_of(sum[0]);
  if (terms.size() != 1 || !is_constant(sum[1]) || free_variables(sum[0]) != std::set{sum.name()}) throw Undecided{};
  const auto grows = [](const Lead& lead) { return compare_leads(lead, {}) == 1; };
  const Leads end = leads_of(sum[2]);
  if (common_sign(end) != 1 || std::ranges::none_of(end, grows)) throw Undecided{};
  const Leads constant = {{.coefficient = terms[0].coefficient, .ratio = std::max(terms[0].ratio, Ratio::StaysAway)}};
  const Scale scale = terms[0].scales.empty() ? Scale{} : terms[0].scales.begin()->second;
  const auto [level, sign] = first_difference(scale, {0, 0, -1, -1, 0});
  if (level == kLogLog) throw Undecided{};
  // The limit of a series whose terms change sign may be 0.
  if (sign < 0) return at_best(summands_of(sum[0]).size() > 1 ? Ratio::Bounded : Ratio::StaysAway, constant);
  const Term last = substitute(terms[0].term, {{sum.name(), sum[2]}});
  const Term log(Op::Ln, {sum[2]});
  const std::array<Term, kLevels + 1> totals = {last, last, last * sum[2], last * sum[2] * log, 0, Term(Op::Ln, {log})};
  return times(constant, leads_of(totals.at(level)));
}

Leads of_cases(const Term& cases) {
  std::vector<Leads> options;
  Leads all;
  for (std::size_t i = 0; i < cases.args().size(); i += 2) {
    const std::optional<bool> applies = eventually(cases[i]);
    if (applies == false) continue;
    options.push_back(leads_of(cases[i + 1]));
    all.insert(all.end(), options.back().begin(), options.back().end());
    if (applies) break;
  }
  if (options.size() == 1) return all;
  const std::optional<int> sign = common_sign(all, Ratio::KeepsSign);
  const auto is_full = [&](const Leads& option) { return common_sign(option) && covered(all, option); };
  const Ratio ratio = !sign                                   ? Ratio::Bounded
                      : std::ranges::all_of(options, is_full) ? Ratio::StaysAway
                                                              : Ratio::KeepsSign;
  for (Lead& lead : all) lead.coefficient = std::abs(lead.coefficient) * sign.value_or(1);
  return dominant(at_best(ratio, all));
}

Leads of_extreme(const Term& atom) {
  const int side = atom.is(Op::Max) ? 1 : -1;
  for (const Term& option : atom.args()) {
    const auto beats = [&](const Term& other) {
      return eventually(compare(side * option, Op::GreaterEqual, side * other)) == true;
    };
    if (std::ranges::all_of(atom.args(), beats)) return leads_of(option);
  }
  // No one operand wins. The parts that reach out to this side decide, or if there are none, the smallest operand.
  Leads outward;
  std::vector<Leads> options;
  for (const Term& option : atom.args()) {
    const Leads& leads = options.emplace_back(leads_of(option));
    for (Lead lead : at_best(common_sign(leads) ? Ratio::StaysAway : Ratio::KeepsSign, leads)) {
      if (lead.ratio == Ratio::Bounded) lead.coefficient = side;
      if (lead.coefficient * side > 0) outward.push_back(lead);
    }
  }
  const auto is_floor = [&](const Leads& option) {
    return common_sign(option, Ratio::KeepsSign).value_or(-side) != -side;
  };
  if (std::ranges::any_of(options, is_floor)) return dominant(outward);
  for (const Leads& option : options) {
    const auto is_above = [&](const Leads& other) { return common_sign(other) == -side && covered(option, other); };
    if (std::ranges::all_of(options, is_above)) return at_best(Ratio::StaysAway, option);
  }
  throw Undecided{};
}

Leads of_size(Leads leads) {
  const bool one_sign = common_sign(leads).has_value();
  for (Lead& lead : leads) {
    lead.coefficient = std::abs(lead.coefficient);
    if (!one_sign) lead.ratio = Ratio::KeepsSign;
  }
  return leads;
}

Leads of_atom(const Term& atom) {
  if (is_constant(atom)) {
    if (!std::isfinite(approximate(atom))) throw Undecided{};
    return {{.coefficient = approximate(atom)}};
  }
  switch (atom.op()) {
    case Op::Variable:
      return {basic(atom.name(), kPower, atom)};
    case Op::Add:
    case Op::Multiply:
    case Op::Divide:
      return leads_of(atom);
    case Op::Floor:
    case Op::Ceil:
      return of_rounding(atom);
    case Op::Abs:
      return of_size(leads_of(atom[0]));
    case Op::Remainder:
      if (eventually(all_of({compare(0, Op::LessEqual, atom[0]), compare(atom[0], Op::Less, atom[1])})) == true)
        return leads_of(atom[0]);
      return at_best(Ratio::KeepsSign, leads_of(atom[1]));
    case Op::Ln:
    case Op::Log:
      return of_logarithm(atom);
    case Op::Exp:
      return of_power(Term(Op::Exp, {1}), atom[0]);
    case Op::Power:
      return of_power(atom[0], atom[1]);
    case Op::Factorial:
      return of_factorial(atom);
    case Op::Sum:
      return of_sum(atom);
    case Op::Min:
    case Op::Max:
      return of_extreme(atom);
    case Op::Cases:
      return of_cases(atom);
    default:
      throw Undecided{};
  }
}

Leads leads_of(const Term& term) {
  Leads all;
  for (const auto& [product, coefficient] : in_order(expand(term))) {
    Leads leads = {{.coefficient = to_double(coefficient)}};
    for (const auto& [atom, exponent] : product) leads = times(leads, raised(of_atom(atom), decimal(exponent)));
    all.insert(all.end(), leads.begin(), leads.end());
  }
  return dominant(all);
}

// `n^log2(3)` rather than `n*n^log2(3/2)`.
Term with_powers_joined(const Term& product) {
  if (!product.is(Op::Multiply)) return product;
  const std::vector<Term>& factors = product.args();
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const Term& raised = factors[i];
    if (!raised.is(Op::Power) || !raised[1].is(Op::Log) || !raised[1][0].is(Op::Number) || !raised[1][1].is(Op::Number))
      continue;
    for (int degree = 1; degree <= 4; ++degree) {
      const auto other = std::ranges::find(factors, power(raised[0], degree));
      if (other == factors.end()) continue;
      const Term exponent =
          raised[1].with_args({raised[1][0].number() * power_of(raised[1][1].number(), degree), raised[1][1]});
      Term joined = 1;
      for (const Term& factor : factors) {
        if (&factor != &*other) joined = joined * (&factor == &raised ? power(raised[0], exponent) : factor);
      }
      return joined;
    }
  }
  return product;
}

Term total_of_leads(const Leads& leads) {
  Term sum = 0;
  for (const Lead& lead : leads) sum = sum + lead.term;
  return rewrite(simplify(sum), with_powers_joined);
}

}  // namespace
}  // namespace growth

std::optional<Term> growth_order(const Term& term) {
  const auto leads = growth::told(term);
  return leads ? std::optional(growth::total_of_leads(*leads)) : std::nullopt;
}

std::optional<Term> exact_order(const Term& term) {
  const auto leads = growth::told(term);
  return leads && growth::common_sign(*leads) ? std::optional(growth::total_of_leads(*leads)) : std::nullopt;
}

std::optional<int> compare_growth(const Term& a, const Term& b) {
  const auto left = growth::told(a);
  const auto right = growth::told(b);
  try {
    const bool below = left && right && growth::covered(*left, *right);
    const bool above = left && right && growth::covered(*right, *left);
    return below || above ? std::optional(int{above} - int{below}) : std::nullopt;
  } catch (const Undecided&) {
    return std::nullopt;
  }
}

}  // namespace knaster
