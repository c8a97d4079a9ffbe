// What guarding the floating-point mode costs, in nanoseconds a call: the guard itself, around one
// multiplication and less that, and then the library's cheapest calls. `make native-guard-cost`.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fdh/hull.hpp>
#include <random>

#include "exact/float_mode.hpp"
#include "modes.hpp"

namespace {

// The least of many short rounds, so that other work on the machine does not count.
template <class Call>
double nanoseconds(const modes::Mode& mode, const std::vector<fdh::Point>& points, Call call) {
    using Clock = std::chrono::steady_clock;
    Clock::duration least = Clock::duration::max();
    for (int round = 0; round < 2000; ++round) {
        modes::set(mode.controls);
        const auto start = Clock::now();
        for (const fdh::Point p : points) call(p);
        least = std::min(least, Clock::now() - start);
        modes::set(modes::kAll[0].controls);
    }
    return std::chrono::duration<double, std::nano>(least).count() / double(points.size());
}

}  // namespace

int main() {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> unit;
    std::vector<fdh::Point> stored(100'000), asked(1000);
    for (auto* points : {&stored, &asked}) {
        for (fdh::Point& p : *points) p = {unit(random), unit(random)};
    }
    fdh::Hull hull(stored);

    volatile double product = 0;
    const auto multiply = [&](fdh::Point p) { product = p.x * p.y; };
    const auto guarded = [&](fdh::Point p) { fdh::detail::in_default_mode([&] { multiply(p); }); };
    const auto turn = [&](fdh::Point p) { fdh::orientation(stored[0], stored[1], p); };
    const auto ask = [&](fdh::Point p) { hull.covers(p); };
    const auto update_twice = [&](fdh::Point p) {
        hull.insert(p);
        hull.remove(p);
    };
    const double bare = nanoseconds(modes::kAll[0], asked, multiply);
    std::printf("%-20s %12s %12s %12s %12s\n", "mode", "guard", "orientation", "covers", "update");
    for (const modes::Mode& mode : modes::kAll) {
        std::printf("%-20s %12.1f %12.1f %12.1f %12.1f\n", mode.name.data(),
                    nanoseconds(mode, asked, guarded) - bare, nanoseconds(mode, asked, turn),
                    nanoseconds(mode, asked, ask), nanoseconds(mode, asked, update_twice) / 2);
    }
}
