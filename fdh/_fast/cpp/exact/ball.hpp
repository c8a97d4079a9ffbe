// Ball arithmetic: a centre of about 100 bits, and a radius that bounds its error. It is the filter
// for lengths, and whatever it leaves open is settled in integers. An overflow makes the radius
// infinite or NaN, which settles nothing. docs/native.md derives each bound.
#pragma once

#include <cmath>
#include <limits>
#include <optional>

#include "base/point.hpp"

namespace fdh::detail {

// The true value is within `radius` of high + low, and |low| is at most 2^-53 |high|.
struct Ball {
    double high = 0, low = 0, radius = 0;

    static constexpr double kOperationError = 0x1p-100;  // of a sum's terms, or of a product
    static constexpr double kCorrectionError = 0x1p-49;  // of a Newton step
    static constexpr double kSharp = 0x1p-60;            // the radius that such a step allows
    static constexpr double kMargin = 1 + 0x1p-40, kUnderflow = 0x1p-1000;

    // Knuth's two-sum, which loses nothing.
    static Ball sum(double a, double b, double radius = 0) {
        const double high = a + b, b_part = high - a, a_part = high - b_part;
        return {high, (a - a_part) + (b - b_part), radius};
    }

    // Covers the roundings of a bound itself, and every underflow.
    static double widened(double bound) { return (bound * kMargin) + kUnderflow; }

    bool is_positive() const { return high > reach(); }
    bool is_sharp() const { return widened(radius) < kSharp * std::fabs(high); }

    // The double nearest to the true value, if all of the ball rounds to one.
    std::optional<double> rounded() const {
        if (high + reach() == high && high - reach() == high) return high;
        return std::nullopt;
    }

    // The same without a branch, for a loop that is to be vectorised.
    double rounded_or(double fallback) const {
        const double above = high + reach(), below = high - reach();
        return above == below ? high : fallback;
    }

    Ball operator-() const { return {-high, -low, radius}; }

    friend Ball operator+(Ball a, Ball b) {
        const Ball head = sum(a.high, b.high);
        const double error = kOperationError * (std::fabs(a.high) + std::fabs(b.high));
        return sum(head.high, head.low + (a.low + b.low), widened(a.radius + b.radius + error));
    }

    friend Ball operator-(Ball a, Ball b) { return a + -b; }

    friend Ball operator*(Ball a, Ball b) {
        const double head = a.high * b.high;
        const double tail = std::fma(a.high, b.high, -head) + ((a.high * b.low) + (a.low * b.high));
        const double spread =
            (std::fabs(a.high) * b.radius) + ((std::fabs(b.high) + b.radius) * a.radius);
        return sum(head, tail, widened(spread + (kOperationError * std::fabs(head))));
    }

    friend Ball operator/(Ball a, Ball b) {
        const Ball guess{a.high / b.high};
        return b.is_sharp() ? corrected(guess.high, a - (b * guess), b.high) : unknown();
    }

    Ball root() const {
        const Ball guess{std::sqrt(std::fabs(high))};
        if (!is_sharp() || high < 0) return unknown();
        return corrected(guess.high, *this - (guess * guess), 2 * guess.high);
    }

private:
    double reach() const { return widened(std::fabs(low) + radius); }
    static Ball unknown() { return {0, 0, std::numeric_limits<double>::infinity()}; }

    // guess + residual / d, for any d within a factor 1 +- 2^-51 of `slope`.
    static Ball corrected(double guess, Ball residual, double slope) {
        const double step = residual.high / slope;
        const double spread = 2 * std::fabs(residual.radius / slope);
        return sum(guess, step, widened(spread + (kCorrectionError * std::fabs(step))));
    }
};

// The vector from one point to another.
struct Offset {
    Ball x, y;

    Offset(Point from, Point to) : x(Ball::sum(to.x, -from.x)), y(Ball::sum(to.y, -from.y)) {}

    Ball dot(const Offset& other) const { return (x * other.x) + (y * other.y); }
    Ball cross(const Offset& other) const { return (x * other.y) - (y * other.x); }
    Ball squared_length() const { return dot(*this); }
    Ball length() const { return squared_length().root(); }
    Ball slope() const { return y / x; }
};

}  // namespace fdh::detail
