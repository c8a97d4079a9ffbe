#include "exact/rounding.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace fdh::detail {
namespace {

constexpr std::uint64_t kInfinityBits = std::uint64_t{0x7FF} << 52;

// The positive doubles are in the order of their bits. Infinity rounds as if it were 2^1024.
BigFloat half_of_double(std::uint64_t bits) {
    return bits == kInfinityBits ? BigFloat(1.0, 1023) : BigFloat(std::bit_cast<double>(bits), -1);
}

// Walks to the double nearest to a positive value, from a `guess` that is a few ulps off.
// `excess_over(x)` has the sign of the value less x.
template <class Excess>
double corrected_guess(double guess, Excess excess_over) {
    const auto rounds_above = [&](std::uint64_t bits) {
        const int side = excess_over(half_of_double(bits) + half_of_double(bits + 1)).sign();
        return side > 0 || (side == 0 && bits % 2 == 1);
    };
    auto bits = std::bit_cast<std::uint64_t>(guess);
    while (bits != kInfinityBits && rounds_above(bits)) ++bits;
    while (bits != 0 && !rounds_above(bits - 1)) --bits;
    return std::bit_cast<double>(bits);
}

BigFloat::Approximation approximate_ratio(const BigFloat& over, const BigFloat& under) {
    const BigFloat::Approximation a = over.approximation(), b = under.approximation();
    int exponent = 0;
    const double fraction = std::frexp(a.fraction / b.fraction, &exponent);
    return {fraction, exponent + a.exponent - b.exponent};
}

BigFloat::Approximation approximate_root(BigFloat::Approximation square) {
    const int is_odd = square.exponent & 1;
    return {std::sqrt(square.fraction / (1 + is_odd)), (square.exponent + is_odd) / 2};
}

// A multiple of a unit in the root's last place, at `bits` of precision, which is 64 or more. It is
// within one unit of the root, and is the root if that is such a multiple.
struct RootOnGrid {
    BigFloat root, error_bound;

    // Newton's method. Each step is computed in doubles, and so gains about 50 bits.
    RootOnGrid(const BigFloat& square, int bits) {
        const BigFloat::Approximation first = approximate_root(square.approximation());
        const int unit = first.exponent - bits;
        root = BigFloat(first.fraction, first.exponent);
        for (bool is_close = false;;) {
            const BigFloat residual = square - (root * root);
            if (residual.sign() == 0) return;
            if (is_close) break;
            const auto [fraction, exponent] = approximate_ratio(residual, root + root);
            // A long step is on the grid as it is. A short one is precise to much less than a unit.
            root = root + (exponent - unit > 53
                               ? BigFloat(fraction, exponent)
                               : BigFloat(std::round(std::ldexp(fraction, exponent - unit)), unit));
            is_close = exponent <= unit + 1;
        }
        error_bound = BigFloat(1.0, unit);
    }
};

}  // namespace

double nearest_double(const BigFloat& value) { return nearest_ratio(value, BigFloat(1.0)); }

double nearest_double(const ExactSum& sum, int exponent) {
    // Carried, and after three zeros, so that there are always three digits to take.
    std::array<std::uint32_t, ExactSum::kDigits + 4> digits;
    std::fill_n(digits.begin(), 3, 0);
    std::size_t end = 3;
    std::int64_t carried = 0;
    for (const std::int64_t digit : sum.digits()) {
        digits[end++] = static_cast<std::uint32_t>(carried += digit);
        carried >>= ExactSum::kDigitBits;
    }
    digits[end++] = static_cast<std::uint32_t>(carried);
    while (end > 3 && digits[end - 1] == 0) --end;
    if (end == 3) return 0;

    // 65 bits or more, of which the last stands for all the digits below.
    const auto below = std::span(digits).first(end - 3);
    const bool is_inexact = std::ranges::any_of(below, [](std::uint32_t d) { return d != 0; });
    const __uint128_t head = (__uint128_t{digits[end - 1]} << 64) |
                             (std::uint64_t{digits[end - 2]} << 32) | digits[end - 3] |
                             static_cast<unsigned>(is_inexact);
    const int unit =
        exponent + sum.exponent() + (ExactSum::kDigitBits * (static_cast<int>(end) - 6));
    const int width = 96 - std::countl_zero(digits[end - 1]);
    const int dropped = std::max(width - 53, -1074 - unit);
    if (dropped > width) return 0;
    const __uint128_t almost_half = (__uint128_t{1} << (dropped - 1)) - 1;
    const auto kept = (head + almost_half + ((head >> dropped) & 1)) >> dropped;
    return std::ldexp(static_cast<double>(static_cast<std::int64_t>(kept)), unit + dropped);
}

double nearest_ratio(const BigFloat& over, const BigFloat& under) {
    if (over.sign() == 0) return 0;
    const BigFloat top = over.sign() < 0 ? -over : over, bottom = under.sign() < 0 ? -under : under;
    const auto [fraction, exponent] = approximate_ratio(top, bottom);
    const double magnitude = corrected_guess(std::ldexp(fraction, exponent),
                                             [&](const BigFloat& x) { return top - (x * bottom); });
    return over.sign() == under.sign() ? magnitude : -magnitude;
}

double nearest_root(const BigFloat& over, const BigFloat& under) {
    if (over.sign() == 0) return 0;
    const auto [fraction, exponent] = approximate_root(approximate_ratio(over, under));
    return corrected_guess(std::ldexp(fraction, exponent),
                           [&](const BigFloat& x) { return over - (x * x * under); });
}

// The sum is irrational unless each root is exact. So either the error bound comes to be 0, or the
// sum is on no boundary between two doubles, and the ends of its interval come to agree.
double nearest_sum_of_roots(std::span<const BigFloat> squares) {
    for (int bits = 96;; bits *= 2) {
        BigFloat sum, error_bound;
        for (const BigFloat& square : squares) {
            const RootOnGrid term(square, bits);
            sum = sum + term.root;
            error_bound = error_bound + term.error_bound;
        }
        const double nearest = nearest_double(sum - error_bound);
        if (nearest == nearest_double(sum + error_bound)) return nearest;
    }
}

}  // namespace fdh::detail
