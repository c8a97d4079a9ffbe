// Sorting and merging points.
#pragma once

#include <span>

#include "base/memory.hpp"

namespace fdh::detail {

struct RowPoint : Point {
    std::int64_t row;
};

// By distribution into slabs: about linear on smooth data, and O(n log n) on any. It is stable.
void sort_points(Points& points);
void sort_points(Vector<RowPoint>& points, Vector<RowPoint>& scratch);

Points merge_points(std::span<const Point> first, std::span<const Point> second);

// Takes from two sorted multisets what they have in common.
void cancel_common(Points& first, Points& second);

}  // namespace fdh::detail
