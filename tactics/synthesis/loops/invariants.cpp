// Abstract interpretation over polyhedra (Cousot and Halbwachs, POPL 1978). A node collects candidate constraints from
// the guards that lead to it and from its first few hulls. To widen is to drop the candidates that fail.
#include "tactics/synthesis/loops/invariants.hpp"

#include <algorithm>

#include "core/kernel/walker.hpp"
#include "tactics/base/stage.hpp"

namespace knaster::loops {
namespace {

constexpr int kHullsBeforeWidening = 3;
constexpr int kNarrowingRounds = 2;
constexpr int kThresholdRounds = 3;
constexpr std::size_t kMostSlopes = 4;
constexpr int kSteepestSlope = 12;
constexpr std::size_t kMostVariablesInPairs = 12;
constexpr std::size_t kMostThresholds = 100;
constexpr std::size_t kMostCornersOfInvariant = 64;

// The best bound on each variable, and on each sum and difference of two.
Rows octagon_around(std::size_t width, const Rows& generators) {
  Rows rows;
  const auto offer = [&](Row slopes) {
    const std::optional<Rational> greatest = greatest_on(generators, slopes);
    if (greatest) rows.push_back(difference({floor_of(*greatest)}, slopes));
  };
  for (std::size_t i = 1; i < width; ++i) {
    for (const int sign : {1, -1}) {
      Row slopes(width);
      slopes[i] = sign;
      offer(slopes);
      for (std::size_t j = i + 1; j < width && width <= kMostVariablesInPairs + 1; ++j) {
        for (const int other : {1, -1, 0}) {
          slopes[j] = other;
          if (other != 0) offer(slopes);
        }
      }
    }
  }
  return rows;
}

// The constraint, in the variables to which the target copies those that it reads.
std::optional<Row> passed_on(const Row& constraint, const Target& target) {
  Row row(target.args.size() + 1);
  row[0] = constraint[0];
  for (std::size_t i = 1; i < constraint.size(); ++i) {
    if (cln::zerop(constraint[i])) continue;
    const auto copy = std::ranges::find_if(target.args, [&](const Row& argument) {
      return i < argument.size() && argument[i] == 1 && count_slopes(argument) == 1;
    });
    if (copy == target.args.end()) return std::nullopt;
    row[1 + (copy - target.args.begin())] = constraint[i];
    row[0] = row[0] - constraint[i] * (*copy)[0];
  }
  return row;
}

// Simple constraints come first, and of parallel ones the strongest.
bool is_simpler(const Row& a, const Row& b) {
  const std::size_t own = count_slopes(a);
  const std::size_t other = count_slopes(b);
  if (own != other) return own < other;
  if (std::equal(a.begin() + 1, a.end(), b.begin() + 1, b.end())) return a[0] < b[0];
  return std::lexicographical_compare(b.begin() + 1, b.end(), a.begin() + 1, a.end());
}

class InvariantSearch {
 public:
  explicit InvariantSearch(Graph& graph) : graph_(graph), nodes_(graph.nodes.size()), stale_(graph.edges.size(), true) {
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      nodes_[graph.edges[i].source].outgoing.push_back(i);
      for (const Target& target : graph.edges[i].targets) nodes_[target.node].incoming.emplace_back(i, &target);
    }
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      nodes_[i].known = graph.nodes[i].invariant;
      graph.nodes[i].reached = false;
    }
  }

  bool run(bool strengthens) {
    strengthens_ = strengthens;
    if (strengthens) find_thresholds();
    const auto components = graph_.components();
    for (auto component = components.rbegin(); component != components.rend(); ++component) {
      for (bool changed = true; changed;) {
        changed = false;
        for (const std::size_t node : *component) changed = widen(node) || changed;
      }
      for (int round = 0; round < kNarrowingRounds; ++round) {
        for (const std::size_t node : *component) narrow(node);
      }
      for (const std::size_t node : *component) drop_redundant(graph_.nodes[node]);
    }
    for (std::size_t i = 0; i < graph_.edges.size(); ++i) states_of(i);
    std::erase_if(graph_.edges, [&](const Edge& edge) { return edge.states.empty(); });
    return true;
  }

 private:
  struct NodeState {
    std::vector<std::pair<std::size_t, const Target*>> incoming;
    std::vector<std::size_t> outgoing;
    Rows known;  // From before the search.
    std::set<Row, decltype(&is_simpler)> candidates{is_simpler};
    int hulls = 0;
  };

  void find_thresholds() {
    for (const Edge& edge : graph_.edges) {
      if (edge.targets.empty()) continue;
      const Rows states = Polyhedron(edge.columns.size(), edge.guard).generators();
      for (std::size_t i = 0; !states.empty() && i < edge.targets.size(); ++i) {
        const Target& target = edge.targets[i];
        for (Row& row : simple_hull(target.args.size() + 1, target.after_each(states)))
          nodes_[target.node].candidates.insert(std::move(row));
      }
    }
    for (int round = 0; round < kThresholdRounds; ++round) {
      for (const Edge& edge : graph_.edges) {
        for (const Target& target : edge.targets) {
          auto& candidates = nodes_[target.node].candidates;
          if (target.node == edge.source || candidates.size() > kMostThresholds) continue;
          for (const Row& each : nodes_[edge.source].candidates) {
            spend(10);
            if (auto row = passed_on(each, target)) candidates.insert(*std::move(row));
          }
        }
      }
    }
  }

  const Rows& states_of(std::size_t number) {
    Edge& edge = graph_.edges[number];
    if (!stale_[number]) return edge.states;
    stale_[number] = false;
    const Node& source = graph_.nodes[edge.source];
    if (!source.reached) return edge.states = {};
    Rows constraints = edge.guard;
    append(constraints, source.region());
    edge.polyhedron = Polyhedron(edge.columns.size(), constraints);
    return edge.states = edge.polyhedron.generators();
  }

  Rows arrivals(std::size_t node) {
    const Node& own = graph_.nodes[node];
    Rows start = own.phase;
    append(start, nodes_[node].known);
    Rows generators = own.initial ? Polyhedron(own.width(), start).generators() : Rows();
    for (const auto& [edge, target] : nodes_[node].incoming) append(generators, target->after_each(states_of(edge)));
    return generators;
  }

  void add_candidates(std::size_t node, const Rows& generators) {
    if (!strengthens_) return;
    const std::size_t width = graph_.nodes[node].width();
    for (const Rows& rows : {simple_hull(width, generators), octagon_around(width, generators)})
      nodes_[node].candidates.insert(rows.begin(), rows.end());
  }

  // Adds to these constraints the simplest candidates, until the polyhedron has many corners.
  void take_candidates(std::size_t node, Rows invariant) {
    Node& own = graph_.nodes[node];
    Polyhedron polyhedron(own.width(), own.phase);
    for (const Row& row : invariant) polyhedron.add(row);
    for (const Row& row : nodes_[node].candidates) {
      if (polyhedron.corners() <= kMostCornersOfInvariant && polyhedron.add(row)) invariant.push_back(row);
    }
    if (own.reached && invariant == own.invariant) return;
    own.invariant = std::move(invariant);
    own.reached = true;
    for (const std::size_t edge : nodes_[node].outgoing) stale_[edge] = true;
  }

  bool widen(std::size_t node) {
    const Rows generators = arrivals(node);
    if (generators.empty()) return false;
    NodeState& state = nodes_[node];
    const auto fails = [&](const Row& row) { return !holds_on_integers(generators, row); };
    if (std::erase_if(state.candidates, fails) == 0 && graph_.nodes[node].reached) return false;
    if (state.hulls++ < kHullsBeforeWidening) add_candidates(node, generators);
    take_candidates(node, state.known);
    return true;
  }

  // What holds on arrival from an inductive invariant keeps it inductive.
  void narrow(std::size_t node) {
    const Rows generators = arrivals(node);
    if (generators.empty()) {
      graph_.nodes[node].reached = false;
      for (const std::size_t edge : nodes_[node].outgoing) stale_[edge] = true;
      return;
    }
    add_candidates(node, generators);
    take_candidates(node, graph_.nodes[node].invariant);
  }

  static void drop_redundant(Node& node) {
    for (std::size_t i = node.invariant.size(); node.reached && i-- > 0;) {
      Rows others = node.region();
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(node.phase.size() + i));
      if (!Polyhedron(node.width(), others).add(node.invariant[i]))
        node.invariant.erase(node.invariant.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }

  Graph& graph_;
  std::vector<NodeState> nodes_;
  bool strengthens_ = true;
  std::vector<bool> stale_;  // Whether an edge's states are older than its source's invariant.
};

}  // namespace

void find_invariants(Graph& graph) {
  const Graph before = graph;
  if (!try_stage(stage::kLoopInvariants, [&] { return InvariantSearch(graph).run(true); }))
    InvariantSearch(graph = before).run(false);
}

Rows simple_hull(std::size_t width, const Rows& generators) {
  Rows rows = try_stage(stage::kLoopHull, [&] { return hull_of(width, generators); });
  std::ranges::transform(rows, rows.begin(), tightened);
  std::erase_if(rows, [](const Row& row) {
    const auto is_steep = [](const Integer& slope) { return cln::abs(slope) > kSteepestSlope; };
    return count_slopes(row) > kMostSlopes || std::any_of(row.begin() + 1, row.end(), is_steep);
  });
  return rows;
}

}  // namespace knaster::loops
