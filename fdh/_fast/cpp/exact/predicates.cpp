#include "exact/predicates.hpp"

#include "exact/exact_sum.hpp"

namespace fdh::detail {
namespace {

// Knuth's two-sum gives the rounding error exactly, or else infinity or NaN.
bool is_exact_difference(double a, double b) {
    const double difference = a - b, b_part = a - difference, a_part = difference + b_part;
    return (a - a_part) + (b_part - b) == 0;
}

bool is_exact_step(Point from, Point to) {
    return is_exact_difference(to.x, from.x) && is_exact_difference(to.y, from.y);
}

// Out of line, since its frame is large.
[[gnu::noinline]] int sign_of_expansion(Point a, Point b, Point c, Point d) {
    ExactSum sum;
    sum.add_cross(b, d);
    sum.add_cross(c, b);
    sum.add_cross(d, a);
    if (a != c) sum.add_cross(a, c);
    return sum.sign();
}

}  // namespace

int exact_cross_sign(Point a, Point b, Point c, Point d) {
    const bool both_products_vanish = (a.x == b.x || c.y == d.y) && (a.y == b.y || c.x == d.x);
    if (both_products_vanish || (a == c && b == d)) return 0;
    // As on a grid, or between close neighbours: the common ways for the filter to fail.
    if (is_exact_step(a, b) && is_exact_step(c, d)) {
        return compare_products(b.x - a.x, d.y - c.y, b.y - a.y, d.x - c.x);
    }
    return sign_of_expansion(a, b, c, d);
}

}  // namespace fdh::detail
