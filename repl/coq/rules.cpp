#include "repl/coq/rules.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

// `factor * quantity = 0`, from a known equality.
Known multiple_of(const Quantity& factor, const Known& equality) {
  return {application("times", {factor.text, equality.proof}), factor * equality.quantity, Fact::Sign::Zero};
}

void take(Branch& branch, const Have& step) {
  Branch opposite = branch;
  Branch::part(branch, opposite, step.fact);
  follow(std::move(opposite), step.opposite);
}

Part product_part(Branch& branch, const Combine::Product& product) {
  const auto equality = std::ranges::find_if(product.factors, &Fact::is_equality);
  if (equality != product.factors.end()) {
    Quantity others = branch.of(product.multiplier);
    for (const Fact& factor : product.factors) {
      if (&factor != &*equality) others = others * branch.of(factor.poly);
    }
    const Known known = branch.show(*equality);
    return others.formal.rational() ? Part{known, *others.formal.rational()} : Part{multiple_of(others, known)};
  }
  const auto number = product.multiplier.rational();
  Rational weight = number ? *number * *number : 1;
  std::optional<Known> all;
  if (!number) {
    const Quantity root = branch.of(product.multiplier);
    all = Known{application("weak_square", {root.text}), root * root};
  }
  for (const Fact& factor : product.factors) {
    if (const auto scale = factor.poly.rational()) {
      weight = weight * *scale;
    } else {
      all = all ? product_of(*all, branch.show(factor)) : branch.show(factor);
    }
  }
  return {all ? *all : branch.show(positive(1)), weight};
}

void take(Branch& branch, const Combine& step) {
  Parts parts;
  Poly sum;
  bool strict = false;
  bool equality = true;
  for (const Combine::Product& product : step.products) {
    parts.push_back(product_part(branch, product));
    const bool vanishes = std::ranges::any_of(product.factors, &Fact::is_equality);
    Poly value = vanishes ? product.multiplier : product.multiplier * product.multiplier;
    for (const Fact& factor : product.factors) value = value * factor.poly;
    sum += value;
    equality = equality && vanishes;
    strict = strict || (product.multiplier == 1 && std::ranges::all_of(product.factors, &Fact::is_strict));
  }
  const Fact::Sign sign = equality ? Fact::Sign::Zero : strict ? Fact::Sign::Positive : Fact::Sign::NonNegative;
  const Quantity total = branch.of(sum);
  branch.assume({branch.conclude(sign_statement(total.text, sign), total, sign, parts), total, sign});
}

void take(Branch& branch, const Clear& step) {
  const auto [product, power] = step.fact.poly.cleared(step.inverse);
  const Poly& denominator = step.inverse.arg();
  const bool upright = cln::evenp(power) || branch.facts.knows(positive(denominator));
  const Quantity d = branch.of(denominator);
  Known known = branch.show(step.fact);
  for (Integer left = power; left > 0; left = left - (cln::oddp(left) ? 1 : 2)) {
    const Known factor = cln::oddp(left) ? branch.show(positive(upright ? denominator : -denominator))
                                         : Known{application("strict_square", {branch.nonzero(denominator)}), d * d,
                                                 Fact::Sign::Positive};
    known = step.fact.is_equality() ? multiple_of(factor.quantity, known) : product_of(known, factor);
  }
  const Quantity result = branch.of(upright ? product : -product);
  const Fact::Sign sign = step.fact.sign;
  branch.assume({branch.conclude(sign_statement(result.text, sign), result, sign, {{known}}), result, sign});
}

void take(Branch& branch, const Lemma& step) { apply_lemma(branch, step); }

void take(Branch& branch, const Define& step) {
  const Quantity value = branch.of(step.value);
  const Evidence equation = branch.obtain(step.variable, application("named", {value.text}), 1).front();
  const Quantity named = branch.of(step.variable);
  if (step.variable.is_integer()) {
    branch.learn_integer(named, branch.exact(application("integer", {named.text}),
                                             application("integer_equal", {equation, branch.integer(step.value)})));
  }
  branch.assume({equation, named - value, Fact::Sign::Zero});
}

void take(Branch& branch, const Substitute& step) {
  const Quantity atom = branch.of(step.atom);
  const Quantity plain = branch.of(step.value);
  const Evidence equation = branch.show(fmt::format("{} = {}", atom.text, plain.text), atom - plain, Fact::Sign::Zero);
  const Quantity value = branch.define(atom.text, plain, equation);
  std::vector<Known> changed;
  for (const Fact& fact : branch.facts.facts()) {
    if (fact.poly.mentions(step.atom)) changed.push_back(branch.show(fact));
  }
  for (const Known& known : changed) branch.facts.apply({Forget{known.quantity.poly}});
  try {
    for (const Known& known : changed) {
      const Quantity rebuilt = branch.substituted(known.quantity.poly, step.atom, value);
      const Quantity result = branch.of(known.quantity.poly.substitute(step.atom, step.value));
      const Parts parts = {{{known.proof, rebuilt, known.sign}}};
      branch.assume(
          {branch.conclude(sign_statement(result.text, known.sign), result, known.sign, parts), result, known.sign});
      if (branch.closed()) return;
    }
  } catch (const OutsideDomain&) {
    // The condition under which the atom has a value has just become false, and has closed the goal.
    branch.contradict(branch.gap(fmt::format("that `{}` is outside a domain", describe(step.value))));
  }
}

void take(Branch& branch, const Forget& step) { branch.facts.apply({step}); }
void take(Branch& branch, const Enumerate& step) { refute_by_enumeration(branch, step); }
void take(Branch& branch, const Dominance& step) { refute_by_dominance(branch, step); }

}  // namespace

void follow(Branch branch, const Proof& proof) {
  for (const Step& step : proof) {
    if (branch.closed()) return;
    std::visit([&](const auto& rule) { take(branch, rule); }, step.rule);
  }
}

}  // namespace knaster::coq
