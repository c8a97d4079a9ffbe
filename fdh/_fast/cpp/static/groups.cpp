#include "static/groups.hpp"

#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "exact/ball.hpp"
#include "exact/length_sum.hpp"
#include "exact/rounding.hpp"
#include "exact/vectors.hpp"

namespace fdh::detail {
namespace {

// Another thread may change the groups, so no pass trusts what an earlier one read.
void require_groups(bool are_valid) {
    if (!are_valid) throw std::invalid_argument("the groups are out of range, or have changed");
}

// Where each group would start if the rows were sorted by group, and whether they are.
std::pair<Vector<std::size_t>, bool> count_groups(std::span<const std::int64_t> groups,
                                                  std::size_t count) {
    Vector<std::size_t> starts(count + 1, 0);
    std::size_t previous = 0;
    bool is_sorted = true;
    for (const std::int64_t label : groups) {
        const auto group = static_cast<std::size_t>(label);
        require_groups(group < count);
        ++starts[group + 1];
        is_sorted &= std::exchange(previous, group) <= group;
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    count_work(groups.size() + count);
    return {std::move(starts), is_sorted};
}

Vector<RowPoint> regroup(const Rows& rows, std::span<const std::int64_t> groups,
                         const Vector<std::size_t>& starts) {
    Vector<RowPoint> regrouped(rows.size);
    Vector<std::size_t> cursors(starts.begin(), starts.end() - 1);
    std::array<Point, Staircase::kBlock> buffer;
    for (std::size_t row = 0; row < rows.size;) {
        const Rows block = rows.slice(row, std::min(buffer.size(), rows.size - row));
        for (const Point p : block.view(buffer.data())) {
            const auto group = static_cast<std::size_t>(groups[row]);
            require_groups(group < cursors.size() && cursors[group] < starts[group + 1]);
            regrouped[cursors[group]++] = {p, static_cast<std::int64_t>(row++)};
        }
    }
    return regrouped;
}

// Calls `visit(group, members, row_of)` for each group in turn, until it returns false. `row_of`
// gives the number that a member has in `rows`.
template <class Visit>
bool visit_groups(const Rows& rows, std::span<const std::int64_t> groups, std::size_t count,
                  const Poll& poll, Visit visit) {
    require_groups(groups.size() == rows.size);
    const auto counted = count_groups(groups, count);
    const Vector<std::size_t>& starts = counted.first;
    const bool is_sorted = counted.second;
    const Vector<RowPoint> regrouped =
        is_sorted ? Vector<RowPoint>() : regroup(rows, groups, starts);
    const Rows ordered = is_sorted ? rows : Rows::of(std::span(regrouped));
    for (std::size_t group = 0; group < count; ++group) {
        const std::size_t first = starts[group], size = starts[group + 1] - first;
        if (first / kRowsBetweenPolls != (first + size) / kRowsBetweenPolls) poll();
        const auto row_of = [&](const RowPoint& member) {
            const std::size_t at = first + static_cast<std::size_t>(member.row);
            return is_sorted ? static_cast<std::int64_t>(at) : regrouped[at].row;
        };
        if (!visit(group, ordered.slice(first, size), row_of)) return false;
    }
    return true;
}

double nearest_area_of(std::span<const RowPoint> ring) {
    if (ring.size() < 3) return 0;
    ExactSum twice_area;
    Point from = ring.back();
    for (const Point to : ring) twice_area.add_cross(std::exchange(from, to), to);
    return nearest_double(twice_area, -1);
}

double nearest_perimeter_of(std::span<const RowPoint> ring) {
    if (ring.size() < 2) return 0;
    Ball length;
    with_avx2([&] {
        Point from = ring.back();
        for (const Point to : ring) length = length + Offset(std::exchange(from, to), to).length();
    });
    if (const std::optional<double> settled = length.rounded()) return *settled;
    return nearest_perimeter(Points(ring.begin(), ring.end()));
}

}  // namespace

std::optional<GroupHulls> group_hulls(const Rows& rows, std::span<const std::int64_t> groups,
                                      std::size_t count, bool collinear, const Poll& poll,
                                      std::optional<Side> side) {
    GroupHulls hulls{Vector<std::int64_t>(count + 1), Vector<std::int64_t>(rows.size)};
    hulls.offsets[0] = 0;
    StaticHull hull;
    std::size_t end = 0;
    const auto list = [&](std::size_t group, const Rows& members, auto row_of) {
        if (members.size != 0) {
            const auto vertices = hull.of(members, collinear, poll, side);
            if (!vertices) return false;
            for (const RowPoint& vertex : *vertices) hulls.rows[end++] = row_of(vertex);
        }
        hulls.offsets[group + 1] = static_cast<std::int64_t>(end);
        return true;
    };
    if (!visit_groups(rows, groups, count, poll, list)) return std::nullopt;
    hulls.rows.resize(end);
    return hulls;
}

std::optional<GroupMeasures> group_measures(const Rows& rows, std::span<const std::int64_t> groups,
                                            std::size_t count, const Poll& poll) {
    constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
    GroupMeasures measures{Vector<double>(count, kNone), Vector<double>(count, kNone)};
    StaticHull hull;
    const auto measure = [&](std::size_t group, const Rows& members, auto /*row_of*/) {
        if (members.size == 0) return true;
        const auto ring = hull.of(members, false, poll);
        if (!ring) return false;
        measures.areas[group] = nearest_area_of(*ring);
        measures.perimeters[group] = nearest_perimeter_of(*ring);
        return true;
    };
    if (!visit_groups(rows, groups, count, poll, measure)) return std::nullopt;
    return measures;
}

}  // namespace fdh::detail
