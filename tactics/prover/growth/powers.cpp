// From a >= b > 0 follow a^d >= b^d and ln(a) >= ln(b). That cancels either the exponential in the goal, and leaves a
// polynomial in the call, or else the calls, and leaves a function of the variable.
#include "tactics/prover/growth/powers.hpp"

#include "tactics/prover/inequality/refute.hpp"
#include "tactics/prover/inequality/search.hpp"

namespace knaster {
namespace {

constexpr int kRaisingFuel = 4;

Poly exponential_part(const Poly& poly) {
  Poly part;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    const auto grows = [](const auto& factor) {
      return factor.first.is(Atom::Kind::Exp) && !factor.first.is_constant();
    };
    if (std::ranges::any_of(monomial, grows)) part += Poly::of(monomial, coefficient);
  }
  return part;
}

// Adds to each fact the multiple of this one's power that cancels its exponential.
void cancel_by_power(inequality::Branch& branch, const Fact& bound, int degree) {
  const Poly exponential = exponential_part(bound.poly);
  const int side = branch.knows(positive(exponential)) ? 1 : -1;
  const Poly a = exponential.scaled(side);
  const Poly b = (exponential - bound.poly).scaled(side);
  std::vector<Combine::Product> products;
  for (int i = 0; i < degree; ++i) {
    inequality::Facts factors(static_cast<std::size_t>(i), positive(a));
    factors.resize(static_cast<std::size_t>(degree - 1), positive(b));
    factors.push_back(bound);
    products.push_back({factors});
  }
  if (!branch.derive(products)) return;
  const Fact raised = non_negative((a.power(degree) - b.power(degree)).scaled(side));
  for (const Fact& goal : branch.facts()) {
    const auto weight = (-exponential_part(goal.poly) * exponential_part(raised.poly).inverse()).rational();
    if (weight.value_or(0) > 0) branch.derive({{{goal}}, {{raised, positive(*weight)}}});
  }
}

std::vector<Atom> calls_within(const Poly& poly) {
  return inequality::of_kind(inequality::atoms_in(poly), Atom::Kind::Opaque);
}

// The B of a fact that reads `call >= B` (side 1) or `call <= B` (side -1).
std::optional<Poly> limit_of_call(const inequality::Branch& branch, const Atom& call, int side) {
  for (const Fact& fact : branch.facts()) {
    const Rational slope = fact.poly.coefficient({{call, 1}});
    if (sign_of(slope) != side) continue;
    const Poly limit = call - fact.poly.scaled(1 / slope);
    if (calls_within(limit).empty() && !limit.rational()) return limit;
  }
  return std::nullopt;
}

// Derives how far this rising function of a call is from its value at the call's limit on that side.
std::optional<Fact> gap_to_limit(inequality::Branch& branch, const Poly& function, int side) {
  const Atom call = calls_within(function).front();
  const std::optional<Poly> limit = limit_of_call(branch, call, side);
  if (!limit) return std::nullopt;
  const Fact gap = non_negative((function - function.substitute(call, *limit)).scaled(side));
  if (function == call) return gap;
  const Poly low = side > 0 ? *limit : call;
  const Poly high = side > 0 ? call : *limit;
  const auto is_plain = [](const Fact& fact) { return calls_within(fact.poly).empty(); };
  const Fact rise = non_negative(high.ln() - low.ln());
  if (!inequality::Search(kRaisingFuel).prove(branch, positive(low), is_plain) ||
      !branch.lemma("ln rises", {low, high}))
    return std::nullopt;
  const auto& [atom, exponent] = function.terms().begin()->first.front();
  if (atom.is(Atom::Kind::Exp)) branch.lemma("exp rises", {low.ln().scaled(exponent), high.ln().scaled(exponent)});
  return branch.knows(rise) && branch.knows(gap) ? std::optional(gap) : std::nullopt;
}

// Puts limits in place of the goal's calls.
bool cancel_calls(inequality::Branch& branch, const Fact& goal) {
  std::vector<Combine::Product> sum = {{{goal}}};
  for (const auto& [monomial, coefficient] : goal.poly.terms()) {
    const Poly function = Poly::of(monomial);
    if (calls_within(function).empty()) continue;
    const auto gap = gap_to_limit(branch, function, -sign_of(coefficient));
    if (!gap) return false;
    sum.push_back({{*gap, positive(cln::abs(coefficient))}});
  }
  return branch.derive(sum);
}

}  // namespace

std::optional<Proof> refute_by_monotonicity(const Sequent& facts) {
  inequality::Branch branch(facts);
  for (const Fact& goal : facts.facts()) {
    const auto has_call = [](const auto& term) { return !calls_within(Poly::of(term.first)).empty(); };
    if (std::ranges::count_if(goal.poly.terms(), has_call) < 2 || !cancel_calls(branch, goal)) continue;
    branch.forget_if([](const Fact& fact) { return !calls_within(fact.poly).empty(); });
    return inequality::Search(kRaisingFuel).refute(branch) ? std::optional(std::move(branch.steps())) : std::nullopt;
  }
  return find_refutation(facts).proof;
}

std::optional<Proof> refute_by_raising(const Sequent& facts, int degree) {
  inequality::Branch branch(facts);
  for (const Fact& fact : facts.facts()) {
    const Poly exponential = exponential_part(fact.poly);
    if (!exponential.is_zero() && inequality::is_linear(fact.poly - exponential)) cancel_by_power(branch, fact, degree);
  }
  branch.forget_if([](const Fact& fact) { return !exponential_part(fact.poly).is_zero(); });
  return inequality::Search(kRaisingFuel).refute(branch) ? std::optional(std::move(branch.steps())) : std::nullopt;
}

}  // namespace knaster
