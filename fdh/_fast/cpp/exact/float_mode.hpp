// The predicates need the default floating-point mode: rounding to nearest, subnormals kept, and no
// traps. Another library in the process may have set a different one.
#pragma once

#include <cfenv>
#include <cstdint>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace fdh::detail {

// False where the control register is not known here, which only costs a needless switch.
inline bool is_default_mode() {
#if defined(__x86_64__)
    constexpr unsigned kStatusFlags = 0x3F, kAllTrapsMasked = 0x1F80;
    return (_mm_getcsr() & ~kStatusFlags) == kAllTrapsMasked;
#elif defined(__aarch64__)
    std::uint64_t control = 0;
    asm volatile("mrs %0, fpcr" : "=r"(control));
    return control == 0;
#else
    return false;
#endif
}

// Sets the default mode for as long as it lives.
class DefaultMode {
public:
    DefaultMode() {
        std::fegetenv(&callers_);
        std::fesetenv(FE_DFL_ENV);
    }
    ~DefaultMode() { std::fesetenv(&callers_); }
    DefaultMode(const DefaultMode&) = delete;
    DefaultMode& operator=(const DefaultMode&) = delete;

private:
    std::fenv_t callers_{};
};

template <class Action>
auto in_default_mode(Action action) {
    if (is_default_mode()) [[likely]] {
        return action();
    }
    const DefaultMode mode;
    // Compilers move arithmetic across a change of mode, but not out of a call they cannot see.
    auto* const volatile opaque = +[](Action& hidden) { return hidden(); };
    return opaque(action);
}

}  // namespace fdh::detail
