// One goal of a Coq proof, with the kernel's facts there and the hypotheses that prove them.
//
// Nothing here leaves Coq to search. Each `linear` step is first checked as an identity between formal polynomials, and
// each other step is a lemma with its arguments. What cannot be justified becomes a gap.
#pragma once

#include "core/base/shared_map.hpp"
#include "core/kernel/sequent.hpp"
#include "repl/coq/quantity.hpp"
#include "repl/coq/terms.hpp"

namespace knaster::coq {

// What all the proofs of one file share.
struct Workshop {
  struct Constant {
    Rational low;
    Rational high;
    std::string lemma;
  };

  Names names;
  Symbols symbols;
  Script script;
  std::map<std::pair<Poly, int>, Constant> constants;  // With the bits of precision.
};

// A multiple of something known, in a sum that proves an inequality.
struct Part {
  Known known;
  Rational weight = 1;
};
using Parts = std::vector<Part>;

class Branch {
 public:
  Branch(Workshop& workshop, std::shared_ptr<Block> block) : workshop_(&workshop), block_(std::move(block)) {}

  Sequent facts;  // Exactly the kernel's.

  [[nodiscard]] Workshop& workshop() const { return *workshop_; }
  [[nodiscard]] Names& names() const { return workshop_->names; }

  // branch.cpp: the lines of the proof. Once the goal is closed, they are dropped.
  [[nodiscard]] bool closed() const { return !block_->ending.empty(); }
  void write(const std::string& tactic);
  Evidence state(const std::string& statement, const std::string& tactic);
  Evidence exact(const std::string& statement, const Evidence& proof);
  Evidence linear(const std::string& statement, std::vector<Evidence> from);
  Evidence logically(const std::string& statement, const std::vector<Evidence>& from);
  Evidence gap(const std::string& step);
  // Takes apart `exists v, A /\ B ...` with this many conjuncts. The atom stands for v from then on.
  std::vector<Evidence> obtain(const Atom& variable, const Evidence& proof, std::size_t count);
  // Makes the statement this branch's goal. A copy that was made before goes on with the old goal, and may use it.
  Evidence digress(const std::string& statement);
  // Goes on without a goal, for a walk that only keeps in step with the certificate.
  void detach();
  // Splits on a proof of `A \/ B`. The two are copies of one branch.
  static std::pair<Evidence, Evidence> part(Branch& first, Branch& second, const Evidence& either);
  void finish(const Evidence& proof);
  void contradict(const Evidence& absurdity);

  // branch.cpp: the texts of the kernel's polynomials.
  void name_variable(const std::string& name, const std::string& text) { variables_[name] = text; }
  // The body of the ranges whose running total has this name, in the variable `#` and those of its pattern.
  void name_summand(const std::string& name, const Term& range) { summands_.insert_or_assign(name, range); }
  [[nodiscard]] std::string text(const Poly& poly) const;
  [[nodiscard]] Quantity of(const Poly& poly) const;
  [[nodiscard]] std::string summand_text(const std::string& name, const std::vector<std::string>& values) const;

  // identities.cpp
  // Evidence from which `lra` sees that a formal polynomial is 0.
  std::optional<std::vector<Evidence>> vanishes(const Poly& formal);
  // `a = b`.
  Evidence equal(const Quantity& a, const Quantity& b);
  // The subterm `text`, given a proof that it equals the value.
  Quantity define(const std::string& text, const Quantity& value, const Evidence& proof);

  // ledger.cpp
  // The statement, which says what the sign says of the goal. The goal is the sum of the parts, and perhaps a margin.
  Evidence conclude(const std::string& statement, const Quantity& goal, Fact::Sign sign, const Parts& parts);
  // The same, from whatever lets the kernel know it.
  Evidence show(const std::string& statement, const Quantity& goal, Fact::Sign sign);
  // With a proof of exactly its `sign_statement`.
  Known show(const Quantity& goal, Fact::Sign sign);
  Known show(const Fact& fact) { return show(of(fact.poly), fact.sign); }
  // For an inequality.
  std::optional<Parts> support(const Fact& fact);
  std::optional<Parts> support_by_limit(const Fact& fact) const;
  // The best known number below the polynomial, with `side` 1, or above it.
  [[nodiscard]] std::optional<Rational> limit(const Poly& poly, int side) const;
  // Keeps it for later proofs, without the kernel's knowing it.
  void learn(const Known& known);
  // The same as the kernel assumes it. If the facts become absurd, the goal is closed.
  void assume(const Known& known);
  // Splits two copies of one branch on an inequality.
  static void part(Branch& holds, Branch& fails, const Fact& fact);

  // signs.cpp
  std::optional<Parts> support_by_signs(const Fact& fact);
  // `text(poly) <> 0`.
  Evidence nonzero(const Poly& poly);
  void learn_nonzero(const Quantity& quantity, const Evidence& proof);
  // `integer text`.
  Evidence integer(const Poly& poly);
  Evidence integer(const Quantity& quantity);
  void learn_integer(const Quantity& quantity, const Evidence& proof);

  // functions.cpp: each is in the kernel's normal form. What the kernel requires of the argument must be known.
  Quantity opaque(const std::string& name, const std::vector<Quantity>& args, bool is_integer);
  Quantity inverse(const Quantity& x);
  Quantity floor(const Quantity& x) { return floor(x, x.poly.floor()); }
  Quantity floor(const Quantity& x, const Poly& result);
  Quantity exp(const Quantity& x);
  Quantity ln(const Quantity& x);
  Quantity factorial(const Quantity& x);
  Quantity cos(const Quantity& x);
  // `text(poly)`, with a value in place of each atom that mentions this one. For an Exp, `replace` gives the whole
  // factor, and otherwise the atom.
  using Replacement = std::function<Quantity(const Atom& atom, const Rational& exponent)>;
  Quantity rebuilt(const Poly& poly, const Atom& changing, const Replacement& replace);
  // The same where the atom equals a value. Its text is the atom's.
  Quantity substituted(const Poly& poly, const Atom& atom, const Quantity& value);

 private:
  friend class Identity;
  [[nodiscard]] std::string atom_text(const Atom& atom) const;
  [[nodiscard]] std::string opaque_text(const std::string& name, const std::vector<std::string>& args) const;
  [[nodiscard]] std::string formal_text(const Poly& formal) const;
  std::optional<std::vector<Evidence>> justify(const Quantity& goal, Fact::Sign sign, const Parts& parts);
  std::vector<Known> record(const Known& known);
  bool refute(const Known& known, bool by_signs);
  std::optional<Known> signed_factor(const Atom& atom, const Rational& exponent, int& sign);
  Evidence integer_factor(const Atom& atom, const Rational& exponent);
  Quantity congruent(const char* head, const Quantity& x, const Poly& result);

  Workshop* workshop_;
  std::shared_ptr<Block> block_;
  Texts variables_;
  std::map<std::string, Term> summands_;
  SharedMap<std::string, Evidence> stated_;
  SharedMap<Poly, std::vector<Known>> limits_;  // By the key that the kernel's limits have.
  SharedMap<Poly, Evidence> nonzero_;
  SharedMap<Poly, Evidence> integers_;
};

// A fact in the user's notation, to name a step.
std::string describe(const Poly& poly);

}  // namespace knaster::coq
