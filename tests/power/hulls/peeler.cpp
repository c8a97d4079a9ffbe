// The chain is scanned once. When a vertex goes, what lies between its neighbours is scanned again.
#include "shapes.hpp"

using Points = std::vector<GridPoint>;

namespace {

std::int64_t cross(GridPoint a, GridPoint b, GridPoint c) {
    const std::int64_t left = (b.x - a.x) * (c.y - a.y);
    const std::int64_t right = (b.y - a.y) * (c.x - a.x);
    return left - right;
}

bool precedes(GridPoint a, GridPoint b) {
    if (a.x != b.x) return a.x < b.x;
    return a.y < b.y;
}

// The index of the first point that does not precede p.
std::size_t place_of(const Points& sorted, GridPoint p) {
    std::size_t index = 0;
    while (index < sorted.size() && precedes(sorted[index], p)) ++index;
    return index;
}

Points scan(const Points& sorted, std::size_t begin, std::size_t end) {
    Points chain;
    for (std::size_t i = begin; i < end; ++i) {
        if (!chain.empty() && chain.back().x == sorted[i].x) chain.pop_back();
        for (std::size_t top = chain.size(); top >= 2; --top) {
            if (cross(chain[top - 2], chain[top - 1], sorted[i]) < 0) break;
            chain.pop_back();
        }
        chain.push_back(sorted[i]);
    }
    return chain;
}

}  // namespace

void Peeler::insert(GridPoint p) {
    // On a line of its own, so that it can be mutated.
    points_.insert(points_.begin() + place_of(points_, p), p);
}

void Peeler::build() {
    if (!is_built_) chain_ = scan(points_, 0, points_.size());
    is_built_ = true;
}

void Peeler::remove(GridPoint p) {
    build();
    points_.erase(points_.begin() + place_of(points_, p));
    const std::size_t at = place_of(chain_, p);
    if (at == chain_.size() || precedes(p, chain_[at])) return;
    const bool is_first = at == 0;
    const bool is_last = at + 1 == chain_.size();
    const std::size_t begin = is_first ? 0 : place_of(points_, chain_[at - 1]);
    const std::size_t end = is_last ? points_.size() : place_of(points_, chain_[at + 1]) + 1;
    const Points patch = scan(points_, begin, end);
    chain_.erase(chain_.begin() + at - !is_first, chain_.begin() + at + 1 + !is_last);
    chain_.insert(chain_.begin() + at - !is_first, patch.begin(), patch.end());
}

Points Peeler::vertices() {
    build();
    return chain_;
}

bool Peeler::covers(GridPoint q) {
    build();
    if (chain_.empty() || q.x < chain_[0].x) return false;
    if (q.x == chain_[0].x) return q.y <= chain_[0].y;
    for (std::size_t i = 1; i < chain_.size(); ++i) {
        if (q.x <= chain_[i].x) return cross(chain_[i - 1], chain_[i], q) <= 0;
    }
    return false;
}
