#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "planner/input/table/columns.hpp"
#include "planner/input/table/number_reader.hpp"
#include "planner/input/table/table.hpp"

namespace planner::reading {

/// How a file was written.
struct table_style {
  char separator = ',';
  std::optional<decimal_mark> decimal{};  ///< None if no number shows it.
};

using row_reader = std::function<void(table&, number_reader&)>;

/// Opens a CSV file or a workbook, and has `read_rows` go through all of it.
///
/// If the file's decimal mark proves not to be the one assumed, `read_rows` is called once more. So it must
/// start afresh, and leave to its caller any check that depends on the size of a number.
///
/// A file that goes beside the demand names its `required` columns. They tell its sheet in a workbook, so
/// that --sheet is free for the demand.
table_style read_table(const source& file, const read_options& options, file_log& log,
                       const heading_test& is_known, const row_reader& read_rows,
                       const std::vector<role>& required = {});

}  // namespace planner::reading
