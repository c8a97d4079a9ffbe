#include "hull/chains.hpp"

#include <limits>
#include <stdexcept>
#include <string>

#include "exact/rounding.hpp"
#include "exact/vectors.hpp"
#include "hull/queries.hpp"
#include "hull/searches.hpp"

namespace fdh::detail {
namespace {

constexpr double kNoHeight = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t kHeightsPerBlock = 256, kHeightsPerPoll = 16 * kHeightsPerBlock;

Ball height_from(Point start, Ball slope, double x) {
    return Ball{start.y} + (Ball::sum(x, -start.x) * slope);
}

double nearest_height(Segment part, double x) {
    const auto [a, b] = part;
    if (a.y == b.y) return a.y;
    const Ball height = height_from(a, Offset(a, b).slope(), x);
    if (const std::optional<double> settled = height.rounded()) return *settled;
    // Evenly spaced xs often give a tie. A sharp ball leaves two doubles, and one sign decides.
    const double near = height.high,
                 next = std::nextafter(near, std::copysign(HUGE_VAL, height.low));
    if (height.is_sharp() && std::isfinite(next)) {
        const double half_step = (next - near) / 2;
        ExactSum excess;  // over their middle, times the width of the edge
        excess.add_cross({b.x, b.y}, {a.x, a.y});
        excess.add_cross({x, x}, {a.y, b.y});
        for (const double part_of_middle : {near, half_step}) {
            excess.add_cross({a.x, b.x}, {part_of_middle, part_of_middle});
        }
        if (excess.sign() == 0) return near + half_step;  // to the even one
        return (excess.sign() > 0) == (half_step > 0) ? next : near;
    }
    const BigFloat to_a = BigFloat(x) - BigFloat(a.x), to_b = BigFloat(b.x) - BigFloat(x);
    return nearest_ratio((BigFloat(a.y) * to_b) + (BigFloat(b.y) * to_a), to_a + to_b);
}

// What the index and the filter can tell at once, and NaN for the rest. The arithmetic has a loop
// of its own, which the compiler vectorises.
void filtered_heights(OutlineIndex& index, Side side, std::span<const double> xs, double* heights) {
    const std::span<const Point> chain = index.vertices(side);
    const Ball* slopes = index.slopes(side).data();
    const double first = chain.front().x, last = chain.back().x;
    std::array<double, kHeightsPerBlock> start_xs, start_ys, highs, lows, radii;
    Point start{kNoHeight, kNoHeight};
    double end_x = 0;
    Ball slope;
    for (std::size_t row = 0; row < xs.size(); ++row) {
        const Point q{xs[row], HUGE_VAL};
        if (start.x <= q.x && q.x < end_x) [[likely]] {
            // Sorted xs mostly stay on one edge.
        } else if (first <= q.x && q.x < last) {
            const std::size_t end = index.rank(side, index.candidates(side, q), q);
            start = chain[end - 1];
            end_x = chain[end].x;
            slope = slopes[end - 1];
        } else {
            start = {kNoHeight, kNoHeight};
        }
        start_xs[row] = start.x;
        start_ys[row] = start.y;
        highs[row] = slope.high;
        lows[row] = slope.low;
        radii[row] = slope.radius;
    }
    with_avx2([&] {
        for (std::size_t row = 0; row < xs.size(); ++row) {
            const Ball height = height_from({start_xs[row], start_ys[row]},
                                            {highs[row], lows[row], radii[row]}, xs[row]);
            const double rounded = height.rounded_or(kNoHeight), level = start_ys[row];
            heights[row] = radii[row] == 0 ? level : rounded;
        }
    });
}

}  // namespace

Points chain_vertices(Hull& hull, Side side) {
    Points chain = hull.geometry().outline().chain(side);
    if (chain.size() < 2) return chain;
    if (side == kUpper && chain[0].x == chain[1].x) chain.erase(chain.begin());
    if (side == kLower && chain.back().x == chain.end()[-2].x) chain.pop_back();
    return chain;
}

std::optional<Meeting> chain_point(Hull& hull, Side side, double x) {
    const auto part = is_empty(hull) ? std::nullopt : part_at(ready_for_query(hull), side, x);
    if (!part) return std::nullopt;
    return part->is_point() ? Meeting::at(part->left) : Meeting{*part, {{x, 0}, {x, 1}}};
}

void nearest_heights(Hull& hull, Side side, std::span<const double> xs, double* heights,
                     const Poll& poll) {
    Geometry& geometry = hull.geometry();
    geometry.expect_queries(xs.size());
    const bool is_settled = geometry.outline_if_settled() != nullptr;
    OutlineIndex* index = is_settled ? geometry.outline().index() : nullptr;
    std::array<double, kHeightsPerBlock> block;
    for (std::size_t first = 0; first < xs.size(); first += kHeightsPerBlock) {
        if (first % kHeightsPerPoll == 0) poll();
        const std::size_t count = std::min(kHeightsPerBlock, xs.size() - first);
        std::copy_n(&xs[first], count, block.begin());
        count_work(count);
        if (index != nullptr) {
            filtered_heights(*index, side, std::span(block).first(count), heights + first);
        } else {
            std::fill_n(heights + first, count, kNoHeight);
        }
        for (std::size_t row = first; row < first + count; ++row) {
            if (!std::isnan(heights[row])) continue;
            const double x = block[row - first] + 0.0;
            if (!std::isfinite(x)) {
                throw std::invalid_argument("row " + std::to_string(row) +
                                            ": a coordinate must be finite");
            }
            const auto part = is_empty(hull) ? std::nullopt : part_at(geometry, side, x);
            if (part) heights[row] = nearest_height(*part, x);
        }
    }
}

}  // namespace fdh::detail
