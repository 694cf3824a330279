// The proof of a proposition.
#pragma once

#include "repl/explain/calls.hpp"

namespace knaster::explain {

// It starts with prose.
Document argument_for_proposition(const Theorem& theorem);

// A statement that may be used, wherever its proviso holds.
struct Premise {
  Term statement;
  std::size_t source;
  Term proviso = truth(true);
};

// What is to be shown at one point of a proof, and from what.
struct Obligation {
  Term goal;
  Setting setting;
  std::vector<Premise> premises;
  const CallFacts& facts;
};

// statement_steps.cpp. It does not start with a sentence of its own, but goes on from "Then".
std::optional<Document> written_step(const Obligation& obligation);

// The terms with each call rewritten by its equation, until only the lowest are left.
struct Lowered {
  std::vector<Term> terms;
  std::vector<Term> equations = {};
  std::optional<Term> open = {};  // A guard that the setting has to decide first.
};
Lowered lowered(std::vector<Term> terms, const Setting& setting, const System& system);

// binomial_sums.cpp: for a sum that the prover closed by a recurrence. The cases before `from` are left to the caller.
struct TelescopedStep {
  Integer from;
  bool is_inductive;
  Document step;
};
std::optional<TelescopedStep> by_creative_telescoping(const Theorem& theorem, const Cut& cut, const CallFacts& facts);

// whole_numbers.cpp: for a goal `x in Z`.
std::optional<Document> by_known_integers(const Obligation& obligation);

// remainders.cpp: for a goal about divisibility by numbers.
std::optional<Document> by_remainders(const Obligation& obligation);

}  // namespace knaster::explain
