// Serves fdh::Hull through its public header alone. An argument sets the bucket size.
#include <fdh/hull.hpp>
#include <stdexcept>
#include <string>
#include <vector>

#define FDH_SUBJECT_MEASURES
#include "fdh_subject.hpp"

namespace {

std::size_t bucket_size = 1024;

// The helper's point, as an argument that becomes the library's.
struct Given : fdh::Point {
    Given(fdh_subject::Point<double> p) : fdh::Point{p.x, p.y} {}
};

class Served {
public:
    void insert(Given p) { hull_.insert(p); }
    void remove(Given p) {
        if (!hull_.remove(p)) throw std::logic_error("remove missed a stored point");
    }
    bool discard(Given p) { return hull_.discard(p); }
    void clear() { hull_.clear(); }

    auto size() const { return hull_.size(); }
    auto count(Given p) const { return hull_.count(p); }
    auto covers(Given p) const { return hull_.covers(p); }
    auto locate(Given p) const { return hull_.locate(p); }
    auto vertices() const { return hull_.vertices(); }
    auto extreme(Given direction) const { return hull_.extreme(direction); }
    auto tangents(Given p) const {
        const auto found = hull_.tangents(p);
        return found ? std::vector{found->first, found->second} : std::vector<fdh::Point>();
    }
    auto intersects_line(Given a, Given b) const { return hull_.intersects_line(a, b); }
    auto line_intersection(Given a, Given b) const { return hull_.line_intersection(a, b); }
    auto intersects(const Served& other) const { return hull_.intersects(other.hull_); }
    auto intersection(const Served& other) const { return hull_.intersection(other.hull_); }
    auto area() const { return hull_.area(); }
    auto perimeter() const { return hull_.perimeter(); }
    auto nearest(Given p) const { return hull_.nearest(p); }
    auto distance(Given p) const { return hull_.distance(p); }
    auto diameter() const { return hull_.diameter(); }
    auto width() const { return hull_.width(); }
    auto minimum_rectangle() const { return hull_.minimum_rectangle(); }

private:
    fdh::Hull hull_{std::span<const fdh::Point>(), bucket_size};
};

}  // namespace

int main(int count, char** arguments) {
    if (count > 1) bucket_size = std::stoul(arguments[1]);
    return fdh_subject::serve<Served>(R"({"name": "cpp", "version": ")" FDH_VERSION R"("})");
}
