// An insertion finds its place by bisection and overwrites one slot, so one record undoes it.
#include "shapes.hpp"

using Points = std::vector<GridPoint>;

namespace {

std::int64_t cross(GridPoint a, GridPoint b, GridPoint c) {
    const std::int64_t left = (b.x - a.x) * (c.y - a.y);
    const std::int64_t right = (b.y - a.y) * (c.x - a.x);
    return left - right;
}

std::int64_t height(GridPoint line, std::int64_t x) {
    const std::int64_t product = line.x * x;
    return product + line.y;
}

}  // namespace

void Rollback::insert(GridPoint p) {
    std::size_t low = length_ > 0 ? 1 : 0;
    std::size_t high = length_;
    while (low < high) {
        const std::size_t middle = (low + high) / 2;
        if (cross(slots_[middle - 1], slots_[middle], p) > 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low == slots_.size()) slots_.push_back(p);
    undos_.push_back({length_, slots_[low]});
    slots_[low] = p;
    length_ = low + 1;
}

void Rollback::remove(GridPoint) {
    slots_[length_ - 1] = undos_.back().overwritten;
    length_ = undos_.back().length;
    undos_.pop_back();
}

Points Rollback::vertices() const {
    // On a line of its own, so that it can be mutated.
    return Points(slots_.begin(), slots_.begin() + length_);
}

std::int64_t Rollback::minimum(std::int64_t x) const {
    std::size_t low = 0;
    std::size_t high = length_ - 1;
    while (low < high) {
        const std::size_t middle = (low + high) / 2;
        const std::int64_t next_height = height(slots_[middle + 1], x);
        if (next_height - height(slots_[middle], x) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return height(slots_[low], x);
}
