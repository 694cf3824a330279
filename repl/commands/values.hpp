// `for a = 5, b = 2/7`: values for parameters, and for the real variables of a statement.
#pragma once

#include "repl/session/invocation.hpp"

namespace knaster {

struct Assigned {
  Substitution numbers;
  System system;  // With them in place of its parameters, and of the constants that were taken to be 1.
  // The goal's claim at those values. An exact solution is the one for every value of the constants.
  std::optional<Claim> goal = {};
};

// Takes such a clause off the end of the arguments, if there is one. The values must be allowed.
Assigned take_assignments(Invocation& call, Arguments& arguments);
// Throws InputError if these unknowns lead to a parameter. `command` takes values with `for`; without one, none does.
void require_no_parameters(const System& system, const std::set<std::string>& functions,
                           const std::string& command = "");

// For a goal that is a statement, `table` and `plot` range over an unknown that has its variables and its region.
struct Ranged {
  System system;
  std::string function;
  Term conclusion;
};
std::optional<Ranged> ranged_statement(const Invocation& call, const Assigned& values);

}  // namespace knaster
