// Cases that are too large or too particular for seeded bytes to reach.
#pragma once

#include "hull/batch.hpp"
#include "checks.hpp"

namespace fuzz {

inline void check_products_that_round_alike() {
    constexpr double kValues[] = {0, 0x1p-1074, -0x1p-1074, 0x3p-600, 0x1p1000, -0x3p1000};
    for (const double a : kValues)
        for (const double b : kValues)
            for (const double c : kValues)
                for (const double d : kValues) {
                    const int expected = sgn((mpq_class(a) * b) - (mpq_class(c) * d));
                    expect(core::compare_products(a, b, c, d) == expected, "compare_products");
                }
}

inline void check_a_sum_that_carries() {
    constexpr int kTerms = 70'000;
    for (const double factor : {0.1, -0x1.fffffffffffffp29}) {
        core::ExactSum sum;
        for (int term = 0; term < kTerms; ++term) sum.add_product(factor, 0.7);
        expect(value_of(sum) == mpq_class(factor) * 0.7 * kTerms, "a long sum");
    }
}

// A lens with a vertex above and below each whole x, so that the answers are known.
inline void check_an_outline_beyond_the_cache() {
    constexpr int kReach = 4200;
    const auto height = [](double x) { return (kReach * kReach) - (x * x); };
    core::Hull hull(1024, {1, 2});
    std::vector<core::Point> rows;
    std::vector<std::int8_t> expected;
    for (int x = -kReach; x <= kReach; ++x) {
        for (const int side : {1, -1}) hull.insert({x + 0.0, (side * height(x)) + 0.0});
    }
    for (int x = -kReach - 3; x <= kReach + 3; x += 3) {
        const double y = x % 5 == 0 ? 0 : (x % 2 == 0 ? 1 : -1) * (height(x) + (x % 7 % 2));
        rows.push_back({x + 0.0, y + 0.0});
        expected.push_back(std::fabs(y) < height(x) ? 1 : std::fabs(y) == height(x) ? 0 : -1);
    }
    const std::vector<std::int8_t> codes(rows.size(), 0);
    std::vector<std::int8_t> answers(rows.size(), 2);
    hull.geometry().outline();
    core::run_batch(hull, {codes, rows, answers.data()}, [] {}, [] {});
    expect(answers == expected, "a batch on a large outline");
}

}  // namespace fuzz
