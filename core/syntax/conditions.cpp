// Conditions, guards and cases.
#include <algorithm>
#include <utility>

#include "core/base/effort.hpp"
#include "core/syntax/derived.hpp"
#include "core/syntax/grammar.hpp"

namespace knaster::syntax {
namespace {

Term placed(const Term& term, Span span) { return term.with_span(span); }

bool rises(const Term& term) { return term.is(Op::Less) || term.is(Op::LessEqual); }

Term has_residue(const Term& value, const Term& modulus, const Term& residue) {
  return compare(Term(Op::Remainder, {value, modulus}), Op::Equal, residue);
}

}  // namespace

Term Grammar::condition() {
  const Term term = implication();
  if (!term.is_condition() && peek().is_any({"≈", "~", "=>", "...", "."})) fail_expected("a comparison");
  return logical(term);
}

// `implies` groups to the right, and `iff` binds less tightly than it.
Term Grammar::implication() {
  const Span start = peek().span;
  std::vector<Term> parts = {disjunction()};
  while (peek().is("implies") || (peek().is("=>") && parts.back().is_condition())) {
    take();
    parts.push_back(disjunction());
  }
  Term whole = parts.back();
  for (auto part = parts.rbegin() + 1; part != parts.rend(); ++part) {
    whole = lowered({Notion::Implies, {logical(*part), logical(whole)}}, since(start));
  }
  if (!accept("iff")) return whole;
  const Nesting nesting(*this);
  const bool bracketed = peek().is("(");
  const Term other = logical(implication());
  if (const auto inner = derived_of(other); inner && inner->notion == Notion::Iff && !bracketed) {
    throw InputError("a chain of `iff` has two readings", since(start),
                     "write `(A iff B) and (B iff C)`, or add brackets");
  }
  return lowered({Notion::Iff, {logical(whole), other}}, since(start));
}

Term Grammar::disjunction() {
  const Span start = peek().span;
  Term first = conjunction();
  // SymPy writes `(n < 0) | (n > 5)`.
  const auto at_or = [&] {
    const bool bar = peek().is_any({"|", "divides"}) && tokens_[at_ - 1].closes() && bars_.empty();
    return peek().is("or") || (bar && first.is_condition());
  };
  if (!at_or()) return first;
  std::vector<Term> parts = {logical(first)};
  while (at_or()) {
    take();
    const Term next = conjunction();
    // `n = 0 or 1`
    const bool elliptic = next.is(Op::Number) && parts.back().is(Op::Equal) && parts.back()[0].is(Op::Variable);
    parts.push_back(elliptic ? compare(parts.back()[0], Op::Equal, next) : logical(next));
  }
  // `any_of` would take an `implies` apart.
  const bool worded =
      std::ranges::any_of(parts, [](const Term& part) { return part.is(Op::Or) && !part.name().empty(); });
  return placed(worded ? Term(Op::Or, parts) : any_of(parts), since(start));
}

Term Grammar::conjunction() {
  const Span start = peek().span;
  Term first = negated();
  const auto continues = [&] {
    if (!peek().is("and") && !(peek().is("&") && first.is_condition())) return false;
    if (!in_guard_ || in_statement_ || peek().depth > 0) return true;
    const Segment next = segment(1);
    return !next.calls && (next.has_variable || next.has_parameter || !next.compares || !next.has_name);
  };
  if (!continues()) return first;
  std::vector<Term> parts = {logical(first)};
  while (continues()) {
    take();
    parts.push_back(logical(negated()));
  }
  return placed(all_of(parts), since(start));
}

Term Grammar::negated() {
  const Span start = peek().span;
  if (!accept("not") && !accept("!") && !accept("~")) return relation();
  const Nesting nesting(*this);
  const Term inside = logical(negated());
  return {Op::Not, {inside}, "", since(start)};
}

Op Grammar::comparison_operator() {
  static const std::map<std::string, Op> comparisons = {
      {"<", Op::Less},          {"<=", Op::LessEqual}, {"=", Op::Equal}, {"!=", Op::NotEqual},
      {">=", Op::GreaterEqual}, {">", Op::Greater},    {"≡", Op::Equal}};
  return comparisons.at(take().text);
}

std::optional<Op> Grammar::comparison() {
  if (!peek().compares()) return std::nullopt;
  // `a(n) = 1 mod 4` and `a(n) ≡ E (mod 4)` say nothing of the size of a(n).
  const std::size_t length = peek().is("≡") ? segment(1).length : 0;
  bool congruence = peek(1).kind == Kind::Number && peek(2).is("mod") && peek(3).kind == Kind::Number &&
                    number_of(peek(1)) < number_of(peek(3)) && !peek(4).is_any({"+", "-", "*"});
  for (std::size_t i = 1; i <= length; ++i) {
    congruence =
        congruence || (peek(i).is_any({"mod", "pmod"}) && (peek(i).depth == peek().depth || peek(i - 1).opens()));
  }
  if (congruence) {
    throw InputError("a congruence defines nothing", peek().span, "for the remainder itself, write `= (E) % m`");
  }
  return comparison_operator();
}

// The `1 mod 3` of `n = 1 mod 3`.
bool Grammar::is_bare_residue(const Term& term) const {
  return term.is(Op::Remainder) && term[0].is(Op::Number) && worded_remainders_.contains(term.span().end);
}

Term Grammar::relation() {
  const Span start = peek().span;
  if (peek().is_any({"even", "odd"})) {
    const Nesting nesting(*this);
    const int residue = take().is("odd") ? 1 : 0;
    const Term subject = peek().is_name() ? Term(Op::Variable, {}, peek().text, peek().span) : Term();
    if (!subject.is(Op::Variable)) fail_expected("a variable");
    const Term rest = relation();
    return placed(all_of({parity(subject, residue == 1), rest.is_condition() ? rest : truth(true)}), since(start));
  }
  Term left = sum();
  if (peek().is_any({"divides", "nmid"}) && !left.is_condition()) return placed(divisibility(left), since(start));
  if (peek().is("not") && peek(1).is("≡")) {
    at_ += 2;
    congruence_side_ = at_;
    const Term right = numeric(sum());
    return {Op::Not, {congruence(numeric(left), right)}, "", since(start)};
  }
  if (peek().is_any({"in", "notin"}) || (peek().is("not") && peek(1).is("in"))) {
    const bool outside = peek().is("notin") || accept("not");
    take();
    const Term inside = membership(numeric(left));
    return placed(outside ? Term(Op::Not, {inside}) : inside, since(start));
  }
  if (peek().is_any({"is", "even", "odd", "power", "prime", "divisible", "multiple", "integer", "real"})) {
    const Term holds = property(numeric(left));
    return placed(holds, since(start));
  }
  std::vector<Term> links;
  while (peek().compares()) {
    const bool congruent = peek().is("≡");
    const Op op = comparison_operator();
    if (congruent) congruence_side_ = at_;
    Term right = numeric(sum());
    if (op == Op::Equal && (congruent || peek().is("pmod") || (peek().is("(") && peek(1).is("mod")))) {
      links.push_back(congruence(numeric(left), right));
    } else if ((op == Op::Equal || op == Op::NotEqual) && is_bare_residue(right) && !free_variables(left).empty()) {
      const Term congruent_to = congruence(numeric(left), right);
      links.push_back(op == Op::Equal ? congruent_to : negation(congruent_to));
    } else if (const auto power = op == Op::Equal ? power_equation(left, right) : std::nullopt) {
      links.push_back(*power);
      continue;
    } else if (op == Op::Equal && accept("..")) {
      links.push_back(
          all_of({compare(right, Op::LessEqual, numeric(left)), compare(left, Op::LessEqual, numeric(sum()))}));
    } else {
      links.emplace_back(op, std::vector{numeric(left), right}, "", Span{left.span().begin, right.span().end});
    }
    left = std::move(right);
  }
  if (links.empty()) return left;
  // `n > 1 odd`, `n >= 2 is a power of 2`
  if (peek().is_any({"is", "even", "odd", "power"}) && links[0].is_comparison()) {
    const bool inner = links.size() > 1 || free_variables(links[0][0]).empty();
    links.push_back(property(links[0][inner ? 1 : 0]));
  }
  return placed(all_of(links), since(start));
}

Term Grammar::divisibility(const Term& divisor) {
  const bool denied = take().is("nmid");
  const Term holds = lowered({Notion::Divides, {divisor, numeric(sum())}}, since(divisor.span()));
  return denied ? Term(Op::Not, {holds}) : holds;
}

Term Grammar::parity(const Term& subject, bool odd) const {
  if (!in_statement_) return has_residue(subject, 2, odd ? 1 : 0);
  return lowered({odd ? Notion::Odd : Notion::Even, {subject}});
}

Term Grammar::power_phrase(const Term& subject, const Term& base) {
  const Span span = since(subject.span());
  power_phrases_.insert(span.end);
  return all_of(
      {compare(subject, Op::GreaterEqual, 1), Term(Op::IsInteger, {Term(Op::Log, {subject, base})}, "", span)});
}

bool Grammar::is_power_phrase(const Term& condition) const {
  return condition.is(Op::IsInteger) && condition[0].is(Op::Log) && power_phrases_.contains(condition.span().end);
}

// `n = 2^k` in a guard, where k means nothing else, and then perhaps `for k > 1` or `for some integer k`.
std::optional<Term> Grammar::power_equation(const Term& left, const Term& right) {
  if (!in_guard_ || !left.is(Op::Variable) || !right.is(Op::Power) || !right[0].is(Op::Number) ||
      !is_integer(right[0].number()) || right[0].number() < 2 || !right[1].is(Op::Variable) ||
      vocabulary_.is_declared(right[1].name())) {
    return std::nullopt;
  }
  const std::string& exponent = right[1].name();
  const Term logarithm(Op::Log, {left, right[0]});
  if (!(exponents_.emplace(exponent, logarithm).first->second == logarithm)) {
    throw InputError(exponent + " is the exponent of two different powers", right.span(), "give each its own letter");
  }
  Term holds = power_phrase(left, right[0]);
  std::size_t ahead = 0;
  while (peek(ahead).is_any({",", "for", "and", "where", "integer"}) || peek(ahead).text == "some") ++ahead;
  if (ahead == 0 || !peek(ahead).is_name() || peek(ahead).text != exponent) return holds;
  at_ += ahead + 1;
  if (peek().is_any({">", ">="}) && peek(1).kind == Kind::Number) {
    const Op op = comparison_operator();
    const Rational least = number_of(take());
    const Integer first = op == Op::Greater ? floor_of(least) + 1 : ceil_of(least);
    if (first > 0) holds = all_of({holds, compare(left, Op::Greater, power_of(right[0].number(), first - 1))});
  } else if (peek().is("in") && (peek(1).text == "N" || peek(1).text == "Z")) {
    at_ += 2;
  }
  return holds;
}

Term Grammar::with_exponents(const Term& value) const {
  return exponents_.empty() ? value : substitute(value, exponents_);
}

Term Grammar::congruence(const Term& left, const Term& right) {
  const auto congruent = [&](const Term& residue, const Term& modulus) {
    if (in_statement_) return lowered({Notion::Congruent, {left, residue, modulus}});
    const bool reduced = residue.is(Op::Number) && modulus.is(Op::Number) && residue.number() >= 0 &&
                         residue.number() < modulus.number();
    return reduced ? has_residue(left, modulus, residue) : has_residue(left - residue, modulus, 0);
  };
  if (accept("pmod")) return congruent(right, numeric(primary()));
  if (right.is(Op::Remainder)) return congruent(right[0], right[1]);
  expect("(");
  expect("mod");
  const Term modulus = expression();
  expect(")");
  return congruent(right, modulus);
}

Term Grammar::membership(const Term& element) {
  if (peek().is_name() && (peek().text == "R" || peek().text == "Reals") && !peek(1).is("..")) {
    take();
    const bool positive =
        peek().is("^") && (peek(1).is("+") || (peek(1).is("{") && peek(2).is("+") && peek(3).is("}")));
    if (positive) at_ += peek(1).is("{") ? 4 : 2;
    if (element.is(Op::Variable)) sorts_.emplace(element.name(), false);
    return positive ? compare(element, Op::Greater, 0) : truth(true);
  }
  if (peek().is_name() && (peek().text == "Z" || peek().text == "N" || peek().text == "Integers") &&
      !peek(1).is("..")) {
    const bool natural = take().text == "N";
    const bool positive = peek().is("^") && (peek(1).is_any({"+", "*"}) || (peek(1).is("{") && peek(2).is("+")));
    if (positive) at_ += peek(1).is("{") ? 4 : 2;
    at_ = std::min(at_, tokens_.size() - 1);
    const Term whole(Op::IsInteger, {element});
    if (!natural && !positive) return whole;
    if (!positive) notes_.add("N starts at 0");
    const bool known = element.is(Op::Variable) && !in_statement_ && !vocabulary_.parameters.contains(element.name());
    return all_of({known ? truth(true) : whole, compare(element, Op::GreaterEqual, positive ? 1 : 0)});
  }
  if (accept("{")) {
    Term members = listed_values(compare(element, Op::Equal, expression()));
    expect("}");
    return members;
  }
  const bool interval = accept("[");
  const Term first = numeric(sum());
  if (!(interval && accept(",")) && !accept("..")) fail_expected("`..`", "write `n in Z` or `n in 1..10`");
  const Term last = numeric(sum());
  if (interval) expect("]");
  if (interval) notes_.add(kIntervalNote);
  if (!interval && in_guard_ && element.is(Op::Variable)) sorts_.emplace(element.name(), true);
  return all_of({compare(first, Op::LessEqual, element), compare(element, Op::LessEqual, last)});
}

Term Grammar::property(const Term& subject) {
  accept("is");
  const bool denied = accept("not");

  Term holds;
  if (peek().is_any({"even", "odd"})) {
    holds = parity(subject, take().is("odd"));
    if (!accept("integer")) accept("number");
  } else if (accept("prime")) {
    accept("number");
    holds = lowered({Notion::Prime, {subject}});
  } else if (accept("divisible") || (accept("multiple") && (expect("of"), true))) {
    holds = lowered({Notion::Divides, {numeric(sum()), subject}});
  } else if (accept("real")) {
    accept("number");
    if (subject.is(Op::Variable)) sorts_.emplace(subject.name(), false);
    holds = truth(true);
  } else if (accept("positive")) {
    holds = compare(subject, Op::Greater, 0);
    if (accept("integer")) holds = all_of({Term(Op::IsInteger, {subject}), holds});
  } else if (accept("integer")) {
    holds = Term(Op::IsInteger, {subject});
  } else if (accept("power")) {
    expect("of");
    static const std::map<std::string, int> numerals = {
        {"two", 2}, {"three", 3}, {"four", 4}, {"five", 5}, {"ten", 10}};
    const bool worded = peek().is_name() && numerals.contains(peek().text) && !vocabulary_.is_declared(peek().text);
    const Term base = worded ? Term(numerals.at(take().text)) : numeric(primary());
    if (base.is(Op::Number) && base.number() <= 1) throw InputError("the base of a power must be above 1", base.span());
    holds = power_phrase(subject, base);
  } else {
    fail_expected("`even`, `odd`, `prime`, `divisible by` or `a power of`");
  }
  if (!denied) return holds;
  return derived_of(holds) ? Term(Op::Not, {holds}) : negation(holds);
}

// The rest of `n = 0, 1`, `n = 2, 3, ...` or `n = 1, 2, ..., 10`.
Term Grammar::listed_values(const Term& first) {
  const Term& element = first[0];
  std::vector<Term> values = {first[1]};
  const auto at_value = [&] {
    const Segment next = segment(1);
    return peek().is(",") && next.length > 0 && !next.compares && !next.guarded && !next.calls;
  };
  while (at_value() && !peek(1).is("...")) {
    take();
    values.push_back(numeric(sum()));
  }
  if (peek().is(",") && peek(1).is("...")) take();
  if (!peek().is("...")) {
    std::vector<Term> choices;
    for (const Term& value : values) choices.push_back(compare(element, Op::Equal, value));
    return any_of(choices);
  }
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (!(values[i - 1] + 1 == values[i])) {
      throw InputError("`...` can only continue consecutive numbers", peek().span, "write the condition out");
    }
  }
  take();
  if (!at_value()) return compare(element, Op::GreaterEqual, values[0]);
  take();
  return all_of({compare(values[0], Op::LessEqual, element), compare(element, Op::LessEqual, numeric(sum()))});
}

Grammar::Segment Grammar::segment(std::size_t ahead) const {
  Segment found;
  const std::size_t depth = peek().depth;
  bool before_comparison = true;
  for (;; ++found.length) {
    spend(1);
    const Token& token = peek(ahead + found.length);
    if (token.kind == Kind::End || token.depth < depth) return found;
    if (token.is_name() && vocabulary_.is_unknown(token.text) && !vocabulary_.values.contains(token.text)) {
      found.calls = true;
    }
    if (token.is_name() && vocabulary_.is_unknown(token.text) && peek(ahead + found.length + 1).is("(")) {
      found.calls = true;
    }
    if (token.is_name() && vocabulary_.values.contains(token.text) && !vocabulary_.given.contains(token.text)) {
      // In an equation, a condition on parameters alone is a clause of its own.
      const bool is_parameter = vocabulary_.free_functions && vocabulary_.parameters.contains(token.text);
      (is_parameter ? found.has_parameter : found.has_variable) = true;
    }
    if (token.is_name() && !is_reserved(token.text)) found.has_name = true;
    if (token.depth > depth) continue;
    if (token.is_any({",", ";", "and", "where"})) return found;
    if (token.is_any({"if", "for", "otherwise", "else", "&"})) {
      found.guarded = true;
      return found;
    }
    if (before_comparison && (token.compares() || token.holds_condition ||
                              token.is_any({"in", "is", "even", "odd", "power", "prime", "divides", "nmid", "divisible",
                                            "multiple", "real"}))) {
      found.compares = true;
      before_comparison = false;
    }
  }
}

bool Grammar::at_guard() const {
  const std::size_t skip = peek().is(",") && peek(1).is("where") ? 2 : peek().is_any({",", ":", "where"}) ? 1 : 0;
  const Token& next = peek(skip);
  if (next.is_any({"if", "for", "otherwise", "&"}) || (next.is("(") && next.holds_condition)) return true;
  if (next.is("else")) return peek(skip + 1).closes() || peek(skip + 1).is(";") || peek(skip + 1).kind == Kind::End;
  if (skip == 0) return false;
  const Segment rest = segment(skip);
  return rest.compares && rest.has_variable && !rest.calls && !rest.guarded;
}

bool Grammar::at_bare_condition() const {
  const Segment next = segment(0);
  return next.has_parameter && !next.calls && !next.guarded && !vocabulary_.given.contains(peek().text);
}

bool Grammar::at_further_case() const {
  if (!peek().is_any({",", ";"})) return false;
  const bool last = peek(1).is_any({"otherwise", "else"});
  const Segment next = segment(last ? 2 : 1);
  return (last || next.guarded) && !next.compares && next.length > 0;
}

// The words of `for all positive integers m, n` or `for real x > 1`, as conditions on the variables that come next.
std::vector<Term> Grammar::described_variables() {
  std::set<std::string> words;
  while (peek().is_any({"integer", "real", "natural", "positive", "prime", "number"})) words.insert(take().text);
  std::vector<Term> parts;
  for (std::size_t ahead = 0; !words.empty() && peek(ahead).is_name(); ahead += 2) {
    const Term each(Op::Variable, {}, peek(ahead).text, peek(ahead).span);
    if (words.contains("integer") || words.contains("natural") || words.contains("real")) {
      sorts_.emplace(each.name(), !words.contains("real"));
    }
    if (words.contains("natural") && !words.contains("positive")) parts.push_back(compare(each, Op::GreaterEqual, 0));
    if (words.contains("positive")) parts.push_back(compare(each, Op::Greater, 0));
    if (words.contains("prime")) parts.push_back(lowered({Notion::Prime, {each}}));
    if (!peek(ahead + 1).is(",") || !vocabulary_.values.contains(peek(ahead + 2).text) ||
        !(peek(ahead + 3).is_any({",", ":"}) || peek(ahead + 3).compares() || peek(ahead + 3).kind == Kind::End)) {
      break;
    }
  }
  return parts;
}

// What the list `m, n >= 1` or `m, n in Z` says of the names before its last, which is the token at `last`. They share
// only its own relation: the `and n > 0` that may follow in `whole` is about n alone.
Term Grammar::shared_condition(const std::vector<Term>& names, std::size_t last, const Term& whole) {
  const std::size_t end = std::exchange(at_, last);
  const Term own = relation();
  const bool is_member = tokens_[last + 1].is("in");
  const bool stands_alone = at_ == end || (peek().is_any({"and", "&"}) && !whole.is(Op::Or));
  if (!stands_alone || (!is_member && !own.is_comparison()))
    throw InputError("give each variable its own condition", whole.span());
  std::vector<Term> parts;
  for (const Term& each : names) {
    at_ = last + 2;
    parts.push_back(is_member ? membership(each) : compare(each, own.op(), own[1]));
  }
  at_ = end;
  return all_of(parts);
}

Term Grammar::guard() {
  const Span start = peek().span;
  bool introduced = peek().depth == 0;
  if (peek().is("(") && peek(1).is_any({"for", "if"})) {
    take();
    Term inside = guard();
    expect(")");
    return inside;
  }
  while (peek().is_any({",", ":", "where", "&", "if", "for", "all"})) introduced = !take().is(",") || introduced;
  if (accept("otherwise") || accept("else")) return {Op::True, {}, "", since(start)};
  const bool outer = std::exchange(in_guard_, true);
  std::vector<Term> parts;
  do {
    accept("where");
    const std::size_t before_words = at_;
    for (const Term& described : described_variables()) parts.push_back(described);
    const bool quantified = at_ > before_words || (at_ > 0 && tokens_[at_ - 1].is("all"));
    // `n, m >= 1` bounds both.
    std::vector<Term> sharing;
    const auto ends_list = [&](const Token& token) {
      return token.is_any({",", "in"}) || token.compares() ||
             (quantified && (token.is(":") || token.kind == Kind::End));
    };
    while (peek().is_name() && peek(1).is(",") && peek(2).is_name() && ends_list(peek(3))) {
      sharing.emplace_back(Op::Variable, std::vector<Term>{}, peek().text, peek().span);
      at_ += 2;
    }
    const std::size_t subject = at_;
    Term part = implication();
    if (part.is(Op::Variable) && quantified) continue;
    part = logical(part);
    if (!sharing.empty()) parts.push_back(shared_condition(sharing, subject, part));
    // Books write `1 <= i, j <= n` for two variables in one range.
    if (rises(part) && !part[0].is(Op::Variable) && part[1].is(Op::Variable) && peek().is(",") && peek(1).is_name() &&
        vocabulary_.values.contains(peek(1).text) && peek(1).text != part[1].name() && peek(2).is_any({"<", "<="})) {
      throw InputError("this could be two conditions, or one range for both variables",
                       {part.span().begin, peek(2).span.end}, "give each variable its own condition, joined by `and`");
    }
    const bool listed = introduced && part.is(Op::Equal) && part[0].is(Op::Variable) && peek().is_any({",", "..."});
    parts.push_back(listed ? listed_values(part) : part);
  } while (peek().is_any({",", "where"}) && !peek(1).is_any({"if", "for", "otherwise", "else", "&"}) && at_guard() &&
           (take(), true));
  in_guard_ = outer;
  if (peek().is(".") && peek(1).is_any({"}", ";"})) take();
  return parts.size() == 1 ? parts[0] : placed(all_of(parts), since(start));
}

Term Grammar::braces() {
  const Token& opener = take();
  if (peek().is("}")) fail_expected("a case", "write `{ E if COND; E otherwise }`");
  std::vector<Branch> branches;
  while (!peek().is("}")) {
    if (!branches.empty() && branches.back().guard.is(Op::True)) {
      throw InputError("this case comes after `otherwise`, so it is never reached", peek().span,
                       "put `otherwise` last");
    }
    const Term value = expression();
    if (branches.empty() && accept("}")) {
      worded_remainders_.erase(value.span().end);
      if (text_of(opener.span) == "\\{" && (value.is(Op::Divide) || value.is(Op::Sqrt)) && !contains(value, Op::Call)) {
        notes_.add("`" + text_of(since(opener.span)) +
                   "` is read as plain brackets; the fractional part of x is `x % 1`");
      }
      return value;
    }
    const bool unguarded_last = peek().is("}") && !branches.empty();
    if (!at_guard() && !(peek().is(",") && segment(1).compares)) {
      fail_expected("`if` or `otherwise`", unguarded_last ? "end the last case with `otherwise`" : "");
    }
    branches.push_back({guard(), value});
    if (!peek().is_any({";", ",", "}"})) fail_expected("`;` or `}`");
    while (accept(";") || accept(",")) {
    }
  }
  take();
  return cases_of(branches, since(opener.span));
}

Term Grammar::if_then_else() {
  const Span start = peek().span;
  if (!std::any_of(tokens_.begin() + static_cast<std::ptrdiff_t>(at_), tokens_.end(),
                   [](const Token& t) { return t.is("then"); })) {
    fail_expected("an expression", "the value comes before its condition: `E if COND`");
  }
  textbook_ = true;
  std::vector<Branch> branches;
  while (accept("if")) {
    const Term guard = condition();
    expect("then");
    branches.push_back({guard, numeric(sum())});
    expect("else");
  }
  branches.push_back({truth(true), expression()});
  return cases_of(branches, since(start));
}

}  // namespace knaster::syntax
