#include "hull/small_hull.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "exact/predicates.hpp"
#include "exact/vectors.hpp"
#include "static/static_hull.hpp"

namespace fdh::detail {
namespace {

// In log entries read. Updates earn what they would have cost the forest, so a sequence that keeps
// removing vertices soon moves there.
constexpr std::size_t kCreditPerUpdate = 128;
constexpr std::size_t kCostOfALookup = 16;
constexpr std::size_t kSpareLogRoom = 256;

#ifdef FDH_AVX2
[[gnu::target("avx2")]] std::uint64_t points_passed_avx2(Point a, Point b,
                                                         std::span<const Point> points) {
    std::uint64_t passed = 0;
    for (std::size_t at = 0; at < points.size(); at += 4) {
        passed |= certain_turns(four_times(a), four_times(b), four_at(&points[at])).left << at;
    }
    return passed;
}
#endif

// A bit for each point but those that the filter finds strictly left of the line from a to b.
std::uint64_t points_in_doubt(Point a, Point b, std::span<const Point> points) {
    std::uint64_t passed = 0;
    std::size_t at = 0;
#ifdef FDH_AVX2
    if (uses_avx2.load(std::memory_order_relaxed)) {
        at = points.size() / 4 * 4;
        passed = points_passed_avx2(a, b, points.first(at));
    }
#endif
    for (; at < points.size(); ++at) passed |= certain_turns(a, b, points[at]).left << at;
    return ~passed & first_bits(points.size());
}

}  // namespace

bool SmallHull::load() {
    const auto& table = points_->distinct();
    // A batch has sized the table for what is to come. Growing the log would touch twice the pages.
    log_.reserve(std::min(2 * table.slots().size(), max_points_));
    for (const auto& slot : table.slots()) {
        if (!PointTable<Multiset::Distinct>::is_vacant(slot)) log_.push_back(slot.point);
    }
    count_work(table.slots().size());
    credit_ = kCreditPerUpdate * (log_.size() + 1);
    return recompute();
}

bool SmallHull::insert(Point p) {
    const std::size_t stored = points_->distinct().size();
    if (stored > max_points_ || log_.size() > (4 * stored) + kSpareLogRoom) return false;
    credit_ += kCreditPerUpdate;
    log_.push_back(p);
    return size_ < 3 ? recompute() : extend(p);
}

bool SmallHull::remove(Point p) {
    if (log_.size() > (4 * points_->distinct().size()) + kSpareLogRoom) return false;
    credit_ += kCreditPerUpdate;
    if (size_ < 3) return recompute();
    Edges edges = all_edges() & ~turns_to(p).left;
    while (edges != 0 && vertex(lowest_bit(edges)) != p) edges &= edges - 1;
    if (edges == 0) return true;
    if (size_ == 3) return recompute();

    // What the vertex uncovers is beyond the new edge between its neighbours.
    if (!charge(log_.size())) return false;
    const std::size_t at = lowest_bit(edges);
    const Point before = vertex((at == 0 ? size_ : at) - 1), after = vertex(at + 1);
    splice(at, 1, 0);
    set_vertex(size_, vertex(0));
    for (std::size_t first = 0; first < log_.size(); first += kMaskBits) {
        const auto block = std::span(log_).subspan(first, std::min(kMaskBits, log_.size() - first));
        for (auto open = points_in_doubt(before, after, block); open != 0; open &= open - 1) {
            const Point other = block[lowest_bit(open)];
            if (!charge(kCostOfALookup)) return false;
            if (points_->contains(other) && !extend(other)) return false;
        }
    }
    return true;
}

Location SmallHull::locate(Point q) const {
    if (size_ < 3) [[unlikely]] {
        if (size_ == 0) return kOutside;
        const Point a = vertex(0), b = vertex(size_ - 1);  // `recompute` leaves them in order
        return q < a || b < q || orientation(a, b, q) != 0 ? kOutside : kBoundary;
    }
    const CertainTurns turns = turns_to(q);
    Edges edges = all_edges() & ~turns.left;
    if (edges == 0) return kInside;
    if ((edges & turns.right) != 0) return kOutside;
    Location location = kInside;
    for (; edges != 0; edges &= edges - 1) {
        const Point from = vertex(lowest_bit(edges)), to = vertex(lowest_bit(edges) + 1);
        if (q == from || q == to) return kBoundary;
        const int turn = exact_cross_sign(from, to, from, q);
        if (turn < 0) return kOutside;
        if (turn == 0) location = kBoundary;
    }
    return location;
}

SmallHull::Edges SmallHull::all_edges() const { return first_bits(size_); }

// From each edge. The bits past the last edge mean nothing.
[[gnu::always_inline]] inline CertainTurns SmallHull::turns_to(Point q) const {
    count_work(1 + (size_ / 4));
#ifdef FDH_AVX2
    if (uses_avx2.load(std::memory_order_relaxed)) return turns_to_avx2(q);
#endif
    CertainTurns turns;
    for (std::size_t at = 0; at < size_; ++at) {
        turns.add(certain_turns(vertex(at), vertex(at + 1), q), at);
    }
    return turns;
}

#ifdef FDH_AVX2
[[gnu::target("avx2")]] CertainTurns SmallHull::turns_to_avx2(Point q) const {
    CertainTurns turns;
    for (std::size_t at = 0; at < size_; at += 4) {
        const FourPoints from{_mm256_loadu_pd(&xs_[at]), _mm256_loadu_pd(&ys_[at])};
        const FourPoints to{_mm256_loadu_pd(&xs_[at + 1]), _mm256_loadu_pd(&ys_[at + 1])};
        turns.add(certain_turns(from, to, four_times(q)), at);
    }
    return turns;
}
#endif

// Makes `p` a vertex if it is outside. The hull must have an area.
[[gnu::noinline]] bool SmallHull::extend(Point p) {
    const CertainTurns turns = turns_to(p);
    // The edges that `p` is beyond or in line with. If it is outside, they are one run.
    Edges facing = all_edges() & ~turns.left;
    if (facing == 0) return true;
    bool is_outside = (facing & turns.right) != 0;
    for (Edges edges = facing & ~turns.right; edges != 0; edges &= edges - 1) {
        const std::size_t at = lowest_bit(edges);
        const int turn = exact_cross_sign(vertex(at), vertex(at + 1), vertex(at), p);
        facing &= ~(static_cast<Edges>(turn > 0) << at);
        is_outside |= turn < 0;
    }
    if (!is_outside) return true;
    // A vertex goes if both its edges face `p`.
    const Edges before_is_facing = (facing << 1) | (facing >> (size_ - 1));
    const auto lost = static_cast<std::size_t>(std::popcount(facing)) - 1;
    if (size_ - lost == kMaxVertices) return false;
    set_vertex(splice(lowest_bit(facing & ~before_is_facing) + 1, lost, 1), p);
    set_vertex(size_, vertex(0));
    return true;
}

// Puts `room` unwritten vertices in the place of `count` from `first` on, round the ring, and
// returns where they are. The first vertex is not yet repeated at the end.
std::size_t SmallHull::splice(std::size_t first, std::size_t count, std::size_t room) {
    const bool wraps = first + count > size_;
    const std::size_t from = wraps ? first + count - size_ : first + count;
    const std::size_t to = wraps ? 0 : first + room, moved = (wraps ? first : size_) - from;
    for (auto* axis : {&xs_, &ys_}) {
        std::memmove(axis->data() + to, axis->data() + from, moved * sizeof(double));
    }
    size_ = size_ - count + room;
    return wraps ? moved : first;
}

bool SmallHull::recompute() {
    if (!charge(kCostOfALookup * log_.size())) return false;
    std::erase_if(log_, [&](Point p) { return !points_->contains(p); });
    StaticHull hull;
    const auto vertices = hull.of(Rows::of(std::span(log_)), false, [] {});
    if (!vertices || vertices->size() > kMaxVertices) return false;
    size_ = 0;
    for (const Point p : *vertices) set_vertex(size_++, p);
    set_vertex(size_, vertex(0));
    return true;
}

bool SmallHull::charge(std::size_t cost) {
    if (cost > credit_) return false;
    credit_ -= cost;
    count_work(cost);
    return true;
}

}  // namespace fdh::detail
