// Conditions and cases: how paths part, and how those that must not happen are ruled out.
#include "core/base/effort.hpp"
#include "core/kernel/walker.hpp"

namespace knaster {

Path Walker::start(const std::vector<Variable>& variables) const {
  Path path{{}, rigid_, {}};
  for (const auto& [name, integer] : variables) {
    insist(path.scope.emplace(name, Atom::variable(name, integer)).second, "the variables must have distinct names");
  }
  // Indices get names with a `#`.
  for (const auto& entry : path.scope) insist(entry.first.find('#') == std::string::npos, "a name has a `#`");
  return path;
}

Path Walker::start(const std::vector<std::string>& integers) const {
  std::vector<Variable> variables;
  for (const std::string& name : integers) variables.push_back({name});
  return start(variables);
}

Paths Walker::with_allowed_parameters(Path path) {
  insist(!contains(parameters_.allowed, Op::Call), "a condition on parameters calls an unknown");
  return grant(std::move(path), parameters_.allowed, {{}, true});
}

void Walker::note(Path& path, const Fact& fact, const Event& event) { path.place = advisor_.note(path, &fact, event); }

void Walker::assume(Path& path, const Fact& fact, const Event& event) {
  path.facts.assume(fact);
  note(path, fact, event);
}

Walker::Branches Walker::split(Path path, const Fact& fact) {
  Branches result;
  if (path.facts.absurd()) return result;
  const bool holds = path.facts.knows(fact);
  if (holds || path.facts.knows(fact.negated())) {
    (holds ? result.yes : result.no).push_back(std::move(path));
    return result;
  }
  const auto keep = [&](Paths& side, Path branch, const Fact& taken) {
    spend(40);
    assume(branch, taken, {Event::Kind::Case});
    if (branch.facts.absurd() || advisor_.refute(branch.facts, {Need::Kind::Pruning, {}, branch.place})) return;
    side.push_back(std::move(branch));
  };
  keep(result.yes, path, fact);
  keep(result.no, std::move(path), fact.negated());
  return result;
}

Walker::Branches Walker::compare(Path path, const Poly& difference, Op comparison) {
  if (comparison == Op::Less) return split(std::move(path), positive(-difference));
  if (comparison == Op::LessEqual) return split(std::move(path), non_negative(-difference));
  if (comparison == Op::Greater) return split(std::move(path), positive(difference));
  Branches at_least = split(std::move(path), non_negative(difference));
  if (comparison == Op::GreaterEqual) return at_least;
  Branches equal{{}, std::move(at_least.no)};
  for (Path& each : at_least.yes) {
    Branches at_most = split(std::move(each), non_negative(-difference));
    append(equal.yes, std::move(at_most.yes));
    append(equal.no, std::move(at_most.no));
  }
  if (comparison == Op::NotEqual) std::swap(equal.yes, equal.no);
  return equal;
}

Walker::Branches Walker::decide(Path path, const Term& condition, const Frame& frame) {
  insist(condition.is_condition(), "a number stands where a condition should");
  Branches result;
  const auto join = [&](Branches more) {
    append(result.yes, std::move(more.yes));
    append(result.no, std::move(more.no));
  };
  if (condition.is_comparison() || condition.is(Op::IsInteger)) {
    for (auto& [each, x] : walk_all(std::move(path), condition.args(), frame)) {
      const bool compares = condition.is_comparison();
      const Poly difference = compares ? x[0] - x[1] : rounded_down(each.facts, x[0]) - x[0];
      join(compare(std::move(each), difference, compares ? condition.op() : Op::GreaterEqual));
    }
  } else if (condition.is(Op::Not)) {
    result = decide(std::move(path), condition[0], frame);
    std::swap(result.yes, result.no);
  } else {
    // True is an `and` of nothing, and False an `or` of nothing. The paths that are still open read the next operand.
    Paths& open = condition.is(Op::And) || condition.is(Op::True) ? result.yes : result.no;
    open.push_back(std::move(path));
    for (const Term& operand : condition.args()) {
      for (Path& each : std::exchange(open, {})) join(decide(std::move(each), operand, frame));
    }
  }
  return result;
}

void Walker::rule_out(const Paths& paths, const Need& need, bool granted) {
  for (const Path& path : paths) {
    insist(granted || path.facts.absurd() || advisor_.refute(path.facts, {need.kind, need.term, path.place}),
           "an obligation is not proved");
  }
}

void Walker::require(Path& path, const Fact& fact, const Need& need, bool granted) {
  note(path, fact, {.kind = Event::Kind::Goal, .need = &need, .granted = granted});
  if (fact.is_equality()) {
    require(path, non_negative(fact.poly), need, granted);
    return require(path, non_negative(-fact.poly), need, granted);
  }
  if (path.facts.knows(fact)) return;
  if (!granted) {
    Paths opposite{path};
    assume(opposite[0], fact.negated(), {Event::Kind::Opposite});
    rule_out(opposite, need, false);
  }
  path.facts.assume(fact);
}

void Walker::require_integer(Path& path, const Poly& poly, const Term& term, bool granted) {
  if (poly.is_integer()) return;
  require(path, non_negative(rounded_down(path.facts, poly) - poly), {Need::Kind::Integer, term}, granted);
}

Values Walker::walk_cases(Path path, const Term& term, const Frame& frame) {
  Values result;
  Paths open;
  open.push_back(std::move(path));
  for (std::size_t i = 0; i < term.args().size(); i += 2) {
    for (Path& each : std::exchange(open, {})) {
      Branches guard = decide(std::move(each), term[i], frame);
      for (Path& chosen : guard.yes) append(result, walk(std::move(chosen), term[i + 1], frame));
      append(open, std::move(guard.no));
    }
  }
  rule_out(open, {Need::Kind::Case, term}, frame.granted);
  return result;
}

void Walker::prove_implication(const std::vector<std::string>& variables, const Term& hypothesis, const Term& goal) {
  const Path first = start(variables);
  for (Path& path : decide(first, hypothesis, {first.scope, true}).yes) {
    rule_out(decide(std::move(path), goal, {first.scope}).no, {Need::Kind::Claim, goal}, false);
  }
}

Poly rounded_down(const Sequent& facts, const Poly& poly) {
  Poly whole;
  for (const auto& [monomial, coefficient] : poly.terms()) {
    if (facts.knows_integer(Poly::of(monomial))) whole += Poly::of(monomial, floor_of(coefficient));
  }
  return whole + (poly - whole).floor();
}

Fact fact_of(const Poly& left, Relation relation, const Poly& right) {
  insist(relation <= Relation::Above, "the relation is not a comparison");
  if (relation == Relation::Equal) return zero(left - right);
  const Poly room = relation == Relation::AtMost || relation == Relation::Below ? right - left : left - right;
  return relation == Relation::AtMost || relation == Relation::AtLeast ? non_negative(room) : positive(room);
}

Environment environment(const std::vector<std::string>& names, const std::vector<Poly>& values) {
  insist(names.size() == values.size(), "a call has the wrong number of arguments");
  Environment result;
  for (std::size_t i = 0; i < names.size(); ++i) {
    insist(result.emplace(names[i], values[i]).second, "the variables must have distinct names");
  }
  return result;
}

}  // namespace knaster
