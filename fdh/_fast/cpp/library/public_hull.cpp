// fdh::Hull. Each method enters the core through `State`, which sets the floating-point mode.
#include <bit>
#include <cmath>
#include <fdh/hull.hpp>
#include <mutex>

#include "exact/float_mode.hpp"
#include "hull/batch.hpp"
#include "hull/chains.hpp"
#include "hull/queries.hpp"
#include "library/arguments.hpp"
#include "library/rounded.hpp"

namespace fdh {
namespace {

using Core = detail::Hull;
using detail::checked;
using detail::exported;

// An edit of the first bucket is linear in its size.
constexpr std::size_t kMaxFirstCapacity = 4096;

Point extreme_of(Core& core, Point given) {
    const detail::Point direction = checked(given);
    if (direction == detail::Point{0, 0}) {
        throw std::invalid_argument("the direction must not be (0, 0)");
    }
    require_points(core, "extreme point");
    return exported(ready_for_query(core).extreme(direction));
}

std::optional<Tangents> tangents_of(Core& core, Point given) {
    const detail::Point q = checked(given);
    const auto found = ready_for_query(core).tangents(q);
    if (!found) return std::nullopt;
    return Tangents(exported(found->first), exported(found->second));
}

std::optional<double> height_of(Core& core, detail::Side side, double x) {
    const std::optional<detail::Meeting> point = chain_point(core, side, checked({x, 0}).x);
    if (!point) return std::nullopt;
    return rounded_point(*point).y;
}

// Python has NaN where there is no height, but under -ffast-math a user could not test for that.
std::vector<std::optional<double>> heights_of(Core& core, detail::Side side,
                                              std::span<const double> xs) {
    detail::Vector<double> found(xs.size());
    nearest_heights(core, side, xs, found.data(), [] {});
    std::vector<std::optional<double>> heights(xs.size());
    for (std::size_t row = 0; row < xs.size(); ++row) {
        if (!std::isnan(found[row])) heights[row] = found[row];
    }
    return heights;
}

template <class Answer>
auto answer_each_row(Core& core, std::size_t count, Answer answer) {
    std::vector<decltype(answer(count))> answers(count);
    core.geometry().expect_queries(count);
    for (std::size_t row = 0; row < count; ++row) {
        try {
            answers[row] = answer(row);
        } catch (const std::invalid_argument& error) {
            throw std::invalid_argument(detail::in_row(row, error.what()));
        }
    }
    return answers;
}

std::vector<Location> run_rows(Core& core, std::span<const std::int8_t> codes,
                               std::span<const Point> points) {
    // Nothing may be allocated after the batch, where a failure could no longer undo it.
    std::vector<Location> locations(detail::count_queries(codes));
    detail::Vector<std::int8_t> answers(locations.size());
    const detail::Poll never_stop = [] {};
    const detail::Batch batch{codes, detail::unchecked(points), answers.data()};
    if (const auto bad_row = run_batch(core, batch, never_stop, never_stop)) {
        refuse_first_not_finite(batch.points);
        throw std::out_of_range(detail::in_row(*bad_row, "the point is not in the hull"));
    }
    std::ranges::transform(answers, locations.begin(), [](std::int8_t at) { return Location{at}; });
    return locations;
}

void update_all(Core& core, detail::Code code, std::span<const Point> points) {
    run_rows(core, detail::Vector<std::int8_t>(points.size(), code), points);
}

}  // namespace

struct Hull::State {
    Core core;
    std::mutex turn;  // of the queries, which change the core

    explicit State(std::size_t bucket_size)
        : core(std::min(bucket_size, kMaxFirstCapacity), detail::HashKey::random()) {}

    template <class Action>
    static auto update(Hull& hull, Action action) {
        return detail::in_default_mode([&] {
            if (!hull.state_) hull.state_ = std::make_unique<State>(hull.bucket_size_);
            return action(hull.state_->core);
        });
    }

    template <class Action>
    static auto query(const Hull& hull, Action action) {
        return detail::in_default_mode([&] {
            State& state = of(hull);
            const std::scoped_lock lock(state.turn);
            return action(state.core);
        });
    }

    template <class Action>
    static auto query_both(const Hull& one, const Hull& other, Action action) {
        if (one.state_ == other.state_) {
            return query(one, [&](Core& core) { return action(core, core); });
        }
        return detail::in_default_mode([&] {
            State &first = of(one), &second = of(other);
            const std::scoped_lock lock(first.turn, second.turn);
            return action(first.core, second.core);
        });
    }

    static State& of(const Hull& hull) { return hull.state_ ? *hull.state_ : of_empty_hulls(); }

    // Never destroyed, since a static object's destructor may still ask.
    [[gnu::noinline]] static State& of_empty_hulls() {
        static auto* const empty = new State(kBucketSize);
        return *empty;
    }
};

Hull::Hull() noexcept = default;
Hull::~Hull() = default;
Hull::Hull(Hull&& other) noexcept = default;
Hull& Hull::operator=(Hull&& other) noexcept = default;

Hull::Hull(std::initializer_list<Point> points) { insert_many(points); }

Hull::Hull(std::span<const Point> points, std::size_t bucket_size) : bucket_size_(bucket_size) {
    if (bucket_size < 2 || !std::has_single_bit(bucket_size)) {
        throw std::invalid_argument("bucket_size must be a power of two, at least 2");
    }
    insert_many(points);
}

Hull::Hull(const Hull& other) : Hull(other.points(), other.bucket_size_) {}

Hull& Hull::operator=(const Hull& other) {
    if (this != &other) *this = Hull(other);
    return *this;
}

void Hull::insert(Point point) {
    State::update(*this, [&](Core& core) { core.insert(checked(point)); });
}

bool Hull::remove(Point point) {
    return State::update(*this, [&](Core& core) {
        const bool was_there = core.remove(checked(point));
        core.release_spare_room();
        return was_there;
    });
}

void Hull::clear() noexcept { state_.reset(); }

std::size_t Hull::size() const noexcept { return state_ ? state_->core.points().size() : 0; }

std::size_t Hull::count(Point point) const {
    return State::query(*this, [&](Core& core) { return core.points().count(checked(point)); });
}

bool Hull::contains(Point point) const {
    return State::query(*this, [&](Core& core) { return core.points().contains(checked(point)); });
}

std::vector<Point> Hull::points() const {
    return State::query(*this, [](Core& core) { return exported(core.points().sorted()); });
}

Location Hull::locate(Point point) const {
    return State::query(
        *this, [&](Core& core) { return Location{core.geometry().locate(checked(point))}; });
}

Point Hull::extreme(Point direction) const {
    return State::query(*this, [&](Core& core) { return extreme_of(core, direction); });
}

std::optional<Tangents> Hull::tangents(Point point) const {
    return State::query(*this, [&](Core& core) { return tangents_of(core, point); });
}

bool Hull::intersects_line(Point a, Point b) const {
    return State::query(
        *this, [&](Core& core) { return detail::intersects_line(core, checked(a), checked(b)); });
}

std::vector<Point> Hull::line_intersection(Point a, Point b) const {
    return State::query(*this, [&](Core& core) {
        return exported(rounded_points(detail::line_intersection(core, checked(a), checked(b))));
    });
}

bool Hull::intersects(const Hull& other) const {
    return State::query_both(*this, other, detail::intersects);
}

Point Hull::nearest(Point point) const {
    return State::query(
        *this, [&](Core& core) { return exported(rounded_nearest(core, checked(point))); });
}

double Hull::distance(Point point) const {
    return State::query(*this,
                        [&](Core& core) { return rounded_distance_to(core, checked(point)); });
}

std::optional<double> Hull::upper_at(double x) const {
    return State::query(*this, [&](Core& core) { return height_of(core, detail::kUpper, x); });
}

std::optional<double> Hull::lower_at(double x) const {
    return State::query(*this, [&](Core& core) { return height_of(core, detail::kLower, x); });
}

std::vector<Point> Hull::vertices() const {
    return State::query(*this,
                        [](Core& core) { return exported(core.geometry().outline().vertices()); });
}

std::vector<Point> Hull::upper_vertices() const {
    return State::query(*this,
                        [](Core& core) { return exported(chain_vertices(core, detail::kUpper)); });
}

std::vector<Point> Hull::lower_vertices() const {
    return State::query(*this,
                        [](Core& core) { return exported(chain_vertices(core, detail::kLower)); });
}

std::vector<Point> Hull::intersection(const Hull& other) const {
    return State::query_both(*this, other, [](Core& first, Core& second) {
        return exported(rounded_points(detail::intersection(first, second)));
    });
}

double Hull::area() const { return State::query(*this, detail::rounded_area); }
double Hull::perimeter() const { return State::query(*this, detail::rounded_perimeter); }
double Hull::diameter() const { return State::query(*this, detail::rounded_diameter); }
double Hull::width() const { return State::query(*this, detail::rounded_width); }

std::vector<Point> Hull::minimum_rectangle() const {
    return exported(State::query(*this, detail::rounded_rectangle));
}

void Hull::insert_many(std::span<const Point> points) {
    State::update(*this, [&](Core& core) { update_all(core, detail::kInsert, points); });
}

void Hull::remove_many(std::span<const Point> points) {
    State::update(*this, [&](Core& core) { update_all(core, detail::kRemove, points); });
}

std::vector<Location> Hull::apply(std::span<const Code> codes, std::span<const Point> points) {
    detail::require_same_length(codes.size(), "codes", points.size());
    detail::Vector<std::int8_t> numbers(codes.size());
    for (std::size_t row = 0; row < codes.size(); ++row) {
        if (codes[row] < Code::remove || codes[row] > Code::insert) {
            throw std::invalid_argument(detail::in_row(row, "a code must be 1, 0 or -1"));
        }
        numbers[row] = static_cast<std::int8_t>(codes[row]);
    }
    return State::update(*this, [&](Core& core) { return run_rows(core, numbers, points); });
}

std::vector<Location> Hull::locate_many(std::span<const Point> points) const {
    const detail::Vector<std::int8_t> codes(points.size(), detail::kLocate);
    return State::query(*this, [&](Core& core) { return run_rows(core, codes, points); });
}

std::vector<bool> Hull::covers_many(std::span<const Point> points) const {
    const std::vector<Location> locations = locate_many(points);
    std::vector<bool> covered(points.size());
    for (std::size_t row = 0; row < covered.size(); ++row) {
        covered[row] = locations[row] != Location::outside;
    }
    return covered;
}

std::vector<Point> Hull::extreme_many(std::span<const Point> directions) const {
    return State::query(*this, [&](Core& core) {
        require_points(core, "extreme point");
        return answer_each_row(core, directions.size(),
                               [&](std::size_t row) { return extreme_of(core, directions[row]); });
    });
}

std::vector<std::optional<Tangents>> Hull::tangents_many(std::span<const Point> points) const {
    return State::query(*this, [&](Core& core) {
        return answer_each_row(core, points.size(),
                               [&](std::size_t row) { return tangents_of(core, points[row]); });
    });
}

std::vector<bool> Hull::intersects_line_many(std::span<const Point> a,
                                             std::span<const Point> b) const {
    detail::require_same_length(b.size(), "ends of lines", a.size());
    return State::query(*this, [&](Core& core) {
        return answer_each_row(core, a.size(), [&](std::size_t row) {
            return detail::intersects_line(core, checked(a[row]), checked(b[row]));
        });
    });
}

std::vector<double> Hull::distance_many(std::span<const Point> points) const {
    return State::query(*this, [&](Core& core) {
        require_points(core, "nearest point");
        return answer_each_row(core, points.size(), [&](std::size_t row) {
            return rounded_distance_to(core, checked(points[row]));
        });
    });
}

std::vector<std::optional<double>> Hull::upper_at_many(std::span<const double> xs) const {
    return State::query(*this, [&](Core& core) { return heights_of(core, detail::kUpper, xs); });
}

std::vector<std::optional<double>> Hull::lower_at_many(std::span<const double> xs) const {
    return State::query(*this, [&](Core& core) { return heights_of(core, detail::kLower, xs); });
}

}  // namespace fdh
