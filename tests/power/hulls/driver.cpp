// Serves the hull that the program's mutated unit defines. It is compiled once for each hull, with
// SERVE_ and the hull's name defined.
#include <sys/resource.h>

#include "fdh_subject.hpp"
#include "shapes.hpp"

int main() {
    // A mutant may allocate without end, or crash thousands of times. Neither may fill the machine.
    const rlimit memory{1 << 30, 1 << 30}, core_files{0, 0};
    setrlimit(RLIMIT_AS, &memory);
    setrlimit(RLIMIT_CORE, &core_files);

    using fdh_subject::serve;
#if defined(SERVE_treap)
    return serve<TreapHull, std::int64_t>(R"({"name": "treap", "max_abs": 1000000000})");
#elif defined(SERVE_buckets)
    return serve<BucketHull, std::int64_t>(R"({"name": "buckets", "max_abs": 1000000000})");
#elif defined(SERVE_static)
    return serve<StaticHull, double>(R"({"name": "static"})");
#elif defined(SERVE_envelope)
    return serve<Envelope, std::int64_t>(R"({"name": "envelope",
        "operations": ["insert", "maximum"]})");
#elif defined(SERVE_window)
    return serve<Window, std::int64_t>(R"({"name": "window", "max_abs": 1000000000,
        "side": "upper", "insertions": "increasing-x", "removals": "oldest"})");
#elif defined(SERVE_rollback)
    return serve<Rollback, std::int64_t>(R"({"name": "rollback", "max_abs": 1000000000,
        "side": "lower", "insertions": "increasing-x", "removals": "newest",
        "operations": ["insert", "remove", "vertices", "minimum"]})");
#elif defined(SERVE_peeler)
    return serve<Peeler, std::int64_t>(R"({"name": "peeler", "max_abs": 1000000000,
        "side": "upper", "insertions": "first"})");
#endif
}
