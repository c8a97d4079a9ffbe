// Exact values, rounded once: to the nearest double, ties to even, and past the largest to
// infinity.
#pragma once

#include <span>

#include "exact/big_float.hpp"

namespace fdh::detail {

double nearest_double(const BigFloat& value);

// Of sum * 2^exponent, for a sum that is not negative. It allocates nothing.
double nearest_double(const ExactSum& sum, int exponent = 0);

// Of over / under, for an `under` other than 0.
double nearest_ratio(const BigFloat& over, const BigFloat& under);

// Of the square root of over / under, for a positive `under` and an `over` that is not negative.
double nearest_root(const BigFloat& over, const BigFloat& under);

// Of the sum of the square roots of positive numbers.
double nearest_sum_of_roots(std::span<const BigFloat> squares);

}  // namespace fdh::detail
