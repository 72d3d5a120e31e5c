#pragma once

// The models of a few products, side by side, and the law of demand that they give for a day.

#include <Eigen/Core>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <limits>
#include <vector>

#include <newsvendor/forecast/daily_history.hpp>
#include <newsvendor/forecast/detail/calendar.hpp>
#include <newsvendor/forecast/detail/day_law.hpp>
#include <newsvendor/forecast/detail/floats.hpp>
#include <newsvendor/forecast/detail/pooled_filters.hpp>
#include <newsvendor/forecast/detail/shop_track.hpp>
#include <newsvendor/forecast/detail/terms.hpp>
#include <newsvendor/forecast/detail/tracks.hpp>

namespace newsvendor::detail {

/// What all products are told of a day.
struct day_context {
  const observed_day* day = nullptr;
  const shop_track* shop = nullptr;
  calendar_day calendar;
  holiday_outlook holiday{};
  bool weekly = false;
  int days_since = 1;                     ///< The last open day.
  float rows_between = 0;                 ///< That are not known, in a forecast further ahead than a row.
  std::vector<feature_scaler> scalers{};  ///< Of the shop's features, with this day learnt.
  std::vector<floats> features{};
};

/// A batch's forecast of a day, and the room to compute it in.
struct batch_forecast {
  std::array<regression_day, regressions> of;
  std::vector<feature_scaler> scalers{};  ///< Of the products' features, with this day learnt.
  day_law law{};
  floats holiday{};  ///< Parts of the log mean.
  floats momentum{};
  floats state{};
  floats dispersion{};  ///< Variance over mean, were the coefficients known.

  explicit batch_forecast(const prior_table& priors)
      : of{regression_day(priors[of_mean].size()), regression_day(priors[of_scale].size()),
           regression_day(priors[of_presence].size())} {}
};

class batch_predictor {
 public:
  batch_predictor(std::size_t first, std::size_t size, std::size_t own_features, const prior_table& priors)
      : first_(first),
        size_(size),
        filters_{filter_batch(priors[of_mean]), filter_batch(priors[of_scale]),
                 filter_batch(priors[of_presence])},
        scalers_(own_features) {}

  [[nodiscard]] const product_tracks& tracks() const { return own_; }
  [[nodiscard]] const filter_batch& filter(std::size_t which) const { return filters_[which]; }
  filter_batch& filter(std::size_t which) { return filters_[which]; }

  /// Writes the lanes to the batch's products, of all those that lie `stride` apart from `products` on.
  void scatter(floats values, double* products, Eigen::Index stride = 1) const {
    const lane_array each = lanes_of(values);
    for (std::size_t lane = 0; lane < size_; ++lane) {
      products[static_cast<Eigen::Index>(first_ + lane) * stride] = each[lane];
    }
  }

  void predict(const day_context& context, batch_forecast& made) const {
    set_features(context, made);
    predict_mean(context, made);
    predict_scale(context, made);
    predict_presence(context, made);
    made.law.set_mean(made.law.mean);
  }

 protected:
  /// Lanes without a product are NaN.
  template <std::convertible_to<float> Value>
  [[nodiscard]] floats gathered(const Value* products) const {
    lane_array each;
    if (size_ == batch_size) {
      for (std::size_t lane = 0; lane < batch_size; ++lane) {
        each[lane] = static_cast<float>(products[first_ + lane]);
      }
    } else {
      for (std::size_t lane = 0; lane < batch_size; ++lane) {
        each[lane] = lane < size_ ? static_cast<float>(products[first_ + lane])
                                  : std::numeric_limits<float>::quiet_NaN();
      }
    }
    return std::bit_cast<floats>(each);
  }

  /// The log factor that would turn this weekday into a Sunday.
  [[nodiscard]] floats to_sunday(const day_context& context) const {
    return filters_[of_mean].coefficient(mean_term::weekday) -
           filters_[of_mean].coefficient(mean_term::weekday + context.calendar.weekday);
  }

  std::size_t first_;
  std::size_t size_;
  std::array<filter_batch, regressions> filters_;
  std::vector<feature_scaler> scalers_;
  product_tracks own_{};
  product_memories memories_{};

 private:
  static constexpr float deepest_fall =
      200;  ///< No mean is below the product's size by more than this factor.

  void set_features(const day_context& context, batch_forecast& made) const {
    const std::size_t shared = context.features.size();
    made.scalers = scalers_;
    for (std::size_t feature = 0; feature < shared + scalers_.size(); ++feature) {
      const floats value = feature < shared
                               ? context.features[feature]
                               : made.scalers[feature - shared].learn(gathered(&context.day->product_features(
                                     0, static_cast<Eigen::Index>(feature - shared))));
      made.of[of_mean].x[mean_term::features + feature] = value;
      made.of[of_scale].x[scale_term::features + feature] = value;
      made.of[of_presence].x[presence_term::features + feature] = value;
    }
  }

  void predict_mean(const day_context& context, batch_forecast& made) const {
    const calendar_day& calendar = context.calendar;
    regression_day& mean = made.of[of_mean];
    floats* const x = mean.x.data();
    x[mean_term::level] = every(1);
    for (std::size_t day = 0; day < 7; ++day) {
      x[mean_term::weekday + day] =
          every(context.weekly ? 0 : (day == calendar.weekday ? 6.0F / 7 : -1.0F / 7));
    }
    for (std::size_t term = mean_term::season; const float wave : calendar.season) {
      x[term++] = every(wave);
    }
    x[mean_term::year_ago] =
        memories_.season[calendar.day_of_year / product_memories::days_in_season].values();
    x[mean_term::shop_holiday] = every(context.holiday.by_kind[calendar_day::main_key]);
    x[mean_term::shop_movable] = context.holiday.effect - x[mean_term::shop_holiday];
    x[mean_term::shop_date] = every(context.holiday.unproven);
    x[mean_term::as_sunday] = context.holiday.as_sunday * to_sunday(context);
    // Ordinary days can teach a negative coefficient, which must not turn last year's spike into a slump.
    const floats own_holiday = memories_.surprise[calendar.keys[calendar_day::main_key]].values();
    x[mean_term::own_holiday] =
        own_holiday > 0.55F && filters_[of_mean].coefficient(mean_term::own_holiday) < 0 ? floats{}
                                                                                         : own_holiday;
    const floats padding = 0.2F * own_.half_unit + 0.16F * own_.size;
    x[mean_term::last_day] = own_.last_day.log_ratio(padding);
    x[mean_term::last_days] = own_.last_days.log_ratio(0.4F * padding);
    x[mean_term::last_weeks] = own_.last_weeks.log_ratio(0.3F * padding);
    x[mean_term::same_weekday] = own_.weekday_surprise[calendar.weekday];
    x[mean_term::shop_last_day] = every(context.shop->last_day);
    x[mean_term::shop_last_days] = every(context.shop->last_days);
    const filter_batch& filter = filters_[of_mean];
    filter.predict(mean);
    made.holiday = filter.effect(mean, mean_term::shop_holiday, mean_term::last_day);
    const floats momentum = filter.effect(mean, mean_term::last_day, mean_term::features);
    made.momentum = within(momentum, -2.0F, 2.0F);
    mean.mean += made.momentum - momentum;
    made.state = filter.coefficient(mean_term::level) + made.momentum;
    made.law.mean = within(own_.origin * exponential(mean.mean), own_.size / deepest_fall,
                           at_least(own_.most() / 2, own_.size));
    made.law.most = own_.most();
  }

  void predict_scale(const day_context& context, batch_forecast& made) const {
    floats* const x = made.of[of_scale].x.data();
    x[scale_term::level] = every(1);
    x[scale_term::busy] = logarithm(made.law.mean / own_.size);
    x[scale_term::last_day] = own_.last_unrest;
    x[scale_term::last_days] = own_.unrest;
    x[scale_term::shop_last_days] = every(context.shop->unrest);
    x[scale_term::holiday] = every(context.holiday.doubt);
    filters_[of_scale].predict(made.of[of_scale]);
    // Variance over mean is about 1 for counts, and grows with the size for anything.
    const floats usual = 1.1F * own_.half_unit + 0.04F * own_.size;
    made.dispersion = usual * exponential(2 * within(made.of[of_scale].mean, -4.0F, 2.5F));
    const floats doubt = 0.5F * made.law.mean * at_most(made.of[of_mean].variance, 1.0F);
    made.law.scale = square_root((made.dispersion + doubt) * (1 / dispersion_per_squared_scale));
    made.law.half_unit = own_.half_unit;
  }

  void predict_presence(const day_context& context, batch_forecast& made) const {
    const absence_track& absence = own_.absence;
    const floats habit = absence.weekday[context.calendar.weekday];
    // The further ahead, the less the last day says beside the last weeks.
    const float faded = context.rows_between / (context.rows_between + 8.0F);
    floats* const x = made.of[of_presence].x.data();
    x[presence_term::level] = every(1);
    x[presence_term::last_day] = absence.last_day + faded * (absence.last_weeks - absence.last_day);
    x[presence_term::last_days] = absence.last_days + faded * (absence.last_weeks - absence.last_days);
    x[presence_term::last_weeks] = absence.last_weeks;
    x[presence_term::weekday] = habit;
    x[presence_term::run] = logarithm(1 + absence.run);
    x[presence_term::holiday] = memories_.absence[context.calendar.keys[calendar_day::main_key]].values();
    x[presence_term::as_sunday] = context.holiday.as_sunday * (absence.weekday[0] - habit);
    x[presence_term::momentum] = (1 - faded) * at_most(made.of[of_mean].x[mean_term::last_day], 0.0F);
    x[presence_term::quiet] = at_most(made.of[of_scale].x[scale_term::busy], 0.0F);
    filters_[of_presence].predict(made.of[of_presence]);
    made.law.presence = own_.started * context.holiday.open * logistic(made.of[of_presence].mean);
  }
};

}  // namespace newsvendor::detail
