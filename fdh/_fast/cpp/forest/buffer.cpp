#include "forest/buffer.hpp"

#include <utility>

#include "base/sort.hpp"

namespace fdh::detail {

// Of the points that were here, only the vertices need scanning again.
void Buffer::insert(std::span<const Point> sorted_points) {
    points_ = merge_points(points_, sorted_points);
    for (const Side side : kSides) {
        Points candidates = merge_points(chains_[side].vertices(), sorted_points);
        chains_[side] = Chain(side, std::move(candidates));
    }
}

void Buffer::insert(Point p) {
    const std::size_t at = rank_of(points_, p);
    count_work(size() - at);
    points_.insert(points_.begin() + static_cast<std::ptrdiff_t>(at), p);
    for (Chain& chain : chains_) {
        if (const auto hidden = chain.hidden_by(p)) chain.replace(*hidden, {&p, 1});
    }
}

bool Buffer::remove(Point p) {
    const std::size_t at = rank_of(points_, p);
    if (at == size() || points_[at] != p) return false;
    // Vertices of the other side stay there, so if all are vertices, a removal uncovers nothing.
    const bool all_are_vertices = chains_[kLower].size() + chains_[kUpper].size() == size() + 2;
    count_work(size() - at);
    points_.erase(points_.begin() + static_cast<std::ptrdiff_t>(at));
    for (const Side side : kSides) {
        Chain& chain = chains_[side];
        const auto vertex = chain.find(p);
        if (!vertex) continue;
        // Scan again from the vertex before to the vertex after, or from the array's end.
        Range stale{*vertex, *vertex + 1}, scanned{0, size()};
        if (stale.first > 0) scanned.first = rank_of(points_, chain[--stale.first]);
        if (stale.end < chain.size()) scanned.end = rank_of(points_, chain[stale.end++]) + 1;
        const auto between = points().subspan(scanned.first, scanned.end - scanned.first);
        Points fresh = all_are_vertices && between.size() > 2
                           ? Points{between.front(), between.back()}
                           : Points(between.begin(), between.end());
        keep_vertices(fresh, side);
        chain.replace(stale, fresh);
    }
    return true;
}

}  // namespace fdh::detail
