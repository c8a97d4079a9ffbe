// Runs the fuzz target on fixed inputs with one mutant active, and prints the steps of work done.
//
// Usage: replay SECONDS MUTANT INPUT... Mutant 0 is the sound code. Each input gets SECONDS of CPU.
#include <sys/resource.h>
#include <sys/time.h>

#include <fstream>
#include <iostream>
#include <iterator>
#include <vector>

#include "base/point.hpp"

extern "C" {
int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);
int LLVMFuzzerInitialize(int* count, char*** arguments);
int active_mutant = 0;
}

int main(int count, char** arguments) {
    const rlimit memory{1U << 30, 1U << 30}, no_core{0, 0};
    setrlimit(RLIMIT_AS, &memory);
    setrlimit(RLIMIT_CORE, &no_core);
    const itimerval time_for_each{{}, {std::atoi(arguments[1]), 0}};
    active_mutant = std::atoi(arguments[2]);
    setitimer(ITIMER_PROF, &time_for_each, nullptr);
    LLVMFuzzerInitialize(&count, &arguments);
    for (int at = 3; at < count; ++at) {
        std::ifstream file(arguments[at], std::ios::binary);
        const std::vector<std::uint8_t> input(std::istreambuf_iterator<char>(file), {});
        setitimer(ITIMER_PROF, &time_for_each, nullptr);
        LLVMFuzzerTestOneInput(input.data(), input.size());
    }
    std::cout << fdh::detail::work_done << '\n';
}
