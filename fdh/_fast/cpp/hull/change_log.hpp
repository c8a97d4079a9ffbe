// Insertions and removals that a set of points has yet to hear of.
#pragma once

#include "base/sort.hpp"

namespace fdh::detail {

// Empties a list that is mostly short, and gives back the memory of a long one.
template <class T>
void clear_and_trim(Vector<T>& list) {
    constexpr std::size_t kKeptRoom = 64;
    list.clear();
    if (list.capacity() > kKeptRoom) list = Vector<T>();
}

struct ChangeLog {
    Points added, removed;

    std::size_t size() const { return added.size() + removed.size(); }

    // Sorts both lists. A point's entries alternate between them, so at most one of them is left.
    void cancel_out() {
        if (size() < 2) return;
        sort_points(added);
        sort_points(removed);
        cancel_common(added, removed);
    }

    void clear() {
        clear_and_trim(added);
        clear_and_trim(removed);
    }
};

}  // namespace fdh::detail
