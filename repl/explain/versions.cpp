#include "repl/explain/versions.hpp"

#include <algorithm>

#include "repl/explain/calls.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/monotonicity.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/trial.hpp"

namespace knaster::explain {
namespace {

constexpr int kMostTermsTakenOut = 4;

std::vector<Term> ranges_in(const Term& term) {
  std::vector<Term> found;
  for (const Op op : {Op::Sum, Op::RangeMax, Op::RangeMin}) {
    for (const Term& range : subterms(term, op)) found.push_back(range);
  }
  return found;
}

Term body_at(const Term& range, const Term& index) { return substitute(range[0], {{range.name(), index}}); }

// The number, from 2 to 3, by whose multiples of `name` every rounding in the term becomes exact; or 0.
int period_in(const Term& term, const std::string& name) {
  for (const int period : {2, 3}) {
    const auto exact_at = [&](int residue) {
      return !has_rounding(tidied(substitute(term, {{name, period * variable(name) + residue}}), truth(true)));
    };
    if (has_rounding(term) && exact_at(0) && exact_at(1) && exact_at(period - 1)) return period;
  }
  return 0;
}

// The value of a call at a fixed point, if that is exact.
std::optional<Term> value_of_call(const Term& made, const System& system) {
  if (!free_variables(made).empty() || system.at(made.name()).sense != Sense::Equal ||
      !parameters_of(system, {made.name()}).variables.empty())
    return std::nullopt;
  const auto value = trial(budget::kPreciseValue, [&] { return Evaluator(system).value(made); }).result;
  return value && value->is_rational() ? std::optional(Term(value->rational())) : std::nullopt;
}

class Bounder {
 public:
  Bounder(const std::vector<Citation>& citations, const System& system) : citations_(citations), system_(system) {}

  // The direction is 1 for a bound from above, -1 from below, and 0 where only the exact value will do.
  Term apply(const Term& term, int direction, const Setting& setting) {
    if (!contains(term, Op::Call)) return term;
    if (term.is(Op::Call)) return bounded(term, direction, setting);
    const Setting inner = term.is_range() ? setting.over(term) : setting;
    const Knowledge known = linear_knowledge(setting.given);
    std::vector<Term> args;
    for (std::size_t i = 0; i < term.args().size(); ++i)
      args.push_back(contains(term[i], Op::Call)
                         ? apply(term[i], direction * monotonicity_in(term, i, known).direction, inner)
                         : term[i]);
    return term.with_args(args);
  }

  std::vector<std::size_t> sources;
  std::vector<Phrase> values;
  std::vector<Term> in_range;  // Why the hypothesis applies, where its range is less than the domain.
  bool complete = true;
  bool all_strict = true;
  bool all_exact = true;

 private:
  void note_range(const Bound& bound, const Substitution& at) {
    const Term domain = Bound{bound.function, bound.variables, bound.relation, 0}.extent(system_);
    for (const Term& part : conjuncts(readable(bound.region(), domain))) {
      const Term there = tidied(substitute(part, at));
      if (there.is_comparison() && !there[0].is(Op::Variable) && std::ranges::count(in_range, there) == 0)
        in_range.push_back(there);
    }
  }

  Term bounded(const Term& made, int direction, const Setting& setting) {
    for (const auto& [bound, source] : citations_) {
      const int own = (bound.limits_above() ? 1 : 0) - (bound.limits_below() ? 1 : 0);
      if (bound.function != made.name() || bound.relation >= Relation::Defined || (own != 0 && own != direction))
        continue;
      const Substitution at = bind_all(bound.variables, made.args());
      const auto value = setting.confirms(substitute(bound.region(), at))
                             ? branch_of(substitute(bound.value, at), setting).value
                             : std::nullopt;
      if (!value) continue;
      sources.push_back(source);
      if (is_hypothesis(source)) note_range(bound, at);
      all_strict = all_strict && (bound.relation == Relation::Below || bound.relation == Relation::Above);
      all_exact = all_exact && own == 0;
      return tidied(*value, setting.given);
    }
    const Term point = simplify(made, setting.given);
    const auto value = value_of_call(point, system_);
    if (value) values.emplace_back(compare(point, Op::Equal, *value));
    complete = complete && value;
    return value.value_or(made);
  }

  const std::vector<Citation>& citations_;
  const System& system_;
};

// Whether each call counts with a positive weight, so that a strict bound stays strict.
bool is_positive_sum(const Term& body) {
  return std::ranges::all_of(summands_of(body), [](const Summand& part) {
    return !contains(part.factor, Op::Call) || (part.factor.is(Op::Call) && part.coefficient > 0);
  });
}

}  // namespace

std::vector<Version> at_one_index(const Version& version, const Trace& trace) {
  const Term& body = version.start.end();
  const std::vector<Term> ranges = ranges_in(body);
  if (ranges.size() != 1 || ranges[0].is(Op::Sum) || slope_in_range(body, version.setting) != 1) return {version};
  const Term& range = ranges[0];
  const Term index = variable(range.name());
  if (range.is(Op::RangeMax) == is_upward(version.relation) || version.relation == Op::Equal) {
    Version reached{version.lead + ", let the " + (range.is(Op::RangeMax) ? "maximum" : "minimum") + " be reached at " +
                        index + ", with " +
                        all_of({compare(range[1], Op::LessEqual, index), compare(index, Op::LessEqual, range[2])}),
                    version.start, version.relation, version.target, version.setting.over(range)};
    reached.start.links.back().right = replaced(body, range, range[0]);
    return {reached};
  }
  std::vector<Version> versions;
  std::vector<Term> witnesses;
  for (const auto& [used, advice] : trace.ranges) {
    for (const Term& witness : advice.instances) {
      const Term inside =
          all_of({compare(range[1], Op::LessEqual, witness), compare(witness, Op::LessEqual, range[2])});
      if (std::ranges::count(witnesses, witness) > 0 || !version.setting.confirms(inside)) continue;
      witnesses.push_back(witness);
      versions.emplace_back(version).start.links.push_back(
          {weakened(version.relation), tidied(replaced(body, range, body_at(range, witness)), version.setting.given),
           "by taking " + Phrase(compare(index, Op::Equal, simplify(witness)))});
    }
  }
  return versions;
}

Version with_sum_prepared(Version version, const Bound& bound, const System& system) {
  const std::vector<Term> ranges = ranges_in(version.start.end());
  if (ranges.size() != 1 || !ranges[0].is(Op::Sum)) return version;
  Term sum = ranges[0];
  const auto restate = [&](const Term& value, const Phrase& reason) {
    version.start.links.push_back({Op::Equal, replaced(version.start.end(), sum, value), reason});
  };
  const auto mirrored = [&](const Term& made) {
    return simplify(substitute(made, {{sum.name(), sum[1] + sum[2] - variable(sum.name())}}));
  };
  if (std::vector<Term> calls = subterms(sum[0], Op::Call);
      calls.size() == 2 && sum[0].is(Op::Add) && mirrored(calls[0]) == simplify(calls[1]) &&
      std::ranges::all_of(calls, [&](const Term& made) { return std::ranges::count(sum[0].args(), made) == 1; })) {
    if (calls[0].size() > calls[1].size()) std::swap(calls[0], calls[1]);
    const Term single = sum.with_args({simplify(replaced(sum[0], calls[1], calls[0])), sum[1], sum[2]});
    restate(single, "since " + Phrase(calls[1]) + " runs through the same values as " + calls[0]);
    sum = single;
  }
  const auto is_covered = [&](const Term& rest) {
    return std::ranges::all_of(subterms(rest[0], Op::Call), [&](const Term& made) {
      const Substitution at = bind_all(bound.variables, made.args());
      const Setting inside = version.setting.over(rest);
      return made.name() != bound.function ||
             (inside.confirms(substitute(bound.region(), at)) && branch_of(substitute(bound.value, at), inside).value);
    });
  };
  Term rest = sum;
  Term taken = 0;
  std::vector<Phrase> values;
  for (int i = 0; i < kMostTermsTakenOut && !is_covered(rest) &&
                  version.setting.confirms(compare(rest[1], Op::LessEqual, rest[2]));
       ++i) {
    taken = taken + rewrite(tidied(body_at(sum, rest[1]), version.setting.given), [&](const Term& node) {
              const auto value = node.is(Op::Call) ? value_of_call(node, system) : std::nullopt;
              if (value) values.emplace_back(compare(node, Op::Equal, *value));
              return value.value_or(node);
            });
    rest = sum.with_args({sum[0], simplify(rest[1] + 1), sum[2]});
  }
  if (rest != sum && is_covered(rest))
    restate(taken + rest, values.empty() ? "by taking out the first terms" : "since " + series(values));
  return version;
}

std::vector<Version> by_residue(const Version& whole) {
  std::vector<Version> versions;
  const Variable quotient{whole.setting.fresh_name()};
  for (std::size_t i = 0;
       i < whole.setting.variables.size() && versions.empty() && ranges_in(whole.start.links[0].right).empty(); ++i) {
    const Variable& own = whole.setting.variables[i];
    const int period = own.integer ? period_in(whole.start.end(), own.name) : 0;
    for (int residue = 0; residue < period; ++residue) {
      const Substitution at = {{own.name, period * variable(quotient.name) + residue}};
      Setting setting = whole.setting;
      setting.variables[i] = quotient;
      setting.given = substitute(setting.given, at);
      if (!may_hold(simplify(setting.given))) continue;
      const auto restated = [&](const Term& term) { return tidied(substitute(term, at), setting.given); };
      Chain start{restated(whole.start.left)};
      for (const Chain::Link& link : whole.start.links)
        start.links.push_back({link.relation, restated(link.right), link.reason});
      const Term limits = simplify(setting.given);
      const Phrase range =
          free_variables(limits).size() == 1 && limits.is_comparison() ? ", with " + Phrase(limits) : Phrase();
      versions.push_back({compare(variable(own.name), Op::Equal, at.begin()->second) + range, start, whole.relation,
                          restated(whole.target), setting});
    }
  }
  return versions;
}

std::optional<Chain> with_bounds_for_calls(Chain chain, Op relation, const std::vector<Citation>& citations,
                                           const Setting& setting, const System& system) {
  const Term body = chain.end();
  if (!contains(body, Op::Call)) return chain;
  const auto nests = [](const Term& made) { return subterms(made, Op::Call).size() > 1; };
  if (std::ranges::any_of(subterms(body, Op::Call), nests)) return std::nullopt;
  Bounder bounder(citations, system);
  const Term bounded = bounder.apply(body, relation == Op::Equal ? 0 : is_upward(relation) ? 1 : -1, setting);
  if (!bounder.complete || (!bounder.all_exact && !has_evident_slopes(body, setting))) return std::nullopt;
  const bool strict = bounder.all_strict && !bounder.sources.empty() && is_positive_sum(body);
  const Op link = bounder.all_exact     ? Op::Equal
                  : !strict             ? weakened(relation)
                  : is_upward(relation) ? Op::Less
                                        : Op::Greater;
  Phrase source = bounder.sources.empty() ? Phrase() : "by " + cited(bounder.sources);
  // An inequality may be multiplied only by what is not negative.
  if (const std::vector<Term> calls = subterms(body, Op::Call);
      calls.size() == 1 && !bounder.all_exact && !source.empty() && ranges_in(body).empty()) {
    const Term x = variable("#x");
    const Term weight = simplify(replaced(body, calls[0], x + 1) - replaced(body, calls[0], x));
    const Term sign = compare(weight, Op::GreaterEqual, 0);
    if (!is_constant(weight) && !free_variables(weight).contains(x.name()) && setting.confirms(sign))
      bounder.in_range.push_back(compare(to_fraction(expand(weight)), Op::GreaterEqual, 0));
  }
  if (!bounder.in_range.empty()) source += ", as " + series({bounder.in_range.begin(), bounder.in_range.end()});
  const Phrase values =
      bounder.values.empty() ? Phrase() : (source.empty() ? "since " : ", and since ") + series(bounder.values);
  chain.links.push_back({link, bounded, source + values});
  return chain;
}

}  // namespace knaster::explain
