// That a number is an integer, since it is made of known integers by sums and products.
#include "repl/explain/statements.hpp"

namespace knaster::explain {
namespace {

// `a`, `a*b`, and `a*b` plus a small multiple of a third or of 1.
std::vector<Term> combinations_of(const std::vector<Term>& known) {
  std::vector<Term> all = known;
  std::vector<Term> addends = known;
  addends.emplace_back(1);
  for (std::size_t i = 0; i < known.size(); ++i) {
    for (std::size_t j = i; j < known.size(); ++j) {
      const Term product = i == j ? power(known[i], 2) : known[i] * known[j];
      all.push_back(product);
      for (const Term& addend : addends) {
        for (const int times : {1, 2, 3}) all.insert(all.end(), {product - times * addend, product + times * addend});
      }
    }
  }
  return all;
}

}  // namespace

std::optional<Document> by_known_integers(const Obligation& obligation) {
  const Setting& setting = obligation.setting;
  const Term& number = obligation.goal[0];
  std::vector<Term> known;
  std::vector<Phrase> grounds;
  for (const Term& part : conjuncts(setting.given)) {
    if (part.is(Op::IsInteger)) known.push_back(part[0]);
  }
  if (!known.empty()) grounds.emplace_back("the condition");
  std::vector<std::size_t> sources;
  for (const Premise& premise : obligation.premises) {
    if (!premise.statement.is(Op::IsInteger) || !setting.confirms(premise.proviso)) continue;
    known.push_back(premise.statement[0]);
    sources.push_back(premise.source);
  }
  if (!sources.empty()) grounds.push_back(cited(sources));
  const auto normal = elementary::normal_form(setting, number);
  if (!normal) return std::nullopt;
  if (normal->is(Op::Number) && is_integer(normal->number()))
    return Document{Prose{"", "Then " + Phrase(compare(number, Op::Equal, *normal)) + ", which is an integer."}};
  for (const Term& form : combinations_of(known)) {
    if (elementary::normal_form(setting, number - form) != Term(0)) continue;
    if (form == known[0] && sources.empty())
      return Document{Prose{"", "Then it is " + Phrase(form) + ", which is an integer by the condition."}};
    return Document{Chain{number, {{Op::Equal, form, "by multiplying out"}}},
                    Prose{"", "This is made of sums and products of integers, by " + series(grounds) + "."}};
  }
  return std::nullopt;
}

}  // namespace knaster::explain
