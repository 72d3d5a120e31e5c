#include "planner/commands/demand/day_selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <newsvendor/forecast/daily_history.hpp>

namespace planner {

history_request needs_of(const request& asked) {
  const day_choice& choice = asked.days;
  return {.dates_matter = choice.for_date || choice.since || choice.same_weekday || choice.half_life ||
                          !choice.skipped.empty(),
          .order_matters = asked.command == command::backtest || choice.cover_days > 1,
          .since = choice.since,
          .features = choice.features,
          .keeps_gaps = choice.forecast,
          .sold_out = asked.sold_out,
          .in_stock = asked.in_stock,
          .delivered = asked.delivered};
}

bool has_weekly_rows(const sales_history& history) {
  return !history.dates.empty() && history.dates.front() < history.dates.back() &&
         nv::days_per_row({.sales = nv::scenarios(history.demand), .dates = history.dates}) > 1;
}

void refuse_products_as_features(const day_choice& choice, const std::vector<std::string>& products) {
  const auto found = std::ranges::find_first_of(choice.features, products);
  if (choice.forecast && found != choice.features.end()) {
    throw input_error(fmt::format(
        "--features names the product \"{}\", but a feature must be known before the day's sales are",
        *found));
  }
}

void leave_out_skipped_days(sales_history& history, const day_choice& choice,
                            std::vector<std::string>& notes) {
  const bool skips_closed =
      choice.skip_closed_days && (choice.forecast || choice.cover_days > 1) && !history.dates.empty();
  if (choice.skipped.empty() && !skips_closed) {
    return;
  }
  for (const std::chrono::sys_days day : choice.skipped) {
    if (!std::ranges::binary_search(history.dates, day)) {
      notes.push_back(fmt::format("--skip-days: {} is not among the days that were read", date_text(day)));
    }
  }
  std::vector<Eigen::Index> kept;
  std::vector<std::chrono::sys_days> dates;
  for (Eigen::Index row = 0; const std::chrono::sys_days day : history.dates) {
    const auto sales = history.demand.row(row).array();
    const bool closed = skips_closed && (sales == 0).any() && !(sales > 0).any();
    if (!closed && std::ranges::count(choice.skipped, day) == 0) {
      kept.push_back(row);
      dates.push_back(day);
    }
    ++row;
  }
  if (kept.empty()) {
    throw input_error(fmt::format("{} leaves no day of the history",
                                  choice.skipped.empty() ? "--skip-closed-days" : "--skip-days"));
  }
  const auto keep_rows = [&](auto& cells) {
    if (cells.rows() > 0) {
      cells = cells(kept, Eigen::indexing::all).eval();
    }
  };
  keep_rows(history.demand);
  keep_rows(history.weights);
  keep_rows(history.features);
  keep_rows(history.sold_out);
  keep_rows(history.delivered);
  std::ranges::for_each(history.features_by_product, keep_rows);
  history.last_date = history.last_date.value_or(history.dates.back());
  history.dates = std::move(dates);
}

}  // namespace planner
