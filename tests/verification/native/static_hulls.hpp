// Checks the hull of an array, with and without the points on edges.
#pragma once

#include "chains.hpp"
#include "static/groups.hpp"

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

    const core::Rows all = core::Rows::of(std::span(rows));
    core::StaticHull hull;
    for (const bool collinear : {false, true}) {
        const Pairs ring = collinear ? model::boundary_of(distinct) : model::vertices_of(distinct);
        for (const auto side : {std::optional<core::Side>(), {core::kLower}, {core::kUpper}}) {
            const auto found = hull.of(all, collinear, [] {}, side).value();
            expect(std::ranges::equal(found, side ? chain_of(ring, *side) : ring, {},
                                      &core::RowPoint::row, [&](Pair p) { return first_rows.at(p); }),
                   "convex_hull");
        }
    }
    const auto measures = core::group_measures(all, std::vector<std::int64_t>(size), 1, [] {}).value();
    const Pairs vertices = model::vertices_of(distinct);
    expect(is_nearest(measures.areas[0], mpq_class(model::twice_area(vertices) / 2)) &&
               is_nearest(measures.perimeters[0], model::perimeter(vertices)),
           "hull_measures");
}

}  // namespace fuzz
