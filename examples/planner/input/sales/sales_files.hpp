#pragma once

#include <string>
#include <vector>

#include "planner/input/sales/demand_query.hpp"
#include "planner/input/sales/raw_history.hpp"
#include "planner/input/table/file_log.hpp"

namespace planner::reading {

/// All that the files of one flag hold.
struct sales_reading {
  raw_history days{0, 0};            ///< At least one, the oldest first.
  std::vector<std::string> names{};  ///< Of its columns.
  /// All but the totals and the history, in which it has only the notes and warnings of single files.
  sales_survey survey{};
  file_log log{""};  ///< For what concerns the files together.
};

inline void add_remarks(sales_history& history, const std::vector<std::string>& notes,
                        const std::vector<std::string>& warnings) {
  history.notes.insert(history.notes.end(), notes.begin(), notes.end());
  history.warnings.insert(history.warnings.end(), warnings.begin(), warnings.end());
}

sales_reading read_sales_files(const source_list& paths, const demand_query& query);

}  // namespace planner::reading
