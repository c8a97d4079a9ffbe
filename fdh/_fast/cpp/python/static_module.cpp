#include "python/static_module.hpp"

#include "exact/float_mode.hpp"
#include "exact/vectors.hpp"
#include "python/arrays.hpp"
#include "python/threads.hpp"
#include "static/groups.hpp"

namespace nb = nanobind;

namespace fdh::detail {
namespace {

// Below this, a hull takes less time than another thread may keep the GIL.
constexpr std::size_t kMinRowsWithoutGil = 4096;

// Runs `work(poll)` in the default floating-point mode, and without the GIL if it is long.
template <class Work>
auto run_on_rows(const Rows& rows, Work work) {
    std::optional<WithoutGil> released;
    if (rows.size >= kMinRowsWithoutGil) released.emplace();
    const Poll poll = [&] {
        if (released) released->poll_signals();
    };
    return in_default_mode([&] { return work(poll); });
}

template <class Values, class Number>
nb::object int64_array(const Values& values, Number number) {
    auto [array, numbers] = empty_array<std::int64_t>(values.size(), numpy.int64);
    std::ranges::transform(values, numbers, number);
    return std::move(array);
}

// -1 stands for both.
std::optional<Side> side_from(int code) {
    return code < 0 ? std::nullopt : std::optional(code == 0 ? kLower : kUpper);
}

nb::object hull_of_rows(const Rows& rows, bool collinear, int side) {
    StaticHull hull;
    const auto vertices = run_on_rows(
        rows, [&](const Poll& poll) { return hull.of(rows, collinear, poll, side_from(side)); });
    return vertices ? int64_array(*vertices, &RowPoint::row) : nb::none();
}

nb::object hull_of_pairs(nb::handle sequence, bool collinear, int side) {
#ifdef Py_GIL_DISABLED
    const nb::tuple snapshot(sequence);  // another thread may be changing a list
    sequence = snapshot;
#endif
    Points points(static_cast<std::size_t>(Py_SIZE(sequence.ptr())));
    PyObject* const* pair = PySequence_Fast_ITEMS(sequence.ptr());
    for (Point& p : points) {
        if (!read_point(*pair++, p)) return nb::none();
    }
    return hull_of_rows(Rows::of(std::span(points)), collinear, side);
}

nb::object static_hull(nb::handle points, nb::handle keeps_collinear, int side) {
    const bool collinear = static_cast<bool>(nb::bool_(keeps_collinear));
    if (PyList_CheckExact(points.ptr()) || PyTuple_CheckExact(points.ptr())) {
        return hull_of_pairs(points, collinear, side);
    }
    const PlainArray array(points);
    const std::optional<Rows> rows = array.rows();
    return rows ? hull_of_rows(*rows, collinear, side) : nb::none();
}

using Groups = InputArray<const std::int64_t, nb::ndim<1>>;

nb::object static_hulls(nb::handle points, const Groups& groups, std::size_t count, bool collinear,
                        int side) {
    const PlainArray array(points);
    const std::optional<Rows> rows = array.rows();
    if (!rows) return nb::none();
    const auto hulls = run_on_rows(*rows, [&](const Poll& poll) {
        return group_hulls(*rows, {groups.data(), groups.size()}, count, collinear, poll,
                           side_from(side));
    });
    if (!hulls) return nb::none();
    return nb::make_tuple(int64_array(hulls->offsets, std::identity()),
                          int64_array(hulls->rows, std::identity()));
}

nb::object static_measures(nb::handle points, const Groups& groups, std::size_t count) {
    const PlainArray array(points);
    const std::optional<Rows> rows = array.rows();
    if (!rows) return nb::none();
    auto measures = run_on_rows(*rows, [&](const Poll& poll) {
        return group_measures(*rows, {groups.data(), groups.size()}, count, poll);
    });
    if (!measures) return nb::none();
    return nb::make_tuple(numpy_array<double>(std::move(measures->areas), {count}),
                          numpy_array<double>(std::move(measures->perimeters), {count}));
}

nb::object staircase_survivors(const PointArray& sample, const PointArray& points) {
    Staircase staircase;
    Staircase::Positions kept;
    if (points.shape(0) > Staircase::kBlock) throw std::invalid_argument("more than a block");
    if (!staircase.fit(Rows::of(points_of(sample)), 1)) return nb::none();
    const std::size_t count = staircase.select(points_of(points), kept);
    return int64_array(std::span(kept).first(count), std::identity());
}

}  // namespace

void define_static_functions(nb::module_& module) {
    module.def("convex_hull", static_hull, nb::arg().none(), nb::arg().none(), nb::arg());
    module.def("convex_hulls", static_hulls);
    module.def("hull_measures", static_measures);
    module.def("staircase_survivors", staircase_survivors);
    module.def("allow_avx2", [](bool allowed) { return uses_avx2 = allowed && has_avx2(); });
}

}  // namespace fdh::detail
