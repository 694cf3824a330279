#include "tactics/strategy/calc/hypotheses.hpp"

#include <algorithm>

#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/strategy/calc/likeness.hpp"

namespace knaster::calc {
namespace {

constexpr std::size_t kMostUses = 12;

// Such as n - 1/2, which F(2n - 1) would make of a claim about F(2n).
bool is_never_whole(const Term& value) {
  const Term plain = simplify(value);
  if (contains(plain, Op::Floor) || contains(plain, Op::Ceil) || contains(plain, Op::Power)) return false;
  const std::vector<Summand> summands = summands_of(plain);
  const auto is_fraction = [](const Summand& each) { return !is_integer(each.coefficient); };
  return std::ranges::count_if(summands, is_fraction) == 1 && is_fraction(summands.back()) &&
         summands.back().factor == Term(1);
}

void add_use(std::vector<Use>& uses, Use use) {
  const auto is_it = [&](const Use& other) {
    return other.part == use.part && std::ranges::all_of(use.point, [&](const auto& entry) {
             return same_by_algebra(entry.second, other.point.at(entry.first));
           });
  };
  const bool is_no_point = std::ranges::any_of(
      use.point, [](const auto& at) { return contains(at.second, Op::Call) || is_never_whole(at.second); });
  if (!is_no_point && uses.size() < kMostUses && std::ranges::none_of(uses, is_it)) uses.push_back(std::move(use));
}

// Those of the left side, if it has any.
std::vector<Term> anchors_of(const Term& condition) {
  const std::vector<Term> left = condition.is_comparison() ? opaque_parts(condition[0]) : std::vector<Term>{};
  return left.empty() ? inductive_parts(condition) : left;
}

// As the kernel compares ranks.
Term descent(const Rank& rank, const Substitution& from, const Substitution& to) {
  Term lower = truth(false);
  for (auto component = rank.rbegin(); component != rank.rend(); ++component) {
    const Term before = substitute(*component, from);
    const Term after = substitute(*component, to);
    lower = any_of({all_of({compare(before, Op::GreaterEqual, after + 1), compare(before, Op::GreaterEqual, 0)}),
                    all_of({compare(before, Op::GreaterEqual, after), lower})});
  }
  return lower;
}

}  // namespace

Term Use::statement(const Task& task) const { return substitute(task.parts[part].condition, point); }

Term Use::region(const Task& task) const {
  std::vector<Term> conditions;
  for (const std::string& name : task.integers) {
    const Term& value = point.at(name);
    const auto is_fraction = [](const Term& number) { return !is_integer(number.number()); };
    if (!is_rounding(value) &&
        (contains(value, Op::Divide) || std::ranges::any_of(subterms(value, Op::Number), is_fraction)))
      conditions.push_back(Term(Op::IsInteger, {value}));
  }
  conditions.push_back(substitute(task.parts[part].region, point));
  return all_of(conditions);
}

std::vector<Use> uses_just_before(const Task& task, const Substitution& here, int steps) {
  std::vector<Use> uses;
  for (const std::string& name : task.integers) {
    for (std::size_t part = 0; part < task.parts.size(); ++part) {
      Use use{part, here};
      use.point[name] = simplify(here.at(name) - steps);
      add_use(uses, std::move(use));
    }
  }
  return uses;
}

std::vector<Use> uses_in(const Task& task, const Substitution& here, const Term& term) {
  const std::set<std::string> integers(task.integers.begin(), task.integers.end());
  std::set<std::string> bound;
  for (const Op op : {Op::Sum, Op::Product, Op::RangeMin, Op::RangeMax}) bound.merge(names_of(term, op));
  for (const std::string& name : free_variables(term)) bound.erase(name);
  std::vector<Use> candidates = uses_just_before(task, here);
  // A call such as F(m + n) does not say which variable has moved.
  if (task.integers.size() > 1 && contains(task.whole.conclusion, Op::Call)) {
    for (const Use& use : uses_just_before(task, here, 2)) add_use(candidates, use);
  }
  for (std::size_t part = 0; part < task.parts.size(); ++part) {
    for (const Term& anchor : anchors_of(task.parts[part].condition)) {
      for (const Term& each : subterms(term, anchor.op())) {
        const auto reads_index = [&](const std::string& name) { return bound.contains(name); };
        if (!are_akin(anchor, each) || std::ranges::any_of(free_variables(each), reads_index)) continue;
        Use use{part, solve_pattern(anchor, each, integers)};
        use.point.insert(here.begin(), here.end());
        add_use(candidates, std::move(use));
      }
    }
  }
  std::erase_if(candidates, [&](const Use& use) {
    const Term& condition = task.parts[use.part].condition;
    const std::vector<Term> anchors = anchors_of(condition);
    if (opaque_parts(condition).empty()) {
      // Algebra sees that 2^(n+1) is 2*2^n, so any like power will do.
      return !anchors.empty() && std::ranges::none_of(anchors, [&](const Term& anchor) {
        return std::ranges::any_of(subterms(term, anchor.op()), [&](const Term& t) { return are_akin(anchor, t); });
      });
    }
    return !std::ranges::all_of(anchors,
                                [&](const Term& each) { return occurs_in(substitute(each, use.point), term); });
  });
  // Of two points with the same left side, that one is meant whose right side is there too.
  const auto is_all_there = [&](const Use& use) {
    return std::ranges::all_of(opaque_parts(use.statement(task)),
                               [&](const Term& each) { return occurs_in(each, term); });
  };
  if (task.integers.size() > 1 && std::ranges::any_of(candidates, is_all_there))
    std::erase_if(candidates, std::not_fn(is_all_there));
  return candidates;
}

Term statement_of(const Task& task, const std::vector<Use>& uses) {
  std::vector<Term> statements;
  for (const Use& use : uses) statements.push_back(use.statement(task));
  return all_of(statements);
}

Availability availability(const Task& task, const Facts& facts, const Substitution& here, const std::vector<Use>& uses,
                          const std::vector<Rank>& ranks) {
  Availability result;
  std::vector<bool> best(uses.size(), false);
  for (const Rank& rank : ranks) {
    std::vector<bool> lower;
    for (const Use& use : uses) lower.push_back(facts.where(use.region(task)).holds(descent(rank, here, use.point)));
    if (std::ranges::count(lower, true) > std::ranges::count(best, true)) {
      best = lower;
      result.ranks.clear();
    }
    if (lower == best) result.ranks.push_back(rank);
  }
  for (std::size_t i = 0; i < uses.size(); ++i) {
    (!best[i]                            ? result.not_lower
     : facts.holds(uses[i].region(task)) ? result.available
                                         : result.outside)
        .push_back(uses[i]);
  }
  return result;
}

Term with_hypothesis(const Task& task, const std::vector<Use>& uses, const Term& term, int direction) {
  std::vector<std::pair<Term, Term>> changes;
  for (const bool fitting : {true, false}) {
    for (const Course& course : task.courses) {
      const bool fits = direction_of(course.relation) * direction >= 0;
      if (course.modulus || fits != fitting || inductive_parts(course.start).empty()) continue;
      for (const Use& use : uses) {
        if (use.part == course.part && (!course.backwards || inductive_parts(course.end).empty()))
          changes.emplace_back(substitute(course.start, use.point), with_arguments(course.end, use.point));
      }
    }
  }
  return replace_parts(term, [&](const Term& each) -> std::optional<Term> {
    for (const auto& [from, to] : changes) {
      if (each.op() == from.op() && same_by_algebra(each, from)) return to;
    }
    return std::nullopt;
  });
}

}  // namespace knaster::calc
