// A multiset of points and its hull. Nothing here knows of Python or of threads.
#pragma once

#include "hull/geometry.hpp"

namespace fdh::detail {

class Hull {
public:
    Hull(std::size_t first_capacity, HashKey key)
        : points_(key), geometry_(points_, first_capacity) {}
    Hull(const Hull&) = delete;
    Hull& operator=(const Hull&) = delete;

    const Multiset& points() const { return points_; }
    Geometry& geometry() { return geometry_; }

    // Changes nothing if it throws.
    void insert(Point p) {
        if (points_.insert(p)) geometry_.note_inserted(p);
    }

    // Until `release_spare_room`, inserting the point again cannot fail.
    bool remove(Point p) noexcept {
        const Multiset::Removal removal = points_.remove(p);
        if (removal == Multiset::Removal::kLastCopy) geometry_.note_removed(p);
        return removal != Multiset::Removal::kAbsent;
    }

    void reserve_more(std::size_t count) { points_.reserve_more(count); }
    void release_spare_room(const std::function<void()>& confirm) { points_.compact(confirm); }
    void release_spare_room() {
        if (points_.is_sparse()) points_.compact([] {});
    }

private:
    friend struct Inspector;

    Multiset points_;
    Geometry geometry_;
};

}  // namespace fdh::detail
