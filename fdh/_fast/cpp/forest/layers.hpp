// Convex layers, by deleting one boundary after another from a single bucket.
#pragma once

#include <span>

#include "base/memory.hpp"
#include "base/poll.hpp"

namespace fdh::detail {

// Each point's layer, from 1. A layer takes the whole boundary, collinear points and copies too.
// Throws `std::invalid_argument` for a point that is not finite.
Vector<std::int64_t> convex_layers(std::span<const Point> points, const Poll& poll);

}  // namespace fdh::detail
