// What the protocol cannot ask: errors, copies, batches, static hulls and threads, each in every
// floating-point mode. It prints the modes' names. The oracles check single calls, by `subject`.
//
// This file may be compiled with -ffast-math and run with traps on, so it does no arithmetic on
// doubles: it reads them from text beforehand, and compares their bits.
#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdio>
#include <cstdlib>
#include <fdh/hull.hpp>
#include <stdexcept>
#include <string>
#include <thread>

#include "modes.hpp"

using fdh::Code;
using fdh::Hull;
using fdh::Location;
using fdh::Point;
using Points = std::vector<Point>;
using Indices = std::vector<std::size_t>;

namespace {

std::string_view mode_name;
std::uint64_t mode_controls = 0;
std::atomic<long> allocations_left = -1;  // negative for no limit

void check(bool holds, int line) {
    if (holds && modes::controls() == mode_controls) return;
    std::fprintf(stderr, "api.cpp:%d %s in the mode %s\n", line,
                 holds ? "changed the mode" : "fails", mode_name.data());
    std::_Exit(EXIT_FAILURE);
}

template <class Error, class Call>
bool throws(std::string_view message, Call call) {
    try {
        call();
    } catch (const Error& error) {
        return message == error.what();
    }
    return false;
}

#define CHECK(...) check((__VA_ARGS__), __LINE__)
#define THROWS(Error, message, ...) CHECK(throws<Error>(message, [&] { __VA_ARGS__; }))
#define REFUSES(message, ...) THROWS(std::invalid_argument, message, __VA_ARGS__)

std::uint64_t bits(double value) { return std::bit_cast<std::uint64_t>(value); }

// Points on a grid of 9 by 9 values, each of which is written as before, a digit, and after.
Points grid(const std::string& before, const std::string& after) {
    std::uint32_t state = 1;
    const auto draw = [&] {
        state = (state * 1664525) + 1013904223;
        return std::strtod((before + std::to_string((state >> 16) % 9) + after).c_str(), nullptr);
    };
    Points points(120);
    for (Point& p : points) p = {draw(), draw()};
    return points;
}

// Whole, decimal, subnormal and huge numbers, and some that are an ulp or two apart.
const Points kGrids[] = {grid("-", ""), grid("0.", "1"), grid("", "e-323"), grid("-", "e307"),
                         grid("0x1.000000000000", "p0")};
const Points kSquare{{0, 0}, {4, 0}, {4, 4}, {0, 4}};
const Hull kBuiltBeforeMain(kSquare);

void test_the_container() {
    Hull hull;
    CHECK(hull.empty() && !hull.remove({1, 2}));
    for (int copy = 0; copy < 2; ++copy) hull.insert({1, 2});
    hull.insert({std::bit_cast<double>(std::uint64_t{1} << 63), 5});
    CHECK(hull.size() == 3 && hull.count({1, 2}) == 2 && hull.contains({0, 5}));
    CHECK(hull.points() == Points{{0, 5}, {1, 2}, {1, 2}} && bits(hull.points()[0].x) == 0);
    CHECK(hull.remove({1, 2}) && hull.discard({1, 2}) && !hull.contains({1, 2}));
    hull.clear();
    CHECK(hull.empty() && hull.vertices().empty());
    CHECK(kBuiltBeforeMain.vertices() == kSquare);
}

void test_points_compare_exactly() {
    volatile std::uint64_t least = 1, minus_zero = std::uint64_t{1} << 63;
    CHECK(Point{std::bit_cast<double>(+least), 0} != Point{0, 0});
    CHECK(Point{0, std::bit_cast<double>(+least)} != Point{0, 0});
    CHECK(Point{std::bit_cast<double>(+minus_zero), 1} == Point{0, 1});
}

void test_copies_and_moves() {
    static_assert(std::is_nothrow_move_constructible_v<Hull>);
    static_assert(std::is_nothrow_move_assignable_v<Hull>);
    Hull hull(kSquare);
    hull.insert({0, 0});
    Hull copy = hull, assigned{{9, 9}};
    assigned = copy;
    copy.remove({4, 4});
    CHECK(hull.vertices() == kSquare && assigned.points() == hull.points());
    CHECK(copy.count({0, 0}) == 2 && !copy.covers({3, 3}));

    const Hull& itself = assigned;
    assigned = itself;
    Hull moved = std::move(assigned);
    CHECK(moved.vertices() == kSquare && assigned.empty() && !assigned.covers({1, 1}));
    assigned.insert({7, 7});
    moved = std::move(assigned);
    CHECK(moved.points() == Points{{7, 7}} && assigned.empty());
}

void test_an_empty_hull() {
    Hull emptied{{1, 1}};
    emptied.remove({1, 1});
    const Hull fresh, square(kSquare);
    for (const Hull* hull : {&fresh, &std::as_const(emptied)}) {
        CHECK(!hull->covers({0, 0}) && !hull->tangents({0, 0}));
        CHECK(bits(hull->area()) == 0 && bits(hull->perimeter()) == 0);
        CHECK(hull->minimum_rectangle().empty() && hull->line_intersection({0, 0}, {1, 1}).empty());
        CHECK(!hull->intersects(Hull()) && !square.intersects(*hull));
        CHECK(hull->intersection(square).empty() && hull->locate_many({}).empty());
        CHECK(hull->upper_vertices().empty() && !hull->lower_at(1));
        CHECK(!hull->upper_at_many(std::vector<double>{1}).at(0));
        REFUSES("an empty hull has no extreme point", hull->extreme({1, 0}));
        REFUSES("an empty hull has no extreme point", hull->extreme_many({}));
        REFUSES("an empty hull has no nearest point", hull->nearest({1, 0}));
        REFUSES("an empty hull has no nearest point", hull->distance({1, 0}));
        REFUSES("an empty hull has no nearest point", hull->distance_many({}));
        REFUSES("an empty hull has no diameter", hull->diameter());
        REFUSES("an empty hull has no width", hull->width());
    }
    CHECK(square.intersects(square) && square.intersection(square) == kSquare);
    CHECK(fdh::convex_hull({}).empty() && fdh::convex_layers({}).empty());
    CHECK(fdh::convex_hulls({}, {}).offsets == Indices{0});
}

void test_that_a_point_is_refused(Point bad) {
    Hull hull(kSquare);
    const Points before = hull.points();
    const char* alone = "a coordinate must be finite";
    REFUSES(alone, hull.insert(bad));
    REFUSES(alone, hull.remove(bad));
    REFUSES(alone, hull.count(bad));
    REFUSES(alone, hull.covers(bad));
    REFUSES(alone, Hull().locate(bad));
    REFUSES(alone, hull.extreme(bad));
    REFUSES(alone, hull.tangents(bad));
    REFUSES(alone, hull.intersects_line(bad, {1, 1}));
    REFUSES(alone, hull.line_intersection({1, 1}, bad));
    REFUSES(alone, hull.nearest(bad));
    REFUSES(alone, hull.distance(bad));
    REFUSES(alone, fdh::orientation({0, 0}, {1, 1}, bad));

    const Points rows{{4, 4}, bad, {4, 0}}, others(3, Point{9, 9});
    const char* in_row = "row 1: a coordinate must be finite";
    REFUSES(in_row, Hull{rows});
    REFUSES(in_row, hull.insert_many(rows));
    REFUSES(in_row, hull.remove_many(rows));
    REFUSES(in_row, hull.apply(std::vector{Code::remove, Code::locate, Code::insert}, rows));
    REFUSES(in_row, hull.covers_many(rows));
    REFUSES(in_row, hull.extreme_many(rows));
    REFUSES(in_row, hull.tangents_many(rows));
    REFUSES(in_row, hull.intersects_line_many(others, rows));
    REFUSES(in_row, hull.distance_many(rows));
    REFUSES(in_row, fdh::convex_hull(rows));
    REFUSES(in_row, fdh::convex_hulls(rows, std::vector<std::int64_t>{2, 1, 2}));
    REFUSES(in_row, fdh::convex_layers(rows));
    REFUSES(in_row, fdh::hull_measures(rows, std::vector<std::int64_t>{2, 1, 2}));
    REFUSES(alone, hull.upper_at(bad.x); hull.lower_at(bad.y));
    REFUSES(in_row, hull.upper_at_many(std::vector<double>{1, bad.x});
            hull.lower_at_many(std::vector<double>{1, bad.y}));
    Points many = kGrids[0];  // enough for the static hull to filter
    many[1] = bad;
    REFUSES(in_row, fdh::convex_hull(many));
    CHECK(hull.points() == before && hull.vertices() == kSquare);
}

void test_bad_input() {
    // The infinities, a quiet NaN, a signalling one, and the one that marks a vacant slot.
    for (const std::uint64_t pattern :
         {0x7FFULL << 52, 0xFFFULL << 52, 0x7FF8ULL << 48, 0x7FF4ULL << 48, ~0ULL}) {
        const volatile std::uint64_t hidden = pattern;
        test_that_a_point_is_refused({std::bit_cast<double>(+hidden), 1});
        test_that_a_point_is_refused({1, std::bit_cast<double>(+hidden)});
    }
    Hull hull(kSquare);
    const Points twice{{4, 4}, {4, 4}};
    THROWS(std::out_of_range, "row 1: the point is not in the hull", hull.remove_many(twice));
    REFUSES("1 codes for 2 points", hull.apply(std::vector{Code::insert}, twice));
    REFUSES("row 1: a code must be 1, 0 or -1", hull.apply(std::vector{Code{1}, Code{2}}, twice));
    REFUSES("the direction must not be (0, 0)", hull.extreme({0, 0}));
    REFUSES("a line needs two different points", hull.line_intersection({1, 1}, {1, 1}));
    REFUSES("row 0: a line needs two different points", hull.intersects_line_many(twice, twice));
    REFUSES("4 ends of lines for 2 points", hull.intersects_line_many(twice, kSquare));
    REFUSES("0 labels for 2 points", fdh::convex_hulls(twice, {}));
    REFUSES("0 labels for 2 points", fdh::hull_measures(twice, {}));
    REFUSES("side must be both, upper or lower", fdh::convex_hull(twice, {.side = fdh::Side{3}}));
    for (const std::size_t size : {0U, 1U, 3U}) {
        REFUSES("bucket_size must be a power of two, at least 2", Hull(kSquare, size));
    }
    CHECK(hull.size() == 4 && hull.vertices() == kSquare);
}

void test_batches_against_single_calls(const Points& points) {
    Hull batched({}, 2), single;
    std::vector<Code> codes;
    std::vector<Location> locations;
    Points rows;
    for (std::size_t at = 0; at < points.size(); ++at) {
        codes.insert(codes.end(), {Code::locate, Code::insert});
        rows.insert(rows.end(), 2, points[at]);
        locations.push_back(single.locate(points[at]));
        single.insert(points[at]);
        if (at < 6) continue;
        codes.push_back(Code::remove);
        rows.push_back(points[at - 6]);
        single.remove(points[at - 6]);
    }
    CHECK(batched.apply(codes, rows) == locations && batched.points() == single.points());

    Points starts, ends;  // not (0, 0), and different from each other
    for (std::size_t at = 1; at < points.size(); ++at) {
        if (points[at] == Point{0, 0} || points[at] == points[at - 1]) continue;
        starts.push_back(points[at]);
        ends.push_back(points[at - 1]);
    }
    CHECK(starts.size() > 100);
    const auto located = batched.locate_many(starts);
    const auto covered = batched.covers_many(starts);
    const auto extremes = batched.extreme_many(starts);
    const auto tangents = batched.tangents_many(starts);
    const auto crossed = batched.intersects_line_many(starts, ends);
    const auto distances = batched.distance_many(starts);
    for (std::size_t row = 0; row < starts.size(); ++row) {
        const Point p = starts[row];
        CHECK(located.at(row) == single.locate(p) && covered.at(row) == single.covers(p));
        CHECK(extremes.at(row) == single.extreme(p) && tangents.at(row) == single.tangents(p));
        CHECK(crossed.at(row) == single.intersects_line(p, ends[row]));
        CHECK(bits(distances.at(row)) == bits(single.distance(p)));
    }
    batched.insert_many(points);
    batched.remove_many(single.points());
    CHECK(batched.points() == Hull(points).points());
}

Points at_indices(std::span<const Point> points, std::span<const std::size_t> indices) {
    Points chosen;
    for (const std::size_t index : indices) chosen.push_back(points[index]);
    return chosen;
}

void test_static_hulls_against_the_dynamic_one(const Points& points) {
    for (const std::size_t size : {1U, 2U, 5U, 32U, 40U, 120U}) {
        const std::span<const Point> first = std::span(points).first(size);
        const Points ring = at_indices(first, fdh::convex_hull(first));
        CHECK(ring == Hull(first).vertices());
        CHECK(ring.size() < 3 || fdh::orientation(ring[0], ring[1], ring[2]) == 1);
    }
    const Hull hull(points);
    const Indices layers = fdh::convex_layers(points);
    const Points rim = at_indices(points, fdh::convex_hull(points, {.collinear = true}));
    std::vector<std::int64_t> groups;
    Hull of_group[3];
    for (std::size_t row = 0; row < points.size(); ++row) {
        const bool is_on_rim = hull.locate(points[row]) == Location::boundary;
        CHECK((layers.at(row) == 1) == is_on_rim);
        CHECK(std::ranges::count(rim, points[row]) == is_on_rim);
        groups.push_back(1000 - (1000 * static_cast<std::int64_t>(row / 2 % 3)));
        of_group[2 - (row / 2 % 3)].insert(points[row]);
    }
    const auto [labels, offsets, indices] = fdh::convex_hulls(points, groups);
    CHECK(labels == std::vector<std::int64_t>{-1000, 0, 1000} && offsets.size() == 4);
    const fdh::GroupMeasures measures = fdh::hull_measures(points, groups);
    CHECK(measures.labels == labels);
    for (std::size_t k = 0; k < 3; ++k) {
        CHECK(bits(measures.areas.at(k)) == bits(of_group[k].area()));
        CHECK(bits(measures.perimeters.at(k)) == bits(of_group[k].perimeter()));
        const auto own = std::span(indices).subspan(offsets[k], offsets[k + 1] - offsets[k]);
        CHECK(at_indices(points, own) == of_group[k].vertices());
    }
}

// A chain's height is where a vertical line leaves the hull.
void test_chains_against_vertical_lines(const Points& points) {
    std::vector<double> xs;
    for (const Point p : points) xs.push_back(p.x);
    for (const std::size_t size : {1U, 2U, 4U, 9U, 120U}) {
        const std::span<const Point> first = std::span(points).first(size);
        const Hull hull(first);
        const auto uppers = hull.upper_at_many(xs), lowers = hull.lower_at_many(xs);
        for (std::size_t row = 0; row < xs.size(); ++row) {
            const double x = xs[row];
            const Points ends = hull.line_intersection({x, 0}, {x, 1});
            const auto is_end = [&](std::optional<double> y, std::size_t end) {
                return ends.empty() ? !y : y && Point{x, *y} == ends[end];
            };
            CHECK(is_end(hull.lower_at(x), 0) && is_end(hull.upper_at(x), ends.size() - 1));
            CHECK(is_end(lowers.at(row), 0) && is_end(uppers.at(row), ends.size() - 1));
        }
        const Points upper = hull.upper_vertices();
        CHECK(upper == at_indices(first, fdh::convex_hull(first, {.side = fdh::Side::upper})));
        const std::vector<std::int64_t> one_group(size);
        const auto lower = fdh::convex_hulls(first, one_group, {.side = fdh::Side::lower});
        CHECK(hull.lower_vertices() == at_indices(first, lower.indices));
        for (const Point p : upper) CHECK(bits(hull.upper_at(p.x).value()) == bits(p.y));
    }
}

void test_that_a_lack_of_memory_changes_nothing() {
    const Points& more = kGrids[1];
    const Hull other(more);
    const auto try_each_failure = [&](auto call) {
        for (long allowed = 0;; ++allowed) {
            Hull hull(kSquare);
            try {
                allocations_left = allowed;
                call(hull);
                allocations_left = -1;
                return CHECK(allowed > 0);
            } catch (const std::bad_alloc&) {
                allocations_left = -1;
                CHECK(hull.size() == 4 && hull.vertices() == kSquare);
            }
        }
    };
    try_each_failure([&](Hull& hull) { hull.insert_many(more); });
    try_each_failure([&](Hull& hull) { hull = other; });
    try_each_failure([&](Hull& hull) { hull.intersection(other); });
    try_each_failure([&](Hull& hull) { hull.minimum_rectangle(); });
}

// Fresh hulls have put all their work off, and the two threads lock them in opposite orders.
void test_that_threads_share_const_hulls() {
    const Points common = Hull(kGrids[1]).intersection(Hull(kSquare));
    for (int round = 0; round < 50; ++round) {
        const Hull one(kGrids[1], 2), other(kSquare);
        const auto ask = [&](const Hull* first, const Hull* second) {
            modes::set(mode_controls);
            CHECK(first->covers(first->extreme({1, 1})) && first->intersection(*second) == common);
        };
        std::thread second(ask, &other, &one);
        ask(&one, &other);
        second.join();
    }
}

}  // namespace

void* operator new(std::size_t bytes) {
    if (allocations_left == 0) throw std::bad_alloc();
    if (allocations_left > 0) --allocations_left;
    return std::malloc(bytes);
}
[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { operator delete(block); }

int main() {
    for (const modes::Mode& mode : modes::kAll) {
        modes::set(mode.controls);
        mode_name = mode.name;
        mode_controls = modes::controls();
        test_the_container();
        test_points_compare_exactly();
        test_copies_and_moves();
        test_an_empty_hull();
        test_bad_input();
        for (const Points& points : kGrids) {
            test_batches_against_single_calls(points);
            test_static_hulls_against_the_dynamic_one(points);
            test_chains_against_vertical_lines(points);
        }
        test_that_a_lack_of_memory_changes_nothing();
        test_that_threads_share_const_hulls();
        std::puts(mode.name.data());
    }
}
