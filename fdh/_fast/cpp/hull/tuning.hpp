// The numbers that choose between ways of doing the same work. None changes an answer.
//
// Work is counted in vertices: to read, move or measure one takes 5 to 40 ns.
#pragma once

#include <cstddef>

namespace fdh::detail::tuning {

// The price of one descent of the forest's trees, which is what a query costs while the outline is
// unsettled, and what it costs to check one edge.
inline constexpr std::size_t kDescent = 16;

// What each update may spend on the outline at once: enough for a lost vertex that uncovers one
// point, which is the common case in a random sequence.
inline constexpr std::size_t kBudgetPerUpdate = 4 * kDescent;

// The index is built once a query for every so many vertices has gone without it. A search of the
// trees takes about as long as to index them.
inline constexpr std::size_t kVerticesIndexedPerQuery = 8;

// The most entries in a node of the outline's trees. A search of a million vertices took
// 1,000, 870 and 550 ns with 16, 32 and 64.
inline constexpr std::size_t kNodeCapacity = 64;

// A batch overlaps the cache misses of its rows if the outline has more vertices than this.
// That takes a third off a mix on a circle of a million points.
inline constexpr std::size_t kCachedVertices = 16384;

// The octagon is fitted to one point in 32, within these limits.
inline constexpr std::size_t kMinSample = 24, kMaxSample = 8192;

// Even the smallest hull takes this many updates between two rebuilds.
inline constexpr std::size_t kSlack = 256;

}  // namespace fdh::detail::tuning
