// The core queries, on the outline if it is settled and otherwise on all the trees.
#include <algorithm>

#include "hull/geometry.hpp"

namespace fdh::detail {

void Geometry::locate_block(std::span<const Point> queries, std::int8_t* answers) const {
    std::array<std::uint8_t, Outline::kBlock> open_rows;
    std::size_t open = 0;
    const Octagon octagon = octagon_;  // a copy that the stores below cannot alias
    for (std::size_t row = 0; row < queries.size(); ++row) {
        open_rows[open] = static_cast<std::uint8_t>(row);
        open += static_cast<std::size_t>(!octagon.hides(queries[row]));
    }
    std::fill_n(answers, queries.size(), kInside);
    const auto rows = std::span(open_rows).first(open);
    if (is_settled()) {
        outline_.locate_rows(queries.data(), rows, answers);
    } else {
        for (const std::uint8_t row : rows) answers[row] = locate_in_trees(queries[row]);
    }
}

Point Geometry::extreme(Point direction) const {
    // The lower chain has the lowest of the leftmost points and of the rightmost ones.
    const Side side = direction.y > 0 ? kUpper : kLower;
    const Point origin{0, 0};
    const Point level =
        side == kUpper ? Point{direction.y, -direction.x} : Point{-direction.y, direction.x};
    return furthest(side, origin, level);
}

Point Geometry::furthest(Side side, Point from, Point to) const {
    return furthest_among(*this, side, from, to);
}

std::optional<std::pair<Point, Point>> Geometry::tangents(Point q) const {
    if (points_->contains(q)) return std::nullopt;
    const Tangents lower = tangents_on(kLower, q), upper = tangents_on(kUpper, q);
    const bool below = lower.location() == kOutside, above = upper.location() == kOutside;
    // Counter-clockwise, the lower chain runs rightwards and the upper one leftwards.
    const std::optional<Point> before = below && lower.left() ? lower.left() : upper.right();
    const std::optional<Point> after = below && lower.right() ? lower.right() : upper.left();
    if (!(below || above) || !before || !after) return std::nullopt;
    return std::pair(*before, *after);
}

Tangents Geometry::tangents_on(Side side, Point q) const {
    Tangents tangents(side, q);
    visit_trees(side, [&](const auto& tree) {
        const auto& near = tree.around(q);
        tangents.add_left(near);
        tangents.add_right(near);
        return tangents.location() != kInside;
    });
    return tangents;
}

Location Geometry::locate_in_trees(Point q) const {
    points_->prefetch(q);
    Location location = kInside;
    const Side nearer = forest_.likely_side(q);
    for (const Side side : {nearer, opposite(nearer)}) {
        location = std::min(location, tangents_on(side, q).location());
        // Tangents pass over the query itself, which may be a vertex.
        if (location == kOutside) return points_->contains(q) ? kBoundary : kOutside;
    }
    return location;
}

}  // namespace fdh::detail
