// A flat copy of the whole hull, with an index for point location and a running area and length.
#pragma once

#include <utility>

#include "base/slabs.hpp"
#include "exact/ball.hpp"
#include "exact/exact_sum.hpp"
#include "exact/predicates.hpp"
#include "forest/chain.hpp"

namespace fdh::detail {

class Outline {
public:
    explicit Outline(Chains chains) : chains_(std::move(chains)) {}

    const Chain& tree(Side side) const { return chains_[side]; }
    std::size_t vertex_count() const;
    Points vertices() const;  // counter-clockwise from the first
    const ExactSum& twice_area();
    std::optional<double> perimeter();  // the nearest double, unless that is in doubt

    // Either measure may take linear time, so asking for one pays for a few linear patches. Other
    // queries between two measures then do not cost the outline its running sums.
    bool use_prepaid_patch() {
        if (prepaid_patches_ == 0) return false;
        --prepaid_patches_;
        return true;
    }

    // The vertices before and after `p`, counter-clockwise, if it is one. A lone one is its own.
    std::optional<std::pair<Point, Point>> neighbours(Point p) const;

    void insert(Point p);
    void replace(Side side, Range range, std::span<const Point> vertices);

    // The index is built once the queries since the last change have paid for it.
    void expect_queries(std::size_t count);
    bool is_indexed() const { return indexed_; }
    bool was_ever_indexed() const { return !slab_starts_[kLower].empty(); }

    [[gnu::always_inline]] Location locate(Point q) const {
        if (!spans(q)) return kOutside;
        const int turn = orientation(first(), last(), q);
        if (turn == 0) [[unlikely]] {
            return locate_on_chord(q);
        }
        const auto side = static_cast<Side>(turn > 0);
        return locate_among(side, candidates(side, q), q);
    }

    // For the given rows of `queries`, of which there are at most `kBlock`.
    static constexpr std::size_t kBlock = 256;
    void locate_rows(const Point* queries, std::span<const std::uint8_t> rows,
                     std::int8_t* answers) const;

private:
    friend struct Inspector;

    Point first() const { return chains_[kLower].vertices().front(); }
    Point last() const { return chains_[kLower].vertices().back(); }
    bool spans(Point q) const {
        return chains_[kLower].size() != 0 && !(q < first()) && !(last() < q);
    }

    // Vertices before the range are left of `q`, and those after it are right of it.
    Range candidates(Side side, Point q) const {
        if (!indexed_) return {0, chains_[side].size()};
        const std::size_t* starts = &slab_starts_[side][slabs_.of(q.x)];
        return {starts[0], starts[1]};
    }

    // For a `q` strictly on `side` of the chord from the first vertex to the last.
    [[gnu::always_inline]] Location locate_among(Side side, Range range, Point q) const {
        const std::span<const Point> vertices = chains_[side].vertices();
        std::size_t end = range.first;
        if (range.end - range.first > 1) {
            count_binary_search(range.end - range.first);
            end += rank_of(vertices.subspan(range.first, range.end - range.first), q);
        } else {
            end += static_cast<std::size_t>(vertices[end] < q);  // the last vertex stops this
        }
        return static_cast<Location>(-beyond(side, vertices[end - 1], vertices[end], q));
    }

    Location locate_on_chord(Point q) const;
    void add_edges(Side side, Range vertices, bool subtract);
    void add_lengths(Side side, Range vertices, bool subtract);
    void build_index();

    Chains chains_;
    std::optional<ExactSum> twice_area_;  // kept up to date once it has been asked for
    std::optional<Ball> perimeter_;       // likewise
    Slabs slabs_;
    std::array<Vector<std::size_t>, 2> slab_starts_;
    std::size_t unindexed_queries_ = 0;
    std::size_t prepaid_patches_ = 0;
    bool indexed_ = false;
};

}  // namespace fdh::detail
