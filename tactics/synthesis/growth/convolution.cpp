// The generating function of a convolution is a root of a quadratic. Where its discriminant is linear, the solution has
// the coefficients of sqrt(1 - 4*r*x): c * r^n * Catalan(n + j). The sum of Catalan(i)*Catalan(N - i) telescopes, with
// the certificate that Gosper's algorithm gives (Petkovšek, Wilf and Zeilberger, "A = B", chapter 5).
#include "tactics/synthesis/growth/convolution.hpp"

#include <algorithm>

namespace knaster {
namespace {

constexpr int kLargestCatalanShift = 3;
constexpr std::size_t kValuesToFit = 6;

Rational catalan_number(const Integer& i) { return Rational(binomial_of(2 * i, i)) / (i + 1); }

Term factorial_term(const Term& argument) { return {Op::Factorial, {simplify(argument)}}; }

Term central_binomial(const Term& i) { return factorial_term(2 * i) / power(factorial_term(i), 2); }

// f(n) = scale * base^n * Catalan(n + shift).
struct CatalanMultiple {
  Rational scale;
  Rational base;
  int shift;

  [[nodiscard]] Rational at(const Integer& n) const { return scale * power_of(base, n) * catalan_number(n + shift); }
  [[nodiscard]] Term growth(const Term& exponent) const { return base == 1 ? Term(1) : power(base, exponent); }
};

std::optional<CatalanMultiple> fit_catalan(const std::vector<Rational>& values, const Integer& start) {
  if (values.size() < kValuesToFit || values[0] == 0 || values[1] == 0) return std::nullopt;
  for (int shift = -kLargestCatalanShift; shift <= kLargestCatalanShift; ++shift) {
    CatalanMultiple form{1, 1, shift};
    form.base = values[1] / values[0] * form.at(start) / form.at(start + 1);
    form.scale = values[0] / form.at(start);
    Integer n = start - 1;
    if (std::ranges::all_of(values, [&](const Rational& value) { return value == form.at(++n); })) return form;
  }
  return std::nullopt;
}

}  // namespace

std::optional<ConvolutionForm> convolution_form(Observations& observations, const Structure& structure) {
  const Equation& equation = structure.equation;
  const std::vector<Term> sums = subterms(equation.body, Op::Sum);
  const std::vector<Term> calls = sums.size() == 1 ? subterms(sums[0][0], Op::Call) : std::vector<Term>();
  const auto is_own = [&](const Term& each) { return each.name() == equation.name; };
  if (!structure.univariate() || calls.size() != 2 || !std::ranges::all_of(calls, is_own)) return std::nullopt;
  const Term n = structure.variable();
  const Term k = variable(sums[0].name());
  const Term weight = simplify(sums[0][0] / calls[0] / calls[1]);
  const Term rising = expand(calls[0][0] - k).number() ? calls[0][0] : calls[1][0];
  const Term total = simplify(calls[0][0] + calls[1][0]);
  if (!expand(rising - k).number() || !expand(total - n).number() || free_variables(weight).contains(k.name()))
    return std::nullopt;

  const Integer start = cln::max(structure.settled, 0) + kLargestCatalanShift;
  const auto form = fit_catalan(observations.sequence(equation.name, start, kValuesToFit), start);
  if (!form) return std::nullopt;
  const Term place = n + form->shift;
  std::vector<Piece> pieces;
  for (Integer early = structure.first; early < start; ++early) {
    const auto value = observations.solution(equation.name, {early});
    if (!value) return std::nullopt;
    if (early + form->shift < 0 || value->value != form->at(early))
      pieces.push_back({compare(n, Op::Equal, early), value->value});
  }
  const Term multiple = simplify(form->scale * form->growth(n));
  pieces.push_back(
      {truth(true), multiple * factorial_term(2 * place) / (factorial_term(place) * factorial_term(place + 1))});

  const Term i = rising + form->shift;
  const Term size = total + 2 * form->shift;
  const Term certificate =
      (2 * i - size - 1) * central_binomial(i) * central_binomial(size + 1 - i) / (2 * (size + 1) * (size + 2));
  return ConvolutionForm{from_pieces(pieces),
                         weight * Term(form->scale * form->scale) * form->growth(total) * certificate,
                         power(4 * form->base, n) / power(n, ratio(3, 2))};
}

}  // namespace knaster
