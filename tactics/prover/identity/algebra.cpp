// Zero testing by normal forms. Known values are put in, parities are taken apart, denominators are cleared and each
// family of factorials gets one member. The fact that denies an identity then reads 0 > 0.
#include "tactics/prover/identity/algebra.hpp"

#include "core/base/effort.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/binomial/factorial_families.hpp"
#include "tactics/prover/binomial/side_conditions.hpp"
#include "tactics/prover/identity/signs.hpp"
#include "tactics/prover/inequality/refute.hpp"

namespace knaster::identity {
namespace {

using inequality::Branch;
using inequality::Facts;
using inequality::Kind;

constexpr int kMostResidues = 32;
constexpr int kMostQuotients = 3;
constexpr int kMostSplits = 12;

// Those that are inside no other atom, the greatest first.
std::vector<Atom> factors_of_kind(const Poly& poly, Kind kind) {
  std::set<Atom> atoms;
  for (const auto& term : poly.terms()) {
    for (const auto& factor : term.first) {
      if (factor.first.is(kind)) atoms.insert(factor.first);
    }
  }
  return {atoms.rbegin(), atoms.rend()};
}

bool reads_calls(const Poly& poly) {
  const auto is_opaque = [](const Atom& atom) { return atom.is(Kind::Opaque); };
  return !factors_of_kind(poly, Kind::Opaque).empty() || std::ranges::any_of(inequality::atoms_in(poly), is_opaque);
}

// What the atom equals where the polynomial is 0, if it stands there once and alone.
std::optional<Poly> isolated(const Poly& poly, const Atom& atom) {
  const Rational slope = poly.coefficient({{atom, 1}});
  if (cln::zerop(slope)) return std::nullopt;
  Poly value = poly.scaled(-1 / slope) + atom;
  return value.mentions(atom) ? std::nullopt : std::optional(std::move(value));
}

// The walker says that a polynomial is not 0 by limits on its terms other than the constant.
bool contradict_signs(Branch& branch, const Facts& facts) {
  for (const Fact& fact : facts) {
    if (!branch.closed() && !inequality::is_linear(fact.poly) && !reads_calls(fact.poly))
      establish_sign(branch, fact.poly);
  }
  return branch.closed();
}

class Normaliser {
 public:
  explicit Normaliser(Branch branch) : branch_(std::move(branch)) {}

  bool close() {
    while (!branch_.closed() && !failed_) {
      spend(100);
      Facts facts = branch_.facts();
      if (pin_variable(facts) || put_in_calls(facts) || split_short_range(facts) || name_quotient(facts)) continue;
      // The denial is nearly always the longest.
      std::ranges::stable_sort(facts, std::greater(), [](const Fact& fact) { return fact.poly.terms().size(); });
      if (put_in_product(facts) || eliminate_call(facts) || clear_denominator(facts) || unify_factorials(facts))
        continue;
      return contradict_signs(branch_, facts) || close_by_search();
    }
    return !failed_;
  }

  Proof& steps() { return branch_.steps(); }

 private:
  bool close_by_search() {
    const auto proof = try_stage(stage::kBeyondAlgebra, [&] { return find_refutation(branch_.sequent()).proof; });
    for (const Step& step : proof.value_or(Proof())) branch_.take(step);
    return branch_.closed();
  }

  // Goes on with the fact, once its opposite is refuted.
  void split(const Fact& fact) {
    Normaliser opposite(branch_.supposing(fact.negated()));
    opposite.quotients_ = quotients_;
    opposite.splits_ = splits_ + 1;
    failed_ = splits_ == kMostSplits || !opposite.close();
    if (!failed_) branch_.have(fact, std::move(opposite.branch_));
  }

  // A real variable goes first, then one whose value is plainly an integer.
  bool pin_variable(const Facts& facts) {
    for (const Fact& fact : facts) {
      if (!fact.is_equality() || reads_calls(fact.poly)) continue;
      std::vector<Atom> candidates = factors_of_kind(fact.poly, Kind::Variable);
      std::ranges::stable_sort(candidates, {}, [&](const Atom& x) {
        return std::pair(x.is_integer(), to_double(cln::abs(fact.poly.coefficient({{x, 1}}))));
      });
      for (const Atom& x : candidates) {
        if (const auto value = isolated(fact.poly, x); value && branch_.take({Substitute{x, *value}})) return true;
      }
      if (std::ranges::any_of(candidates, [&](const Atom& x) { return divide_and_pin(fact, x); })) return true;
    }
    return false;
  }

  // `a*b = 1` gives `a = 1/b`.
  bool divide_and_pin(const Fact& equality, const Atom& x) {
    const auto line = inequality::coefficients_in(equality.poly, x);
    if (!line || line->size() != 2 || (*line)[1].terms().size() != 1) return false;
    const Poly reciprocal = (*line)[1].inverse();
    return branch_.derive({{{equality}, reciprocal}}) && branch_.take({Substitute{x, -(*line)[0] * reciprocal}});
  }

  bool put_in_calls(const Facts& facts) {
    std::vector<Atom> gone;
    for (const Fact& fact : facts) {
      const auto is_stale = [&](const Atom& atom) { return fact.poly.mentions(atom); };
      if (!fact.is_equality() || std::ranges::any_of(gone, is_stale)) continue;
      for (const Atom& call : factors_of_kind(fact.poly, Kind::Opaque)) {
        auto value = isolated(fact.poly, call);
        if (!value || !branch_.take({Substitute{call, *std::move(value)}})) continue;
        gone.push_back(call);
        break;
      }
    }
    return !gone.empty();
  }

  bool split_short_range(const Facts& facts) {
    for (const Fact& fact : facts) {
      if (fact.is_equality() || !fact.poly.is_integer() || !inequality::is_polynomial(fact.poly)) continue;
      const auto most = branch_.most(fact.poly);
      if (most && *most < kMostResidues) return split(non_negative(fact.poly - 1)), true;
    }
    return false;
  }

  // For a floor with v/d in it: names floor(v/d), so that v less d times that has a short range.
  bool name_quotient(const Facts& facts) {
    if (quotients_ == kMostQuotients) return false;
    for (const Atom& floor : inequality::of_kind(inequality::atoms_in(facts), Kind::Floor)) {
      if (!inequality::is_polynomial(floor.arg())) continue;
      for (const Atom& x : inequality::variables_in(floor.arg())) {
        Poly moving = floor.arg() - floor.arg().substitute(x, 0);
        const Integer period = cln::denominator(moving.content());
        if (!x.is_integer() || period == 1 || period > kMostResidues) continue;
        const Poly part = Poly(x).scaled(Rational(1) / period);
        const Atom quotient = Atom::variable("#quotient" + std::to_string(quotients_++));
        return branch_.lemma("floor", {part}) && branch_.take({Define{quotient, part.floor()}}) &&
               branch_.take({Substitute{part.floor().atom().value(), quotient}});
      }
    }
    return false;
  }

  // For an equality that gives the product of two ranges, in a goal that has multiples of that.
  bool put_in_product(const Facts& facts) {
    for (const Fact& row : facts) {
      const std::vector<Atom> pair = row.is_equality() ? factors_of_kind(row.poly, Kind::Opaque) : std::vector<Atom>();
      const Rational slope = pair.size() == 2 ? row.poly.coefficient({{pair[1], 1}, {pair[0], 1}}) : 0;
      if (cln::zerop(slope)) continue;
      for (const Fact& goal : facts) {
        Poly multiplier;
        for (auto [monomial, coefficient] :
             std::vector<std::pair<Monomial, Rational>>(goal.poly.terms().begin(), goal.poly.terms().end())) {
          if (goal.is_equality() || exponent_of(monomial, pair[0]) < 1 || exponent_of(monomial, pair[1]) < 1) continue;
          monomial.insert(monomial.end(), {{pair[0], -1}, {pair[1], -1}});
          multiplier += Poly::of(monomial, -coefficient / slope);
        }
        if (!multiplier.is_zero() && branch_.derive({{{goal}}, {{row}, multiplier}}))
          return branch_.take({Forget{goal.poly}}) && branch_.take({Forget{row.poly}});
      }
    }
    return false;
  }

  // For an equality in which a call or a range has a factor, as a whole history has.
  bool eliminate_call(const Facts& facts) {
    for (const Fact& row : facts) {
      const std::vector<Atom> calls = row.is_equality() ? factors_of_kind(row.poly, Kind::Opaque) : std::vector<Atom>();
      if (calls.empty()) continue;
      for (const Fact& goal : facts) {
        if (!goal.is_equality() && goal.poly.mentions(calls[0]) && eliminate(calls[0], row, goal))
          return branch_.take({Forget{row.poly}});
      }
    }
    return false;
  }

  bool eliminate(const Atom& call, const Fact& row, const Fact& goal) {
    const auto known = inequality::coefficients_in(row.poly, call);
    const auto wanted = inequality::coefficients_in(goal.poly, call);
    if (!known || !wanted || known->size() != 2 || wanted->size() != 2) return false;
    const Poly& slope = (*known)[1];
    const int sign = sign_by_any_means(slope);
    if (sign == 0) return false;
    return branch_.derive({{{goal, positive(slope.scaled(sign))}}, {{row}, (*wanted)[1].scaled(-sign)}}) &&
           branch_.take({Forget{goal.poly}});
  }

  int sign_by_any_means(const Poly& poly) {
    if (const int sign = establish_sign(branch_, poly)) return sign;
    for (const int sign : {1, -1}) {
      if (binomial::ensure(branch_, positive(poly.scaled(sign)))) return sign;
    }
    return 0;
  }

  bool clear_denominator(const Facts& facts) {
    for (const Fact& fact : facts) {
      const std::vector<Atom> inverses = factors_of_kind(fact.poly, Kind::Inverse);
      if (inverses.empty()) continue;
      const Atom& inverse = inverses[0];
      if (!branch_.take({Clear{fact, inverse}})) {
        if (establish_sign(branch_, inverse.arg()) == 0) split_on_denominator(inverse);
        if (failed_) return true;
        if (!branch_.take({Clear{fact, inverse}})) continue;
      }
      return branch_.take({Forget{fact.poly}});
    }
    return false;
  }

  // Where d is 0, 1 - d^2*(1/d)^2 is positive, which clearing shows to be absurd.
  void split_on_denominator(const Atom& inverse) {
    const Poly& d = inverse.arg();
    for (const Poly& side : {d, -d}) {
      if (!branch_.knows(non_negative(side))) continue;
      Branch vanishing = branch_.supposing(non_negative(-side));
      const Poly multiplier = -d * Poly(inverse).power(2);
      vanishing.derive({{{positive(1)}}, {{zero(d)}, multiplier}});
      vanishing.take({Clear{positive(d * multiplier + 1), inverse}});
      failed_ = !vanishing.closed();
      return branch_.have(positive(side), std::move(vanishing));
    }
    split(positive(d));
  }

  bool unify_factorials(const Facts& facts) {
    for (const Fact& fact : facts) {
      if (fact.is_equality() || factors_of_kind(fact.poly, Kind::Factorial).size() < 2) continue;
      // That an integer is positive was rounded to its being at least 1.
      const Poly before = fact.is_strict() ? fact.poly : fact.poly + 1;
      Poly after = before;
      binomial::FactorialFamilies families;
      families.note(before);
      if (families.unify(branch_, after, Fact::Sign::Positive) && after != before)
        return branch_.take({Forget{before}});
    }
    return false;
  }

  Branch branch_;
  bool failed_ = false;
  int quotients_ = 0;
  int splits_ = 0;
};

}  // namespace

std::optional<Proof> refute_by_algebra(const Sequent& facts) {
  Normaliser normaliser{Branch(facts)};
  return normaliser.close() ? std::optional(std::move(normaliser.steps())) : std::nullopt;
}

std::optional<Proof> refute_by_signs(const Sequent& facts) {
  Facts plain = facts.facts();
  std::erase_if(plain, [](const Fact& fact) { return reads_calls(fact.poly); });
  Sequent kept;
  for (const Fact& fact : plain) {
    kept.assume(fact);
    // The signs of its terms contradict it. They were not yet known when it was first assumed.
    if (kept.absurd()) return Proof{{Combine{{{{fact}}}}}};
  }
  Branch branch(kept);
  if (contradict_signs(branch, plain)) return std::move(branch.steps());
  return binomial::refute_affine(kept);
}

}  // namespace knaster::identity
