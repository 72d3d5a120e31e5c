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
#include <algorithm>
#include <chrono>
#include <memory>
#include <optional>

#include <newsvendor/forecast/daily_history.hpp>
#include <newsvendor/forecast/demand_forecast.hpp>
#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/model/errors.hpp>

namespace newsvendor {
namespace detail {
struct shop_model;
}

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
  explicit forecaster(const forecast_options& options = {}) : options_(options) {
    detail::require(options.recent_days >= 0, "recent_days", options.recent_days, "must be at least 0");
    detail::require(options.threads >= 0, "threads", options.threads, "must be at least 0");
  }

  /// The date must be after `last_date()`. Throws `invalid_argument` for bad input, and then learns nothing.
  NEWSVENDOR_ENTRY void learn(const observed_day& day);

  /// Learns the rows that are dated after `last_date()`, so a growing history may be given again and again.
  /// With `before`, it stops short of that date.
  void learn(const daily_history& past, std::optional<std::chrono::sys_days> before = {}) {
    detail::validate_shapes(past);
    detail::require(!past.dates.empty(), "the number of dates", 0, "must be one for each day to forecast");
    const std::optional<std::chrono::sys_days> last = last_date();
    for (auto date = last ? std::ranges::upper_bound(past.dates, *last) : past.dates.begin();
         date != past.dates.end() && !(before && *date >= *before); ++date) {
      learn(detail::day_at(past, date - past.dates.begin()));
    }
  }

  [[nodiscard]] NEWSVENDOR_ENTRY std::optional<std::chrono::sys_days> last_date() const;

  /// Throws `invalid_argument` if no day was learnt, or the target is not within `forecast_horizon`.
  [[nodiscard]] NEWSVENDOR_ENTRY demand_forecast forecast(const forecast_target& target = {}) const;

 private:
  forecast_options options_;
  std::shared_ptr<detail::shop_model> model_;  ///< Copies share it until one of them learns.
};

namespace detail {

/// Gives a dated target the features that the history has for its days, unless it has its own.
inline forecast_target with_recorded_features(const daily_history& past, forecast_target target) {
  if (!target.date || past.dates.empty() || *target.date > past.dates.back()) {
    return target;
  }
  const int step = days_per_row(past);
  const auto rows_for = [&](const Eigen::MatrixXd& recorded) {
    Eigen::MatrixXd rows =
        Eigen::MatrixXd::Constant(std::clamp(target.cover_days / step, 1, 366), recorded.cols(), NAN);
    for (Eigen::Index row = 0; row < rows.rows(); ++row) {
      const std::chrono::sys_days date = *target.date + std::chrono::days{row * step};
      if (const auto found = std::ranges::lower_bound(past.dates, date);
          found != past.dates.end() && *found == date) {
        rows.row(row) = recorded.row(found - past.dates.begin());
      }
    }
    return rows;
  };
  if (target.features.size() == 0 && past.features.size() > 0) {
    target.features = rows_for(past.features);
  }
  if (target.product_features.empty()) {
    for (const Eigen::MatrixXd& feature : past.product_features) {
      target.product_features.push_back(rows_for(feature));
    }
  }
  return target;
}

}  // namespace detail

/// Learns the days of `past` that lie before the target, and forecasts it. If the history has rows for the
/// target, their features serve where the target gives none.
inline demand_forecast forecast(const daily_history& past, const forecast_target& target = {},
                                const forecast_options& options = {}) {
  forecaster learner(options);
  learner.learn(past, target.date);
  return learner.forecast(detail::with_recorded_features(past, target));
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/forecast/detail/forecaster_members.hpp>
#endif
