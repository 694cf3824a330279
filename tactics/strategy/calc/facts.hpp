// Conditions over one region, each proved through the kernel by stated means and no others.
#pragma once

#include "core/eval/value.hpp"
#include "tactics/base/context.hpp"
#include "tactics/sampling/falsify.hpp"

namespace knaster::statements {
enum class Unfolding : std::uint8_t;
enum class Summing : std::uint8_t;
}  // namespace knaster::statements

namespace knaster::calc {

// What shows that a condition holds.
struct Warrant {
  std::vector<Theorem> theorems;
  bool whole = true;  // They state the condition. If not, they are about its pieces, such as the terms of a sum.
};

class Facts {
 public:
  // The context must outlive it.
  Facts(const Context& context, std::vector<Variable> variables, Term region, Parameters parameters);

  [[nodiscard]] const Context& context() const { return *context_; }
  [[nodiscard]] const Term& region() const { return region_; }
  [[nodiscard]] Facts where(const Term& condition) const;
  [[nodiscard]] Facts with(const Variable& fresh) const;
  // With a theorem at hand: a bound at every call, and a proposition where its terms match.
  [[nodiscard]] Facts knowing(const Theorem& lemma) const;
  // Inside the range, whose index is `index`.
  [[nodiscard]] Facts inside(const Term& range, const std::string& index) const;
  [[nodiscard]] std::string unused_name(const std::string& stem) const;

  [[nodiscard]] Proposition stating(const Term& conclusion) const;
  // A point where it is false or has no value.
  [[nodiscard]] std::optional<Falsification> failure_of(const Term& conclusion, bool far = false) const;
  [[nodiscard]] std::optional<Value> value_at(const Term& term, const Substitution& point) const;
  // The evaluator's complaint about a point without a value.
  [[nodiscard]] std::string complaint_at(const Term& conclusion, const Substitution& point) const;

  // By algebra, in which a call is an opaque number and a sum may lose terms at its ends.
  [[nodiscard]] std::optional<Theorem> by_algebra(const Term& conclusion) const;
  [[nodiscard]] std::optional<Theorem> by_equations(const Term& conclusion) const;
  // By closing or bounding its sums.
  [[nodiscard]] std::optional<Theorem> by_summing(const Term& conclusion) const;
  // Tested first, and then proved by algebra.
  [[nodiscard]] bool holds(const Term& conclusion) const;

 private:
  // A proposition, used at one point.
  struct Premise {
    Theorem theorem;
    std::vector<Term> point;
  };
  [[nodiscard]] std::optional<Theorem> attempt(const Term& conclusion, statements::Unfolding unfolding,
                                               statements::Summing summing,
                                               const std::optional<Premise>& premise = {}) const;
  [[nodiscard]] std::optional<Theorem> with_powers_as_integers(const Term& conclusion) const;

  const Context* context_;
  std::vector<Variable> variables_;
  Term region_;
  Parameters parameters_;
  std::vector<Theorem> lemmas_;
};

// The theorems that the calls of the proposition have values, as far as they are found. They say nothing more.
std::vector<Theorem> definedness_for(const Context& context, const Proposition& proposition);
// Whether the kernel takes the theorem as a premise for something about these unknowns.
bool is_usable(const System& system, const Theorem& theorem, const std::set<std::string>& functions);

}  // namespace knaster::calc
