// A filter that discards points strictly inside the hull, at one table lookup each.
//
// The x axis is cut into slabs. A point is hidden if the slabs to its left hold a sample point
// above it and one below it, and the slabs to its right do too. It then has a point in each of its
// four open quadrants, so every line through it has points strictly on both sides. This needs only
// that the slab of x never falls as x grows: there is no error term. docs/native.md has the proof.
#pragma once

#include <span>

#include "base/memory.hpp"
#include "static/rows.hpp"

namespace fdh::detail {

class Staircase {
public:
    static constexpr std::size_t kBlock = 512;
    using Positions = std::array<std::uint16_t, kBlock>;

    // Takes every `step`th row as its sample. False if it would hide little, or the sample is not
    // finite; it must not be used then.
    bool fit(const Rows& rows, std::size_t step);

    // Lists the points of a block that are not hidden, and returns their count. Whatever is not
    // finite is among them.
    std::size_t select(std::span<const Point> block, Positions& kept) const;

private:
    struct Interval {
        double low, high;  // of y, open
    };

    std::size_t even_slab(double x) const;
    std::size_t quantile_slab(double x) const;
    bool cut_evenly(std::size_t count);
    void cut_at_quantiles();
    void build_steps();
    std::size_t hidden_in_probe() const;
    // A bit for each of at most 64 points.
    std::uint64_t survivors(std::span<const Point> points) const;
    std::uint64_t hidden_avx2(std::span<const Point> points) const;

    Points sample_;
    Vector<Interval> steps_, left_;  // one a slab
    double origin_ = 0, scale_ = 0, last_slab_ = 0;
    Points cuts_;  // sorted by x; empty while the slabs are even
};

}  // namespace fdh::detail
