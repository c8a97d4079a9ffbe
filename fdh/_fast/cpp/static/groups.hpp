// The static hulls of many groups of rows at once.
//
// The groups are numbered from 0 to `count` - 1, and some may be empty. Each function gives nothing
// if a row is not finite, and throws `std::invalid_argument` for a group out of range.
#pragma once

#include "static/static_hull.hpp"

namespace fdh::detail {

struct GroupHulls {
    Vector<std::int64_t> offsets, rows;
};

std::optional<GroupHulls> group_hulls(const Rows& rows, std::span<const std::int64_t> groups,
                                      std::size_t count, bool collinear, const Poll& poll,
                                      std::optional<Side> side = std::nullopt);

// The nearest doubles, and NaN for an empty group.
struct GroupMeasures {
    Vector<double> areas, perimeters;
};

std::optional<GroupMeasures> group_measures(const Rows& rows, std::span<const std::int64_t> groups,
                                            std::size_t count, const Poll& poll);

}  // namespace fdh::detail
