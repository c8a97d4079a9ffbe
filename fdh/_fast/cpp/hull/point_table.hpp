// A hash table keyed by points: open addressing, linear probing, no tombstones.
//
// Its order must never reach a caller. Removing or inserting points in that order crowds one end
// of the table, which is quadratic.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <optional>
#include <span>

#include "base/memory.hpp"

namespace fdh::detail {

struct HashKey {
    std::uint64_t x, y;

    static HashKey random();
};

// A `Slot` has a member `point`, whose x is NaN while the slot is vacant.
template <class Slot>
class PointTable {
public:
    explicit PointTable(HashKey key, std::size_t slot_count = kMinSlots)
        : key_(key), slots_(slot_count) {
        std::memset(slots_.data(), kVacantByte, slot_count * sizeof(Slot));
    }

    static bool is_vacant(const Slot& slot) { return std::isnan(slot.point.x); }

    std::size_t size() const { return size_; }
    std::span<const Slot> slots() const { return slots_; }

    [[gnu::always_inline]] void prefetch(Point p) const {
        const std::size_t at = home(p);
        __builtin_prefetch(&slots_[at]);
        __builtin_prefetch(&slots_[std::min(at + 3, slots_.size() - 1)]);
    }

    const Slot* find(Point p) const {
        const Slot& slot = slots_[probe(p).at];
        return is_vacant(slot) ? nullptr : &slot;
    }
    Slot* find(Point p) {
        Slot& slot = slots_[probe(p).at];
        return is_vacant(slot) ? nullptr : &slot;
    }

    // False if its point is there already. Throws only when it grows, and then changes nothing.
    bool insert(const Slot& entry) {
        const Probe found = probe(entry.point);
        if (!is_vacant(slots_[found.at])) return false;
        if (found.length > kFloodedProbe || is_crowded(size_ + 1)) [[unlikely]] {
            make_room(found.length > kFloodedProbe);
            slots_[probe(entry.point).at] = entry;
        } else {
            slots_[found.at] = entry;
        }
        ++size_;
        return true;
    }

    // Never shrinks, so that what was erased can be put back without allocating.
    void erase(Slot* slot) noexcept {
        auto hole = static_cast<std::size_t>(slot - slots_.data());
        std::size_t steps = 0;
        for (std::size_t at = next(hole); !is_vacant(slots_[at]); at = next(at), ++steps) {
            // Differences wrap round, which orders them as distances round the table.
            const bool may_move = at - home(slots_[at].point) >= at - hole;
            slots_[hole] = slots_[at];
            hole = may_move ? at : hole;
        }
        std::memset(&slots_[hole], kVacantByte, sizeof(Slot));
        --size_;
        count_long_walk(steps);
    }

    void reserve(std::size_t size) {
        if (is_crowded(size)) *this = rehashed(std::max(2 * slots_.size(), roomy(size)), key_);
    }

    // Late enough that removing half of a `roomy` table's points costs no rehash.
    bool is_sparse() const { return 4 * size_ < slots_.size() && slots_.size() > kMinSlots; }

    // A smaller copy, if this table is sparse and there is memory for one.
    std::optional<PointTable> compacted() const noexcept {
        return is_sparse() ? try_rehashed(roomy(size_), key_) : std::nullopt;
    }

private:
    static constexpr std::size_t kMinSlots = 16;
    static constexpr int kVacantByte = 0xFF;
    // At three quarters full, a random hash gives such a probe about once in 10^16.
    static constexpr std::size_t kFloodedProbe = 1024;

    struct Probe {
        std::size_t at, length;
    };

    static std::size_t roomy(std::size_t size) { return std::max(kMinSlots, size * 16 / 9); }
    bool is_crowded(std::size_t size) const { return 4 * size > 3 * slots_.size(); }

    static std::uint64_t fold(std::uint64_t a, std::uint64_t b) {
        const __uint128_t product = __uint128_t{a} * b;
        return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
    }

    // Monotone in the hash, so a resize reads and writes memory in order.
    std::size_t home(Point p) const {
        const std::uint64_t mixed = fold(std::bit_cast<std::uint64_t>(p.x) ^ key_.x,
                                         std::bit_cast<std::uint64_t>(p.y) ^ key_.y);
        const std::uint64_t hash = fold(mixed, 0x9E3779B97F4A7C15);
        return static_cast<std::size_t>((__uint128_t{hash} * slots_.size()) >> 64);
    }

    std::size_t next(std::size_t at) const { return at + 1 == slots_.size() ? 0 : at + 1; }

    static void count_long_walk(std::size_t steps) {
        if (steps > 32) [[unlikely]] {
            count_work(steps);
        }
    }

    // The slot that holds `p`, or else the vacant one where it belongs.
    Probe probe(Point p) const {
        Probe found{home(p), 0};
        // `islessgreater` is false for NaN too, so one test stops at a match or a vacancy.
        while (std::islessgreater(slots_[found.at].point.x, p.x) ||
               std::islessgreater(slots_[found.at].point.y, p.y)) {
            found = {next(found.at), found.length + 1};
        }
        count_long_walk(found.length);
        return found;
    }

    [[gnu::noinline]] void make_room(bool flooded) {
        auto rekeyed = flooded ? try_rehashed(slots_.size(), HashKey::random()) : std::nullopt;
        if (rekeyed) *this = std::move(*rekeyed);
        reserve(size_ + 1);
    }

    std::optional<PointTable> try_rehashed(std::size_t slot_count, HashKey key) const noexcept {
        try {
            return rehashed(slot_count, key);
        } catch (const std::bad_alloc&) {
            return std::nullopt;
        }
    }

    [[gnu::noinline]] PointTable rehashed(std::size_t slot_count, HashKey key) const {
        PointTable table(key, slot_count);
        table.size_ = size_;
        count_work(slots_.size() + slot_count);
        std::array<Slot, 256> packed;  // packed first: whether a slot is vacant is a coin toss
        for (std::size_t first = 0; first < slots_.size(); first += packed.size()) {
            std::size_t count = 0;
            for (const Slot& slot :
                 slots().subspan(first, std::min(packed.size(), slots_.size() - first))) {
                packed[count] = slot;
                count += static_cast<std::size_t>(!is_vacant(slot));
            }
            for (const Slot& slot : std::span(packed).first(count))
                table.slots_[table.probe(slot.point).at] = slot;
        }
        return table;
    }

    HashKey key_;
    Vector<Slot> slots_;
    std::size_t size_ = 0;
};

}  // namespace fdh::detail
