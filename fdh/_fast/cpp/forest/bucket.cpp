#include "forest/bucket.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "forest/chain.hpp"
#include "forest/descents.hpp"

namespace fdh::detail {
namespace {

constexpr int kTangentRounds = 4;

constexpr Point kNoEnd{std::numeric_limits<double>::quiet_NaN(), 0};

Point end_marker(bool has_points) { return has_points ? Point{0, 0} : kNoEnd; }

}  // namespace

Bucket::Bucket(Points sorted_points)
    : points_(std::move(sorted_points)),
      size_(points_.size()),
      middle_height_(size_ == 0 ? 0 : (points_.front().y / 2) + (points_.back().y / 2)) {
    const std::size_t used = (size_ + kLeafSize - 1) / kLeafSize;
    leaves_.resize(std::bit_ceil(used));
    leaf_ends_.resize(used);
    for (std::size_t leaf = 0; leaf < used; ++leaf) {
        const std::size_t count = std::min(kLeafSize, size_ - (leaf * kLeafSize));
        leaves_[leaf] = Leaf::over(points_of(leaf), count);
        leaf_ends_[leaf] = points_of(leaf)[count - 1];
    }
    for (const Side side : kSides) {
        bridges_[side].resize(leaves_.size());
        for (std::size_t node = leaves_.size() - 1; node > 0; --node) {
            bridges_[side][node] = find_bridge(side, node, {kNoEnd, kNoEnd});
        }
    }
}

Bucket::Tree Bucket::Tree::around(Point q) const {
    const std::span<const Bridge> bridges = bucket->bridges_[side];
    std::size_t node = root, steps = 0;
    for (; node < bridges.size(); ++steps) {
        // No branch picks the child, so nothing would fetch ahead otherwise.
        if (4 * node < bridges.size()) {
            __builtin_prefetch(&bridges[4 * node]);
            __builtin_prefetch(&bridges[(4 * node) + 2]);
        }
        const Bridge& bridge = bridges[node];
        if (!bridge.has_left() || !bridge.has_right()) break;
        const bool right = bridge.right.x < q.x, left = q.x < bridge.left.x;
        if (right == left || beyond(side, bridge.left, bridge.right, q) >= 0) break;
        node = (2 * node) + static_cast<std::size_t>(right);
    }
    if (node >= bridges.size()) bucket->prefetch_leaf(node - bridges.size());
    count_work(steps);
    return {bucket, side, node};
}

// Fetched together, a leaf's cache lines cost one miss and not three.
void Bucket::prefetch_leaf(std::size_t leaf) const {
    const std::size_t end = std::min((leaf + 1) * kLeafSize, points_.size());
    for (std::size_t at = leaf * kLeafSize; at < end; at += 4) __builtin_prefetch(&points_[at]);
    __builtin_prefetch(&leaves_[leaf]);
}

std::optional<std::size_t> Bucket::find(Point p) const {
    count_binary_search(points_.size());
    const std::size_t leaf = rank_of(leaf_ends_, p);
    if (leaf == leaf_ends_.size()) return std::nullopt;
    const std::size_t first = leaf * kLeafSize;
    const std::span<const Point> points(points_of(leaf),
                                        std::min(kLeafSize, points_.size() - first));
    prefetch_leaf(leaf);
    const std::size_t at = rank_of(points, p);
    if (points[at] != p || (leaves_[leaf].alive & only(at)) == 0) return std::nullopt;
    return first + at;
}

std::size_t Bucket::remove_at(std::size_t position) {
    const std::size_t index = position / kLeafSize, at = position % kLeafSize;
    Leaf& leaf = leaves_[index];
    leaf.alive ^= only(at);
    --size_;
    std::size_t bridges = 0;
    for (const Side side : kSides) {
        if ((leaf.vertices[side] & only(at)) == 0) continue;
        leaf.drop_vertex(points_of(index), side, at);
        bridges += repair_upwards(side, leaves_.size() + index, points_[position]);
    }
    return bridges;
}

Points Bucket::take_points() {
    count_work(points_.size());
    if (size_ < points_.size()) {
        std::size_t kept = 0;
        for (std::size_t leaf = 0; leaf < leaf_ends_.size(); ++leaf) {
            for (Mask rest = leaves_[leaf].alive; rest != 0; rest &= rest - 1) {
                points_[kept++] = points_of(leaf)[lowest(rest)];
            }
        }
        points_.resize(kept);
    }
    return std::exchange(*this, Bucket()).points_;
}

bool Bucket::has_points(Side side, std::size_t node) const {
    if (node >= leaves_.size()) return leaves_[node - leaves_.size()].alive != 0;
    return bridges_[side][node].has_left() || bridges_[side][node].has_right();
}

Bucket::Bridge Bucket::find_bridge(Side side, std::size_t node, Bridge known) const {
    const Tree left{this, side, 2 * node}, right{this, side, (2 * node) + 1};
    const bool has_left = has_points(side, left.root), has_right = has_points(side, right.root);
    if (!has_left || !has_right) return {end_marker(has_left), end_marker(has_right)};

    // Taking tangents in turn mostly settles at once, but nothing bounds how long it takes.
    auto [start, end] = known;
    if (known.has_right()) {
        start = left_tangent(left, side, end);
    } else if (!known.has_left()) {
        start = left.descend([](Point, Point) { return true; });
    }
    for (int round = 0; round < kTangentRounds; ++round) {
        const Point better_end = right_tangent(right, side, start);
        if (better_end == end) return {start, end};
        end = better_end;
        const Point better_start = left_tangent(left, side, end);
        if (better_start == start) return {start, end};
        start = better_start;
    }
    // The bridge starts right of an edge exactly when the right child is strictly within its line.
    start = left.descend(
        [&](Point a, Point b) { return beyond(side, a, b, right_tangent(right, side, a)) < 0; });
    return {start, right_tangent(right, side, start)};
}

// `removed` was a vertex of `node`. It was one of the parent unless the bridge passes over it.
std::size_t Bucket::repair_upwards(Side side, std::size_t node, Point removed) {
    std::size_t steps = 0, kept = 0;
    for (; node > 1; node /= 2, ++steps) {
        Bridge& bridge = bridges_[side][node / 2];
        if (!bridge.has_left() || !bridge.has_right()) {
            bridge = find_bridge(side, node / 2, {kNoEnd, kNoEnd});
        } else if (removed == bridge.left) {
            bridge = find_bridge(side, node / 2, {kNoEnd, bridge.right});
        } else if (removed == bridge.right) {
            bridge = find_bridge(side, node / 2, {bridge.left, kNoEnd});
        } else if ((bridge.left < removed) == (removed < bridge.right)) {
            break;
        } else {
            ++kept;
        }
    }
    count_work(steps);
    return steps - kept;
}

bool Bucket::append_between(Side side, std::size_t node, Point from, Point to, Points& out,
                            std::size_t limit) const {
    count_work(1);
    if (node >= leaves_.size()) {
        const std::size_t leaf = node - leaves_.size();
        for (Mask rest = leaves_[leaf].vertices[side]; rest != 0; rest &= rest - 1) {
            const Point p = points_of(leaf)[lowest(rest)];
            if (!(p < from) && !(to < p)) out.push_back(p);
        }
        return out.size() <= limit;
    }
    const Bridge& bridge = bridges_[side][node];
    if (!bridge.has_left()) return append_between(side, (2 * node) + 1, from, to, out, limit);
    if (!bridge.has_right()) return append_between(side, 2 * node, from, to, out, limit);
    return (bridge.left < from ||
            append_between(side, 2 * node, from, std::min(to, bridge.left), out, limit)) &&
           (to < bridge.right ||
            append_between(side, (2 * node) + 1, std::max(from, bridge.right), to, out, limit));
}

}  // namespace fdh::detail
