#include "tactics/strategy/calc/facts.hpp"

#include <algorithm>

#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/base/trial.hpp"
#include "tactics/prover/proving.hpp"
#include "tactics/prover/statements/induction_schemes.hpp"
#include "tactics/prover/statements/matching.hpp"
#include "tactics/strategy/calc/likeness.hpp"

namespace knaster::calc {
namespace {

using statements::Summing;
using statements::Unfolding;

// The points at which a call, a range or a power of the lemma is one of the proposition's.
std::vector<std::vector<Term>> points_of_lemma(const Proposition& lemma, const Proposition& proposition) {
  constexpr std::size_t kMostPoints = 6;
  std::vector<std::vector<Term>> points = statements::matching_points(lemma, proposition);
  if (lemma.variables.size() != 1 || !lemma.variables[0].integer) return points;
  const std::string& name = lemma.variables[0].name;
  const auto is_whole = [&](const Term& value) {
    const auto is_integer = [&](const std::string& each) {
      return std::ranges::count(proposition.variables, Variable{each}) > 0;
    };
    return !contains(value, Op::Call) && (!contains(value, Op::Divide) || value.is(Op::Floor) || value.is(Op::Ceil)) &&
           std::ranges::all_of(subterms(value, Op::Number),
                               [](const Term& n) { return knaster::is_integer(n.number()); }) &&
           std::ranges::all_of(free_variables(value), is_integer);
  };
  for (const Term& pattern : inductive_parts(lemma.conclusion)) {
    for (const Term& term : subterms(proposition.conclusion, pattern.op())) {
      const Substitution found = are_akin(pattern, term) ? solve_pattern(pattern, term, {name}) : Substitution{};
      if (found.empty() || !is_whole(found.at(name)) || points.size() >= kMostPoints) continue;
      const auto is_it = [&](const std::vector<Term>& point) { return same_by_algebra(point[0], found.at(name)); };
      if (std::ranges::none_of(points, is_it)) points.push_back({found.at(name)});
    }
  }
  return points;
}

std::optional<std::string> variable_to_cut(const Proposition& proposition) {
  std::vector<std::string> names = statements::counting_variables(proposition);
  for (const auto& [name, integer] : proposition.variables) {
    if (integer) names.push_back(name);
  }
  return names.empty() ? std::nullopt : std::optional(names[0]);
}

}  // namespace

Facts::Facts(const Context& context, std::vector<Variable> variables, Term region, Parameters parameters)
    : context_(&context),
      variables_(std::move(variables)),
      region_(std::move(region)),
      parameters_(std::move(parameters)) {}

Facts Facts::where(const Term& condition) const {
  Facts narrower = *this;
  narrower.region_ = all_of({region_, condition});
  return narrower;
}

Facts Facts::with(const Variable& fresh) const {
  Facts wider = *this;
  wider.variables_.push_back(fresh);
  return wider;
}

Facts Facts::knowing(const Theorem& lemma) const {
  Facts richer = *this;
  append(richer.lemmas_, lemma.claim().is_asymptotic() ? lemma.certificate().premises : std::vector{lemma});
  return richer;
}

Facts Facts::inside(const Term& range, const std::string& index) const {
  const Term at = variable(index);
  return with({index}).where(all_of({compare(range[1], Op::LessEqual, at), compare(at, Op::LessEqual, range[2])}));
}

std::string Facts::unused_name(const std::string& stem) const {
  std::string name = stem;
  const auto is_taken = [&](const Variable& each) { return each.name == name; };
  while (std::ranges::any_of(variables_, is_taken) || std::ranges::any_of(parameters_.variables, is_taken)) name += "'";
  return name;
}

// A parameter is a variable like any other in a condition that does not call its equation.
Proposition Facts::stating(const Term& conclusion) const {
  Proposition proposition{variables_, region_, conclusion};
  const Parameters rigid = parameters_of(context_->system, names_of(conclusion, Op::Call));
  for (const Variable& each : parameters_.variables) {
    if (std::ranges::count(rigid.variables, each) == 0) proposition.variables.push_back(each);
  }
  if (proposition.variables.size() > variables_.size()) proposition.region = all_of({parameters_.allowed, region_});
  return proposition;
}

std::optional<Falsification> Facts::failure_of(const Term& conclusion, bool far) const {
  return try_stage(far ? stage::kLinkFar : stage::kLinkNear,
                   [&] { return falsify(context_->system, stating(conclusion), far); });
}

std::optional<Value> Facts::value_at(const Term& term, const Substitution& point) const {
  Evaluator evaluator(instantiate(context_->system, names_of(term, Op::Call), point));
  return trial(budget::kPreciseValue, [&] { return evaluator.precise_value(substitute(term, point)); }).result;
}

std::string Facts::complaint_at(const Term& conclusion, const Substitution& point) const {
  Evaluator evaluator(instantiate(context_->system, names_of(conclusion, Op::Call), point));
  const auto complaint = trial(budget::kPreciseValue, [&]() -> std::string {
    try {
      evaluator.holds(substitute(conclusion, point));
    } catch (const Undefined& problem) {
      return problem.what();
    }
    return "";
  });
  return complaint.result.value_or("");
}

std::optional<Theorem> Facts::attempt(const Term& conclusion, Unfolding unfolding, Summing summing,
                                      const std::optional<Premise>& premise) const {
  const Proposition proposition = stating(conclusion);
  statements::Scheme scheme{{.premises = definedness_for(*context_, proposition)}, unfolding, summing};
  Certificate& certificate = scheme.certificate;
  if (premise) {
    certificate.instances.push_back({premise->point, certificate.premises.size()});
    certificate.premises.push_back(premise->theorem);
  }
  for (const Theorem& lemma : lemmas_) {
    if (!is_usable(context_->system, lemma, names_of(conclusion, Op::Call))) continue;
    certificate.premises.push_back(lemma);
    if (!lemma.claim().proposition) continue;
    for (std::vector<Term>& point : points_of_lemma(*lemma.claim().proposition, proposition))
      certificate.instances.push_back({std::move(point), certificate.premises.size() - 1});
  }
  const auto follow = [&] {
    return try_stage(stage::kLinkAttempt, [&] {
      // To evaluate a call would be to use its equation.
      const bool may_evaluate = unfolding != Unfolding::None || !contains(conclusion, Op::Call);
      if (may_evaluate) return statements::follow_with_base_cases(*context_, proposition, scheme).theorem;
      if (!certificate.cuts.empty())
        certificate.cuts[0].period = statements::period_for(*context_, proposition, scheme);
      // An empty sum is a case of its own.
      if (!certificate.cuts.empty() && contains(conclusion, Op::Sum))
        certificate.cuts[0].from = certificate.cuts[0].first + 1;
      return statements::follow(*context_, proposition, scheme).theorem;
    });
  };
  if (auto theorem = follow()) return theorem;
  // Floors and signs may need residues, and an estimate may need its first points evaluated.
  const auto name = variable_to_cut(proposition);
  if (!name) return std::nullopt;
  const Integer first = interval_of(*name, proposition.region).least.value_or(0);
  certificate.cuts = {{*name, first, first}};
  return follow();
}

// That 133 | x gives 133 | 11*x + 133*y is linear, while the residues of 11^n and 12^n are many.
std::optional<Theorem> Facts::with_powers_as_integers(const Term& conclusion) const {
  std::vector<Term> powers = subterms(conclusion, Op::Power);
  std::erase_if(powers, [](const Term& each) {
    return !each[0].is(Op::Number) || !is_integer(each[0].number()) || each[0].number() < 2 ||
           free_variables(each[1]).empty();
  });
  if (powers.empty() || !opaque_parts(conclusion).empty()) return std::nullopt;
  const auto steps_above = [](const Term& high, const Term& low) -> std::optional<Term> {
    const Term gap = simplify(high[1] - low[1]);
    const bool is_above = high[0] == low[0] && gap.is(Op::Number) && is_integer(gap.number()) && gap.number() >= 0;
    return is_above ? std::optional(gap) : std::nullopt;
  };
  Facts wider = *this;
  Substitution values;
  const Term general = replace_parts(conclusion, [&](const Term& each) -> std::optional<Term> {
    if (std::ranges::count(powers, each) == 0) return std::nullopt;
    Term lowest = each;
    for (const Term& other : powers) {
      if (steps_above(lowest, other)) lowest = other;
    }
    auto entry = std::ranges::find_if(values, [&](const auto& known) { return same_by_algebra(known.second, lowest); });
    if (entry == values.end()) {
      entry = values.emplace(wider.unused_name("power"), lowest).first;
      wider = wider.with({entry->first});
    }
    return power(each[0], *steps_above(each, lowest)) * variable(entry->first);
  });
  const auto lemma =
      wider.failure_of(general) ? std::nullopt : wider.attempt(general, Unfolding::None, Summing::Nothing);
  if (!lemma) return std::nullopt;
  std::vector<Term> point;
  for (const std::string& name : lemma->claim().proposition->names())
    point.push_back(substitute(variable(name), values));
  return attempt(conclusion, Unfolding::None, Summing::Nothing, Premise{*lemma, point});
}

std::optional<Theorem> Facts::by_algebra(const Term& conclusion) const {
  if (auto theorem = contains(conclusion, Op::Remainder) ? with_powers_as_integers(conclusion) : std::nullopt)
    return theorem;
  return attempt(conclusion, Unfolding::None, Summing::Nothing);
}

std::optional<Theorem> Facts::by_equations(const Term& conclusion) const {
  if (!contains(conclusion, Op::Call)) return std::nullopt;
  // A call that a premise has met first stays as it is, so that only one side is unfolded.
  for (std::size_t kept = 2; conclusion.is_comparison() && kept-- > 0;) {
    if (!contains(conclusion[0], Op::Call) || !contains(conclusion[1], Op::Call)) break;
    const auto same = by_algebra(compare(conclusion[kept], Op::Equal, conclusion[kept]));
    if (!same) continue;
    const Premise pin{*same, variables(same->claim().proposition->names())};
    if (auto theorem = attempt(conclusion, Unfolding::Goal, Summing::Nothing, pin)) return theorem;
  }
  for (const Unfolding unfolding : {Unfolding::ToLowest, Unfolding::Goal}) {
    if (auto theorem = attempt(conclusion, unfolding, Summing::Nothing)) return theorem;
  }
  return std::nullopt;
}

std::optional<Theorem> Facts::by_summing(const Term& conclusion) const {
  if (!contains(conclusion, Op::Sum) && !contains(conclusion, Op::Product)) return std::nullopt;
  for (const Summing summing : {Summing::ClosedForms, Summing::Integrals}) {
    if (auto theorem = attempt(conclusion, Unfolding::None, summing)) return theorem;
  }
  if (contains(conclusion, Op::Call)) return std::nullopt;
  return try_stage(stage::kLinkAttempt,
                   [&] { return statements::prove(*context_, stating(conclusion), {.stored = false}).theorem; });
}

bool Facts::holds(const Term& conclusion) const {
  if (conclusion.is(Op::True)) return true;
  return !failure_of(conclusion) && by_algebra(conclusion).has_value();
}

std::vector<Theorem> definedness_for(const Context& context, const Proposition& proposition) {
  struct Known {
    std::map<std::string, std::optional<Theorem>> by_unknown;
  };
  std::vector<Theorem> theorems = statements::terminations_for(context, proposition);
  for (const std::string& name : names_of(proposition.conclusion, Op::Call)) {
    const auto speaks_of_it = [&](const Theorem& each) { return each.claim().functions().contains(name); };
    if (std::ranges::any_of(theorems, speaks_of_it)) continue;
    // A root of a call has a value only by the call's sign, which takes a fuller search.
    const auto [entry, is_new] = context.memory->of<Known>().by_unknown.try_emplace(name);
    const Claim defined{{bound_on(context.system.at(name), Relation::Defined, 0)}};
    if (is_new) entry->second = try_stage(stage::kLinkAttempt, [&] { return prove(context, defined).theorem; });
    if (entry->second) theorems.push_back(*entry->second);
  }
  return theorems;
}

bool is_usable(const System& system, const Theorem& theorem, const std::set<std::string>& functions) {
  const std::set<std::string> reached = system.reachable(functions);
  return theorem.holds_in(system) && std::ranges::all_of(theorem.system().names(), [&](const std::string& name) {
           return !system.at(name).least && (reached.contains(name) || system.at(name).parameters.empty());
         });
}

}  // namespace knaster::calc
