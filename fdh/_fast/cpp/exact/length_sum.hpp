// The length of a closed path whose edges come and go.
#pragma once

#include <optional>
#include <span>

#include "exact/exact_sum.hpp"

namespace fdh::detail {

// Each edge's length is computed to about 95 bits, at any scale, and those values are summed
// exactly. So an edge that is taken away leaves no error behind.
class LengthSum {
public:
    // The edges of a path. With a `sign` of -1, it takes away edges that were added the same way.
    void add(std::span<const Point> path, double sign);

    // The double nearest to the length, unless that is within 2^-89 of a tie.
    std::optional<double> rounded() const;

    bool operator==(const LengthSum& other) const;

private:
    void add_edge(Point a, Point b, double sign);

    ExactSum sum_;
};

// The double nearest to the length of a ring of two or more distinct points, in long integers. It
// settles ties, and takes a few microseconds an edge.
double nearest_perimeter(std::span<const Point> ring);

}  // namespace fdh::detail
