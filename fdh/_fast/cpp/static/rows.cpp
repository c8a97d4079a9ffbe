#include "static/rows.hpp"

#include <cstring>
#include <limits>
#include <type_traits>

namespace fdh::detail {
namespace {

template <class Number>
double double_at(const char* place) {
    Number value{};
    std::memcpy(&value, place, sizeof(value));  // it may not be aligned
    if constexpr (std::is_same_v<Number, std::int64_t>) {
        constexpr std::int64_t kAlwaysExact = std::int64_t{1} << 53;
        if (value < -kAlwaysExact || value > kAlwaysExact) [[unlikely]] {
            return std::numeric_limits<double>::quiet_NaN();
        }
    }
    return static_cast<double>(value);
}

template <class Number>
void copy_rows(const Rows rows, Point* target) {
    for (std::size_t row = 0; row < rows.size; ++row) {
        const char* x = rows.slice(row, 1).data;
        target[row] = {double_at<Number>(x), double_at<Number>(x + rows.column_stride)};
    }
}

}  // namespace

[[gnu::noinline]] void Rows::copy_to(Point* target) const {
    switch (type) {
        case Type::kDouble:
            copy_rows<double>(*this, target);
            break;
        case Type::kFloat:
            copy_rows<float>(*this, target);
            break;
        case Type::kInt32:
            copy_rows<std::int32_t>(*this, target);
            break;
        case Type::kInt64:
            copy_rows<std::int64_t>(*this, target);
            break;
    }
}

std::span<const Point> Rows::view(Point* buffer) const {
    if (is_packed()) return {reinterpret_cast<const Point*>(data), size};
    copy_to(buffer);
    return {buffer, size};
}

}  // namespace fdh::detail
