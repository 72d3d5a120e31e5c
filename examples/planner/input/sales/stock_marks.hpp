#pragma once

#include "planner/input/sales/sales_files.hpp"

namespace planner::reading {

/// Reads the files of --sold-out, --in-stock and --delivered into the layers of the sales, day by day.
void read_stock_files(const demand_query& query, sales_reading& sales);

/// Takes the layers that tell of stock, and sets `sold_out` and `delivered` for the history's demand.
void mark_sold_out(raw_history& raw, sales_history& history, file_log& log);

}  // namespace planner::reading
