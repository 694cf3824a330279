#include "tactics/strategy/calc/placement.hpp"

#include <algorithm>

#include "core/kernel/walker.hpp"
#include "core/syntax/printer.hpp"
#include "tactics/algebra/conditions.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/base/trial.hpp"
#include "tactics/strategy/calc/hypotheses.hpp"
#include "tactics/strategy/calc/likeness.hpp"

namespace knaster::calc {
namespace {

// How many first points of a chain are looked at, to see where it begins to make sense.
constexpr int kScannedPoints = 64;

// Reads `n = 2*k` as a value for n, and `7^n - 1 = 6*m` as one for the new letter m.
Substitution take_definitions(const Task& task, Term& condition) {
  const Substitution own = task.identity();
  const auto is_parameter = [&](const std::string& name) {
    return std::ranges::count(task.parameters.variables, name, &Variable::name) > 0;
  };
  Substitution values;
  std::vector<Term> rest;
  for (const Term& written : conjuncts(condition)) {
    const Term part = substitute(written, values);
    std::optional<std::pair<std::string, Term>> found;
    if (part.is(Op::Equal) && part[0].is(Op::Variable) && own.contains(part[0].name()) &&
        !free_variables(part[1]).contains(part[0].name()) && !contains(part[1], Op::Call)) {
      found = {part[0].name(), part[1]};
    }
    for (const std::string& name : part.is(Op::Equal) ? free_variables(part) : std::set<std::string>()) {
      if (found || own.contains(name) || is_parameter(name) || contains(part, Op::Remainder)) continue;
      if (const auto value = solve_affine(part[0] - part[1], name, 0)) found = {name, *value};
    }
    if (!found) {
      rest.push_back(written);
      continue;
    }
    for (auto& entry : values) entry.second = substitute(entry.second, {*found});
    values.insert(*found);
  }
  condition = substitute(all_of(rest), values);
  if (const auto calls = subterms(condition, Op::Call); !calls.empty())
    throw InputError("the condition after `for` cannot call an unknown", calls[0].span());
  return values;
}

class Placer {
 public:
  Placer(const Context& context, const Task& task, const WrittenChain& chain)
      : context_(context), task_(task), chain_(chain), typed_(chain.condition), usual_(task.identity()) {
    const Substitution defined = take_definitions(task, typed_);
    for (const Term& term : chain.terms) terms_.push_back(substitute(term, defined));
    for (auto& entry : usual_) entry.second = substitute(entry.second, defined);
    letters_ = free_variables(typed_);
    for (const Term& term : terms_) letters_.merge(free_variables(term));
    for (const Variable& each : task.parameters.variables) letters_.erase(each.name);
  }

  Placement run() {
    require_known_calls();
    std::vector<std::pair<const Course*, Substitution>> readings;
    for (const Course& course : task_.courses) {
      for (Substitution& point : points_for(course)) readings.emplace_back(&course, std::move(point));
    }
    // Either side of `a(n) < a(n+1)` may be the start, and the end tells which.
    std::stable_partition(readings.begin(), readings.end(), [&](const auto& reading) {
      return !reading.first->modulus && same_by_algebra(substitute(reading.first->end, reading.second), terms_.back());
    });
    for (const bool evident : {true, false}) {
      for (const auto& [course, point] : readings) {
        std::optional<Placement> placement = at(point);
        if (placement && starts_at(*placement, *course, evident)) return completed(*std::move(placement), evident);
      }
    }
    throw misplaced();
  }

 private:
  void require_known_calls() const {
    const std::set<std::string> reached = context_.system.reachable(task_.claim.functions());
    for (const Term& term : chain_.terms) {
      for (const Term& call : subterms(term, Op::Call)) {
        for (const std::string& name : context_.system.reachable({call.name()})) {
          const Equation& equation = context_.system.at(name);
          if (reached.contains(name) || (!equation.least && equation.parameters.empty())) continue;
          throw InputError("a chain for this goal cannot call " + call.name(), call.span(),
                           "its equation is `least`, or has parameters that the goal lacks");
        }
      }
    }
  }

  [[nodiscard]] InputError misplaced() const {
    const Substitution own = task_.identity();
    const std::set<std::string> in_start = free_variables(terms_[0]);
    for (const Term& term : chain_.terms) {
      for (const Term& each : subterms(term, Op::Variable)) {
        const std::string& name = each.name();
        const bool renames = in_start.contains(name) && std::ranges::any_of(own, [&](const auto& entry) {
                               return !in_start.contains(entry.first);
                             });
        const bool is_mixed = stray_ && name == *stray_;
        if (!letters_.contains(name) || (!is_mixed && (own.contains(name) || renames))) continue;
        if (own.contains(name)) {
          return InputError("this chain starts with another letter than " + name, each.span(),
                            "keep to one letter throughout");
        }
        return InputError(name + " is not a variable of the goal, and has no value", each.span(),
                          "write a number in its place, or define it after `for`, as in `for n = 2*k`");
      }
    }
    const Term& left = task_.courses[0].start;
    std::string hint = "begin with `calc " + to_string(left) + "`";
    if (!task_.integers.empty()) {
      const std::string& name = task_.integers[0];
      hint += ", or with `calc " + to_string(with_arguments(left, {{name, variable(name) + 1}})) + "`";
    }
    return InputError("a chain starts from the left side of the goal", chain_.terms[0].span(), hint);
  }

  [[nodiscard]] std::vector<Substitution> points_for(const Course& course) const {
    const std::set<std::string> integers(task_.integers.begin(), task_.integers.end());
    std::vector<Substitution> points = {usual_};
    const auto add = [&](Substitution point) {
      point.insert(usual_.begin(), usual_.end());
      if (std::ranges::count(points, point) == 0) points.push_back(std::move(point));
    };
    for (const Term& anchor : inductive_parts(course.start)) {
      for (const Term& each : subterms(terms_[0], anchor.op())) {
        if (are_akin(anchor, each)) add(solve_pattern(anchor, each, integers));
      }
    }
    add(solve_pattern(course.start, terms_[0], integers));
    for (const std::string& name : task_.integers) {
      std::vector<Term> bases = {usual_.at(name)};
      for (const std::string& letter : letters_) {
        if (!usual_.contains(letter) && !letters_.contains(name)) bases.push_back(variable(letter));
      }
      if (!letters_.contains(name)) bases.insert(bases.begin(), task_.least(name));
      for (const Term& base : bases) {
        for (const int step : {0, 1, 2}) add({{name, base + step}});
      }
    }
    // Where the start is a number, such as 1 for 2^0, it says nothing of the point; the rest of the chain does.
    const auto is_unread = [&](const Substitution& point) {
      return std::ranges::any_of(task_.integers, [&](const std::string& name) {
        const std::set<std::string> read = free_variables(point.at(name));
        return std::ranges::any_of(read, [&](const std::string& each) { return !letters_.contains(each); });
      });
    };
    std::stable_partition(points.begin(), points.end(), std::not_fn(is_unread));
    return points;
  }

  // Adds how the letter is recovered from the goal's variable. False if it cannot be.
  static bool invert(const std::string& name, const Term& value, const std::string& letter, Placement& placement) {
    const Term own = variable(name);
    if (const auto inverse = solve_affine(value, letter, own)) {
      const Term offset = simplify(substitute(value, {{letter, 0}}));
      const Term slope = simplify(substitute(value, {{letter, 1}}) - offset);
      if (!is_integer(slope.number()) || slope.number() < 1 || !offset.is(Op::Number) || !is_integer(offset.number()))
        return false;
      if (slope.number() > 1) {
        const Integer residue = cln::mod(floor_of(offset.number()), floor_of(slope.number()));
        placement.reached = all_of({placement.reached, compare(Term(Op::Remainder, {own, slope}), Op::Equal, residue)});
      }
      placement.inverse[letter] = *inverse;
      return true;
    }
    const bool is_power =
        value.is(Op::Power) && value[0].is(Op::Number) && is_integer(value[0].number()) && value[0].number() > 1;
    if (!is_power) return false;
    const Term exponent(Op::Log, {own, value[0]});
    const auto inverse = solve_affine(value[1], letter, exponent);
    if (!inverse) return false;
    placement.reached = all_of({placement.reached, compare(own, Op::GreaterEqual, 1), Term(Op::IsInteger, {exponent})});
    placement.inverse[letter] = *inverse;
    return true;
  }

  std::optional<Placement> at(const Substitution& point) {
    Placement placement{terms_, {}, typed_};
    placement.point = point;
    std::vector<std::string> dependent;
    for (const auto& [name, integer] : task_.whole.variables) {
      const std::set<std::string> read = free_variables(point.at(name));
      if (contains(point.at(name), Op::Call)) return std::nullopt;
      if (read.size() != 1 || placement.inverse.contains(*read.begin())) {
        dependent.push_back(name);
        continue;
      }
      const std::string& letter = *read.begin();
      if (std::ranges::count(task_.parameters.variables, letter, &Variable::name) > 0 ||
          !invert(name, point.at(name), letter, placement)) {
        return std::nullopt;
      }
      placement.variables.push_back({letter, integer});
    }
    const auto is_placed = [&](const std::string& letter) { return placement.inverse.contains(letter); };
    for (const std::string& name : dependent) {
      if (!std::ranges::all_of(free_variables(point.at(name)), is_placed)) return std::nullopt;
      placement.reached = all_of(
          {placement.reached, compare(variable(name), Op::Equal, substitute(point.at(name), placement.inverse))});
    }
    const auto stray = std::ranges::find_if_not(letters_, is_placed);
    if (stray == letters_.end()) return placement;
    if (std::ranges::all_of(free_variables(terms_[0]), is_placed) && point != usual_ &&
        same_by_algebra(substitute(task_.courses[0].start, point), terms_[0])) {
      stray_ = *stray;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool starts_at(const Placement& placement, const Course& course, bool evident) const {
    const Term start = substitute(course.start, placement.point);
    if (evident) return same_by_algebra(start, terms_[0]);
    const Term region = substitute(task_.parts[course.part].region, placement.point);
    return placement.facts(context_, task_).where(region).holds(compare(start, Op::Equal, terms_[0]));
  }

  [[nodiscard]] Placement completed(Placement placement, bool evident) const {
    for (const Course& course : task_.courses) {
      if (starts_at(placement, course, evident)) placement.courses.push_back(course);
    }
    // Of the two sides of `A <= f(n) <= B`, the chain is about the one that its first inequality heads for.
    const auto first = std::ranges::find_if(chain_.links, [](const auto& link) { return link.relation != Op::Equal; });
    const auto is_contrary = [&](const Course& course) {
      return first != chain_.links.end() && direction_of(course.relation) * direction_of(first->relation) < 0;
    };
    if (!std::ranges::all_of(placement.courses, is_contrary)) std::erase_if(placement.courses, is_contrary);
    std::vector<Term> regions;
    for (const Course& course : placement.courses) {
      const Term region = substitute(task_.parts[course.part].region, placement.point);
      if (std::ranges::count(regions, region) == 0) regions.push_back(region);
    }
    placement.region = all_of({any_of(regions), typed_});
    const Term limits = inferred_limits(placement);
    placement.region = all_of({placement.region, limits});
    const auto is_said = [&](const Term& limit) {
      return std::ranges::count(conjuncts(task_.whole.region), limit) > 0;
    };
    if (!std::ranges::all_of(conjuncts(limits), is_said)) placement.inferred = limits;
    if (!may_hold(placement.region) && std::ranges::all_of(placement.variables, &Variable::integer)) {
      throw InputError("this chain is about no point of the goal", chain_.condition.span(),
                       "the goal is for " + to_string(task_.whole.region));
    }
    return placement;
  }

  // What a step takes for granted: the recursive case, calls inside their domains, and the hypothesis.
  [[nodiscard]] std::vector<Term> presumptions(const Placement& placement) const {
    std::vector<Term> needs;
    const Term everything(Op::Max, terms_);
    if (terms_[0].is(Op::Call) && subterms(terms_[0], Op::Call).size() == 1)
      needs.push_back(negation(at_base_case(context_.system, terms_[0])));
    // A chain that stays with the base case presumes none of this.
    if (!needs.empty() && terms_.size() > 1 && !contains(Term(Op::Max, {terms_.begin() + 1, terms_.end()}), Op::Call) &&
        !typed_.is(Op::True)) {
      return {};
    }
    for (const Term& call : opaque_parts(everything)) {
      if (!call.is(Op::Call) || subterms(call, Op::Call).size() > 1) continue;
      const Equation& equation = context_.system.at(call.name());
      append(needs, conjuncts(substitute(equation.domain(), bind_all(equation.variables, call.args()))));
    }
    for (const Use& use : uses_in(task_, placement.point, everything)) {
      if (placement.point != task_.identity() || !inductive_parts(task_.parts[use.part].condition).empty())
        append(needs, conjuncts(use.region(task_)));
    }
    // A chain at n + 1 goes on from n.
    for (const Use& use : uses_just_before(task_, placement.point)) {
      const auto is_plain = [](const auto& entry) { return entry.second.is(Op::Variable); };
      if (std::ranges::all_of(use.point, is_plain)) append(needs, conjuncts(use.region(task_)));
    }
    return needs;
  }

  // The point from which the need holds. Nothing if it fails again and again, as a parity does.
  [[nodiscard]] std::optional<Integer> start_of(const Term& need, const std::string& name, const Integer& first,
                                                const Term& region) const {
    std::vector<Term> own = conjuncts(region);
    std::erase_if(own, [&](const Term& part) { return free_variables(part) != std::set{name}; });
    Evaluator evaluator(context_.system);
    const auto formula = evaluator.compile(implication(all_of(own), need), {name});
    int start = 0;
    for (int offset = 0; offset < kScannedPoints; ++offset) {
      const auto holds = trial(budget::kPoint, [&] { return evaluator.holds(formula, {first + offset}); });
      if (holds.result == false || holds.obstacle == Obstacle::Undefined) start = offset + 1;
      if (holds.obstacle == Obstacle::Costly) break;
    }
    return start <= kScannedPoints / 2 ? std::optional(first + start) : std::nullopt;
  }

  [[nodiscard]] Term inferred_limits(const Placement& placement) const {
    std::vector<Term> needs = presumptions(placement);
    for (const Term& term : terms_) {
      // Only whether it has a value matters.
      if (!contains(term, Op::Call)) needs.push_back(Term(Op::Or, {compare(term, Op::Less, 0), truth(true)}));
    }
    std::vector<Term> limits;
    for (const auto& [name, integer] : placement.variables) {
      if (!integer || interval_of(name, typed_).least) continue;
      const auto known = interval_of(name, placement.region).least;
      const Integer first = known.value_or(0);
      Integer start = first;
      for (const Term& need : needs) {
        if (free_variables(need) != std::set{name}) continue;
        start = cln::max(start, start_of(need, name, first, placement.region).value_or(first));
      }
      const bool is_exponent = !known && contains(placement.reached, Op::Log);
      if (start > first || is_exponent) limits.push_back(compare(variable(name), Op::GreaterEqual, start));
    }
    for (const Term& need : typed_.is(Op::True) ? presumptions(placement) : std::vector<Term>()) {
      const Term given = all_of({placement.region, all_of(limits)});
      if (free_variables(need).size() > 1 && !follows(given, need) && may_hold(all_of({given, need})))
        limits.push_back(simplify_condition(need, given));
    }
    return all_of(limits);
  }

  const Context& context_;
  const Task& task_;
  const WrittenChain& chain_;
  Term typed_;
  Substitution usual_;  // The point, unless the start says otherwise.
  std::vector<Term> terms_;
  std::set<std::string> letters_;
  std::optional<std::string> stray_;  // A letter that kept a fitting point from being taken.
};

}  // namespace

Facts Placement::facts(const Context& context, const Task& task) const {
  return {context, variables, region, task.parameters};
}

Term Placement::covered() const { return all_of({reached, substitute(region, inverse)}); }

Placement place(const Context& context, const Task& task, const WrittenChain& chain) {
  return Placer(context, task, chain).run();
}

}  // namespace knaster::calc
