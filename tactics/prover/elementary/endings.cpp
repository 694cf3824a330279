// The ways in which the sign of a difference can be seen at once.
#include "tactics/algebra/expansion.hpp"
#include "tactics/prover/elementary/moves.hpp"

namespace knaster::elementary {
namespace {

constexpr int kHighestPowerInLogarithm = 4;
constexpr int kEndingPrecision = 128;

Op relation_for(const Fact& fact) { return fact.is_strict() ? Op::Greater : Op::GreaterEqual; }

bool rises(const Assumptions& assumptions, const Poly& poly);

bool rises(const Assumptions& assumptions, const Atom& atom) {
  if (atom.is(Kind::Variable)) return assumptions.lower_limit(atom) != nullptr;
  const bool monotone =
      atom.is(Kind::Ln) || atom.is(Kind::Floor) || atom.is(Kind::Factorial) || is_named(atom, kCeiling);
  return monotone && rises(assumptions, atom.arg());
}

// For `n^a * ln(n)^j * exp(rate*n)`: the sign of its slope from the lower limit of n on, or 0 if that may change.
int mixed_trend(const Assumptions& assumptions, const Powers& powers, const Poly& rate) {
  const std::vector<Atom> variables = inequality::variables_in(value_of(powers));
  const auto start = variables.size() == 1 ? at_corner(assumptions, variables[0]) : std::nullopt;
  if (!start || !(start->rational() > 1)) return 0;
  const Poly n = variables[0];
  Poly degree;
  Poly logs;
  for (const auto& [base, exponent] : powers) {
    if (base.is_constant()) continue;
    if (!exponent.is_constant() || (base != n && base != n.ln())) return 0;
    (base == n ? degree : logs) = exponent;
  }
  const Poly growth = rate * n.inverse();
  for (const int side : {1, -1}) {
    if (!growth.is_constant() || !(growth.scaled(side).sign() >= 0)) continue;
    const Poly loss = logs.scaled(side).sign() == -1 ? logs * start->ln().inverse() : Poly();
    if ((degree + loss + growth * *start).scaled(side).sign() >= 0) return side;
  }
  return 0;
}

// 1 if it rises with each variable, -1 if it falls, and otherwise 0.
int trend_of(const Assumptions& assumptions, const Monomial& monomial) {
  const Powers powers = powers_of(monomial);
  std::set<int> directions;
  Poly rate;
  for (const auto& [base, exponent] : powers) {
    if (base.is_constant()) {
      rate += exponent * base.ln();
      continue;
    }
    const bool alone = powers.size() == 1 && exponent == Poly(1);
    const bool signed_base = alone || is_plain(assumptions, exponent.sign() == 1 ? non_negative(base) : positive(base));
    if (!exponent.sign() || !signed_base ||
        !(base.atom() && !base.atom()->is(Kind::Exp) ? rises(assumptions, *base.atom()) : rises(assumptions, base)))
      return 0;
    directions.insert(*exponent.sign());
  }
  if (!rate.is_zero()) directions.insert(rises(assumptions, rate) ? 1 : rises(assumptions, -rate) ? -1 : 0);
  return directions.size() == 1 ? *directions.begin() : mixed_trend(assumptions, powers, rate);
}

bool rises(const Assumptions& assumptions, const Poly& poly) {
  return std::ranges::all_of(poly.grouped(), [&](const auto& group) {
    return group.first.empty() || group.second.sign().value_or(0) * trend_of(assumptions, group.first) == 1;
  });
}

// Divided by one of its own monomials, each term rises, and so the least value is at the corner.
std::optional<Moves> by_rising(const Assumptions& assumptions, const Fact& fact, bool may_leave_out) {
  std::vector<Poly> pivots = {1};
  for (const auto& group : fact.poly.grouped()) {
    const bool inverts =
        std::ranges::any_of(group.first, [](const auto& factor) { return factor.first.is(Kind::Inverse); });
    if (!group.first.empty() && !inverts && is_plain(assumptions, positive(Poly::of(group.first))))
      pivots.push_back(Poly::of(group.first));
  }
  for (const Poly& pivot : pivots) {
    Poly kept;
    Poly dropped;
    for (const auto& [monomial, coefficient] : (fact.poly * pivot.inverse()).grouped()) {
      const Poly term = Poly::of(monomial) * coefficient;
      (rises(assumptions, term) ? kept : dropped) += term;
    }
    if (!dropped.is_zero() && (!may_leave_out || !is_plain(assumptions, non_negative(dropped)))) continue;
    const auto least = at_corner(assumptions, kept);
    if (!least || kept.is_constant() || !(least->sign() >= (fact.is_strict() ? 1 : 0))) continue;
    Moves moves;
    if (!dropped.is_zero())
      moves.push_back({Op::GreaterEqual, kept * pivot, {Ground::Kind::LeftOut}, {non_negative(dropped * pivot)}});
    // A logarithm is taken out in the base in which it is written.
    Rational logs = 0;
    for (const auto& [base, exponent] : powers_of(pivot.terms().begin()->first)) {
      if (base.atom() && base.atom()->is(Kind::Ln) && is_whole_number(exponent)) logs = logs + *exponent.rational();
    }
    const Poly unit = assumptions.log_unit().power(cln::numerator(logs));
    Ground ground{.kind = Ground::Kind::Rising,
                  .subject = assumptions.term_of(kept * unit),
                  .least = assumptions.term_of(*least * unit)};
    if (pivot != Poly(1)) {
      const Term outside = assumptions.term_of(pivot * unit.inverse());
      const Term form = outside.is(Op::Divide) ? outside[0] * ground.subject / outside[1]
                                               : Term(Op::Multiply, {outside, ground.subject});
      moves.push_back({.relation = Op::Equal, .next = kept * pivot, .ground = {}, .form = form});
    }
    for (const Atom& atom : inequality::variables_in(kept))
      ground.facts.push_back(
          compare(variable(atom.name()), Op::Equal, assumptions.term_of(at_corner(assumptions, atom).value())));
    moves.push_back({relation_for(fact), 0, ground, {{kept, fact.sign}, positive(pivot)}});
    return moves;
  }
  return std::nullopt;
}

// `2*ln(n) - 2*ln(n+1) + ln(2)` is the logarithm of 2*n^2/(n+1)^2.
std::optional<Moves> by_logarithm(const Assumptions& assumptions, const Fact& fact) {
  Poly sum = fact.poly * assumptions.log_unit();
  const Rational scale = sum.content();
  sum = sum.scaled(1 / scale);
  std::array<Poly, 2> sides = {1, 1};
  std::array<Term, 2> numbers = {1, 1};
  std::array<Term, 2> factors = {1, 1};
  for (const auto& [monomial, count] : sum.terms()) {
    const auto atom = Poly::of(monomial).atom();
    if (!atom || !atom->is(Kind::Ln) || (!atom->is_constant() && cln::abs(count) > kHighestPowerInLogarithm) ||
        bit_size(count) > 4)
      return std::nullopt;
    const std::size_t side = count > 0 ? 0 : 1;
    const Poly factor = atom->arg().power(cln::abs(cln::numerator(count)));
    sides.at(side) = sides.at(side) * factor;
    if (factor.rational()) numbers.at(side) = numbers.at(side) * *factor.rational();
    if (!factor.rational())
      factors.at(side) = factors.at(side) * power(assumptions.term_of(atom->arg()), cln::abs(count));
  }
  const Fact compared{sides[0] - sides[1], fact.sign};
  const auto signs = by_signs(assumptions, compared);
  if (!signs) return std::nullopt;
  const Term top = numbers[0] * factors[0];
  const Term bottom = numbers[1] * factors[1];
  const Term logarithm =
      assumptions.term_of(Poly(Atom::variable("x")).ln() * assumptions.log_unit().inverse().scaled(scale));
  const Ground ground{.kind = Ground::Kind::Logarithm,
                      .facts = {compare(top, relation_for(fact), bottom)},
                      .subject = signs->front().form.value_or(assumptions.term_of(compared.poly))};
  return Moves{
      {.relation = Op::Equal, .next = fact.poly, .ground = {}, .form = substitute(logarithm, {{"x", top / bottom}})},
      {relation_for(fact), 0, ground, {compared}}};
}

// Two terms with square roots are compared by their squares.
std::optional<Moves> by_squares(const Assumptions& assumptions, const Fact& fact) {
  std::array<Poly, 2> sides;
  const auto has_root = [](const Poly& poly) {
    return std::ranges::any_of(inequality::atoms_in(poly),
                               [](const Atom& atom) { return atom.is(Kind::Exp) && !atom.is_constant(); });
  };
  if (!has_root(fact.poly)) return std::nullopt;
  for (const Group& group : groups_of(fact.poly)) {
    const Poly term = group.cofactor * value_of(group.powers);
    if (is_plain(assumptions, non_negative(group.cofactor))) {
      sides[0] += term;
    } else if (is_plain(assumptions, non_negative(-group.cofactor))) {
      sides[1] += -term;
    } else {
      return std::nullopt;
    }
  }
  const std::array<Poly, 2> squares = {sides[0] * sides[0], sides[1] * sides[1]};
  if (has_root(squares[0]) || has_root(squares[1])) return std::nullopt;
  const Fraction fraction = fraction_of(squares[0] - squares[1]);
  const auto signs = by_signs(assumptions, {fraction.top, fact.sign});
  if (!signs || !is_plain(assumptions, positive(value_of(fraction.bottom)))) return std::nullopt;
  Term bottom = 1;
  for (const auto& [base, exponent] : fraction.bottom)
    bottom = bottom * power(assumptions.term_of(base), assumptions.term_of(exponent));
  const Ground ground{.kind = Ground::Kind::Squares,
                      .facts = {compare(power(assumptions.term_of(sides[0]), 2), relation_for(fact),
                                        power(assumptions.term_of(sides[1]), 2))},
                      .subject = signs->front().form.value_or(assumptions.term_of(fraction.top)) / bottom};
  return Moves{
      {relation_for(fact), 0, ground, {{fraction.top, fact.sign}, non_negative(sides[0]), non_negative(sides[1])}}};
}

// The terms as they are written: each monomial, with logarithms in their base, and its constant coefficient.
std::vector<std::pair<Poly, Poly>> written_terms(const Assumptions& assumptions, const Poly& poly) {
  std::vector<std::pair<Poly, Poly>> terms;
  for (const auto& [monomial, coefficient] : poly.grouped()) {
    Poly logs;
    for (const auto& [base, exponent] : powers_of(monomial)) {
      if (base.atom() && base.atom()->is(Kind::Ln)) logs += exponent;
    }
    Poly unit = raised(assumptions.log_unit(), logs);
    // A denominator is written with integer coefficients.
    for (const auto& [atom, exponent] : monomial) {
      if (atom.is(Kind::Inverse)) unit = unit.scaled(power_of(atom.arg().content(), -cln::numerator(exponent)));
    }
    terms.emplace_back(Poly::of(monomial) * unit.inverse(), coefficient * unit);
  }
  return terms;
}

bool has_long_coefficient(const Assumptions& assumptions, const Poly& poly) {
  return std::ranges::any_of(written_terms(assumptions, poly), [](const auto& term) {
    return term.second.terms().size() > 1 || term.second.terms().begin()->first.size() > 2;
  });
}

std::optional<Move> rounded_down(const Assumptions& assumptions, const Poly& poly, int digits) {
  Move move{Op::GreaterEqual, 0, {Ground::Kind::RoundedDown}};
  for (const auto& [monomial, coefficient] : written_terms(assumptions, poly)) {
    const auto lower = coefficient.rational() ? coefficient.rational() : rounded(coefficient, digits, -1);
    if (!lower || (!coefficient.rational() && !is_plain(assumptions, non_negative(monomial)))) return std::nullopt;
    move.next += monomial.scaled(*lower);
    if (coefficient.rational()) continue;
    move.rests_on.insert(move.rests_on.end(), {non_negative(monomial), non_negative(coefficient - *lower)});
    move.ground.facts.push_back(
        compare(assumptions.term_of(coefficient), Op::Greater,
                *lower < 0 ? Term(Op::Negate, {is_integer(*lower) ? Term(Rational(-*lower)) : as_decimal(-*lower, 20)})
                : is_integer(*lower) ? Term(*lower)
                                     : as_decimal(*lower, 20)));
  }
  return move;
}

std::optional<Moves> exact_ending(const Assumptions& assumptions, const Fact& fact) {
  if (auto moves = by_signs(assumptions, fact)) return moves;
  if (auto moves = by_logarithm(assumptions, fact)) return moves;
  const bool algebraic = std::ranges::none_of(inequality::atoms_in(fact.poly), [](const Atom& atom) {
    return !atom.is_constant() && (atom.is(Kind::Ln) || atom.is(Kind::Inverse));
  });
  if (auto moves = algebraic || has_unknown(fact.poly) ? by_products(assumptions, fact) : std::nullopt) return moves;
  if (has_unknown(fact.poly)) return by_squares(assumptions, fact);
  if (auto moves = by_rising(assumptions, fact, false)) return moves;
  if (auto moves = by_squares(assumptions, fact)) return moves;
  return by_rising(assumptions, fact, true);
}

}  // namespace

std::optional<Poly> at_corner(const Assumptions& assumptions, Poly poly) {
  poly = for_kernel(std::move(poly));
  for (const Atom& variable : inequality::variables_in(poly)) {
    const Item* limit = assumptions.lower_limit(variable);
    const auto there =
        limit == nullptr ? std::nullopt : inequality::substituted(poly, variable, variable - limit->fact.poly);
    if (!there) return std::nullopt;
    poly = *there;
  }
  return poly.is_constant() ? std::optional(poly) : std::nullopt;
}

std::optional<Rational> rounded(const Poly& constant, int digits, int side) {
  const auto ends = constant.scaled(side).ball(kEndingPrecision).ends();
  if (!ends || sign_of(ends->first) != sign_of(ends->second) || ends->first == 0) return std::nullopt;
  Rational unit = 1;
  while (unit > cln::abs(ends->second)) unit = unit / 10;
  while (10 * unit <= cln::abs(ends->second)) unit = unit * 10;
  unit = unit / power_of(10, digits - 1);
  return side * ceil_of(ends->second / unit) * unit;
}

std::optional<Moves> ending_for(const Assumptions& assumptions, const Fact& fact) {
  if (fact.poly.is_constant()) {
    if (!is_plain(assumptions, fact)) return std::nullopt;
    if (fact.poly.is_zero()) return Moves{};
    return Moves{{fact.poly.sign() == 0 ? Op::Equal : Op::Greater,
                  0,
                  {.kind = Ground::Kind::Number, .least = assumptions.term_of(fact.poly)}}};
  }
  if (!has_long_coefficient(assumptions, fact.poly) || has_unknown(fact.poly)) return exact_ending(assumptions, fact);
  if (auto moves = by_logarithm(assumptions, fact)) return moves;
  auto exact = exact_ending(assumptions, fact);
  for (const int digits : {2, 3, 5}) {
    const auto lowered = exact ? rounded_down(assumptions, fact.poly, digits) : std::nullopt;
    auto moves = lowered && assumptions.may_hold({lowered->next, fact.sign})
                     ? exact_ending(assumptions, {lowered->next, fact.sign})
                     : std::nullopt;
    if (!moves) continue;
    moves->insert(moves->begin(), *lowered);
    return moves;
  }
  return exact;
}

}  // namespace knaster::elementary
