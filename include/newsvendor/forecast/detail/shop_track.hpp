#pragma once

// What the products' days say of the whole shop: its latest surprises, and the holidays that recur.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include <newsvendor/forecast/detail/calendar.hpp>
#include <newsvendor/forecast/detail/floats.hpp>

namespace newsvendor::detail {

/// What the products tell the shop of a day.
struct day_totals {
  enum : std::size_t {
    sold,      ///< These seven weigh each product by its precision.
    ordinary,  ///< The forecast without holidays.
    steady,    ///< The forecast without momentum.
    excess,    ///< Of gross outliers, over twice the ordinary.
    squared_excess,
    towards_sunday,  ///< The surprise, times how far a Sunday would have differed.
    sunday_squared,
    unrest,
    counted,
    errors,
    squared_errors,
    certainty,  ///< About −log P(nothing sells).
    sellers,    ///< How many products were expected to sell.
    parts
  };

  std::array<floats, parts> of{};

  void operator+=(const day_totals& other) {
    for (std::size_t part = 0; part < parts; ++part) {
      of[part] += other.of[part];
    }
  }

  [[nodiscard]] float operator[](std::size_t part) const { return static_cast<float>(sum_of(of[part])); }

  /// One product's share of the excess: all of it if it stands alone, and little if many share it.
  [[nodiscard]] float lone_excess() const { return (*this)[squared_excess] / ((*this)[excess] + 1e-9F); }
};

/// What the days with one calendar key did in earlier years.
struct shop_memory {
  float surprise = 0;  ///< The mean log ratio of sales to the forecast without holidays.
  float squared = 0;
  float years = 0;
  float towards_sunday = 0;  ///< The sums of a regression of the surprises on a Sunday's difference.
  float sunday_squared = 0;
  float idle_years = 0;     ///< In a row, in which next to nothing sold.
  float last_seen = 0;      ///< The last year's surprise,
  float last_believed = 0;  ///< and how much of it was learnt.

  /// What is `seen` beyond `vouched` may be one bulk order, so it counts as far as two years in a row show
  /// it.
  void learn(float seen, float vouched) {
    const float confirmed = years > 0 ? std::min(seen, last_seen) : vouched;
    if (years > 0 && confirmed > last_believed) {
      surprise += (confirmed - last_believed) / years;
      squared += (confirmed * confirmed - last_believed * last_believed) / years;
    }
    const float value = std::max(vouched, confirmed);
    last_seen = seen;
    last_believed = value;
    years = 0.7F * years + 1;
    follow(surprise, value, 1 / years);
    follow(squared, value * value, 1 / years);
  }

  /// The part of it that is likely to recur: what stands out from `noise`, a variance, and from the years'
  /// disagreement. The first `discounted` years prove nothing.
  [[nodiscard]] float recurring(float noise, float discounted) const {
    const float signal = std::max(0.0F, years - discounted) * surprise * surprise;
    const float hurdle = noise + 4.0F * std::max(0.0F, squared - surprise * surprise) + 1e-9F;
    return surprise * signal * signal / (signal * signal + hurdle * hurdle);
  }
};

/// What the shop's memories foretell of a day.
struct holiday_outlook {
  std::array<float, calendar_day::kinds> by_kind{};  ///< Log factors.
  float effect = 0;                                  ///< Their sum.
  float unproven = 0;                                ///< The rest of the main key's surprise.
  float as_sunday = 0;  ///< From 0 to 1: how far the day sold as a Sunday would have.
  float doubt = 0;
  float years = 0;
  float open = 1;  ///< The probability that the shop trades at all.
};

class shop_track {
 public:
  float last_day = 0;  ///< Log ratios of all sales to their forecasts without momentum.
  float last_days = 0;
  float unrest = 0;  ///< How far the errors of the last days exceeded their scale.

  [[nodiscard]] holiday_outlook outlook(const calendar_day& day) const {
    const std::array<float, calendar_day::kinds> discounted{0, 0.8F, 0.5F, 0.9F};
    const std::array<float, calendar_day::kinds> hurdle{14.0F, 12.0F, 2.0F, 24.0F};
    holiday_outlook seen;
    for (std::size_t kind = 0; kind < calendar_day::kinds; ++kind) {
      seen.by_kind[kind] = memory_[day.keys[kind]].recurring(hurdle[kind] * noise_, discounted[kind]);
      seen.effect += seen.by_kind[kind];
    }
    const shop_memory& main = memory_[day.keys[calendar_day::main_key]];
    seen.years = main.years;
    seen.open = main.idle_years >= 2 ? 0.05F : 1;
    seen.unproven = (main.surprise - seen.by_kind[calendar_day::main_key]) * main.years / (main.years + 1);
    const float slope = std::clamp(main.towards_sunday / (main.sunday_squared + 20.0F), 0.0F, 1.0F);
    seen.as_sunday = slope * slope / (slope + 0.2F) * (1 + 0.2F);
    seen.doubt = std::sqrt(std::max(0.0F, main.squared - 2.0F * noise_)) +
                 std::abs(seen.effect - seen.by_kind[calendar_day::main_key]);
    return seen;
  }

  /// A day with a few stray sales, as on a Christmas Day.
  void note_idle(const calendar_day& day) { ++memory_[day.keys[calendar_day::main_key]].idle_years; }

  void learn(const calendar_day& day, const holiday_outlook& foretold, const day_totals& totals) {
    const auto log_ratio = [&](float sales, std::size_t forecast, float bound, float padding) {
      return std::clamp(std::log((sales + padding) / (totals[forecast] + padding)), -bound, bound);
    };
    ++days_;
    const float sold = totals[day_totals::sold];
    last_day = log_ratio(sold, day_totals::steady, 0.15F, 24.0F);
    follow(last_days, last_day, 0.36F);
    follow(unrest, totals[day_totals::unrest] / (totals[day_totals::counted] + 2.0F), 0.55F);
    const float surprise = log_ratio(sold, day_totals::ordinary, 2.5F, 2.0F);
    follow(noise_, std::min(surprise * surprise, 4 * noise_) + 1e-6F, std::max(0.02F, 1 / (days_ + 4)));
    constexpr float settled = 14;  // Before that, every day is a surprise.
    if (days_ <= settled) {
      return;
    }
    const float vouched =
        log_ratio(std::max(0.0F, sold - totals.lone_excess()), day_totals::ordinary, 2.5F, 2.0F);
    for (std::size_t kind = 0; kind < calendar_day::kinds; ++kind) {
      if (day.keys[kind] != calendar_day::no_key) {
        const auto unexplained = [&](float value) {
          return value - foretold.effect + foretold.by_kind[kind];
        };
        memory_[day.keys[kind]].learn(unexplained(surprise), unexplained(vouched));
      }
    }
    shop_memory& main = memory_[day.keys[calendar_day::main_key]];
    main.idle_years = 0;
    main.towards_sunday += totals[day_totals::towards_sunday];
    main.sunday_squared += totals[day_totals::sunday_squared];
  }

 private:
  float days_ = 0;
  float noise_ = 0.02F;  ///< The variance of the shop's daily surprise.
  std::array<shop_memory, calendar_day::no_key + 1> memory_{};
};

}  // namespace newsvendor::detail
