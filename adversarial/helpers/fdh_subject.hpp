// Makes a subject for `fdh-audit run --command`. C++17 and POSIX.
//
//   int main() { return fdh_subject::serve<MyHull, double>(R"({"name": "my-hull"})"); }
//
// `serve` takes a class, `serve_static` a function from points to their hull, and `serve_predicate`
// an orientation test. docs/subjects.md has the details.
// Part of fdh, under the MIT licence: copy it into your project if you like.
#ifndef FDH_SUBJECT_HPP
#define FDH_SUBJECT_HPP

namespace fdh_subject {
using DefaultNumber = double;  // whatever a macro has made of that word
}

// Contest code has such macros as `#define int long long`. They are off until this file ends.
#pragma push_macro("int")
#undef int
#pragma push_macro("long")
#undef long
#pragma push_macro("float")
#undef float
#pragma push_macro("double")
#undef double
#pragma push_macro("bool")
#undef bool
#pragma push_macro("endl")
#undef endl
#pragma push_macro("min")
#undef min
#pragma push_macro("max")
#undef max
#pragma push_macro("abs")
#undef abs
#pragma push_macro("swap")
#undef swap
#pragma push_macro("size")
#undef size
#pragma push_macro("begin")
#undef begin
#pragma push_macro("end")
#undef end
#pragma push_macro("read")
#undef read
#pragma push_macro("cin")
#undef cin
#pragma push_macro("cout")
#undef cout
#pragma push_macro("cerr")
#undef cerr
#pragma push_macro("printf")
#undef printf
#pragma push_macro("map")
#undef map
#pragma push_macro("vector")
#undef vector
#pragma push_macro("point")
#undef point

#include <locale.h>
#include <signal.h>
#include <unistd.h>
#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif
#ifdef __GLIBC__
#include <dlfcn.h>
#include <execinfo.h>
#endif

#include <algorithm>
#include <cerrno>
#include <cfenv>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <limits>
#include <locale>
#include <map>
#include <memory>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace fdh_subject {

template <class Number>
struct Point {
    Number x, y;

    friend bool operator==(const Point& a, const Point& b) { return a.x == b.x && a.y == b.y; }
    friend bool operator!=(const Point& a, const Point& b) { return !(a == b); }
    friend bool operator<(const Point& a, const Point& b) {
        return a.x < b.x || (a.x == b.x && a.y < b.y);
    }
};

namespace detail {

template <class Number>
constexpr const char* type_name() {
    if constexpr (std::is_floating_point_v<Number>) {
        return std::is_same_v<Number, float> ? "float32" : "float64";
    } else if constexpr (std::is_integral_v<Number>) {
        static_assert(std::is_signed_v<Number> && (sizeof(Number) == 4 || sizeof(Number) == 8),
                      "an integer type must be signed, with 32 or 64 bits");
        return sizeof(Number) == 4 ? "int32" : "int64";
    } else {
        return "exact";
    }
}

// The hull may round another way, or flush subnormals as -ffast-math does. Reading and writing its
// numbers must not. A value goes through a volatile, or its conversion could move out of the scope.
class DefaultFloatMode {
public:
    DefaultFloatMode() {
        std::fegetenv(&earlier_);
        std::fesetenv(FE_DFL_ENV);
    }
    ~DefaultFloatMode() { std::fesetenv(&earlier_); }
    DefaultFloatMode(const DefaultFloatMode&) = delete;
    DefaultFloatMode& operator=(const DefaultFloatMode&) = delete;

private:
    std::fenv_t earlier_;
};

// The program may have set a locale with a decimal comma, or with dots between thousands.
class PlainLocale {
public:
    PlainLocale() {
        static const locale_t plain = newlocale(LC_ALL_MASK, "C", locale_t());
        earlier_ = uselocale(plain);
    }
    ~PlainLocale() { uselocale(earlier_); }
    PlainLocale(const PlainLocale&) = delete;
    PlainLocale& operator=(const PlainLocale&) = delete;

private:
    locale_t earlier_;
};

template <class Number>
Number parse(const std::string& word) {
    const PlainLocale locale;
    char* end = nullptr;
    if constexpr (std::is_floating_point_v<Number>) {
        const DefaultFloatMode mode;
        const double value = std::strtod(word.c_str(), &end);
        if (*end == '\0' && std::fabs(value) <= std::numeric_limits<Number>::max()) {
            const volatile Number converted = static_cast<Number>(value);
            return converted;
        }
    } else if constexpr (std::is_integral_v<Number>) {
        errno = 0;
        const long long value = std::strtoll(word.c_str(), &end, 10);
        if (*end == '\0' && errno == 0 && static_cast<Number>(value) == value) {
            return static_cast<Number>(value);
        }
    } else {
        std::istringstream stream(word);
        stream.imbue(std::locale::classic());
        Number value;
        if (stream >> value && stream.peek() == EOF) return value;
    }
    throw std::invalid_argument("cannot read " + word + " as " + type_name<Number>());
}

#ifdef __SIZEOF_INT128__
__extension__ typedef __int128 Int128;
inline std::string number_text(Int128 value) {
    std::string digits;
    for (Int128 rest = value; rest != 0 || digits.empty(); rest /= 10) {
        digits.insert(0, 1, static_cast<char>('0' + (value < 0 ? -(rest % 10) : rest % 10)));
    }
    return value < 0 ? '-' + digits : digits;
}
#endif

template <class Value>
std::string number_text(const Value& value) {
    const PlainLocale locale;
    if constexpr (std::is_floating_point_v<Value>) {
        const DefaultFloatMode mode;
        const volatile Value given = value;
        char digits[32];
        const long double wide = given;
        if (std::fabs(wide) < 1e20L && wide == std::floor(wide) && sizeof(Value) > 8) {
            // A long double may hold an int64 that a double cannot.
            std::snprintf(digits, sizeof digits, "%.0Lf", wide);
        } else {
            std::snprintf(digits, sizeof digits, "%.17g", static_cast<double>(given));
        }
        return digits;
    } else if constexpr (std::is_integral_v<Value>) {
        return std::to_string(value);
    } else {
        std::ostringstream stream;
        stream.imbue(std::locale::classic());
        stream << value;
        return stream.str();
    }
}

template <class Pair>
std::string point_text(const Pair& point) {
    const auto& [x, y] = point;
    return number_text(x) + ' ' + number_text(y);
}

template <class Range>
std::string points_text(const Range& points) {
    std::string text;
    for (const auto& point : points) text += (text.empty() ? "" : " ") + point_text(point);
    return text.empty() ? "none" : text;
}

template <class Turn>
std::string sign_text(const Turn& turn) {
    const DefaultFloatMode mode;
    const std::conditional_t<std::is_floating_point_v<Turn>, volatile Turn, Turn> given = turn;
    if (given == Turn{}) return "0";
    if (given > Turn{} || given < Turn{}) return given > Turn{} ? "1" : "-1";
    throw std::domain_error("the predicate returned NaN");
}

inline std::string truth_text(bool truth) { return truth ? "true" : "false"; }

template <class Location>
std::string location_text(Location location) {
    const int sign = static_cast<int>(location);
    return sign > 0 ? "inside" : sign < 0 ? "outside" : "boundary";
}

inline bool is_space(char letter) { return letter == ' ' || letter == '\t' || letter == '\r'; }

inline std::vector<std::string> words_of(const std::string& line) {
    std::vector<std::string> words;
    for (auto end = line.begin();;) {
        const auto start = std::find_if_not(end, line.end(), is_space);
        if (start == line.end()) return words;
        end = std::find_if(start, line.end(), [](char letter) { return is_space(letter); });
        words.emplace_back(start, end);
    }
}

inline std::string on_one_line(std::string text) {
    for (char& letter : text) letter = letter == '\n' || is_space(letter) ? ' ' : letter;
    return text;
}

// Stacks are bare addresses, for which the auditor finds the names. Only glibc gives them so.
#ifdef __GLIBC__
struct Frames {
    void* addresses[48];
    int count;
};
inline thread_local Frames last_throw;

inline std::string stack_of_last_throw() {
    static std::map<std::vector<void*>, std::string> known;
    const int count = std::exchange(last_throw.count, 0) - 1;  // the first frame is our own
    if (count <= 0) return "";
    void* const* const addresses = last_throw.addresses + 1;
    std::string& stack = known[{addresses, addresses + count}];
    if (char** lines = stack.empty() ? backtrace_symbols(addresses, count) : nullptr) {
        for (int i = 0; i < count; ++i) stack += (i == 0 ? "" : "\x1f") + on_one_line(lines[i]);
        std::free(lines);
    }
    return stack;
}

inline void print_stack_and_die(int number) {
    static const char heading[] = "\nfdh_subject: stack at the signal\n";
    Frames frames;
    frames.count = backtrace(frames.addresses, 48) - 2;  // less this handler and its trampoline
    if (frames.count > 0 && write(STDERR_FILENO, heading, sizeof heading - 1) > 0) {
        backtrace_symbols_fd(frames.addresses + 2, frames.count, STDERR_FILENO);
    }
    raise(number);
}

// A signal that has a handler already, such as a sanitizer's, keeps it.
inline void print_stack_at_fatal_signals() {
    static char spare[1 << 16];  // to run on, when the fault is that the stack overflowed
    stack_t stack{};
    if (sigaltstack(nullptr, &stack) == 0 && (stack.ss_flags & SS_DISABLE) != 0) {
        stack = {spare, 0, sizeof spare};
        sigaltstack(&stack, nullptr);
    }
    backtrace(last_throw.addresses, 1);  // its first call allocates, which a handler must not
    for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) {
        struct sigaction action = {};
        if (sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
        action.sa_handler = print_stack_and_die;
        action.sa_flags = static_cast<int>(SA_ONSTACK | SA_RESETHAND);
        sigaction(number, &action, nullptr);
    }
}

// The stack of a throw is gone by the time of the catch, so this stands in for the runtime's
// `__cxa_throw`. It is weak, and so yields to a runtime that is linked statically.
#if __GLIBC_PREREQ(2, 34) && !defined(FDH_SUBJECT_NO_THROW_STACKS)  // before, dlsym needs -ldl
using Throw = void(void*, void*, void (*)(void*));
extern "C" Throw fdh_subject_throw __asm__("__cxa_throw") __attribute__((weak, used, noinline));
extern "C" void fdh_subject_throw(void* thrown, void* type, void (*destroy)(void*)) {
    static const auto runtimes = reinterpret_cast<Throw*>(dlsym(RTLD_NEXT, "__cxa_throw"));
    last_throw.count = backtrace(last_throw.addresses, 48);
    runtimes(thrown, type, destroy);
    std::abort();
}
#endif
#else
inline std::string stack_of_last_throw() { return ""; }
inline void print_stack_at_fatal_signals() {}
#endif

// The message and the stack of the exception that is being handled.
inline std::pair<std::string, std::string> current_error() {
    const std::string stack = stack_of_last_throw();
    try {
        throw;
    } catch (const std::exception& error) {
        return {on_one_line(std::string(error.what()).substr(0, 1000)), stack};
    } catch (...) {
        return {"an exception that is no std::exception", stack};
    }
}

// What follows `error ` in a reply.
inline std::string error_text(const std::string& message, const std::string& stack) {
    return stack.empty() ? message : message + "\037fdh-stack\037" + stack;
}

// `members` with one more, unless the JSON object that they come from already has that key.
inline std::string with_default(const std::string& members, const std::string& key,
                                const std::string& value) {
    const std::string quoted = '"' + key + '"';
    for (auto at = members.find(quoted); at != members.npos; at = members.find(quoted, at + 1)) {
        const auto next = members.find_first_not_of(" \t", at + quoted.size());
        if (next != members.npos && members[next] == ':') return members;
    }
    return quoted + ": " + value + ", " + members;
}

using Words = std::vector<std::string>;

template <class Number>
std::string full_profile(const std::string& given, const std::string& operations) {
    const auto brace = given.find_first_not_of(" \t\r\n");
    if (brace == given.npos || given[brace] != '{' || given.find('"') == given.npos) {
        throw std::invalid_argument(R"(the profile must be a JSON object, such as {"name": "x"})");
    }
    std::string members = on_one_line(given.substr(brace + 1));
    members = with_default(members, "operations", '[' + operations + ']');
    return '{' + with_default(members, "numbers", '"' + std::string(type_name<Number>()) + '"');
}

// The points of a request, of which there must be `count`; or any number, for -1.
template <class Number>
std::vector<Point<Number>> points_of(const Words& words, int count) {
    const int numbers = static_cast<int>(words.size()) - 1;
    if (count < 0 ? numbers % 2 != 0 : numbers != 2 * count) {
        throw std::invalid_argument("the wrong count of numbers for " + words[0]);
    }
    std::vector<Point<Number>> points;
    for (std::size_t i = 1; i < words.size(); i += 2) {
        points.push_back({parse<Number>(words[i]), parse<Number>(words[i + 1])});
    }
    return points;
}

// The fields of `hulls` are little-endian numbers in base64, or "-" for none.
constexpr char base64_digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

template <class Value>
void swap_if_big_endian([[maybe_unused]] std::string& bytes) {
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    for (auto at = bytes.begin(); at != bytes.end(); at += sizeof(Value)) {
        std::reverse(at, at + sizeof(Value));
    }
#endif
}

template <class Value>
std::vector<Value> unpacked(const std::string& field) {
    if (field == "-") return {};
    unsigned char worth[256];
    std::memset(worth, 64, sizeof worth);
    for (unsigned char i = 0; i < 64; ++i) worth[static_cast<unsigned char>(base64_digits[i])] = i;
    std::string bytes(field.size(), '\0');
    char* out = bytes.data();
    unsigned bits = 0, held = 0;
    for (const char* letter = field.c_str(); *letter != '\0' && *letter != '='; ++letter) {
        const unsigned digit = worth[static_cast<unsigned char>(*letter)];
        if (digit == 64) throw std::invalid_argument("a field of hulls is not base64");
        bits = (bits & 0xFF) << 6 | digit;
        if ((held += 6) >= 8) *out++ = static_cast<char>(bits >> (held -= 8));
    }
    bytes.resize(static_cast<std::size_t>(out - bytes.data()));
    if (bytes.empty() || bytes.size() % sizeof(Value) != 0) {
        throw std::invalid_argument("a field of hulls is cut short");
    }
    swap_if_big_endian<Value>(bytes);
    std::vector<Value> values(bytes.size() / sizeof(Value));
    std::memcpy(values.data(), bytes.data(), bytes.size());
    return values;
}

template <class Value>
std::string packed(const std::vector<Value>& values) {
    if (values.empty()) return "-";
    std::string bytes(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value));
    swap_if_big_endian<Value>(bytes);
    std::string field((bytes.size() + 2) / 3 * 4, '=');
    char* out = field.data();
    unsigned bits = 0, held = 0;
    for (const char *byte = bytes.data(), *end = byte + bytes.size(); byte != end; ++byte) {
        bits = (bits & 0xFF) << 8 | static_cast<unsigned char>(*byte);
        for (held += 8; held >= 6;) *out++ = base64_digits[bits >> (held -= 6) & 63];
    }
    if (held != 0) *out = base64_digits[bits << (6 - held) & 63];
    return field;
}

// X(operation, method, points or -1 for another hull's, arguments, how the result reads)
#define FDH_SUBJECT_OPERATIONS(X)                                         \
    X(insert, insert, 1, (p[0]), FDH_SUBJECT_OK)                          \
    X(remove, remove, 1, (p[0]), FDH_SUBJECT_OK)                          \
    X(discard, discard, 1, (p[0]), truth_text)                            \
    X(len, size, 0, (), number_text)                                      \
    X(count, count, 1, (p[0]), number_text)                               \
    X(covers, covers, 1, (p[0]), truth_text)                              \
    X(locate, locate, 1, (p[0]), location_text)                           \
    X(vertices, vertices, 0, (), points_text)                             \
    X(extreme, extreme, 1, (p[0]), point_text)                            \
    X(tangents, tangents, 1, (p[0]), points_text)                         \
    X(intersects_line, intersects_line, 2, (p[0], p[1]), truth_text)      \
    X(line_intersection, line_intersection, 2, (p[0], p[1]), points_text) \
    X(intersects, intersects, -1, (*filled<Hull>(p)), truth_text)         \
    X(intersection, intersection, -1, (*filled<Hull>(p)), points_text)    \
    X(area, area, 0, (), number_text)                                     \
    X(perimeter, perimeter, 0, (), number_text)                           \
    FDH_SUBJECT_ON_REQUEST(X)
#ifdef FDH_SUBJECT_MEASURES  // without it, a class may use these names for something else
#define FDH_SUBJECT_ON_REQUEST(X)                 \
    X(nearest, nearest, 1, (p[0]), point_text)    \
    X(distance, distance, 1, (p[0]), number_text) \
    X(diameter, diameter, 0, (), number_text)     \
    X(width, width, 0, (), number_text)           \
    X(minimum_rectangle, minimum_rectangle, 0, (), points_text)
#else
#define FDH_SUBJECT_ON_REQUEST(X)
#endif
#define FDH_SUBJECT_OK(call) (static_cast<void>(call), "ok")

template <class Hull, class Points>
std::unique_ptr<Hull> filled(const Points& points) {
    auto hull = std::make_unique<Hull>();
    for (const auto& point : points) hull->insert(point);
    return hull;
}

// A method of the right name that cannot be called so counts too: better an error from the
// compiler than an operation that is silently left out of the audit.
#define FDH_SUBJECT_DETECT(operation, method, count, arguments, text)           \
    template <class Hull, class Points>                                         \
    auto has_##method(Hull& hull, [[maybe_unused]] const Points& p, int)        \
        ->decltype(static_cast<void>(hull.method arguments), std::true_type()); \
    template <class Hull, class Points>                                         \
    auto has_##method(Hull&, const Points&, long)                               \
        ->std::is_member_function_pointer<decltype(&Hull::method)>;             \
    template <class Hull, class Points>                                         \
    std::false_type has_##method(Hull&, const Points&, ...);
FDH_SUBJECT_OPERATIONS(FDH_SUBJECT_DETECT)
FDH_SUBJECT_DETECT(reset, clear, 0, (), FDH_SUBJECT_OK)
#define FDH_SUBJECT_HAS(method) \
    decltype(has_##method(std::declval<Hull&>(), std::declval<const Points&>(), 0))::value

// A class may use these names for something else, so only its own profile can list them.
#define FDH_SUBJECT_ENVELOPE(method)                                                   \
    template <class Hull, class Number>                                                \
    auto method##_of(Hull& hull, Number at, int)                                       \
        ->std::enable_if_t<is_number<Number, decltype(hull.method(at))>, std::string> { \
        return number_text(hull.method(at));                                           \
    }                                                                                  \
    template <class Hull, class Number>                                                \
    std::string method##_of(Hull&, Number, long) {                                     \
        throw std::invalid_argument("the hull has no method for '" #method "'");       \
    }
template <class Number, class Result>
constexpr bool is_number = std::is_convertible_v<Result, Number>;
FDH_SUBJECT_ENVELOPE(maximum)
FDH_SUBJECT_ENVELOPE(minimum)

template <class Hull, class Number>
class Responder {
    using Points = std::vector<Point<Number>>;
    static_assert(FDH_SUBJECT_HAS(insert), "a hull needs insert(fdh_subject::Point<Number>)");

public:
    explicit Responder(std::string profile) : profile_(std::move(profile)) {}

    std::string operator()(const Words& words) {
        const std::string& name = words[0];
        if (name == "hello") return full_profile<Number>(profile_, operations());
        if (name == "reset") return reset();
        if (!hull_) reset();
#define FDH_SUBJECT_ANSWER(operation, method, count, arguments, text)    \
    if constexpr (FDH_SUBJECT_HAS(method)) {                             \
        if (name == #operation) {                                        \
            [[maybe_unused]] Points p = points_of<Number>(words, count); \
            return text(hull_->method arguments);                        \
        }                                                                \
    }
        FDH_SUBJECT_OPERATIONS(FDH_SUBJECT_ANSWER)
        if ((name == "maximum" || name == "minimum") && words.size() == 2) {
            const Number at = parse<Number>(words[1]);
            return name == "maximum" ? maximum_of(*hull_, at, 0) : minimum_of(*hull_, at, 0);
        }
        throw std::invalid_argument("the hull has no method for '" + name + "'");
    }

private:
    std::string reset() {
        if constexpr (FDH_SUBJECT_HAS(clear)) {
            if (hull_) return FDH_SUBJECT_OK(hull_->clear());
        }
        hull_.reset();
        hull_ = std::make_unique<Hull>();
        return "ok";
    }

    static std::string operations() {
        std::string names;
#define FDH_SUBJECT_LIST(operation, method, count, arguments, text) \
    if (FDH_SUBJECT_HAS(method)) names += ", \"" #operation "\"";
        FDH_SUBJECT_OPERATIONS(FDH_SUBJECT_LIST)
        return names.substr(2);
    }

    std::string profile_;
    std::unique_ptr<Hull> hull_;
};

#undef FDH_SUBJECT_ANSWER
#undef FDH_SUBJECT_DETECT
#undef FDH_SUBJECT_ENVELOPE
#undef FDH_SUBJECT_HAS
#undef FDH_SUBJECT_LIST
#undef FDH_SUBJECT_OK
#undef FDH_SUBJECT_ON_REQUEST
#undef FDH_SUBJECT_OPERATIONS

// Hands a function the stored points, oldest first.
template <class Number, class Function>
class StaticHull {
public:
    static inline Function* hull_of = nullptr;

    void insert(const Point<Number>& point) { points_.push_back(point); }

    void remove(const Point<Number>& point) {
        const DefaultFloatMode mode;
        const auto found = std::find(points_.begin(), points_.end(), point);
        if (found == points_.end()) throw std::invalid_argument("the point to remove is absent");
        points_.erase(found);
    }

    auto vertices() const {
        auto given = points_;  // a library may sort or change it
        auto ring = (*hull_of)(given);
        if constexpr (std::is_integral_v<std::decay_t<decltype(*std::begin(ring))>>) {
            given.clear();
            for (auto index : ring) given.push_back(points_.at(static_cast<std::size_t>(index)));
            return given;
        } else {
            return ring;
        }
    }

private:
    std::vector<Point<Number>> points_;
};

template <class Pair>
auto first_of(const Pair& point) {
    const auto& [x, y] = point;
    return std::common_type_t<std::decay_t<decltype(x)>, std::decay_t<decltype(y)>>(x);
}

// The type of a vertex's coordinates.
template <class Hull>
using Coordinate = decltype(first_of(*std::begin(
    std::declval<const std::decay_t<decltype(std::declval<Hull&>().vertices())>&>())));

template <class Number>
Number narrowed(double value) {
    constexpr auto least = static_cast<double>(
        std::numeric_limits<std::conditional_t<(sizeof(Number) > 8), double, Number>>::lowest());
    if (value >= least && (std::is_integral_v<Number> ? value < -least : value <= -least)) {
        const volatile Number converted = static_cast<Number>(value);
        const bool fits = !std::is_integral_v<Number> || static_cast<double>(converted) == value;
        if (fits) return converted;
    }
    throw std::invalid_argument("cannot read " + number_text(value) + " as " + type_name<Number>());
}

// The sets of a `hulls` request.
template <class Number>
std::vector<std::vector<Point<Number>>> sets_of(const Words& words) {
    if (words.size() != 3) throw std::invalid_argument("hulls takes counts and points");
    const auto values = unpacked<double>(words[2]);
    const double *value = values.data(), *const end = value + values.size();
    const DefaultFloatMode mode;
    std::vector<std::vector<Point<Number>>> sets;
    for (const std::int32_t count : unpacked<std::int32_t>(words[1])) {
        if (count < 0 || count > (end - value) / 2) throw std::invalid_argument("too few points");
        for (auto& point : sets.emplace_back(static_cast<std::size_t>(count))) {
            point.x = narrowed<Number>(*value++);
            point.y = narrowed<Number>(*value++);
        }
    }
    if (value != end) throw std::invalid_argument("too many points");
    return sets;
}

// What a new Hull gives for each set. The vertices are widened together, since a change of the
// floating-point mode costs more than a small hull.
template <class Hull, class Number>
std::string hulls_reply(const Words& words) {
    std::vector<std::int32_t> counts;
    std::vector<Coordinate<Hull>> coordinates;
    std::map<std::pair<std::string, std::string>, std::int32_t> numbers;
    std::map<std::string, std::int32_t> first_with;
    std::string errors;
    for (const auto& points : sets_of<Number>(words)) {
        const std::size_t written = coordinates.size();
        try {
            Hull hull;
            for (const auto& point : points) hull.insert(point);
            for (const auto& vertex : hull.vertices()) {
                const auto& [x, y] = vertex;
                coordinates.push_back(x);
                coordinates.push_back(y);
            }
            counts.push_back(static_cast<std::int32_t>((coordinates.size() - written) / 2));
        } catch (...) {
            coordinates.resize(written);
            const auto next = static_cast<std::int32_t>(numbers.size() + 1);
            const auto [error, is_new] = numbers.emplace(current_error(), next);
            counts.push_back(-error->second);
            if (!is_new) continue;
            const auto& [message, stack] = error->first;
            const std::int32_t earliest = first_with.emplace(stack, next).first->second;
            errors += '\t';
            errors += error_text(message, earliest == next ? stack : std::to_string(earliest));
        }
    }
    const DefaultFloatMode mode;
    std::vector<double> doubles;
    for (const volatile auto& each : coordinates) doubles.push_back(static_cast<double>(each));
    return packed(counts) + ' ' + packed(doubles) + errors;
}

// Also answers `hulls`, unless the numbers are of a class.
template <class Hull, class Number>
auto static_responder(const std::string& profile) {
    return [respond = Responder<Hull, Number>(profile)](const Words& words) mutable {
        constexpr bool blocks =
            std::is_arithmetic_v<Number> && std::is_arithmetic_v<Coordinate<Hull>>;
        if constexpr (blocks) {
            if (words[0] == "hulls") return hulls_reply<Hull, Number>(words);
        }
        if (words[0] != "hello") return respond(words);
        const std::string members = with_default(respond(words).substr(1), "static", "true");
        return '{' + (blocks ? with_default(members, "blocks", "true") : members);
    };
}

template <class Answer>
std::string reply_to(const std::string& request, Answer& answer) {
    try {
        const Words words = words_of(request);
        return words.empty() ? "error an empty request" : answer(words);
    } catch (...) {
        const auto [message, stack] = current_error();
        return "error " + error_text(message, stack);
    }
}

template <class Answer>
int answer_requests(Answer answer) {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds longest_silence(20);

    // Whatever the hull prints goes to stderr, so that it cannot pass for a reply.
    std::FILE* const replies = fdopen(dup(STDOUT_FILENO), "w");
    if (replies == nullptr || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) return EXIT_FAILURE;

    print_stack_at_fatal_signals();

    std::vector<char> block(1 << 16);
    std::string request;
    for (bool is_open = true; is_open;) {
        ssize_t length = read(STDIN_FILENO, block.data(), block.size());
        if (length < 0 && errno == EINTR) continue;
        is_open = length > 0;
        if (!is_open && !request.empty()) {  // a last line need not end
            block[0] = '\n';
            length = 1;
        }
        auto flushed_at = Clock::now();
        for (std::string_view rest(block.data(), length > 0 ? std::size_t(length) : 0);;) {
            const auto end = rest.find('\n');
            request += rest.substr(0, end);
            if (end == rest.npos) break;
            rest.remove_prefix(end + 1);
            const std::string reply = reply_to(request, answer) + '\n';
            std::fwrite(reply.data(), 1, reply.size(), replies);
            // A slow batch is not a hang, and the next block may end the process.
            if (Clock::now() - flushed_at > longest_silence || request.rfind("hulls", 0) == 0) {
                std::fflush(replies);
                flushed_at = Clock::now();
            }
            request.clear();
        }
        if (std::fflush(replies) != 0) return EXIT_FAILURE;
    }
    return std::fclose(replies) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

}  // namespace detail

// Answers requests on stdin until it closes, and returns the exit status. `profile` is a JSON
// object with at least a "name"; "operations" and "numbers" are filled in unless it has them.
template <class Hull, class Number = DefaultNumber>
int serve(const std::string& profile) {
    return detail::answer_requests(detail::Responder<Hull, Number>(profile));
}

// As `serve`, for a function from a std::vector of points to the vertices, or to their indices.
template <class Number = DefaultNumber, class Function>
int serve_static(Function hull_of, const std::string& profile) {
    using Hull = detail::StaticHull<Number, Function>;
    Hull::hull_of = &hull_of;
    return detail::answer_requests(detail::static_responder<Hull, Number>(profile));
}

// As `serve`, for a function of three points that is positive if they turn counter-clockwise.
template <class Number = DefaultNumber, class Function>
int serve_predicate(Function orientation, const std::string& profile) {
    return detail::answer_requests([&](const detail::Words& words) -> std::string {
        const std::string& name = words[0];
        if (name == "hello") return detail::full_profile<Number>(profile, "\"orientation\"");
        if (name == "reset") return "ok";
        if (name != "orientation") throw std::invalid_argument("a predicate has no " + name);
        auto p = detail::points_of<Number>(words, 3);
        const auto turn = orientation(p[0], p[1], p[2]);
        static_assert(!std::is_same_v<decltype(turn), const bool>, "a turn has three signs");
        return detail::sign_text(turn);
    });
}

}  // namespace fdh_subject

#pragma pop_macro("int")
#pragma pop_macro("long")
#pragma pop_macro("float")
#pragma pop_macro("double")
#pragma pop_macro("bool")
#pragma pop_macro("endl")
#pragma pop_macro("min")
#pragma pop_macro("max")
#pragma pop_macro("abs")
#pragma pop_macro("swap")
#pragma pop_macro("size")
#pragma pop_macro("begin")
#pragma pop_macro("end")
#pragma pop_macro("read")
#pragma pop_macro("cin")
#pragma pop_macro("cout")
#pragma pop_macro("cerr")
#pragma pop_macro("printf")
#pragma pop_macro("map")
#pragma pop_macro("vector")
#pragma pop_macro("point")

#endif  // FDH_SUBJECT_HPP
