// Living with Python's threads, signals and forks.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <cstdint>
#include <mutex>
#include <vector>

namespace fdh::detail {

// Lets other Python threads run for as long as it lives.
class WithoutGil {
public:
    WithoutGil() : state_(PyEval_SaveThread()) {}
    ~WithoutGil() { take_gil(); }
    WithoutGil(const WithoutGil&) = delete;
    WithoutGil& operator=(const WithoutGil&) = delete;

    // Runs Python's signal handlers, and throws what they raise.
    void check_signals();
    // The same, but rarely enough that waiting for the GIL costs little.
    void poll_signals();

private:
    using Clock = std::chrono::steady_clock;

    void take_gil() noexcept;

    PyThreadState* state_;
    Clock::time_point last_check_ = Clock::now();
};

// Call once, before any `FairLock` is used.
void watch_for_forks();

// A first-come, first-served lock, which its owner may take again.
//
// Only the forking thread lives on in the child of a fork. A lock whose owner is gone is free
// there, unless the owner was in the middle of a `Call`: then each attempt to take it throws.
class FairLock {
public:
    // Whether a call that neither releases the GIL nor runs Python code can do without the lock.
    bool may_be_skipped() const { return kHasGil && depth_ == 0; }

    // Waits without the GIL, and can be interrupted.
    void enter() { acquire(false); }
    void leave();

    // Held for one native call. A signal handler or a callback that comes back to the same hull
    // meanwhile would find it half changed, and gets a RuntimeError.
    class Call {
    public:
        explicit Call(FairLock& lock) : lock_(&lock) { lock.acquire(true); }
        ~Call() {
            const Guard guard(lock_->fields_);
            lock_->in_call_ = false;
            lock_->release();
        }
        Call(const Call&) = delete;
        Call& operator=(const Call&) = delete;

    private:
        FairLock* lock_;
    };

private:
    // The fields below are guarded by the GIL, or by a mutex where Python has none. No thread
    // holds that mutex while Python could stop it for a fork.
#ifdef Py_GIL_DISABLED
    static constexpr bool kHasGil = false;
    using Mutex = std::mutex;
#else
    static constexpr bool kHasGil = true;
    struct Mutex {
        void lock() {}
        void unlock() {}
    };
#endif
    using Guard = std::lock_guard<Mutex>;

    struct Waiter {
        std::uint64_t thread;
        PyThread_type_lock wake;
    };

    void acquire(bool for_call);
    bool try_acquire(std::uint64_t thread, bool for_call);
    void wait_in_queue(std::uint64_t thread, bool for_call);
    void take_from_dead_owner();
    void release() noexcept;

    Mutex fields_;
    std::uint64_t owner_ = 0;
    std::size_t depth_ = 0;
    bool in_call_ = false;
    std::vector<Waiter> waiters_;
};

}  // namespace fdh::detail
