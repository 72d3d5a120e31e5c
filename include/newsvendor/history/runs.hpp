#pragma once

// One delivery for several days, without a forecast.
//
//     const nv::daily_history runs = nv::sum_runs(past, 3);
//     const nv::plan best = nv::solve(shop, runs.sales, nv::mean_cvar{});

#include <Eigen/Core>
#include <chrono>
#include <cstddef>
#include <utility>

#include <newsvendor/forecast/daily_history.hpp>
#include <newsvendor/model/errors.hpp>
#include <newsvendor/multi/scenarios.hpp>

namespace newsvendor {
namespace detail {

/// How many rows lie in the `days` calendar days from this row's date.
inline Eigen::Index rows_in_run(const daily_history& past, Eigen::Index first, int days) {
  Eigen::Index end = first;
  while (end < past.sales.count() && day_number(past, end) < day_number(past, first) + days) {
    ++end;
  }
  return end - first;
}

/// How many of the first rows start a run that ends within the history.
inline Eigen::Index whole_runs(const daily_history& past, int days) {
  const Eigen::Index end = day_number(past, past.sales.count() - 1) + days_per_row(past);
  Eigen::Index runs = past.sales.count();
  while (runs > 0 && day_number(past, runs - 1) + days > end) {
    --runs;
  }
  return runs;
}

inline void validate_cover(const daily_history& past, int cover_days) {
  require(cover_days >= 1, "cover_days", cover_days, "must be at least 1");
  require(cover_days == 1 || cover_days % days_per_row(past) == 0, "cover_days", cover_days,
          "must be a multiple of 7, as the rows are weekly");
}

}  // namespace detail

/// A history whose rows are the sums over every run of `cover_days` calendar days, so the days of a run keep
/// their dependence. A run has the date, weight and features of its first day, and `day_weights` applies to
/// it as to a day. A date without a row adds nothing. Runs that reach past the last day are left out.
inline daily_history sum_runs(const daily_history& past, int cover_days) {
  validate(past);
  detail::validate_cover(past, cover_days);
  const Eigen::Index runs = detail::whole_runs(past, cover_days);
  detail::require(runs > 0, "cover_days", cover_days, "must be at most the length of the history");
  Eigen::MatrixXd sums(runs, past.sales.products());
  for (Eigen::Index first = 0; first < runs; ++first) {
    sums.row(first) =
        past.sales.demand().middleRows(first, detail::rows_in_run(past, first, cover_days)).colwise().sum();
  }
  daily_history summed{.sales = past.sales.weighted()
                                    ? scenarios{std::move(sums), past.sales.probabilities().head(runs)}
                                    : scenarios{std::move(sums)}};
  if (!past.dates.empty()) {
    summed.dates.assign(past.dates.begin(), past.dates.begin() + runs);
  }
  if (past.features.size() > 0) {
    summed.features = past.features.topRows(runs);
  }
  return summed;
}

}  // namespace newsvendor
