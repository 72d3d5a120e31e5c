#pragma once

// One delivery for several days, without a forecast.
//
//     const nv::daily_history runs = nv::sum_runs(past, 3);
//     const nv::plan best = nv::solve(shop, runs.sales, nv::mean_cvar{});

#include <Eigen/Core>
#include <vector>

#include <newsvendor/forecast/daily_history.hpp>
#include <newsvendor/history/detail/rows.hpp>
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

/// The first rows of the whole runs, less those that lack a row on a weekday that mostly has one: as a closed
/// day is no ordinary day, a run over one is no ordinary run. If that leaves under half, all are kept.
inline day_list usual_runs(const daily_history& past, int days) {
  const day_list whole = rows_from(0, whole_runs(past, days));
  require(!whole.empty(), "cover_days", days, "must be at most the length of the history");
  const Eigen::Index start = day_number(past, 0);
  const Eigen::Index span = day_number(past, past.sales.count() - 1) - start;
  Eigen::Array<Eigen::Index, 7, 1> rows_by_weekday = Eigen::Array<Eigen::Index, 7, 1>::Zero();
  for (Eigen::Index row = 0; row < past.sales.count(); ++row) {
    ++rows_by_weekday[(day_number(past, row) - start) % 7];
  }
  day_list usual = whole;
  std::erase_if(usual, [&](Eigen::Index first) {
    Eigen::Index row = first;
    for (Eigen::Index day = day_number(past, first), end = day + days; day < end; ++day) {
      if (row < past.sales.count() && day_number(past, row) == day) {
        ++row;
      } else if (2 * rows_by_weekday[(day - start) % 7] > span / 7 + 1) {
        return true;
      }
    }
    return false;
  });
  return 2 * usual.size() < whole.size() ? whole : usual;
}

inline Eigen::MatrixXd run_sums(const daily_history& past, const day_list& firsts, int days) {
  Eigen::MatrixXd sums(std::ssize(firsts), past.sales.products());
  for (Eigen::Index run = 0; const Eigen::Index first : firsts) {
    sums.row(run++) = past.sales.demand().middleRows(first, rows_in_run(past, first, days)).colwise().sum();
  }
  return sums;
}

inline void validate_cover(const daily_history& past, int cover_days) {
  require(cover_days >= 1, "cover_days", cover_days, "must be at least 1");
  require(cover_days == 1 || cover_days % days_per_row(past) == 0, "cover_days", cover_days,
          "must be a multiple of 7, as the rows are weekly");
}

}  // namespace detail

/// A history whose rows are the sums over every run of `cover_days` calendar days, so the days of a run keep
/// their dependence. A run has the date, weight and features of its first day, and `day_weights` applies to
/// it as to a day. A weekly closing day adds nothing. Runs that reach past the last day are left out, and so
/// are those that lack a day on which the shop is mostly open, unless most do.
inline daily_history sum_runs(const daily_history& past, int cover_days) {
  validate(past);
  detail::validate_cover(past, cover_days);
  const detail::day_list firsts = detail::usual_runs(past, cover_days);
  return detail::history_with(detail::run_sums(past, firsts, cover_days), past, firsts);
}

}  // namespace newsvendor
