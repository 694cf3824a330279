#include "repl/explain/latex.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "core/syntax/costs.hpp"
#include "core/syntax/derived.hpp"
#include "core/syntax/precedence.hpp"
#include "core/syntax/root_sums.hpp"
#include "core/term/choice.hpp"
#include "repl/explain/latex_text.hpp"

namespace knaster {
namespace {

std::string name_of(const std::string& name) {
  static const std::set<std::string> greek = {"alpha", "beta", "gamma", "delta", "epsilon", "lambda", "mu",
                                              "pi",    "rho",  "sigma", "tau",   "phi",     "psi"};
  if (std::ranges::any_of(name, [](char c) { return static_cast<unsigned char>(c) >= 0x80; }))
    return "\\textit{" + escaped_for_latex(name) + "}";
  const std::size_t end = std::min(name.find_first_of("_0123456789'"), name.size());
  const std::string stem = name.substr(0, end);
  std::string rest = name.substr(end + (name.c_str()[end] == '_' ? 1 : 0));
  const std::string letter = greek.contains(stem) ? "{\\" + stem + "}" : stem;
  const bool simple = stem.size() == 1 || greek.contains(stem);
  if (simple && name.find_first_not_of('\'', end) == std::string::npos)
    return rest.empty() ? letter : "{" + letter + rest + "}";
  // Only `T_1` has a subscript, since `T1` is another name.
  if (simple && name[end] == '_' && !rest.empty() && rest.find_first_of("_'") == std::string::npos)
    return letter + "_{\\mathrm{" + rest + "}}";
  std::string text;
  for (const char c : name) text += c == '_' ? "\\_" : std::string(1, c);
  return "\\mathit{" + text + "}";
}

// Brackets grow only around what is tall.
std::string fenced(const std::string& open, const std::string& inside, const std::string& close) {
  const bool tall = inside.find("\\frac") != std::string::npos || inside.find("\\sum") != std::string::npos ||
                    inside.find("\\begin") != std::string::npos || inside.find("\\binom") != std::string::npos;
  const std::string space = open.size() > 1 ? " " : "";
  return tall ? "\\left" + open + space + inside + "\\right" + close + space : open + space + inside + close + space;
}

std::string bracketed(const Term& term) { return fenced("(", to_latex(term), ")"); }

// An operator such as a sum, or `\log n` with no brackets, would take in a factor that followed it.
bool is_open_ended(const Term& term) {
  if (term.is(Op::Multiply)) return is_open_ended(term.args().back());
  return term.is_range() || ((term.is(Op::Log) || term.is(Op::Ln)) && term[0].args().empty());
}

std::string at(const Term& term, Precedence context) {
  const bool loose = precedence_of(term) < context && !(term.is(Op::Quotient) && context <= Precedence::Atom);
  return loose || (term.is(Op::Cases) && context > Precedence::Sum) ? bracketed(term) : to_latex(term);
}

std::string base_of(const Term& term) {
  return is_open_ended(term) || term.is(Op::Log) || term.is(Op::Ln) || term.is(Op::Exp) || term.is(Op::Sqrt)
             ? bracketed(term)
             : at(term, Precedence::Atom);
}

std::string listed(const std::vector<Term>& args) {
  std::string text;
  for (const Term& arg : args) text += (text.empty() ? "" : ", ") + to_latex(arg);
  return fenced("(", text, ")");
}

// A small fraction inside a bracket or an exponent is set on one line.
std::string inline_form(const Term& term) {
  if (term.is(Op::Number) && !is_integer(term.number()) && term.name().empty()) return to_string(term.number());
  if (!term.is(Op::Divide) || term.size() > 7) return to_latex(term);
  return (term[0].is(Op::Divide) || is_open_ended(term[0]) ? bracketed(term[0]) : at(term[0], Precedence::Product)) +
         "/" + at(term[1], Precedence::Power);
}

std::string sum(const Term& term) {
  std::string text;
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    const std::optional<Term> subtracted = i == 0 ? std::nullopt : without_sign(term[i]);
    const Term part = subtracted.value_or(term[i]);
    const bool fence =
        part.is(Op::Cases) || part.is(Op::Remainder) || (i > 0 && (part.is(Op::Add) || starts_with_sign(part)));
    text += (i == 0 ? "" : subtracted ? " - " : " + ") + (fence ? bracketed(part) : to_latex(part));
  }
  return text;
}

std::string product(const Term& term) {
  std::string text;
  bool after_word = false;
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    const Term& factor = term[i];
    const bool last = i + 1 == term.args().size();
    const bool fence = factor.is(Op::Remainder) || ((factor.is_range() || root_sum_of(factor)) && !last) ||
                       (i > 0 && starts_with_sign(factor));
    const std::string next = fence                             ? bracketed(factor)
                             : i == 0 && factor.is(Op::Number) ? to_latex(factor)
                                                               : at(factor, Precedence::Product);
    const bool numeral = std::isdigit(static_cast<unsigned char>(next[0])) != 0 || next.starts_with("\\frac");
    if (i > 0)
      text += numeral || is_open_ended(term[i - 1])                               ? " \\cdot "
              : factor.is(Op::Call) || next.starts_with("\\mathit") || after_word ? "\\,"
                                                                                  : " ";
    text += next;
    after_word = next.starts_with("\\mathit");
  }
  return text;
}

std::string logarithm(const Term& term) {
  const std::string name = term.is(Op::Ln) ? "\\ln" : "\\log_{" + inline_form(term[1]) + "}";
  if (term[0].is(Op::Floor) || term[0].is(Op::Ceil)) return name + to_latex(term[0]);
  const bool bare = term[0].args().empty() && precedence_of(term[0]) == Precedence::Atom;
  return name + (bare ? " " + to_latex(term[0]) : fenced("(", inline_form(term[0]), ")"));
}

std::string unbounded_maximum(const Choice& choice) {
  std::string under;
  for (const std::string& index : choice.indices) under += (under.empty() ? "" : ", ") + name_of(index);
  under += " \\in \\mathbb{Z}" + (choice.condition.is(Op::True) ? "" : ",\\ " + to_latex(choice.condition));
  return "\\max_{" + under + "} " + bracketed(choice.value);
}

std::string range(const Term& term) {
  if (is_choice(term)) return unbounded_maximum(choice_in(term));
  const std::string index = name_of(term.name());
  const std::string body =
      term.is_accumulation() || term[0].is(Op::Call) ? at(term[0], Precedence::Product) : bracketed(term[0]);
  if (term.is_accumulation())
    return "\\" + function_name(term.op()) + "_{" + index + "=" + inline_form(term[1]) + "}^{" + inline_form(term[2]) +
           "} " + body;
  return "\\" + function_name(term.op()) + "_{" + inline_form(term[1]) + " \\le " + index + " \\le " +
         inline_form(term[2]) + "} " + body;
}

std::string cases(const Term& term) {
  std::string text = "\\begin{cases} ";
  for (std::size_t i = 0; i < term.args().size(); i += 2) {
    text += (i == 0 ? "" : " \\\\ ") + to_latex(term[i + 1]) + " & ";
    text += term[i].is(Op::True) ? "\\text{otherwise}" : "\\text{if } " + to_latex(term[i]);
    if (term[i].is(Op::True)) break;
  }
  return text + " \\end{cases}";
}

std::optional<std::string> notion(const Term& term) {
  const std::optional<Derived> derived = derived_of(term);
  if (!derived) return std::nullopt;
  const std::vector<Term>& x = derived->operands;
  const auto part = [](const Term& each) {
    return each.is(Op::And) || each.is(Op::Or) ? bracketed(each) : to_latex(each);
  };
  switch (derived->notion) {
    case Notion::Divides:
      return to_latex(x[0]) + " \\mid " + to_latex(x[1]);
    case Notion::Even:
      return to_latex(x[0]) + " \\text{ is even}";
    case Notion::Odd:
      return to_latex(x[0]) + " \\text{ is odd}";
    case Notion::Prime:
      return to_latex(x[0]) + " \\text{ is prime}";
    case Notion::Congruent:
      return to_latex(x[0]) + " \\equiv " + to_latex(x[1]) + " \\pmod{" + to_latex(x[2]) + "}";
    case Notion::Implies:
      return part(x[0]) + " \\implies " + part(x[1]);
    case Notion::Iff:
      return part(x[0]) + " \\iff " + part(x[1]);
    default:
      return std::nullopt;
  }
}

std::string condition(const Term& term) {
  if (const auto spelt = notion(term)) return *spelt;
  if (term.is(Op::True) || term.is(Op::False)) return term.is(Op::True) ? "\\text{true}" : "\\text{false}";
  if (term.is(Op::Not)) return "\\text{not } " + bracketed(term[0]);
  if (term.is(Op::IsInteger)) return to_latex(term[0]) + " \\in \\mathbb{Z}";
  if (term.is_comparison()) return to_latex(term[0]) + " " + to_latex(term.op()) + " " + to_latex(term[1]);
  std::string text;
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    if (i > 0 && term.is(Op::And) && forms_chain(term[i - 1], term[i])) {
      text += " " + to_latex(term[i].op()) + " " + to_latex(term[i][1]);
    } else {
      text += (i == 0             ? ""
               : term.is(Op::And) ? " \\text{ and } "
                                  : " \\text{ or } ") +
              at(term[i], operand_context(term, i));
    }
  }
  return text;
}

std::string for_clause(const Term& condition) {
  return condition.is(Op::True) ? "" : " \\quad \\text{for } " + to_latex(condition);
}

std::string bound_in_latex(const Bound& bound) {
  constexpr std::array kRelations = {" \\le ", " \\ge ",     " = ",        " < ",  " > ",        " \\text{ is defined}",
                                     " = O",   " = \\Omega", " = \\Theta", " = o", " = \\omega", " \\sim "};
  const Term value = written_value(bound);
  const std::string side = bound.relation == Relation::Defined                               ? ""
                           : bound.is_asymptotic() && bound.relation != Relation::Equivalent ? bracketed(value)
                                                                                             : to_latex(value);
  std::string relation = kRelations.at(static_cast<std::size_t>(bound.relation));
  if (bound.main_term != Term(0)) relation.insert(3, to_latex(bound.main_term) + " + ");
  return to_latex(written_subject(bound)) + relation + side + for_clause(written_condition(bound));
}

}  // namespace

std::string to_latex(Op op) {
  return op == Op::LessEqual      ? "\\le"
         : op == Op::GreaterEqual ? "\\ge"
         : op == Op::NotEqual     ? "\\ne"
                                  : comparison_symbol(op);
}

std::string to_latex(const Term& term) {
  if (term.is_condition()) return condition(term);
  if (term.is_range()) return range(term);
  switch (term.op()) {
    case Op::Number:
      if (!term.name().empty() || is_integer(term.number()))
        return term.name().empty() ? to_string(term.number()) : term.name();
      return (term.number() < 0 ? "-" : "") +
             to_latex(Term(Op::Divide, {cln::abs(cln::numerator(term.number())), cln::denominator(term.number())}));
    case Op::Pi:
      return "\\pi";
    case Op::Root: {
      const RootDefinition& root = term.definition();
      return "\\operatorname{root}_{" + to_latex(Term(root.low)) + " \\le " + to_latex(variable(term.name())) +
             " \\le " + to_latex(Term(root.high)) + "}\\left(" + to_latex(root.function) + "\\right)";
    }
    case Op::Variable:
    case Op::Hole:
      return name_of(term.name());
    case Op::Call:
      if (const auto sum = root_sum_of(term))
        return "\\sum_{" + to_latex(sum->polynomial) + "=0} " +
               at(sum->weight * Term(Op::Power, {variable(sum->root), sum->exponent}), Precedence::Product);
      return name_of(term.name()) + listed(term.args());
    case Op::Add:
      return sum(term);
    case Op::Multiply:
      return product(term);
    case Op::Negate:
      return "-" + (starts_with_sign(term[0]) || term[0].is(Op::Remainder) ? bracketed(term[0])
                                                                           : at(term[0], Precedence::Product));
    case Op::Divide:
      return "\\frac{" + to_latex(term[0]) + "}{" + to_latex(term[1]) + "}";
    case Op::Quotient:
      return fenced("\\lfloor", inline_form(Term(Op::Divide, term.args())), "\\rfloor");
    case Op::Remainder:
      return at(term[0], Precedence::Power) + " \\bmod " + at(term[1], Precedence::Power);
    case Op::Power:
      return base_of(term[0]) + "^{" + inline_form(term[1]) + "}";
    case Op::Factorial:
      return base_of(term[0]) + "!";
    case Op::Floor:
      return fenced("\\lfloor", inline_form(term[0]), "\\rfloor");
    case Op::Ceil:
      return fenced("\\lceil", inline_form(term[0]), "\\rceil");
    case Op::Abs:
      return fenced("\\lvert", to_latex(term[0]), "\\rvert");
    case Op::Sqrt:
      return "\\sqrt{" + to_latex(term[0]) + "}";
    case Op::Exp:
      return term[0] == 1 ? "\\mathrm{e}" : "\\mathrm{e}^{" + inline_form(term[0]) + "}";
    case Op::Ln:
    case Op::Log:
      return logarithm(term);
    case Op::Binomial:
      return "\\binom{" + to_latex(term[0]) + "}{" + to_latex(term[1]) + "}";
    case Op::Cases:
      return cases(term);
    default:
      return "\\" + function_name(term.op()) + listed(term.args());
  }
}

std::string to_latex(const Equation& equation) {
  constexpr std::array kSenses = {" = ", " \\le ", " \\ge "};
  if (const std::optional<SizeRange> range = range_of_size(equation)) {
    return to_latex(call(equation.name, variables(equation.variables))) + " \\in \\mathbb{Z} \\cap \\left[" +
           to_latex(range->low) + ", " + to_latex(range->high) + "\\right]" + for_clause(equation.condition);
  }
  return (equation.least ? "\\text{least } " : "") + to_latex(call(equation.name, variables(equation.variables))) +
         kSenses.at(static_cast<std::size_t>(equation.sense)) + to_latex(equation.body) +
         for_clause(equation.condition);
}

std::string to_latex(const Claim& claim) {
  if (claim.proposition) {
    std::string sorts;
    for (const auto& [name, integer] : claim.proposition->variables) {
      if (!integer) sorts += ",\\ " + name_of(name) + " \\in \\mathbb{R}";
    }
    return to_latex(claim.proposition->conclusion) + for_clause(claim.proposition->region) + sorts;
  }
  std::string text;
  for (std::size_t i = 0; i < claim.bounds.size(); ++i) {
    if (i > 0) text += " \\quad \\text{and} \\quad ";
    if (i + 1 < claim.bounds.size() && forms_chain(claim.bounds[i], claim.bounds[i + 1])) {
      text +=
          to_latex(written_value(claim.bounds[i])) + (claim.bounds[i].relation == Relation::Above ? " < " : " \\le ");
      ++i;
    }
    text += bound_in_latex(claim.bounds[i]);
  }
  return text;
}

}  // namespace knaster
