#include "hull/octagon.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace fdh::detail {
namespace {

// Edges 0 to 3 face east, north-east, north and north-west; 4 to 7 face the opposite ways.
constexpr std::array<std::size_t, 4> kMeasureOfEdge{0, 2, 1, 3};

}  // namespace

Octagon Octagon::fitted_to(std::span<const Point> sample) {
    count_work(sample.size());
    const auto reach = [](Point p, std::size_t edge) {
        const double value = measures(p)[kMeasureOfEdge[edge % 4]];
        return edge % kEdges < 4 ? value : -value;
    };
    std::array<double, kEdges> furthest{}, bounds{};
    furthest.fill(-kFar);
    bounds.fill(kFar);
    for (const Point p : sample) {
        for (std::size_t edge = 0; edge < kEdges; ++edge) {
            furthest[edge] = std::max(furthest[edge], reach(p, edge));
        }
    }
    // Measured in widths of the sample, a thin one has its vertices where a round one does.
    std::array<double, 4> per_width{};
    for (std::size_t edge = 0; edge < 4; ++edge) {
        const double width = furthest[edge] + furthest[edge + 4];
        if (!std::isnormal(width)) return {};
        per_width[edge] = 1 / width;
    }

    for (std::size_t wedge = 0; wedge < kEdges; ++wedge) {
        const auto depth_in_wedge = [&](Point p) {
            return (reach(p, wedge) * per_width[wedge % 4]) +
                   (reach(p, wedge + 1) * per_width[(wedge + 1) % 4]);
        };
        const Point witness = *std::ranges::max_element(sample, {}, depth_in_wedge);
        for (const std::size_t edge : {wedge, (wedge + 1) % kEdges}) {
            bounds[edge] = std::min(bounds[edge], std::nextafter(reach(witness, edge), -kFar));
        }
    }

    Octagon octagon;
    for (std::size_t edge = 0; edge < 4; ++edge) {
        octagon.high_[kMeasureOfEdge[edge]] = bounds[edge];
        octagon.low_[kMeasureOfEdge[edge]] = -bounds[edge + 4];
    }
    const auto hidden = std::ranges::count_if(sample, [&](Point p) { return octagon.hides(p); });
    if (8 * hidden < std::ssize(sample)) return {};
    octagon.in_use_ = true;
    octagon.empty_wedges_ = (1U << kEdges) - 1;
    return octagon;
}

bool Octagon::certainly_meets(const Octagon& other) const {
    const auto middle = [&](std::size_t axis) {
        return (std::max(low_[axis], other.low_[axis]) / 2) +
               (std::min(high_[axis], other.high_[axis]) / 2);
    };
    const Point witness{middle(0), middle(1)};
    return hides(witness) && other.hides(witness);
}

void Octagon::tally(Point p, int change) {
    if (!in_use_) return;
    const Measures values = measures(p);
    unsigned edges_passed = 0;
    for (std::size_t edge = 0; edge < 4; ++edge) {
        const std::size_t measure = kMeasureOfEdge[edge];
        edges_passed |= static_cast<unsigned>(values[measure] > high_[measure]) << edge;
        edges_passed |= static_cast<unsigned>(values[measure] < low_[measure]) << (edge + 4);
    }
    const unsigned next_passed = (edges_passed >> 1) | (edges_passed << (kEdges - 1));
    for (unsigned wedges = edges_passed & next_passed; wedges != 0; wedges &= wedges - 1) {
        const auto wedge = static_cast<std::size_t>(std::countr_zero(wedges));
        in_wedge_[wedge] += change;
        empty_wedges_ &= ~(1U << wedge);
        if (in_wedge_[wedge] == 0) empty_wedges_ |= 1U << wedge;
    }
}

}  // namespace fdh::detail
