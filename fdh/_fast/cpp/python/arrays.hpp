// NumPy arrays by the buffer protocol. It needs none of NumPy's headers, and takes a fraction of
// the time of nanobind's arrays, which would be most of a small call's.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>

#include "python/conversions.hpp"
#include "static/rows.hpp"

namespace fdh::detail {

// Set once, by `import_numpy`, and never released.
struct NumPy {
    nanobind::handle array_type, empty, int8, int64, float64;
};
inline NumPy numpy;

inline void import_numpy() {
    const nanobind::module_ library = nanobind::module_::import_("numpy");
    numpy = {getattr(library, "ndarray").release(), getattr(library, "empty").release(),
             library.attr("dtype")("int8").release(), library.attr("dtype")("int64").release(),
             library.attr("dtype")("float64").release()};
}

// The memory of a plain array, for as long as this lives. A subclass may have a mask.
class PlainArray {
public:
    explicit PlainArray(nanobind::handle array, int flags = PyBUF_RECORDS_RO) {
        if (array.type().is(numpy.array_type) &&
            PyObject_GetBuffer(array.ptr(), &view_, flags) != 0) {
            PyErr_Clear();
            view_ = {};
        }
    }
    ~PlainArray() { PyBuffer_Release(&view_); }
    PlainArray(const PlainArray&) = delete;
    PlainArray& operator=(const PlainArray&) = delete;

    void* data() const { return view_.buf; }

    // If it has the shape (n, 2) or (n, 1, 2), and numbers that `Rows` can read.
    std::optional<Rows> rows() const {
        const int last = view_.ndim - 1;
        const bool is_contour = last == 2 && view_.shape[1] == 1;
        if ((last != 1 && !is_contour) || view_.shape[last] != 2) return std::nullopt;
        const std::string_view format = view_.format;
        Rows::Type type = view_.itemsize == 4 ? Rows::Type::kInt32 : Rows::Type::kInt64;
        if (format == "d" || format == "f") {
            type = format == "d" ? Rows::Type::kDouble : Rows::Type::kFloat;
        } else if (format != "i" && format != "l" && format != "q") {
            return std::nullopt;
        }
        return Rows{static_cast<const char*>(view_.buf), static_cast<std::size_t>(view_.shape[0]),
                    view_.strides[0], view_.strides[last], type};
    }

    // If it is one contiguous row of int8.
    std::optional<std::span<const std::int8_t>> bytes() const {
        if (view_.ndim != 1 || view_.strides[0] != 1 || std::string_view(view_.format) != "b") {
            return std::nullopt;
        }
        return std::span(static_cast<const std::int8_t*>(view_.buf),
                         static_cast<std::size_t>(view_.shape[0]));
    }

    // If it is one contiguous and aligned row of float64.
    std::optional<std::span<const double>> doubles() const {
        if (view_.ndim != 1 || std::string_view(view_.format) != "d") return std::nullopt;
        const bool is_aligned = reinterpret_cast<std::uintptr_t>(view_.buf) % alignof(double) == 0;
        if (view_.shape[0] != 0 && (view_.strides[0] != sizeof(double) || !is_aligned)) {
            return std::nullopt;
        }
        return std::span(static_cast<const double*>(view_.buf),
                         static_cast<std::size_t>(view_.shape[0]));
    }

private:
    Py_buffer view_{};
};

// A new array, and its unwritten numbers. `dtype` must be that of `Number`.
template <class Number>
std::pair<nanobind::object, Number*> empty_array(std::size_t size, nanobind::handle dtype) {
    const nanobind::object length = owned_or_throw(PyLong_FromSize_t(size));
    const std::array<PyObject*, 2> arguments{length.ptr(), dtype.ptr()};
    nanobind::object array =
        owned_or_throw(PyObject_Vectorcall(numpy.empty.ptr(), arguments.data(), 2, nullptr));
    auto* numbers = static_cast<Number*>(PlainArray(array, PyBUF_WRITABLE).data());
    if (numbers == nullptr) throw std::bad_alloc();
    return {std::move(array), numbers};
}

}  // namespace fdh::detail
