#pragma once

#include <chrono>
#include <span>

#include "planner/input/sales/files.hpp"

// The fifth stage, and the only one that knows what the history is for.

namespace planner::reading {

/// The query that reads what the request needs.
sales_query query_for(const history_request& request, const read_options& options);

/// Keeps the days that the request wants and, unless it keeps gaps, that have no empty cell. Throws if none
/// is left. A survey keeps gaps too, and tells more.
sales_survey select_days(sales_reading sales, const sales_query& query, const history_request& request,
                         bool is_survey);

// absent_days.cpp: days of the calendar that have no row. Where rows are weeks, the absent "days" are weeks
// too.

/// Gives each a row without sales, up to the last day that has any.
void fill_absent_days(raw_history& history, const size_limits& limits, file_log& log);
/// Warns unless they look like closing days. With `always`, a note counts them even then.
void report_absent_days(std::span<const std::chrono::sys_days> dates, bool always, file_log& log);

// stock_marks.cpp

/// Reads the files of --sold-out, --in-stock and --delivered into the layers of the sales, day by day.
void read_stock_files(const sales_query& query, const history_request& request, sales_reading& sales);
/// Takes the layers that tell of stock, and sets `sold_out` and `delivered` for the history's demand.
void mark_sold_out(raw_history& raw, sales_history& history, file_log& log);

}  // namespace planner::reading
