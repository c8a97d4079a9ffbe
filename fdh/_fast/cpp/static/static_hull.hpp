// The hull of an array, as row numbers: filter, sort what is left, and scan.
#pragma once

#include <optional>
#include <span>

#include "base/poll.hpp"
#include "base/sort.hpp"
#include "static/staircase.hpp"

namespace fdh::detail {

// Keeps its scratch space from one hull to the next. A hull of a few points allocates nothing.
class StaticHull {
public:
    // Counter-clockwise from the smallest point; of copies, the first row. Nothing if a row is not
    // finite. The result lasts until the next call.
    std::optional<std::span<const RowPoint>> of(const Rows& rows, bool collinear, const Poll& poll);

private:
    static constexpr std::size_t kFew = 32;

    bool gather(const Rows& rows, bool filtered, const Poll& poll);
    void filter_again();

    Staircase staircase_;
    Vector<RowPoint> candidates_, ring_;
    std::array<RowPoint, kFew + 1> few_ring_;
};

struct GroupHulls {
    Vector<std::int64_t> offsets, rows;
};

// One hull for each group from 0 to `count` - 1, empty ones included. Nothing if a row is not
// finite. Throws `std::invalid_argument` for a group out of range.
std::optional<GroupHulls> group_hulls(const Rows& rows, std::span<const std::int64_t> groups,
                                      std::size_t count, bool collinear, const Poll& poll);

}  // namespace fdh::detail
