#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

// What a workbook stores in a cell, as the text that a CSV file would hold.

namespace planner::reading {

/// What a number's format says that it is. How many decimals it shows does not matter.
struct number_format {
  bool is_moment = false;  ///< A date, a time or both.
  bool is_percentage = false;
  std::string currency{};
  std::size_t least_digits = 0;  ///< Of a code with leading zeros.
};

/// From a code such as "dd/mm/yyyy" or "#,##0.00 [$€-407]".
number_format parse_number_format(std::string_view code);

/// One of the formats that a workbook uses by number alone (ECMA-376, part 1, 18.8.30).
number_format built_in_format(std::size_t number);

/// A whole number in an attribute or a cell.
std::optional<std::size_t> parse_index(std::string_view text);

/// From 1. A part that a reference lacks is 0.
struct cell_position {
  std::size_t column = 0;
  std::size_t row = 0;
};

/// From a reference that opens the text: column 28 and row 12 for "AB12".
cell_position parse_reference(std::string_view text);

/// Appends a stored number: a date in ISO form, and any other in full.
void append_number(std::string_view stored, const number_format& format, std::chrono::sys_days epoch,
                   std::string& row);

/// Appends a stored string, on one line, and in quotes if it could be split.
void append_string(std::string_view stored, std::string& row);

}  // namespace planner::reading
