#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "planner/input/workbook/package.hpp"

namespace planner::reading {

/// Tells which empty cells of a sheet show the value of the cell above them. A value is never repeated across
/// columns, where it would make a title look like a header.
class merged_cells {
 public:
  merged_cells(package& archive, std::string part) : archive_(archive), part_(std::move(part)) {}

  /// Hears of the text of a cell, which may be its column's heading.
  void note_text(std::size_t row, std::size_t column, std::string_view text);

  /// Whether the text of the cell in `upper_row` also stands for the one in `row`. That holds for a merged
  /// name, date or price, but not for a quantity, which would be counted twice.
  bool carries_down(std::string_view text, std::size_t column, std::size_t upper_row, std::size_t row);

 private:
  /// The first column of a merged range of several rows.
  struct range {
    std::size_t column = 0;
    std::size_t first_row = 0;
    std::size_t last_row = 0;

    auto operator<=>(const range&) const = default;
  };

  [[nodiscard]] std::vector<range> read_ranges() const;

  package& archive_;
  std::string part_;
  std::optional<std::vector<range>> ranges_;  ///< In order. A sheet without gaps never needs them.
  std::set<std::size_t> columns_without_counts_;
};

}  // namespace planner::reading
