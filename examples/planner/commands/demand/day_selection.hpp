#pragma once

#include <string>
#include <vector>

#include "planner/core/request.hpp"
#include "planner/input/history.hpp"

namespace planner {

/// What the request needs of its demand files.
history_request needs_of(const request& asked);

inline bool has_distinct_dates(const sales_history& history) {
  return !history.dates.empty() && std::ranges::adjacent_find(history.dates) == history.dates.end();
}

bool has_weekly_rows(const sales_history& history);

/// Throws `input_error` if a forecast would learn a product from its own sales of the same day.
void refuse_products_as_features(const day_choice& choice, const std::vector<std::string>& products);

/// Removes the days of --skip-days, as if they had no rows. So it does with those of --skip-closed-days where
/// a weight cannot leave them out: for a forecast, and for runs of days.
void leave_out_skipped_days(sales_history& history, const day_choice& choice,
                            std::vector<std::string>& notes);

}  // namespace planner
