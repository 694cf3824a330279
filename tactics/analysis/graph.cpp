#include "tactics/analysis/graph.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "tactics/analysis/calls.hpp"
#include "tactics/symbolic/simplify.hpp"

namespace knaster {
namespace {

constexpr std::int64_t kEdgeEffort = 20 * kMillisecond;

bool surely(const Place& place, const Term& condition) {
  return within(kEdgeEffort, [&] { return place.ensures(condition); }).value_or(false);
}

std::optional<Edge> edge_between(const System& system, const Graph& graph, std::size_t from, std::size_t to) {
  const Subdomain& source = graph.subdomains[from];
  const Subdomain& target = graph.subdomains[to];
  const Equation& callee = system.at(target.function);
  const Place start = top_of(system.at(source.function)).where(source.guard);
  std::vector<Term> landings;
  bool exact = true;
  for (const GuardedCall& site : call_sites(source.body, start)) {
    spend(100);
    if (site.call.name() != target.function) continue;
    const Substitution arguments = bind_all(callee.variables, site.call.args());
    const Term lands = substitute(target.guard, arguments);
    const Place there = site.place.where(lands).where(substitute(callee.domain(), arguments));
    if (!may_hold(there.given) || surely(there, truth(false))) continue;
    exact = exact && site.place.variables == start.variables && !contains(lands, Op::Call);
    landings.push_back(lands);
  }
  if (landings.empty()) return std::nullopt;
  if (!exact) return Edge{to, std::nullopt};
  const Term interface = any_of(landings);
  return Edge{to, surely(start, interface) ? truth(true) : simplify(interface, start.given)};
}

std::set<std::size_t> reached_from(const Graph& graph, std::size_t start) {
  std::set<std::size_t> seen = {start};
  for (std::vector<std::size_t> waiting = {start}; !waiting.empty();) {
    const std::size_t next = waiting.back();
    waiting.pop_back();
    for (const Edge& edge : graph.subdomains[next].calls) {
      spend(1);
      if (seen.insert(edge.target).second) waiting.push_back(edge.target);
    }
  }
  return seen;
}

// Subdomains call each other exactly if they reach the same set, and a caller reaches more than its callee.
std::vector<std::vector<std::size_t>> components_of(const Graph& graph) {
  std::map<std::pair<std::size_t, std::set<std::size_t>>, std::vector<std::size_t>> groups;
  for (std::size_t i = 0; i < graph.subdomains.size(); ++i) {
    const std::set<std::size_t> reached = reached_from(graph, i);
    groups[{reached.size(), reached}].push_back(i);
  }
  std::vector<std::vector<std::size_t>> components;
  components.reserve(groups.size());
  for (auto& group : groups) components.push_back(std::move(group.second));
  return components;
}

}  // namespace

Graph graph_of(const System& system, const std::string& function) {
  std::vector<std::string> names = {function};
  for (const std::string& name : system.reachable({function})) {
    if (name != function) names.push_back(name);
  }
  Graph graph;
  for (const std::string& name : names) {
    const Equation& equation = system.at(name);
    for (const Piece& piece : pieces_of(equation.body, equation.domain())) {
      graph.subdomains.push_back({name, piece.guard, piece.value});
    }
  }
  for (std::size_t from = 0; from < graph.subdomains.size(); ++from) {
    for (std::size_t to = 0; to < graph.subdomains.size(); ++to) {
      if (auto edge = edge_between(system, graph, from, to)) graph.subdomains[from].calls.push_back(std::move(*edge));
    }
  }
  graph.components = components_of(graph);
  return graph;
}

}  // namespace knaster
