#include "static/static_hull.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "exact/predicates.hpp"
#include "exact/vectors.hpp"

namespace fdh::detail {
namespace {

constexpr std::size_t kMinFiltered = 48;

// Odd, so as not to keep in step with the rows of an image.
std::size_t sample_step(std::size_t rows, std::size_t wanted) {
    return std::min<std::size_t>(rows / wanted, 31) | 1;
}

#ifdef FDH_AVX2
// Reads and writes up to three entries past `count`.
[[gnu::target("avx2")]] void rank_points_avx2(const Point* points, std::size_t count,
                                              std::int64_t* ranks) {
    for (std::size_t at = 0; at < count; at += 4) {
        const auto [x, y] = four_at(points + at);
        __m256i rank = _mm256_setzero_si256();
        for (const Point& other : std::span(points, count)) {
            const auto [other_x, other_y] = four_times(other);
            const __m256d tie_won = _mm256_and_pd(_mm256_cmp_pd(other_x, x, _CMP_EQ_OQ),
                                                  _mm256_cmp_pd(other_y, y, _CMP_LT_OQ));
            const __m256d is_left = _mm256_or_pd(_mm256_cmp_pd(other_x, x, _CMP_LT_OQ), tie_won);
            rank -= _mm256_castpd_si256(is_left);  // true is -1
        }
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(ranks + at), rank);
    }
}
#endif

// How many points are left of each. For a few, comparing all pairs beats a sort's branches.
void rank_points(const Point* points, std::size_t count, std::int64_t* ranks) {
#ifdef FDH_AVX2
    if (uses_avx2.load(std::memory_order_relaxed)) {
        rank_points_avx2(points, count, ranks);
        return;
    }
#endif
    for (std::size_t at = 0; at < count; ++at) {
        const Point p = points[at];
        ranks[at] = std::count_if(points, points + count, [=](Point other) { return other < p; });
    }
}

// Graham's scan of sorted, distinct points. `ring` has room for one more than there are.
std::span<RowPoint> scan_ring(std::span<const RowPoint> sorted, RowPoint* ring, bool collinear) {
    const std::size_t size = sorted.size();
    count_work(size);
    if (size <= 2) return {ring, std::ranges::copy(sorted, ring).out};

    // Points below the chord fill the ring from its front, and those above from its back, which
    // is counter-clockwise order. Writing to both ends spares a branch that would be a coin toss.
    const RowPoint first = sorted.front(), last = sorted.back();
    std::size_t lower_end = 0, upper_start = 0;
    for (int chord_side = 0;;) {
        lower_end = 1;
        upper_start = size;
        for (const RowPoint& p : sorted.subspan(1, size - 2)) {
            const int side = (2 * orientation(first, last, p)) + chord_side;
            ring[lower_end] = ring[upper_start - 1] = p;
            lower_end += static_cast<std::size_t>(side < 0);
            upper_start -= static_cast<std::size_t>(side > 0);
        }
        const bool chord_is_edge = lower_end == 1 || upper_start == size;
        if (!collinear || !chord_is_edge || lower_end + 1 == upper_start) break;
        chord_side = lower_end == 1 ? -1 : 1;  // again, for the points on that edge
    }
    ring[0] = ring[size] = first;
    ring[lower_end] = last;

    const int least_turn = collinear ? 0 : 1;
    RowPoint* top = ring;
    for (const auto chain : {std::span(ring + 1, ring + lower_end + 1),
                             std::span(ring + upper_start, ring + size + 1)}) {
        const RowPoint* start = top;
        for (const RowPoint p : chain) {
            while (top != start && orientation(top[-1], *top, p) < least_turn) --top;
            *++top = p;
        }
    }
    return {ring, top};  // without the first point's second visit
}

// Sorts at most `kRoom` rows, and keeps the first of copies. Nothing if one is not finite.
template <std::size_t kRoom>
std::optional<std::size_t> sort_few(const Rows& rows, std::array<RowPoint, kRoom>& sorted) {
    static_assert(kRoom % 4 == 0 && kRoom <= 64);
    std::array<Point, kRoom + 3> points;
    rows.copy_to(points.data());
    std::fill_n(&points[rows.size], 3, Point{});
    if (!std::all_of(points.data(), &points[rows.size], is_finite)) return std::nullopt;

    std::array<std::int64_t, kRoom> ranks;
    rank_points(points.data(), rows.size, ranks.data());
    std::array<std::size_t, kRoom> row_of_rank;
    std::uint64_t taken = 0;
    for (std::size_t row = rows.size; row-- > 0;) {
        row_of_rank[static_cast<std::size_t>(ranks[row])] = row;
        taken |= std::uint64_t{1} << ranks[row];
    }
    std::size_t count = 0;
    for (; taken != 0; taken &= taken - 1) {
        const std::size_t row = row_of_rank[static_cast<std::size_t>(std::countr_zero(taken))];
        sorted[count++] = {normalised(points[row]), static_cast<std::int64_t>(row)};
    }
    return count;
}

// Of a ring, which it may reorder.
std::span<const RowPoint> chain_of(std::span<RowPoint> ring, Side side) {
    if (ring.size() < 2) return ring;
    const auto last = std::ranges::max_element(ring, std::less<>());
    std::span<RowPoint> chain(ring.begin(), last + 1);
    // The points of a hull without area come once each, and are both chains.
    if (side == kUpper && orientation(ring[0], ring[1], ring.back()) != 0) {
        last[-1] = ring[0];
        std::reverse(last, ring.end());
        chain = {last - 1, ring.end()};
    }
    while (side == kUpper && chain.size() > 1 && chain[0].x == chain[1].x) chain = chain.subspan(1);
    while (side == kLower && chain.size() > 1 && chain.back().x == chain.end()[-2].x) {
        chain = chain.first(chain.size() - 1);
    }
    return chain;
}

}  // namespace

[[gnu::noinline]] std::optional<std::span<const RowPoint>> StaticHull::of(
    const Rows& rows, bool collinear, const Poll& poll, std::optional<Side> side) {
    const std::optional<std::span<RowPoint>> ring = ring_of(rows, collinear, poll);
    if (!ring) return std::nullopt;
    return side ? chain_of(*ring, *side) : *ring;
}

std::optional<std::span<RowPoint>> StaticHull::ring_of(const Rows& rows, bool collinear,
                                                       const Poll& poll) {
    if (rows.size <= kFew) {
        std::array<RowPoint, kFew> sorted;
        const std::optional<std::size_t> count = sort_few(rows, sorted);
        if (!count) return std::nullopt;
        return scan_ring(std::span(sorted).first(*count), few_ring_.data(), collinear);
    }
    const bool filtered =
        rows.size >= kMinFiltered && staircase_.fit(rows, sample_step(rows.size, 1024));
    if (!gather(rows, filtered, poll)) return std::nullopt;
    if (filtered) filter_again();
    sort_points(candidates_, ring_);
    if (candidates_.size() > kRowsBetweenPolls) poll();
    candidates_.erase(std::ranges::unique(candidates_, std::equal_to<>()).begin(),
                      candidates_.end());
    ring_.clear();
    ring_.resize(candidates_.size() + 1);
    return scan_ring(candidates_, ring_.data(), collinear);
}

// A point is checked after it is copied, so what is sorted is finite whatever other threads do.
bool StaticHull::gather(const Rows& rows, bool filtered, const Poll& poll) {
    candidates_.clear();
    candidates_.reserve(filtered ? Staircase::kBlock + (rows.size / 16) : rows.size);
    std::array<Point, Staircase::kBlock> buffer;
    Staircase::Positions kept;
    if (!filtered) std::iota(kept.begin(), kept.end(), std::uint16_t{0});
    for (std::size_t first = 0; first < rows.size; first += buffer.size()) {
        if (first % kRowsBetweenPolls == 0 && first != 0) poll();
        const std::span<const Point> block =
            rows.slice(first, std::min(buffer.size(), rows.size - first)).view(buffer.data());
        const std::size_t count = filtered ? staircase_.select(block, kept) : block.size();
        count_work(count);
        std::size_t end = candidates_.size();
        candidates_.resize(end + count);
        for (const std::size_t at : std::span(kept).first(count)) {
            const Point p = normalised(block[at]);
            if (!is_finite(p)) return false;
            if (end != 0 && p == candidates_[end - 1]) continue;
            candidates_[end++] = {p, static_cast<std::int64_t>(first + at)};
        }
        candidates_.resize(end);
    }
    return true;
}

// The survivors are a better sample. Each round but the last halves them, so all are linear.
void StaticHull::filter_again() {
    std::array<Point, Staircase::kBlock> buffer;
    Staircase::Positions kept;
    while (candidates_.size() >= 4 * kMinFiltered) {
        const Rows rows = Rows::of(std::span(candidates_));
        if (!staircase_.fit(rows, sample_step(rows.size, 16384))) return;
        std::size_t end = 0;
        for (std::size_t first = 0; first < rows.size; first += buffer.size()) {
            const Rows block = rows.slice(first, std::min(buffer.size(), rows.size - first));
            const std::size_t count = staircase_.select(block.view(buffer.data()), kept);
            for (const std::size_t at : std::span(kept).first(count)) {
                candidates_[end++] = candidates_[first + at];
            }
        }
        candidates_.resize(end);
        if (2 * end > rows.size) return;
    }
}

}  // namespace fdh::detail
