#include "hull/inspector.hpp"

#include <algorithm>

#include "base/sort.hpp"
#include "exact/big_float.hpp"
#include "hull/tuning.hpp"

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

Outline outline_of(const Points& sorted_points) {
    std::array chains{sorted_points, sorted_points};
    for (const Side side : kSides) keep_vertices(chains[side], side);
    return {std::move(chains), tuning::kNodeCapacity};
}

Points after_updates(Points points, const ChangeLog& log) {
    points.insert(points.end(), log.added.begin(), log.added.end());
    Points gone = log.removed;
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
    const Outline& outline = geometry.outline_;
    using State = Geometry::State;
    if (geometry.small_) {
        require(geometry.state_ == State::kUnbuilt, "a small hull stands alone");
        check_small_hull(*geometry.small_);
    }
    if (geometry.state_ == State::kUnbuilt) {
        require(planted.empty() && geometry.news_.size() + geometry.for_forest_.size() == 0 &&
                    outline.is_empty() && outline.is_settled() && !geometry.octagon_.is_in_use(),
                "forgotten geometry leaves nothing behind");
        return;
    }
    check_outline(outline);
    const Points others = after_updates(planted, geometry.for_forest_);
    check_doubts(outline, others);

    Points outside = hull.points_.sorted();
    outside.erase(std::ranges::unique(outside).begin(), outside.end());
    std::erase_if(outside, [&](Point p) { return geometry.octagon_.hides_scalar(p); });
    const Points known = after_updates(others, {outline.vertices(), {}});
    require(after_updates(known, geometry.news_) == outside,
            "the outline, the forest and the logs hold the points outside the octagon");
    check_octagon(geometry.octagon_, outside);

    if (geometry.state_ == State::kBehind) return;
    const State settled = outline.is_indexed_ ? State::kIndexed : State::kSettled;
    require(geometry.news_.size() == 0 && geometry.octagon_.is_inside_hull() &&
                geometry.state_ == (outline.is_settled() ? settled : State::kUnsettled),
            "the state says how fresh the outline is");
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
    const Points vertices = outline_of(points).vertices();
    require(small.size_ == vertices.size(), "a small hull has its points' vertices");
    const auto first =
        static_cast<std::size_t>(std::ranges::find(vertices, small.vertex(0)) - vertices.begin());
    for (std::size_t at = 0; at <= small.size_ && small.size_ != 0; ++at) {
        require(small.vertex(at) == vertices[(first + at) % small.size_],
                "a small hull's vertices form a ring");
    }
}

// Returns the height of the subtree.
std::size_t Inspector::check_node(const auto& node, std::size_t capacity) {
    require(node.entries() != 0 && node.entries() <= capacity, "a node is within its capacity");
    if (node.is_leaf()) return 0;
    Points ends;
    Vector<std::size_t> heights;
    for (const auto& child : node.children) {
        heights.push_back(check_node(child, capacity));
        ends.insert(ends.end(), {child.points.front(), child.points.back()});
    }
    require(node.points == ends, "a node knows the ends of its children");
    require(std::ranges::min(heights) == std::ranges::max(heights), "the leaves are level");
    return heights.front() + 1;
}

void Inspector::check_outline(const Outline& outline) {
    for (const ChainTree& tree : outline.chains_) {
        if (tree.size() != 0) check_node(tree.root_, tree.node_capacity_);
    }
    Points vertices = merge_points(outline.chain(kLower), outline.chain(kUpper));
    vertices.erase(std::ranges::unique(vertices).begin(), vertices.end());
    require(is_ascending(vertices), "the outline is sorted");
    Outline fresh = outline_of(vertices);
    for (const Side side : kSides) {
        require(outline.chain(side) == fresh.chain(side) &&
                    outline.tree(side).size() == fresh.tree(side).size(),
                "the outline is strictly convex");
    }
    if (outline.is_indexed_) {
        fresh.index_.build(fresh.chains_);
        require(fresh.index_.vertices_ == outline.index_.vertices_ &&
                    fresh.index_.slab_starts_ == outline.index_.slab_starts_,
                "the index is current");
    }
    if (outline.twice_area_) {
        const BigFloat gap = BigFloat(*outline.twice_area_) - BigFloat(fresh.twice_area());
        require(gap.sign() == 0, "the area is current");
    }
    if (outline.length_) {
        const double perimeter = fresh.perimeter();
        require(
            outline.length_ == fresh.length_ && outline.perimeter_.value_or(perimeter) == perimeter,
            "the perimeter is current");
    }
}

void Inspector::check_doubts(const Outline& outline, const Points& others) {
    std::array<Points, 2> starts;  // of the edges in doubt
    bool doubts_ends = false;
    for (const Outline::Doubt doubt : outline.doubts_) {
        doubts_ends |= outline.reaches_an_end(doubt);
        if (const auto edge = outline.edge_of(doubt)) starts[doubt.side].push_back(edge->left);
    }
    for (Points& list : starts) sort_points(list);
    for (const Point p : others) {
        if (outline.locate(p) != kOutside) continue;
        const Side side = outline.spans(p) ? outline.side_of(p) : kLower;
        const std::optional<Segment> edge = outline.edge_of({p, side});
        require(edge ? std::binary_search(starts[side].begin(), starts[side].end(), edge->left)
                     : doubts_ends,
                "the outline is in doubt wherever a point is outside it");
    }
}

std::map<std::string, std::size_t> Inspector::state(const Hull& hull) {
    const Geometry& geometry = hull.geometry_;
    return {
        {"built", geometry.state_ != Geometry::State::kUnbuilt},
        {"octagon", geometry.octagon_.is_in_use()},
        {"small", geometry.small_.has_value()},
        {"doubts", geometry.outline_.doubts_.size()},
        {"indexed", geometry.outline_.is_indexed_},
        {"logged", geometry.news_.size() + geometry.for_forest_.size()},
        {"trees", geometry.forest_.tree_count()},
    };
}

void Inspector::unsettle(Hull& hull) {
    Geometry& geometry = hull.geometry_;
    geometry.expect_queries(1);
    const Points ring = geometry.outline_.vertices();
    for (std::size_t at = 0; at < ring.size(); ++at) {
        if (at % 3 == 1) continue;
        geometry.outline_.erase(ring[at]);
        geometry.for_forest_.added.push_back(ring[at]);
    }
    geometry.state_ = Geometry::State::kBehind;
    geometry.next_attempt_at_ = std::size_t{1} << 48;
}

void Inspector::corrupt(Hull& hull, const std::string& part) {
    Geometry& geometry = hull.geometry_;
    if (part == "size") ++hull.points_.size_;
    if (part == "log") geometry.news_.added.push_back({0x1p900, 0x1p901});
    if (part == "ring" && geometry.small_) geometry.small_->xs_[1] += 1;
    if (part == "ring log" && geometry.small_) geometry.small_->log_.pop_back();
    if (part == "wedge") ++geometry.octagon_.in_wedge_[0];
    for (Bucket& bucket : geometry.forest_.buckets_) {
        if (bucket.leaves_.size() < 2) continue;
        if (part == "leaf") bucket.leaves_[0].vertices[kUpper] ^= only(1);
        if (part == "bridge") bucket.bridges_[kLower][1].left = bucket.bridges_[kLower][1].right;
    }
    Outline& outline = geometry.outline_;
    if (outline.is_empty()) return;
    if (part == "outline") outline.chains_[kUpper].replace(std::array{outline.first()}, {});
    if (part == "node") outline.chains_[kLower].root_.points[1].y += 1;
    if (part == "doubts") outline.doubts_.clear();
    if (part == "index" && outline.is_indexed_) ++outline.index_.slab_starts_[kLower][1];
    if (part == "area" && outline.twice_area_) outline.twice_area_->add_product(1, 0x1p-1074);
    if (part == "perimeter" && outline.length_) outline.length_->add(outline.chain(kLower), 1);
}

}  // namespace fdh::detail
