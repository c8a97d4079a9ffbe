// Points and arrays between Python and C++.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <bit>
#include <memory>
#include <span>
#include <stdexcept>

#include "base/memory.hpp"

namespace fdh::detail {

// It goes by the bits, since the caller's floating-point mode may still be in force.
inline bool read_coordinate(PyObject* value, double& coordinate) {
    if (PyFloat_CheckExact(value) || PyFloat_Check(value)) {
        constexpr std::uint64_t kNotFinite = std::uint64_t{0x7FF} << 53;
        const auto bits = std::bit_cast<std::uint64_t>(PyFloat_AS_DOUBLE(value));
        const std::uint64_t magnitude = bits << 1;
        coordinate = std::bit_cast<double>(magnitude == 0 ? magnitude : bits);
        return magnitude < kNotFinite;
    }
    if (!PyLong_CheckExact(value)) return false;
    constexpr long long kAlwaysExact = 1LL << 53;
    int overflow = 0;
    const long long whole = PyLong_AsLongLongAndOverflow(value, &overflow);
    coordinate = static_cast<double>(whole);
    return overflow == 0 && -kAlwaysExact <= whole && whole <= kAlwaysExact;
}

// Reads a plain tuple or list of two finite floats or small integers, and runs no Python code.
// Anything else is for Python to convert or refuse.
inline bool read_point(PyObject* pair, Point& point) {
#ifdef Py_GIL_DISABLED
    if (PyList_CheckExact(pair)) {  // another thread may be changing it
        const nanobind::object copy = nanobind::steal(PyList_AsTuple(pair));
        if (!copy.is_valid()) PyErr_Clear();
        return copy.is_valid() && read_point(copy.ptr(), point);
    }
#endif
    if (!(PyTuple_CheckExact(pair) || PyList_CheckExact(pair)) || Py_SIZE(pair) != 2) return false;
    PyObject* const* items = PySequence_Fast_ITEMS(pair);
    return read_coordinate(items[0], point.x) && read_coordinate(items[1], point.y);
}

inline nanobind::object owned_or_throw(PyObject* object) {
    if (object == nullptr) throw nanobind::python_error();
    return nanobind::steal(object);
}

inline nanobind::object point_tuple(Point p) {
    nanobind::object tuple = owned_or_throw(PyTuple_New(2));
    PyTuple_SET_ITEM(tuple.ptr(), 0, owned_or_throw(PyFloat_FromDouble(p.x)).release().ptr());
    PyTuple_SET_ITEM(tuple.ptr(), 1, owned_or_throw(PyFloat_FromDouble(p.y)).release().ptr());
    PyObject_GC_UnTrack(tuple.ptr());  // it can be in no cycle
    return tuple;
}

inline nanobind::object point_list(std::span<const Point> points) {
    nanobind::object list = owned_or_throw(PyList_New(std::ssize(points)));
    Py_ssize_t at = 0;
    for (const Point p : points) PyList_SET_ITEM(list.ptr(), at++, point_tuple(p).release().ptr());
    return list;
}

template <class Number, class... Shape>
using InputArray = nanobind::ndarray<Number, Shape..., nanobind::c_contig, nanobind::device::cpu>;
using PointArray = InputArray<const double, nanobind::shape<-1, 2>>;

inline std::span<const Point> points_of(const PointArray& array) {
    if (array.size() != 0 && reinterpret_cast<std::uintptr_t>(array.data()) % alignof(Point) != 0) {
        throw std::invalid_argument("the array is not aligned");
    }
    return {reinterpret_cast<const Point*>(array.data()), array.shape(0)};
}

// A NumPy array that takes over `values`.
template <class Number, class Value>
auto numpy_array(Vector<Value> values, std::initializer_list<std::size_t> shape) {
    values.reserve(1);  // NumPy wants an address even for no rows
    auto kept = std::make_unique<Vector<Value>>(std::move(values));
    const nanobind::capsule owner(
        kept.get(), [](void* vector) noexcept { delete static_cast<Vector<Value>*>(vector); });
    return nanobind::ndarray<nanobind::numpy, Number>(kept.release()->data(), shape, owner);
}

}  // namespace fdh::detail

template <>
struct nanobind::detail::type_caster<fdh::detail::Point> {
    NB_TYPE_CASTER(fdh::detail::Point, const_name("tuple[float, float]"))

    bool from_python(handle source, std::uint32_t /*flags*/, cleanup_list* /*cleanup*/) noexcept {
        return fdh::detail::read_point(source.ptr(), value);
    }

    static handle from_cpp(fdh::detail::Point p, rv_policy /*policy*/,
                           cleanup_list* /*cleanup*/) noexcept {
        return Py_BuildValue("(dd)", p.x, p.y);
    }
};
