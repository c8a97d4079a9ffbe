// The library's functions of points that do not change.
#include <fdh/static_hull.hpp>
#include <iterator>

#include "exact/float_mode.hpp"
#include "exact/predicates.hpp"
#include "forest/layers.hpp"
#include "library/arguments.hpp"
#include "static/groups.hpp"

namespace fdh {
namespace {

std::vector<std::size_t> as_sizes(std::span<const std::int64_t> numbers) {
    return {numbers.begin(), numbers.end()};
}

// The static hulls give nothing if a row is not finite, and do not say which.
template <class Result>
Result found_or_refused(std::optional<Result> found, std::span<const detail::Point> rows) {
    if (found) return std::move(*found);
    refuse_first_not_finite(rows);
    throw std::invalid_argument("the points changed during the call");
}

std::optional<detail::Side> side_of(HullOptions options) {
    if (options.side == Side::both) return std::nullopt;
    if (options.side > Side::upper)
        throw std::invalid_argument("side must be both, upper or lower");
    return options.side == Side::upper ? detail::kUpper : detail::kLower;
}

// The distinct labels in order, and for each row its label's place among them.
struct NumberedGroups {
    std::vector<std::int64_t> labels;
    detail::Vector<std::int64_t> numbers;

    // A group's rows are mostly adjacent, so only the first of each run is sorted and searched for.
    explicit NumberedGroups(std::span<const std::int64_t> groups) : numbers(groups.size()) {
        std::ranges::unique_copy(groups, std::back_inserter(labels));
        std::ranges::sort(labels);
        labels.erase(std::ranges::unique(labels).begin(), labels.end());
        labels.shrink_to_fit();
        for (std::size_t row = 0; row < groups.size(); ++row) {
            numbers[row] = row != 0 && groups[row] == groups[row - 1]
                               ? numbers[row - 1]
                               : std::ranges::lower_bound(labels, groups[row]) - labels.begin();
        }
    }
};

}  // namespace

int orientation(Point a, Point b, Point c) {
    using detail::checked;
    return detail::in_default_mode(
        [&] { return detail::orientation(checked(a), checked(b), checked(c)); });
}

std::vector<std::size_t> convex_hull(std::span<const Point> points, HullOptions options) {
    return detail::in_default_mode([&] {
        const std::span<const detail::Point> rows = detail::unchecked(points);
        detail::StaticHull hull;
        const auto vertices = found_or_refused(
            hull.of(detail::Rows::of(rows), options.collinear, [] {}, side_of(options)), rows);
        std::vector<std::size_t> indices(vertices.size());
        for (std::size_t at = 0; at < indices.size(); ++at) {
            indices[at] = static_cast<std::size_t>(vertices[at].row);
        }
        return indices;
    });
}

GroupHulls convex_hulls(std::span<const Point> points, std::span<const std::int64_t> groups,
                        HullOptions options) {
    detail::require_same_length(groups.size(), "labels", points.size());
    NumberedGroups numbered(groups);
    const detail::GroupHulls hulls = detail::in_default_mode([&] {
        const std::span<const detail::Point> rows = detail::unchecked(points);
        return found_or_refused(
            group_hulls(
                detail::Rows::of(rows), numbered.numbers, numbered.labels.size(), options.collinear,
                [] {}, side_of(options)),
            rows);
    });
    return {std::move(numbered.labels), as_sizes(hulls.offsets), as_sizes(hulls.rows)};
}

GroupMeasures hull_measures(std::span<const Point> points, std::span<const std::int64_t> groups) {
    detail::require_same_length(groups.size(), "labels", points.size());
    NumberedGroups numbered(groups);
    const auto [areas, perimeters] = detail::in_default_mode([&] {
        const std::span<const detail::Point> rows = detail::unchecked(points);
        return found_or_refused(
            group_measures(detail::Rows::of(rows), numbered.numbers, numbered.labels.size(), [] {}),
            rows);
    });
    return {std::move(numbered.labels),
            {areas.begin(), areas.end()},
            {perimeters.begin(), perimeters.end()}};
}

std::vector<std::size_t> convex_layers(std::span<const Point> points) {
    return as_sizes(detail::in_default_mode(
        [&] { return detail::convex_layers(detail::unchecked(points), [] {}); }));
}

}  // namespace fdh
