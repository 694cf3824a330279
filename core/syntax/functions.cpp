// Names and what follows them: calls, subscripts, abbreviations and built-in functions.
#include <fmt/core.h>

#include "core/base/effort.hpp"
#include "core/syntax/derived.hpp"
#include "core/syntax/grammar.hpp"
#include "core/syntax/root_summands.hpp"

namespace knaster::syntax {
namespace {

void require_count(const Token& name, const std::vector<Term>& args, std::size_t count, Span span) {
  if (args.size() == count) return;
  throw InputError(fmt::format("{} takes {} argument{}, not {}", name.text, count, count == 1 ? "" : "s", args.size()),
                   span);
}

// The spans of a stored term point into the text that defined it.
Term expanded(const Term& value, const std::vector<std::string>& parameters, const std::vector<Term>& args, Span use) {
  spend(static_cast<std::int64_t>(value.size()) * 10);
  const Term moved = rewrite(value, [&](const Term& node) {
    if (node.is(Op::Number)) spend_on_number(node.number());
    return node.with_span(use);
  });
  const Term result = substitute(moved, bind_all(parameters, args));
  // An argument counts each time that it is used, since every later pass reads it that often.
  spend(static_cast<std::int64_t>(result.size()));
  return result;
}

[[noreturn]] void fail_unknown(const Token& name, const Vocabulary& vocabulary) {
  const std::string similar = similar_function(name.text, vocabulary);
  throw InputError(
      name.text + " has no equation", name.span,
      similar.empty() ? "define it with `equation " + name.text + "(n) = ...`" : "did you mean `" + similar + "`?");
}

}  // namespace

Term Grammar::named() {
  const Token& name = take();
  const Token& next = peek();
  // No call has a range for its argument, so an unknown named `prod` does not hide the product.
  if (name.text == "prod" && !vocabulary_.is_value("prod") && at_range_group()) return builtin("prod", name);
  if (name.text == "root" && !vocabulary_.is_value("root") && at_range_group()) return root(name);
  if (name.text == "C" && !vocabulary_.is_function("C") && next.is("(") && commas_in_next_group() == 1) {
    return builtin("C", name);
  }
  if (const std::string function = vocabulary_.builtin(name.text); !function.empty()) {
    if (function == "sin" || function == "cos") return trigonometric(function, name);
    const bool other_use = (function == "prod" && !next.is("_") && !at_range_group() && commas_in_next_group() != 3) ||
                           (function == "round" && commas_in_next_group() > 0);
    if (other_use && next.opens() && vocabulary_.free_functions) return application(name);
    // No order of growth is written `o(n-1)`: it is a call of an unknown that is defined later.
    const bool steps_back = next.is("(") && peek(1).is_name() && peek(2).is("-") && peek(3).kind == Kind::Number;
    if (function == "little" && vocabulary_.free_functions && steps_back) return application(name);
    if (is_reserved(function) || next.opens() || next.is("_") || function == "cbrt") return builtin(function, name);
  }
  const bool bracket = (next.is("(") && !next.holds_condition) || next.is("[");
  const bool value = vocabulary_.is_value(name.text);
  if (vocabulary_.is_function(name.text)) {
    if (next.is("_") || (bracket && !(value && next.spaced)) || (next.is("{") && peek(1).is("(") && !value)) {
      return application(name);
    }
  } else if (bracket && !value &&
             (vocabulary_.free_functions || !vocabulary_.free_constants || !looks_constant(name.text))) {
    if (!vocabulary_.free_functions) fail_unknown(name, vocabulary_);
    if (!next.spaced || !looks_constant(name.text)) return application(name);
  }
  if (name.text.ends_with('_') && next.opens()) {
    Token stem = name;
    stem.text.pop_back();
    fail_unknown(stem, vocabulary_);
  }
  if (const Abbreviation* found = vocabulary_.abbreviation(name.text); found != nullptr && found->parameters.empty()) {
    return expanded(found->value, {}, {}, name.span);
  }
  if (name.text == "gamma" && next.is("(") && !next.spaced && !value && text_of(name.span) == "gamma") {
    throw InputError("the gamma function is not built in", name.span, "write `(n-1)!` for gamma(n), or `gamma*(...)`");
  }
  if ((name.text == "e" || (name.text == "E" && from_solver_)) && !vocabulary_.is_declared(name.text)) {
    notes_.add(name.text + " is Euler's number");
    return {Op::Exp, {1}, "", name.span};
  }
  if ((name.text == "pi" || name.text == "Pi") && !vocabulary_.is_declared(name.text))
    return {Op::Pi, {}, "", name.span};
  return {Op::Variable, {}, name.text, name.span};
}

std::size_t Grammar::commas_in_next_group() const {
  std::size_t commas = 0;
  for (std::size_t i = 1; peek().opens() && peek(i).depth > peek().depth; ++i) {
    spend(1);
    commas += peek(i).is(",") && peek(i).depth == peek().depth + 1 ? 1 : 0;
  }
  return commas;
}

// Whether the next group holds `for k in`, `k = A..B` or `(k, A, B)`.
bool Grammar::at_range_group() const {
  for (std::size_t i = 1; peek().opens() && peek(i).depth > peek().depth; ++i) {
    spend(1);
    if (peek(i).depth > peek().depth + 1) continue;
    if (peek(i).is_any({"for", "..", "="})) return true;
    if (peek(i).is(",") && peek(i + 1).is_any({"(", "{"}) && peek(i + 2).is_name() && peek(i + 3).is(",")) return true;
  }
  return false;
}

Term Grammar::trigonometric(const std::string& function, const Token& name) {
  const std::optional<Term> exponent = accept("^") ? std::optional(subscript()) : std::nullopt;
  const std::vector<Term> args = peek().is_any({"(", "[", "{"}) ? arguments() : std::vector{bare_argument(name)};
  const Span span = since(name.span);
  require_count(name, args, 1, span);
  if (exponent && exponent->is(Op::Number) && exponent->number() < 0) {
    throw InputError("this could be an inverse function or a reciprocal", span, "write `1/" + function + "(x)`");
  }
  const Term value(function == "sin" ? Op::Sin : Op::Cos, {numeric(args[0])}, "", span);
  return exponent ? Term(Op::Power, {value, *exponent}, "", span) : value;
}

std::vector<Term> Grammar::arguments() {
  if (!peek().is_any({"(", "[", "{"})) fail_expected("`(`");
  textbook_ = !take().is("(") || textbook_;
  std::vector<Term> args;
  do {
    args.push_back(formula());
    worded_remainders_.erase(args.back().span().end);
  } while (accept(","));
  if (!peek().closes()) fail_expected("`,` or a closing bracket");
  take();
  return args;
}

// One number or name, or a group.
Term Grammar::subscript() {
  const Token& token = peek();
  if (token.is_name() && !vocabulary_.is_value(token.text) && token.text != "e") {
    return {Op::Variable, {}, take().text, token.span};
  }
  if (token.is_name() && vocabulary_.values.contains(token.text)) return {Op::Variable, {}, take().text, token.span};
  const Nesting nesting(*this);
  return numeric(primary());
}

Term Grammar::application(const Token& name) {
  const bool subscripted = accept("_");
  const bool bare = subscripted && !peek().opens();
  textbook_ = textbook_ || subscripted;
  std::vector<Term> args;
  // SymPy prints a call as `f{\left(n \right)}`.
  if (!subscripted && accept("{")) {
    args = arguments();
    expect("}");
  } else {
    args = bare ? std::vector{subscript()} : arguments();
  }
  const Equation* equation = vocabulary_.scope.system.find(name.text);
  while (!subscripted && tokens_[at_ - 1].is("]") && peek().is("[") && !peek().spaced && !peek().holds_condition) {
    for (const Term& more : arguments()) args.push_back(more);
  }
  for (const Term& arg : args) (void)numeric(arg);
  const Span span = since(name.span);
  if (const Abbreviation* found = vocabulary_.abbreviation(name.text);
      found != nullptr && !vocabulary_.is_unknown(name.text) && !found->parameters.empty()) {
    require_count(name, args, found->parameters.size(), span);
    return expanded(found->value, found->parameters, args, span);
  }
  if (equation != nullptr && !vocabulary_.defined.contains(name.text)) {
    require_count(name, args, equation->variables.size(), span);
  }
  if (args.size() > kMostVariables) throw LimitError("this has more than 16 variables, which is the limit", span);
  if (!vocabulary_.is_function(name.text) && name.text.size() > 2) {
    const std::string similar = similar_reserved(name.text);
    if (!similar.empty()) notes_.add(name.text + " is read as another unknown; did you mean `" + similar + "`?");
  }
  Term result(Op::Call, std::move(args), name.text, span);
  if (bare && result[0].is(Op::Number) && result[0].number() > 1 && peek().is_name() && !peek().spaced &&
      vocabulary_.values.contains(peek().text) && !vocabulary_.given.contains(peek().text)) {
    const std::string digits = tokens_[at_ - 1].text;
    const std::string factor = take().text;
    fail_ambiguous(since(name.span), name.text + "_{" + digits + factor + "}",
                   name.text + "(" + digits + ")*" + factor);
  }
  if (bare && result[0].is(Op::Variable) && peek().is_any({"+", "-", "/"}) && !peek().spaced && !peek(1).spaced &&
      peek(1).kind == Kind::Number) {
    loose_subscripts_.push_back(result);
    const std::string shift = peek().text + peek(1).text;
    if (peek().is("-")) {
      notes_.add(fmt::format("`{0}_{1}{2}` is read as {0}({1}) {3} {4}; for {0}({1}{2}) write `{0}_{{{1}{2}}}`",
                             name.text, result[0].name(), shift, peek().text, peek(1).text));
    }
  }
  return result;
}

// The argument of `lg n`, `log 2n` or `sqrt n`: one factor, or a number and the variable that touches it.
Term Grammar::bare_argument(const Token& name) {
  textbook_ = true;
  const Span start = peek().span;
  const std::string head = text_of(since(name.span));
  const bool root = name.text == "sqrt" || name.text == "cbrt";
  if (peek().is_any({"+", "-"}) || peek().kind == Kind::End) fail_expected("the argument of " + name.text);
  Term argument = numeric(power());
  const auto fail_at_next = [&](const std::string& op) {
    const std::string first = text_of(since(start));
    if (op == "/") take();
    const Span rest = peek().span;
    power();
    const std::string second = text_of(since(rest));
    fail_ambiguous(since(name.span), head + "(" + first + op + second + ")", head + "(" + first + ")" + op + second);
  };
  const auto touches_variable = [&] { return !peek().spaced && peek().is_name() && vocabulary_.is_value(peek().text); };
  if (root && touches_variable()) fail_at_next("*");
  while (touches_variable()) {
    const Term factor = numeric(power());
    argument = Term(Op::Multiply, {argument, factor}, "", since(start));
    notes_.add("`" + text_of(since(name.span)) + "` is read as " + head + "(" + text_of(since(start)) + ")");
  }
  if (peek().is("(") && !peek().spaced && !peek().holds_condition) fail_at_next("*");
  if (argument.is(Op::Number) && !root && peek().is_name() && vocabulary_.is_value(peek().text)) fail_at_next("*");
  if (peek().is("/") && !peek().spaced && !is_reserved(peek(1).text)) fail_at_next("/");
  if (peek().is("/") && !is_reserved(peek(1).text)) {
    notes_.add("the division after `" + text_of(since(name.span)) + "` is outside the " +
               (root                                       ? "root"
                : name.text == "sin" || name.text == "cos" ? name.text
                                                           : "logarithm"));
  }
  return argument;
}

Term Grammar::logarithm(const std::string& function, const Token& name) {
  std::optional<Term> base;
  std::optional<Term> exponent;
  while (peek().is_any({"_", "^"})) {
    if (peek(1).is("*") || (peek(1).is("{") && peek(2).is("*"))) {
      throw InputError("the iterated logarithm is not built in", since(name.span),
                       "define it: `equation L(n) = { 0 if n <= 1; L(ceil(log2(n))) + 1 otherwise }`");
    }
    const bool lowered = take().is("_");
    if (lowered ? base.has_value() || function != "log" : exponent.has_value()) fail_expected("one base, after `log`");
    (lowered ? base : exponent) = subscript();
  }
  std::vector<Term> args = peek().is_any({"(", "[", "{"}) ? arguments() : std::vector{bare_argument(name)};
  // Maple writes `log[b](x)`.
  if (function == "log" && !base && args.size() == 1 && tokens_[at_ - 1].is("]") && peek().is("(") && !peek().spaced) {
    base = numeric(args[0]);
    args = arguments();
  }
  const Span span = since(name.span);
  for (const Term& arg : args) (void)numeric(arg);
  if (args.size() == 2 && !base && (function == "log" || function == "Log")) {
    // Mathematica puts the base first.
    if (function == "Log") std::swap(args[0], args[1]);
    base = args[1];
    args.pop_back();
    // Systems differ on the order, and a base that varies is the likelier slip.
    if (args[0].is(Op::Number) && !base->is(Op::Number) &&
        (function == "Log" || text_of(span).find('[') != std::string::npos)) {
      notes_.add("in `" + text_of(span) + "` the base is " + text_of(base->span()));
    }
  }
  require_count(name, args, 1, span);
  if (!base && function == "log") {
    notes_.add(from_solver_ ? "log is the natural logarithm here, as in the algebra system"
                            : "log is to base 2; write ln for the natural logarithm");
  }
  if (!base && function == "Log") notes_.add("Log is the natural logarithm, as in Mathematica");
  const bool natural =
      base ? *base == Term(Op::Exp, {1}) : function == "ln" || function == "Log" || (function == "log" && from_solver_);
  const Term value = natural ? Term(Op::Ln, args, "", span)
                             : Term(Op::Log, {args[0], base.value_or(function == "log10" ? 10 : 2)}, "", span);
  if (exponent && exponent->is(Op::Number) && exponent->number() < 0) {
    throw InputError("this could be an inverse function or a reciprocal", span, "write `2^n` or `1/log2(n)`");
  }
  return exponent ? Term(Op::Power, {value, *exponent}, "", span) : value;
}

// `Piecewise((a, COND), (b, True))` from SymPy, and `Piecewise[{{a, COND}}, b]` from Mathematica.
Term Grammar::piecewise(const Token& name) {
  textbook_ = true;
  const bool listed = take().is("[");
  if (listed) expect("{");
  std::vector<Branch> branches;
  do {
    const std::vector<Term> pair = arguments();
    if (pair.size() != 2) throw InputError("each piece is a value and a condition", since(name.span));
    branches.push_back({logical(pair[1]), numeric(pair[0])});
  } while (accept(","));
  if (listed) expect("}");
  if (listed && !branches.back().guard.is(Op::True)) branches.push_back({truth(true), accept(",") ? expression() : 0});
  expect(listed ? "]" : ")");
  return cases_of(branches, since(name.span));
}

Term Grammar::side_of_goal(const Token& name) {
  const std::vector<Term> args = arguments();
  for (const Term& arg : args) (void)numeric(arg);
  const Span span = since(name.span);
  if (!vocabulary_.scope.goal)
    throw InputError("there is no goal for " + name.text + " to be a side of", span, "`propose` a claim first");
  for (const Bound& bound : vocabulary_.scope.goal->bounds) {
    if (name.text == "lower" ? !bound.limits_below() : !bound.limits_above()) continue;
    std::vector<std::string> parameters;
    for (const std::string& each : bound.variables) {
      if (args.size() == bound.variables.size() || !bound.fixed.contains(each)) parameters.push_back(each);
    }
    require_count(name, args, parameters.size(), span);
    return expanded(bound.value, parameters, args, span);
  }
  throw InputError("the goal has no explicit " + name.text + " bound", span);
}

Term Grammar::builtin(const std::string& function, const Token& name) {
  static const std::map<std::string, Op> unary = {{"floor", Op::Floor}, {"ceil", Op::Ceil},
                                                  {"abs", Op::Abs},     {"sqrt", Op::Sqrt},
                                                  {"exp", Op::Exp},     {"factorial", Op::Factorial}};
  static const std::map<std::string, Op> binary = {
      {"binomial", Op::Binomial}, {"pow", Op::Power}, {"mod", Op::Remainder}, {"quotient", Op::Quotient},
      {"ratio", Op::Divide},      {"Eq", Op::Equal},  {"Ne", Op::NotEqual}};
  if (function == "ln" || function == "lg" || function == "Log" || function.starts_with("log"))
    return logarithm(function, name);
  if (function == "sum" && at_sum_over_roots(*this, vocabulary_)) return read_sum_over_roots(*this, vocabulary_, name);
  if (function == "sum" || function == "prod" || function == "max" || function == "min")
    return aggregate(function, name);
  if (function == "lower" || function == "upper") return side_of_goal(name);
  if (function == "Piecewise") return piecewise(name);
  if (function == "little" && vocabulary_.free_functions) {
    throw InputError("little o and little omega cannot stand in an equation", name.span,
                     "use O or Omega; or, if it is an unknown, add `, where " + name.text + " is an unknown`");
  }
  std::optional<Term> degree = function == "cbrt" ? std::optional<Term>(3) : std::nullopt;
  if (name.text == "sqrt" && accept("[")) {
    degree = expression();
    expect("]");
  }
  const bool bare = (function == "sqrt" || function == "cbrt") && !peek().is_any({"(", "[", "{"});
  const std::vector<Term> args = bare ? std::vector{bare_argument(name)} : arguments();
  const Span span = since(name.span);
  if (function == "And" || function == "Or" || function == "Not") {
    for (const Term& arg : args) (void)logical(arg);
    if (function != "Not") return function == "And" ? all_of(args) : any_of(args);
    require_count(name, args, 1, span);
    return {Op::Not, args, "", span};
  }
  require_count(name, args, function == "If" ? 3 : binary.contains(function) || function == "C" ? 2 : 1, span);
  if (function == "If") {
    textbook_ = true;
    return if_else(logical(args[0]), numeric(args[1]), numeric(args[2]));
  }
  for (const Term& arg : args) (void)numeric(arg);
  if (function == "C" || function == "round")
    return lowered({function == "C" ? Notion::Choose : Notion::Round, args}, span);
  if (function == "little") return {Op::Call, args, name.text == "o" ? kLittleO : kLittleOmega, span};
  if (degree) return {Op::Power, {args[0], Term(1) / *degree}, "", span};
  if (unary.contains(function)) return {unary.at(function), args, "", span};
  if (binary.contains(function)) return {binary.at(function), args, "", span};
  if (function == "even" || function == "odd") {
    return {Op::Equal, {Term(Op::Remainder, {args[0], 2}), function == "odd" ? 1 : 0}, "", span};
  }
  return {Op::Call, args, function == "O" ? kBigO : function == "Omega" ? kBigOmega : kBigTheta, span};
}

}  // namespace knaster::syntax
