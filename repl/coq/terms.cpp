#include "repl/coq/terms.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/effort.hpp"
#include "core/syntax/printer.hpp"
#include "core/term/operators.hpp"
#include "repl/coq/script.hpp"
#include "repl/coq/text.hpp"

namespace knaster::coq {
namespace {

constexpr int kLargestExponent = 1000;  // Coq counts it in unary.
constexpr char kPatternMark = '$';

// Coq's levels: the lower, the tighter.
enum Level : std::uint8_t {
  kAtom = 0,
  kApplication = 10,
  kPower = 30,
  kProduct = 40,
  kSum = 50,
  kComparison = 70,
  kNegation = 75,
  kConjunction = 80,
  kDisjunction = 85,
  kBinder = 200,
};

class TermPrinter {
 public:
  TermPrinter(Names& names, Texts variables) : names_(names), variables_(std::move(variables)) {}

  std::string text(const Term& term, int loosest) {
    spend(2);
    auto [printed, level] = shape(term);
    return level <= loosest ? printed : fmt::format("({})", printed);
  }

  std::string function(const std::string& index, const Term& body) {
    Words captured;
    for (const std::string& name : free_variables(body)) {
      if (name != index) add_words(captured, variable_text(name));
    }
    std::string wish = as_identifier(index) == index ? index : "k";
    while (captured.contains(names_.variable(wish))) wish += '_';
    TermPrinter inner = *this;
    inner.variables_[index] = names_.variable(wish);
    return fmt::format("fun {} : R => {}", names_.variable(wish), inner.text(body, kBinder));
  }

 private:
  using Shape = std::pair<std::string, Level>;

  std::string variable_text(const std::string& name) {
    const auto found = variables_.find(name);
    return found == variables_.end() ? names_.variable(name) : found->second;
  }

  static Shape number(const Rational& value) {
    if (is_integer(value)) return {number_text(value), kAtom};
    if (value < 0) return {fmt::format("(- {})", number_text(-value)), kAtom};
    return {fmt::format("{} / {}", to_string(cln::numerator(value)), to_string(cln::denominator(value))), kProduct};
  }

  Shape applied(std::string head, const std::vector<Term>& arguments) {
    for (const Term& argument : arguments) head += " " + text(argument, kAtom);
    return {head, kApplication};
  }

  Shape infix(const Term& term, std::string_view symbol, Level level, int first) {
    std::string printed = text(term[0], first);
    for (std::size_t i = 1; i < term.args().size(); ++i)
      printed += fmt::format(" {} {}", symbol, text(term[i], level - 1));
    return {printed, level};
  }

  Shape sum(const Term& term) {
    std::string printed = text(term[0], kSum);
    for (std::size_t i = 1; i < term.args().size(); ++i) {
      const bool negative = term[i].is(Op::Number) && term[i].number() < 0;
      const Term size = negative ? Term(-term[i].number()) : term[i].is(Op::Negate) ? term[i][0] : term[i];
      printed += (negative || term[i].is(Op::Negate) ? " - " : " + ") + text(size, kProduct);
    }
    return {printed, kSum};
  }

  Shape power(const Term& term) {
    const bool is_hole = term[1].is(Op::Variable) && term[1].name().starts_with(kPatternMark);
    if (!is_small_natural(term[1]) && !(is_hole && is_numeral(variable_text(term[1].name())))) {
      return applied("power", term.args());
    }
    return {fmt::format("{} ^ {}", text(term[0], kApplication), text(term[1], kAtom)), kPower};
  }

  Shape extremum(const char* head, const Term& term) {
    Shape result = shape(term[0]);
    for (std::size_t i = 1; i < term.args().size(); ++i) {
      result = {application(head, {result.first, text(term[i], kAtom)}), kApplication};
    }
    return result;
  }

  Shape range(const char* head, const Term& term) {
    return applied(fmt::format("{} ({})", head, function(term.name(), term[0])), {term[1], term[2]});
  }

  Shape cases(const Term& term) {
    std::string printed;
    for (std::size_t i = 0; i < term.args().size(); i += 2) {
      if (term[i].is(Op::True)) return {printed + text(term[i + 1], kSum), kBinder};
      printed += fmt::format("If {} then {} else ", text(term[i], kDisjunction), text(term[i + 1], kSum));
    }
    return {printed + "0", kBinder};
  }

  // Coq takes the type of an equality from its left side, where a lone variable may be an integer.
  Shape equality(const Term& term, std::string_view symbol) {
    Shape result = infix(term, symbol, kComparison, kSum);
    Term left = term[0];
    while (left.args().size() == 1 && (left.is(Op::Min) || left.is(Op::Max))) left = Term(left[0]);
    while (left.is(Op::Cases) && left[0].is(Op::True)) left = Term(left[1]);
    if (left.is(Op::Variable) && variable_text(left.name()) == names_.variable(left.name())) result.first += " :> R";
    return result;
  }

  Shape shape(const Term& term) {
    switch (term.op()) {
      case Op::Number:
        return number(term.number());
      case Op::Variable:
        return {grouped(variable_text(term.name())), kAtom};
      case Op::Pi:
        return {"PI", kAtom};
      case Op::Call:
        return applied(names_.function(term.name()), term.args());
      case Op::Add:
        return sum(term);
      case Op::Multiply:
        return infix(term, "*", kProduct, kProduct);
      case Op::Negate:
        return {"- " + text(term[0], kApplication), kSum};
      case Op::Divide:
        return infix(term, "/", kProduct, kProduct);
      case Op::Quotient:
        return applied("floor", {Term(Op::Divide, term.args())});
      case Op::Remainder:
        return applied("modulo", term.args());
      case Op::Power:
        return power(term);
      case Op::Log:
        return term[1] == 2 ? applied("log2", {term[0]}) : applied("log", term.args());
      case Op::Factorial:
        return applied("factorial", term.args());
      case Op::Abs:
        return applied("Rabs", term.args());
      case Op::Floor:
      case Op::Ceil:
      case Op::Sqrt:
      case Op::Sin:
      case Op::Cos:
      case Op::Exp:
      case Op::Ln:
      case Op::Binomial:
        return applied(std::string(operator_of(term.op()).spelling), term.args());
      case Op::Min:
        return extremum("Rmin", term);
      case Op::Max:
        return extremum("Rmax", term);
      case Op::Sum:
        return range("sum", term);
      case Op::Product:
        return range("product", term);
      case Op::RangeMin:
        return range("minimum", term);
      case Op::RangeMax:
        return range("maximum", term);
      case Op::Cases:
        return cases(term);
      case Op::True:
        return {"True", kAtom};
      case Op::False:
        return {"False", kAtom};
      case Op::Less:
      case Op::LessEqual:
      case Op::GreaterEqual:
      case Op::Greater:
        return infix(term, operator_of(term.op()).spelling, kComparison, kSum);
      case Op::Equal:
        return equality(term, "=");
      case Op::NotEqual:
        return equality(term, "<>");
      case Op::And:
        return infix(term, "/\\", kConjunction, kNegation);
      case Op::Or:
        return infix(term, "\\/", kDisjunction, kConjunction);
      case Op::Not:
        return {"~ " + text(term[0], kApplication), kNegation};
      case Op::IsInteger:
        return applied("integer", term.args());
      default:
        throw Unsupported(fmt::format("`{}`", to_string(term)));
    }
  }

  Names& names_;
  Texts variables_;
};

}  // namespace

std::string term_text(Names& names, const Term& term, const Texts& variables) {
  return TermPrinter(names, variables).text(term, term.is_condition() ? kDisjunction : kSum);
}

std::string function_text(Names& names, const std::string& index, const Term& body, const Texts& variables) {
  return TermPrinter(names, variables).function(index, body);
}

bool is_small_natural(const Term& exponent) {
  return exponent.is(Op::Number) && is_integer(exponent.number()) && exponent.number() >= 0 &&
         exponent.number() <= kLargestExponent;
}

std::string pattern_variable(std::size_t index) { return kPatternMark + std::to_string(index); }

}  // namespace knaster::coq
