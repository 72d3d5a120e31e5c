#pragma once

// From dated sales to joint scenarios for a coming day. docs/forecasts.md has the equations.
//
//     const nv::daily_history past{.sales = nv::scenarios{matrix}, .dates = dates};
//     const nv::plan best = nv::solve(shop, nv::forecast(past), nv::mean_cvar{});
//
//     nv::forecaster learner;  // The same, a day at a time.
//     learner.learn(past);
//     learner.learn({.date = today, .sales = sold_today});
//     const nv::demand_forecast tomorrow = learner.forecast();

#include <Eigen/Core>
#include <chrono>
#include <optional>

#include <newsvendor/forecast/daily_history.hpp>
#include <newsvendor/forecast/demand_forecast.hpp>

namespace newsvendor {

/// How far past the last date a forecast may reach: in days, or in rows where those are weekly.
inline constexpr int forecast_horizon = 14;

struct forecast_options {
  Eigen::Index recent_days = 0;  ///< How many days of `demand_forecast::recent` to keep.
  /// With OpenMP, the most threads to use; 0 leaves it to OpenMP. The result does not depend on it.
  int threads = 0;
};

/// Learns a day at a time, in time and memory that do not grow with the days already learnt. The first day
/// fixes the numbers of products and features. A day on which nothing sold, though much should have, is taken
/// for a closed day.
class forecaster {
 public:
  explicit forecaster(const forecast_options& options = {});

  /// The date must be after `last_date()`. Throws `invalid_argument` for bad input, and then learns nothing.
  void learn(const observed_day& day);

  /// Learns the rows that are dated after `last_date()`, so a growing history may be given again and again.
  void learn(const daily_history& past);

  [[nodiscard]] std::optional<std::chrono::sys_days> last_date() const;

  /// Throws `invalid_argument` if no day was learnt, or the target is not within `forecast_horizon`.
  [[nodiscard]] demand_forecast forecast(const forecast_target& target = {}) const;
};

/// Learns the days of `past` that lie before the target, and forecasts it. If the history has rows for the
/// target, their features serve where the target gives none.
demand_forecast forecast(const daily_history& past, const forecast_target& target = {},
                         const forecast_options& options = {});

}  // namespace newsvendor
