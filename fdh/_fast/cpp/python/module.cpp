// fdh._fast._native. fdh/_fast/_native.pyi describes each entry, and fdh/_fast/hull.py is the
// public face.
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "exact/float_mode.hpp"
#include "forest/layers.hpp"
#include "hull/inspector.hpp"
#include "python/arrays.hpp"
#include "python/cells.hpp"
#include "python/conversions.hpp"
#include "python/query_methods.hpp"
#include "python/static_module.hpp"
#include "python/threads.hpp"

namespace nb = nanobind;

namespace fdh::detail {
namespace {

using ByteArray = InputArray<std::int8_t, nb::ndim<1>>;
using Words = std::pair<std::uint64_t, std::uint64_t>;

int insert_one(Hull& hull, Point p) {
    hull.insert(p);
    return 1;
}

int discard_one(Hull& hull, Point p) {
    const bool found = hull.remove(p);
    hull.release_spare_room();
    return found ? 1 : 0;
}

int locate_one(Hull& hull, Point p) { return hull.geometry().locate(p); }

// A plain CPython method, since dispatch would cost as much as the work. Returns None for a point
// that `read_point` leaves to Python.
template <int (*Operation)(Hull&, Point)>
PyObject* single_call(PyObject* self, PyObject* argument) {
    Point p{};
    if (!nb::inst_ready(self) || !read_point(argument, p)) Py_RETURN_NONE;
    try {
        count_work(1);
        auto* shared = nb::inst_ptr<SharedHull>(self);
        return PyLong_FromLong(
            shared->with_lock_if_contended([=](Hull& hull) { return Operation(hull, p); }));
    } catch (nb::python_error& error) {
        error.restore();
    } catch (const std::bad_alloc&) {
        PyErr_NoMemory();
    } catch (const std::exception& error) {
        PyErr_SetString(PyExc_RuntimeError, error.what());
    }
    return nullptr;
}

std::array<PyMethodDef, 4> single_calls{{
    {"insert", single_call<insert_one>, METH_O, nullptr},
    {"discard", single_call<discard_one>, METH_O, nullptr},
    {"locate", single_call<locate_one>, METH_O, nullptr},
    {},
}};
const std::array<PyType_Slot, 2> kHullSlots{{{Py_tp_methods, single_calls.data()}, {}}};

std::optional<std::size_t> run_without_gil(SharedHull& shared, const Batch& batch) {
    return shared.with_lock([&](Hull& hull) {
        WithoutGil released;
        return run_batch(
            hull, batch, [&] { released.poll_signals(); }, [&] { released.check_signals(); });
    });
}

// Python's checks of the arguments would take longer than a short batch. It words the errors, so
// whatever is amiss gives None and changes nothing.
nb::object apply_plain(SharedHull& shared, nb::handle codes, nb::handle points) {
    constexpr std::size_t kMaxRows = 65536;  // a batch that fails is run twice
    const PlainArray code_array(codes), point_array(points);
    const auto bytes = code_array.bytes();
    const auto rows = point_array.rows();
    if (!bytes || !rows || !rows->is_packed()) return nb::none();
    if (rows->size != bytes->size() || rows->size > kMaxRows) return nb::none();
    Vector<std::int8_t> own_codes(rows->size);
    std::ranges::copy(*bytes, own_codes.begin());
    std::uint8_t widest = 0;
    for (const std::int8_t code : own_codes)
        widest = std::max(widest, static_cast<std::uint8_t>(code + 1));
    if (widest > kInsert + 1) return nb::none();
    auto [array, answers] = empty_array<std::int8_t>(count_queries(own_codes), numpy.int8);
    if (run_without_gil(shared, {own_codes, rows->view(nullptr), answers})) return nb::none();
    return std::move(array);
}

std::optional<std::size_t> apply(SharedHull& shared, const ByteArray& codes,
                                 const PointArray& points, const ByteArray& answers) {
    const Batch batch{{codes.data(), codes.size()}, points_of(points), answers.data()};
    if (codes.size() != batch.points.size() || count_queries(batch.codes) != answers.size()) {
        throw std::invalid_argument("the arrays of a batch do not fit each other");
    }
    return run_without_gil(shared, batch);
}

std::vector<std::pair<Point, Point>> descend(Hull& hull, Side side, const nb::callable& steer) {
    std::vector<std::pair<Point, Point>> ends;
    hull.geometry().expect_queries(1);
    hull.geometry().visit_trees(side, [&](const auto& tree) {
        std::optional<std::pair<Point, Point>> stop;
        const Point vertex = tree.descend([&](Point a, Point b) {
            const int way = stop ? -1 : nb::cast<int>(steer(point_tuple(a), point_tuple(b)));
            if (way == 0) stop.emplace(a, b);
            return way > 0;
        });
        ends.push_back(stop.value_or(std::pair(vertex, vertex)));
        return true;
    });
    return ends;
}

void define_hull(nb::module_& module) {
    nb::class_<SharedHull> hull_class(module, "Hull", nb::type_slots(kHullSlots.data()));
    define_query_methods(hull_class);
    hull_class
        .def(
            "__init__",
            [](SharedHull* place, std::size_t first_capacity, std::optional<Words> key) {
                if (first_capacity < 2) throw std::invalid_argument("the capacity is below 2");
                new (place) SharedHull(first_capacity,
                                       key ? HashKey{key->first, key->second} : HashKey::random());
            },
            nb::arg("first_capacity"), nb::arg("hash_key") = nb::none())
        .def("__enter__", [](SharedHull& shared) { shared.lock().enter(); })
        .def("__exit__", [](SharedHull& shared, const nb::args&) { shared.lock().leave(); })
        .def("swap", &SharedHull::swap_with)
        .def("apply", apply, nb::arg("codes").noconvert(), nb::arg("points").noconvert(),
             nb::arg("answers").noconvert())
        .def("apply_plain", apply_plain, nb::arg("codes").none(), nb::arg("points").none())
        .def("size", method([](Hull& hull) { return hull.points().size(); }))
        .def("count", method<Point>([](Hull& hull, Point p) { return hull.points().count(p); }))
        .def("points", method([](Hull& hull) {
                 return numpy_array<double>(hull.points().sorted(), {hull.points().size(), 2});
             }))
        .def("extreme", method<Point>([](Hull& hull, Point direction) {
                 return ready_for_query(hull).extreme(direction);
             }))
        .def("tangents",
             method<Point>([](Hull& hull, Point q) { return ready_for_query(hull).tangents(q); }))
        .def("descend", method<bool, const nb::callable&>(
                            [](Hull& hull, bool upper, const nb::callable& steer) {
                                return descend(hull, upper ? kUpper : kLower, steer);
                            }))
        .def("vertices",
             method([](Hull& hull) { return point_list(hull.geometry().outline().vertices()); }))
        .def("vertex_count",
             method([](Hull& hull) { return hull.geometry().outline().vertex_count(); }))
        .def("check", method([](Hull& hull) { Inspector::check(hull); }))
        .def("state", method([](Hull& hull) { return Inspector::state(hull); }))
        .def("unsettle", method(Inspector::unsettle))
        .def("corrupt", method<const std::string&>(Inspector::corrupt));
}

void define_functions(nb::module_& module) {
    module.def("convex_layers", [](const PointArray& points) {
        Vector<std::int64_t> layers;
        {
            WithoutGil released;
            layers = in_default_mode(
                [&] { return convex_layers(points_of(points), [&] { released.poll_signals(); }); });
        }
        return numpy_array<std::int64_t>(std::move(layers), {points.shape(0)});
    });
    module.def(
        "plain_point",
        [](nb::handle point) {
            Point p{};
            return read_point(point.ptr(), p) ? point_tuple(p) : nb::none();
        },
        nb::arg("point").none());
    module.def("plain_points", [](const nb::list& list) {
#ifdef Py_GIL_DISABLED
        const nb::tuple rows(list);  // another thread may be changing the list
#else
        const nb::list& rows = list;
#endif
        Points points(rows.size());
        std::size_t read = 0;
        for (const nb::handle row : rows) {
            if (!read_point(row.ptr(), points[read])) break;
            ++read;
        }
        return numpy_array<double>(std::move(points), {read, 2});
    });
}

void define_test_hooks(nb::module_& module) {
    module.def("filter_verdict", [](Point a, Point b, Point c, Point d) {
        const Estimate estimate = estimate_cross(a, b, c, d);
        return estimate.is_certain() ? estimate.sign() : 0;
    });
    module.def("filter_estimate", [](Point a, Point b, Point c, Point d) {
        const Estimate estimate = estimate_cross(a, b, c, d);
        return std::pair(estimate.value, estimate.error_bound);
    });
    module.def("exact_cross_sign", exact_cross_sign);
    module.def("cross_sign",
               [](Point a, Point b, Point c, Point d) { return cross_sign(a, b, c, d); });
    module.def("octagon_hides", [](const PointArray& sample, Point q) {
        const Octagon octagon = Octagon::fitted_to(points_of(sample));
        return std::pair(octagon.hides(q), octagon.hides_scalar(q));
    });
    define_ball_hook(module);
    module.def("work_done", [] { return work_done; });
    module.def("allocated_bytes", allocated_bytes);
    module.def("limit_allocations", limit_allocations);
}

}  // namespace
}  // namespace fdh::detail

NB_MODULE(_native, module) {
    nb::set_leak_warnings(false);  // a hull that a daemon thread holds at exit is no leak
    nb::register_exception_translator([](const std::exception_ptr& thrown, void* /*payload*/) {
        try {
            std::rethrow_exception(thrown);
        } catch (const fdh::detail::BrokenInvariant& error) {
            PyErr_SetString(PyExc_AssertionError, error.what());
        }
    });
    fdh::detail::import_numpy();
    fdh::detail::watch_for_forks();
    fdh::detail::define_hull(module);
    fdh::detail::define_functions(module);
    fdh::detail::define_cell_functions(module);
    fdh::detail::define_static_functions(module);
    fdh::detail::define_test_hooks(module);
}
