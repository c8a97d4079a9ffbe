#include "base/memory.hpp"

#include <atomic>

// AddressSanitizer guards only what comes from operator new.
#if __has_include(<sys/mman.h>) && !defined(__SANITIZE_ADDRESS__)
#include <sys/mman.h>
#define FDH_MAP_LARGE_BLOCKS
#endif

namespace fdh::detail {
namespace {

std::atomic<std::size_t> bytes_in_use{0};
std::atomic<std::int64_t> allocations_left{-1};

#ifdef FDH_MAP_LARGE_BLOCKS
constexpr std::size_t kHugePage = std::size_t{2} << 20;

std::size_t whole_huge_pages(std::size_t bytes) { return (bytes + kHugePage - 1) & -kHugePage; }

void* obtain(std::size_t bytes) {
    if (bytes < kHugePage) return ::operator new(bytes);
    // Linux aligns a mapping whose length is a whole number of huge pages.
    void* block = mmap(nullptr, whole_huge_pages(bytes), PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    madvise(block, bytes, MADV_HUGEPAGE);
#endif
    return block;
}

void give_back(void* block, std::size_t bytes) {
    if (bytes < kHugePage) {
        ::operator delete(block);
    } else {
        munmap(block, whole_huge_pages(bytes));
    }
}
#else
void* obtain(std::size_t bytes) { return ::operator new(bytes); }
void give_back(void* block, std::size_t /*bytes*/) { ::operator delete(block); }
#endif

}  // namespace

void* allocate_block(std::size_t bytes) {
    const std::int64_t left = allocations_left.load(std::memory_order_relaxed);
    if (left == 0) throw std::bad_alloc();
    if (left > 0) allocations_left.store(left - 1, std::memory_order_relaxed);
    void* block = obtain(bytes);
    bytes_in_use.fetch_add(bytes, std::memory_order_relaxed);
    return block;
}

void free_block(void* block, std::size_t bytes) noexcept {
    bytes_in_use.fetch_sub(bytes, std::memory_order_relaxed);
    give_back(block, bytes);
}

std::size_t allocated_bytes() { return bytes_in_use.load(std::memory_order_relaxed); }

void limit_allocations(std::int64_t count) { allocations_left.store(count); }

}  // namespace fdh::detail
