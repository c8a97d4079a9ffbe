#include "exact/exact_sum.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace fdh::detail {
namespace {

constexpr std::uint64_t kDigitMask = 0xFFFFFFFF;

// The magnitude of a double is mantissa * 2^(shift - 1074).
struct Unpacked {
    std::uint64_t mantissa;
    std::size_t shift;
    bool negative;
};

Unpacked unpack(double value) {
    constexpr std::uint64_t kImplicitBit = std::uint64_t{1} << 52;
    const auto bits = std::bit_cast<std::uint64_t>(value);
    const std::uint64_t fraction = bits & (kImplicitBit - 1);
    const std::size_t biased = (bits >> 52) & 0x7FF;
    const bool negative = (bits >> 63) != 0;
    if (biased == 0) return {fraction, 0, negative};
    return {fraction | kImplicitBit, biased - 1, negative};
}

std::int64_t digit_of(__uint128_t value, int place) {
    return static_cast<std::int64_t>((value >> (place * ExactSum::kDigitBits)) & kDigitMask);
}

// An exponent, and the mantissa moved up to its top bit: pairs compare as the magnitudes do.
std::pair<int, __uint128_t> magnitude_of_product(Unpacked first, Unpacked second) {
    const __uint128_t product = __uint128_t{first.mantissa} * second.mantissa;
    const auto high = static_cast<std::uint64_t>(product >> 64);
    const int zeros = high != 0 ? std::countl_zero(high)
                                : 64 + std::countl_zero(static_cast<std::uint64_t>(product));
    return {static_cast<int>(first.shift + second.shift) - zeros, product << zeros};
}

int sign_of(double value) { return static_cast<int>(value > 0) - static_cast<int>(value < 0); }

}  // namespace

int compare_products(double a, double b, double c, double d) {
    // Rounding is monotone, even where it overflows or underflows.
    if (a * b != c * d) return a * b > c * d ? 1 : -1;
    const int left_sign = sign_of(a) * sign_of(b), right_sign = sign_of(c) * sign_of(d);
    if (left_sign != right_sign) return left_sign > right_sign ? 1 : -1;
    if (left_sign == 0) return 0;
    const auto left = magnitude_of_product(unpack(a), unpack(b));
    const auto right = magnitude_of_product(unpack(c), unpack(d));
    if (left == right) return 0;
    return left > right ? left_sign : -left_sign;
}

void ExactSum::add_product(double a, double b) {
    const Unpacked first = unpack(a), second = unpack(b);
    const __uint128_t product = __uint128_t{first.mantissa} * second.mantissa;
    if (product == 0) return;
    const std::size_t shift = first.shift + second.shift, at = shift / kDigitBits;
    const __uint128_t low = __uint128_t{static_cast<std::uint64_t>(product)} << shift % kDigitBits;
    const __uint128_t high = (product >> 64) << shift % kDigitBits;
    const std::int64_t way = first.negative == second.negative ? 1 : -1;
    digits_[at] += way * digit_of(low, 0);
    digits_[at + 1] += way * digit_of(low, 1);
    digits_[at + 2] += way * (digit_of(low, 2) + digit_of(high, 0));
    digits_[at + 3] += way * digit_of(high, 1);
    digits_[at + 4] += way * digit_of(high, 2);
    first_ = std::min(first_, at);
    end_ = std::max(end_, at + 5);
    if (++products_ == kProductsPerCarry) carry();
}

int ExactSum::sign() const {
    std::int64_t carried = 0;
    std::uint64_t remainders = 0;
    for (const std::int64_t digit : digits()) {
        carried += digit;
        remainders |= static_cast<std::uint64_t>(carried) & kDigitMask;
        carried >>= kDigitBits;
    }
    if (carried < 0) return -1;
    return carried > 0 || remainders != 0 ? 1 : 0;
}

std::span<const std::int64_t> ExactSum::digits() const {
    return std::span(digits_).subspan(first_, first_ < end_ ? end_ - first_ : 0);
}

// Digits end up between -2^31 and 2^31, so a negative sum stays as short as a positive one.
void ExactSum::carry() {
    std::int64_t carried = 0;
    std::size_t at = first_;
    for (; at < end_ || carried != 0; ++at) {
        carried += digits_[at];
        digits_[at] = static_cast<std::int32_t>(carried);
        carried = (carried - digits_[at]) >> kDigitBits;
    }
    end_ = at;
    products_ = 0;
}

}  // namespace fdh::detail
