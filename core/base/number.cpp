#include "core/base/number.hpp"

#include <cln/dfloat.h>
#include <cln/float.h>
#include <cln/integer_io.h>
#include <cln/rational_io.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "core/base/effort.hpp"
#include "core/base/error.hpp"

namespace knaster {

std::optional<std::int64_t> to_small(const Rational& value) {
  if (!is_integer(value) || cln::integer_length(cln::numerator(value)) > 62) return std::nullopt;
  return cln::cl_I_to_long(cln::numerator(value));
}

double to_double(const Rational& value) { return cln::double_approx(value); }

Rational from_double(double value) {
  int exponent = 0;
  const auto mantissa = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), 53));
  return to_integer(mantissa) * cln::expt(Rational(2), exponent - 53);
}

std::string to_string(const Rational& value) {
  if (const auto small = to_small(value)) return std::to_string(*small);
  std::ostringstream text;
  cln::print_rational(text, 10, value);
  return text.str();
}

std::string to_string(const Point& point) {
  std::string text;
  for (const Integer& coordinate : point) text += (text.empty() ? "" : ", ") + to_string(coordinate);
  return text;
}

std::size_t bit_size(const Rational& value) {
  return std::max(cln::integer_length(cln::numerator(value)), cln::integer_length(cln::denominator(value)));
}

void require_size(double bits) {
  constexpr double kBitsOfMillionDigits = 3321929;
  if (!(bits <= kBitsOfMillionDigits))
    throw LimitError("a number would have more than 10^6 digits, which is the limit");
}

namespace {

double log2_of(const Integer& value) {
  const auto excess = std::max<std::int64_t>(0, static_cast<std::int64_t>(cln::integer_length(value)) - 60);
  return std::log2(to_double(cln::ash(cln::abs(value), -excess))) + static_cast<double>(excess);
}

void reserve_bits(double bits) {
  require_size(bits);
  spend(1 + static_cast<std::int64_t>(bits / 16));
}

}  // namespace

Rational power_of(const Rational& base, const Integer& exponent) {
  if (cln::zerop(exponent)) return 1;
  if (cln::zerop(base) || base == 1) return base;
  if (base == -1) return cln::oddp(exponent) ? -1 : 1;
  reserve_bits(std::max(log2_of(cln::numerator(base)), log2_of(cln::denominator(base))) *
               to_double(cln::abs(exponent)));
  return cln::expt(base, exponent);
}

Integer factorial_of(const Integer& n) {
  reserve_bits(std::lgamma(to_double(n) + 1) / std::log(2));
  return cln::factorial(cln::cl_I_to_ulong(n));
}

Integer binomial_of(const Integer& n, const Integer& k) {
  if (k < 0 || k > n) return 0;
  const Integer fewer = cln::min(k, n - k);
  if (cln::zerop(fewer)) return 1;
  reserve_bits(std::min(to_double(n), to_double(fewer) * (log2_of(n) - log2_of(fewer) + 1.45)));
  Integer result = 1;
  for (Integer i = 1; i <= fewer; i = i + 1) {
    spend(1 + static_cast<std::int64_t>(cln::integer_length(result) / 1024));
    result = cln::exquo(result * (n - fewer + i), i);
  }
  return result;
}

}  // namespace knaster
