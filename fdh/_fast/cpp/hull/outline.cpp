#include "hull/outline.hpp"

#include <algorithm>

namespace fdh::detail {
namespace {

constexpr std::size_t kVerticesIndexedPerQuery = 8;
constexpr std::size_t kSmallOutline = 1024;
constexpr std::size_t kCachedOutline = 16384;
constexpr std::size_t kPatchesPerMeasure = 8;

}  // namespace

std::size_t Outline::vertex_count() const {
    const std::size_t lower = chains_[kLower].size();
    return lower < 2 ? lower : lower + chains_[kUpper].size() - 2;
}

Points Outline::vertices() const {
    const std::span<const Point> lower = chains_[kLower].vertices();
    const std::span<const Point> upper = chains_[kUpper].vertices();
    Points all(vertex_count());
    std::ranges::copy(lower, all.begin());
    if (upper.size() > 2) std::copy(upper.begin() + 1, upper.end() - 1, all.rbegin());
    count_work(all.size());
    return all;
}

const ExactSum& Outline::twice_area() {
    prepaid_patches_ = kPatchesPerMeasure;
    if (twice_area_) return *twice_area_;
    const ExactSum& sum = twice_area_.emplace();
    for (const Side side : kSides) add_edges(side, {0, chains_[side].size()}, false);
    return sum;
}

std::optional<double> Outline::perimeter() {
    prepaid_patches_ = kPatchesPerMeasure;
    if (vertex_count() < 2) return 0.0;
    // The running sum keeps the errors of edges that are gone, so a fresh one may settle more.
    if (const auto running = perimeter_ ? perimeter_->rounded() : std::nullopt) return running;
    const Ball& sum = perimeter_.emplace();
    for (const Side side : kSides) add_lengths(side, {0, chains_[side].size()}, false);
    return sum.rounded();
}

std::optional<std::pair<Point, Point>> Outline::neighbours(Point p) const {
    std::optional<Point> before, after;
    bool is_vertex = false;
    for (const Side side : kSides) {
        const Chain& chain = chains_[side];
        const auto at = chain.find(p);
        if (!at) continue;
        is_vertex = true;
        if (*at > 0) (side == kLower ? before : after) = chain[*at - 1];
        if (*at + 1 < chain.size()) (side == kLower ? after : before) = chain[*at + 1];
    }
    if (!is_vertex) return std::nullopt;
    return std::pair(before.value_or(p), after.value_or(p));
}

void Outline::insert(Point p) {
    for (const Side side : kSides) {
        if (const auto hidden = chains_[side].hidden_by(p)) replace(side, *hidden, {&p, 1});
    }
}

void Outline::replace(Side side, Range range, std::span<const Point> vertices) {
    add_edges(side, range, true);
    add_lengths(side, range, true);
    chains_[side].replace(range, vertices);
    const Range fresh{range.first, range.first + vertices.size()};
    add_edges(side, fresh, false);
    add_lengths(side, fresh, false);
    indexed_ = false;
    unindexed_queries_ = 0;
}

// The shoelace terms of the edges that touch the vertices, or cross the place of an empty range.
void Outline::add_edges(Side side, Range vertices, bool subtract) {
    if (!twice_area_) return;
    const Chain& chain = chains_[side];
    const bool forwards = (side == kLower) != subtract;
    const std::size_t end = std::min(vertices.end + 1, chain.size());
    for (std::size_t to = std::max<std::size_t>(vertices.first, 1); to < end; ++to) {
        twice_area_->add_cross(chain[forwards ? to - 1 : to], chain[forwards ? to : to - 1]);
    }
    count_work(vertices.end - vertices.first);
}

// The lengths of the same edges.
void Outline::add_lengths(Side side, Range vertices, bool subtract) {
    if (!perimeter_) return;
    const Chain& chain = chains_[side];
    const std::size_t end = std::min(vertices.end + 1, chain.size());
    Ball sum;
    for (std::size_t to = std::max<std::size_t>(vertices.first, 1); to < end; ++to) {
        sum = sum + Offset(chain[to - 1], chain[to]).length();
    }
    perimeter_ = *perimeter_ + (subtract ? -sum : sum);
    count_work(vertices.end - vertices.first);
}

void Outline::expect_queries(std::size_t count) {
    if (indexed_ || vertex_count() == 0) return;
    unindexed_queries_ += count;
    if (unindexed_queries_ * kVerticesIndexedPerQuery > vertex_count()) build_index();
}

void Outline::build_index() {
    // Spare slabs make one with two vertices rare, but only a small outline can afford them.
    const std::size_t size = vertex_count();
    slabs_ = Slabs(first().x, last().x, size <= kSmallOutline ? 4 * size : size / 2);
    for (const Side side : kSides) {
        Vector<std::size_t>& starts = slab_starts_[side];
        starts.assign(slabs_.count() + 1, 0);
        for (const Point vertex : chains_[side].vertices()) ++starts[slabs_.of(vertex.x) + 1];
        for (std::size_t slab = 1; slab < starts.size(); ++slab) starts[slab] += starts[slab - 1];
        count_work(starts.size());
    }
    indexed_ = true;
}

Location Outline::locate_on_chord(Point q) const {
    const bool chord_is_edge = std::min(chains_[kLower].size(), chains_[kUpper].size()) <= 2;
    return chord_is_edge || q == first() || q == last() ? kBoundary : kInside;
}

void Outline::locate_rows(const Point* queries, std::span<const std::uint8_t> rows,
                          std::int8_t* answers) const {
    if (!indexed_ || vertex_count() <= kCachedOutline) {
        for (const std::uint8_t row : rows) answers[row] = locate(queries[row]);
        return;
    }
    // A query misses the cache twice. In three passes, the misses of different rows overlap.
    struct Search {
        Range range;
        std::uint8_t row;
        Side side;
    };
    std::array<Search, kBlock> searches;
    std::size_t count = 0;
    for (const std::uint8_t row : rows) {
        const Point q = queries[row];
        const int turn = spans(q) ? orientation(first(), last(), q) : 0;
        if (turn == 0) {
            answers[row] = locate(q);
            continue;
        }
        const auto side = static_cast<Side>(turn > 0);
        __builtin_prefetch(&slab_starts_[side][slabs_.of(q.x)]);
        searches[count++] = {{}, row, side};
    }
    for (Search& search : std::span(searches).first(count)) {
        search.range = candidates(search.side, queries[search.row]);
        const Point* vertices = chains_[search.side].vertices().data();
        __builtin_prefetch(vertices + std::max<std::size_t>(search.range.first, 1) - 1);
        __builtin_prefetch(vertices + search.range.end);
    }
    for (const Search& search : std::span(searches).first(count)) {
        answers[search.row] = locate_among(search.side, search.range, queries[search.row]);
    }
}

}  // namespace fdh::detail
