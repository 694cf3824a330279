// Facts about one supposed point, and the rules that derive more of them, until they contradict each other.
//
// Every atom of every fact has a value at that point. That is what makes the normal form of Poly sound, so a rule lets
// in a new atom only when it is known to have a value too.
#pragma once

#include "core/kernel/proof.hpp"

namespace knaster {

// A certificate is wrong.
struct Rejected : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void insist(bool condition, const char* complaint) {
  if (!condition) throw Rejected(complaint);
}

class Sequent {
 public:
  struct Limit {
    Rational value;
    bool strict = false;
  };
  struct Interval {
    std::optional<Limit> low;
    std::optional<Limit> high;
  };

  // Keeps the fact as a limit on its part that is not a number. A limit on an integer is rounded: this is the cut rule.
  void assume(const Fact& fact);
  // Checks the step and takes what it derives. Throws Rejected, or OutsideDomain.
  void apply(const Step& step);
  // Whether the steps end in a contradiction.
  [[nodiscard]] bool is_refuted_by(const Proof& proof) const;

  [[nodiscard]] bool absurd() const { return absurd_; }
  // Whether the fact follows from one limit, or from the signs of its terms.
  [[nodiscard]] bool knows(const Fact& fact) const;
  [[nodiscard]] bool knows_integer(const Poly& poly) const;
  [[nodiscard]] Interval interval(const Poly& poly) const;
  [[nodiscard]] std::vector<Fact> facts() const;
  [[nodiscard]] bool mentions(const Atom& atom) const;

 private:
  [[nodiscard]] bool within_limits(const Fact& fact) const;
  [[nodiscard]] bool has_signed_terms(const Fact& fact) const;
  [[nodiscard]] bool has_value(const Poly& poly) const;
  [[nodiscard]] bool occurs(const Atom& atom, bool inverted) const;
  void require_value(const Poly& poly) const;
  void require(const Fact& fact) const;

  void check(const Have& step);
  void check(const Combine& step);
  void check(const Clear& step);
  void check(const Lemma& step);
  void check(const Define& step);
  void check(const Substitute& step);
  void check(const Forget& step);
  void check(const Enumerate& step);
  void check(const Dominance& step);

  // Each key has no constant term, coprime integer coefficients, and a positive last one.
  std::map<Poly, Interval> limits_;
  bool absurd_ = false;
};

}  // namespace knaster
