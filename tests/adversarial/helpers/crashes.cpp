// A contest program with its macros and its locale, which crashes in the way that a point's x names.
#include <algorithm>
#include <cassert>
#include <clocale>
#include <locale>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#define int long long
#define double long double
#define endl '\n'
#define max(a, b) ((a) < (b) ? (b) : (a))
#define size(c) static_cast<int>((c).size())
#define x first
#define y second
#include "fdh_subject.hpp"

static_assert(sizeof(int) == 8 && max(1, 2) == 2 && endl == 10, "the macros are back");

template <class Long, class Names>
struct Crashes {
    using Point = fdh_subject::Point<double>;
    std::vector<Point> points;
    volatile int* nowhere = nullptr;

    int deeper(int depth) { return depth < 0 ? 0 : deeper(depth + 1) + deeper(depth + 2); }  // 6
    static void fail() { throw std::runtime_error("no way out"); }                           // 4
    static void promise() noexcept { fail(); }

    void insert(Point p) {
        if (p.x == 1) *nowhere = 1;                                                  // 1
        assert(p.x != 2 && "a long condition, which comes after a longer signature");  // 2
        if (p.x == 3) points.at(99) = p;                                             // 3
        if (p.x == 4) promise();
        if (p.x == 5) p.y = static_cast<double>(std::vector<int>(1).data()[size(points) + 1]);  // 5
        if (p.x == 6) deeper(0);
        if (p.x == 7) p.y = static_cast<double>(static_cast<int>(p.y) * static_cast<int>(p.y));  // 7
        points.push_back(p);
    }
    const std::vector<Point>& vertices() const { return points; }
};

struct Ratio {
    int value;
};
std::istream& operator>>(std::istream& in, Ratio& ratio) { return in >> ratio.value; }
std::ostream& operator<<(std::ostream& out, Ratio ratio) { return out << ratio.value; }
bool operator==(Ratio a, Ratio b) { return a.value == b.value; }

struct German : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
};

signed main(signed count, char**) {
    std::locale::global(std::locale(std::locale::classic(), new German));
    if (std::setlocale(LC_NUMERIC, "") == nullptr) return 1;
    const std::string profile = R"({"name": "crashes"})";
    if (count > 1) return fdh_subject::serve_static<Ratio>([](auto p) { return p; }, profile);
    using Names = std::map<std::string, std::vector<std::string>>;
    return fdh_subject::serve<Crashes<int, Names>>(profile);
}
