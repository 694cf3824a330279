// Chaining: a location that is not needed to cut a cycle gives way to the paths through it, unless they multiply.
#include "tactics/synthesis/loops/graph.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/effort.hpp"
#include "core/kernel/walker.hpp"
#include "core/syntax/affine.hpp"
#include "tactics/recurrence/components.hpp"

namespace knaster::loops {
namespace {

using Conjunction = std::vector<Poly>;  // Each is at least 0.
using Disjunction = std::vector<Conjunction>;

constexpr std::size_t kMostDisjuncts = 64;
constexpr std::size_t kMostLocations = 2000;
constexpr std::size_t kMostPathsAdded = 8;  // By chaining one location.
constexpr std::size_t kLongestChain = 100;
constexpr int kHighestPowerRead = 64;

Integer denominator_of(const Poly& poly) {
  Integer denominator = 1;
  for (const auto& term : poly.terms()) denominator = cln::lcm(denominator, cln::denominator(term.second));
  return denominator;
}

Poly whole_multiple(const Poly& poly) { return poly.scaled(denominator_of(poly)); }

// Past the limit, the second is left out, which only admits more runs.
Disjunction both_of(const Disjunction& firsts, const Disjunction& seconds) {
  if (firsts.size() * seconds.size() > kMostDisjuncts) return firsts;
  Disjunction result;
  for (const Conjunction& first : firsts) {
    for (const Conjunction& second : seconds) append(result.emplace_back(first), second);
  }
  return result;
}

// What cannot be read counts as true.
Disjunction disjuncts_of(const Term& condition) {
  if (condition.is(Op::False)) return {};
  if (condition.is(Op::Not) && !condition[0].is(Op::IsInteger)) {
    const Term& inner = condition[0];
    if (!inner.is(Op::And) && !inner.is(Op::Or)) return disjuncts_of(negation(inner));
    std::vector<Term> parts;
    std::ranges::transform(inner.args(), std::back_inserter(parts), negation);
    return disjuncts_of(Term(inner.is(Op::And) ? Op::Or : Op::And, parts));
  }
  if (condition.is(Op::And) || condition.is(Op::Or)) {
    Disjunction result(condition.is(Op::And) ? 1 : 0);
    for (const Term& part : condition.args())
      condition.is(Op::And) ? void(result = both_of(result, disjuncts_of(part))) : append(result, disjuncts_of(part));
    return result;
  }
  const auto gap = condition.is_comparison() ? polynomial_of(condition[0] - condition[1]) : std::nullopt;
  if (!gap) return {{}};
  const Poly excess = whole_multiple(*gap);
  if (condition.is(Op::Equal)) return {{excess, -excess}};
  if (condition.is(Op::NotEqual)) return {{excess - 1}, {-excess - 1}};
  const bool strict = condition.is(Op::Less) || condition.is(Op::Greater);
  return {{(condition.op() < Op::Equal ? -excess : excess) - (strict ? 1 : 0)}};
}

// Writes polynomials as rows, with a new column for each new product of atoms.
class EdgeWriter {
 public:
  EdgeWriter(const Graph& graph, std::size_t source, std::size_t alternative) : edge{source, alternative, {1}} {
    for (const std::string& name : graph.nodes[source].variables) edge.columns.emplace_back(Atom::variable(name));
  }

  void require(const Poly& poly) {
    Row row = tightened(row_of(poly));
    edge.guard.push_back(std::move(row));
  }

  Row row_of(const Poly& whole) {
    Row row(1);
    for (const auto& [monomial, coefficient] : whole.terms()) {
      const std::size_t column = column_of(monomial);
      row.resize(std::max(row.size(), column + 1));
      row[column] = cln::numerator(coefficient);
    }
    return row;
  }

  Edge edge;

 private:
  std::size_t column_of(const Monomial& monomial) {
    const Poly poly = Poly::of(monomial);
    const auto column = static_cast<std::size_t>(std::ranges::find(edge.columns, poly) - edge.columns.begin());
    if (column < edge.columns.size()) return column;
    edge.columns.push_back(poly);
    if (const auto atom = poly.atom()) {
      if (!atom->is(Atom::Kind::Floor)) return column;
      require(whole_multiple(atom->arg() - poly));
      require(whole_multiple(poly + 1 - atom->arg()) - 1);
      return column;
    }
    for (const auto& factor : monomial) column_of({{factor.first, 1}});
    if (std::ranges::all_of(monomial, [](const auto& factor) { return cln::evenp(cln::numerator(factor.second)); }))
      require(poly);
    return column;
  }
};

Poly read_polynomial(const Term& term, bool whole) {
  const auto poly = polynomial_of(term);
  if (!poly || (whole && !poly->is_integer())) throw LimitError("an argument or a cost of a loop is no polynomial");
  return *poly;
}

void add_edges(Graph& graph, std::size_t source, std::size_t number) {
  const Alternative& alternative = graph.alternatives.at(graph.nodes[source].function)[number];
  EdgeWriter common(graph, source, number);
  for (const Term& site : alternative.calls) {
    const auto callee = std::ranges::find(graph.nodes, site.name(), &Node::function);
    Target target{static_cast<std::size_t>(callee - graph.nodes.begin()), {}};
    for (const Term& argument : site.args()) target.args.push_back(common.row_of(read_polynomial(argument, true)));
    common.edge.targets.push_back(std::move(target));
  }
  const Poly cost = read_polynomial(alternative.cost, false);
  common.edge.cost = common.row_of(whole_multiple(cost));
  common.edge.cost_divisor = denominator_of(cost);
  for (const Conjunction& disjunct : disjuncts_of(all_of(alternative.guards))) {
    EdgeWriter writer = common;
    for (const Poly& each : disjunct) writer.require(each);
    spend(10 * std::ssize(writer.edge.columns));
    graph.edges.push_back(std::move(writer.edge));
  }
}

class CutPoints {
 public:
  CutPoints(const System& system, const std::string& root, Starts starts) : system_(system), kept_{root} {
    if (system.reachable({root}).size() > kMostLocations) throw LimitError("the program has too many locations");
    visit(root);
    for (const std::string& name : finished_) {
      if (!kept_.contains(name) && (starts != Starts::AtTheUnknown || !chain(name))) kept_.insert(name);
    }
  }

  // Callers first.
  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> names;
    std::copy_if(finished_.rbegin(), finished_.rend(), std::back_inserter(names),
                 [&](const std::string& name) { return kept_.contains(name); });
    return names;
  }

 private:
  // A depth-first search, whose back edges lead to the heads of loops.
  void visit(const std::string& name) {
    open_.insert(name);
    std::map<std::string, std::size_t>& own = paths_[name];
    for (const Term& site : subterms(system_.at(name).body, Op::Call)) {
      ++own[site.name()];
      if (open_.contains(site.name())) kept_.insert(site.name());
      if (!paths_.contains(site.name())) visit(site.name());
    }
    open_.erase(name);
    finished_.push_back(name);
  }

  bool chain(const std::string& name) {
    spend(std::ssize(paths_));
    std::size_t in = 0;
    std::size_t out = 0;
    for (const auto& entry : paths_) in += entry.second.contains(name) ? entry.second.at(name) : 0;
    for (const auto& entry : paths_[name]) out += entry.second;
    if (in * out > in + out + kMostPathsAdded || depth_[name] >= kLongestChain) return false;
    const auto onward = paths_.extract(name);
    for (auto& [caller, callees] : paths_) {
      const auto through = callees.extract(name);
      if (!through) continue;
      for (const auto& [next, count] : onward.mapped()) callees[next] += through.mapped() * count;
      depth_[caller] = std::max(depth_[caller], depth_[name] + 1);
    }
    return true;
  }

  const System& system_;
  std::set<std::string> kept_;
  std::set<std::string> open_;
  std::vector<std::string> finished_;
  std::map<std::string, std::map<std::string, std::size_t>> paths_;  // How many lead from one location to another.
  std::map<std::string, std::size_t> depth_;
};

// The linear part of the domain.
Rows domain_of(const Graph& graph, std::size_t node, const Equation& equation) {
  Rows rows;
  for (const Term& part : conjuncts(equation.domain())) {
    const Disjunction disjuncts = disjuncts_of(part);
    if (disjuncts.size() != 1) continue;
    EdgeWriter writer(graph, node, 0);
    for (const Poly& each : disjuncts[0]) writer.require(each);
    if (writer.edge.columns.size() == graph.nodes[node].width()) append(rows, writer.edge.guard);
  }
  for (Row& row : rows) row.resize(graph.nodes[node].width());
  return rows;
}

}  // namespace

Rows Node::region() const {
  Rows rows = phase;
  append(rows, invariant);
  return rows;
}

Row Target::before(const Row& form) const {
  Row row = {form[0]};
  for (std::size_t i = 1; i < form.size(); ++i) {
    if (!cln::zerop(form[i])) row = combination(1, row, form[i], args[i - 1]);
  }
  return row;
}

Row Target::after(const Row& generator) const {
  Row image = {generator[0]};
  for (const Row& argument : args) image.push_back(product_of(argument, generator));
  return image;
}

Rows Target::after_each(const Rows& generators) const {
  std::set<Row> images;
  for (const Row& generator : generators) images.insert(after(generator));
  spend(3 * std::ssize(generators));
  images.erase(Row(args.size() + 1));
  return {images.begin(), images.end()};
}

std::vector<std::vector<std::size_t>> Graph::components(const std::vector<std::size_t>& among) const {
  std::vector<std::vector<std::size_t>> successors(nodes.size());
  for (const std::size_t edge : among) {
    for (const Target& target : edges[edge].targets) successors[edges[edge].source].push_back(target.node);
  }
  return strong_components(successors);
}

std::vector<std::vector<std::size_t>> Graph::components() const {
  std::vector<std::size_t> all(edges.size());
  std::iota(all.begin(), all.end(), 0);
  return components(all);
}

std::vector<std::vector<std::size_t>> Graph::cycles(const std::vector<std::size_t>& among) const {
  std::vector<std::vector<std::size_t>> found;
  for (const std::vector<std::size_t>& component : components(among)) {
    const auto inside = [&](std::size_t node) { return std::ranges::binary_search(component, node); };
    std::vector<std::size_t> own;
    std::ranges::copy_if(among, std::back_inserter(own), [&](std::size_t edge) {
      return inside(edges[edge].source) && std::ranges::any_of(edges[edge].targets, inside, &Target::node);
    });
    if (!own.empty()) found.push_back(std::move(own));
  }
  return found;
}

Graph graph_of(const System& system, const std::string& function, Starts starts) {
  const std::vector<std::string> names = CutPoints(system, function, starts).names();
  const std::set<std::string> stops(names.begin(), names.end());
  Graph graph;
  for (const std::string& name : names) {
    const Equation& equation = system.at(name);
    graph.nodes.push_back({name, equation.variables, name == function || starts == Starts::Anywhere});
    graph.nodes.back().invariant = domain_of(graph, graph.nodes.size() - 1, equation);
    graph.alternatives[name] = alternatives_of(system, name, equation.variables, stops);
  }
  for (std::size_t node = 0; node < names.size(); ++node) {
    for (std::size_t i = 0; i < graph.alternatives[names[node]].size(); ++i) add_edges(graph, node, i);
  }
  return graph;
}

std::optional<Poly> polynomial_of(const Term& term) {
  if (term.is(Op::Number)) return term.number();
  if (term.is(Op::Variable)) return Atom::variable(term.name());
  if (term.args().empty() || term.is_range()) return std::nullopt;
  std::vector<Poly> x;
  for (const Term& operand : term.args()) {
    auto value = polynomial_of(operand);
    if (!value) return std::nullopt;
    x.push_back(*std::move(value));
  }
  const auto floor = [](const Poly& poly) { return rounded_down(Sequent(), poly); };
  if (term.is(Op::Add)) return std::accumulate(x.begin(), x.end(), Poly(0));
  if (term.is(Op::Multiply)) return std::accumulate(x.begin(), x.end(), Poly(1), std::multiplies<>());
  if (term.is(Op::Negate)) return -x[0];
  if (term.is(Op::Floor)) return floor(x[0]);
  if (term.is(Op::Ceil)) return -floor(-x[0]);
  const std::optional<Rational> second = x.size() == 2 ? x[1].rational() : std::nullopt;
  if (!second) return std::nullopt;
  if (term.is(Op::Power) && is_integer(*second) && *second >= 0 && *second <= kHighestPowerRead)
    return x[0].power(cln::numerator(*second));
  if (*second == 0) return std::nullopt;
  const Poly quotient = x[0].scaled(1 / *second);
  if (term.is(Op::Divide)) return quotient;
  if (term.is(Op::Quotient)) return floor(quotient);
  if (term.is(Op::Remainder)) return x[0] - x[1] * floor(quotient);
  return std::nullopt;
}

Term term_of(const Row& form, const std::vector<std::string>& variables) {
  syntax::Affine affine{{}, form[0]};
  for (std::size_t i = 1; i < form.size(); ++i) {
    if (!cln::zerop(form[i])) affine.slopes[variables[i - 1]] = form[i];
  }
  return affine.term();
}

Term condition_of(const Rows& constraints, const std::vector<std::string>& variables) {
  std::vector<Term> parts;
  for (auto row = constraints.begin(); row != constraints.end(); ++row) {
    const Row reverse = difference({}, *row);
    if (std::find(constraints.begin(), row, reverse) != row) continue;
    const bool equality = std::find(row, constraints.end(), reverse) != constraints.end();
    const bool rises = std::any_of(row->begin() + 1, row->end(), [](const Integer& slope) { return slope > 0; });
    Row left = rises ? *row : reverse;
    Row right = difference({}, left);
    left[0] = 0;
    for (std::size_t i = 1; i < left.size(); ++i) (left[i] > 0 ? right : left)[i] = 0;
    const Op op = equality ? Op::Equal : rises ? Op::GreaterEqual : Op::LessEqual;
    parts.push_back(compare(term_of(left, variables), op, term_of(right, variables)));
  }
  return all_of(parts);
}

}  // namespace knaster::loops
