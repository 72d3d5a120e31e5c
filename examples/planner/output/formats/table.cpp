#include "planner/output/formats/table.hpp"

#include <algorithm>
#include <clocale>
#include <cstddef>
#include <cwchar>
#include <sstream>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"

namespace planner {
namespace {

/// `wcwidth` knows wide and combining characters only in a UTF-8 locale, which the user's may not be.
std::size_t columns_of(char32_t code) {
  static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (code < 0x80 || utf8 == nullptr) {
    return 1;
  }
  const locale_t before = uselocale(utf8);
  const int columns = wcwidth(static_cast<wchar_t>(code));
  uselocale(before);
  return columns < 0 ? 1 : static_cast<std::size_t>(columns);
}

constexpr std::size_t paragraph_width = 100;

/// A longer cell overflows its column, so that one long name does not push every row off the screen.
constexpr std::size_t widest_column = 76;

std::string aligned_line(const table::row& cells, const std::vector<std::size_t>& widths) {
  std::string line;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    const std::string cell = printable(cells[column]);
    const std::string padding(widths[column] - std::min(widths[column], display_width(cell)), ' ');
    line += column == 0 ? "  " + cell + padding : "   " + padding + cell;
  }
  line.erase(line.find_last_not_of(' ') + 1);
  return line.empty() ? line : line + '\n';
}

}  // namespace

std::size_t display_width(std::string_view text) {
  std::size_t columns = 0;
  while (!text.empty()) {
    const character next = first_character(text);
    columns += columns_of(next.code);
    text.remove_prefix(std::max<std::size_t>(next.length, 1));
  }
  return columns;
}

std::string aligned(const table& figures) {
  std::vector<std::size_t> widths;
  const auto measure = [&](const table::row& cells) {
    widths.resize(std::max(widths.size(), cells.size()));
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const std::size_t width = display_width(printable(cells[column]));
      widths[column] = std::max(widths[column], width <= widest_column ? width : 0);
    }
  };
  measure(figures.header);
  std::ranges::for_each(figures.rows, measure);

  std::string lines = aligned_line(figures.header, widths);
  for (const table::row& cells : figures.rows) {
    lines += aligned_line(cells, widths);
  }
  return lines;
}

std::string paragraph(const std::string& text) {
  std::istringstream words(printable(text));
  std::string lines;
  std::size_t filled = 0;
  for (std::string word; std::getline(words, word, ' ');) {
    const std::size_t width = display_width(word);
    if (filled > 0) {
      const bool fits = filled + 1 + width <= paragraph_width;
      lines += fits ? ' ' : '\n';
      filled = fits ? filled + 1 : 0;
    }
    lines += word;
    filled += width;
  }
  return lines + '\n';
}

}  // namespace planner
