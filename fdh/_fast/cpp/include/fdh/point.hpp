// Points, and the words that answers about them come in.
#pragma once

#include <bit>
#include <cstdint>

namespace fdh {

// Any finite doubles will do. -0.0 is the same coordinate as 0.0, and comes back as 0.0.
struct Point {
    double x, y;

    // By the bits: this is compiled with your flags and runs in your floating-point mode, in which
    // a comparison of doubles may take the tiniest ones for 0.
    friend constexpr bool operator==(Point a, Point b) {
        const auto same = [](double u, double v) {
            const auto one = std::bit_cast<std::uint64_t>(u),
                       other = std::bit_cast<std::uint64_t>(v);
            return one == other || ((one | other) << 1) == 0;
        };
        return same(a.x, b.x) && same(a.y, b.y);
    }
};

enum class Location : std::int8_t { outside = -1, boundary = 0, inside = 1 };

// 1 if the turn a, b, c is counter-clockwise, 0 if they are collinear, and otherwise -1. Exact.
// Throws `std::invalid_argument` for a coordinate that is not finite.
int orientation(Point a, Point b, Point c);

}  // namespace fdh
