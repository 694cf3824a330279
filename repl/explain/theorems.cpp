// The frame of a proof: lemmas, statement, kind of induction, hypothesis, termination.
#include <algorithm>

#include "core/kernel/certificate.hpp"
#include "core/syntax/costs.hpp"
#include "core/syntax/root_sums.hpp"
#include "repl/explain/calls.hpp"
#include "repl/explain/cases.hpp"
#include "repl/explain/explain.hpp"
#include "repl/explain/least.hpp"
#include "repl/explain/sources.hpp"
#include "repl/explain/statements.hpp"
#include "repl/session/verdict.hpp"
#include "repl/wording/wording.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/strategy/asymptotic/master.hpp"

namespace knaster::explain {
namespace {

constexpr std::size_t kLongestStatement = 64;  // That shares a line with its heading.
constexpr std::size_t kLongestPlainStatement = 80;

using Ranks = std::map<std::string, std::vector<Term>>;

bool only_terminates(const Claim& claim) {
  return !claim.proposition && std::all_of(claim.bounds.begin(), claim.bounds.end(),
                                           [](const Bound& bound) { return bound.relation == Relation::Defined; });
}

bool states_range_of_size(const Theorem& theorem) {
  const std::vector<Bound>& bounds = theorem.claim().bounds;
  const auto range = bounds.size() == 2 ? range_of_size(theorem.system().at(bounds[0].function)) : std::nullopt;
  return range && bounds[1].function == bounds[0].function &&
         bounds[0].value == simplify(Term(Op::Ceil, {range->low})) &&
         bounds[1].value == simplify(Term(Op::Floor, {range->high}));
}

Claim part_of(const Claim& claim, const std::set<std::size_t>& bounds) {
  Claim part{{}, claim.proposition};
  for (const std::size_t i : claim.proposition ? std::set<std::size_t>{} : bounds)
    part.bounds.push_back(claim.bounds.at(i));
  return part;
}

bool includes(const Claim& whole, const Claim& part) {
  return whole.proposition == part.proposition && std::ranges::all_of(part.bounds, [&](const Bound& bound) {
           return std::ranges::count(whole.bounds, bound) > 0;
         });
}

std::set<std::size_t> all_bounds_of(const Claim& claim) {
  std::set<std::size_t> all;
  for (std::size_t i = 0; i < claim.bounds.size(); ++i) all.insert(i);
  return all;
}

// The values of several bounds' base cases share a paragraph.
void add_bases(Document& bases, const Document& more) {
  auto* values = bases.size() == 1 ? std::get_if<Prose>(bases.data()) : nullptr;
  const auto* next = more.size() == 1 ? std::get_if<Prose>(more.data()) : nullptr;
  if (values == nullptr || next == nullptr) return add_to(bases, more);
  if (values->words.text().find(next->words.text()) != std::string::npos) return;
  values->heading = "Base cases";
  values->words += " " + next->words;
}

// What an equation needs of its calls is the same for each bound.
void drop_repeated_needs(Document& steps) {
  std::set<std::string> said;
  std::erase_if(steps, [&](const Block& block) {
    const auto* prose = std::get_if<Prose>(&block);
    return prose != nullptr && prose->words.text().starts_with(kEquationNeeds) &&
           !said.insert(prose->words.text()).second;
  });
}

// Whether the argument only quotes lemmas, and compares a constant with the bound.
bool only_quotes(const Document& argument) {
  return std::ranges::all_of(argument, [](const Block& block) {
    if (const auto* prose = std::get_if<Prose>(&block)) return prose->heading.empty();
    const auto* chain = std::get_if<Chain>(&block);
    return chain != nullptr && chain->links.size() <= 2 && chain->links[0].right.is(Op::Number);
  });
}

// The ranks of this proof, or else of the earlier one that shows its runs to end.
Ranks ranks_behind(const Theorem& theorem, const std::string& function) {
  if (theorem.certificate().ranks.contains(function)) return theorem.certificate().ranks;
  for (const Theorem& premise : theorem.certificate().premises) {
    if (Ranks ranks = ranks_behind(premise, function); !ranks.empty()) return ranks;
  }
  return {};
}

Phrase tuple_of(const std::vector<Term>& rank) {
  if (rank.size() == 1) return rank[0];
  Run whole = formula(call("x", rank));
  return Phrase(Run{whole.text.substr(1), whole.latex->substr(1)});
}

// How an induction is ordered, in the words that a proof needs.
struct Order {
  Phrase method;   // "strong induction on n"
  Phrase smaller;  // "every smaller n"
  Phrase termination;
};

// The kernel lets a part of a rank fall only from 0 or above. One that has no lower limit is therefore cut off.
Ranks bounded_ranks(const Theorem& theorem, Ranks ranks) {
  constexpr int kFarBelow = -1'000'000;
  for (auto& [name, parts] : ranks) {
    const Equation* equation = theorem.system().find(name);
    if (equation == nullptr) continue;
    const Setting domain = setting_for(theorem, integers(equation->variables), equation->domain());
    for (Term& part : parts) {
      if (!domain.confirms(compare(part, Op::GreaterEqual, kFarBelow))) part = Term(Op::Max, {simplify(part + 1), 0});
    }
  }
  return ranks;
}

// Where the hypothesis may be used, if the order does not say it.
Phrase reach_of_hypothesis(const Theorem& theorem, const std::set<std::size_t>& wanted) {
  const Bound& first = theorem.claim().bounds[*wanted.begin()];
  const auto range_of = [&](const Bound& bound) {
    return readable(bound.region(), Bound{bound.function, bound.variables, bound.relation, 0}.extent(theorem.system()));
  };
  const Term range = range_of(first);
  const bool is_shared =
      std::ranges::all_of(wanted, [&](std::size_t i) { return range_of(theorem.claim().bounds[i]) == range; });
  if (!is_shared) return ", each bound in its own range";
  return range.is(Op::True) ? Phrase() : ", as long as " + Phrase(range);
}

Order order_of(const Theorem& theorem) {
  const Bound& bound = theorem.claim().bounds[0];
  const Ranks ranks = bounded_ranks(theorem, ranks_behind(theorem, bound.function));
  if (ranks.empty()) {
    const bool assumed = !theorem.assumptions().empty();
    return {"induction on the length of the run", "every call that the run makes",
            assumed ? "That every run ends is assumed, not proved." : "Every run ends, as was shown before."};
  }
  const Substitution renaming = bind_all(theorem.system().at(bound.function).variables, variables(bound.variables));
  std::vector<Term> rank;
  for (const Term& part : ranks.at(bound.function)) rank.push_back(simplify(substitute(part, renaming)));
  const char* const inside = "Each recursive call stays in the domain and lowers ";
  if (std::any_of(ranks.begin(), ranks.end(),
                  [&](const auto& entry) { return entry.second != ranks.begin()->second; })) {
    std::vector<Phrase> each;
    for (const auto& [name, parts] : ranks)
      each.push_back(tuple_of(parts) + " for " + call(name, variables(theorem.system().at(name).variables)));
    return {"strong induction on a rank, which is " + series(each), "every smaller rank",
            Phrase(inside) + (rank.size() > 1 ? "the rank, compared from the left," : "the rank,") +
                " which is bounded below."};
  }
  // The hypothesis holds for all values of a variable that the rank leaves out.
  std::vector<Phrase> unranked;
  for (const std::string& name : bound.variables) {
    if (!free_variables(call("x", rank)).contains(name)) unranked.emplace_back(variable(name));
  }
  const Phrase others = unranked.empty() ? Phrase() : " and all " + series(unranked);
  if (rank.size() > 1) {
    return {"induction on " + tuple_of(rank) + ", in lexicographic order", "every earlier " + tuple_of(rank) + others,
            Phrase(inside) + tuple_of(rank) + " in that order; each part is bounded below."};
  }
  // A constant in the rank only makes it start at 0.
  Term measure;
  for (const Summand& part : summands_of(rank[0]))
    measure = part.factor == 1 ? measure : measure + part.coefficient * part.factor;
  if (measure == 0 || contains(measure, Op::Negate)) measure = simplify(rank[0]);
  return {Phrase("strong induction on ") + measure, Phrase("every smaller ") + measure + others,
          Phrase(inside) + measure + ", which is bounded below."};
}

Bound over_its_extent(const System& system, Bound bound) {
  if (bound.condition.is(Op::True) && bound.fixed.empty()) bound.condition = simplify(bound.extent(system));
  return bound;
}

}  // namespace

std::string title_of(const NamedTheorem& stored) {
  const std::size_t digits = stored.name.find_last_not_of("0123456789") + 1;
  const bool numbered = digits < stored.name.size() && stored.name.substr(0, digits) == "theorem";
  return "Theorem " + stored.name.substr(numbered ? digits : 0);
}

void Writer::define(const System& system, const std::set<std::string>& functions) {
  const std::set<std::string> names = system.reachable(functions);
  if (names.empty()) return;
  const bool inequation = std::any_of(names.begin(), names.end(), [&](const std::string& name) {
    return system.find(name) != nullptr && system.at(name).sense != Sense::Equal;
  });
  document_.emplace_back(Prose{"Given",
                               inequation ? "Any solution of the following, where variables are integers:"
                                          : "With variables that range over the integers,",
                               true});
  for (const std::string& name : names) {
    if (system.find(name) == nullptr || is_choice_of_size(name) || is_root_sum(name)) continue;
    Equation equation = system.at(name);
    equation.condition = equation.domain();
    document_.emplace_back(Display{formula(equation)});
  }
  if (!least_reached(system, functions).empty())
    document_.emplace_back(Prose{"", "Here \"least\" means the least solution that is not negative."});
}

void Writer::state(const Theorem& theorem, const Claim& part, const std::string& heading) {
  Claim claim = part;
  const bool plain = claim.bounds.size() == 1 && !claim.is_asymptotic() && claim.bounds[0].variables.size() == 1;
  if (plain) claim.bounds[0] = over_its_extent(theorem.system(), claim.bounds[0]);
  const std::set<std::string>& assumed = theorem.assumptions();
  std::vector<Phrase> calls;
  for (const std::string& name : assumed) calls.emplace_back(variable(name));
  // A lemma does not repeat what the equations at the top say.
  const bool is_said =
      heading.starts_with("Lemma") && parameters_of(theorem.system(), part.functions()).variables.empty();
  std::string given = is_said ? "" : given_clause(theorem);
  if (!given.empty()) given = "G" + given.substr(1) + ": ";
  const Phrase proviso = given + (assumed.empty() ? Phrase() : "If every run of " + series(calls) + " ends, then ");
  if (formula(claim).text.size() <= (proviso.text().empty() ? kLongestPlainStatement : kLongestStatement)) {
    document_.emplace_back(Prose{heading, proviso + claim + ".", true});
  } else {
    document_.emplace_back(Prose{heading, proviso, true});
    if (claim.proposition) document_.emplace_back(Display{formula(claim)});
    for (const Bound& bound : claim.bounds) document_.emplace_back(Display{formula(Claim{{bound}})});
  }
  stated_.emplace_back(part, heading);
}

std::optional<std::string> Writer::name_of(const Claim& part) const {
  const auto found = std::ranges::find_if(stated_, [&](const auto& entry) { return includes(entry.first, part); });
  return found == stated_.end() ? std::nullopt : std::optional(found->second);
}

std::string Writer::cite(const Theorem& theorem, std::set<std::size_t> wanted) {
  if (wanted.empty()) wanted = all_bounds_of(theorem.claim());
  if (auto name = name_of(part_of(theorem.claim(), wanted))) return *std::move(name);
  for (const NamedTheorem& stored : known_) {
    if (stored.theorem.claim() != theorem.claim()) continue;
    std::string name = title_of(stored);
    state(theorem, theorem.claim(), name);
    document_.emplace_back(Prose{"", "This was proved earlier."});
    return name;
  }
  Document argument = argue(theorem, wanted);
  std::string name = "Lemma " + std::to_string(++lemmas_);
  state(theorem, part_of(theorem.claim(), wanted), name);
  add_proof(std::move(argument), "Proof");
  document_.emplace_back(EndOfProof{});
  return name;
}

void Writer::name_lemmas(const Theorem& theorem, Document& argument) {
  std::map<std::size_t, std::string> names;
  for (const auto& [place, bounds] : premises_cited(argument)) {
    const Theorem& premise = theorem.certificate().premises.at(place);
    // An unknown that only stands for a side of the statement.
    for (const std::string& name : premise.claim().functions()) {
      if (theorem.system().find(name) == nullptr && auxiliary_.insert(name).second) define(premise.system(), {name});
    }
    std::set<std::size_t> unstated = bounds;
    std::erase_if(unstated, [&](std::size_t bound) { return name_of(part_of(premise.claim(), {bound})).has_value(); });
    if (!unstated.empty()) cite(premise, unstated);
    for (const std::size_t bound : bounds)
      names[premise_source(place, bound)] = name_of(part_of(premise.claim(), {bound})).value();
  }
  name_premises(argument, names);
}

void Writer::add_proof(Document argument, const std::string& heading) {
  for (Block& block : argument) {
    auto* prose = std::get_if<Prose>(&block);
    if (prose != nullptr && &block == argument.data() && !heading.empty()) prose->heading = heading;
    // Why the recursion ends is said once.
    if (prose == nullptr || prose->heading != "Termination" || terminations_.insert(prose->words.text()).second)
      document_.push_back(std::move(block));
  }
}

Document Writer::argue_by_induction(const Theorem& theorem, std::set<std::size_t>& wanted) {
  std::map<std::size_t, Argument> parts;
  while (parts.size() < wanted.size()) {
    const std::size_t next = *std::ranges::find_if(wanted, [&](std::size_t i) { return !parts.contains(i); });
    Argument& part = parts[next];
    if (theorem.claim().bounds[next].relation != Relation::Defined) part = argument_for(theorem, next, brief_);
    wanted.merge(hypotheses_cited(part.steps));
  }
  Argument whole;
  for (const auto& entry : parts) {
    add_bases(whole.bases, entry.second.bases);
    add_to(whole.steps, entry.second.steps);
  }
  drop_repeated_needs(whole.steps);
  const bool inductive = !hypotheses_cited(whole.steps).empty();
  const Order order = order_of(theorem);
  Document argument;
  if (inductive) argument.emplace_back(Prose{"", "By " + order.method + "."});
  add_to(argument, whole.bases);
  if (inductive)
    argument.emplace_back(
        Prose{"Hypothesis", "Assume the claim for " + order.smaller + reach_of_hypothesis(theorem, wanted) + "."});
  // A deduction goes on in the paragraph of its first values.
  auto* values = !inductive && argument.size() == 1 ? std::get_if<Prose>(argument.data()) : nullptr;
  const auto* lead = whole.steps.empty() ? nullptr : std::get_if<Prose>(whole.steps.data());
  if (values != nullptr && lead != nullptr && lead->heading.empty()) {
    values->words += " " + lead->words;
    whole.steps.erase(whole.steps.begin());
  }
  add_to(argument, whole.steps);
  if (inductive) argument.emplace_back(Prose{"Termination", order.termination});
  if (argument.empty()) argument.emplace_back(Prose{"", "No point meets the condition."});
  return argument;
}

Document Writer::argue(const Theorem& theorem, std::set<std::size_t>& wanted) {
  const bool is_induction =
      !theorem.claim().proposition && !theorem.certificate().parts.empty() && !is_by_least_rule(theorem);
  if (!is_induction) wanted = all_bounds_of(theorem.claim());
  if (states_range_of_size(theorem)) return {Prose{"", "Its values are integers in its range."}};
  if (is_by_least_rule(theorem)) return argument_for_least(theorem, "");
  if (only_terminates(theorem.claim()))
    return {Prose{
        "", "Some case applies at each point, and has a value if its calls do. " + order_of(theorem).termination}};
  Document argument;
  if (is_induction || theorem.claim().proposition) {
    argument = is_induction ? argue_by_induction(theorem, wanted) : argument_for_proposition(theorem);
    name_lemmas(theorem, argument);
    return argument;
  }
  // Bounds that were proved as propositions have no proof of their own.
  for (const Theorem& premise : theorem.certificate().premises) {
    std::set<std::size_t> all = all_bounds_of(premise.claim());
    add_to(argument, argue(premise, all));
  }
  return argument;
}

void Writer::argue_asymptotically(const Theorem& theorem, const std::string& heading) {
  const std::vector<Theorem>& explicit_forms = theorem.certificate().premises;
  std::vector<Document> arguments;
  for (const Theorem& premise : explicit_forms) {
    std::set<std::size_t> all = all_bounds_of(premise.claim());
    arguments.push_back(argue(premise, all));
  }
  state(theorem, theorem.claim(), heading);
  // The master theorem names no constants, so its certificate has no premises.
  if (explicit_forms.empty()) {
    document_.emplace_back(
        Prose{"Proof",
              "Far out, each call has a positive weight and is within a constant of a fixed share of "
              "the variable, and the leading cost is positive. Compare the weights with the cost."});
    const auto cited = by_master_theorem({theorem.system()}, theorem.claim());
    for (const std::string& sentence : wording::sentences(cited ? cited->details : Remarks()))
      document_.emplace_back(Prose{"", sentence});
  }
  for (std::size_t i = 0; i < explicit_forms.size(); ++i) {
    const Bound& order = theorem.claim().bounds[std::min(i, theorem.claim().bounds.size() - 1)];
    const std::vector<Phrase> lemmas = lemmas_named(arguments[i]);
    const bool is_quoted = order.relation <= Relation::BigTheta && !lemmas.empty() && only_quotes(arguments[i]);
    Phrase lead = is_quoted               ? "By " + series(lemmas) + ", the definition is met with these constants:"
                  : order.is_asymptotic() ? "By definition, it is enough to show, with these constants, that"
                                          : "We show that";
    if (order.relation > Relation::BigTheta) {
      const char* const limit = order.relation == Relation::LittleO       ? "0"
                                : order.relation == Relation::LittleOmega ? "infinity"
                                                                          : "1";
      const Phrase less = order.main_term == Term(0) ? Phrase() : "less " + Phrase(order.main_term) + " and ";
      lead = "It is enough to show the following, since each of its bounds, " + less + "divided by " + order.value +
             ", tends to " + limit + ":";
    }
    document_.emplace_back(Prose{i == 0 ? "Proof" : "", lead});
    document_.emplace_back(Display{formula(explicit_forms[i].claim())});
    if (!is_quoted) add_proof(std::move(arguments[i]), "");
  }
}

void Writer::prove(const Theorem& theorem, const std::string& heading) {
  if (theorem.claim().is_asymptotic()) {
    argue_asymptotically(theorem, heading);
  } else {
    std::set<std::size_t> all = all_bounds_of(theorem.claim());
    Document argument = argue(theorem, all);
    state(theorem, theorem.claim(), heading);
    add_proof(std::move(argument), "Proof");
  }
  document_.emplace_back(EndOfProof{});
}

}  // namespace knaster::explain
