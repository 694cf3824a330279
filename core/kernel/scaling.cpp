#include "core/kernel/scaling.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/kernel/judged.hpp"
#include "core/term/factors.hpp"

namespace knaster {
namespace {

// The unknowns, among those that the roots reach, whose values depend on what was given.
std::set<std::string> scaled_unknowns(const System& system, const std::set<std::string>& roots) {
  const std::set<std::string> reached = system.reachable_unless_plain(roots);
  std::set<std::string> open = reached;
  std::erase_if(open, [&](const auto& name) { return system.find(name) == nullptr || !system.at(name).general; });
  return system.leading_to(open, reached);
}

class SignReader {
 public:
  SignReader(const std::set<std::string>& scaled, bool costs) : scaled_(scaled), costs_(costs) {}

  [[nodiscard]] bool calls_scaled(const Term& term) const {
    spend(static_cast<std::int64_t>(term.size()));
    return std::ranges::any_of(names_of(term, Op::Call), [&](const auto& name) { return scaled_.contains(name); });
  }

  // A term that is at least 0 only if each weight and cost in this one is. Throws Rejected if the shape is wrong.
  [[nodiscard]] Term least(const Term& term) const {
    if (is_fixed(term)) return costs_ ? smallest({term}) : 0;
    std::vector<Term> fixed;
    std::vector<Term> moving;
    for (const Term& operand : term.args()) (is_fixed(operand) ? fixed : moving).push_back(operand);
    const bool is_cost = !calls_scaled(term);
    switch (term.op()) {
      case Op::Hole:
      case Op::Call:
        insist(moving.empty(), "an argument depends on what was given");
        return 0;
      case Op::Add:
        if (!fixed.empty()) moving.push_back(fixed.size() == 1 ? fixed[0] : term.with_args(fixed));
        return least_of(moving, {});
      case Op::Min:
      case Op::Max:
        return least_of(term.args(), {});
      case Op::Multiply:
        insist(moving.size() == 1 || is_cost, "a weight depends on what was given");
        return least_of(moving, fixed.size() < 2 ? fixed : std::vector{term.with_args(fixed)});
      case Op::Divide:
        insist(is_fixed(term[1]) || (is_cost && !has_order(term[1])), "a weight depends on what was given");
        return least_of(moving, fixed);
      case Op::Power:
      case Op::Sqrt:
        insist(is_cost && !has_order(term) && (term.is(Op::Sqrt) || term[1].is(Op::Number)), "a power does not scale");
        return least(term[0]);
      case Op::Cases:
        return least_of_cases(term);
      default:
        return least_of_range(term);
    }
  }

 private:
  [[nodiscard]] bool is_fixed(const Term& term) const { return !calls_scaled(term) && !contains(term, Op::Hole); }
  static bool has_order(const Term& term) { return std::ranges::any_of(names_of(term, Op::Hole), is_order_factor); }

  static Term smallest(std::vector<Term> terms) {
    std::erase_if(terms, [](const Term& each) { return each.is(Op::Number) && each.number() >= 0; });
    return terms.empty() ? Term(0) : terms.size() == 1 ? terms[0] : Term(Op::Min, std::move(terms));
  }

  [[nodiscard]] Term least_of(const std::vector<Term>& parts, std::vector<Term> weights) const {
    for (const Term& part : parts) weights.push_back(least(part));
    return smallest(std::move(weights));
  }

  [[nodiscard]] Term least_of_cases(const Term& cases) const {
    std::vector<Term> branches = cases.args();
    bool plain = true;
    for (std::size_t i = 0; i < branches.size(); i += 2) {
      insist(is_fixed(branches[i]), "a guard depends on what was given");
      branches[i + 1] = least(branches[i + 1]);
      plain = plain && branches[i + 1] == 0;
    }
    return plain ? Term(0) : cases.with_args(std::move(branches));
  }

  [[nodiscard]] Term least_of_range(const Term& range) const {
    insist(range.is_range() && !range.is(Op::Product), "an operation does not scale");
    insist(is_fixed(range[1]) && is_fixed(range[2]), "a range depends on what was given");
    const Term each = least(range[0]);
    if (each == 0) return 0;
    return if_else(compare(range[1], Op::LessEqual, range[2]),
                   Term(Op::RangeMin, {each, range[1], range[2]}, range.name()), 0);
  }

  const std::set<std::string>& scaled_;
  bool costs_;
};

// An inequation, or a function that O or Omega stands for, is limited by the run on one side only.
void require_sides(const Equation& equation, const Claim& claim) {
  const std::set<std::string> holes = names_of(equation.general.value_or(0), Op::Hole);
  const bool only_above = equation.sense == Sense::AtMost || std::ranges::any_of(holes, is_upper_factor);
  const bool only_below = equation.sense == Sense::AtLeast || std::ranges::any_of(holes, is_lower_factor);
  for (const Bound& bound : claim.bounds) {
    if (bound.relation == Relation::Defined) continue;
    const bool upper = bound.relation == Relation::BigO || bound.relation == Relation::LittleO;
    const bool lower = bound.relation == Relation::BigOmega || bound.relation == Relation::LittleOmega;
    insist((!only_above || upper) && (!only_below || lower), "the claim needs a side that is left open");
  }
}

}  // namespace

std::optional<SignCondition> sign_condition(const System& system, const std::set<std::string>& roots, bool costs) {
  const std::set<std::string> scaled = scaled_unknowns(system, roots);
  SignCondition condition{system, {}};
  for (const std::string& name : scaled) {
    const Equation& equation = system.at(name);
    Equation signs{.name = "signs of " + name,
                   .variables = equation.variables,
                   .body = 0,
                   .condition = equation.condition,
                   .parameters = equation.parameters,
                   .allowed = equation.allowed};
    try {
      signs.body = SignReader(scaled, costs).least(equation.general.value_or(equation.body));
    } catch (const Rejected&) {
      return std::nullopt;
    }
    if (signs.body == 0) continue;
    condition.claim.bounds.push_back(bound_on(signs, Relation::AtLeast, 0));
    condition.system.define(std::move(signs));
  }
  return condition;
}

std::optional<Rejection> check_scaling(const System& system, const Claim& claim, const std::optional<Theorem>& signs) {
  return judged([&]() -> std::optional<Rejection> {
    const std::set<std::string> roots = claim.functions();
    const std::set<std::string> scaled = scaled_unknowns(system, roots);
    insist(!claim.proposition, "a proposition does not scale");
    for (const Bound& bound : claim.bounds) {
      const bool is_order = bound.is_asymptotic() && bound.relation != Relation::Equivalent && bound.main_term == 0;
      insist(is_order || bound.relation == Relation::Defined, "the claim sees constant factors");
      insist(!SignReader(scaled, true).calls_scaled(bound.value), "the order depends on what was given");
    }
    for (const std::string& name : scaled) {
      const Equation& equation = system.at(name);
      insist(!equation.general || with_unit_factors(*equation.general) == equation.body,
             "a body is not its general one");
      require_sides(equation, claim);
    }
    const auto condition = sign_condition(system, roots, true);
    insist(condition.has_value(), "an equation does not scale");
    insist(condition->claim.bounds.empty() || (signs && signs->claim() == condition->claim &&
                                               signs->holds_in(condition->system) && signs->assumptions().empty()),
           "the signs are not proved");
    return std::nullopt;
  });
}

}  // namespace knaster
