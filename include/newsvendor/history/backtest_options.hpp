#pragma once

#include <cstddef>
#include <functional>

#include <newsvendor/forecast/daily_history.hpp>
#include <newsvendor/forecast/demand_forecast.hpp>
#include <newsvendor/history/weights.hpp>
#include <newsvendor/multi/scenarios.hpp>

namespace newsvendor {

/// Makes the scenarios for a target from the days before it. Each call's `past` extends the last call's, so a
/// policy may keep what it has learnt. The scenarios may view `past`. An undated history gives no date.
using scenario_policy = std::function<scenarios(const daily_history& past, const forecast_target& target)>;

struct backtest_options {
  std::size_t days = 0;  ///< How many of the last days to plan and score.
  /// For the chosen policy. A day that `since` or `skip_closed_days` leaves out is no part of the history: no
  /// policy learns from it, and it is not scored. The other rules exclude `forecast` and `policy`.
  day_weighting weighting{};
  std::function<void(std::size_t days_done)> on_day{};  ///< Called on the caller's thread.
  bool forecast = false;                                ///< The chosen policy plans from a `forecaster`.
  scenario_policy policy{};                             ///< Or it plans from these scenarios.
  /// The history is the true demand. Of a scored day, each policy sees only what its own stock let it sell,
  /// marked as sold out where that was all of it.
  bool closed_loop = false;
  int days_ahead = 1;  ///< A day is planned from the days at least this long before it.
  /// Each order serves this many days. The last `days` are cut into such runs, and each is scored as one.
  /// Runs that `sum_runs` would leave out are not scored.
  int cover_days = 1;
};

}  // namespace newsvendor
