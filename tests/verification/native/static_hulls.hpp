// Checks the hull of an array, with and without the points on edges.
#pragma once

#include "checks.hpp"
#include "static/static_hull.hpp"

namespace fuzz {

inline void check_static_hull(Bytes& bytes) {
    const Cloud cloud(bytes);
    const std::uint64_t seed = bytes.take(2) << 20, size = 1 + (bytes.take(2) % 4096 >> (seed >> 20) % 7);
    std::vector<core::Point> rows;
    std::map<Pair, std::int64_t> first_rows;
    for (std::uint64_t row = 0; row < size; ++row) {
        rows.push_back(native(cloud.point(seed + row)));
        first_rows.try_emplace(pair(rows.back()), row);
        trace("insert", {pair(rows.back())});
    }
    trace("vertices");
    Pairs distinct;
    for (const auto& entry : first_rows) distinct.push_back(entry.first);

    core::StaticHull hull;
    for (const bool collinear : {false, true}) {
        const auto found = hull.of(core::Rows::of(std::span(rows)), collinear, [] {}).value();
        const Pairs expected = collinear ? model::boundary_of(distinct) : model::vertices_of(distinct);
        expect(std::ranges::equal(found, expected, {}, &core::RowPoint::row,
                                  [&](Pair p) { return first_rows.at(p); }),
               "convex_hull");
    }
}

}  // namespace fuzz
