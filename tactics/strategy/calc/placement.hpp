// Where a chain stands in its goal: at which point it starts, and on which region it is to hold.
#pragma once

#include "core/syntax/chains.hpp"
#include "tactics/strategy/calc/facts.hpp"
#include "tactics/strategy/calc/task.hpp"

namespace knaster::calc {

struct Placement {
  std::vector<Term> terms;  // The chain's, with what its condition defines put in: 2*k for n, after `for n = 2*k`.
  std::vector<Variable> variables;
  Term region;
  Term inferred = truth(true);       // The part of the region that nobody typed, and that the goal does not give.
  Substitution point = {};           // The goal's variables, in the chain's.
  Substitution inverse = {};         // The chain's, in the goal's,
  Term reached = truth(true);        // where this holds.
  std::vector<Course> courses = {};  // Those that start as the chain does.

  [[nodiscard]] Facts facts(const Context& context, const Task& task) const;
  // The points of the goal that the chain is about.
  [[nodiscard]] Term covered() const;
};

// Throws InputError if it starts at no side of the goal, or has a letter that means nothing.
Placement place(const Context& context, const Task& task, const WrittenChain& chain);

}  // namespace knaster::calc
