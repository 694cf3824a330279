// Control-flow refinement. A multiphase rank, in its nested form (Ben-Amram and Genaim, CAV 2017), splits a loop where
// its first component runs out. Failing that, the guard that best takes the loop's cycles apart splits it.
#include "tactics/synthesis/loops/phases.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/kernel/walker.hpp"
#include "tactics/recurrence/components.hpp"
#include "tactics/synthesis/loops/farkas.hpp"
#include "tactics/synthesis/loops/invariants.hpp"

namespace knaster::loops {
namespace {

constexpr std::size_t kMostPhasesOfRank = 5;
constexpr std::size_t kMostUnknownsOfRank = 60;
constexpr std::size_t kMostPredicates = 40;

// The edges of a cycle, and their sources.
class Cycle {
 public:
  Cycle(const Graph& graph, const std::vector<std::size_t>& edges) : graph_(graph) {
    for (const std::size_t edge : edges) {
      const Node& node = graph.nodes[graph.edges[edge].source];
      regions_.try_emplace(graph.edges[edge].source, Polyhedron(node.width(), node.region()).generators());
    }
    for (const std::size_t edge : edges) {
      for (const Target& target : graph.edges[edge].targets) {
        if (regions_.contains(target.node)) steps_.emplace_back(&graph.edges[edge], &target);
      }
    }
  }

  // The first component of a multiphase rank for one edge, which the others do not raise.
  [[nodiscard]] Family first_phase() const {
    std::vector<std::size_t> nodes;
    std::size_t size = 0;
    for (const auto& entry : regions_) size += graph_.nodes[nodes.emplace_back(entry.first)].width();
    const WildVariables wild = wild_variables(graph_);
    for (std::size_t depth = 2; depth <= kMostPhasesOfRank && depth * size <= kMostUnknownsOfRank; ++depth) {
      const FamilyTemplate ranks(graph_, nodes, depth);
      const Programme free = ranks.programme(wild);
      for (const auto& step : steps_) {
        Constraints needs = ranks.at_least(*step.first, {0}, depth - 1);
        for (const auto& [edge, target] : steps_) {
          const bool own = edge == step.first;
          for (std::size_t i = 0; i < depth; ++i)
            append(needs, ranks.falls(*edge, *target, own ? 1 : 0, i, own && i > 0));
        }
        Programme programme = free;
        if (!narrow_to(programme, needs)) continue;
        Family first = ranks.family_at(programme.solve().point).family;
        for (auto& entry : first) entry.second = difference(entry.second, {1});
        if (Family split = where_undecided(first); !split.empty()) return split;
      }
    }
    return {};
  }

  // Each guard and each condition on entry, at every node that has its variables.
  [[nodiscard]] std::vector<Family> predicates() const {
    std::vector<Family> found;
    const auto offer = [&](std::size_t node, const Row& row) {
      const Family split = where_undecided(everywhere(node, row));
      Family reverse = split;
      for (auto& entry : reverse) entry.second = opposite(entry.second);
      if (found.size() < kMostPredicates && tells_apart(split) && std::ranges::count(found, split) == 0 &&
          std::ranges::count(found, reverse) == 0) {
        found.push_back(split);
      }
    };
    for (const auto& [edge, target] : steps_) {
      for (const Row& row : edge->guard) offer(edge->source, row);
    }
    for (const Edge& edge : graph_.edges) {
      for (const Target& target : edge.targets) {
        if (!regions_.contains(target.node)) continue;
        for (const Row& row : simple_hull(target.args.size() + 1, target.after_each(edge.states)))
          offer(target.node, row);
      }
    }
    return found;
  }

  // After the split: the most of the present edges in one cycle, and the number of edges on cycles.
  [[nodiscard]] std::pair<std::size_t, std::size_t> tangle(const Family& split) const {
    struct Copy {
      std::size_t from;
      std::size_t to;
      const Edge* edge;
    };
    std::vector<Copy> copies;
    std::vector<std::vector<std::size_t>> successors(2 * graph_.nodes.size());
    for (const auto& [edge, target] : steps_) {
      for (const std::size_t from : {0, 1}) {
        const Polyhedron before = edge->polyhedron.with(side_of(split, edge->source, from));
        for (const std::size_t to : {0, 1}) {
          if (before.empty() || before.with(tightened(target->before(side_of(split, target->node, to)))).empty())
            continue;
          copies.push_back({2 * edge->source + from, 2 * target->node + to, edge});
          successors[copies.back().from].push_back(copies.back().to);
        }
      }
    }
    std::pair<std::size_t, std::size_t> result;
    for (const std::vector<std::size_t>& component : strong_components(successors)) {
      std::set<const Edge*> distinct;
      for (const Copy& copy : copies) {
        if (!std::ranges::binary_search(component, copy.from) || !std::ranges::binary_search(component, copy.to))
          continue;
        distinct.insert(copy.edge);
        ++result.second;
      }
      result.first = std::max(result.first, distinct.size());
    }
    return result;
  }

 private:
  // A node that is not split is all on its first side.
  static Row side_of(const Family& split, std::size_t node, std::size_t side) {
    const Row row = split.contains(node) ? split.at(node) : Row{0};
    return side == 0 ? row : opposite(row);
  }

  [[nodiscard]] Family everywhere(std::size_t origin, const Row& row) const {
    const std::vector<std::string>& names = graph_.nodes[origin].variables;
    Family family;
    for (const auto& entry : regions_) {
      const std::vector<std::string>& own = graph_.nodes[entry.first].variables;
      Row moved(own.size() + 1);
      moved[0] = row[0];
      for (std::size_t i = 0; i < names.size() && i + 1 < row.size(); ++i) {
        const auto place = std::ranges::find(own, names[i]);
        if (place != own.end()) moved[1 + (place - own.begin())] = row[i + 1];
      }
      if (count_slopes(moved) == count_slopes(row)) family[entry.first] = moved;
    }
    return family;
  }

  [[nodiscard]] Family where_undecided(const Family& family) const {
    Family split;
    for (const auto& [node, row] : family) {
      const Row tight = tightened(row);
      const Rows& region = regions_.at(node);
      if (!holds_on_integers(region, tight) && !holds_on_integers(region, opposite(tight))) split[node] = tight;
    }
    return split;
  }

  // Not if the cycle leaves each node from one side only.
  [[nodiscard]] bool tells_apart(const Family& split) const {
    std::map<std::size_t, std::set<std::size_t>> sides;
    for (const auto& [edge, target] : steps_) {
      for (const std::size_t side : {0, 1}) {
        if (!holds_on_integers(edge->states, side_of(split, edge->source, side))) sides[edge->source].insert(side);
      }
    }
    return std::ranges::any_of(sides, [](const auto& entry) { return entry.second.size() == 2; });
  }

  const Graph& graph_;
  std::map<std::size_t, Rows> regions_;
  std::vector<std::pair<const Edge*, const Target*>> steps_;
};

// The node keeps the states that meet the constraint, and a new one takes the others.
void split_node(Graph& graph, std::size_t node, const Row& constraint) {
  const std::size_t other = graph.nodes.size();
  graph.nodes.push_back(graph.nodes[node]);
  graph.nodes[node].phase.push_back(constraint);
  graph.nodes[other].phase.push_back(opposite(constraint));
  const auto divide = [&](std::size_t number, const Row& row, const std::function<void(Edge&)>& redirect) {
    Edge copy = graph.edges[number];
    spend(20 * std::ssize(copy.states));
    redirect(copy);
    for (const auto& [edge, side] : {std::pair(&graph.edges[number], row), std::pair(&copy, opposite(row))}) {
      edge->guard.push_back(tightened(side));
      edge->polyhedron.add(edge->guard.back());
    }
    if (!copy.polyhedron.empty()) graph.edges.push_back(std::move(copy));
  };
  std::size_t most_targets = 0;
  for (std::size_t i = 0, count = graph.edges.size(); i < count; ++i) {
    most_targets = std::max(most_targets, graph.edges[i].targets.size());
    if (graph.edges[i].source == node) divide(i, constraint, [&](Edge& copy) { copy.source = other; });
  }
  for (std::size_t place = 0; place < most_targets; ++place) {
    for (std::size_t i = 0, count = graph.edges.size(); i < count; ++i) {
      const std::vector<Target>& targets = graph.edges[i].targets;
      if (place >= targets.size() || targets[place].node != node) continue;
      divide(i, targets[place].before(constraint), [&](Edge& copy) { copy.targets[place].node = other; });
    }
  }
  std::erase_if(graph.edges, [](const Edge& edge) { return edge.polyhedron.empty(); });
}

Family best_split(const Cycle& cycle) {
  Family best = cycle.first_phase();
  if (!best.empty()) return best;
  std::pair<std::size_t, std::size_t> least = {SIZE_MAX, SIZE_MAX};
  for (const Family& split : cycle.predicates()) {
    if (const auto tangle = cycle.tangle(split); tangle < least) std::tie(best, least) = std::pair(split, tangle);
  }
  return best;
}

}  // namespace

bool split_into_phases(Graph& graph, const std::vector<std::size_t>& edges) {
  for (const std::vector<std::size_t>& cycle : graph.cycles(edges)) {
    const Family split = best_split(Cycle(graph, cycle));
    for (const auto& [node, constraint] : split) split_node(graph, node, constraint);
    if (!split.empty()) return true;
  }
  return false;
}

}  // namespace knaster::loops
