// Everything derived from the multiset, kept only as fresh as queries require.
//
// Each distinct point is in one place. The octagon hides the deep ones. Of the others, some are the
// vertices of the outline, a convex polygon, and the rest are the forest's. So on a circle the
// forest is empty, and its upkeep costs nothing.
//
// An update is at most logged. The next query takes the log into the outline, at a logarithm each:
// a lost vertex is simply cut off, and a new point that would hide many vertices is left to the
// forest. After either, the forest may have points outside the outline, and the outline notes a
// doubt there. Queries are right all the same, because they treat it as one more tree.
//
// To settle the doubts costs a descent or less for each vertex that comes or goes. A query that
// needs the whole hull pays that at once. Otherwise each update may spend a few descents on it,
// and each query pays what it costs into one account, which settles as much as it can. So a spike
// that hides half of the hull can come and go between two calls of `area` without moving a vertex,
// and yet a hull that is left alone ends up indexed.
//
// Whatever fails half way is thrown away, to be rebuilt from the multiset by the next query.
#pragma once

#include "forest/descents.hpp"
#include "forest/forest.hpp"
#include "hull/change_log.hpp"
#include "hull/multiset.hpp"
#include "hull/octagon.hpp"
#include "hull/outline.hpp"
#include "hull/small_hull.hpp"

namespace fdh::detail {

class Geometry {
public:
    Geometry(const Multiset& points, std::size_t first_capacity)
        : points_(&points), forest_(first_capacity) {}

    // To be told, after the multiset, of each first copy and each last copy.
    void note_inserted(Point p) noexcept {
        ++updates_;
        if (is_affected_by(p)) record(news_.added, p, 1);
        if (small_) update_small_hull(p, true);
    }
    void note_removed(Point p) noexcept {
        ++updates_;
        if (is_affected_by(p)) record(news_.removed, p, -1);
        if (small_) update_small_hull(p, false);
    }

    Location locate(Point q) {
        if (octagon_.hides(q) && octagon_.is_inside_hull()) return kInside;
        if (state_ == State::kUnbuilt && !small_) try_small_hull();
        if (small_) return small_->locate(q);
        expect_queries(1);
        return is_settled() ? outline_.locate(q) : locate_in_trees(q);
    }

    // A hint that updates and queries of at most `ChainTree::kPrefetched` points will alternate.
    void prefetch(std::span<const Point> points) const {
        if (outline_.is_large() && state_ != State::kIndexed && news_.size() < points.size()) {
            outline_.prefetch(points);
        }
    }

    // True only if the two hulls meet. Like a deep point's location, it needs no upkeep.
    bool overlaps_deeply(const Geometry& other) const {
        return octagon_.is_inside_hull() && other.octagon_.is_inside_hull() &&
               octagon_.certainly_meets(other.octagon_);
    }

    // The whole hull. It costs a polylogarithm for each vertex that has come or gone.
    Outline& outline() {
        if (!is_settled()) refresh(0, true);
        return outline_;
    }

    // Must come before the queries below, with no update in between.
    void expect_queries(std::size_t count) {
        if (state_ != State::kIndexed) refresh(count, false);
    }

    void locate_block(std::span<const Point> queries, std::int8_t* answers) const;
    Point extreme(Point direction) const;  // for a non-empty hull and a direction other than zero
    std::optional<std::pair<Point, Point>> tangents(Point q) const;
    Tangents tangents_on(Side side, Point q) const;
    Point furthest(Side side, Point from, Point to) const;  // as `furthest_beyond`
    const Outline* outline_if_settled() const { return is_settled() ? &outline_ : nullptr; }

    // Trees that together have the hull's `side`, as in `Forest::visit_trees`.
    template <class Visit>
    void visit_trees(Side side, Visit visit) const {
        if (!outline_.is_empty() && !visit(outline_.tree(side))) return;
        if (!outline_.is_settled()) forest_.visit_trees(side, visit);
    }

private:
    friend struct Inspector;

    enum class State : std::uint8_t {
        kUnbuilt,    // there is nothing but the multiset
        kBehind,     // there is news
        kUnsettled,  // the outline and the forest answer together
        kSettled,    // the outline is the hull
        kIndexed,    // and a query needs no upkeep at all
    };

    bool is_settled() const { return state_ >= State::kSettled; }
    bool is_affected_by(Point p) const {
        return state_ != State::kUnbuilt && (!octagon_.hides(p) || updates_ >= rebuild_at_);
    }
    void record(Points& log, Point p, int change) noexcept;
    void invalidate() noexcept;
    void try_small_hull();
    void update_small_hull(Point p, bool is_inserted) noexcept;

    void refresh(std::size_t queries, bool must_settle);
    void rebuild();
    void take_in_news(std::size_t budget_for_each);
    void update_forest();
    void settle(std::size_t& budget);
    std::optional<Point> missing_end() const;
    bool uncover_at_once(Side side, Segment edge, std::size_t& reads, std::size_t& budget);

    Location locate_in_trees(Point q) const;

    const Multiset* points_;
    // Serves `locate` while nothing else is built, and so until the first query of another kind.
    std::optional<SmallHull> small_;
    std::uint64_t next_small_hull_at_ = 0;

    State state_ = State::kUnbuilt;
    Octagon octagon_;
    std::uint64_t updates_ = 0, rebuild_at_ = 0, next_octagon_at_ = 0;
    // The account, in the units of tuning.hpp. Each attempt to settle waits for twice the credit of
    // the one before, so those that fail cost no more than the last.
    std::size_t credit_ = 0, next_attempt_at_ = 0;

    ChangeLog news_;        // the updates that neither the outline nor the forest has heard of
    ChangeLog for_forest_;  // the forest is brought up to date only when there is a doubt
    Forest forest_;
    Outline outline_;
};

}  // namespace fdh::detail
