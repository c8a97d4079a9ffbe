// Thirty-two neighbouring points of a bucket. Subsets of them are bit masks.
#pragma once

#include <bit>

#include "exact/predicates.hpp"

namespace fdh::detail {

using Mask = std::uint32_t;
inline constexpr std::size_t kLeafSize = 32;

inline unsigned lowest(Mask mask) { return static_cast<unsigned>(std::countr_zero(mask)); }
inline unsigned highest(Mask mask) { return 31U - static_cast<unsigned>(std::countl_zero(mask)); }
inline Mask only(std::size_t at) { return Mask{1} << at; }
inline Mask before(std::size_t at) { return only(at) - 1; }
inline Mask through(std::size_t at) { return (Mask{2} << at) - 1; }

struct Leaf {
    Mask alive = 0;
    std::array<Mask, 2> vertices{};

    static Leaf over(const Point* points, std::size_t count);

    // Closes the gap that the dead vertex `at` leaves on `side`.
    void drop_vertex(const Point* points, Side side, std::size_t at);

    template <class GoRight>
    Point descend(const Point* points, Side side, GoRight go_right, std::size_t& steps) const {
        Mask rest = vertices[side];
        for (; (rest & (rest - 1)) != 0; ++steps) {
            const Mask left = rest & through((lowest(rest) + highest(rest)) / 2);
            const Mask right = rest ^ left;
            rest = go_right(points[highest(left)], points[lowest(right)]) ? right : left;
        }
        return points[lowest(rest)];
    }
};

}  // namespace fdh::detail
