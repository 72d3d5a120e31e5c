#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <vector>

#include "planner/input/table/number_reader.hpp"
#include "planner/input/text/names.hpp"

namespace planner::reading {

/// One quantile, or one step of a sample path.
struct forecast_cell {
  std::size_t product = 0;
  std::size_t day = 0;  ///< An index into `forecast_rows::days`; 0 if there are none.
  double key = 0;       ///< The quantile's probability, or the path's number.
  double value = 0;     ///< NaN if the cell is empty.
  std::size_t line = 0;
};

/// What a forecast file holds of the wanted products, whatever its layout.
struct forecast_rows {
  bool has_paths = false;
  std::vector<std::string> products{};  ///< Those wanted, or else all of the file's. Each has cells.
  std::vector<std::chrono::sys_days> days{};
  std::vector<forecast_cell> cells{};
};

forecast_rows read_forecast_rows(table& rows, number_reader& numbers, const name_index& products,
                                 const read_options& options, std::optional<double> interval_width);

/// Whether a row is one day of one sample path, with a column for each product. A product can be called
/// "sample", so the cells decide: each date comes again with each number.
bool holds_wide_paths(const table& rows);

/// The column of dates, by its heading or else by its first cell.
std::optional<std::size_t> forecast_date_column(const table& rows);

}  // namespace planner::reading
