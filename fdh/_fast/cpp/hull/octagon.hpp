// A region deep inside the hull. Points in it need no place in the forest, and queries no search.
//
// Its edges are bounds on x, x + y, y and y - x. A wedge is what lies beyond two neighbouring
// edges. While each of the eight wedges holds a point, the octagon is strictly inside the hull of
// those points. Rounding is monotone, so a strict comparison of a rounded sum with a bound holds
// for the exact sum too: there is no error term.
#pragma once

#include <limits>
#include <span>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "base/point.hpp"

namespace fdh::detail {

class Octagon {
public:
    Octagon() = default;  // hides nothing

    // One whose every wedge holds a point of `sample`; the default one if it would hide little.
    static Octagon fitted_to(std::span<const Point> sample);

    bool is_in_use() const { return in_use_; }
    bool is_inside_hull() const { return empty_wedges_ == 0; }

    // Strictly within all eight edges. False for NaN.
    bool hides(Point p) const {
#ifdef __SSE2__
        const __m128d axes = _mm_set_pd(p.y, p.x), diagonals = _mm_set_pd(p.y - p.x, p.x + p.y);
        const auto within = [&](__m128d values, std::size_t at) {
            return _mm_and_pd(_mm_cmplt_pd(_mm_loadu_pd(&low_[at]), values),
                              _mm_cmplt_pd(values, _mm_loadu_pd(&high_[at])));
        };
        return _mm_movemask_pd(_mm_and_pd(within(axes, 0), within(diagonals, 2))) == 3;
#else
        return hides_scalar(p);
#endif
    }

    bool hides_scalar(Point p) const {
        const Measures values = measures(p);
        unsigned within = 1;
        for (std::size_t i = 0; i < values.size(); ++i) {
            within &= static_cast<unsigned>(low_[i] < values[i]);
            within &= static_cast<unsigned>(values[i] < high_[i]);
        }
        return within != 0;
    }

    // True only if both hide some one point. It tries the middle of their common bounding box.
    bool certainly_meets(const Octagon& other) const;

    // Every point that is not hidden must be counted: 1 as it comes, -1 as it goes.
    void tally(Point p, int change);

private:
    friend struct Inspector;

    using Measures = std::array<double, 4>;
    static constexpr std::size_t kEdges = 8;
    static constexpr double kFar = std::numeric_limits<double>::infinity();

    static Measures measures(Point p) { return {p.x, p.y, p.x + p.y, p.y - p.x}; }

    Measures low_{kFar, kFar, kFar, kFar}, high_{-kFar, -kFar, -kFar, -kFar};
    std::array<std::ptrdiff_t, kEdges> in_wedge_{};
    unsigned empty_wedges_ = 0;  // a bit each
    bool in_use_ = false;
};

}  // namespace fdh::detail
