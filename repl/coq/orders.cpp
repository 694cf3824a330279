#include "repl/coq/orders.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/term/thresholds.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

// The theorem keeps only the bounds with their constants. Those are among the numbers in them.
Constants constants_in(const System& system, const Bound& order, const Claim& premise) {
  const auto numbers_in = [](const Term& term) {
    std::vector<Rational> numbers = {1};
    for (const Term& number : subterms(term, Op::Number)) numbers.push_back(cln::abs(number.number()));
    if (term.is(Op::Number)) numbers.push_back(term.number());
    return numbers;
  };
  const auto factors_in = [&](const Bound& bound) {
    std::vector<Rational> factors = numbers_in(bound.value);
    for (const Rational& own : order.value.is(Op::Number) && order.value != 0 ? factors : std::vector<Rational>{}) {
      factors.push_back(own / order.value.number());
    }
    return factors;
  };
  const std::vector<Term> conditions = conjuncts(premise.bounds.front().condition);
  const bool has_threshold = !growing_variables(system, order).empty();
  const Integer threshold = has_threshold ? floor_of(conditions.at(0)[1].number()) : 0;
  for (const Rational& lower : factors_in(premise.bounds.front())) {
    for (const Rational& upper : factors_in(premise.bounds.back())) {
      const Constants constants{lower, upper, threshold};
      if (lower > 0 && upper > 0 && with_constants(system, order, constants) == premise) return constants;
    }
  }
  throw Unsupported("the constants of the order");
}

}  // namespace

Introduced introduce_over_integers(Names& names, const Form& form) {
  Introduced result;
  std::vector<std::string> introduced;
  for (const auto& [name, integer] : form.variables) {
    introduced.push_back(names.variable(name));
    result.point.push_back(integer ? application("IZR", {introduced.back()}) : introduced.back());
    if (integer) result.integers.push_back(application("integer_Z", {introduced.back()}));
  }
  for (const Term& condition : form.conditions) {
    if (!condition.is(Op::True)) introduced.push_back(names.new_hypothesis());
    result.conditions.push_back(condition.is(Op::True) ? "I" : introduced.back());
  }
  if (!introduced.empty()) result.tactic = fmt::format("intros {}. ", fmt::join(introduced, " "));
  return result;
}

Stated order_of_growth(Development& development, const Theorem& theorem, std::size_t part) {
  const System& system = theorem.system();
  const Bound& order = theorem.claim().bounds[part];
  if (order.relation > Relation::BigTheta) throw Unsupported("the limit behind o, omega or `~`");
  if (theorem.certificate().premises.size() != theorem.claim().bounds.size()) throw Unsupported("the master theorem");
  const Theorem& premise = theorem.certificate().premises[part];
  if (premise.claim().is_asymptotic()) throw Unsupported("an order that follows from another");
  const Constants constants = constants_in(system, order, premise.claim());
  Names& names = development.workshop().names;

  // A name with `#` is no user's.
  std::vector<std::string> witnesses;
  std::vector<std::string> quantified;
  const auto constant = [&](const char* name, const Rational& value) {
    quantified.push_back(names.variable(name));
    witnesses.push_back(number_text(value));
    return variable(name);
  };
  const bool above = order.relation != Relation::BigOmega;
  const bool below = order.relation != Relation::BigO;
  const Term lower = below ? constant("c#low", constants.lower) : 0;
  const Term upper = above ? constant("c#high", constants.upper) : 0;
  std::string signs;
  std::string proof;
  for (const std::string& name : quantified) {
    signs += fmt::format("0 < {} /\\ ", name);
    proof += "split; [lra|]. ";
  }
  Form form = form_of(system, order.with(Relation::AtMost, 0));
  const std::set<std::string> growing = growing_variables(system, order);
  const Term threshold = growing.empty() ? 0 : constant("n#0", constants.threshold);
  std::vector<Term> far;
  for (const std::string& name : growing) far.push_back(compare(variable(name), Op::GreaterEqual, threshold));
  form.conditions.push_back(all_of(far));

  std::vector<Term> sides;
  for (const Bound& bound : premise.claim().bounds) {
    const Term size = order.relation == Relation::BigOmega ? size_of_order(system, order) : order.value;
    const Term multiple = bound.relation == Relation::AtMost ? upper * size : below ? lower * size : -(upper * size);
    sides.push_back(order.with(bound.relation, order.main_term + multiple).statement());
  }
  form.conclusion = all_of(sides);

  const Introduced start = introduce_over_integers(names, form);
  std::vector<Evidence> bounds;
  for (const auto& citation : development.prove(premise).parts) {
    const Evidence whole = instance(citation.value().proof, start.point, start.integers,
                                    {start.conditions[0], "ltac:(logically " + together(start.conditions) + ")"});
    bounds.push_back(citation->has_integer ? application("proj1", {whole}) : whole);
  }
  return {fmt::format("exists {} : R, {}{}", fmt::join(quantified, " "), signs, development.text(form, true)),
          fmt::format("exists {}. {}{}linear {}.", fmt::join(witnesses, ", "), proof, start.tactic, together(bounds))};
}

}  // namespace knaster::coq
