#pragma once

#include <string>
#include <vector>

#include "planner/arguments/request.hpp"
#include "planner/input/history.hpp"

namespace planner {

/// What the request needs of its demand files.
history_request needs_of(const request& asked);

bool has_weekly_rows(const sales_history& history);

/// Removes the days of --skip-days, as if they had no rows. So it does with those of --skip-closed-days where
/// a weight cannot leave them out: for a forecast, and for runs of days.
void leave_out_skipped_days(sales_history& history, const day_choice& choice,
                            std::vector<std::string>& notes);

}  // namespace planner
