// Calls of unknowns: what the premises, the hypothesis, a run and the equation say of each.
#include <fmt/format.h>

#include <algorithm>

#include "core/kernel/shape.hpp"
#include "repl/coq/follower.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

constexpr int kDeepestQuotation = 3;  // As in the kernel.

}  // namespace

Atom Follower::atom_of(const Call& call) const {
  std::vector<Poly> args;
  for (const Quantity& argument : call.args) args.push_back(argument.poly);
  return Atom::opaque(call.term.name(), args, integer_valued_.contains(call.term.name()));
}

Evidence Follower::cite(Path& path, const Evidence& proof, const Quantities& point, const std::vector<bool>& integers,
                        const std::vector<Evidence>& conditions, bool hypothesis) {
  std::vector<std::string> texts;
  std::vector<Evidence> proofs;
  if (hypothesis) proofs.emplace_back("eq_refl");
  for (std::size_t i = 0; i < point.size(); ++i) {
    texts.push_back(point[i].text);
    if (integers.empty() || integers[i]) proofs.push_back(path.integer(point[i]));
  }
  return instance(proof, texts, proofs, conditions);
}

Follower::Values Follower::walk_call(Path path, const Term& term, const Quantities& args, const Frame& frame,
                                     bool subject) {
  if (evaluating_) return run_call(std::move(path), term, args);
  Call call{term, {}, frame, subject, frame.granted};
  for (const Quantity& argument : args) call.args.push_back(path.of(argument.poly));
  const Atom atom = atom_of(call);
  const Quantity written = path.opaque(term.name(), args, atom.is_integer());
  Values result;
  if (const auto seen = path.calls.find(atom); seen != path.calls.end()) {
    const Quantity value = seen->second;
    result.push_back({std::move(path), value});
  } else {
    result = walk_new_call(std::move(path), call);
  }
  for (auto& [each, value] : result) {
    each.calls.insert_or_assign(atom, value);
    if (written.text == value.text) continue;
    value = value.poly == atom ? written : each.define(written.text, value, each.equal(written, each.of(atom)));
  }
  return result;
}

Follower::Values Follower::walk_new_call(Path path, Call call) {
  const Equation& equation = system_.at(call.term.name());
  for (const Quantity& argument : call.args) require_integer(path, argument.poly, call.term, call.frame.granted);
  Decision inside =
      decide(std::move(path), equation.domain(), frame_of(equation.variables, call.args, call.frame.granted));
  rule_out(paths_of(std::move(inside.no)), call.term, call.frame.granted);

  std::vector<On<Call>> states;
  for (auto& [each, proof] : inside.yes) {
    call.in_domain = proof;
    if (const auto source = integers_.find(equation.name); source != integers_.end()) {
      const Quantity value = each.of(atom_of(call));
      const Evidence both = cite(each, source->second.first.proof, call.args, {}, {proof, "I"}, false);
      each.learn_integer(value, each.exact(application("integer", {value.text}), application("proj2", {both})));
    }
    states.push_back({std::move(each), call});
  }
  if (call.frame.quoted < kDeepestQuotation) {
    for (const Cited& cited : given_[equation.name]) use_bound(states, cited, false);
  }
  if (call.frame.run && current_ != nullptr) {
    for (const Bound& bound : claim_.bounds) {
      if (bound.function == equation.name) use_bound(states, {&bound, {}}, true);
    }
  }
  Values result;
  for (auto& [each, state] : states) append(result, settle(std::move(each), state));
  return result;
}

void Follower::use_bound(std::vector<On<Call>>& states, const Cited& cited, bool hypothesis) {
  const Bound& bound = *cited.bound;
  if (bound.is_asymptotic()) return;
  for (auto& [path, call] : std::exchange(states, {})) {
    Frame frame = frame_of(bound.variables, call.args, true);
    frame.quoted = call.frame.quoted + 1;
    Decision inside = decide(std::move(path), bound.region(), frame);
    for (auto& each : inside.no) states.push_back({std::move(each.path), call});
    call.known = true;
    for (auto& [each, in_region] : inside.yes) {
      std::optional<Citation> citation = cited.citation;
      if (hypothesis) {
        const Evidence lower = require_descent(each, call, bound);
        const auto aim = std::ranges::find(aims_, static_cast<std::size_t>(&bound - claim_.bounds.data()), &Aim::part);
        if (aim != aims_.end()) citation = Citation{lower, aim->integer};
      }
      const Quantity subject = each.of(atom_of(call));
      Evidence proof =
          citation ? cite(each, citation->proof, call.args, {}, {call.in_domain, in_region}, hypothesis) : "";
      if (citation && citation->has_integer) {
        each.learn_integer(subject, each.exact(application("integer", {subject.text}), application("proj2", {proof})));
        proof = application("proj1", {proof});
      }
      if (bound.relation == Relation::Defined) {
        states.push_back({std::move(each), call});
        continue;
      }
      proof = each.exact(text(bound.statement(), frame), proof);
      for (auto& [next, value] : walk(std::move(each), bound.value, frame)) {
        next.assume(relation_known(proof, subject, bound.relation, value));
        states.push_back({std::move(next), call});
      }
    }
  }
}

Follower::Values Follower::settle(Path path, const Call& call) {
  Values result;
  Paths waiting;
  waiting.push_back(std::move(path));
  while (!waiting.empty()) {
    Path each = std::move(waiting.back());
    waiting.pop_back();
    if (each.facts.absurd()) continue;
    const Advice& advice = next_advice();
    if (const auto* point = std::get_if<Evaluate>(&advice)) {
      append(result, evaluate(std::move(each), call, point->point));
    } else if (std::holds_alternative<Unfold>(advice)) {
      append(result, unfold(std::move(each), call));
    } else if (const auto* cut = std::get_if<Separate>(&advice)) {
      Sides sides = split(std::move(each), non_negative(call.args.at(cut->argument).poly - cut->threshold));
      append(waiting, std::move(sides.yes));
      append(waiting, std::move(sides.no));
    } else if (call.known) {
      Quantity value = each.of(atom_of(call));
      result.push_back({std::move(each), std::move(value)});
    } else {
      rule_out({each}, call.term, false);
    }
  }
  return result;
}

Follower::Values Follower::evaluate(Path path, const Call& call, const Point& point) {
  for (std::size_t i = 0; i < point.size(); ++i) require(path, zero(call.args.at(i).poly - point[i]), call.term, false);
  if (path.facts.absurd()) return {};
  Quantities fixed;
  for (std::size_t i = 0; i < point.size(); ++i) {
    const Quantity& argument = call.args[i];
    const Quantity number = Rational(point[i]);
    const std::string statement = fmt::format("{} = {}", argument.text, number.text);
    fixed.push_back(path.define(argument.text, number, path.show(statement, argument - number, Fact::Sign::Zero)));
  }
  const std::string& function = call.term.name();
  const Sense sense = sense_of_run(system_, function).value();
  const Value value = Evaluator(system_).precise_value(knaster::call(function, {point.begin(), point.end()}));
  const bool exact = value.is_rational() || value.symbolic() != nullptr;
  const auto [low, high] = exact ? std::pair<Rational, Rational>() : value.enclosure();
  const Poly closed = value.is_rational() ? Poly(value.rational()) : exact ? *value.symbolic() : Poly();

  const ProvedValue& proved = development_.evaluate(system_, function, point);
  const Quantity atom = path.of(atom_of(call));
  const Quantity there = path.opaque(function, fixed, atom_of(call).is_integer());
  const Quantity excess = path.of(there.poly) - path.of(proved.value);
  Values result;
  if (exact && sense == Sense::Equal) {
    const Quantity plain = path.of(closed);
    const Evidence proof = path.conclude(fmt::format("{} = {}", atom.text, plain.text), there - plain, Fact::Sign::Zero,
                                         {{{proved.proof, excess, Fact::Sign::Zero}}});
    Quantity defined = path.define(atom.text, plain, proof);
    result.push_back({std::move(path), std::move(defined)});
    return result;
  }
  for (const int side : {-1, 1}) {
    if (sense == (side < 0 ? Sense::AtLeast : Sense::AtMost)) continue;
    const Quantity limit = path.of(exact ? closed : side < 0 ? high : low);
    Parts parts = path.support(non_negative((proved.value - limit.poly).scaled(side))).value_or(Parts{});
    parts.push_back({{proved.proof, side * excess}});
    const Quantity room = side * (there - limit);
    path.assume({path.conclude("0 <= " + room.text, room, Fact::Sign::NonNegative, parts), side * (atom - limit)});
  }
  result.push_back({std::move(path), atom});
  return result;
}

Follower::Values Follower::unfold(Path path, const Call& call) {
  const Equation& equation = system_.at(call.term.name());
  Frame frame = frame_of(equation.variables, call.args, call.known);
  frame.run = call.frame.run || call.subject;
  frame.quoted = call.frame.quoted;
  const Evidence holds =
      path.exact(text(form_of(equation).conclusion, frame),
                 cite(path, development_.equation(system_, equation.name), call.args, {}, {call.in_domain}, false));
  const Quantity atom = path.of(atom_of(call));
  const Relation relation = equation.sense == Sense::Equal    ? Relation::Equal
                            : equation.sense == Sense::AtMost ? Relation::AtMost
                                                              : Relation::AtLeast;
  Values result = walk(std::move(path), equation.body, frame);
  for (auto& [each, value] : result) {
    if (equation.sense != Sense::Equal || each.facts.mentions(atom_of(call))) {
      each.assume(relation_known(holds, atom, relation, value));
    }
    value = equation.sense == Sense::Equal ? each.define(atom.text, value, holds) : atom;
  }
  return result;
}

}  // namespace knaster::coq
