// Constructed values as the nearest doubles. Python gets them as fractions, and settles in its own
// integers what the balls leave in doubt; here `BigFloat` does.
#pragma once

#include <span>

#include "base/memory.hpp"
#include "exact/segment.hpp"
#include "hull/queries.hpp"

namespace fdh::detail {

Point rounded_point(const Meeting& meeting);
Points rounded_points(std::span<const Meeting> meetings);

// Each is the method of `fdh::Hull` of that name.
Point rounded_nearest(Hull& hull, Point q);
double rounded_distance_to(Hull& hull, Point q);
double rounded_area(Hull& hull);
double rounded_perimeter(Hull& hull);
double rounded_diameter(Hull& hull);
double rounded_width(Hull& hull);
Points rounded_rectangle(Hull& hull);

}  // namespace fdh::detail
