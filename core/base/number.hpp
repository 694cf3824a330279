// Exact integers and rationals, from CLN.
#pragma once

#include <cln/integer.h>
#include <cln/rational.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace knaster {

using Integer = cln::cl_I;
using Rational = cln::cl_RA;
using Point = std::vector<Integer>;

// CLN's constructor from `int` is only for small values; this one takes any.
inline Integer to_integer(std::int64_t value) { return {static_cast<long>(value)}; }
inline Rational ratio(std::int64_t top, std::int64_t bottom) { return Rational(to_integer(top)) / to_integer(bottom); }
inline bool is_integer(const Rational& value) { return cln::denominator(value) == 1; }
inline Integer floor_of(const Rational& value) { return cln::floor1(value); }
inline Integer ceil_of(const Rational& value) { return cln::ceiling1(value); }
inline int sign_of(const Rational& value) { return cln::minusp(value) ? -1 : cln::zerop(value) ? 0 : 1; }

// Nothing unless the value is an integer of at most 62 bits.
std::optional<std::int64_t> to_small(const Rational& value);
// The nearest double, or an infinity.
double to_double(const Rational& value);
// The exact value of a finite double.
Rational from_double(double value);
// "-3" or "701/202".
std::string to_string(const Rational& value);
inline std::string to_string(const Integer& value) { return to_string(Rational(value)); }
// "1, 101".
std::string to_string(const Point& point);

// The bits of the numerator or of the denominator, whichever has more.
std::size_t bit_size(const Rational& value);
// Throws LimitError if a number of this many bits has more than 10^6 digits.
void require_size(double bits);
// These three refuse results past the size limit. A zero base needs an exponent >= 0; `n` must be >= 0.
Rational power_of(const Rational& base, const Integer& exponent);
Integer factorial_of(const Integer& n);
Integer binomial_of(const Integer& n, const Integer& k);

}  // namespace knaster
