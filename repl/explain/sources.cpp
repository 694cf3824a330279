#include "repl/explain/sources.hpp"

#include <algorithm>

#include "core/kernel/certificate.hpp"

namespace knaster::explain {
namespace {

// A source is a claim and a bound of it. The first claim stands for the equations, and the second is the hypothesis.
constexpr std::size_t kBoundsOfClaim = std::size_t{1} << 20U;
constexpr std::size_t kFirstPremise = 2;

template <typename Blocks, typename Visit>
void for_each_citation(Blocks& document, Visit visit) {
  const auto in_phrase = [&](auto& phrase) {
    for (auto& run : phrase.runs()) {
      if (!run.sources.empty()) visit(run, run.sources[0] / kBoundsOfClaim);
    }
  };
  for (auto& block : document) {
    if (auto* prose = std::get_if<Prose>(&block)) in_phrase(prose->words);
    if (auto* chain = std::get_if<Chain>(&block)) {
      for (auto& link : chain->links) in_phrase(link.reason);
    }
  }
}

}  // namespace

std::size_t hypothesis_source(std::size_t bound) { return kBoundsOfClaim + bound; }
std::size_t premise_source(std::size_t premise, std::size_t bound) {
  return (kFirstPremise + premise) * kBoundsOfClaim + bound;
}
bool is_hypothesis(std::size_t source) { return source / kBoundsOfClaim == 1; }

std::vector<Citation> lemmas_of(const Theorem& theorem) {
  std::vector<Citation> lemmas;
  const std::vector<Theorem>& premises = theorem.certificate().premises;
  for (std::size_t i = 0; i < premises.size(); ++i) {
    const std::vector<Bound>& bounds = premises[i].claim().bounds;
    for (std::size_t j = 0; j < bounds.size(); ++j) {
      if (bounds[j].relation < Relation::Defined) lemmas.push_back({bounds[j], premise_source(i, j)});
    }
  }
  return lemmas;
}

Phrase cited(const std::vector<std::size_t>& sources) {
  std::map<std::size_t, std::vector<std::size_t>> by_claim;
  for (const std::size_t source : sources)
    by_claim[source < kBoundsOfClaim ? source : source - source % kBoundsOfClaim].push_back(source);
  std::vector<Phrase> names;
  for (const auto& [first, members] : by_claim) {
    const char* const name = first == kByEquation     ? "the equation"
                             : first == kByEvaluation ? "evaluation"
                             : first == kByLastTerms  ? "taking off the last terms"
                             : is_hypothesis(first)   ? "the hypothesis"
                                                      : "a lemma";
    names.emplace_back(Run{.text = name, .sources = members});
  }
  return series(names);
}

std::set<std::size_t> hypotheses_cited(const Document& document) {
  std::set<std::size_t> bounds;
  for_each_citation(document, [&](const Run& run, std::size_t /*claim*/) {
    for (const std::size_t source : run.sources) {
      if (is_hypothesis(source)) bounds.insert(source % kBoundsOfClaim);
    }
  });
  return bounds;
}

std::map<std::size_t, std::set<std::size_t>> premises_cited(const Document& document) {
  std::map<std::size_t, std::set<std::size_t>> premises;
  for_each_citation(document, [&](const Run& run, std::size_t claim) {
    for (const std::size_t source : run.sources) {
      if (claim >= kFirstPremise) premises[claim - kFirstPremise].insert(source % kBoundsOfClaim);
    }
  });
  return premises;
}

void name_premises(Document& document, const std::map<std::size_t, std::string>& names) {
  for_each_citation(document, [&](Run& run, std::size_t claim) {
    if (claim < kFirstPremise) return;
    std::set<std::string> own;
    for (const std::size_t source : run.sources) own.insert(names.at(source));
    run.text = series({own.begin(), own.end()}).text();
  });
}

std::vector<Phrase> lemmas_named(const Document& document) {
  std::set<std::string> names;
  for_each_citation(document, [&](const Run& run, std::size_t claim) {
    if (claim >= kFirstPremise) names.insert(run.text);
  });
  return {names.begin(), names.end()};
}

}  // namespace knaster::explain
