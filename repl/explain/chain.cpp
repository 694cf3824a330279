#include "repl/explain/chain.hpp"

#include <algorithm>
#include <array>

#include "core/kernel/shape.hpp"
#include "core/syntax/printer.hpp"
#include "repl/explain/sources.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/monotonicity.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster::explain {
namespace {

constexpr std::size_t kPointsInLine = 3;
constexpr std::size_t kLongerByAlgebra = 8;
constexpr std::size_t kLongestExpansion = 70;

std::size_t length_of(const Term& term) { return to_string(term).size(); }

// `17*n/10 - n^2/5` and `1.7*n - 0.2*n^2`, or `n/3` and `1/3*n`.
bool only_respells(const Term& a, const Term& b) {
  const auto parts = [](const Term& term) {
    std::multiset<std::pair<std::string, Rational>> all;
    for (const Term& part : term.is(Op::Add) ? term.args() : std::vector{term}) {
      const std::vector<Summand> summands = summands_of(part);
      if (summands.size() != 1) return decltype(all){{to_string(term), 0}};
      all.emplace(to_string(summands[0].factor), summands[0].coefficient);
    }
    return all;
  };
  return parts(a) == parts(b);
}

// Adds the line that has like terms collected, if that is any simpler.
void add_collected(Chain& chain, const Term& target, const Setting& setting) {
  const Term from = chain.end();
  Term simple = simplify(from, setting.given);
  const auto normal = elementary::normal_form(setting, from);
  const bool transcends = contains(from, Op::Log) || contains(from, Op::Ln) || contains(from, Op::Power);
  if (normal && transcends && length_of(*normal) <= length_of(simple) + kLongerByAlgebra) simple = *normal;
  // `bound - 1` says more than the same multiplied out.
  const Term excess = simplify(from - target, setting.given);
  const bool offset = excess.is(Op::Number) && length_of(target + excess) < length_of(from) &&
                      !contains(target, Op::Min) && !contains(target, Op::Max);
  if (offset) simple = target + excess;
  if (length_of(simple) > length_of(from) + kLongerByAlgebra || only_reorders(from, simple) ||
      only_respells(from, simple) || (is_constant(from) && is_constant(target)))
    return;
  const auto why = justify(setting, compare(from, Op::Equal, simple));
  if (why && why->working.empty()) extend(chain, Op::Equal, simple, why->reason);
}

// Where both sides of an identity have products of sums, the line in between is the polynomial that they share.
bool add_multiplied_out(Chain& chain, const Term& target, const Setting& setting) {
  const auto has_brackets = [](const Term& side) {
    const auto is_sum = [](const Term& factor) { return factor.is(Op::Add); };
    return std::ranges::any_of(subterms(side, Op::Power), [&](const Term& each) { return is_sum(each[0]); }) ||
           std::ranges::any_of(subterms(side, Op::Multiply),
                               [&](const Term& each) { return std::ranges::count_if(each.args(), is_sum) > 1; });
  };
  const auto normal =
      has_brackets(chain.end()) && has_brackets(target) ? elementary::normal_form(setting, target) : std::nullopt;
  if (!normal || has_brackets(*normal) || length_of(*normal) > kLongestExpansion) return false;
  chain.links.push_back({Op::Equal, *normal, "by multiplying out"});
  return true;
}

void add_replacements(Chain& chain, Op relation, const Term& target, const Setting& setting) {
  for (const elementary::Line& line : elementary::replace_calls(setting, compare(chain.end(), relation, target))) {
    // A fact that is the whole link need not be said twice.
    const bool is_whole = line.ground.facts.size() == 1 && line.ground.facts[0][0] == chain.end();
    const bool collects = is_whole && to_string(line.value) != to_string(line.ground.facts[0][1]);
    chain.links.push_back({line.relation, collects ? line.ground.facts[0][1] : line.value,
                           is_whole ? "by " + cited(line.ground.sources) : reason_for(line.ground)});
  }
}

bool is_known(const Term& sum, const Setting& setting) {
  return std::ranges::any_of(setting.known, [&](const elementary::Known& known) {
    return std::ranges::count(subterms(known.statement, Op::Sum), sum) > 0;
  });
}

}  // namespace

Document Calculation::blocks() const {
  Document document = {chain};
  add_to(document, working);
  return document;
}

std::size_t Calculation::length() const {
  std::size_t lines = chain.links.size() + points / kPointsInLine;
  for (const Block& block : working) {
    const auto* inner = std::get_if<Chain>(&block);
    lines += inner == nullptr ? 1 : 2 * inner->links.size();
  }
  return lines;
}

std::vector<Variable> integers(const std::vector<std::string>& names) {
  std::vector<Variable> all;
  for (const std::string& name : names) all.push_back({name});
  return all;
}

Setting setting_for(const Theorem& theorem, std::vector<Variable> variables, const Term& given) {
  const Parameters parameters = parameters_of(theorem.system(), theorem.claim().functions());
  variables.insert(variables.end(), parameters.variables.begin(), parameters.variables.end());
  return {std::move(variables),
          all_of({given, parameters.allowed}),
          {},
          integer_valued(theorem.system(), theorem.claim().functions())};
}

Op weakened(Op relation) {
  return relation == Op::Less ? Op::LessEqual : relation == Op::Greater ? Op::GreaterEqual : relation;
}

bool is_upward(Op relation) { return relation == Op::Less || relation == Op::LessEqual; }

Op still_needed(const Chain& chain, Op relation) {
  return std::ranges::count(chain.links, relation, &Chain::Link::relation) > 0 ? weakened(relation) : relation;
}

bool has_evident_slopes(const Term& term, const Setting& setting) {
  const auto calls = [](const Term& part) { return contains(part, Op::Call); };
  const std::vector<Term>& args = term.args();
  if (!calls(term)) return true;
  if (term.is(Op::Call)) return std::none_of(args.begin(), args.end(), calls);
  if (term.is_range()) {
    const bool hides = std::ranges::count(setting.variables, term.name(), &Variable::name) > 0;
    return !hides && !term.is(Op::Product) && !calls(term[1]) && !calls(term[2]) &&
           has_evident_slopes(term[0], setting.over(term));
  }
  // A bound may lie outside the domain of these.
  if (term.is(Op::Sqrt) || term.is(Op::Ln) || term.is(Op::Log) || term.is(Op::Power) || term.is(Op::Factorial))
    return false;
  // `step_cases` chose each side by linear reasoning, and the prover has to bear that out.
  const Knowledge linear = linear_knowledge(setting.given);
  const Knowledge proved = [&](const Term& condition) { return linear(condition) || setting.confirms(condition); };
  for (std::size_t i = 0; i < args.size(); ++i) {
    if (!calls(args[i])) continue;
    const Monotonicity found = monotonicity_in(term, i, proved);
    if (!found.evident || found.direction != monotonicity_in(term, i, linear).direction ||
        !has_evident_slopes(args[i], setting))
      return false;
  }
  return true;
}

bool only_reorders(const Term& a, const Term& b) {
  std::array<std::string, 2> texts = {to_string(a), to_string(b)};
  for (std::string& text : texts) {
    std::erase_if(text, [](char c) { return c == ' ' || c == '(' || c == ')'; });
    std::ranges::sort(text);
  }
  return texts[0] == texts[1];
}

void extend(Chain& chain, Op relation, const Term& right, Phrase reason) {
  if (to_string(chain.end()) != to_string(right)) chain.links.push_back({relation, right, std::move(reason)});
}

std::optional<Calculation> conclude(Calculation start, Op relation, const Term& target, const Setting& setting,
                                    const Trace& trace) {
  Chain& chain = start.chain;
  if (!setting.known.empty() && !contains(target, Op::Call) && !contains(target, Op::Sum))
    add_replacements(chain, still_needed(chain, relation), target, setting);
  const std::vector<Term> sums = subterms(chain.end(), Op::Sum);
  if (!sums.empty() && !contains(sums[0], Op::Call) && !is_known(sums[0], setting)) {
    for (Calculation& closed : with_sum_closed(start, weakened(relation), setting, trace)) {
      if (auto whole = conclude(std::move(closed), relation, target, setting, trace)) return whole;
    }
  }
  const Op needed = still_needed(chain, relation);
  if (needed == weakened(needed) && to_string(chain.end()) == to_string(target)) return start;
  Op last = Op::Equal;
  std::optional<Justification> why;
  if (needed == Op::Equal || (needed == weakened(needed) && setting.confirms(compare(chain.end(), Op::Equal, target))))
    why = justify(setting, compare(chain.end(), Op::Equal, target));
  if (!why && needed != Op::Equal) {
    if (setting.known.empty() && !setting.confirms(compare(chain.end(), needed, target))) return std::nullopt;
    add_collected(chain, target, setting);
    last = needed;
    why = justify(setting, compare(chain.end(), needed, target));
  }
  if (!why) return std::nullopt;
  if (last == Op::Equal && why->reason.text() == "by algebra") {
    if (!chain.links.empty() && only_respells(chain.end(), target)) {
      chain.links.back().right = target;
      return start;
    }
    if (add_multiplied_out(chain, target, setting)) why->reason = "by multiplying this out too";
  }
  const bool compares_numbers =
      is_constant(chain.end()) && simplify(chain.end()).is(Op::Number) && target.is(Op::Number) && last != Op::Equal;
  chain.links.push_back({last, target, compares_numbers ? Phrase() : why->reason});
  // The working on the last line comes first, since it is called that.
  start.working.insert(start.working.begin(), why->working.begin(), why->working.end());
  start.points += why->points;
  return start;
}

}  // namespace knaster::explain
