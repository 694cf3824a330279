#include "tactics/synthesis/linear/parts.hpp"

#include <algorithm>

#include "core/base/effort.hpp"
#include "tactics/algebra/tidy.hpp"

namespace knaster::linear {
namespace {

constexpr std::size_t kMostParts = 64;
constexpr int kHighestPartPower = 16;
constexpr int kWidestFamily = 8;
constexpr int kSteepestFactorial = 24;

bool is_one(const Scalar& value) { return value.number() == Rational(1); }
bool is_plain(const Part& part) { return part.factorials.empty() && part.rest == 1; }
Rational slope_in(const Field& field, const Poly& form) { return form.coefficient({{field.n(), 1}}); }

// Nothing unless the term is `slope*n + offset` for an integer slope.
std::optional<Poly> affine_form(Field& field, const Term& term) {
  if (!field.is_rational(term)) return std::nullopt;
  const Scalar form = field.read(term);
  const Rational slope = slope_in(field, form.numerator());
  const bool affine = !(form.numerator() - Poly(field.n()).scaled(slope)).mentions(field.n());
  return form.is_polynomial() && affine && is_integer(slope) ? std::optional(form.numerator()) : std::nullopt;
}

// In place of `from!`, `to!` and a rational function, if they differ by a few factors.
bool move_factorial(Part& part, const Poly& from, const Poly& to) {
  const Rational gap = (from - to).rational().value_or(0);
  if (cln::zerop(gap) || !is_integer(gap) || cln::abs(gap) > kWidestFamily) return false;
  const int exponent = part.factorials.at(from);
  for (int i = 0; i < cln::abs(gap); ++i)
    part.coefficient = part.coefficient * Scalar((gap > 0 ? from : to) - i).power(gap > 0 ? exponent : -exponent);
  part.factorials.erase(from);
  if ((part.factorials[to] += exponent) == 0) part.factorials.erase(to);
  return true;
}

// With the factorials of `like`, if it is a rational multiple of them.
std::optional<Part> in_factorials_of(Part part, const Part& like) {
  if (part.factorials == like.factorials) return part;
  if (part.factorials.size() != like.factorials.size()) return std::nullopt;
  for (const auto& [from, own] : std::map(part.factorials)) {
    for (const auto& [to, wanted] : like.factorials) {
      if (own == wanted && !like.factorials.contains(from) && !part.factorials.contains(to) &&
          move_factorial(part, from, to))
        break;
    }
  }
  return part.factorials == like.factorials ? std::optional(std::move(part)) : std::nullopt;
}

void cancel_factorials(Part& part) {
  for (const auto& [above, up] : part.factorials) {
    for (const auto& [below, down] : part.factorials) {
      if (up > 0 && up + down == 0 && move_factorial(part, Poly(above), Poly(below))) return cancel_factorials(part);
    }
  }
}

Parts raised(const Parts& base, int exponent) {
  Parts product(1);
  for (int i = 0; i < std::abs(exponent); ++i) product = product * (exponent < 0 ? Parts{reciprocal(base[0])} : base);
  return product;
}

Parts power_parts(Field& field, const Term& term) {
  const std::optional<Poly> exponent = affine_form(field, term[1]);
  if (!exponent) return {opaque_part(term)};
  if (!reads(term[0], field.n().name())) {
    const Scalar base = field.read(term[0]);
    if (base.is_zero() || (field.sums_powers && field.is_parametric(base))) return {opaque_part(term)};
    const Term offset = field.write(exponent->substitute(field.n(), 0));
    return {{field.read(power(term[0], offset)), base.power(floor_of(slope_in(field, *exponent)))}};
  }
  const Parts base = parts_of(field, term[0]);
  const auto count = exponent->rational();
  if (!count || !is_integer(*count) || cln::abs(*count) > kHighestPartPower || (*count < 0 && base.size() != 1))
    return {opaque_part(term)};
  return raised(base, small_integer(*count, kHighestPartPower));
}

// It is a polynomial if it chooses a number of things. Otherwise it is taken to stay inside Pascal's triangle.
Parts binomial_parts(Field& field, const Term& term) {
  const std::optional<Poly> top = affine_form(field, term[0]);
  const std::optional<Poly> chosen = affine_form(field, term[1]);
  if (!top || !chosen || slope_in(field, *chosen) < 0 || slope_in(field, *top - *chosen) < 0)
    return {opaque_part(term)};
  for (const Poly& count : {*chosen, *top - *chosen}) {
    if (!count.rational() || *count.rational() < 0) continue;
    Poly falling = 1;
    for (int i = 0; i < small_integer(*count.rational(), kSteepestFactorial); ++i)
      falling = (falling * (*top - i)).scaled(ratio(1, i + 1));
    return {{falling}};
  }
  return {Part{.factorials = {{*top, 1}}} * Part{.factorials = {{*chosen, -1}}} *
          Part{.factorials = {{*top - *chosen, -1}}}};
}

}  // namespace

Term reciprocal_product(const Term& product) {
  const Term& factor = product[0];
  return product.with_args({factor.is(Op::Divide) ? factor[1] / factor[0] : 1 / factor, product[1], product[2]});
}

Part opaque_part(Term term) { return {.rest = std::move(term), .rest_ratio = std::nullopt}; }

Part operator*(Part a, const Part& b) {
  a.coefficient = a.coefficient * b.coefficient;
  a.base = a.base * b.base;
  for (const auto& [argument, exponent] : b.factorials) a.factorials[argument] += exponent;
  std::erase_if(a.factorials, [](const auto& entry) { return entry.second == 0; });
  cancel_factorials(a);
  const auto divides = [](const Term& x) { return x.is(Op::Divide) && x[0] == 1; };
  if ((divides(a.rest) && a.rest[1] == b.rest) || (divides(b.rest) && b.rest[1] == a.rest) ||
      (a.rest.is(Op::Product) && reciprocal_product(a.rest) == b.rest)) {
    a.rest = 1;
    a.rest_ratio = scalar(1);
    return a;
  }
  a.rest = divides(b.rest) ? a.rest / b.rest[1] : divides(a.rest) ? b.rest / a.rest[1] : a.rest * b.rest;
  a.rest_ratio = a.rest_ratio && b.rest_ratio ? std::optional(*a.rest_ratio * *b.rest_ratio) : std::nullopt;
  return a;
}

Part reciprocal(const Part& part) {
  Part result{part.coefficient.power(-1), part.base.power(-1), part.factorials, 1 / part.rest, part.rest_ratio};
  if (part.rest.is(Op::Divide)) result.rest = part.rest[1] / part.rest[0];
  if (part.rest.is(Op::Product)) result.rest = reciprocal_product(part.rest);
  for (auto& entry : result.factorials) entry.second = -entry.second;
  if (result.rest_ratio) result.rest_ratio = result.rest_ratio->power(-1);
  return result;
}

Parts operator*(const Parts& a, const Parts& b) {
  Parts product;
  for (const Part& x : a) {
    for (const Part& y : b) add_part(product, x * y);
  }
  return product;
}

void add_part(Parts& sum, const Part& part) {
  spend(10);
  if (part.coefficient.is_zero()) return;
  for (auto like = sum.begin(); like != sum.end(); ++like) {
    const auto same = like->base == part.base && like->rest == part.rest ? in_factorials_of(part, *like) : std::nullopt;
    if (!same) continue;
    like->coefficient = like->coefficient + same->coefficient;
    if (like->coefficient.is_zero()) sum.erase(like);
    return;
  }
  if (sum.size() == kMostParts) throw LimitError("a closed form would have too many terms");
  sum.push_back(part);
}

Parts operator+(Parts a, const Parts& b) {
  for (const Part& part : b) add_part(a, part);
  return a;
}

Parts parts_of(Field& field, const Term& term) {
  if (field.is_rational(term)) return Parts() + Parts{{field.read(term)}};
  if (term.is(Op::Negate)) return Parts{{scalar(-1)}} * parts_of(field, term[0]);
  if (term.is(Op::Power)) return power_parts(field, term);
  if (term.is(Op::Exp)) {
    Parts exponential = power_parts(field, Term(Op::Power, {Term(Op::Exp, {1}), term[0]}));
    return is_plain(exponential[0]) ? exponential : Parts{opaque_part(term)};
  }
  if (const auto argument = term.is(Op::Factorial) ? affine_form(field, term[0]) : std::nullopt)
    return {{.factorials = {{*argument, 1}}}};
  if (term.is(Op::Binomial)) return binomial_parts(field, term);
  if (term.is(Op::Divide)) {
    const Parts below = parts_of(field, term[1]);
    return parts_of(field, term[0]) * Parts{reciprocal(below.size() == 1 ? below[0] : opaque_part(term[1]))};
  }
  if (!term.is(Op::Add) && !term.is(Op::Multiply)) return {opaque_part(term)};
  Parts total = parts_of(field, term[0]);
  for (std::size_t i = 1; i < term.args().size(); ++i)
    total = term.is(Op::Add) ? total + parts_of(field, term[i]) : total * parts_of(field, term[i]);
  return total;
}

bool is_exponential(const Field& field, const Part& part) {
  return is_plain(part) && !part.coefficient.denominator().mentions(field.n());
}

std::optional<Scalar> as_rational(const Parts& sum) {
  if (sum.empty()) return Scalar();
  return sum.size() == 1 && is_plain(sum[0]) && is_one(sum[0].base) ? std::optional(sum[0].coefficient) : std::nullopt;
}

std::optional<Scalar> shape_ratio(const Field& field, const Part& part) {
  if (!part.rest_ratio) return std::nullopt;
  Scalar ratio = part.base * *part.rest_ratio;
  for (const auto& [argument, exponent] : part.factorials) {
    const int slope = small_integer(slope_in(field, argument), kSteepestFactorial);
    Poly stretch = 1;
    for (int i = 0; i < std::abs(slope); ++i) stretch = stretch * (slope > 0 ? argument - i : argument + (i + 1));
    ratio = ratio * Scalar(stretch).power(slope > 0 ? exponent : -exponent);
  }
  return ratio;
}

Part composed(const Field& field, Part part, const Integer& slope, const Integer& offset) {
  const Poly index = Poly(field.n()).scaled(slope) + offset;
  Part result{part.coefficient.substitute(field.n(), index) * part.base.power(offset), part.base.power(slope)};
  for (const auto& [argument, exponent] : part.factorials)
    result.factorials[argument.substitute(field.n(), index)] = exponent;
  if (part.rest == 1) return result;
  result.rest = with_arguments(part.rest, {{field.n().name(), field.write(index)}});
  result.rest_ratio =
      slope == 1 && part.rest_ratio ? std::optional(field.shifted(*part.rest_ratio, offset)) : std::nullopt;
  return result;
}

Scalar value_at(Field& field, const Parts& sum, const Integer& point) {
  Scalar total;
  for (const Part& part : sum) {
    Scalar product = field.at(part.coefficient, point) * part.base.power(point);
    for (const auto& [argument, exponent] : part.factorials) {
      const Term factorial(Op::Factorial, {field.write(argument.substitute(field.n(), point))});
      product = product * field.read(factorial).power(exponent);
    }
    if (part.rest != 1) product = product * field.read(part.rest, {{field.n().name(), scalar(point)}});
    total = total + product;
  }
  return total;
}

}  // namespace knaster::linear
