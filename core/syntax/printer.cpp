#include "core/syntax/printer.hpp"

#include <array>
#include <utility>

#include "core/syntax/costs.hpp"
#include "core/syntax/derived.hpp"
#include "core/syntax/names.hpp"
#include "core/syntax/precedence.hpp"
#include "core/syntax/root_sums.hpp"
#include "core/term/choice.hpp"

namespace knaster {
namespace {

class Printer {
 public:
  explicit Printer(bool words_powers = true) : words_powers_(words_powers) {}

  // After the `where` of an equation, `a = 1` would give a its value, so that condition is written `a in {1}`.
  void avoid_assignments() { avoids_assignments_ = true; }

  std::string run(const Term& term, Precedence context = Precedence::Or) {
    write(term, context);
    return std::move(out_);
  }

 private:
  void write(const Term& term, Precedence context) {
    const bool inside = std::exchange(begun_, true);
    if (const std::optional<Derived> derived = derived_of(term)) return write_derived(*derived, context, inside);
    const bool bracket = precedence_of(term) < context;
    if (bracket) out_ += '(';
    term.is_condition() ? write_condition(term) : write_value(term);
    if (bracket) out_ += ')';
  }

  void write_derived(const Derived& derived, Precedence context, bool inside) {
    const std::vector<Term>& x = derived.operands;
    if (derived.notion == Notion::Round) return write_call("round", x);
    if (derived.notion == Notion::Choose) return write_call("C", x);
    const bool joins = derived.notion == Notion::Implies || derived.notion == Notion::Iff;
    const bool bracket = joins ? inside || context > Precedence::Or : context > Precedence::Comparison;
    if (bracket) out_ += '(';
    write(x[0], joins ? Precedence::Or : Precedence::Sum);
    constexpr std::array kWords = {" | ", " is even", " is odd", " is prime", " ≡ ", " implies ", " iff "};
    out_ += kWords.at(static_cast<std::size_t>(derived.notion));
    if (x.size() > 1) write(x[1], joins ? Precedence::Or : Precedence::Sum);
    if (derived.notion == Notion::Congruent) {
      out_ += " (mod ";
      write(x[2], Precedence::Sum);
      out_ += ')';
    }
    if (bracket) out_ += ')';
  }

  void write_call(const std::string& name, const std::vector<Term>& args) {
    const bool outer = std::exchange(compact_, true);
    out_ += name + "(";
    for (std::size_t i = 0; i < args.size(); ++i) {
      if (i > 0) out_ += ", ";
      write(args[i], Precedence::Sum);
    }
    out_ += ')';
    compact_ = outer;
  }

  // Short sums inside brackets are written tight, as in `f(n-1)` and `2^(n+1)`.
  void write_sum(const Term& sum) {
    const bool tight = compact_ && sum.size() <= 4;
    write(sum[0], Precedence::Sum);
    for (std::size_t i = 1; i < sum.args().size(); ++i) {
      const std::optional<Term> subtracted = without_sign(sum[i]);
      const char sign = subtracted ? '-' : '+';
      out_ += tight ? std::string(1, sign) : std::string{' ', sign, ' '};
      write_unsigned(subtracted.value_or(sum[i]), Precedence::Product);
    }
  }

  void write_unsigned(const Term& term, Precedence context) {
    write(term, starts_with_sign(term) ? Precedence::Atom : context);
  }

  void write_operand(const Term& term, Precedence context) {
    const bool outer = std::exchange(compact_, true);
    write(term, context);
    compact_ = outer;
  }

  void write_infix(const Term& term, const char* symbol) {
    const bool rounds = term.is(Op::Quotient) || term.is(Op::Remainder);
    Precedence first = Precedence::Product;
    if (starts_with_sign(term[0])) first = rounds ? Precedence::Atom : term[0].is(Op::Number) ? Precedence::Sum : first;
    write_operand(term[0], first);
    for (std::size_t i = 1; i < term.args().size(); ++i) {
      out_ += symbol;
      write_operand(term[i], Precedence::Power);
    }
  }

  void write_cases(const Term& cases) {
    const bool outer = std::exchange(compact_, false);
    for (std::size_t i = 0; i < cases.args().size(); i += 2) {
      out_ += i == 0 ? "{ " : "; ";
      write(cases[i + 1], Precedence::Sum);
      if (cases[i].is(Op::True)) {
        out_ += " otherwise";
        break;
      }
      out_ += " if ";
      write(cases[i], Precedence::Or);
    }
    out_ += " }";
    compact_ = outer;
  }

  void write_range(const std::string& function, const std::string& index, const std::vector<Term>& range) {
    const bool outer = std::exchange(compact_, false);
    out_ += function + "(";
    write(range[0], Precedence::Sum);
    out_ += " for " + index + " in ";
    write_operand(range[1], Precedence::Sum);
    out_ += "..";
    write_operand(range[2], Precedence::Sum);
    out_ += ')';
    compact_ = outer;
  }

  void write_root_sum(const Term& sum) {
    const auto [before, after] = root_sum_spelling(sum.name());
    out_ += before;
    write_operand(sum[0], Precedence::Atom);
    out_ += after;
  }

  void write_choice(const Choice& choice) {
    const bool outer = std::exchange(compact_, false);
    out_ += "max(";
    write(choice.value, Precedence::Sum);
    for (const std::string& index : choice.indices) out_ += (&index == choice.indices.data() ? " for " : ", ") + index;
    out_ += " in Z";
    if (!choice.condition.is(Op::True)) {
      out_ += " if ";
      write(choice.condition, Precedence::Or);
    }
    out_ += ')';
    compact_ = outer;
  }

  void write_value(const Term& term) {
    switch (term.op()) {
      case Op::Number:
        out_ += term.name().empty() ? to_string(term.number()) : term.name();
        return;
      case Op::Pi:
        out_ += "pi";
        return;
      case Op::Root:
        return write_range("root", term.name(),
                           {term.definition().function, term.definition().low, term.definition().high});
      case Op::Variable:
      case Op::Hole:
        out_ += (term.is(Op::Hole) ? "?" : "") + term.name();
        return;
      case Op::Call:
        if (is_root_sum(term.name())) return write_root_sum(term);
        return write_call(term.name().substr(0, term.name().find(' ')), term.args());
      case Op::Add:
        return write_sum(term);
      case Op::Multiply:
        return write_infix(term, "*");
      case Op::Divide:
        return write_infix(term, "/");
      case Op::Quotient:
        return write_infix(term, "//");
      case Op::Remainder:
        return write_infix(term, " % ");
      case Op::Negate:
        out_ += '-';
        return write_unsigned(term[0], starts_with_rounding(term[0]) ? Precedence::Power : Precedence::Product);
      case Op::Power:
        write_operand(term[0], Precedence::Atom);
        out_ += '^';
        return write_operand(term[1], Precedence::Atom);
      case Op::Factorial:
        write_operand(term[0], Precedence::Atom);
        out_ += '!';
        return;
      case Op::Cases:
        return write_cases(term);
      default:
        if (is_choice(term)) return write_choice(choice_in(term));
        if (term.is_range()) return write_range(function_name(term.op()), term.name(), term.args());
        if (term.is(Op::Log) && term[1] == 2) return write_call("log2", {term[0]});
        return write_call(function_name(term.op()), term.args());
    }
  }

  void write_comparison_tail(const Term& comparison) {
    out_ += " " + comparison_symbol(comparison.op()) + " ";
    write(comparison[1], Precedence::Sum);
  }

  void write_condition(const Term& term) {
    if (term.is(Op::True) || term.is(Op::False)) {
      out_ += term.is(Op::True) ? "true" : "false";
    } else if (term.is(Op::Not)) {
      out_ += "not ";
      write(term[0], Precedence::Atom);
    } else if (avoids_assignments_ && term.is(Op::Equal) && term[0].is(Op::Variable)) {
      out_ += term[0].name() + " in {" + Printer().run(term[1]) + "}";
    } else if (term.is(Op::IsInteger) || term.is_comparison()) {
      write(term[0], Precedence::Sum);
      term.is(Op::IsInteger) ? void(out_ += " in Z") : write_comparison_tail(term);
    } else {
      for (std::size_t i = 0; i < term.args().size(); ++i) {
        if (i > 0 && term.is(Op::And) && forms_chain(term[i - 1], term[i])) {
          write_comparison_tail(term[i]);
          continue;
        }
        if (i > 0) out_ += term.is(Op::And) ? " and " : " or ";
        if (words_powers_ && term.is(Op::And) && i + 1 < term.args().size() && says_power(term[i], term[i + 1])) {
          write(term[i][0], Precedence::Sum);
          out_ += " is a power of " + to_string(term[++i][0][1].number());
          continue;
        }
        write(term[i], operand_context(term, i));
      }
    }
  }

  bool words_powers_;
  std::string out_;
  bool compact_ = false;
  bool avoids_assignments_ = false;
  bool begun_ = false;
};

std::string for_clause(const Term& condition) { return condition.is(Op::True) ? "" : " for " + to_string(condition); }

// After a body with calls, `n is a power of 2` narrows the claims, so there a domain of powers is spelt out.
std::string for_clause(const Equation& equation) {
  const bool narrowed = !equation.claims_for.is(Op::True);
  if (!narrowed && equation.condition.is(Op::True)) return "";
  const Term domain = equation.condition.is(Op::True) ? equation.domain() : equation.condition;
  const std::string text =
      Printer(!contains(equation.body, Op::Call)).run(domain, narrowed ? Precedence::And : Precedence::Or);
  return " for " + text + (narrowed ? " and " + to_string(equation.claims_for) : "");
}

// A callee such as `choose` is declared, so that the text means the same before the callee has an equation.
std::string declarations(const Equation& equation) {
  const Scope scope{.variables = equation.variables};
  syntax::Vocabulary vocabulary(scope);
  vocabulary.defined = {equation.name};
  vocabulary.free_constants = true;
  vocabulary.free_functions = true;
  std::string text;
  std::set<std::string> seen;
  for (const Term& each : subterms(equation.body, Op::Call)) {
    if (is_choice_of_size(each.name()) || is_root_sum(each.name()) || !seen.insert(each.name()).second ||
        !has_other_reading(each, vocabulary))
      continue;
    text += ", where " + each.name() + " is an unknown";
  }
  return text;
}

// `x in R` and `a in Z`, where the letter or the condition would suggest otherwise, and then the condition.
std::string ranges_text(const std::vector<Variable>& variables, const Term& condition, bool of_statement) {
  const std::set<std::string> mentioned = free_variables(condition);
  std::string text;
  for (const auto& [name, integer] : variables) {
    const bool evident = mentioned.contains(name) && integer == syntax::looks_integer(name);
    if (!evident || integer != of_statement)
      text += (text.empty() ? "" : " and ") + name + (integer ? " in Z" : " in R");
  }
  if (condition.is(Op::True)) return text;
  Printer printer;
  if (!of_statement) printer.avoid_assignments();
  return text.empty() ? printer.run(condition) : text + " and " + printer.run(condition, Precedence::And);
}

std::string relation_and_value(const Bound& bound, const System& system) {
  constexpr std::array kRelations = {" <= ", " >= ", " = ", " < ", " > "};
  constexpr std::array kOrders = {"O", "Omega", "Theta", "o", "omega"};
  const std::string value = bound.relation == Relation::Defined ? "" : to_string(written_value(bound));
  if (bound.relation == Relation::Defined) return " is defined";
  if (bound.relation == Relation::Equivalent) return " ~ " + value;
  if (bound.is_asymptotic()) {
    const std::string order =
        kOrders.at(static_cast<std::size_t>(bound.relation) - static_cast<std::size_t>(Relation::BigO));
    const std::string main = bound.main_term == 0 ? "" : to_string(written(bound, bound.main_term)) + " + ";
    return (system.find(order) == nullptr ? " = " : " in ") + main + order + "(" + value + ")";
  }
  // The brackets tell a call of an unknown named O from an order.
  const bool like_order =
      bound.relation == Relation::Equal && bound.value.is(Op::Call) && syntax::is_order_name(bound.value.name());
  return kRelations.at(static_cast<std::size_t>(bound.relation)) + (like_order ? "(" + value + ")" : value);
}

std::string bound_text(const Bound& bound, const System& system) {
  return to_string(written_subject(bound)) + relation_and_value(bound, system) + for_clause(written_condition(bound));
}

}  // namespace

std::string to_string(const Term& term) { return Printer().run(term); }

std::string to_string(const Equation& equation) {
  constexpr std::array kSenses = {" = ", " <= ", " >= "};
  const std::optional<SizeRange> range = range_of_size(equation);
  const std::string right = range ? " in " + to_string(range->low) + ".." + to_string(range->high)
                                  : kSenses.at(static_cast<std::size_t>(equation.sense)) + to_string(equation.body);
  return (equation.least ? "least " : "") + to_string(call(equation.name, variables(equation.variables))) + right +
         for_clause(equation) +
         (equation.parameters.empty() ? "" : ", where " + ranges_text(equation.parameters, equation.allowed, false)) +
         declarations(equation);
}

std::string to_string(const Bound& bound) { return bound_text(bound, System()); }

std::string to_string(const Claim& claim) { return to_string(claim, System()); }

std::string to_string(const Proposition& proposition) {
  const std::string ranges = ranges_text(proposition.variables, proposition.region, true);
  return to_string(proposition.conclusion) + (ranges.empty() ? "" : " for " + ranges);
}

std::string to_string(const Claim& claim, const System& system) {
  if (claim.proposition) return to_string(*claim.proposition);
  std::string text;
  for (std::size_t i = 0; i < claim.bounds.size(); ++i) {
    if (i > 0) text += " and ";
    if (i + 1 < claim.bounds.size() && forms_chain(claim.bounds[i], claim.bounds[i + 1])) {
      text +=
          to_string(written_value(claim.bounds[i])) + (claim.bounds[i].relation == Relation::Above ? " < " : " <= ");
      ++i;
    }
    text += bound_text(claim.bounds[i], system);
  }
  return text;
}

}  // namespace knaster
