// The one geometric predicate, the sign of (b - a) x (d - c): a filter, then exact arithmetic.
#pragma once

#include <cfloat>
#include <cmath>

#include "base/point.hpp"

// CMakeLists.txt turns these off for our sources, whatever the rest of a program has. Fused
// multiply-adds have no macro to test.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    defined(__NO_SIGNED_ZEROS__) || __FINITE_MATH_ONLY__ || FLT_EVAL_METHOD != 0
#error "The filter's error bound needs plain IEEE 754 double arithmetic"
#endif
static_assert(sizeof(0.5) == sizeof(double), "constants must be doubles");

namespace fdh::detail {

// Three roundings reach each product, so 3u is needed and 4u also covers the bound's own
// roundings; the second term covers underflow. docs/native.md has the derivation.
inline constexpr double kRelativeError = 0x1p-51;
inline constexpr double kUnderflowError = 0x1p-1022;

struct Estimate {
    double value, error_bound;

    // Any overflow makes the bound infinite or NaN, and so makes this false.
    bool is_certain() const { return std::fabs(value) > error_bound; }
    int sign() const { return (2 * static_cast<int>(value > 0)) - 1; }
};

inline Estimate estimate_cross(Point a, Point b, Point c, Point d) {
    const double left = (b.x - a.x) * (d.y - c.y), right = (b.y - a.y) * (d.x - c.x);
    const double magnitude = std::fabs(left) + std::fabs(right);
    return {left - right, (kRelativeError * magnitude) + kUnderflowError};
}

[[gnu::noinline, gnu::const]] int exact_cross_sign(Point a, Point b, Point c, Point d);

[[gnu::always_inline]] inline int cross_sign(Point a, Point b, Point c, Point d) {
    const Estimate estimate = estimate_cross(a, b, c, d);
    if (estimate.is_certain()) [[likely]] {
        return estimate.sign();
    }
    return exact_cross_sign(a, b, c, d);
}

[[gnu::always_inline]] inline int orientation(Point a, Point b, Point c) {
    return cross_sign(a, b, a, c);
}

inline int outward(Side side) { return (2 * side) - 1; }

// For a left of b: 1 if `p` is beyond their line, seen from within a hull that has it on `side`;
// 0 if it is on the line; otherwise -1.
[[gnu::always_inline]] inline int beyond(Side side, Point a, Point b, Point p) {
    return outward(side) * orientation(a, b, p);
}

}  // namespace fdh::detail
