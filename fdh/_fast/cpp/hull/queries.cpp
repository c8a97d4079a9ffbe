#include "hull/queries.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "hull/overlap.hpp"
#include "hull/searches.hpp"

namespace fdh::detail {
namespace {

Segment line_through(Point a, Point b) {
    if (a == b) throw std::invalid_argument("a line needs two different points");
    return {std::min(a, b), std::max(a, b)};
}

}  // namespace

void require_points(const Hull& hull, const char* wanted) {
    if (is_empty(hull)) throw std::invalid_argument(std::string("an empty hull has no ") + wanted);
}

bool intersects_line(Hull& hull, Point a, Point b) {
    const Segment line = line_through(a, b);
    return !is_empty(hull) && meets_line(ready_for_query(hull), line);
}

Vector<Meeting> line_intersection(Hull& hull, Point a, Point b) {
    const Segment line = line_through(a, b);
    if (is_empty(hull)) return {};
    Vector<Meeting> ends = line_ends(ready_for_query(hull), line);
    if (b < a) std::ranges::reverse(ends);
    return ends;
}

bool intersects(Hull& first, Hull& second) {
    if (is_empty(first) || is_empty(second)) return false;
    if (first.geometry().overlaps_deeply(second.geometry())) return true;
    first.geometry().expect_queries(1);
    return hulls_meet(first.geometry(), ready_for_query(second));
}

Vector<Meeting> intersection(Hull& first, Hull& second) {
    if (is_empty(first) || is_empty(second)) return {};
    return common_region(first.geometry(), second.geometry());
}

std::optional<Segment> nearest_part_if_outside(Hull& hull, Point q) {
    require_points(hull, "nearest point");
    if (hull.geometry().locate(q) != kOutside) return std::nullopt;
    return nearest_part(ready_for_query(hull), q);
}

}  // namespace fdh::detail
