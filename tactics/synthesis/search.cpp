#include "tactics/synthesis/search.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/effort.hpp"
#include "core/syntax/printer.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/recurrence/calls.hpp"
#include "tactics/sampling/counterexample.hpp"
#include "tactics/synthesis/demands.hpp"
#include "tactics/synthesis/exponents.hpp"
#include "tactics/synthesis/interpolate.hpp"
#include "tactics/synthesis/linear/sequence.hpp"
#include "tactics/synthesis/methods.hpp"
#include "tactics/synthesis/plain.hpp"
#include "tactics/synthesis/sequences.hpp"

namespace knaster {
namespace {

constexpr int kMostFailuresOfAKind = 2;  // Of those that were costly.
constexpr int kMostCorrections = 4;

constexpr double kTightGap = 0.02;
constexpr double kLooseGap = 0.2;
constexpr double kCostOfStairs = 0.02;
constexpr std::size_t kFarPoints = 20;
// For the line that shows progress, which the prompt cuts to its width.
void announce(const std::string& doing, const Claim& claim) { set_activity(doing + " " + to_string(claim)); }

Relation allowed_by(const Equation& equation) {
  if (equation.sense == Sense::Equal) return Relation::Equal;
  return equation.sense == Sense::AtMost ? Relation::AtMost : Relation::AtLeast;
}

// A longer bound, or one that climbs in stairs, must be tighter to come first.
double rank_of(const Claim& claim, double gap) {
  const Term& value = claim.bounds[0].value;
  const bool stairs = contains(value, Op::Log) && (contains(value, Op::Floor) || contains(value, Op::Ceil));
  return (gap + (stairs ? kCostOfStairs : 1e-9)) * (1 + static_cast<double>(value.size()) / 100);
}

// Whether the term has a fractional power, a logarithm, and a rounding. The prover tends to treat those of a kind
// alike.
std::vector<bool> kind_of(const Term& value) {
  const auto fractional = [](const Term& raised) { return is_constant(raised[1]) && !expand(raised[1]).is_integral(); };
  return {std::ranges::any_of(subterms(value, Op::Power), fractional),
          contains(value, Op::Log) || contains(value, Op::Ln), contains(value, Op::Floor) || contains(value, Op::Ceil)};
}

// How far each bound falls behind the best of them where the solution cannot be evaluated. This tells a bound of the
// right order from one that only bends to the sample.
std::vector<double> far_losses(Observations& observations, const std::vector<Bound>& bounds) {
  std::vector<double> losses(bounds.size());
  if (bounds.size() < 2) return losses;
  std::vector<Point> far = observations.sample(bounds[0]).far;
  std::erase_if(far, [](const Point& point) { return size_of(point) < 1 << 26; });
  const std::size_t stride = far.size() / kFarPoints + 1;
  const int sign = bounds[0].limits_above() ? 1 : -1;
  for (std::size_t i = 0; i < far.size(); i += stride) {
    std::vector<std::optional<Rational>> values;
    std::optional<Rational> best;
    for (const Bound& bound : bounds) {
      const auto value = observations.value(observations.formula(bound.value, bound.variables), far[i]);
      values.push_back(value ? std::optional(value->value * sign) : std::nullopt);
      if (value && (!best || *values.back() < *best)) best = values.back();
    }
    for (std::size_t j = 0; j < bounds.size() && best; ++j) {
      // With several variables, the solution may be small out there, and constants should not count.
      const Rational scale = cln::max(far[i].size() > 1 ? 1 << 20 : 1, cln::abs(*best));
      const double loss = values[j] ? to_double((*values[j] - *best) / scale) : 0;
      losses[j] += std::log1p(std::min(loss, 1e9)) / kFarPoints;
    }
  }
  return losses;
}

// The formula for an inner call may say too little about where the outer one goes, and unfolding then helps.
Attempt prove_closed_form(const Context& context, const Claim& claim) {
  if (!has_nested_calls(context.system, claim.bounds[0].function)) return prove(context, claim);
  const auto plain = try_stage(stage::kBeforeUnfolding, [&] { return std::optional(prove(context, claim)); });
  if (plain && (plain->theorem || find_counterexample(context, claim, false))) return *plain;
  return prove(context, claim, {.unfold = 2});
}

Outcome failure(Reason reason, Claim claim = {}) { return {.claim = std::move(claim), .reason = std::move(reason)}; }

}  // namespace

Outcome prove_filled(const Context& context, const Claim& claim, const Substitution& values) {
  Claim filled = fill_holes(claim, values);
  for (Bound& bound : filled.bounds) bound.value = without_idle_cases(context.system, bound);
  const Attempt attempt = prove(context, filled);
  return {.claim = filled, .theorem = attempt.theorem, .reason = attempt.reason, .commands = attempt.commands};
}

BoundSearch::BoundSearch(Context context, const std::string& function)
    : context_(std::move(context)),
      options_{.plain = true, .observations = std::make_shared<Observations>(context_.system)} {
  members_.emplace_back(*options_.observations, function);
  for (const std::string& name : std::set(structure().group)) {
    if (name != function) members_.emplace_back(*options_.observations, name);
  }
}

std::set<std::string> BoundSearch::callees() const {
  std::set<std::string> names;
  for (const Structure& member : members_) {
    for (const Piece& piece : member.recursive) names.merge(names_of(if_else(piece.guard, piece.value, 0), Op::Call));
  }
  std::erase_if(names, [&](const std::string& name) { return structure().group.contains(name); });
  return names;
}

void BoundSearch::learn(const Outcome& lemma) {
  context_.theorems.add(*lemma.theorem);
  for (const Bound& bound : lemma.claim.bounds) add_new(lemmas_, bound);
}

Reason BoundSearch::trouble() {
  const Sample& sample = options_.observations->sample(bound_on(structure().equation, Relation::Equal, 0));
  if (sample.trouble.empty() && sample.known.empty()) return reason::kNoValues;
  return sample.trouble;
}

Outcome BoundSearch::part_of(Outcome whole, std::size_t index) const {
  if (!whole.proved() || (whole.claim.bounds.size() == 1 && lemmas_.empty())) return whole;
  const Claim part{{whole.claim.bounds[index]}};
  const Attempt attempt = deduce(context_, part, {*whole.theorem});
  whole.claim.bounds.insert(whole.claim.bounds.end(), lemmas_.begin(), lemmas_.end());
  return {.claim = part,
          .theorem = attempt.theorem,
          .reason = attempt.reason,
          .details = whole.details,
          .commands = {{Verb::Strengthen, whole.claim}}};
}

std::optional<Claim> BoundSearch::closed_forms(const Solver& solver, const std::vector<Point>& extra) {
  Claim claim;
  for (const Structure& member : members_) {
    const auto value = solver(member, extra);
    if (!value) return std::nullopt;
    claim.bounds.push_back(bound_on(member.equation, allowed_by(member.equation), *value));
  }
  return claim;
}

Outcome BoundSearch::exact() {
  Outcome likely;
  Observations& seen = *options_.observations;
  const std::vector<std::pair<Stage, Solver>> solvers = {
      {stage::kAsPlainEquation.fixed(),
       [&](auto& member, auto&) { return as_plain_equation(context_.system, member, linear::OpenSums::Smooth); }},
      {stage::kByRoots.fixed(), [&](auto& member, auto&) { return by_guessed_recurrence(seen, member); }},
      {stage::kByValues.fixed(), [&](auto& member, auto& extra) { return interpolate_sums(seen, member, extra); }},
      {stage::kByValues.fixed(), [&](auto& member, auto& extra) { return interpolate(seen, member, extra); }},
      {stage::kBySum.fixed(),
       [&](auto& member, auto&) { return as_plain_equation(context_.system, member, linear::OpenSums::Any); }},
      {stage::kByExponents.fixed(), [&](auto& member, auto&) { return by_exponents(seen, member); }},
  };
  const Stage proof = stage::kClosedFormProof.fixed();
  for (const auto& solver : solvers) {
    std::vector<Point> extra;
    Claim last;
    for (int round = 0; round < kMostCorrections; ++round) {
      set_activity("looking for a closed form");
      const auto claim = try_stage(solver.first, [&] { return closed_forms(solver.second, extra); });
      if (!claim || *claim == last || (!likely.claim.bounds.empty() && claim->bounds[0] == likely.claim.bounds[0]))
        break;
      last = *claim;
      announce("proving", *claim);
      const auto settle = [&]() -> std::optional<Outcome> {
        const Attempt attempt = prove_closed_form(context_, *claim);
        if (attempt.theorem)
          return part_of({.claim = *claim, .theorem = attempt.theorem, .commands = attempt.commands}, 0);
        extra.insert(extra.end(), attempt.suspects.begin(), attempt.suspects.end());
        const auto wrong = find_counterexample(context_, *claim, false);
        if (!wrong) return failure(attempt.reason, {{claim->bounds[0]}});
        extra.push_back(wrong->point);
        return std::nullopt;
      };
      const auto outcome = try_stage(proof, settle, std::optional(failure(reason::kOutOfEffort, {{claim->bounds[0]}})));
      if (outcome && outcome->proved()) return *outcome;
      if (outcome && (round > 0 || likely.claim.bounds.empty())) likely = *outcome;
    }
  }
  return likely;
}

std::vector<BoundSearch::Template> BoundSearch::templates(Relation side, const std::vector<Term>& terms) {
  std::vector<std::vector<Basis>> bases;
  for (const Structure& member : members_) {
    if (terms.empty() || member.equation.variables != structure().equation.variables) {
      bases.push_back(bases_for(*options_.observations, member, side));
      continue;
    }
    Basis given{terms};
    add_new(given.terms, Term(1));
    bases.push_back({given});
    if (member.recursive.size() > 1) bases.back().push_back({given.terms, true});
  }
  std::vector<Template> claims;
  for (std::size_t i = 0; i < bases[0].size(); ++i) {
    Claim claim;
    for (std::size_t j = 0; j < members_.size(); ++j) {
      const std::string prefix = (side == Relation::AtMost ? "u" : "l") + (j == 0 ? "" : members_[j].equation.name);
      const Basis& basis = bases[j][std::min(i, bases[j].size() - 1)];
      claim.bounds.push_back(bound_on(members_[j].equation, side, template_of(members_[j], basis, prefix)));
    }
    claims.push_back({claim, bases[0][i].worth_above});
  }
  return claims;
}

Outcome BoundSearch::prove_in_turn(std::vector<Entry> entries, Method method, const Stage& proof) {
  std::vector<Bound> bounds;
  for (const Entry& entry : entries) bounds.push_back(entry.candidate.claim.bounds[0]);
  const std::vector<double> losses = far_losses(*options_.observations, bounds);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    entries[i].rank = rank_of(entries[i].candidate.claim, std::log1p(entries[i].candidate.gap) + losses[i]);
  }
  std::ranges::stable_sort(entries, {}, &Entry::rank);
  Outcome first;
  std::vector<Claim> tried;
  std::map<std::vector<bool>, int> failures;
  for (Entry& entry : entries) {
    const std::vector<bool> kind = kind_of(entry.candidate.claim.bounds[0].value);
    if (failures[kind] >= kMostFailuresOfAKind && std::ranges::count(kind, true) > 0) continue;
    const std::int64_t start = effort_spent();
    const auto outcome = try_stage(proof, [&]() -> std::optional<Outcome> {
      if (std::ranges::find(tried, entry.candidate.claim) != tried.end()) return Outcome{};
      tried.push_back(entry.candidate.claim);
      announce("proving", entry.candidate.claim);
      if (method == Method::Linear) return entry.fitter.prove();
      if (method == Method::Iteration) return by_iteration(context_, entry.claim, entry.fitter, options_);
      return by_quadratic_programme(context_, entry.claim, entry.fitter, *options_.observations);
    });
    const Relation side = entry.claim.bounds[0].relation;
    if (!outcome && entry.candidate.gap < kTightGap && entry.claim.bounds.size() == members_.size()) {
      unfinished_.try_emplace(side, entry.candidate);
    }
    if (outcome && outcome->proved()) {
      if (entry.candidate.gap < kLooseGap) unfinished_.erase(side);
      return *outcome;
    }
    if (effort_spent() - start > proof.most / 4) ++failures[kind];
    if (first.reason.empty() && !tried.empty()) {
      first = failure(outcome ? outcome->reason : reason::CandidateNotProved{tried[0], reason::kOutOfEffort}, tried[0]);
    }
  }
  return first;
}

// Candidates cost little beside proofs, so all are found first, and the tightest is tried first. Unlikely templates
// wait until the likely ones have failed, if one of those is close enough.
Outcome BoundSearch::best_of(const std::vector<Template>& templates, Method method) {
  const std::int64_t share = budget::kOneTemplate.units();
  Outcome first;
  Reason why_none;
  for (std::vector<Template> waiting = templates; !waiting.empty();) {
    std::vector<Entry> entries;
    double closest = HUGE_VAL;
    for (const auto& [claim, worth_above] : std::exchange(waiting, {})) {
      if (closest < std::max(worth_above, 1e-12)) {
        waiting.push_back({claim, worth_above});
        continue;
      }
      announce("fitting", claim);
      Fitter fitter(context_, claim, options_);
      const auto candidate = try_stage(stage::kTemplateFit.at_most(share / 2), [&] { return fitter.best(); });
      if (!candidate && why_none.empty()) why_none = fitter.reason();
      const auto plausible = [&](const auto& value) { return structure().is_plausible(value.second.number()); };
      if (!candidate || !std::ranges::all_of(candidate->values, plausible)) continue;
      closest = std::min(closest, candidate->gap);
      entries.push_back({claim, std::move(fitter), *candidate});
    }
    Outcome outcome = prove_in_turn(std::move(entries), method, stage::kTemplateProof.at_most(share));
    if (outcome.proved()) return outcome;
    if (first.reason.empty()) first = outcome;
  }
  if (!first.reason.empty()) return first;
  return failure(reason::NoTemplate{why_none.empty() ? Claim{} : Claim{{templates[0].claim.bounds[0]}}, why_none});
}

Outcome BoundSearch::bound(Relation side, Method method, const std::vector<Term>& terms) {
  const Relation allowed = allowed_by(structure().equation);
  if (allowed != Relation::Equal && allowed != side) {
    return failure(reason::OpenSide{structure().equation.name, side == Relation::AtMost});
  }
  return within(effort_left(), [&] { return part_of(best_of(templates(side, terms), method), 0); })
      .value_or(failure(reason::kOutOfEffort));
}

Outcome BoundSearch::proof_of(const Claim& claim) const {
  const Attempt attempt = prove(context_, claim);
  return part_of({.claim = claim, .theorem = attempt.theorem, .commands = attempt.commands}, 0);
}

Outcome BoundSearch::second_try(Relation side) {
  const auto found = unfinished_.find(side);
  if (found == unfinished_.end()) return {};
  announce("proving", found->second.claim);
  return try_stage(stage::kSecondTry, [&] { return proof_of(found->second.claim); });
}

Outcome BoundSearch::plain_bound(Relation side, const std::optional<Term>& rival) {
  const auto search = [&] {
    for (const Bound& bound : plain_guesses(*options_.observations, structure(), side, rival)) {
      if (Outcome outcome = proof_of({{bound}}); outcome.proved()) return outcome;
    }
    return Outcome{};
  };
  return try_stage(stage::kPlainBound, search);
}

std::vector<Outcome> BoundSearch::enclosure() {
  const std::vector<Template> lower = templates(Relation::AtLeast, {});
  const std::vector<Template> upper = templates(Relation::AtMost, {});
  std::vector<Template> both;
  for (std::size_t back = std::min(lower.size(), upper.size()); back > 0; --back) {
    both.push_back(lower[lower.size() - back]);
    for (const Bound& bound : upper[upper.size() - back].claim.bounds) both.back().claim.bounds.push_back(bound);
  }
  const Outcome whole = best_of(both, Method::Linear);
  if (!whole.proved()) return {};
  return {part_of(whole, 0), part_of(whole, members_.size())};
}

}  // namespace knaster
