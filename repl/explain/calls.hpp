// A step in which bounds cannot simply stand in for calls: nested calls, calls under a root or in a denominator, and
// calls that leave the region of the claim. What is known of each call is listed, and used one fact at a time.
#pragma once

#include "repl/explain/chain.hpp"
#include "repl/explain/sources.hpp"

namespace knaster::explain {

// How the sentence begins that says why the right side of an equation has a value.
inline constexpr const char* kEquationNeeds = "The equation needs ";

struct CallFacts {
  const System& system;
  std::vector<Citation> citations;
  int unfoldings;  // How deep the equation may be applied to a call that no citation covers.
  const Trace& trace;
  std::vector<Term> rank = {};  // In the variables of the setting, if the step has to show that calls lower it.
};

// One case of an argument.
struct Part {
  std::vector<Term> conditions;
  Calculation calculation;
};

// Extends the chain to the target, in as many cases as the regions of the citations make necessary.
std::optional<std::vector<Part>> conclude_by_facts(const Calculation& start, Op relation, const Term& target,
                                                   const Setting& setting, const CallFacts& facts);

// The setting, with what the citations say of the calls in the terms.
Setting with_facts_on(const std::vector<Term>& terms, Setting setting, const CallFacts& facts);

// The value of the case that the setting decides, or else the guard that it leaves open.
struct Branch {
  std::optional<Term> value = {};
  Term open = {};
};
Branch branch_of(const Term& term, const Setting& setting);

}  // namespace knaster::explain
