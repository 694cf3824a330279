#include "tactics/prover/induction/prove.hpp"

#include "core/base/effort.hpp"
#include "core/kernel/shape.hpp"
#include "tactics/prover/expected/least.hpp"
#include "tactics/prover/induction/companions.hpp"
#include "tactics/prover/induction/termination.hpp"
#include "tactics/recurrence/step_failures.hpp"
#include "tactics/sampling/sampler.hpp"

namespace knaster::induction {

namespace {

constexpr int kMostEvaluated = 30'000'000;
constexpr std::size_t kMostTheorems = 8;

// What the claim reaches, as far as it takes to meet the subject of every bound of the theorems.
std::set<std::string> reached_among(const System& system, const Claim& claim, const std::vector<Theorem>& theorems) {
  std::set<std::string> wanted;
  for (const Theorem& theorem : theorems) {
    for (const Bound& bound : theorem.claim().bounds) wanted.insert(bound.function);
  }
  std::set<std::string> reached = claim.functions();
  std::vector<std::string> nearest_first(reached.begin(), reached.end());
  for (std::size_t i = 0; i < nearest_first.size() && !wanted.empty(); ++i) {
    wanted.erase(nearest_first[i]);
    std::ranges::copy_if(system.callees(nearest_first[i]), std::back_inserter(nearest_first),
                         [&](const std::string& callee) { return reached.insert(callee).second; });
  }
  return reached;
}

// The latest theorems that speak of what the claim reaches.
std::vector<Theorem> relevant_theorems(const Context& context, const Claim& claim, bool conditional) {
  std::vector<Theorem> chosen;
  const std::vector<Theorem> stored = context.theorems.bearing_on(context.system, claim);
  std::set<std::string> reached = reached_among(context.system, claim, stored);
  std::vector<bool> taken(stored.size());
  for (std::size_t before = SIZE_MAX; before != chosen.size();) {
    before = chosen.size();
    for (std::size_t i = taken.size(); i-- > 0 && chosen.size() < kMostTheorems;) {
      const Theorem& theorem = stored[i];
      const auto speaks = [&](const Bound& bound) { return reached.contains(bound.function); };
      if (taken[i] || !std::ranges::any_of(theorem.claim().bounds, speaks) || !theorem.holds_in(context.system) ||
          (!conditional && !theorem.assumptions().empty())) {
        continue;
      }
      taken[i] = true;
      reached.merge(theorem.claim().functions());
      append(chosen, theorem.claim().is_asymptotic() ? theorem.certificate().premises : std::vector{theorem});
    }
  }
  return chosen;
}

// The latest plain theorems on the other unknowns that the claim's equations call. Finding them walks no chain of
// calls.
std::vector<Theorem> theorems_on_callees(const Context& context, const Claim& claim) {
  const std::set<std::string> own = claim.functions();
  std::vector<Theorem> chosen;
  for (const std::string& function : own) {
    for (const std::string& callee : context.system.callees(function)) {
      const std::vector<NamedTheorem> stored =
          own.contains(callee) ? std::vector<NamedTheorem>{} : context.theorems.mentioning(callee);
      for (auto each = stored.rbegin(); each != stored.rend() && chosen.size() < kMostTheorems; ++each) {
        const Theorem& theorem = each->theorem;
        const bool is_plain = !theorem.claim().proposition && !theorem.claim().is_asymptotic();
        if (is_plain && theorem.assumptions().empty() && theorem.holds_in(context.system)) chosen.push_back(theorem);
      }
    }
  }
  return chosen;
}

bool has_conditional_theorem(const Context& context, const Claim& claim) {
  return std::ranges::any_of(context.theorems.bearing_on(context.system, claim),
                             [](const Theorem& each) { return !each.assumptions().empty(); });
}

// Whether a bound on a call may fail to bound the body unless more is known of the call.
bool may_need_companions(const System& system, const Claim& claim) {
  if (claim.functions().size() > 1) return true;
  Equation loose = system.at(claim.bounds[0].function);
  loose.sense = Sense::AtMost;
  System changed = system;
  changed.define(loose);
  return !sense_of_run(changed, loose.name);
}

Integer volume_of(const FiniteSet& set) {
  Integer volume = 1;
  for (std::size_t i = 0; i < set.least.size(); ++i) volume = volume * (set.most[i] - set.least[i] + 1);
  return volume;
}

void include(std::optional<FiniteSet>& set, const Point& point) {
  if (!set) set = FiniteSet{point, point};
  for (std::size_t i = 0; i < point.size(); ++i) {
    set->least[i] = cln::min(set->least[i], point[i]);
    set->most[i] = cln::max(set->most[i], point[i]);
  }
}

class Prover {
 public:
  Prover(const Context& context, const Claim& claim, const Options& options)
      : context_(context), claim_(claim), options_(options) {}

  Attempt run(const std::vector<Theorem>& given) {
    Plan plan = options_.means.unfold == 0 ? Plan{{.premises = given}} : plan_for(context_, claim_);
    plan.unfold = options_.means.unfold;
    plan.unfold_bounds = options_.unfold_bounds;
    plan.certificate.parts.resize(claim_.bounds.size());
    for (std::size_t i = 0; i < options_.evaluated.size(); ++i)
      plan.certificate.parts[i].evaluated = options_.evaluated[i];
    if (options_.means.hybrid) plan.most_points = 24;

    Result result = with_evaluation(plan);
    const Obligation first = result.left;
    if (!result.theorem && options_.bare) result = with_theorems_on_callees(plan, result);
    plain_ = !result.unbounded_call;
    if (!result.theorem && !options_.bare) {
      plain_ = false;
      result = with_more_facts(plan, result);
    }
    if (!result.theorem) return {std::nullopt, suspects_, first.reason};
    return {result.theorem, {}, {}, commands(*result.theorem)};
  }

 private:
  Result with_theorems_on_callees(Plan plan, const Result& without) {
    const std::vector<Theorem> stored = theorems_on_callees(context_, claim_);
    if (stored.empty()) return without;
    append(plan.certificate.premises, stored);
    const Result result = with_evaluation(plan);
    return result.theorem ? result : without;
  }

  Result with_more_facts(Plan plan, Result result) {
    const std::vector<Theorem> base = plan.certificate.premises;
    const auto with = [&](const std::vector<Theorem>& more) {
      append(plan.certificate.premises, more);
      return with_evaluation(plan);
    };
    const std::vector<Theorem> stored = relevant_theorems(context_, claim_, false);
    const bool unbounded_call = result.unbounded_call;
    if (!stored.empty() && (result = with(stored)).theorem) return result;
    if (plan.unfold > 0 && (unbounded_call || may_need_companions(context_.system, claim_))) {
      std::vector<Theorem> companions;
      for (const std::string& name : context_.system.reachable(claim_.functions())) {
        const auto found = context_.system.find(name) != nullptr ? companions_of(context_, name) : std::nullopt;
        const auto same = [&](const Theorem& other) { return other.claim() == found->claim(); };
        if (found && companions.size() < kMostTheorems && std::ranges::none_of(companions, same))
          companions.push_back(*found);
      }
      if (!companions.empty() && (result = with(companions)).theorem) return result;
      if (claim_.functions().size() == 1 && may_need_companions(context_.system, claim_)) {
        if ((result = jointly(plan)).theorem) return result;
      }
    }
    if (!has_conditional_theorem(context_, claim_)) return result;
    plan.certificate.premises = base;
    return with(relevant_theorems(context_, claim_, true));
  }

  // Companions that need the claim in turn.
  Result jointly(const Plan& plan) {
    const std::string& function = claim_.bounds[0].function;
    std::vector<Bound> likely = likely_companions(context_, function);
    if (const auto proved = companions_of(context_, function)) {
      std::erase_if(likely, [&](const Bound& bound) { return std::ranges::count(proved->claim().bounds, bound) > 0; });
    }
    if (likely.empty()) return {};
    Plan joint = plan;
    joint.certificate.parts.clear();
    const Result result = prove_jointly(context_, claim_, likely, joint);
    return result.theorem ? follow(context_, claim_, {{.premises = {*result.theorem}}, 0}) : Result{};
  }

  Result with_variants(Plan plan) {
    Result first = follow_in_order(context_, claim_, plan);
    note(first.left);
    int variants = first.variants;
    const bool calls_in_bounds =
        std::ranges::any_of(claim_.bounds, [](const Bound& b) { return contains(b.value, Op::Call); });
    for (int variant = 1; !first.theorem && first.left.kind != Need::Kind::Rank; ++variant) {
      if (variant >= variants) {
        if (!calls_in_bounds || plan.unfold_bounds || plan.unfold == 0) break;
        plan.unfold_bounds = true;
        variant = 0;
      }
      plan.variant = variant;
      Result result = follow_in_order(context_, claim_, plan);
      if (result.theorem) return result;
      variants = std::max(variants, result.variants);
      note(result.left);
    }
    return first;
  }

  // Evaluates on a box around the points where the step fails, and widens it while the search stumbles just outside.
  Result with_evaluation(Plan plan) {
    constexpr int kRounds = 8;
    const Result first = with_variants(plan);
    Result result = first;
    for (int round = 0; !result.theorem && options_.means.hybrid && round < kRounds; ++round) {
      const Need::Kind kind = result.left.kind;
      if (kind != Need::Kind::Claim && kind != Need::Kind::Hypothesis && kind != Need::Kind::Telescope) break;
      if (!widen(plan, result.left, round)) break;
      result = with_variants(plan);
    }
    if (result.theorem) return result;
    if (first.left.kind != Need::Kind::Hypothesis || !options_.means.hybrid) return first;
    // The calls that leave the region are finitely many, though the points that make them are not.
    plan.most_points = Plan().most_points;
    return first.left.point ? first : with_variants(plan);
  }

  bool widen(Plan& plan, const Obligation& left, int round) {
    std::optional<FiniteSet>& set = plan.certificate.parts[left.bound].evaluated;
    const Bound& bound = claim_.bounds[left.bound];
    const Integer before = set ? volume_of(*set) : 0;
    if (plan.unfold > 0 && left.kind != Need::Kind::Hypothesis) {
      if (!surveyed_ || round > 0) surveyed_ = survey_step(context_, claim_, suspects_, plan.unfold);
      const auto endless = [](const FailingSet& each) { return each.extent == FailingSet::Extent::Infinite; };
      if (std::ranges::any_of(*surveyed_, endless)) return false;
      for (std::size_t i = 0; i < claim_.bounds.size(); ++i) {
        if ((*surveyed_)[i].extent != FailingSet::Extent::Finite) continue;
        include(plan.certificate.parts[i].evaluated, (*surveyed_)[i].least);
        include(plan.certificate.parts[i].evaluated, (*surveyed_)[i].most);
      }
    }
    if (!set || volume_of(*set) == before) {
      // The survey has nothing new. Points that it passed over get a few rounds of doubling.
      if (++blind_rounds_ > (left.point ? kBlindRounds : 1) * static_cast<int>(claim_.bounds.size())) return false;
      const auto corner = Sampler(region_of(context_.system, bound)).corner();
      if (!corner) return false;
      include(set, *corner);
      if (left.point) include(set, *left.point);
      for (std::size_t i = 0; left.kind != Need::Kind::Hypothesis && i < set->most.size(); ++i) {
        if (!bound.fixed.contains(bound.variables[i])) set->most[i] = 2 * set->most[i] - set->least[i] + 8;
      }
    }
    return volume_of(*set) > before && volume_of(*set) <= kMostEvaluated;
  }

  void note(const Obligation& left) {
    if (!left.point || std::ranges::count(suspects_, *left.point) > 0) return;
    // A point that was evaluated is more than a suspect.
    suspects_.insert(left.kind == Need::Kind::Point ? suspects_.begin() : suspects_.end(), *left.point);
  }

  [[nodiscard]] TacticCalls commands(const Theorem& theorem) const {
    if (options_.means.unfold == 0) return {{Verb::Auto}};
    if (options_.means.unfold > 1) return {{Verb::Unfold, options_.means.unfold}};
    const auto evaluates = [](const Certificate::Part& part) { return part.evaluated.has_value(); };
    return {{plain_ && std::ranges::none_of(theorem.certificate().parts, evaluates) ? Verb::Check : Verb::Hybrid}};
  }

  static constexpr int kBlindRounds = 4;
  const Context& context_;
  const Claim& claim_;
  const Options& options_;
  std::vector<Point> suspects_;
  std::optional<std::vector<FailingSet>> surveyed_;
  int blind_rounds_ = 0;
  bool plain_ = true;  // The hypothesis alone was enough.
};

Attempt run(const Context& context, const Claim& claim, const Options& options, const std::vector<Theorem>& given) {
  if (claim.is_asymptotic() || !claim.holes().empty()) return {.reason = reason::kHasHoles};
  try {
    return Prover(context, claim, options).run(given);
  } catch (const OutOfEffort&) {
    return {.reason = reason::kOutOfEffort};
  }
}

}  // namespace

Attempt attempt(const Context& context, const Claim& claim, const Options& options) {
  if (!bounds_least(context.system, claim) || claim.is_asymptotic() || !claim.holes().empty())
    return run(context, claim, options, {});
  const Attempt by_rule = prove_least(context, claim);
  if (by_rule.theorem) return by_rule;
  // Its runs may end after all, or its region be finite.
  const auto may_be_run = [&](const Bound& bound) {
    return !bound.region().is(Op::True) || termination_of(context, bound.function).theorem;
  };
  if (!std::ranges::all_of(claim.bounds, may_be_run)) return by_rule;
  const Attempt by_run = run(context, claim, options, {});
  return by_run.theorem ? by_run : by_rule;
}

}  // namespace knaster::induction

namespace knaster {

Attempt prove(const Context& context, const Claim& claim, Means means) {
  return induction::attempt(context, claim, {means});
}

Attempt deduce(const Context& context, const Claim& claim, const std::vector<Theorem>& from) {
  std::vector<Theorem> premises;
  for (const Theorem& theorem : from) {
    if (theorem.claim() == claim && theorem.holds_in(context.system)) return {theorem, {}, {}, {{Verb::Auto}}};
    append(premises, theorem.claim().is_asymptotic() ? theorem.certificate().premises : std::vector{theorem});
  }
  return induction::run(context, claim, {{.unfold = 0}}, premises);
}

}  // namespace knaster
