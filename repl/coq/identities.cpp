// Shows that a formal polynomial is 0, as a combination of equations between its symbols: an ideal-membership
// certificate. Definitions are unfolded, exponentials merged, and denominators cleared.
#include <fmt/format.h>

#include <algorithm>

#include "core/base/effort.hpp"
#include "repl/coq/branch.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {

class Identity {
 public:
  Identity(Branch& branch, Poly formal)
      : branch_(branch), symbols_(branch.workshop().symbols), rest_(std::move(formal)) {}

  std::optional<std::vector<Evidence>> prove() {
    while (const auto symbol = last_of(Symbol::Kind::Defined)) unfold(*symbol);
    while (!rest_.is_zero()) {
      spend(20);
      if (reduce_terms()) continue;
      const auto symbol = last_of(Symbol::Kind::Inverse);
      if (!symbol) return std::nullopt;
      clear(*symbol);
    }
    std::vector<Evidence> proofs;
    for (const auto& [equation, cofactor] : cofactors_) {
      if (cofactor.is_zero()) continue;
      proofs.push_back(cofactor.rational() ? equation
                                           : application("times", {branch_.formal_text(cofactor), equation}));
    }
    return proofs;
  }

 private:
  [[nodiscard]] std::optional<Atom> last_of(Symbol::Kind kind) const {
    std::optional<Atom> last;
    for (const auto& term : rest_.terms()) {
      for (const auto& factor : term.first) {
        if ((!last || *last < factor.first) && symbols_.at(factor.first).kind == kind) last = factor.first;
      }
    }
    return last;
  }

  // Of the powers of the symbol, from the 0th.
  [[nodiscard]] std::vector<Poly> coefficients(const Atom& symbol) const {
    std::vector<Poly> result;
    for (const auto& [monomial, coefficient] : rest_.terms()) {
      const std::size_t degree = cln::cl_I_to_ulong(cln::numerator(exponent_of(monomial, symbol)));
      Monomial others = monomial;
      std::erase_if(others, [&](const auto& factor) { return factor.first == symbol; });
      result.resize(std::max(result.size(), degree + 1));
      result[degree] += Poly::of(others, coefficient);
    }
    return result;
  }

  void use(const Evidence& equation, const Poly& cofactor) { cofactors_[equation] += cofactor * cleared_; }

  // Horner's rule gives both the value and the quotient by `symbol - value`.
  void unfold(const Atom& symbol) {
    const Symbol& definition = symbols_.at(symbol);
    const std::vector<Poly> powers = coefficients(symbol);
    Poly quotient;
    Poly value;
    for (auto coefficient = powers.rbegin(); coefficient != powers.rend(); ++coefficient) {
      quotient = quotient * symbol + value;
      value = value * definition.poly + *coefficient;
    }
    use(definition.equation, quotient);
    rest_ = value;
  }

  // With i = 1/d: the sum of c_j * i^j is i^k times that of c_j * d^(k - j).
  void clear(const Atom& symbol) {
    const Poly& denominator = symbols_.at(symbol).poly;
    const Poly d = symbols_.formal(denominator);
    const std::vector<Poly> powers = coefficients(symbol);
    Poly cofactor;
    Poly value;
    Poly raised = 1;
    for (std::size_t j = 0; j < powers.size(); ++j) {
      if (j > 0) {
        cofactor += -(value * raised);
        raised = raised * symbol;
      }
      value = value * d + powers[j];
    }
    use(application("cancels", {branch_.nonzero(denominator)}), cofactor);
    cleared_ = cleared_ * raised;
    rest_ = value;
  }

  // A product of symbols, what it equals, and why.
  struct Rewrite {
    Monomial pattern;
    Poly value;
    Evidence equation;
  };

  Rewrite merged(const Atom& first, const Atom& second) {
    const Quantity a = branch_.of(symbols_.at(first).poly);
    const Quantity b = branch_.of(symbols_.at(second).poly);
    const Poly sum = a.poly + b.poly;
    const Evidence adds = branch_.linear(fmt::format("{} = {}", (a + b).text, branch_.text(sum)), {});
    return {{{first, 1}, {second, 1}}, symbols_.exponential(sum), application("exp_merge", {adds})};
  }

  // exp(q * ln(p)) gives up the whole part of q.
  std::optional<Rewrite> without_whole_power(const Atom& symbol) {
    const Poly& exponent = symbols_.at(symbol).poly;
    if (exponent.is_zero()) return Rewrite{{{symbol, 1}}, 1, "exp_0"};
    const auto& [monomial, coefficient] = *exponent.terms().begin();
    const auto logarithm = Poly::of(monomial).atom();
    const Integer whole = floor_of(coefficient);
    if (!logarithm || !logarithm->is(Atom::Kind::Ln) || whole == 0) return std::nullopt;
    const Poly& base = logarithm->arg();
    const Poly lowered = exponent - Poly(*logarithm).scaled(whole);
    const std::string count = to_string(cln::abs(whole));
    const Evidence splits = branch_.linear(
        fmt::format("{} = {} + {} * {}", branch_.text(whole > 0 ? exponent : lowered),
                    grouped(branch_.text(whole > 0 ? lowered : exponent)), count, branch_.text(*logarithm)),
        {});
    const Poly power = (whole > 0 ? symbols_.formal(base) : symbols_.inverse(base)).power(cln::abs(whole));
    const Evidence proof =
        is_small_natural(cln::abs(whole))
            ? application(whole > 0 ? "exp_lowered" : "exp_raised", {count, branch_.show(positive(base)).proof, splits})
            : branch_.gap(fmt::format("a power with the exponent {}", to_string(whole)));
    return Rewrite{{{symbol, 1}}, symbols_.exponential(lowered) * power, proof};
  }

  // A symbol beside its reciprocal. `clear` would do, but with larger cofactors.
  std::optional<Rewrite> cancelled(const Atom& symbol, const Monomial& monomial) {
    const Symbol& inverse = symbols_.at(symbol);
    const auto other = inverse.kind == Symbol::Kind::Inverse ? symbols_.formal(inverse.poly).atom() : std::nullopt;
    if (!other || exponent_of(monomial, *other) == 0) return std::nullopt;
    return Rewrite{{{symbol, 1}, {*other, 1}}, 1, application("cancels", {branch_.nonzero(inverse.poly)})};
  }

  std::optional<Rewrite> rewrite_for(const Monomial& monomial) {
    ByMonomial<Atom> by_base;
    for (const auto& [symbol, power] : monomial) {
      if (auto rewrite = cancelled(symbol, monomial)) return rewrite;
      if (symbols_.at(symbol).kind != Symbol::Kind::Exponential) continue;
      if (auto rewrite = without_whole_power(symbol)) return rewrite;
      if (power > 1) return merged(symbol, symbol);
      const auto [other, is_new] = by_base.emplace(symbols_.at(symbol).poly.terms().begin()->first, symbol);
      if (!is_new) return merged(other->second, symbol);
    }
    return std::nullopt;
  }

  bool reduce_terms() {
    bool changed = false;
    const Poly before = rest_;
    for (const auto& [monomial, coefficient] : before.terms()) {
      const auto rewrite = rewrite_for(monomial);
      if (!rewrite) continue;
      Monomial quotient = monomial;
      for (const auto& factor : rewrite->pattern) quotient.emplace_back(factor.first, -1);
      const Poly cofactor = Poly::of(quotient, coefficient);
      use(rewrite->equation, cofactor);
      rest_ += cofactor * rewrite->value - Poly::of(monomial, coefficient);
      changed = true;
    }
    return changed;
  }

  Branch& branch_;
  Symbols& symbols_;
  // The polynomial is `cleared_ * rest_`, plus each equation times its cofactor.
  Poly rest_;
  Poly cleared_ = 1;
  std::map<Evidence, Poly> cofactors_;
};

std::optional<std::vector<Evidence>> Branch::vanishes(const Poly& formal) {
  if (closed()) return std::vector<Evidence>{};
  return Identity(*this, formal).prove();
}

Evidence Branch::equal(const Quantity& a, const Quantity& b) {
  if (a.text == b.text) return application("@eq_refl R", {a.text});
  return conclude(fmt::format("{} = {}", a.text, b.text), a - b, Fact::Sign::Zero, {});
}

Quantity Branch::define(const std::string& text, const Quantity& value, const Evidence& proof) {
  const Evidence equation = exact(fmt::format("{} = {}", text, value.text), proof);
  return {text, workshop_->symbols.add({Symbol::Kind::Defined, value.formal, text, equation}), value.poly};
}

}  // namespace knaster::coq
