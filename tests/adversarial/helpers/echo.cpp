// No hull: each method answers from its arguments, so that a test sees what the helper passed.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <iostream>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#define FDH_SUBJECT_MEASURES
#include "fdh_subject.hpp"

struct Ratio {
    std::string text;
    bool operator==(const Ratio& other) const { return text == other.text; }
};
std::istream& operator>>(std::istream& in, Ratio& value) { return in >> value.text; }
std::ostream& operator<<(std::ostream& out, const Ratio& value) { return out << value.text; }

template <class Number>
struct Store {
    using Point = fdh_subject::Point<Number>;
    void insert(const Point& p) { points.push_back(p); }
    const std::vector<Point>& vertices() const { return points; }
    std::vector<Point> points;
};

struct Echo : Store<double> {
    enum class Place { outside = -1, boundary, inside };

    bool remove(Point p) {
        if (p.x == 1) throw std::runtime_error("two\nlines");
        if (p.x == 2) throw 2;
        if (p.x == 3) std::cout << "chatter" << std::endl;
        if (p.x == 4) std::this_thread::sleep_for(std::chrono::milliseconds(50));
        if (p.x == 5) std::this_thread::sleep_for(std::chrono::hours(1));
        return true;
    }
    void clear() { points.assign(1, {7, 7}); }
    bool discard(Point p) { return p.x > 0; }
    std::size_t size() const { return points.size(); }
    int count(Point p) const { return static_cast<int>(p.y); }
    bool covers(Point p) const { return p.x < p.y; }
    Place locate(Point p) const { return static_cast<Place>(static_cast<int>(p.x)); }
    std::pair<double, double> extreme(Point d) const { return {d.y, d.x}; }
    std::vector<Point> tangents(Point p) const { return {p.x > 0 ? 2u : 0u, p}; }
    bool intersects_line(Point a, Point b) const { return a < b; }
    std::array<Point, 2> line_intersection(Point a, Point b) const { return {b, a}; }
    bool intersects(const Echo& other) const { return other.size() == 3; }
    std::vector<Point> intersection(const Echo& other) const { return other.points; }
    long double area() const { return 0.25L; }
    float perimeter() const { return 1.5F; }
};

struct Measures : Store<double> {
    Point nearest(Point p) const { return {p.y, p.x}; }
    double distance(Point p) const { return p.x; }
    double diameter() const { return 2.5; }
    double width() const { return 0.5; }
    std::vector<Point> minimum_rectangle() const { return points; }
};

struct Lines : Store<std::int64_t> {
    __extension__ __int128 maximum(std::int64_t x) { return points.at(0).x * x + points.at(0).y; }
    long double minimum(std::int64_t x) const { return static_cast<long double>(-x); }
};

std::vector<Echo::Point> sorted(std::vector<Echo::Point>& points) {
    std::sort(points.begin(), points.end());
    return points;
}

// Fails by its first point, each way from a line of its own. Otherwise it reverses the points.
template <class Number>
std::vector<fdh_subject::Point<Number>> moody(const std::vector<fdh_subject::Point<Number>>& p) {
    if (p.empty()) return p;
    if (p[0].x == 1) throw std::runtime_error("a\ttab " + std::to_string(p.size()));
    if (p[0].x == 2) throw std::runtime_error("another");
    if (p[0].x == 3) std::_Exit(3);
    return {p.rbegin(), p.rend()};
}

int main(int, char** arguments) {
    using fdh_subject::serve;
    const std::string kind = arguments[1], profile = arguments[2];
    if (kind == "float64") return serve<Store<double>>(profile);
    if (kind == "float32") return serve<Store<float>, float>(profile);
    if (kind == "int32") return serve<Store<std::int32_t>, std::int32_t>(profile);
    if (kind == "int64") return serve<Store<std::int64_t>, std::int64_t>(profile);
    if (kind == "exact") return serve<Store<Ratio>, Ratio>(profile);
    if (kind == "measures") return serve<Measures>(profile);
    if (kind == "lines") return serve<Lines, std::int64_t>(profile);
    if (kind == "sorted") return fdh_subject::serve_static(sorted, profile);
    if (kind == "static-float64") return fdh_subject::serve_static(moody<double>, profile);
    if (kind == "static-float32") return fdh_subject::serve_static<float>(moody<float>, profile);
    if (kind == "static-int32") return fdh_subject::serve_static<int>(moody<int>, profile);
    if (kind == "static-exact") {
        return fdh_subject::serve_static<Ratio>([](const auto& p) { return p; }, profile);
    }
    if (kind == "indices") {
        const auto ends = [](const auto& p) { return std::vector<std::size_t>{p.size() - 1, 0}; };
        return fdh_subject::serve_static<std::int64_t>(ends, profile);
    }
    if (kind == "predicate") {
        const auto turn = [](auto a, auto b, auto c) { return (a.x - b.y) / c.x; };
        return fdh_subject::serve_predicate(turn, profile);
    }
    return serve<Echo>(profile);
}
