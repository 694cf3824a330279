// The lemmas of one file: one for each theorem of the kernel, and one for each value of an unknown that they use.
//
// A lemma is about every function that satisfies the equations. Its variables are real, with `integer` as a hypothesis.
#pragma once

#include <list>

#include "core/kernel/certificate.hpp"
#include "repl/coq/branch.hpp"

namespace knaster::coq {

// `forall variables, conditions -> conclusion`. A condition that is True is left out.
struct Form {
  std::vector<Variable> variables;
  std::vector<Term> conditions;
  Term conclusion;
};
Form form_of(const System& system, const Bound& bound);
Form form_of(const Proposition& proposition);
Form form_of(const Equation& equation);
// What it asks of its parameters. These are the first conjuncts of its definition in Coq.
std::vector<Term> requirements_of(const Equation& equation);

// A proved Form. It is applied to its variables, the proofs that they are integers, and those of its conditions.
struct Citation {
  Evidence proof;
  bool has_integer = false;  // It concludes `statement /\ integer subject`.
};

// That an unknown is an integer on its whole domain, and the equations that this rests on.
using IntegerUnknowns = std::map<std::string, std::pair<Citation, System>>;

struct ProvedTheorem {
  Theorem theorem;
  std::vector<std::optional<Citation>> parts =
      {};                         // For each bound, or the proposition. Nothing if it only says that runs end.
  IntegerUnknowns integers = {};  // From this theorem or one under it.
};

// `function(point)`, compared with the value as the unknown is with its run.
struct ProvedValue {
  Evidence proof;
  Poly value;
};

class Development {
 public:
  [[nodiscard]] Workshop& workshop() { return workshop_; }
  // Throws Unsupported.
  const ProvedTheorem& prove(const Theorem& theorem);
  // A proof of the equation's Form.
  const Evidence& equation(const System& system, const std::string& function);
  const ProvedValue& evaluate(const System& system, const std::string& function, const Point& point);

  // What a statement about these equations starts with, and the names that this binds.
  std::string binders(const System& system);
  std::vector<std::string> bound_names(const System& system);
  // With `over_Z`, integer variables are of the type Z.
  std::string text(const Form& form, bool over_Z, const std::string& first_hypothesis = "");
  // The definitions of the equations, of those that the words name.
  std::string equations(Words& words) const;

 private:
  struct Definition {
    Equation equation;
    std::string name;
    std::string text;
    std::string applied;  // To its parameters and unknowns.
  };

  std::string variable_binders(const std::vector<Variable>& parameters, const std::set<std::string>& functions,
                               const System& system);
  const Definition& definition_of(const System& system, const std::string& function);
  // `prove` closes the goal, and returns its statement.
  Evidence add_lemma(const System& system, const std::string& subject,
                     const std::function<std::string(Branch&)>& prove);
  System with_auxiliaries(const Theorem& theorem, Branch& branch);
  ProvedTheorem prove_anew(const Theorem& theorem);

  Workshop workshop_;
  std::map<std::string, std::list<Definition>> definitions_;
  std::map<std::string, Evidence> equations_;
  std::map<std::pair<const Certificate*, std::vector<std::string>>, ProvedTheorem> theorems_;
  std::map<std::string, ProvedValue> values_;
  std::size_t values_begun_ = 0;
};

// The instance of a Form's proof at variables that are integers.
Evidence instance(const Evidence& proof, const std::vector<std::string>& point, const std::vector<Evidence>& integers,
                  const std::vector<Evidence>& conditions);

}  // namespace knaster::coq
