#include "base/sort.hpp"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

#include "base/slabs.hpp"

namespace fdh::detail {
namespace {

constexpr std::size_t kInsertionSortLimit = 24;
constexpr std::size_t kFitsInCache = 32768;
constexpr std::size_t kMaxStreams = 2048;

template <class P>
[[gnu::noinline]] void insertion_sort(std::span<P> points) {
    std::size_t moves = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const P p = points[i];
        std::size_t at = i;
        for (; at > 0 && p < points[at - 1]; --at) points[at] = points[at - 1];
        points[at] = p;
        moves += i - at;
    }
    count_work(points.size() + moves);
}

template <class P>
std::pair<double, double> extent(std::span<P> points, double Point::* axis) {
    double low = points[0].*axis, high = low;
    for (const Point& p : points) {
        low = std::min(low, p.*axis);
        high = std::max(high, p.*axis);
    }
    return {low, high};
}

// Slabs that each span equally many doubles. They divide any range, however its scales are mixed.
class RadixSlabs {
public:
    RadixSlabs(double low, double high, std::size_t count)
        : low_(ordinal(low)),
          range_(ordinal(high) - low_),
          shift_(static_cast<int>(std::bit_width(range_ / count))) {}

    std::size_t count() const { return (range_ >> shift_) + 1; }
    std::size_t of(double value) const { return (ordinal(value) - low_) >> shift_; }

private:
    static std::uint64_t ordinal(double value) {
        const auto bits = std::bit_cast<std::int64_t>(value);
        return static_cast<std::uint64_t>(bits ^ ((bits >> 63) | INT64_MIN));
    }

    std::uint64_t low_, range_;
    int shift_;
};

// Returns where each slab ends in `target`.
template <class P, class AnySlabs>
Vector<std::size_t> scatter(std::span<P> source, std::span<P> target, double Point::* axis,
                            const AnySlabs slabs) {
    Vector<std::size_t> cursors(slabs.count(), 0);
    for (const P& p : source) ++cursors[slabs.of(p.*axis)];
    std::size_t start = 0;
    for (std::size_t& cursor : cursors) start += std::exchange(cursor, start);
    for (const P& p : source) target[cursors[slabs.of(p.*axis)]++] = p;
    count_work(3 * source.size());
    return cursors;
}

// Sorts `points`, with as much `scratch`. A slab that gets over half of them is divided by radix
// next, which takes at least three bits off its range. So the depth is O(log n).
template <class P>
[[gnu::noinline]] void distribute(std::span<P> points, std::span<P> scratch, bool by_radix) {
    const std::size_t size = points.size();
    count_work(size);
    if (std::is_sorted(points.begin(), points.end())) return;
    double Point::* axis = &Point::x;
    auto [low, high] = extent(points, axis);
    if (low == high) {
        axis = &Point::y;
        std::tie(low, high) = extent(points, axis);
    }
    const std::size_t count = size <= kFitsInCache ? size : std::min(size / 1024, kMaxStreams);
    const Slabs even(low, high, count);
    const Vector<std::size_t> ends =
        by_radix || even.count() == 1 ? scatter(points, scratch, axis, RadixSlabs(low, high, count))
                                      : scatter(points, scratch, axis, even);

    // Small slabs are sorted many at a time. Each part goes back while it is still in the cache.
    std::size_t start = 0, sorted_to = 0;
    const auto take_back = [&](std::size_t end) {
        const std::span<P> part = points.subspan(sorted_to, end - sorted_to);
        std::ranges::copy(scratch.subspan(sorted_to, part.size()), part.begin());
        sorted_to = end;
        return part;
    };
    for (const std::size_t end : ends) {
        if (end - start > kInsertionSortLimit) {
            insertion_sort(take_back(start));
            distribute(take_back(end), scratch.first(end - start), 2 * (end - start) > size);
        }
        start = end;
    }
    insertion_sort(take_back(size));
}

template <class P>
void sort_with(Vector<P>& points, Vector<P>& scratch) {
    if (points.size() <= kInsertionSortLimit) {
        insertion_sort(std::span(points));
        return;
    }
    scratch.clear();
    scratch.resize(points.size() + 1);  // the static hull's scan reuses it, and needs one more
    distribute(std::span(points), std::span(scratch), false);
}

}  // namespace

void sort_points(Points& points) {
    Points scratch;
    sort_with(points, scratch);
}

void sort_points(Vector<RowPoint>& points, Vector<RowPoint>& scratch) {
    sort_with(points, scratch);
}

Points merge_points(std::span<const Point> first, std::span<const Point> second) {
    Points merged(first.size() + second.size());
    auto a = first.begin(), b = second.begin();
    auto out = merged.begin();
    while (a != first.end() && b != second.end()) {
        const std::ptrdiff_t from_second = *b < *a ? 1 : 0;
        const std::array<const Point*, 2> heads{&*a, &*b};  // a branch here would be a coin toss
        *out++ = *heads[static_cast<std::size_t>(from_second)];
        a += 1 - from_second;
        b += from_second;
    }
    std::copy(b, second.end(), std::copy(a, first.end(), out));
    count_work(merged.size());
    return merged;
}

void cancel_common(Points& first, Points& second) {
    count_work(first.size() + second.size());
    auto a = first.begin(), kept_a = a, b = second.begin(), kept_b = b;
    while (a != first.end() && b != second.end()) {
        if (*a < *b) {
            *kept_a++ = *a++;
        } else if (*b < *a) {
            *kept_b++ = *b++;
        } else {
            ++a;
            ++b;
        }
    }
    first.erase(kept_a, a);
    second.erase(kept_b, b);
}

}  // namespace fdh::detail
