// Floors and ceilings, dropped from a line all at once.
#include <algorithm>
#include <cmath>

#include "core/syntax/affine.hpp"
#include "repl/explain/chain.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster::explain {
namespace {

// How far rounding can move its argument.
Rational slack_of(const Term& argument) {
  const std::optional<syntax::Affine> form = syntax::affine_of(argument);
  if (!form) return 1;
  Integer denominator = cln::denominator(form->constant);
  for (const auto& entry : form->slopes) denominator = cln::lcm(denominator, cln::denominator(entry.second));
  return 1 - Rational(1) / denominator;
}

// The outermost roundings.
void collect_roundings(const Term& term, std::vector<Term>& roundings) {
  if (is_rounding(term)) {
    if (std::ranges::count(roundings, term) == 0) roundings.push_back(term);
    return;
  }
  for (const Term& arg : term.args()) collect_roundings(arg, roundings);
}

// The parts of the term that depend on the rounding, as a function of x.
Term function_of(const Term& term, const Term& rounding, const Term& x) {
  Term sum = 0;
  for (const Summand& part : summands_of(replaced(term, rounding, x))) {
    if (free_variables(part.factor).contains(x.name())) sum = sum + part.coefficient * part.factor;
  }
  const Expansion expansion = expand(sum);
  return to_term(expansion * (1 / expansion.content()));
}

// A whole number, or a half, that the term never falls below.
std::optional<Rational> least_of(const Term& term, const Setting& setting) {
  Substitution corner;
  for (const std::string& name : free_variables(term))
    corner.emplace(name, interval_of(name, simplify(setting.given)).least.value_or(0));
  const double rough = approximate(simplify(substitute(term, corner)));
  const Rational start =
      std::isfinite(rough) ? from_double(rough >= 1 ? std::floor(rough) : std::floor(4 * rough) / 4) : 0;
  for (const Rational& least : {start, Rational(1), Rational(0)}) {
    if (setting.confirms(compare(term, Op::GreaterEqual, least))) return least;
  }
  return std::nullopt;
}

// Says why the function rises from `least` on. False if that is not found.
bool show_rising(const Term& function, const Term& x, const Rational& least, Setting setting,
                 std::vector<Phrase>& clauses, Document& working) {
  const Term range = compare(x, Op::GreaterEqual, least);
  const auto is_logarithm = [&](const Term& part) {
    return (part.is(Op::Log) || part.is(Op::Ln)) && free_variables(part).contains(x.name());
  };
  const std::function<bool(const Term&)> has_logarithm = [&](const Term& part) {
    return is_logarithm(part) || std::ranges::any_of(part.args(), has_logarithm);
  };
  const auto is_plain = [&](const Summand& part) {
    const bool divides = std::ranges::any_of(subterms(part.factor, Op::Divide), [&](const Term& each) {
      return free_variables(each[1]).contains(x.name());
    });
    return part.coefficient > 0 && !divides && (least >= 1 || is_logarithm(part.factor) || !has_logarithm(part.factor));
  };
  setting = setting.with(range);
  setting.variables.push_back({x.name(), false});
  const auto slope = elementary::slope_of(setting, function, x.name());
  if (slope && !free_variables(*slope).contains(x.name())) return true;
  const bool plain = std::ranges::all_of(summands_of(function), is_plain) && least >= 0;
  const auto why = plain || !slope ? std::nullopt : justify(setting, compare(*slope, Op::GreaterEqual, 0));
  if (!plain && !why) return false;
  const Phrase clause = Phrase(function) + " rises";
  if (std::ranges::count(clauses, clause.text(), &Phrase::text) > 0) return true;
  clauses.push_back(clause);
  if (plain) return true;
  working.emplace_back(Prose{"", "Here " + clause + " for " + range + ", since its derivative is"});
  const auto* detail = why->working.size() == 2 ? std::get_if<Chain>(&why->working[1]) : nullptr;
  working.emplace_back(detail != nullptr ? *detail : Chain{*slope, {{Op::GreaterEqual, 0, why->reason}}});
  return detail != nullptr || why->working.empty();
}

}  // namespace

std::optional<Calculation> smoothed(Calculation start, Op relation, const Setting& setting) {
  const Term from = start.chain.end();
  const bool upward = is_upward(relation);
  std::vector<Term> roundings;
  collect_roundings(from, roundings);
  if (roundings.empty() || relation == Op::Equal || contains(from, Op::Call)) return std::nullopt;
  // These need integers.
  for (const Op op : {Op::Factorial, Op::Binomial, Op::Remainder}) {
    if (std::ranges::any_of(subterms(from, op), has_rounding)) return std::nullopt;
  }
  const Term x =
      variable(std::ranges::count(setting.variables, "x", &Variable::name) == 0 ? "x" : setting.fresh_name());
  Term smooth = from;
  bool by_remainder = false;
  std::vector<Phrase> facts;
  std::map<std::string, std::pair<Term, Rational>> functions;
  for (const Term& rounding : roundings) {
    const Term inside = inside_rounding(rounding);
    const Rational slack = rounding.is(Op::Ceil) == upward ? slack_of(inside) : 0;
    by_remainder = by_remainder || (slack > 0 && slack < 1);
    const Term limit = slack == 0 ? inside : syntax::tidy(upward ? inside + slack : inside - slack);
    const auto least = least_of(upward ? rounding : limit, setting);
    const Term function = function_of(smooth, rounding, x);
    Rational& lowest = functions.try_emplace(formula(function).text, function, least.value_or(-1)).first->second.second;
    lowest = cln::min(lowest, least.value_or(-1));
    facts.emplace_back(compare(rounding, weakened(relation), limit));
    smooth = replaced(smooth, rounding, limit);
  }
  if (!setting.confirms(compare(from, weakened(relation), smooth))) return std::nullopt;
  std::vector<Phrase> clauses;
  for (const auto& [name, function] : functions) {
    if (!show_rising(function.first, x, function.second, setting, clauses, start.working)) return std::nullopt;
  }
  extend(start.chain, weakened(relation), smooth,
         "since " + series(facts) + (by_remainder ? " (remainder < divisor)" : "") +
             (clauses.empty() ? Phrase() : ", and " + series(clauses)));
  return has_rounding(smooth) ? smoothed(std::move(start), relation, setting) : start;
}

}  // namespace knaster::explain
