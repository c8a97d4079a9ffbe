#include "forest/layers.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <string>

#include "base/sort.hpp"
#include "forest/bucket.hpp"
#include "forest/chain.hpp"
#include "forest/descents.hpp"

namespace fdh::detail {
namespace {

constexpr std::size_t kPointsPerPoll = 1024;

class Onion {
public:
    Onion(const Points& distinct, const Poll& poll)
        : bucket_(distinct), layers_(distinct.size()), poll_(&poll) {}

    Vector<std::int64_t> peel() && {
        for (; bucket_.size() != 0; ++layer_) {
            std::array<Points, 2> chains;
            for (const Side side : kSides) {
                bucket_.append_vertices(side, {{-HUGE_VAL, 0}, {HUGE_VAL, 0}}, chains[side],
                                        std::numeric_limits<std::size_t>::max());
            }
            for (const Side side : kSides) {
                for (const Point vertex : chains[side]) take(vertex);
            }
            for (const Side side : kSides) {
                for (std::size_t end = 1; end < chains[side].size(); ++end) {
                    take_points_on_edge(side, chains[side][end - 1], chains[side][end]);
                }
            }
        }
        return std::move(layers_);
    }

private:
    void take(Point p) {
        const auto position = bucket_.find(p);
        if (!position) return;  // the chains share their ends
        bucket_.remove_at(*position);
        layers_[*position] = layer_;
        if (bucket_.size() % kPointsPerPoll == 0) (*poll_)();
    }

    void take_points_on_edge(Side side, Point from, Point to) {
        while (bucket_.size() != 0) {
            const Point nearest = furthest_beyond(bucket_.tree(side), side, from, to);
            if (orientation(from, to, nearest) != 0) return;
            take(nearest);
        }
    }

    Bucket bucket_;
    Vector<std::int64_t> layers_;
    std::int64_t layer_ = 1;
    const Poll* poll_;
};

}  // namespace

Vector<std::int64_t> convex_layers(std::span<const Point> points, const Poll& poll) {
    Points checked(points.size());
    for (std::size_t row = 0; row < points.size(); ++row) {
        checked[row] = normalised(points[row]);
        if (is_finite(checked[row])) continue;
        throw std::invalid_argument("row " + std::to_string(row) + ": a coordinate must be finite");
    }
    Points distinct = checked;
    sort_points(distinct);
    distinct.erase(std::ranges::unique(distinct).begin(), distinct.end());

    const Vector<std::int64_t> by_rank = Onion(distinct, poll).peel();
    Vector<std::int64_t> layers(points.size());
    for (std::size_t row = 0; row < points.size(); ++row) {
        if (row % kPointsPerPoll == 0) poll();
        layers[row] = by_rank[rank_of(distinct, checked[row])];
    }
    return layers;
}

}  // namespace fdh::detail
