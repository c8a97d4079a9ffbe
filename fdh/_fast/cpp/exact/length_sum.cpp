#include "exact/length_sum.hpp"

#include <algorithm>
#include <cfloat>

#include "exact/ball.hpp"
#include "exact/rounding.hpp"
#include "exact/vectors.hpp"

namespace fdh::detail {

void LengthSum::add(std::span<const Point> path, double sign) {
    count_work(path.size());
    with_avx2([&] {
        for (std::size_t to = 1; to < path.size(); ++to) add_edge(path[to - 1], path[to], sign);
    });
}

// Squares neither overflow nor lose bits, since the longer leg is brought within 2^-374 to 2^350.
// The radius of the length is then under 2^-96 of it: docs/native-queries.md adds that up.
void LengthSum::add_edge(Point a, Point b, double sign) {
    Offset edge(a, b);
    const double reach = std::max(std::fabs(b.x - a.x), std::fabs(b.y - a.y));
    double unit = 1;
    if (reach < 0x1p-350 || reach > 0x1p350) [[unlikely]] {
        // A closed path is twice as long as this edge at least, which rounds to infinity.
        if (reach >= 0x1p1023) {
            sum_.add_product(DBL_MAX, 4 * sign);
            return;
        }
        unit = reach < 1 ? 0x1p-700 : 0x1p700;
        edge.x = edge.x * Ball{1 / unit};
        edge.y = edge.y * Ball{1 / unit};
    }
    const Ball length = edge.length();
    sum_.add_product(length.high, sign * unit);
    sum_.add_product(length.low, sign * unit);
}

std::optional<double> LengthSum::rounded() const {
    const double nearest = nearest_double(sum_);
    for (const double share : {-0x1p-90, 0x1p-90}) {
        ExactSum bound = sum_;
        bound.add_product(std::min(nearest, DBL_MAX), share);
        if (nearest_double(bound) != nearest) return std::nullopt;
    }
    return nearest;
}

bool LengthSum::operator==(const LengthSum& other) const {
    return (BigFloat(sum_) - BigFloat(other.sum_)).sign() == 0;
}

double nearest_perimeter(std::span<const Point> ring) {
    Vector<BigFloat> squares;
    Point from = ring.back();
    for (const Point to : ring) {
        const BigFloat x = BigFloat(to.x) - BigFloat(from.x), y = BigFloat(to.y) - BigFloat(from.y);
        squares.push_back((x * x) + (y * y));
        from = to;
    }
    count_work(ring.size());
    return nearest_sum_of_roots(squares);
}

}  // namespace fdh::detail
