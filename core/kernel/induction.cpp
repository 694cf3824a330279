// The one induction rule. At a point of a bound's region, each call is an opaque atom. Its facts come from the
// premises, and from the claim itself if the run makes that call and it is lower in the order. A call must be shown to
// have a value by one of these, by evaluation, or by unfolding it.
#include <algorithm>

#include "core/kernel/shape.hpp"
#include "core/kernel/walker.hpp"

namespace knaster {

namespace {

constexpr int kDeepestUnfolding = 64;
constexpr int kDeepestQuotation = 3;

Relation relation_of(Sense sense) {
  return sense == Sense::Equal ? Relation::Equal : sense == Sense::AtMost ? Relation::AtMost : Relation::AtLeast;
}

bool is_total(const Bound* bound) { return !bound->is_asymptotic() && bound->region().is(Op::True); }

std::vector<Poly> point_of(const Bound& bound) {
  std::vector<Poly> point;
  point.reserve(bound.variables.size());
  for (const std::string& name : bound.variables) point.emplace_back(Atom::variable(name));
  return point;
}

}  // namespace

Walker::Walker(const System& system, const Claim& claim, const Certificate& certificate, Evaluator& evaluator,
               Advisor& advisor)
    : system_(system),
      claim_(claim),
      certificate_(certificate),
      evaluator_(evaluator),
      advisor_(advisor),
      parameters_(parameters_of(system, claim.functions())),
      integer_valued_(system, claim.functions()) {
  for (const auto& [name, integer] : parameters_.variables) rigid_.emplace(name, Atom::variable(name, integer));
  for (const Theorem& premise : certificate.premises) {
    for (const Bound& bound : premise.claim().bounds) given_[bound.function].push_back(&bound);
  }
  for (const Bound& bound : claim.bounds) claimed_[bound.function].push_back(&bound);
}

void Walker::prove_step(std::size_t bound_index) {
  const Bound& bound = claim_.bounds.at(bound_index);
  // A `least` unknown may have values though its runs never end.
  const bool ends = !system_.at(bound.function).least && (certificate_.assumed.contains(bound.function) ||
                                                          std::ranges::any_of(given_[bound.function], is_total));
  const bool ordered = !certificate_.ranks.empty() || ends;
  current_ = ordered ? &bound : nullptr;
  summands_.clear();
  indices_ = 0;
  const Path first = start(bound.variables);
  const Frame frame{first.scope};
  insist(bound.variables.size() == system_.at(bound.function).variables.size(), "a bound has the wrong arity");
  Term region = bound.extent(system_);
  insist(!contains(region, Op::Call), "a region calls an unknown");
  if (const auto& evaluated = certificate_.parts.at(bound_index).evaluated) {
    region = Term(Op::And, {region, Term(Op::Not, {membership(*evaluated, bound.variables)})});
  }
  const Term subject = bound.subject();
  Paths inside;
  for (Path& path : with_allowed_parameters(first)) append(inside, decide(std::move(path), region, frame).yes);
  for (Path& path : inside) {
    for (auto& [each, left] : walk_call(std::move(path), subject, point_of(bound), frame, true)) {
      if (bound.relation == Relation::Defined) continue;
      for (auto& [last, right] : walk(std::move(each), bound.value, frame)) {
        require(last, fact_of(left, bound.relation, right), {Need::Kind::Claim, bound.statement()}, false);
      }
    }
  }
}

Atom Walker::atom_of(const CallSite& site) const {
  insist(!site.term.name().starts_with('#'), "a name that starts with `#` is kept for a sum");
  return Atom::opaque(site.term.name(), site.args, integer_valued_.contains(site.term.name()));
}

Values Walker::walk_call(Path path, const Term& term, const std::vector<Poly>& args, const Frame& frame, bool subject) {
  const CallSite site{term, args, frame, subject, frame.granted};
  Values result;
  if (const auto seen = path.calls.find(atom_of(site)); seen != path.calls.end()) {
    const Poly value = seen->second;
    result.push_back({std::move(path), value});
    return result;
  }
  const Equation& equation = system_.at(term.name());
  insist(!contains(equation.condition, Op::Call), "a domain calls an unknown");
  for (const Poly& argument : args) require_integer(path, argument, term, frame.granted);
  Branches inside = decide(std::move(path), equation.domain(), {environment(equation.variables, args), frame.granted});
  rule_out(inside.no, {Need::Kind::Domain, term}, frame.granted);

  std::vector<On<CallSite>> states;
  for (Path& each : inside.yes) {
    if (equation.least) assume(each, non_negative(atom_of(site)), {Event::Kind::Least, &term});
    states.push_back({std::move(each), site});
  }
  if (frame.quoted < kDeepestQuotation) {
    for (const Bound* bound : given_[term.name()]) use_bound(states, *bound, false);
  }
  if (frame.run && current_ != nullptr) {
    for (const Bound* bound : claimed_[term.name()]) use_bound(states, *bound, true);
  }
  for (auto& [each, state] : states) append(result, settle(std::move(each), state));
  for (auto& [each, value] : result) each.calls.insert_or_assign(atom_of(site), value);
  return result;
}

// The step of each bound shows that its region is defined on the domain, without the hypothesis. So that is granted
// here.
void Walker::use_bound(std::vector<On<CallSite>>& states, const Bound& bound, bool hypothesis) {
  if (bound.is_asymptotic()) return;
  for (auto& [path, site] : std::exchange(states, {})) {
    const Frame frame{environment(bound.variables, site.args), true, false, site.frame.unfolded, site.frame.quoted + 1};
    Branches inside = decide(std::move(path), bound.region(), frame);
    for (Path& each : inside.no) states.push_back({std::move(each), site});
    site.known = true;
    site.hypothesis = site.hypothesis || hypothesis;
    site.above = site.above || bound.limits_above();
    site.below = site.below || bound.limits_below();
    for (Path& each : inside.yes) {
      if (hypothesis && !certificate_.ranks.empty()) require_descent(each, site);
      if (bound.relation == Relation::Defined) {
        states.push_back({std::move(each), site});
        continue;
      }
      for (auto& [next, value] : walk(std::move(each), bound.value, frame)) {
        assume(next, fact_of(atom_of(site), bound.relation, value),
               {hypothesis ? Event::Kind::Hypothesis : Event::Kind::Premise, &site.term, &frame, &bound});
        states.push_back({std::move(next), site});
      }
    }
  }
}

void Walker::require_descent(const Path& path, const CallSite& site) {
  const auto rank_at = [&](const Path& from, const std::string& function, const std::vector<Poly>& args) {
    const auto rank = certificate_.ranks.find(function);
    insist(
        rank != certificate_.ranks.end() && rank->second.size() == certificate_.ranks.begin()->second.size() &&
            std::none_of(rank->second.begin(), rank->second.end(), [](const Term& r) { return contains(r, Op::Call); }),
        "each unknown needs a rank of the same length, without calls");
    return walk_all(from, rank->second, {environment(system_.at(function).variables, args)});
  };
  const Need need{Need::Kind::Rank, site.term};
  for (const auto& [each, before] : rank_at(path, current_->function, point_of(*current_))) {
    for (auto& [next, after] : rank_at(each, site.term.name(), site.args)) {
      rule_out(drops(std::move(next), before, after).no, need, false);
    }
  }
}

// No chain of such descents is infinite: a component never rises while those before it stay, and drops only from 0 up.
Walker::Branches Walker::drops(Path path, const std::vector<Poly>& before, const std::vector<Poly>& after) {
  Branches result;
  Paths open;
  open.push_back(std::move(path));
  for (std::size_t i = 0; i < before.size(); ++i) {
    for (Path& level : std::exchange(open, {})) {
      Branches falls = split(std::move(level), non_negative(before[i] - after[i] - 1));
      for (Path& lower : falls.yes) {
        Branches from_zero = split(std::move(lower), non_negative(before[i]));
        append(result.yes, std::move(from_zero.yes));
        append(open, std::move(from_zero.no));
      }
      for (Path& other : falls.no) {
        Branches stays = split(std::move(other), non_negative(before[i] - after[i]));
        append(open, std::move(stays.yes));
        append(result.no, std::move(stays.no));
      }
    }
  }
  append(result.no, std::move(open));
  return result;
}

Values Walker::settle(Path path, const CallSite& site) {
  Values result;
  Paths waiting;
  waiting.push_back(std::move(path));
  while (!waiting.empty()) {
    Path each = std::move(waiting.back());
    waiting.pop_back();
    if (each.facts.absurd()) continue;
    const Advice advice = advisor_.at_call(each, site);
    if (const auto* point = std::get_if<Evaluate>(&advice)) {
      append(result, evaluate(std::move(each), site, point->point));
    } else if (std::holds_alternative<Unfold>(advice)) {
      append(result, unfold(std::move(each), site));
    } else if (const auto* cut = std::get_if<Separate>(&advice)) {
      insist(cut->argument < site.args.size(), "there is no such argument");
      Branches sides = split(std::move(each), non_negative(site.args[cut->argument] - cut->threshold));
      append(waiting, std::move(sides.yes));
      append(waiting, std::move(sides.no));
    } else {
      insist(std::holds_alternative<Proceed>(advice), "the advice does not fit a call");
      if (site.known) {
        result.push_back({std::move(each), atom_of(site)});
      } else {
        rule_out({each}, {Need::Kind::Hypothesis, site.term}, false);
      }
    }
  }
  return result;
}

Values Walker::evaluate(Path path, const CallSite& site, const Point& point) {
  insist(point.size() == site.args.size(), "a point has the wrong arity");
  for (std::size_t i = 0; i < point.size(); ++i) {
    require(path, zero(site.args[i] - point[i]), {Need::Kind::Point, site.term}, false);
  }
  if (path.facts.absurd()) return {};
  const auto sense = sense_of_run(system_, site.term.name());
  insist(sense.has_value(), "a run says nothing about an inequation that is not monotone");
  const Value value = evaluator_.precise_value(call(site.term.name(), {point.begin(), point.end()}));
  const bool exact = value.is_rational() || value.symbolic() != nullptr;
  const auto [low, high] = exact ? std::pair<Rational, Rational>() : value.enclosure();
  const Poly closed = value.is_rational() ? Poly(value.rational()) : exact ? *value.symbolic() : Poly();
  const Event run{Event::Kind::Value, &site.term};
  if (exact && sense == Sense::Equal) {
    note(path, zero(atom_of(site) - closed), run);
    return {{std::move(path), closed}};
  }
  if (sense != Sense::AtLeast) assume(path, non_negative((exact ? closed : high) - atom_of(site)), run);
  if (sense != Sense::AtMost) assume(path, non_negative(atom_of(site) - (exact ? closed : low)), run);
  return {{std::move(path), atom_of(site)}};
}

// A call has a value exactly if its body has one. The calls in the body of a call of the run are calls of the run.
Values Walker::unfold(Path path, const CallSite& site) {
  insist(site.frame.unfolded < kDeepestUnfolding, "the equation is unfolded too often");
  const Equation& equation = system_.at(site.term.name());
  const Frame frame{environment(equation.variables, site.args), site.known, site.frame.run || site.subject,
                    site.frame.unfolded + 1, site.frame.quoted};
  const Atom atom = atom_of(site);
  Values result = walk(std::move(path), equation.body, frame);
  for (auto& [each, value] : result) {
    const Fact fact = fact_of(atom, relation_of(equation.sense), value);
    if (equation.sense != Sense::Equal || each.facts.mentions(atom)) each.facts.assume(fact);
    note(each, fact, {Event::Kind::Equation, &site.term, &frame});
    if (equation.sense != Sense::Equal) value = atom;
  }
  return result;
}

}  // namespace knaster
