#pragma once

#include <string>
#include <vector>

#include "planner/input/csv/file_log.hpp"
#include "planner/input/read_table.hpp"
#include "planner/input/sales/query.hpp"
#include "planner/input/sales/raw_history.hpp"

namespace planner::reading {

/// All that the files of one flag hold.
struct sales_reading {
  raw_history days{0, 0};            ///< At least one, the oldest first.
  std::vector<std::string> names{};  ///< Of its columns.
  /// All but the totals and the history, in which it has only the notes and warnings of single files.
  sales_survey survey{};
  std::optional<input_error> feature_conflict{};  ///< Set if the rows of a day differ in a feature.
  std::optional<input_error> open_date_order{};   ///< Set if the days have no dates for that reason.
  file_log log{""};                               ///< For what concerns the files together.
};

inline void add_remarks(sales_history& history, const std::vector<std::string>& notes,
                        const std::vector<std::string>& warnings) {
  history.notes.insert(history.notes.end(), notes.begin(), notes.end());
  history.warnings.insert(history.warnings.end(), warnings.begin(), warnings.end());
}

/// The sheets of a workbook that hold sales, of which there can be one for each month. For CSV it is the
/// file.
std::vector<std::size_t> tables_of_sales(table_file& file, const sales_query& query);

/// The first four stages.
sales_reading read_sales_files(const source_list& files, const sales_query& query);

}  // namespace planner::reading
