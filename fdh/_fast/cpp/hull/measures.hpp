// Distances and rotating calipers, as far as ball arithmetic settles them.
#pragma once

#include <array>

#include "hull/searches.hpp"

namespace fdh::detail {

// The double nearest to the distance from `q` to a hull that is not empty, unless in doubt.
std::optional<double> distance_to(Geometry& hull, Point q);

enum class Extent : std::uint8_t { kDiameter, kWidth, kRectangleArea };

// As `Stop` in fdh/_core/calipers.py: an edge's start and end, then the first vertices after it
// that are furthest ahead, across and behind.
using CaliperStop = std::array<Point, 5>;

// Every stop that may have the greatest diameter, or the least width or area. None if the hull has
// no area.
Vector<CaliperStop> best_stops(const Outline& outline, Extent extent);

}  // namespace fdh::detail
