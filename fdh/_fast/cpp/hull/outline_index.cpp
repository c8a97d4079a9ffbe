#include "hull/outline_index.hpp"

#include "exact/vectors.hpp"

namespace fdh::detail {

void OutlineIndex::build(const std::array<ChainTree, 2>& chains) {
    // Spare slabs make one with two vertices rare, but only a small outline can afford them.
    constexpr std::size_t kSmallOutline = 1024;
    const std::size_t size = chains[kLower].size() + chains[kUpper].size();
    slabs_ = Slabs(chains[kLower].front().x, chains[kLower].back().x,
                   size <= kSmallOutline ? 4 * size : size / 2);
    for (const Side side : kSides) {
        slopes_[side].clear();
        vertices_[side].clear();
        vertices_[side].reserve(chains[side].size());
        chains[side].append_to(vertices_[side]);
        Vector<std::size_t>& starts = slab_starts_[side];
        starts.assign(slabs_.count() + 1, 0);
        for (const Point vertex : vertices_[side]) ++starts[slabs_.of(vertex.x) + 1];
        for (std::size_t slab = 1; slab < starts.size(); ++slab) starts[slab] += starts[slab - 1];
        count_work(starts.size());
    }
}

std::span<const Ball> OutlineIndex::slopes(Side side) {
    const Points& chain = vertices_[side];
    Vector<Ball>& slopes = slopes_[side];
    if (!slopes.empty()) return slopes;
    slopes.resize(chain.size() - 1);
    count_work(chain.size());
    with_avx2([&] {
        for (std::size_t at = 0; at < slopes.size(); ++at) {
            const Point a = chain[at], b = chain[at + 1];
            slopes[at] = a.y == b.y ? Ball{} : Offset(a, b).slope();
        }
    });
    return slopes;
}

}  // namespace fdh::detail
