#include "core/syntax/python/expressions.hpp"

#include "core/base/effort.hpp"
#include "core/syntax/affine.hpp"
#include "core/syntax/grammar.hpp"

namespace knaster::syntax::python {
namespace {

Term as_number(const Term& term) { return term.is_condition() ? if_else(term, 1, 0) : term; }
Term as_test(const Term& term) { return term.is_condition() ? term : compare(term, Op::NotEqual, 0); }

Term power_of_two(const Term& exponent) {
  const auto small = exponent.is(Op::Number) ? to_small(exponent.number()) : std::nullopt;
  return small && *small >= 0 && *small <= 16 ? Term(1 << *small) : Term(Op::Power, {2, exponent});
}

Term applied(const Token& op, const Term& a, const Term& b, Span span) {
  if (op.is("+") || op.is("-") || op.is("*")) {
    const Op joins = op.is("*") ? Op::Multiply : Op::Add;
    std::vector<Term> operands = a.is(joins) ? a.args() : std::vector{a};
    spend(static_cast<std::int64_t>(operands.size()));
    operands.push_back(op.is("-") ? Term(Op::Negate, {b}) : b);
    return {joins, std::move(operands), "", span};
  }
  if (op.is("/") && a.is(Op::Number) && b.is(Op::Number)) return a / b;
  if (op.is("/") || op.is("//") || op.is("%"))
    return {op.is("/") ? Op::Divide : op.is("%") ? Op::Remainder : Op::Quotient, {a, b}, "", span};
  if (op.is("<<")) return a * power_of_two(b);
  if (op.is(">>")) return {Op::Quotient, {a, power_of_two(b)}, "", span};
  const bool mask = op.is("&") && b.is(Op::Number) && is_integer(b.number()) && b.number() > 0 &&
                    cln::power2p(cln::numerator(b.number()) + 1) != 0;
  if (mask) return {Op::Remainder, {a, b + 1}, "", span};
  refuse("the bitwise operator `" + op.text + "`", op.span, op.is("^") ? "a power is `**` in Python" : "");
}

}  // namespace

void refuse(const std::string& construct, Span span, const std::string& hint) {
  throw InputError(construct + " cannot be read from Python", span,
                   hint.empty() ? "use `if`, `return`, arithmetic, and `max`, `min` or `sum` over a `range`" : hint);
}

const Token& Expressions::peek(std::size_t ahead) const { return tokens_[std::min(at_ + ahead, tokens_.size() - 1)]; }

const Token& Expressions::take() {
  spend(2);
  const Token& token = peek();
  if (token.kind != Kind::End) ++at_;
  return token;
}

bool Expressions::accept(std::string_view text) {
  if (peek().text != text) return false;
  take();
  return true;
}

void Expressions::expect(std::string_view text) {
  if (!accept(text)) fail_expected("`" + std::string(text) + "`");
}

std::string Expressions::name() {
  if (!peek().is_name()) fail_expected("a name");
  return take().text;
}

void Expressions::expect_end() const {
  if (peek().kind != Kind::End) fail_expected("the end of the line");
}

void Expressions::skip_until(std::initializer_list<std::string_view> symbols) {
  const std::size_t depth = peek().depth;
  while (peek().kind != Kind::End && !(peek().depth <= depth && peek().is_any(symbols))) take();
}

void Expressions::fail_expected(const std::string& what) const {
  static const std::map<std::string, std::string> constructs = {{"\"", "a string"},
                                                                {"[", "a list or an index"},
                                                                {"{", "a dictionary or a set"},
                                                                {",", "a tuple"},
                                                                {".", "an attribute"},
                                                                {":=", "`:=`"},
                                                                {"is", "`is`"},
                                                                {"~", "the bitwise operator `~`"}};
  if (const auto found = constructs.find(peek().text); found != constructs.end()) refuse(found->second, peek().span);
  throw InputError("expected " + what + (peek().kind == Kind::End ? "" : ", but found `" + peek().text + "`"),
                   peek().span);
}

Term Expressions::number() { return as_number(conditional()); }
Term Expressions::test() { return as_test(conditional()); }

Term Expressions::conditional() {
  if (++nesting_ > kMostNesting) throw LimitError("this is nested more than 200 deep, which is the limit", peek().span);
  Term value = connective(Op::Or);
  if (accept("if")) {
    const Term guard = as_test(connective(Op::Or));
    expect("else");
    value = if_else(guard, as_number(value), number());
  }
  --nesting_;
  return value;
}

Term Expressions::connective(Op op) {
  const Span start = peek().span;
  std::vector<Term> parts;
  do {
    parts.push_back(op == Op::Or ? connective(Op::And) : comparison());
  } while (accept(op == Op::Or ? "or" : "and"));
  if (parts.size() == 1) return parts[0];
  // Between numbers these operators give one of the numbers, not a truth value.
  const bool tested = peek().is(":") || peek().text == "else";
  for (Term& part : parts) {
    if (!part.is_condition() && !tested) {
      refuse("`and` or `or` between numbers", since(start), "compare each with 0");
    }
    part = as_test(part);
  }
  return op == Op::Or ? any_of(parts) : all_of(parts);
}

Term Expressions::comparison() {
  static const std::map<std::string, Op> comparisons = {{"<", Op::Less},          {"<=", Op::LessEqual},
                                                        {"==", Op::Equal},        {"!=", Op::NotEqual},
                                                        {">=", Op::GreaterEqual}, {">", Op::Greater}};
  std::size_t denials = 0;
  while (accept("not")) ++denials;
  Term left = binary(0);
  std::vector<Term> links;
  if (peek().text == "in" || (peek().text == "not" && peek(1).text == "in")) {
    const bool outside = accept("not");
    take();
    const Term inside = membership(as_number(left));
    links.push_back(outside ? negation(inside) : inside);
  } else {
    while (comparisons.contains(peek().text)) {
      const Op op = comparisons.at(take().text);
      const Term right = binary(0);
      links.push_back(compare(as_number(left), op, as_number(right)));
      left = right;
    }
  }
  const Term value = links.empty() ? left : all_of(links);
  return denials == 0 ? value : denials % 2 == 0 ? as_test(value) : negation(as_test(value));
}

Term Expressions::membership(const Term& element) {
  if (!peek().is_any({"(", "[", "{"})) refuse("`in` with anything but a list of numbers", peek().span);
  take();
  std::vector<Term> choices;
  do {
    choices.push_back(compare(element, Op::Equal, number()));
  } while (accept(",") && !peek().closes());
  if (!peek().closes()) fail_expected("a closing bracket");
  take();
  return any_of(choices);
}

Term Expressions::binary(int level) {
  const auto at_operator = [&] {
    if (level == 0) return peek().is_any({"|", "^", "&"});
    if (level == 1) return peek().is_any({"<<", ">>"});
    return level == 2 ? peek().is_any({"+", "-"}) : peek().is_any({"*", "/", "//", "%"});
  };
  const auto operand = [&] { return level == 3 ? unary() : binary(level + 1); };
  const Span start = peek().span;
  Term left = operand();
  while (at_operator()) {
    const Token& op = take();
    const Term right = operand();
    left = applied(op, as_number(left), as_number(right), since(start));
  }
  return left;
}

Term Expressions::unary() {
  const Span start = peek().span;
  bool minus = false;
  while (peek().is_any({"+", "-"})) minus = take().is("-") != minus;
  Term value = atom();
  if (accept("**")) {
    if (++nesting_ > kMostNesting)
      throw LimitError("this is nested more than 200 deep, which is the limit", peek().span);
    const Term exponent = as_number(unary());
    --nesting_;
    value = Term(Op::Power, {as_number(value), exponent}, "", since(start));
  }
  return minus ? -as_number(value) : value;
}

Term Expressions::atom() {
  const Token& token = peek();
  if (token.is_name()) return named();
  if (token.kind == Kind::Number) {
    const bool decimal = token.text.find('.') != std::string::npos && token.text.find('e') == std::string::npos;
    if (decimal) notes_.add("decimals are exact here, where Python rounds them");
    return Term::literal(number_of(take()), decimal ? token.text : "", token.span);
  }
  if (!accept("(")) fail_expected("an expression");
  Term inside = conditional();
  expect(")");
  return inside;
}

Term Expressions::named() {
  const bool qualified = (peek().text == "math" || peek().text == "fractions") && peek(1).is(".") && peek(2).is_name();
  if (qualified) at_ += 2;
  const Token& name = take();
  if (name.text == "True" || name.text == "False") return truth(name.text == "True");
  if (name.text == "lambda" || name.text == "None" || name.text == "yield") refuse("`" + name.text + "`", name.span);
  if (qualified && name.text == "e") return {Op::Exp, {1}};
  if (!accept("(")) {
    if (qualified) refuse("`math." + name.text + "`", name.span);
    return {Op::Variable, {}, name.text, name.span};
  }
  const bool own = !qualified && functions_.contains(name.text);
  if (!own && (name.text == "sum" || name.text == "max" || name.text == "min")) return aggregate(name);
  if (!own && name.text == "float")
    refuse("`float`", name.span, "for a best value so far, use `max(E for k in range(...))`");
  std::vector<Term> args;
  while (!peek().is(")")) {
    if (peek(1).is("=")) refuse("a keyword argument", peek().span);
    args.push_back(number());
    if (!accept(",")) break;
  }
  expect(")");
  if (args.empty()) refuse("a call with no argument", since(name.span));
  return own ? Term(Op::Call, std::move(args), name.text, since(name.span)) : library_call(name, args);
}

Term Expressions::library_call(const Token& name, const std::vector<Term>& args) {
  static const std::map<std::string, Op> unary = {{"floor", Op::Floor}, {"ceil", Op::Ceil},          {"abs", Op::Abs},
                                                  {"fabs", Op::Abs},    {"sqrt", Op::Sqrt},          {"exp", Op::Exp},
                                                  {"log", Op::Ln},      {"factorial", Op::Factorial}};
  static const std::map<std::string, Op> binary = {
      {"pow", Op::Power}, {"comb", Op::Binomial}, {"log", Op::Log}, {"Fraction", Op::Divide}};
  const Span span = since(name.span);
  const auto& table = args.size() == 1 ? unary : binary;
  if (args.size() <= 2 && table.contains(name.text)) return {table.at(name.text), args, "", span};
  if (args.size() == 1) {
    const Term& x = args[0];
    if (name.text == "Fraction") return x;
    if (name.text == "log2" || name.text == "log10") return {Op::Log, {x, name.text == "log2" ? 2 : 10}, "", span};
    if (name.text == "isqrt") return {Op::Floor, {Term(Op::Sqrt, args)}, "", span};
    // `int` rounds towards zero.
    if (name.text == "int" && x.is(Op::Sqrt)) return {Op::Floor, args, "", span};
    if (name.text == "int" && (x.is(Op::Floor) || x.is(Op::Ceil) || x.is(Op::Quotient))) return x;
    if (name.text == "int")
      return if_else(compare(x, Op::GreaterEqual, 0), Term(Op::Floor, args), Term(Op::Ceil, args));
  }
  const std::string similar = similar_name(name.text, functions_);
  refuse("a call to `" + name.text + "`", span, similar.empty() ? "" : "did you mean `" + similar + "`?");
}

Expressions::Range Expressions::range() {
  std::string index = name();
  expect("in");
  const Span start = peek().span;
  if (!accept("range")) refuse("a loop over anything but a `range`", start);
  expect("(");
  std::vector<Term> ends = {number()};
  while (accept(",")) ends.push_back(number());
  expect(")");
  if (ends.size() > 2) refuse("a `range` with a step", since(start), "scale the index in the body");
  return {std::move(index), ends.size() == 2 ? ends[0] : 0, tidy(ends.back() - 1)};
}

Term Expressions::aggregate(const Token& name) {
  const bool listed = accept("[");
  std::vector<Term> args = {number()};
  std::vector<Range> ranges;
  while (accept("for")) ranges.push_back(range());
  if (!ranges.empty() && accept("if")) {
    if (name.text != "sum") refuse("a filter inside `" + name.text + "`", tokens_[at_ - 1].span);
    args[0] = if_else(as_test(connective(Op::Or)), args[0], 0);
  }
  while (ranges.empty() && accept(",") && !peek().closes()) args.push_back(number());
  if (listed) expect("]");
  if (peek().is(",")) refuse("a second argument to `" + name.text + "`", peek(1).span);
  expect(")");
  const Span span = since(name.span);
  const Op op = name.text == "sum" ? Op::Sum : name.text == "max" ? Op::RangeMax : Op::RangeMin;
  if (ranges.empty() && !listed && (op == Op::Sum || args.size() == 1))
    refuse("`" + name.text + "` of anything but a list or a `range`", span);
  if (ranges.empty() && args.size() > 1)
    return {op == Op::Sum ? Op::Add : op == Op::RangeMax ? Op::Max : Op::Min, std::move(args), "", span};
  Term body = args[0];
  for (auto each = ranges.rbegin(); each != ranges.rend(); ++each)
    body = Term(op, {body, each->first, each->last}, each->index, span);
  return body;
}

}  // namespace knaster::syntax::python
