// One side of a hull as a flat array of its vertices, left to right.
#pragma once

#include <bit>
#include <optional>
#include <span>

#include "base/memory.hpp"

namespace fdh::detail {

struct Range {
    std::size_t first, end;
};

// The first of the sorted `points` that is not left of `p`.
inline std::size_t rank_of(std::span<const Point> points, Point p) {
    if (points.empty()) return 0;
    std::size_t first = 0;
    for (std::size_t size = points.size(); size > 1; size -= size / 2) {
        first += (size / 2) * static_cast<std::size_t>(points[first + (size / 2) - 1] < p);
    }
    return first + static_cast<std::size_t>(points[first] < p);
}

// Graham's scan: keeps of the sorted, distinct `points` the vertices on `side`.
void keep_vertices(Points& points, Side side);

// Puts `fresh` in the place of a range of `points`.
void splice(Points& points, Range range, std::span<const Point> fresh);

class Chain {
public:
    explicit Chain(Side side) : side_(side) {}
    Chain(Side side, Points sorted_points);

    std::span<const Point> vertices() const { return vertices_; }
    std::size_t size() const { return vertices_.size(); }
    Point operator[](std::size_t at) const { return vertices_[at]; }

    std::optional<std::size_t> find(Point p) const;

    // The vertices that a new point would take the place of; nothing if it would be no vertex.
    std::optional<Range> hidden_by(Point p) const;

    void replace(Range range, std::span<const Point> fresh) { splice(vertices_, range, fresh); }

    const Chain& around(Point /*q*/) const { return *this; }

    template <class GoRight>
    Point descend(GoRight go_right) const {
        count_binary_search(size());
        std::size_t first = 0, last = size() - 1;
        while (first < last) {
            const std::size_t middle = (first + last) / 2;
            if (go_right(vertices_[middle], vertices_[middle + 1])) {
                first = middle + 1;
            } else {
                last = middle;
            }
        }
        return vertices_[first];
    }

private:
    Side side_;
    Points vertices_;
};

using Chains = std::array<Chain, 2>;
inline Chains empty_chains() { return {Chain(kLower), Chain(kUpper)}; }

}  // namespace fdh::detail
