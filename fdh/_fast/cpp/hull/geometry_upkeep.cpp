// When lazy work is done. docs/native.md says what pays for each piece.
#include <algorithm>
#include <limits>

#include "hull/geometry.hpp"
#include "hull/tuning.hpp"

namespace fdh::detail {
namespace {

constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();

// So many points are few enough for a `SmallHull`.
std::size_t few_points(const Forest& forest) { return 8 * forest.first_capacity(); }

using Table = PointTable<Multiset::Distinct>;

// The table's order is random, so its first points are a fair sample.
Points sample_of(const Table& table) {
    const std::size_t size = std::clamp(table.size() / 32, tuning::kMinSample, tuning::kMaxSample);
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

// Moves the vertices out of sorted, distinct points.
std::array<Points, 2> take_chains(Points& points) {
    std::array<Points, 2> chains;
    for (const Side side : kSides) {
        chains[side] = points;
        keep_vertices(chains[side], side);
        chains[side].shrink_to_fit();
    }
    for (Points chain : chains) cancel_common(points, chain);
    points.shrink_to_fit();
    return chains;
}

}  // namespace

void Geometry::record(Points& log, Point p, int change) noexcept {
    // Dead points stay in their buckets, so removals bring the rebuild nearer: four times as fast.
    if (change < 0) rebuild_at_ -= 3;
    if (updates_ >= rebuild_at_ || 2 * news_.size() > points_->distinct().size() + tuning::kSlack) {
        invalidate();
        return;
    }
    state_ = State::kBehind;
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
    state_ = State::kUnbuilt;
    octagon_ = Octagon();
    credit_ = next_attempt_at_ = 0;
    news_ = ChangeLog();
    for_forest_ = ChangeLog();
    forest_.clear();
    outline_ = Outline();
}

void Geometry::refresh(std::size_t queries, bool must_settle) try {
    if (state_ == State::kUnbuilt || !octagon_.is_inside_hull()) rebuild();
    std::size_t allowance = must_settle ? kUnlimited : news_.size() * tuning::kBudgetPerUpdate;
    if (news_.size() != 0) take_in_news(must_settle ? kUnlimited : tuning::kBudgetPerUpdate);
    if (!outline_.is_settled()) {
        update_forest();
        settle(allowance);
        credit_ += queries * tuning::kDescent;
        if (credit_ >= next_attempt_at_) {
            next_attempt_at_ = 2 * credit_;
            settle(credit_);
        }
    }
    state_ = State::kUnsettled;
    if (!outline_.is_settled()) return;
    // Savings would only be spent on following a spike that is about to go again.
    credit_ = next_attempt_at_ = 0;
    outline_.expect_queries(queries);
    state_ = outline_.index() != nullptr ? State::kIndexed : State::kSettled;
} catch (...) {
    invalidate();
    throw;
}

void Geometry::rebuild() {
    invalidate();
    const Table& table = points_->distinct();
    // An octagon that fails early is followed by a rebuild without one, which cannot fail.
    if (table.size() >= tuning::kMinSample && updates_ >= next_octagon_at_) {
        octagon_ = Octagon::fitted_to(sample_of(table));
        next_octagon_at_ = updates_ + (table.size() / 4);
    }
    Points outside = points_outside(octagon_, table);
    if (octagon_.is_in_use()) {
        for (const Point p : outside) octagon_.tally(p, 1);
    }
    sort_points(outside);
    // Nodes shrink with the first bucket, so that a tiny one gives small tests deep trees.
    const std::size_t node_capacity = std::min(2 * forest_.first_capacity(), tuning::kNodeCapacity);
    outline_ = Outline(take_chains(outside), node_capacity);
    for_forest_.added = std::move(outside);
    rebuild_at_ = updates_ + (2 * table.size()) + tuning::kSlack;
}

// Insertions come first, since they may hide a vertex whose loss would raise a doubt.
void Geometry::take_in_news(std::size_t budget_for_each) {
    count_work(news_.size());
    news_.cancel_out();
    for (const Point p : news_.added) {
        if (outline_.locate(p) == kOutside) {
            std::size_t budget = budget_for_each;
            if (outline_.insert(p, budget, for_forest_.added)) continue;
            outline_.doubt_at(p);
        }
        for_forest_.added.push_back(p);
    }
    for (const Point p : news_.removed) {
        if (!outline_.erase(p)) for_forest_.removed.push_back(p);
    }
    news_.clear();
}

void Geometry::update_forest() {
    if (for_forest_.size() == 0) return;
    for_forest_.cancel_out();
    forest_.update(for_forest_.removed, for_forest_.added);
    for_forest_.clear();
}

// As in Quickhull, the forest's furthest point beyond an edge is a vertex of the hull, and its two
// edges are in doubt in turn. So no step is wasted on a point that a later one hides. The forest
// hears of the new vertices only later, which does no harm: none is beyond an edge again.
void Geometry::settle(std::size_t& budget) {
    std::size_t reads = 0;
    while (!outline_.is_settled() && budget >= tuning::kDescent) {
        budget -= tuning::kDescent;
        const Outline::Doubt doubt = outline_.next_doubt();
        std::optional<Point> vertex = outline_.reaches_an_end(doubt) ? missing_end() : std::nullopt;
        if (const auto edge = vertex ? std::nullopt : outline_.edge_of(doubt)) {
            const Point p = furthest_among(forest_, doubt.side, edge->left, edge->right);
            if (beyond(doubt.side, edge->left, edge->right, p) > 0) vertex = p;
            if (vertex && uncover_at_once(doubt.side, *edge, reads, budget)) continue;
        }
        if (!vertex) {
            outline_.drop_next_doubt();
            continue;
        }
        if (!outline_.insert(*vertex, budget, for_forest_.added)) return;
        for_forest_.removed.push_back(*vertex);
        reads += tuning::kDescent;
    }
}

// The forest's first or last point, if it is past that end of the outline.
std::optional<Point> Geometry::missing_end() const {
    const std::optional<Segment> span = span_among(forest_);
    if (span && !outline_.spans(span->left)) return span->left;
    if (span && !outline_.spans(span->right)) return span->right;
    return std::nullopt;
}

// To read an arc off the trees is far quicker than a descent for each vertex, unless most of what
// is read turns out to be hidden. So each vertex that is found earns a descent's worth of `reads`,
// and an attempt that runs out of them gives up.
bool Geometry::uncover_at_once(Side side, Segment edge, std::size_t& reads, std::size_t& budget) {
    const auto is_vertex = [&](Point p) { return tangents_on(side, p).location() == kOutside; };
    if (reads <= tuning::kDescent || !is_vertex(edge.left) || !is_vertex(edge.right)) return false;
    const std::size_t allowed = std::min(reads, budget);
    std::size_t left = allowed;
    const std::optional<Points> path = forest_.path_between(side, edge.left, edge.right, left);
    reads -= allowed - left;
    budget -= allowed - left;
    if (!path) return false;
    outline_.replace_edge(side, *path);
    for_forest_.removed.insert(for_forest_.removed.end(), path->begin() + 1, path->end() - 1);
    reads += (path->size() - 2) * tuning::kDescent;
    return true;
}

}  // namespace fdh::detail
