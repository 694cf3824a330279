// Bounds that a first course knows by name: roundings, monotonicity, ln(x) <= x - 1 and Bernoulli's inequality. Each
// moves the argument of a function to one that the difference has elsewhere, or to a simpler one.
#include "tactics/algebra/expansion.hpp"
#include "tactics/prover/elementary/moves.hpp"

namespace knaster::elementary {
namespace {

constexpr int kDeepestEstimate = 2;
constexpr int kLargestShift = 2;

// A bound on a function, on the side that was asked for.
struct Estimate {
  Poly value;
  Ground ground;
  Fact fact;
  int cost = 2;
  std::function<void(Ground&)> fill_in = {};
};
using Estimates = std::vector<Estimate>;

Op order_for(int side) { return side > 0 ? Op::LessEqual : Op::GreaterEqual; }

Moves estimates_at(const Assumptions& assumptions, const Poly& difference, int depth);

// The term that is greatest far out.
Poly leading_term(const Poly& poly) {
  constexpr inequality::Real kFar = 1e3L;
  inequality::Sample far;
  for (const Atom& variable : inequality::variables_in(poly)) far[variable] = kFar * kFar;
  Poly lead;
  for (const auto& [monomial, coefficient] : poly.grouped()) {
    const Poly term = Poly::of(monomial) * coefficient;
    if (inequality::approximate(term, far) > inequality::approximate(lead, far)) lead = term;
  }
  return lead;
}

// The arguments of the functions in the difference, other than this one.
std::set<Poly> rivals_of(const Poly& argument, const Poly& difference, const std::function<bool(const Atom&)>& counts) {
  std::set<Poly> rivals;
  for (const Atom& atom : inequality::atoms_in(difference)) {
    if (counts(atom) && !atom.is_constant() && atom.arg() != argument && !has_unknown(atom.arg()))
      rivals.insert(atom.arg());
  }
  return rivals;
}

// Arguments near this one: those of other logarithms and powers, scaled to match it, and its own leading term.
std::set<Poly> neighbours_of(const Poly& argument, const Poly& difference) {
  std::set<Poly> near;
  const Poly lead = leading_term(argument);
  if (lead.is_zero() || has_unknown(argument)) return near;
  if (lead != argument) near.insert(lead);
  for (const Poly& rival : rivals_of(argument, difference, [](const Atom& atom) { return atom.is(Kind::Ln); })) {
    const Poly other = leading_term(rival);
    const Poly scale = other.is_zero() ? Poly() : lead * other.inverse();
    if (scale.rational() > 0) near.insert(rival * scale);
    if (inequality::variables_in(difference).size() > 1) near.insert(rival);
  }
  return near;
}

// Bounds on the argument of a monotone function.
Estimates argument_bounds(const Assumptions& assumptions, const Poly& argument, const std::set<Poly>& near, int side,
                          Ground::Kind kind, int depth) {
  Estimates bounds;
  const auto offer = [&](const Poly& value, int cost) {
    const Fact fact = non_negative((value - argument).scaled(side));
    if (fact.poly.is_zero() || !assumptions.may_hold(fact)) return false;
    const auto ending = is_plain(assumptions, fact) ? Moves{} : ending_for(assumptions, fact);
    if (!ending || (!ending->empty() && !ending->back().ground.sources.empty())) return false;
    const auto fill_in = [&assumptions, argument, side, value](Ground& ground) {
      ground.facts = {compare(assumptions.term_of(argument), order_for(side), assumptions.term_of(value))};
    };
    bounds.push_back({value, {kind}, fact, cost, fill_in});
    return true;
  };
  const auto start = at_corner(assumptions, argument);
  for (const Poly& other : near) {
    if (offer(other, 2) || kind == Ground::Kind::Rises) continue;
    offer(other.scaled(side > 0 ? 2 : ratio(1, 2)), 2);
    const auto there = at_corner(assumptions, other);
    if (!start || !there || there->sign() != 1) continue;
    const Poly share = *start * there->inverse();
    const auto factor = share.rational() ? share.rational() : rounded(share, 2, side);
    if (factor > 0) offer(other.scaled(*factor), 4);
  }
  if (start && side < 0) offer(*start, 2);
  if (depth >= kDeepestEstimate) return bounds;
  for (const Move& inner : estimates_at(assumptions, argument.scaled(-side), depth + 1)) {
    const Poly value = inner.next.scaled(-side);
    const Fact::Sign sign = inner.relation == Op::Greater ? Fact::Sign::Positive : Fact::Sign::NonNegative;
    bounds.push_back({value, inner.ground, {(value - argument).scaled(side), sign}, inner.cost, inner.fill_in});
  }
  return bounds;
}

Estimates logarithm_bounds(const Assumptions& assumptions, const Atom& atom, const Poly& difference, int side,
                           int depth) {
  const Poly& argument = atom.arg();
  const std::set<Poly> near = neighbours_of(argument, difference);
  Estimates bounds;
  for (Estimate& inner : argument_bounds(assumptions, argument, near, side, Ground::Kind::LogRises, depth)) {
    if (!is_plain(assumptions, positive(inner.value)) &&
        !(assumptions.may_hold(positive(inner.value)) && assumptions.confirms(positive(inner.value))))
      continue;
    inner.value = inner.value.ln();
    bounds.push_back(std::move(inner));
  }
  const Poly unit = assumptions.log_unit().inverse();
  for (const Poly& other : near) {
    if (!is_plain(assumptions, positive(other))) continue;
    const Poly value = other.ln() + (argument - other) * (side > 0 ? other : argument).inverse();
    const auto fill_in = [&assumptions, atom, other, side, value, unit](Ground& ground) {
      const Term own = assumptions.term_of(atom.arg());
      ground.facts = {compare(assumptions.term_of(atom * unit), order_for(side), assumptions.term_of(value * unit))};
      ground.subject =
          to_fraction(expand(side > 0 ? own / assumptions.term_of(other) : assumptions.term_of(other) / own));
    };
    bounds.push_back({value, {Ground::Kind::LogTangent}, non_negative((value - atom).scaled(side)), 3, fill_in});
  }
  return bounds;
}

Estimates power_bounds(const Assumptions& assumptions, const Poly& base, const Poly& exponent, const Poly& difference,
                       int side, int depth) {
  const int slope = is_plain(assumptions, non_negative(exponent))    ? 1
                    : is_plain(assumptions, non_negative(-exponent)) ? -1
                                                                     : 0;
  Estimates bounds;
  if (slope == 0 || !assumptions.may_hold(positive(base))) return bounds;
  const std::set<Poly> near = neighbours_of(base, difference);
  for (Estimate& inner : argument_bounds(assumptions, base, near, side * slope,
                                         slope > 0 ? Ground::Kind::PowerRises : Ground::Kind::Reciprocal, depth)) {
    if (!is_plain(assumptions, positive(inner.value)) &&
        !(assumptions.may_hold(positive(inner.value)) && assumptions.confirms(positive(inner.value))))
      continue;
    inner.value = raised(inner.value, exponent);
    bounds.push_back(std::move(inner));
  }
  const auto curvature = is_whole_number(exponent) ? std::nullopt : (exponent * (exponent - 1)).sign();
  for (const Poly& other : curvature ? near : std::set<Poly>{}) {
    if (!is_plain(assumptions, positive(other))) continue;
    // x^r/x falls for r < 1.
    if (const Fact order = non_negative((base - other).scaled(side)); *curvature < 0 && is_plain(assumptions, order)) {
      const Poly chord = base * raised(other, exponent - 1);
      const auto describe = [&assumptions, base, exponent, side, other](Ground& ground) {
        const Term bound = assumptions.term_of(base) / assumptions.term_of(raised(other, 1 - exponent));
        ground.facts = {compare(assumptions.term_of(raised(base, exponent)), order_for(side), bound)};
        ground.subject = compare(assumptions.term_of(base), order_for(-side), assumptions.term_of(other));
      };
      bounds.push_back({chord, {Ground::Kind::Chord}, order, 2, describe});
    }
    // The tangent at the other argument lies on one side, and the one at its own gives the other side.
    const Poly& touching = *curvature == -side ? other : base;
    if (!inequality::is_polynomial(touching) && touching.terms().size() > 1) continue;
    const Poly value = raised(other, exponent) + exponent * raised(touching, exponent - 1) * (base - other);
    const Poly own = raised(base, exponent);
    const auto fill_in = [&assumptions, own, side, value, touching, exponent](Ground& ground) {
      ground.facts = {compare(assumptions.term_of(own), order_for(side), assumptions.term_of(value))};
      ground.subject = assumptions.term_of(touching);
      ground.least = assumptions.term_of(exponent);
    };
    bounds.push_back({value, {Ground::Kind::Bernoulli}, non_negative((value - own).scaled(side)), 3, fill_in});
  }
  return bounds;
}

Estimates known_bounds(const Assumptions& assumptions, const Atom& atom, int side) {
  Estimates bounds;
  for (const Item& item : assumptions.items()) {
    if (!item.source || assumptions.poly_of(item.statement[0]) != Poly(atom)) continue;
    const Rational slope = item.fact.poly.coefficient({{atom, 1}});
    const Poly value = atom - item.fact.poly.scaled(slope == 0 ? 0 : 1 / slope);
    if (value.mentions(atom) || (!item.fact.is_equality() && sign_of(slope) == side)) continue;
    bounds.push_back({value, {Ground::Kind::Facts, {item.statement}, {*item.source}}, item.fact, 1});
  }
  return bounds;
}

Estimates atom_bounds(const Assumptions& assumptions, const Atom& atom, const Poly& difference, int side, int depth) {
  if (atom.is(Kind::Ln)) return logarithm_bounds(assumptions, atom, difference, side, depth);
  if (atom.is(Kind::Inverse)) return power_bounds(assumptions, atom.arg(), -1, difference, side, depth);
  Estimates bounds = known_bounds(assumptions, atom, side);
  for (const Item& limit : limits_of(assumptions, atom)) {
    const int slope = sign_of(limit.fact.poly.coefficient({{atom, 1}}));
    if (slope == -side)
      bounds.push_back({atom - limit.fact.poly.scaled(slope), {Ground::Kind::Facts, {limit.statement}}, limit.fact});
  }
  if (!atom.is(Kind::Floor) && !atom.is(Kind::Factorial) && !is_named(atom, kCeiling)) return bounds;
  std::set<Poly> near;
  for (const Poly& rival : rivals_of(atom.arg(), difference, [&](const Atom& other) {
         return other.kind() == atom.kind() && other.name() == atom.name();
       })) {
    for (int shift = -kLargestShift; shift <= kLargestShift; ++shift) near.insert(rival + shift);
  }
  for (Estimate& inner : argument_bounds(assumptions, atom.arg(), near, side, Ground::Kind::Rises,
                                         atom.is(Kind::Factorial) ? kDeepestEstimate : depth + 1)) {
    if (atom.is(Kind::Factorial) && !(inner.value.is_integer() && is_plain(assumptions, non_negative(inner.value))))
      continue;
    inner.value = atom.is(Kind::Floor)       ? inner.value.floor()
                  : atom.is(Kind::Factorial) ? inner.value.factorial()
                                             : ceiling_of(inner.value);
    bounds.push_back(std::move(inner));
  }
  return bounds;
}

// The part of a cofactor that has this sign: all of it, or else some of its terms.
Poly part_with_sign(const Assumptions& assumptions, const Poly& cofactor, int sign) {
  if (is_plain(assumptions, non_negative(cofactor.scaled(sign)))) return cofactor;
  if (is_plain(assumptions, non_negative(cofactor.scaled(-sign)))) return {};
  Poly part;
  for (const auto& [monomial, coefficient] : cofactor.grouped()) {
    const Poly term = Poly::of(monomial) * coefficient;
    if (is_plain(assumptions, non_negative(term.scaled(sign)))) part += term;
  }
  return part;
}

Move move_for(const Poly& difference, const Estimate& estimate) {
  const Op relation = estimate.fact.is_equality() ? Op::Equal : Op::GreaterEqual;
  return {.relation = relation,
          .next = difference,
          .ground = estimate.ground,
          .rests_on = {estimate.fact},
          .cost = estimate.cost,
          .fill_in = estimate.fill_in};
}

// Each power of the atom whose cofactor asks for a bound on this side gets it.
void add_atom_moves(Moves& moves, const Assumptions& assumptions, const Poly& difference, const Atom& atom, int side,
                    int depth) {
  std::map<Integer, Poly> cofactors;
  for (const auto& [monomial, coefficient] : difference.terms()) {
    Monomial rest = monomial;
    std::erase_if(rest, [&](const auto& factor) { return factor.first == atom; });
    if (rest.size() < monomial.size())
      cofactors[cln::numerator(exponent_of(monomial, atom))] += Poly::of(rest, coefficient);
  }
  for (auto& [degree, cofactor] : cofactors) cofactor = part_with_sign(assumptions, cofactor, -side * sign_of(degree));
  std::erase_if(cofactors, [](const auto& entry) { return entry.second.is_zero(); });
  if (cofactors.empty()) return;
  for (const Estimate& estimate : atom_bounds(assumptions, atom, difference, side, depth)) {
    Move move = move_for(difference, estimate);
    if (!estimate.fact.is_equality()) move.rests_on.push_back(non_negative((estimate.value - atom).scaled(side)));
    bool signed_enough = true;
    for (const auto& [degree, cofactor] : cofactors) {
      const Poly lesser = side > 0 ? Poly(atom) : estimate.value;
      const Fact sign = degree < 0 ? positive(lesser) : non_negative(lesser);
      if (degree != 1) {
        signed_enough = signed_enough && assumptions.may_hold(sign) && assumptions.confirms(sign);
        if (!signed_enough) break;
      }
      const Poly size = cofactor.scaled(-side * sign_of(degree));
      move.next += cofactor * (estimate.value.power(degree) - Poly(atom).power(degree));
      move.rests_on.push_back(non_negative(size));
      if (estimate.fact.is_strict() && is_plain(assumptions, positive(size))) {
        move.relation = Op::Greater;
        move.rests_on.push_back(positive(size));
      }
    }
    if (signed_enough) moves.push_back(std::move(move));
  }
}

void add_power_moves(Moves& moves, const Assumptions& assumptions, const Poly& difference, int side, int depth) {
  std::map<std::pair<Poly, Poly>, Poly> cofactors;
  for (const Group& group : groups_of(difference)) {
    for (const auto& [base, exponent] : group.powers) {
      if (base.is_constant() || is_whole_number(exponent)) continue;
      Powers others = group.powers;
      others.erase(base);
      if (!base.atom() || !base.atom()->is(Kind::Variable)) {
        cofactors[{base, exponent}] += group.cofactor * value_of(others);
        continue;
      }
      for (const auto& [monomial, coefficient] : group.cofactor.terms()) {
        const Rational degree = exponent_of(monomial, *base.atom());
        cofactors[{base, exponent + degree}] +=
            Poly::of(monomial, coefficient) * base.power(-cln::numerator(degree)) * value_of(others);
      }
    }
  }
  for (auto& [power, whole] : cofactors) {
    auto [base, exponent] = power;
    // The terms of a base with a root in it fall into several groups.
    if (const Poly share = whole.scaled(1 / whole.content()); share == base || share == -base) {
      whole = share == base ? whole.content() : -whole.content();
      exponent += 1;
    }
    const Poly cofactor = part_with_sign(assumptions, whole, -side);
    if (cofactor.is_zero()) continue;
    for (const Estimate& estimate : power_bounds(assumptions, base, exponent, difference, side, depth)) {
      Move& move = moves.emplace_back(move_for(difference, estimate));
      const Poly change = estimate.value - raised(base, exponent);
      move.next += cofactor * change;
      move.rests_on.push_back(non_negative(change.scaled(side)));
      const bool strict =
          estimate.fact.is_strict() && exponent.sign() && is_plain(assumptions, positive(cofactor.scaled(-side)));
      move.rests_on.push_back({cofactor.scaled(-side), strict ? Fact::Sign::Positive : Fact::Sign::NonNegative});
      if (strict) move.relation = Op::Greater;
    }
  }
}

Moves estimates_at(const Assumptions& assumptions, const Poly& difference, int depth) {
  Moves moves;
  for (const int side : {1, -1}) {
    for (const Atom& atom : outer_atoms(difference)) {
      if (!atom.is_constant() && !atom.is(Kind::Variable) && !atom.is(Kind::Exp))
        add_atom_moves(moves, assumptions, difference, atom, side, depth);
    }
    add_power_moves(moves, assumptions, difference, side, depth);
  }
  return moves;
}

}  // namespace

Moves estimates_for(const Assumptions& assumptions, const Poly& difference) {
  return estimates_at(assumptions, difference, 0);
}

Moves known_estimates_for(const Assumptions& assumptions, const Poly& difference) {
  Moves moves;
  const std::set<Atom> atoms = inequality::atoms_in(difference);
  // An outer call comes first, since what is known of it speaks of the inner one.
  for (auto atom = atoms.rbegin(); atom != atoms.rend(); ++atom) {
    const auto holds_it = [&](const Atom& other) {
      return is_unknown(other) && other != *atom && other.mentions(*atom);
    };
    if (!is_unknown(*atom) || std::ranges::any_of(atoms, holds_it)) continue;
    for (const Estimate& estimate : known_bounds(assumptions, *atom, 1)) {
      const auto next =
          estimate.fact.is_equality() ? inequality::substituted(difference, *atom, estimate.value) : std::nullopt;
      if (next) moves.push_back(move_for(*next, estimate));
    }
    for (const int side : {1, -1}) add_atom_moves(moves, assumptions, difference, *atom, side, 0);
  }
  for (const int side : {1, -1}) add_power_moves(moves, assumptions, difference, side, 0);
  std::erase_if(moves, [](const Move& move) { return move.ground.sources.empty(); });
  return moves;
}

}  // namespace knaster::elementary
