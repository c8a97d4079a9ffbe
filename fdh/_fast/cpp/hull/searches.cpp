// Each search narrows an arc of one side of the hull, by probing slopes for their extreme points.
// The slope of the arc's chord shows when the chord is an edge. The median of the trees' topmost
// edges among the slopes that are left sends half of the trees a level down. docs/algorithm.md has
// the bound. Since points are ordered by (x, y), no segment is vertical.
#include "hull/searches.hpp"

#include <algorithm>

namespace fdh::detail {
namespace {

bool is_flatter(Segment a, Segment b) { return rise_sign(a, b.left, b.right) > 0; }

// An open range of slopes.
struct SlopeRange {
    std::optional<Segment> low, high;

    // Appends each tree's topmost edge whose slope is in the range.
    void collect(const Geometry& hull, Side side, Vector<Segment>& edges) const {
        hull.visit_trees(side, [&](const auto& tree) {
            bool found = false;
            tree.descend([&](Point a, Point b) {
                if (found) return false;
                if (low && !is_flatter(*low, {a, b})) return side == kLower;
                if (high && !is_flatter({a, b}, *high)) return side == kUpper;
                edges.push_back({a, b});
                return found = true;
            });
            return true;
        });
    }
};

// Empties `edges`, of which there is one for each tree at most.
std::optional<Segment> take_median(Vector<Segment>& edges) {
    if (edges.empty()) return std::nullopt;
    const auto middle = edges.begin() + (std::ssize(edges) / 2);
    std::nth_element(edges.begin(), middle, edges.end(), is_flatter);
    count_work(edges.size());
    const Segment median = *middle;
    edges.clear();
    return median;
}

// From the hull's first point to its last.
Segment span_of(const Geometry& hull) {
    const Outline* outline = hull.outline_if_settled();
    if (outline == nullptr) return span_among(hull).value_or(Segment{});
    return {outline->tree(kLower).front(), outline->tree(kLower).back()};
}

// The edge that holds a goal, which is on `side` between the two vertices of `arc`.
// `is_short(slope, vertex)` says whether the goal is right of an inner vertex of the arc, which is
// extreme for that slope.
template <class IsShort>
Segment edge_with_goal(const Geometry& hull, Side side, Segment arc, IsShort is_short) {
    if (arc.is_point()) return arc;
    const auto goes_right = [&](Segment slope, Point vertex) {
        return vertex < arc.right && (!(arc.left < vertex) || is_short(slope, vertex));
    };
    if (const Outline* outline = hull.outline_if_settled()) {
        Segment edge = arc;
        outline->tree(side).descend([&](Point a, Point b) {
            if (goes_right({a, b}, b)) return true;
            edge = {a, b};
            return false;
        });
        return edge;
    }
    SlopeRange slopes;
    Vector<Segment> edges;
    for (;;) {
        const std::optional<Segment> median = take_median(edges);
        const Segment slope = median.value_or(arc);
        const Point vertex = hull.furthest(side, slope.left, slope.right);
        if (!median && height_sign(arc, vertex) == 0) return arc;
        const bool rightwards = goes_right(slope, vertex);
        (rightwards ? arc.left : arc.right) = std::clamp(vertex, arc.left, arc.right);
        (rightwards == (side == kLower) ? slopes.low : slopes.high) = slope;
        if (!median) slopes.collect(hull, side, edges);
    }
}

// The end of the line's part in the hull that is towards `tip`, the hull's first or last point.
std::optional<Meeting> line_end(const Geometry& hull, Segment line, Point tip, bool is_first) {
    const int height = height_sign(line, tip);
    if (height == 0) return Meeting::at(tip);
    const Side side = height > 0 ? kLower : kUpper;
    const Point apex = hull.furthest(side, line.left, line.right);
    if (height_sign(line, apex) == height) return std::nullopt;
    const Segment edge = edge_with_goal(
        hull, side, is_first ? Segment{tip, apex} : Segment{apex, tip},
        [&](Segment, Point vertex) { return (height_sign(line, vertex) == height) == is_first; });
    const Point inner = is_first ? edge.right : edge.left;
    if (height_sign(line, inner) == 0) return Meeting::at(inner);
    for (const Point p : {line.left, line.right}) {
        if (height_sign(edge, p) == 0) return Meeting::at(p);
    }
    return Meeting{edge, line};
}

// Whether `floor` is on or under `roof` somewhere.
bool dips_under(Segment floor, Segment roof) {
    const auto is_under = [&](Point p) { return roof.spans(p) && height_sign(roof, p) <= 0; };
    const auto is_over = [&](Point p) { return floor.spans(p) && height_sign(floor, p) >= 0; };
    return is_under(floor.left) || is_under(floor.right) || is_over(roof.left) ||
           is_over(roof.right);
}

// Whether some line has `over` strictly above it and `under` on or below it. `floor` and `roof`
// start as their spans, which overlap. The gap between the hulls is a concave function of the
// slope, and grows with the slope while the extreme point of `under` is right of that of `over`.
bool is_above(const Geometry& over, Segment floor, const Geometry& under, Segment roof) {
    SlopeRange slopes;
    Vector<Segment> edges;
    for (unsigned round = 0; !dips_under(floor, roof); ++round) {
        const bool along_roof = round % 3 == 0, along_floor = round % 3 == 1;
        Segment slope = along_roof ? roof : floor;
        if (!along_roof && !along_floor) {
            slopes.collect(over, kLower, edges);
            slopes.collect(under, kUpper, edges);
            slope = take_median(edges).value_or(Segment{});
        }
        if (slope.is_point()) continue;
        Point top = under.furthest(kUpper, slope.left, slope.right);
        Point bottom = over.furthest(kLower, slope.left, slope.right);
        if (rise_sign(slope, top, bottom) > 0) return true;
        top = std::clamp(top, roof.left, roof.right);
        bottom = std::clamp(bottom, floor.left, floor.right);
        // All of a chord that is an edge is extreme. Either it spans the other hull's extreme
        // point, which is not beyond it, or only its nearer end is left to try.
        if (along_roof && height_sign(roof, top) == 0) {
            top = std::clamp(bottom, roof.left, roof.right);
        } else if (along_floor && height_sign(floor, bottom) == 0) {
            bottom = std::clamp(top, floor.left, floor.right);
        }
        if (top == bottom) break;
        const bool is_too_steep = top < bottom;
        (is_too_steep ? roof.left : roof.right) = top;
        (is_too_steep ? floor.right : floor.left) = bottom;
        (is_too_steep ? slopes.high : slopes.low) = slope;
    }
    return false;
}

Segment nearest_part_of(Segment edge, Point q) {
    if (advance_sign(edge, edge.left, q) <= 0) return {edge.left, edge.left};
    return advance_sign(edge, edge.right, q) >= 0 ? Segment{edge.right, edge.right} : edge;
}

}  // namespace

bool meets_line(const Geometry& hull, Segment line) {
    return height_sign(line, hull.furthest(kUpper, line.left, line.right)) >= 0 &&
           height_sign(line, hull.furthest(kLower, line.left, line.right)) <= 0;
}

Vector<Meeting> line_ends(const Geometry& hull, Segment line) {
    const Segment span = span_of(hull);
    Vector<Meeting> ends;
    for (const bool is_first : {true, false}) {
        const auto end = line_end(hull, line, is_first ? span.left : span.right, is_first);
        if (!end) break;
        if (is_first || *end != ends.front()) ends.push_back(*end);
    }
    return ends;
}

std::optional<Segment> part_at(const Geometry& hull, Side side, double x) {
    const Segment span = span_of(hull);
    if (x < span.left.x || span.right.x < x) return std::nullopt;
    // The goal is past the outermost point at `x`, so a vertical edge is never the answer.
    const Point goal{x, outward(side) * HUGE_VAL};
    const auto is_short = [&](Segment, Point vertex) { return vertex < goal; };
    const Outline* outline = hull.outline_if_settled();
    const Segment edge = outline != nullptr ? outline->tree(side).edge_at(goal)
                                            : edge_with_goal(hull, side, span, is_short);
    const Point top = edge.right.x == x ? edge.right : edge.left;
    const Point bottom = edge.left.x == x ? edge.left : edge.right;
    const Point vertex = side == kUpper ? top : bottom;
    return vertex.x == x ? Segment{vertex, vertex} : edge;
}

bool hulls_meet(const Geometry& first, const Geometry& second) {
    const Segment one = span_of(first), other = span_of(second);
    return (one.spans(other.left) || other.spans(one.left)) &&
           !is_above(first, one, second, other) && !is_above(second, other, first, one);
}

// Along the arc that `q` sees, the distance has one minimum. That arc takes in both sides only
// round the hull's first or last point, and then that point is the best of at least one side.
Segment nearest_part(const Geometry& hull, Point q) {
    Segment best{};
    for (const Side side : kSides) {
        const Tangents tangents = hull.tangents_on(side, q);
        if (tangents.location() != kOutside) continue;
        const std::optional<Point> left = tangents.left(), right = tangents.right();
        const Segment span = left && right ? Segment{} : span_of(hull);
        const Segment edge = edge_with_goal(
            hull, side, {left.value_or(span.left), right.value_or(span.right)},
            [&](Segment slope, Point vertex) { return advance_sign(slope, vertex, q) > 0; });
        best = nearest_part_of(edge, q);
        const Point tip = left ? span.right : span.left;
        if ((left && right) || best != Segment{tip, tip}) break;
    }
    return best;
}

}  // namespace fdh::detail
