// Vector instructions are chosen at run time. Each AVX2 loop has a portable twin.
#pragma once

#include <atomic>
#include <bit>

#include "exact/predicates.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#define FDH_AVX2
#endif

namespace fdh::detail {

// The loops give their verdicts as masks, with a bit for each point or edge.
inline constexpr std::size_t kMaskBits = 64;
// For a count from 1 to 64.
inline std::uint64_t first_bits(std::size_t count) { return UINT64_MAX >> (kMaskBits - count); }
inline std::size_t lowest_bit(std::uint64_t mask) {
    return static_cast<std::size_t>(std::countr_zero(mask));
}

inline bool has_avx2() {
#ifdef FDH_AVX2
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return false;
#endif
}

// Tests turn it off, to reach the twins.
inline std::atomic<bool> uses_avx2{has_avx2()};

#ifdef FDH_AVX2
template <class Loop>
[[gnu::target("avx2,fma"), gnu::flatten]] void compiled_for_avx2(Loop loop) {
    loop();
}
#endif

// Runs portable code, compiled a second time for processors on which `std::fma` is one instruction.
template <class Loop>
void with_avx2(Loop loop) {
#ifdef FDH_AVX2
    if (uses_avx2.load(std::memory_order_relaxed)) {
        compiled_for_avx2(loop);
        return;
    }
#endif
    loop();
}

// What the filter alone can tell.
struct CertainTurns {
    std::uint64_t left = 0, right = 0;

    void add(CertainTurns more, std::size_t at) {
        left |= more.left << at;
        right |= more.right << at;
    }
};

inline CertainTurns certain_turns(Point a, Point b, Point c) {
    const auto [value, bound] = estimate_cross(a, b, a, c);
    return {static_cast<std::uint64_t>(value > bound), static_cast<std::uint64_t>(-value > bound)};
}

#ifdef FDH_AVX2
struct FourPoints {
    __m256d x, y;
};

[[gnu::target("avx2")]] inline FourPoints four_at(const Point* points) {
    const __m256d even = _mm256_loadu2_m128d(&points[2].x, &points[0].x);
    const __m256d odd = _mm256_loadu2_m128d(&points[3].x, &points[1].x);
    return {_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd)};
}

[[gnu::target("avx2")]] inline FourPoints four_times(Point p) {
    return {_mm256_set1_pd(p.x), _mm256_set1_pd(p.y)};
}

[[gnu::target("avx2")]] inline std::uint64_t bits_of(__m256d verdicts) {
    return static_cast<unsigned>(_mm256_movemask_pd(verdicts));
}

// Of the turns a, b, c in each lane. This is `estimate_cross`, operation for operation, so its
// error bound holds.
[[gnu::target("avx2")]] inline CertainTurns certain_turns(const FourPoints& a, const FourPoints& b,
                                                          const FourPoints& c) {
    const __m256d left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    const __m256d sign = _mm256_set1_pd(-0.0);
    const __m256d magnitude = _mm256_andnot_pd(sign, left) + _mm256_andnot_pd(sign, right);
    const __m256d value = left - right, bound = (kRelativeError * magnitude) + kUnderflowError;
    return {bits_of(_mm256_cmp_pd(value, bound, _CMP_GT_OQ)),
            bits_of(_mm256_cmp_pd(-value, bound, _CMP_GT_OQ))};
}
#endif

}  // namespace fdh::detail
