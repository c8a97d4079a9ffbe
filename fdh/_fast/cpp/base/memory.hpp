// Every array of a hull is allocated here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

#include "base/point.hpp"

namespace fdh::detail {

// Large blocks are mapped directly, so they get huge pages and go back to the system when freed.
void* allocate_block(std::size_t bytes);
void free_block(void* block, std::size_t bytes) noexcept;

std::size_t allocated_bytes();

// For tests: let `count` more allocations succeed and refuse the rest. Negative lifts the limit.
void limit_allocations(std::int64_t count);

template <class T>
struct Allocator {
    using value_type = T;

    Allocator() = default;
    template <class U>
    explicit Allocator(const Allocator<U>& /*other*/) {}

    T* allocate(std::size_t count) { return static_cast<T*>(allocate_block(count * sizeof(T))); }
    void deallocate(T* block, std::size_t count) noexcept { free_block(block, count * sizeof(T)); }

    // Leaves new elements unwritten, so that pages which are never used cost nothing.
    template <class U>
    void construct(U* place) {
        ::new (static_cast<void*>(place)) U;
    }

    bool operator==(const Allocator&) const = default;
};

template <class T>
using Vector = std::vector<T, Allocator<T>>;
using Points = Vector<Point>;

}  // namespace fdh::detail
