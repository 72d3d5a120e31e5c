#pragma once

#include "planner/input/sales/demand_query.hpp"
#include "planner/input/sales/raw_history.hpp"
#include "planner/input/table/file_log.hpp"

namespace planner::reading {

/// Keeps the days that the query wants and, unless it keeps gaps, that have no empty cell. Throws if none is
/// left.
sales_history usable_days(raw_history raw, const std::vector<std::string>& names, const demand_query& query,
                          file_log& log);

}  // namespace planner::reading
