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
    weekday,  ///< Seven, from Sunday.
    season = weekday + 7,
    year_ago = season + 2 * calendar_day::harmonics,  ///< The surprise of these days in earlier years.
    shop_holiday,  ///< This and the next three are the parts of `holiday_outlook`.
    shop_date,
    shop_movable,
    as_sunday,
    own_holiday,
    last_day,  ///< From here on, momentum.
    last_days,
    last_weeks,
    same_weekday,
    shop_last_day,
    shop_last_days,
    features
  };
};

struct scale_term {
  /// `busy` is the log of the mean over the size. The next three follow the size of recent errors.
  enum : std::size_t { level, busy, last_day, last_days, shop_last_days, holiday, features };
};

struct presence_term {
  enum : std::size_t {
    level,
    last_day,
    last_days,
    last_weeks,
    weekday,
    run,  ///< Of days away.
    holiday,
    as_sunday,
    momentum,
    quiet,  ///< How far the mean is below the size.
    features
  };
};

using prior_table = std::array<std::vector<coefficient_prior>, regressions>;

/// The priors before any pooling. With the rates of the tracks, they were fitted to the data that
/// docs/forecasts.md names.
inline prior_table first_priors(std::size_t features) {
  const float slow_renewal = 0.0002F;
  const float momentum_renewal = 0.0013F;
  std::vector<coefficient_prior> mean(mean_term::features + features, {0, 0.1F, 0.3F, 0.0002F});
  mean[mean_term::level] = {0, 0.5F, 0, 0};
  std::fill_n(&mean[mean_term::weekday], 7, coefficient_prior{0, 0.05F, 0.1F, 0.0002F});
  std::fill_n(&mean[mean_term::season], 2, coefficient_prior{0, 0.01F, 0.01F, 0.0002F});
  std::fill_n(&mean[mean_term::season + 2], 2 * calendar_day::harmonics - 2,
              coefficient_prior{0, 0.003F, 0.0012F, 0.0002F});
  mean[mean_term::year_ago] = {0.2F, 0.12F, 0.05F, slow_renewal};
  mean[mean_term::shop_holiday] = {0.95F, 0.01F, 0.005F, slow_renewal};
  mean[mean_term::shop_date] = {0.2F, 0.05F, 0.05F, slow_renewal};
  mean[mean_term::shop_movable] = {0.5F, 0.05F, 0.1F, slow_renewal};
  mean[mean_term::as_sunday] = {0.3F, 0.05F, 0.05F, slow_renewal};
  mean[mean_term::own_holiday] = {0.2F, 0.05F, 0.05F, slow_renewal};
  mean[mean_term::last_day] = {0.2F, 0.15F, 0.03F, momentum_renewal};
  mean[mean_term::last_days] = {0.3F, 0.01F, 0.012F, momentum_renewal};
  mean[mean_term::last_weeks] = {0.1F, 0.01F, 0.03F, momentum_renewal};
  mean[mean_term::same_weekday] = {0.1F, 0.01F, 0.03F, momentum_renewal};
  mean[mean_term::shop_last_day] = {0.05F, 0.01F, 0.03F, momentum_renewal};
  mean[mean_term::shop_last_days] = {0.05F, 0.01F, 0.03F, momentum_renewal};

  const float scale_renewal = 0.0003F;
  std::vector<coefficient_prior> scale(scale_term::features + features, {0, 0.001F, 0, 0});
  scale[scale_term::level] = {0.1F, 0.2F, 0.5F, 0.002F};
  scale[scale_term::busy] = {0.15F, 0.01F, 0.02F, scale_renewal};
  scale[scale_term::last_day] = {0.03F, 0.0008F, 0.01F, scale_renewal};
  scale[scale_term::last_days] = {0.3F, 0.01F, 0.05F, scale_renewal};
  scale[scale_term::shop_last_days] = {0.2F, 0.01F, 0.75F, scale_renewal};
  scale[scale_term::holiday] = {0.5F, 0.01F, 0.3F, scale_renewal};

  const float presence_renewal = 0.0013F;
  std::vector<coefficient_prior> presence(presence_term::features + features, {0, 0.5F, 1.0F, slow_renewal});
  presence[presence_term::level] = {4.0F, 0.5F, 2.0F, 0.005F};
  presence[presence_term::last_day] = {-2.5F, 0.3F, 2.0F, presence_renewal};
  presence[presence_term::last_days] = {-2.0F, 0.3F, 2.0F, presence_renewal};
  presence[presence_term::last_weeks] = {-0.5F, 0.3F, 2.0F, presence_renewal};
  presence[presence_term::weekday] = {-4.0F, 2.0F, 2.0F, presence_renewal};
  presence[presence_term::run] = {-0.8F, 0.3F, 2.0F, presence_renewal};
  presence[presence_term::holiday] = {-5.0F, 0.3F, 5.0F, presence_renewal};
  presence[presence_term::as_sunday] = {-4.0F, 0.3F, 2.0F, presence_renewal};
  presence[presence_term::momentum] = {0.5F, 0.3F, 2.0F, presence_renewal};
  presence[presence_term::quiet] = {0.3F, 0.3F, 2.0F, presence_renewal};
  return {mean, scale, presence};
}

}  // namespace newsvendor::detail
