#include "repl/explain/program.hpp"

#include <algorithm>

#include "core/kernel/alternatives.hpp"
#include "core/syntax/affine.hpp"

namespace knaster::explain {
namespace {

// A choice gets the name of its index back, with a prime for each variable that has that name.
Substitution names_for_choices(const Bound& bound, const Alternative& alternative) {
  std::set<std::string> taken(bound.variables.begin(), bound.variables.end());
  Substitution names;
  for (const std::string& chosen : alternative.chosen) {
    std::string name = chosen.substr(0, chosen.find(' '));
    while (!taken.insert(name).second) name += '\'';
    names.emplace(chosen, variable(name));
  }
  return names;
}

Term bound_at_call(const Claim& claim, const Term& site) {
  std::vector<Term> cases;
  for (const Bound& bound : claim.bounds) {
    if (bound.function != site.name()) continue;
    const Substitution there = bind_all(bound.variables, site.args());
    cases.insert(cases.end(), {substitute(bound.region(), there), substitute(bound.value, there)});
  }
  return syntax::tidy(cases.size() == 2 ? cases[1] : Term(Op::Cases, cases));
}

void add_alternative(Document& document, const Claim& claim, const Bound& bound, const Alternative& alternative) {
  const Substitution names = names_for_choices(bound, alternative);
  const auto shown = [&](const Term& term) { return syntax::tidy(substitute(term, names)); };
  const auto is_never_reached = [&](const Term& site) {
    return std::ranges::find(claim.bounds, site.name(), &Bound::function)->condition.is(Op::False);
  };
  const Term guard = shown(all_of(alternative.guards));
  if (all_of(alternative.needs).is(Op::False) || std::ranges::any_of(alternative.calls, is_never_reached)) {
    document.emplace_back(Prose{"", Phrase("It never happens that ") + guard + "."});
    return;
  }
  Chain chain{shown(alternative.cost)};
  Term bounded = chain.left;
  for (const Term& site : alternative.calls) {
    chain.left = chain.left + shown(site);
    bounded = bounded + bound_at_call(claim, shown(site));
  }
  if (!alternative.calls.empty())
    chain.links.push_back({Op::LessEqual, bounded, "by the hypothesis, whose condition holds there"});
  chain.links.push_back({Op::LessEqual, bound.value, "the bound"});
  document.emplace_back(Prose{"", guard.is(Op::True) ? Phrase("Everywhere,") : Phrase("If ") + guard + ","});
  document.emplace_back(std::move(chain));
}

}  // namespace

Document argument_for_program(const Theorem& theorem, const std::string& heading) {
  const Claim& claim = whole_program(theorem).claim();
  const System& system = theorem.system();
  Document document = {Prose{heading,
                             "The right side of each equation is the greatest of its paths. Follow each path until it "
                             "meets one of these bounds, which are the hypothesis."}};
  for (const Bound& bound : claim.bounds) {
    if (!bound.condition.is(Op::False)) document.emplace_back(Display{formula(Claim{{bound}})});
  }
  for (const Bound& bound : claim.bounds) {
    if (bound.condition.is(Op::False)) continue;
    const Phrase where = bound.region().is(Op::True) ? Phrase() : Phrase(", where ") + bound.region();
    document.emplace_back(Prose{"Paths", Phrase("Start from ") + bound.subject() + where + "."});
    for (const Alternative& each : alternatives_of(system, bound.function, bound.variables, claim.functions())) {
      if (each != Alternative{}) add_alternative(document, claim, bound, each);
    }
  }
  document.emplace_back(
      Prose{"From above",
            system.at(claim.bounds[0].function).least
                ? "No bound is negative, so by the theorem of Knaster and Tarski they hold of the least solution."
                : "No bound is negative, and each path to a call was charged at least 1. So the bounds fall at "
                  "each call, every run ends, and they hold by induction."});
  return document;
}

}  // namespace knaster::explain
