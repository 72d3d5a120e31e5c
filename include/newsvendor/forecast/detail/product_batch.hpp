#pragma once

// The models of a few products, which are predicted and updated side by side.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <newsvendor/forecast/daily_history.hpp>
#include <newsvendor/forecast/detail/calendar.hpp>
#include <newsvendor/forecast/detail/day_law.hpp>
#include <newsvendor/forecast/detail/pooled_filters.hpp>
#include <newsvendor/forecast/detail/terms.hpp>
#include <newsvendor/forecast/detail/tracks.hpp>

namespace newsvendor::detail {

/// What all products are told of a day.
struct day_context {
  const observed_day* day = nullptr;
  calendar_day calendar;
  bool weekly = false;
  std::vector<float> features{};  ///< The shop's, scaled.
  float holiday = 0;              ///< The log factor that the shop's memories foretell.
  float date = 0;                 ///< Their plain sum.
  float holiday_doubt = 0;
  float memory_rate = 1;
  float easter_rate = 1;
  const shop_track* shop = nullptr;
};

/// What the products tell the shop of a day.
struct day_totals {
  double sold = 0;      ///< These three weigh each product by its precision.
  double ordinary = 0;  ///< The forecast without holidays.
  double steady = 0;    ///< The forecast without momentum.
  double unrest = 0;
  double errors = 0;
  double squared_errors = 0;
  double counted = 0;
  double log_chance_of_nothing = 0;
  double sellers = 0;  ///< How many products were expected to sell.

  void operator+=(const day_totals& other) {
    sold += other.sold;
    ordinary += other.ordinary;
    steady += other.steady;
    unrest += other.unrest;
    errors += other.errors;
    squared_errors += other.squared_errors;
    counted += other.counted;
    log_chance_of_nothing += other.log_chance_of_nothing;
    sellers += other.sellers;
  }
};

/// What scenarios are later made of.
struct past_cell {
  compact error = compact::unknown();  ///< The log odds of the forecast's distribution function at the sales.
  compact state = compact::unknown();  ///< The forecast's log level and momentum.
};

/// A batch's forecast of a day, and the room to compute it in.
struct batch_forecast {
  std::array<std::vector<batch_values>, regressions> x{};
  std::array<std::vector<batch_values>, regressions> gain{};
  std::array<batch_prediction, regressions> predicted{};
  std::array<day_law, batch_size> laws{};
  batch_values holiday{};  ///< Parts of the log mean.
  batch_values momentum{};
  batch_values dispersion{};  ///< Variance over mean, were the coefficients known.

  explicit batch_forecast(const prior_table& priors) {
    for (std::size_t which = 0; which < regressions; ++which) {
      x[which].resize(priors[which].size());
      gain[which].resize(priors[which].size());
    }
  }
};

class product_batch {
 public:
  product_batch(std::size_t first, std::size_t size, std::size_t own_features, const prior_table& priors)
      : first_(first),
        size_(size),
        filters_{filter_batch(priors[of_mean]), filter_batch(priors[of_scale]),
                 filter_batch(priors[of_presence])},
        scalers_(own_features),
        memory_(calendar_day::keys) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Eigen::Index product(std::size_t lane) const {
    return static_cast<Eigen::Index>(first_ + lane);
  }
  [[nodiscard]] const product_track& track(std::size_t lane) const { return tracks_[lane]; }
  filter_batch& filter(std::size_t which) { return filters_[which]; }

  /// The part of the log mean that the terms in [first, end) make.
  [[nodiscard]] float effect(const batch_forecast& made, std::size_t lane, std::size_t first,
                             std::size_t end) const {
    float sum = 0;
    for (std::size_t term = first; term < end; ++term) {
      sum += filters_[of_mean].coefficient(term, lane) * made.x[of_mean][term].of[lane];
    }
    return sum;
  }

  [[nodiscard]] float state(const batch_forecast& made, std::size_t lane) const {
    return filters_[of_mean].coefficient(mean_term::level, lane) + made.momentum.of[lane];
  }

  void predict(const day_context& context, batch_forecast& made) const {
    const auto run = [&](regression which) {
      made.predicted[which] = filters_[which].predict(made.x[which].data(), made.gain[which].data());
    };
    set_shared_regressors(context, made);
    for (std::size_t lane = 0; lane < size_; ++lane) {
      set_mean_regressors(context, lane, made);
    }
    run(of_mean);
    for (std::size_t lane = 0; lane < size_; ++lane) {
      const product_track& own = tracks_[lane];
      made.holiday.of[lane] = effect(made, lane, mean_term::shop_holiday, mean_term::last_day);
      made.momentum.of[lane] = effect(made, lane, mean_term::last_day, mean_term::features);
      made.laws[lane].mean = std::clamp(std::exp(own.log_origin + made.predicted[of_mean].mean.of[lane]),
                                        own.size / widest_swing, own.size * widest_swing);
      set_other_regressors(context, lane, made);
    }
    run(of_scale);
    run(of_presence);
    for (std::size_t lane = 0; lane < size_; ++lane) {
      finish_law(lane, made);
    }
  }

  /// `cells` has one for each product of the shop.
  day_totals learn(const day_context& context, const batch_forecast& made, std::span<past_cell> cells) {
    day_totals totals;
    corrections found;
    for (std::size_t lane = 0; lane < size_; ++lane) {
      cells[first_ + lane] = learn_product(context, made, lane, found, totals);
      for (Eigen::Index column = 0; auto& scalers : scalers_) {
        scalers[lane].learn(context.day->product_features(product(lane), column++));
      }
    }
    for (std::size_t which = 0; which < regressions; ++which) {
      filters_[which].update(made.gain[which].data(), found.step[which], found.shrink[which]);
    }
    for (std::size_t lane = 0; lane < size_; ++lane) {
      float& variance = filters_[of_mean].variance(mean_term::level).of[lane];
      variance = std::max(variance, std::min(variance + found.drift.of[lane], 0.5F));
    }
    return totals;
  }

 private:
  /// No forecast is further than this factor from the product's size.
  static constexpr float widest_swing = 200;

  struct corrections {
    std::array<batch_values, regressions> step{};
    std::array<batch_values, regressions> shrink{};
    batch_values drift{};

    /// From the slope and the curvature of the day's log likelihood in a linear predictor.
    void set(const batch_forecast& made, regression which, std::size_t lane, float score, float information) {
      const float damping = 1 / (1 + information * made.predicted[which].variance.of[lane]);
      step[which].of[lane] = score * damping;
      shrink[which].of[lane] = information * damping;
    }
  };

  /// A day's sales, read in the light of their forecast.
  struct reading {
    float on_sale = 1;  ///< The probability that the product was.
    float demand = 0;   ///< Raised if it sold out, and cut if it is an outlier.
    float uncut = 0;
    float information = 1;  ///< The share of a day's that is left by selling out.
    float value = 0;        ///< Standard logistic, if on sale.
    float error = 0;
  };

  static void set_shared_regressors(const day_context& context, batch_forecast& made) {
    const auto set = [&](regression which, std::size_t term, float value) {
      for (float& each : made.x[which][term].of) {
        each = value;
      }
    };
    set(of_mean, mean_term::level, 1);
    for (std::size_t day = 0; day < 7; ++day) {
      set(of_mean, mean_term::weekday + day,
          context.weekly ? 0 : (day == context.calendar.weekday ? 6.0F : -1.0F) / 7);
    }
    for (std::size_t term = mean_term::season; const float wave : context.calendar.season) {
      set(of_mean, term++, wave);
    }
    set(of_mean, mean_term::shop_holiday, context.holiday);
    set(of_mean, mean_term::shop_date, context.date - context.holiday);
    set(of_mean, mean_term::shop_last_day, context.shop->last_day);
    set(of_mean, mean_term::shop_last_days, context.shop->last_days);
    set(of_scale, scale_term::level, 1);
    set(of_scale, scale_term::shop_last_days, context.shop->unrest);
    set(of_scale, scale_term::holiday, context.holiday_doubt);
    set(of_presence, presence_term::level, 1);
    for (std::size_t feature = 0; feature < context.features.size(); ++feature) {
      set(of_mean, mean_term::features + feature, context.features[feature]);
    }
  }

  void set_mean_regressors(const day_context& context, std::size_t lane, batch_forecast& made) const {
    const product_track& own = tracks_[lane];
    batch_values* const x = made.x[of_mean].data();
    x[mean_term::own_holiday].of[lane] = memory_[context.calendar.date_key][lane].surprise.value() +
                                         memory_[context.calendar.easter_key][lane].surprise.value();
    const float padding = 0.5F * own.dispersion + 0.02F * own.size;
    x[mean_term::last_day].of[lane] = own.momentum[0].logarithm(padding);
    x[mean_term::last_days].of[lane] = own.momentum[1].logarithm(0.4F * padding);
    x[mean_term::last_weeks].of[lane] = own.momentum[2].logarithm(0.15F * padding);
    x[mean_term::same_weekday].of[lane] = own.weekday_surprise[context.calendar.weekday];
    for (std::size_t feature = 0; feature < scalers_.size(); ++feature) {
      x[mean_term::features + context.features.size() + feature].of[lane] = scalers_[feature][lane].scaled(
          context.day->product_features(product(lane), static_cast<Eigen::Index>(feature)));
    }
  }

  void set_other_regressors(const day_context& context, std::size_t lane, batch_forecast& made) const {
    const product_track& own = tracks_[lane];
    const std::size_t weekday = context.calendar.weekday;
    batch_values* const scale = made.x[of_scale].data();
    scale[scale_term::busy].of[lane] = std::log(made.laws[lane].mean / own.size);
    scale[scale_term::weekday].of[lane] = own.weekday_unrest[weekday];
    scale[scale_term::last_days].of[lane] = own.unrest;
    scale[scale_term::momentum].of[lane] = std::abs(made.momentum.of[lane]);
    scale[scale_term::absence].of[lane] = own.absence[1];
    batch_values* const presence = made.x[of_presence].data();
    presence[presence_term::last_day].of[lane] = own.absence[0];
    presence[presence_term::last_days].of[lane] = own.absence[1];
    presence[presence_term::last_weeks].of[lane] = own.absence[2];
    presence[presence_term::weekday].of[lane] = own.weekday_absence[weekday];
    presence[presence_term::run].of[lane] = own.absent_run > 0 ? std::log(1 + own.absent_run) : 0;
    presence[presence_term::holiday].of[lane] = memory_[context.calendar.date_key][lane].absence.value() +
                                                memory_[context.calendar.easter_key][lane].absence.value();
    presence[presence_term::momentum].of[lane] =
        std::min(0.0F, made.x[of_mean][mean_term::last_day].of[lane]);
    for (std::size_t feature = 0; feature < context.features.size() + scalers_.size(); ++feature) {
      scale[scale_term::features + feature].of[lane] = presence[presence_term::features + feature].of[lane] =
          made.x[of_mean][mean_term::features + feature].of[lane];
    }
  }

  void finish_law(std::size_t lane, batch_forecast& made) const {
    const product_track& own = tracks_[lane];
    day_law& law = made.laws[lane];
    law.half_unit = own.whole ? 0.5F : 0;
    const float usual = 1.6F * law.half_unit + 0.08F * own.size;
    const float dispersion =
        usual * std::exp(2 * std::clamp(made.predicted[of_scale].mean.of[lane], -3.5F, 3.0F));
    const float doubt = 1.0F * law.mean * std::min(made.predicted[of_mean].variance.of[lane], 1.0F);
    made.dispersion.of[lane] = dispersion;
    law.scale = std::sqrt((dispersion + doubt) / dispersion_per_squared_scale);
    law.presence = own.started ? logistic(made.predicted[of_presence].mean.of[lane]) : 0;
    law = law.with_mean(law.mean);
  }

  /// Sales stand for an interval of demand: they are rounded, or 0, or sold out. The error is drawn from that
  /// interval, which makes it logistic if the forecast is right (Dunn and Smyth, 1996).
  static reading read(const day_law& law, float sales, bool sold_out, float draw) {
    const float upper = sold_out ? 0 : law.exceeds(sales + law.half_unit);
    const float lower = sales > 0 ? law.exceeds(sales - law.half_unit) : 1;
    const float chance = upper + draw * (lower - upper);
    reading seen{.demand = sales, .value = error_exceeded_with(chance)};
    if (sales > 0) {
      seen.error = error_exceeded_with(law.presence * chance);
    } else {
      const float nothing = 1 - law.presence * upper;
      seen.on_sale = law.presence * (1 - upper) / std::max(nothing, 1e-9F);
      seen.error = error_exceeded_with(1 - (1 - draw) * nothing);
    }
    if (sold_out) {
      const float from = std::clamp(law.standardised(sales - law.half_unit), -largest_error, largest_error);
      const float tail_mean = from + std::log1p(std::exp(-from)) * (1 + std::exp(from));
      seen.demand = std::max(sales, law.units_at(tail_mean) + law.scale * law.scale * (1 + 2.3F * lower));
      seen.information = std::min(1.0F, 2.0F * lower * (1 - lower));
    }
    seen.uncut = seen.demand;
    seen.demand = std::clamp(
        seen.demand, law.units_at(-6.0F),
        std::max(law.units_at(7.0F), law.mean + 3.0F * dispersion_per_squared_scale * law.scale * law.scale));
    return seen;
  }

  static void start(product_track& own, float sales) {
    // A single unit after many days without one is a slow seller's, and not a launch.
    own.size = own.whole && sales <= 2 ? sales / (1 + std::min(own.days, 5.0F)) : sales;
    own.log_origin = std::log(own.size);
    own.dispersion = own.size;
    own.days = 0;
    own.started = true;
  }

  past_cell learn_product(const day_context& context, const batch_forecast& made, std::size_t lane,
                          corrections& found, day_totals& totals) {
    constexpr double least_sale = 1e-15;
    product_track& own = tracks_[lane];
    const double given = context.day->sales[product(lane)];
    const bool sold_out = context.day->sold_out.size() > 0 && context.day->sold_out[product(lane)];
    const float sales = given > least_sale ? static_cast<float>(given) : 0;
    if (std::isnan(given) || (sold_out && sales == 0)) {
      found.drift.of[lane] = own.started ? 1e-3F : 0;
      if (sold_out) {
        for (float& absence : own.absence) {
          absence *= 0.8F;
        }
        own.absent_run *= 0.8F;
      }
      return {};
    }
    own.whole = own.whole && ((sold_out && own.started) || given == std::floor(given));
    own.seed = scrambled(own.seed + std::bit_cast<std::uint32_t>(sales));
    if (!own.started) {
      if (sales > 0) {
        start(own, sales);
      } else {
        ++own.days;
      }
      return {};
    }
    day_law law = made.laws[lane];
    law.half_unit = own.whole ? 0.5F : 0;
    const reading seen = read(law, sales, sold_out, uniform_of(own.seed));
    const float dispersion = own.dispersion = made.dispersion.of[lane];

    // The mean takes the conjugate step of a gamma belief about a Poisson rate.
    const float weight = 1.0F * seen.on_sale / dispersion;
    const float variance = made.predicted[of_mean].variance.of[lane];
    found.set(made, of_mean, lane, 0, weight * seen.information * (seen.demand + law.mean) / 2);
    found.step[of_mean].of[lane] =
        std::log((1 + variance * weight * seen.demand) / (1 + variance * weight * law.mean)) / variance;
    const float unrest = std::min(std::abs(seen.value), 7.0F) / 1.386F - 1;  // E|logistic| is 2 ln 2.
    found.set(made, of_scale, lane, 1.0F * 1.4F * seen.on_sale * unrest, 1.0F * 1.4F * seen.on_sale);
    const float doubt = law.presence * (1 - law.presence);
    found.set(
        made, of_presence, lane, seen.on_sale - law.presence,
        std::max(doubt - seen.on_sale * (1 - seen.on_sale), 0.2F * std::abs(seen.on_sale - law.presence)));
    const float trend = made.x[of_mean][mean_term::last_days].of[lane];
    const float slow = made.x[of_mean][mean_term::last_weeks].of[lane];
    found.drift.of[lane] =
        (context.weekly ? 4.0F : 1) * (3e-5F + 0.003F * trend * trend + 0.02F * slow * slow) +
        0.01F * own.absence[0] + 0.003F / (1 + own.days);

    const float steady = law.mean * std::exp(-made.momentum.of[lane]);
    const float ordinary = law.mean * std::exp(-made.holiday.of[lane]);
    follow_sales(context, made, lane, seen, steady, unrest);
    remember(context, made, lane, seen, ordinary);
    const float precision = seen.on_sale / (dispersion + 0.05F * own.size);
    const bool telling = seen.on_sale > 0.5F || law.presence > 0.5F;
    const float error = std::clamp(seen.error, -8.0F, 8.0F);
    const float sells = law.presence * law.mean / (law.mean + dispersion);
    totals += {.sold = precision * std::min(seen.uncut, 10 * std::max(seen.demand, ordinary)),
               .ordinary = precision * ordinary,
               .steady = precision * steady,
               .unrest = telling ? seen.on_sale * unrest : 0,
               .errors = telling ? error : 0,
               .squared_errors = telling ? error * error : 0,
               .counted = telling ? 1.0 : 0,
               .log_chance_of_nothing = -sells / (1.05F - sells),
               .sellers = sells};
    return {.error = telling ? compact(seen.error) : compact::unknown(), .state = compact(state(made, lane))};
  }

  void follow_sales(const day_context& context, const batch_forecast& made, std::size_t lane,
                    const reading& seen, float steady, float unrest) {
    product_track& own = tracks_[lane];
    const day_law& law = made.laws[lane];
    const std::size_t weekday = context.calendar.weekday;
    // A holiday says little of the days after it.
    const float trust = seen.on_sale / (1 + 3.0F * context.holiday_doubt);
    own.days += seen.on_sale;
    follow(own.size, seen.demand, seen.on_sale * std::max(0.02F, 1 / (own.days + 1)));
    own.size = std::max(own.size, 1e-15F);
    own.momentum[0].learn(seen.demand, steady, trust * 0.9F);
    own.momentum[1].learn(seen.demand, steady, trust * 0.25F);
    own.momentum[2].learn(seen.demand, steady, trust * 0.06F);
    follow(own.weekday_surprise[weekday],
           2 * (seen.demand - law.mean) / (seen.demand + law.mean + 1.0F * own.dispersion), trust * 0.3F);
    follow(own.unrest, unrest, seen.on_sale * 0.12F);
    own.weekday_unrest[weekday] += seen.on_sale * 0.04F * (unrest - 0.3F * own.weekday_unrest[weekday]);

    // A product that is never sold on Sundays has not gone when it misses one.
    const float absent = 1 - seen.on_sale;
    const float habit = std::max(0.0F, own.weekday_absence[weekday]);
    const float news =
        1 - absent * std::min(1.0F, 1.2F * habit + made.x[of_presence][presence_term::holiday].of[lane]);
    follow(own.weekday_absence[weekday], absent,
           context.weekly ? 0 : 0.35F * (1 - absent * own.absence[0]) * (1 - absent * own.absence[0]));
    follow(own.absence[0], absent, std::min(1.0F, news));
    follow(own.absence[1], absent, news * 0.25F);
    follow(own.absence[2], absent, news * 0.03F);
    own.absent_run = absent * (own.absent_run + own.absence[0] * absent);
  }

  void remember(const day_context& context, const batch_forecast& made, std::size_t lane, const reading& seen,
                float ordinary) {
    const product_track& own = tracks_[lane];
    const float padding = 1.0F * own.dispersion + 0.05F * ordinary;
    const float expected = ordinary * std::exp(1.0F * context.holiday);
    const float ratio = std::clamp(std::log((seen.uncut + padding) / (expected + padding)), -2.0F, 2.0F);
    const float surprise =
        ratio * ratio * ratio / (ratio * ratio + 3.0F * own.dispersion / (expected + padding));
    const float absence =
        (1 - seen.on_sale) * (1 - std::min(1.0F, made.x[of_presence][presence_term::last_days].of[lane] +
                                                     made.x[of_presence][presence_term::weekday].of[lane]));
    const auto revise = [&](std::size_t key, float rate) {
      own_memory& memory = memory_[key][lane];
      memory.surprise = compact(std::lerp(memory.surprise.value(), surprise, rate * seen.on_sale));
      memory.absence = compact(std::lerp(memory.absence.value(), absence, rate));
    };
    revise(context.calendar.date_key, context.memory_rate);
    if (context.easter_rate > 0) {
      revise(context.calendar.easter_key, context.easter_rate);
    }
  }

  std::size_t first_;
  std::size_t size_;
  std::array<filter_batch, regressions> filters_;
  std::array<product_track, batch_size> tracks_{};
  std::vector<std::array<feature_scaler, batch_size>> scalers_;
  std::vector<std::array<own_memory, batch_size>> memory_;
};

}  // namespace newsvendor::detail
