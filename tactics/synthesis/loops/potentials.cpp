// Alternating bounds on times and on sizes (Brockschmidt, Emmes, Falke, Fuhs and Giesl, TOPLAS 2016), each kept as a
// potential, so that the result is inductive. A rank may rise on the edges that have a time already, which makes the
// ranks lexicographic: it pays for each rise with that edge's time, multiplied by the size of the rise.
#include "tactics/synthesis/loops/potentials.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/kernel/walker.hpp"

namespace knaster::loops {
namespace {

constexpr int kDeepestSize = 5;  // Sizes that are needed for the rises of other sizes.

// The least polynomial that has each coefficient of either.
Poly covering(const Poly& a, const Poly& b) {
  Poly result = a;
  for (const auto& [monomial, coefficient] : b.terms()) {
    if (coefficient > a.coefficient(monomial)) result += Poly::of(monomial, coefficient - a.coefficient(monomial));
  }
  return result;
}

int weighted_degree(const Poly& polynomial, const std::function<int(std::size_t)>& degree) {
  int highest = 0;
  for (const auto& term : polynomial.terms()) {
    int total = 0;
    for (const auto& [atom, exponent] : term.first)
      total += degree(number_of(atom)) * static_cast<int>(to_small(exponent).value());
    highest = std::max(highest, total);
  }
  return highest;
}

Size constant_size(const Rational& greatest) {
  const Integer limit = cln::max(0, floor_of(greatest));
  return {limit, limit};
}

// So that multiples of one family share a measure.
Integer take_out_factor(Family& family) {
  Integer common = 0;
  for (const auto& entry : family) {
    for (const Integer& each : entry.second) common = cln::gcd(common, each);
  }
  if (common <= 1) return 1;
  for (auto& entry : family) {
    for (Integer& each : entry.second) each = cln::exquo(each, common);
  }
  return common;
}

}  // namespace

Poly symbol(std::size_t number) { return Atom::variable(std::to_string(number)); }
std::size_t number_of(const Atom& symbol) { return std::stoul(symbol.name()); }

Poly with_symbols(const Poly& polynomial, const std::function<Poly(std::size_t)>& value) {
  Poly total;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Poly product = coefficient;
    for (const auto& [atom, exponent] : monomial)
      product = product * value(number_of(atom)).power(cln::numerator(exponent));
    total += product;
  }
  return total;
}

void Size::add(const Size& other, const Rational& factor) {
  here += other.here.scaled(factor);
  potential += other.potential.scaled(factor);
  append(products, other.products);
}

Potentials::Potentials(const Graph& graph, const std::vector<std::size_t>& nodes, const WildVariables& wild)
    : graph_(graph), template_(graph, nodes), wild_(wild) {
  const auto inside = [&](std::size_t node) { return std::ranges::binary_search(nodes, node); };
  for (const std::size_t node : nodes) {
    const Node& own = graph.nodes[node];
    if (own.initial) entries_.emplace_back(node, Polyhedron(own.width(), own.region()).generators());
  }
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    const Edge& edge = graph.edges[i];
    for (const Target& target : edge.targets) {
      if (!inside(target.node)) continue;
      if (!inside(edge.source)) {
        entries_.emplace_back(target.node, target.after_each(edge.states));
      } else if (inner_.emplace(i, &target).second) {
        steady_[i] = template_.falls(edge, target, 0);
      } else {
        throw LimitError(graph.nodes[edge.source].function + " is no loop, as it calls itself twice");
      }
    }
  }
}

const Target* Potentials::inner_target(std::size_t edge) const {
  const auto found = inner_.find(edge);
  return found == inner_.end() ? nullptr : found->second;
}

int Potentials::degree_of(const Poly& in_potentials) const {
  return weighted_degree(in_potentials, [&](std::size_t i) { return potentials_[i].degree; });
}

// With more times known, more may be found.
void Potentials::restart() {
  untimed_.reset();
  known_sizes_.clear();
  std::erase_if(known_families_, [](const auto& entry) { return !entry.second; });
}

std::vector<std::size_t> Potentials::bound_times() {
  for (const auto& entry : inner_) {
    if (!times_.contains(entry.first)) times_.merge(ranked_with(entry.first, true));
  }
  while (true) {
    restart();
    std::vector<std::size_t> left;
    for (const auto& entry : inner_) {
      if (!times_.contains(entry.first)) left.push_back(entry.first);
    }
    // Those of the least degree are taken. The others may do better once these have their times.
    std::map<int, Times> by_degree;
    std::set<std::size_t> ranked;
    for (const std::size_t edge : left) {
      for (const auto& [each, time] : ranked.contains(edge) ? Times() : ranked_with(edge, false)) {
        by_degree[potentials_[time.potential].degree].emplace(each, time);
        ranked.insert(each);
      }
    }
    if (by_degree.empty()) return left;
    times_.merge(by_degree.begin()->second);
  }
}

// The edges without a time that one rank counts, this one among them.
Potentials::Times Potentials::ranked_with(std::size_t edge, bool purely) {
  const auto counted = [&](std::size_t each) {
    Constraints needs = template_.at_least(graph_.edges[each], {1});
    append(needs, template_.falls(graph_.edges[each], *inner_.at(each), 1));
    return needs;
  };
  std::optional<Programme> programme = with_few_rises(counted(edge), purely);
  if (!programme) return {};
  const FamilyTemplate::Found alone = template_.family_at(programme->solve().point);
  for (const auto& entry : inner_) {
    if (entry.first <= edge || times_.contains(entry.first)) continue;
    Programme shared = *programme;
    if (narrow_to(shared, counted(entry.first)) &&
        template_.family_at(shared.solve().point).steepness() <= alone.steepness()) {
      programme = std::move(shared);
    }
  }
  std::vector<FamilyTemplate::Found> ranks = {template_.family_at(programme->solve().point), alone};
  // What spares one edge a rise may give another a rise that has no size.
  if (Programme plain = purely ? *pure_ : *untimed_; !purely && narrow_to(plain, counted(edge)))
    ranks.push_back(template_.family_at(plain.solve().point));
  Times times;
  for (const auto& [family, scale] : ranks) {
    const std::optional<std::size_t> potential = potential_of(family, false);
    if (!potential ||
        (!times.empty() && potentials_[times.at(edge).potential].degree <= potentials_[*potential].degree))
      continue;
    times.clear();
    for (const auto& [each, change] : measures_[potentials_[*potential].measure].changes) {
      if (change.drop >= scale && !times_.contains(each)) times.emplace(each, Time{*potential, scale});
    }
  }
  return times;
}

// A family that meets the needs, and whose rises cost as little as a greedy choice can make them.
std::optional<Programme> Potentials::with_few_rises(const Constraints& needs, bool purely) {
  const auto steady_on = [&](bool timed_too) {
    if (!free_) free_ = template_.programme(wild_);
    Programme programme = *free_;
    for (const auto& [edge, constraints] : steady_) {
      if (timed_too || !times_.contains(edge)) narrow_to(programme, constraints);
    }
    return programme;
  };
  if (!pure_) pure_ = steady_on(true);
  if (!purely && !untimed_) untimed_ = steady_on(false);
  Programme programme = *pure_;
  if (!narrow_to(programme, needs)) {
    if (purely || !narrow_to(programme = *untimed_, needs)) return std::nullopt;
    // A rise by a constant costs the degree of its edge's time, and any other rise more than that.
    std::set<std::tuple<int, bool, std::size_t>> wishes;
    for (const auto& [edge, time] : times_) {
      const int degree = potentials_[time.potential].degree;
      wishes.insert({{-degree - 1, false, edge}, {-degree, true, edge}});
    }
    for (const auto& [cost, wholly, edge] : wishes) {
      narrow_to(programme,
                wholly ? steady_.at(edge) : template_.rises_by_a_constant(graph_.edges[edge], *inner_.at(edge)));
    }
  }
  Constraints constant;
  for (const auto& [node, states] : entries_) append(constant, template_.bounded_on(node, states));
  narrow_to(programme, constant);
  return programme;
}

std::optional<std::size_t> Potentials::potential_of(const Family& family, bool as_size) {
  // A family that is needed for its own rises has no potential.
  const auto [known, is_new] = known_families_.try_emplace({family, as_size});
  if (!is_new) return known->second;
  Measure measure{{family}};
  for (const auto& entry : inner_) {
    const std::optional<Measure::Change> change = change_of(family, entry.first);
    if (!change) return std::nullopt;
    measure.changes.emplace(entry.first, *change);
  }
  if (as_size) absorb_resets(measure);
  const auto is_bounded = [&](const auto& entry) {
    return std::ranges::all_of(measure.families, [&](const Family& each) {
      return greatest_on(entry.second, each.at(entry.first)).has_value();
    });
  };
  measure.degree = std::ranges::all_of(entries_, is_bounded) ? 0 : 1;
  std::map<std::size_t, Poly> rises;
  for (const auto& [edge, change] : measure.changes) {
    if (!change.added.potential.is_zero()) rises.emplace(edge, change.added.potential);
  }
  const Poly value = symbol(measures_.size()) + paying_for(rises);
  measures_.push_back(std::move(measure));
  potentials_.push_back(
      {measures_.size() - 1, value, weighted_degree(value, [&](std::size_t i) { return measures_[i].degree; })});
  return known->second = potentials_.size() - 1;
}

std::optional<Measure::Change> Potentials::change_of(const Family& family, std::size_t number) {
  const Edge& edge = graph_.edges[number];
  const Target& target = *inner_.at(number);
  const Row& before = family.at(edge.source);
  const Row after = target.before(family.at(target.node));
  const Row rise = difference(after, before);
  if (holds_on(edge.states, difference({}, rise))) {
    const std::optional<Rational> depth = greatest_on(edge.states, difference({}, before));
    const Rational drop = depth ? cln::min(-*depth, -greatest_on(edge.states, rise).value()) : 0;
    return Measure::Change{cln::max(0, floor_of(drop))};
  }
  // Where the form ends at most at 0, so does the measure.
  const Rows states = edge.polyhedron.with(difference(after, {1})).generators();
  if (holds_on(states, difference({}, rise))) return Measure::Change{};
  if (!times_.contains(number)) return std::nullopt;
  if (const auto greatest = greatest_on(edge.states, after)) return Measure::Change{0, false, constant_size(*greatest)};
  if (const auto greatest = greatest_on(states, rise)) return Measure::Change{0, true, constant_size(*greatest)};

  std::optional<Measure::Change> best;
  const bool looks_kept = count_slopes(rise) < count_slopes(after);
  for (const bool kept : {looks_kept, !looks_kept}) {
    const std::optional<Size> size = size_of(number, kept ? rise : after);
    if (size && (!best || degree_of(size->potential) < degree_of(best->added.potential))) best = {0, kept, *size};
    if (best && (kept || degree_of(best->added.potential) <= 1)) break;
  }
  return best;
}

// A size that is set to what never rises is at most the greater of the two, however often that happens.
void Potentials::absorb_resets(Measure& measure) const {
  for (auto& [edge, change] : measure.changes) {
    if (change.kept) continue;
    std::vector<Family> more;
    if (const auto number = change.added.here.rational()) {
      more = {measure.families[0]};
      for (auto& entry : more[0]) entry.second = combination(0, entry.second, 1, {ceil_of(*number)});
    } else if (const auto atom = change.added.potential.atom();
               atom && potentials_[number_of(*atom)].value == change.added.here) {
      more = measures_[potentials_[number_of(*atom)].measure].families;
    }
    for (const Family& family : more) {
      if (std::ranges::count(measure.families, family) == 0) measure.families.push_back(family);
    }
    if (!more.empty()) change = {};
  }
  for (auto& entry : measure.changes) {
    if (measure.families.size() > 1) entry.second = {0, true, entry.second.added};
  }
}

std::optional<Size> Potentials::size_of(std::size_t number, const Row& form) {
  const Edge& edge = graph_.edges[number];
  if (const auto greatest = greatest_on(edge.states, form)) return constant_size(*greatest);
  if (std::optional<Size> whole = linear_size(number, form)) return whole;
  Row rest = form;
  Size size;
  for (std::size_t i = graph_.nodes[edge.source].width(); i < form.size(); ++i) {
    if (cln::zerop(form[i]) || edge.columns[i].atom()) continue;
    const std::optional<Size> product = size_of_product(number, i, sign_of(form[i]));
    if (!product) return std::nullopt;
    size.add(*product, cln::abs(std::exchange(rest[i], 0)));
  }
  const std::optional<Size> linear = rest == form ? std::nullopt : size_of(number, rest);
  if (!linear) return std::nullopt;
  size.add(*linear);
  return size;
}

std::optional<Size> Potentials::size_of_product(std::size_t number, std::size_t column, int sign) {
  const std::vector<Poly>& columns = graph_.edges[number].columns;
  Size product{1, 1, {{{}, sign}}};
  for (const auto& [atom, exponent] : columns[column].terms().begin()->first) {
    Size absolute;
    for (const int side : {1, -1}) {
      Row form(columns.size());
      form[static_cast<std::size_t>(std::ranges::find(columns, Poly(atom)) - columns.begin())] = side;
      const std::optional<Size> size = size_of(number, form);
      if (!size) return std::nullopt;
      absolute.add(*size);
    }
    for (Rational i = 0; i < exponent; i = i + 1) {
      product.here = product.here * absolute.here;
      product.potential = product.potential * absolute.potential;
      product.products[0].factors.emplace_back(atom, absolute.here);
    }
  }
  return product;
}

std::optional<Size> Potentials::linear_size(std::size_t number, const Row& form) {
  if (depth_ >= kDeepestSize) return std::nullopt;
  const auto [known, is_new] = known_sizes_.try_emplace({number, form});
  if (!is_new) return known->second;
  const Edge& edge = graph_.edges[number];
  const auto size_by = [&](FamilyTemplate::Found found) -> std::optional<Size> {
    const Integer common = take_out_factor(found.family);
    ++depth_;
    const std::optional<std::size_t> potential = potential_of(found.family, true);
    --depth_;
    if (!potential) return std::nullopt;
    const Rational share = Rational(common) / found.scale;
    return Size{symbol(potentials_[*potential].measure).scaled(share), symbol(*potential).scaled(share)};
  };
  Row own = form;
  own.resize(graph_.nodes[edge.source].width());
  const auto reads = [&](std::size_t i) { return !cln::zerop(own[i]); };
  if (inner_.empty() && count_slopes(own) == count_slopes(form) && std::ranges::none_of(wild_[edge.source], reads))
    return known->second = size_by({{{edge.source, own}}, 1});

  const Constraints needs = template_.at_least(edge, form);
  std::optional<Programme> programme = with_few_rises(needs, false);
  if (!programme) return std::nullopt;
  std::optional<Size> size = size_by(template_.family_at(programme->solve().point));
  if (!size && narrow_to(*programme = *untimed_, needs)) size = size_by(template_.family_at(programme->solve().point));
  return known->second = size;
}

Poly Potentials::paying_for(const std::map<std::size_t, Poly>& demands) const {
  Poly total;
  std::map<std::size_t, Poly> by_time;
  for (const auto& [edge, demand] : demands) {
    if (!inner_.contains(edge)) {
      total = covering(total, demand);
      continue;
    }
    const Time& time = times_.at(edge);
    Poly& shared = by_time[time.potential];
    shared = covering(shared, demand.scaled(Rational(1) / time.drop));
  }
  for (const auto& [time, demand] : by_time) total += symbol(time) * demand;
  return with_symbols(total, [&](std::size_t i) { return potentials_[i].value; });
}

}  // namespace knaster::loops
