#include "forest/chain.hpp"

#include <algorithm>
#include <utility>

#include "exact/predicates.hpp"

namespace fdh::detail {
namespace {

// Thins sorted points before a scan, whose every branch is a coin toss. This has no such branch.
void drop_within_chord(Points& points, Side side) {
    if (points.size() <= 2) return;
    count_work(points.size());
    const Point first = points.front(), last = points.back();
    std::size_t kept = 1;
    for (const Point p : std::span(points).subspan(1, points.size() - 2)) {
        points[kept] = p;
        kept += static_cast<std::size_t>(beyond(side, first, last, p) > 0);
    }
    points[kept] = last;
    points.resize(kept + 1);
}

}  // namespace

void keep_vertices(Points& points, Side side) {
    drop_within_chord(points, side);
    count_work(points.size());
    std::size_t kept = 0;
    for (const Point p : points) {
        while (kept >= 2 && beyond(side, points[kept - 2], points[kept - 1], p) >= 0) --kept;
        points[kept++] = p;
    }
    points.resize(kept);
}

Chain::Chain(Side side, Points sorted_points) : side_(side), vertices_(std::move(sorted_points)) {
    keep_vertices(vertices_, side);
    if (vertices_.size() < vertices_.capacity() / 2) vertices_.shrink_to_fit();
}

std::optional<std::size_t> Chain::find(Point p) const {
    count_binary_search(size());
    const std::size_t at = rank_of(vertices_, p);
    if (at < size() && vertices_[at] == p) return at;
    return std::nullopt;
}

std::optional<Range> Chain::hidden_by(Point p) const {
    count_binary_search(size());
    std::size_t first = rank_of(vertices_, p), end = first;
    const auto clears = [&](std::size_t edge) {
        return beyond(side_, vertices_[edge], vertices_[edge + 1], p);
    };
    if (end < size() && (vertices_[end] == p || (first > 0 && clears(first - 1) <= 0))) {
        return std::nullopt;
    }
    while (first >= 2 && clears(first - 2) >= 0) --first;
    while (end + 1 < size() && clears(end) >= 0) ++end;
    count_work(end - first);
    return Range{first, end};
}

void splice(Points& points, Range range, std::span<const Point> fresh) {
    const std::size_t old_count = range.end - range.first;
    const auto at = [&](std::size_t index) {
        return points.begin() + static_cast<std::ptrdiff_t>(index);
    };
    count_work(fresh.size() + (fresh.size() == old_count ? 0 : points.size() - range.end));
    if (fresh.size() > old_count) {
        points.insert(at(range.end), fresh.size() - old_count, Point{});
    } else {
        points.erase(at(range.first + fresh.size()), at(range.end));
    }
    std::ranges::copy(fresh, at(range.first));
}

}  // namespace fdh::detail
