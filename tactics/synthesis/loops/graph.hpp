// A program as a graph. Its nodes are the heads of loops, or phases of them, and its edges the paths between those.
#pragma once

#include "core/kernel/alternatives.hpp"
#include "tactics/synthesis/loops/polyhedra.hpp"

namespace knaster::loops {

struct Node {
  std::string function;
  std::vector<std::string> variables;
  bool initial = false;  // A run may start anywhere in it.
  Rows phase = {};       // The phases of one function do not overlap.
  Rows invariant = {};
  bool reached = true;

  [[nodiscard]] std::size_t width() const { return variables.size() + 1; }
  [[nodiscard]] Rows region() const;
};

// One for each call of an edge.
struct Target {
  std::size_t node;
  Rows args;  // Over the edge's columns.

  // A form in the target's variables, over those columns.
  [[nodiscard]] Row before(const Row& form) const;
  // A generator over those columns, in the target's variables.
  [[nodiscard]] Row after(const Row& generator) const;
  [[nodiscard]] Rows after_each(const Rows& generators) const;
};

// An alternative of the source's body, where one disjunct of its guards holds.
struct Edge {
  std::size_t source;
  std::size_t alternative;
  // 1, the source's variables, and then what counts as freely chosen: choices, products and floors.
  std::vector<Poly> columns;
  Rows guard = {};
  std::vector<Target> targets = {};
  Row cost = {};
  Integer cost_divisor = 1;
  // Where the guard and the source's region hold.
  Polyhedron polyhedron = Polyhedron(1);
  Rows states = {};
};

struct Graph {
  std::map<std::string, std::vector<Alternative>> alternatives;  // Of each function that has nodes.
  std::vector<Node> nodes;
  std::vector<Edge> edges;

  // The strong components under these edges. Each leads only to itself and to earlier ones.
  [[nodiscard]] std::vector<std::vector<std::size_t>> components(const std::vector<std::size_t>& among) const;
  [[nodiscard]] std::vector<std::vector<std::size_t>> components() const;
  // Those of the edges that lie on cycles of them, by component.
  [[nodiscard]] std::vector<std::vector<std::size_t>> cycles(const std::vector<std::size_t>& among) const;
};

enum class Starts : std::uint8_t {
  AtTheUnknown,  // Runs start anywhere in its domain.
  Unchained,     // So too, and each unknown that it reaches has a node.
  Anywhere,      // They start in the domain of any of those.
};

// Throws LimitError if the equations are no program.
Graph graph_of(const System& system, const std::string& function, Starts starts);

// As the kernel reads it, for polynomials with floors and with remainders by numbers.
std::optional<Poly> polynomial_of(const Term& term);
Term term_of(const Row& form, const std::vector<std::string>& variables);
Term condition_of(const Rows& constraints, const std::vector<std::string>& variables);

}  // namespace knaster::loops
