#pragma once

// Tomorrow is not an average day: weights that favour the past days most like it.
//
//     const nv::daily_history past{.sales = nv::scenarios{matrix}, .dates = dates};
//     const nv::scenarios tomorrow{matrix, nv::day_weights(past, {.same_weekday = true, .half_life = 90})};

#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <newsvendor/history/daily_history.hpp>
#include <newsvendor/model/errors.hpp>

namespace newsvendor {

/// Which past days count, and how much. The rules apply in this order.
struct day_weighting {
  std::optional<std::chrono::sys_days> since{};  ///< Leaves out the days before this one.
  bool skip_closed_days = false;                 ///< Leaves out the days on which nothing sold.
  bool same_weekday = false;
  /// Keeps this many days nearest in their features, and any as near as the last of them. Distance is
  /// Euclidean, with each feature measured in its standard deviation over the days that are still in.
  std::optional<std::size_t> neighbours{};
  std::optional<double> half_life{};  ///< In days: a weight is in proportion to 0.5^(age / half_life).
};

/// The day to plan for.
struct planned_day {
  std::optional<std::chrono::sys_days> date{};  ///< Unset, the day after the last.
  Eigen::VectorXd features{};                   ///< Needed for `neighbours`.
};

namespace detail {

using day_list = std::vector<Eigen::Index>;

inline void require_dates(const daily_history& past, bool needed, std::string_view purpose) {
  require(!needed || !past.dates.empty(), "the number of dates", 0,
          "must be one for each day to use " + std::string(purpose));
}

inline void validate_weighting(const daily_history& past, const day_weighting& rule) {
  validate(past);
  require_dates(past, rule.since.has_value(), "since");
  require_dates(past, rule.same_weekday, "same_weekday");
  require_dates(past, rule.half_life.has_value(), "half_life");
  if (rule.half_life) {
    require_positive("half_life", *rule.half_life);
  }
  if (rule.neighbours) {
    require(*rule.neighbours > 0, "neighbours", *rule.neighbours, "must be at least 1");
    require(past.features.size() > 0, "the number of features", 0, "must be at least 1 to use neighbours");
  }
}

inline std::chrono::sys_days date_of(const daily_history& past, Eigen::Index day) {
  return past.dates[static_cast<std::size_t>(day)];
}

/// The first `rows` days, less those that `since` and `skip_closed_days` leave out.
inline day_list usable_days(const daily_history& past, const day_weighting& rule, Eigen::Index rows) {
  day_list days;
  for (Eigen::Index day = 0; day < rows; ++day) {
    const bool too_early = rule.since && date_of(past, day) < *rule.since;
    if (!too_early && !(rule.skip_closed_days && nothing_sold(past.sales, day))) {
      days.push_back(day);
    }
  }
  return days;
}

inline Eigen::ArrayXd squared_distances(const Eigen::MatrixXd& features, const Eigen::VectorXd& target) {
  Eigen::ArrayXd distances = Eigen::ArrayXd::Zero(features.rows());
  for (Eigen::Index column = 0; column < features.cols(); ++column) {
    const Eigen::ArrayXd values = features.col(column);
    if (const double range = values.maxCoeff() - values.minCoeff(); range > 0) {
      const double spread = range * std::sqrt(((values - values.mean()) / range).square().mean());
      distances += ((values - target[column]) / spread).square();
    }
  }
  return distances;
}

inline day_list nearest_days(const daily_history& past, const day_list& days, const Eigen::VectorXd& target,
                             std::size_t count) {
  constexpr double rounding = 1e-9;  // 20.9 and 21.1 are equally near to 21, though not in binary.
  if (days.size() <= count) {
    return days;
  }
  const Eigen::ArrayXd distances =
      squared_distances(past.features(std::span(days), Eigen::indexing::all), target);
  std::vector<double> ranked(distances.begin(), distances.end());
  const auto farthest = ranked.begin() + static_cast<std::ptrdiff_t>(count) - 1;
  std::ranges::nth_element(ranked, farthest);
  day_list nearest;
  for (Eigen::Index position = 0; const Eigen::Index day : days) {
    if (distances[position++] <= *farthest * (1 + rounding)) {
      nearest.push_back(day);
    }
  }
  return nearest;
}

struct weighted_days {
  day_list days{};
  Eigen::VectorXd weights{};
};

/// Applies the rules after `usable_days`. The planned day has its date if the history has dates.
inline weighted_days weigh_days(const daily_history& past, const day_weighting& rule, day_list days,
                                const planned_day& planned) {
  std::erase_if(days, [&](Eigen::Index day) {
    return past.sales.probability(day) == 0 ||
           (rule.same_weekday && planned.date &&
            std::chrono::weekday{date_of(past, day)} != std::chrono::weekday{*planned.date});
  });
  require(!days.empty(),
          rule.same_weekday ? "the number of earlier days on the same weekday"
                            : "the number of earlier days to plan from",
          0, "must be at least 1");
  if (rule.neighbours) {
    days = nearest_days(past, days, planned.features, *rule.neighbours);
  }
  Eigen::VectorXd weights(std::ssize(days));
  std::ranges::transform(days, weights.begin(), [&](Eigen::Index day) {
    // Ages count from the newest day, so that a distant date cannot make every weight underflow.
    const double halvings =
        rule.half_life
            ? static_cast<double>((date_of(past, days.back()) - date_of(past, day)).count()) / *rule.half_life
            : 0;
    return (past.sales.weighted() ? past.sales.probability(day) : 1) * std::exp2(-halvings);
  });
  return {.days = days, .weights = weights / weights.maxCoeff()};
}

}  // namespace detail

/// A weight for each row of the history, the largest being 1. The planned day and later ones get 0, and have
/// no effect on the others. Throws `invalid_argument` if no day is left.
inline Eigen::VectorXd day_weights(const daily_history& past, const day_weighting& rule,
                                   planned_day planned = {}) {
  detail::validate_weighting(past, rule);
  detail::require_dates(past, planned.date.has_value(), "a planned date");
  if (rule.neighbours) {
    detail::require(planned.features.size() == past.features.cols(),
                    "the number of the planned day's features", planned.features.size(),
                    "must be that of the history, " + detail::number_text(past.features.cols()));
    for (const double value : planned.features) {
      detail::require_finite("a feature of the planned day", value);
    }
  }
  Eigen::Index earlier = past.sales.count();
  if (!past.dates.empty()) {
    const std::chrono::sys_days date = planned.date.value_or(past.dates.back() + std::chrono::days{1});
    planned.date = date;
    earlier = std::ranges::lower_bound(past.dates, date) - past.dates.begin();
  }
  const detail::weighted_days chosen =
      detail::weigh_days(past, rule, detail::usable_days(past, rule, earlier), planned);
  Eigen::VectorXd weights = Eigen::VectorXd::Zero(past.sales.count());
  weights(std::span(chosen.days)) = chosen.weights;
  return weights;
}

}  // namespace newsvendor
