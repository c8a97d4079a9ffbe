#include "python/cells.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <string_view>

#include "python/conversions.hpp"

namespace fdh::detail {
namespace {

constexpr std::size_t kLongestPlainNumber = 64;
constexpr std::size_t kLongestPlainExponent = 5;  // as in "e-308"

bool is_digit(char c) { return '0' <= c && c <= '9'; }

bool is_digit_or_letter(char c) {
    return is_digit(c) || ('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z');
}

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

// The cells of one line. A blank as the delimiter stands for any run of blanks and tabs.
class CellScanner {
public:
    CellScanner(std::string_view line, char delimiter, char quote)
        : rest_(line), delimiter_(delimiter), quote_(quote) {
        skip_padding();
    }

    bool is_done() const { return done_; }

    // Nothing if the line has ended, or if its quoting is in doubt.
    std::optional<std::string_view> next() {
        if (done_) return std::nullopt;
        const auto cell = rest_.starts_with(quote_) ? take_quoted() : take(bare_length());
        if (!cell || !take_delimiter()) return std::nullopt;
        return cell;
    }

private:
    bool parts_by_blanks() const { return delimiter_ == ' '; }

    std::string_view take(std::size_t length) {
        const std::string_view taken = rest_.substr(0, length);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    bool skip_padding() {
        const std::size_t before = rest_.size();
        while (rest_.starts_with(' ') || (parts_by_blanks() && rest_.starts_with('\t'))) take(1);
        return rest_.size() != before;
    }

    std::size_t bare_length() const {
        if (!parts_by_blanks()) return rest_.find(delimiter_);
        const auto ends_word = [](unsigned char c) { return c <= ' '; };
        return static_cast<std::size_t>(std::ranges::find_if(rest_, ends_word) - rest_.begin());
    }

    std::optional<std::string_view> take_quoted() {
        std::size_t close = rest_.find(quote_, 1);
        while (close != std::string_view::npos && !parts_by_blanks() &&
               rest_.substr(close + 1).starts_with(quote_)) {
            close = rest_.find(quote_, close + 2);
        }
        if (close == std::string_view::npos) return std::nullopt;
        return take(close + 1).substr(1, close - 1);
    }

    bool take_delimiter() {
        const bool padded = skip_padding();
        done_ = rest_.empty();
        if (done_ || parts_by_blanks()) return done_ || padded;
        if (take(1).front() != delimiter_) return false;
        skip_padding();
        return true;
    }

    std::string_view rest_;
    char delimiter_;
    char quote_;
    bool done_ = false;
};

void append_cell(std::string& picked, std::string_view cell) {
    while (cell.ends_with(' ')) cell.remove_suffix(1);
    picked.append(cell).push_back('\n');
}

std::optional<std::string> pick_cells(std::string_view block, char delimiter, char quote,
                                      std::size_t width, std::size_t x, std::size_t y) {
    std::string picked;
    picked.reserve(block.size());
    while (!block.empty()) {
        CellScanner scanner(take_line(block), delimiter, quote);
        std::string_view x_cell;
        std::string_view y_cell;
        bool is_filled = false;  // Python decides whether a row of blanks and signs is empty.
        for (std::size_t column = 0; column < width; ++column) {
            const auto cell = scanner.next();
            if (!cell) return std::nullopt;
            if (column == x) x_cell = *cell;
            if (column == y) y_cell = *cell;
            is_filled = is_filled || std::ranges::any_of(*cell, is_digit_or_letter);
        }
        if (!scanner.is_done() || !is_filled) return std::nullopt;
        append_cell(picked, x_cell);
        append_cell(picked, y_cell);
    }
    return picked;
}

std::optional<double> nearest_double([[maybe_unused]] std::string_view cell) {
#ifdef __cpp_lib_to_chars  // not every standard library reads doubles
    const std::size_t sign = cell.starts_with('-') || cell.starts_with('+') ? 1 : 0;
    if (cell.size() == sign || cell.size() > kLongestPlainNumber) return std::nullopt;
    if (!is_digit(cell[sign]) && cell[sign] != '.') return std::nullopt;
    if (cell.front() == '+') cell.remove_prefix(1);
    double value = 0;
    const char* const last = std::to_address(cell.end());
    const auto [end, error] = std::from_chars(std::to_address(cell.begin()), last, value);
    if (error != std::errc() || end != last) return std::nullopt;
    // Only a zero can have an exponent of any size and still be in range.
    const std::size_t exponent = value == 0 ? cell.find_first_of("eE") : std::string_view::npos;
    if (exponent >= cell.size() || cell.size() - exponent <= kLongestPlainExponent) return value;
#endif
    return std::nullopt;
}

nanobind::object nearest_doubles(std::string_view lines) {
    Vector<double> values;
    values.reserve(static_cast<std::size_t>(std::ranges::count(lines, '\n')));
    while (!lines.empty()) {
        const auto value = nearest_double(take_line(lines));
        if (!value) return nanobind::none();
        values.push_back(*value);
    }
    const std::size_t count = values.size();
    return nanobind::cast(numpy_array<double>(std::move(values), {count}));
}

}  // namespace

void define_cell_functions(nanobind::module_& module) {
    module.def("pick_cells", pick_cells);
    module.def("nearest_doubles", nearest_doubles);
}

}  // namespace fdh::detail
