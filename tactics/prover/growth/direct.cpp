#include "tactics/prover/growth/direct.hpp"

#include "core/kernel/walker.hpp"
#include "tactics/base/outcome.hpp"
#include "tactics/prover/growth/chain.hpp"
#include "tactics/prover/inequality/refute.hpp"

namespace knaster {
namespace {

class DirectAdvisor final : public Advisor {
 public:
  DirectAdvisor(Refuter step, bool sides_without_calls)
      : step_(std::move(step)), sides_without_calls_(sides_without_calls) {}

  bool refute(const Sequent& facts, const Need& need) override {
    const std::optional<Proof> proof = step_ && need.kind == Need::Kind::Claim ? step_(facts)
                                       : sides_without_calls_                  ? refute_without_calls(facts)
                                       : need.kind == Need::Kind::Pruning      ? find_linear_refutation(facts)
                                                                               : find_refutation(facts).proof;
    advice.push_back(proof ? Advice(Refute{std::move(*proof)}) : Advice(Proceed{}));
    return proof.has_value();
  }
  Advice at_call(const Path& /*path*/, const CallSite& site) override {
    const bool is_own = site.subject || (!site.known && site.frame.unfolded == 0);
    return advice.emplace_back(is_own ? Advice(Unfold{}) : Advice(Proceed{}));
  }
  UseRange at_range(const Path& /*path*/, const RangeSite& site) override {
    UseRange use;
    if (antidifference) {
      use.telescopes = {{substitute(*antidifference, {{site.term.name(), variable(site.index)}}), Relation::Equal,
                         site.term[1], site.term[2]}};
    }
    advice.emplace_back(use);
    return use;
  }

  std::optional<Term> antidifference;  // Of the one sum, in its index.
  std::vector<Advice> advice;

 private:
  Refuter step_;
  bool sides_without_calls_;  // The side conditions are about the variables alone.
};

std::optional<Theorem> walk_and_check(const System& system, const Claim& claim, Certificate certificate,
                                      DirectAdvisor advisor) {
  certificate.parts.resize(claim.proposition ? count_cases(certificate.cuts) : claim.bounds.size());
  Evaluator evaluator(system);
  try {
    Walker walker(system, claim, certificate, evaluator, advisor);
    for (std::size_t i = 0; i < certificate.parts.size(); ++i) {
      if (!claim.proposition) {
        walker.prove_step(i);
      } else if (!walker.prove_case(i)) {
        return std::nullopt;
      }
      certificate.parts[i].advice = std::exchange(advisor.advice, {});
    }
  } catch (const Rejected&) {
    return std::nullopt;
  } catch (const OutsideDomain&) {
    return std::nullopt;
  }
  const auto verdict = Kernel::check(system, claim, std::move(certificate));
  if (const auto* theorem = std::get_if<Theorem>(&verdict)) return *theorem;
  reason_for(std::get<Rejection>(verdict));
  return std::nullopt;
}

}  // namespace

std::optional<Theorem> prove_directly(const System& system, const Claim& claim, Certificate certificate,
                                      const Refuter& step) {
  return walk_and_check(system, claim, std::move(certificate), DirectAdvisor(step, false));
}

std::optional<Theorem> prove_by_telescoping(const System& system, const Bound& equality, const Term& antidifference) {
  DirectAdvisor advisor({}, false);
  advisor.antidifference = antidifference;
  return walk_and_check(system, {{equality}}, {.ranks = {{equality.function, variables(equality.variables)}}}, advisor);
}

// The first points are a theorem of their own. A cut would shift n, and multiply out `n^n` and every polynomial.
std::optional<Theorem> prove_by_earlier_points(const System& system, const Proposition& proposition,
                                               const Integer& start, int reach, const std::optional<Theorem>& lemma) {
  const std::string& name = proposition.variables.at(0).name;
  const Term n = variable(name);
  Proposition first = proposition;
  first.region = all_of({proposition.region, compare(n, Op::Less, start + reach)});
  const auto base = prove_directly(system, {{}, first}, {.cuts = {{name, start, start + reach}}});
  if (!base) return std::nullopt;
  Certificate step{.premises = {*base}, .instances = {{{n}, 0}}, .rank = {n}};
  for (int back = 1; back <= reach; ++back) step.instances.push_back({{n - back}});
  if (lemma) {
    step.premises.push_back(*lemma);
    step.instances.push_back({{n}, 1});
  }
  const auto by_chain = [&](const Sequent& facts) { return refute_chain(facts, Atom::variable(name)); };
  return walk_and_check(system, {{}, proposition}, step, DirectAdvisor(by_chain, true));
}

}  // namespace knaster
