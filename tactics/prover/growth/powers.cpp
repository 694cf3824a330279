// From a >= b > 0 follows a^d >= b^d. That cancels the exponential in the goal, and leaves a polynomial in the call.
#include "tactics/prover/growth/powers.hpp"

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

}  // namespace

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
