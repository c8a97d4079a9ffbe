// The first bucket: a short sorted array whose two chains are edited in place.
#pragma once

#include "forest/chain.hpp"

namespace fdh::detail {

class Buffer {
public:
    std::size_t size() const { return points_.size(); }
    std::span<const Point> points() const { return points_; }
    const Chain& tree(Side side) const { return chains_[side]; }

    void insert(std::span<const Point> sorted_points);
    void insert(Point p);
    bool remove(Point p);

private:
    Points points_;
    Chains chains_ = empty_chains();
};

}  // namespace fdh::detail
