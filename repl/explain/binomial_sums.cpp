// Creative telescoping (Zeilberger 1991; Petkovšek, Wilf and Zeilberger, "A = B", 1996). The prover's lemma gives the
// coefficients and the antidifference. Each term is written as a polynomial times one common factor, so that the reader
// has only polynomials to compare.
#include <algorithm>

#include "repl/explain/statements.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"

namespace knaster::explain {
namespace {

constexpr int kLatestStart = 8;
constexpr int kMostExtraTerms = 3;
constexpr int kHighestFactorPower = 6;

// A factorial or a power, less the constant in its argument or exponent.
struct FactorKind {
  enum class Place : std::uint8_t { Above, Below, Exponent };
  Place place;
  Term varying;
  Term base = 1;
  bool operator<(const FactorKind& other) const { return key() < other.key(); }
  [[nodiscard]] std::tuple<Place, std::string, std::string> key() const {
    return {place, formula(varying).text, formula(base).text};
  }
};

// With the numbers first, and equal factors as a power.
Term product_of_factors(const std::vector<Term>& factors) {
  Rational number = 1;
  Term product = 1;
  for (auto factor = factors.begin(); factor != factors.end(); ++factor) {
    if (const auto value = expand(*factor).number()) {
      number = number * *value;
    } else if (std::ranges::find(factors, *factor) == factor) {
      product = product * power(*factor, static_cast<int>(std::ranges::count(factors, *factor)));
    }
  }
  return number == -1 ? -product : number * product;
}

// A polynomial times factorials and powers.
struct Hypergeometric {
  std::vector<Term> factors = {};  // Of the polynomial.
  std::map<FactorKind, std::vector<Rational>> shifts = {};
  std::vector<Term> divisors = {};  // Each is made part of a factorial.

  // The side is 1 above the line and -1 below. False if the term is not of this form.
  bool take(const Term& term, int side) {
    const auto add = [&](FactorKind::Place place, const Term& argument, const Term& base) {
      const Rational shift = expand(argument).constant();
      shifts[{place, to_term(expand(argument - shift)), base}].push_back(shift);
      return is_integer(shift);
    };
    const auto factorial = [&](const Term& argument, int where) {
      return add(where > 0 ? FactorKind::Place::Above : FactorKind::Place::Below, argument, 1);
    };
    if (term.is(Op::Multiply)) return std::ranges::all_of(term.args(), [&](const Term& x) { return take(x, side); });
    if (term.is(Op::Divide)) return take(term[0], side) && take(term[1], -side);
    if (term.is(Op::Negate)) return take(-1, side) && take(term[0], side);
    if (term.is(Op::Factorial)) return factorial(term[0], side);
    if (term.is(Op::Binomial))
      return side > 0 && factorial(term[0], 1) && factorial(term[1], -1) && factorial(term[0] - term[1], -1);
    if (term.is(Op::Power) && !is_constant(term[1])) return add(FactorKind::Place::Exponent, side * term[1], term[0]);
    if (term.is(Op::Power)) {
      const Rational times = expand(term[1]).number().value_or(-1);
      bool fits = is_integer(times) && times >= 0 && times <= kHighestFactorPower;
      for (int i = 0; fits && i < times; ++i) fits = take(term[0], side);
      return fits;
    }
    if (side < 0 && !is_constant(term)) {
      divisors.push_back(term);
      return true;
    }
    factors.push_back(simplify(side > 0 ? term : 1 / term));
    const auto by_number = [](const Term& quotient) { return is_constant(quotient[1]); };
    return !contains(term, Op::Call) && std::ranges::all_of(subterms(factors.back(), Op::Divide), by_number);
  }

  // j!*(j+1) is (j+1)!.
  bool absorb(const Term& divisor) {
    for (auto& [kind, all] : shifts) {
      for (Rational& shift : all) {
        if (kind.place != FactorKind::Place::Below || !expand(kind.varying + shift + 1 - divisor).is_zero()) continue;
        shift = shift + 1;
        return true;
      }
    }
    return false;
  }

  // j/j! is 1/(j-1)!.
  void cancel() {
    for (auto& [kind, all] : shifts) {
      for (Rational& shift : all) {
        const Term argument = kind.varying + shift;
        const auto equals = [&](const Term& factor) { return expand(factor - argument).is_zero(); };
        const auto found =
            std::ranges::find_if(factors, [&](const Term& each) { return equals(each) || equals(-each); });
        if (kind.place != FactorKind::Place::Below || found == factors.end()) continue;
        *found = equals(*found) ? 1 : -1;
        shift = shift - 1;
      }
    }
  }

  [[nodiscard]] Term term() const {
    Term top = product_of_factors(factors);
    Term bottom = 1;
    for (const auto& [kind, all] : shifts) {
      for (const Rational& shift : std::set(all.begin(), all.end())) {
        const Term argument = simplify(kind.varying + shift);
        const Term factor =
            kind.place == FactorKind::Place::Exponent ? power(kind.base, argument) : Term(Op::Factorial, {argument});
        Term& side = kind.place == FactorKind::Place::Below ? bottom : top;
        side = side * power(factor, static_cast<int>(std::ranges::count(all, shift)));
      }
    }
    return top / bottom;
  }

  // The polynomial by which it exceeds the common factor.
  [[nodiscard]] Term over(const Hypergeometric& common) const {
    std::vector<Term> product = factors;
    for (const auto& [kind, all] : shifts) {
      const Rational own = common.shifts.at(kind)[0];
      for (const Rational& shift : all) {
        for (Rational i = cln::min(own, shift) + 1; i <= cln::max(own, shift); i = i + 1)
          product.push_back(kind.place == FactorKind::Place::Exponent ? kind.base : simplify(kind.varying + i));
      }
    }
    return product_of_factors(product);
  }

  // Whether no factorial of a negative number is left above the line; with `anywhere`, nor below it.
  [[nodiscard]] bool has_value(const Setting& setting, bool anywhere) const {
    const auto is_positive = [&](const Term& divisor) { return setting.confirms(compare(divisor, Op::Greater, 0)); };
    return std::ranges::all_of(divisors, is_positive) && std::ranges::all_of(shifts, [&](const auto& entry) {
             const FactorKind& kind = entry.first;
             return kind.place == FactorKind::Place::Exponent ||
                    (kind.place == FactorKind::Place::Below && !anywhere) ||
                    setting.confirms(compare(kind.varying + std::ranges::min(entry.second), Op::GreaterEqual, 0));
           });
  }

  [[nodiscard]] bool vanishes(const Setting& setting) const {
    return expand(product_of_factors(factors)).is_zero() || std::ranges::any_of(shifts, [&](const auto& entry) {
             return entry.first.place == FactorKind::Place::Below &&
                    setting.confirms(compare(entry.first.varying + std::ranges::min(entry.second), Op::Less, 0));
           });
  }
};

std::optional<Hypergeometric> hypergeometric(const Term& term) {
  Hypergeometric parts;
  if (!parts.take(term, 1)) return std::nullopt;
  if (!std::ranges::all_of(parts.divisors, [&](const Term& each) { return parts.absorb(each); })) return std::nullopt;
  parts.cancel();
  return parts;
}

std::optional<Hypergeometric> common_factor(const std::vector<Hypergeometric>& terms) {
  Hypergeometric common{{}, terms[0].shifts};
  for (auto& [kind, own] : common.shifts) {
    for (const Hypergeometric& each : terms) {
      const auto found = each.shifts.find(kind);
      if (each.shifts.size() != common.shifts.size() || found == each.shifts.end() ||
          found->second.size() != own.size())
        return std::nullopt;
      const auto [least, most] = std::ranges::minmax(found->second);
      own.assign(own.size(), kind.place == FactorKind::Place::Below ? cln::max(own[0], most) : cln::min(own[0], least));
    }
  }
  return common;
}

bool is_polynomial_in(const Term& term, const std::string& name, const Setting& setting) {
  if (!free_variables(term).contains(name) || term.is(Op::Variable)) return true;
  const auto is_free = [&](const Term& part) { return !free_variables(part).contains(name); };
  if (term.is(Op::Sum))
    return is_free(term[1]) && is_free(term[2]) && is_polynomial_in(term[0], name, setting.over(term));
  if (term.is(Op::Power))
    return is_free(term[1]) && is_polynomial_in(term[0], name, setting) &&
           setting.confirms(all_of({compare(term[1], Op::GreaterEqual, 0), Term(Op::IsInteger, {term[1]})}));
  return (term.is(Op::Add) || term.is(Op::Multiply) || term.is(Op::Negate)) &&
         std::ranges::all_of(term.args(), [&](const Term& part) { return is_polynomial_in(part, name, setting); });
}

class TelescopingWriter {
 public:
  TelescopingWriter(const Proposition& claim, const std::string& name, const Setting& setting, const CallFacts& facts)
      : claim_(claim),
        n_(variable(name)),
        sum_(claim.conclusion[claim.conclusion[0].is(Op::Sum) ? 0 : 1]),
        value_(claim.conclusion[claim.conclusion[0].is(Op::Sum) ? 1 : 0]),
        k_(variable(sum_.name())),
        setting_(setting),
        facts_(facts) {}

  // The lemma equates a combination of partial sums up to m with G(m + 1) - G(start).
  bool read(const Term& lemma) {
    const std::vector<Term> sums = subterms(lemma[0], Op::Sum);
    const std::vector<Term> ends = subterms(lemma[1], Op::Cases);
    if (sums.empty() || !sums[0][2].is(Op::Variable)) return false;
    for (const Term& own : sums) {
      Term weight = lemma[0];
      for (const Term& other : sums) weight = replaced(weight, other, other == own ? 1 : 0);
      const auto term = hypergeometric(shifted(sum_[0], std::ssize(weights_)));
      if (!term) return false;
      weights_.push_back(simplify(weight));
      terms_.push_back(*term);
    }
    const std::string& last = sums[0][2].name();
    const auto end = std::ranges::find_if(ends, [&](const Term& each) { return free_variables(each).contains(last); });
    if (end == ends.end()) return false;
    antidifference_ = substitute((*end)[1], {{last, k_ - 1}});
    for (const Term& place : {k_ + 1, k_}) {
      const auto term = antidifference_at(place);
      if (!term) return false;
      terms_.push_back(*term);
    }
    const auto common = common_factor(terms_);
    if (common) common_ = *common;
    return common &&
           (expand(combined()) - expand(terms_[order() + 1].over(common_) - terms_.back().over(common_))).is_zero();
  }

  [[nodiscard]] int order() const { return static_cast<int>(weights_.size()) - 1; }

  [[nodiscard]] std::optional<Document> step_from(const Integer& start) const {
    const Term opening = compare(n_, Op::GreaterEqual, start);
    const Setting setting = setting_.with(all_of({opening, shifted(claim_.region, order())}));
    const Term range = sum_.with_args({sum_[0], sum_[1], simplify(shifted(sum_[2], order()))});
    const auto nonzero = bases_to_keep_from_zero();
    const auto total = nonzero ? added_up(setting, range) : std::nullopt;
    const auto end = total ? last_chain(setting, total->top - total->bottom - total->extra) : std::nullopt;
    if (!end) return std::nullopt;
    std::vector<Phrase> assumed;
    for (int j = 0; j < order(); ++j) assumed.emplace_back(compare(sum_at(j), Op::Equal, value_at(j)));
    const Term j = variable(setting.over(sum_).fresh_name());
    const auto inverse = [](const Term& x) { return 1 / Term(Op::Factorial, {x}); };
    Phrase words = "Write " + Phrase(sum_at(0)) + " for the sum, and " + term_at(0) + " for its term. Let " + opening +
                   (assumed.empty() ? Phrase() : ", and assume " + series(assumed)) + ". ";
    if (!nonzero->empty())
      words += "Both sides of the claim are polynomials, so we may take " + series(*nonzero) + ". ";
    words += "Read " + Phrase(inverse(j)) + " as 0 for " + compare(j, Op::Less, 0) + ", so that " +
             compare(inverse(j), Op::Equal, (j + 1) / Term(Op::Factorial, {j + 1})) + " for every integer. For " +
             all_of({compare(range[1], Op::LessEqual, k_), compare(k_, Op::LessEqual, range[2])}) + ", put";
    const Term factor = named("H", {k_});
    const auto equality = [](const Term& a, const Term& b) { return Display{formula(compare(a, Op::Equal, b))}; };
    Document document = {Prose{order() > 0 ? "Step" : "", words}, equality(named("G", {k_}), terms_.back().term()),
                         equality(factor, common_.term()),
                         Prose{"", "With each binomial coefficient written in factorials,"}};
    Term terms = 0;
    Term sums = 0;
    for (int i = 0; i <= order(); ++i) {
      document.emplace_back(equality(term_at(i), terms_[i].over(common_) * factor));
      terms = terms + weights_[i] * term_at(i);
      sums = sums + weights_[i] * sum_at(i);
    }
    document.emplace_back(equality(named("G", {k_}), terms_.back().over(common_) * factor));
    document.emplace_back(equality(named("G", {k_ + 1}), terms_[order() + 1].over(common_) * factor));
    document.emplace_back(Prose{"", "So"});
    document.emplace_back(Chain{terms,
                                {{Op::Equal, to_term(expand(combined())) * factor, "by multiplying out"},
                                 {Op::Equal, named("G", {k_ + 1}) - named("G", {k_}), "likewise"}}});
    const Phrase beyond = order() == 0 ? Phrase() : "Terms past the end of a sum add " + Phrase(total->extra) + ". ";
    const Term last = named("G", {simplify(range[2] + 1)});
    const Term first = named("G", {range[1]});
    document.emplace_back(Prose{"", "Add this up over " + Phrase(k_) + ". " + beyond + "The right side telescopes to " +
                                        (last - first) + ", with " + compare(last, Op::Equal, total->top) + " and " +
                                        compare(first, Op::Equal, total->bottom) + ". So " +
                                        compare(sums, Op::Equal, total->top - total->bottom - total->extra) + ", and"});
    add_to(document, end->blocks());
    return document;
  }

 private:
  [[nodiscard]] Term shifted(const Term& term, std::ptrdiff_t by) const {
    return substitute(term, {{n_.name(), n_ + static_cast<int>(by)}});
  }
  [[nodiscard]] Term named(std::string name, const std::vector<Term>& args) const {
    while (facts_.system.find(name) != nullptr || std::ranges::count(setting_.variables, name, &Variable::name) > 0)
      name += "'";
    return call(name, args);
  }
  [[nodiscard]] Term sum_at(int j) const { return named("S", {n_ + j}); }
  [[nodiscard]] Term term_at(int j) const { return named("t", {n_ + j, k_}); }
  [[nodiscard]] Term value_at(int j) const { return tidied(shifted(value_, j)); }
  [[nodiscard]] std::optional<Hypergeometric> antidifference_at(const Term& place) const {
    return hypergeometric(substitute(antidifference_, {{k_.name(), place}}));
  }
  [[nodiscard]] Term combined() const {
    Term total = 0;
    for (int j = 0; j <= order(); ++j) total = total + weights_[j] * terms_[j].over(common_);
    return total;
  }

  // The common factor may have a negative power. Nothing if its base may be 0 and continuity does not help.
  [[nodiscard]] std::optional<std::vector<Phrase>> bases_to_keep_from_zero() const {
    const Setting claimed = setting_.with(claim_.region);
    std::vector<Phrase> conditions;
    for (const auto& [kind, shifts] : common_.shifts) {
      const Term nonzero = compare(kind.base, Op::NotEqual, 0);
      if (kind.place != FactorKind::Place::Exponent || claimed.confirms(nonzero)) continue;
      const std::string& name = kind.base.name();
      if (!kind.base.is(Op::Variable) || free_variables(claim_.region).contains(name) ||
          !is_polynomial_in(sum_ - value_, name, claimed))
        return std::nullopt;
      conditions.emplace_back(nonzero);
    }
    return conditions;
  }

  // What is left over when the terms are added up: G at both ends, and the terms past the end of a shorter sum.
  struct Total {
    Term top;
    Term bottom;
    Term extra;
  };
  [[nodiscard]] std::optional<Total> added_up(const Setting& setting, const Term& range) const {
    const Setting inside = setting.over(range);
    const auto has_value = [&](const Hypergeometric& term) { return term.has_value(inside, false); };
    if (!std::ranges::all_of(terms_, has_value) || free_variables(range[1]).contains(n_.name()) ||
        !setting.confirms(
            all_of({compare(range[1], Op::LessEqual, range[2] + 1), compare(weights_.back(), Op::NotEqual, 0)})))
      return std::nullopt;
    Term extra = 0;
    for (int j = 0; j < order(); ++j) {
      const Term last = shifted(sum_[2], j);
      if (!setting.confirms(all_of({shifted(claim_.region, j), compare(range[1], Op::LessEqual, last + 1),
                                    compare(last, Op::LessEqual, range[2])})))
        return std::nullopt;
      if (terms_[j].vanishes(inside.with(compare(k_, Op::Greater, last)))) continue;
      const auto count = expand(range[2] - last).number();
      if (!count || *count > kMostExtraTerms) return std::nullopt;
      for (int i = 1; i <= *count; ++i)
        extra = extra + weights_[j] * tidied(substitute(shifted(sum_[0], j), {{k_.name(), simplify(last + i)}}));
    }
    const auto end_at = [&](const Term& place) -> std::optional<Term> {
      const auto term = antidifference_at(place);
      if (term && term->vanishes(setting)) return Term(0);
      if (!term || !term->has_value(setting, true)) return std::nullopt;
      const auto normal = elementary::normal_form(setting, term->term());
      return normal && !contains(*normal, Op::Factorial) ? *normal : term->term();
    };
    const auto top = end_at(range[2] + 1);
    const auto bottom = end_at(range[1]);
    return top && bottom ? std::optional(Total{*top, *bottom, extra}) : std::nullopt;
  }

  [[nodiscard]] std::optional<Calculation> last_chain(const Setting& setting, const Term& rest) const {
    Term sums = rest;
    Term values = rest;
    for (int j = 0; j < order(); ++j) {
      sums = sums + simplify(-weights_[j]) * sum_at(j);
      values = values + simplify(-weights_[j]) * value_at(j);
    }
    const Term target = value_at(order());
    const Lowered low = lowered({values / weights_.back(), target}, setting, facts_.system);
    if (low.open) return std::nullopt;
    Chain chain{sum_at(order()), {{Op::Equal, sums / weights_.back(), "by solving for it"}}};
    extend(chain, Op::Equal, values / weights_.back(), "by " + cited({hypothesis_source(0)}));
    extend(chain, Op::Equal, low.terms[0], "by the equation");
    const bool is_there = simplify(chain.end()) == simplify(low.terms[1]) && only_reorders(chain.end(), low.terms[1]);
    auto whole = is_there ? Calculation{chain} : conclude({chain}, Op::Equal, low.terms[1], setting, facts_.trace);
    if (whole && low.terms[1] != target) extend(whole->chain, Op::Equal, target, "by the equation");
    return whole;
  }

  const Proposition& claim_;
  Term n_;
  Term sum_;
  Term value_;
  Term k_;
  const Setting& setting_;
  const CallFacts& facts_;
  std::vector<Term> weights_;
  std::vector<Hypergeometric> terms_;  // That of the sum at each shift, then G(k + 1) and G(k).
  Term antidifference_;
  Hypergeometric common_;
};

}  // namespace

std::optional<TelescopedStep> by_creative_telescoping(const Theorem& theorem, const Cut& cut, const CallFacts& facts) {
  const Proposition& claim = theorem.claim().proposition.value();
  if (!claim.conclusion.is(Op::Equal) || claim.conclusion[0].is(Op::Sum) == claim.conclusion[1].is(Op::Sum))
    return std::nullopt;
  const Setting setting = setting_for(theorem, claim.variables, truth(true));
  for (const Theorem& premise : theorem.certificate().premises) {
    const auto& lemma = premise.claim().proposition;
    TelescopingWriter writer(claim, cut.variable, setting, facts);
    if (!lemma || !lemma->conclusion.is(Op::Equal) || !writer.read(lemma->conclusion) ||
        !setting.with(claim.region).confirms(compare(variable(cut.variable), Op::GreaterEqual, cut.first)))
      continue;
    for (Integer start = cut.first; start <= cut.first + kLatestStart; start = start + 1) {
      if (auto step = writer.step_from(start))
        return TelescopedStep{start + writer.order(), writer.order() > 0, *std::move(step)};
    }
  }
  return std::nullopt;
}

}  // namespace knaster::explain
