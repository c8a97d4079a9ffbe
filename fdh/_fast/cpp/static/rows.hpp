// A caller's array of points, read where it lies, whatever its number type and strides.
#pragma once

#include <span>

#include "base/point.hpp"

namespace fdh::detail {

// The values are unchecked, and another thread may be writing to them.
struct Rows {
    enum class Type : std::uint8_t { kDouble, kFloat, kInt32, kInt64 };

    const char* data;
    std::size_t size;
    std::ptrdiff_t row_stride, column_stride;  // in bytes
    Type type;

    template <class P>
    static Rows of(std::span<P> points) {
        return {reinterpret_cast<const char*>(points.data()), points.size(), sizeof(P),
                sizeof(double), Type::kDouble};
    }

    // `count` rows, `step` apart.
    Rows slice(std::size_t first, std::size_t count, std::size_t step = 1) const {
        return {data + (static_cast<std::ptrdiff_t>(first) * row_stride), count,
                row_stride * static_cast<std::ptrdiff_t>(step), column_stride, type};
    }

    // Nothing is rounded: an integer past 2^53 becomes NaN.
    void copy_to(Point* target) const;

    // Whether they lie as an array of `Point` does.
    bool is_packed() const {
        return type == Type::kDouble && row_stride == sizeof(Point) &&
               column_stride == sizeof(double) &&
               reinterpret_cast<std::uintptr_t>(data) % alignof(Point) == 0;
    }

    // The rows in place if they are packed, and otherwise their copy in `buffer`.
    std::span<const Point> view(Point* buffer) const;
};

}  // namespace fdh::detail
