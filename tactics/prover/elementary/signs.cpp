// A difference as a sum of terms, none of which is negative.
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/numeric/linear.hpp"
#include "tactics/prover/elementary/moves.hpp"

namespace knaster::elementary {
namespace {

constexpr std::size_t kMostProducts = 260;
constexpr int kHighestProduct = 4;

// `coefficient` times the factors, each of which is quoted or has a sign on sight.
struct SignedTerm {
  Poly coefficient = 1;
  std::vector<Item> factors = {};
  Poly rest = 1;
  bool strict = true;

  [[nodiscard]] Poly value() const {
    Poly product = coefficient * rest;
    for (const Item& factor : factors) product = product * factor.fact.poly;
    return product;
  }
};
using SignedSum = std::vector<SignedTerm>;

// Nothing if the atom may be negative, and otherwise whether it is positive.
std::optional<bool> strictness_of(const Assumptions& assumptions, const Atom& atom) {
  if (atom.is_positive()) return true;
  const auto exceeds = [&](const Poly& weak, const Fact& strong) -> std::optional<bool> {
    if (is_plain(assumptions, strong)) return true;
    return is_plain(assumptions, non_negative(weak)) ? std::optional(false) : std::nullopt;
  };
  if (atom.is(Kind::Ln)) return exceeds(atom.arg() - 1, positive(atom.arg() - 1));
  if (atom.is(Kind::Floor)) return exceeds(atom.arg(), non_negative(atom.arg() - 1));
  if (atom.is(Kind::Inverse)) return is_plain(assumptions, positive(atom.arg())) ? std::optional(true) : std::nullopt;
  if (is_named(atom, kCeiling) || is_named(atom, kPower)) return exceeds(atom.arg(), positive(atom.arg()));
  if (is_named(atom, kRemainder) && is_plain(assumptions, positive(atom.args()[1]))) return false;
  const Item* limit = assumptions.lower_limit(atom);
  const auto sign = limit == nullptr ? std::nullopt : (atom - limit->fact.poly).sign();
  if (!sign || *sign < 0) return std::nullopt;
  return *sign > 0 || limit->fact.is_strict();
}

std::optional<bool> strictness_of(const Assumptions& assumptions, const Monomial& monomial) {
  bool strict = true;
  for (const auto& [atom, exponent] : monomial) {
    const auto own = strictness_of(assumptions, atom);
    if (!own && (!is_integer(exponent) || cln::oddp(cln::numerator(exponent)))) return std::nullopt;
    strict = strict && (own == true || exponent < 0);
  }
  return strict;
}

std::optional<SignedSum> term_by_term(const Assumptions& assumptions, const Poly& poly) {
  SignedSum sum;
  for (const auto& [monomial, coefficient] : poly.grouped()) {
    const auto strict = coefficient.sign() >= 0 ? strictness_of(assumptions, monomial) : std::nullopt;
    if (!strict) return std::nullopt;
    sum.push_back({coefficient, {}, Poly::of(monomial), *strict && coefficient.sign() == 1});
  }
  return sum;
}

// A polynomial, with each variable counted from its lower limit.
std::optional<SignedSum> from_limits(const Assumptions& assumptions, const Poly& poly) {
  Poly shifted = poly;
  for (const Atom& atom : inequality::atoms_in(poly)) {
    const Item* limit = assumptions.lower_limit(atom);
    if (limit != nullptr && !inequality::is_nested(atom, poly))
      shifted = shifted.substitute(atom, 2 * Poly(atom) - limit->fact.poly);
  }
  SignedSum sum;
  const ByMonomial<Poly> groups = shifted.grouped();
  for (auto group = groups.rbegin(); group != groups.rend(); ++group) {
    if (!(group->second.sign() >= 0)) return std::nullopt;
    SignedTerm& term = sum.emplace_back(SignedTerm{.coefficient = group->second, .strict = group->second.sign() == 1});
    for (const auto& [atom, exponent] : group->first) {
      const Item* limit = assumptions.lower_limit(atom);
      if (limit == nullptr || inequality::is_nested(atom, poly)) return std::nullopt;
      for (int i = 0; i < exponent; ++i) term.factors.push_back(*limit);
      term.strict = term.strict && limit->fact.is_strict();
    }
  }
  return sum;
}

bool is_strict(const SignedSum& sum) { return std::ranges::any_of(sum, &SignedTerm::strict); }

std::optional<SignedSum> plain_sum(const Assumptions& assumptions, const Fact& fact) {
  if (auto sum = term_by_term(assumptions, fact.poly); sum && (!fact.is_strict() || is_strict(*sum))) return sum;
  ByMonomial<Poly> cofactors;
  for (const auto& [monomial, coefficient] : fact.poly.terms()) {
    Monomial plain;
    Monomial rest;
    for (const auto& factor : monomial) {
      const bool counts = factor.second > 0 && assumptions.lower_limit(factor.first) != nullptr;
      (counts || factor.first.is_constant() ? plain : rest).push_back(factor);
    }
    cofactors[rest] += Poly::of(plain, coefficient);
  }
  SignedSum sum;
  for (auto group = cofactors.rbegin(); group != cofactors.rend(); ++group) {
    const auto strict = strictness_of(assumptions, group->first);
    auto part = strict ? term_by_term(assumptions, group->second) : std::nullopt;
    if (strict && !part) part = from_limits(assumptions, group->second);
    if (!part) return std::nullopt;
    for (SignedTerm& term : *part) {
      term.rest = term.rest * Poly::of(group->first);
      term.strict = term.strict && *strict;
      sum.push_back(std::move(term));
    }
  }
  return !fact.is_strict() || is_strict(sum) ? std::optional(sum) : std::nullopt;
}

Term written(const Assumptions& assumptions, const SignedTerm& term) {
  Poly rest = term.coefficient * term.rest;
  std::map<Poly, int> brackets;
  for (const Item& factor : term.factors) {
    if (factor.fact.poly.terms().size() == 1 && !factor.fact.is_equality()) {
      rest = rest * factor.fact.poly;
    } else {
      ++brackets[factor.fact.poly];
    }
  }
  if (brackets.empty()) return assumptions.term_of(rest);
  const bool negative = rest.terms().size() == 1 && rest.terms().begin()->second < 0;
  const Poly size = negative ? -rest : rest;
  const Term lead = size.rational() ? Term(cln::numerator(*size.rational())) / Term(cln::denominator(*size.rational()))
                                    : assumptions.term_of(size);
  const bool divides = lead.is(Op::Divide) || (lead.is(Op::Number) && !is_integer(lead.number()));
  Term product = !divides ? lead : lead.is(Op::Divide) ? lead[0] : Term(cln::numerator(lead.number()));
  for (const auto& [bracket, count] : brackets) product = product * power(assumptions.term_of(bracket), count);
  if (divides) product = product / (lead.is(Op::Divide) ? lead[1] : Term(cln::denominator(lead.number())));
  return negative ? Term(Op::Negate, {product}) : product;
}

Moves moves_of(const Assumptions& assumptions, const Fact& fact, const SignedSum& sum) {
  Move last{fact.is_equality() ? Op::Equal
            : fact.is_strict() ? Op::Greater
                               : Op::GreaterEqual,
            0,
            {Ground::Kind::Signs}};
  std::vector<Term> parts;
  Poly unbracketed;
  for (const SignedTerm& term : sum) {
    const bool vanishes =
        std::ranges::any_of(term.factors, [](const Item& factor) { return factor.fact.is_equality(); });
    for (const Item& factor : term.factors) {
      if (factor.source || factor.fact.poly.terms().size() > 1 || factor.fact.is_equality()) quote(last.ground, factor);
      last.rests_on.push_back(factor.fact);
    }
    if (!vanishes)
      last.rests_on.push_back(term.strict && fact.is_strict() ? positive(term.coefficient * term.rest)
                                                              : non_negative(term.coefficient * term.rest));
    // The sign of a call has a source too.
    for (const Atom& atom : vanishes ? std::set<Atom>{} : inequality::atoms_in(term.rest)) {
      if (const Item* limit = assumptions.lower_limit(atom); limit != nullptr && limit->source)
        quote(last.ground, *limit);
    }
    if (vanishes ||
        std::ranges::any_of(term.factors, [](const Item& factor) { return factor.fact.poly.terms().size() > 1; })) {
      parts.push_back(written(assumptions, term));
    } else {
      unbracketed += term.value();
    }
  }
  if (parts.empty()) return {last};
  if (!unbracketed.is_zero()) {
    const Term rest = assumptions.term_of(unbracketed);
    const std::vector<Term> more = rest.is(Op::Add) ? rest.args() : std::vector{rest};
    // A bracket at the start of a sum would not be printed.
    parts.insert(parts[0].is(Op::Add) ? parts.begin() : parts.end(), more.begin(), more.end());
  }
  return {{.relation = Op::Equal,
           .next = fact.poly,
           .ground = {},
           .form = parts.size() == 1 ? parts[0] : Term(Op::Add, parts)},
          last};
}

void add_products(SignedSum& products, const SignedTerm& start, const std::vector<Item>& linear, std::size_t first,
                  int degree) {
  for (std::size_t i = first; degree > 0 && i < linear.size() && products.size() < kMostProducts; ++i) {
    SignedTerm longer = start;
    longer.factors.push_back(linear[i]);
    longer.strict = longer.strict && linear[i].fact.is_strict();
    products.push_back(longer);
    add_products(products, longer, linear, i, degree - 1);
  }
}

// The monomials that take a term of `from` to one of `to`.
std::set<Poly> multipliers_for(const Poly& from, const Poly& to) {
  std::set<Poly> multipliers = {1};
  for (const auto& target : to.terms()) {
    for (const auto& term : from.terms()) {
      if (term.first.empty() || std::ranges::any_of(term.first, [&](const auto& factor) {
            return factor.second < 0 || exponent_of(target.first, factor.first) < factor.second ||
                   factor.first.is(Kind::Inverse);
          }))
        continue;
      multipliers.insert(Poly::of(target.first) * Poly::of(term.first).inverse());
    }
  }
  return multipliers;
}

// Squares that may complete a quadratic: those of its slopes.
std::vector<Item> squares_for(const Assumptions& assumptions, const Poly& poly) {
  std::vector<Item> squares;
  for (const Atom& atom : inequality::atoms_in(poly)) {
    const auto coefficients = atom.is_constant() ? std::nullopt : inequality::coefficients_in(poly, atom);
    if (!coefficients || coefficients->size() != 3 || (*coefficients)[1].is_zero()) continue;
    Poly slope = (*coefficients)[1] + 2 * (*coefficients)[2] * atom;
    slope = slope.scaled(1 / slope.content());
    squares.push_back({non_negative(slope), compare(power(assumptions.term_of(slope), 2), Op::GreaterEqual, 0)});
  }
  return squares;
}

SignedSum candidates_for(const Assumptions& assumptions, const Fact& fact) {
  std::vector<Item> items;
  std::set<Atom> atoms = inequality::atoms_in(fact.poly);
  for (const Item& item : assumptions.items()) item.fact.poly.collect(atoms);
  for (const Atom& atom : fact.is_equality() ? std::set<Atom>{} : atoms) {
    if (const Item* limit = assumptions.lower_limit(atom); limit != nullptr && atom.is(Kind::Variable))
      items.push_back(*limit);
    std::ranges::move(limits_of(assumptions, atom), std::back_inserter(items));
  }
  for (const Item& item : assumptions.items()) {
    const bool repeats = std::ranges::any_of(items, [&](const Item& old) {
      return !item.fact.is_equality() && (item.fact.poly - old.fact.poly).rational() >= 0 && !item.fact.is_strict();
    });
    if (!repeats) items.push_back(item);
  }
  SignedSum products;
  std::vector<Item> linear;
  for (const Item& item : items) {
    if (!item.fact.is_equality() && (fact.is_equality() || item.fact.poly.is_constant())) continue;
    if (!item.fact.is_equality() && inequality::degree_of(item.fact.poly) <= 1) linear.push_back(item);
    for (const Poly& multiplier : multipliers_for(item.fact.poly, fact.poly)) {
      const auto strict = strictness_of(assumptions, multiplier.terms().begin()->first);
      if (!item.fact.is_equality() && !strict) continue;
      products.push_back({1, {item}, multiplier, item.fact.is_strict() && strict == true});
      if (item.fact.is_equality()) products.push_back({-1, {item}, multiplier, false});
    }
  }
  if (fact.is_equality()) return products;
  std::set<Monomial, MonomialOrder> monomials = {{}};
  for (const auto& term : fact.poly.terms()) monomials.insert(term.first);
  for (const SignedTerm& product : products) {
    const Poly value = product.value();
    for (const auto& term : value.terms()) monomials.insert(term.first);
  }
  for (const Monomial& monomial : monomials) {
    if (const auto strict = strictness_of(assumptions, monomial))
      products.push_back({1, {}, Poly::of(monomial), *strict});
  }
  for (const Item& square : squares_for(assumptions, fact.poly)) products.push_back({1, {square, square}, 1, false});
  for (int degree = 2; degree <= std::min(kHighestProduct, inequality::degree_of(fact.poly)); ++degree) {
    SignedSum more;
    add_products(more, {}, linear, 0, degree);
    for (SignedTerm& product : more) {
      if (std::ssize(product.factors) == degree && products.size() < kMostProducts)
        products.push_back(std::move(product));
    }
  }
  return products;
}

// The cheapest combination, read off the dual programme, which has one unknown for each monomial.
std::optional<SignedSum> combination_of(const SignedSum& products, const Poly& target) {
  ByMonomial<std::size_t> columns;
  std::vector<Poly> values;
  for (const SignedTerm& product : products) {
    for (const auto& term : values.emplace_back(product.value()).terms())
      columns.try_emplace(term.first, columns.size());
  }
  if (!std::ranges::all_of(target.terms(), [&](const auto& term) { return columns.contains(term.first); }))
    return std::nullopt;
  const auto vector_of = [&](const Poly& poly) {
    Vector entries(columns.size());
    for (const auto& [monomial, coefficient] : poly.terms()) entries[columns.at(monomial)] = coefficient;
    return entries;
  };
  std::vector<Inequality> rows;
  for (std::size_t i = 0; i < products.size(); ++i) {
    const int cost = products[i].factors.empty()
                         ? 0
                         : static_cast<int>(values[i].terms().size()) + (products[i].factors[0].source ? 1 : 0);
    rows.push_back({vector_of(values[i]), -cost});
  }
  const Vector wanted = vector_of(target);
  Optimum optimum = minimise(columns.size(), rows, {wanted});
  if (optimum.kind != Optimum::Kind::Found) return std::nullopt;
  std::erase_if(optimum.rows, [&](std::size_t row) { return row >= rows.size(); });
  std::ranges::sort(optimum.rows);
  LinearSystem system(optimum.rows.size());
  for (std::size_t column = 0; column < columns.size(); ++column) {
    Vector entries;
    for (const std::size_t row : optimum.rows) entries.push_back(rows[row].coefficients[column]);
    if (!system.add(std::move(entries), wanted[column])) return std::nullopt;
  }
  const Vector weights = system.solution();
  SignedSum sum;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] < 0) return std::nullopt;
    if (weights[i] == 0) continue;
    SignedTerm& term = sum.emplace_back(products[optimum.rows[i]]);
    term.coefficient = term.coefficient.scaled(weights[i]);
  }
  return sum;
}

}  // namespace

void quote(Ground& ground, const Item& item) {
  if (std::ranges::count(ground.facts, item.statement) == 0) ground.facts.push_back(item.statement);
  if (item.source && std::ranges::count(ground.sources, *item.source) == 0) ground.sources.push_back(*item.source);
}

std::vector<Item> limits_of(const Assumptions& assumptions, const Atom& atom) {
  std::vector<Item> limits;
  const auto add = [&](Op relation, const Poly& limit) {
    const Poly room = relation == Op::Less || relation == Op::LessEqual ? limit - atom : atom - limit;
    const Term bound = assumptions.term_of(limit);
    limits.push_back({relation == Op::Less || relation == Op::Greater ? positive(room) : non_negative(room),
                      compare(assumptions.term_of(atom), relation,
                              inequality::is_polynomial(limit) ? to_fraction(expand(bound)) : bound)});
  };
  if (atom.is(Kind::Cos) || (is_named(atom, kPower) && atom.arg() == Poly(-1))) {
    add(Op::GreaterEqual, -1);
    add(Op::LessEqual, 1);
  } else if (is_named(atom, kRemainder) && is_plain(assumptions, positive(atom.args()[1]))) {
    add(Op::GreaterEqual, 0);
    add(atom.is_integer() ? Op::LessEqual : Op::Less, atom.args()[1] - (atom.is_integer() ? 1 : 0));
    // The divisor goes into the dividend at least once, and is more than the remainder.
    if (!atom.args()[1].is_constant() && assumptions.confirms(non_negative(atom.args()[0] - atom.args()[1])))
      add(Op::Less, atom.args()[0].scaled(ratio(1, 2)));
  } else if (atom.is(Kind::Floor) || is_named(atom, kCeiling)) {
    // A fraction of integers is at least one over its denominator away from the next integer.
    const Fraction fraction = fraction_of(atom.arg());
    const Rational scale = cln::denominator(fraction.top.content());
    const Poly bottom = value_of(fraction.bottom).scaled(scale);
    const bool exact =
        fraction.top.scaled(scale).is_integer() && bottom.is_integer() && is_plain(assumptions, positive(bottom));
    const Poly slack = exact ? 1 - bottom.inverse() : Poly(1);
    if (atom.is(Kind::Floor)) {
      add(Op::LessEqual, atom.arg());
      add(exact ? Op::GreaterEqual : Op::Greater, atom.arg() - slack);
      const Poly square = atom.arg() * atom.arg();
      if (!exact && square.is_integer() && is_plain(assumptions, positive(atom.arg())))
        add(Op::GreaterEqual, raised(square + 1, ratio(1, 2)) - 1);
    } else {
      add(Op::GreaterEqual, atom.arg());
      add(exact ? Op::LessEqual : Op::Less, atom.arg() + slack);
    }
  }
  return limits;
}

bool is_plain(const Assumptions& assumptions, const Fact& fact) {
  if (fact.poly.is_constant()) return fact.poly.sign() >= (fact.is_strict() ? 1 : 0);
  const auto gives = [&](const Item& item) {
    const auto spare = (fact.poly.scaled(1 / fact.poly.content()) - item.fact.poly).rational();
    return !item.source && spare && (*spare > 0 || (*spare == 0 && (item.fact.is_strict() || !fact.is_strict())));
  };
  return std::ranges::any_of(assumptions.items(), gives) || plain_sum(assumptions, fact).has_value();
}

std::optional<Moves> by_signs(const Assumptions& assumptions, const Fact& fact) {
  const auto sum = plain_sum(assumptions, fact);
  return sum ? std::optional(moves_of(assumptions, fact, *sum)) : std::nullopt;
}

std::optional<Moves> by_products(const Assumptions& assumptions, const Fact& fact) {
  const SignedSum products = candidates_for(assumptions, fact);
  auto sum = combination_of(products, fact.poly);
  for (const Rational& margin : {Rational(1), ratio(1, 10), ratio(1, 1000)}) {
    if (!sum || !fact.is_strict() || is_strict(*sum)) break;
    if (auto less = combination_of(products, fact.poly - margin)) {
      less->push_back({margin});
      sum = std::move(less);
    }
  }
  if (!sum || (fact.is_strict() && !is_strict(*sum))) return std::nullopt;
  Moves moves = moves_of(assumptions, fact, *sum);
  // A square is not a product of facts.
  for (const Item& square : squares_for(assumptions, fact.poly)) {
    if (std::ranges::count(moves.back().ground.facts, square.statement) == 0) continue;
    std::erase_if(moves.back().rests_on, [&](const Fact& each) { return each.poly == square.fact.poly; });
  }
  return moves;
}

}  // namespace knaster::elementary
