// What the files of the fuzz target share: how to fail, and how to print a call.
#pragma once

#include <bit>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <ranges>

#include "exact/exact_sum.hpp"
#include "input.hpp"

namespace fuzz {

namespace core = fdh::detail;

using model::Pairs;

inline const bool prints_trace = std::getenv("FDH_TRACE") != nullptr;

inline void expect(bool holds, const char* what) {
    if (holds) return;
    std::fprintf(stderr, "wrong: %s\n", what);
    std::abort();
}

inline void trace(const char* operation, const Pairs& points = {}) {
    if (!prints_trace) return;
    std::printf("%s", operation);
    for (const Pair& p : points) {
        char x[32] = "", y[32] = "";
        std::to_chars(x, x + 31, p.first), std::to_chars(y, y + 31, p.second);
        std::printf(" %s %s", x, y);
    }
    std::printf("\n");
    std::fflush(stdout);
}

inline core::Point native(Pair p) { return {p.first, p.second}; }
inline Pair pair(core::Point p) { return {p.x, p.y}; }

inline mpq_class value_of(const core::ExactSum& sum) {
    mpq_class value;
    for (const std::int64_t digit : std::views::reverse(sum.digits())) {
        value = (value << 32) + static_cast<long>(digit);
    }
    return sum.exponent() < 0 ? mpq_class(value >> -sum.exponent()) : value << sum.exponent();
}

// Infinity rounds as if it were 2^1024. A tie goes to the even one, unless there is `slack`.
inline bool is_nearest(double found, const mpq_class& value, const mpq_class& slack = 0) {
    const auto gap = [&](double x) -> mpq_class {
        return abs(value - (std::isinf(x) ? mpq_class(x > 0 ? 1 : -1) << 1024 : mpq_class(x)));
    };
    const bool wins_ties = slack > 0 || std::bit_cast<std::uint64_t>(found) % 2 == 0;
    return !std::isnan(found) && std::ranges::all_of(std::array{-HUGE_VAL, HUGE_VAL}, [&](double way) {
        const int lead = cmp(gap(std::nextafter(found, way)) + slack, gap(found));
        return lead > 0 || (lead == 0 && wins_ties);
    });
}

// For a value that is known to about 128 bits.
inline bool is_nearest(double found, const mpf_class& value) {
    return is_nearest(found, mpq_class(value), mpq_class(value) >> 110);
}

}  // namespace fuzz
