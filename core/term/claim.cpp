#include "core/term/claim.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace knaster {

Term Bound::region() const {
  std::vector<Term> parts;
  for (const auto& [name, number] : fixed) parts.push_back(compare(variable(name), Op::Equal, number));
  parts.push_back(condition);
  return all_of(parts);
}

Term Bound::extent(const System& system) const {
  const Equation& equation = system.at(function);
  return all_of({substitute(equation.domain(), bind_all(equation.variables, knaster::variables(variables))), region()});
}

Term Bound::subject() const { return call(function, knaster::variables(variables)); }

Term Bound::statement() const {
  if (relation == Relation::Defined) return compare(subject(), Op::Equal, subject());
  constexpr std::array kComparisons = {Op::LessEqual, Op::GreaterEqual, Op::Equal, Op::Less, Op::Greater};
  return compare(subject(), kComparisons.at(static_cast<std::size_t>(relation)), value);
}

bool Bound::limits_above() const {
  return relation == Relation::AtMost || relation == Relation::Below || relation == Relation::Equal;
}

bool Bound::limits_below() const {
  return relation == Relation::AtLeast || relation == Relation::Above || relation == Relation::Equal;
}

Bound Bound::with(Relation new_relation, Term new_value) const {
  Bound changed = *this;
  changed.relation = new_relation;
  changed.value = std::move(new_value);
  return changed;
}

Bound bound_on(const Equation& equation, Relation relation, Term value) {
  return {equation.name, equation.variables, relation, std::move(value)};
}

std::set<std::string> Claim::functions() const {
  std::set<std::string> names;
  for (const Bound& bound : bounds) {
    names.insert(bound.function);
    names.merge(names_of(bound.value, Op::Call));
  }
  return names;
}

std::set<std::string> Claim::holes() const {
  std::set<std::string> names;
  for (const Bound& bound : bounds) {
    names.merge(names_of(bound.value, Op::Hole));
    names.merge(names_of(bound.condition, Op::Hole));
  }
  return names;
}

bool Claim::is_asymptotic() const {
  return std::any_of(bounds.begin(), bounds.end(), [](const Bound& bound) { return bound.is_asymptotic(); });
}

Claim with_constants(const System& system, const Bound& asymptotic, const Constants& constants) {
  Bound far = asymptotic;
  std::vector<Term> parts;
  for (const std::string& name : far.variables) {
    if (!far.fixed.contains(name)) parts.push_back(compare(variable(name), Op::GreaterEqual, constants.threshold));
  }
  parts.push_back(far.condition);
  far.condition = all_of(parts);
  const Bound lower = far.with(Relation::AtLeast, constants.lower * far.value);
  const Bound upper = far.with(Relation::AtMost, constants.upper * far.value);
  if (far.relation == Relation::BigOmega) return {{lower}};
  if (far.relation == Relation::BigTheta) return {{lower, upper}};
  if (system.at(far.function).sense == Sense::AtMost) return {{upper}};
  return {{far.with(Relation::AtLeast, -upper.value), upper}};
}

}  // namespace knaster
