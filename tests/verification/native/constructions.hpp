// Checks the queries whose answers are constructed, against every edge in GMP's rationals.
#pragma once

#include <cfloat>

#include "checks.hpp"
#include "hull/hull.hpp"
#include "hull/measures.hpp"
#include "hull/overlap.hpp"

namespace fuzz {

using Exact = std::pair<mpq_class, mpq_class>;
using Exacts = std::vector<Exact>;

inline mpq_class turn(const Exact& a, const Exact& b, const Exact& c) {
    return ((b.first - a.first) * (c.second - a.second)) -
           ((b.second - a.second) * (c.first - a.first));
}

// The point of the line through `p` and `q` that is on the line through `a` and `b`.
inline Exact crossing(const Exact& p, const Exact& q, const Exact& a, const Exact& b) {
    const mpq_class share = turn(a, b, p) / (turn(a, b, p) - turn(a, b, q));
    return {p.first + (share * (q.first - p.first)), p.second + (share * (q.second - p.second))};
}

inline Exacts constructed(const core::Vector<core::Meeting>& meetings) {
    Exacts points;
    for (const auto& [one, other] : meetings) {
        points.push_back(one.is_point() ? Exact(pair(one.left))
                                        : crossing(pair(one.left), pair(one.right),
                                                   pair(other.left), pair(other.right)));
    }
    return points;
}

inline std::vector<std::pair<Pair, Pair>> edges_of(const Pairs& hull) {
    std::vector<std::pair<Pair, Pair>> edges;
    for (std::size_t i = 0; i < hull.size(); ++i) {
        edges.emplace_back(hull[i], hull[(i + 1) % hull.size()]);
    }
    return edges;
}

inline bool straddles(Pair p, Pair q, Pair a, Pair b) {
    return model::cross(a, b, a, p) * model::cross(a, b, a, q) < 0;
}

inline Exacts hull_of(Exacts points) {
    std::ranges::sort(points);
    points.erase(std::unique(points.begin(), points.end()), points.end());
    return model::scan(points, [](auto& a, auto& b, auto& c) { return turn(a, b, c) <= 0; });
}

inline void check_line(core::Hull& hull, const Pairs& vertices, Pair a, Pair b) {
    if (vertices.empty() || a == b) return;
    trace("line_intersection", {a, b});
    Exacts on_line;
    for (const auto& [p, q] : edges_of(vertices)) {
        if (model::cross(a, b, a, p) == 0) on_line.emplace_back(p);
        if (straddles(p, q, a, b)) on_line.push_back(crossing(p, q, a, b));
    }
    const core::Segment line{native(std::min(a, b)), native(std::max(a, b))};
    hull.geometry().expect_queries(1);
    expect(core::meets_line(hull.geometry(), line) == !on_line.empty(), "intersects_line");
    expect(constructed(core::line_ends(hull.geometry(), line)) == hull_of(on_line),
           "line_intersection");
}

inline void check_overlap(core::Hull& hull, const Pairs& vertices, const Pairs& points) {
    if (vertices.empty()) return;
    trace("intersection", points);
    core::Hull other(2, {1, 2});
    model::Multiset stored;
    for (const Pair& p : points) other.insert(native(p)), stored.change(p, 1);
    Exacts common;
    for (const auto& [p, q] : edges_of(vertices)) {
        if (model::locate(stored.hull(), p) >= 0) common.emplace_back(p);
        for (const auto& [a, b] : edges_of(stored.hull())) {
            if (straddles(p, q, a, b) && straddles(a, b, p, q)) common.push_back(crossing(p, q, a, b));
        }
    }
    for (const Pair& p : stored.hull()) {
        if (model::locate(vertices, p) >= 0) common.emplace_back(p);
    }
    hull.geometry().expect_queries(1), other.geometry().expect_queries(1);
    expect(core::hulls_meet(hull.geometry(), other.geometry()) == !common.empty(), "intersects");
    expect(constructed(core::common_region(hull.geometry(), other.geometry())) == hull_of(common),
           "intersection");
}

inline mpq_class squared_distance(const Exact& q, const Exact& a, const Exact& b) {
    const mpq_class dx = b.first - a.first, dy = b.second - a.second;
    const mpq_class x = q.first - a.first, y = q.second - a.second;
    mpq_class share = a == b ? mpq_class() : ((x * dx) + (y * dy)) / ((dx * dx) + (dy * dy));
    share = std::clamp(share, mpq_class(0), mpq_class(1));
    return ((x - (share * dx)) * (x - (share * dx))) + ((y - (share * dy)) * (y - (share * dy)));
}

// The nearest point is on an edge that `q` sees.
inline void check_distance(core::Hull& hull, const Pairs& vertices, Pair q) {
    if (vertices.empty() || model::locate(vertices, q) >= 0) return;
    trace("distance", {q});
    std::optional<mpq_class> least;
    for (const auto& [a, b] : edges_of(vertices)) {
        if (model::cross(a, b, a, q) > 0) continue;
        const mpq_class square = squared_distance(q, a, b);
        if (!least || square < *least) least = square;
    }
    hull.geometry().expect_queries(1);
    const core::Segment part = core::nearest_part(hull.geometry(), native(q));
    expect(squared_distance(q, pair(part.left), pair(part.right)) == *least, "nearest");
    if (const std::optional<double> found = core::distance_to(hull.geometry(), native(q))) {
        const mpq_class low = (mpq_class(*found) + std::nextafter(*found, 0)) / 2;
        const mpq_class high = (mpq_class(*found) + std::nextafter(*found, DBL_MAX)) / 2;
        expect(low * low <= *least && *least <= high * high, "distance");
    }
}

}  // namespace fuzz
