#pragma once

// Running summaries of the past, from which the regressors of a day are made.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <newsvendor/forecast/detail/calendar.hpp>

namespace newsvendor::detail {

/// One step of exponential smoothing.
inline void follow(float& average, float value, float rate) { average += rate * (value - average); }

/// A number within ±32 to three decimals, in two bytes. Most of the forecaster's memory is made of these.
class compact {
 public:
  compact() = default;
  explicit compact(float value)
      : steps_(static_cast<std::int16_t>(std::clamp(value, -31.9F, 31.9F) * 1024 +
                                         std::copysign(0.5F, value))) {}

  static compact unknown() {
    compact none;
    none.steps_ = INT16_MIN;
    return none;
  }

  [[nodiscard]] bool known() const { return steps_ != INT16_MIN; }
  [[nodiscard]] float value() const { return static_cast<float>(steps_) / 1024; }

 private:
  std::int16_t steps_ = 0;
};

/// Standardises a feature by its values so far, so that no later day can reach an earlier forecast.
class feature_scaler {
 public:
  /// A flag stays as it is. An unknown value is the usual one.
  [[nodiscard]] float scaled(double value) const {
    if (std::isnan(value)) {
      return static_cast<float>(is_flag_ ? mean_ : 0);
    }
    if (is_flag_ && (value == 0 || value == 1)) {
      return static_cast<float>(value);
    }
    feature_scaler with_it = *this;
    with_it.learn(value);
    const double score = with_it.variance_ > 0 ? (value - with_it.mean_) / std::sqrt(with_it.variance_) : 0;
    return static_cast<float>(0.3 * std::clamp(score, -3.0, 3.0));
  }

  void learn(double value) {
    if (!std::isnan(value)) {
      is_flag_ = is_flag_ && (value == 0 || value == 1);
      count_ = std::min(count_ + 1, 730.0F);
      const double step = (value - mean_) / count_;
      variance_ += step * (value - mean_ - step) - variance_ / count_;
      mean_ += step;
    }
  }

 private:
  double mean_ = 0;
  double variance_ = 0;
  float count_ = 0;
  bool is_flag_ = true;
};

/// What the days with one calendar key did in earlier years.
struct shop_memory {
  float surprise = 0;  ///< The mean log ratio of sales to the forecast without holidays.
  float squared = 0;
  float years = 0;

  void learn(float value) {
    years = 0.8F * years + 1;
    follow(surprise, value, 1 / years);
    follow(squared, value * value, 1 / years);
  }

  /// The part of it that is likely to recur: what stands out from `noise`, a variance, and from the years'
  /// disagreement.
  [[nodiscard]] float recurring(float noise) const {
    const float signal = years * surprise * surprise;
    return surprise * signal / (signal + 3.0F * noise + 2.0F * (squared - surprise * surprise) + 1e-9F);
  }
};

struct own_memory {
  compact surprise{};  ///< Beyond the shop's.
  compact absence{};   ///< Beyond what its last days foretold.
};

struct shop_track {
  float last_day = 0;  ///< Log ratios of all sales to their forecasts without momentum.
  float last_days = 0;
  float unrest = 0;     ///< How far the errors of the last days exceeded their scale.
  float noise = 0.02F;  ///< The variance of the shop's daily surprise.
  std::array<shop_memory, calendar_day::keys> memory{};
  std::array<shop_memory, calendar_day::floating_keys> floating{};
};

/// Smoothed sales over smoothed forecasts.
struct running_ratio {
  float sold = 0;
  float expected = 0;

  void learn(float sales, float forecast, float rate) {
    follow(sold, sales, rate);
    follow(expected, forecast, rate);
  }

  /// `padding` is added to both, so that a few units prove little.
  [[nodiscard]] float logarithm(float padding) const {
    return std::log((sold + padding) / (expected + padding));
  }
};

struct product_track {
  bool started = false;
  bool whole = true;
  float days = 0;                           ///< On sale; before the first sale, those without one.
  float log_origin = 0;                     ///< What the level is measured from.
  float size = 1;                           ///< The mean over some months.
  float dispersion = 1;                     ///< Variance over mean, on the last day.
  std::array<running_ratio, 3> momentum{};  ///< Over a day, some days and some weeks.
  std::array<float, 7> weekday_surprise{};
  float unrest = 0;
  std::array<float, 7> weekday_unrest{};
  std::array<float, 3>
      absence{};  ///< The chance that it was not on sale: over a day, some days and some weeks.
  std::array<float, 7> weekday_absence{};
  float absent_run = 0;
  std::uint64_t seed = 0;  ///< Made from its own sales, so that the order of the products does not matter.
};

}  // namespace newsvendor::detail
