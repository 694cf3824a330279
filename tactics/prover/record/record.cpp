#include "tactics/prover/record/record.hpp"

#include <algorithm>

namespace knaster::record {
namespace {

// The kernel has accepted this advice, so its refutations need not be checked again.
class Recorder final : public Advisor {
 public:
  Recorder(const Certificate& certificate, std::size_t part)
      : premises_(certificate.premises), advice_(certificate.parts.at(part).advice) {}

  bool refute(const Sequent& facts, const Need& need) override {
    const auto* refutation = std::get_if<Refute>(&next());
    if (refutation == nullptr) return false;
    tree.nodes[need.place].obligation = tree.obligations.size();
    tree.obligations.push_back({need, facts, refutation->proof});
    return true;
  }

  Advice at_call(const Path& path, const CallSite& site) override {
    tree.calls.push_back({path.place, site.term, site.args, site.frame.unfolded, next()});
    return tree.calls.back().advice;
  }

  UseRange at_range(const Path& path, const RangeSite& site) override {
    const auto* use = std::get_if<UseRange>(&next());
    tree.ranges.push_back({path.place, site.term, site.frame.values, site.index, site.first, site.last,
                           use == nullptr ? UseRange{} : *use});
    return tree.ranges.back().use;
  }

  std::size_t note(const Path& path, const Fact* fact, const Event& event) override {
    Node node{.kind = event.kind,
              .premise = event.kind == Event::Kind::Premise ? premise_with(event.bound) : event.premise,
              .granted = event.granted,
              .absurd = path.facts.absurd(),
              .parent = path.place};
    if (fact != nullptr) node.fact = *fact;
    if (event.term != nullptr) node.term = *event.term;
    if (event.frame != nullptr) node.values = event.frame->values;
    if (event.bound != nullptr) node.bound = *event.bound;
    if (event.need != nullptr) {
      node.need = event.need->kind;
      node.term = event.need->term;
    }
    tree.nodes[path.place].children.push_back(tree.nodes.size());
    tree.nodes.push_back(std::move(node));
    return tree.nodes.size() - 1;
  }

  Tree tree;

 private:
  const Advice& next() { return advice_.at(used_++); }

  [[nodiscard]] std::size_t premise_with(const Bound* bound) const {
    const auto has_it = [&](const Theorem& premise) {
      return std::ranges::any_of(premise.claim().bounds, [&](const Bound& each) { return &each == bound; });
    };
    return static_cast<std::size_t>(std::ranges::find_if(premises_, has_it) - premises_.begin());
  }

  const std::vector<Theorem>& premises_;
  const std::vector<Advice>& advice_;
  std::size_t used_ = 0;
};

}  // namespace

std::vector<std::size_t> Tree::path_to(std::size_t node) const {
  std::vector<std::size_t> path = {node};
  while (path.back() != 0) path.push_back(nodes.at(path.back()).parent);
  std::ranges::reverse(path);
  return path;
}

Tree tree_of(const Theorem& theorem, std::size_t part) {
  // A theorem that has forgotten a definition was checked with it, and its premises still hold it.
  System system = theorem.system();
  for (const Theorem& premise : theorem.certificate().premises) {
    for (const std::string& name : premise.system().names()) {
      if (system.find(name) == nullptr) system.define(premise.system().at(name));
    }
  }
  Evaluator evaluator(system);
  Recorder recorder(theorem.certificate(), part);
  Walker walker(system, theorem.claim(), theorem.certificate(), evaluator, recorder);
  if (theorem.claim().proposition) {
    insist(walker.prove_case(part), "a case that was accepted is false");
  } else {
    walker.prove_step(part);
  }
  recorder.tree.summands = walker.summands();
  return std::move(recorder.tree);
}

}  // namespace knaster::record
