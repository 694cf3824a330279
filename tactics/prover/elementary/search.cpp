// Best-first search (Pearl 1984) over estimates. A difference that is negative at a sample point is dropped, and the
// one with the fewest functions left goes first.
#include "tactics/prover/elementary/search.hpp"

#include "core/base/effort.hpp"

namespace knaster::elementary {
namespace {

constexpr int kCostOfFunction = 5;
constexpr std::size_t kMostEstimates = 9;
constexpr std::size_t kFactsInLine = 3;
constexpr int kMostLaws = 5;
constexpr int kTermsOfUnitCost = 3;
constexpr int kCostOfShift = 4;  // Of each use of a logarithm or a root of a sum.
constexpr std::int64_t kCostOfTerm = 400;

struct Trail {
  Fact fact;
  Moves moves = {};
  int cost = 0;

  [[nodiscard]] Trail after(const Move& move) const {
    Trail longer{
        {move.next, move.relation == Op::Greater ? Fact::Sign::NonNegative : fact.sign}, moves, cost + move.cost};
    longer.moves.push_back(move);
    return longer;
  }
  [[nodiscard]] int promise() const {
    const std::set<Atom> atoms = inequality::atoms_in(fact.poly);
    const auto functions = std::ranges::count_if(atoms, [](const Atom& atom) {
      return !atom.is_constant() && !atom.is(Kind::Variable) && !atom.is(Kind::Inverse) && !atom.is(Kind::Exp);
    });
    const auto is_shifted = [](const auto& power) {
      const auto atom = power.first.atom();
      const bool of_sum = atom ? atom->is(Kind::Ln) && !atom->arg().atom() : !is_whole_number(power.second);
      return of_sum && !power.first.is_constant();
    };
    std::ptrdiff_t shifted = 0;
    for (const Group& group : groups_of(fact.poly)) shifted += std::ranges::count_if(group.powers, is_shifted);
    return cost + static_cast<int>(kCostOfFunction * functions + kCostOfShift * shifted +
                                   std::ssize(fact.poly.grouped()) / kTermsOfUnitCost);
  }
};

std::optional<Move> over_one_denominator(const Assumptions& assumptions, const Fact& fact) {
  const Fraction fraction = fraction_of(fact.poly);
  if (fraction.bottom.empty()) return std::nullopt;
  const Rational scale = cln::denominator(fraction.top.content());
  Move move{.relation = Op::Equal,
            .next = fraction.top.scaled(scale),
            .ground = {Ground::Kind::Fraction},
            .divisor = fraction.bottom,
            .cost = 1};
  for (const auto& [base, exponent] : fact.is_equality() ? Powers{} : fraction.bottom) {
    const Fact sign =
        is_whole_number(exponent) && cln::evenp(cln::numerator(*exponent.rational())) ? positive(1) : positive(base);
    if (!assumptions.confirms(sign)) return std::nullopt;
    for (const Atom& atom : inequality::atoms_in(base)) {
      if (const Item* limit = assumptions.lower_limit(atom); limit != nullptr && limit->source)
        quote(move.ground, *limit);
    }
  }
  if (scale != 1) move.divisor[scale] += 1;
  return move;
}

Term over(const Assumptions& assumptions, const Term& top, const Powers& bottom) {
  Term number = 1;
  Term product = 1;
  for (const auto& [base, exponent] : bottom) {
    const Poly value = raised(base, exponent);
    if (value.rational()) {
      number = number * *value.rational();
    } else {
      product = product * (is_whole_number(exponent) ? power(assumptions.term_of(base), *exponent.rational())
                                                     : assumptions.term_of(value));
    }
  }
  return top == Term(0) ? top : top / (number * product);
}

// Nothing unless the kernel accepts what each move rests on, and each line reads back as the difference that it is.
std::optional<std::vector<Line>> checked(const Assumptions& assumptions, const Moves& moves) {
  std::vector<Line> lines;
  Powers bottom;
  for (const Move& move : moves) {
    if (!std::ranges::all_of(move.rests_on, [&](const Fact& fact) { return assumptions.confirms(fact); }))
      return std::nullopt;
    const Term top = move.form.value_or(assumptions.term_of(move.next));
    // The normal form does not split the logarithm of a product.
    const bool joins_logarithms = move.form && moves.back().ground.kind == Ground::Kind::Logarithm;
    if (!joins_logarithms && !vanishes(assumptions.poly_of(top) - move.next)) return std::nullopt;
    for (const auto& [base, exponent] : move.divisor) bottom[base] += exponent;
    Line line{move.relation, over(assumptions, top, bottom), move.ground};
    if (move.fill_in) move.fill_in(line.ground);
    // Estimates of one kind share a line, and so do two rearrangements.
    const Ground::Kind kind = line.ground.kind;
    const bool shares = !lines.empty() && lines.back().ground.kind == kind && lines.back().relation == line.relation &&
                        kind != Ground::Kind::LogTangent && kind != Ground::Kind::Bernoulli &&
                        lines.back().ground.facts.size() + line.ground.facts.size() <= kFactsInLine;
    if (!shares) {
      lines.push_back(line);
      continue;
    }
    lines.back().value = line.value;
    for (const Term& fact : line.ground.facts) quote(lines.back().ground, {{}, fact});
    std::ranges::copy(line.ground.sources, std::back_inserter(lines.back().ground.sources));
  }
  return lines;
}

std::optional<std::vector<Line>> finished(const Assumptions& assumptions, const Trail& trail) {
  const auto ending = !trail.fact.is_equality()     ? ending_for(assumptions, trail.fact)
                      : trail.fact.poly.sign() == 0 ? Moves{}
                                                    : by_products(assumptions, trail.fact);
  if (!ending) return std::nullopt;
  Moves moves = trail.moves;
  moves.insert(moves.end(), ending->begin(), ending->end());
  return checked(assumptions, moves);
}

}  // namespace

std::optional<std::vector<Line>> lines_for(const Assumptions& assumptions, const Fact& fact, int breadth) {
  Trail start{fact};
  for (int i = 0; i < kMostLaws; ++i) {
    if (auto lines = finished(assumptions, start)) return lines;
    const auto law = law_for(assumptions, start.fact.poly);
    if (!law) break;
    start = start.after(*law);
  }
  std::multimap<int, Trail> open = {{0, start}};
  std::set<Poly> seen = {start.fact.poly};
  for (; breadth > 0 && !open.empty(); --breadth) {
    const Trail trail = std::move(open.extract(open.begin()).mapped());
    if (trail.moves.size() >= kMostEstimates) continue;
    Moves moves = known_estimates_for(assumptions, trail.fact.poly);
    if (fact.is_equality()) std::erase_if(moves, [](const Move& move) { return move.relation != Op::Equal; });
    if (!fact.is_equality()) std::ranges::move(estimates_for(assumptions, trail.fact.poly), std::back_inserter(moves));
    if (auto move = over_one_denominator(assumptions, trail.fact)) moves.push_back(*std::move(move));
    if (auto move = law_for(assumptions, trail.fact.poly)) moves.push_back(*std::move(move));
    std::ranges::stable_sort(moves, {}, &Move::cost);
    for (const Move& move : moves) {
      spend(kCostOfTerm * std::ssize(move.next.terms()));
      Trail next = trail.after(move);
      if (!seen.insert(move.next).second || !assumptions.may_hold(next.fact)) continue;
      if (auto lines = finished(assumptions, next)) return lines;
      open.emplace(next.promise(), std::move(next));
    }
  }
  return std::nullopt;
}

}  // namespace knaster::elementary
