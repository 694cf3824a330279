// From parts back to terms: factored where that is shorter, with factors taken into factorials and exponents.
#include <algorithm>
#include <cmath>

#include "core/syntax/precedence.hpp"
#include "core/syntax/printer.hpp"
#include "tactics/algebra/expansion.hpp"
#include "tactics/algebra/simplify.hpp"
#include "tactics/algebra/tidy.hpp"
#include "tactics/synthesis/linear/parts.hpp"

namespace knaster::linear {
namespace {

using rational::Factored;

constexpr int kMostShifts = 400;
constexpr int kHighestFactoredDegree = 20;
constexpr std::size_t kWorthOfFactors = 4;  // In nodes of a term.
constexpr int kFarStart = 8;                // From a later start, the powers count from there.

// A term without its sign.
struct Magnitude {
  Term size;
  bool negative = false;
};

using Magnitudes = std::vector<Magnitude>;

// `-2*n` starts with a negative number.
Term with_sign(const Term& term) {
  if (!term.is(Op::Multiply) && !term.is(Op::Divide)) return -term;
  std::vector<Term> operands = term.args();
  operands[0] = with_sign(operands[0]);
  return operands[0].is(Op::Negate) ? -term : term.with_args(std::move(operands));
}

Term added(const Magnitudes& given) {
  Magnitudes terms;
  for (const auto& [size, negative] : given) {
    for (const Term& operand : size.is(Op::Add) ? size.args() : std::vector{size}) {
      const std::optional<Term> subtracted = without_sign(operand);
      terms.push_back({subtracted.value_or(operand), negative != subtracted.has_value()});
    }
  }
  const auto positive = std::ranges::find(terms, false, &Magnitude::negative);
  if (positive != terms.end() && (terms.size() <= 3 || positive == terms.begin() + 1))
    std::rotate(terms.begin(), positive, positive + 1);
  std::vector<Term> operands;
  for (const auto& [size, negative] : terms)
    operands.push_back(!negative ? size : operands.empty() ? with_sign(size) : Term(Op::Negate, {size}));
  return operands.empty() ? 0 : operands.size() == 1 ? operands[0] : Term(Op::Add, std::move(operands));
}

// The first, unless the second is shorter to read.
const Term& shorter(const Term& first, const Term& second) {
  return to_string(second).size() < to_string(first).size() ? second : first;
}

std::size_t length_of(const Scalar& value) {
  constexpr std::size_t kBitsOfTerm = 16;
  std::size_t length = 0;
  for (const Poly* side : {&value.numerator(), &value.denominator()}) {
    for (const auto& [monomial, coefficient] : side->terms()) {
      length += kBitsOfTerm + bit_size(cln::abs(cln::numerator(coefficient))) + bit_size(cln::denominator(coefficient));
      for (const auto& factor : monomial) length += kBitsOfTerm * static_cast<std::size_t>(to_double(factor.second));
    }
  }
  return length;
}

Factored factors_or_whole(const Poly& polynomial) {
  Factored whole;
  whole.multiply(polynomial);
  try {
    return rational::total_degree(polynomial) <= kHighestFactoredDegree ? rational::factorise(polynomial) : whole;
  } catch (const LimitError&) {
    return whole;
  }
}

class Writer {
 public:
  Writer(const Field& field, Poly index, Integer start)
      : field_(field), index_(std::move(index)), start_(std::move(start)) {}

  [[nodiscard]] Term write(Parts sum) const {
    if (sum.size() > 1) std::ranges::stable_sort(sum, std::greater(), [&](const Part& part) { return rank_of(part); });
    const auto has_radical = [&](const Part& part) {
      return !part.base.number() && contains(field_.write(part.base), Op::Sqrt);
    };
    const auto is_numeric = [&](const Part& part) {
      return is_exponential(field_, part) && !field_.is_parametric(part.coefficient) &&
             !field_.is_parametric(part.base);
    };
    // The simplifier knows what the square of a square root is.
    if (std::ranges::any_of(sum, has_radical) && std::ranges::all_of(sum, is_numeric) && index_.is_integer() &&
        start_ <= kFarStart)
      return simplify(added(plain_terms(sum)));
    if (const Magnitudes geometric = geometric_sum(sum); !geometric.empty()) return added(geometric);
    const Term apart = term_by_term(sum);
    Integer below = 1;
    for (const Part& part : sum) below = cln::lcm(below, cln::denominator(part.coefficient.numerator().content()));
    if (sum.size() < 2 || below == 1) return apart;
    return shorter(term_by_term(sum * Parts{{scalar(below)}}) / below, apart);
  }

  [[nodiscard]] Magnitudes by_powers(const Poly& polynomial, const Atom& x) const {
    const std::vector<Poly> coefficients = rational::coefficients_of(polynomial, x);
    Magnitudes terms;
    for (int i = static_cast<int>(coefficients.size()) - 1; i >= 0; --i) {
      if (!coefficients[i].is_zero())
        terms.push_back(product_of(factors_or_whole(coefficients[i]), power(variable(x.name()), i), 1));
    }
    return terms;
  }

 private:
  [[nodiscard]] Term term_by_term(const Parts& sum) const {
    Magnitudes terms;
    for (const Part& part : sum) terms.push_back(write(part, sum.size() == 1));
    return added(terms);
  }

  // The powers are those of the index's own variable.
  [[nodiscard]] Term expanded(const Poly& polynomial) const {
    const Atom x = index_.terms().rbegin()->first[0].first;
    return polynomial.mentions(x) ? added(by_powers(polynomial, x)) : field_.write(polynomial);
  }

  [[nodiscard]] Poly at_index(const Poly& poly) const { return poly.substitute(field_.n(), index_); }
  [[nodiscard]] Term form(const Poly& affine) const { return field_.write(Scalar(at_index(affine))); }

  // Roughly, the fastest growth is the greatest.
  [[nodiscard]] std::tuple<int, double, bool> rank_of(const Part& part) const {
    constexpr double kUnknownRate = 1e9;
    int factorials = 0;
    for (const auto& [argument, exponent] : part.factorials)
      factorials += exponent * static_cast<int>(to_double(argument.coefficient({{field_.n(), 1}})));
    const double rate = std::abs(approximate(field_.write(part.base)));
    const bool leads = contains(part.rest, Op::Call) || contains(part.rest, Op::Product) || std::isnan(rate);
    const bool waves = contains(part.rest, Op::Cos) || contains(part.rest, Op::Sin) || contains(part.rest, Op::Cases);
    return {factorials, leads ? kUnknownRate : rate,
            waves || contains(part.rest, Op::Remainder) ? false : part.rest != 1 || part.base.number().value_or(1) > 0};
  }

  [[nodiscard]] Magnitudes plain_terms(const Parts& sum) const {
    Magnitudes terms;
    for (const Part& part : sum) {
      const Term coefficient = field_.write(part.coefficient.substitute(field_.n(), index_));
      terms.push_back({Term(Op::Multiply, {coefficient, power(field_.write(part.base), form(field_.n()))})});
    }
    return terms;
  }

  // `c*(a^n - 1)`, where that leaves the power a coefficient with a shorter denominator.
  [[nodiscard]] Magnitudes geometric_sum(const Parts& sum) const {
    if (sum.size() != 2 || !std::ranges::all_of(sum, [&](const Part& part) {
          return is_exponential(field_, part) && !part.coefficient.mentions(field_.n());
        })) {
      return {};
    }
    const Part& constant = sum[1];
    if (constant.base.number() != Rational(1) || constant.coefficient.is_polynomial()) return {};
    const Scalar left = sum[0].coefficient + constant.coefficient * sum[0].base.power(-start_);
    if (!(left * sum[0].base.power(start_)).is_polynomial()) return {};
    const Term steps = power(field_.write(sum[0].base), form(Poly(field_.n()) - start_)) - 1;
    Magnitudes terms;
    if (!left.is_zero()) terms.push_back(write({left, sum[0].base}, false));
    terms.push_back(product_of(coefficient_factors(-constant.coefficient), steps, 1));
    return terms;
  }

  // The power that leaves the shortest coefficient.
  [[nodiscard]] Poly take_into_exponent(Part& part) const {
    Poly exponent = field_.n();
    if (const auto number = part.base.number(); number && cln::abs(*number) == 1) return exponent;
    for (const int step : {-1, 1}) {
      for (int i = 0; i < kMostShifts; ++i) {
        Scalar shorter = part.coefficient * part.base.power(-step);
        if (length_of(shorter) >= length_of(part.coefficient)) break;
        part.coefficient = std::move(shorter);
        exponent += step;
      }
    }
    return exponent;
  }

  // `(n + 1)*n!` is `(n + 1)!`, and `n!/n` is `(n - 1)!`.
  void take_into_factorials(Factored& coefficient, std::map<Poly, int>& factorials) const {
    for (bool changed = true; changed;) {
      changed = false;
      for (const auto& [argument, exponent] : std::map(factorials)) {
        for (const int step : {1, -1}) {
          const Poly factor = step > 0 ? argument + 1 : argument;
          const int side = exponent > 0 ? step : -step;
          const auto found = coefficient.powers.find(rational::primitive_part(factor));
          if (changed || found == coefficient.powers.end() || found->second * side <= 0) continue;
          if (field_.sign(factor.substitute(field_.n(), start_)) <= 0) continue;
          const int count = std::min(std::abs(exponent), std::abs(found->second)) * (exponent > 0 ? 1 : -1);
          coefficient.multiply(factor, -count * step);
          factorials[argument] -= count;
          factorials[argument + step] += count;
          std::erase_if(factorials, [](const auto& entry) { return entry.second == 0; });
          changed = true;
        }
      }
    }
  }

  [[nodiscard]] static Factored coefficient_factors(const Scalar& coefficient) {
    Factored factors = factors_or_whole(coefficient.numerator());
    factors.multiply(factors_or_whole(coefficient.denominator()), -1);
    return factors;
  }

  [[nodiscard]] Term factors_on_side(const Factored& factors, int side) const {
    std::vector<Term> written;
    for (const auto& [factor, times] : factors.powers) {
      if (times * side > 0) written.push_back(power(expanded(factor), times * side));
    }
    std::ranges::stable_sort(written, {}, [&](const Term& each) {
      return std::pair(reads(each, field_.n().name()), (each.is(Op::Power) ? each[0] : each).size());
    });
    Term product = 1;
    for (const Term& each : written) product = product * each;
    return product;
  }

  [[nodiscard]] Magnitude product_of(const Factored& at_n, const Term& above, const Term& below,
                                     bool leads = false) const {
    Factored factors{at_n.unit};
    for (const auto& [factor, times] : at_n.powers) factors.multiply(at_index(factor), times);
    Term top = factors_on_side(factors, 1);
    if (top.is(Op::Multiply)) {
      const Term whole = expanded(rational::primitive_part(factors.numerator()));
      if (whole.size() + kWorthOfFactors < top.size()) top = whole;
    }
    Rational unit = factors.unit;
    // `1 - a` rather than `-(a - 1)`.
    if (cln::minusp(unit) && top.is(Op::Add) && top.args().size() == 2 && top[1].is(Op::Negate) && leads) {
      top = top[1][0] - top[0];
      unit = -unit;
    }
    return {Term(cln::abs(cln::numerator(unit))) * top * above /
                (Term(cln::denominator(unit)) * factors_on_side(factors, -1) * below),
            cln::minusp(unit)};
  }

  [[nodiscard]] Magnitude write(Part part, bool alone) const {
    const bool is_polynomial = as_rational({part}) && part.coefficient.is_polynomial();
    const Term spread = is_polynomial ? expanded(at_index(part.coefficient.numerator())) : Term();
    if (is_polynomial && (!alone || !spread.is(Op::Add))) return {spread};
    Term above = 1;
    Term below = 1;
    if (part.base.number() != Rational(1)) {
      const Term exponent = form(take_into_exponent(part));
      const Scalar inverse = part.base.power(-1);
      const bool divides =
          inverse.is_polynomial() && inverse.numerator().is_integer() && inverse.number().value_or(1) > 0;
      (divides ? below : above) = power(field_.write(divides ? inverse : part.base), exponent);
    }
    Factored coefficient = coefficient_factors(part.coefficient);
    take_into_factorials(coefficient, part.factorials);
    for (const auto& [argument, exponent] : part.factorials) {
      Term& side = exponent > 0 ? above : below;
      side = side * power(Term(Op::Factorial, {form(argument)}), std::abs(exponent));
    }
    const Term rest =
        index_ == field_.n() ? part.rest : with_arguments(part.rest, {{field_.n().name(), form(field_.n())}});
    const bool divided = rest.is(Op::Divide);
    Magnitude product =
        product_of(coefficient, above * (divided ? rest[0] : rest), divided ? below * rest[1] : below, alone);
    const bool factors =
        coefficient.powers.size() > 1 || (coefficient.powers.size() == 1 && coefficient.powers.begin()->second > 1);
    return is_polynomial && (!factors || spread.size() <= product.size.size()) ? Magnitude{spread} : product;
  }

  const Field& field_;
  Poly index_;
  Integer start_;
};

}  // namespace

Term by_residue(const Field& field, const std::vector<Term>& values) {
  const Term residue(Op::Remainder, {field.index(), static_cast<int>(values.size())});
  // The commonest value is the last case, and has no guard.
  const auto count = [&](const Term& value) { return std::ranges::count(values, value); };
  const Term usual = *std::ranges::max_element(values.rbegin(), values.rend(), {}, count);
  std::vector<Term> branches;
  for (auto value = values.begin(); value != values.end(); ++value) {
    if (*value == usual || std::find(values.begin(), value, *value) != value) continue;
    std::vector<Term> guards;
    for (int i = 0; i < std::ssize(values); ++i) {
      if (values[i] == *value) guards.push_back(compare(residue, Op::Equal, i));
    }
    branches.insert(branches.end(), {any_of(guards), *value});
  }
  branches.insert(branches.end(), {truth(true), usual});
  return branches.size() == 2 ? usual : Term(Op::Cases, std::move(branches));
}

Term write_polynomial(const Field& field, const Poly& polynomial, const Atom& x) {
  return added(Writer(field, field.n(), 0).by_powers(polynomial, x));
}

Term write_parts(const Field& field, const Parts& sum, const Poly& index, const Integer& start) {
  return Writer(field, index, start).write(sum);
}

}  // namespace knaster::linear
