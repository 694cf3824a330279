#include "core/term/choice.hpp"

#include <algorithm>

namespace knaster {

// No text is read as a quotient with a name.
const Term& missing_end() {
  static const Term end(Op::Divide, {1, 0}, "no end");
  return end;
}

Term term_of_choice(const Choice& choice, Span span) {
  Term term = choice.value;
  if (!choice.condition.is(Op::True)) term = Term(Op::Cases, {choice.condition, term, truth(true), 0}, "", span);
  for (auto index = choice.indices.rbegin(); index != choice.indices.rend(); ++index)
    term = Term(Op::RangeMax, {term, missing_end(), missing_end()}, *index, span);
  return term;
}

bool is_choice(const Term& term) {
  return term.is(Op::RangeMax) && term[1] == missing_end() && term[2] == missing_end();
}

bool has_choice(const Term& term) { return is_choice(term) || std::ranges::any_of(term.args(), has_choice); }

Choice choice_in(const Term& term) {
  Choice choice{{}, term};
  while (is_choice(choice.value) && std::ranges::count(choice.indices, choice.value.name()) == 0) {
    choice.indices.push_back(choice.value.name());
    choice.value = Term(choice.value[0]);
  }
  const Term inner = choice.value;
  if (inner.is(Op::Cases) && inner.args().size() == 4 && inner[2].is(Op::True) && inner[3] == 0) {
    choice.condition = inner[0];
    choice.value = inner[1];
  }
  return choice;
}

}  // namespace knaster
