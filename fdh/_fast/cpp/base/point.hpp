// The vocabulary of the native build.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace fdh::detail {

// Coordinates are finite and never -0.0; `normalised` sees to the latter.
struct Point {
    double x, y;
};

inline Point normalised(Point p) { return {p.x + 0.0, p.y + 0.0}; }
// NOLINTNEXTLINE(misc-redundant-expression): x - x is NaN for an infinity or a NaN, and else 0
inline bool is_finite(Point p) { return (p.x - p.x) + (p.y - p.y) == 0.0; }

// Ordering by (x, y) is an infinitesimal shear: it keeps every orientation and leaves no two
// points one above the other. "Left" and "right" mean this order throughout.
inline bool operator<(Point a, Point b) { return a.x != b.x ? a.x < b.x : a.y < b.y; }
inline bool operator==(Point a, Point b) { return a.x == b.x && a.y == b.y; }

// Both chains of a hull run from its first point to its last.
enum Side : std::uint8_t { kLower, kUpper };
inline constexpr std::array<Side, 2> kSides{kLower, kUpper};
inline Side opposite(Side side) { return side == kLower ? kUpper : kLower; }

enum Location : std::int8_t { kOutside = -1, kBoundary = 0, kInside = 1 };

// Steps taken on this thread: every loop reports its rounds, so that tests can count, not time.
inline thread_local std::uint64_t work_done = 0;
inline void count_work(std::size_t steps) { work_done += steps; }
inline void count_binary_search(std::size_t size) {
    count_work(static_cast<unsigned>(std::bit_width(size)));
}

}  // namespace fdh::detail
