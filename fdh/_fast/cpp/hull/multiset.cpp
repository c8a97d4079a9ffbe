#include "hull/multiset.hpp"

#include <atomic>
#include <random>

#include "base/sort.hpp"

namespace fdh::detail {
namespace {

std::uint64_t system_entropy() {
    std::random_device device;
    return std::uniform_int_distribution<std::uint64_t>()(device);
}

// SplitMix64: asking the system for each hull would cost more than building a small one.
std::uint64_t random_word() {
    static std::atomic<std::uint64_t> state{system_entropy()};
    std::uint64_t word = state.fetch_add(0x9E3779B97F4A7C15);
    word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9;
    word = (word ^ (word >> 27)) * 0x94D049BB133111EB;
    return word ^ (word >> 31);
}

}  // namespace

HashKey HashKey::random() { return {random_word(), random_word()}; }

std::size_t Multiset::count(Point p) const {
    if (!contains(p)) return 0;
    const Repeated* slot = repeated_.find(p);
    return 1 + (slot == nullptr ? 0 : slot->extra_copies);
}

Points Multiset::sorted() const {
    Points points;
    points.reserve(size_);
    for (const Distinct& slot : distinct_.slots()) {
        if (!PointTable<Distinct>::is_vacant(slot)) points.push_back(slot.point);
    }
    for (const Repeated& slot : repeated_.slots()) {
        if (PointTable<Repeated>::is_vacant(slot)) continue;
        points.insert(points.end(), slot.extra_copies, slot.point);
    }
    sort_points(points);
    return points;
}

void Multiset::compact(const std::function<void()>& confirm) {
    auto distinct = distinct_.compacted();
    auto repeated = repeated_.compacted();
    confirm();
    if (distinct) distinct_ = std::move(*distinct);
    if (repeated) repeated_ = std::move(*repeated);
}

void Multiset::add_copy(Point p) {
    if (Repeated* slot = repeated_.find(p)) {
        ++slot->extra_copies;
    } else {
        repeated_.insert({p, 1});
    }
}

bool Multiset::take_copy(Point p) noexcept {
    Repeated* slot = repeated_.find(p);
    if (slot == nullptr) return false;
    if (--slot->extra_copies == 0) repeated_.erase(slot);
    return true;
}

}  // namespace fdh::detail
