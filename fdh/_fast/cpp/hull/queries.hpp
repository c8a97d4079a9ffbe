// Whole queries, as Python and the C++ library both offer them: they take any hull, bring it up to
// date, and throw `std::invalid_argument` for a question that has no answer.
#pragma once

#include <optional>

#include "exact/segment.hpp"
#include "hull/hull.hpp"

namespace fdh::detail {

inline Geometry& ready_for_query(Hull& hull) {
    hull.geometry().expect_queries(1);
    return hull.geometry();
}

inline bool is_empty(const Hull& hull) { return hull.points().size() == 0; }
void require_points(const Hull& hull, const char* wanted);

bool intersects_line(Hull& hull, Point a, Point b);
// The ends of the line's part in the hull, from `a` towards `b`.
Vector<Meeting> line_intersection(Hull& hull, Point a, Point b);

bool intersects(Hull& first, Hull& second);
Vector<Meeting> intersection(Hull& first, Hull& second);

// As `nearest_part`, or nothing if the hull covers `q`.
std::optional<Segment> nearest_part_if_outside(Hull& hull, Point q);

}  // namespace fdh::detail
