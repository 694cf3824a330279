// An equation in one variable as the solvers see it: its first values, and what its body is from some point on.
#pragma once

#include "tactics/prover/identity/closed_forms.hpp"
#include "tactics/synthesis/linear/recurrence.hpp"

namespace knaster::linear {

// The values of unknowns at points, with the parameters left open.
class Table {
 public:
  Table(Field& field, const System& system) : field_(field), system_(system) {}
  Scalar value(const std::string& function, const Integer& point);
  [[nodiscard]] Field::Calls calls() {
    return [this](const std::string& function, const Integer& point) { return value(function, point); };
  }

 private:
  Field& field_;
  const System& system_;
  std::map<std::pair<std::string, Integer>, Scalar> known_;
  int depth_ = 0;
};

// Nothing unless the domain is all the integers from some point on.
std::optional<Integer> first_point(const Equation& equation);
// The term without its cases, as it is for all large n. `from` is raised to where that begins.
std::optional<Term> tail_of(Field& field, const Term& term, Integer& from);
// The c of an argument `n + c`.
std::optional<int> offset_of(Field& field, const Term& argument);

// A weighted sum of calls, and of sums over calls, and a cost that has none.
struct LinearForm {
  std::vector<std::pair<Term, Term>> terms = {};  // Each with its weight.
  Term cost = 0;
};
std::optional<LinearForm> linear_form(const Term& term);

// For a term with one sum over the earlier values: an equal one without it, from the equation at n and at n - 1.
std::optional<Term> differenced(Field& field, const std::string& function, const LinearForm& form, Integer& from);

// What the solver of a class works with,
struct Sequence {
  Field& field;
  Table& table;
  const System& system;
  const Equation& equation;
  Integer first;

  [[nodiscard]] Scalar value(const Integer& point) const { return table.value(equation.name, point); }
};

// and what it gives: the formulas of the unknown and of any that are solved with it, each for its whole domain.
struct Answer {
  std::vector<std::pair<std::string, Term>> formulas;
  identity::Induction induction;
  std::vector<Term> cancelled = {};  // Factors that a formula does not divide by, but needs not to be 0.
};

// Moves `from` back over the first values that satisfy the recurrence too.
void extend_back(Field& field, Recurrence& recurrence, const Integer& first);
// The formula from `start` on, and as far back as it is right, with the values before that. `start` is moved back.
Term with_first_values(const Sequence& sequence, const Term& formula, Integer& start);

// Whether a sum that is left open may have a rounding, a choice or another sum in its terms. The search among sampled
// values often closes such a sum.
enum class OpenSums : std::uint8_t { Smooth, Any };

// linear_sequences.cpp: one linear equation, of finite order or over the whole history.
std::optional<Answer> solve_linear_sequence(const Sequence& sequence, OpenSums sums);
// systems.cpp: linear equations whose weights are constant on each residue.
std::optional<Answer> solve_linear_system(const Sequence& sequence);
// nonlinear.cpp: equations that a change of the unknown makes linear.
std::optional<Answer> solve_linearisable(const Sequence& sequence);

}  // namespace knaster::linear
