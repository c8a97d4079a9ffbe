#include "hull/batch.hpp"

#include <algorithm>
#include <cstring>

namespace fdh::detail {
namespace {

constexpr std::size_t kBlockRows = Outline::kBlock;
constexpr std::size_t kRowsPerPoll = 16 * kBlockRows;
constexpr std::size_t kPrefetchDistance = 16;
constexpr std::size_t kCachedSlots = 16384;

struct Census {
    std::size_t queries = 0;
    std::size_t peak_growth = 0;  // the most that the size ever rises by, or a bit more
};

Census census_of(std::span<const std::int8_t> codes) {
    std::ptrdiff_t level = 0, peak = 0, queries = 0;
    for (std::size_t first = 0; first < codes.size(); first += kBlockRows) {
        std::int16_t inserts = 0, locates = 0, change = 0;  // narrow, to be vectorised
        for (const std::int8_t code :
             codes.subspan(first, std::min(kBlockRows, codes.size() - first))) {
            inserts = static_cast<std::int16_t>(inserts + (code == kInsert ? 1 : 0));
            locates = static_cast<std::int16_t>(locates + (code == kLocate ? 1 : 0));
            change = static_cast<std::int16_t>(change + code);
        }
        peak = std::max(peak, level + inserts);
        level += change;
        queries += locates;
    }
    return {static_cast<std::size_t>(queries), static_cast<std::size_t>(peak)};
}

class BatchRun {
public:
    BatchRun(Hull& hull, const Batch& batch) : hull_(&hull), batch_(batch) {}

    std::size_t rows_done() const { return done_; }

    // False if it stops at a bad row.
    bool run(const Poll& poll) {
        hull_->reserve_more(census_of(batch_.codes).peak_growth);
        while (done_ < batch_.points.size()) {
            if (done_ % kRowsPerPoll == 0) poll();
            const std::size_t wanted = std::min(kBlockRows, batch_.points.size() - done_);
            const std::size_t finite = load_block(wanted);
            if (!run_block(finite) || finite < wanted) return false;
        }
        return true;
    }

    void undo() {
        while (done_-- > 0) {
            if (done_ >= kPrefetchDistance) prefetch(done_ - kPrefetchDistance);
            const Point p = normalised(batch_.points[done_]);
            if (!is_finite(p)) continue;  // it was overwritten meanwhile
            if (batch_.codes[done_] == kInsert) hull_->remove(p);
            if (batch_.codes[done_] == kRemove) hull_->insert(p);
        }
    }

private:
    // Each point is read once, so the point that was checked is the point that is used.
    std::size_t load_block(std::size_t count) {
        constexpr std::uint64_t kExponent = std::uint64_t{0x7FF} << 52;
        constexpr std::uint64_t kOne = std::uint64_t{1} << 52;
        std::uint64_t overflows = 0;  // into the sign bit, for an exponent of all ones
        const Point* source = &batch_.points[done_];
        for (std::size_t row = 0; row < count; ++row) {
            const Point p = block_[row] = normalised(source[row]);
            overflows |= (std::bit_cast<std::uint64_t>(p.x) & kExponent) + kOne;
            overflows |= (std::bit_cast<std::uint64_t>(p.y) & kExponent) + kOne;
        }
        count_work(count);
        if ((overflows >> 63) == 0) return count;
        return static_cast<std::size_t>(std::ranges::find_if_not(block_, is_finite) -
                                        block_.begin());
    }

    bool run_block(std::size_t count) {
        if (queries_end_ <= done_) find_end_of_queries();
        if (queries_end_ >= done_ + count) {
            hull_->geometry().expect_queries(queries_end_ - std::max(done_, announced_));
            announced_ = queries_end_;
            hull_->geometry().locate_block(std::span(block_).first(count), batch_.answers);
            batch_.answers += count;
            done_ += count;
            return true;
        }
        const bool is_cached = hull_->points().distinct().slots().size() <= kCachedSlots;
        for (std::size_t row = 0; row < count; ++row) {
            if (!is_cached && done_ + kPrefetchDistance < batch_.points.size())
                prefetch(done_ + kPrefetchDistance);
            if (row % ChainTree::kPrefetched == 0) {
                const std::size_t ahead = std::min(ChainTree::kPrefetched, count - row);
                hull_->geometry().prefetch(std::span(block_).subspan(row, ahead));
            }
            const Point p = block_[row];
            const std::int8_t code = batch_.codes[done_];
            if (code == kLocate) {
                *batch_.answers++ = hull_->geometry().locate(p);
            } else if (code == kInsert) {
                hull_->insert(p);
            } else if (!hull_->remove(p)) {
                return false;
            }
            ++done_;
        }
        return true;
    }

    void find_end_of_queries() {
        const std::span<const std::int8_t> codes = batch_.codes;
        std::size_t end = done_;
        for (std::uint64_t eight = 0; end + 8 <= codes.size(); end += 8) {
            std::memcpy(&eight, &codes[end], 8);
            if (eight != 0) break;
        }
        while (end < codes.size() && codes[end] == kLocate) ++end;
        queries_end_ = end;
    }

    [[gnu::always_inline]] void prefetch(std::size_t row) const {
        if (batch_.codes[row] != kLocate) hull_->points().prefetch(normalised(batch_.points[row]));
    }

    Hull* hull_;
    Batch batch_;
    std::size_t done_ = 0;
    std::size_t queries_end_ = 0;  // of the run of queries that starts at `done_`, if known
    std::size_t announced_ = 0;    // the geometry has been told to expect the queries up to here
    std::array<Point, kBlockRows> block_;
};

}  // namespace

std::size_t count_queries(std::span<const std::int8_t> codes) { return census_of(codes).queries; }

std::optional<std::size_t> run_batch(Hull& hull, const Batch& batch, const Poll& poll,
                                     const Poll& confirm) {
    BatchRun run(hull, batch);
    const auto roll_back = [&] {
        run.undo();
        hull.release_spare_room();
    };
    try {
        if (run.run(poll)) {
            hull.release_spare_room(confirm);
            return std::nullopt;
        }
    } catch (...) {
        roll_back();
        throw;
    }
    const std::size_t bad_row = run.rows_done();
    roll_back();
    return bad_row;
}

}  // namespace fdh::detail
