// Farkas's lemma in its dual form: an affine form is at least 0 on a polyhedron exactly if it is so at each generator.
// That needs no multipliers, so the programme has few unknowns and many rows, as the exact solver likes.
#include "tactics/synthesis/loops/farkas.hpp"

#include <algorithm>

#include "core/base/effort.hpp"

namespace knaster::loops {
namespace {

constexpr int kWeightOfWildSlope = 64;

}  // namespace

WildVariables wild_variables(const Graph& graph) {
  WildVariables wild(graph.nodes.size());
  for (bool grew = true; grew;) {
    grew = false;
    for (const Edge& edge : graph.edges) {
      const auto is_wild = [&](const Row& argument) {
        spend(1);
        for (std::size_t i = 1; i < argument.size(); ++i) {
          const bool chosen = i >= graph.nodes[edge.source].width() && edge.columns[i].atom() &&
                              edge.columns[i].atom()->is(Atom::Kind::Variable);
          if (!cln::zerop(argument[i]) && (chosen || wild[edge.source].contains(i))) return true;
        }
        return false;
      };
      for (const Target& target : edge.targets) {
        for (std::size_t i = 0; i < target.args.size(); ++i)
          grew = (is_wild(target.args[i]) && wild[target.node].insert(i + 1).second) || grew;
      }
    }
  }
  return wild;
}

FamilyTemplate::FamilyTemplate(const Graph& graph, const std::vector<std::size_t>& nodes, std::size_t families)
    : families_(families) {
  for (const std::size_t node : nodes) {
    places_[node] = {size_, graph.nodes[node].width()};
    size_ += graph.nodes[node].width();
  }
}

// Each coefficient is the difference of two unknowns that are not negative, so that their sum is its size.
Programme FamilyTemplate::programme(const WildVariables& wild) const {
  const std::size_t unknowns = 2 * size_ * families_;
  spend(static_cast<std::int64_t>(unknowns * unknowns));
  Vector slopes(unknowns);
  Vector constants(unknowns);
  for (const auto& [node, place] : places_) {
    for (std::size_t family = 0; family < families_; ++family) {
      for (std::size_t i = 0; i < place.second; ++i) {
        const std::size_t at = 2 * (family * size_ + place.first + i);
        Vector& objective = i == 0 ? constants : slopes;
        objective[at] = objective[at + 1] = wild[node].contains(i) ? kWeightOfWildSlope : 1;
      }
    }
  }
  Programme programme(unknowns, {slopes, constants});
  for (std::size_t i = 0; i < unknowns; ++i) programme.add({unit_vector(unknowns, i), 0});
  programme.solve();
  return programme;
}

// A row has the coefficients, and then the least value.
void FamilyTemplate::add_row(std::set<Row>& rows, std::initializer_list<Summand> summands, const Integer& least) const {
  Row row(size_ * families_ + 1);
  spend(static_cast<std::int64_t>(4 + row.size() / 2));
  for (const Summand& summand : summands) {
    const auto [first, width] = places_.at(summand.node);
    for (std::size_t i = 0; i < width && summand.sign != 0; ++i) {
      Integer& entry = row[summand.family * size_ + first + i];
      entry = entry + summand.sign * summand.generator[i];
    }
  }
  row.back() = least;
  if (least > 0 || std::any_of(row.begin(), row.end() - 1, [](const Integer& entry) { return !cln::zerop(entry); }))
    rows.insert(std::move(row));
}

Constraints FamilyTemplate::constraints_of(const std::set<Row>& rows) {
  Constraints constraints;
  for (const Row& row : rows) {
    Inequality made{{}, row.back()};
    made.coefficients.reserve(2 * row.size());
    for (std::size_t i = 0; i + 1 < row.size(); ++i) {
      made.coefficients.emplace_back(row[i]);
      made.coefficients.emplace_back(-row[i]);
    }
    constraints.push_back(std::move(made));
  }
  return constraints;
}

Constraints FamilyTemplate::at_least(const Edge& edge, const Row& form, std::size_t family) const {
  std::set<Row> rows;
  for (const Row& state : edge.states) add_row(rows, {{family, edge.source, state, 1}}, product_of(form, state));
  return constraints_of(rows);
}

Constraints FamilyTemplate::falls(const Edge& edge, const Target& target, int drop, std::size_t family,
                                  bool helped) const {
  std::set<Row> rows;
  for (const Row& state : edge.states) {
    add_row(rows,
            {{family, edge.source, state, 1},
             {family, target.node, target.after(state), -1},
             {helped ? family - 1 : family, edge.source, state, helped ? 1 : 0}},
            drop * state[0]);
  }
  return constraints_of(rows);
}

Constraints FamilyTemplate::rises_by_a_constant(const Edge& edge, const Target& target) const {
  std::set<Row> rows;
  for (const Row& state : edge.states) {
    if (cln::zerop(state[0])) add_row(rows, {{0, edge.source, state, 1}, {0, target.node, target.after(state), -1}}, 0);
  }
  return constraints_of(rows);
}

Constraints FamilyTemplate::bounded_on(std::size_t node, const Rows& generators) const {
  std::set<Row> rows;
  for (const Row& generator : generators) {
    if (cln::zerop(generator[0])) add_row(rows, {{0, node, generator, -1}}, 0);
  }
  return constraints_of(rows);
}

FamilyTemplate::Found FamilyTemplate::family_at(const Vector& point, std::size_t family) const {
  const auto coefficient = [&](std::size_t i) {
    return point[2 * (family * size_ + i)] - point[2 * (family * size_ + i) + 1];
  };
  Found found{{}, 1};
  for (std::size_t i = 0; i < size_; ++i) found.scale = cln::lcm(found.scale, cln::denominator(coefficient(i)));
  for (const auto& [node, place] : places_) {
    for (std::size_t i = 0; i < place.second; ++i)
      found.family[node].push_back(cln::numerator(coefficient(place.first + i) * found.scale));
  }
  return found;
}

Rational FamilyTemplate::Found::steepness() const {
  Rational total = 0;
  for (const auto& entry : family) {
    for (std::size_t i = 1; i < entry.second.size(); ++i) total = total + cln::abs(entry.second[i]);
  }
  return total / scale;
}

bool narrow_to(Programme& programme, const Constraints& constraints) {
  if (constraints.empty()) return true;
  const std::size_t unknowns = constraints[0].coefficients.size();
  spend(static_cast<std::int64_t>(unknowns * unknowns / 16));
  Programme narrower = programme;
  for (const Inequality& each : constraints) narrower.add(each);
  if (narrower.solve().kind == Optimum::Kind::Infeasible) return false;
  programme = std::move(narrower);
  return true;
}

}  // namespace knaster::loops
