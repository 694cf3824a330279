// The field of rational functions over the rationals, in any number of variables, and the way to it from terms.
#pragma once

#include "core/term/term.hpp"
#include "tactics/algebra/rational/polynomials.hpp"

namespace knaster::rational {

// In lowest terms, with a primitive denominator. So `x/x` is 1: it may have a value where its term has none.
class RationalFunction {
 public:
  RationalFunction(Poly polynomial = {}) : numerator_(std::move(polynomial)) {}  // NOLINT(google-explicit-constructor)
  // Throws OutsideDomain if the denominator is 0.
  RationalFunction(const Poly& numerator, const Poly& denominator);

  [[nodiscard]] const Poly& numerator() const { return numerator_; }
  [[nodiscard]] const Poly& denominator() const { return denominator_; }
  [[nodiscard]] std::optional<Rational> number() const {
    return is_polynomial() ? numerator_.rational() : std::nullopt;
  }
  [[nodiscard]] bool is_zero() const { return numerator_.is_zero(); }
  [[nodiscard]] bool is_polynomial() const { return denominator_.terms().rbegin()->first.empty(); }
  [[nodiscard]] bool mentions(const Atom& x) const { return numerator_.mentions(x) || denominator_.mentions(x); }
  [[nodiscard]] RationalFunction scaled(const Rational& factor) const;
  // Throws OutsideDomain at a pole.
  [[nodiscard]] RationalFunction substitute(const Atom& x, const Poly& value) const;
  [[nodiscard]] RationalFunction power(const Integer& exponent) const;

  RationalFunction operator-() const { return scaled(-1); }
  friend RationalFunction operator+(const RationalFunction& a, const RationalFunction& b);
  friend RationalFunction operator-(const RationalFunction& a, const RationalFunction& b) { return a + -b; }
  friend RationalFunction operator*(const RationalFunction& a, const RationalFunction& b);
  friend RationalFunction operator/(const RationalFunction& a, const RationalFunction& b) { return a * b.power(-1); }
  friend bool operator==(const RationalFunction&, const RationalFunction&) = default;
  friend bool operator<(const RationalFunction& a, const RationalFunction& b);

 private:
  Poly numerator_;
  Poly denominator_ = 1;
};

// Reads terms as rational functions of their variables. Any other part, such as `floor(n/2)` or `2^n`, is hidden
// behind a new variable, and comes back when a result is written.
class Symbols {
 public:
  // Throws OutsideDomain for a division by 0, and LimitError for a high power.
  RationalFunction read(const Term& term);
  // The variable that stands for the term.
  Poly hide(const Term& term);
  [[nodiscard]] Term meaning(const Atom& atom) const;
  [[nodiscard]] Term write(const Poly& polynomial) const;
  [[nodiscard]] Term write(const RationalFunction& function) const;
  // By Horner's rule in the atom, which is the quicker to evaluate.
  [[nodiscard]] Term write_nested(const Poly& polynomial, const Atom& atom) const;
  // Whether a part that was hidden reads the variable.
  [[nodiscard]] bool hides(const std::string& name) const;
  [[nodiscard]] bool hides_any() const { return !hidden_.empty(); }

 private:
  std::vector<std::pair<Atom, Term>> hidden_;
};

}  // namespace knaster::rational
