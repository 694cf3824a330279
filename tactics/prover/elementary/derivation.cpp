// The cases of a derivation: choices in the terms, the first few points, alternatives and residues.
#include "tactics/algebra/simplify.hpp"
#include "tactics/base/stage.hpp"
#include "tactics/prover/elementary/search.hpp"
#include "tactics/prover/induction/antidifference.hpp"

namespace knaster::elementary {
namespace {

constexpr int kDeepestSplit = 5;
constexpr int kFewPoints = 4;
constexpr int kMostPoints = 400;
constexpr int kMostResidues = 4;
constexpr int kNarrowSearch = 8;
constexpr int kWideSearch = 24;
constexpr int kMostReplacements = 8;

Term rewritten(const Term& term, const Substitution& change) {
  return rewrite(substitute(term, change), [](const Term& node) {
    return node.is_range() ? node.with_args({node[0], simplify(node[1]), simplify(node[2])}) : node;
  });
}

// One case on the way to a derivation.
struct Task {
  Setting setting;
  Term comparison;
  std::vector<Term> conditions = {};
  std::vector<Term> settled = {};
  int depth = 0;

  [[nodiscard]] Task where(const Term& condition) const {
    Task narrower{setting.with(condition), comparison, conditions, settled, depth + 1};
    narrower.conditions.push_back(condition);
    return narrower;
  }
  [[nodiscard]] Task with(const std::string& name, const Term& value) const {
    Task changed = *this;
    const Substitution change = {{name, value}};
    changed.setting.given = substitute(setting.given, change);
    for (Known& known : changed.setting.known) known.statement = rewritten(known.statement, change);
    changed.comparison = rewritten(comparison, change);
    std::erase_if(changed.setting.variables, [&](const Variable& each) { return each.name == name; });
    return changed;
  }
};

std::optional<Derivation> derive_case(const Task& task);

std::optional<Derivation> derive_each(const std::vector<Task>& tasks) {
  Derivation whole;
  for (const Task& task : tasks) {
    auto part = task.depth > kDeepestSplit ? std::nullopt : derive_case(task);
    if (!part) return std::nullopt;
    std::ranges::move(part->points, std::back_inserter(whole.points));
    std::ranges::move(part->cases, std::back_inserter(whole.cases));
  }
  return whole;
}

// A variable that the setting fixes, and its value.
std::optional<std::pair<std::string, Term>> fixed_variable(const Task& task, const Assumptions& assumptions) {
  const std::set<std::string> names = free_variables(task.comparison);
  for (const Variable& each : task.setting.variables) {
    const Atom atom = Atom::variable(each.name, each.integer);
    if (!names.contains(each.name)) continue;
    if (const auto least = each.integer ? at_corner(assumptions, atom) : std::nullopt;
        least && least->rational() == assumptions.most(atom))
      return std::pair(each.name, assumptions.term_of(*least));
    for (const Item& item : assumptions.items()) {
      const Rational slope = item.fact.poly.coefficient({{atom, 1}});
      if (item.source || cln::abs(slope) != 1 || !inequality::is_polynomial(item.fact.poly)) continue;
      const Poly value = atom - item.fact.poly.scaled(slope);
      const bool is_tight = item.fact.is_equality() || std::ranges::any_of(assumptions.items(), [&](const Item& other) {
                              return other.fact.poly == -item.fact.poly;
                            });
      if (is_tight && !value.mentions(atom) && (!each.integer || value.is_integer()))
        return std::pair(each.name, assumptions.term_of(value));
    }
  }
  return std::nullopt;
}

// The difference at the points from `first` to `last`. Nothing if it has the wrong sign at one.
std::optional<Derivation> at_points(const Task& task, const Assumptions& assumptions, const Fact& fact,
                                    const Atom& atom, const Integer& first, const Integer& last) {
  Derivation derivation;
  for (Integer x = first; x <= last; x = x + 1) {
    const Term place = compare(variable(atom.name()), Op::Equal, x);
    if (simplify(substitute(task.setting.given, {{atom.name(), x}})).is(Op::False)) continue;
    const auto value = inequality::substituted(for_kernel(fact.poly), atom, x);
    const auto sign = value ? value->sign() : std::nullopt;
    if (!sign || (fact.is_equality() ? *sign != 0 : *sign < (fact.is_strict() ? 1 : 0))) return std::nullopt;
    derivation.points.push_back({task.conditions, *sign == 0 ? 0 : assumptions.term_of(*value)});
    derivation.points.back().conditions.push_back(place);
  }
  return derivation;
}

std::optional<Derivation> in_one_case(const Task& task, const Assumptions& assumptions, const Fact& fact, int breadth) {
  std::vector<Term> settled = task.settled;
  std::ranges::copy(assumptions.settled(), std::back_inserter(settled));
  auto lines = lines_for(assumptions, fact, breadth);
  if (!lines) return std::nullopt;
  return Derivation{
      {}, {{task.conditions, settled, fact.poly.sign() == 0 ? 0 : assumptions.term_of(fact.poly), *std::move(lines)}}};
}

// Estimates lose something, and so may hold only from a later point on.
std::optional<Derivation> along_line(const Task& task, const Assumptions& assumptions, const Fact& fact,
                                     const Atom& atom, const Integer& first) {
  const auto last = assumptions.most(atom);
  for (const auto& [breadth, starts] : {std::pair(kNarrowSearch, std::vector{0, 1, 2, 4, 12, 40}),
                                        std::pair(kWideSearch, std::vector{0, 8, 100, kMostPoints})}) {
    for (const int skipped : starts) {
      if (skipped > 0 && fact.is_equality()) break;
      if (last && *last - first < std::max(skipped, kFewPoints))
        return at_points(task, assumptions, fact, atom, first, *last);
      const Task later =
          skipped == 0 ? task : task.where(compare(variable(atom.name()), Op::GreaterEqual, first + skipped));
      const Assumptions there(later.setting, task.comparison);
      auto rest = in_one_case(later, there, there.fact_of(task.comparison), breadth);
      auto start = rest ? at_points(task, assumptions, fact, atom, first, first + skipped - 1) : std::nullopt;
      if (!start) continue;
      start->cases = std::move(rest->cases);
      return start;
    }
  }
  return std::nullopt;
}

// The tasks for each residue of a variable, if that removes a rounding.
std::vector<Task> residues_of(const Task& task, const Fact& fact) {
  for (const Atom& atom : inequality::of_kind(inequality::atoms_in(for_kernel(fact.poly)), Kind::Floor)) {
    const std::vector<Atom> variables = inequality::variables_in(atom.arg());
    const Integer period = cln::denominator(atom.arg().content());
    if (!inequality::is_polynomial(atom.arg()) || variables.size() != 1 || !variables[0].is_integer() ||
        period > kMostResidues)
      continue;
    const std::string quotient = task.setting.fresh_name();
    std::vector<Task> tasks;
    for (int residue = 0; residue < period; ++residue) {
      const Term value = period * variable(quotient) + residue;
      Task& each = tasks.emplace_back(task.with(variables[0].name(), value));
      each.setting.variables.push_back({quotient});
      each.conditions.push_back(compare(variable(variables[0].name()), Op::Equal, value));
      ++each.depth;
    }
    return tasks;
  }
  return {};
}

std::vector<Task> alternatives_of(const Task& task) {
  const std::vector<Term> parts = conjuncts(task.setting.given);
  for (const Term& part : parts) {
    if (!part.is(Op::Or) && !part.is(Op::NotEqual)) continue;
    Task rest = task;
    std::vector<Term> others = parts;
    std::erase(others, part);
    rest.setting.given = all_of(others);
    std::vector<Task> tasks;
    for (const Term& choice :
         part.is(Op::Or) ? part.args() : std::vector{Term(Op::Less, part.args()), Term(Op::Greater, part.args())})
      tasks.push_back(rest.where(choice));
    return tasks;
  }
  return {};
}

// ceil(log2(k)) and ceil(log2(k + 1)) are equal, unless k is a power of 2.
std::vector<Task> by_power_of_base(const Task& task, const Assumptions& assumptions, Poly difference) {
  if (const auto law = law_for(assumptions, difference)) difference = law->next;
  const std::set<Atom> atoms = inequality::atoms_in(difference);
  const auto number_in = [&](const Atom& atom) {
    const auto logarithm =
        is_named(atom, kCeiling) || atom.is(Kind::Floor) ? (atom.arg() * assumptions.log_unit()).atom() : std::nullopt;
    return logarithm && logarithm->is(Kind::Ln) ? std::optional(logarithm->arg()) : std::nullopt;
  };
  for (const Atom& lower : atoms) {
    for (const Atom& upper : atoms) {
      if (task.depth > 1 || lower.kind() != upper.kind() || !number_in(lower) ||
          number_in(upper) != *number_in(lower) + 1)
        continue;
      const Atom& exact = lower.is(Kind::Floor) ? upper : lower;
      const Term base = assumptions.term_of(assumptions.log_unit().exp());
      const Term same = compare(assumptions.term_of(upper), Op::Equal, assumptions.term_of(lower));
      const Term apart =
          all_of({compare(power(base, assumptions.term_of(exact)), Op::Equal, assumptions.term_of(*number_in(exact))),
                  compare(same[0], Op::Equal, same[1] + 1)});
      if (task.setting.with(compare(same[0], Op::Greater, same[1])).confirms(apart) &&
          assumptions.confirms(non_negative(upper - Poly(lower))))
        return {task.where(same), task.where(apart)};
    }
  }
  return {};
}

std::optional<Derivation> derive_case(const Task& task) {
  const Assumptions assumptions(task.setting, task.comparison);
  if (assumptions.confirms(non_negative(-1)) || simplify(task.setting.given).is(Op::False)) return Derivation{};
  std::optional<Fact> fact;
  std::optional<Term> choice;
  try {
    fact = assumptions.fact_of(task.comparison);
  } catch (const OpenChoice& open) {
    choice = open.condition;
  }
  if (fact && fact->poly.is_constant()) return in_one_case(task, assumptions, *fact, 0);
  if (const auto fixed = fixed_variable(task, assumptions)) {
    Task known = task.with(fixed->first, fixed->second);
    const Term equality = compare(variable(fixed->first), Op::Equal, fixed->second);
    if (std::ranges::count(task.conditions, equality) == 0) known.settled.push_back(equality);
    return derive_case(known);
  }
  if (choice) return derive_each({task.where(*choice), task.where(negation(*choice))});
  const std::vector<Task> residues = residues_of(task, *fact);
  const std::vector<Task> alternatives = alternatives_of(task);
  if (assumptions.may_hold(*fact)) {
    const std::vector<Atom> variables = inequality::variables_in(fact->poly);
    const auto first = variables.size() == 1 && variables[0].is_integer() && !has_unknown(fact->poly)
                           ? at_corner(assumptions, variables[0])
                           : std::nullopt;
    if (auto found = in_one_case(task, assumptions, *fact, first && !fact->is_equality() ? 0 : kWideSearch))
      return found;
    const auto search = [&] {
      return along_line(task, assumptions, *fact, variables[0], floor_of(first->constant_term()));
    };
    if (auto found =
            first && (!fact->is_equality() || assumptions.most(variables[0]))
                ? try_stage(Stage{stage::kReadableProof.name, {1, 2}}.last_if(residues.empty() && alternatives.empty()),
                            search)
                : std::nullopt)
      return found;
  }
  if (!alternatives.empty()) return derive_each(alternatives);
  if (!residues.empty()) return derive_each(residues);
  if (const std::vector<Task> tasks = by_power_of_base(task, assumptions, fact->poly); !tasks.empty())
    return derive_each(tasks);
  // An estimate may fail only where a variable is at its limit.
  for (const Atom& atom : inequality::variables_in(fact->poly)) {
    const auto least = at_corner(assumptions, atom);
    if (task.depth > 0 || !least || !atom.is_integer() || inequality::variables_in(fact->poly).size() == 1) continue;
    const Term edge = assumptions.term_of(*least);
    if (auto found = derive_each({task.where(compare(variable(atom.name()), Op::Equal, edge)),
                                  task.where(compare(variable(atom.name()), Op::Greater, edge))}))
      return found;
  }
  return std::nullopt;
}

// What `work` gives, or else nothing if a term has no normal form.
template <typename Work>
auto if_in_normal_form(const Stage& stage, Work&& work) {
  return try_stage(stage, [&]() -> decltype(work()) {
    try {
      return work();
    } catch (const OpenChoice&) {
      return {};
    } catch (const OutsideDomain&) {
      return {};
    }
  });
}

std::optional<Term> transformed(const Setting& setting, const Term& term, const std::string& name,
                                const std::function<std::optional<Poly>(const Poly&, const Atom&)>& change) {
  return if_in_normal_form(stage::kCheckingLine, [&]() -> std::optional<Term> {
    const Assumptions assumptions(setting, term);
    const auto result = change(assumptions.poly_of(term), assumptions.poly_of(variable(name)).atom().value());
    return result ? std::optional(assumptions.term_of(*result)) : std::nullopt;
  });
}

bool replace_from(const Assumptions& assumptions, const Fact& fact, Moves& moves) {
  if (!has_unknown(fact.poly)) return true;
  for (const Move& move :
       std::ssize(moves) < kMostReplacements ? known_estimates_for(assumptions, fact.poly) : Moves{}) {
    if (fact.is_equality() && move.relation != Op::Equal) continue;
    const Fact next{move.next, move.relation == Op::Greater ? Fact::Sign::NonNegative : fact.sign};
    if (!assumptions.confirms(next) ||
        !std::ranges::all_of(move.rests_on, [&](const Fact& each) { return assumptions.confirms(each); }))
      continue;
    moves.push_back(move);
    if (replace_from(assumptions, next, moves)) return true;
    moves.pop_back();
  }
  return false;
}

}  // namespace

Setting Setting::with(const Term& condition) const {
  Setting narrower = *this;
  narrower.given = all_of({given, condition});
  return narrower;
}

Setting Setting::over(const Term& range) const {
  const Term index = variable(range.name());
  Setting inner = with(all_of({compare(range[1], Op::LessEqual, index), compare(index, Op::LessEqual, range[2])}));
  inner.variables.push_back({range.name()});
  return inner;
}

bool Setting::confirms(const Term& condition) const {
  return if_in_normal_form(stage::kReadableProof, [&] {
    const std::function<bool(const Task&)> holds = [&](const Task& task) {
      std::vector<Task> cases;
      try {
        if (Assumptions(task.setting, condition).confirms(condition)) return true;
        cases = alternatives_of(task);
      } catch (const OpenChoice& open) {
        cases = {task.where(open.condition), task.where(negation(open.condition))};
      }
      return !cases.empty() && task.depth < kDeepestSplit && std::ranges::all_of(cases, holds);
    };
    return holds({*this, condition});
  });
}

std::string Setting::fresh_name() const {
  std::string name = "k";
  for (const char* other : {"m", "j", "q"}) {
    if (std::ranges::count(variables, name, &Variable::name) > 0) name = other;
  }
  while (std::ranges::count(variables, name, &Variable::name) > 0) name += "'";
  return name;
}

std::optional<Derivation> derive(const Setting& setting, const Term& comparison) {
  return if_in_normal_form(stage::kReadableProof, [&] { return derive_case({setting, comparison}); });
}

std::vector<Line> replace_calls(const Setting& setting, const Term& comparison) {
  return if_in_normal_form(stage::kReadableProof, [&] {
    const Assumptions assumptions(setting, comparison);
    const bool upward = comparison.is(Op::Less) || comparison.is(Op::LessEqual);
    const Poly target = assumptions.poly_of(comparison[1]);
    Moves moves;
    replace_from(assumptions, assumptions.fact_of(comparison), moves);
    std::vector<Line> lines;
    for (const Move& move : moves) {
      const Op turned = move.relation == Op::Greater ? Op::Less : Op::LessEqual;
      lines.push_back({upward && move.relation != Op::Equal ? turned : move.relation,
                       assumptions.term_of(upward ? target - move.next : target + move.next), move.ground});
    }
    return lines;
  });
}

std::optional<Term> normal_form(const Setting& setting, const Term& term) {
  return transformed(setting, term, "", [](const Poly& poly, const Atom& /*variable*/) { return poly; });
}

std::optional<Term> slope_of(const Setting& setting, const Term& term, const std::string& name) {
  return transformed(setting, term, name, derivative_of);
}

std::optional<Term> integral_of(const Setting& setting, const Term& term, const std::string& name) {
  return transformed(setting, term, name, induction::integral);
}

std::optional<Term> antidifference_of(const Setting& setting, const Term& term, const std::string& name) {
  return transformed(setting, term, name, [](const Poly& poly, const Atom& index) {
    const auto found = induction::antidifference(poly, index, 0, {});
    return found ? std::optional(found->poly) : std::nullopt;
  });
}

}  // namespace knaster::elementary
