// The stored points. This is the truth: all geometry can be thrown away and rebuilt from it.
#pragma once

#include <functional>

#include "hull/point_table.hpp"

namespace fdh::detail {

class Multiset {
public:
    struct Distinct {
        Point point;
    };
    enum class Removal : std::uint8_t { kAbsent, kOneOfSeveral, kLastCopy };

    explicit Multiset(HashKey key) : distinct_(key), repeated_(key) {}

    std::size_t size() const { return size_; }
    const PointTable<Distinct>& distinct() const { return distinct_; }

    bool contains(Point p) const { return distinct_.find(p) != nullptr; }
    std::size_t count(Point p) const;
    Points sorted() const;  // copies included

    [[gnu::always_inline]] void prefetch(Point p) const {
        distinct_.prefetch(p);
        if (repeated_.size() != 0) repeated_.prefetch(p);
    }

    // True for the first copy.
    bool insert(Point p) {
        const bool first = distinct_.insert({p});
        if (!first) add_copy(p);
        ++size_;
        return first;
    }

    Removal remove(Point p) noexcept {
        Distinct* slot = distinct_.find(p);
        if (slot == nullptr) return Removal::kAbsent;
        --size_;
        if (repeated_.size() != 0 && take_copy(p)) return Removal::kOneOfSeveral;
        distinct_.erase(slot);
        return Removal::kLastCopy;
    }

    void reserve_more(std::size_t count) { distinct_.reserve(distinct_.size() + count); }

    bool is_sparse() const { return distinct_.is_sparse() || repeated_.is_sparse(); }

    // Gives back spare room, unless `confirm`, which is called once the slow part is over, throws.
    void compact(const std::function<void()>& confirm);

private:
    friend struct Inspector;

    // Counts have a table of their own, so that a point without copies takes 16 bytes.
    struct Repeated {
        Point point;
        std::size_t extra_copies;
    };

    void add_copy(Point p);
    bool take_copy(Point p) noexcept;

    PointTable<Distinct> distinct_;
    PointTable<Repeated> repeated_;
    std::size_t size_ = 0;
};

}  // namespace fdh::detail
