#include "hull/outline.hpp"

#include <algorithm>

#include "hull/change_log.hpp"

namespace fdh::detail {
namespace {

// The shoelace terms of a path from left to right.
void add_terms(ExactSum& sum, std::span<const Point> path, bool forwards) {
    count_work(path.size());
    for (std::size_t to = 1; to < path.size(); ++to) {
        sum.add_cross(path[forwards ? to - 1 : to], path[forwards ? to : to - 1]);
    }
}

}  // namespace

Outline::Outline(std::array<Points, 2> chains, std::size_t node_capacity) {
    for (const Side side : kSides) chains_[side] = {std::move(chains[side]), node_capacity};
}

std::size_t Outline::vertex_count() const {
    const std::size_t lower = chains_[kLower].size();
    return lower < 2 ? lower : lower + chains_[kUpper].size() - 2;
}

Points Outline::vertices() const {
    Points ring;
    ring.reserve(vertex_count() + 2);
    chains_[kLower].append_to(ring);
    if (ring.size() < 2) return ring;
    ring.pop_back();
    const auto lower_size = std::ssize(ring);
    chains_[kUpper].append_to(ring);
    std::reverse(ring.begin() + lower_size, ring.end());
    ring.pop_back();
    return ring;
}

Points Outline::chain(Side side) const {
    Points vertices;
    vertices.reserve(chains_[side].size());
    chains_[side].append_to(vertices);
    return vertices;
}

const ExactSum& Outline::twice_area() {
    if (twice_area_) return *twice_area_;
    ExactSum sum;
    for (const Side side : kSides) add_terms(sum, chain(side), side == kLower);
    return twice_area_.emplace(sum);
}

double Outline::perimeter() {
    if (!length_) {
        LengthSum sum;
        for (const Side side : kSides) sum.add(chain(side), 1);
        length_ = sum;
    }
    if (!perimeter_) perimeter_ = length_->rounded();
    if (!perimeter_) perimeter_ = nearest_perimeter(vertices());
    return *perimeter_;
}

bool Outline::insert(Point p, std::size_t& budget, Points& hidden) {
    const bool is_end = !spans(p), doubts = !is_settled();
    const auto sides = is_end ? std::span<const Side>(kSides) : std::span(&kSides[side_of(p)], 1);
    for (const Side side : sides) {
        if (!trace_visible_path(side, p, budget)) return false;
    }
    // The end that `p` takes the place of is on both chains, and may stay on one.
    if (is_end && visible_[kLower].size() > 1 && visible_[kUpper].size() > 1) {
        hidden.push_back(p < first() ? first() : last());
    }
    for (const Side side : sides) {
        Points& old = visible_[side];
        std::array<Point, 3> fresh;
        std::size_t size = 0;
        if (!old.empty() && old.front() < p) fresh[size++] = old.front();
        fresh[size++] = p;
        if (!old.empty() && p < old.back()) fresh[size++] = old.back();
        if (old.size() > 2) hidden.insert(hidden.end(), old.begin() + 1, old.end() - 1);
        replace(side, old, std::span(fresh).first(size), doubts);
        clear_and_trim(old);
    }
    return true;
}

// Lists the vertices from one tangent point of `p` to the other, or to the chain's end.
bool Outline::trace_visible_path(Side side, Point p, std::size_t& budget) {
    const ChainTree& chain = chains_[side];
    Points& path = visible_[side];
    path.clear();
    if (is_empty()) return true;
    const auto walk = [&](ChainTree::Cursor cursor, bool rightwards) {
        path.push_back(*cursor);
        while (rightwards ? chain.step_right(cursor) : chain.step_left(cursor)) {
            const int turn = beyond(side, path.back(), *cursor, p);
            if (rightwards ? turn < 0 : turn > 0) break;
            if (budget == 0) return false;
            --budget;
            count_work(1);
            path.push_back(*cursor);
        }
        return true;
    };
    const ChainTree::Cursor right = chain.seek(p);
    ChainTree::Cursor left = right;
    if ((*left < p || chain.step_left(left)) && !walk(left, false)) return false;
    std::ranges::reverse(path);
    return *right < p || walk(right, true);
}

bool Outline::erase(Point p) {
    if (!spans(p)) return false;
    if (p == first() || p == last()) {
        erase_end(p);
        return true;
    }
    const Side side = side_of(p);
    ChainTree::Cursor left = chains_[side].seek(p), right = left;
    if (*left != p) return false;
    chains_[side].step_left(left);
    chains_[side].step_right(right);
    replace(side, std::array{*left, p, *right}, std::array{*left, *right}, true);
    return true;
}

// The nearer of its two neighbours comes to end both chains.
void Outline::erase_end(Point p) {
    if (vertex_count() == 1) {
        for (const Side side : kSides) replace(side, {&p, 1}, {}, false);
        doubt_at(p);
        return;
    }
    const bool is_first = p == first();
    std::array<Point, 2> neighbours;
    for (const Side side : kSides) {
        ChainTree::Cursor cursor = chains_[side].seek(p);
        is_first ? chains_[side].step_right(cursor) : chains_[side].step_left(cursor);
        neighbours[side] = *cursor;
    }
    const Point end = is_first ? std::ranges::min(neighbours, std::less<>())
                               : std::ranges::max(neighbours, std::less<>());
    for (const Side side : kSides) {
        const Point next = neighbours[side];
        const std::array old{std::min(p, next), std::max(p, next)};
        const std::array fresh{std::min(end, next), std::max(end, next)};
        replace(side, old, std::span(fresh).first(end == next ? 1 : 2), true);
    }
}

void Outline::replace_edge(Side side, std::span<const Point> path) {
    replace(side, std::array{path.front(), path.back()}, path, false);
}

// Every change comes through here. Both paths include the vertices that stay at their ends.
void Outline::replace(Side side, std::span<const Point> old, std::span<const Point> fresh,
                      bool doubts) {
    chains_[side].replace(old, fresh);
    if (twice_area_) {
        add_terms(*twice_area_, old, side != kLower);
        add_terms(*twice_area_, fresh, side == kLower);
    }
    if (length_) {
        length_->add(old, -1);
        length_->add(fresh, 1);
    }
    perimeter_.reset();
    is_indexed_ = false;
    unindexed_queries_ = 0;
    if (!doubts) return;
    const bool ends_chain = fresh.back() == chains_[side].back();
    for (const Point key : fresh.first(fresh.size() - (ends_chain ? 0 : 1))) {
        if (is_settled() || next_doubt() != Doubt{key, side}) doubts_.push_back({key, side});
    }
}

void Outline::doubt_at(Point outside) {
    doubts_.push_back({outside, spans(outside) ? side_of(outside) : kLower});
}

void Outline::drop_next_doubt() {
    doubts_.pop_back();
    if (is_settled()) clear_and_trim(doubts_);
}

std::optional<Segment> Outline::edge_of(Doubt doubt) const {
    if (!spans(doubt.key) || doubt.key == last()) return std::nullopt;
    const ChainTree& chain = chains_[doubt.side];
    ChainTree::Cursor left = chain.seek(doubt.key), right = left;
    *left == doubt.key ? chain.step_right(right) : chain.step_left(left);
    return Segment{*left, *right};
}

bool Outline::reaches_an_end(Doubt doubt) const {
    return is_empty() || !(first() < doubt.key && doubt.key < last());
}

void Outline::expect_queries(std::size_t count) {
    if (is_indexed_ || is_empty()) return;
    unindexed_queries_ += count;
    if (unindexed_queries_ * tuning::kVerticesIndexedPerQuery <= vertex_count()) return;
    index_.build(chains_);
    is_indexed_ = true;
}

Location Outline::locate_on_chord(Point q) const {
    const bool chord_is_edge = std::min(chains_[kLower].size(), chains_[kUpper].size()) <= 2;
    return chord_is_edge || q == first() || q == last() ? kBoundary : kInside;
}

void Outline::prefetch(std::span<const Point> points) const {
    std::array<std::array<Point, ChainTree::kPrefetched>, 2> by_side;
    std::array<std::size_t, 2> counts{};
    for (const Point p : points) {
        const Side side = side_of(p);
        by_side[side][counts[side]++] = p;
    }
    for (const Side side : kSides) {
        chains_[side].prefetch(std::span(by_side[side]).first(counts[side]));
    }
}

void Outline::locate_rows(const Point* queries, std::span<const std::uint8_t> rows,
                          std::int8_t* answers) const {
    if (!is_indexed_ || !is_large()) {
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
        index_.prefetch_candidates(side, q);
        searches[count++] = {{}, row, side};
    }
    for (auto& [range, row, side] : std::span(searches).first(count)) {
        range = index_.candidates(side, queries[row]);
        index_.prefetch_edge(side, range);
    }
    for (const auto& [range, row, side] : std::span(searches).first(count)) {
        answers[row] = locate_by(side, index_.edge_at(side, range, queries[row]), queries[row]);
    }
}

}  // namespace fdh::detail
