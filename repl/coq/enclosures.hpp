// Interval arithmetic with proofs. It needs no library but Coq's own: exp is bounded by repeated squaring.
#pragma once

#include "repl/coq/branch.hpp"

namespace knaster::coq {

// The proof is of exactly `low <= quantity <= high`, with both ends as fractions.
struct Enclosure {
  Quantity quantity;
  Rational low;
  Rational high;
  Evidence proof;

  // That it is above its low end, with `side` 1, or below its high end.
  [[nodiscard]] Known bound(int side) const { return {proof, side > 0 ? quantity - low : high - quantity}; }
};

// Variables lie within the limits that the branch knows. Each result is nothing if it is unbounded.
class Encloser {
 public:
  // For the factors of a term that mention a variable with no upper limit.
  using Scales = std::function<std::optional<Enclosure>(const Monomial&)>;

  Encloser(Branch& branch, int bits) : branch_(branch), bits_(bits) {}
  void set_scales(const Atom& variable, Scales scales) { far_ = {variable, std::move(scales)}; }

  std::optional<Enclosure> enclose(const Poly& poly);
  std::optional<Enclosure> enclose(const Monomial& monomial);
  // The same quantity, with ends that are further out.
  Enclosure widened(const Enclosure& inner, const Rational& low, const Rational& high);
  // The statement for these ends, from the parts that prove each.
  Enclosure from_parts(const Quantity& quantity, const Rational& low, const Rational& high, const Parts& above,
                       const Parts& below);
  Enclosure product(const Enclosure& a, const Enclosure& b);
  // A number below exp(q), with `side` 1, or above it, and the proof of that.
  std::optional<std::pair<Rational, Evidence>> exp_bound(const Rational& q, int side);
  // Down, with `side` 1, or up.
  [[nodiscard]] Rational rounded(const Rational& number, int side) const;

 private:
  std::optional<Enclosure> enclose_anew(const Monomial& monomial);
  std::optional<Enclosure> factor(const Atom& atom, const Rational& exponent);
  std::optional<Enclosure> constant(const Atom& atom, const Rational& exponent);
  std::optional<Enclosure> inverse(const Enclosure& x);
  std::optional<Enclosure> exp(const Enclosure& x);
  std::optional<Enclosure> ln(const Enclosure& x);
  [[nodiscard]] std::optional<Evidence> exp_comparison(const Rational& q, const Rational& limit, int side) const;
  Enclosure stated(const Quantity& quantity, const Rational& low, const Rational& high, const Evidence& proof);

  Branch& branch_;
  int bits_;
  std::optional<std::pair<Atom, Scales>> far_;
  ByMonomial<std::optional<Enclosure>> seen_;
};

std::string within(const Rational& low, const std::string& text, const Rational& high);
// As `Branch::support`, for a fact about constants.
std::optional<Parts> support_of_constant(Branch& branch, const Fact& fact);

}  // namespace knaster::coq
