// One side of the hull as a function of x.
#pragma once

#include "base/poll.hpp"
#include "hull/hull.hpp"

namespace fdh::detail {

// From left to right, without a vertical edge.
Points chain_vertices(Hull& hull, Side side);

// The point of the chain at a finite `x`, if it spans that.
std::optional<Meeting> chain_point(Hull& hull, Side side, double x);

// Writes the double nearest to the chain's height at each x, or NaN outside its span. Throws
// `std::invalid_argument` for an x that is not finite. Another thread may be writing to `xs`.
void nearest_heights(Hull& hull, Side side, std::span<const double> xs, double* heights,
                     const Poll& poll);

}  // namespace fdh::detail
