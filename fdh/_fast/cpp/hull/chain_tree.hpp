// One side of a convex polygon as a B-tree of its vertices, from left to right.
//
// To replace a run of vertices costs the two runs' lengths and a logarithm. A node that overflows
// is split and an empty one is dropped, but none are merged. So the height is logarithmic in the
// number of vertices that were ever put in, which the rebuilds of `Geometry` keep polynomial.
#pragma once

#include <span>

#include "base/memory.hpp"
#include "exact/segment.hpp"

namespace fdh::detail {

class ChainTree {
    struct Node {
        Points points;  // a leaf's vertices; otherwise the first and the last vertex of each child
        Vector<Node> children;

        bool is_leaf() const { return children.empty(); }
        std::size_t entries() const { return is_leaf() ? points.size() : children.size(); }
    };

public:
    // The place of a vertex, until the next change.
    struct Cursor {
        const Node* leaf;
        std::size_t at;

        Point operator*() const { return leaf->points[at]; }
    };

    ChainTree() = default;
    // A node has at most `node_capacity` entries, which is 4 or more.
    ChainTree(Points vertices, std::size_t node_capacity);

    ChainTree(ChainTree&&) = default;
    ChainTree& operator=(ChainTree&&) = default;

    std::size_t size() const { return size_; }
    void append_to(Points& out) const { append(root_, out); }

    // Puts `fresh` in the place of `old`, which are consecutive vertices, and none only if the
    // chain is empty. If it throws, the chain is fit only to be destroyed.
    void replace(std::span<const Point> old, std::span<const Point> fresh);

    // The rest is for a chain that is not empty.
    Point front() const { return root_.points.front(); }
    Point back() const { return root_.points.back(); }

    // The first vertex that is not left of `q`, or else the last vertex.
    Cursor seek(Point q) const { return find(q, 0); }

    // The edge that ends at `seek(q)`, or else the first. A lone vertex is both its ends.
    Segment edge_at(Point q) const;

    // Brings into the cache what `seek` will need for at most `kPrefetched` points.
    static constexpr std::size_t kPrefetched = 32;
    void prefetch(std::span<const Point> queries) const;

    // At the end of the chain, they return false and stay.
    bool step_left(Cursor& cursor) const;
    bool step_right(Cursor& cursor) const;

    // It is a tree in the sense of descents.hpp.
    const ChainTree& around(Point /*q*/) const { return *this; }

    template <class GoRight>
    Point descend(GoRight go_right) const {
        for (const Node* node = &root_;;) {
            // Between two children, the last vertex of one and the first of the next are an edge.
            const std::size_t stride = node->is_leaf() ? 1 : 2;
            std::size_t first = 0, last = node->entries() - 1;
            count_binary_search(last + 1);
            while (first < last) {
                const std::size_t next = ((first + last) / 2) + 1;
                if (go_right(node->points[(stride * next) - 1], node->points[stride * next])) {
                    first = next;
                } else {
                    last = next - 1;
                }
            }
            if (node->is_leaf()) return node->points[first];
            node = &node->children[first];
        }
    }

private:
    friend struct Inspector;

    static void append(const Node& node, Points& out);
    Cursor find(Point q, std::size_t back_by) const;
    bool replace_at_finger(std::span<const Point> old, std::span<const Point> fresh);
    void replace(Node& node, Point from, Point to, std::span<const Point> fresh) const;
    void adopt(Node& parent, Node child) const;
    void fit_root();

    Node root_;
    // The leaf of the last search, unless that is the root. An update searches one place several
    // times, and a sorted batch moves on slowly.
    mutable const Node* finger_ = nullptr;
    std::size_t size_ = 0, node_capacity_ = 0;
};

}  // namespace fdh::detail
