// The numbers that the solvers work in: rational functions of the index n and of the parameters. Any other constant,
// such as `ln(2)` or `sqrt(a)`, is one more unknown, so an identity that is found holds whatever its value is.
//
// A term that has no value throws OutsideDomain here and in all that builds on this, and one that is too large
// LimitError.
#pragma once

#include "core/kernel/sequent.hpp"
#include "core/term/equation.hpp"
#include "tactics/algebra/rational/rational_function.hpp"

namespace knaster::linear {

using Scalar = rational::RationalFunction;
using Scalars = std::vector<Scalar>;

inline Scalar scalar(const Rational& number) { return Poly(number); }
// Throws LimitError unless it is an integer of at most this size.
int small_integer(const Rational& number, int most);
bool reads(const Term& term, const std::string& name);

class Field {
 public:
  using Values = std::map<std::string, Scalar>;
  using Calls = std::function<Scalar(const std::string& function, const Integer& point)>;

  Field(const std::string& index, Parameters parameters);

  // Whether a power of a parameter in a cost is summed as it stands, which needs no cases on the parameter.
  bool sums_powers = false;

  [[nodiscard]] const Atom& n() const { return n_; }
  [[nodiscard]] Term index() const { return variable(n_.name()); }
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  // A letter for the index of a range around this term.
  [[nodiscard]] std::string fresh_index(const Term& inside) const;

  // Works out what has numbers for operands: guards, ranges, factorials. A part that is not rational may not read n,
  // unless `values` has n.
  Scalar read(const Term& term, const Values& values = {}, const Calls& calls = {});
  [[nodiscard]] bool is_rational(const Term& term) const;

  [[nodiscard]] Scalar shifted(const Scalar& value, const Integer& step) const;
  [[nodiscard]] Scalar at(const Scalar& value, const Integer& point) const { return value.substitute(n_, point); }
  // Of a value whose denominator lacks n: those of 1, n, n^2, ...
  [[nodiscard]] Scalars coefficients(const Scalar& polynomial) const;
  // The least integer from which on, and at least `from`, the polynomial has no integer root.
  [[nodiscard]] Integer past_roots(const Poly& polynomial, Integer from) const;

  // 1 or -1 if the value, which lacks n, was found to have that sign for all allowed parameters; otherwise 0.
  [[nodiscard]] int sign(const Scalar& value) const;
  [[nodiscard]] bool is_whole(const Poly& polynomial) const;
  [[nodiscard]] bool is_parametric(const Scalar& value) const;
  // False if no allowed parameters make the polynomial 0.
  [[nodiscard]] bool may_vanish(const Poly& polynomial) const;

  [[nodiscard]] Term write(const Poly& polynomial) const;
  // Multiplied out, over one denominator.
  [[nodiscard]] Term write(const Scalar& value) const;

 private:
  bool holds(const Term& condition, const Values& values, const Calls& calls);
  Scalar read_range(const Term& range, Values values, const Calls& calls);
  Scalar apply(const Term& term, const Scalars& operands);
  [[nodiscard]] Poly with_sorts(Poly polynomial) const;
  [[nodiscard]] bool is_impossible(const Fact& fact) const;
  [[nodiscard]] int sign_of_factor(const Poly& factor) const;

  Atom n_;
  Parameters parameters_;
  rational::Symbols symbols_;
  Sequent allowed_;
};

}  // namespace knaster::linear
