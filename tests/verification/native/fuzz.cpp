// A libFuzzer target: runs its input as calls on the native core, and aborts on a wrong answer or a
// broken invariant. With FDH_TRACE set in the environment, it prints the calls as a trace.
#include "hull/batch.hpp"
#include "chains.hpp"
#include "constructions.hpp"
#include "fixed_cases.hpp"
#include "hull/inspector.hpp"
#include "forest/layers.hpp"
#include "static_hulls.hpp"
#include "exact/rounding.hpp"
#include "exact/vectors.hpp"

namespace fuzz {
namespace {

constexpr std::size_t kMaxCalls = 200, kMaxPoints = 600, kChoices = 35;

// The first byte of an input says what the rest is.
enum Kind : std::uint8_t {
    kPredicates,
    kSession,
    kSessionWithConstructions,
    kSessionOfLocations,
    kStaticHull,
    kKindCount
};

void check_predicate(Pair a, Pair b, Pair c, Pair d) {
    const int expected = model::cross(a, b, c, d);
    const auto is_right = [&](auto sign) {
        return sign(native(a), native(b), native(c), native(d)) == expected;
    };
    const bool holds = is_right(core::cross_sign) && is_right(core::exact_cross_sign);
    if (!holds)
        for (const Pair p : {a, b, c, d}) trace("insert", {p});
    expect(holds, "cross_sign");
}

class Session {
public:
    Session(Bytes& bytes, Kind kind)
        : bytes_(bytes),
          kind_(kind),
          cloud_(bytes),
          hull_(std::size_t{2} << (bytes.take() % 10 / 3 * 3), {1, 2}) {}

    void run() {
        for (std::size_t call = 0; call < kMaxCalls && !bytes_.is_empty(); ++call) {
            const std::uint64_t choice = bytes_.take();
            seed_ = bytes_.take(2);
            // A call that runs out of memory must leave the points as they were.
            if (choice >= 248) core::limit_allocations(static_cast<std::int64_t>(draw(12)));
            try {
                perform(choice >= 248 ? draw(kChoices) : choice % kChoices);
            } catch (const std::bad_alloc&) {
                expect(choice >= 248, "no memory");
            }
            core::limit_allocations(-1);
            if (call % 8 == 0) core::Inspector::check(hull_);
        }
        core::Inspector::check(hull_);
        compare_contents();
        compare_vertices();
    }

private:
    std::uint64_t draw(std::uint64_t bound) { return (seed_ = scrambled(seed_)) % bound; }
    Pair fresh() { return cloud_.point(draw(1 << 20)); }
    Pair one_of(const Pairs& points) {
        return points.empty() ? fresh() : points[draw(points.size())];
    }
    Pair stored() { return one_of(model_.distinct()); }
    Pair vertex() { return one_of(model_.hull()); }

    // A point of the cloud, a vertex or the middle of an edge; sometimes moved by one ulp.
    Pair probe() {
        const Pairs& hull = model_.hull();
        Pair p = fresh();
        if (!hull.empty() && draw(2) == 0) {
            const std::size_t at = draw(hull.size());
            const Pair a = hull[at], b = hull[(at + draw(2)) % hull.size()];
            p = {(a.first / 2) + (b.first / 2), (a.second / 2) + (b.second / 2)};
        }
        double& moved = draw(2) == 0 ? p.first : p.second;
        if (draw(4) == 0) moved = std::nextafter(moved, draw(2) == 0 ? -HUGE_VAL : HUGE_VAL);
        return {finite_or_zero(p.first), finite_or_zero(p.second)};
    }

    // It may hide a few vertices or half of them.
    Pair spike() {
        const Pair a = vertex(), b = vertex();
        const double reach = std::ldexp(1, 2 - static_cast<int>(draw(8)));
        return {finite_or_zero(a.first + ((a.first - b.first) * reach)),
                finite_or_zero(a.second + ((a.second - b.second) * reach))};
    }

    // The hook moves points without a guard against a lack of memory.
    void unsettle() {
        core::limit_allocations(-1);
        core::Inspector::unsettle(hull_);
    }

    void perform(std::uint64_t choice) {
        if (choice >= 13 && choice <= 23 && kind_ != kSession) {
            return kind_ == kSessionOfLocations ? compare_location(probe()) : compare_construction();
        }
        switch (choice) {
            case 0 ... 3:
                return update(fresh(), 1);
            case 4:
                return update(draw(2) == 0 ? probe() : stored(), 1);
            case 5 ... 6:
                return update(stored(), -1);
            case 7 ... 11:
                return update(vertex(), -1);
            case 12:
                return update(fresh(), -1);
            case 13 ... 16:
                return compare_location(probe());
            case 17 ... 18:
                return compare_extreme();
            case 19 ... 20:
                return compare_tangents(probe());
            case 21 ... 22:
                return compare_vertices();
            case 23:
                return compare_area(), compare_perimeter();
            case 24 ... 28:
                return run_batch();
            case 29:
                return draw(8) == 0 ? compare_layers() : compare_contents();
            case 30 ... 31:
                return update(spike(), 1);
            case 32:
                if (draw(4) == 0 && kind_ != kSessionOfLocations) unsettle();
                return;
            case 33:
                return kind_ == kSessionOfLocations ? void() : compare_chain();
            default:
                return check_predicate(probe(), probe(), probe(), probe());
        }
    }

    void update(Pair p, int change) {
        if (change > 0 || model_.copies().contains(p)) trace(change > 0 ? "insert" : "remove", {p});
        bool found = true;
        change > 0 ? hull_.insert(native(p)) : void(found = hull_.remove(native(p)));
        expect(model_.change(p, change) == found, "remove");
        hull_.release_spare_room();
    }

    void compare_location(Pair q) {
        trace("locate", {q});
        expect(hull_.geometry().locate(native(q)) == model::locate(model_.hull(), q), "locate");
    }

    void compare_extreme() {
        const Pair a = vertex(), b = vertex();
        Pair way{finite_or_zero(a.second - b.second), finite_or_zero(b.first - a.first)};
        if (draw(3) == 0) way = {draw(3) - 1.0, draw(3) - 1.0};
        if (model_.hull().empty() || way == Pair{}) return;
        trace("extreme", {way});
        hull_.geometry().expect_queries(1);
        const Pair found = pair(hull_.geometry().extreme(native(way)));
        expect(found == model::extreme(model_.hull(), way), "extreme");
    }

    void compare_tangents(Pair q) {
        trace("tangents", {q});
        hull_.geometry().expect_queries(1);
        std::optional<std::pair<Pair, Pair>> found;
        if (const auto ends = hull_.geometry().tangents(native(q))) {
            found.emplace(pair(ends->first), pair(ends->second));
        }
        expect(found == model::tangents(model_.hull(), q), "tangents");
    }

    void compare_construction() {
        Pairs points(1 + draw(6));
        std::ranges::generate(points, [&] { return probe(); });
        switch (draw(3)) {
            case 0:
                return check_line(hull_, model_.hull(), points[0], probe());
            case 1:
                return check_overlap(hull_, model_.hull(), points);
            default:
                return check_distance(hull_, model_.hull(), points[0]);
        }
    }

    void compare_chain() {
        std::vector<double> xs(1 + draw(std::size_t{1} << draw(7)));
        std::ranges::generate(xs, [&] { return probe().first; });
        check_chain(hull_, model_.hull(), draw(2) == 0 ? core::kLower : core::kUpper, xs, draw(4) == 0);
    }

    void compare_vertices() {
        trace("vertices");
        const core::Points found = hull_.geometry().outline().vertices();
        expect(std::ranges::equal(found, model_.hull(), {}, pair), "vertices");
    }

    void compare_area() {
        trace("area");
        const core::ExactSum& sum = hull_.geometry().outline().twice_area();
        expect(value_of(sum) == model::twice_area(model_.hull()), "area");
        expect(is_nearest(core::nearest_double(sum, -1), mpq_class(value_of(sum) / 2)), "a rounded area");
    }

    void compare_perimeter() {
        trace("perimeter");
        const double found = hull_.geometry().outline().perimeter();
        expect(is_nearest(found, model::perimeter(model_.hull())), "perimeter");
    }

    void compare_contents() {
        Pairs all;
        for (const auto& [p, count] : model_.copies()) all.insert(all.end(), count, p);
        expect(std::ranges::equal(hull_.points().sorted(), all, {}, pair), "the stored points");
    }

    void compare_layers() {
        Pairs points(draw(100));
        std::ranges::generate(points, [&] { return fresh(); });
        std::vector<core::Point> rows(points.size());
        std::ranges::transform(points, rows.begin(), native);
        const auto layers = core::convex_layers(rows, [] {});
        model::Multiset left;
        for (const Pair p : points) left.change(p, 1);
        for (std::int64_t layer = 1; !left.copies().empty(); ++layer) {
            const Pairs hull = left.hull();
            for (std::size_t row = 0; row < points.size(); ++row) {
                if (!left.copies().contains(points[row])) continue;
                if (model::locate(hull, points[row]) != 0) continue;
                expect(layers[row] == layer, "convex_layers");
                left.change(points[row], -1);
            }
        }
    }

    // A run of one kind of row, then a few of any kind, and sometimes a bad row to undo it all.
    void run_batch() {
        enum { kFresh, kAnyStored, kVertices, kInOrder, kProbes };
        constexpr int kKinds[] = {kFresh, kFresh, kAnyStored, kVertices, kInOrder, kProbes};
        const Pairs distinct = model_.distinct(), hull = model_.hull();
        model::Multiset after = model_;
        std::vector<std::int8_t> codes, expected;
        std::vector<core::Point> rows;
        int kind = kKinds[draw(6)];
        const std::size_t run = draw(std::size_t{4} << draw(8)), start = draw(kMaxPoints);
        for (std::size_t row = 0, end = run + draw(3); row < end; ++row) {
            if (row >= run) kind = kKinds[draw(6)];
            const std::int8_t code = kind == kFresh ? 1 : kind == kProbes ? 0 : -1;
            const Pairs& pool = kind == kVertices ? hull : distinct;
            if (code < 0 ? pool.empty() : code > 0 && after.copies().size() >= kMaxPoints) continue;
            const Pair p =
                code > 0 ? fresh()
                : code == 0
                    ? probe()
                    : pool[(kind == kAnyStored ? draw(kMaxPoints) : start + row) % pool.size()];
            if (code < 0 && !after.copies().contains(p)) continue;
            code == 0 ? expected.push_back(model::locate(after.hull(), p))
                      : void(after.change(p, code));
            codes.push_back(code);
            rows.push_back(native(p));
        }
        std::optional<std::size_t> bad_row;
        if (draw(12) == 0) {
            bad_row = rows.size();
            codes.push_back(-1);
            rows.push_back({draw(2) == 0 ? HUGE_VAL : 0x1.23456789abcdep77, 0});
        }
        for (std::size_t row = 0; row < rows.size() && !bad_row; ++row) {
            trace(codes[row] == 0  ? "locate"
                  : codes[row] > 0 ? "insert"
                                   : "remove",
                  {pair(rows[row])});
        }
        std::vector<std::int8_t> answers(expected.size());
        const auto found = core::run_batch(hull_, {codes, rows, answers.data()}, [] {}, [] {});
        expect(found == bad_row && (bad_row || answers == expected), "a batch");
        if (!bad_row) model_ = std::move(after);
    }

    Bytes& bytes_;
    Kind kind_;
    Cloud cloud_;
    core::Hull hull_;
    model::Multiset model_;
    std::uint64_t seed_ = 0;
};

}  // namespace
}  // namespace fuzz

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    fuzz::check_products_that_round_alike();
    fuzz::check_a_sum_that_carries();
    fuzz::check_an_outline_beyond_the_cache();
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace fuzz;
    Bytes bytes({data, size});
    trace("fdh-trace 1 float64");
    core::uses_avx2 = size % 2 == 0 && core::has_avx2();
    const auto raw = [&] { return Pair{from_bits(bytes.take(8)), from_bits(bytes.take(8))}; };
    switch (const auto kind = static_cast<Kind>(bytes.take() % kKindCount)) {
        case kPredicates:
            while (!bytes.is_empty()) {
                const Pair a = raw(), b = raw(), c = raw(), d = raw();
                check_predicate(a, b, c, d);
            }
            break;
        case kStaticHull:
            check_static_hull(bytes);
            break;
        default:
            Session(bytes, kind).run();
    }
    expect(core::allocated_bytes() == 0, "all memory is given back");
    return 0;
}
