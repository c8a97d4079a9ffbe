#include "library/rounded.hpp"

#include <algorithm>
#include <limits>

#include "exact/ball.hpp"
#include "exact/rounding.hpp"
#include "hull/measures.hpp"

namespace fdh::detail {
namespace {

// A vector of balls or of exact numbers, so that one formula serves as its own filter.
template <class Number>
struct Arrow {
    Number x, y;

    static Arrow to(Point p) { return {Number{p.x}, Number{p.y}}; }
    static Arrow between(Point from, Point to) {
        return {Number{to.x} - Number{from.x}, Number{to.y} - Number{from.y}};
    }

    Number dot(const Arrow& other) const { return (x * other.x) + (y * other.y); }
    Number cross(const Arrow& other) const { return (x * other.y) - (y * other.x); }
    Number squared_length() const { return dot(*this); }
};
using ExactArrow = Arrow<BigFloat>;

// For a positive `under`, wherever ratios are compared.
template <class Number>
struct Ratio {
    Number over, under;
};
using ExactRatio = Ratio<BigFloat>;

int compare(const ExactRatio& a, const ExactRatio& b) {
    return ((a.over * b.under) - (b.over * a.under)).sign();
}

// The point at `share(Number{})` of the way along a segment's line.
template <class Share>
Point point_along(Segment segment, Share share) {
    const auto coordinate = [&](double from, double to, const auto& ratio) {
        using Number = decltype(ratio.over);
        return (Number{from} * ratio.under) + ((Number{to} - Number{from}) * ratio.over);
    };
    const auto [from, to] = segment;
    const Ratio<Ball> near = share(Ball{});
    const auto x = (coordinate(from.x, to.x, near) / near.under).rounded();
    const auto y = (coordinate(from.y, to.y, near) / near.under).rounded();
    if (x && y) return {*x, *y};
    const ExactRatio exact = share(BigFloat{});
    return {nearest_ratio(coordinate(from.x, to.x, exact), exact.under),
            nearest_ratio(coordinate(from.y, to.y, exact), exact.under)};
}

ExactRatio squared_distance(Point a, Point b) {
    return {ExactArrow::between(a, b).squared_length(), BigFloat(1.0)};
}

// From the line through `start` and `end`.
ExactRatio squared_height(Point start, Point end, Point p) {
    const auto edge = ExactArrow::between(start, end);
    const BigFloat height = edge.cross(ExactArrow::between(start, p));
    return {height * height, edge.squared_length()};
}

double root_of(const ExactRatio& square) { return nearest_root(square.over, square.under); }

struct Corner {
    ExactRatio x, y;

    // Where the line through `level` that is parallel to `edge` meets the normal through `abreast`.
    Corner(const ExactArrow& edge, Point level, Point abreast) {
        const BigFloat up = edge.cross(ExactArrow::to(level));
        const BigFloat along = edge.dot(ExactArrow::to(abreast)), under = edge.squared_length();
        x = {(along * edge.x) - (up * edge.y), under};
        y = {(along * edge.y) + (up * edge.x), under};
    }

    static bool is_less(const Corner& a, const Corner& b) {
        const int order = compare(a.x, b.x);
        return (order != 0 ? order : compare(a.y, b.y)) < 0;
    }
};

struct Rectangle {
    ExactRatio area;
    Vector<Corner> corners;  // counter-clockwise from the smallest

    explicit Rectangle(const CaliperStop& stop) {
        const auto [start, end, ahead, across, behind] = stop;
        const auto edge = ExactArrow::between(start, end);
        area = {edge.cross(ExactArrow::between(start, across)) *
                    edge.dot(ExactArrow::between(behind, ahead)),
                edge.squared_length()};
        corners = {Corner(edge, start, behind), Corner(edge, start, ahead),
                   Corner(edge, across, ahead), Corner(edge, across, behind)};
        std::ranges::rotate(corners, std::ranges::min_element(corners, Corner::is_less));
    }

    bool is_better_than(const Rectangle& other) const {
        const int order = compare(area, other.area);
        if (order != 0) return order < 0;
        return std::ranges::lexicographical_compare(corners, other.corners, Corner::is_less);
    }
};

}  // namespace

Point rounded_point(const Meeting& meeting) {
    const Segment first = meeting.first, second = meeting.second;
    if (first.is_point()) return first.left;
    return point_along(first, [&]<class Number>(const Number& /*kind*/) {
        const auto other = Arrow<Number>::between(second.left, second.right);
        return Ratio<Number>{Arrow<Number>::between(first.left, second.left).cross(other),
                             Arrow<Number>::between(first.left, first.right).cross(other)};
    });
}

Points rounded_points(std::span<const Meeting> meetings) {
    Points points(meetings.size());
    std::ranges::transform(meetings, points.begin(), rounded_point);
    return points;
}

Point rounded_nearest(Hull& hull, Point q) {
    const std::optional<Segment> part = nearest_part_if_outside(hull, q);
    if (!part) return q;
    if (part->is_point()) return part->left;
    return point_along(*part, [&]<class Number>(const Number& /*kind*/) {
        const auto edge = Arrow<Number>::between(part->left, part->right);
        return Ratio<Number>{edge.dot(Arrow<Number>::between(part->left, q)),
                             edge.squared_length()};
    });
}

double rounded_distance_to(Hull& hull, Point q) {
    require_points(hull, "nearest point");
    if (const std::optional<double> settled = distance_to(hull.geometry(), q)) return *settled;
    const Segment part = nearest_part(ready_for_query(hull), q);
    const double distance = root_of(part.is_point() ? squared_distance(part.left, q)
                                                    : squared_height(part.left, part.right, q));
    return std::max(distance, std::numeric_limits<double>::denorm_min());
}

double rounded_area(Hull& hull) {
    return nearest_double(hull.geometry().outline().twice_area(), -1);
}

double rounded_perimeter(Hull& hull) { return hull.geometry().outline().perimeter(); }

// Rounding is monotone, so the best of the rounded lengths is the best length, rounded.
double rounded_diameter(Hull& hull) {
    require_points(hull, "diameter");
    const Outline& outline = hull.geometry().outline();
    if (outline.vertex_count() < 3) {
        const Points ends = outline.vertices();
        return root_of(squared_distance(ends.front(), ends.back()));
    }
    double longest = 0;
    for (const auto& [start, end, ahead, across, behind] : best_stops(outline, Extent::kDiameter)) {
        longest = std::max(longest, root_of(squared_distance(start, across)));
    }
    return longest;
}

double rounded_width(Hull& hull) {
    require_points(hull, "width");
    const Outline& outline = hull.geometry().outline();
    if (outline.vertex_count() < 3) return 0;
    double least = std::numeric_limits<double>::infinity();
    for (const auto& [start, end, ahead, across, behind] : best_stops(outline, Extent::kWidth)) {
        least = std::min(least, root_of(squared_height(start, end, across)));
    }
    return least;
}

Points rounded_rectangle(Hull& hull) {
    const Outline& outline = hull.geometry().outline();
    const Vector<CaliperStop> stops = best_stops(outline, Extent::kRectangleArea);
    if (stops.empty()) return outline.vertices();
    Rectangle best(stops.front());
    for (const CaliperStop& stop : std::span(stops).subspan(1)) {
        if (Rectangle other(stop); other.is_better_than(best)) best = std::move(other);
    }
    Points corners;
    for (const auto& [x, y] : best.corners) {
        corners.push_back({nearest_ratio(x.over, x.under), nearest_ratio(y.over, y.under)});
    }
    return corners;
}

}  // namespace fdh::detail
