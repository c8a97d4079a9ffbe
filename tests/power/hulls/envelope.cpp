// The convex hull trick in a sorted array, with each breakpoint rounded down to a whole number.
#include "shapes.hpp"

using Pieces = std::vector<Envelope::Piece>;

namespace {

// Beyond any breakpoint.
const __int128 kFar = static_cast<__int128>(1) << 100;

// The last whole x at which the line of lesser slope is at least as high as the other.
__int128 last_lead(GridPoint a, GridPoint b) {
    __int128 gap = a.y;
    gap -= b.y;
    __int128 gain = b.x;
    gain -= a.x;
    __int128 quotient = gap / gain;
    if (gap % gain < 0) --quotient;
    return quotient;
}

void set_last(Pieces& pieces, std::size_t index) {
    pieces[index].last = kFar;
    if (index + 1 == pieces.size()) return;
    pieces[index].last = last_lead(pieces[index].line, pieces[index + 1].line);
}

bool is_hidden(const Pieces& pieces, std::size_t index) {
    if (index == 0 || index + 1 >= pieces.size()) return false;
    const GridPoint line = pieces[index].line;
    return last_lead(pieces[index - 1].line, line) >= last_lead(line, pieces[index + 1].line);
}

}  // namespace

void Envelope::insert(GridPoint line) {
    std::size_t at = 0;
    while (at < pieces_.size() && pieces_[at].line.x < line.x) ++at;
    if (at < pieces_.size() && pieces_[at].line.x == line.x) {
        if (pieces_[at].line.y >= line.y) return;
        pieces_.erase(pieces_.begin() + at);
    }
    pieces_.insert(pieces_.begin() + at, {line, 0});
    if (is_hidden(pieces_, at)) {
        pieces_.erase(pieces_.begin() + at);
    } else {
        while (is_hidden(pieces_, at + 1)) pieces_.erase(pieces_.begin() + at + 1);
        while (at > 0 && is_hidden(pieces_, at - 1)) pieces_.erase(pieces_.begin() + --at);
        set_last(pieces_, at);
    }
    if (at > 0) set_last(pieces_, at - 1);
}

std::int64_t Envelope::maximum(std::int64_t x) const {
    std::size_t low = 0;
    std::size_t high = pieces_.size() - 1;
    while (low < high) {
        const std::size_t middle = (low + high) / 2;
        if (pieces_[middle].last < x) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    __int128 value = pieces_[low].line.x;
    value *= x;
    return value + pieces_[low].line.y;
}
