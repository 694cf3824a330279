// Arithmetic, from the loosest operator to the tightest, and products written without `*`.
#include "core/syntax/grammar.hpp"

namespace knaster::syntax {
namespace {

Term negative(const Term& term, Span span) {
  if (!term.is(Op::Number) || term.number() <= 0) return {Op::Negate, {term}, "", span};
  return Term::literal(-term.number(), term.name().empty() ? "" : "-" + term.name(), span);
}

bool is_whole(const Term& term) { return term.is(Op::Number) && term.name().empty() && is_integer(term.number()); }

// A fraction in lowest terms is one number, so that a printed rational reads back as itself.
Term fraction(const Term& top, const Term& bottom, Span span) {
  if (is_whole(top) && is_whole(bottom) && bottom.number() > 1) {
    const Rational value = top.number() / bottom.number();
    if (cln::denominator(value) == bottom.number()) return Term::literal(value, "", span);
  }
  return {Op::Divide, {top, bottom}, "", span};
}

Term joined(Op op, std::vector<Term> operands, Span span) {
  if (operands.size() == 1) return operands[0];
  if (operands[0].is(op)) {
    const Term first = operands[0];
    operands.erase(operands.begin());
    operands.insert(operands.begin(), first.args().begin(), first.args().end());
  }
  return {op, std::move(operands), "", span};
}

}  // namespace

Term Grammar::expression() {
  const Span start = peek().span;
  Term value = numeric(sum());
  std::vector<Branch> branches;
  while (peek().has_else) {
    take();
    branches.push_back({logical(disjunction()), value});
    expect("else");
    value = numeric(sum());
  }
  if (branches.empty()) return value;
  textbook_ = true;
  branches.push_back({truth(true), value});
  return cases_of(branches, since(start));
}

Term Grammar::formula() {
  const Span start = peek().span;
  const Term value = disjunction();
  if (!peek().has_else) return value;
  take();
  const Nesting nesting(*this);
  const Term guard = logical(disjunction());
  expect("else");
  textbook_ = true;
  const Term all = if_else(guard, numeric(value), expression());
  return all.is(Op::Cases) ? Term(Op::Cases, all.args(), "", since(start)) : all;
}

Term Grammar::sum() {
  const Span start = peek().span;
  std::vector<Term> terms = {product()};
  while (peek().is_any({"+", "-"})) {
    terms[0] = numeric(terms[0]);
    const Token& sign = take();
    const Term term = numeric(product());
    terms.push_back(sign.is("+") ? term : Term(Op::Negate, {term}, "", since(sign.span)));
  }
  Term total = joined(Op::Add, std::move(terms), since(start));
  if (!peek().is_any({"choose", "over"})) return total;
  const Op op = take().is("choose") ? Op::Binomial : Op::Divide;
  const Nesting nesting(*this);
  const Term lower = numeric(sum());
  return {op, {numeric(total), lower}, "", since(start)};
}

Term Grammar::product() {
  const Span sign = peek().span;
  bool minus = false;
  while (peek().is_any({"+", "-"})) minus = take().is("-") != minus;
  const Span start = peek().span;
  std::vector<Term> factors = {power()};
  bool after_division = false;
  while (peek().is_any({"*", "/", "//", "%", "mod"}) || (at_factor() && !factors[0].is_condition())) {
    factors[0] = numeric(factors[0]);
    if (!peek().is_any({"/", "//", "%", "mod"})) {
      if (!accept("*")) check_juxtaposition(factors.back(), after_division, start);
      factors.push_back(numeric(signed_power()));
      after_division = false;
      continue;
    }
    Term left = joined(Op::Multiply, std::move(factors), since(start));
    const Token& op = take();
    // The sign belongs to the dividend, which matters once it is rounded.
    if (minus && !op.is("/")) left = negative(left, {sign.begin, left.span().end});
    minus = minus && op.is("/");
    const Term right = numeric(signed_power());
    factors = {op.is("/") ? fraction(left, right, since(start))
                          : Term(op.is("//") ? Op::Quotient : Op::Remainder, {left, right}, "", since(start))};
    after_division = true;
  }
  const Term whole = joined(Op::Multiply, std::move(factors), since(start));
  return minus ? negative(numeric(whole), since(sign)) : whole;
}

bool Grammar::at_factor() const {
  const Token& next = peek();
  if (next.is("|")) return bars_.empty() || bars_.back() != next.depth;
  if (next.is("(")) return !next.holds_condition;
  if (next.is_name() && !vocabulary_.is_declared(next.text) && !similar_name(next.text, {"otherwise"}).empty()) {
    return false;
  }
  return next.kind == Kind::Number || next.kind == Kind::Hole || next.is_name() || next.opens() ||
         next.is_any({"frac", "binom"});
}

void Grammar::check_juxtaposition(const Term& left, bool after_division, Span start) {
  textbook_ = true;
  const Token& next = peek();
  if (next.kind == Kind::Number && !peek(1).is("^") && !tokens_[at_ - 1].closes()) {
    fail_expected("an operator", "write `*` for a product, or `^` for a power");
  }
  const std::string before = text_of(since(start));
  if (next.is("frac") && tokens_[at_ - 1].kind == Kind::Number && is_whole(left) && peek(2).kind == Kind::Number &&
      peek(3).is("}") && peek(5).kind == Kind::Number && peek(6).is("}")) {
    const std::string part = peek(2).text + "/" + peek(5).text;
    fail_ambiguous({start.begin, peek(6).span.end}, before + " + " + part, before + "*" + part);
  }
  if (!after_division) return;
  // Nobody divides by a sum sign, and a space after `1/2` or before a call shows where the fraction ends.
  const bool before_call = next.is_name() && vocabulary_.is_unknown(next.text);
  const bool ends = vocabulary_.builtin(next.text) == "sum" || (next.spaced && (left.is(Op::Number) || before_call));
  if (ends) return notes_.add("the fraction `" + before + "` multiplies what follows it");
  const Span divisor = left.is(Op::Number) ? tokens_[at_ - 1].span : left[1].span();
  std::size_t slash = at_ - 1;
  while (slash > 0 && (tokens_[slash].span.begin >= divisor.begin || !tokens_[slash].is_any({"/", "//", "%", "mod"}))) {
    --slash;
  }
  const std::string top = text_of({start.begin, tokens_[slash].span.end});
  const std::string bottom = text_of(since(tokens_[slash + 1].span));
  const Span rest = next.span;
  power();
  const std::string factor = text_of(since(rest));
  fail_ambiguous(since(start), "(" + before + ")*" + factor, top + "(" + bottom + "*" + factor + ")");
}

Term Grammar::signed_power() {
  const Span start = peek().span;
  bool minus = false;
  while (peek().is_any({"+", "-"})) minus = take().is("-") != minus;
  const Term value = power();
  return minus ? negative(numeric(value), since(start)) : value;
}

Term Grammar::power() {
  const Nesting nesting(*this);
  const Span start = peek().span;
  const bool euler = peek().is_name() && peek().text == "e" && !vocabulary_.is_declared("e");
  Term base = postfix();
  const std::string base_text = peek().is("^") ? text_of(since(start)) : "";
  if (!accept("^")) return base;
  const Span raised = peek().span;
  const Term exponent = numeric(signed_power());
  if (base.is(Op::Number) && !tokens_[at_ - 1].closes() && !peek().spaced && peek().is_name() &&
      vocabulary_.is_value(peek().text)) {
    const std::string first = text_of(since(raised));
    const std::string second = take().text;
    fail_ambiguous(since(start), base_text + "^(" + first + "*" + second + ")",
                   base_text + "^" + first + " * " + second);
  }
  if (exponent == 1 && peek().is("/") && !peek().spaced && peek(1).kind == Kind::Number) {
    notes_.add("`" + base_text + "^1/" + peek(1).text + "` is read as a quotient; for a root, write `" + base_text +
               "^(1/" + peek(1).text + ")`");
  }
  if (euler && base.is(Op::Exp)) return {Op::Exp, {exponent}, "", since(start)};
  return {Op::Power, {numeric(base), exponent}, "", since(start)};
}

Term Grammar::postfix() {
  const Span start = peek().span;
  Term value = primary();
  if (!accept("!")) return value;
  if (peek().is("!")) {
    throw InputError("`!!` could be a double factorial, which is not built in", peek().span,
                     "write `(n!)!`, or define it by an equation");
  }
  return {Op::Factorial, {numeric(value)}, "", since(start)};
}

Term Grammar::primary() {
  const Token& token = peek();
  if (token.is_name()) return named();
  if (token.is("{")) return braces();
  if (token.opens()) return bracketed();
  if (token.is("if")) return if_then_else();
  if (token.kind == Kind::Hole) return {Op::Hole, {}, take().text, token.span};
  if (token.is_any({"true", "false"})) return {take().is("true") ? Op::True : Op::False, {}, "", token.span};
  if (token.is("mod") && peek(1).is("(")) return builtin("mod", take());
  if (token.kind == Kind::Number) {
    const bool decimal = token.text.find('.') != std::string::npos && token.text.find('e') == std::string::npos;
    return Term::literal(number_of(take()), !decimal ? "" : (token.text[0] == '.' ? "0" : "") + token.text, token.span);
  }
  if (token.is_any({"frac", "binom"})) {
    const Span start = take().span;
    const bool divides = token.is("frac");
    const Term top = tex_argument();
    const Term bottom = tex_argument();
    return divides ? fraction(top, bottom, since(start)) : Term(Op::Binomial, {top, bottom}, "", since(start));
  }
  if (!accept("|")) fail_expected("an expression");
  bars_.push_back(token.depth);
  const Term inside = expression();
  bars_.pop_back();
  if (!accept("|")) throw InputError("this `|` is never closed", token.span, "for `a divides n`, write `n % a = 0`");
  return {Op::Abs, {inside}, "", since(token.span)};
}

Term Grammar::bracketed() {
  const Token& opener = take();
  Term inside = formula();
  if (!peek().closes()) fail_expected("an operator or a closing bracket");
  take();
  const Span span = since(opener.span);
  if (opener.is("⌊") || opener.is("⌈")) return {opener.is("⌊") ? Op::Floor : Op::Ceil, {numeric(inside)}, "", span};
  if (!opener.is("[")) return inside;
  if (inside.is_condition()) return cases_of({{inside, 1}, {truth(true), 0}}, span);
  // Older books write the floor with square brackets.
  if (inside.is(Op::Divide) || inside.is(Op::Sqrt) || inside.is(Op::Log)) {
    const std::string text = text_of(inside.span());
    fail_ambiguous(span, "floor(" + text + ")", "(" + text + ")");
  }
  return inside;
}

// A group, or one character, as in `\frac12` and `\frac n2`.
Term Grammar::tex_argument() {
  const Nesting nesting(*this);
  Token& token = tokens_[at_];
  const bool letters = token.is_name() && !vocabulary_.is_declared(token.text);
  if ((token.kind != Kind::Number && !letters) || token.text.size() < 2) {
    return token.is_name() ? Term(Op::Variable, {}, take().text, token.span) : numeric(primary());
  }
  const Token first{token.kind, token.text.substr(0, 1), token.span};
  token.text.erase(0, 1);
  const auto digits = [](const std::string& text) { return text.find_first_not_of("0123456789") == std::string::npos; };
  if (first.kind == Kind::Number && !(digits(first.text) && digits(token.text))) fail_expected("`{`");
  if (digits(token.text)) token.kind = Kind::Number;
  return first.is_name() ? Term(Op::Variable, {}, first.text, first.span)
                         : Term::literal(number_of(first), "", first.span);
}

}  // namespace knaster::syntax
