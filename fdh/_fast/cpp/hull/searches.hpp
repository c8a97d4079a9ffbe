// The queries whose answer is an edge, which may join two trees. Each takes O(log^3 n log log n)
// on the forest, and needs `Geometry::expect_queries` first and a hull that is not empty.
#pragma once

#include "exact/segment.hpp"
#include "hull/geometry.hpp"

namespace fdh::detail {

bool meets_line(const Geometry& hull, Segment line);

// The 0, 1 or 2 ends of the line's part in the hull, from left to right.
Vector<Meeting> line_ends(const Geometry& hull, Segment line);

// Twice the outermost vertex of `side` at `x`, or else the edge that passes over `x`, if any does.
std::optional<Segment> part_at(const Geometry& hull, Side side, double x);

bool hulls_meet(const Geometry& first, const Geometry& second);

// For a `q` outside: the edge whose inside holds the nearest point, or twice the nearest vertex.
Segment nearest_part(const Geometry& hull, Point q);

}  // namespace fdh::detail
