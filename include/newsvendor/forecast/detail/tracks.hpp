#pragma once

// Running summaries of a batch's past, from which the regressors of a day are made.

#include <array>
#include <cstddef>

#include <newsvendor/forecast/detail/calendar.hpp>
#include <newsvendor/forecast/detail/floats.hpp>

namespace newsvendor::detail {

/// Standardises a feature by its values so far, so that no later day can reach an earlier forecast.
class feature_scaler {
 public:
  /// Learns the values and returns them scaled. A flag stays as it is, and NaN is the usual value. But a flag
  /// that is only ever 1 or blank is 0 where it is blank. A flag of two weeks' standing keeps its unit when
  /// another value comes, since its effect was learnt in that unit.
  floats learn(floats values) {
    const lane_mask known = values == values;  // NOLINT(misc-redundant-expression): false for NaN
    const lane_mask unticked = blanks_ > 0 && other_than_flags_ == 0 && mean_ == 1;
    const lane_mask settled =
        other_than_flags_ == 0 && count_ + blanks_ >= 14 && mean_ > 0 && (mean_ < 1 || blanks_ > 0);
    const floats given = settled ? within(values, 0.0F, 1.0F) : values;
    const floats value = known ? given : (unticked ? floats{} : mean_);
    const floats beyond =
        settled && values > 1 ? at_most(logarithm(at_least(values, 1.0F)) / 4, 0.5F) : floats{};
    blanks_ += 1 - indicator(known);
    const lane_mask other = known && values != 0 && values != 1;
    const floats counts = indicator(known && !(settled && other));
    other_than_flags_ += counts * indicator(other);
    count_ = at_most(count_ + counts, 730.0F);
    const floats rate = counts / at_least(count_, 1.0F);
    const floats before = value - mean_;
    mean_ += rate * before;
    follow(variance_, before * (value - mean_), rate);
    const floats score = (value - mean_) / square_root(at_least(variance_, 1e-30F));
    return other_than_flags_ > 0 ? 0.1F * within(score, -3.0F, 3.0F) : value + beyond;
  }

 private:
  floats mean_{};
  floats variance_{};
  floats count_{};
  floats other_than_flags_{};
  floats blanks_{};
};

/// Smoothed sales over smoothed forecasts.
struct running_ratio {
  floats sold{};
  floats expected{};

  void learn(floats sales, floats forecast, floats rate) {
    follow(sold, sales, rate);
    follow(expected, forecast, rate);
  }

  /// `padding` is added to both, so that a few units prove little.
  [[nodiscard]] floats log_ratio(floats padding) const {
    return logarithm((sold + padding) / (expected + padding));
  }
};

/// The chances that the products were not on sale.
struct absence_track {
  floats last_day{};
  floats last_days{};
  floats last_weeks{};
  floats run{};  ///< The days since they were.
  std::array<floats, 7> weekday{};
  std::array<floats, 7> last_week{};  ///< On the latest of each weekday.
  floats rare_weeks{};  ///< How often in a row it sold as a week before, with most days away between.

  /// `known` is 0 for a cell that is not. `excused` is the chance that a holiday explains an absence.
  void learn(floats absent, floats known, floats excused, std::size_t day, bool weekly) {
    // A product that is never sold on Sundays has not gone when it misses one, and the other way round.
    const floats news = known * (1 - absent * at_most(1.2F * weekday[day] + excused, 1.0F));
    const floats habit = 1 - absent * at_least(last_day, excused);
    if (!weekly) {
      follow(weekday[day], absent, known * 0.35F * habit * habit);
      learn_rare_days(absent, known, day);
    }
    follow(run, absent * (run + last_day * absent), known);
    follow(last_day, absent, news);
    follow(last_days, absent, news * 0.25F);
    follow(last_weeks, absent, news * 0.03F);
  }

  /// A weekend loaf looks gone by Tuesday, so its days away are known for a habit only when it is back.
  void learn_rare_days(floats absent, floats known, std::size_t day) {
    floats away{};
    for (const floats chance : last_week) {
      away += chance;
    }
    const floats again = indicator(last_week[day] < 0.5F && away > 3.5F);
    const floats sold = known * indicator(absent < 0.01F);
    follow(rare_weeks, again * (rare_weeks + 1), sold);
    follow(last_week[day], absent, known);
    if (const lane_mask habit = sold * rare_weeks >= 2; any_lane(habit)) {
      for (std::size_t other = 0; other < weekday.size(); ++other) {
        follow(weekday[other], last_week[other], 0.5F * indicator(habit));
      }
    }
  }

  /// A product that was not stocked may be wanted again.
  void forget(floats share, std::size_t day) {
    for (floats* chance : {&last_day, &last_days, &last_weeks, &run}) {
      follow(*chance, every(1e-6F), share);
    }
    follow(weekday[day], every(1e-6F), 0.2F * share);
  }
};

struct product_tracks {
  floats started{};  ///< 1 from the first sale on.
  floats half_unit = every(0.5F);
  floats days{};             ///< On sale.
  floats origin = every(1);  ///< What the level is measured from.
  floats size = every(1);    ///< The mean over some months.
  floats ceiling{};          ///< Demand up to this is no outlier, since the last day reached it too.
  floats peak{};             ///< The highest sales.
  floats strayed{};      ///< For how many days in a row the sales were far from the forecast, on one side.
  floats least_stray{};  ///< The log ratio on the nearest of those days.
  floats probation{};    ///< The days left in which a collapse of the level is easily taken back.
  running_ratio last_day{};  ///< Of sales to the forecast without momentum.
  running_ratio last_days{};
  running_ratio last_weeks{};
  std::array<floats, 7> weekday_surprise{};
  floats season_surprise{};  ///< Over the last days. It is remembered for a year.
  floats last_unrest{};      ///< How far an error exceeded its scale.
  floats unrest{};
  absence_track absence{};
  draw_stream draws{};

  /// No scenario is higher, even where every day sells out and so says only "more".
  [[nodiscard]] floats most() const { return 8 * peak; }
};

/// What the products did in earlier years.
struct product_memories {
  static constexpr std::size_t days_in_season = 3;
  static constexpr std::size_t seasons = calendar_day::dates / days_in_season;

  std::array<compact_floats, calendar_day::main_keys> surprise{};
  std::array<compact_floats, calendar_day::main_keys> absence{};  ///< Beyond what the last days foretold.
  std::array<compact_floats, seasons> season{};

  static void revise(compact_floats& memory, floats value, floats rate) {
    floats values = memory.values();
    follow(values, value, rate);
    memory = compact_floats(values);
  }
};

}  // namespace newsvendor::detail
