// A queue as two stacks. The old points' chain is built from the right, so it can be undone from
// the left. A query joins it to the chain of the recent points.
#include "shapes.hpp"

using Points = std::vector<GridPoint>;

namespace {

std::int64_t cross(GridPoint a, GridPoint b, GridPoint c) {
    const std::int64_t left = (b.x - a.x) * (c.y - a.y);
    const std::int64_t right = (b.y - a.y) * (c.x - a.x);
    return left - right;
}

void extend(Points& chain, GridPoint p) {
    for (std::size_t top = chain.size(); top >= 2; --top) {
        if (cross(chain[top - 2], chain[top - 1], p) < 0) break;
        chain.pop_back();
    }
    chain.push_back(p);
}

}  // namespace

void Window::insert(GridPoint p) {
    recent_.push_back(p);
    extend(recent_chain_, p);
}

void Window::turn_over() {
    for (; !recent_.empty(); recent_.pop_back()) {
        Points hidden;
        for (std::size_t top = old_chain_.size(); top >= 2; --top) {
            if (cross(old_chain_[top - 2], old_chain_[top - 1], recent_.back()) > 0) break;
            hidden.push_back(old_chain_.back());
            old_chain_.pop_back();
        }
        old_chain_.push_back(recent_.back());
        hidden_by_.push_back(hidden);
    }
    recent_chain_.clear();
}

void Window::remove(GridPoint) {
    if (old_chain_.empty()) turn_over();
    old_chain_.pop_back();
    const Points& hidden = hidden_by_.back();
    for (std::size_t i = hidden.size(); i > 0; --i) old_chain_.push_back(hidden[i - 1]);
    hidden_by_.pop_back();
}

Points Window::vertices() const {
    Points chain(old_chain_.rbegin(), old_chain_.rend());
    for (const GridPoint p : recent_chain_) extend(chain, p);
    return chain;
}

bool Window::covers(GridPoint q) const {
    const Points chain = vertices();
    if (chain.empty() || q.x < chain[0].x) return false;
    if (q.x == chain[0].x) return q.y <= chain[0].y;
    for (std::size_t i = 1; i < chain.size(); ++i) {
        if (q.x <= chain[i].x) return cross(chain[i - 1], chain[i], q) <= 0;
    }
    return false;
}
