#include "forest/forest.hpp"

#include <algorithm>
#include <utility>

#include "base/sort.hpp"

namespace fdh::detail {

Forest::Forest(std::size_t first_capacity)
    : first_capacity_(std::min(first_capacity, kMaxFirstCapacity)) {}

// The run goes to the smallest bucket that can hold it, and takes up whatever it finds there.
// It is then over half that bucket's capacity, so each merge is linear in the run.
void Forest::insert(Points sorted_points) {
    Points run = std::move(sorted_points);
    if (buffer_.size() + run.size() <= first_capacity_) {
        buffer_.insert(run);
        return;
    }
    if (buffer_.size() != 0) run = merge_points(buffer_.points(), run);
    buffer_ = Buffer();
    for (std::size_t level = 0;; ++level) {
        if (level == buckets_.size()) buckets_.emplace_back();
        Bucket& bucket = buckets_[level];
        if (run.size() > capacity(level)) continue;
        if (bucket.size() != 0) run = merge_points(bucket.take_points(), run);
        if (run.size() > capacity(level)) continue;
        bucket = Bucket(std::move(run));
        return;
    }
}

void Forest::insert(Point p) {
    if (buffer_.size() < first_capacity_) {
        buffer_.insert(p);
    } else {
        insert(Points{p});
    }
}

void Forest::remove(Point p) {
    for (std::size_t level = buckets_.size(); level-- > 0;) {
        Bucket& bucket = buckets_[level];
        if (bucket.size() == 0) continue;
        if (const auto position = bucket.find(p)) {
            bucket.remove_at(*position);
            if (4 * bucket.size() < capacity(level)) merge_down(level);
            return;
        }
    }
    buffer_.remove(p);
}

void Forest::clear() noexcept {
    buffer_ = Buffer();
    buckets_ = Vector<Bucket>();
}

// The quarter-full rule. Sizes are geometric, so merging two at a time from the smallest is linear.
void Forest::merge_down(std::size_t level) {
    Points run;
    for (Bucket& bucket : std::span(buckets_).first(level + 1)) {
        run = merge_points(bucket.take_points(), run);
    }
    insert(std::move(run));
}

Side Forest::likely_side(Point q) const {
    for (const Bucket& bucket : std::views::reverse(buckets_)) {
        if (bucket.size() != 0) return q.y > bucket.middle_height() ? kUpper : kLower;
    }
    return kLower;
}

std::size_t Forest::tree_count() const {
    std::size_t count = 0;
    visit_trees(kLower, [&](const auto& /*tree*/) {
        ++count;
        return true;
    });
    return count;
}

std::optional<Chain> Forest::extract(Side side, std::size_t& budget) const {
    const std::span<const Point> buffered = buffer_.tree(side).vertices();
    if (buffered.size() > budget) return std::nullopt;
    budget -= buffered.size();
    Points all(buffered.begin(), buffered.end());
    for (const Bucket& bucket : buckets_) {
        if (bucket.size() == 0) continue;
        Points vertices;
        vertices.reserve(std::min(bucket.size(), budget));
        if (!bucket.append_vertices(side, vertices, budget)) return std::nullopt;
        budget -= vertices.size();
        all = all.empty() ? std::move(vertices) : merge_points(all, vertices);
    }
    return Chain(side, std::move(all));
}

}  // namespace fdh::detail
