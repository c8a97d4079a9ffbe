// Hulls of points that do not change. Each is exact, takes O(n log n), and throws
// `std::invalid_argument` for a coordinate that is not finite.
#pragma once

#include <cstddef>
#include <cstdint>
#include <fdh/point.hpp>
#include <span>
#include <vector>

namespace fdh {

enum class Side : std::uint8_t { both, lower, upper };

struct HullOptions {
    bool collinear = false;  // keeps the points on edges too
    Side side = Side::both;  // one chain alone is from left to right, with no vertical edge
};

// The indices of the vertices, counter-clockwise from the smallest (x, y). Of copies, the first.
std::vector<std::size_t> convex_hull(std::span<const Point> points, HullOptions options = {});

// The hull of labels[k] is indices[offsets[k]] up to, but without, indices[offsets[k + 1]].
struct GroupHulls {
    std::vector<std::int64_t> labels;  // sorted and distinct
    std::vector<std::size_t> offsets, indices;
};

// `convex_hull` of each group. `groups` has a label for each point, in any order.
GroupHulls convex_hulls(std::span<const Point> points, std::span<const std::int64_t> groups,
                        HullOptions options = {});

struct GroupMeasures {
    std::vector<std::int64_t> labels;  // as in `GroupHulls`
    std::vector<double> areas, perimeters;
};

// The doubles nearest to the area and the perimeter of each group's hull.
GroupMeasures hull_measures(std::span<const Point> points, std::span<const std::int64_t> groups);

// Each point's layer, from 1 at the outside. A layer takes the whole boundary, copies included.
std::vector<std::size_t> convex_layers(std::span<const Point> points);

}  // namespace fdh
