// The components are bounded from the last to the first. What follows a loop is a cost of its exits, so the sizes that
// the loop can give its variables carry that bound back to the loop's head.
#include "tactics/synthesis/loops/bounds.hpp"

#include <algorithm>

#include "core/kernel/walker.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/synthesis/loops/invariants.hpp"
#include "tactics/synthesis/loops/phases.hpp"

namespace knaster::loops {
namespace {

constexpr int kMostSplits = 10;
constexpr std::size_t kMostEdgesToSplit = 400;

std::set<std::size_t> symbols_in(const Poly& polynomial) {
  std::set<Atom> atoms;
  polynomial.collect(atoms);
  std::set<std::size_t> numbers;
  for (const Atom& atom : atoms) numbers.insert(number_of(atom));
  return numbers;
}

Term maximum_of(const Rows& operands, const std::vector<std::string>& variables) {
  std::vector<Term> terms;
  for (const Row& operand : operands) terms.push_back(term_of(operand, variables));
  return terms.size() == 1 ? terms[0] : Term(Op::Max, terms);
}

// The operands of the measure at the node, without those that never exceed another there.
Rows operands_at(const Measure& measure, std::size_t node, const Rows& region) {
  Rows operands = {Row(measure.families[0].at(node).size())};
  for (const Family& family : measure.families) {
    const Row& form = family.at(node);
    if (std::ranges::any_of(operands, [&](const Row& each) { return holds_on(region, difference(each, form)); }))
      continue;
    std::erase_if(operands, [&](const Row& each) { return holds_on(region, difference(form, each)); });
    operands.push_back(form);
  }
  return operands;
}

// A polynomial, whose symbols stand for maxima that are not negative.
struct NodeBound {
  Poly polynomial;
  std::vector<Rows> maxima;

  Poly include(const Rows& operands) {
    if (operands.size() == 1 && count_slopes(operands[0]) == 0) return operands[0][0];
    const auto place = static_cast<std::size_t>(std::ranges::find(maxima, operands) - maxima.begin());
    if (place == maxima.size()) maxima.push_back(operands);
    return symbol(place);
  }

  // The highest degree comes first, and the affine parts are collected.
  [[nodiscard]] Term term(const std::vector<std::string>& variables) const {
    std::multimap<Rational, Term, std::greater<>> summands;
    Row affine = {0};
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      if (monomial.empty()) continue;
      const Rows& first = maxima[number_of(monomial[0].first)];
      if (monomial.size() == 1 && monomial[0].second == 1 && first.size() == 1 && is_integer(coefficient)) {
        affine = combination(1, affine, cln::numerator(coefficient), first[0]);
        continue;
      }
      Term product = cln::numerator(coefficient);
      Rational degree = 0;
      for (const auto& [atom, exponent] : monomial) {
        product = product * power(maximum_of(maxima[number_of(atom)], variables), exponent);
        degree = degree + exponent;
      }
      summands.emplace(degree, product / cln::denominator(coefficient));
    }
    Term total;
    for (const auto& summand : summands) total = total + summand.second;
    const Rational constant = polynomial.constant_term() + std::exchange(affine[0], 0);
    return total + term_of(affine, variables) + constant;
  }
};

// One pass over a graph that has its invariants.
class GraphBounder {
 public:
  explicit GraphBounder(const Graph& graph)
      : graph_(graph), wild_(wild_variables(graph)), bounds_(graph.nodes.size()) {}

  LoopBounds run(std::string& working_on) {
    for (const std::vector<std::size_t>& component : graph_.components()) {
      if (!graph_.nodes[component[0]].reached) continue;
      working_on = graph_.nodes[component[0]].function;
      if (!bound(component)) return result_;
    }
    Claim claim;
    std::map<std::size_t, std::size_t> places;
    for (std::size_t i = 0; i < graph_.nodes.size(); ++i) {
      const Node& node = graph_.nodes[i];
      if (!node.reached) continue;
      places[i] = claim.bounds.size();
      // A run may start anywhere in the domain, which the bound need not repeat.
      const Term region = condition_of(node.initial ? node.phase : node.region(), node.variables);
      claim.bounds.push_back(
          {node.function, node.variables, Relation::AtMost, bounds_[i].term(node.variables), region});
    }
    for (const Node& node : graph_.nodes) {
      if (std::ranges::count(claim.bounds, node.function, &Bound::function) == 0)
        claim.bounds.push_back({node.function, node.variables, Relation::AtMost, 0, truth(false)});
    }
    for (StepReason& step : result_.steps) step.place = places.at(step.place);
    result_.claim = std::move(claim);
    return std::move(result_);
  }

  std::vector<std::size_t> suspects;  // After a failure: the edges that a split might help.

 private:
  bool bound(const std::vector<std::size_t>& nodes) {
    Potentials potentials(graph_, nodes, wild_);
    suspects = potentials.bound_times();
    if (!suspects.empty()) {
      const auto cycles = graph_.cycles(suspects);
      result_.loop = graph_.nodes[graph_.edges[cycles.empty() ? suspects[0] : cycles[0][0]].source].function;
      if (cycles.empty()) suspects = edges_from(nodes);
      return false;
    }
    std::map<std::size_t, Poly> demands;
    std::map<std::size_t, StepReason> steps;
    for (const std::size_t edge : edges_from(nodes)) {
      StepReason step{graph_.edges[edge].source, graph_.edges[edge].alternative, 0};
      const std::optional<Poly> demand = demand_of(edge, potentials, step);
      if (!demand) return false;
      demands.emplace(edge, *demand);
      steps.emplace(edge, std::move(step));
    }
    const Poly whole = potentials.paying_for(demands);
    std::map<std::size_t, std::map<std::size_t, Term>> terms;
    for (const std::size_t node : nodes) {
      const Node& own = graph_.nodes[node];
      const Rows region = Polyhedron(own.width(), own.region()).generators();
      std::map<std::size_t, Poly> values;
      for (const std::size_t measure : symbols_in(whole)) {
        const Rows operands = operands_at(potentials.measures()[measure], node, region);
        values[measure] = bounds_[node].include(operands);
        terms[node][measure] = maximum_of(operands, own.variables);
      }
      bounds_[node].polynomial = with_symbols(whole, [&](std::size_t i) { return values.at(i); });
    }
    for (auto& [edge, step] : steps) {
      step.own = whole;
      for (const auto& [measure, term] : terms[step.place]) step.measures[measure] = {term, 0};
      if (const Target* target = potentials.inner_target(edge))
        add_inner_call(edge, *target, potentials, terms[target->node], step);
      result_.steps.push_back(std::move(step));
    }
    return true;
  }

  [[nodiscard]] std::vector<std::size_t> edges_from(const std::vector<std::size_t>& nodes) const {
    std::vector<std::size_t> edges;
    for (std::size_t i = 0; i < graph_.edges.size(); ++i) {
      if (std::ranges::binary_search(nodes, graph_.edges[i].source)) edges.push_back(i);
    }
    return edges;
  }

  [[nodiscard]] const Alternative& alternative_of(const Edge& edge) const {
    return graph_.alternatives.at(graph_.nodes[edge.source].function)[edge.alternative];
  }

  [[nodiscard]] Substitution arguments_of(const Edge& edge, const Target& target) const {
    const Term& site = alternative_of(edge).calls[static_cast<std::size_t>(&target - edge.targets.data())];
    return bind_all(graph_.nodes[target.node].variables, site.args());
  }

  // The edge's cost and its calls of later components, in the symbols of potentials.
  std::optional<Poly> demand_of(std::size_t number, Potentials& potentials, StepReason& step) {
    const Edge& edge = graph_.edges[number];
    const std::optional<Size> cost = potentials.size_of(number, edge.cost);
    if (!cost) return blame(edge.source, edge.source);
    Size total;
    total.add(*cost, Rational(1) / edge.cost_divisor);
    step.cost = {alternative_of(edge).cost, total.here};
    for (const Target& target : edge.targets) {
      if (&target == potentials.inner_target(number)) continue;
      const NodeBound& later = bounds_[target.node];
      StepReason::Part part{later.polynomial};
      std::map<std::size_t, Size> sizes;
      for (const std::size_t i : symbols_in(later.polynomial)) {
        for (const Row& operand : later.maxima[i]) {
          const std::optional<Size> size = potentials.size_of(number, target.before(operand));
          if (!size) return blame(edge.source, target.node);
          sizes[i].add(*size);
        }
        const Term maximum = maximum_of(later.maxima[i], graph_.nodes[target.node].variables);
        part.limits[i] = {substitute(maximum, arguments_of(edge, target)), sizes[i].here};
        append(total.products, sizes[i].products);
      }
      total.potential += with_symbols(later.polynomial, [&](std::size_t i) { return sizes[i].potential; });
      step.calls.push_back(std::move(part));
    }
    step.products = total.products;
    return total.potential;
  }

  void add_inner_call(std::size_t edge, const Target& target, const Potentials& potentials,
                      const std::map<std::size_t, Term>& terms, StepReason& step) const {
    const Substitution there = arguments_of(graph_.edges[edge], target);
    StepReason::Part part{step.own};
    for (const auto& [measure, term] : terms) {
      const Measure::Change& change = potentials.measures()[measure].changes.at(edge);
      step.measures[measure].second = change.drop;
      part.limits[measure] = {substitute(term, there),
                              (change.kept ? symbol(measure) - change.drop : 0) + change.added.here};
      append(step.products, change.added.products);
    }
    step.calls.push_back(std::move(part));
  }

  // A size that the bound of `later` reads has no bound at `source`. The loops from there on are suspect.
  std::nullopt_t blame(std::size_t source, std::size_t later) {
    std::set<std::size_t> nodes = {later};
    for (std::size_t before = 0; before != nodes.size();) {
      before = nodes.size();
      for (const Edge& edge : graph_.edges) {
        for (const Target& target : edge.targets) {
          if (nodes.contains(edge.source) && !bounds_[target.node].polynomial.rational()) nodes.insert(target.node);
        }
      }
    }
    suspects = edges_from({nodes.begin(), nodes.end()});
    const auto cycles = graph_.cycles(suspects);
    result_.loop = graph_.nodes[cycles.empty() ? later : graph_.edges[cycles.back()[0]].source].function;
    result_.lacks_rank = false;
    for (const std::vector<std::size_t>& component : graph_.components()) {
      if (!nodes.contains(source) && std::ranges::binary_search(component, source))
        append(suspects, edges_from(component));
    }
    return std::nullopt;
  }

  const Graph& graph_;
  WildVariables wild_;
  std::vector<NodeBound> bounds_;
  LoopBounds result_;
};

LoopBounds bound_graph(Graph& graph, std::vector<std::size_t>& suspects, std::string& working_on) {
  find_invariants(graph);
  GraphBounder bounder(graph);
  LoopBounds result = bounder.run(working_on);
  suspects = bounder.suspects;
  return result;
}

}  // namespace

LoopBounds find_loop_bounds(const System& system, const std::string& function, Starts starts) {
  Graph graph;
  std::vector<std::size_t> suspects;
  std::string working_on;
  LoopBounds result = try_stage(stage::kLoopSearch, [&] {
    return bound_graph(graph = graph_of(system, function, starts), suspects, working_on);
  });
  if (!result.reason.empty()) result.loop = working_on;
  if (result.found() || !result.reason.empty()) return result;
  try_stage(stage::kLoopPhases, [&] {
    for (int split = 0; split < kMostSplits && !result.found() && graph.edges.size() <= kMostEdgesToSplit; ++split) {
      if (!split_into_phases(graph, suspects)) break;
      result = bound_graph(graph, suspects, working_on);
    }
    return result.found();
  });
  return result;
}

}  // namespace knaster::loops
