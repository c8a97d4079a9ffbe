// fdh/_fast/_native.pyi describes each entry.
#include "python/query_methods.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>

#include <algorithm>
#include <functional>
#include <limits>
#include <string>

#include "hull/chains.hpp"
#include "hull/measures.hpp"
#include "hull/queries.hpp"
#include "python/arrays.hpp"
#include "python/conversions.hpp"
#include "python/rationals.hpp"

namespace nb = nanobind;

namespace fdh::detail {
namespace {

constexpr double kNoAnswer = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t kQueriesPerPoll = 1024;

nb::list rational_list(const Vector<Meeting>& meetings) {
    nb::list points;
    for (const Meeting& meeting : meetings) points.append(rational_point(meeting));
    return points;
}

nb::list exact_line_ends(Hull& hull, Point a, Point b) {
    return rational_list(line_intersection(hull, a, b));
}

nb::list exact_region(Hull& first, Hull& second) {
    return rational_list(intersection(first, second));
}

// Turns a symmetric function of two hulls into a method that holds both locks.
template <auto Function>
auto on_both(SharedHull& one, SharedHull& other) {
    if (&one == &other) return one.with_lock([](Hull& hull) { return Function(hull, hull); });
    // Always in the same order, or two threads could each hold one hull and wait for the other.
    const auto [earlier, later] = std::minmax({&one, &other}, std::less<>());
    SharedHull* const held = earlier;
    // While it waits for the later hull, this thread is in no call on the earlier one.
    held->lock().enter();
    const auto leave = [](SharedHull* shared) { shared->lock().leave(); };
    const std::unique_ptr<SharedHull, decltype(leave)> entered(held);
    return later->with_lock([&](Hull& second) {
        return held->with_lock([&](Hull& first) { return Function(first, second); });
    });
}

std::optional<std::pair<Point, Point>> nearest_ends(Hull& hull, Point q) {
    const std::optional<Segment> part = nearest_part_if_outside(hull, q);
    if (!part) return std::nullopt;
    return std::pair(part->left, part->right);
}

std::optional<double> rounded_distance(Hull& hull, Point q) {
    require_points(hull, "nearest point");
    return distance_to(hull.geometry(), q);
}

nb::list caliper_stops(Hull& hull, std::uint8_t extent) {
    nb::list stops;
    for (const CaliperStop& stop : best_stops(hull.geometry().outline(), Extent{extent})) {
        stops.append(point_list(stop));
    }
    return stops;
}

nb::object chain_list(Hull& hull, bool upper) {
    return point_list(chain_vertices(hull, upper ? kUpper : kLower));
}

nb::object exact_height(Hull& hull, bool upper, double x) {
    const std::optional<Meeting> point = chain_point(hull, upper ? kUpper : kLower, x);
    return point ? nb::object(rational_point(*point)[1]) : nb::none();
}

nb::object height_rows(SharedHull& shared, bool upper, nb::handle values) {
    const PlainArray array(values);
    const std::optional<std::span<const double>> xs = array.doubles();
    if (!xs) return nb::none();
    auto heights = empty_array<double>(xs->size(), numpy.float64);
    shared.with_lock([&](Hull& hull) {
        WithoutGil released;
        nearest_heights(hull, upper ? kUpper : kLower, *xs, heights.second,
                        [&] { released.poll_signals(); });
    });
    return std::move(heights.first);
}

// A query of a batch. It reads one or two points, and writes `width` doubles.
struct RowQuery {
    std::size_t width;
    void (*answer)(Hull& hull, Point a, Point b, double* out);
};

constexpr RowQuery kExtremeRow{
    2, [](Hull& hull, Point direction, Point, double* out) {
        if (direction == Point{0, 0})
            throw std::invalid_argument("the direction must not be (0, 0)");
        const Point p = hull.geometry().extreme(direction);
        std::ranges::copy(std::array{p.x, p.y}, out);
    }};
constexpr RowQuery kTangentsRow{
    4, [](Hull& hull, Point q, Point, double* out) {
        const Point none{kNoAnswer, kNoAnswer};
        const auto [before, after] = hull.geometry().tangents(q).value_or(std::pair(none, none));
        std::ranges::copy(std::array{before.x, before.y, after.x, after.y}, out);
    }};
constexpr RowQuery kLineRow{1, [](Hull& hull, Point a, Point b, double* out) {
                                *out = intersects_line(hull, a, b) ? 1 : 0;
                            }};
constexpr RowQuery kDistanceRow{1, [](Hull& hull, Point q, Point, double* out) {
                                    *out = rounded_distance(hull, q).value_or(kNoAnswer);
                                }};

// Another thread may be writing to the rows, so each is read once and checked here.
auto answer_rows(Hull& hull, RowQuery query, std::span<const Point> firsts,
                 std::span<const Point> seconds) {
    if (firsts.size() != seconds.size()) throw std::invalid_argument("the arrays differ in length");
    Vector<double> answers(firsts.size() * query.width);
    {
        WithoutGil released;
        hull.geometry().expect_queries(firsts.size());
        for (std::size_t row = 0; row < firsts.size(); ++row) {
            if (row % kQueriesPerPoll == 0) released.poll_signals();
            const Point a = normalised(firsts[row]), b = normalised(seconds[row]);
            try {
                if (!is_finite(a) || !is_finite(b)) {
                    throw std::invalid_argument("a coordinate must be finite");
                }
                query.answer(hull, a, b, &answers[row * query.width]);
            } catch (const std::invalid_argument& error) {
                throw std::invalid_argument("row " + std::to_string(row) + ": " + error.what());
            }
        }
    }
    return numpy_array<double>(std::move(answers), {firsts.size(), query.width});
}

auto batch_method(RowQuery query) {
    return [query](SharedHull& shared, const PointArray& firsts, const PointArray& seconds) {
        return shared.with_lock([&](Hull& hull) {
            return answer_rows(hull, query, points_of(firsts), points_of(seconds));
        });
    };
}

}  // namespace

void define_query_methods(nb::class_<SharedHull>& hull_class) {
    prepare_rationals();
    hull_class.def("intersects_line", method<Point, Point>(intersects_line))
        .def("line_intersection", method<Point, Point>(exact_line_ends))
        .def("intersects", on_both<intersects>)
        .def("intersection", on_both<exact_region>)
        .def("area", method([](Hull& hull) {
                 return rational_half_of(hull.geometry().outline().twice_area());
             }))
        .def("perimeter", method([](Hull& hull) { return hull.geometry().outline().perimeter(); }))
        .def("nearest_part", method<Point>(nearest_ends))
        .def("distance", method<Point>(rounded_distance))
        .def("best_stops", method<std::uint8_t>(caliper_stops))
        .def("vertices_array", method([](Hull& hull) {
                 const Outline& outline = hull.geometry().outline();
                 return numpy_array<double>(outline.vertices(), {outline.vertex_count(), 2});
             }))
        .def("chain", method<bool>(chain_list))
        .def("height", method<bool, double>(exact_height))
        .def("height_rows", height_rows, nb::arg(), nb::arg().none())
        .def("extreme_rows", batch_method(kExtremeRow))
        .def("tangents_rows", batch_method(kTangentsRow))
        .def("intersects_line_rows", batch_method(kLineRow))
        .def("distance_rows", batch_method(kDistanceRow));
}

void define_ball_hook(nb::module_& module) {
    module.def("ball_operation", [](int operation, Point first, double first_radius, Point second,
                                    double second_radius) {
        const Ball a{first.x, first.y, first_radius}, b{second.x, second.y, second_radius};
        const Ball result =
            std::array{a + b, a * b, a / b, a.root(), a}.at(static_cast<std::size_t>(operation));
        return nb::make_tuple(result.high, result.low, result.radius, result.rounded(),
                              result.is_positive());
    });
    module.attr("BALL_CONSTANTS") = nb::make_tuple(Ball::kOperationError, Ball::kCorrectionError,
                                                   Ball::kSharp, Ball::kMargin, Ball::kUnderflow);
}

}  // namespace fdh::detail
