// The sign of an expression in one large variable x, by Taylor's theorem with a bounded unknown in each remainder.
//
// Each atom is rewritten exactly, over those unknowns and the scales exp(b*x) * x^a * ln(x)^d, so that leading terms
// cancel in the normal form. Divided by the fastest scale that is left, the expression is bounded by intervals.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "repl/coq/enclosures.hpp"
#include "repl/coq/rules.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

constexpr int kExpansionBits = 24;
constexpr Fact::Sign kWeak = Fact::Sign::NonNegative;

struct NoExpansion {};

template <typename T>
T or_stuck(std::optional<T> value) {
  return value ? *std::move(value) : throw NoExpansion{};
}

// The exponents b, a and d of a scale.
using Growth = std::array<Poly, 3>;

bool is_slower(const Growth& a, const Growth& b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i] != b[i]) return or_stuck((a[i] - b[i]).sign()) < 0;
  }
  return false;
}

class Expansion {
 public:
  Expansion(Branch& branch, const Atom& x, int order)
      : branch_(branch),
        x_(x),
        ln_x_(Poly(x).ln().atom().value()),
        from_(or_stuck(branch.limit(x, 1))),
        order_(order),
        encloser_(branch, kExpansionBits) {
    const Quantity start = from_;
    const Quantity self = branch.of(x);
    const Evidence rises =
        application("ln_rises", {start.text, self.text, branch.show(start, Fact::Sign::Positive).proof,
                                 branch.show(self - start, kWeak).proof});
    branch.learn(above(branch.ln(self), {rises, branch.ln(self) - branch.ln(start)}, branch.ln(start)));
    if (!branch.limit(x, -1)) encloser_.set_scales(x, [this](const Monomial& scale) { return enclose_scale(scale); });
  }

  bool refutes(const Fact& fact) {
    Known known = branch_.show(fact.is_equality() ? non_negative(fact.poly) : fact);
    known.quantity = expand(fact.poly);
    if (known.quantity.poly.is_zero()) return false;
    Monomial factor;
    for (const Atom& share : shares_) {
      Rational least = 0;
      for (const auto& term : known.quantity.poly.terms()) least = cln::min(least, exponent_of(term.first, share));
      factor.emplace_back(share, -least);
    }
    for (const auto& [atom, exponent] : fastest(known.quantity.poly)) factor.emplace_back(atom, -exponent);
    const Known scaled = product_of(known, branch_.show(positive(Poly::of(factor))));
    const Enclosure range = or_stuck(encloser_.enclose(scaled.quantity.poly));
    if (range.high >= 0) return false;
    branch_.contradict(branch_.conclude("False", 0, Fact::Sign::Positive, {{scaled}, {range.bound(-1)}}));
    return true;
  }

 private:
  // That a quantity is positive, since it is at least a positive constant.
  Known above(const Quantity& quantity, const Known& difference, const Quantity& constant) {
    const Quantity plain = branch_.of(quantity.poly);
    const Parts parts = {{difference}, {branch_.show(positive(constant.poly))}};
    return {branch_.conclude("0 < " + plain.text, plain, Fact::Sign::Positive, parts), plain, Fact::Sign::Positive};
  }

  [[nodiscard]] Monomial scale_of(Monomial monomial) const {
    std::erase_if(monomial, [&](const auto& factor) { return !factor.first.mentions(x_); });
    return monomial;
  }

  // The constants b and a, if the polynomial is b*x + a*ln(x).
  [[nodiscard]] std::optional<Growth> as_logarithm(const Poly& poly) const {
    Growth growth;
    for (const auto& [varying, coefficient] : poly.grouped()) {
      const auto atom = Poly::of(varying).atom();
      if (atom != x_ && atom != ln_x_) return std::nullopt;
      growth[atom == x_ ? 0 : 1] = coefficient;
    }
    return growth;
  }

  [[nodiscard]] Growth growth_of(const Monomial& scale) const {
    Growth growth;
    for (const auto& [atom, exponent] : scale) {
      if (atom == x_ || atom == ln_x_) {
        growth[atom == x_ ? 1 : 2] += exponent;
        continue;
      }
      const Growth part = or_stuck(atom.is(Atom::Kind::Exp) ? as_logarithm(atom.arg()) : std::nullopt);
      for (std::size_t i = 0; i < growth.size(); ++i) growth[i] += part[i].scaled(exponent);
    }
    return growth;
  }

  [[nodiscard]] Monomial fastest(const Poly& poly) const {
    std::optional<Monomial> best;
    for (const auto& term : poly.terms()) {
      const Monomial scale = scale_of(term.first);
      if (!best || is_slower(growth_of(*best), growth_of(scale))) best = scale;
    }
    return or_stuck(best);
  }

  // A scale that falls lies between 0 and its first value.
  std::optional<Enclosure> enclose_scale(const Monomial& scale) {
    const Quantity x = branch_.of(x_);
    const Quantity start = from_;
    const Quantity self = branch_.of(Poly::of(scale));
    const Evidence far = branch_.show(fmt::format("{} <= {}", start.text, x.text), x - start, kWeak);
    if (scale.size() == 1 && scale[0].first == x_ && scale[0].second < 0) {
      if (scale[0].second < -1) {
        return encloser_.product(or_stuck(encloser_.enclose(Monomial{{x_, scale[0].second + 1}})),
                                 or_stuck(encloser_.enclose(Monomial{{x_, -1}})));
      }
      const Rational high = encloser_.rounded(1 / from_, -1);
      const Evidence proof = application("inverse_beyond", {fraction_text(high), far, "ltac:(linear I)"});
      return Enclosure{self, 0, high, branch_.exact(within(0, self.text, high), proof)};
    }
    const Growth growth = growth_of(scale);
    const Quantity b = branch_.of(growth[0]);
    const Quantity a = branch_.of(growth[1]);
    const Quantity d = branch_.of(growth[2]);
    const Quantity d_plus = cln::max(d.poly.constant_term(), 0);
    const Poly slope = a.poly + d_plus.poly * Poly(from_).ln().inverse();
    const Quantity a_plus = or_stuck(slope.sign()) <= 0
                                ? Rational(0)
                                : encloser_.rounded(or_stuck(slope.ball(2L * kExpansionBits).ends()).second, -1);
    std::vector<std::string> arguments = {
        b.text, a.text, d.text, a_plus.text, d_plus.text, branch_.linear("1 < " + start.text, {}), far};
    for (const Quantity& premise :
         {d_plus, d_plus - d, a_plus, (a_plus - a) * branch_.ln(start) - d_plus, -(b * start + a_plus)}) {
      if (or_stuck(premise.poly.sign()) < 0) return std::nullopt;
      arguments.push_back(branch_.show(premise, kWeak).proof);
    }
    const auto value_at = [&](const Quantity& point) {
      return branch_.exp(b * point + a * branch_.ln(point) + d * branch_.ln(branch_.ln(point)));
    };
    const Quantity first = value_at(start);
    const Quantity fall = first - value_at(x);
    const Known falls{branch_.exact("0 <= " + fall.text, application("scale_falls", arguments)), fall};
    const Enclosure top = or_stuck(encloser_.enclose(first.poly));
    return encloser_.from_parts(self, 0, top.high, or_stuck(branch_.support(non_negative(self.poly))),
                                {{falls}, {top.bound(-1)}});
  }

  Quantity expand(const Poly& poly) {
    return branch_.rebuilt(poly, x_, [this](const Atom& atom, const Rational& exponent) {
      const Poly factor = atom.is(Atom::Kind::Exp) ? Poly::of({{atom, exponent}}) : Poly(atom);
      if (const auto found = expanded_.find(factor); found != expanded_.end()) return found->second;
      return expanded_.emplace(factor, expand_atom(atom, exponent)).first->second;
    });
  }

  Quantity expand_atom(const Atom& atom, const Rational& exponent) {
    if (atom == x_ || atom == ln_x_) return branch_.of(atom);
    if (atom.is(Atom::Kind::Ln)) return expand_ln(expand(atom.arg()));
    if (atom.is(Atom::Kind::Exp)) return expand_exp(expand(atom.arg().scaled(exponent)));
    if (atom.is(Atom::Kind::Factorial)) return expand_factorial(atom);
    if (!atom.is(Atom::Kind::Floor) && !atom.is(Atom::Kind::Cos)) throw NoExpansion{};
    const bool is_floor = atom.is(Atom::Kind::Floor);
    const Quantity main = is_floor ? expand(atom.arg()) : 0;
    const auto [t, equation] = bounded(
        application(is_floor ? "floor_expansion" : "cos_expansion", {branch_.text(atom.arg())}), -1, is_floor ? 0 : 1);
    return branch_.define(branch_.text(atom), main + t, equation);
  }

  // Takes apart `exists t, low <= t <= high /\ equation`.
  std::pair<Quantity, Evidence> bounded(const Evidence& proof, const Rational& low, const Rational& high) {
    const Atom unknown = Atom::variable("#" + branch_.names().new_variable(), false);
    const std::vector<Evidence> parts = branch_.obtain(unknown, proof, 2);
    const Quantity t = branch_.of(unknown);
    branch_.learn({parts[0], t - low});
    branch_.learn({parts[0], high - t});
    return {t, parts[1]};
  }

  Enclosure around_zero(const Poly& poly) {
    const Enclosure range = or_stuck(encloser_.enclose(poly));
    return encloser_.widened(range, cln::min(range.low, 0), cln::max(range.high, 0));
  }

  // The sum of coefficient(k) * v^k from k = 1 to the order, the last times t.
  Quantity series(const Quantity& v, const Quantity& t, const std::function<Rational(int)>& coefficient) const {
    Quantity sum = t * coefficient(order_) * v.power(order_);
    for (int k = 1; k < order_; ++k) sum = sum + coefficient(k) * v.power(k);
    return sum;
  }

  // ln(s * (1 + v)), where s is the leading term.
  Quantity expand_ln(const Quantity& argument) {
    const Poly scale = Poly::of(fastest(argument.poly));
    const ByMonomial<Poly> groups = argument.poly.grouped();
    const auto lead = groups.find(scale.terms().begin()->first);
    if (lead == groups.end() || lead->second.sign() != 1) throw NoExpansion{};
    const Quantity s = branch_.of(lead->second * scale);
    const Poly ratio_to_lead = argument.poly * s.poly.inverse() - 1;
    if (ratio_to_lead.is_zero()) return branch_.ln(argument);
    const Enclosure v = around_zero(ratio_to_lead);
    if (v.low <= -1) throw NoExpansion{};
    const Rational low = encloser_.rounded(1 / (1 + v.high), 1);
    const Rational high = encloser_.rounded(1 / (1 + v.low), -1);
    const auto [t, equation] =
        bounded(application("ln_expansion", {std::to_string(order_ - 1), fraction_text(low), fraction_text(high),
                                             branch_.show(positive(s.poly)).proof, v.proof, "ltac:(linear I)"}),
                low, high);
    const Quantity value = branch_.ln(s) + series(v.quantity, t, [](int k) { return ratio(k % 2 == 0 ? -1 : 1, k); });
    return through("ln", argument, s * (1 + v.quantity), value, equation);
  }

  // exp(a + v), where a is the logarithm of a scale, and a constant.
  Quantity expand_exp(const Quantity& argument) {
    Poly main;
    for (const auto& [varying, coefficient] : argument.poly.grouped()) {
      if (varying.empty() || as_logarithm(Poly::of(varying))) main += coefficient * Poly::of(varying);
    }
    if (main == argument.poly) return branch_.exp(argument);
    const Quantity a = branch_.of(main);
    const Enclosure v = around_zero(argument.poly - main);
    const auto [low, under] = or_stuck(encloser_.exp_bound(v.low, 1));
    const auto [high, over] = or_stuck(encloser_.exp_bound(v.high, -1));
    const auto [t, equation] = bounded(
        application("exp_expansion", {std::to_string(order_ - 1), a.text, v.proof, "ltac:(linear I)", under, over}),
        low, high);
    const Quantity value =
        branch_.exp(a) * (1 + series(v.quantity, t, [](int k) { return 1 / Rational(factorial_of(k)); }));
    return through("exp", argument, a + v.quantity, value, equation);
  }

  Quantity through(const char* function, const Quantity& argument, const Quantity& shape, const Quantity& value,
                   const Evidence& expansion) {
    const Evidence written_out =
        branch_.state(fmt::format("{} = {}", application(function, {shape.text}), value.text), "expanded " + expansion);
    const Evidence reshaped = application("f_equal", {function, branch_.equal(argument, shape)});
    return branch_.define(application(function, {argument.text}), value,
                          application("eq_trans", {reshaped, written_out}));
  }

  // n! is m! * (m + 1)^(n - m) / t, with 0 < t <= 1, where m is the least n. That serves where n! leads.
  Quantity expand_factorial(const Atom& atom) {
    const Quantity n = branch_.of(atom.arg());
    const auto least = branch_.limit(n.poly, 1);
    if (!least || *least < 0 || !is_integer(*least) || !as_logarithm(n.poly - n.poly.constant_term()))
      throw NoExpansion{};
    const Quantity m = *least;
    const Atom share = Atom::variable("#" + branch_.names().new_variable(), false);
    const std::vector<Evidence> parts = branch_.obtain(
        share,
        application("factorial_grows", {branch_.integer(m.poly), branch_.integer(n.poly), branch_.show(m, kWeak).proof,
                                        branch_.show(fmt::format("{} <= {}", m.text, n.text), n - m, kWeak)}),
        3);
    const Quantity t = branch_.of(share);
    branch_.learn({parts[0], t, Fact::Sign::Positive});
    branch_.learn({parts[1], 1 - t});
    shares_.push_back(share);
    const Quantity value = branch_.factorial(m) * branch_.exp((n - m) * branch_.ln(m + 1)) * branch_.inverse(t);
    return branch_.define(branch_.text(atom), value, parts[2]);
  }

  Branch& branch_;
  Atom x_;
  Atom ln_x_;
  Rational from_;
  int order_;
  Encloser encloser_;
  std::map<Poly, Quantity> expanded_;
  std::vector<Atom> shares_;  // The unknowns that divide.
};

}  // namespace

bool refute_by_expansion(Branch branch, const Fact& fact, const Atom& variable, int order) try {
  return Expansion(branch, variable, order).refutes(fact);
} catch (const NoExpansion&) {
  return false;
}

}  // namespace knaster::coq
