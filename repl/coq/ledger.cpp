// The hypotheses behind the kernel's limits, and the proofs of what it knows from them.
#include <fmt/format.h>

#include <algorithm>

#include "repl/coq/branch.hpp"
#include "repl/coq/enclosures.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

// A polynomial that is not a number, as `scale * key + offset`.
struct Keyed {
  explicit Keyed(const Poly& poly) : offset(poly.constant_term()), key(poly - offset), scale(key.content()) {
    if (key.terms().rbegin()->second < 0) scale = -scale;
    key = key.scaled(1 / scale);
  }
  Rational offset;
  Poly key;
  Rational scale;
};

bool is_enough(const Rational& margin, bool from_strict, Fact::Sign wanted) {
  return margin > 0 || (margin == 0 && (from_strict || wanted != Fact::Sign::Positive));
}

// An equality is two inequalities.
std::vector<Known> sides_of(const Known& known) {
  if (known.sign != Fact::Sign::Zero) return {known};
  return {{known.proof, known.quantity}, {known.proof, -known.quantity}};
}

}  // namespace

std::optional<std::vector<Evidence>> Branch::justify(const Quantity& goal, Fact::Sign sign, const Parts& parts) {
  Poly formal = goal.formal;
  Poly rest = goal.poly;
  bool strict = false;
  for (const auto& [known, weight] : parts) {
    if (known.sign != Fact::Sign::Zero && (weight < 0 || sign == Fact::Sign::Zero)) return std::nullopt;
    formal += known.quantity.formal.scaled(-weight);
    rest += known.quantity.poly.scaled(-weight);
    strict = strict || (known.sign == Fact::Sign::Positive && weight > 0);
  }
  // What is left may be 0 in disguise.
  const Rational margin = rest.rational().value_or(0);
  if (sign == Fact::Sign::Zero ? margin != 0 : !is_enough(margin, strict, sign)) return std::nullopt;
  auto proofs = vanishes(formal - margin);
  if (!proofs) return std::nullopt;
  for (const Part& part : parts) proofs->push_back(part.known.proof);
  return proofs;
}

Evidence Branch::conclude(const std::string& statement, const Quantity& goal, Fact::Sign sign, const Parts& parts) {
  if (const Evidence* earlier = stated_.find(statement)) return *earlier;
  const auto proofs = justify(goal, sign, parts);
  return proofs ? linear(statement, *proofs) : gap(fmt::format("the algebra that gives `{}`", describe(goal.poly)));
}

std::optional<Parts> Branch::support_by_limit(const Fact& fact) const {
  if (const auto number = fact.poly.rational()) {
    return is_enough(*number, false, fact.sign) ? std::optional(Parts{}) : std::nullopt;
  }
  const Keyed goal(fact.poly);
  const std::vector<Known>* limits = limits_.find(goal.key);
  if (limits == nullptr) return std::nullopt;
  // The earliest that is enough, so that a limit is rounded only where that matters.
  for (const Known& known : *limits) {
    const Keyed limit(known.quantity.poly);
    const Rational weight = goal.scale / limit.scale;
    if (weight > 0 && is_enough(goal.offset - weight * limit.offset, known.fact().is_strict(), fact.sign)) {
      return Parts{{known, weight}};
    }
  }
  return std::nullopt;
}

std::optional<Rational> Branch::limit(const Poly& poly, int side) const {
  const Keyed goal(poly);
  const std::vector<Known>* limits = limits_.find(goal.key);
  if (limits == nullptr) return std::nullopt;
  std::optional<Rational> best;
  for (const Known& known : *limits) {
    const Keyed each(known.quantity.poly);
    const Rational weight = goal.scale / each.scale;
    const Rational value = goal.offset - weight * each.offset;
    if (side * weight > 0 && (!best || side * value > side * *best)) best = value;
  }
  return best;
}

std::optional<Parts> Branch::support(const Fact& fact) {
  if (auto parts = support_by_limit(fact)) return parts;
  return fact.poly.is_constant() ? support_of_constant(*this, fact) : support_by_signs(fact);
}

Evidence Branch::show(const std::string& statement, const Quantity& goal, Fact::Sign sign) {
  if (closed()) return gap("");
  if (const Evidence* earlier = stated_.find(statement)) return *earlier;
  if (sign == Fact::Sign::Zero && goal.poly.is_constant()) return conclude(statement, goal, sign, {});
  std::vector<Evidence> proofs;
  for (const Known& side : sides_of({"", goal, sign})) {
    const auto parts = support(side.fact());
    const auto more = parts ? justify(side.quantity, side.sign, *parts) : std::nullopt;
    if (!more) return gap(fmt::format("the sign of `{}`", describe(goal.poly)));
    proofs.insert(proofs.end(), more->begin(), more->end());
  }
  return linear(statement, proofs);
}

Known Branch::show(const Quantity& goal, Fact::Sign sign) {
  return {show(sign_statement(goal.text, sign), goal, sign), goal, sign};
}

// Returns the limits that it adds.
std::vector<Known> Branch::record(const Known& known) {
  if (known.quantity.poly.is_constant()) return sides_of(known);
  Known plain{known.proof, of(known.quantity.poly), known.sign};
  if (plain.quantity.formal != known.quantity.formal) {
    plain.proof = conclude(sign_statement(plain.quantity.text, plain.sign), plain.quantity, plain.sign, {{known}});
  }
  const Poly key = Keyed(plain.quantity.poly).key;
  std::vector<Known> added = sides_of(plain);
  for (const Known& side : facts.knows_integer(key) ? sides_of(plain) : std::vector<Known>{}) {
    const Keyed form(side.quantity.poly);
    const Rational offset = form.offset / cln::abs(form.scale);
    const Integer whole = side.fact().is_strict() ? ceil_of(offset) - 1 : floor_of(offset);
    const Quantity rounded = of(key.scaled(sign_of(form.scale)) + whole);
    if (whole == offset || support_by_limit(non_negative(rounded.poly))) continue;
    const Evidence near =
        conclude("-1 < " + rounded.text, rounded + 1, Fact::Sign::Positive, {{side, 1 / cln::abs(form.scale)}});
    const Evidence proof = exact("0 <= " + rounded.text, application("round_up", {integer(rounded.poly), near}));
    added.push_back({proof, rounded});
  }
  std::vector<Known> limits = limits_.contains(key) ? *limits_.find(key) : std::vector<Known>{};
  limits.insert(limits.end(), added.begin(), added.end());
  limits_.set(key, std::move(limits));
  return added;
}

// Closes the goal if the opposite of this inequality is known too.
bool Branch::refute(const Known& known, bool by_signs) {
  const Fact opposite = known.fact().negated();
  auto parts = by_signs || opposite.poly.is_constant() ? support(opposite) : support_by_limit(opposite);
  if (!parts) return false;
  parts->push_back({known});
  contradict(conclude("False", 0, Fact::Sign::Positive, *parts));
  return true;
}

void Branch::learn(const Known& known) {
  if (closed()) return;
  for (const Known& limit : record(known)) {
    if (refute(limit, false)) return;
  }
}

void Branch::assume(const Known& known) {
  facts.assume(known.fact());
  learn(known);
  if (!facts.absurd() || closed()) return;
  for (const Known& side : sides_of(known)) {
    if (refute(side, true)) return;
  }
  contradict(gap(fmt::format("the sign of `{}`", describe(known.quantity.poly))));
}

void Branch::part(Branch& holds, Branch& fails, const Fact& fact) {
  const Quantity quantity = holds.of(fact.poly);
  const auto [yes, no] =
      part(holds, fails, application(fact.is_strict() ? "strict_split" : "weak_split", {quantity.text}));
  holds.stated_.set(sign_statement(quantity.text, fact.sign), yes);
  holds.assume({yes, quantity, fact.sign});
  fails.assume({no, -quantity, fact.negated().sign});
}

}  // namespace knaster::coq
