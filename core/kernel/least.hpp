// The rule for `least` unknowns, whose runs need not end. It reduces bounds on one group of them to conditions without
// recursion, which the induction rule proves. Write Φ for the bodies, and P for the bodies without their costs and with
// `max` for `min`, so that Φa - Φb <= P(max(0, a - b)).
//
// From above (Knaster and Tarski): if g >= 0 and Φg <= g, the least solution W is at most g.
//
// From below (Hark, Kaminski, Giesl and Katoen, POPL 2020): if W is finite and g <= Φg, then d = max(0, g - W) has
// d <= Pd. If P1 <= 1, then d(x) is at most the expectation of d after n steps of some random run from x. If one step
// adds at most K(x) to g and nothing to K, that is at most |g(x)| + n*|K(x)| times the chance that the run goes on.
// If s >= 0 and P(1 + s) <= s, the expected number of steps is finite, so this tends to 0.
//
// A theorem that gives W(x) a value says that it is finite, and so is each call that it leads to, even with weight 0.
// So a call has a value exactly if its body has one, as the induction rule needs.
#pragma once

#include "core/kernel/certificate.hpp"

namespace knaster {

// What a bound from below needs besides itself, in its variables.
struct LeastWitness {
  Term upper;  // An inductive upper bound. An equality is its own.
  Term steps;  // s
  Term rise;   // K
};

struct LeastCondition {
  enum class Kind : std::uint8_t { Signs, Step, Upper, Weights, Steps, Rise };
  Kind kind;
  Bound bound;  // On an unknown that stands for the condition.
};

struct LeastConditions {
  System system;  // With those unknowns.
  std::vector<LeastCondition> list = {};
};

// The claim has one bound for each member of a group, all with one relation, and one witness each if that limits them
// from below. The bounds of `admissibility` need only the signs. Throws Rejected, or Undefined as `positive_form` does.
LeastConditions least_conditions(const System& system, const Claim& claim, const std::vector<LeastWitness>& witnesses);
// The certificate for Kernel::check, from a theorem of each condition in turn. It has no parts.
Certificate least_certificate(const std::vector<LeastWitness>& witnesses, std::vector<Theorem> conditions);
std::vector<LeastWitness> witnesses_in(const Certificate& certificate);
// Or the rule for programs, which is a form of it.
bool uses_least_rule(const System& system, const Claim& claim, const Certificate& certificate);

// A claim about no point. Its theorem shows that the group is monotone and not negative, and the induction rule asks
// for that, or for any other theorem that rests on the group, before it reads the group's equations.
Claim admissibility(const System& system, const std::string& function);

// What the conditions are made of, for tactics. P at `form`, with these terms for the calls; nothing for a product of
// calls.
std::optional<Term> without_costs(const Term& form, const std::set<std::string>& group);
// The least of the fixed operands that the form reads. It is 0 if none is in doubt.
Term least_operand(const Term& form, const std::set<std::string>& group);

// For the kernel's other rules.
// Throws unless the certificate proves the claim. Gives what the theorem rests on.
std::pair<System, std::set<std::string>> check_least_rule(const System& system, const Claim& claim,
                                                          const Certificate& certificate);
// Whether the equation is not `least`, or is plainly monotone and not negative, or a premise rests on it.
bool is_admissible(const System& equations, const std::string& function, const std::vector<Theorem>& premises);
// Throws LimitError for an equation of `equations` that is outside `own`, and is not so.
void require_admissible(const System& equations, const std::vector<Theorem>& premises,
                        const std::set<std::string>& own = {});
// Whether a value from below breaks this bound from above at the point.
bool exceeded_from_below(const System& system, const Bound& bound, const Substitution& point);
// Whether a proved bound on a `least` unknown leaves no room for `bound` at the point, which is given by numbers.
bool excludes_at(const System& system, const Bound& proved, const Bound& bound, const std::vector<Term>& point);

}  // namespace knaster
