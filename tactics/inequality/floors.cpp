// Floors that have no period: of quotients, logarithms and roots. Where samples show that one takes few values, or
// differs little from another, the cases are taken apart. A floor that is left becomes a variable, with the facts that
// define it written without the quotient, the logarithm or the root.
#include <cmath>

#include "tactics/inequality/search.hpp"

namespace knaster::inequality {

namespace {

// A sum of at most two floors with signs, and the same sum of their arguments.
struct FloorSum {
  std::vector<std::pair<Atom, int>> parts;

  [[nodiscard]] Poly rounded() const {
    Poly sum;
    for (const auto& [floor, sign] : parts) sum += Poly(floor).scaled(sign);
    return sum;
  }
  [[nodiscard]] Poly unrounded() const {
    Poly sum;
    for (const auto& [floor, sign] : parts) sum += floor.arg().scaled(sign);
    return sum;
  }
};

// Proves `sign*sum >= least` of the arguments, where no floor is in the way, and rounds it.
bool bound_below(const Search& search, Branch& branch, const FloorSum& sum, int sign, const Samples& samples) {
  const Poly argument = sum.unrounded().scaled(sign);
  Real least = INFINITY;
  for (const Sample& sample : samples) least = std::min(least, approximate(argument, sample));
  if (!std::isfinite(least)) return false;
  const Poly whole = from_double(static_cast<double>(std::floor(least + 1e-12L)));
  // Rounding a negated floor gains from strictness.
  const Fact strict = positive(argument - whole);
  const Fact limit =
      sum.parts.size() == 1 && sign < 0 && never_seems_false(strict, samples) ? strict : non_negative(strict.poly);
  const auto floorless = [&](const Fact& fact) {
    return std::ranges::none_of(sum.parts, [&](const auto& part) { return fact.poly.mentions(part.first); });
  };
  Branch attempt = branch.fork();
  if (!search.prove(attempt, limit, floorless)) return false;
  std::vector<Combine::Product> terms = {{{limit}}};
  for (const auto& [floor, own] : sum.parts) {
    attempt.lemma("floor", {floor.arg()});
    terms.push_back({{own * sign > 0 ? positive(Poly(floor) + 1 - floor.arg()) : non_negative(floor.arg() - floor)}});
  }
  if (!attempt.derive(terms)) return false;
  for (const Combine::Product& term : terms) {
    if (!is_linear(term.factors[0].poly)) attempt.take({Forget{term.factors[0].poly}});
  }
  branch.join(std::move(attempt));
  return true;
}

// Takes the values of the sum apart, if it seems to have few.
Move split_few_values(Search& search, Branch& branch, const FloorSum& sum, const Samples& samples) {
  constexpr int kWidest = 3;
  const Poly rounded = sum.rounded();
  if (!branch.least(rounded) || !branch.most(rounded)) {
    std::set<Real> values;
    for (const Sample& sample : samples) {
      if (const Real value = approximate(rounded, sample); std::isfinite(value)) values.insert(value);
    }
    if (values.empty() || *values.rbegin() - *values.begin() > kWidest) return Move::Declined;
    Branch attempt = branch.fork();
    if (!bound_below(search, attempt, sum, 1, samples) || !bound_below(search, attempt, sum, -1, samples)) {
      return Move::Declined;
    }
    branch.join(std::move(attempt));
    if (branch.closed()) return Move::Made;
  }
  const auto low = branch.least(rounded);
  const auto high = branch.most(rounded);
  if (!low || !high || *high - *low > 2 * kWidest) return Move::Declined;
  if (*low == *high) return use_equality(branch);
  return search.split(branch, non_negative(rounded - Poly(*low + 1)));
}

// For an argument `slope*ln(p) + rest`: the same facts about p and an exponential.
void exponentiate(Branch& branch, const Poly& argument, const Facts& limits) {
  const std::vector<Atom> logs = of_kind(atoms_in(argument), Kind::Ln);
  const auto line = logs.empty() ? std::nullopt : coefficients_in(argument, logs.back());
  const auto sign = line && line->size() == 2 ? (*line)[1].sign() : std::nullopt;
  if (sign.value_or(0) == 0) return;
  const Fact scale = positive((*line)[1].inverse().scaled(*sign));
  for (const Fact& limit : limits) {
    const Poly gap = limit.poly * scale.poly;
    const Poly log = Poly(logs.back()).scaled(gap.coefficient({{logs.back(), 1}}));
    const bool above = log == logs.back();
    const std::vector<Poly> sides = above ? std::vector<Poly>{log - gap, log} : std::vector<Poly>{-log, gap - log};
    branch.derive({{{limit, scale}}});
    branch.lemma(limit.is_strict() ? "exp rises strictly" : "exp rises", sides);
    if (!scale.poly.rational()) branch.take({Forget{gap}});
  }
}

// For an argument `c*p^(1/d) + rest`: the same facts about p and a power, if the root's other side is not negative.
void raise_to_power(const Search& search, Branch& branch, const Poly& argument, const Facts& limits) {
  const Monomial& last = argument.terms().rbegin()->first;
  if (last.empty() || !std::ranges::all_of(last, [](const auto& factor) { return factor.first.is(Kind::Exp); })) return;
  const Poly root = Poly::of(last);
  const Integer degree = cln::denominator(last.back().second);
  if (degree > 6 || !is_polynomial(root.power(degree))) return;
  for (const Fact& limit : limits) {
    const Poly other = root - limit.poly.scaled(1 / limit.poly.coefficient(last));
    if (!search.prove(branch, non_negative(other), [](const Fact&) { return true; })) continue;
    Poly cofactor;
    for (Integer i = 0; i < degree; i = i + 1) cofactor += root.power(i) * other.power(degree - 1 - i);
    if (search.prove(branch, positive(cofactor), [](const Fact& fact) { return is_linear(fact.poly); })) {
      branch.derive({{{limit, positive(cofactor)}}});
    }
  }
}

// For the quotient k of x and y: the remainder x - k*y takes the place of x.
void name_remainder(Branch& branch, const Poly& gap) {
  Poly remainder = gap;
  for (const Atom& atom : atoms_in(gap)) {
    if (atom.is(Kind::Variable) &&
        std::ranges::any_of(gap.terms(), [&](const auto& term) { return exponent_of(term.first, atom) < 0; })) {
      remainder = remainder * atom;
    }
  }
  for (const Atom& inverse : of_kind(atoms_in(gap), Kind::Inverse)) remainder = remainder.cleared(inverse).first;
  if (remainder == gap || !is_polynomial(remainder)) return;
  remainder = remainder.scaled(1 / remainder.content());
  for (const Atom& variable : variables_in(remainder)) {
    const Rational slope = remainder.coefficient({{variable, 1}});
    const Poly rest = remainder - Poly(variable).scaled(slope);
    if (cln::abs(slope) != 1 || rest.mentions(variable) || !remainder.is_integer()) continue;
    if (const auto name = branch.define(remainder)) branch.substitute(variable, (*name - rest).scaled(slope));
    return;
  }
}

// The new variable rises with the argument's size and starts at 0, so that its exponentials are known to be integers.
Move name_floor(const Search& search, Branch& branch, const Atom& floor, const Samples& samples) {
  Real drift = 0;
  for (const Sample& sample : samples) {
    if (const Real value = approximate(floor, sample); std::isfinite(value)) drift += value;
  }
  const int sign = drift < 0 ? -1 : 1;
  const Poly rising = Poly(floor).scaled(sign);
  if (!branch.least(rising)) bound_below(search, branch, {{{floor, 1}}}, sign, samples);
  const Integer start = cln::min(branch.least(rising).value_or(0), 0);
  const auto name = branch.lemma("floor", {floor.arg()}) ? branch.define(rising - start) : std::nullopt;
  if (!name) return branch.closed() ? Move::Made : Move::Failed;
  const Poly value = (*name + Poly(start)).scaled(sign);
  if (!branch.substitute(floor, value)) return Move::Failed;
  const Facts limits = {non_negative(floor.arg() - value), positive(value + 1 - floor.arg())};
  const std::size_t before = branch.steps().size();
  exponentiate(branch, floor.arg(), limits);
  raise_to_power(search, branch, floor.arg(), limits);
  const bool rewritten = branch.steps().size() > before;
  if (!rewritten) name_remainder(branch, limits[0].poly);
  // The old facts still tie the variable to a logarithm or a root that occurs elsewhere.
  Branch without = branch.fork();
  without.take({Forget{limits[0].poly}});
  const Monomial& last = floor.arg().terms().rbegin()->first;
  if (rewritten && !without.sequent().mentions(last.back().first)) branch.join(std::move(without));
  return Move::Made;
}

}  // namespace

Move remove_floor(Search& search, Branch& branch, const Samples& samples) {
  const Facts facts = branch.facts();
  const std::vector<Atom> floors = of_kind(atoms_in(facts), Kind::Floor);
  if (floors.empty()) return Move::Declined;
  Facts floorless = facts;
  std::erase_if(floorless, [](const Fact& fact) { return !of_kind(atoms_in(fact.poly), Kind::Floor).empty(); });
  const Samples inside = meeting(samples, floorless);
  std::vector<FloorSum> sums;
  for (const Atom& floor : floors) sums.push_back({{{floor, 1}}});
  for (std::size_t i = 0; i < floors.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (const int sign : {-1, 1}) sums.push_back({{{floors[i], 1}, {floors[j], sign}}});
    }
  }
  for (const FloorSum& sum : sums) {
    if (const Move move = split_few_values(search, branch, sum, inside); move != Move::Declined) return move;
  }
  return name_floor(search, branch, floors.front(), inside);
}

}  // namespace knaster::inequality
