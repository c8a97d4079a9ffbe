// A binary number of any length. Sums and products are exact, and nothing overflows.
#pragma once

#include <cstdint>

#include "base/memory.hpp"
#include "exact/exact_sum.hpp"

namespace fdh::detail {

class BigFloat {
public:
    // fraction * 2^exponent, where the fraction is 0 or from 1/2 to 1 in magnitude.
    struct Approximation {
        double fraction;
        int exponent;
    };

    BigFloat() = default;
    // value * 2^exponent, for a finite value.
    explicit BigFloat(double value, int exponent = 0);
    explicit BigFloat(const ExactSum& sum);

    int sign() const { return sign_; }
    // Within a relative error of 2^-51.
    Approximation approximation() const;

    BigFloat operator-() const;
    friend BigFloat operator+(const BigFloat& a, const BigFloat& b) { return sum(a, b, 1); }
    friend BigFloat operator-(const BigFloat& a, const BigFloat& b) { return sum(a, b, -1); }
    friend BigFloat operator*(const BigFloat& a, const BigFloat& b);

private:
    static constexpr int kLimbBits = 64;

    BigFloat(int sign, std::uint64_t magnitude, int exponent);

    static BigFloat sum(const BigFloat& a, const BigFloat& b, int way);
    static bool has_smaller_magnitude(const BigFloat& a, const BigFloat& b);

    int end() const { return first_ + static_cast<int>(limbs_.size()); }
    std::uint64_t limb(int place) const;
    void trim();

    // The magnitude is the sum of limbs_[i] * 2^(64 (first_ + i)). Neither end limb is 0.
    Vector<std::uint64_t> limbs_;
    int first_ = 0;
    int sign_ = 0;
};

}  // namespace fdh::detail
