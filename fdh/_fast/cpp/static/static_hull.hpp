// The hull of an array, as row numbers: filter, sort what is left, and scan.
#pragma once

#include <optional>
#include <span>

#include "base/poll.hpp"
#include "base/sort.hpp"
#include "static/staircase.hpp"

namespace fdh::detail {

inline constexpr std::size_t kRowsBetweenPolls = 128 * Staircase::kBlock;

// Keeps its scratch space from one hull to the next. A hull of a few points allocates nothing.
class StaticHull {
public:
    // Counter-clockwise from the smallest point; of copies, the first row. Nothing if a row is not
    // finite. The result lasts until the next call. With a `side`, it is that chain alone: from
    // left to right, and without a vertical edge.
    std::optional<std::span<const RowPoint>> of(const Rows& rows, bool collinear, const Poll& poll,
                                                std::optional<Side> side = std::nullopt);

private:
    static constexpr std::size_t kFew = 32;

    std::optional<std::span<RowPoint>> ring_of(const Rows& rows, bool collinear, const Poll& poll);
    bool gather(const Rows& rows, bool filtered, const Poll& poll);
    void filter_again();

    Staircase staircase_;
    Vector<RowPoint> candidates_, ring_;
    std::array<RowPoint, kFew + 1> few_ring_;
};

}  // namespace fdh::detail
