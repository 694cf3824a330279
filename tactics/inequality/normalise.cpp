// Rewrites that make equal things look equal, beyond what the normal form of Poly can do without knowing signs.
#include "tactics/inequality/search.hpp"

namespace knaster::inequality {

namespace {

bool is_plain(const Fact& fact) { return is_linear(fact.poly) || is_polynomial(fact.poly); }

// (n + 2)! becomes (n + 2)*(n + 1)*n!, if n! is there too.
bool unify_factorials(const Search& search, Branch& branch, const std::set<Atom>& atoms) {
  constexpr int kLongestGap = 24;
  const std::vector<Atom> factorials = of_kind(atoms, Kind::Factorial);
  for (const Atom& larger : factorials) {
    for (const Atom& smaller : factorials) {
      const Poly& top = larger.arg();
      const Rational gap = (top - smaller.arg()).rational().value_or(0);
      if (gap >= 1 && gap <= kLongestGap && is_integer(gap) && search.prove(branch, non_negative(top - 1), is_plain) &&
          branch.lemma("factorial", {top}) && branch.substitute(larger, top * (top - 1).factorial())) {
        return true;
      }
    }
  }
  return false;
}

// Pairs of factors that the polynomial may be the product of.
std::vector<std::pair<Poly, Poly>> factorings(const Poly& poly, const std::set<Atom>& atoms) {
  std::vector<std::pair<Poly, Poly>> pairs;
  for (const Atom& atom : atoms_in(poly)) {
    if (atom.is_constant() || atom.is_positive() || poly == atom) continue;
    std::vector<Rational> exponents;
    for (const auto& term : poly.terms()) exponents.push_back(exponent_of(term.first, atom));
    const Rational least = std::ranges::min(exponents);
    if (atom.is(Kind::Inverse) && std::ranges::max(exponents) > 0) {
      const auto [top, power] = poly.cleared(atom);
      pairs.emplace_back(top, Poly(atom).power(power));
    } else if (!cln::zerop(least)) {
      const Poly factor = Poly::of({{atom, sign_of(least)}});
      pairs.emplace_back(factor, poly * factor.inverse());
    }
  }
  // A product of two whose logarithms are there already.
  const std::vector<Atom> logs = degree_of(poly) > 1 ? of_kind(atoms, Kind::Ln) : std::vector<Atom>();
  for (const Atom& a : logs) {
    for (const Atom& b : logs) {
      if (!(b < a) && a.arg() * b.arg() == poly) pairs.emplace_back(a.arg(), b.arg());
    }
  }
  return pairs;
}

bool split_logarithm(const Search& search, Branch& branch, const std::set<Atom>& atoms) {
  for (const Atom& log : of_kind(atoms, Kind::Ln)) {
    const auto without = [&](const Fact& fact) { return !fact.poly.mentions(log); };
    for (const auto& [a, b] : factorings(log.arg(), atoms)) {
      if (a.is_constant() || b.is_constant() || a * b != log.arg()) continue;
      if (search.prove(branch, positive(a), without) && search.prove(branch, positive(b), without) &&
          branch.lemma("ln of a product", {a, b}) && branch.substitute(log, a.ln() + b.ln())) {
        return true;
      }
    }
  }
  return false;
}

// The fact that a denominator has one sign; a split on that sign if it has none.
std::variant<Fact, Move> sign_of_denominator(Search& search, Branch& branch, const Poly& denominator,
                                             const Fact& within) {
  const Facts choices = {positive(denominator), positive(-denominator)};
  for (const Fact& choice : choices) {
    if (branch.knows(choice)) return choice;
  }
  const auto others = [&](const Fact& fact) { return is_plain(fact) && fact.poly != within.poly; };
  for (const Fact& choice : choices) {
    if (search.prove(branch, choice, others)) return choice;
  }
  if (branch.knows(non_negative(denominator)) || branch.knows(non_negative(-denominator))) return Move::Declined;
  return search.guess(branch, choices[0]);
}

// Replaces the limits on the fact's polynomial by what `change` derives from each.
Move replace(Branch& branch, const Fact& fact, const std::function<Step(const Fact&)>& change) {
  const auto high = branch.sequent().interval(fact.poly).high;
  if (!branch.take(change(fact))) return Move::Declined;
  if (high && !fact.is_equality()) {
    branch.take(change({high->value - fact.poly, high->strict ? Fact::Sign::Positive : Fact::Sign::NonNegative}));
  }
  branch.take({Forget{fact.poly}});
  return Move::Made;
}

Move clear_denominator(Search& search, Branch& branch, const Fact& fact) {
  std::map<Atom, Rational> least;
  for (const auto& term : fact.poly.terms()) least.insert(term.first.begin(), term.first.end());
  for (auto& [atom, exponent] : least) {
    for (const auto& term : fact.poly.terms()) exponent = cln::min(exponent, exponent_of(term.first, atom));
  }
  // Negative powers go first, since a reciprocal cancels only against positive ones.
  for (const auto& [atom, exponent] : least) {
    const bool common = exponent > 0 && atom.is_positive() && fact.poly.terms().size() > 1;
    const bool root = atom.is(Kind::Exp) && of_kind(atoms_in(Poly(atom)), Kind::Exp).empty();
    if (exponent >= 0 && (!common || root)) continue;
    const auto sign = atom.is_positive() ? positive(atom) : sign_of_denominator(search, branch, atom, fact);
    if (const Move* move = std::get_if<Move>(&sign)) {
      if (*move == Move::Declined) continue;
      return *move;
    }
    const Poly factor = Poly::of({{atom, -exponent}});
    const Fact scale = positive(branch.knows(positive(factor)) ? factor : -factor);
    if (replace(branch, fact, [&](const Fact& each) { return Step{Combine{{{{each, scale}}}}}; }) == Move::Made) {
      return Move::Made;
    }
  }
  for (auto entry = least.rbegin(); entry != least.rend(); ++entry) {
    const Atom& atom = entry->first;
    if (!atom.is(Kind::Inverse)) continue;
    const auto sign = sign_of_denominator(search, branch, atom.arg(), fact);
    if (const Move* move = std::get_if<Move>(&sign); move != nullptr && *move != Move::Declined) return *move;
    if (replace(branch, fact, [&](const Fact& each) { return Step{Clear{each, atom}}; }) == Move::Made)
      return Move::Made;
  }
  return Move::Declined;
}

}  // namespace

Move normalise(Search& search, Branch& branch) {
  const Facts facts = branch.facts();
  const std::set<Atom> atoms = atoms_in(facts);
  if (unify_factorials(search, branch, atoms) || split_logarithm(search, branch, atoms)) return Move::Made;
  for (const Fact& fact : facts) {
    if (is_plain(fact)) continue;
    if (const Move move = clear_denominator(search, branch, fact); move != Move::Declined) return move;
  }
  return Move::Declined;
}

}  // namespace knaster::inequality
