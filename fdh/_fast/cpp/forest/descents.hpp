// What one descent tells about a tree, and how the answers of several trees combine.
//
// A tree is one side of a non-empty set's hull. Its `descend(go_right)` shows `go_right` O(log n)
// edges, each of some subtree's hull, and returns the vertex at which it arrives.
#pragma once

#include <algorithm>
#include <optional>

#include "exact/segment.hpp"

namespace fdh::detail {

// The neighbours that `q` has, or would have, on the tree's chain. For a `q` strictly within the
// chain they are some two points whose segment it is strictly within too.
template <class Tree>
Point left_tangent(const Tree& tree, Side side, Point q) {
    return tree.descend([=](Point a, Point b) { return b < q && beyond(side, a, b, q) < 0; });
}

template <class Tree>
Point right_tangent(const Tree& tree, Side side, Point q) {
    return tree.descend([=](Point a, Point b) { return !(q < a) || beyond(side, a, b, q) >= 0; });
}

// The leftmost of the points furthest beyond a line from `from` to `to`.
template <class Tree>
Point furthest_beyond(const Tree& tree, Side side, Point from, Point to) {
    return tree.descend(
        [=](Point a, Point b) { return outward(side) * cross_sign(from, to, a, b) > 0; });
}

// The same over all that `trees.visit_trees` visits, or `from` if there is nothing.
template <class Trees>
Point furthest_among(const Trees& trees, Side side, Point from, Point to) {
    std::optional<Point> best;
    trees.visit_trees(side, [&](const auto& tree) {
        const Point p = furthest_beyond(tree, side, from, to);
        const int gain = best ? outward(side) * cross_sign(from, to, *best, p) : 1;
        if (gain > 0 || (gain == 0 && p < best)) best = p;
        return true;
    });
    return best.value_or(from);
}

// From the first point of all the trees to the last.
template <class Trees>
std::optional<Segment> span_among(const Trees& trees) {
    std::optional<Segment> span;
    trees.visit_trees(kLower, [&](const auto& tree) {
        const Point first = tree.descend([](Point, Point) { return false; });
        const Point last = tree.descend([](Point, Point) { return true; });
        span = span ? Segment{std::min(span->left, first), std::max(span->right, last)}
                    : Segment{first, last};
        return true;
    });
    return span;
}

// The tangents from `query` to one side of the union of several trees; of collinear points the
// remotest. A point outside every tree's hull can still be within the segment between them.
class Tangents {
public:
    Tangents(Side side, Point query) : side_(side), query_(query) {}

    const std::optional<Point>& left() const { return left_; }
    const std::optional<Point>& right() const { return right_; }

    template <class Tree>
    void add_left(const Tree& tree) {
        const Point p = left_tangent(tree, side_, query_);
        if (!(p < query_)) return;
        const int gain = left_ ? beyond(side_, *left_, query_, p) : 1;
        if (gain > 0 || (gain == 0 && p < left_)) left_ = p;
    }

    template <class Tree>
    void add_right(const Tree& tree) {
        const Point p = right_tangent(tree, side_, query_);
        if (!(query_ < p)) return;
        const int gain = right_ ? beyond(side_, query_, *right_, p) : 1;
        if (gain > 0 || (gain == 0 && right_ < p)) right_ = p;
    }

    // With respect to this side alone, and to the points other than the query itself.
    Location location() const {
        if (!left_ || !right_) return kOutside;
        return static_cast<Location>(-beyond(side_, *left_, *right_, query_));
    }

private:
    Side side_;
    Point query_;
    std::optional<Point> left_, right_;
};

}  // namespace fdh::detail
