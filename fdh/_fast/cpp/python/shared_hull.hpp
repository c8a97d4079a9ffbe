// A hull as Python's threads share it: behind a lock, and in the default floating-point mode.
#pragma once

#include <memory>

#include "exact/float_mode.hpp"
#include "hull/queries.hpp"
#include "python/threads.hpp"

namespace fdh::detail {

class SharedHull {
public:
    SharedHull(std::size_t first_capacity, HashKey key)
        : hull_(std::make_unique<Hull>(first_capacity, key)) {}

    FairLock& lock() { return lock_; }

    template <class Action>
    auto with_lock(Action action) {
        const FairLock::Call call(lock_);
        return run(action);
    }

    // For an action that keeps the GIL and runs no Python code.
    template <class Action>
    auto with_lock_if_contended(Action action) {
        return lock_.may_be_skipped() ? run(action) : with_lock(action);
    }

    // `other` must be known to no other thread.
    void swap_with(SharedHull& other) {
        const FairLock::Call call(lock_);
        hull_.swap(other.hull_);
    }

private:
    template <class Action>
    auto run(Action& action) {
        return in_default_mode([&] { return action(*hull_); });
    }

    std::unique_ptr<Hull> hull_;
    FairLock lock_;
};

// Turns a function of a hull into a method that holds the lock.
template <class... Arguments, class Function>
auto method(Function function) {
    return [function](SharedHull& shared, Arguments... arguments) {
        return shared.with_lock([&](Hull& hull) { return function(hull, arguments...); });
    };
}

}  // namespace fdh::detail
