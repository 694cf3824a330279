// Products of a weight over a range, in closed form.
#pragma once

#include "tactics/synthesis/linear/parts.hpp"

namespace knaster::linear {

// A part H with H(n) = weight(n)*factor(n)*H(n - 1). `start` is moved on until H has a value that is not 0 from there.
Part product_of(Field& field, const Scalar& weight, const Term& factor, Integer& start);

}  // namespace knaster::linear
