#include "core/term/thresholds.hpp"

#include <algorithm>

namespace knaster {
namespace {

using Names = std::set<std::string>;

// Whether the term may become large when the variables that are not capped do.
bool may_grow(const Term& term, const Names& capped) {
  const auto grows = [&](const Term& operand) { return may_grow(operand, capped); };
  if (term.is(Op::Variable)) return !capped.contains(term.name());
  if (term.is(Op::Min)) return std::ranges::all_of(term.args(), grows);
  if (term.is(Op::Divide) || term.is(Op::Quotient)) return grows(term[0]);
  return !term.is(Op::Negate) && std::ranges::any_of(term.args(), grows);
}

bool is_polynomial(const Term& term) {
  if (term.is(Op::Variable) || free_variables(term).empty()) return true;
  if (term.is(Op::Divide)) return is_polynomial(term[0]) && free_variables(term[1]).empty();
  return (term.is(Op::Add) || term.is(Op::Negate) || term.is(Op::Multiply)) &&
         std::ranges::all_of(term.args(), is_polynomial);
}

// Such as `n % 2 = 0` or `n/2 in Z`: where it holds at all, it holds again and again.
bool is_periodic(const Term& condition) {
  if (condition.is(Op::IsInteger)) return is_polynomial(condition[0]);
  return condition.is_comparison() && condition[0].is(Op::Remainder) && is_polynomial(condition[0][0]) &&
         free_variables(condition[0][1]).empty() && free_variables(condition[1]).empty();
}

// The variables that seem unable to grow where the condition has this truth value. To name too many only makes an
// asymptotic claim stronger. With `several` variables a threshold can leave out infinitely many points, so whatever is
// in doubt counts.
Names capped_by(const Term& condition, bool holds, const Names& capped, bool several) {
  if (condition.is(Op::Not)) return capped_by(condition[0], !holds, capped, several);
  if (condition.is(Op::And) || condition.is(Op::Or)) {
    const bool any_part_caps = condition.is(Op::And) == holds || (several && free_variables(condition).size() > 1);
    Names names = capped_by(condition[0], holds, capped, several);
    for (std::size_t i = 1; i < condition.args().size(); ++i) {
      Names more = capped_by(condition[i], holds, capped, several);
      if (any_part_caps) {
        names.merge(more);
      } else {
        std::erase_if(names, [&](const std::string& name) { return !more.contains(name); });
      }
    }
    return names;
  }
  if (!condition.is_comparison() || contains(condition, Op::Remainder)) {
    return several && !is_periodic(condition) ? free_variables(condition) : Names{};
  }
  const Op op = (holds ? condition : negation(condition)).op();
  const Names all = free_variables(condition);
  const bool on_both_sides = all.size() < free_variables(condition[0]).size() + free_variables(condition[1]).size();
  const bool orders = op != Op::Equal && op != Op::NotEqual;
  const bool plain = !on_both_sides && is_polynomial(condition[0]) && is_polynomial(condition[1]);
  const bool caps = (orders ? on_both_sides : several && !plain) ||
                    (op <= Op::Equal && !may_grow(condition[1], capped)) ||
                    ((op == Op::Equal || op > Op::NotEqual) && !may_grow(condition[0], capped));
  return caps ? all : Names{};
}

// A threshold on one of these would leave out part of the region for good, or all of it.
Names capped_variables(const Term& extent, bool several) {
  Names capped;
  for (std::size_t before = 1; before != capped.size();) {
    before = capped.size();
    capped.merge(capped_by(extent, true, capped, several));
  }
  return capped;
}

// The least value of the variable that a conjunct plainly gives, or one below it.
std::optional<Rational> plain_floor(const std::string& name, const Term& extent) {
  std::optional<Rational> best;
  for (const Term& part : conjuncts(extent)) {
    if (!part.is_comparison() || part.is(Op::NotEqual)) continue;
    for (const int side : {0, 1}) {
      const bool at_least = part.is(Op::Equal) || (part.op() > Op::NotEqual) == (side == 0);
      const Term& other = part[1 - side];
      if (at_least && part[side] == variable(name) && other.is(Op::Number))
        best = cln::max(best.value_or(other.number()), other.number());
    }
  }
  return best;
}

// Signs where the growing variables are large, as far as the shape of a term shows them.
struct FarSigns {
  Names growing;
  Term extent;

  [[nodiscard]] bool tends_to_infinity(const Term& term) const {
    const auto rises = [this](const Term& each) { return tends_to_infinity(each); };
    const auto exceeds = [&](const Term& each, int least) {
      return each.is(Op::Number) ? each.number() > least : rises(each);
    };
    const auto keeps_up = [&](const Term& each) {
      if (!term.is(Op::Add)) return exceeds(each, 0);
      return is_unsigned(each) || (each.is(Op::Negate) ? each[0] : each).is(Op::Number);
    };
    switch (term.op()) {
      case Op::Variable:
        return growing.contains(term.name());
      case Op::Add:
      case Op::Multiply:
        return std::ranges::any_of(term.args(), rises) && std::ranges::all_of(term.args(), keeps_up);
      case Op::Divide:
      case Op::Log:
        return term[1].is(Op::Number) && exceeds(term[1], term.is(Op::Log) ? 1 : 0) && rises(term[0]);
      case Op::Power:
        return rises(term[0]) ? exceeds(term[1], 0) : exceeds(term[0], 1) && rises(term[1]);
      case Op::Factorial:
      case Op::Floor:
      case Op::Ceil:
      case Op::Sqrt:
      case Op::Exp:
      case Op::Ln:
        return rises(term[0]);
      default:
        return false;
    }
  }

  [[nodiscard]] bool is_unsigned(const Term& term) const {
    const auto is_one_of = [&](std::initializer_list<Op> ops) { return std::ranges::count(ops, term.op()) > 0; };
    if (term.is(Op::Number)) return term.number() >= 0;
    if (term.is(Op::Root)) return term.definition().low >= 0;
    if (term.is(Op::Variable))
      return growing.contains(term.name()) || plain_floor(term.name(), extent).value_or(-1) >= 0;
    if (term.is(Op::Power)) return is_unsigned(term[0]);
    if (is_one_of({Op::Abs, Op::Sqrt, Op::Exp, Op::Factorial, Op::Binomial, Op::Pi})) return true;
    if (is_one_of({Op::Add, Op::Multiply, Op::Divide, Op::Quotient, Op::Min, Op::Max, Op::Floor, Op::Ceil}) &&
        std::ranges::all_of(term.args(), [this](const Term& each) { return is_unsigned(each); })) {
      return true;
    }
    return tends_to_infinity(term);
  }
};

}  // namespace

std::set<std::string> growing_variables(const System& system, const Bound& asymptotic) {
  const Term extent = asymptotic.extent(system);
  Names capped = capped_variables(extent, asymptotic.variables.size() > asymptotic.fixed.size() + 1);
  // One branch of the claim's own condition may lie among the negative numbers.
  for (const Term& part : conjuncts(asymptotic.condition)) {
    if (!contains(part, Op::Or) && !contains(part, Op::Not)) continue;
    for (const std::string& name : free_variables(part)) {
      if (!plain_floor(name, extent)) capped.insert(name);
    }
  }
  Names growing(asymptotic.variables.begin(), asymptotic.variables.end());
  std::erase_if(growing, [&](const std::string& name) { return capped.contains(name); });
  return growing;
}

Bound beyond(const System& system, Bound asymptotic, const Integer& threshold) {
  const Names growing = growing_variables(system, asymptotic);
  std::vector<Term> parts;
  for (const std::string& name : asymptotic.variables) {
    if (growing.contains(name)) parts.push_back(compare(variable(name), Op::GreaterEqual, threshold));
  }
  parts.push_back(asymptotic.condition);
  asymptotic.condition = all_of(parts);
  return asymptotic;
}

Term size_of_order(const System& system, const Bound& asymptotic) {
  const FarSigns signs{growing_variables(system, asymptotic), asymptotic.extent(system)};
  return signs.is_unsigned(asymptotic.value) ? asymptotic.value : Term(Op::Abs, {asymptotic.value});
}

}  // namespace knaster
