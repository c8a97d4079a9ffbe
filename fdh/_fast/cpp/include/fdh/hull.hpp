// An exact, fully dynamic convex hull in the plane. docs/cpp.md is its manual.
#pragma once

#include <cstddef>
#include <cstdint>
#include <fdh/point.hpp>
#include <fdh/static_hull.hpp>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace fdh {

// What `Hull::apply` does with a point.
enum class Code : std::int8_t { remove = -1, locate = 0, insert = 1 };

// The vertices before and after a point, counter-clockwise, were it inserted.
using Tangents = std::pair<Point, Point>;

// A multiset of points and its convex hull.
//
// Every decision is exact. A constructed value, such as an area or a crossing, comes as the double
// nearest to the exact one, or as infinity past the largest.
//
// A call that throws changes nothing. It throws `std::invalid_argument` for a coordinate that is
// not finite and for a question without an answer, and `std::out_of_range` if a batch removes a
// point that is absent.
//
// As with a standard container, several threads may call const methods at once, while any other
// call needs the hull to itself. Queries do the work that updates put off, so they take turns, and
// all costs are amortised. In those costs, n counts the points.
class Hull {
public:
    Hull() noexcept;
    Hull(std::initializer_list<Point> points);
    // `bucket_size` is a power of two, at least 2. It never changes an answer.
    explicit Hull(std::span<const Point> points, std::size_t bucket_size = kBucketSize);
    ~Hull();

    // A copy is independent, and takes O(n log n). A move leaves an empty hull that may be used.
    Hull(const Hull& other);
    Hull(Hull&& other) noexcept;
    Hull& operator=(const Hull& other);
    Hull& operator=(Hull&& other) noexcept;

    // The container. An update takes O(log^3 n) at worst, and a count O(1).

    void insert(Point point);
    // Takes one copy, and says whether there was one. `discard` is its name in Python.
    bool remove(Point point);
    bool discard(Point point) { return remove(point); }
    void clear() noexcept;

    std::size_t size() const noexcept;
    bool empty() const noexcept { return size() == 0; }
    std::size_t count(Point point) const;
    bool contains(Point point) const;
    std::vector<Point> points() const;  // sorted by (x, y), with each copy

    // Queries in O(log^2 n).

    Location locate(Point point) const;
    bool covers(Point point) const { return locate(point) != Location::outside; }
    // The point furthest in `direction`; of several, the smallest (x, y). Throws for an empty hull
    // and for the direction (0, 0).
    Point extreme(Point direction) const;
    // Nothing if the hull is empty or covers `point`.
    std::optional<Tangents> tangents(Point point) const;
    // Whether the infinite line through two different points meets the hull.
    bool intersects_line(Point a, Point b) const;

    // Queries in O(log^3 n log log n).

    // The 0, 1 or 2 ends of that line's part in the hull, from `a` towards `b`.
    std::vector<Point> line_intersection(Point a, Point b) const;
    bool intersects(const Hull& other) const;  // touching counts
    // The hull's point closest to `point`, which is `point` if it is covered. Throws if empty.
    Point nearest(Point point) const;
    // 0 only if `point` is covered: a distance too small for a double gives the least one. Throws
    // if empty.
    double distance(Point point) const;
    // The height of the upper or the lower chain, or nothing outside the hull's span of x.
    std::optional<double> upper_at(double x) const;
    std::optional<double> lower_at(double x) const;

    // Queries on the whole boundary, in about linear time at worst.

    // Counter-clockwise from the smallest (x, y), with no point on an edge.
    std::vector<Point> vertices() const;
    // One chain from left to right, with no vertical edge.
    std::vector<Point> upper_vertices() const;
    std::vector<Point> lower_vertices() const;
    // The common region, in the order of `vertices`. Each exact vertex is rounded by itself, so
    // two close ones may come out equal.
    std::vector<Point> intersection(const Hull& other) const;
    double area() const;
    double perimeter() const;  // twice its length, for a segment
    double diameter() const;   // throws if empty
    double width() const;      // of the narrowest enclosing strip; throws if empty
    // The corners of an enclosing rectangle of least area, in the order of `vertices`; of several,
    // the smallest list. A hull without area gives its own vertices.
    std::vector<Point> minimum_rectangle() const;

    // Batches. Each is done wholly or not at all, and an error names its row, counted from 0.

    void insert_many(std::span<const Point> points);
    void remove_many(std::span<const Point> points);
    // Does codes[i] with points[i], in order, and returns the answers to `Code::locate`.
    std::vector<Location> apply(std::span<const Code> codes, std::span<const Point> points);

    std::vector<Location> locate_many(std::span<const Point> points) const;
    std::vector<bool> covers_many(std::span<const Point> points) const;
    std::vector<Point> extreme_many(std::span<const Point> directions) const;
    std::vector<std::optional<Tangents>> tangents_many(std::span<const Point> points) const;
    std::vector<bool> intersects_line_many(std::span<const Point> a,
                                           std::span<const Point> b) const;
    std::vector<double> distance_many(std::span<const Point> points) const;
    std::vector<std::optional<double>> upper_at_many(std::span<const double> xs) const;
    std::vector<std::optional<double>> lower_at_many(std::span<const double> xs) const;

private:
    static constexpr std::size_t kBucketSize = 1024;

    struct State;

    std::unique_ptr<State> state_;  // null until the first insertion
    std::size_t bucket_size_ = kBucketSize;
};

}  // namespace fdh
