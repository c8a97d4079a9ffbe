#include "hull/inspector.hpp"

#include <algorithm>

#include "base/sort.hpp"

namespace fdh::detail {
namespace {

void require(bool holds, const char* invariant) {
    if (!holds) throw BrokenInvariant(std::string("broken invariant: ") + invariant);
}

bool is_ascending(std::span<const Point> points) {
    return std::ranges::adjacent_find(points, [](Point a, Point b) { return !(a < b); }) ==
           points.end();
}

void check_chain(const Chain& chain, Side side, std::span<const Point> points) {
    Points vertices(points.begin(), points.end());
    keep_vertices(vertices, side);
    require(std::ranges::equal(chain.vertices(), vertices), "a chain has its points' vertices");
}

Points after_updates(Points points, std::span<const Point> added, std::span<const Point> removed) {
    points.insert(points.end(), added.begin(), added.end());
    Points gone(removed.begin(), removed.end());
    sort_points(points);
    sort_points(gone);
    cancel_common(points, gone);
    require(gone.empty() && is_ascending(points), "a point's log entries alternate");
    return points;
}

template <class Slot, class Visit>
void check_table(const PointTable<Slot>& table, Visit visit) {
    std::size_t used = 0;
    for (const Slot& slot : table.slots()) {
        if (PointTable<Slot>::is_vacant(slot)) continue;
        require(is_finite(slot.point) && table.find(slot.point) == &slot, "each point is found");
        visit(slot);
        ++used;
    }
    require(used == table.size() && used < table.slots().size(), "a table knows its size");
}

}  // namespace

void Inspector::check(const Hull& hull) {
    check_multiset(hull.points_);
    const Geometry& geometry = hull.geometry_;
    const Points planted = check_forest(geometry.forest_);
    const std::span<const Point> added = geometry.added_, removed = geometry.removed_;
    if (geometry.small_) {
        require(!geometry.built_, "a small hull stands alone");
        check_small_hull(*geometry.small_);
    }
    if (!geometry.built_) {
        require(planted.empty() && added.empty() && removed.empty() && !geometry.outline_ &&
                    !geometry.octagon_.is_in_use() && !geometry.is_current_,
                "forgotten geometry leaves nothing behind");
        return;
    }
    Points outside = hull.points_.sorted();
    outside.erase(std::ranges::unique(outside).begin(), outside.end());
    std::erase_if(outside, [&](Point p) { return geometry.octagon_.hides_scalar(p); });
    require(after_updates(planted, added, removed) == outside,
            "the forest and the logs hold the points outside the octagon");
    check_octagon(geometry.octagon_, outside);

    require(geometry.is_planted_ || (planted.empty() && geometry.outline_),
            "an outline and the logs stand in for a forest that is not planted");
    const std::size_t added_seen = geometry.added_seen_, removed_seen = geometry.removed_seen_;
    if (geometry.outline_) {
        check_outline(*geometry.outline_,
                      after_updates(planted, added.first(added_seen), removed.first(removed_seen)));
    }
    require(!geometry.is_current_ || (geometry.outline_ && geometry.octagon_.is_inside_hull() &&
                                      added_seen == added.size() && removed_seen == removed.size()),
            "a settled outline has seen every update");
}

void Inspector::check_multiset(const Multiset& points) {
    std::size_t size = 0;
    check_table(points.distinct_, [&](const auto& /*slot*/) { ++size; });
    check_table(points.repeated_, [&](const auto& slot) {
        require(slot.extra_copies > 0 && points.contains(slot.point), "copies have an original");
        size += slot.extra_copies;
    });
    require(size == points.size(), "the size counts every copy");
}

Points Inspector::check_forest(const Forest& forest) {
    const std::span<const Point> buffered = forest.buffer_.points();
    require(buffered.size() <= forest.first_capacity_, "the buffer is within its capacity");
    require(is_ascending(buffered), "the buffer is sorted");
    for (const Side side : kSides) check_chain(forest.buffer_.tree(side), side, buffered);
    Points all(buffered.begin(), buffered.end());
    for (std::size_t level = 0; level < forest.buckets_.size(); ++level) {
        const Bucket& bucket = forest.buckets_[level];
        if (bucket.points_.empty()) continue;
        require(bucket.points_.size() <= forest.capacity(level) &&
                    4 * bucket.size() >= forest.capacity(level),
                "a bucket is between a quarter full and full");
        all = merge_points(all, check_bucket(bucket));
    }
    require(is_ascending(all), "no point is in two buckets");
    return all;
}

Points Inspector::check_bucket(const Bucket& bucket) {
    require(is_ascending(bucket.points_), "a bucket is sorted");
    for (std::size_t leaf = 0; leaf < bucket.leaf_ends_.size(); ++leaf) {
        const std::size_t end = std::min((leaf + 1) * kLeafSize, bucket.points_.size());
        require(bucket.leaf_ends_[leaf] == bucket.points_[end - 1], "a leaf's end is on record");
    }
    for (const Side side : kSides) check_subtree(bucket, side, 1);
    Points alive;
    for (std::size_t at = 0; at < bucket.points_.size(); ++at) {
        const Mask mask = bucket.leaves_[at / kLeafSize].alive;
        if ((mask & only(at % kLeafSize)) != 0) alive.push_back(bucket.points_[at]);
    }
    require(alive.size() == bucket.size(), "a bucket knows its size");
    return alive;
}

// Returns the subtree's vertices, found by scans alone.
Points Inspector::check_subtree(const Bucket& bucket, Side side, std::size_t node) {
    if (node >= bucket.leaves_.size()) {
        const std::size_t leaf = node - bucket.leaves_.size();
        const auto chosen = [&](Mask mask) {
            Points points;
            for (; mask != 0; mask &= mask - 1)
                points.push_back(bucket.points_of(leaf)[lowest(mask)]);
            return points;
        };
        Points vertices = chosen(bucket.leaves_[leaf].alive);
        keep_vertices(vertices, side);
        require(vertices == chosen(bucket.leaves_[leaf].vertices[side]),
                "a leaf marks its vertices");
        return vertices;
    }
    const Points left = check_subtree(bucket, side, 2 * node);
    const Points right = check_subtree(bucket, side, (2 * node) + 1);
    const auto& bridge = bucket.bridges_[side][node];
    require(bridge.has_left() != left.empty() && bridge.has_right() != right.empty(),
            "a node knows which children have points");
    Points vertices = merge_points(left, right);
    keep_vertices(vertices, side);
    if (!left.empty() && !right.empty()) {
        const std::size_t end = rank_of(vertices, right.front());
        require(bridge.left == vertices[end - 1] && bridge.right == vertices[end],
                "a bridge is the edge between the children");
    }
    return vertices;
}

void Inspector::check_octagon(const Octagon& octagon, const Points& outside) {
    if (!octagon.is_in_use()) return;
    Octagon recounted = octagon;
    recounted.in_wedge_.fill(0);
    recounted.empty_wedges_ = (1U << Octagon::kEdges) - 1;
    for (const Point p : outside) recounted.tally(p, 1);
    require(recounted.in_wedge_ == octagon.in_wedge_ &&
                recounted.empty_wedges_ == octagon.empty_wedges_,
            "each wedge knows how many points it holds");
}

void Inspector::check_small_hull(const SmallHull& small) {
    Points logged = small.log_, points = small.points_->sorted();
    points.erase(std::ranges::unique(points).begin(), points.end());
    sort_points(logged);
    require(std::ranges::includes(logged, points, std::less<>()), "a small hull logs each point");
    const Points vertices = Outline({Chain(kLower, points), Chain(kUpper, points)}).vertices();
    require(small.size_ == vertices.size(), "a small hull has its points' vertices");
    const auto first =
        static_cast<std::size_t>(std::ranges::find(vertices, small.vertex(0)) - vertices.begin());
    for (std::size_t at = 0; at <= small.size_ && small.size_ != 0; ++at) {
        require(small.vertex(at) == vertices[(first + at) % small.size_],
                "a small hull's vertices form a ring");
    }
}

void Inspector::check_outline(const Outline& outline, const Points& points) {
    for (const Side side : kSides) check_chain(outline.tree(side), side, points);
    if (outline.indexed_) {
        Outline fresh(outline.chains_);
        fresh.build_index();
        require(fresh.slab_starts_ == outline.slab_starts_, "the index is current");
    }
    if (outline.twice_area_) {
        ExactSum difference = *outline.twice_area_;
        const Points vertices = outline.vertices();
        for (std::size_t at = 0; at < vertices.size(); ++at) {
            difference.add_cross(vertices[(at + 1) % vertices.size()], vertices[at]);
        }
        require(difference.sign() == 0, "the area is current");
    }
    if (outline.perimeter_) {
        Outline fresh(outline.chains_);
        fresh.perimeter();
        const Ball gap = *outline.perimeter_ - fresh.perimeter_.value_or(Ball{});
        require(!gap.is_positive() && !(-gap).is_positive(), "the perimeter is current");
    }
}

std::map<std::string, std::size_t> Inspector::state(const Hull& hull) {
    const Geometry& geometry = hull.geometry_;
    return {
        {"built", geometry.built_},
        {"octagon", geometry.octagon_.is_in_use()},
        {"small", geometry.small_.has_value()},
        {"planted", geometry.is_planted_},
        {"scanned", geometry.scan_cost_},
        {"outline", geometry.outline_.has_value()},
        {"indexed", geometry.outline_ && geometry.outline_->is_indexed()},
        {"logged", geometry.added_.size() + geometry.removed_.size()},
        {"trees", geometry.forest_.tree_count()},
    };
}

void Inspector::forgo_outline(Hull& hull) {
    Geometry& geometry = hull.geometry_;
    geometry.expect_queries(1);
    geometry.flush_logs();
    geometry.outline_.reset();
    geometry.is_current_ = false;
    geometry.extraction_cost_ = std::size_t{1} << 48;
}

void Inspector::corrupt(Hull& hull, const std::string& part) {
    Geometry& geometry = hull.geometry_;
    if (part == "size") ++hull.points_.size_;
    if (part == "log") geometry.added_.push_back({0x1p900, 0x1p901});
    if (part == "ring" && geometry.small_) geometry.small_->xs_[1] += 1;
    if (part == "ring log" && geometry.small_) geometry.small_->log_.pop_back();
    if (part == "wedge") ++geometry.octagon_.in_wedge_[0];
    for (Bucket& bucket : geometry.forest_.buckets_) {
        if (bucket.leaves_.size() < 2) continue;
        if (part == "leaf") bucket.leaves_[0].vertices[kUpper] ^= only(1);
        if (part == "bridge") bucket.bridges_[kLower][1].left = bucket.bridges_[kLower][1].right;
    }
    if (!geometry.outline_ || geometry.outline_->vertex_count() == 0) return;
    Outline& outline = *geometry.outline_;
    if (part == "outline") outline.chains_[kUpper].replace({0, 1}, {});
    if (part == "index" && outline.indexed_) ++outline.slab_starts_[kLower][1];
    if (part == "area" && outline.twice_area_) outline.twice_area_->add_product(1, 0x1p-1074);
    if (part == "perimeter" && outline.perimeter_) outline.perimeter_->high += 1;
}

}  // namespace fdh::detail
