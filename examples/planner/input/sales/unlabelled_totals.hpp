#pragma once

#include "planner/input/sales/raw_history.hpp"
#include "planner/input/table/file_log.hpp"

namespace planner::reading {

/// In a file without dates, leaves out a last row that has no label but is the sum of those above.
void drop_unlabelled_totals(raw_history& history, file_log& log);

}  // namespace planner::reading
