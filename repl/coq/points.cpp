// What the kernel runs: finite sets, base cases and single calls. Each value of an unknown is a lemma, which unfolds
// the equation once at that point.
#include <fmt/format.h>

#include "core/base/override.hpp"
#include "core/kernel/shape.hpp"
#include "core/syntax/printer.hpp"
#include "repl/coq/follower.hpp"
#include "repl/coq/rules.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

constexpr int kMostPoints = 1000;

Relation relation_to_run(const System& system, const std::string& function) {
  const Sense sense = sense_of_run(system, function).value();
  return sense == Sense::Equal ? Relation::Equal : sense == Sense::AtMost ? Relation::AtMost : Relation::AtLeast;
}

Integer whole_number(const Quantity& quantity, const Term& term) {
  const auto number = quantity.poly.rational();
  if (!number || !is_integer(*number)) throw Unsupported(fmt::format("the evaluation of `{}`", to_string(term)));
  return cln::numerator(*number);
}

}  // namespace

void Follower::prove_at_point(Path path, const Term& region, const Evidence& in_region, const Term& conclusion,
                              const Frame& frame) {
  const Override<bool> searching(searching_, true);
  const Override<bool> evaluating(evaluating_, true);
  for (Path& each : inside(std::move(path), region, frame, in_region)) {
    for (auto& [last, proof] : establish(std::move(each), conclusion, frame)) last.finish(proof);
  }
}

void Follower::prove_on_set(Path path, const Aim& aim, const FiniteSet& set, const std::vector<Evidence>& hypotheses) {
  const Bound& bound = claim_.bounds[aim.part];
  Integer count = 1;
  for (std::size_t i = 0; i < set.least.size(); ++i) count = count * cln::max(set.most[i] - set.least[i] + 1, 1);
  if (count > kMostPoints) {
    throw Unsupported(fmt::format("the evaluation at {} points, where {} is the limit", to_string(count), kMostPoints));
  }
  const Term region(Op::And, {bound.extent(system_), set.condition});
  const Evidence in_region = path.logically(text(region, {}), hypotheses);
  for (std::size_t i = 0; i < set.least.size(); ++i) {
    const Quantity x = path.of(Atom::variable(bound.variables[i]));
    const auto is = [&](Op comparison, const Integer& end) {
      return path.logically(text(knaster::compare(variable(bound.variables[i]), comparison, end), {}),
                            {hypotheses.back()});
    };
    path.learn({is(Op::GreaterEqual, set.least[i]), x - Rational(set.least[i])});
    path.learn({is(Op::LessEqual, set.most[i]), Rational(set.most[i]) - x});
  }
  const std::function<void(const Branch&, const Frame&)> from = [&](const Branch& branch, const Frame& frame) {
    const std::size_t axis = frame.values.size();
    if (axis == bound.variables.size())
      return prove_at_point(Path(branch), region, in_region, aim.form.conclusion, frame);
    const Quantity x = branch.of(Atom::variable(bound.variables[axis]));
    const Integer last = cln::max(set.least[axis], set.most[axis]);
    for_each_value(branch, x.poly, set.least[axis], last, [&](Branch& each, const Integer& value) {
      const Quantity number = Rational(value);
      const Evidence there = each.show(fmt::format("{} = {}", x.text, number.text), x - number, Fact::Sign::Zero);
      Frame more = frame;
      more.values.emplace(bound.variables[axis], each.define(x.text, number, there));
      from(each, more);
    });
  };
  from(path, {});
}

Follower::Values Follower::run_call(Path path, const Term& term, const Quantities& args) {
  Point point;
  for (const Quantity& argument : args) point.push_back(whole_number(argument, term));
  const ProvedValue& proved = development_.evaluate(system_, term.name(), point);
  Quantity call = path.opaque(term.name(), args, false);
  const Quantity plain = path.of(call.poly);
  const Quantity value = path.of(proved.value);
  const Relation relation = relation_to_run(system_, term.name());
  if (relation == Relation::Equal) {
    call = path.define(call.text, value, application("eq_trans", {path.equal(call, plain), proved.proof}));
  } else {
    path.assume(relation_known(proved.proof, plain, relation, value));
  }
  Values result;
  result.push_back({std::move(path), std::move(call)});
  return result;
}

// Term by term, as `fold` in the library unfolds.
Follower::Values Follower::run_range(Path path, const Term& term, const Quantity& first, const Quantity& last,
                                     const Frame& frame) {
  const Integer low = whole_number(first, term);
  const Integer high = whole_number(last, term);
  if (high - low >= kMostPoints)
    throw Unsupported(fmt::format("more than {} terms of `{}`", kMostPoints, to_string(term)));
  const auto body_at = [&](Path each, const Quantity& index) {
    Frame inner = frame;
    inner.values.insert_or_assign(term.name(), index);
    return walk(std::move(each), term[0], inner);
  };
  const std::string body = function_text(path.names(), term.name(), term[0], texts_of(frame));
  const std::string start = term.is(Op::Sum)       ? "0"
                            : term.is(Op::Product) ? "1"
                                                   : application(grouped(body), {first.text});
  const char* const operation = term.is(Op::Sum)        ? "Rplus"
                                : term.is(Op::Product)  ? "Rmult"
                                : term.is(Op::RangeMax) ? "Rmax"
                                                        : "Rmin";
  const Evidence unrolled = application("over_Z", {operation, start, body, to_string(low), to_string(high),
                                                   path.equal(first, Rational(low)), path.equal(last, Rational(high))});
  Values totals;
  if (term.is_accumulation()) {
    totals.push_back({std::move(path), term.is(Op::Sum) ? 0 : 1});
  } else {
    totals = body_at(std::move(path), first);
  }
  for (Integer k = low; k <= high; k = k + 1) {
    for (auto& [each, total] : std::exchange(totals, {})) {
      for (auto& [next, value] : body_at(std::move(each), Rational(k))) {
        if (term.is_accumulation()) {
          totals.push_back({std::move(next), term.is(Op::Sum) ? total + value : total * value});
        } else {
          append(totals, extremum(std::move(next), {total, value}, term.is(Op::RangeMax) ? 1 : -1));
        }
      }
    }
  }
  for (auto& [each, total] : totals) total = each.define(text(term, frame), total, unrolled);
  return totals;
}

std::string Follower::prove_value(const Branch& branch, const std::string& function, const Point& point, Poly& value) {
  const Equation& equation = system_.at(function);
  const Term subject = call(function, {point.begin(), point.end()});
  const Frame outermost;
  Call site{subject, {}, outermost, true, false};
  for (const Integer& coordinate : point) site.args.emplace_back(Rational(coordinate));
  Decision in_domain = decide(Path(branch), equation.domain(), frame_of(equation.variables, site.args));
  if (in_domain.yes.size() != 1) throw Unsupported(fmt::format("the evaluation of `{}`", to_string(subject)));
  site.in_domain = in_domain.yes.front().value;
  Values results = unfold(std::move(in_domain.yes.front().path), site);
  const Relation relation = relation_to_run(system_, function);
  if (relation == Relation::Equal) {
    if (results.size() != 1) throw Unsupported(fmt::format("the evaluation of `{}`", to_string(subject)));
    value = results.front().value.poly;
  } else {
    const Value run = Evaluator(system_).precise_value(subject);
    if (!run.is_rational() && run.symbolic() == nullptr)
      throw Unsupported(fmt::format("the exact value of `{}`", to_string(subject)));
    value = run.is_rational() ? Poly(run.rational()) : *run.symbolic();
  }
  const Quantity plain = branch.of(value);
  const std::string statement = fmt::format("{} {} {}", branch.text(atom_of(site)),
                                            relation == Relation::Equal    ? "="
                                            : relation == Relation::AtMost ? "<="
                                                                           : ">=",
                                            plain.text);
  for (auto& [each, left] : results) {
    const Known wanted = relation_known("", left, relation, plain);
    require(each, wanted.fact(), subject, false);
    each.finish(each.show(statement, wanted.quantity, wanted.sign));
  }
  return statement;
}

}  // namespace knaster::coq
