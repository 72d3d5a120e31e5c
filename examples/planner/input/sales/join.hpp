#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "planner/input/csv/file_log.hpp"
#include "planner/input/sales/query.hpp"
#include "planner/input/sales/read/ledger.hpp"

namespace planner::reading {

/// The fourth stage. Makes one history, with a column for each name and the oldest day first, and settles the
/// days that several parts hold. `dates` has the date of each day's number, or is empty.
raw_history join_parts(std::vector<sales_part> parts, const std::vector<std::chrono::sys_days>& dates,
                       const std::vector<std::string>& names, const sales_query& query, file_log& log);

}  // namespace planner::reading
