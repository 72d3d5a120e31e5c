#pragma once

#include <Eigen/Core>
#include <chrono>
#include <optional>
#include <vector>

#include <newsvendor/multi/scenarios.hpp>

namespace newsvendor {

/// The day to forecast, or the run of days that one order must serve, and what is known of it in advance.
struct forecast_target {
  /// Unset, the next day on which the shop usually has a row: a week on, if the rows are weekly.
  std::optional<std::chrono::sys_days> date{};
  int cover_days = 1;  ///< Scenarios are sums over this many calendar days from `date`.
  /// As in `daily_history`, with a row for each covered day or one row for them all. What is left empty or
  /// NaN takes its usual value.
  Eigen::MatrixXd features{};
  std::vector<Eigen::MatrixXd> product_features{};
};

/// Why the forecast for the first covered day is what it is. Each has a row for each product, and their
/// product is the model's mean demand on that day. A factor of 1 has no effect.
struct forecast_reasons {
  Eigen::VectorXd level{};  ///< Demand on an ordinary day, at present.
  Eigen::VectorXd weekday{};
  Eigen::VectorXd season{};
  Eigen::VectorXd holiday{};
  Eigen::MatrixXd features{};  ///< A column for each feature: the shop's first, then the products' own.
  Eigen::VectorXd momentum{};  ///< What the last few days' surprises carry over.
  Eigen::VectorXd presence{};  ///< The probability that the product is on sale at all.
};

/// The forecasts that were made of the last open days, each from the days before it. A row for each day, and
/// a column for each product.
struct forecast_band {
  std::vector<std::chrono::sys_days> dates{};
  Eigen::MatrixXd low{};  ///< The 5% quantile.
  Eigen::MatrixXd mean{};
  Eigen::MatrixXd high{};  ///< The 95% quantile.
};

/// Joint scenarios, which `solve`, `evaluate` and `frontier` take as they are, and what lies behind them.
struct demand_forecast : scenarios {
  std::chrono::sys_days date{};  ///< The first covered day.
  int days_ahead = 1;            ///< From the last day of the history to `date`.
  int cover_days = 1;
  Eigen::Index days_learnt = 0;  ///< The open days of the history.
  /// Fewer than 28 open days were learnt. The scenarios then rest on a cautious prior more than on past
  /// errors.
  bool too_little_history = false;
  Eigen::VectorXd mean{};    ///< Of each product's scenarios.
  Eigen::VectorXd spread{};  ///< Their standard deviation.
  forecast_reasons reasons{};
  forecast_band recent{};  ///< As many days as `forecast_options::recent_days` asks for.
};

}  // namespace newsvendor
