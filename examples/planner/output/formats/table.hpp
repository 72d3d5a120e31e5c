#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

namespace planner {

/// Figures ready to show, on a terminal or on a page. The first column holds labels; one that opens
/// with a space is a detail of the row above.
struct table {
  using row = std::vector<std::string>;

  row header{};
  std::vector<row> rows{};

  /// Adds a column with `cell(index)` in each row, and the rows themselves if there are none yet.
  template <std::invocable<std::size_t> Cell>
  void add_column(std::string heading, std::size_t length, const Cell& cell) {
    header.push_back(std::move(heading));
    rows.resize(length);
    for (std::size_t index = 0; index < length; ++index) {
      rows[index].push_back(cell(index));
    }
  }
};

/// How many columns of a terminal `printable` text fills.
std::size_t display_width(std::string_view text);

/// Indented lines with the labels flush left and the figures flush right. A header of empty cells is left
/// out.
std::string aligned(const table& figures);

/// `printable` lines, broken at spaces to suit a terminal.
std::string paragraph(const std::string& text);

}  // namespace planner
