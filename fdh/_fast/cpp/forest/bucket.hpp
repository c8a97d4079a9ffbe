// A deletion-only hull: an unrotated tree over sorted points, with a bridge a node and a side.
// Built in linear time. A deletion takes O(log^3 n) at worst, and mostly touches one leaf.
#pragma once

#include <cmath>
#include <optional>
#include <span>

#include "base/memory.hpp"
#include "exact/segment.hpp"
#include "forest/leaf.hpp"

namespace fdh::detail {

class Bucket {
public:
    // One side of the hull of a subtree that has points; see descents.hpp.
    struct Tree {
        const Bucket* bucket;
        Side side;
        std::size_t root;

        template <class GoRight>
        Point descend(GoRight go_right) const {
            const std::size_t first_leaf = bucket->leaves_.size();
            std::size_t node = root, steps = 1;
            for (; node < first_leaf; ++steps) {
                const Bridge& bridge = bucket->bridges_[side][node];
                const bool right = !bridge.has_left() ||
                                   (bridge.has_right() && go_right(bridge.left, bridge.right));
                node = (2 * node) + (right ? 1 : 0);
            }
            const std::size_t leaf = node - first_leaf;
            const Point vertex =
                bucket->leaves_[leaf].descend(bucket->points_of(leaf), side, go_right, steps);
            count_work(steps);
            return vertex;
        }

        // A subtree through which the descents for both tangents from `q` pass.
        Tree around(Point q) const;
    };

    Bucket() = default;
    explicit Bucket(Points sorted_points);

    std::size_t size() const { return size_; }
    Tree tree(Side side) const { return {this, side, 1}; }

    // A height in the thick of the points: a guess that only steers a search.
    double middle_height() const { return middle_height_; }

    // Where a live point stands among the points that the bucket was built from.
    std::optional<std::size_t> find(Point p) const;
    // Returns the number of bridges that had to be found again.
    std::size_t remove_at(std::size_t position);

    // The live points in order. Leaves the bucket empty.
    Points take_points();

    // Appends the vertices within `span`, left to right, unless `out` would grow past `limit`.
    bool append_vertices(Side side, Segment span, Points& out, std::size_t limit) const {
        return append_between(side, 1, span.left, span.right, out, limit);
    }

private:
    friend struct Inspector;

    // The edge of a node's hull that joins its children. An end is NaN if that child has no
    // points, and the other end is then meaningless.
    struct Bridge {
        Point left, right;

        bool has_left() const { return !std::isnan(left.x); }
        bool has_right() const { return !std::isnan(right.x); }
    };

    const Point* points_of(std::size_t leaf) const { return &points_[leaf * kLeafSize]; }
    [[gnu::always_inline]] inline void prefetch_leaf(std::size_t leaf) const;
    bool has_points(Side side, std::size_t node) const;
    // The search starts from the end of `known` that is not NaN, if there is one.
    Bridge find_bridge(Side side, std::size_t node, Bridge known) const;
    std::size_t repair_upwards(Side side, std::size_t node, Point removed);
    bool append_between(Side side, std::size_t node, Point from, Point to, Points& out,
                        std::size_t limit) const;

    Points points_;
    Points leaf_ends_;                       // each leaf's last point, dead or alive
    Vector<Leaf> leaves_;                    // padded to a power of two
    std::array<Vector<Bridge>, 2> bridges_;  // node i has children 2i and 2i + 1; leaves follow
    std::size_t size_ = 0;
    double middle_height_ = 0;
};

}  // namespace fdh::detail
