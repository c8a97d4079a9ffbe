// A flat copy of an outline that has stopped changing, with a table by x that finds an edge at
// once.
#pragma once

#include "base/slabs.hpp"
#include "exact/ball.hpp"
#include "exact/segment.hpp"
#include "forest/chain.hpp"
#include "hull/chain_tree.hpp"

namespace fdh::detail {

class OutlineIndex {
public:
    // Of chains that are not empty. It reuses its memory.
    void build(const std::array<ChainTree, 2>& chains);

    std::span<const Point> vertices(Side side) const { return vertices_[side]; }

    // Of each edge, computed at the first call. A level edge has the exact
    // slope 0, and no other slope has a radius of 0.
    std::span<const Ball> slopes(Side side);

    // For a `q` within the span of x. Vertices before the range are left of `q`, and those after it
    // are right of it.
    Range candidates(Side side, Point q) const {
        const std::size_t* starts = &slab_starts_[side][slabs_.of(q.x)];
        return {starts[0], starts[1]};
    }

    // How many vertices are left of `q`, given its candidates.
    [[gnu::always_inline]] std::size_t rank(Side side, Range range, Point q) const {
        const std::size_t count = range.end - range.first;
        if (count > 1) {
            count_binary_search(count);
            return range.first + rank_of(vertices(side).subspan(range.first, count), q);
        }
        // The last vertex is in the last slab that any `q` reaches, so this one exists.
        return range.first + static_cast<std::size_t>(vertices_[side][range.first] < q);
    }

    // For a `q` between the first vertex and the last.
    [[gnu::always_inline]] Segment edge_at(Side side, Range range, Point q) const {
        const Point* right = &vertices_[side][rank(side, range, q)];
        return {right[-1], *right};
    }

    void prefetch_candidates(Side side, Point q) const {
        __builtin_prefetch(&slab_starts_[side][slabs_.of(q.x)]);
    }
    void prefetch_edge(Side side, Range range) const {
        __builtin_prefetch(vertices_[side].data() + std::max<std::size_t>(range.first, 1) - 1);
        __builtin_prefetch(vertices_[side].data() + range.end);
    }

private:
    friend struct Inspector;

    std::array<Points, 2> vertices_;
    std::array<Vector<Ball>, 2> slopes_;
    Slabs slabs_;
    std::array<Vector<std::size_t>, 2> slab_starts_;
};

}  // namespace fdh::detail
