#include "repl/tutorial/comparison.hpp"

#include <algorithm>
#include <array>

#include "core/kernel/certificate.hpp"
#include "tactics/prover/implication.hpp"
#include "tactics/strategy/asymptotic/asymptotic.hpp"
#include "tactics/strategy/calc/facts.hpp"
#include "tactics/strategy/calc/likeness.hpp"
#include "tactics/strategy/calc/task.hpp"

namespace knaster {
namespace {

// An order of growth need have no value at the first points.
constexpr int kFirstPoints = 16;
// An explicit bound gives an order only if it holds from 2 to this power on.
constexpr int kFarBits = 64;

bool is_plain_order(const Bound& bound) {
  return bound.relation >= Relation::BigO && bound.relation <= Relation::BigTheta && bound.main_term == Term(0);
}

// The points of an order's region at which each variable that can grow has reached the threshold.
Term far_extent(const System& system, const Bound& order, const Integer& threshold) {
  const Claim spelt_out = with_constants(system, order.with(Relation::BigTheta, order.value), {.threshold = threshold});
  return spelt_out.bounds.front().extent(system);
}

bool same_bound(const System& system, const Bound& a, const Bound& b) {
  if (a == b) return true;
  if (a.function != b.function || a.relation != b.relation) return false;
  const Substitution renaming = bind_all(b.variables, variables(a.variables));
  const Term value = substitute(b.value, renaming);
  const Term extent = substitute(b.extent(system), renaming);
  if (substitute(b.main_term, renaming) != a.main_term) return false;
  if (value == a.value && extent == a.extent(system)) return true;
  for (const Term& side : {a.value, value}) {
    if (contains(side, Op::Call) || contains(side, Op::Hole)) return false;
  }
  const auto holds = [&](const Term& where, const Term& what) { return implies(a.variables, where, what).valid; };
  if (!holds(extent, a.extent(system)) || !holds(a.extent(system), extent)) return false;
  const Term equal = compare(a.value, Op::Equal, value);
  if (!a.is_asymptotic()) return holds(extent, equal);
  // Where there is no point, any two orders agree.
  const Term far = far_extent(system, a, kFirstPoints);
  return holds(far, equal) && implies(a.variables, far, truth(false)).failure.has_value();
}

bool limits(const Bound& stated, const Bound& wanted, bool above) {
  return stated.function == wanted.function && (above ? stated.limits_above() : stated.limits_below()) &&
         !contains(stated.value, Op::Call) && !contains(wanted.value, Op::Call) && !contains(stated.value, Op::Hole);
}

// Whether `stated` covers the region of `wanted`, and is at least as tight there on the side that is asked for.
bool is_as_tight(const System& system, const Bound& stated, const Bound& wanted, bool above) {
  if (!limits(stated, wanted, above)) return false;
  const auto is_strict = [](const Bound& bound) {
    return bound.relation == Relation::Below || bound.relation == Relation::Above;
  };
  const Op order = is_strict(wanted) && !is_strict(stated) ? Op::Less : Op::LessEqual;
  const Substitution renaming = bind_all(stated.variables, variables(wanted.variables));
  const Term value = substitute(stated.value, renaming);
  const Term extent = wanted.extent(system);
  return implies(wanted.variables, extent, substitute(stated.region(), renaming)).valid &&
         implies(wanted.variables, extent,
                 above ? compare(value, order, wanted.value) : compare(wanted.value, order, value))
             .valid;
}

bool gives_bound(const System& system, const Claim& stated, const Bound& wanted) {
  const auto any = [&](auto test) { return std::ranges::any_of(stated.bounds, test); };
  const auto states = [&](const Bound& bound) {
    return any([&](const Bound& candidate) { return same_bound(system, candidate, bound); });
  };
  const auto covers = [&](bool above) {
    return any([&](const Bound& candidate) { return is_as_tight(system, candidate, wanted, above); });
  };
  if (states(wanted)) return true;
  if (is_plain_order(wanted)) return states(wanted.with(Relation::BigTheta, wanted.value));
  if (wanted.relation >= Relation::Defined) return false;
  return (!wanted.limits_above() || covers(true)) && (!wanted.limits_below() || covers(false));
}

// Whether `stated` holds far out in the region of `wanted`, and its formula has that order on this side.
bool formula_has_order(const System& system, const Bound& stated, const Bound& wanted, bool above) {
  if (!limits(stated, wanted, above)) return false;
  const Substitution renaming = bind_all(stated.variables, variables(wanted.variables));
  const Term extent = substitute(stated.extent(system), renaming);
  if (!implies(wanted.variables, far_extent(system, wanted, cln::ash(1, kFarBits)), extent).valid) return false;
  Context formula;
  formula.system.define({wanted.function, wanted.variables, substitute(stated.value, renaming), extent});
  const Bound side = wanted.with(above ? Relation::BigO : Relation::BigOmega, wanted.value);
  return decide_asymptotic(formula, {{side}}).status() == Status::Proved;
}

bool gives_order(Context context, const Theorem& proved, const Bound& wanted) {
  if (!is_plain_order(wanted)) return false;
  // The premises of an order are its bounds, with their constants.
  const std::vector<Theorem> lemmas =
      proved.claim().is_asymptotic() ? proved.certificate().premises : std::vector{proved};
  const auto covers = [&](bool above) {
    return std::ranges::any_of(lemmas, [&](const Theorem& lemma) {
      return std::ranges::any_of(lemma.claim().bounds, [&](const Bound& bound) {
        return formula_has_order(context.system, bound, wanted, above);
      });
    });
  };
  if (wanted.relation != Relation::BigOmega && !covers(true)) return false;
  if (wanted.relation != Relation::BigO && !covers(false)) return false;
  // O also keeps the solution from falling far below 0, which an upper bound leaves open.
  for (const Theorem& lemma : lemmas) context.theorems.add(lemma);
  return decide_asymptotic(context, {{wanted}}).status() == Status::Proved;
}

// Each side of a comparison may be spelt in another way, and the two may have changed places.
bool same_condition(const Term& a, const Term& b) {
  if (a == b) return true;
  if (!a.is_condition() || !b.is_condition())
    return !a.is_condition() && !b.is_condition() && calc::same_by_algebra(a, b);
  if (a.op() == b.op() && std::ranges::equal(a.args(), b.args(), same_condition)) return true;
  return a.is_comparison() && b.is_comparison() && !a.is(Op::NotEqual) && !b.is(Op::NotEqual) &&
         a.op() == calc::reversed(b.op()) && same_condition(a[0], b[1]) && same_condition(a[1], b[0]);
}

// Equal but for the names of the variables, and for spelling. With `or_wider`, the region of `a` may be larger.
bool same_proposition(const Claim& a, const Claim& b, bool or_wider) {
  if (!a.proposition || !b.proposition) return false;
  const Proposition& x = *a.proposition;
  const Proposition& y = *b.proposition;
  if (!std::ranges::equal(x.variables, y.variables, {}, &Variable::integer, &Variable::integer)) return false;
  const Substitution renaming = bind_all(y.names(), variables(x.names()));
  const Term region = substitute(y.region, renaming);
  const Term conclusion = substitute(y.conclusion, renaming);
  const Context none;
  const auto is_within = [&](const Term& one, const Term& other) {
    return one == other || calc::Facts(none, x.variables, one, {}).holds(other);
  };
  // The simplifier takes every variable for an integer, which matters only to these.
  const bool may_differ_on_reals =
      !std::ranges::all_of(x.variables, &Variable::integer) &&
      std::ranges::any_of(std::array{Op::Floor, Op::Ceil, Op::Quotient, Op::Remainder, Op::Abs, Op::Min, Op::Max,
                                     Op::Cases, Op::Sin, Op::Cos},
                          [&](Op op) { return contains(x.conclusion, op) || contains(conclusion, op); });
  const bool has_parameter = std::ranges::any_of(
      free_variables(all_of({region, x.region})),
      [&](const std::string& name) { return std::ranges::count(x.variables, name, &Variable::name) == 0; });
  if (may_differ_on_reals ? x.conclusion != conclusion : !same_condition(x.conclusion, conclusion)) return false;
  if (has_parameter || contains(all_of({region, x.region}), Op::Hole)) return region == x.region;
  return is_within(region, x.region) && (or_wider || is_within(x.region, region));
}

}  // namespace

bool says_the_same(const System& system, const Claim& a, const Claim& b) {
  if (a.proposition || b.proposition) return same_proposition(a, b, false);
  return std::ranges::equal(a.bounds, b.bounds,
                            [&](const Bound& x, const Bound& y) { return same_bound(system, x, y); });
}

bool is_as_strong(const System& system, const Claim& stated, const Claim& wanted) {
  if (stated.proposition || wanted.proposition) return same_proposition(stated, wanted, true);
  return std::ranges::all_of(wanted.bounds, [&](const Bound& bound) { return gives_bound(system, stated, bound); });
}

bool establishes(const Context& context, const Theorem& proved, const Claim& wanted) {
  if (proved.claim().proposition || wanted.proposition) return same_proposition(proved.claim(), wanted, true);
  return std::ranges::all_of(wanted.bounds, [&](const Bound& bound) {
    return gives_bound(context.system, proved.claim(), bound) || gives_order(context, proved, bound);
  });
}

}  // namespace knaster
