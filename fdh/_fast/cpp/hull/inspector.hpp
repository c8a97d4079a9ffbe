// Looks inside a hull: the invariants behind `check()`, and what the tests need to see and break.
#pragma once

#include <map>
#include <stdexcept>
#include <string>

#include "hull/hull.hpp"

namespace fdh::detail {

struct BrokenInvariant : std::logic_error {
    using std::logic_error::logic_error;
};

struct Inspector {
    // O(n log n). Forces no lazy work, so that checking after each step hides no fault.
    static void check(const Hull& hull);

    // Which shortcuts are in force.
    static std::map<std::string, std::size_t> state(const Hull& hull);

    // Damages one part, to show that `check` notices. Does nothing if the hull lacks that part.
    static void corrupt(Hull& hull, const std::string& part);

    // Moves two vertices in three to the forest, and keeps the outline unsettled until the next
    // rebuild or the next call that needs the whole hull.
    static void unsettle(Hull& hull);

private:
    static void check_multiset(const Multiset& points);
    static Points check_forest(const Forest& forest);
    static Points check_bucket(const Bucket& bucket);
    static Points check_subtree(const Bucket& bucket, Side side, std::size_t node);
    static void check_octagon(const Octagon& octagon, const Points& outside);
    static void check_small_hull(const SmallHull& small);
    static std::size_t check_node(const auto& node, std::size_t capacity);
    static void check_outline(const Outline& outline);
    static void check_doubts(const Outline& outline, const Points& others);
};

}  // namespace fdh::detail
