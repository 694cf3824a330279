// A real number in three forms: as Coq reads it, as `lra` sees it, and as the kernel holds it.
//
// `lra` knows the laws of a ring, and takes every other subterm for a symbol. The kernel's normal form knows more: it
// cancels x/x, and merges powers. Each difference between the two must be closed by a lemma.
#pragma once

#include <deque>

#include "core/kernel/proof.hpp"
#include "repl/coq/script.hpp"

namespace knaster::coq {

struct Quantity {
  Quantity(const Rational& number);                     // NOLINT(google-explicit-constructor)
  Quantity(int number) : Quantity(ratio(number, 1)) {}  // NOLINT(google-explicit-constructor)
  Quantity(std::string coq, Poly over_symbols, Poly normal)
      : text(std::move(coq)), formal(std::move(over_symbols)), poly(std::move(normal)) {}

  // The same, under a text that is equal by the laws of a ring.
  [[nodiscard]] Quantity spelt(std::string other) const { return {std::move(other), formal, poly}; }
  [[nodiscard]] Quantity power(const Integer& exponent) const;

  std::string text;
  Poly formal;  // Over symbols.
  Poly poly;
};

Quantity operator+(const Quantity& a, const Quantity& b);
Quantity operator-(const Quantity& a, const Quantity& b);
Quantity operator-(const Quantity& a);
Quantity operator*(const Quantity& a, const Quantity& b);

struct Symbol {
  enum class Kind : std::uint8_t {
    Plain,        // The atom `poly`.
    Inverse,      // 1/poly
    Exponential,  // exp(poly), for a poly of one term or none.
    Defined,      // `text`, which `equation` shows to equal `poly`, a formal polynomial over earlier symbols.
  };
  Kind kind;
  Poly poly;
  std::string text = {};
  Evidence equation = {};
};

// A symbol is a variable of formal polynomials. A later one is greater in the order of atoms.
class Symbols {
 public:
  Atom add(Symbol symbol);
  [[nodiscard]] const Symbol& at(const Atom& atom) const;

  // The kernel's polynomial over the symbols of its atoms.
  Poly formal(const Poly& poly);
  Poly inverse(const Poly& poly);
  Atom exponential(const Poly& term) { return intern(Symbol::Kind::Exponential, term); }

 private:
  Atom intern(Symbol::Kind kind, const Poly& poly);

  std::deque<Symbol> symbols_;
  std::map<std::pair<Symbol::Kind, Poly>, Atom> interned_;
};

// Evidence from which `lra` sees that `0 <= quantity`, `0 < quantity` or `quantity = 0`.
struct Known {
  Evidence proof;
  Quantity quantity;
  Fact::Sign sign = Fact::Sign::NonNegative;

  [[nodiscard]] Fact fact() const { return {quantity.poly, sign}; }
};

std::string sign_statement(const std::string& text, Fact::Sign sign);
// For two inequalities whose proofs are of exactly their `sign_statement`. So is that of the result.
Known product_of(const Known& a, const Known& b);

}  // namespace knaster::coq
