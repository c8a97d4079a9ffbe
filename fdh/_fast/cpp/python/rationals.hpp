// Exact values as Python's `int` where they are whole, and as `Fraction` otherwise.
#pragma once

#include <nanobind/nanobind.h>

#include "exact/exact_sum.hpp"
#include "exact/segment.hpp"

namespace fdh::detail {

// Call once, before the others.
void prepare_rationals();

nanobind::object rational_half_of(const ExactSum& sum);
nanobind::object rational_point(const Meeting& meeting);

}  // namespace fdh::detail
