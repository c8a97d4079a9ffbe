// Many operations at once, wholly or not at all.
#pragma once

#include <optional>
#include <span>

#include "base/poll.hpp"
#include "hull/hull.hpp"

namespace fdh::detail {

enum Code : std::int8_t { kRemove = -1, kLocate = 0, kInsert = 1 };

struct Batch {
    std::span<const std::int8_t> codes;  // one a point, and not to change meanwhile
    std::span<const Point> points;       // unchecked; another thread may be writing to them
    std::int8_t* answers;                // room for one a `kLocate`
};

std::size_t count_queries(std::span<const std::int8_t> codes);

// Returns the first row that is not finite or removes an absent point. Then, and when it throws,
// the hull has the points that it had before. `confirm` is the last chance to throw.
std::optional<std::size_t> run_batch(Hull& hull, const Batch& batch, const Poll& poll,
                                     const Poll& confirm);

}  // namespace fdh::detail
