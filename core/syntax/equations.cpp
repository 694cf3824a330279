#include "core/syntax/readings.hpp"

namespace knaster {

Reading<std::vector<Equation>> parse_equations(std::string_view text, const Scope& scope) {
  using namespace syntax;
  const Tokens tokens = lex(text);
  Vocabulary vocabulary(scope);
  vocabulary.free_functions = true;
  if (!tokens.list[0].is_name()) throw InputError("expected an equation", tokens.list[0].span);
  const std::vector<std::string> names = argument_names(tokens.list, 0);
  vocabulary.values = {names.begin(), names.end()};
  vocabulary.functions.insert(tokens.list[0].text);
  vocabulary.defined.insert(tokens.list[0].text);
  declare_indices(tokens.list, vocabulary);
  Notes notes;
  Grammar grammar(text, tokens, vocabulary, notes);
  const Term head = grammar.expression();
  if (!(head == call(tokens.list[0].text, variables(names)))) throw InputError("expected `f(n)`", head.span());
  const Sense sense = grammar.accept("<=") ? Sense::AtMost : grammar.accept(">=") ? Sense::AtLeast : Sense::Equal;
  if (sense == Sense::Equal) grammar.expect("=");
  const Term body = grammar.expression();
  const Term condition = grammar.at_guard() ? grammar.guard() : truth(true);
  grammar.expect_end();
  require_bound(body, names, vocabulary);
  require_bound(condition, names, vocabulary);
  return {{{head.name(), names, body, condition, sense}}, notes.all()};
}

}  // namespace knaster
