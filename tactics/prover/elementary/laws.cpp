// Equalities that leave a difference with fewer factorials, roundings or remainders.
#include "tactics/prover/elementary/moves.hpp"

namespace knaster::elementary {
namespace {

constexpr int kLongestFactorialStep = 4;

std::optional<Move> factorial_law(const Assumptions& assumptions, const Poly& difference) {
  Move move{Op::Equal, difference, {Ground::Kind::Facts}};
  const std::vector<Atom> factorials = inequality::of_kind(inequality::atoms_in(difference), Kind::Factorial);
  for (const Atom& higher : factorials) {
    Rational steps = 0;
    for (const Atom& lower : factorials) {
      const auto apart = (higher.arg() - lower.arg()).rational();
      if (apart && is_integer(*apart) && *apart <= kLongestFactorialStep) steps = cln::max(steps, *apart);
    }
    if (steps == 0) continue;
    Poly value = (higher.arg() - steps).factorial();
    Term product = 1;
    for (int i = 0; i < steps; ++i) product = product * assumptions.term_of(higher.arg() - i);
    move.ground.facts.push_back(compare(assumptions.term_of(higher), Op::Equal, product * assumptions.term_of(value)));
    for (int i = 0; i < steps; ++i) value = value * (higher.arg() - i);
    move.rests_on.push_back(zero(higher - value));
    move.next = move.next.substitute(higher, value);
  }
  return move.rests_on.empty() ? std::nullopt : std::optional(move);
}

// floor(log2(2*k + 1)) = floor(log2(2*k)), and ceil(log2(2*k + 1)) = ceil(log2(2*k + 2)).
std::optional<Move> rounded_logarithm_law(const Assumptions& assumptions, const Poly& difference) {
  const auto base = assumptions.log_unit().exp().rational();
  if (!base || !is_integer(*base)) return std::nullopt;
  for (const Atom& atom : inequality::atoms_in(difference)) {
    if (!atom.is(Kind::Floor) && !is_named(atom, kCeiling)) continue;
    const auto logarithm = (atom.arg() * assumptions.log_unit()).atom();
    if (!logarithm || !logarithm->is(Kind::Ln)) continue;
    const Rational offset = logarithm->arg().constant_term();
    const Poly quotient = (logarithm->arg() - offset).scaled(1 / *base) +
                          Poly(atom.is(Kind::Floor) ? floor_of(offset / *base) : ceil_of(offset / *base));
    if (!quotient.is_integer() || !is_plain(assumptions, positive(quotient))) continue;
    const Poly inner = quotient.ln() * assumptions.log_unit().inverse() + 1;
    const Poly value = atom.is(Kind::Floor) ? inner.floor() : ceiling_of(inner);
    const Ground ground{.kind = Ground::Kind::NoPowerBetween,
                        .facts = {compare(assumptions.term_of(atom), Op::Equal, assumptions.term_of(value))},
                        .subject = *base};
    return Move{Op::Equal, difference.substitute(atom, value), ground, {zero(atom - value)}};
  }
  return std::nullopt;
}

// The setting gives the value of a rounding.
std::optional<Move> given_value_law(const Assumptions& assumptions, const Poly& difference) {
  for (const Item& item : assumptions.items()) {
    const auto atom =
        item.fact.is_equality() && !item.source ? assumptions.poly_of(item.statement[0]).atom() : std::nullopt;
    if (!atom || atom->is(Kind::Variable) || !difference.mentions(*atom) || (*atom - item.fact.poly).mentions(*atom))
      continue;
    return Move{Op::Equal,
                difference.substitute(*atom, *atom - item.fact.poly),
                {Ground::Kind::Facts, {item.statement}},
                {item.fact}};
  }
  return std::nullopt;
}

// A division that leaves nothing, or everything; and a remainder in terms of its quotient.
std::optional<Move> quotient_law(const Assumptions& assumptions, const Poly& difference) {
  Move move{Op::Equal, difference, {Ground::Kind::Facts}};
  const std::set<Atom> atoms = outer_atoms(difference);
  for (const Atom& atom : atoms) {
    const bool is_remainder = is_named(atom, kRemainder);
    if (!is_remainder && !atom.is(Kind::Floor)) continue;
    const Poly quotient = is_remainder ? atom.args()[0] * atom.args()[1].inverse() : atom.arg();
    if (!inequality::is_polynomial(fraction_of(quotient).top)) continue;
    const auto is_zero = [&] {
      return assumptions.confirms(non_negative(quotient)) && assumptions.confirms(positive(1 - quotient));
    };
    const auto is_its_floor = [&](const Atom& other) {
      return other.is(Kind::Floor) && (quotient.floor() - other).is_constant();
    };
    const auto is_its_kin = [&](const Atom& other) {
      return other != atom && is_named(other, kRemainder) && for_kernel(other) == for_kernel(atom);
    };
    if (!is_zero() &&
        !(is_remainder && (std::ranges::any_of(atoms, is_its_floor) || std::ranges::any_of(atoms, is_its_kin))))
      continue;
    const Poly value = !is_remainder ? Poly() : is_zero() ? atom.args()[0] : for_kernel(atom);
    move.ground.facts.push_back(compare(assumptions.term_of(atom), Op::Equal, assumptions.term_of(value)));
    move.rests_on.push_back(zero(atom - value));
    move.next = move.next.substitute(atom, value);
  }
  return move.rests_on.empty() ? std::nullopt : std::optional(move);
}

// A remainder whose dividend is below the divisor, or equal to it.
std::optional<Move> small_dividend_law(const Assumptions& assumptions, const Poly& difference) {
  for (const Atom& atom : outer_atoms(difference)) {
    if (!is_named(atom, kRemainder) || has_unknown(atom)) continue;
    const Poly& dividend = atom.args()[0];
    const Poly& divisor = atom.args()[1];
    if (divisor.is_constant() || !assumptions.confirms(positive(divisor))) continue;
    const Term top = assumptions.term_of(dividend);
    const Term bottom = assumptions.term_of(divisor);
    if (assumptions.confirms(positive(divisor - dividend)) && assumptions.confirms(non_negative(dividend))) {
      const Term within = all_of({compare(0, Op::LessEqual, top), compare(top, Op::Less, bottom)});
      return Move{Op::Equal, difference.substitute(atom, dividend), {Ground::Kind::Facts, {within}}};
    }
    if (assumptions.confirms(zero(divisor - dividend)))
      return Move{Op::Equal, difference.substitute(atom, 0), {Ground::Kind::Facts, {compare(top, Op::Equal, bottom)}}};
  }
  return std::nullopt;
}

}  // namespace

std::set<Atom> outer_atoms(const Poly& poly) {
  std::set<Atom> atoms;
  for (const auto& term : poly.terms()) {
    for (const auto& factor : term.first) atoms.insert(factor.first);
  }
  return atoms;
}

std::optional<Move> law_for(const Assumptions& assumptions, const Poly& difference) {
  if (auto move = factorial_law(assumptions, difference)) return move;
  if (auto move = rounded_logarithm_law(assumptions, difference)) return move;
  if (auto move = given_value_law(assumptions, difference)) return move;
  if (auto move = quotient_law(assumptions, difference)) return move;
  return small_dividend_law(assumptions, difference);
}

}  // namespace knaster::elementary
