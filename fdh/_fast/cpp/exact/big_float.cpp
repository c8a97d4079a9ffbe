#include "exact/big_float.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace fdh::detail {

BigFloat::BigFloat(int sign, std::uint64_t magnitude, int exponent)
    : limbs_(2), first_(exponent >> 6), sign_(sign) {
    const __uint128_t shifted = __uint128_t{magnitude} << (exponent & (kLimbBits - 1));
    limbs_[0] = static_cast<std::uint64_t>(shifted);
    limbs_[1] = static_cast<std::uint64_t>(shifted >> kLimbBits);
    trim();
}

BigFloat::BigFloat(double value, int exponent) {
    int own = 0;
    const auto mantissa = static_cast<std::uint64_t>(std::frexp(std::fabs(value), &own) * 0x1p53);
    *this = BigFloat(value < 0 ? -1 : 1, mantissa, exponent + own - 53);
}

BigFloat::BigFloat(const ExactSum& sum) {
    int exponent = sum.exponent();
    for (const std::int64_t digit : sum.digits()) {
        const auto magnitude = static_cast<std::uint64_t>(std::abs(digit));
        *this = *this + BigFloat(digit < 0 ? -1 : 1, magnitude, exponent);
        exponent += ExactSum::kDigitBits;
    }
}

BigFloat::Approximation BigFloat::approximation() const {
    const double top =
        static_cast<double>(limb(end() - 1)) + (static_cast<double>(limb(end() - 2)) * 0x1p-64);
    int exponent = 0;
    const double fraction = std::frexp(top, &exponent);
    return {sign_ * fraction, exponent + (kLimbBits * (end() - 1))};
}

BigFloat BigFloat::operator-() const {
    BigFloat negated = *this;
    negated.sign_ = -sign_;
    return negated;
}

// a + way * b.
BigFloat BigFloat::sum(const BigFloat& a, const BigFloat& b, int way) {
    if (b.sign_ == 0) return a;
    if (a.sign_ == 0) return way > 0 ? b : -b;
    const bool adds = a.sign_ == way * b.sign_, swaps = has_smaller_magnitude(a, b);
    const BigFloat &large = swaps ? b : a, &small = swaps ? a : b;
    BigFloat result;
    result.sign_ = swaps ? way * b.sign_ : a.sign_;
    result.first_ = std::min(a.first_, b.first_);
    result.limbs_.resize(static_cast<std::size_t>(large.end() + 1 - result.first_));
    __int128_t carried = 0;
    int place = result.first_;
    for (std::uint64_t& limb : result.limbs_) {
        const __int128_t term = small.limb(place);
        carried += large.limb(place++) + (adds ? term : -term);
        limb = static_cast<std::uint64_t>(carried);
        carried >>= kLimbBits;
    }
    result.trim();
    return result;
}

BigFloat operator*(const BigFloat& a, const BigFloat& b) {
    BigFloat result;
    result.sign_ = a.sign_ * b.sign_;
    result.first_ = a.first_ + b.first_;
    result.limbs_.assign(a.limbs_.size() + b.limbs_.size(), 0);
    for (std::size_t i = 0; i < a.limbs_.size(); ++i) {
        __uint128_t carried = 0;
        for (std::size_t j = 0; j < b.limbs_.size(); ++j) {
            carried += (__uint128_t{a.limbs_[i]} * b.limbs_[j]) + result.limbs_[i + j];
            result.limbs_[i + j] = static_cast<std::uint64_t>(carried);
            carried >>= BigFloat::kLimbBits;
        }
        result.limbs_[i + b.limbs_.size()] = static_cast<std::uint64_t>(carried);
    }
    result.trim();
    return result;
}

bool BigFloat::has_smaller_magnitude(const BigFloat& a, const BigFloat& b) {
    if (a.end() != b.end()) return a.end() < b.end();
    int place = a.end() - 1;
    while (place > std::min(a.first_, b.first_) && a.limb(place) == b.limb(place)) --place;
    return a.limb(place) < b.limb(place);
}

std::uint64_t BigFloat::limb(int place) const {
    return place < first_ || place >= end() ? 0 : limbs_[static_cast<std::size_t>(place - first_)];
}

void BigFloat::trim() {
    while (!limbs_.empty() && limbs_.back() == 0) limbs_.pop_back();
    const auto lowest = std::ranges::find_if(limbs_, [](std::uint64_t limb) { return limb != 0; });
    first_ += static_cast<int>(lowest - limbs_.begin());
    limbs_.erase(limbs_.begin(), lowest);
    if (limbs_.empty()) first_ = sign_ = 0;
}

}  // namespace fdh::detail
