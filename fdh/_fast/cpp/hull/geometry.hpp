// Everything derived from the multiset, kept only as fresh as queries require.
//
// An update is at most logged. A query first checks the log against the outline, and touches the
// forest only if a vertex is gone. Even then, scanning a short log will do until the scans have
// cost as much as planting a forest. Whatever fails half way is thrown away, to be rebuilt from the
// multiset by the next query.
#pragma once

#include "forest/descents.hpp"
#include "forest/forest.hpp"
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
        if (built_ && !is_unaffected_by(p)) record(added_, p, 1);
        if (small_) update_small_hull(p, true);
    }
    void note_removed(Point p) noexcept {
        ++updates_;
        if (built_ && !is_unaffected_by(p)) record(removed_, p, -1);
        if (small_) update_small_hull(p, false);
    }

    Location locate(Point q) {
        if (octagon_.hides(q) && octagon_.is_inside_hull()) return kInside;
        if (!built_ && !small_) try_small_hull();
        if (small_) return small_->locate(q);
        expect_queries(1);
        return outline_ ? outline_->locate(q) : locate_in_forest(q);
    }

    // True only if the two hulls meet. Like a deep point's location, it needs no upkeep.
    bool overlaps_deeply(const Geometry& other) const {
        return octagon_.is_inside_hull() && other.octagon_.is_inside_hull() &&
               octagon_.certainly_meets(other.octagon_);
    }

    // Must come before the queries below, with no update in between.
    void expect_queries(std::size_t count) {
        if (!is_current_) refresh(count, false);
    }

    void locate_block(std::span<const Point> queries, std::int8_t* answers) const;
    Point extreme(Point direction) const;  // for a non-empty hull and a direction other than zero
    std::optional<std::pair<Point, Point>> tangents(Point q) const;
    Tangents tangents_on(Side side, Point q) const;
    Point furthest(Side side, Point from, Point to) const;  // as `furthest_beyond`
    const Outline* outline_if_kept() const { return outline_ ? &*outline_ : nullptr; }

    // Trees that together have the hull's `side`, as in `Forest::visit_trees`.
    template <class Visit>
    void visit_trees(Side side, Visit visit) const {
        if (!outline_) {
            forest_.visit_trees(side, visit);
        } else if (outline_->vertex_count() != 0) {
            visit(outline_->tree(side));
        }
    }

    // Linear in the buckets' hulls at worst.
    Outline& outline();

private:
    friend struct Inspector;

    bool is_unaffected_by(Point p) const { return octagon_.hides(p) && updates_ < rebuild_at_; }
    void record(Points& log, Point p, int change) noexcept;
    void invalidate() noexcept;
    void try_small_hull();
    void update_small_hull(Point p, bool is_inserted) noexcept;

    void refresh(std::size_t queries, bool needs_outline);
    void rebuild();
    void flush_logs();
    void extract_if_amortised(std::size_t queries);
    bool extract_outline(std::size_t budget);
    bool patch_outline(Outline& outline, bool any_size);
    bool remove_vertices(Outline& outline, Points& dead);
    bool repair_by_scan(Outline& outline, Point dead_vertex);
    bool repair(Outline& outline, Side side, std::size_t dead_vertex,
                std::size_t& steps_left) const;

    Location locate_in_forest(Point q) const;

    const Multiset* points_;
    // Serves `locate` while nothing else is built, and so until the first query of another kind.
    std::optional<SmallHull> small_;
    std::uint64_t next_small_hull_at_ = 0;

    Octagon octagon_;
    bool built_ = false;  // the forest and the logs together hold the points that are not hidden
    bool is_current_ = false;  // the outline is current and indexed
    std::uint64_t updates_ = 0, rebuild_at_ = 0, next_octagon_at_ = 0;

    Points added_, removed_;                         // what the forest has yet to hear of
    std::size_t added_seen_ = 0, removed_seen_ = 0;  // how much of that the outline has heard of
    Forest forest_;
    bool is_planted_ = false;    // until then the forest is empty, and there is an outline
    std::size_t scan_cost_ = 0;  // in log entries read, since the last rebuild

    std::optional<Outline> outline_;
    // In vertices read: what queries have cost without an outline, and what extracting one may
    // cost.
    std::size_t query_cost_ = 0, extraction_cost_ = 0;
    // Scales `extraction_cost_`. It doubles each time an outline is dropped before it was indexed.
    std::size_t backoff_ = 1;
};

}  // namespace fdh::detail
