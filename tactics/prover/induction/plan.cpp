// The advisor that answers the walker by search, and keeps its answers for the kernel.
#include "tactics/prover/induction/plan.hpp"

#include "core/base/effort.hpp"
#include "core/kernel/least.hpp"
#include "core/syntax/costs.hpp"
#include "tactics/base/outcome.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/base/trial.hpp"
#include "tactics/prover/expected/least.hpp"
#include "tactics/prover/induction/ranges.hpp"
#include "tactics/prover/inequality/forms.hpp"
#include "tactics/prover/inequality/refute.hpp"
#include "tactics/sampling/points.hpp"

namespace knaster::induction {

namespace {

bool depends_on_index(const std::vector<Poly>& args) {
  return std::ranges::any_of(args, [](const Poly& argument) {
    return std::ranges::any_of(inequality::variables_in(argument),
                               [](const Atom& each) { return each.name().find('#') != std::string::npos; });
  });
}

class Guide : public Advisor {
 public:
  Guide(const Context& context, const Plan& plan, Result& result) : context_(context), plan_(plan), result_(result) {}

  void begin(const Bound& bound) {
    bound_ = &bound;
    differencing_ = false;
    advice.clear();
  }

  bool refute(const Sequent& facts, const Need& need) override {
    if (need.kind == Need::Kind::Pruning) return record(find_linear_refutation(facts));
    Refutation found;
    try_stage(stage::kObligation, [&] { return (found = find_refutation(facts)).proof.has_value(); });
    if (found.proof) return record(std::move(found.proof));
    spend(1);  // Throws if it was the command's own effort that ran out.
    throw left_open(need, found);
  }

  Advice at_call(const Path& path, const CallSite& site) override { return advice.emplace_back(choose(path, site)); }

  UseRange at_range(const Path& path, const RangeSite& site) override {
    RangeChoice choice = advise_on_range(context_, *bound_, plan_.variant, path, site);
    result_.variants = std::max(result_.variants, choice.variants);
    differencing_ = differencing_ || choice.differencing;
    advice.emplace_back(choice.use);
    return std::move(choice.use);
  }

  std::vector<Advice> advice;

 protected:
  const Bound* bound_ = nullptr;

 private:
  bool record(std::optional<Proof> proof) {
    advice.push_back(proof ? Advice(Refute{std::move(*proof)}) : Advice(Proceed{}));
    return proof.has_value();
  }

  [[nodiscard]] Obligation left_open(const Need& need, const Refutation& found) const {
    if (!found.point) return {0, need.kind, reason::OpenObligation{need, std::nullopt}};
    Point point;
    for (const std::string& name : bound_->variables)
      point.push_back(found.point->contains(name) ? found.point->at(name) : 0);
    return {0, need.kind, reason::OpenObligation{need, Valuation{bound_->variables, point}}, point};
  }

  Advice choose(const Path& path, const CallSite& site) {
    const Frame& frame = site.frame;
    if (frame.quoted > 0) return Proceed{};
    if (site.subject && plan_.unfold > 0) return Unfold{};
    if (!frame.run && !site.subject) {
      return (plan_.unfold_bounds || !site.known) && frame.unfolded == 0 ? Advice(Unfold{}) : Proceed{};
    }
    if (frame.unfolded < plan_.unfold + (differencing_ ? 1 : 0) && (!differencing_ || !depends_on_index(site.args))) {
      return Unfold{};
    }
    if (site.known && (site.above || !bound_->limits_above()) && (site.below || !bound_->limits_below()))
      return Proceed{};
    if (site.hypothesis && bound_->function != site.term.name()) return Proceed{};
    result_.unbounded_call = true;
    if (auto narrower = toward_a_point(path, site)) return *narrower;
    // A call that leaves the region often lands on a base case.
    return !site.hypothesis && frame.unfolded < plan_.unfold + 1 ? Advice(Unfold{}) : Proceed{};
  }

  // Nothing unless the call's arguments have few values.
  [[nodiscard]] std::optional<Advice> toward_a_point(const Path& path, const CallSite& site) const {
    Point point;
    Integer count = 1;
    std::optional<Separate> half;
    for (std::size_t i = 0; i < site.args.size(); ++i) {
      const auto [least, most] = find_range(path.facts, site.args[i]);
      if (!least || !most) return std::nullopt;
      point.push_back(*least);
      count = count * (*most - *least + 1);
      if (*most > *least) half = Separate{i, cln::ash(*least + *most, -1) + 1};
    }
    if (count > plan_.most_points) throw left_open({Need::Kind::Hypothesis, site.term}, farthest(path));
    return half ? Advice(*half) : Evaluate{point};
  }

  [[nodiscard]] Refutation farthest(const Path& path) const {
    std::map<std::string, Integer> point;
    for (const std::string& name : bound_->variables) {
      const auto most = find_range(path.facts, Atom::variable(name)).most;
      if (!most) return {};
      point[name] = *most;
    }
    return {std::nullopt, point};
  }

  const Context& context_;
  const Plan& plan_;
  Result& result_;
  bool differencing_ = false;
};

// Takes every obligation on trust, and notes the calls.
class Scout final : public Guide {
 public:
  using Guide::Guide;

  bool refute(const Sequent& facts, const Need& need) override {
    return need.kind != Need::Kind::Pruning || find_linear_refutation(facts);
  }
  Advice at_call(const Path& path, const CallSite& site) override {
    if (site.hypothesis) found.push_back({path.facts, bound_, site.term.name(), site.args});
    return Guide::at_call(path, site);
  }

  std::vector<Transition> found;
};

// What stopped the walk, if anything did.
std::optional<Obligation> walk(Walker& walker, std::size_t bound) {
  try {
    walker.prove_step(bound);
    return std::nullopt;
  } catch (Obligation& left) {
    left.bound = bound;
    return std::move(left);
  } catch (const Undecided&) {
    return Obligation{bound, Need::Kind::Value, reason::kTooClose};
  } catch (const LimitError& error) {
    return Obligation{bound, Need::Kind::Value, reason::Error{error.what()}};
  } catch (const Undefined& error) {
    return Obligation{bound, Need::Kind::Value, reason::Error{error.what()}};
  } catch (const OutsideDomain& error) {
    return Obligation{bound, Need::Kind::Value, reason::Error{error.what()}};
  } catch (const Rejected& error) {
    return Obligation{bound, Need::Kind::Value, reason::Error{error.what()}};
  }
}

// The point of an evaluated set at which the kernel found the claim false.
std::optional<Point> false_point(const System& system, const Claim& claim, const Certificate& certificate,
                                 Evaluator& evaluator) {
  for (std::size_t i = 0; i < claim.bounds.size(); ++i) {
    const Bound& bound = claim.bounds[i];
    const std::optional<FiniteSet>& set = certificate.parts[i].evaluated;
    if (!set) continue;
    const auto fails =
        evaluator.compile(all_of({bound.extent(system), set->condition, negation(bound.statement())}), bound.variables);
    Point point = set->least;
    do {
      const auto failed = trial(effort_left(), [&] { return evaluator.holds(fails, point); }).result;
      if (!failed || *failed) return failed ? std::optional(point) : std::nullopt;
    } while (advance(point, set->least, set->most));
  }
  return std::nullopt;
}

}  // namespace

Result follow(const Context& context, const Claim& claim, Plan plan) {
  Result result;
  for (const std::string& name : least_reached(context.system, claim.functions())) {
    if (is_admissible(context.system, name, plan.certificate.premises)) continue;
    const Attempt admissible = prove_admissible(context, name);
    if (!admissible.theorem) return {.left = {0, Need::Kind::Value, admissible.reason}};
    plan.certificate.premises.push_back(*admissible.theorem);
  }
  Evaluator evaluator(context.system);
  plan.certificate.parts.resize(claim.bounds.size());
  Guide guide(context, plan, result);
  Walker walker(context.system, claim, plan.certificate, evaluator, guide);
  for (std::size_t i = 0; i < claim.bounds.size(); ++i) {
    guide.begin(claim.bounds[i]);
    if (auto left = walk(walker, i)) {
      result.left = std::move(*left);
      return result;
    }
    plan.certificate.parts[i].advice = std::move(guide.advice);
  }
  auto verdict = Kernel::check(context.system, claim, plan.certificate);
  if (const auto* theorem = std::get_if<Theorem>(&verdict)) {
    result.theorem = *theorem;
    return result;
  }
  const Rejection& rejection = std::get<Rejection>(verdict);
  result.left = {0, Need::Kind::Point, reason_for(rejection)};
  if (rejection.kind == Rejection::Kind::FalsePoint)
    result.left.point = false_point(context.system, claim, plan.certificate, evaluator);
  return result;
}

std::vector<Transition> transitions_of(const Context& context, const Claim& claim, Plan plan) {
  plan.certificate.parts.resize(claim.bounds.size());
  plan.certificate.ranks.clear();
  plan.certificate.assumed = claim.functions();
  Result unused;
  Evaluator evaluator(context.system);
  Scout scout(context, plan, unused);
  // The kernel takes no assumption about the runs of a `least` unknown, so the calls are listed as if it were none.
  System system = context.system;
  for (const std::string& name : least_reached(system, claim.functions())) {
    Equation plain = system.at(name);
    plain.least = false;
    system.define(std::move(plain));
  }
  Walker walker(system, claim, plan.certificate, evaluator, scout);
  for (std::size_t i = 0; i < claim.bounds.size(); ++i) {
    scout.begin(claim.bounds[i]);
    walk(walker, i);
  }
  return std::move(scout.found);
}

}  // namespace knaster::induction
