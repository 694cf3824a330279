// Propositions: the cases of their cuts, and the instances of the hypothesis and of earlier propositions.
#include <fmt/format.h>

#include <algorithm>

#include "core/kernel/shape.hpp"
#include "repl/coq/follower.hpp"
#include "repl/coq/rules.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {

void Follower::prove_proposition(Path path, const Aim& aim) {
  std::set<std::string> cut;
  for (const Cut& each : certificate_.cuts) cut.insert(each.variable);
  Frame here;
  const Evidence region = introduce(path, aim.form, cut, here).front();
  enter_cuts(std::move(path), here, 0, 0, 1, region);
}

// `index` numbers the case among those of the earlier cuts, of which there are `stride`.
void Follower::enter_cuts(Path path, const Frame& here, std::size_t next_cut, const Integer& index,
                          const Integer& stride, const Evidence& region) {
  if (next_cut == certificate_.cuts.size()) return prove_case(std::move(path), here, cln::cl_I_to_ulong(index), region);
  const Cut& cut = certificate_.cuts[next_cut];
  const Quantity whole = here.values.at(cut.variable);
  const Atom quotient = Atom::variable(cut.variable);
  const Integer cases = 1 + (cut.from - cut.first) + cut.period;
  const auto enter = [&](const Branch& branch, const Integer& which, const Poly& value) {
    Path each = path;
    static_cast<Branch&>(each) = branch;
    const Quantity plain = each.of(value);
    Frame there = here;
    const Evidence equation =
        each.show(fmt::format("{} = {}", whole.text, plain.text), whole - plain, Fact::Sign::Zero);
    there.values.at(cut.variable) = each.define(whole.text, plain, equation);
    enter_cuts(std::move(each), there, next_cut + 1, index + stride * which, stride * cases, region);
  };
  // Returns the remainder.
  const auto divide_by = [&](Branch& branch, const Quantity& x, const Quantity& period) {
    const Evidence division = application("long_division", {period.text, branch.show(x, Fact::Sign::NonNegative).proof,
                                                            branch.show(period, Fact::Sign::Positive).proof});
    const std::vector<Evidence> parts = branch.obtain(quotient, division, 4);
    const Quantity q = branch.of(quotient);
    const Quantity remainder = x - period * q;
    branch.learn_integer(q, parts[0]);
    branch.learn({parts[1], q});
    branch.learn({parts[2], remainder});
    branch.learn({parts[3], period - remainder, Fact::Sign::Positive});
    return remainder.poly;
  };

  Branch rest = path;
  Branch before = path;
  Branch::part(rest, before, non_negative(whole.poly - cut.first));
  divide_by(before, Rational(cut.first - 1) - whole, 1);
  enter(before, 0, Poly(cut.first - 1) - quotient);
  if (cut.first < cut.from) {
    Branch singles = rest;
    Branch::part(rest, singles, non_negative(whole.poly - cut.from));
    singles.name_variable(cut.variable, "0");
    singles.learn_integer(singles.of(quotient), "(integer_Z 0)");
    for_each_value(singles, whole.poly, cut.first, cut.from - 1,
                   [&](Branch& branch, const Integer& value) { enter(branch, 1 + value - cut.first, value); });
  }
  const Poly remainder = divide_by(rest, whole - Rational(cut.from), Rational(cut.period));
  for_each_value(rest, remainder, 0, cut.period - 1, [&](Branch& branch, const Integer& residue) {
    enter(branch, 1 + cut.from - cut.first + residue, Poly(quotient).scaled(cut.period) + (cut.from + residue));
  });
}

void Follower::prove_case(Path path, const Frame& here, std::size_t index, const Evidence& region) {
  const Proposition& proposition = *claim_.proposition;
  current_ = nullptr;
  summands_.clear();
  indices_ = 0;
  unread_ = certificate_.parts.at(index).advice;
  // Of the splits that led here, the kernel knows only that each quotient is at least 0.
  path.facts = {};
  for (const Cut& cut : certificate_.cuts) {
    if (!here.values.at(cut.variable).poly.rational()) path.facts.assume(non_negative(Atom::variable(cut.variable)));
  }
  const auto is_fixed = [](const auto& entry) { return entry.second.poly.rational().has_value(); };
  const auto is_run = [&](const std::string& name) { return sense_of_run(system_, name) == Sense::Equal; };
  if (std::ranges::all_of(here.values, is_fixed) && parameters_.variables.empty() &&
      std::ranges::all_of(claim_.functions(), is_run)) {
    return prove_at_point(std::move(path), proposition.region, region, proposition.conclusion, here);
  }
  Paths paths;
  for (Path& each : with_allowed_parameters(std::move(path))) {
    append(paths, grant(std::move(each), proposition.region, {here.values, true}, region));
  }
  for (const Instance& each : certificate_.instances) {
    for (Path& next : std::exchange(paths, {})) append(paths, use_proposition(std::move(next), each, here));
  }
  for (Path& each : paths) {
    for (auto& [last, proof] : establish(std::move(each), proposition.conclusion, here)) last.finish(proof);
  }
}

Follower::Paths Follower::use_proposition(Path path, const Instance& use, const Frame& here) {
  const Proposition& used = *(use.premise ? certificate_.premises.at(*use.premise).claim() : claim_).proposition;
  std::vector<bool> integers;
  for (const Variable& each : used.variables) integers.push_back(each.integer);
  Paths result;
  for (auto& [each, point] : walk_all(std::move(path), use.point, here)) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      point[i] = each.of(point[i].poly);
      if (integers[i]) require_integer(each, point[i].poly, use.point[i], false);
    }
    const Frame there = frame_of(used.names(), point);
    Decision in_region = decide(std::move(each), used.region, there);
    append(result, paths_of(std::move(in_region.no)));
    for (auto& [next, region] : in_region.yes) {
      Decision lower = use.premise ? Decision{{{std::move(next), ""}}, {}}
                                   : descends(std::move(next), certificate_.rank, here, there);
      append(result, paths_of(std::move(lower.no)));
      for (auto& [last, descent] : lower.yes) {
        const Evidence source = use.premise ? premises_[*use.premise]->parts.front().value().proof
                                            : hypothesis_at(0, rank_text(certificate_.rank, there), descent);
        const Evidence proof =
            last.exact(text(used.conclusion, there), cite(last, source, point, integers, {region}, !use.premise));
        append(result, grant(std::move(last), used.conclusion, {there.values, true}, proof));
      }
    }
  }
  return result;
}

}  // namespace knaster::coq
