#pragma once

#include <chrono>
#include <span>

#include "planner/input/sales/raw_history.hpp"
#include "planner/input/table/file_log.hpp"

// Days of the calendar that have no row. Where rows are weeks, the absent "days" are weeks too.

namespace planner::reading {

/// Gives each a row without sales, up to the last day that has any.
void fill_absent_days(raw_history& history, const size_limits& limits, file_log& log);

/// Warns unless they look like closing days. With `always`, a note counts them even then.
void report_absent_days(std::span<const std::chrono::sys_days> dates, bool always, file_log& log);

}  // namespace planner::reading
