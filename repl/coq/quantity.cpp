#include "repl/coq/quantity.hpp"

#include <fmt/format.h>

#include "repl/coq/text.hpp"

namespace knaster::coq {

Quantity::Quantity(const Rational& number) : text(number_text(number)), formal(number), poly(number) {}

Quantity Quantity::power(const Integer& exponent) const {
  if (exponent == 1) return *this;
  return {fmt::format("{} ^ {}", grouped(text), to_string(exponent)), formal.power(exponent), poly.power(exponent)};
}

Quantity operator+(const Quantity& a, const Quantity& b) {
  return {grouped(a.text) + " + " + grouped(b.text), a.formal + b.formal, a.poly + b.poly};
}

Quantity operator-(const Quantity& a, const Quantity& b) {
  return {grouped(a.text) + " - " + grouped(b.text), a.formal - b.formal, a.poly - b.poly};
}

Quantity operator-(const Quantity& a) { return {"- " + grouped(a.text), -a.formal, -a.poly}; }

Quantity operator*(const Quantity& a, const Quantity& b) {
  return {grouped(a.text) + " * " + grouped(b.text), a.formal * b.formal, a.poly * b.poly};
}

Atom Symbols::add(Symbol symbol) {
  symbols_.push_back(std::move(symbol));
  return Atom::variable(fmt::format("{:09}", symbols_.size() - 1), false);
}

const Symbol& Symbols::at(const Atom& atom) const { return symbols_.at(std::stoul(atom.name())); }

Atom Symbols::intern(Symbol::Kind kind, const Poly& poly) {
  if (const auto found = interned_.find({kind, poly}); found != interned_.end()) return found->second;
  // A reciprocal comes after the symbols of its denominator.
  if (kind == Symbol::Kind::Inverse) formal(poly);
  return interned_.emplace(std::pair(kind, poly), add({kind, poly})).first->second;
}

Poly Symbols::inverse(const Poly& poly) {
  const auto number = poly.rational();
  return number ? Poly(1 / *number) : Poly(intern(Symbol::Kind::Inverse, poly));
}

Poly Symbols::formal(const Poly& poly) {
  Poly sum;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    Monomial product;
    for (const auto& [atom, exponent] : monomial) {
      if (atom.is(Atom::Kind::Exp)) {
        product.emplace_back(exponential(atom.arg().scaled(exponent)), 1);
      } else if (atom.is(Atom::Kind::Inverse)) {
        product.emplace_back(intern(Symbol::Kind::Inverse, atom.arg()), exponent);
      } else {
        product.emplace_back(intern(exponent < 0 ? Symbol::Kind::Inverse : Symbol::Kind::Plain, atom),
                             cln::abs(exponent));
      }
    }
    sum += Poly::of(product, coefficient);
  }
  return sum;
}

std::string sign_statement(const std::string& text, Fact::Sign sign) {
  return sign == Fact::Sign::Zero ? "0 = " + text : (sign == Fact::Sign::Positive ? "0 < " : "0 <= ") + text;
}

Known product_of(const Known& a, const Known& b) {
  const auto is_strict = [](const Known& known) { return known.sign == Fact::Sign::Positive; };
  const Quantity product = a.quantity * b.quantity;
  if (is_strict(a) && is_strict(b)) return {application("strict_product", {a.proof, b.proof}), product, a.sign};
  const auto weak = [&](const Known& known) {
    return is_strict(known) ? application("weakened", {known.proof}) : known.proof;
  };
  return {application("weak_product", {weak(a), weak(b)}), product};
}

}  // namespace knaster::coq
