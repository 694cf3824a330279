// The functions of core/algebra, each with the proof that it equals its normal form.
#include <fmt/format.h>

#include <algorithm>

#include "repl/coq/branch.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

// The least power, in any term, of each atom that passes the test.
Monomial common_factors(const Poly& poly, const std::function<bool(const Atom&)>& test) {
  std::map<Atom, Rational> least;
  for (const auto& term : poly.terms()) least.insert(term.first.begin(), term.first.end());
  Monomial common;
  for (auto& [atom, exponent] : least) {
    for (const auto& term : poly.terms()) exponent = cln::min(exponent, exponent_of(term.first, atom));
    if (exponent != 0 && test(atom)) common.emplace_back(atom, exponent);
  }
  return common;
}

Poly divided_by(const Poly& poly, const Monomial& divisor) {
  Poly quotient;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    Monomial factors = monomial;
    for (const auto& [atom, exponent] : divisor) factors.emplace_back(atom, -exponent);
    quotient += Poly::of(factors, coefficient);
  }
  return quotient;
}

std::set<Atom> outer_atoms(const Poly& poly, Atom::Kind kind) {
  std::set<Atom> atoms;
  for (const auto& term : poly.terms()) {
    for (const auto& factor : term.first) {
      if (factor.first.is(kind)) atoms.insert(factor.first);
    }
  }
  return atoms;
}

bool is_an_exponent(const Term& term, const std::string& name) {
  return std::ranges::any_of(subterms(term, Op::Power), [&](const Term& power) { return power[1] == variable(name); });
}

}  // namespace

// For a result that is one atom, whose argument is x in normal form.
Quantity Branch::congruent(const char* head, const Quantity& x, const Poly& result) {
  const std::string written = application(head, {x.text});
  if (written == text(result)) return of(result);
  return define(written, of(result), application("f_equal", {head, equal(x, of(x.poly))}));
}

Quantity Branch::opaque(const std::string& name, const std::vector<Quantity>& args, bool is_integer) {
  std::vector<Poly> polys;
  std::vector<std::string> written;
  std::vector<std::string> abstracted;
  std::string binders;
  std::vector<Evidence> equations;
  const auto summand = summands_.find(name);
  for (const Quantity& argument : args) {
    const Quantity plain = of(argument.poly);
    const bool same = plain.text == argument.text;
    polys.push_back(argument.poly);
    written.push_back(argument.text);
    abstracted.push_back(same ? plain.text : names().new_variable());
    if (same) continue;
    binders += " " + abstracted.back();
    const std::size_t ends = summand == summands_.end() ? args.size() : summand->second.is(Op::Sum) ? 1 : 2;
    const bool respelt = polys.size() > ends && is_numeral(plain.text) &&
                         is_an_exponent(summand->second, pattern_variable(polys.size() - ends - 1));
    equations.push_back(respelt ? gap("a range whose exponent becomes a number") : equal(argument, plain));
  }
  Quantity result = of(Atom::opaque(name, polys, is_integer));
  if (equations.empty()) return result;
  Evidence proof = application("eq_refl", {fmt::format("fun{} : R => {}", binders, opaque_text(name, abstracted))});
  for (const Evidence& equation : equations) proof = application("applied", {proof, equation});
  return define(opaque_text(name, written), result, proof);
}

// The normal form inverts each common factor by itself, so each must be known not to be 0.
Quantity Branch::inverse(const Quantity& x) {
  const Quantity result = of(x.poly.inverse());
  const std::string written = application("/", {x.text});
  if (is_numeral(x.text)) return result.spelt(written);
  const Monomial common = common_factors(x.poly, [](const Atom&) { return true; });
  const auto learn_factor = [&](const Poly& factor, const Poly& others) {
    if (factor == x.poly || factor.is_constant() || nonzero_.contains(factor)) return;
    const Evidence splits = equal(of(x.poly), of(factor) * of(others));
    nonzero_.set(factor, exact(text(factor) + " <> 0", application("factor_nonzero", {nonzero(x.poly), splits})));
  };
  for (const auto& [atom, exponent] : common) {
    if (exponent > 0 && !atom.is_positive() && !atom.is(Atom::Kind::Inverse))
      learn_factor(atom, divided_by(x.poly, {{atom, 1}}));
  }
  const Poly rest = divided_by(x.poly, common);
  const Rational lead = rest.terms().rbegin()->second;
  learn_factor(rest.scaled(1 / lead), Poly::of(common, lead));
  if (grouped(written) == grouped(result.text)) return result.spelt(written);
  return define(written, result, application("inverse_is", {equal(x * result, 1)}));
}

Quantity Branch::floor(const Quantity& x, const Poly& result) {
  const std::string written = application("floor", {x.text});
  for (const Atom& atom : outer_atoms(result, Atom::Kind::Floor)) {
    const Poly whole = result - atom;
    if (x.poly - whole != atom.arg()) continue;
    if (whole.is_zero()) return congruent("floor", x, result);
    const Evidence splits = equal(x, of(whole) + of(atom.arg()));
    return define(written, of(whole) + of(atom), application("floor_shift", {integer(whole), splits}));
  }
  const Quantity whole = of(result);
  const Evidence above = show(x - whole, Fact::Sign::NonNegative).proof;
  const Evidence below = show(whole + 1 - x, Fact::Sign::Positive).proof;
  return define(written, whole, application("floor_is", {integer(result), above, below}));
}

// The product of the exponentials of its terms. `vanishes` takes that to the normal form.
Quantity Branch::exp(const Quantity& x) {
  std::vector<Poly> terms;
  for (const auto& [monomial, coefficient] : x.poly.terms()) terms.push_back(Poly::of(monomial, coefficient));
  if (terms.empty()) terms.emplace_back();
  const auto factor = [&](const Poly& term) {
    return Quantity(application("exp", {text(term)}), workshop_->symbols.exponential(term), term.exp());
  };
  Quantity sum = of(terms.front());
  Quantity product = factor(terms.front());
  Evidence splits = application("eq_refl", {product.text});
  for (std::size_t i = 1; i < terms.size(); ++i) {
    sum = sum + of(terms[i]);
    product = product * factor(terms[i]);
    splits = application("exp_join", {text(terms[i]), splits});
  }
  product.poly = x.poly.exp();
  const std::string written = application("exp", {x.text});
  if (written == product.text) return product;
  return define(written, product, application("eq_trans", {application("f_equal", {"exp", equal(x, sum)}), splits}));
}

// ln(x) = y if exp(y) = x, once the argument of each logarithm in y is known to be positive.
Quantity Branch::ln(const Quantity& x) {
  const Poly result = x.poly.ln();
  if (const auto atom = result.atom(); atom && atom->is(Atom::Kind::Ln) && atom->arg() == x.poly) {
    return congruent("ln", x, result);
  }
  const Monomial common = common_factors(x.poly, [](const Atom& atom) { return atom.is_positive(); });
  const Poly rest = divided_by(x.poly, common);
  if (!rest.is_constant() && !support_by_limit(positive(rest))) {
    Known product = product_of(show(positive(x.poly)), show(positive(divided_by(1, common))));
    product.quantity.poly = rest;
    learn(product);
  }
  for (const Atom& logarithm : outer_atoms(result, Atom::Kind::Ln)) {
    const Fact wanted = positive(logarithm.arg());
    if (closed() || wanted.poly.is_constant() || support(wanted)) continue;
    // An odd power is positive only if its base is.
    Branch opposite = *this;
    const Evidence proof = opposite.digress(sign_statement(text(wanted.poly), wanted.sign));
    Branch holds = opposite;
    part(holds, opposite, wanted);
    holds.finish(holds.show(wanted).proof);
    if (!opposite.refute(opposite.show(positive(rest)), true)) {
      opposite.contradict(opposite.gap(fmt::format("the sign of `{}`", describe(wanted.poly))));
    }
    learn({proof, of(wanted.poly), wanted.sign});
  }
  const Quantity y = of(result);
  return define(application("ln", {x.text}), y, application("ln_is", {equal(exp(y), x)}));
}

Quantity Branch::factorial(const Quantity& x) {
  const Quantity result = of(x.poly.factorial());
  if (!result.poly.rational()) return congruent("factorial", x, result.poly);
  const Evidence proof = application(
      "factorial_value", {text(x.poly), result.text, equal(x, of(x.poly)), "ltac:(vm_compute; reflexivity)"});
  return define(
      application("factorial", {x.text}), result,
      is_small_natural(*x.poly.rational()) ? proof : gap(fmt::format("the value of `{}!`", describe(x.poly))));
}

Quantity Branch::cos(const Quantity& x) {
  const Poly result = x.poly.cos();
  if (const auto atom = result.atom(); atom && atom->is(Atom::Kind::Cos) && atom->arg() == x.poly) {
    return congruent("cos", x, result);
  }
  const std::string written = application("cos", {x.text});
  if (const auto atom = result.atom(); atom && atom->is(Atom::Kind::Cos) && atom->arg() == -x.poly) {
    return define(written, of(result), application("cos_even", {equal(x, -of(atom->arg()))}));
  }
  if (x.poly.is_zero()) return define(written, 1, application("cos_of_zero", {equal(x, 0)}));
  return define(written, of(result), gap(fmt::format("the normal form of `cos({})`", describe(x.poly))));
}

Quantity Branch::rebuilt(const Poly& poly, const Atom& changing, const Replacement& replace) {
  Quantity sum = 0;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    Monomial kept;
    Quantity changed = 1;
    for (const auto& [atom, exponent] : monomial) {
      if (!atom.mentions(changing)) {
        kept.emplace_back(atom, exponent);
      } else if (atom.is(Atom::Kind::Exp)) {
        changed = changed * replace(atom, exponent);
      } else {
        Quantity base = replace(atom, exponent);
        if (exponent < 0) learn_nonzero(base, nonzero(atom));
        changed = changed * (exponent < 0 ? inverse(base) : base).power(cln::abs(cln::numerator(exponent)));
      }
    }
    sum = (sum + of(Poly::of(kept, coefficient)) * changed).spelt("0");
  }
  return sum.spelt(text(poly));
}

// What was known of an argument is handed on to its new form.
Quantity Branch::substituted(const Poly& poly, const Atom& atom, const Quantity& value) {
  const auto inner = [&](const Poly& argument) { return substituted(argument, atom, value); };
  return rebuilt(poly, atom, [&](const Atom& each, const Rational& exponent) -> Quantity {
    if (each == atom && (!each.is(Atom::Kind::Exp) || exponent == 1)) return value;
    if (each == atom) {
      const std::string power = text(each.arg());
      learn({application("exp_pos", {power}), value, Fact::Sign::Positive});
      const Quantity logarithm = define(power, ln(value), application("eq_sym", {application("ln_exp", {power})}));
      return exp((exponent * logarithm).spelt(text(each.arg().scaled(exponent))));
    }
    if (each.is(Atom::Kind::Exp)) return exp(inner(each.arg().scaled(exponent)));
    if (each.is(Atom::Kind::Opaque)) {
      std::vector<Quantity> args;
      for (const Poly& argument : each.args()) args.push_back(inner(argument));
      Quantity call = opaque(each.name(), args, each.is_integer());
      if (integers_.contains(each)) learn_integer(call, integer(each));
      return call;
    }
    const Quantity x = inner(each.arg());
    if (each.is(Atom::Kind::Floor)) return floor(x);
    if (each.is(Atom::Kind::Cos)) return cos(x);
    if (each.is(Atom::Kind::Inverse)) {
      learn_nonzero(x, nonzero(each.arg()));
      return inverse(x);
    }
    if (each.is(Atom::Kind::Ln)) {
      learn({show(positive(each.arg())).proof, x, Fact::Sign::Positive});
      return ln(x);
    }
    if (!x.poly.is_integer()) learn_integer(x, integer(each.arg()));
    if (x.poly.rational()) learn({show(non_negative(each.arg())).proof, x});
    return factorial(x);
  });
}

}  // namespace knaster::coq
