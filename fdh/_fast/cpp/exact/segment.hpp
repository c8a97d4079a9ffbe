// Segments, and points that are named by them without being constructed.
#pragma once

#include "exact/predicates.hpp"

namespace fdh::detail {

// It also stands for its line, and for its slope. The ends may be one point.
struct Segment {
    Point left, right;

    bool is_point() const { return left == right; }
    bool spans(Point p) const { return !(p < left) && !(right < p); }
    bool operator==(const Segment&) const = default;
};

// Where the lines of two segments cross, or else the point that both segments are.
struct Meeting {
    Segment first, second;

    static Meeting at(Point p) { return {{p, p}, {p, p}}; }
    bool operator==(const Meeting&) const = default;
};

// The signs of the cross and the dot product of `way` and the vector from `a` to `b`. Searches are
// many and short, so to inline these in each would only slow the compiler.
[[gnu::noinline]] inline int rise_sign(Segment way, Point a, Point b) {
    return cross_sign(way.left, way.right, a, b);
}
inline int advance_sign(Segment way, Point a, Point b) {
    return rise_sign(way, {-a.y, a.x}, {-b.y, b.x});
}

// 1 if `p` is above the line, 0 if on it, otherwise -1.
inline int height_sign(Segment line, Point p) { return rise_sign(line, line.left, p); }

}  // namespace fdh::detail
