// Point location for a few thousand points with a few dozen vertices, kept up to date at once.
//
// At that size, searches and logs cost more in mispredicted branches than they save. A point is
// tested against every edge instead, four at a time, and a lost vertex is mended by a scan.
#pragma once

#include "hull/multiset.hpp"

namespace fdh::detail {

struct CertainTurns;

// A method that returns false, or throws, leaves it useless: the hull has outgrown it.
class SmallHull {
public:
    static constexpr std::size_t kMaxVertices = 63;  // a bit for each edge

    SmallHull(const Multiset& points, std::size_t max_points)
        : points_(&points), max_points_(max_points) {}

    bool load();

    // To be told, after the multiset, of each first copy and each last copy.
    bool insert(Point p);
    bool remove(Point p);

    Location locate(Point q) const;

private:
    friend struct Inspector;

    using Edges = std::uint64_t;  // edge i runs from vertex i to the next

    Point vertex(std::size_t at) const { return {xs_[at], ys_[at]}; }
    void set_vertex(std::size_t at, Point p) {
        xs_[at] = p.x;
        ys_[at] = p.y;
    }

    Edges all_edges() const;
    CertainTurns turns_to(Point q) const;
    CertainTurns turns_to_avx2(Point q) const;
    bool extend(Point p);
    std::size_t splice(std::size_t first, std::size_t count, std::size_t room);
    bool recompute();
    bool charge(std::size_t cost);

    const Multiset* points_;
    std::size_t max_points_;
    Points log_;              // every stored point, among some that have gone
    std::size_t credit_ = 0;  // how many log entries scans may still read
    std::size_t size_ = 0;
    // Counter-clockwise from any vertex, which comes again at the end. The vector loop reads on.
    std::array<double, kMaxVertices + 2> xs_{}, ys_{};
};

}  // namespace fdh::detail
