#include "forest/forest.hpp"

#include <algorithm>
#include <utility>

#include "base/sort.hpp"

namespace fdh::detail {

Forest::Forest(std::size_t first_capacity)
    : first_capacity_(std::min(first_capacity, kMaxFirstCapacity)) {}

void Forest::update(Points& removed, Points& added) {
    // So many edits of the buffer take as long as one merge with it.
    constexpr std::size_t kFew = 16;
    // Once single removals have cost as much as planting afresh, the rest are done that way.
    std::size_t size = buffer_.size(), spent = 0;
    for (const Bucket& bucket : buckets_) size += bucket.size();
    for (std::size_t done = 0; !removed.empty() && (done < kFew || spent < size); ++done) {
        spent += remove(removed.back());
        removed.pop_back();
    }
    if (!removed.empty()) {
        Points kept(buffer_.points().begin(), buffer_.points().end());
        for (Bucket& bucket : buckets_) kept = merge_points(bucket.take_points(), kept);
        clear();
        cancel_common(kept, removed);
        added = merge_points(kept, added);
    }
    if (added.size() > kFew) {
        insert(std::move(added));
    } else {
        for (const Point p : added) insert(p);
    }
}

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

// Returns about how many points could have been planted in the time.
std::size_t Forest::remove(Point p) {
    constexpr std::size_t kSearch = 2, kBridge = 8;
    for (std::size_t level = buckets_.size(); level-- > 0;) {
        Bucket& bucket = buckets_[level];
        if (bucket.size() == 0) continue;
        if (const auto position = bucket.find(p)) {
            const std::size_t bridges = bucket.remove_at(*position);
            if (4 * bucket.size() < capacity(level)) merge_down(level);
            return kSearch + (kBridge * bridges);
        }
    }
    buffer_.remove(p);
    return kSearch + kBridge;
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

std::optional<Points> Forest::path_between(Side side, Point from, Point to,
                                           std::size_t& budget) const {
    const std::span<const Point> buffered = buffer_.tree(side).vertices();
    const std::size_t first = rank_of(buffered, from), count = rank_of(buffered, to) - first;
    const std::size_t allowed = std::exchange(budget, 0);
    if (count > allowed) return std::nullopt;
    Points path = merge_points(buffered.subspan(first, count), std::array{from, to});
    for (const Bucket& bucket : buckets_) {
        if (bucket.size() == 0) continue;
        Points vertices;
        if (!bucket.append_vertices(side, {from, to}, vertices, allowed - (path.size() - 2))) {
            return std::nullopt;
        }
        path = merge_points(path, vertices);
    }
    budget = allowed - (path.size() - 2);
    path.erase(std::ranges::unique(path).begin(), path.end());  // the ends may be stored here too
    keep_vertices(path, side);
    return path;
}

}  // namespace fdh::detail
