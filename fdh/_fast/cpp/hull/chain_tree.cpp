#include "hull/chain_tree.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "forest/chain.hpp"

namespace fdh::detail {
namespace {

// As `rank_of`. It counts every eighth point and then eight, since those loads do not wait for each
// other as a binary search's do.
std::size_t rank_in_node(std::span<const Point> points, Point q) {
    constexpr std::size_t kStride = 8;
    count_binary_search(points.size());
    std::size_t start = 0;
    for (std::size_t at = kStride - 1; at < points.size(); at += kStride) {
        start += kStride * static_cast<std::size_t>(points[at].x < q.x);
    }
    std::size_t rank = start;
    for (const Point p : points.subspan(start, std::min(kStride - 1, points.size() - start))) {
        rank += static_cast<std::size_t>(p.x < q.x);
    }
    while (rank < points.size() && points[rank] < q) ++rank;  // a chain has two at one x at most
    return rank;
}

void prefetch_all(std::span<const Point> points) {
    for (std::size_t at = 0; at < points.size(); at += 4) __builtin_prefetch(&points[at]);
}

void splice_leaf(Points& points, Range range, std::span<const Point> fresh) {
    splice(points, range, fresh);
    if (4 * points.size() < points.capacity()) points.shrink_to_fit();
}

// The least point that is right of `p`.
Point just_after(Point p) { return {p.x, std::nextafter(p.y, HUGE_VAL)}; }

}  // namespace

ChainTree::ChainTree(Points vertices, std::size_t node_capacity)
    : root_{std::move(vertices), {}}, size_(root_.points.size()), node_capacity_(node_capacity) {
    fit_root();
}

void ChainTree::append(const Node& node, Points& out) {
    count_work(node.entries());
    if (node.is_leaf()) out.insert(out.end(), node.points.begin(), node.points.end());
    for (const Node& child : node.children) append(child, out);
}

// `seek(q)`, or with `back_by` = 1 the vertex before that, which must exist.
ChainTree::Cursor ChainTree::find(Point q, std::size_t back_by) const {
    const bool is_near =
        finger_ != nullptr && finger_->points.front() < q && !(finger_->points.back() < q);
    for (const Node* node = is_near ? finger_ : &root_;;) {
        const std::span<const Point> points = node->points;
        const std::size_t at = std::min(rank_in_node(points, q) - back_by, points.size() - 1);
        if (node->is_leaf()) return {node, at};
        finger_ = node = &node->children[at / 2];
        if (node->is_leaf()) prefetch_all(node->points);
    }
}

// The searches go down together, a level at a time, so that their cache misses overlap.
void ChainTree::prefetch(std::span<const Point> queries) const {
    std::array<const Node*, kPrefetched> nodes;
    nodes.fill(&root_);
    while (!queries.empty() && !nodes[0]->is_leaf()) {
        for (std::size_t at = 0; at < queries.size(); ++at) {
            const std::size_t child = rank_in_node(nodes[at]->points, queries[at]) / 2;
            nodes[at] = &nodes[at]->children[std::min(child, nodes[at]->children.size() - 1)];
            __builtin_prefetch(nodes[at]);
        }
        for (const Node* node : std::span(nodes).first(queries.size())) prefetch_all(node->points);
    }
}

Segment ChainTree::edge_at(Point q) const {
    Cursor right = seek(q), left = right;
    if (!step_left(left)) step_right(right);
    return {*left, *right};
}

bool ChainTree::step_left(Cursor& cursor) const {
    if (cursor.at > 0) {
        --cursor.at;
        return true;
    }
    if (*cursor == front()) return false;
    cursor = find(*cursor, 1);
    return true;
}

bool ChainTree::step_right(Cursor& cursor) const {
    if (cursor.at + 1 < cursor.leaf->points.size()) {
        ++cursor.at;
        return true;
    }
    if (*cursor == back()) return false;
    cursor = seek(just_after(*cursor));
    return true;
}

void ChainTree::replace(std::span<const Point> old, std::span<const Point> fresh) {
    count_work(old.size() + fresh.size());
    size_ = size_ - old.size() + fresh.size();
    if (replace_at_finger(old, fresh)) return;
    finger_ = nullptr;
    if (old.empty()) {
        root_.points.assign(fresh.begin(), fresh.end());
    } else {
        replace(root_, old.front(), just_after(old.back()), fresh);
    }
    fit_root();
}

// It can if the change is inside that leaf and fits, since the nodes above know only its ends.
bool ChainTree::replace_at_finger(std::span<const Point> old, std::span<const Point> fresh) {
    if (finger_ == nullptr || fresh.empty()) return false;
    auto& points = const_cast<Points&>(finger_->points);
    if (old.front() != fresh.front() || old.back() != fresh.back() ||
        old.front() < points.front() || points.back() < old.back() ||
        points.size() - old.size() + fresh.size() > node_capacity_) {
        return false;
    }
    const std::size_t first = rank_in_node(points, old.front());
    splice_leaf(points, {first, first + old.size()}, fresh);
    return true;
}

// The node holds one or more of the vertices from `from` up to `to`, which is not included. It may
// end up empty or overfull.
void ChainTree::replace(Node& node, Point from, Point to, std::span<const Point> fresh) const {
    const Range range{rank_in_node(node.points, from), rank_in_node(node.points, to)};
    if (node.is_leaf()) {
        splice_leaf(node.points, range, fresh);
        return;
    }
    const std::size_t first = range.first / 2, last = (range.end - 1) / 2;
    Node& child = node.children[first];
    replace(child, from, to, fresh);
    if (first == last && child.entries() != 0 && child.entries() <= node_capacity_) [[likely]] {
        node.points[2 * first] = child.points.front();
        node.points[(2 * first) + 1] = child.points.back();
        return;
    }
    Node part;
    adopt(part, std::move(child));
    if (first != last) {
        replace(node.children[last], from, to, {});
        adopt(part, std::move(node.children[last]));
    }
    splice(node.points, {2 * first, 2 * (last + 1)}, part.points);
    const auto start = node.children.begin() + static_cast<std::ptrdiff_t>(first);
    node.children.insert(
        node.children.erase(start, start + static_cast<std::ptrdiff_t>(last + 1 - first)),
        std::move_iterator(part.children.begin()), std::move_iterator(part.children.end()));
}

// Appends `child`: not at all if it is empty, and in even pieces if it is overfull.
void ChainTree::adopt(Node& parent, Node child) const {
    const auto append_child = [&](Node node) {
        parent.points.insert(parent.points.end(), {node.points.front(), node.points.back()});
        parent.children.push_back(std::move(node));
    };
    const auto entries = static_cast<std::ptrdiff_t>(child.entries());
    if (child.entries() <= node_capacity_) {
        if (entries != 0) append_child(std::move(child));
        return;
    }
    count_work(child.entries());
    const auto roomy = static_cast<std::ptrdiff_t>(3 * node_capacity_ / 4);
    const std::ptrdiff_t pieces = (entries + roomy - 1) / roomy, stride = child.is_leaf() ? 1 : 2;
    for (std::ptrdiff_t piece = 0; piece < pieces; ++piece) {
        const std::ptrdiff_t first = entries * piece / pieces, end = entries * (piece + 1) / pieces;
        Node node;
        node.points.assign(child.points.begin() + (stride * first),
                           child.points.begin() + (stride * end));
        if (!child.is_leaf()) {
            node.children.assign(std::move_iterator(child.children.begin() + first),
                                 std::move_iterator(child.children.begin() + end));
        }
        append_child(std::move(node));
    }
}

void ChainTree::fit_root() {
    while (root_.entries() > node_capacity_) adopt(root_, std::exchange(root_, {}));
    while (root_.children.size() == 1) root_ = Node(std::move(root_.children.front()));
}

}  // namespace fdh::detail
