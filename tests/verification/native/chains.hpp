// Checks one side of a hull, and its heights.
#pragma once

#include "constructions.hpp"
#include "hull/chains.hpp"

namespace fuzz {

// Of a ring, the points that are as high or as low as it reaches at their x, from left to right.
inline Pairs chain_of(Pairs ring, core::Side side) {
    if (ring.empty()) return ring;
    const auto [first, last] = std::ranges::minmax(ring);
    const int way = side == core::kUpper ? 1 : -1;
    const bool is_flat = std::ranges::all_of(ring, [&, a = first, b = last](Pair p) {
        return model::cross(a, b, a, p) == 0;
    });
    if (!is_flat) {
        const auto turn = std::ranges::find(ring, last);
        way > 0 ? ring.erase(ring.begin() + 1, turn) : ring.erase(turn + 1, ring.end());
    }
    std::map<double, double> heights;
    for (const auto& [x, y] : ring) {
        double& height = heights.try_emplace(x, y).first->second;
        height = way * std::max(way * height, way * y);
    }
    return {heights.begin(), heights.end()};
}

inline std::optional<mpq_class> height_of(const Pairs& chain, double x) {
    for (std::size_t at = 0; at < chain.size() && chain.front().first <= x; ++at) {
        if (chain[at].first == x) return chain[at].second;
        if (chain[at].first > x) return crossing(chain[at - 1], chain[at], {x, 0}, {x, 1}).second;
    }
    return std::nullopt;
}

inline void check_chain(core::Hull& hull, const Pairs& vertices, core::Side side,
                        const std::vector<double>& xs, bool lists) {
    const Pairs chain = chain_of(vertices, side);
    const std::optional<core::Meeting> point = core::chain_point(hull, side, xs[0]);
    expect(point ? constructed({*point})[0].second == height_of(chain, xs[0])
                 : !height_of(chain, xs[0]),
           "a chain's height");
    std::vector<double> heights(xs.size());
    core::nearest_heights(hull, side, xs, heights.data(), [] {});
    for (std::size_t row = 0; row < xs.size(); ++row) {
        const std::optional<mpq_class> height = height_of(chain, xs[row]);
        expect(height ? is_nearest(heights[row], *height) : std::isnan(heights[row]),
               "a chain's rounded height");
    }
    if (lists) expect(std::ranges::equal(core::chain_vertices(hull, side), chain, {}, pair), "a chain");
}

}  // namespace fuzz
