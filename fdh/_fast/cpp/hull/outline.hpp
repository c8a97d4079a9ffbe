// A strictly convex polygon of stored points, with a running area and length.
//
// It is the hull unless some other point is outside it. It does not know the other points, but it
// keeps a list of *doubts*: the places where they may be outside. Once no doubt is left, it is
// *settled*.
#pragma once

#include <optional>

#include "exact/length_sum.hpp"
#include "hull/outline_index.hpp"
#include "hull/tuning.hpp"

namespace fdh::detail {

class Outline {
public:
    // The edge of `side` that starts at `key` or passes over it. A key at or past an end of the
    // polygon also stands for what lies beyond the ends.
    struct Doubt {
        Point key;
        Side side;

        bool operator==(const Doubt&) const = default;
    };

    Outline() = default;
    Outline(std::array<Points, 2> chains, std::size_t node_capacity);

    const ChainTree& tree(Side side) const { return chains_[side]; }
    bool is_empty() const { return chains_[kLower].size() == 0; }
    std::size_t vertex_count() const;
    Points vertices() const;  // counter-clockwise from the first
    Points chain(Side side) const;

    // The first call is linear. From then on, each change keeps the sum up to date.
    const ExactSum& twice_area();
    double perimeter();  // the nearest double

    // Makes a vertex of a `p` that is outside, and appends the vertices that it hides to `hidden`.
    // They are taken from `budget`; if that runs out, it changes nothing and returns false. The new
    // edges are in doubt if any other is.
    bool insert(Point p, std::size_t& budget, Points& hidden);
    // False if `p` is no vertex. The new edge is in doubt.
    bool erase(Point p);
    // `path` runs from one end of an edge to the other, and takes its place. It is not in doubt.
    void replace_edge(Side side, std::span<const Point> path);

    bool is_settled() const { return doubts_.empty(); }
    void doubt_at(Point outside);
    Doubt next_doubt() const { return doubts_.back(); }
    void drop_next_doubt();
    std::optional<Segment> edge_of(Doubt doubt) const;
    bool reaches_an_end(Doubt doubt) const;

    // The index is built once the queries since the last change have paid for it.
    void expect_queries(std::size_t count);
    OutlineIndex* index() { return is_indexed_ ? &index_ : nullptr; }

    bool spans(Point q) const { return !is_empty() && !(q < first()) && !(last() < q); }

    [[gnu::always_inline]] Location locate(Point q) const {
        if (!spans(q)) return kOutside;
        const int turn = orientation(first(), last(), q);
        if (turn == 0) [[unlikely]] {
            return locate_on_chord(q);
        }
        const auto side = static_cast<Side>(turn > 0);
        if (!is_indexed_) return locate_by(side, chains_[side].edge_at(q), q);
        return locate_by(side, index_.edge_at(side, index_.candidates(side, q), q), q);
    }

    // Whether its trees are too large for the cache, and so worth `ChainTree::prefetch`.
    bool is_large() const { return vertex_count() > tuning::kCachedVertices; }
    void prefetch(std::span<const Point> points) const;

    // For the given rows of `queries`, of which there are at most `kBlock`.
    static constexpr std::size_t kBlock = 256;
    void locate_rows(const Point* queries, std::span<const std::uint8_t> rows,
                     std::int8_t* answers) const;

private:
    friend struct Inspector;

    Point first() const { return chains_[kLower].front(); }
    Point last() const { return chains_[kLower].back(); }
    // The one side that a point within the span, and off the chord between its ends, can be on.
    Side side_of(Point p) const { return static_cast<Side>(orientation(first(), last(), p) > 0); }

    [[gnu::always_inline]] static Location locate_by(Side side, Segment edge, Point q) {
        return static_cast<Location>(-beyond(side, edge.left, edge.right, q));
    }
    Location locate_on_chord(Point q) const;

    bool trace_visible_path(Side side, Point p, std::size_t& budget);
    void erase_end(Point p);
    void replace(Side side, std::span<const Point> old, std::span<const Point> fresh, bool doubts);

    std::array<ChainTree, 2> chains_;
    Vector<Doubt> doubts_;
    std::array<Points, 2> visible_;  // scratch space of `insert`

    std::optional<ExactSum> twice_area_;
    std::optional<LengthSum> length_;
    std::optional<double> perimeter_;  // the last answer, until a change

    OutlineIndex index_;
    std::size_t unindexed_queries_ = 0;
    bool is_indexed_ = false;
};

}  // namespace fdh::detail
