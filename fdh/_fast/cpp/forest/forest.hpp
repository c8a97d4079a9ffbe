// FDH proper: distinct points spread over a buffer and buckets of doubling capacity.
#pragma once

#include <ranges>

#include "forest/bucket.hpp"
#include "forest/buffer.hpp"

namespace fdh::detail {

class Forest {
public:
    // Edits to the buffer are linear in its size, so a larger one would break the worst case.
    static constexpr std::size_t kMaxFirstCapacity = 4096;

    explicit Forest(std::size_t first_capacity);

    // Of sorted points. It may empty either list.
    void update(Points& removed, Points& added);
    void clear() noexcept;

    // Visits each tree that has points, the largest first, until `visit` returns false.
    template <class Visit>
    void visit_trees(Side side, Visit visit) const {
        for (const Bucket& bucket : std::views::reverse(buckets_)) {
            if (bucket.size() != 0 && !visit(bucket.tree(side))) return;
        }
        if (buffer_.size() != 0) visit(buffer_.tree(side));
    }

    // The side that `q` is more likely to be outside of.
    Side likely_side(Point q) const;

    std::size_t tree_count() const;
    std::size_t first_capacity() const { return first_capacity_; }

    // The chain of `side` from `from` to `to`, over those two and the points between them. The
    // vertices that it reads are taken from `budget`, and it gives up if that runs out.
    std::optional<Points> path_between(Side side, Point from, Point to, std::size_t& budget) const;

private:
    friend struct Inspector;

    std::size_t capacity(std::size_t level) const { return first_capacity_ << (level + 1); }
    void insert(Points sorted_points);
    void insert(Point p);
    std::size_t remove(Point p);
    void merge_down(std::size_t level);

    std::size_t first_capacity_;
    Buffer buffer_;
    Vector<Bucket> buckets_;  // each is empty or at least a quarter full
};

}  // namespace fdh::detail
