#include "hull/measures.hpp"

#include "exact/ball.hpp"

namespace fdh::detail {
namespace {

// The best stop has the least cost.
Ball cost_of(const CaliperStop& stop, Extent extent) {
    const auto [start, end, ahead, across, behind] = stop;
    const Offset edge(start, end), reach(start, across);
    if (extent == Extent::kDiameter) return -reach.squared_length();
    const Ball height = edge.cross(reach);
    const Ball factor = extent == Extent::kWidth ? height : edge.dot(Offset(behind, ahead));
    return height / edge.squared_length() * factor;
}

}  // namespace

std::optional<double> distance_to(Geometry& hull, Point q) {
    if (hull.locate(q) != kOutside) return 0.0;
    hull.expect_queries(1);
    const Segment part = nearest_part(hull, q);
    const Offset away(part.left, q), edge(part.left, part.right);
    if (part.is_point()) return away.length().rounded();
    const Ball height = edge.cross(away) / edge.length();
    return (height.high < 0 ? -height : height).rounded();
}

Vector<CaliperStop> best_stops(const Outline& outline, Extent extent) {
    const Points ring = outline.vertices();
    if (ring.size() < 3) return {};
    const auto next = [&](std::size_t at) { return at + 1 == ring.size() ? 0 : at + 1; };
    count_work(4 * ring.size());  // the edge and each jaw go round once

    Vector<CaliperStop> stops;
    Ball least;
    const auto is_beaten = [&](Ball cost) { return (cost - least).is_positive(); };
    std::size_t ahead = 0, across = 0, behind = 0;
    for (std::size_t at = 0; at < ring.size(); ++at) {
        const Segment edge{ring[at], ring[next(at)]};
        while (advance_sign(edge, ring[ahead], ring[next(ahead)]) > 0) ahead = next(ahead);
        if (at == 0) across = ahead;
        while (rise_sign(edge, ring[across], ring[next(across)]) > 0) across = next(across);
        if (at == 0) behind = across;
        while (advance_sign(edge, ring[behind], ring[next(behind)]) < 0) behind = next(behind);
        const CaliperStop stop{edge.left, edge.right, ring[ahead], ring[across], ring[behind]};
        const Ball cost = cost_of(stop, extent);
        if (at == 0 || cost.high + cost.radius < least.high + least.radius) least = cost;
        if (!is_beaten(cost)) stops.push_back(stop);
    }
    std::erase_if(stops, [&](const CaliperStop& stop) { return is_beaten(cost_of(stop, extent)); });
    return stops;
}

}  // namespace fdh::detail
