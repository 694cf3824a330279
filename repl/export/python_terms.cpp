#include "repl/export/python_terms.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "core/base/effort.hpp"
#include "core/syntax/precedence.hpp"
#include "core/syntax/root_sums.hpp"
#include "tactics/algebra/expansion.hpp"

namespace knaster {
namespace {

constexpr const char* kTaken =
    "False None True and as assert async await break class continue def del elif else except finally for from global "
    "if import in is lambda nonlocal not or pass raise return try while with yield abs int max min range round sum "
    "math sys "
    "Fraction cache ValueError sympy equations domains _undefined _binomial _floor_log _ceil_log RangeMax RangeMin";

const std::map<std::string, std::string> kHelpers = {
    {"_undefined", "def _undefined():\n    raise ValueError(\"no case applies\")\n"},
    {"_binomial", "def _binomial(n, k):\n    return math.comb(round(n), round(k)) if k >= 0 else 0\n"},
    {"_floor_log",
     "def _floor_log(x, base):\n"
     "    k = math.floor(math.log(x, base)) + 1\n"
     "    while Fraction(base) ** k > x:\n"
     "        k -= 1\n"
     "    return k\n"},
    {"_ceil_log",
     "def _ceil_log(x, base):\n"
     "    k = math.ceil(math.log(x, base)) - 1\n"
     "    while Fraction(base) ** k < x:\n"
     "        k += 1\n"
     "    return k\n"}};

std::string range_class(const std::string& name) {
  return fmt::format(
      "class {}(sympy.Function):\n"
      "    @classmethod\n"
      "    def eval(cls, body, first, last):\n"
      "        if first.is_Integer and last.is_Integer and first <= last:\n"
      "            return sympy.{}(*map(body, range(first, last + 1)), evaluate=False)\n",
      name, name.substr(5));
}

// Whether Python's value for it is an `int`, given that the variables are.
bool is_int(const Term& term) {
  if (term.is(Op::Number)) return is_integer(term.number());
  if (term.is(Op::Floor) || term.is(Op::Ceil) || term.is(Op::Factorial) || term.is(Op::Binomial)) return true;
  if (term.is(Op::Power)) return is_int(term[0]) && term[1].is(Op::Number) && is_int(term[1]) && term[1].number() >= 0;
  static const std::set<Op> closed = {Op::Variable,  Op::Add, Op::Multiply, Op::Negate, Op::Quotient,
                                      Op::Remainder, Op::Abs, Op::Min,      Op::Max};
  return closed.contains(term.op()) && std::all_of(term.args().begin(), term.args().end(), is_int);
}

bool is_rational_arithmetic(const Term& term) {
  const bool closed = term.op() >= Op::Add && term.op() <= Op::Remainder;
  return is_int(term) || term.is(Op::Number) || (closed && std::ranges::all_of(term.args(), is_rational_arithmetic));
}

}  // namespace

PythonTerms::PythonTerms(Dialect dialect, const System& system) : dialect_(dialect) {
  std::istringstream words(kTaken);
  for (std::string word; words >> word;) taken_.insert(word);
  for (const std::string& name : system.names()) function(name);
}

std::string PythonTerms::fresh(std::string name) {
  for (std::size_t at = name.find('\''); at != std::string::npos; at = name.find('\'')) name.replace(at, 1, "_prime");
  while (!taken_.insert(name).second) name += '_';
  return name;
}

std::string PythonTerms::function(const std::string& name) {
  if (!functions_.contains(name)) functions_.emplace(name, fresh(is_root_sum(name) ? "sum_over_roots" : name));
  return functions_.at(name);
}

std::string PythonTerms::variable(const std::string& name) {
  if (!variables_.contains(name)) variables_.emplace(name, fresh(name));
  return variables_.at(name);
}

std::vector<std::string> PythonTerms::variables() const {
  std::vector<std::string> names;
  names.reserve(variables_.size());
  for (const auto& entry : variables_) names.push_back(entry.second);
  return names;
}

std::string PythonTerms::helpers() const {
  std::string text;
  for (const std::string& name : helpers_)
    text += "\n\n" + (kHelpers.contains(name) ? kHelpers.at(name) : range_class(name));
  return text;
}

std::string PythonTerms::at(const Term& term, Level context) {
  const Code code = code_of(term);
  return code.level < context ? "(" + code.text + ")" : code.text;
}

// Floating point may fall just short of the whole number that it stands for.
std::string PythonTerms::whole(const Term& term) {
  return is_int(term) ? write(term) : (is_rational_arithmetic(term) ? "int(" : "round(") + write(term) + ")";
}

// The callee takes its variables to be `int`s, which `range`, `factorial` and `isqrt` insist on.
PythonTerms::Code PythonTerms::own_call(const Term& term) {
  if (dialect_ == Dialect::SymPy) return applied(function(term.name()), term.args());
  std::vector<std::string> texts;
  for (const Term& arg : term.args()) texts.push_back(whole(arg));
  return {fmt::format("{}({})", function(term.name()), fmt::join(texts, ", "))};
}

std::string PythonTerms::exact(const Term& term, Level context) {
  if (dialect_ == Dialect::Plain)
    return term.is(Op::Divide) || (term.is(Op::Number) && !is_int(term)) ? at(term, context)
                                                                         : "Fraction(" + write(term) + ")";
  return free_variables(term).empty() && is_int(term) ? "sympy.Integer(" + write(term) + ")" : at(term, context);
}

PythonTerms::Code PythonTerms::applied(const std::string& name, const std::vector<Term>& args) {
  std::vector<std::string> texts;
  texts.reserve(args.size());
  for (const Term& arg : args) texts.push_back(write(arg));
  return {fmt::format("{}({})", name, fmt::join(texts, ", "))};
}

PythonTerms::Code PythonTerms::helper(const std::string& name, const std::vector<Term>& args) {
  helpers_.insert(name);
  return applied(name, args);
}

PythonTerms::Code PythonTerms::code_of(const Term& term) {
  spend(5);
  if (term.is_condition()) return condition(term);
  if (term.is(Op::Cases)) return cases(term);
  if (term.is(Op::Variable)) return {variable(term.name())};
  if (term.is(Op::Call)) return own_call(term);
  if (term.is(Op::Pi)) return {dialect_ == Dialect::Plain ? "math.pi" : "sympy.pi"};
  if (term.is(Op::Root)) {
    if (dialect_ == Dialect::Plain) return {fmt::format("({})", approximate(term))};
    const RootDefinition& root = term.definition();
    return {fmt::format(R"(sympy.nsolve({}, {}, ({}, {}), solver="bisect"))", write(root.function),
                        variable(term.name()), write(root.low), write(root.high))};
  }
  if (term.op() <= Op::Power) return arithmetic(term);
  return dialect_ == Dialect::Plain ? plain_function(term) : sympy_function(term);
}

PythonTerms::Code PythonTerms::arithmetic(const Term& term) {
  const bool plain = dialect_ == Dialect::Plain;
  std::string text;
  switch (term.op()) {
    case Op::Number:
      if (is_int(term)) return {to_string(term.number()), term.number() < 0 ? Level::Sign : Level::Atom};
      return applied(plain ? "Fraction" : "sympy.Rational",
                     {cln::numerator(term.number()), cln::denominator(term.number())});
    case Op::Add:
      for (const Term& arg : term.args()) {
        const std::optional<Term> subtracted = text.empty() ? std::nullopt : without_sign(arg);
        text += (text.empty() ? "" : subtracted ? " - " : " + ") + at(subtracted.value_or(arg), Level::Product);
      }
      return {text, Level::Sum};
    case Op::Multiply:
      for (const Term& arg : term.args())
        text += text.empty() ? at(arg, Level::Product) : " * " + at(arg, Level::Power);
      return {text, Level::Product};
    case Op::Negate:
      return {"-" + at(term[0], Level::Power), Level::Sign};
    case Op::Divide:
      return {exact(term[0], Level::Product) + " / " + at(term[1], Level::Power), Level::Product};
    case Op::Power:
      return {(is_int(term) || (term[1].is(Op::Number) && term[1].number() > 0) ? at(term[0], Level::Atom)
                                                                                : exact(term[0], Level::Atom)) +
                  " ** " + at(term[1], Level::Atom),
              Level::Power};
    default:
      if (!plain && term.is(Op::Remainder)) return applied("sympy.Mod", term.args());
      if (!plain) return applied("sympy.floor", {Term(Op::Divide, term.args())});
      return {at(term[0], Level::Product) + (term.is(Op::Quotient) ? " // " : " % ") + at(term[1], Level::Power),
              Level::Product};
  }
}

// Rounding is done in integers wherever floating point could land on the wrong side.
PythonTerms::Code PythonTerms::rounded(const Term& term) {
  const Term& inside = term[0];
  const bool down = term.is(Op::Floor);
  if (inside.is(Op::Divide) && down && is_int(inside[0]) && is_int(inside[1]))
    return arithmetic(Term(Op::Quotient, inside.args()));
  if (inside.is(Op::Log) && inside[1].is(Op::Number) && inside[1].number() > 1)
    return helper(down ? "_floor_log" : "_ceil_log", inside.args());
  if (inside.is(Op::Sqrt) && down)
    return applied("math.isqrt", {is_int(inside[0]) ? inside[0] : Term(Op::Floor, inside.args())});
  return applied(down ? "math.floor" : "math.ceil", term.args());
}

PythonTerms::Code PythonTerms::plain_function(const Term& term) {
  if (term.is(Op::Floor) || term.is(Op::Ceil)) return rounded(term);
  if (term.is(Op::Factorial)) return {"math.factorial(" + whole(term[0]) + ")"};
  if (term.is(Op::Binomial)) return helper("_binomial", term.args());
  if (term.is(Op::Log) && term[1] == 2) return applied("math.log2", {term[0]});
  if (term.is(Op::Log) || term.is(Op::Ln)) return applied("math.log", term.args());
  if (term.is(Op::Sqrt) || term.is(Op::Exp) || term.is(Op::Sin) || term.is(Op::Cos))
    return applied("math." + function_name(term.op()), term.args());
  if ((term.is(Op::Min) || term.is(Op::Max)) && term.args().size() == 1) return code_of(term[0]);
  if (!term.is_range()) return applied(function_name(term.op()), term.args());
  const bool less_one = term[2].is(Op::Add) && term[2].args().size() == 2 && without_sign(term[2][1]) == Term(1);
  return {fmt::format("{}({} for {} in range({}, {}))", term.is(Op::Product) ? "math.prod" : function_name(term.op()),
                      write(term[0]), variable(term.name()), whole(term[1]),
                      whole(less_one ? term[2][0] : term[2] + 1))};
}

PythonTerms::Code PythonTerms::sympy_function(const Term& term) {
  static const std::map<Op, std::string> names = {{Op::Factorial, "factorial"},
                                                  {Op::Ceil, "ceiling"},
                                                  {Op::Abs, "Abs"},
                                                  {Op::Ln, "log"},
                                                  {Op::Min, "Min"},
                                                  {Op::Max, "Max"}};
  if (!term.is_range())
    return applied("sympy." + (names.contains(term.op()) ? names.at(term.op()) : function_name(term.op())),
                   term.args());
  const std::string index = variable(term.name());
  if (term.is_accumulation()) {
    // SymPy counts a range that runs backwards as negative, where here it is empty.
    return {fmt::format("sympy.{}({}, ({}, {}, sympy.Max({}, {})))", term.is(Op::Sum) ? "Sum" : "Product",
                        write(term[0]), index, write(term[1]), write(term[2]), write(term[1] - 1))};
  }
  const std::string name = *helpers_.insert(term.is(Op::RangeMax) ? "RangeMax" : "RangeMin").first;
  return {fmt::format("{}(sympy.Lambda({}, {}), {}, {})", name, index, write(term[0]), write(term[1]), write(term[2]))};
}

PythonTerms::Code PythonTerms::cases(const Term& term) {
  std::string text;
  for (std::size_t i = 0; i < term.args().size(); i += 2) {
    if (dialect_ == Dialect::SymPy) {
      text += fmt::format("{}({}, {})", i == 0 ? "" : ", ", write(term[i + 1]), write(term[i]));
    } else if (term[i].is(Op::True)) {
      return {text + at(term[i + 1], Level::Or), Level::Conditional};
    } else {
      text += at(term[i + 1], Level::Or) + " if " + at(term[i], Level::Or) + " else ";
    }
  }
  if (dialect_ == Dialect::SymPy) return {"sympy.Piecewise(" + text + ")"};
  return {text + helper("_undefined", {}).text, Level::Conditional};
}

PythonTerms::Code PythonTerms::condition(const Term& term) {
  if (term.is(Op::True) || term.is(Op::False)) return {term.is(Op::True) ? "True" : "False"};
  if (term.is(Op::IsInteger)) return condition(compare(Term(Op::Remainder, {term[0], 1}), Op::Equal, 0));
  if (dialect_ == Dialect::SymPy) {
    static const std::map<Op, std::string> names = {
        {Op::Equal, "Eq"}, {Op::NotEqual, "Ne"}, {Op::And, "And"}, {Op::Or, "Or"}, {Op::Not, "Not"}};
    if (names.contains(term.op())) return applied("sympy." + names.at(term.op()), term.args());
  }
  if (term.is(Op::Not)) return {"not " + at(term[0], Level::Atom), Level::Not};
  if (term.is_comparison()) {
    const std::string symbol = term.is(Op::Equal) ? "==" : comparison_symbol(term.op());
    return {at(term[0], Level::Sum) + " " + symbol + " " + at(term[1], Level::Sum), Level::Comparison};
  }
  std::string text;
  for (const Term& arg : term.args())
    text += (text.empty() ? "" : term.is(Op::And) ? " and " : " or ") + at(arg, Level::Not);
  return {text, term.is(Op::And) ? Level::And : Level::Or};
}

}  // namespace knaster
