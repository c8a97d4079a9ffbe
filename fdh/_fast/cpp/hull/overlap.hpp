// The region common to two hulls.
#pragma once

#include "hull/searches.hpp"

namespace fdh::detail {

// Its vertices, counter-clockwise from the first, for hulls that are not empty. It is linear in the
// two outlines if the hulls meet. They may be one object.
Vector<Meeting> common_region(Geometry& first, Geometry& second);

}  // namespace fdh::detail
