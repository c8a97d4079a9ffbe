#include "static/staircase.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/sort.hpp"
#include "exact/vectors.hpp"

namespace fdh::detail {
namespace {

constexpr std::size_t kMaxEvenSlabs = 1024;  // their table stays in the first-level cache
constexpr std::size_t kQuantileSlabs = 64;
constexpr std::size_t kMinRowsForQuantiles = 1024;
constexpr std::size_t kProbeSize = 32;

}  // namespace

[[gnu::noinline]] bool Staircase::fit(const Rows& rows, std::size_t step) {
    sample_.resize(rows.size / step);
    rows.slice(0, sample_.size(), step).copy_to(sample_.data());
    count_work(sample_.size());
    if (sample_.size() < kProbeSize || !std::ranges::all_of(sample_, is_finite)) return false;

    const auto slabs = static_cast<std::size_t>(2 * std::sqrt(static_cast<double>(rows.size)));
    std::size_t hidden = 0;
    if (cut_evenly(std::min(slabs, kMaxEvenSlabs))) {
        build_steps();
        hidden = hidden_in_probe();
    }
    // Far outliers, tight clusters and mixed scales crowd into a few even slabs.
    if (2 * hidden < kProbeSize && sample_.size() >= kMinRowsForQuantiles) {
        cut_at_quantiles();
        build_steps();
        hidden = hidden_in_probe();
    }
    return 4 * hidden >= kProbeSize;
}

// Each step is monotone, overflow included. NaN lands in the first slab, which hides nothing.
std::size_t Staircase::even_slab(double x) const {
    const double place = std::min(last_slab_, std::max(0.0, (x - origin_) * scale_));
    return static_cast<std::size_t>(static_cast<std::int64_t>(place));
}

// The number of cuts below x.
std::size_t Staircase::quantile_slab(double x) const {
    std::size_t slab = 0;
    for (std::size_t half = kQuantileSlabs / 2; half != 0; half /= 2) {
        slab += half * static_cast<std::size_t>(cuts_[slab + half - 1].x < x);
    }
    return slab;
}

bool Staircase::cut_evenly(std::size_t count) {
    double low = sample_[0].x, high = low;
    for (const Point p : sample_) {
        low = std::min(low, p.x);
        high = std::max(high, p.x);
    }
    // The end slabs hide nothing, so they get only a sliver of the range.
    const double width = (high - low) / (static_cast<double>(count) - 1.5);
    if (!std::isnormal(width)) return false;
    origin_ = low - (0.75 * width);
    scale_ = 1 / width;
    last_slab_ = static_cast<double>(count - 1);
    cuts_.clear();
    steps_.resize(count);
    return std::isfinite(origin_);
}

void Staircase::cut_at_quantiles() {
    cuts_.resize(kQuantileSlabs - 1);
    for (std::size_t cut = 0; cut < cuts_.size(); ++cut) {
        cuts_[cut] = normalised(sample_[cut * sample_.size() / cuts_.size()]);
    }
    sort_points(cuts_);
    steps_.resize(kQuantileSlabs);
}

void Staircase::build_steps() {
    constexpr double kFar = std::numeric_limits<double>::infinity();
    constexpr Interval kEmpty{kFar, -kFar};
    const auto joined = [](Interval a, Interval b) {
        return Interval{std::min(a.low, b.low), std::max(a.high, b.high)};
    };
    std::ranges::fill(steps_, kEmpty);
    for (const Point p : sample_) {
        Interval& own = steps_[cuts_.empty() ? even_slab(p.x) : quantile_slab(p.x)];
        own = joined(own, {p.y, p.y});
    }
    left_.resize(steps_.size());
    Interval left = kEmpty, right = kEmpty;
    for (std::size_t slab = 0; slab < steps_.size(); ++slab) {
        left_[slab] = left;
        left = joined(left, steps_[slab]);
    }
    for (std::size_t slab = steps_.size(); slab-- > 0;) {
        const Interval own = steps_[slab];
        steps_[slab] = {std::max(left_[slab].low, right.low),
                        std::min(left_[slab].high, right.high)};
        right = joined(right, own);
    }
    count_work(sample_.size() + steps_.size());
}

std::size_t Staircase::hidden_in_probe() const {
    std::array<Point, kProbeSize> probe;
    for (std::size_t at = 0; at < kProbeSize; ++at) {
        probe[at] = sample_[at * sample_.size() / kProbeSize];
    }
    Positions kept;
    return kProbeSize - select(probe, kept);
}

// All masks come first, so that no mispredicted branch interrupts the reading of the block.
[[gnu::noinline]] std::size_t Staircase::select(std::span<const Point> block,
                                                Positions& kept) const {
    count_work(block.size());
    std::array<std::uint64_t, kBlock / kMaskBits> masks;
    const std::size_t mask_count = (block.size() + kMaskBits - 1) / kMaskBits;
    for (std::size_t mask = 0; mask < mask_count; ++mask) {
        const std::span<const Point> rest = block.subspan(mask * kMaskBits);
        masks[mask] = survivors(rest.first(std::min(kMaskBits, rest.size())));
    }
    std::size_t count = 0;
    for (std::size_t mask = 0; mask < mask_count; ++mask) {
        for (std::uint64_t bits = masks[mask]; bits != 0; bits &= bits - 1) {
            kept[count++] = static_cast<std::uint16_t>((mask * kMaskBits) + lowest_bit(bits));
        }
    }
    return count;
}

std::uint64_t Staircase::survivors(std::span<const Point> points) const {
    std::uint64_t hidden = 0;
    std::size_t at = 0;
#ifdef FDH_AVX2
    if (cuts_.empty() && uses_avx2.load(std::memory_order_relaxed)) {
        at = points.size() / 4 * 4;
        hidden = hidden_avx2(points.first(at));
    }
#endif
    for (; at < points.size(); ++at) {
        const Point p = points[at];
        const Interval step = steps_[cuts_.empty() ? even_slab(p.x) : quantile_slab(p.x)];
        const auto above = static_cast<std::uint64_t>(step.low < p.y);
        hidden |= (above & static_cast<std::uint64_t>(p.y < step.high)) << at;
    }
    return ~hidden & first_bits(points.size());
}

#ifdef FDH_AVX2
[[gnu::target("avx2")]] std::uint64_t Staircase::hidden_avx2(std::span<const Point> points) const {
    constexpr std::uintptr_t kBytesAhead = 2048;
    const __m256d first_slab = _mm256_setzero_pd(), last_slab = _mm256_set1_pd(last_slab_);
    const Interval* steps = steps_.data();
    std::uint64_t hidden = 0;
    for (std::size_t at = 0; at < points.size(); at += 4) {
        const auto ahead = reinterpret_cast<std::uintptr_t>(&points[at]) + kBytesAhead;
        // NOLINTNEXTLINE(performance-no-int-to-ptr): it may lie past the array
        __builtin_prefetch(reinterpret_cast<const void*>(ahead));
        const auto [x, y] = four_at(&points[at]);
        // Of NaN and a number, `max` returns its second argument.
        const __m256d place = _mm256_max_pd((x - origin_) * scale_, first_slab);
        const __m128i slabs = _mm256_cvttpd_epi32(_mm256_min_pd(place, last_slab));
        // Four loads: a gather is slower on many processors.
        const auto front = static_cast<std::uint64_t>(slabs[0]);
        const auto back = static_cast<std::uint64_t>(slabs[1]);
        const __m256d even =
            _mm256_loadu2_m128d(&steps[back & UINT32_MAX].low, &steps[front & UINT32_MAX].low);
        const __m256d odd = _mm256_loadu2_m128d(&steps[back >> 32].low, &steps[front >> 32].low);
        const __m256d above = _mm256_cmp_pd(_mm256_unpacklo_pd(even, odd), y, _CMP_LT_OQ);
        const __m256d below = _mm256_cmp_pd(y, _mm256_unpackhi_pd(even, odd), _CMP_LT_OQ);
        hidden |= bits_of(_mm256_and_pd(above, below)) << at;
    }
    return hidden;
}
#endif

}  // namespace fdh::detail
