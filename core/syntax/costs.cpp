#include "core/syntax/costs.hpp"

#include <algorithm>
#include <utility>

#include "core/eval/least_values.hpp"
#include "core/syntax/lexer.hpp"
#include "core/term/choice.hpp"

namespace knaster {
namespace syntax {
namespace {

constexpr std::string_view kChoicePrefix = "any ";
constexpr const char* kSizeExample = "write a size as `s(n) in 0..n`";

// Blanks keep every other token in its place, so that errors point into the text as it was typed.
std::string blanked(std::string text, std::size_t begin, std::size_t end) {
  return text.replace(begin, end - begin, end - begin, ' ');
}

bool starts_with_least(const std::vector<Token>& tokens) {
  return tokens.size() > 2 && tokens[0].text == "least" && tokens[1].is_name();
}

// The places of `in` and `..` in `s(n) in A..B`, and of what follows B.
struct SizeMarks {
  Span in;
  Span dots;
  std::size_t end;
};

std::optional<SizeMarks> size_marks(const std::vector<Token>& tokens, std::size_t length) {
  if (tokens.size() < 3 || !tokens[0].is_name() || !tokens[1].is("(")) return std::nullopt;
  const auto ends_range = [](const Token& token) {
    return token.kind == Kind::End || (token.depth == 0 && token.is_any({"for", ",", ";", "where", "if"}));
  };
  const auto close = std::find_if(tokens.begin() + 2, tokens.end(), [](const Token& each) { return each.depth == 0; });
  if (tokens.end() - close < 2 || !close[1].is("in")) return std::nullopt;
  const auto end = std::find_if(close, tokens.end(), ends_range);
  const auto dots = std::find_if(close, end, [](const Token& each) { return each.depth == 0 && each.is(".."); });
  if (dots == end) return std::nullopt;
  if (dots == close + 2 || dots + 1 == end) throw InputError("the range lacks an end", dots->span, kSizeExample);
  return SizeMarks{close[1].span, dots->span, end->kind == Kind::End ? length : end->span.begin};
}

Reading<std::vector<Equation>> read_size(std::string_view text, const SizeMarks& marks, const Scope& scope,
                                         EquationReader read) {
  const std::vector<Token> tokens = lex(text).list;
  for (std::size_t i = 1; i < tokens.size(); ++i) {
    if (tokens[i].text == tokens[0].text) throw InputError("the range of a size cannot name that size", tokens[i].span);
    if (tokens[i].span.end <= marks.in.begin && !tokens[i].is_name() && !tokens[i].is_any({"(", ",", ")"}))
      throw InputError("the arguments of a size are variables", tokens[i].span, kSizeExample);
  }
  std::string equality = blanked(std::string(text), marks.in.begin, marks.in.end);
  equality[marks.in.begin] = '=';
  const auto low = read(blanked(equality, marks.dots.begin, marks.end), scope, false);
  auto result = read(blanked(equality, marks.in.end, marks.dots.end), scope, false);
  for (const auto* side : {&low, &std::as_const(result)}) {
    if (side->value.size() != 1 || side->value[0].general || !side->value[0].given.empty() ||
        side->value[0].condition != low.value[0].condition) {
      throw InputError("a size stands alone, and the ends of its range are written out", marks.dots, kSizeExample);
    }
  }
  Equation choice = low.value[0];
  Equation size = result.value[0];
  choice.name = std::string(kChoicePrefix) + size.name;
  choice.sense = Sense::AtLeast;
  choice.body = Term(Op::Ceil, {choice.body});
  for (const Variable& each : choice.parameters) {
    if (std::ranges::count(size.parameters, each) == 0) size.parameters.push_back(each);
  }
  if (size.allowed != choice.allowed) size.allowed = all_of({size.allowed, choice.allowed});
  const Term top(Op::Floor, {size.body});
  const Term chosen(Op::Floor, {call(choice.name, variables(size.variables))});
  size.body = Term(Op::Cases, {Term(Op::LessEqual, {choice.body, top}), Term(Op::Min, {top, chosen})}, "",
                   {marks.in.begin, marks.dots.end});
  result.value = {std::move(choice), std::move(size)};
  for (const std::string& note : low.notes) {
    if (std::ranges::count(result.notes, note) == 0) result.notes.push_back(note);
  }
  result.definitions.insert(result.definitions.end(), low.definitions.begin(), low.definitions.end());
  return result;
}

void require_no_choice_in_conditions(const std::vector<Equation>& equations) {
  for (const Equation& equation : equations) {
    for (const Term& condition : {equation.condition, equation.claims_for, equation.allowed}) {
      for (const Term& range : subterms(condition, Op::RangeMax)) {
        if (is_choice(range)) throw InputError("a choice over all of Z cannot stand in a domain", range.span());
      }
    }
  }
}

Reading<std::vector<Equation>> as_least(Reading<std::vector<Equation>> result, Span word, const Scope& scope) {
  require_no_choice_in_conditions(result.value);
  System system = scope.system;
  for (Equation& equation : result.value) {
    if (equation.sense != Sense::Equal || equation.general) {
      throw InputError("`least` needs an equation whose costs and base cases are written out", word,
                       "write `least W(x) = { 0 if x = 0; 1 + W(x-1)/2 + W(x)/2 otherwise }`");
    }
    equation.least = true;
    system.define(equation);
  }
  for (const Equation& equation : result.value) {
    // The others of its group may be defined again on the next lines.
    if (least_reached(system, {equation.name}).size() < system.group_of(equation.name).size()) continue;
    try {
      (void)positive_form(system, equation.name);
    } catch (const Undefined& error) {
      throw InputError(error.what(), error.span,
                       "combine the calls with `+`, `*`, `min`, `max` and sums, and weights that are not negative");
    }
  }
  return result;
}

// Only `least` gives a choice a meaning.
Reading<std::vector<Equation>> read_plain(std::string_view text, const Scope& scope, EquationReader read) {
  auto result = read(text, scope, false);
  require_no_choice_in_conditions(result.value);
  if (std::ranges::none_of(result.value, has_choice, &Equation::body)) return result;
  result.notes.emplace_back("an equation with a choice is read as `least`, and a choice from no values is 0");
  return as_least(std::move(result), {}, scope);
}

template <typename Test>
std::vector<std::string> those_where(const System& system, const std::set<std::string>& among, Test test) {
  std::vector<std::string> names;
  for (const std::string& name : among) {
    if (system.find(name) != nullptr && test(system.at(name))) names.push_back(name);
  }
  return names;
}

}  // namespace

bool declares_cost(std::string_view text, const Scope& scope) {
  try {
    const std::vector<Token> tokens = lex(text).list;
    if (starts_with_least(tokens)) return true;
    if (!size_marks(tokens, text.size())) return false;
    // Of any other unknown, it is a claim.
    const Equation* old = scope.system.find(tokens[0].text);
    return old == nullptr || (range_of_size(*old) && tokens[2].is_name());
  } catch (const InputError&) {
    return false;
  }
}

Reading<std::vector<Equation>> read_costs(std::string_view text, const Scope& scope, EquationReader read) {
  if (text.find("least") == std::string_view::npos && text.find("..") == std::string_view::npos)
    return read_plain(text, scope, read);
  const std::vector<Token> tokens = lex(text).list;
  if (starts_with_least(tokens)) {
    const Span word = tokens[0].span;
    return as_least(read(blanked(std::string(text), word.begin, word.end), scope, true), word, scope);
  }
  const std::optional<SizeMarks> marks = size_marks(tokens, text.size());
  return marks ? read_size(text, *marks, scope, read) : read_plain(text, scope, read);
}

}  // namespace syntax

bool is_choice_of_size(const std::string& name) { return name.starts_with(syntax::kChoicePrefix); }

std::optional<SizeRange> range_of_size(const Equation& equation) {
  const Term& body = equation.body;
  if (!body.is(Op::Cases) || body.args().size() != 2 || !body[0].is(Op::LessEqual) || !body[0][0].is(Op::Ceil) ||
      !body[0][1].is(Op::Floor) || !calls_any_of(body, {std::string(syntax::kChoicePrefix) + equation.name})) {
    return std::nullopt;
  }
  return SizeRange{body[0][0][0], body[0][1][0]};
}

std::vector<std::string> sizes_reached(const System& system, const std::set<std::string>& roots) {
  return syntax::those_where(system, system.reachable_unless_plain(roots),
                             [](const Equation& each) { return range_of_size(each).has_value(); });
}

std::vector<std::string> least_reached(const System& system, const std::set<std::string>& roots) {
  return syntax::those_where(system, system.reachable_unless_plain(roots),
                             [](const Equation& each) { return each.least; });
}

}  // namespace knaster
