#include "forest/leaf.hpp"

namespace fdh::detail {
namespace {

// Graham's scan, with the stack in a mask.
Mask vertices_among(const Point* points, Mask candidates, Side side) {
    Mask stack = 0;
    std::size_t steps = 0;
    for (; candidates != 0; candidates &= candidates - 1, ++steps) {
        const unsigned at = lowest(candidates);
        while ((stack & (stack - 1)) != 0) {
            const unsigned top = highest(stack);
            const Mask below = stack ^ only(top);
            if (beyond(side, points[highest(below)], points[top], points[at]) < 0) break;
            stack = below;
        }
        stack |= only(at);
    }
    count_work(steps);
    return stack;
}

}  // namespace

Leaf Leaf::over(const Point* points, std::size_t count) {
    const std::size_t last = count - 1;
    const Mask ends = only(0) | only(last);
    // The chord between the ends leaves each point one side to be a vertex of, at most.
    Mask above = ends, below = ends;
    for (std::size_t at = 1; at < last; ++at) {
        const int turn = orientation(points[0], points[last], points[at]);
        above |= static_cast<Mask>(turn > 0) << at;
        below |= static_cast<Mask>(turn < 0) << at;
    }
    count_work(count);
    return {through(last),
            {vertices_among(points, below, kLower), vertices_among(points, above, kUpper)}};
}

void Leaf::drop_vertex(const Point* points, Side side, std::size_t at) {
    const Mask left = vertices[side] & before(at), right = vertices[side] & ~through(at);
    Mask gap = alive;
    if (left != 0) gap &= ~before(highest(left));
    if (right != 0) gap &= through(lowest(right));
    vertices[side] = left | right | vertices_among(points, gap, side);
}

}  // namespace fdh::detail
