// Points between a user of the library and the core.
//
// The two have a `Point` each, so that no inline function of the core is compiled with a user's
// flags, or replaced at link time by a copy that was.
#pragma once

#include <algorithm>
#include <fdh/point.hpp>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/point.hpp"

namespace fdh::detail {

inline constexpr const char* kMustBeFinite = "a coordinate must be finite";

[[noreturn, gnu::noinline]] inline void refuse_point() {
    throw std::invalid_argument(kMustBeFinite);
}

// This and `refuse_first_not_finite` compute, so they need the default floating-point mode.
[[gnu::always_inline]] inline Point checked(const fdh::Point& given) {
    const Point p = normalised({given.x, given.y});
    if (!is_finite(p)) refuse_point();
    return p;
}

inline std::string in_row(std::size_t row, const char* complaint) {
    return "row " + std::to_string(row) + ": " + complaint;
}

// For the parts of the core that check each row as they read it.
inline std::span<const Point> unchecked(std::span<const fdh::Point> points) {
    static_assert(sizeof(Point) == sizeof(fdh::Point) && alignof(Point) == alignof(fdh::Point));
    return {reinterpret_cast<const Point*>(points.data()), points.size()};
}

inline void refuse_first_not_finite(std::span<const Point> points) {
    const auto bad = std::ranges::find_if_not(points, is_finite);
    if (bad == points.end()) return;
    throw std::invalid_argument(
        in_row(static_cast<std::size_t>(bad - points.begin()), kMustBeFinite));
}

inline void require_same_length(std::size_t count, const char* things, std::size_t points) {
    if (count == points) return;
    throw std::invalid_argument(std::to_string(count) + ' ' + things + " for " +
                                std::to_string(points) + " points");
}

inline fdh::Point exported(Point p) { return {p.x, p.y}; }

inline std::vector<fdh::Point> exported(std::span<const Point> points) {
    std::vector<fdh::Point> copies(points.size());
    std::ranges::transform(points, copies.begin(), [](Point p) { return exported(p); });
    return copies;
}

}  // namespace fdh::detail
