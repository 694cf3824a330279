// The step of a statement that compares two sides: take off the last term or take out a factor, use the hypothesis,
// and rewrite calls by their equations.
#include <algorithm>

#include "repl/explain/statements.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster::explain {
namespace {

constexpr int kMostLowerings = 40;
constexpr int kMostTermsTakenOff = 4;
constexpr int kDeepestStepCases = 3;

Op turned(Op relation) {
  return static_cast<Op>(static_cast<int>(Op::Less) + static_cast<int>(Op::Greater) - static_cast<int>(relation));
}

bool same_term(const Term& a, const Term& b) { return a == b || simplify(a) == simplify(b); }

// Whether `made` is at or above one of the calls, in each argument by a constant.
bool is_within_reach(const Term& made, const std::vector<Term>& calls) {
  return std::ranges::any_of(calls, [&](const Term& other) {
    bool above = other.name() == made.name();
    for (std::size_t i = 0; above && i < made.args().size(); ++i) above = expand(made[i] - other[i]).number() >= 0;
    return above;
  });
}

// The longer range in terms of the shorter one.
std::optional<Term> with_last_terms_off(const Term& longer, const Term& shorter, const Setting& setting) {
  if (longer.op() != shorter.op() || longer[0] != shorter[0] || !same_term(longer[1], shorter[1]) ||
      same_term(longer[2], shorter[2]))
    return std::nullopt;
  if (!setting.confirms(
          all_of({compare(shorter[1], Op::LessEqual, shorter[2] + 1), compare(shorter[2], Op::LessEqual, longer[2])})))
    return std::nullopt;
  const auto joined = [&](const Term& a, const Term& b) {
    return longer.is(Op::Sum) ? a + b : Term(Op::Multiply, {a, b});
  };
  const auto count = expand(longer[2] - shorter[2]).number();
  if (!count || *count > kMostTermsTakenOff)
    return joined(shorter, longer.with_args({longer[0], simplify(shorter[2] + 1), longer[2]}));
  Term whole = shorter;
  for (int i = 1; i <= *count; ++i)
    whole = joined(whole, tidied(substitute(longer[0], {{longer.name(), simplify(shorter[2] + i)}})));
  return whole;
}

std::vector<Term> accumulations_in(const Term& term) {
  std::vector<Term> all = subterms(term, Op::Sum);
  std::ranges::move(subterms(term, Op::Product), std::back_inserter(all));
  return all;
}

// The equality, solved for a part in which it is linear.
std::optional<Term> solved_for(const Term& part, const Term& equality, const Setting& setting) {
  const Term x = variable("#x");
  const Term general = replaced(equality[0] - equality[1], part, x);
  const Term slope = simplify(substitute(general, {{"#x", x + 1}}) - general);
  if (!equality.is(Op::Equal) || free_variables(slope).contains("#x") ||
      !setting.confirms(compare(slope, Op::NotEqual, 0)))
    return std::nullopt;
  return compare(part, Op::Equal, simplify(simplify(-substitute(general, {{"#x", 0}})) / slope));
}

class StepWriter {
 public:
  explicit StepWriter(Obligation obligation, int depth = 0)
      : goal_(obligation.goal), setting_(std::move(obligation.setting)), facts_(obligation.facts), depth_(depth) {
    for (Premise& premise : obligation.premises) {
      if (!setting_.confirms(premise.proviso)) {
        provisional_.push_back(std::move(premise));
        continue;
      }
      for (const Term& part : conjuncts(premise.statement)) {
        if (part.is_comparison() && !part.is(Op::NotEqual)) premises_.push_back({part, premise.source});
      }
    }
  }

  [[nodiscard]] std::optional<Document> write() const {
    const Term flipped = compare(goal_[1], turned(goal_.op()), goal_[0]);
    for (const Term& goal : {goal_, flipped}) {
      for (const Premise& premise : premises_) {
        const Term& fact = premise.statement;
        for (const Term& oriented : {fact, compare(fact[1], turned(fact.op()), fact[0])}) {
          if (auto document = by_substitution(goal, {oriented, premise.source})) return document;
        }
      }
    }
    const auto weight = [](const Term& side) {
      return accumulations_in(side).size() + subterms(side, Op::Call).size();
    };
    const Term& goal = weight(goal_[0]) == 0 && weight(goal_[1]) > 0 ? flipped : goal_;
    std::optional<Term> open;
    if (auto document = finish({goal[0]}, goal, premises_, open)) return document;
    if (auto document = open ? std::nullopt : by_solved_premises(goal)) return document;
    for (const Premise& premise : provisional_) {
      for (const Term& part : conjuncts(premise.proviso)) {
        if (!open && !setting_.confirms(part) && !setting_.confirms(negation(part))) open = part;
      }
    }
    return open && depth_ < kDeepestStepCases ? by_cases(*open) : std::nullopt;
  }

 private:
  [[nodiscard]] std::optional<Document> by_cases(const Term& condition) const {
    Document document;
    for (const Term& side : {condition, negation(condition)}) {
      Obligation narrower{goal_, setting_.with(side), premises_, facts_};
      std::ranges::copy(provisional_, std::back_inserter(narrower.premises));
      if (narrower.setting.confirms(compare(1, Op::Less, 0))) continue;
      const auto part = StepWriter(narrower, depth_ + 1).write();
      if (!part) return std::nullopt;
      const Phrase lead = "If " + Phrase(readable(side, setting_.given)) + ":";
      const auto* first = std::get_if<Prose>(&part->front());
      document.emplace_back(Prose{"", first == nullptr ? lead : lead + " " + first->words});
      document.insert(document.end(), part->begin() + (first == nullptr ? 0 : 1), part->end());
    }
    return document;
  }

  // A premise such as `f(n)*n! = 1` gives the value of its call.
  [[nodiscard]] std::optional<Document> by_solved_premises(const Term& goal) const {
    std::vector<Premise> premises = premises_;
    std::vector<Phrase> values;
    for (Premise& premise : premises) {
      const std::vector<Term> calls = subterms(premise.statement, Op::Call);
      const auto solved = calls.size() == 1 && premise.statement[0] != calls[0]
                              ? solved_for(calls[0], premise.statement, setting_)
                              : std::nullopt;
      if (solved) values.emplace_back(premise.statement = *solved);
    }
    std::optional<Term> open;
    auto document = values.empty() ? std::nullopt : finish({goal[0]}, goal, premises, open);
    if (document) document->insert(document->begin(), Prose{"", "What is assumed gives " + series(values) + ". So"});
    return document;
  }

  // Takes the last terms off each range that a premise has in a shorter form.
  [[nodiscard]] Term shortened(Term term) const {
    for (const Term& longer : accumulations_in(term)) {
      for (const Premise& premise : premises_) {
        for (const Term& shorter : accumulations_in(premise.statement)) {
          if (const auto split = with_last_terms_off(longer, shorter, setting_)) term = replaced(term, longer, *split);
        }
      }
    }
    return term;
  }

  // A sum over all earlier values is, but for its last term, the one in the equation at the point before.
  void remove_history(Chain& chain, const Term& before) const {
    const std::vector<Term> longer = subterms(chain.end(), Op::Sum);
    const std::vector<Term> shorter = subterms(before, Op::Sum);
    if (longer.size() != 1 || shorter.size() != 1 || !contains(shorter[0], Op::Call)) return;
    const auto split = with_last_terms_off(longer[0], shorter[0], setting_);
    const auto solved = split ? solved_for(shorter[0], before, setting_) : std::nullopt;
    if (!solved) return;
    chain.links.push_back({Op::Equal, replaced(chain.end(), longer[0], *split), "by taking off the last term"});
    chain.links.push_back({Op::Equal, replaced(chain.end(), shorter[0], (*solved)[1]),
                           "by the equation for " + Phrase(before[1]) + ", solved for its sum"});
  }

  // The side in terms of the premise's own: as `factor * side + rest`.
  struct Recurrence {
    Term factor;
    Term rest;
  };
  [[nodiscard]] std::optional<Recurrence> in_terms_of(Chain& chain, const Term& lower) const {
    if (const Term side = chain.end(); side.is(Op::Call) && lower.is(Op::Call) && side != lower) {
      const Equation& equation = facts_.system.at(side.name());
      const auto body_of = [&](const Term& made) {
        return branch_of(substitute(equation.body, bind_all(equation.variables, made.args())), setting_).value;
      };
      const auto body = equation.sense == Sense::Equal && side.name() == lower.name() ? body_of(side) : std::nullopt;
      const auto lower_body = body ? body_of(lower) : std::nullopt;
      // A definition by a sum is opened, and closed again around the shorter sum.
      const auto split =
          lower_body && body->is_accumulation() ? with_last_terms_off(*body, *lower_body, setting_) : std::nullopt;
      if (split) chain.links.push_back({Op::Equal, replaced(*split, *lower_body, lower), "by the equation"});
      if (body && !split) chain.links.push_back({Op::Equal, tidied(*body, setting_.given), "by the equation"});
      if (lower_body && !split) remove_history(chain, compare(tidied(*lower_body, setting_.given), Op::Equal, lower));
    }
    const Term side = chain.end();
    if (const auto split = side.is_accumulation() ? with_last_terms_off(side, lower, setting_) : std::nullopt) {
      const bool one = expand(side[2] - lower[2]).number() == Rational(1);
      chain.links.push_back(
          {Op::Equal, *split,
           std::string("by taking off the last ") + (side.is(Op::Sum) ? "term" : "factor") + (one ? "" : "s")});
    } else if (side.is(Op::Factorial) && lower.is(Op::Factorial) && simplify(side[0] - lower[0]) == Term(1)) {
      chain.links.push_back({Op::Equal, Term(Op::Multiply, {side[0], lower}), "by taking out a factor"});
    } else if (side.is(Op::Power) && lower.is(Op::Power) && side[0] == lower[0] &&
               expand(side[1] - lower[1]).number() > 0) {
      chain.links.push_back({Op::Equal, Term(Op::Multiply, {power(side[0], simplify(side[1] - lower[1])), lower}),
                             "by taking out a factor"});
    }
    if (chain.links.empty() || lower.args().empty()) return std::nullopt;
    const Term x = variable("#x");
    const Term general = replaced(chain.end(), lower, x);
    const Term factor = simplify(substitute(general, {{"#x", x + 1}}) - general);
    if (general == chain.end() || free_variables(factor).contains("#x")) return std::nullopt;
    return Recurrence{factor, general};
  }

  // The usual step: one side is an expression in the same side of the hypothesis.
  [[nodiscard]] std::optional<Document> by_substitution(const Term& goal, const Premise& premise) const {
    const Term& fact = premise.statement;
    if (!fact.is(Op::Equal) && (goal.is(Op::Equal) || is_upward(fact.op()) != is_upward(goal.op())))
      return std::nullopt;
    Chain chain{goal[0]};
    const auto step = in_terms_of(chain, fact[0]);
    if (!step) return std::nullopt;
    const bool strict = fact.op() != weakened(fact.op()) && setting_.confirms(compare(step->factor, Op::Greater, 0));
    const Term sign = compare(step->factor, strict ? Op::Greater : Op::GreaterEqual, 0);
    if (!fact.is(Op::Equal) && !setting_.confirms(sign)) return std::nullopt;
    const Phrase proviso = fact.is(Op::Equal) || step->factor.is(Op::Number) ? Phrase() : ", as " + Phrase(sign);
    chain.links.push_back({strict ? fact.op() : weakened(fact.op()), substitute(step->rest, {{"#x", fact[1]}}),
                           "by " + cited({premise.source}) + proviso});
    std::vector<Premise> others = premises_;
    std::erase_if(others, [&](const Premise& each) { return each.statement == fact || each.statement[1] == fact[0]; });
    if (!contains(chain.end(), Op::Call) && !contains(goal[1], Op::Call))
      std::erase_if(others, [](const Premise& each) { return each.statement[0].is(Op::Call); });
    std::optional<Term> open;
    return finish(chain, goal, others, open);
  }

  // Both sides and the premises are brought to the same calls and ranges, and then compared.
  [[nodiscard]] std::optional<Document> finish(Chain chain, const Term& goal, const std::vector<Premise>& premises,
                                               std::optional<Term>& open) const {
    extend(chain, Op::Equal, shortened(chain.end()), "by " + cited({kByLastTerms}));
    const Term shorter = shortened(goal[1]);
    std::vector<Term> terms = {chain.end(), shorter};
    for (const Premise& premise : premises) terms.push_back(premise.statement);
    const Lowered low = lowered(terms, setting_, facts_.system);
    open = low.open;
    if (open) return std::nullopt;
    const Phrase equations = series({low.equations.begin(), low.equations.end()});
    const bool in_margin = low.equations.size() == 1;
    const Phrase by_equation = "by the equation" + (in_margin ? ", as " + equations : Phrase());
    extend(chain, Op::Equal, low.terms[0], by_equation);
    Setting setting = with_facts_on(low.terms, setting_, facts_);
    std::vector<Phrase> restated;
    for (std::size_t i = 0; i < premises.size(); ++i) {
      setting.known.push_back({low.terms[i + 2], premises[i].source});
      if (low.terms[i + 2] != premises[i].statement) restated.emplace_back(low.terms[i + 2]);
    }
    // A sum on the far side is closed from there.
    Calculation back{{low.terms[1]}};
    const auto is_closed = [&](const Term& term) {
      return premises.empty() && contains(term, Op::Sum) && !contains(term, Op::Call);
    };
    if (const auto ways = is_closed(low.terms[1]) ? with_sum_closed(back, Op::Equal, setting, facts_.trace)
                                                  : std::vector<Calculation>{};
        !ways.empty() && ways[0].working.empty())
      back = ways[0];
    auto whole = conclude({chain}, goal.op(), back.chain.end(), setting, facts_.trace);
    if (!whole) return std::nullopt;
    std::vector<Chain::Link>& links = whole->chain.links;
    if (links.size() > 1 && links.back().relation == Op::Equal && back.chain.end() != goal[1] &&
        only_reorders(links.back().right, links[links.size() - 2].right))
      links.pop_back();
    const std::size_t concluded = whole->chain.links.size();
    if (!back.chain.links.empty()) extend(whole->chain, Op::Equal, low.terms[1], back.chain.links[0].reason);
    if (shorter != low.terms[1]) extend(whole->chain, Op::Equal, shorter, by_equation);
    extend(whole->chain, Op::Equal, goal[1], "by " + cited({kByLastTerms}));
    if (whole->chain.links.empty()) return Document{Prose{"", "Both sides are " + Phrase(goal[1]) + "."}};
    auto* first =
        whole->working.empty() || concluded == links.size() ? nullptr : std::get_if<Prose>(whole->working.data());
    if (first != nullptr && first->words.text().starts_with(kLastLine))
      first->words.runs()[0].text.replace(0, std::string_view(kLastLine).size(), "In the marked line");
    Document document;
    if (!restated.empty() || (!in_margin && !low.equations.empty())) {
      const Phrase turn =
          restated.empty() ? Phrase() : " In those terms, what is assumed reads " + series(restated) + ".";
      document.emplace_back(Prose{"", "The equation gives " + equations + "." + turn + " So"});
    }
    add_to(document, whole->blocks());
    return document;
  }

  Term goal_;
  Setting setting_;
  std::vector<Premise> premises_;
  std::vector<Premise> provisional_;
  const CallFacts& facts_;
  int depth_;
};

}  // namespace

Lowered lowered(std::vector<Term> terms, const Setting& setting, const System& system) {
  const auto plain = [](const Term& term) {
    return rewrite(term, [](const Term& node) { return node.is(Op::Call) ? simplify(node) : node; });
  };
  const auto calls_in = [](const std::vector<Term>& all) {
    std::vector<Term> calls;
    const std::function<void(const Term&)> collect = [&](const Term& term) {
      if (term.is(Op::Call)) calls.push_back(simplify(term));
      if (!term.is_range()) std::ranges::for_each(term.args(), collect);
    };
    std::ranges::for_each(all, collect);
    return calls;
  };
  Lowered result{terms};
  const std::vector<Term> given = calls_in(terms);
  std::vector<Term> kept;
  std::vector<std::pair<Term, Term>> values;
  for (int round = 0; round < kMostLowerings; ++round) {
    std::vector<Term> calls = calls_in(result.terms);
    std::erase_if(calls, [&](const Term& made) { return std::ranges::count(kept, made) > 0; });
    if (calls.empty()) break;
    const Term made = calls[0];
    const Equation& equation = system.at(made.name());
    const Term whole = substitute(equation.body, bind_all(equation.variables, made.args()));
    const auto is_lower = [&](const Term& body) {
      return std::ranges::all_of(calls_in({body}), [&](const Term& inner) { return is_within_reach(inner, given); });
    };
    const Branch branch = branch_of(whole, setting);
    if (equation.sense != Sense::Equal || !is_lower(branch.value.value_or(last_case(whole)))) {
      kept.push_back(made);
      continue;
    }
    if (!branch.value) return {terms, {}, branch.open};
    const Term body = plain(tidied(*branch.value, setting.given));
    const auto lower = [&](const Term& term) {
      return rewrite(term, [&](const Term& node) { return node.is(Op::Call) && simplify(node) == made ? body : node; });
    };
    for (Term& term : result.terms) term = lower(term);
    for (auto& entry : values) entry.second = lower(entry.second);
    if (std::ranges::count(given, made) > 0 && std::ranges::count(values, made, &std::pair<Term, Term>::first) == 0)
      values.emplace_back(made, body);
  }
  // Each call that was given is replaced at once by its collected value.
  result.terms = std::move(terms);
  for (auto& entry : values) {
    const Term& made = entry.first;
    const Term value = contains(entry.second, Op::Sum) || subterms(entry.second, Op::Call).size() <= 2
                           ? entry.second
                           : simplify(entry.second);
    result.equations.push_back(compare(made, Op::Equal, value));
    for (Term& term : result.terms)
      term =
          rewrite(term, [&](const Term& node) { return node.is(Op::Call) && simplify(node) == made ? value : node; });
  }
  return result;
}

std::optional<Document> written_step(const Obligation& obligation) {
  const Term& goal = obligation.goal;
  if (contains(goal, Op::Remainder)) {
    if (auto document = by_remainders(obligation)) return document;
  }
  if (goal.is(Op::IsInteger)) return by_known_integers(obligation);
  if (goal.is_comparison() && !goal.is(Op::NotEqual)) return StepWriter(obligation).write();
  if (goal.is(Op::NotEqual)) {
    for (const Op side : {Op::Less, Op::Greater}) {
      if (auto document =
              written_step({Term(side, goal.args()), obligation.setting, obligation.premises, obligation.facts}))
        return document;
    }
  }
  if (goal.is(Op::Or)) {
    const Term others = negation(any_of({goal.args().begin(), goal.args().end() - 1}));
    auto document = contains(others, Op::Call)
                        ? std::nullopt
                        : written_step({goal.args().back(), obligation.setting.with(simplify(others)),
                                        obligation.premises, obligation.facts});
    if (document)
      document->insert(document->begin(),
                       Prose{"", "We may suppose that " + Phrase(others) + ", or there is nothing to show."});
    return document;
  }
  if (!goal.is(Op::And)) return std::nullopt;
  Document document;
  for (const Term& part : goal.args()) {
    const auto more = written_step({part, obligation.setting, obligation.premises, obligation.facts});
    if (!more) return std::nullopt;
    if (!document.empty()) document.emplace_back(Prose{"", "Also,"});
    add_to(document, *more);
  }
  return document;
}

}  // namespace knaster::explain
