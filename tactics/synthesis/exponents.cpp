#include "tactics/synthesis/exponents.hpp"

#include <algorithm>

#include "tactics/algebra/numeric/fractions.hpp"
#include "tactics/synthesis/interpolate.hpp"
#include "tactics/synthesis/sequences.hpp"

namespace knaster {
namespace {

constexpr int kMostExponents = 24;
constexpr std::size_t kMostPrimes = 4;

// The exponent of `prime` in the term, where a call stands for its own exponent. Adds the primes that it meets.
std::optional<Term> exponent_in(const Term& term, const Integer& prime, std::set<Integer>& primes) {
  if (term.is(Op::Call)) return subterms(term, Op::Call).size() == 1 ? std::optional(term) : std::nullopt;
  if (term.is(Op::Number) && cln::plusp(term.number()) && bit_size(term.number()) < 256) {
    std::map<Integer, int> factors = prime_factors(term.number());
    for (const auto& factor : factors) primes.insert(factor.first);
    return factors[prime];
  }
  if (term.is(Op::Sqrt) || (term.is(Op::Power) && !contains(term[1], Op::Call))) {
    const auto base = exponent_in(term[0], prime, primes);
    return base ? std::optional(*base * (term.is(Op::Sqrt) ? ratio(1, 2) : term[1])) : std::nullopt;
  }
  if (!term.is(Op::Multiply) && !term.is(Op::Divide)) return std::nullopt;
  Term total = 0;
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    const auto part = exponent_in(term[i], prime, primes);
    if (!part) return std::nullopt;
    total = term.is(Op::Divide) && i == 1 ? total - *part : total + *part;
  }
  return total;
}

// The cases of the equation, with the first values as numbers.
std::vector<Piece> cases_with_table(Observations& observations, const Structure& structure) {
  std::vector<Piece> pieces;
  for (Integer n = structure.first; n < structure.settled; ++n) {
    const auto value = observations.solution(structure.equation.name, {n});
    if (!value || !value->exact()) return {};
    pieces.push_back({compare(structure.variable(), Op::Equal, n), value->value});
  }
  pieces.insert(pieces.end(), structure.recursive.begin(), structure.recursive.end());
  return pieces;
}

std::optional<Term> solved(const Equation& equation) {
  System system;
  system.define(equation);
  Observations observations(system);
  const Structure structure(observations, equation.name);
  const auto value = by_guessed_recurrence(observations, structure);
  return value ? value : interpolate(observations, structure);
}

}  // namespace

std::optional<Term> by_exponents(Observations& observations, const Structure& structure) {
  const Equation& equation = structure.equation;
  if (!structure.univariate() || structure.settled - structure.first > kMostExponents ||
      observations.system().reachable({equation.name}).size() > 1) {
    return std::nullopt;
  }
  const std::vector<Piece> pieces = cases_with_table(observations, structure);
  std::set<Integer> primes;
  const auto is_product = [&](const Piece& piece) {
    return !contains(piece.guard, Op::Call) && exponent_in(piece.value, 2, primes);
  };
  if (pieces.empty() || !std::ranges::all_of(pieces, is_product) || primes.size() > kMostPrimes) return std::nullopt;

  Term product = 1;
  for (const Integer& prime : std::set(primes)) {
    std::vector<Piece> exponents = pieces;
    for (Piece& piece : exponents) piece.value = exponent_in(piece.value, prime, primes).value_or(0);
    const auto exponent = solved({equation.name, equation.variables, from_pieces(exponents), equation.condition});
    if (!exponent) return std::nullopt;
    product = product * power(prime, *exponent);
  }
  return contains(product, Op::Cases) ? from_pieces(pieces_of(product, equation.domain())) : product;
}

}  // namespace knaster
