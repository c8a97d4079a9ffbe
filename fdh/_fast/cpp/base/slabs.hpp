// Equal slabs over a range of coordinates.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace fdh::detail {

// Rounding blurs where a slab ends, but every step of `of` is monotone, and that is all that its
// users rely on: a value in an earlier slab is smaller.
class Slabs {
public:
    Slabs() = default;

    // One slab if the range is too wide or too narrow to divide.
    Slabs(double low, double high, std::size_t count) {
        const double scale = high > low ? static_cast<double>(count) / (high - low) : 0;
        if (!std::isfinite(scale) || scale == 0) return;
        low_ = low;
        scale_ = scale;
        last_ = static_cast<std::int64_t>(count) - 1;
    }

    std::size_t count() const { return static_cast<std::size_t>(last_) + 1; }

    // For a value within the range.
    std::size_t of(double value) const {
        const auto slab = static_cast<std::int64_t>((value - low_) * scale_);
        return static_cast<std::size_t>(std::min(slab, last_));
    }

private:
    double low_ = 0, scale_ = 0;
    std::int64_t last_ = 0;
};

}  // namespace fdh::detail
