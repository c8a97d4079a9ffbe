// The numbers that choose between ways of doing the same work. None changes an answer.
//
// Work is counted in vertices: to read, move or measure one takes 5 to 40 ns.
#pragma once

#include <cstddef>

namespace fdh::detail::tuning {

// The price of one descent of the forest's trees, which is what a query costs while the outline is
// unsettled, and what it costs to check one edge.
inline constexpr std::size_t kDescent = 16;

// What each update may spend on the outline at once. A lost vertex that uncovers one point takes
// three descents, so with this much a random sequence leaves the outline settled.
inline constexpr std::size_t kBudgetPerUpdate = 4 * kDescent;

// A query saves 20 to 200 ns by the index, which takes about 10 ns a vertex to build.
inline constexpr std::size_t kVerticesIndexedPerQuery = 8;

// The most entries in a node of the outline's trees. A leaf is then 16 cache lines.
inline constexpr std::size_t kNodeCapacity = 64;

// A batch overlaps the cache misses of its rows if the outline has more vertices than this.
inline constexpr std::size_t kCachedVertices = 16384;

// The octagon is fitted to one point in 32, within these limits.
inline constexpr std::size_t kMinSample = 24, kMaxSample = 8192;

// Even the smallest hull takes this many updates between two rebuilds.
inline constexpr std::size_t kSlack = 256;

}  // namespace fdh::detail::tuning
