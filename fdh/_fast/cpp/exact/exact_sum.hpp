// A sum of products of doubles, held as one long fixed-point integer. Nothing is ever rounded.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "base/point.hpp"

namespace fdh::detail {

// The sign of a * b - c * d: much quicker than a sum of the two.
int compare_products(double a, double b, double c, double d);

class ExactSum {
public:
    static constexpr int kDigitBits = 32;
    static constexpr int kFractionBits = 2 * 1074;
    // A product is below 2^2048, and 64 bits more are room for any number of terms.
    static constexpr std::size_t kDigits = ((kFractionBits + 2048 + 64) / kDigitBits) + 2;

    void add_product(double a, double b);
    void add_cross(Point a, Point b) {
        add_product(a.x, b.y);
        add_product(-a.y, b.x);
    }

    int sign() const;

    // The sum is that of digits()[i] * 2^(32 i + exponent()). Digits may have either sign.
    std::span<const std::int64_t> digits() const;
    int exponent() const { return (static_cast<int>(first_) * kDigitBits) - kFractionBits; }

private:
    // A product adds less than 2^33 to a digit, so carries can wait this long.
    static constexpr std::uint32_t kProductsPerCarry = 1U << 16;

    void carry();

    std::array<std::int64_t, kDigits> digits_{};
    std::size_t first_ = kDigits, end_ = 0;  // the digits in use
    std::uint32_t products_ = 0;
};

}  // namespace fdh::detail
