#include "tactics/prover/growth/direct.hpp"

#include "core/kernel/walker.hpp"
#include "tactics/base/outcome.hpp"
#include "tactics/prover/growth/chain.hpp"
#include "tactics/prover/inequality/refute.hpp"

namespace knaster {
namespace {

class DirectAdvisor final : public Advisor {
 public:
  explicit DirectAdvisor(std::optional<Atom> chain) : chain_(std::move(chain)) {}

  bool refute(const Sequent& facts, const Need& need) override {
    const bool prunes = need.kind == Need::Kind::Pruning;
    std::optional<Proof> proof;
    if (chain_) {
      proof = need.kind == Need::Kind::Claim ? refute_chain(facts, *chain_) : refute_without_calls(facts);
    } else {
      proof = prunes ? find_linear_refutation(facts) : find_refutation(facts).proof;
    }
    advice.push_back(proof ? Advice(Refute{std::move(*proof)}) : Advice(Proceed{}));
    return proof.has_value();
  }
  Advice at_call(const Path& /*path*/, const CallSite& site) override {
    const bool is_own = site.subject || (!site.known && site.frame.unfolded == 0);
    return advice.emplace_back(is_own ? Advice(Unfold{}) : Advice(Proceed{}));
  }
  UseRange at_range(const Path& /*path*/, const RangeSite& /*site*/) override {
    advice.emplace_back(UseRange{});
    return {};
  }

  std::vector<Advice> advice;

 private:
  std::optional<Atom> chain_;  // The one variable, if the facts are linear in the calls.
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

std::optional<Theorem> prove_directly(const System& system, const Claim& claim, Certificate certificate) {
  return walk_and_check(system, claim, std::move(certificate), DirectAdvisor(std::nullopt));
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
  return walk_and_check(system, {{}, proposition}, step, DirectAdvisor(Atom::variable(name)));
}

}  // namespace knaster
