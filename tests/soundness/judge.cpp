#include "tests/soundness/judge.hpp"

#include "core/kernel/certificate.hpp"
#include "core/syntax/printer.hpp"
#include "tests/core/eval/naive.hpp"

namespace knaster::soundness {
namespace {

constexpr int kFuel = 4000;
constexpr int kMostAbandoned = 2;

naive::Variables variables_at(const Bound& bound, const Point& point) {
  naive::Variables values;
  for (std::size_t i = 0; i < point.size(); ++i) values[bound.variables[i]] = point[i];
  return values;
}

void add_neighbours(const Term& term, std::set<Integer>& coordinates) {
  for (const Term& number : subterms(term, Op::Number)) {
    for (const int offset : {-1, 0, 1, 2}) coordinates.insert(floor_of(number.number()) + offset);
  }
}

// A grid by the origin, then the neighbours of every number in the problem and of some powers of two.
std::vector<Point> points_for(const Equation& equation, const Bound& bound) {
  const bool single = bound.variables.size() == 1;
  std::set<Integer> coordinates;
  for (int i = -5; i <= (single ? 66 : 9); ++i) coordinates.insert(i);
  for (const Term& term : {equation.body, equation.condition, bound.value, bound.condition})
    add_neighbours(term, coordinates);
  for (int bits = 7; single && bits <= 40; bits += 1 + bits / 4) add_neighbours(Term(cln::ash(1, bits)), coordinates);
  std::vector<Point> points;
  for (const Integer& n : coordinates) {
    if (single) points.push_back({n});
    for (int m = -1; !single && m <= (n < 10 ? 9 : 2); ++m) points.push_back({n, m});
    if (!single && n > 9) points.insert(points.end(), {{n, n}, {1, n}, {3, n}});
  }
  return points;
}

std::string fault_of(naive::Interpreter& interpreter, const System& system, const Bound& bound, bool must_be_defined) {
  const Term extent = bound.extent(system);
  const Term statement = bound.relation == Relation::Defined
                             ? compare(Term(Op::Abs, {bound.subject()}), Op::Greater, -1)
                             : bound.statement();
  int abandoned = 0;
  for (const Point& point : points_for(system.at(bound.function), bound)) {
    const naive::Variables values = variables_at(bound, point);
    bool inside = false;
    try {
      inside = interpreter.holds(extent, values, kFuel);
      // Once the points are too far for a long run, a short one may still find a special case.
      if (inside && !interpreter.holds(statement, values, abandoned < kMostAbandoned ? kFuel : kFuel / 40)) {
        return to_string(bound) + " is false at " + to_string(point);
      }
    } catch (const naive::NoValue&) {
      if (inside && must_be_defined) return to_string(bound) + " has no value at " + to_string(point);
    } catch (const naive::GaveUp&) {
      ++abandoned;
    }
  }
  return "";
}

// Another of the functions that the inequations stand for. Nothing if there are only equations.
std::optional<System> with_slack(const System& system) {
  std::optional<System> slack;
  for (const std::string& name : system.names()) {
    Equation equation = system.at(name);
    if (equation.sense == Sense::Equal) continue;
    if (!slack) slack = system;
    const Term amount = 1 + Term(Op::Remainder, {variable(equation.variables[0]), 2}) * 1000;
    equation.body = equation.sense == Sense::AtMost ? equation.body - amount : equation.body + amount;
    slack->define(equation);
  }
  return slack;
}

std::string fault_of(const System& system, const Counterexample& found) {
  naive::Interpreter interpreter(system);
  const naive::Variables values = variables_at(found.bound, found.point);
  const std::string name = "the counterexample " + to_string(found.point) + " to " + to_string(found.bound);
  try {
    if (!interpreter.holds(found.bound.extent(system), values, kFuel)) return name + " is outside the region";
    if (interpreter.holds(found.bound.statement(), values, 10 * kFuel)) return name + " is none";
    const naive::Real solution = interpreter.value(found.bound.subject(), values, kFuel);
    const bool comparable = naive::is_exact(solution) && found.solution.is_rational();
    if (comparable && solution != found.solution.rational()) return name + " shows a wrong value";
  } catch (const naive::NoValue&) {
    return name + " has no value";
  } catch (const naive::GaveUp&) {
  }
  return "";
}

std::string fault_of(const System& system, const Claim& claim, unsigned digits) {
  const std::optional<System> slack = with_slack(system);
  naive::Interpreter interpreter(system, digits);
  naive::Interpreter slack_interpreter(slack.value_or(system), digits);
  for (const Bound& bound : claim.bounds) {
    if (bound.is_asymptotic()) continue;
    std::string fault = fault_of(interpreter, system, bound, true);
    if (fault.empty() && slack) fault = fault_of(slack_interpreter, system, bound, false);
    if (!fault.empty()) return fault;
  }
  return "";
}

}  // namespace

// An equation such as f(n) = n*f(n-1) + ... magnifies rounding errors, so a fault must stand with far more digits too.
std::string fault_of(const System& system, const Claim& claim) {
  return fault_of(system, claim, 100).empty() ? "" : fault_of(system, claim, 1500);
}

std::string fault_of(const System& system, const Theorem& theorem) {
  if (!theorem.holds_in(system)) return "a theorem rests on other equations";
  if (!theorem.assumptions().empty()) return "a theorem assumes termination unasked";
  std::string fault = fault_of(system, theorem.claim());
  if (!theorem.claim().is_asymptotic()) return fault;
  for (const Theorem& premise : theorem.certificate().premises) {
    if (fault.empty()) fault = fault_of(system, premise);
  }
  return fault;
}

std::string fault_of(const System& system, const Outcome& outcome) {
  if (outcome.proved() && (outcome.counterexample || outcome.contrary)) return "a claim is both proved and refuted";
  if (outcome.theorem) return fault_of(system, *outcome.theorem);
  if (outcome.contrary) return fault_of(system, *outcome.contrary);
  return outcome.counterexample ? fault_of(system, *outcome.counterexample) : "";
}

}  // namespace knaster::soundness
