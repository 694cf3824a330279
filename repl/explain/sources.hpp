// What a line may cite: the hypothesis, a lemma, or an equation. A lemma gets its name, and its place in the document,
// only once some line has cited it.
#pragma once

#include "core/kernel/theorem.hpp"
#include "repl/explain/document.hpp"

namespace knaster::explain {

inline constexpr std::size_t kByEquation = 0;
inline constexpr std::size_t kByEvaluation = 1;
inline constexpr std::size_t kByLastTerms = 2;
// A bound of the claim itself, or of the premise with this place in the certificate. A proposition is its bound 0.
std::size_t hypothesis_source(std::size_t bound);
std::size_t premise_source(std::size_t premise, std::size_t bound);
bool is_hypothesis(std::size_t source);

struct Citation {
  Bound bound;
  std::size_t source;
};
// The plain bounds of the theorem's premises.
std::vector<Citation> lemmas_of(const Theorem& theorem);

// "the hypothesis and Lemma 1"
Phrase cited(const std::vector<std::size_t>& sources);

std::set<std::size_t> hypotheses_cited(const Document& document);
// The bounds that are cited, by premise.
std::map<std::size_t, std::set<std::size_t>> premises_cited(const Document& document);
// The names are by source.
void name_premises(Document& document, const std::map<std::size_t, std::string>& names);
// After `name_premises`.
std::vector<Phrase> lemmas_named(const Document& document);

}  // namespace knaster::explain
