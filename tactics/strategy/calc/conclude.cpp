// The theorems of the links are the premises of one induction, in which no equation is unfolded: the step is the
// chains' own.
#include "tactics/strategy/calc/conclude.hpp"

#include <algorithm>

#include "core/kernel/shape.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/prover/statements/prove.hpp"
#include "tactics/strategy/auto.hpp"
#include "tactics/strategy/calc/likeness.hpp"

namespace knaster::calc {
namespace {

constexpr int kMostBasePoints = 20'000;
// With further variables, each base value is a statement of its own.
constexpr int kMostBaseValues = 4;

class Concluder {
 public:
  Concluder(const Context& context, const Task& task, const std::vector<CheckedChain>& chains)
      : context_(context),
        task_(task),
        chains_(chains),
        facts_(context, task.whole.variables, task.whole.region, task.parameters) {}

  Conclusion run() {
    const std::vector<Gap> needs = uncovered();
    std::vector<Term> conditions;
    for (const Gap& need : needs) conditions.push_back(need.condition);
    const Term left = any_of(conditions);
    find_starts(left);
    Conclusion result;
    for (const Gap& need : needs) {
      if (!facts_.holds(implication(need.condition, early()))) result.gaps.push_back(described(need, early()));
    }
    if (!result.gaps.empty()) return result;

    const Facts base = facts_.where(is_line() ? early() : all_of({early(), left}));
    result.base = all_of({base.region(), left});
    const auto lemma = try_stage(stage::kChainBase, [&] { return prove_base(base); });
    if (lemma) {
      result.outcome = joined(*lemma);
    } else if (!refute_base(base, result)) {
      for (const Gap& need : needs) result.gaps.push_back(described(need, truth(false)));
    }
    return result;
  }

 private:
  [[nodiscard]] bool is_line() const { return task_.whole.variables.size() == 1 && task_.integers.size() == 1; }

  [[nodiscard]] std::vector<Gap> uncovered() const {
    std::vector<Gap> needs;
    for (std::size_t part = 0; part < task_.parts.size(); ++part) {
      std::vector<Term> at_most;
      std::vector<Term> at_least;
      for (const CheckedChain& chain : chains_) {
        for (const Cover& cover : chain.covers) {
          if (cover.part == part && cover.at_most) at_most.push_back(chain.placement.covered());
          if (cover.part == part && cover.at_least) at_least.push_back(chain.placement.covered());
        }
      }
      const auto& [region, condition] = task_.parts[part];
      const auto add = [&, &own = region](const Term& statement, const std::vector<Term>& covered) {
        needs.push_back({statement, all_of({own, negation(any_of(covered))})});
      };
      if (at_most == at_least) {
        add(condition, at_most);
        continue;
      }
      add(compare(condition[0], Op::LessEqual, condition[1]), at_most);
      add(compare(condition[0], Op::GreaterEqual, condition[1]), at_least);
    }
    return needs;
  }

  // For each integer variable, the value from which the chains take over.
  void find_starts(const Term& left) {
    constexpr int kMostRounds = 12;
    for (const std::string& name : task_.integers) {
      const Integer least = task_.least(name);
      const Integer limit = least + (is_line() ? kMostBasePoints : kMostBaseValues);
      Integer start = least;
      for (const CheckedChain& chain : chains_) {
        const auto first = interval_of(name, simplify(chain.placement.covered())).least;
        if (first && *first <= limit) start = cln::max(start, *first);
      }
      if (const auto most = interval_of(name, task_.whole.region).most; is_line() && most && *most < limit)
        start = *most + 1;
      starts_[name] = start;
      // A condition such as `floor(n/2) >= 2` does not say where it begins.
      for (int round = 0; is_line() && round <= kMostRounds; ++round) {
        const auto point = facts_.failure_of(implication(left, early()));
        if (!point) break;
        starts_[name] = round == kMostRounds ? start : floor_of(point->point.at(name).number()) + 1;
      }
    }
  }

  // The points that need no chain.
  [[nodiscard]] Term early() const {
    std::vector<Term> conditions;
    for (const auto& [name, start] : starts_) {
      if (start > task_.least(name)) conditions.push_back(compare(variable(name), Op::Less, start));
    }
    for (const Course& course : task_.courses) {
      if (!is_line() && course.start.is(Op::Call) && !course.backwards && subterms(course.start, Op::Call).size() == 1)
        conditions.push_back(at_base_case(context_.system, course.start));
    }
    return any_of(conditions);
  }

  [[nodiscard]] Gap described(Gap gap, const Term& excused) const {
    const Term open = all_of({gap.condition, negation(excused)});
    // The very first point is a poor example, since it would be left to evaluation.
    const Term later =
        is_line() ? compare(variable(task_.integers[0]), Op::Greater, task_.least(task_.integers[0])) : truth(true);
    auto point = facts_.where(later).failure_of(negation(open));
    if (!point) point = facts_.failure_of(negation(open));
    if (point) gap.example = point->point;
    const bool has_reals = !std::ranges::all_of(task_.whole.variables, &Variable::integer);
    if (has_reals) {
      // The simplifier takes every variable for an integer.
      gap.condition = open;
      return gap;
    }
    std::vector<Term> given = {task_.whole.region};
    for (const Term& part : conjuncts(simplify(negation(excused)))) given.push_back(part);
    const Term frame = simplify(all_of(given));
    const Term own = simplify_condition(gap.condition, frame);
    gap.condition = all_of({simplify_condition(frame, own), own});
    return gap;
  }

  [[nodiscard]] std::optional<Theorem> prove_base(const Facts& base) const {
    using statements::Unfolding;
    const Proposition proposition = base.stating(task_.whole.conclusion);
    statements::Scheme scheme{{.premises = definedness_for(context_, proposition)}};
    for (const auto& [name, start] : starts_) scheme.certificate.cuts.push_back({name, task_.least(name), start});
    for (const Unfolding unfolding : {Unfolding::None, Unfolding::Goal}) {
      scheme.unfolding = unfolding;
      const statements::Result result = statements::follow(context_, proposition, scheme);
      if (result.theorem || result.false_at_base) return result.theorem;
    }
    return std::nullopt;
  }

  bool refute_base(const Facts& base, Conclusion& result) const {
    for (const bool far : {false, true}) {
      for (const Part& part : task_.parts) {
        const auto failure = base.where(part.region).failure_of(part.condition, far);
        if (!failure) continue;
        Link wrong{.condition = part.condition, .fault = Fault::False, .point = failure->point};
        Outcome outcome{.claim = task_.claim};
        if (!failure->has_value) {
          outcome.reason = reason::NoValueAt{failure->point, base.complaint_at(part.condition, failure->point)};
          result.outcome = outcome;
          return true;
        }
        const auto verdict = refute_at(context_.system, task_.claim, failure->point);
        if (!std::holds_alternative<Disproof>(verdict)) continue;
        outcome.disproof = std::get<Disproof>(verdict);
        if (const auto sides = sides_of(part.condition)) {
          wrong.left = base.value_at(sides->first, wrong.point);
          wrong.right = base.value_at(sides->second, wrong.point);
        }
        result.outcome = outcome;
        result.false_base = wrong;
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] std::vector<const Link*> links_of(const CheckedChain& chain) const {
    std::vector<const Link*> links;
    for (const Link& link : chain.links) links.push_back(&link);
    for (const Link& link : chain.implied) links.push_back(&link);
    return links;
  }

  void add_chain(const CheckedChain& chain, Certificate& certificate) const {
    const Placement& placement = chain.placement;
    // Where the chain says nothing, its points may be fractions, or have no value.
    const Term covered = placement.covered();
    std::vector<Use> uses;
    for (const Link* link : links_of(chain)) {
      for (const Use& use : link->uses) {
        if (std::ranges::count(uses, use.point, &Use::point) > 0) continue;
        uses.push_back(use);
        Instance& instance = certificate.instances.emplace_back();
        for (const std::string& name : task_.whole.names())
          instance.point.push_back(if_else(covered, substitute(use.point.at(name), placement.inverse), variable(name)));
      }
    }
    for (const Link* link : links_of(chain)) {
      for (const Theorem& theorem : link->warrant.theorems) {
        certificate.premises.push_back(theorem);
        Instance instance{{}, certificate.premises.size() - 1};
        for (const std::string& name : theorem.claim().proposition->names()) {
          const Term value = substitute(variable(name), placement.inverse);
          instance.point.push_back(value.is(Op::Variable) ? value : if_else(placement.reached, value, 0));
        }
        certificate.instances.push_back(std::move(instance));
      }
    }
  }

  [[nodiscard]] std::optional<Theorem> deduced(const Proposition& wanted, statements::Scheme scheme) const {
    append(scheme.certificate.premises, definedness_for(context_, wanted));
    scheme.unfolding = statements::Unfolding::None;
    return statements::follow(context_, wanted, std::move(scheme)).theorem;
  }

  [[nodiscard]] std::optional<Theorem> by_links(const Theorem& base) const {
    const bool has_loose_link = std::ranges::any_of(chains_, [&](const CheckedChain& chain) {
      return std::ranges::any_of(links_of(chain), [](const Link* link) { return !link->warrant.whole; });
    });
    if (has_loose_link) return std::nullopt;
    Certificate certificate{.premises = {base}, .instances = {{variables(task_.whole.names()), 0}}};
    for (const CheckedChain& chain : chains_) add_chain(chain, certificate);
    const auto is_hypothesis = [](const Instance& instance) { return !instance.premise; };
    if (std::ranges::any_of(certificate.instances, is_hypothesis)) certificate.rank = chains_.back().ranks.at(0);
    const auto whole = deduced(task_.whole, {certificate});
    if (!whole || task_.claim.proposition) return whole;
    std::vector<Theorem> sides;
    for (const Bound& bound : task_.claim.bounds) {
      const Proposition wanted = proposition_of(context_.system, bound);
      if (!always_has_value(wanted.region)) return std::nullopt;
      const auto side = wanted == task_.whole
                            ? whole
                            : deduced(wanted, {{.premises = {*whole}, .instances = {{variables(wanted.names()), 0}}}});
      if (!side) return std::nullopt;
      sides.push_back(*side);
    }
    return statements::theorem_in(Kernel::as_bounds(context_.system, task_.claim, sides));
  }

  // The same claim by one plain induction, if that is quickly found. `explain` and the exports read it far better than
  // a lemma for each link.
  [[nodiscard]] Theorem plainest(const Theorem& by_links) const {
    const Claim& claim = task_.claim;
    const auto plain = try_stage(stage::kPlainProof, [&] {
      return claim.proposition ? statements::prove(context_, *claim.proposition).theorem
                               : prove(context_, claim).theorem;
    });
    return plain && plain->assumptions() == by_links.assumptions() ? *plain : by_links;
  }

  [[nodiscard]] Outcome joined(const Theorem& base) const {
    if (const auto theorem = try_stage(stage::kChainJoin, [&] { return by_links(base); }))
      return {.claim = task_.claim, .theorem = plainest(*theorem)};
    // A proposition cannot say "at every index", so a step under a range is proved again by the rule for bounds.
    const Outcome outcome = try_stage(
        stage::kChainInduction, [&] { return automatic(context_, task_.claim); }, Outcome{.claim = task_.claim});
    if (outcome.proved()) return {.claim = task_.claim, .theorem = outcome.theorem};
    return {.claim = task_.claim,
            .reason = reason::Error{"every link and base case holds, but no proof that joins them was found"}};
  }

  const Context& context_;
  const Task& task_;
  const std::vector<CheckedChain>& chains_;
  Facts facts_;
  std::map<std::string, Integer> starts_;
};

}  // namespace

Conclusion conclude(const Context& context, const Task& task, const std::vector<CheckedChain>& chains) {
  return Concluder(context, task, chains).run();
}

}  // namespace knaster::calc
