// Serves the `hull` of a shared library: host LIBRARY PROFILE. A library that is slow to compile
// then need not be compiled again when the helper changes.
#include <dlfcn.h>

#include <cstdio>
#include <vector>

#include "fdh_subject.hpp"

using Point = fdh_subject::Point<double>;
// From x, y, x, y, ... to the same of the ring, which has room for 4 * count + 4 points.
using Hull = int(const double* points, int count, double* ring);

int main(int count, char** arguments) {
    void* library = count == 3 ? dlopen(arguments[1], RTLD_NOW) : nullptr;
    auto* hull = library ? reinterpret_cast<Hull*>(dlsym(library, "hull")) : nullptr;
    if (!hull) {
        std::fprintf(stderr, "%s\n", count == 3 ? dlerror() : "usage: host LIBRARY PROFILE");
        return 2;
    }
    const auto hull_of = [hull](const std::vector<Point>& points) {
        std::vector<Point> ring(4 * points.size() + 4);
        ring.resize(hull(reinterpret_cast<const double*>(points.data()), int(points.size()),
                         reinterpret_cast<double*>(ring.data())));
        return ring;
    };
    return fdh_subject::serve_static(hull_of, arguments[2]);
}
