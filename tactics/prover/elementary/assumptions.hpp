// A setting in the kernel's normal form, and the way from terms to that form and back.
#pragma once

#include "tactics/prover/elementary/derivation.hpp"
#include "tactics/prover/inequality/samples.hpp"

namespace knaster::elementary {

using Kind = Atom::Kind;

// Opaque atoms for the operations that a reader would not recognise in the kernel's form.
inline constexpr const char* kCeiling = "#ceil";
inline constexpr const char* kRemainder = "#mod";
inline constexpr const char* kPower = "#power";  // Of a base that may not be positive.
inline constexpr const char* kLogarithm = "#log";

// A term has a case, an extremum or a sign that depends on this condition.
struct OpenChoice {
  Term condition;
};

// A fact, and how to quote it.
struct Item {
  Fact fact;
  Term statement;
  std::optional<std::size_t> source = {};
};

class Assumptions {
 public:
  // Logarithms are written in the base that `subject` uses.
  Assumptions(const Setting& setting, const Term& subject);

  // Both throw OpenChoice.
  [[nodiscard]] Poly poly_of(const Term& term) const;
  [[nodiscard]] Fact fact_of(const Term& comparison) const;
  [[nodiscard]] Term term_of(const Poly& poly) const;

  // By the kernel.
  [[nodiscard]] bool confirms(const Fact& fact) const;
  [[nodiscard]] bool confirms(const Term& condition) const;
  // False if it fails at a sample point.
  [[nodiscard]] bool may_hold(const Fact& fact) const;

  [[nodiscard]] const std::vector<Item>& items() const { return items_; }
  // The item that gives the atom its best constant lower limit, as `atom - limit`.
  [[nodiscard]] const Item* lower_limit(const Atom& atom) const;
  [[nodiscard]] std::optional<Integer> most(const Atom& variable) const;
  // The choices that `poly_of` has made, as equalities.
  [[nodiscard]] const std::vector<Term>& settled() const { return settled_; }
  // The natural logarithm of the base in which logarithms are written.
  [[nodiscard]] const Poly& log_unit() const { return log_unit_; }

 private:
  void take(const Term& statement, std::optional<std::size_t> source);
  void find_limits();
  [[nodiscard]] bool decide(const Term& condition) const;
  [[nodiscard]] Poly chosen(const Term& term, const Term& choice) const;
  [[nodiscard]] Poly power_of(const Term& term, const Poly& exponent) const;
  [[nodiscard]] Poly binomial_of(const Term& term) const;
  [[nodiscard]] Poly range_of(const Term& term) const;

  // notation.cpp
  [[nodiscard]] Poly in_base(const Poly& poly) const;
  [[nodiscard]] Term base_term(const Poly& base) const;

  const Setting& setting_;
  std::vector<Item> items_;
  std::map<Atom, Item> limits_;
  Sequent facts_;
  inequality::Samples samples_;
  std::optional<Term> log_base_;
  Poly log_unit_ = 1;
  bool decimal_exponents_ = false;
  mutable std::map<std::string, Term> ranges_;
  mutable std::vector<Term> settled_;
  mutable std::map<std::pair<Poly, Fact::Sign>, bool> confirmed_;
};

bool is_named(const Atom& atom, const char* name);
// Whether it is a call of an unknown, or a sum or product.
bool is_unknown(const Atom& atom);
bool has_unknown(const Poly& poly);
// With the kernel's own atoms for ceilings, remainders and powers of -1.
Poly for_kernel(Poly poly);
Poly ceiling_of(const Poly& poly);

}  // namespace knaster::elementary
