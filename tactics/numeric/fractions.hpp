// Simple fractions near a number, by continued fractions.
#pragma once

#include "core/base/number.hpp"

namespace knaster {

// The fraction with the least denominator in `low..high`, ends included; of integers, the one nearest to 0.
Rational simplest_between(const Rational& low, const Rational& high);
// The simplest fraction within `tolerance * |value|` of the value.
Rational simplest_near(const Rational& value, const Rational& tolerance);

}  // namespace knaster
