// Four correct hulls of other shapes. Each keeps one chain, and lists it from left to right with no
// vertical edge. driver.cpp has their profiles.
#ifndef POWER_SHAPES_HPP
#define POWER_SHAPES_HPP

#include "hulls.hpp"

// The largest of lines that come in any order. Slopes, intercepts and x may be any 64-bit integers.
class Envelope {
public:
    struct Piece {
        GridPoint line;
        __int128 last;  // the last whole x at which the line is the largest
    };

    void insert(GridPoint line);
    std::int64_t maximum(std::int64_t x) const;

private:
    std::vector<Piece> pieces_;
};

// The upper hull of a window that slides along x.
class Window {
public:
    void insert(GridPoint p);
    void remove(GridPoint oldest);
    std::vector<GridPoint> vertices() const;
    bool covers(GridPoint q) const;

private:
    void turn_over();

    std::vector<GridPoint> recent_, recent_chain_;
    std::vector<GridPoint> old_chain_;  // from right to left
    std::vector<std::vector<GridPoint>> hidden_by_;
};

// The lower hull of a stack of points that increase in x, and so the least of a stack of lines.
class Rollback {
public:
    struct Undo {
        std::size_t length;
        GridPoint overwritten;
    };

    void insert(GridPoint p);
    void remove(GridPoint newest);
    std::vector<GridPoint> vertices() const;
    std::int64_t minimum(std::int64_t x) const;

private:
    std::vector<GridPoint> slots_;
    std::size_t length_ = 0;
    std::vector<Undo> undos_;
};

// The upper hull of a multiset that is built once, and then only loses points.
class Peeler {
public:
    void insert(GridPoint p);
    void remove(GridPoint p);
    std::vector<GridPoint> vertices();
    bool covers(GridPoint q);

private:
    void build();

    std::vector<GridPoint> points_, chain_;
    bool is_built_ = false;
};

#endif  // POWER_SHAPES_HPP
