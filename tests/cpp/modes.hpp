// The floating-point modes that a program might be in, by name.
#pragma once

#include <cstdint>
#include <string_view>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace modes {

struct Mode {
    std::string_view name;
    std::uint64_t controls;
};

#if defined(__x86_64__)
// MXCSR without its flags, and above it the x87 control word.
inline std::uint64_t controls() {
    std::uint16_t x87 = 0;
    asm volatile("fnstcw %0" : "=m"(x87));
    return (_mm_getcsr() & 0xFFC0) | (std::uint64_t{x87} << 16);
}

inline void set(std::uint64_t controls) {
    const auto x87 = static_cast<std::uint16_t>(controls >> 16);
    asm volatile("fnclex; fldcw %0" : : "m"(x87));
    _mm_setcsr(static_cast<unsigned>(controls & 0xFFFF));
}

inline constexpr Mode kAll[] = {
    {"default", 0x037F'1F80},       {"fast-math", 0x037F'9FC0},
    {"flush-to-zero", 0x037F'9F80}, {"denormals-are-zero", 0x037F'1FC0},
    {"downward", 0x077F'3F80},      {"upward", 0x0B7F'5F80},
    {"toward-zero", 0x0F7F'7F80},   {"x87-single-upward", 0x087F'1F80},
    {"traps", 0x0340'0000},
};
#elif defined(__aarch64__)
inline std::uint64_t controls() {
    std::uint64_t fpcr = 0;
    asm volatile("mrs %0, fpcr" : "=r"(fpcr));
    return fpcr;
}

inline void set(std::uint64_t controls) { asm volatile("msr fpcr, %0" : : "r"(controls)); }

// Few processors have the traps, and the others ignore their bits.
inline constexpr Mode kAll[] = {
    {"default", 0},        {"fast-math", 1 << 24},   {"default-nan", 1 << 25}, {"upward", 1 << 22},
    {"downward", 2 << 22}, {"toward-zero", 3 << 22}, {"traps", 0x9F00},
};
#else
#error "The floating-point modes are known for x86-64 and ARM64 only"
#endif

}  // namespace modes
