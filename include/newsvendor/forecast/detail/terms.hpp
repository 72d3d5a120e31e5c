#pragma once

// The terms of the forecaster's three regressions, and their priors. The given features follow the last term
// of each. docs/forecasts.md explains them.

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <newsvendor/forecast/detail/calendar.hpp>
#include <newsvendor/forecast/detail/pooled_filters.hpp>

namespace newsvendor::detail {

/// For the logarithms of the mean and of the scale, and the log odds of being on sale.
enum regression : std::size_t { of_mean, of_scale, of_presence, regressions };

struct mean_term {
  enum : std::size_t {
    level,
    weekday,
    season = weekday + 7,
    shop_holiday = season + 2 * calendar_day::harmonics,
    shop_date,
    own_holiday,
    last_day,
    last_days,
    last_weeks,
    same_weekday,
    shop_last_day,
    shop_last_days,
    features
  };
};

struct scale_term {
  enum : std::size_t {
    level,
    busy,
    weekday,
    last_days,
    shop_last_days,
    holiday,
    momentum,
    absence,
    features
  };
};

struct presence_term {
  enum : std::size_t { level, last_day, last_days, last_weeks, weekday, run, holiday, momentum, features };
};

using prior_table = std::array<std::vector<coefficient_prior>, regressions>;

inline prior_table first_priors(std::size_t features) {
  std::vector<coefficient_prior> mean(mean_term::features + features, {0, 0.01F, 0.03F, 2e-4F});
  mean[mean_term::level] = {0, 0.5F, 0, 0};
  std::fill_n(&mean[mean_term::weekday], 7, coefficient_prior{0, 0.02F, 0.1F, 5e-4F});
  for (std::size_t term = 0; term < 2 * calendar_day::harmonics; ++term) {
    mean[mean_term::season + term] = {0, 0.004F, 0.004F, 2e-4F};
  }
  mean[mean_term::shop_holiday] = {0.6F, 0.05F, 0.05F, 2e-4F};
  mean[mean_term::shop_date] = {0.2F, 0.05F, 0.05F, 2e-4F};
  mean[mean_term::own_holiday] = {0.3F, 0.05F, 0.05F, 2e-4F};
  mean[mean_term::last_day] = {0.1F, 0.01F, 0.03F, 5e-4F};
  mean[mean_term::last_days] = {0.3F, 0.01F, 0.03F, 5e-4F};
  mean[mean_term::last_weeks] = {0.1F, 0.01F, 0.03F, 5e-4F};
  mean[mean_term::same_weekday] = {0.1F, 0.01F, 0.03F, 5e-4F};
  mean[mean_term::shop_last_day] = {0.05F, 0.01F, 0.03F, 5e-4F};
  mean[mean_term::shop_last_days] = {0.05F, 0.01F, 0.03F, 5e-4F};

  std::vector<coefficient_prior> scale(scale_term::features + features, {0, 0.005F, 0.03F, 2e-4F});
  scale[scale_term::level] = {0.1F, 0.2F, 0.5F, 2e-3F};
  scale[scale_term::busy] = {0.15F, 0.01F, 0.05F, 2e-4F};
  scale[scale_term::weekday] = {0.5F, 0.01F, 0.05F, 2e-4F};
  scale[scale_term::last_days] = {0.3F, 0.01F, 0.05F, 2e-4F};
  scale[scale_term::shop_last_days] = {0.2F, 0.01F, 0.05F, 2e-4F};
  scale[scale_term::holiday] = {0.5F, 0.01F, 0.3F, 2e-4F};
  scale[scale_term::momentum] = {0.2F, 0.01F, 0.05F, 2e-4F};
  scale[scale_term::absence] = {0.3F, 0.01F, 0.05F, 2e-4F};

  std::vector<coefficient_prior> presence(presence_term::features + features, {0, 0.5F, 1.0F, 2e-4F});
  presence[presence_term::level] = {5.0F, 0.5F, 2.0F, 2e-3F};
  presence[presence_term::last_day] = {-2.5F, 0.3F, 2.0F, 5e-4F};
  presence[presence_term::last_days] = {-2.0F, 0.3F, 2.0F, 5e-4F};
  presence[presence_term::last_weeks] = {-0.5F, 0.3F, 2.0F, 5e-4F};
  presence[presence_term::weekday] = {-4.0F, 2.0F, 2.0F, 5e-4F};
  presence[presence_term::run] = {-0.8F, 0.3F, 2.0F, 5e-4F};
  presence[presence_term::holiday] = {-5.0F, 0.3F, 2.0F, 5e-4F};
  presence[presence_term::momentum] = {0.5F, 0.3F, 2.0F, 5e-4F};
  return {mean, scale, presence};
}

}  // namespace newsvendor::detail
