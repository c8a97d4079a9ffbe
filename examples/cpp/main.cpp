#include <fdh/hull.hpp>
#include <iostream>

int main() {
    fdh::Hull hull{{0, 0}, {4, 0}, {4, 4}, {0, 4}};
    hull.insert({3, 2});
    hull.remove({4, 4});

    for (const auto [x, y] : hull.vertices()) std::cout << x << ' ' << y << '\n';
    std::cout << "area " << hull.area() << '\n';
    std::cout << "(3, 3) is " << (hull.covers({3, 3}) ? "covered" : "outside") << '\n';
}
