#include "repl/explain/values.hpp"

#include <cmath>

#include "core/syntax/precedence.hpp"
#include "repl/explain/latex.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/trial.hpp"
#include "tactics/sampling/sampler.hpp"

namespace knaster::explain {
namespace {

constexpr std::size_t kLongestNumber = 30;

std::optional<Term> exact_term(const Value& value) {
  if (!value.is_rational() || bit_size(value.rational()) > 100) return std::nullopt;
  return Term(value.rational());
}

// Cut off, not rounded, since an ellipsis follows: "9.50977" or "4.97323e14".
std::string leading_digits(const Rational& value, int digits) {
  const Rational size = cln::abs(value);
  if (size == 0) return "0";
  const int rough = static_cast<int>(to_string(cln::numerator(size)).size()) -
                    static_cast<int>(to_string(cln::denominator(size)).size());
  const int exponent = size < power_of(10, rough) ? rough - 1 : rough;
  std::string text = to_string(floor_of(size * power_of(10, digits - 1 - exponent)));
  if (exponent < -6 || exponent >= digits - 1) {
    text = text.insert(1, ".") + "e" + std::to_string(exponent);
  } else {
    text = exponent < 0 ? "0." + std::string(-exponent - 1, '0') + text : text.insert(exponent + 1, ".");
  }
  return (value < 0 ? "-" : "") + text;
}

// The case that applies, for a closed term.
Term applicable(const Term& term, Evaluator& evaluator) {
  for (std::size_t i = 0; term.is(Op::Cases) && i < term.args().size(); i += 2) {
    if (evaluator.holds(term[i])) return applicable(term[i + 1], evaluator);
  }
  return term;
}

// The same term, with the arguments of its calls worked out, or the calls themselves. Ranges are left alone.
Term worked_out(const Term& term, Evaluator& evaluator, bool calls) {
  if (term.is_range() || term.is(Op::Cases)) return term;
  if (term.is(Op::Call) && calls) return exact_term(evaluator.value(term)).value_or(term);
  std::vector<Term> args;
  for (const Term& arg : term.args()) {
    args.push_back(term.is(Op::Call) ? exact_term(evaluator.value(arg)).value_or(arg)
                                     : worked_out(arg, evaluator, calls));
  }
  return term.with_args(std::move(args));
}

}  // namespace

Run number(const Value& value, int digits) {
  if (const auto exact = exact_term(value); exact && to_string(exact->number()).size() <= kLongestNumber)
    return formula(*exact);
  // The outer end of the enclosure, so that a value that is exactly 2 does not begin 1.99.
  const auto [low, high] = value.enclosure();
  const std::string text = leading_digits(low > 0 ? high : high < 0 ? low : Rational(0), digits);
  const std::size_t mark = text.find('e');
  if (mark == std::string::npos) return {text + "...", text + "\\ldots"};
  return {text.substr(0, mark) + "..." + text.substr(mark),
          text.substr(0, mark) + "\\ldots \\times 10^{" + text.substr(mark + 1) + "}"};
}

std::pair<Run, Run> contrast(const Value& a, const Value& b) {
  const int digits = std::abs(a.to_double() - b.to_double()) > 1e-4 * std::abs(a.to_double()) ? 6 : 25;
  return {number(a, digits), number(b, digits)};
}

Run related(const Run& a, Op relation, const Run& b) {
  return {a.text + " " + comparison_symbol(relation) + " " + b.text,
          *a.latex + " " + to_latex(relation) + " " + *b.latex};
}

Term call_at(const std::string& function, const Point& point) { return call(function, {point.begin(), point.end()}); }

Substitution values_at(const std::vector<std::string>& names, const Point& point) {
  return bind_all(names, {point.begin(), point.end()});
}

Term place(const std::vector<std::string>& names, const Point& point) {
  std::vector<Term> parts;
  for (std::size_t i = 0; i < names.size(); ++i) parts.push_back(compare(variable(names[i]), Op::Equal, point[i]));
  return all_of(parts);
}

Op comparison_of(Sense sense) {
  return sense == Sense::Equal ? Op::Equal : sense == Sense::AtMost ? Op::LessEqual : Op::GreaterEqual;
}

std::optional<std::vector<Point>> few_points(const std::vector<std::string>& names, const Term& condition, int most) {
  const Term simple = simplify(condition);
  if (simple.is(Op::False)) return std::vector<Point>{};
  if (contains(condition, Op::Call)) return std::nullopt;
  std::vector<Point> points = {{}};
  for (const std::string& name : names) {
    std::optional<Interval> hull;
    for (const Term& part : simple.is(Op::Or) ? simple.args() : std::vector{simple}) {
      const Interval own = interval_of(name, part);
      if (!own.least || !own.most) return std::nullopt;
      hull = hull ? Interval{cln::min(*hull->least, *own.least), cln::max(*hull->most, *own.most)} : own;
    }
    if ((*hull->most - *hull->least + 1) * static_cast<int>(points.size()) > most) return std::nullopt;
    std::vector<Point> longer;
    for (const Point& point : points) {
      for (Integer x = *hull->least; x <= *hull->most; x = x + 1) longer.emplace_back(point).push_back(x);
    }
    points = std::move(longer);
  }
  Evaluator evaluator{System()};
  const Evaluator::Formula inside = evaluator.compile(condition, names);
  std::erase_if(points, [&](const Point& point) {
    return trial(kMillisecond, [&] { return evaluator.holds(inside, point); }).result != true;
  });
  return points;
}

Phrase base_case(const System& system, Evaluator& evaluator, const Bound& bound, const Point& point) {
  const Term subject = call_at(bound.function, point);
  const Term claimed = substitute(bound.value, values_at(bound.variables, point));
  const auto sides = trial(100 * kMillisecond, [&] {
                       return contrast(evaluator.precise_value(subject), evaluator.precise_value(claimed));
                     }).result;
  if (!sides) return substitute(bound.statement(), values_at(bound.variables, point));
  const Run known = related(formula(subject), comparison_of(system.at(bound.function).sense), sides->first);
  if (bound.relation == Relation::Defined || bound.relation == Relation::Equal) return Phrase(known);
  return Phrase(related(known, bound.statement().op(), sides->second));
}

Phrase base_cases(const System& system, Evaluator& evaluator, const Bound& bound, std::vector<Point> points) {
  constexpr std::size_t kListed = 8;
  sort_points(points);
  const std::size_t shown = points.size() > kListed ? kListed - 3 : points.size();
  Phrase words;
  for (std::size_t i = 0; i < shown; ++i)
    words += Phrase(i == 0 ? "" : "; ") + base_case(system, evaluator, bound, points[i]);
  if (shown < points.size()) {
    words += "; and so on for " + std::to_string(points.size()) + " points in all, up to " +
             base_case(system, evaluator, bound, points.back());
  }
  if (bound.relation == Relation::Equal) return words + ", as the formula gives.";
  return words + ".";
}

Chain derivation(const System& system, Evaluator& evaluator, const Term& closed_call) {
  const Equation& equation = system.at(closed_call.name());
  Chain chain{closed_call};
  const Term body = applicable(substitute(equation.body, bind_all(equation.variables, closed_call.args())), evaluator);
  const auto add = [&](const Term& term, const char* reason) {
    if (chain.links.empty() || formula(chain.links.back().right).text != formula(term).text)
      chain.links.push_back({Op::Equal, term, reason});
  };
  add(worked_out(body, evaluator, false), "by the equation");
  add(worked_out(body, evaluator, true), "by evaluation");
  if (const auto result = exact_term(evaluator.precise_value(closed_call))) add(*result, "");
  return chain;
}

}  // namespace knaster::explain
