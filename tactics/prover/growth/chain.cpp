// Fourier-Motzkin elimination, guided by a sample. At one value of the variable, a linear programme names the few facts
// that contradict each other. Only those are then combined, so that each call goes in one step, and what is left is
// the sign of a function of the variable.
#include "tactics/prover/growth/chain.hpp"

#include "tactics/algebra/numeric/fractions.hpp"
#include "tactics/algebra/numeric/linear.hpp"
#include "tactics/prover/inequality/search.hpp"

namespace knaster {
namespace {

using inequality::Branch;
using inequality::Facts;

constexpr int kChainSample = 8;
constexpr long kChainPrecision = 512;
constexpr long kChainBits = 128;
constexpr int kChainFuel = 4;
constexpr int kMostEnumerated = 4096;
constexpr std::array kChainOrders = {3, 6};

std::vector<Atom> calls_among(const Facts& facts) {
  return inequality::of_kind(inequality::atoms_in(facts), Atom::Kind::Opaque);
}

bool is_free_of_calls(const Fact& fact) { return calls_among({fact}).empty(); }

Rational at_sample(const Poly& poly, const Integer& sample) {
  const auto ends = poly.ball(kChainPrecision, [&](const Atom&) { return Ball(sample, kChainPrecision); }).ends();
  return ends && sign_of(ends->first) == sign_of(ends->second) ? shortened(ends->first, kChainBits) : 0;
}

// The last unknown stands for 1, which makes the rows homogeneous, so that a strict one can ask for a margin of 1.
Facts contradicting_at_sample(Facts facts, const Integer& sample) {
  std::erase_if(facts, is_free_of_calls);
  const std::vector<Atom> calls = calls_among(facts);
  std::vector<Inequality> rows;
  for (const Fact& fact : facts) {
    Inequality row{{}, fact.is_strict() ? 1 : 0};
    Poly rest = fact.poly;
    for (const Atom& each : calls) {
      const auto line = inequality::coefficients_in(rest, each);
      if (!line || line->size() > 2 || (line->size() == 2 && !is_free_of_calls(positive((*line)[1])))) return {};
      row.coefficients.push_back(line->size() == 2 ? at_sample((*line)[1], sample) : 0);
      if (line->size() == 2) rest = (*line)[0];
    }
    row.coefficients.push_back(at_sample(rest, sample));
    rows.push_back(std::move(row));
  }
  const std::size_t unknowns = calls.size() + 1;
  rows.push_back({unit_vector(unknowns, calls.size()), 1});
  const Optimum optimum = minimise(unknowns, rows, {unit_vector(unknowns, calls.size())});
  Facts chosen;
  for (const std::size_t row : optimum.rows) {
    if (optimum.kind == Optimum::Kind::Infeasible && row < facts.size()) chosen.push_back(facts[row]);
  }
  return chosen;
}

// Divides by the exponentials of one term. The others then have quotients such as exp(sqrt(n-1) - sqrt(n)), which an
// expansion can follow.
Fact without_common_growth(Branch& branch, const Fact& fact) {
  Monomial reciprocal;
  for (const auto& [atom, exponent] : fact.poly.terms().rbegin()->first) {
    if (atom.is(Atom::Kind::Exp) && !atom.is_constant() && !atom.arg().atom().value_or(atom).is(Atom::Kind::Ln))
      reciprocal.emplace_back(atom, -exponent);
  }
  const Poly factor = Poly::of(reciprocal);
  return branch.derive({{{fact, positive(factor)}}}) ? Fact{fact.poly * factor, fact.sign} : fact;
}

bool search_without_calls(Branch& branch) {
  branch.forget_if([](const Fact& fact) { return !is_free_of_calls(fact); });
  return inequality::Search(kChainFuel).refute(branch);
}

class Chain {
 public:
  Chain(Atom variable, Integer least) : variable_(std::move(variable)), least_(std::move(least)) {}

  bool refute(Branch& branch) const {
    Facts facts = contradicting_at_sample(inequality::as_inequalities(branch.facts()), least_ + kChainSample);
    if (facts.empty()) return search_without_calls(branch);
    while (!branch.closed() && !calls_among(facts).empty()) {
      if (!eliminate_one(branch, facts)) return false;
    }
    return branch.closed() || (facts.size() == 1 && refute_fact(branch, facts[0]));
  }

 private:
  // A call that just two of the facts mention.
  bool eliminate_one(Branch& branch, Facts& facts) const {
    for (const Atom& each : calls_among(facts)) {
      const auto has = [&](const Fact& fact) { return fact.poly.mentions(each); };
      if (std::ranges::count_if(facts, has) != 2) continue;
      std::stable_partition(facts.begin(), facts.end(), has);
      const auto first = size_of_slope(branch, facts[0], each);
      const auto second = first ? size_of_slope(branch, facts[1], each) : std::nullopt;
      if (!second || !branch.derive({{{facts[0], *second}}, {{facts[1], *first}}})) return false;
      const Poly sum = facts[0].poly * second->poly + facts[1].poly * first->poly;
      facts[1] = facts[0].is_strict() || facts[1].is_strict() ? positive(sum) : non_negative(sum);
      facts.erase(facts.begin());
      return !sum.mentions(each);
    }
    return false;
  }

  std::optional<Fact> size_of_slope(Branch& branch, const Fact& fact, const Atom& call) const {
    const Poly slope = inequality::coefficients_in(fact.poly, call).value().at(1);
    const Fact size = positive(at_sample(slope, least_ + kChainSample) < 0 ? -slope : slope);
    if (branch.knows(size)) return size;
    Branch opposite = branch.supposing(size.negated());
    if (!refute_fact(opposite, size.negated())) return std::nullopt;
    branch.have(size, std::move(opposite));
    return size;
  }

  // The branch knows this fact about the variable alone.
  bool refute_fact(Branch& branch, const Fact& fact) const {
    const auto is_transcendental = [](const Atom& atom) { return atom.is(Atom::Kind::Exp) && !atom.is_constant(); };
    if (branch.closed() || std::ranges::none_of(inequality::atoms_in(fact.poly), is_transcendental))
      return search_without_calls(branch);
    const Fact level = without_common_growth(branch, fact);
    branch.forget_if([&](const Fact& each) {
      return !is_free_of_calls(each) || (each.poly == fact.poly && level.poly != fact.poly);
    });
    for (Integer from = least_; !branch.closed() && from <= kMostEnumerated; from = 3 * from + 3) {
      Branch far = branch.supposing(non_negative(variable_ - Poly(from)));
      const auto dominates = [&](int order) {
        return far.take({Dominance{level, variable_, from, std::nullopt, order}});
      };
      if (std::ranges::none_of(kChainOrders, dominates)) continue;
      branch.have(positive(Poly(from) - variable_), std::move(far));
      return branch.closed() || branch.take({Enumerate{{variable_}}});
    }
    return branch.closed();
  }

  Atom variable_;
  Integer least_;
};

}  // namespace

std::optional<Proof> refute_chain(const Sequent& facts, const Atom& variable) {
  Branch branch(facts);
  const std::optional<Integer> least = branch.least(variable);
  return least && Chain(variable, *least).refute(branch) ? std::optional(std::move(branch.steps())) : std::nullopt;
}

std::optional<Proof> refute_without_calls(const Sequent& facts) {
  Branch branch(facts);
  return search_without_calls(branch) ? std::optional(std::move(branch.steps())) : std::nullopt;
}

}  // namespace knaster
