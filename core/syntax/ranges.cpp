// Sums, maxima and minima, over lists and over ranges in the spellings of books and of algebra systems.
#include <algorithm>
#include <utility>

#include "core/eval/least_values.hpp"
#include "core/syntax/readings.hpp"
#include "core/term/choice.hpp"

namespace knaster::syntax {
namespace {

const char* const kMisplacedChoice = "a choice over all of Z can stand only in the body of an equation";
const char* const kRangeHint = "write `sum(E for k in A..B)`";

// `x + step`, folded into a final number: `n + 1` less one is `n`.
Term stepped(const Term& term, int step) {
  if (!term.is(Op::Add)) return term + step;
  const Term& last = term.args().back();
  const Term number = last.is(Op::Negate) && last[0].is(Op::Number) ? -last[0] : last;
  if (!number.is(Op::Number)) return term + step;
  std::vector<Term> rest(term.args().begin(), term.args().end() - 1);
  return (rest.size() == 1 ? rest[0] : Term(Op::Add, rest)) + (number + step);
}

// The least integer above `low`, or at it.
Term first_index(const Term& low, bool strict) {
  if (!strict && is_whole_by_shape(low)) return low;
  if (low.is(Op::Number)) return strict ? floor_of(low.number()) + 1 : ceil_of(low.number());
  const Term whole = is_whole_by_shape(low) ? low : Term(strict ? Op::Floor : Op::Ceil, {low}, "", low.span());
  return strict ? stepped(whole, 1) : whole;
}

Term last_index(const Term& high, bool strict) {
  if (!strict && is_whole_by_shape(high)) return high;
  if (high.is(Op::Number)) return strict ? ceil_of(high.number()) - 1 : floor_of(high.number());
  const Term whole = is_whole_by_shape(high) ? high : Term(strict ? Op::Ceil : Op::Floor, {high}, "", high.span());
  return strict ? stepped(whole, -1) : whole;
}

// An unknown that has no equation yet is taken to be another part of the program.
bool is_plainly_a_cost(const Term& term, const System& system) {
  const auto is_cost = [&](const Term& each) { return each.is_condition() || is_plainly_a_cost(each, system); };
  if (term.is(Op::Number)) return term.number() >= 0;
  if (term.is(Op::Call)) return system.find(term.name()) == nullptr || system.at(term.name()).least;
  if (term.is(Op::Max)) return std::ranges::any_of(term.args(), is_cost);
  return is_choice(term) || ((term.is(Op::Add) || term.is(Op::Multiply) || term.is(Op::Cases)) &&
                             std::ranges::all_of(term.args(), is_cost));
}

// `for j, k in Z`, and then no `..`.
bool begins_choice(const std::vector<Token>& tokens, std::size_t at) {
  if (!tokens[at].is("for") || !tokens[++at].is_name()) return false;
  while (tokens[at + 1].is(",") && tokens[at + 2].is_name()) at += 2;
  return tokens[at + 1].is("in") && tokens[at + 2].text == "Z" && (tokens[at + 3].is("if") || tokens[at + 3].closes());
}

}  // namespace

std::string Grammar::index_name() {
  if (!peek().is_name() || is_reserved(peek().text)) fail_expected("the name of an index", kRangeHint);
  return take().text;
}

// `k in A..B`, `k = A..B`, `k in range(A, B)`, `A <= k < B`; or `k = A`, whose end is yet to come.
Grammar::Range Grammar::generator() {
  if (!peek().is_name() || !peek(1).is_any({"in", "="})) {
    const Term low = numeric(sum());
    if (!peek().is_any({"<", "<="})) fail_expected("a range", kRangeHint);
    const Term first = first_index(low, take().is("<"));
    if (low.is(Op::Variable) && peek(1).closes()) {
      notes_.add("the index " + low.name() + " starts at 0");
      const bool strict = tokens_[at_ - 1].is("<");
      const Term high = numeric(sum());
      return {low.name(), 0, last_index(high, strict)};
    }
    std::string index = index_name();
    if (!peek().is_any({"<", "<="})) fail_expected("`<` or `<=`", kRangeHint);
    const bool strict = take().is("<");
    const Term high = numeric(sum());
    return {std::move(index), first, last_index(high, strict)};
  }
  std::string index = index_name();
  // Only the core notation insists on whole ends. The others run over the integers between them.
  const bool core = take().is("in");
  if (peek().is_name() && peek().text == "range") {
    const Span start = take().span;
    const std::vector<Term> ends = arguments();
    if (ends.size() > 2)
      throw InputError("a range with a step cannot be read", since(start), "scale the index in the body");
    return {std::move(index), ends.size() == 2 ? numeric(ends[0]) : 0, stepped(numeric(ends.back()), -1)};
  }
  const bool interval = accept("[");
  const std::optional<std::size_t> outer = std::exchange(range_start_, at_);
  const Term first = numeric(sum());
  range_start_ = outer;
  if (peek().is(",") && peek(1).is("...") && peek(2).is(",")) {
    at_ += 3;
  } else if (!accept("..") && !accept("...") && !(interval && accept(","))) {
    fail_expected("`..`", kRangeHint);
  }
  const Term last = numeric(sum());
  if (interval) expect("]");
  if (interval) notes_.add(kIntervalNote);
  if (core) return {std::move(index), first, last};
  return {std::move(index), first_index(first, false), last_index(last, false)};
}

// What follows `\sum_`: `{k=A}^{B}`, or a whole range in one group.
Grammar::Range Grammar::limits(Span start) {
  if (!peek().is_any({"{", "("})) fail_expected("`{`", "write `\\sum_{k=0}^{n-1}`");
  const std::size_t depth = take().depth;
  std::size_t end = 0;
  while (peek(end).depth > depth) ++end;
  if (!peek(end + 1).is("^")) {
    Range range = generator();
    if (!peek().closes()) fail_expected("a closing bracket");
    take();
    return range;
  }
  std::string index = index_name();
  expect("=");
  const Term first = expression();
  if (!peek().closes()) fail_expected("a closing bracket");
  at_ += 2;
  if (peek().text == "infty" || peek(1).text == "infty") throw InputError("a range must be finite", since(start));
  const bool bare = !peek().opens();
  const Term last = subscript();
  const bool runs_on =
      last.is(Op::Number) && peek().is_name() && peek().text != index && vocabulary_.values.contains(peek().text);
  if (bare && (peek().is_any({"+", "-"}) || runs_on) && !peek().spaced) {
    throw InputError("it is not clear where the upper limit ends", peek().span, "put it in braces, as in `^{n-1}`");
  }
  return {std::move(index), first_index(first, false), last_index(last, false)};
}

Term Grammar::typeset_range(Op op, const Token& name) {
  textbook_ = true;
  const Range range = limits(name.span);
  // As in print, the operator takes the product that follows it; a maximum takes just a bracket, if there is one.
  const Nesting nesting(*this);
  const Span body_start = peek().span;
  const bool grouped = op != Op::Sum && op != Op::Product && peek().is_any({"(", "{", "["});
  const Term body = numeric(grouped ? power() : product());
  if (peek().is_any({"+", "-"}) && !tokens_[at_ - 1].is_any({"}", "]"}) && !grouped && !body.is(Op::Add)) {
    notes_.add("the " + vocabulary_.builtin(name.text) + " over " + range.index + " ends after `" +
               text_of(since(body_start)) + "`");
  }
  return {op, {body, range.first, range.last}, range.index, since(name.span)};
}

// After a comma: `k = A..B` (Maple), `(k, A, B)` (SymPy) or `{k, A, B}` (Mathematica).
std::optional<Grammar::Range> Grammar::trailing_range() {
  if (peek().is_name() && peek(1).is_any({"=", "in"})) {
    const bool maple = peek(1).is("=");
    Range range = generator();
    range.is_signed = maple;
    return range;
  }
  if (!peek().is_any({"(", "{"}) || !peek(1).is_name() || !peek(2).is(",")) return std::nullopt;
  const Span start = peek().span;
  const bool from_one = peek().is("{");
  const std::vector<Term> parts = arguments();
  if (!parts[0].is(Op::Variable) || parts.size() > 3 || (parts.size() == 2 && !from_one)) {
    throw InputError("expected an index and its two limits", since(start), kRangeHint);
  }
  const Term first = parts.size() == 3 ? numeric(parts[1]) : 1;
  // Mathematica steps from the first index, whole or not, and stops at or before the last.
  return Range{parts[0].name(), first, from_one ? last_index(numeric(parts.back()), false) : numeric(parts.back()),
               !from_one};
}

// Before the body: `k = A..B,` (the OEIS) or `k = A, B,` (PARI).
Grammar::Range Grammar::leading_range() {
  std::string index = index_name();
  take();
  const Term first = numeric(sum());
  if (!accept("..") && !accept(",")) fail_expected("`..`", kRangeHint);
  const Term last = numeric(sum());
  expect(",");
  return {std::move(index), first_index(first, false), last_index(last, false)};
}

Term Grammar::aggregate(const std::string& function, const Token& name) {
  const Op ranged = function == "sum"    ? Op::Sum
                    : function == "prod" ? Op::Product
                    : function == "max"  ? Op::RangeMax
                                         : Op::RangeMin;
  const bool accumulates = ranged == Op::Sum || ranged == Op::Product;
  const std::string hint = "write `" + function + "(E for k in A..B)`";
  if (accept("_")) return typeset_range(ranged, name);
  if (!peek().is_any({"(", "[", "{"})) fail_expected("`(`", accumulates ? hint : "");
  take();
  std::vector<Range> ranges;
  if (peek().is_name() && peek(1).is("=")) ranges.push_back(leading_range());
  const bool range_first = !ranges.empty();
  std::vector<Term> args = {expression()};
  if (!range_first && begins_choice(tokens_, at_)) {
    if (ranged != Op::RangeMax) throw InputError("only `max` can range over all of Z", since(name.span), hint);
    if (vocabulary_.defined.empty()) throw InputError(kMisplacedChoice, since(name.span), hint);
    Choice choice{{}, numeric(args[0])};
    if (!calls_any_of(choice.value, vocabulary_.defined) &&
        !is_plainly_a_cost(choice.value, vocabulary_.scope.system)) {
      notes_.add("a choice is never below 0, so its value E is read as max(0, E)");
      choice.value = Term(Op::Max, {0, choice.value});
    }
    while (!take().is("in")) {
      choice.indices.push_back(index_name());
      if (std::ranges::count(choice.indices, choice.indices.back()) > 1)
        throw InputError(choice.indices.back() + " names two indices", tokens_[at_ - 1].span);
    }
    take();
    if (accept("if")) choice.condition = condition();
    if (!peek().closes()) fail_expected("a closing bracket", "write `max(E for k in Z if COND)`");
    take();
    return term_of_choice(choice, since(name.span));
  }
  while (!range_first && (accept("for") || accept(":"))) ranges.push_back(generator());
  while (ranges.empty() && accept(",")) {
    const Token& opener = peek();
    if (auto range = args.size() == 1 ? trailing_range() : std::nullopt) {
      // Mathematica's `Max[a, {b, c}]` is the greatest of the three.
      if (!accumulates && opener.opens() && !free_variables(args[0]).contains(range->index)) {
        throw InputError("this could be a range or a list", since(opener.span),
                         "write `" + function + "(a, b, c)` or `" + function + "(E for k in A..B)`");
      }
      ranges.push_back(*range);
    } else {
      args.push_back(expression());
    }
  }
  if (!peek().closes()) fail_expected("a closing bracket");
  take();
  const Span span = since(name.span);
  // Maxima and Sage write `sum(E, k, A, B)`.
  if (accumulates && args.size() == 4 && args[1].is(Op::Variable)) ranges.push_back({args[1].name(), args[2], args[3]});
  if (ranges.empty() && accumulates)
    throw InputError(ranged == Op::Sum ? "a sum needs a range" : "a product needs a range", span, hint);
  if (ranges.empty()) return {ranged == Op::RangeMax ? Op::Max : Op::Min, std::move(args), "", span};
  if (accumulates && ranges[0].is_signed) signed_sums_.emplace(span.begin, span.end);
  Term body = args[0];
  for (auto range = ranges.rbegin(); range != ranges.rend(); ++range) {
    body = Term(ranged, {body, range->first, range->last}, range->index, span);
  }
  return body;
}

}  // namespace knaster::syntax
