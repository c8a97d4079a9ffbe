// A vertex of the common region is a vertex of one hull that the other covers, or a crossing of
// two edges. Sweeping each chain of one hull against each of the other meets them all in order, so
// no crossing has to be constructed or compared.
#include "hull/overlap.hpp"

#include <algorithm>
#include <array>

namespace fdh::detail {
namespace {

using Sides = std::array<Points, 2>;

Sides sides_of(const Outline& outline) { return {outline.chain(kLower), outline.chain(kUpper)}; }

// Walks rightwards along a chain of two or more vertices.
class EdgeCursor {
public:
    explicit EdgeCursor(const Points& chain) : right_(&chain[1]) {}

    // The first edge that reaches `p`, which is within the chain's span.
    Segment edge_at(Point p) {
        while (*right_ < p) ++right_;
        return {right_[-1], *right_};
    }

    // For the `p` of the last `edge_at`, if it is not the chain's end.
    Point vertex_after(Point p) const { return *right_ == p ? right_[1] : *right_; }

private:
    const Point* right_;
};

// A vertex of one of two chains, or of both.
struct SweepStop {
    Point vertex;
    std::array<Segment, 2> edges;  // of each chain; both reach back to the stop before
    int lead;                      // the sign of the first chain's height over the second's

    std::size_t owner() const {
        return vertex == edges[0].left || vertex == edges[0].right ? 0 : 1;
    }
    Meeting crossing() const { return {edges[0], edges[1]}; }
};

// Calls `visit(previous, stop)` for each vertex in the span that the chains share. The first stop
// is its own previous one.
template <class Visit>
void sweep_chains(const Points& first, const Points& second, Visit visit) {
    count_work(first.size() + second.size());
    const Point end = std::min(first.back(), second.back());
    std::array cursors{EdgeCursor(first), EdgeCursor(second)};
    const auto stop_at = [&](Point p) {
        SweepStop stop{p, {cursors[0].edge_at(p), cursors[1].edge_at(p)}, 0};
        stop.lead =
            stop.owner() == 0 ? height_sign(stop.edges[1], p) : -height_sign(stop.edges[0], p);
        return stop;
    };
    SweepStop stop = stop_at(std::max(first[0], second[0])), previous = stop;
    for (;;) {
        visit(previous, stop);
        if (stop.vertex == end) return;
        previous = stop;
        stop = stop_at(
            std::min(cursors[0].vertex_after(stop.vertex), cursors[1].vertex_after(stop.vertex)));
    }
}

// Appends the region's vertices on `side`, from left to right. Its two tips may be missing.
void append_side(const Sides& first, const Sides& second, Side side, Vector<Meeting>& ring) {
    std::array far_sides{EdgeCursor(second[opposite(side)]), EdgeCursor(first[opposite(side)])};
    sweep_chains(first[side], second[side], [&](const SweepStop& previous, const SweepStop& stop) {
        if (previous.lead * stop.lead < 0) ring.push_back(stop.crossing());
        const std::size_t owner = stop.owner();
        const Point p = stop.vertex;
        const bool is_beyond = outward(side) * (owner == 0 ? stop.lead : -stop.lead) > 0;
        if (!is_beyond && outward(side) * height_sign(far_sides[owner].edge_at(p), p) >= 0) {
            ring.push_back(Meeting::at(p));
        }
    });
}

// Where the region starts or ends because a roof meets a floor.
struct Tips {
    std::optional<Meeting> left, right;

    void find(const Points& roof, const Points& floor) {
        sweep_chains(roof, floor, [&](const SweepStop& previous, const SweepStop& stop) {
            if (previous.lead < 0 && stop.lead >= 0) {
                left = stop.lead == 0 ? Meeting::at(stop.vertex) : stop.crossing();
            } else if (previous.lead >= 0 && stop.lead < 0) {
                right = previous.lead == 0 ? Meeting::at(previous.vertex) : stop.crossing();
            }
        });
    }
};

// For two hulls that have area, and meet. A vertex may come twice in a row.
Vector<Meeting> swept_region(const Sides& first, const Sides& second) {
    Tips tips;
    tips.find(first[kUpper], second[kLower]);
    tips.find(second[kUpper], first[kLower]);
    Vector<Meeting> ring;
    if (tips.left) ring.push_back(*tips.left);
    append_side(first, second, kLower, ring);
    if (tips.right) ring.push_back(*tips.right);
    const auto lower_size = std::ssize(ring);
    append_side(first, second, kUpper, ring);
    std::reverse(ring.begin() + lower_size, ring.end());
    return ring;
}

// For a hull without area that meets the other.
Vector<Meeting> clipped_segment(const Outline& flat, Geometry& other) {
    const Segment segment{flat.tree(kLower).front(), flat.tree(kLower).back()};
    if (segment.is_point()) return {Meeting::at(segment.left)};
    const Vector<Meeting> ends = line_ends(other, segment);
    return {other.locate(segment.left) == kOutside ? ends.front() : Meeting::at(segment.left),
            other.locate(segment.right) == kOutside ? ends.back() : Meeting::at(segment.right)};
}

}  // namespace

Vector<Meeting> common_region(Geometry& first, Geometry& second) {
    const Outline &one = first.outline(), &other = second.outline();
    if (!hulls_meet(first, second)) return {};
    Vector<Meeting> ring;
    if (one.vertex_count() < 3) {
        ring = clipped_segment(one, second);
    } else {
        ring = other.vertex_count() < 3 ? clipped_segment(other, first)
                                        : swept_region(sides_of(one), sides_of(other));
    }
    ring.erase(std::ranges::unique(ring).begin(), ring.end());
    if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
    return ring;
}

}  // namespace fdh::detail
