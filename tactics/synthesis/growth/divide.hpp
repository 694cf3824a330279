// Divide and conquer: an equation read into the form of the master theorem, and the orders that this gives.
#pragma once

#include "core/kernel/master.hpp"

namespace knaster {

// The equation's recursive case, in the variable with this name. Its case, and what is claimed, are left open. Nothing
// unless that is a sum of costs and of calls at about a fixed share of the variable, with weights that do not read it.
std::optional<MasterForm> division_of(const Equation& equation, const std::string& name);

// One case of the theorem: the form with its sign, and when it applies.
struct MasterRegime {
  MasterForm form;
  Term condition;  // On the parameters; closed if there are none.
  Term order;      // As a person writes it.
};
// Those that may apply, as far as numbers tell. Where the parameters decide which cost leads, once for each cost.
std::vector<MasterRegime> regimes_of(const MasterForm& form, const Term& n);

// As a person writes it, with logarithms to base 2.
Term written_order(const PowerLog& size, const Term& n);
// Nothing unless the term is a multiple of a power of n and of its logarithm, or of such an order.
std::optional<PowerLog> power_log_of(const Term& term, const Term& n);

// The order of an equation whose calls are at roots of the variable, as in `sqrt(n)*f(sqrt(n)) + n`. In `log(n)` it
// divides and conquers. This is a prediction, and only for an equation without parameters.
std::optional<Term> order_by_change_of_variable(const Equation& equation);

}  // namespace knaster
