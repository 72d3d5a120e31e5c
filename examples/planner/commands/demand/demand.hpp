#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <newsvendor/history/daily_history.hpp>
#include <newsvendor/history/weights.hpp>
#include <newsvendor/multi/scenarios.hpp>

#include "planner/core/answers.hpp"
#include "planner/input/forecast_file.hpp"
#include "planner/input/history.hpp"

// From the files of demand to the scenarios that a command plans with.

namespace planner {

// The days of a history, in days.cpp.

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

/// The days of a demand file before --for-date, and the flags that weigh them. It views both arguments.
class past_days {
 public:
  /// Throws `input_error` if there are none.
  past_days(const sales_history& history, const request& asked);

  [[nodiscard]] const nv::daily_history& days() const { return days_; }
  [[nodiscard]] nv::day_weighting weighting() const;

  /// The days, or their sums under --cover-days, with the weights that suit the day to plan for. Throws
  /// `input_error` if none is left.
  [[nodiscard]] nv::scenarios for_planned_day() const;

  /// The days with the weights that suit a day of the history, as a backtest plans it.
  [[nodiscard]] nv::scenarios for_past_day(Eigen::Index row) const;

  /// Says which days count in these scenarios, and warns of what in them may mislead.
  void describe(const nv::scenarios& weighted, const std::vector<std::string>& products,
                background& about) const;

  [[nodiscard]] std::optional<std::chrono::sys_days> date_of_day(Eigen::Index row) const;

 private:
  [[nodiscard]] Eigen::VectorXd weights_for(const nv::daily_history& days,
                                            std::optional<std::chrono::sys_days> date,
                                            Eigen::VectorXd features) const;
  [[nodiscard]] std::optional<std::chrono::sys_days> planned_date() const;
  [[nodiscard]] Eigen::VectorXd planned_features() const;

  const sales_history& history_;
  const request& asked_;
  nv::daily_history days_;
};

/// The scenarios of the day to plan for: past days with their weights, a forecast from them, or another
/// tool's forecast, beside which the history may be empty. It views its arguments, and so may the scenarios.
class planned_demand {
 public:
  planned_demand(const sales_history& history, const std::optional<given_forecast>& given, background& about);

  [[nodiscard]] const nv::scenarios& scenarios() const { return scenarios_; }

  /// Adds the days and the warnings to the background. This is apart, so that it is not timed with the solve.
  void describe(const nv::assortment& shop) const;

 private:
  nv::scenarios scenarios_for(const std::optional<given_forecast>& given);

  const sales_history& history_;
  background& about_;
  std::optional<past_days> past_;
  nv::scenarios scenarios_;
};

// --forecast, in forecasting.cpp. In each function, `days` are the first rows of `history`.

/// Gives the days the features that were read for a forecast, if any.
void add_regressors(const sales_history& history, nv::daily_history& days);

/// Throws `input_error` if the day to plan for is out of a forecast's reach.
forecast_used forecast_for_planned_day(const nv::daily_history& days, const sales_history& history,
                                       background& about);

/// Says which days were learnt from, and warns of what in them may mislead.
void describe_forecast(const nv::daily_history& days, const sales_history& history,
                       const std::vector<std::string>& products, background& about);

/// For an answer that does without a forecast, where one would do better.
void recommend_forecast(const nv::daily_history& days, const sales_history& history, background& about);

// Demand as another tool forecast it, in given_demand.cpp.

/// The forecast of these products, if --demand is one. Without names, it must hold a single series.
std::optional<given_forecast> read_given_forecast(const request& asked,
                                                  const std::vector<std::string>& products);

/// Adds the forecast's day, notes and warnings to the background.
void describe_given_forecast(const given_forecast& given, background& about);

/// Its sample paths, or its quantiles joined by the ranks of the past days or else by --correlation. Throws
/// `input_error` if the quantiles of several products have neither.
nv::scenarios joint_scenarios(const given_forecast& given, const std::optional<nv::scenarios>& past,
                              background& about);

// What in a history may mislead a plan, in warnings.cpp. The scenarios are the first rows of that history,
// with their weights.

/// The date of a row, or else its number.
std::string name_of_day(const sales_history& history, Eigen::Index row);

void warn_of_closed_days(const nv::scenarios& weighted, const sales_history& history, background& about);
void warn_of_nearly_closed_days(const nv::scenarios& weighted, const sales_history& history,
                                background& about);
void warn_of_unsold_products(const nv::scenarios& weighted, const std::vector<std::string>& products,
                             background& about);
void warn_of_outlying_sales(const nv::scenarios& weighted, const sales_history& history, background& about);

/// If the shop will sell from its stock on hand before the planned day comes.
void warn_of_stock_ahead(const sales_history& history, const nv::assortment& shop, background& about);

/// The products that have stock on hand, in quotes; or nothing.
std::string stocked_products(const nv::assortment& shop);

/// Of closed and nearly closed days, and of products that start late or never sell.
void warn_of_zeros(const nv::scenarios& weighted, const sales_history& history,
                   const std::vector<std::string>& products, background& about);

/// If the worst days are too few to trust.
void warn_of_thin_tail(double days_in_tail, std::string_view among, std::string_view remedy,
                       background& about);

}  // namespace planner
