// The predicates need the default floating-point mode: rounding to nearest, subnormals kept, and no
// traps. The program around us may have set a different one: -ffast-math does so at start-up, and
// then every call has to switch. So only the register that governs doubles is touched, where it is
// known. `fesetenv` also loads the x87 unit, which we never use, and takes ten times as long.
#pragma once

#include <cfenv>
#include <cstdint>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace fdh::detail {

#if defined(__x86_64__)
struct FloatMode {
    static constexpr unsigned kStatusFlags = 0x3F, kAllTrapsMasked = 0x1F80;

    unsigned mxcsr = _mm_getcsr();

    bool is_default() const { return (mxcsr & ~kStatusFlags) == kAllTrapsMasked; }
    // The flags are left as they are, since changing them is slow.
    void leave_for_default() const { _mm_setcsr((mxcsr & kStatusFlags) | kAllTrapsMasked); }
    void restore() const { _mm_setcsr(mxcsr); }
};
#elif defined(__aarch64__)
struct FloatMode {
    std::uint64_t fpcr = 0;

    FloatMode() { asm volatile("mrs %0, fpcr" : "=r"(fpcr)); }
    bool is_default() const { return fpcr == 0; }
    static void leave_for_default() { asm volatile("msr fpcr, xzr"); }
    void restore() const { asm volatile("msr fpcr, %0" : : "r"(fpcr)); }
};
#else
struct FloatMode {
    std::fenv_t environment{};

    FloatMode() { std::fegetenv(&environment); }
    static bool is_default() { return false; }  // which only costs a needless switch
    static void leave_for_default() { std::fesetenv(FE_DFL_ENV); }
    void restore() const { std::fesetenv(&environment); }
};
#endif

// Sets the default mode for as long as it lives.
class DefaultMode {
public:
    explicit DefaultMode(FloatMode callers) : callers_(callers) { callers_.leave_for_default(); }
    ~DefaultMode() { callers_.restore(); }
    DefaultMode(const DefaultMode&) = delete;
    DefaultMode& operator=(const DefaultMode&) = delete;

private:
    FloatMode callers_;
};

template <class Action>
auto in_default_mode(Action action) {
    const FloatMode callers;
    if (callers.is_default()) [[likely]] {
        return action();
    }
    const DefaultMode mode(callers);
    // Compilers move arithmetic across a change of mode, but not out of a call they cannot see.
    auto* const volatile opaque = +[](Action& hidden) { return hidden(); };
    return opaque(action);
}

}  // namespace fdh::detail
