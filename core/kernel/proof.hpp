// Proofs that some facts about numbers cannot all hold. They are plain data: `Sequent::apply` gives them a meaning.
#pragma once

#include <variant>

#include "core/algebra/poly.hpp"

namespace knaster {

// `poly >= 0`, `poly > 0` or `poly = 0`.
struct Fact {
  enum class Sign : std::uint8_t { NonNegative, Positive, Zero };
  Poly poly;
  Sign sign = Sign::NonNegative;

  [[nodiscard]] bool is_strict() const { return sign == Sign::Positive; }
  [[nodiscard]] bool is_equality() const { return sign == Sign::Zero; }
  // The opposite of an inequality.
  [[nodiscard]] Fact negated() const { return {-poly, is_strict() ? Sign::NonNegative : Sign::Positive}; }
};

inline Fact non_negative(Poly poly) { return {std::move(poly), Fact::Sign::NonNegative}; }
inline Fact positive(Poly poly) { return {std::move(poly), Fact::Sign::Positive}; }
inline Fact zero(Poly poly) { return {std::move(poly), Fact::Sign::Zero}; }

struct Step;
using Proof = std::vector<Step>;

// A split in two: the opposite of the inequality is refuted, and the proof goes on with the inequality.
struct Have {
  Fact fact;
  Proof opposite;
};

// Derives the sum of the products. Each is its known factors times a multiplier, which is squared unless one of the
// factors is an equality.
struct Combine {
  struct Product {
    std::vector<Fact> factors;
    Poly multiplier = 1;
  };
  std::vector<Product> products;
};

// Multiplies a known fact by the least power of d that clears the atom `1/d`. The sign of d must be known.
struct Clear {
  Fact fact;
  Atom inverse;
};

// An instance of an entry in the table of lemmas.
struct Lemma {
  std::string name;
  std::vector<Poly> args;
};

// Names a number by a variable that no fact mentions.
struct Define {
  Atom variable;
  Poly value;
};

// Puts a value that is known to equal an atom in its place, everywhere.
struct Substitute {
  Atom atom;
  Poly value;
};

// Drops the limits on this polynomial.
struct Forget {
  Poly poly;
};

// These integer variables have known bounds, and at each point between them some fact about them alone is false.
struct Enumerate {
  std::vector<Atom> variables;
};

// A known inequality in one variable is false from `from` on, up to `to` if that is given, as its expansion about its
// leading term shows. The variable must be known to lie there.
struct Dominance {
  Fact fact;
  Atom variable;
  Integer from;
  std::optional<Integer> to = {};
  int order = 3;  // Of the Taylor polynomials.
};

struct Step {
  std::variant<Have, Combine, Clear, Lemma, Define, Substitute, Forget, Enumerate, Dominance> rule;
};

}  // namespace knaster
