#include "core/syntax/parser.hpp"

#include <algorithm>

#include "core/syntax/claims.hpp"
#include "core/syntax/root_sums.hpp"

namespace knaster {
namespace {

using syntax::Grammar;
using syntax::Token;

// Runs `read` over the whole text. It is given a check for each term that it reads.
template <typename Read>
auto read_all(std::string_view text, const Scope& outer, Read read) {
  const syntax::Tokens tokens = syntax::lex(text);
  std::vector<Equation> sequences = sequences_used(tokens, outer);
  const Scope scope = syntax::with_equations(outer, sequences);
  syntax::Vocabulary vocabulary(scope);
  declare_indices(tokens.list, vocabulary);
  syntax::Notes notes;
  Grammar grammar(text, tokens, vocabulary, notes);
  auto value = read(grammar, [&](const Term& term) {
    const Term read_term = grammar.with_exponents(term);
    syntax::require_no_orders(read_term);
    syntax::require_bound(read_term, scope.variables, vocabulary);
    std::ranges::move(root_sums_in(read_term, scope.system), std::back_inserter(sequences));
    return syntax::with_backward_sums(read_term, grammar.signed_sums(), truth(true), notes);
  });
  grammar.expect_end();
  return Reading<decltype(value)>{std::move(value), notes.all(), sequences};
}

// The name and the parameters of an abbreviation, and the position of the token after them.
std::pair<Abbreviation, std::size_t> abbreviation_head(const std::vector<Token>& tokens) {
  const char* const hint = "write `let c = 3` or `let g(n) = n^2`";
  const auto name_at = [&](std::size_t at) {
    if (!tokens[at].is_name()) throw InputError("expected a name", tokens[at].span, hint);
    syntax::require_usable_name(tokens[at].text, tokens[at].span);
    return tokens[at].text;
  };
  Abbreviation head{name_at(0), {}, {}};
  std::size_t at = 1;
  if (tokens[at].is("(")) {
    do {
      const std::string parameter = name_at(++at);
      if (std::count(head.parameters.begin(), head.parameters.end(), parameter) > 0) {
        throw InputError(parameter + " names two parameters", tokens[at].span);
      }
      head.parameters.push_back(parameter);
      if (head.parameters.size() > syntax::kMostVariables) {
        throw LimitError("this has more than 16 variables, which is the limit", tokens[at].span);
      }
    } while (tokens[++at].is(","));
    if (!tokens[at].is(")")) throw InputError("expected `,` or `)`", tokens[at].span, hint);
    ++at;
  }
  if (!tokens[at].is("=")) throw InputError("expected `=`", tokens[at].span, hint);
  return {std::move(head), at + 1};
}

}  // namespace

Reading<Term> parse_expression(std::string_view text, const Scope& scope) {
  return read_all(text, scope, [](Grammar& grammar, auto checked) { return checked(grammar.expression()); });
}

Reading<Term> parse_condition(std::string_view text, const Scope& scope) {
  return read_all(text, scope, [](Grammar& grammar, auto checked) { return checked(grammar.condition()); });
}

Reading<std::vector<Term>> parse_expressions(std::string_view text, const Scope& scope) {
  return read_all(text, scope, [](Grammar& grammar, auto checked) {
    std::vector<Term> terms;
    do {
      terms.push_back(checked(grammar.expression()));
    } while (grammar.accept(","));
    return terms;
  });
}

Reading<Substitution> parse_substitution(std::string_view text, const Scope& scope) {
  return read_all(text, scope, [](Grammar& grammar, auto checked) {
    Substitution values;
    do {
      if (!grammar.peek().is_name()) grammar.fail_expected("a variable", "write `n -> n + 1`");
      const Token& name = grammar.take();
      checked(Term(Op::Variable, {}, name.text, name.span));
      grammar.expect("->");
      if (!values.emplace(name.text, checked(grammar.expression())).second) {
        throw InputError(name.text + " is replaced twice", name.span);
      }
    } while (grammar.accept(","));
    return values;
  });
}

Reading<Abbreviation> parse_abbreviation(std::string_view text, const Scope& outer) {
  syntax::Tokens tokens = syntax::lex(text);
  auto [abbreviation, body] = abbreviation_head(tokens.list);
  if (outer.system.find(abbreviation.name) != nullptr) {
    throw InputError(abbreviation.name + " already has an equation", tokens.list[0].span, "choose another name");
  }
  tokens.list.erase(tokens.list.begin(), tokens.list.begin() + static_cast<std::ptrdiff_t>(body));
  std::vector<Equation> sequences = sequences_used(tokens, outer);
  const Scope scope = syntax::with_equations(outer, sequences);
  syntax::Vocabulary vocabulary(scope);
  vocabulary.values = {abbreviation.parameters.begin(), abbreviation.parameters.end()};
  declare_indices(tokens.list, vocabulary);
  syntax::Notes notes;
  Grammar grammar(text, tokens, vocabulary, notes);
  const Term written = grammar.expression();
  abbreviation.value = with_backward_sums(grammar.with_exponents(written), grammar.signed_sums(), truth(true), notes);
  grammar.expect_end();
  syntax::require_no_orders(abbreviation.value);
  if (const auto free = syntax::strangers(abbreviation.value, {}); !free.empty() && abbreviation.parameters.empty()) {
    throw InputError(free[0].name() + " has no value here", free[0].span(),
                     "make it a parameter: `let " + abbreviation.name + "(" + free[0].name() + ") = ...`");
  }
  syntax::require_bound(abbreviation.value, abbreviation.parameters, vocabulary);
  std::ranges::move(root_sums_in(abbreviation.value, scope.system), std::back_inserter(sequences));
  return {std::move(abbreviation), notes.all(), sequences};
}

}  // namespace knaster
