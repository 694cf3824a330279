#include "repl/explain/trace.hpp"

#include <algorithm>

#include "core/kernel/walker.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster::explain {
namespace {

// The kernel has accepted this advice, so its refutations need not be checked again.
class Listener final : public Advisor {
 public:
  explicit Listener(const std::vector<Advice>& advice) : advice_(advice) {}

  bool refute(const Sequent& /*facts*/, const Need& need) override {
    const auto* refutation = std::get_if<Refute>(&advice_.at(used_++));
    if (refutation != nullptr && need.kind == Need::Kind::Claim) take_in(refutation->proof);
    return refutation != nullptr;
  }

  Advice at_call(const Path& /*path*/, const CallSite& site) override {
    const Advice& advice = advice_.at(used_++);
    if (std::holds_alternative<Unfold>(advice)) trace.unfoldings = std::max(trace.unfoldings, site.frame.unfolded + 1);
    if (const auto* run = std::get_if<Evaluate>(&advice)) {
      const Term evaluated = call(site.term.name(), {run->point.begin(), run->point.end()});
      if (std::count(trace.evaluated.begin(), trace.evaluated.end(), evaluated) == 0)
        trace.evaluated.push_back(evaluated);
    }
    return advice;
  }

  UseRange at_range(const Path& /*path*/, const RangeSite& site) override {
    const auto* found = std::get_if<UseRange>(&advice_.at(used_++));
    if (found == nullptr) return {};
    UseRange renamed = *found;
    for (UseRange::Telescope& telescope : renamed.telescopes) {
      telescope.antidifference =
          simplify(substitute(telescope.antidifference, {{site.index, variable(site.term.name())}}));
    }
    trace.ranges.emplace_back(site.term, std::move(renamed));
    return *found;
  }

  Trace trace;

 private:
  void take_in(const Proof& proof) {
    for (const Step& step : proof) {
      if (const auto* lemma = std::get_if<Lemma>(&step.rule)) trace.lemmas.insert(lemma->name);
      if (const auto* have = std::get_if<Have>(&step.rule)) take_in(have->opposite);
      trace.by_dominance = trace.by_dominance || std::holds_alternative<Dominance>(step.rule);
    }
  }

  const std::vector<Advice>& advice_;
  std::size_t used_ = 0;
};

}  // namespace

Trace trace_of(const Theorem& theorem, std::size_t bound) {
  Evaluator evaluator(theorem.system());
  Listener listener(theorem.certificate().parts.at(bound).advice);
  Walker(theorem.system(), theorem.claim(), theorem.certificate(), evaluator, listener).prove_step(bound);
  return std::move(listener.trace);
}

}  // namespace knaster::explain
