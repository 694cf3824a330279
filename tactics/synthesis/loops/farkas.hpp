// The search for affine forms, one for each node of a loop, under constraints that hold along whole edges.
#pragma once

#include "tactics/algebra/numeric/programme.hpp"
#include "tactics/synthesis/loops/graph.hpp"

namespace knaster::loops {

// A form for each node.
using Family = std::map<std::size_t, Row>;
using Constraints = std::vector<Inequality>;
// For each node, the positions of the variables whose values may come from a free choice.
using WildVariables = std::vector<std::set<std::size_t>>;

WildVariables wild_variables(const Graph& graph);

// The unknowns are the coefficients of one family, or of several, which are numbered from 0.
class FamilyTemplate {
 public:
  FamilyTemplate(const Graph& graph, const std::vector<std::size_t>& nodes, std::size_t families = 1);

  // It prefers small slopes, above all on wild variables, and then small constants.
  [[nodiscard]] Programme programme(const WildVariables& wild) const;

  // On the edge, the family is at least this form over the edge's columns.
  [[nodiscard]] Constraints at_least(const Edge& edge, const Row& form, std::size_t family = 0) const;
  // It falls by at least `drop`. With `helped`, the family before it is added to the fall.
  [[nodiscard]] Constraints falls(const Edge& edge, const Target& target, int drop, std::size_t family = 0,
                                  bool helped = false) const;
  [[nodiscard]] Constraints rises_by_a_constant(const Edge& edge, const Target& target) const;
  [[nodiscard]] Constraints bounded_on(std::size_t node, const Rows& generators) const;

  struct Found {
    Family family;
    Integer scale;  // By which it was multiplied, to be whole.

    [[nodiscard]] Rational steepness() const;
  };
  [[nodiscard]] Found family_at(const Vector& point, std::size_t family = 0) const;

 private:
  struct Summand {
    std::size_t family;
    std::size_t node;
    const Row& generator;
    int sign;
  };
  void add_row(std::set<Row>& rows, std::initializer_list<Summand> summands, const Integer& least) const;
  [[nodiscard]] static Constraints constraints_of(const std::set<Row>& rows);

  std::map<std::size_t, std::pair<std::size_t, std::size_t>> places_;  // The first unknown of a node, and its width.
  std::size_t size_ = 0;                                               // Of one family.
  std::size_t families_;
};

// Adds the constraints, and says so, unless they leave no solution.
bool narrow_to(Programme& programme, const Constraints& constraints);

}  // namespace knaster::loops
