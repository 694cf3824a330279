#include "repl/explain/calls.hpp"

#include <algorithm>

#include "tactics/algebra/simplify.hpp"
#include "tactics/base/trial.hpp"

namespace knaster::explain {
namespace {

constexpr int kDeepestCases = 4;
constexpr std::size_t kMostCallsKnown = 24;

// The calls outside ranges, each after those inside it.
void collect_calls(const Term& term, std::vector<Term>& calls) {
  if (term.is_range()) return;
  for (const Term& arg : term.args()) collect_calls(arg, calls);
  if (term.is(Op::Call) && std::ranges::count(calls, term) == 0) calls.push_back(term);
}

class FactFinder {
 public:
  // Calls at less than `least_depth` are unfolded, even where a citation covers them.
  FactFinder(Setting setting, const CallFacts& facts, int least_depth = 0)
      : setting(std::move(setting)), facts_(facts), least_depth_(least_depth) {}

  // `in_run` says that the equation makes these calls, so that the hypothesis applies to them.
  void look_at(const Term& term, int depth, bool in_run) {
    std::vector<Term> calls;
    collect_calls(term, calls);
    for (const Term& made : calls) {
      if (seen_.size() >= kMostCallsKnown || !seen_.insert(formula(made).text).second) continue;
      if (!evaluate(made) && (depth < least_depth_ || !cite(made, depth, in_run)) && facts_.unfoldings > 0)
        unfold(made, depth, in_run);
    }
  }

  Setting setting;
  std::vector<Term> open;  // Conditions that would give more facts, were they decided.

 private:
  bool evaluate(const Term& made) {
    const Term point = simplify(made, setting.given);
    if (!free_variables(point).empty() || subterms(point, Op::Call).size() > 1) return false;
    const auto sense = facts_.system.at(made.name()).sense;
    const auto value =
        trial(budget::kPreciseValue, [&] { return Evaluator(facts_.system).precise_value(point); }).result;
    if (!value || !value->is_rational() || sense != Sense::Equal ||
        !parameters_of(facts_.system, {made.name()}).variables.empty())
      return false;
    setting.known.push_back({compare(made, Op::Equal, value->rational()), kByEvaluation});
    return true;
  }

  // Whether the hypothesis, or a lemma that is exact, covers the call.
  bool cite(const Term& made, int depth, bool in_run) {
    bool covered = false;
    for (const auto& [bound, source] : facts_.citations) {
      if (bound.function != made.name() || bound.relation >= Relation::Defined || (is_hypothesis(source) && !in_run))
        continue;
      const Substitution at = bind_all(bound.variables, made.args());
      const Term region = substitute(bound.region(), at);
      if (!setting.confirms(region)) {
        for (const Term& part : setting.confirms(negation(region)) ? std::vector<Term>{} : conjuncts(region)) {
          if (!setting.confirms(part)) open.push_back(part);
        }
        continue;
      }
      const Branch branch = branch_of(substitute(bound.value, at), setting);
      if (!branch.value) {
        open.push_back(branch.open);
        continue;
      }
      const Term value = tidied(*branch.value, setting.given);
      setting.known.push_back({compare(made, bound.statement().op(), value), source});
      covered = covered || (is_hypothesis(source) && source == facts_.citations[0].source) ||
                bound.relation == Relation::Equal;
      look_at(value, depth + 1, false);
      for (const Op extreme : {Op::Max, Op::Min}) {
        for (const Term& choice : subterms(value, extreme)) {
          const Term order = compare(choice[0], Op::GreaterEqual, choice.args().back());
          if (!setting.confirms(order) && !setting.confirms(compare(order[0], Op::LessEqual, order[1])))
            open.push_back(order);
        }
      }
    }
    return covered;
  }

  void unfold(const Term& made, int depth, bool in_run) {
    const Equation& equation = facts_.system.at(made.name());
    const Branch branch = branch_of(substitute(equation.body, bind_all(equation.variables, made.args())), setting);
    if (!branch.value) return open.push_back(branch.open);
    if (depth >= facts_.unfoldings && contains(*branch.value, Op::Call)) return;
    const Term body = tidied(*branch.value, setting.given);
    const Op sense = equation.sense == Sense::Equal    ? Op::Equal
                     : equation.sense == Sense::AtMost ? Op::LessEqual
                                                       : Op::GreaterEqual;
    setting.known.push_back({compare(made, sense, body), kByEquation});
    look_at(body, depth + 1, in_run);
  }

  const CallFacts& facts_;
  int least_depth_;
  std::set<std::string> seen_;
};

// What must hold of the calls in a term for it to have a value, and for its own calls to be lower.
std::vector<Term> needs_of(const Term& term, const CallFacts& facts) {
  std::vector<Term> needs;
  rewrite(term, [&](const Term& node) {
    if (node.is(Op::Sqrt)) needs.push_back(compare(node[0], Op::GreaterEqual, 0));
    if (node.is(Op::Ln) || node.is(Op::Log)) needs.push_back(compare(node[0], Op::Greater, 0));
    if (node.is(Op::Divide) || node.is(Op::Quotient) || node.is(Op::Remainder))
      needs.push_back(compare(node[1], Op::Greater, 0));
    if (node.is(Op::Call)) {
      const Equation& equation = facts.system.at(node.name());
      const Substitution at = bind_all(equation.variables, node.args());
      for (const Term& part : conjuncts(equation.domain())) needs.push_back(substitute(part, at));
      if (facts.rank.size() == 1)
        needs.push_back(compare(simplify(substitute(facts.rank[0], at)), Op::Less, simplify(facts.rank[0])));
    }
    return node;
  });
  std::erase_if(needs, [](const Term& need) {
    return !contains(need, Op::Call) || !need.is_comparison() || need.is(Op::NotEqual);
  });
  return needs;
}

// "The right side needs a(n-1) + 2 >= 0, and a(n-1) >= 0 by Lemma 1."
Document why_defined(const Term& term, const Setting& setting, const CallFacts& facts) {
  std::vector<Phrase> met;
  elementary::Ground all;
  for (const Term& need : needs_of(term, facts)) {
    const auto derivation = elementary::derive(setting, need);
    if (!derivation || std::ranges::count(met, formula(need).text, &Phrase::text) > 0) continue;
    met.emplace_back(need);
    for (const elementary::Case& each : derivation->cases) {
      for (const elementary::Line& line : each.lines) {
        for (const Term& fact : line.ground.facts) {
          if (contains(fact, Op::Call) && std::ranges::count(all.facts, fact) == 0) all.facts.push_back(fact);
        }
        std::ranges::copy(line.ground.sources, std::back_inserter(all.sources));
      }
    }
  }
  if (all.sources.empty()) return {};
  const Phrase known = series({all.facts.begin(), all.facts.end()});
  const Phrase why =
      known.text() == series(met).text() ? "by " + cited(all.sources) : "by " + cited(all.sources) + ", as " + known;
  return {
      Prose{"", kEquationNeeds + series(met) + " here, which " + (met.size() == 1 ? "holds " : "hold ") + why + "."}};
}

std::optional<std::vector<Part>> parts_for(const Calculation& start, Op relation, const Term& target,
                                           const Setting& setting, const CallFacts& facts,
                                           const std::vector<Term>& conditions, int least_depth) {
  const Term& from = start.chain.end();
  FactFinder finder(setting, facts, least_depth);
  const bool is_subject = start.chain.links.empty();
  finder.look_at(from, is_subject ? 0 : 1, !is_subject);
  finder.look_at(target, 1, false);
  if (auto whole = conclude(start, relation, target, finder.setting, facts.trace)) {
    add_to(whole->working, why_defined(from, finder.setting, facts));
    return std::vector<Part>{{conditions, *std::move(whole)}};
  }
  const Branch branch = branch_of(target, setting);
  if (!branch.value) finder.open.push_back(branch.open);
  if (finder.open.empty() || std::ssize(conditions) >= kDeepestCases) return std::nullopt;
  std::vector<Part> parts;
  for (const Term& side : {finder.open[0], negation(finder.open[0])}) {
    std::vector<Term> longer = conditions;
    longer.push_back(side);
    const Setting narrower = setting.with(contains(side, Op::Call) ? side : readable(side, setting.given));
    if (narrower.confirms(compare(1, Op::Less, 0))) continue;
    const auto more = parts_for(start, relation, branch_of(target, narrower).value.value_or(target), narrower, facts,
                                longer, least_depth);
    if (!more) return std::nullopt;
    parts.insert(parts.end(), more->begin(), more->end());
  }
  return parts;
}

}  // namespace

Branch branch_of(const Term& term, const Setting& setting) {
  if (!term.is(Op::Cases)) return {term};
  for (std::size_t i = 0; i < term.args().size(); i += 2) {
    if (setting.confirms(term[i])) return branch_of(term[i + 1], setting);
    if (setting.confirms(negation(term[i]))) continue;
    const std::vector<Term> parts = term[i].is(Op::Or) ? term[i].args() : conjuncts(term[i]);
    const auto open = std::ranges::find_if(
        parts, [&](const Term& part) { return !setting.confirms(part) && !setting.confirms(negation(part)); });
    return {std::nullopt, open == parts.end() ? term[i] : *open};
  }
  return {term};
}

Setting with_facts_on(const std::vector<Term>& terms, Setting setting, const CallFacts& facts) {
  FactFinder finder(std::move(setting), facts);
  for (const Term& term : terms) finder.look_at(term, 0, false);
  return std::move(finder.setting);
}

std::optional<std::vector<Part>> conclude_by_facts(const Calculation& start, Op relation, const Term& target,
                                                   const Setting& setting, const CallFacts& facts) {
  auto parts = parts_for(start, relation, target, setting, facts, {}, 0);
  return parts || facts.unfoldings < 2 ? parts : parts_for(start, relation, target, setting, facts, {}, 2);
}

}  // namespace knaster::explain
