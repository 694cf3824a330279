// A polynomial has a sign if its Taylor coefficients at the least value of a variable all have it, or if each of its
// factors has one.
#include "tactics/prover/identity/signs.hpp"

#include "core/base/error.hpp"
#include "tactics/algebra/rational/polynomials.hpp"

namespace knaster::identity {
namespace {

using inequality::Branch;

int known_sign(const Branch& branch, const Poly& poly) {
  return branch.knows(positive(poly)) ? 1 : branch.knows(positive(-poly)) ? -1 : 0;
}

int sign_by_expansion(Branch& branch, const Poly& poly, const Atom& x) {
  const auto least = x.is_integer() ? branch.least(x) : std::nullopt;
  const auto about_zero = least ? inequality::coefficients_in(poly, x) : std::nullopt;
  if (!about_zero) return 0;
  const std::vector<Poly> taylor = inequality::shifted(*about_zero, *least, 1);
  const int sign = known_sign(branch, taylor[0]);
  if (sign == 0) return 0;
  std::vector<Combine::Product> products = {{{positive(taylor[0].scaled(sign))}}};
  for (std::size_t i = 1; i < taylor.size(); ++i) {
    std::vector<Fact> factors(i, non_negative(Poly(x) - *least));
    factors.push_back(non_negative(taylor[i].scaled(sign)));
    if (!branch.knows(factors.back())) return 0;
    products.push_back({std::move(factors)});
  }
  return branch.derive(std::move(products)) ? sign : 0;
}

int sign_without_factoring(Branch& branch, const Poly& poly) {
  if (const int sign = known_sign(branch, poly)) return sign;
  for (const Atom& x : inequality::variables_in(poly)) {
    if (const int sign = sign_by_expansion(branch, poly, x)) return sign;
  }
  return 0;
}

int sign_by_factors(Branch& branch, const Poly& poly) {
  if (!inequality::is_polynomial(poly) || rational::total_degree(poly) < 2) return 0;
  rational::Factored factors;
  try {
    factors = rational::factorise(poly);
  } catch (const LimitError&) {
    return 0;
  }
  int sign = sign_of(factors.unit);
  std::vector<Fact> signed_factors;
  for (const auto& [factor, times] : factors.powers) {
    const int own = sign_without_factoring(branch, factor);
    if (own == 0) return 0;
    if (times % 2 == 1) sign *= own;
    signed_factors.insert(signed_factors.end(), times, positive(factor.scaled(own)));
  }
  return branch.derive({{std::move(signed_factors)}}) ? sign : 0;
}

}  // namespace

int establish_sign(Branch& branch, const Poly& poly) {
  const int sign = sign_without_factoring(branch, poly);
  return sign != 0 ? sign : sign_by_factors(branch, poly);
}

}  // namespace knaster::identity
