// Equations, and systems of them.
#pragma once

#include <optional>

#include "core/base/shared_map.hpp"
#include "core/term/term.hpp"

namespace knaster {

// `f(n) = body`, or an inequation, which stands for every function that satisfies it.
enum class Sense : std::uint8_t { Equal, AtMost, AtLeast };

// Something that the user left open, and that the reader had to settle. A verdict that rests on it names it.
struct Given {
  enum class Kind : std::uint8_t {
    Constant,     // A letter with no value.
    Order,        // The function that O, Omega or Theta stands for.
    BaseValue,    // A base case that is missing.
    ExactFloats,  // A program's floating point is taken as exact.
  };
  Kind kind;
  std::string subject = {};  // "c", "O(n)" or "T(0)",
  std::string value = {};    // and what it was taken to be.
  friend bool operator==(const Given&, const Given&) = default;
};

// A variable that ranges over the integers, or over the reals.
struct Variable {
  std::string name;
  bool integer = true;
  friend bool operator==(const Variable&, const Variable&) = default;
};

struct Equation {
  std::string name;
  std::vector<std::string> variables;
  Term body;
  Term condition = truth(true);  // As written after `for`. It calls no unknown.
  Sense sense = Sense::Equal;
  Term claims_for = truth(true);  // `n a power of 2`: it narrows the claims about the unknown, but not its domain.
  bool strict = false;            // An inequation that was written with `<` or `>`, and is weakened.
  std::vector<Given> given = {};
  // The body before anything was given: a hole stands for each positive factor that was taken to be 1.
  std::optional<Term> general = {};
  // Free in the body, and the same in every call. Equations that name the same parameter share it.
  std::vector<Variable> parameters = {};
  Term allowed = truth(true);  // The values of the parameters that it is about.
  bool least = false;          // It stands for its least solution that is not negative, and its runs need not end.

  // The whole domain: `x >= 0` for each variable that the condition does not mention, and the condition.
  [[nodiscard]] Term domain() const;
  friend bool operator==(const Equation&, const Equation&) = default;
};

// Whether every value of the equation is an integer, if those of these unknowns are.
bool keeps_integers(const Equation& equation, const std::set<std::string>& integer_valued);

// Cheap to copy.
//
// So that a new equation costs no time in the number of those below it, walks may stop at a *plain* unknown. Its
// equation is exact, has no parameter, is not `least`, rests on nothing given, and calls only itself and unknowns that
// were plain before it. An unknown that is not plain may be all that too: the mark only saves time.
class System {
 public:
  // Adds the equation, in place of any of the same name.
  void define(Equation equation);
  [[nodiscard]] const Equation* find(const std::string& name) const;
  // Throws InputError if there is none.
  [[nodiscard]] const Equation& at(const std::string& name) const;
  [[nodiscard]] bool empty() const { return equations_.empty(); }
  [[nodiscard]] std::vector<std::string> names() const { return equations_.keys(); }
  // These names and every name that their equations call, directly or not, defined or not.
  [[nodiscard]] std::set<std::string> reachable(const std::set<std::string>& roots) const;
  // Those of them that are not plain.
  [[nodiscard]] std::set<std::string> reachable_unless_plain(const std::set<std::string>& roots) const;
  // These names and every name of `among` that calls one of them, directly or through others of `among`.
  [[nodiscard]] std::set<std::string> leading_to(const std::set<std::string>& targets,
                                                 const std::set<std::string>& among) const;
  // The unknowns that this one calls and that call it back, directly or not, and itself.
  [[nodiscard]] std::set<std::string> group_of(const std::string& function) const;
  // The names that this one's equation calls; none if it has no equation.
  [[nodiscard]] const std::set<std::string>& callees(const std::string& name) const;
  [[nodiscard]] bool is_plain(const std::string& name) const;
  // For a plain unknown: whether its every value is an integer.
  [[nodiscard]] bool is_whole(const std::string& plain) const { return equations_.find(plain)->whole; }

  // Some names from which all are reached.
  [[nodiscard]] std::set<std::string> tops() const;
  // The equations that the roots reach, and those of `start`, which is to be a part of this system.
  [[nodiscard]] System part(const std::set<std::string>& roots, const System& start) const;
  // Whether each equation stands unchanged in `other`.
  [[nodiscard]] bool is_part_of(const System& other) const;

 private:
  struct Entry {
    Equation equation;
    std::set<std::string> callees;
    std::optional<std::size_t> plain_in;  // The era in which it is plain.
    bool whole;
  };
  SharedMap<std::string, Entry> equations_;
  SharedMap<std::string, bool> tops_;
  std::string newest_;
  std::size_t era_ = 0;                   // It goes up when an equation other than the newest is replaced.
  std::shared_ptr<const System> source_;  // What `part` took it from, until it is changed.
};

// The parameters of the equations that the roots reach, by name, and the values that those equations allow.
struct Parameters {
  std::vector<Variable> variables;
  Term allowed = truth(true);
};
Parameters parameters_of(const System& system, const std::set<std::string>& roots);
// The equations that the roots reach, with these values in place of parameters.
System instantiate(const System& system, const std::set<std::string>& roots, const Substitution& values);

}  // namespace knaster
