// A plain formula is proved as a bound, which reads best when it is explained. One with a period or
// with sums over roots is proved as a proposition, whose cuts put n = period*q + r into the normal form at once.
#include "tactics/prover/identity/closed_forms.hpp"

#include "core/kernel/walker.hpp"
#include "core/syntax/root_sums.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/prover/identity/algebra.hpp"
#include "tactics/prover/induction/termination.hpp"
#include "tactics/prover/induction/terms.hpp"
#include "tactics/prover/statements/layout.hpp"

namespace knaster::identity {
namespace {

constexpr int kMostTermsTaken = 64;
constexpr int kMostFirstCases = 3;

struct Unproved {};

class StepGuide final : public Advisor {
 public:
  StepGuide(const System& system, const Claim& claim, std::set<std::string> solved)
      : system_(system), solved_(std::move(solved)), as_bounds_(!claim.proposition) {}

  // The call at `differenced`, if there is one, is unfolded although the hypothesis gives its value.
  void begin(std::optional<Poly> differenced = {}) {
    differenced_ = std::move(differenced);
    advice.clear();
    lowest_.clear();
    ranges_.clear();
  }

  bool refute(const Sequent& facts, const Need& need) override {
    std::optional<Proof> proof = need.kind == Need::Kind::Claim ? std::nullopt : refute_by_signs(facts);
    if (!proof && need.kind != Need::Kind::Pruning) proof = refute_by_algebra(facts);
    if (!proof && need.kind != Need::Kind::Pruning) throw Unproved{};
    const bool found = proof.has_value();
    advice.push_back(found ? Advice(Refute{*std::move(proof)}) : Advice(Proceed{}));
    return found;
  }

  Advice at_call(const Path& /*path*/, const CallSite& site) override {
    return advice.emplace_back(unfolds(site) ? Advice(Unfold{}) : Proceed{});
  }

  UseRange at_range(const Path& path, const RangeSite& site) override {
    UseRange use{terms_to_take(path, site)};
    ranges_.push_back({site.summand, site.first, site.last});
    advice.emplace_back(use);
    return use;
  }

  std::vector<Advice> advice;

 private:
  bool unfolds(const CallSite& site) {
    const std::string& function = site.term.name();
    if (site.subject) return true;
    if (as_bounds_ || site.frame.quoted > 0 || statements::reads_index(site.args)) return false;
    const Poly& argument = site.args[0];
    if (!solved_.contains(function) && !is_root_sum(function)) return false;
    if (argument.rational()) return true;
    if (solved_.contains(function)) return !site.frame.granted || argument == differenced_;
    // The lowest call comes first. The rest are written in as many as the polynomial has roots.
    const auto above = (argument - lowest_.try_emplace(function, argument).first->second).rational();
    return above && *above >= root_count(system_.at(function));
  }

  // All those of a short range. Of a long one, those that it has beyond the like ranges before it, lowest first.
  [[nodiscard]] std::vector<Term> terms_to_take(const Path& path, const RangeSite& site) const {
    const auto last = induction::term_of(site.last);
    if (!last || !site.term.is_accumulation() || statements::reads_index({site.last})) return {};
    const auto longest = path.facts.interval(site.last - site.first + 1).high;
    Rational count = longest && longest->value <= kMostTermsTaken ? longest->value : Rational(0);
    for (const statements::Layout::Range& other : ranges_) {
      const Rational beyond = other.summand == site.summand ? (site.last - other.last).rational().value_or(0) : 0;
      if (beyond <= kMostTermsTaken) count = cln::max(count, beyond);
    }
    std::vector<Term> indices;
    for (Integer back = floor_of(count) - 1; back >= 0; --back) indices.push_back(*last - back);
    return indices;
  }

  const System& system_;
  std::set<std::string> solved_;
  bool as_bounds_;
  std::optional<Poly> differenced_;
  std::map<std::string, Poly> lowest_;
  std::vector<statements::Layout::Range> ranges_;
};

// `walk` fills in the advice.
template <typename Walk>
std::optional<Theorem> checked(const System& system, const Claim& claim, std::set<std::string> solved,
                               Certificate certificate, Walk walk) {
  std::vector<Certificate::Part> parts = certificate.parts;
  try {
    StepGuide guide(system, claim, std::move(solved));
    Evaluator evaluator(system);
    Walker walker(system, claim, certificate, evaluator, guide);
    // The step is the last case of a proposition, and the likeliest to fail.
    for (std::size_t i = parts.size(); i-- > 0;) {
      guide.begin();
      walk(walker, guide, i);
      parts[i].advice = std::move(guide.advice);
    }
  } catch (const Unproved&) {
    return std::nullopt;
  } catch (const OutsideDomain&) {
    return std::nullopt;
  } catch (const Rejected&) {
    return std::nullopt;
  }
  certificate.parts = std::move(parts);
  return statements::theorem_in(Kernel::check(system, claim, std::move(certificate)));
}

std::optional<Theorem> checked_bound(const System& system, const Bound& bound, Certificate certificate) {
  certificate.parts.resize(1);
  return checked(system, {{bound}}, {bound.function}, std::move(certificate),
                 [](Walker& walker, StepGuide& /*guide*/, std::size_t part) { walker.prove_step(part); });
}

Integer first_point(const System& system, const Bound& bound) {
  return interval_of(bound.variables[0], bound.extent(system)).least.value();
}

std::optional<Theorem> checked_proposition(const System& system, const Proposition& proposition,
                                           const std::set<std::string>& solved, Certificate certificate,
                                           bool differences) {
  const Claim claim{{}, proposition};
  const Cut cut = certificate.cuts[0];
  const bool evaluated = parameters_of(system, claim.functions()).variables.empty();
  certificate.parts.resize(count_cases(certificate.cuts));
  return checked(system, claim, solved, std::move(certificate), [&](Walker& walker, StepGuide& guide, std::size_t i) {
    const Integer start = cut.first + static_cast<int>(i) - 1;
    if (i > 0 && start < cut.from && evaluated) return;
    if (differences) guide.begin(Poly(Atom::variable(cut.variable)).scaled(cut.period) + (start - 1));
    if (!walker.prove_case(i)) throw Unproved{};
  });
}

std::optional<Theorem> by_cuts(const System& system, const Claim& claim, const Induction& induction,
                               const std::vector<Theorem>& premises) {
  const Bound& own = claim.bounds[0];
  const std::string& name = own.variables[0];
  const Term n = variable(name);
  const Integer first = first_point(system, own);
  Integer shared = first;
  std::set<std::string> solved;
  std::vector<Term> equalities = induction.lemmas;
  for (const Bound& bound : claim.bounds) {
    solved.insert(bound.function);
    shared = cln::max(shared, first_point(system, bound));
    equalities.push_back(substitute(bound.statement(), {{bound.variables[0], n}}));
  }
  const Proposition alone = proposition_of(system, own);
  const Proposition joint =
      equalities.size() == 1 ? alone : Proposition{{{name}}, compare(n, Op::GreaterEqual, shared), all_of(equalities)};
  Certificate step{.premises = premises,
                   .cuts = {{name, shared, cln::max(shared, induction.from), induction.period}},
                   .rank = {n - shared}};
  for (auto shift = induction.shifts.rbegin(); shift != induction.shifts.rend(); ++shift)
    step.instances.push_back({{n - *shift}});
  auto theorem = checked_proposition(system, joint, solved, std::move(step), induction.differences);
  if (theorem && equalities.size() > 1) {
    Certificate part{.premises = premises,
                     .cuts = {{name, first, cln::max(shared, induction.from), induction.period}},
                     .instances = {{{n}, premises.size()}}};
    part.premises.push_back(*theorem);
    theorem = checked_proposition(system, alone, solved, std::move(part), false);
  }
  return theorem ? statements::theorem_in(Kernel::as_bounds(system, {{own}}, {*theorem})) : std::nullopt;
}

}  // namespace

std::optional<Theorem> prove_sequence(const Context& context, const Claim& claim, const Induction& induction,
                                      std::vector<Theorem> premises) {
  const System& system = context.system;
  const Bound& bound = claim.bounds[0];
  bool plain = claim.bounds.size() == 1 && induction.period <= 2 && !induction.differences &&
               induction.lemmas.empty() && !(contains(bound.value, Op::Remainder) && contains(bound.value, Op::Cases));
  // With parameters nothing is evaluated, and the first points are cases of the step.
  const bool evaluates = parameters_of(system, claim.functions()).variables.empty();
  const Integer first = first_point(system, bound);
  if (!evaluates) plain = plain && induction.period == 1 && induction.from - first <= kMostFirstCases;
  std::set<std::string> called = names_of(all_of(induction.lemmas), Op::Call);
  called.merge(claim.functions());
  for (const std::string& name : called) {
    if (!is_root_sum(name)) continue;
    const Equation& sum = system.at(name);
    const auto ends = prove_by_rank(system, bound_on(sum, Relation::Defined, 0), variable(sum.variables[0]));
    if (!ends) return std::nullopt;
    premises.push_back(*ends);
    plain = false;
  }
  // A call at the index of a sum is at no point that the hypothesis could be used at.
  const auto has_call = [](const Term& sum) { return contains(sum, Op::Call); };
  if (!plain && std::ranges::any_of(subterms(system.at(bound.function).body, Op::Sum), has_call)) {
    const auto ends = induction::termination_of(context, bound.function).theorem;
    if (!ends) return std::nullopt;
    premises.push_back(*ends);
  }
  if (!plain) return by_cuts(system, claim, induction, premises);
  Certificate certificate{
      .parts = {{}}, .premises = premises, .ranks = {{bound.function, {variable(bound.variables[0]) - first}}}};
  if (evaluates && induction.from > first) certificate.parts[0].evaluated = FiniteSet{{first}, {induction.from - 1}};
  auto theorem = checked_bound(system, bound, std::move(certificate));
  return theorem || evaluates ? theorem : by_cuts(system, claim, induction, premises);
}

std::optional<Theorem> prove_by_rank(const System& system, const Bound& bound, const Term& rank) {
  return checked_bound(system, bound, {.ranks = {{bound.function, {rank}}}});
}

}  // namespace knaster::identity
