#include "repl/explain/document.hpp"

#include "core/syntax/printer.hpp"
#include "repl/explain/latex.hpp"

namespace knaster::explain {

Phrase::Phrase(const Term& term) : runs_{formula(term)} {}
Phrase::Phrase(const Claim& claim) : runs_{formula(claim)} {}

Phrase& Phrase::operator+=(const Phrase& more) {
  // An ellipsis ends a sentence by itself.
  if (!empty() && runs_.back().text.ends_with("...") && more.runs_.size() == 1 && more.runs_[0].text == ".")
    return *this;
  runs_.insert(runs_.end(), more.runs_.begin(), more.runs_.end());
  return *this;
}

std::string Phrase::text() const {
  std::string all;
  for (const Run& run : runs_) all += run.text;
  return all;
}

void add_to(Document& document, const Document& more) { document.insert(document.end(), more.begin(), more.end()); }

Phrase series(const std::vector<Phrase>& items) {
  Phrase all;
  for (std::size_t i = 0; i < items.size(); ++i)
    all += Phrase(i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
  return all;
}

Run formula(const Term& term) { return {to_string(term), to_latex(term)}; }
Run formula(const Claim& claim) { return {to_string(claim), to_latex(claim)}; }
Run formula(const Equation& equation) { return {to_string(equation), to_latex(equation)}; }

}  // namespace knaster::explain
