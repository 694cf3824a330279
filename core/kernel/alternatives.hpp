// The rule for programs: equations that are made of cases, maxima, choices, and sums of costs and calls. Such a body
// is the greatest of its alternatives, so Φg <= g is one condition for each, with its choices as further variables.
//
// An unknown may have several bounds, each on its own region. Then g is the least of those that apply, and infinite
// where none does. A call of an unknown with no bound stands for its body, which leaves the least solution as it is.
//
// For `least` equations the bounds then hold by Knaster and Tarski. In ordinary equations, an alternative with calls is
// charged at least 1. So g, which is not negative, is also a rank, and the bounds hold by induction on it.
#pragma once

#include "core/kernel/certificate.hpp"

namespace knaster {

struct Alternative {
  std::vector<std::string> chosen = {};  // Integers. No user can type their names.
  std::vector<Term> guards = {};         // Where it applies.
  std::vector<Term> needs = {};          // There, it has a value only if these hold.
  Term cost = 0;
  std::vector<Term> calls = {};

  friend bool operator==(const Alternative&, const Alternative&) = default;
};

// Of `function(variables)`, followed as far as the calls of `stops`. The first has no guard, cost or call.
// Throws LimitError if the equations are no program, or if a cycle of calls avoids the stops.
std::vector<Alternative> alternatives_of(const System& system, const std::string& function,
                                         const std::vector<std::string>& variables, const std::set<std::string>& stops);

// How the conditions hold each `max` of whole numbers in the bounds. Written out, k of them make 2^k cases. Named, each
// is a further variable, which is at least each operand, and equal to one.
enum class Maxima : std::uint8_t { WrittenOut, Named };

struct ProgramCondition {
  Bound bound;              // On an unknown that stands for the condition.
  std::size_t place;        // Of its bound in the claim,
  std::size_t alternative;  // and among that bound's alternatives.
  std::vector<std::pair<Term, std::string>> names = {};
};

struct ProgramConditions {
  System system;  // With those unknowns.
  std::vector<ProgramCondition> list = {};
};

// For a claim of upper bounds. Throws Rejected, or as `alternatives_of` does.
ProgramConditions program_conditions(const System& system, const Claim& claim, Maxima maxima);
// The `least` unknowns that the claim reaches, and whose costs are not plainly at least 0.
std::vector<std::string> with_doubtful_costs(const System& system, const Claim& claim);

// The certificate has no parts. Its premises are a theorem that rests on each of those unknowns, and then one of each
// condition in turn. Or else its one premise is a theorem by this rule, and the claim is some of its bounds.
bool uses_program_rule(const Certificate& certificate);
// The theorem with all the bounds, for one that uses the rule.
const Theorem& whole_program(const Theorem& theorem);
// Throws unless the certificate proves the claim. Gives the equations that the theorem rests on.
System check_program_rule(const System& system, const Claim& claim, const Certificate& certificate);

}  // namespace knaster
