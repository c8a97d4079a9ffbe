// When lazy work is done. docs/native.md says what pays for each piece.
#include <algorithm>
#include <limits>

#include "base/sort.hpp"
#include "hull/geometry.hpp"
#include "static/static_hull.hpp"

namespace fdh::detail {
namespace {

constexpr std::size_t kKeptLogRoom = 64;
constexpr std::size_t kMinSample = 24, kMaxSample = 8192;
constexpr std::size_t kFewInsertions = 16;
constexpr std::size_t kMaxBackoff = 16;

// The next five shrink with the first bucket, so that a tiny one makes small tests reach the
// forest. Even the smallest hull takes this many updates between rebuilds.
std::size_t slack(const Forest& forest) {
    return std::max<std::size_t>(forest.first_capacity() / 4, 64);
}
// A query of one tree costs as much as extracting this many vertices.
std::size_t vertices_per_descent(const Forest& forest) {
    return std::min<std::size_t>(forest.first_capacity() / 2, 16);
}
// Planting a point costs as much as scanning it this often.
std::size_t scans_per_planting(const Forest& forest) {
    return std::min<std::size_t>(forest.first_capacity() / 16, 48);
}
// So many points are few enough to scan, in a `SmallHull` or in a log.
std::size_t few_points(const Forest& forest) { return 8 * forest.first_capacity(); }
// Patching moves the outline's tail, so a core query does it only to a short one, and briefly.
std::size_t max_patched_vertices(const Forest& forest) {
    return std::min<std::size_t>(forest.first_capacity() * forest.first_capacity(), 4096);
}
constexpr std::size_t kMaxPatches = 32;
constexpr std::size_t kMaxRepairSteps = 64;
constexpr std::size_t kScansPerCandidate = 8;

using Table = PointTable<Multiset::Distinct>;

// The table's order is random, so its first points are a fair sample.
Points sample_of(const Table& table) {
    const std::size_t size = std::clamp(table.size() / 32, kMinSample, kMaxSample);
    Points sample;
    sample.reserve(size);
    for (const auto& slot : table.slots()) {
        if (!Table::is_vacant(slot)) sample.push_back(slot.point);
        if (sample.size() == size) break;
    }
    return sample;
}

Points points_outside(const Octagon octagon, const Table& table) {
    Points outside(table.size() + 1);
    std::size_t kept = 0;
    for (const auto& slot : table.slots()) {
        outside[kept] = slot.point;
        kept += static_cast<std::size_t>(Table::is_vacant(slot) == octagon.hides(slot.point));
    }
    count_work(table.slots().size());
    outside.resize(kept);
    outside.shrink_to_fit();
    return outside;
}

Points sorted_vertices(std::span<const Point> points) {
    StaticHull hull;
    // NOLINTNEXTLINE(bugprone-unchecked-optional-access): stored points are finite
    const std::span<const RowPoint> ring = hull.of(Rows::of(points), false, [] {}).value();
    Points vertices(ring.begin(), ring.end());
    sort_points(vertices);
    return vertices;
}

}  // namespace

void Geometry::record(Points& log, Point p, int change) noexcept {
    // Dead points stay in their buckets, so removals bring the rebuild nearer: four times as fast.
    if (change < 0) rebuild_at_ -= 3;
    const std::size_t backlog = added_.size() + removed_.size();
    const std::size_t room = slack(forest_) + (is_planted_ ? 0 : 2 * few_points(forest_));
    if (updates_ >= rebuild_at_ || 2 * backlog > points_->distinct().size() + room) {
        invalidate();
        return;
    }
    is_current_ = false;
    octagon_.tally(p, change);
    try {
        log.push_back(p);
    } catch (const std::bad_alloc&) {
        invalidate();
    }
}

// Between two attempts there are updates enough to pay for one that fails.
void Geometry::try_small_hull() {
    const std::size_t size = points_->distinct().size();
    if (size > few_points(forest_) || updates_ < next_small_hull_at_) return;
    next_small_hull_at_ = updates_ + size + 1;
    SmallHull small(*points_, few_points(forest_));
    if (small.load()) small_ = std::move(small);
}

void Geometry::update_small_hull(Point p, bool is_inserted) noexcept try {
    // NOLINTNEXTLINE(bugprone-unchecked-optional-access): the callers check
    if (is_inserted ? small_->insert(p) : small_->remove(p)) return;
    small_.reset();
    next_small_hull_at_ = updates_ + points_->distinct().size() + 1;
} catch (const std::bad_alloc&) {
    small_.reset();
}

void Geometry::invalidate() noexcept {
    small_.reset();
    built_ = is_current_ = is_planted_ = false;
    octagon_ = Octagon();
    added_ = Points();
    removed_ = Points();
    added_seen_ = removed_seen_ = 0;
    forest_.clear();
    outline_.reset();
    query_cost_ = extraction_cost_ = scan_cost_ = 0;
}

Outline& Geometry::outline() {
    if (!is_current_) refresh(0, true);
    return outline_.value();  // NOLINT(bugprone-unchecked-optional-access): `refresh` provides it
}

void Geometry::refresh(std::size_t queries, bool needs_outline) try {
    if (!built_ || !octagon_.is_inside_hull()) rebuild();
    if (outline_ && !patch_outline(*outline_, needs_outline)) {
        // NOLINTNEXTLINE(bugprone-unchecked-optional-access): patching never takes it away
        backoff_ = outline_->was_ever_indexed() ? 1 : std::min(2 * backoff_, kMaxBackoff);
        outline_.reset();
    }
    if (!outline_) {
        flush_logs();
        if (needs_outline) {
            extract_outline(std::numeric_limits<std::size_t>::max());
        } else {
            extract_if_amortised(queries);
        }
    }
    if (outline_) {
        outline_->expect_queries(queries);
        is_current_ = outline_->is_indexed();
    }
} catch (...) {
    invalidate();
    throw;
}

void Geometry::rebuild() {
    invalidate();
    const Table& table = points_->distinct();
    // An octagon that fails early is followed by a rebuild without one, which cannot fail.
    if (table.size() >= kMinSample && updates_ >= next_octagon_at_) {
        octagon_ = Octagon::fitted_to(sample_of(table));
        next_octagon_at_ = updates_ + (table.size() / 4);
    }
    Points outside = points_outside(octagon_, table);
    if (octagon_.is_in_use()) {
        for (const Point p : outside) octagon_.tally(p, 1);
    }
    is_planted_ = scans_per_planting(forest_) == 0 || outside.size() > few_points(forest_);
    if (is_planted_) {
        sort_points(outside);
        forest_.insert(std::move(outside));
    } else {
        const Points vertices = sorted_vertices(outside);
        outline_.emplace(Chains{Chain(kLower, vertices), Chain(kUpper, vertices)});
        added_ = std::move(outside);
        added_seen_ = added_.size();
    }
    rebuild_at_ = updates_ + (2 * table.size()) + slack(forest_);
    built_ = true;
}

void Geometry::flush_logs() {
    is_planted_ = true;
    if (added_.empty() && removed_.empty()) return;
    // A point's entries alternate between the logs, so at most one of them survives.
    sort_points(added_);
    sort_points(removed_);
    cancel_common(added_, removed_);
    for (const Point p : removed_) forest_.remove(p);
    if (added_.size() > kFewInsertions) {
        forest_.insert(std::move(added_));
    } else {
        for (const Point p : added_) forest_.insert(p);
    }
    for (Points* log : {&added_, &removed_}) {
        log->clear();
        if (log->capacity() > kKeptLogRoom) *log = Points();
    }
    added_seen_ = removed_seen_ = 0;
}

// The ski-rental rule: extracting costs at most a constant times the queries that went before it.
void Geometry::extract_if_amortised(std::size_t queries) {
    const std::size_t cost = queries * (forest_.tree_count() + 1) * vertices_per_descent(forest_);
    query_cost_ += cost;
    if (cost < extraction_cost_ && query_cost_ < backoff_ * extraction_cost_) return;
    const std::size_t budget = 2 * query_cost_;
    if (!extract_outline(budget)) extraction_cost_ = budget;
}

bool Geometry::extract_outline(std::size_t budget) {
    std::size_t left = budget;
    std::optional<Chain> lower = forest_.extract(kLower, left);
    std::optional<Chain> upper = lower ? forest_.extract(kUpper, left) : std::nullopt;
    if (!lower || !upper) return false;
    outline_.emplace(Chains{std::move(*lower), std::move(*upper)});
    extraction_cost_ = budget - left;
    query_cost_ = 0;
    return true;
}

// Brings the outline up to date with the logs, or leaves it useless and returns false.
bool Geometry::patch_outline(Outline& outline, bool any_size) {
    std::size_t patches = 0;
    const auto may_patch = [&] {
        return ++patches <= kMaxPatches &&
               (any_size || outline.vertex_count() <= max_patched_vertices(forest_) ||
                outline.use_prepaid_patch());
    };
    count_work((added_.size() - added_seen_) + (removed_.size() - removed_seen_));
    // A logged point may have left again, or come back; the multiset has the last word.
    for (; added_seen_ < added_.size(); ++added_seen_) {
        const Point p = added_[added_seen_];
        if (outline.locate(p) != kOutside || !points_->contains(p)) continue;
        if (!may_patch()) return false;
        outline.insert(p);
    }
    // Now the outline covers every live point, so its live vertices are vertices of the hull.
    Points dead;
    for (; removed_seen_ < removed_.size(); ++removed_seen_) {
        const Point p = removed_[removed_seen_];
        if (outline.locate(p) != kBoundary || points_->contains(p)) continue;
        if (!outline.tree(kLower).find(p) && !outline.tree(kUpper).find(p)) continue;
        if (!may_patch()) return false;
        dead.push_back(p);
    }
    return remove_vertices(outline, dead);
}

// Or leaves the outline useless and returns false.
bool Geometry::remove_vertices(Outline& outline, Points& dead) {
    while (!dead.empty() && !is_planted_ && repair_by_scan(outline, dead.back())) dead.pop_back();
    if (dead.empty()) return true;

    flush_logs();
    std::size_t steps_left = kMaxRepairSteps;
    for (const Point p : dead) {
        for (const Side side : kSides) {
            const auto vertex = outline.tree(side).find(p);
            if (vertex && !repair(outline, side, *vertex, steps_left)) return false;
        }
    }
    return true;
}

// What a vertex uncovers is beyond the line between its neighbours, be they alive or not. Changes
// nothing and returns false once the forest is the better way.
bool Geometry::repair_by_scan(Outline& outline, Point dead_vertex) {
    const auto neighbours = outline.neighbours(dead_vertex);
    if (!neighbours) return true;  // it was logged twice
    const bool is_long = added_.size() > 2 * few_points(forest_);
    if (is_long || scan_cost_ >= scans_per_planting(forest_) * added_.size()) return false;

    const auto [before, after] = *neighbours;
    Points uncovered;
    std::size_t cost = added_.size();
    for (const Point p : added_) {
        if (before != after && orientation(before, after, p) >= 0) [[likely]] {
            continue;
        }
        cost += kScansPerCandidate;
        if (points_->contains(p)) uncovered.push_back(p);
    }
    scan_cost_ += cost;
    count_work(added_.size());
    if (uncovered.size() > kFewInsertions) uncovered = sorted_vertices(uncovered);
    if (uncovered.size() > kMaxRepairSteps) return false;

    for (const Side side : kSides) {
        const auto at = outline.tree(side).find(dead_vertex);
        if (at) outline.replace(side, {*at, *at + 1}, {});
    }
    // If it ended the chains, one of its neighbours now ends both.
    if (before != dead_vertex && (before < dead_vertex) == (after < dead_vertex)) {
        uncovered.insert(uncovered.end(), {before, after});
    }
    for (const Point p : uncovered) outline.insert(p);
    return true;
}

// Replaces a run of dead vertices by gift wrapping from a live neighbour.
bool Geometry::repair(Outline& outline, Side side, std::size_t dead_vertex,
                      std::size_t& steps_left) const {
    const Chain& chain = outline.tree(side);
    Range run{dead_vertex, dead_vertex + 1};
    while (run.first > 0 && !points_->contains(chain[run.first - 1])) --run.first;
    while (run.end < chain.size() && !points_->contains(chain[run.end])) ++run.end;
    const bool rightwards = run.first > 0, is_bounded = run.end < chain.size();
    if (!rightwards && !is_bounded) return false;

    Points fresh;
    for (Point vertex = chain[rightwards ? run.first - 1 : run.end];; fresh.push_back(vertex)) {
        if (steps_left-- == 0) return false;
        Tangents neighbours(side, vertex);
        forest_.visit_trees(side, [&](const auto& tree) {
            rightwards ? neighbours.add_right(tree) : neighbours.add_left(tree);
            return true;
        });
        const std::optional<Point> next = rightwards ? neighbours.right() : neighbours.left();
        if (!next || (is_bounded && *next == chain[run.end])) break;
        vertex = *next;
    }
    if (!rightwards) std::ranges::reverse(fresh);
    outline.replace(side, run, fresh);
    return true;
}

}  // namespace fdh::detail
