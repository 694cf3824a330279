// The search for a repair of one bound: candidates from each family, tried in order of their price.
#pragma once

#include "tactics/base/stage.hpp"
#include "tactics/strategy/repair/families.hpp"

namespace knaster {

// A repaired bound, proved, and what was done to it.
struct Repaired {
  Outcome proof;
  std::vector<Edit> edits;
  Remarks remarks = {};
};

class RepairSearch {
 public:
  RepairSearch(const Context& context, const Bound& bound, Solutions& solutions);

  std::optional<Repaired> local();
  // By default with the rays of the bound's own order; else `fixed` plus multiples of the given terms, of either sign.
  std::optional<Repaired> additive(const Term& fixed = 0, const std::vector<Term>& given = {});
  std::optional<Repaired> precompose(const std::vector<Substitution>& shapes);
  std::optional<Repaired> any();
  // The variables in which the order had to change, and repairs of other kinds that are quick to prove.
  Remarks remarks_on(const Repaired& repaired);

 private:
  // nearest.cpp: the routes that need no other bound to be proved first.
  std::optional<Repaired> clamped();
  std::optional<Repaired> from_defect(const Change& base);
  std::vector<Change> fitting_values();
  std::optional<Repaired> with_faster_rays(bool order_is_false);
  std::vector<Change> extrapolated();
  std::optional<Repaired> by_addition();
  std::vector<Change> refitted();
  bool is_close(const Term& value);
  const Rays& rays();

  // remarks.cpp
  std::optional<remark::FasterIn> line_of_faster_growth(const std::string& name);
  std::optional<remark::OtherRepair> other_repair(const std::optional<Change>& change, const TacticCall& command);
  std::optional<remark::OtherRepair> other_shift();

  // search.cpp
  std::optional<Repaired> from_targets();
  const std::vector<Target>& targets();
  Proved fitted_reference(const std::vector<Term>& rays);
  double price(const Change& change, const Target& target);
  std::vector<Change> additions(std::size_t spared, const Rational& slack);
  std::vector<Change> precompositions(const std::vector<Substitution>& shapes, std::size_t spared);
  std::optional<Change> exact_addition(const Term& base, const std::vector<Term>& basis, std::size_t spared);
  std::optional<Change> locally(const Change& change, std::size_t reach, std::size_t most_rows);
  std::optional<Repaired> small_patch();
  std::optional<Repaired> combined();
  std::optional<Repaired> replacement();
  std::optional<remark::FalseOrder> false_order();
  std::optional<Repaired> tightest(std::vector<Change> changes, const Target& target, bool patch = false);
  Proved by_spare_terms(const Change& change);
  std::optional<Repaired> proved(const Change& change);

  const Context& context_;
  Bound bound_;
  Solutions& solutions_;
  Profile profile_;
  std::shared_ptr<Observations> observations_;
  std::optional<Rays> rays_;
  std::optional<std::vector<Target>> targets_;
  std::vector<Change> loose_;  // Inductive, but far enough from the solution that a tighter repair is worth a search.
  std::vector<Term> tried_;
};

}  // namespace knaster
