// Affine systems are solved by eliminating one point after another, and the others by Kleene's iteration from 0.
#include "core/eval/least_values.hpp"

#include <algorithm>
#include <utility>

#include "core/base/effort.hpp"
#include "core/term/choice.hpp"

namespace knaster {
namespace {

constexpr std::size_t kMostPointsForExact = 5000;
constexpr int kMostSweeps = 400;
constexpr std::size_t kWideChoices = 2;
constexpr std::size_t kVariedChoices = 5;  // Those inside so many others are 0.
constexpr std::size_t kBitsKept = 256;     // Of a coordinate that is followed, and of an iterate.

using Site = std::pair<std::string, Point>;

std::string site_text(const Site& site) { return site.first + "(" + to_string(site.second) + ")"; }

// A body at one point: numbers that are not negative, and other points, under Add, Multiply, Min and Max.
struct Ground {
  Op op = Op::Number;
  Rational number = 0;
  std::size_t point = 0;  // For Call.
  std::vector<Ground> operands = {};
};

struct AffineRow {
  Rational constant = 0;
  std::map<std::size_t, Rational> weights = {};  // Each is positive.
  bool infinite = false;

  void add(const Rational& factor, const AffineRow& other) {
    if (factor == 0) return;
    spend(std::ssize(other.weights) * (4 + static_cast<std::int64_t>(bit_size(factor) / 32)) + 4);
    constant = constant + factor * other.constant;
    infinite = infinite || other.infinite;
    for (const auto& [point, weight] : other.weights) weights[point] = weights[point] + factor * weight;
  }
};

// Points from `visited` on count as 0.
std::optional<AffineRow> affine_row(const Ground& ground, std::size_t visited) {
  if (ground.op == Op::Number) return AffineRow{ground.number};
  if (ground.op == Op::Call) return ground.point < visited ? AffineRow{0, {{ground.point, 1}}} : AffineRow{};
  if (ground.op != Op::Add && ground.op != Op::Multiply) return std::nullopt;
  AffineRow total{ground.op == Op::Add ? 0 : 1};
  for (const Ground& operand : ground.operands) {
    auto row = affine_row(operand, visited);
    if (!row) return std::nullopt;
    if (ground.op == Op::Add) {
      total.add(1, *row);
      continue;
    }
    if (!total.weights.empty()) std::swap(total, *row);
    if (!total.weights.empty()) return std::nullopt;
    const Rational factor = std::exchange(total, {}).constant;
    total.add(factor, *row);
  }
  return total;
}

struct LeastPoints {
  std::vector<std::optional<Rational>> values;
  bool exact = true;
};

LeastPoints by_elimination(std::vector<AffineRow> rows) {
  LeastPoints result;
  for (std::size_t i = rows.size(); i-- > 0;) {
    AffineRow row = rows[i];
    while (!row.weights.empty() && row.weights.rbegin()->first > i) {
      const auto last = row.weights.extract(std::prev(row.weights.end()));
      row.add(last.mapped(), rows[last.key()]);
    }
    const Rational loop = row.weights[i];
    row.weights.erase(i);
    rows[i] = {.infinite = row.infinite || (loop >= 1 && row.constant > 0)};
    if (loop < 1) rows[i].add(Rational(1) / (1 - loop), row);
    // It is 0 or infinite, as the earlier points are.
    if (loop >= 1 && !row.weights.empty()) result.exact = false;
  }
  for (const AffineRow& row : rows) {
    AffineRow value{row.constant, {}, row.infinite};
    for (const auto& [point, weight] : row.weights) {
      value.add(weight, {result.values[point].value_or(0), {}, !result.values[point]});
    }
    result.values.push_back(value.infinite ? std::nullopt : std::optional(value.constant));
    result.exact = result.exact && !value.infinite;
  }
  return result;
}

Rational ground_value(const Ground& ground, const LeastPoints& at) {
  spend(3);
  if (ground.op == Op::Call) return ground.point < at.values.size() ? *at.values[ground.point] : 0;
  if (ground.operands.empty()) return ground.number;
  Rational total = ground_value(ground.operands[0], at);
  for (std::size_t i = 1; i < ground.operands.size(); ++i) {
    const Rational next = ground_value(ground.operands[i], at);
    total = ground.op == Op::Add        ? total + next
            : ground.op == Op::Multiply ? total * next
            : ground.op == Op::Min      ? cln::min(total, next)
                                        : cln::max(total, next);
  }
  return total;
}

// Rounding down keeps each iterate below the least solution, so an iterate that solves the system is the least.
LeastPoints by_sweeps(const std::vector<Ground>& bodies) {
  const Rational scale = cln::ash(1, kBitsKept / 4);
  LeastPoints result{std::vector<std::optional<Rational>>(bodies.size(), Rational(0)), false};
  for (int sweep = 0; sweep < kMostSweeps && !result.exact; ++sweep) {
    result.exact = true;
    for (std::size_t i = bodies.size(); i-- > 0;) {
      const Rational next = ground_value(bodies[i], result);
      result.exact = result.exact && next == *result.values[i];
      result.values[i] = bit_size(next) <= kBitsKept ? next : Rational(floor_of(cln::min(next, scale) * scale)) / scale;
    }
  }
  return result;
}

// A callee with a choice has values only from below, so it is explored together with its callers, if they just add it.
std::set<std::string> explored_with(const System& system, const std::string& function) {
  const std::set<std::string> reached = system.reachable({function});
  const auto chooses = [&](const std::string& name) { return has_choice(system.at(name).body); };
  const auto adds = [&](const std::string& name) {
    return system.at(name).least && is_plainly_monotone(system, system.at(name).body);
  };
  return std::ranges::any_of(reached, chooses) && std::ranges::all_of(reached, adds) ? reached
                                                                                     : system.group_of(function);
}

}  // namespace

class LeastValues::Explorer {
 public:
  Explorer(const System& system, const std::string& function)
      : evaluator_(system), group_(explored_with(system, function)) {
    for (const std::string& name : group_) {
      const Equation& equation = system.at(name);
      members_.emplace(name,
                       Member{compiled(positive_form(system, name), equation.variables),
                              evaluator_.compile(equation.domain(), equation.variables), equation.variables.size()});
    }
  }

  // With `only_exact`, a system that is cut short is not solved.
  FromBelow solve(const Site& root, std::size_t most_points, bool only_exact) {
    numbers_.clear();
    sites_.clear();
    rounded_ = false;
    if (const Ground start = visit(root); start.op == Op::Number) return {start.number, true};
    std::vector<Ground> bodies;
    const auto is_near = [](const Integer& coordinate) { return bit_size(coordinate) <= kBitsKept; };
    while (bodies.size() < std::min(sites_.size(), most_points)) {
      Site site = sites_[bodies.size()];
      if (!bodies.empty() && !std::ranges::all_of(site.second, is_near)) break;
      arity_ = site.second.size();
      try {
        bodies.push_back(grounded(members_.at(site.first).body, site.second));
      } catch (const Undefined& error) {
        throw Undefined(error.cause, site_text(sites_[bodies.size()]) + " has no value: " + error.what());
      }
    }
    const bool complete = bodies.size() == sites_.size() && !rounded_;
    if (only_exact && !complete) return {0};
    std::vector<AffineRow> rows;
    for (const Ground& body : bodies) {
      if (auto row = affine_row(body, bodies.size())) rows.push_back(*std::move(row));
    }
    const LeastPoints found = rows.size() == bodies.size() ? by_elimination(std::move(rows)) : by_sweeps(bodies);
    for (std::size_t i = 0; complete && found.exact && i < sites_.size(); ++i)
      known_.emplace(sites_[i], *found.values[i]);
    return {found.values[0], complete && found.exact};
  }

 private:
  // A positive form, with a formula for each fixed operand (whose op is Number), guard, argument and end of a range.
  struct Part {
    Op op;
    std::string callee;
    std::vector<Evaluator::Formula> formulas = {};
    std::vector<Part> parts = {};
    bool chooses = false;
  };
  struct Member {
    Part body;
    Evaluator::Formula domain;
    std::size_t arity;
  };

  Part compiled(const Term& term, const std::vector<std::string>& variables) {
    if (is_fixed_operand(term, group_)) {
      return {Op::Number,
              "",
              {evaluator_.compile(term, variables), evaluator_.compile(Term(Op::Less, {term, 0}), variables)}};
    }
    Part part{term.op(), term.name()};
    std::vector<std::string> inner = variables;
    if (term.is_range()) inner.push_back(term.name());
    if (is_choice(term)) return {Op::RangeMax, "", {}, {compiled(term[0], inner)}, true};
    for (std::size_t i = 0; i < term.args().size(); ++i) {
      if (term.is(Op::Call) || term[i].is_condition() || (term.is_range() && i > 0)) {
        part.formulas.push_back(evaluator_.compile(term[i], variables));
      } else {
        part.parts.push_back(compiled(term[i], inner));
      }
    }
    return part;
  }

  Ground visit(const Site& site) {
    spend(20);
    if (const auto found = known_.find(site); found != known_.end()) return {Op::Number, found->second};
    const auto [entry, is_new] = numbers_.try_emplace(site, sites_.size());
    if (is_new) {
      const Member& member = members_.at(site.first);
      if (site.second.size() != member.arity || !evaluator_.holds(member.domain, site.second))
        throw Undefined(Undefined::Cause::OutsideDomain, site_text(site) + " is outside the domain");
      sites_.push_back(site);
    }
    return {Op::Call, 0, entry->second};
  }

  Point integers(const Part& part, const Point& point) {
    Point result;
    for (const Evaluator::Formula formula : part.formulas) {
      const Value value = evaluator_.precise_value(formula, point);
      if (!value.is_rational() || !is_integer(value.rational()))
        throw Undefined(Undefined::Cause::Fractional, value.to_string() + " is not an integer");
      result.push_back(floor_of(value.rational()));
    }
    return result;
  }

  // Some of the choices: those near 0, and for the outer ones those near a coordinate.
  Ground sampled(const Part& part, Point& point) {
    rounded_ = true;
    std::set<Integer> choices = {0};
    if (point.size() < arity_ + kVariedChoices) choices.insert({-1, 1});
    for (std::size_t i = 0; point.size() < arity_ + kWideChoices && i < point.size(); ++i)
      choices.insert({point[i] - 1, point[i], point[i] + 1});
    Ground ground{Op::Max};
    for (const Integer& choice : choices) {
      point.push_back(choice);
      ground.operands.push_back(grounded(part.parts[0], point));
      point.pop_back();
    }
    return ground;
  }

  Ground grounded(const Part& part, Point& point) {
    spend(6);
    if (part.chooses) return sampled(part, point);
    if (part.op == Op::Call) return visit({part.callee, integers(part, point)});
    if (part.op == Op::Number) {
      const Value value = evaluator_.value(part.formulas[0], point);
      if (value.is_rational() ? value.rational() < 0 : evaluator_.holds(part.formulas[1], point))
        throw Undefined(Undefined::Cause::Arithmetic, "a weight or a cost is negative");
      rounded_ = rounded_ || !value.is_rational();
      return {Op::Number, cln::max(0, value.enclosure().first)};
    }
    if (part.op == Op::Cases) {
      for (std::size_t i = 0; i < part.parts.size(); ++i) {
        if (evaluator_.holds(part.formulas[i], point)) return grounded(part.parts[i], point);
      }
      throw Undefined(Undefined::Cause::NoCase, "no case applies");
    }
    if (part.formulas.empty()) {
      Ground ground{part.op};
      for (const Part& each : part.parts) ground.operands.push_back(grounded(each, point));
      return ground;
    }
    const Point ends = integers(part, point);
    if (part.op != Op::Sum && ends[0] > ends[1]) throw Undefined(Undefined::Cause::Arithmetic, "a range is empty");
    Ground ground{part.op == Op::Sum ? Op::Add : part.op == Op::RangeMin ? Op::Min : Op::Max};
    for (point.push_back(ends[0]); point.back() <= ends[1]; point.back() = point.back() + 1) {
      ground.operands.push_back(grounded(part.parts[0], point));
    }
    point.pop_back();
    return ground;
  }

  Evaluator evaluator_;
  std::set<std::string> group_;
  std::map<std::string, Member> members_;
  std::map<Site, Rational> known_;  // Exact values.
  std::map<Site, std::size_t> numbers_;
  std::vector<Site> sites_;  // In the order in which they were met.
  bool rounded_ = false;     // An irrational was replaced by a rational below it, or a choice by some of its values.
  std::size_t arity_ = 0;    // Of the site whose body is being read.
};

OnlyFromBelow::OnlyFromBelow(const std::string& name, const Point& point)
    : LimitError(
          site_text({name, point}) + " can be computed only from below", {},
          "`eval " + site_text({name, point}) + "` gives such a value, and `solve " + name + "` looks for bounds"),
      function(name) {}

LeastValues::LeastValues(const System& system, const std::string& function)
    : explorer_(std::make_unique<Explorer>(system, function)) {}
LeastValues::~LeastValues() = default;

FromBelow LeastValues::from_below(const std::string& function, const Point& point, std::size_t most_points) {
  return explorer_->solve({function, point}, std::max<std::size_t>(most_points, 1), false);
}

Rational LeastValues::exact(const std::string& function, const Point& point) {
  const FromBelow found = explorer_->solve({function, point}, kMostPointsForExact, true);
  if (!found.value) throw Undefined(Undefined::Cause::Arithmetic, site_text({function, point}) + " is infinite");
  if (!found.exact) throw OnlyFromBelow(function, point);
  return *found.value;
}

}  // namespace knaster
