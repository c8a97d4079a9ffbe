// Starts a program in the mode that FDH_TEST_MODE names, as a library that it loads might.
#include <cstdlib>

#include "modes.hpp"

[[gnu::constructor]] static void start_in_mode() {
    const char* name = std::getenv("FDH_TEST_MODE");
    if (name == nullptr) return;
    for (const modes::Mode& mode : modes::kAll) {
        if (mode.name == name) return modes::set(mode.controls);
    }
    std::abort();
}
