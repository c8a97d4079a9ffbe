#include "python/threads.hpp"

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <stdexcept>
#include <thread>

namespace fdh::detail {
namespace {

constexpr std::chrono::microseconds kSignalInterval{20000};

// Threads are numbered here, since the system gives a dead thread's identity to a new one.
std::atomic<std::uint64_t> next_thread{1};
// Set in the child of a fork, while it has one thread.
std::uint64_t forking_thread = 0, first_thread_since_fork = 0;

std::uint64_t this_thread() {
    thread_local const std::uint64_t number = next_thread++;
    return number;
}

bool was_lost_in_fork(std::uint64_t thread) {
    return thread < first_thread_since_fork && thread != forking_thread;
}

}  // namespace

void WithoutGil::take_gil() noexcept {
    try {
        PyEval_RestoreThread(state_);
    } catch (...) {
        // Before 3.14, Python ends a daemon thread at exit by unwinding it, which from here
        // would abort the process. Do as later versions do, and wait for the end.
        for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
    }
}

void WithoutGil::check_signals() {
    struct WithGil {
        ~WithGil() { PyEval_SaveThread(); }
    };
    take_gil();
    const WithGil held;
    if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
    last_check_ = Clock::now();
}

void WithoutGil::poll_signals() {
    if (Clock::now() - last_check_ >= kSignalInterval) check_signals();
}

void watch_for_forks() {
    const auto in_child = [] {
        forking_thread = this_thread();
        first_thread_since_fork = next_thread;
    };
    if (pthread_atfork(nullptr, nullptr, in_child) != 0) throw std::bad_alloc();
}

void FairLock::leave() {
    const Guard guard(fields_);
    if (depth_ == 0 || owner_ != this_thread() || in_call_) {
        throw std::runtime_error("this thread does not hold the hull");
    }
    release();
}

void FairLock::acquire(bool for_call) {
    const std::uint64_t thread = this_thread();
    {
        const Guard guard(fields_);
        if (try_acquire(thread, for_call)) return;
    }
    wait_in_queue(thread, for_call);
}

bool FairLock::try_acquire(std::uint64_t thread, bool for_call) {
    take_from_dead_owner();
    const bool is_owner = depth_ != 0 && owner_ == thread;
    if (is_owner ? in_call_ : std::ranges::count(waiters_, thread, &Waiter::thread) != 0) {
        throw std::runtime_error("this hull is in the middle of another call on the same thread");
    }
    if (!is_owner && depth_ != 0) return false;
    owner_ = thread;
    ++depth_;
    in_call_ = for_call;
    return true;
}

void FairLock::wait_in_queue(std::uint64_t thread, bool for_call) {
    const std::unique_ptr<void, void (*)(void*)> wake(PyThread_allocate_lock(), PyThread_free_lock);
    if (!wake) throw std::bad_alloc();
    PyThread_acquire_lock(wake.get(), NOWAIT_LOCK);
    {
        const Guard guard(fields_);
        if (try_acquire(thread, for_call)) return;  // without a GIL, the owner may have just left
        waiters_.push_back({thread, wake.get()});
    }
    const auto is_woken = [&] {
        const WithoutGil released;
        return PyThread_acquire_lock_timed(wake.get(), kSignalInterval.count(), 0) ==
               PY_LOCK_ACQUIRED;
    };
    try {
        while (!is_woken()) {
            if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
            const Guard guard(fields_);
            take_from_dead_owner();  // a signal handler may have forked
        }
    } catch (...) {
        const Guard guard(fields_);
        const bool was_handed_over =
            std::erase_if(waiters_, [&](Waiter waiter) { return waiter.thread == thread; }) == 0;
        if (was_handed_over) release();
        throw;
    }
    const Guard guard(fields_);
    in_call_ = for_call;
}

void FairLock::take_from_dead_owner() {
    if (depth_ == 0 || !was_lost_in_fork(owner_)) return;
    if (in_call_) {
        throw std::runtime_error(
            "this process was forked while another thread was using this FastHull, so its copy is "
            "incomplete. Fork between calls, or start processes with 'spawn' or 'forkserver'");
    }
    depth_ = 1;
    release();
}

// Hands over directly: otherwise a thread that calls in a loop would never let another in.
void FairLock::release() noexcept {
    if (--depth_ != 0 || waiters_.empty()) return;
    std::erase_if(waiters_, [](Waiter waiter) { return was_lost_in_fork(waiter.thread); });
    if (waiters_.empty()) return;
    owner_ = waiters_.front().thread;
    depth_ = 1;
    PyThread_release_lock(waiters_.front().wake);
    waiters_.erase(waiters_.begin());
}

}  // namespace fdh::detail
