#include "python/rationals.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "python/conversions.hpp"

namespace nb = nanobind;

namespace fdh::detail {
namespace {

// Set once, and kept for the life of the process.
struct PythonNames {
    nb::handle fraction, gcd;
    std::array<nb::handle, 2> slots;  // of the numerator and the denominator, if they are known
    std::array<nb::handle, 128> powers_of_two;
} python_names;

// For coprime terms. `Fraction()` would check that, in Python, at ten times the cost.
nb::object fraction_of(const nb::object& over, const nb::object& under) {
    if (!python_names.slots[0].is_valid()) return python_names.fraction(over, under);
    auto* type = reinterpret_cast<PyTypeObject*>(python_names.fraction.ptr());
    nb::object fraction = owned_or_throw(type->tp_alloc(type, 0));
    for (const std::size_t term : {0U, 1U}) {
        PyObject* slot = python_names.slots[term].ptr();
        PyObject* value = (term == 0 ? over : under).ptr();
        if (Py_TYPE(slot)->tp_descr_set(slot, fraction.ptr(), value) != 0) throw nb::python_error();
    }
    PyObject_GC_UnTrack(fraction.ptr());  // it can be in no cycle
    return fraction;
}

nb::object integer_of(std::int64_t value) { return owned_or_throw(PyLong_FromLongLong(value)); }

nb::object shifted_left(const nb::object& value, int bits) {
    return bits <= 0 ? value : value << integer_of(bits);
}

// over / under * 2^exponent, for a positive `under`.
nb::object rational_of(nb::object over, nb::object under, int exponent) {
    over = shifted_left(over, exponent);
    under = shifted_left(under, -exponent);
    const nb::object common = python_names.gcd(over, under);
    if (common.equal(under)) return over.floor_div(common);
    return fraction_of(over.floor_div(common), under.floor_div(common));
}

// odd * 2^exponent.
nb::object dyadic_rational(const nb::object& odd, int exponent) {
    if (exponent >= 0) return shifted_left(odd, exponent);
    const auto& powers = python_names.powers_of_two;
    const auto bits = static_cast<std::size_t>(-exponent);
    return fraction_of(odd, bits < powers.size() ? nb::borrow(powers[bits])
                                                 : shifted_left(integer_of(1), -exponent));
}

// A double as mantissa * 2^exponent, where the mantissa is odd, or both are 0.
struct Dyadic {
    std::int64_t mantissa = 0;
    int exponent = 0;

    explicit Dyadic(double value) {
        if (value == 0) return;
        mantissa = static_cast<std::int64_t>(std::frexp(value, &exponent) * 0x1p53);
        const int zeros = std::countr_zero(static_cast<std::uint64_t>(mantissa));
        mantissa >>= zeros;
        exponent += zeros - 53;
    }

    nb::object in_units_of(int unit) const {
        return shifted_left(integer_of(mantissa), exponent - unit);
    }

    nb::object rational() const { return dyadic_rational(integer_of(mantissa), exponent); }
};

// One coordinate of a meeting's four points, as integers in a common unit.
struct ScaledAxis {
    int unit = 0;
    nb::object start, along_first, along_second, between;

    ScaledAxis(const Meeting& meeting, double Point::* axis) {
        const auto [first, second] = meeting;
        const Dyadic a(first.left.*axis), b(first.right.*axis);
        const Dyadic c(second.left.*axis), d(second.right.*axis);
        unit = std::min({a.exponent, b.exponent, c.exponent, d.exponent});
        const nb::object other_start = c.in_units_of(unit);
        start = a.in_units_of(unit);
        along_first = b.in_units_of(unit) - start;
        along_second = d.in_units_of(unit) - other_start;
        between = other_start - start;
    }
};

nb::object pair_of(nb::object x, nb::object y) {
    nb::object pair = owned_or_throw(PyTuple_New(2));
    PyTuple_SET_ITEM(pair.ptr(), 0, x.release().ptr());
    PyTuple_SET_ITEM(pair.ptr(), 1, y.release().ptr());
    PyObject_GC_UnTrack(pair.ptr());
    return pair;
}

}  // namespace

void prepare_rationals() {
    const auto kept = [](nb::object value) { return value.release(); };
    python_names.fraction = kept(nb::module_::import_("fractions").attr("Fraction"));
    python_names.gcd = kept(nb::module_::import_("math").attr("gcd"));
    int bits = 0;
    for (nb::handle& power : python_names.powers_of_two) {
        power = kept(shifted_left(integer_of(1), bits++));
    }
    // The slots are private to `Fraction`, so they are used only while they are all that it has.
    const nb::object names = nb::make_tuple("_numerator", "_denominator");
    if (!nb::getattr(python_names.fraction, "__slots__", nb::none()).equal(names)) return;
    python_names.slots = {kept(python_names.fraction.attr("_numerator")),
                          kept(python_names.fraction.attr("_denominator"))};
}

// The denominator is a power of two, so reducing the fraction is a shift.
nb::object rational_half_of(const ExactSum& sum) {
    int exponent = sum.exponent() - 1;
    std::span<const std::int64_t> digits = sum.digits();
    std::int64_t lowest = 0;
    for (; !digits.empty(); exponent += ExactSum::kDigitBits) {
        lowest = (lowest >> ExactSum::kDigitBits) + digits.front();
        digits = digits.subspan(1);
        if (digits.empty() || static_cast<std::uint32_t>(lowest) != 0) break;
    }
    if (lowest == 0) return integer_of(0);
    nb::object whole = integer_of(0);
    for (std::size_t at = digits.size(); at-- > 0;) {
        whole = shifted_left(whole + integer_of(digits[at]), ExactSum::kDigitBits);
    }
    const int zeros = std::countr_zero(static_cast<std::uint64_t>(lowest));
    return dyadic_rational((whole + integer_of(lowest)) >> integer_of(zeros), exponent + zeros);
}

nb::object rational_point(const Meeting& meeting) {
    const auto [first, second] = meeting;
    if (first.is_point()) {
        return pair_of(Dyadic(first.left.x).rational(), Dyadic(first.left.y).rational());
    }
    // The point is over / under of the way along the first segment.
    const ScaledAxis x(meeting, &Point::x), y(meeting, &Point::y);
    nb::object over = (x.between * y.along_second) - (y.between * x.along_second);
    nb::object under = (x.along_first * y.along_second) - (y.along_first * x.along_second);
    if (rise_sign(first, second.left, second.right) < 0) {
        over = -over;
        under = -under;
    }
    const auto coordinate = [&](const ScaledAxis& axis) {
        return rational_of((axis.start * under) + (axis.along_first * over), under, axis.unit);
    };
    return pair_of(coordinate(x), coordinate(y));
}

}  // namespace fdh::detail
