#pragma once

// The ways in which a backtest makes scenarios from the days that a policy has seen.

#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <utility>

#include <newsvendor/forecast/forecaster.hpp>
#include <newsvendor/history/backtest_options.hpp>
#include <newsvendor/history/detail/rows.hpp>
#include <newsvendor/history/runs.hpp>
#include <newsvendor/history/weights.hpp>

namespace newsvendor::detail {

/// Each unknown cell takes the last known one of its product, or 0.
inline Eigen::MatrixXd carried_forward(Eigen::MatrixXd sales) {
  for (Eigen::Index product = 0; product < sales.cols(); ++product) {
    for (double last = 0; double& units : sales.col(product)) {
      last = units = std::isnan(units) ? last : units;
    }
  }
  return sales;
}

/// One order of a backtest, in rows of the history.
struct planned_run {
  Eigen::Index known = 0;  ///< It is planned from this many of the first rows.
  Eigen::Index first = 0;
  Eigen::Index rows = 1;
};

/// `seen` reaches to the end of the backtest, so a policy must keep to its known rows.
using run_policy = std::function<scenarios(const daily_history& seen, const planned_run& run)>;

struct earlier_runs {
  day_list firsts;
  Eigen::MatrixXd sums;  ///< A row for each known row, though only those of `firsts` count.

  /// The earlier days, or the sums over their runs.
  earlier_runs(const daily_history& seen, const planned_run& run, int cover_days)
      : firsts(rows_from(0, run.known)), sums(carried_forward(seen.sales.demand().topRows(run.known))) {
    if (cover_days > 1) {
      daily_history earlier{.sales = scenarios{Eigen::MatrixXd(sums)}};
      earlier.dates.assign(seen.dates.begin(),
                           seen.dates.begin() + std::min(run.known, std::ssize(seen.dates)));
      firsts = usual_runs(earlier, cover_days);
      sums(std::span(firsts), Eigen::indexing::all) = run_sums(earlier, firsts, cover_days);
    }
  }

  [[nodiscard]] Eigen::MatrixXd alike() const { return rows_of(sums, firsts); }
};

inline run_policy classical_policy(int cover_days) {
  return [cover_days](const daily_history& seen, const planned_run& run) {
    return scenarios{earlier_runs(seen, run, cover_days).alike()};
  };
}

inline run_policy mean_demand_policy(int cover_days) {
  return [cover_days](const daily_history& seen, const planned_run& run) {
    return scenarios{Eigen::MatrixXd(earlier_runs(seen, run, cover_days).alike().colwise().mean())};
  };
}

inline run_policy weighting_policy(const backtest_options& test) {
  return [&test](const daily_history& seen, const planned_run& run) {
    planned_day planned;
    if (!seen.dates.empty()) {
      planned.date = date_of(seen, run.first);
    }
    if (test.weighting.neighbours) {
      planned.features = seen.features.row(run.first);
    }
    const earlier_runs earlier(seen, run, test.cover_days);
    const weighted_days chosen = weigh_days(seen, test.weighting, earlier.firsts, planned);
    return scenarios{rows_of(earlier.sums, chosen.days), chosen.weights};
  };
}

inline forecast_target target_of(const daily_history& seen, const planned_run& run, int cover_days) {
  if (seen.dates.empty()) {
    return {.cover_days = cover_days, .features = rows_of(seen.features, rows_from(run.first, run.rows))};
  }
  return with_recorded_features(seen, {.date = date_of(seen, run.first), .cover_days = cover_days});
}

/// The user's policy gets a copy, so that it cannot reach a later day.
inline run_policy own_policy(const backtest_options& test) {
  return [&test](const daily_history& seen, const planned_run& run) {
    const daily_history earlier = history_of(seen, rows_from(0, run.known));
    const scenarios made = test.policy(earlier, target_of(seen, run, test.cover_days));
    return made.with_demand(Eigen::MatrixXd(made.demand()));
  };
}

/// One forecaster serves the whole backtest, and learns each row once.
class forecast_policy {
 public:
  forecast_policy(const backtest_options& test, int threads) : test_(&test), learner_({.threads = threads}) {}

  scenarios operator()(const daily_history& seen, const planned_run& run) {
    for (; learnt_ < run.known; ++learnt_) {
      learner_.learn(day_at(seen, learnt_));
    }
    // After a closure that outlasts the horizon, a day without figures brings the forecaster up to date.
    const int step = days_per_row(seen);
    const std::chrono::sys_days date = date_of(seen, run.first);
    if ((date - learner_.last_date().value_or(date)).count() > forecast_horizon * step) {
      observed_day unknown = day_at(seen, run.known - 1);
      unknown.date = date - std::chrono::days{(test_->days_ahead + step - 1) / step * step};
      unknown.sales.setConstant(std::numeric_limits<double>::quiet_NaN());
      learner_.learn(unknown);
    }
    const demand_forecast made = learner_.forecast(target_of(seen, run, test_->cover_days));
    return static_cast<const scenarios&>(made);
  }

 private:
  const backtest_options* test_;
  forecaster learner_;
  Eigen::Index learnt_ = 0;
};

inline run_policy chosen_policy(const backtest_options& test, int threads) {
  if (test.forecast) {
    return forecast_policy(test, threads);
  }
  return test.policy ? own_policy(test) : weighting_policy(test);
}

}  // namespace newsvendor::detail
