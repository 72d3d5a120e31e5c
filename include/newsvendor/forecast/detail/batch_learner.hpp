#pragma once

// How the models of a batch learn from a day's sales.

#include <algorithm>
#include <bit>
#include <cstddef>
#include <utility>

#include <newsvendor/forecast/detail/batch_predictor.hpp>

namespace newsvendor::detail {

/// What scenarios are later made of.
struct past_cells {
  static constexpr float unknown = -31;

  compact_floats error{};  ///< The log odds of the forecast's distribution function at the sales.
  compact_floats state{};  ///< The forecast's log level and momentum.
};

class batch_learner : public batch_predictor {
 public:
  using batch_predictor::batch_predictor;

  /// `made` is the prediction of this day.
  past_cells learn(const day_context& context, batch_forecast& made, day_totals& totals) {
    const observed_day& day = *context.day;
    const floats given = gathered(day.sales.data());
    const floats sales = given > least_sale ? given : floats{};
    const lane_mask sold_out = day.sold_out.size() > 0 ? gathered(day.sold_out.data()) > 0 : lane_mask{};
    const floats unstocked = indicator(sold_out && sales == 0);
    doubt_first_sale(sold_out ? floats{} : sales);
    const floats known = indicator(given >= 0) * (1 - unstocked) * own_.started;
    note_fractions(day, sold_out);
    own_.peak = at_least(own_.peak, sales);
    made.law.half_unit = own_.half_unit;
    made.law.most = own_.most();
    const sales_reading seen(made.law, sales, sold_out, own_.draws.next(sales));
    const lesson learnt = lesson_of(made, seen, known);
    const floats step = update_filters(context, made, seen, learnt);
    remember(context, made, seen, learnt);
    // Whether an error is kept must not depend on the error.
    const lane_mask telling = known > 0 && made.law.presence > 0.5F;
    report(context, made, seen, learnt, indicator(telling), totals);
    follow_sales(context, made, seen, learnt, step);
    monitor_level(seen, learnt);
    own_.absence.forget(0.2F * unstocked, context.calendar.weekday);
    start(sales);
    scalers_.swap(made.scalers);
    const floats unknown = every(past_cells::unknown);
    return {.error = compact_floats(telling ? seen.error : unknown),
            .state = compact_floats(known > 0 ? made.state : unknown)};
  }

 private:
  static constexpr float least_sale = 1e-15F;
  static constexpr float collapse = -3.4F;  ///< The logarithm of a fall to a thirtieth.

  /// What a day teaches.
  struct lesson {
    floats known;     ///< 1, or 0 where the cell is not known or the product has not started.
    floats weight;    ///< That, times the chance that it was on sale.
    floats demand;    ///< Cut if it is an outlier.
    floats credible;  ///< Cut only if no holiday could explain it.
    floats unrest;    ///< How far the error exceeded its scale; 0 on average.
    floats steady;    ///< The mean without momentum,
    floats ordinary;  ///< and without holidays.
  };

  /// The stock that sold out need not have been whole, though demand is.
  void note_fractions(const observed_day& day, lane_mask sold_out) {
    lane_array fractions{};
    for (std::size_t lane = 0; lane < size_; ++lane) {
      const double units = day.sales.data()[first_ + lane];
      fractions[lane] = units > 0 && static_cast<double>(static_cast<long long>(units)) != units ? 1 : 0;
    }
    const lane_mask capped = sold_out && own_.days > 7;
    own_.half_unit = std::bit_cast<floats>(fractions) > 0 && !capped ? floats{} : own_.half_unit;
  }

  /// Nothing vouches for a first sale, which may be a barcode. If the second is far lower, that is the first.
  void doubt_first_sale(floats sales) {
    const lane_mask doubted =
        own_.days < 0.5F && sales > 0 && 30 * (sales + 4 * own_.half_unit) < own_.origin;
    own_.started = doubted ? floats{} : own_.started;
    own_.peak = doubted ? floats{} : own_.peak;
  }

  /// The first sale sets the level.
  void start(floats sales) {
    const lane_mask first_sale = own_.started == 0 && sales > 0;
    own_.origin = first_sale ? sales : own_.origin;
    own_.size = first_sale ? sales : own_.size;
    own_.started += indicator(first_sale);
  }

  /// Sales are cut at the 3% and 99.3% quantiles, but a slow seller may always sell a few baskets.
  [[nodiscard]] lesson lesson_of(const batch_forecast& made, const sales_reading& seen, floats known) const {
    const day_law& law = made.law;
    const floats basket = dispersion_per_squared_scale * law.scale * law.scale;
    floats flagged{};  // What looks like an outlier under a flag may be a strong promotion.
    for (std::size_t term = mean_term::features; term < made.of[of_mean].x.size(); ++term) {
      flagged = at_least(flagged, indicator(made.of[of_mean].x[term] >= 1));
    }
    const floats most = (1 + 4 * flagged) * at_least(law.units_at(every(5.0F)), law.mean + 4.2F * basket);
    const floats steady = law.mean * exponential(-made.momentum);
    // A run of spikes must not feed on itself: the cuts follow momentum only so far, and the lower one yields
    // to a second day that is far below it.
    const floats utmost = 10 * at_least(own_.size, steady) + 40 * own_.half_unit;
    const floats least = at_most(law.units_at(every(-3.5F)), 2 * steady);
    const lane_mask collapsed =
        10 * at_least(own_.ceiling, seen.demand) < least && seen.demand > 0 && own_.ceiling > 0;
    const floats cut =
        within(seen.demand, collapsed ? floats{} : least, at_most(at_least(most, own_.ceiling), utmost));
    // Sales that no holiday could explain teach nothing, unless they last and `monitor_level` believes them.
    const lane_mask credible = seen.demand <= 30 * at_least(cut, law.mean);
    return {.known = known,
            .weight = known * seen.on_sale,
            .demand = credible ? cut : law.mean,
            .credible = credible ? seen.demand : law.mean,
            .unrest = credible ? within(seen.scale_score, -2.0F, 6.0F) : floats{},
            .steady = steady,
            .ordinary = law.mean * exponential(-made.holiday)};
  }

  /// Returns how far the day moved its own log mean.
  floats update_filters(const day_context& context, const batch_forecast& made, const sales_reading& seen,
                        const lesson& learnt) {
    // The mean takes the conjugate step of a gamma belief about a Poisson rate, of which the dispersion is
    // one event. Where the step is small, its series keeps the digits that a logarithm would lose.
    const regression_day& mean = made.of[of_mean];
    // A lasting collapse and its end are left to `monitor_level`, or the coefficients would bend to explain
    // them.
    const lane_mask fallen = own_.strayed > 0 && own_.least_stray < collapse && seen.demand > 0 &&
                             30 * seen.demand < learnt.steady;
    const lane_mask risen = own_.probation > 0 && seen.demand > 10 * learnt.steady;
    const floats weight = fallen || risen ? floats{} : learnt.weight / made.dispersion;
    const floats information = weight * seen.information * (learnt.demand + made.law.mean) / 2;
    const floats growth = mean.variance * weight * (learnt.demand - made.law.mean) /
                          (1 + mean.variance * weight * made.law.mean);
    const floats step = magnitude(growth) < 1e-3F ? growth : logarithm(at_least(1 + growth, 1e-6F));
    filters_[of_mean].update(mean, step / mean.variance * (1 + information * mean.variance), information);
    constexpr float scale_worth =
        0.36F;  // Real errors have heavier tails, and say less than the law's would.
    const floats scale_weight = scale_worth * learnt.weight;
    filters_[of_scale].update(made.of[of_scale], scale_weight * learnt.unrest,
                              scale_weight * seen.scale_information);
    const floats surprise = learnt.known * (seen.on_sale - made.law.presence);
    const floats curvature = made.law.presence * (1 - made.law.presence) - seen.on_sale * (1 - seen.on_sale);
    filters_[of_presence].update(made.of[of_presence], surprise,
                                 at_least(learnt.known * curvature, 0.1F * magnitude(surprise)));

    // The level drifts fastest when it has been wrong, and while the product is new or away.
    const floats weeks_off = mean.x[mean_term::last_weeks];
    const floats steady_drift = 3e-6F + 0.0032F * weeks_off * weeks_off;
    const floats drift = (context.weekly ? 10.0F : 1) * steady_drift + 0.0016F * own_.absence.last_day +
                         0.003F / (1 + own_.days) + 0.001F * (1 - learnt.known) +
                         0.001F * static_cast<float>(std::max(0, context.days_since - 7));
    floats& variance = filters_[of_mean].variance(mean_term::level);
    variance += own_.started * within(1.2F - variance, floats{}, drift);
    return step;
  }

  void follow_sales(const day_context& context, const batch_forecast& made, const sales_reading& seen,
                    const lesson& learnt, floats step) {
    const std::size_t weekday = context.calendar.weekday;
    const floats mean = made.law.mean;
    own_.days += learnt.weight;
    follow(own_.size, learnt.demand, learnt.weight * at_least(1 / (own_.days + 1), 0.008F));
    own_.size = at_least(own_.size, least_sale + 0.01F * own_.half_unit);
    follow(own_.ceiling, at_most(1.3F * learnt.credible, 5 * learnt.demand), learnt.known);
    // Momentum is what the level has not taken up.
    const floats steady = learnt.steady * exponential(step);
    own_.last_day.learn(learnt.demand, steady, learnt.weight * 0.9F);
    own_.last_days.learn(learnt.demand, steady, learnt.weight * 0.25F);
    own_.last_weeks.learn(learnt.demand, steady, learnt.weight * 0.098F);
    const floats surprise = 2 * (learnt.demand - mean) / (learnt.demand + mean + 8.0F * made.dispersion);
    const filter_batch& filter = filters_[of_mean];
    const auto without = [&](std::size_t term) {
      return surprise + filter.effect(made.of[of_mean], term, term + 1);
    };
    follow(own_.weekday_surprise[weekday], without(mean_term::same_weekday), learnt.weight * 0.3F);
    follow(own_.season_surprise, learnt.weight * (without(mean_term::year_ago) + made.momentum),
           context.weekly ? 0.7F : 0.2F);
    follow(own_.last_unrest, learnt.unrest, learnt.weight);
    follow(own_.unrest, learnt.unrest, learnt.weight * 0.12F);
    const floats* const x = made.of[of_presence].x.data();
    own_.absence.learn(at_least(1 - seen.on_sale, 1e-6F), learnt.known,
                       within(x[presence_term::holiday] + x[presence_term::as_sunday], 0.0F, 1.0F), weekday,
                       context.weekly);
  }

  /// After some days in a row far from the forecast, on one side, the product has a new level: it restarts
  /// there.
  void monitor_level(const sales_reading& seen, const lesson& learnt) {
    constexpr float far_off = 1.1F;  // A factor of 3.
    const floats padding = 4.0F * own_.half_unit + least_sale;
    const floats stray = logarithm((seen.demand + padding) / (learnt.steady + padding));
    const lane_mask counts = learnt.weight > 0.5F && (seen.demand > 0 || own_.half_unit > 0);
    const floats goes_on = indicator(own_.strayed > 0 && stray * own_.least_stray > 0);
    const floats strayed = indicator(magnitude(stray) > far_off) * (goes_on * own_.strayed + 1);
    own_.least_stray =
        counts && (goes_on == 0 || magnitude(stray) < magnitude(own_.least_stray)) ? stray : own_.least_stray;
    own_.strayed = counts ? strayed : own_.strayed;
    // A collapse is believed sooner, and so is its end within two weeks.
    const lane_mask collapsed = own_.least_stray < collapse;
    const lane_mask back = own_.probation > 0 && own_.least_stray > 0;
    const floats longest_run = back ? every(2) : (collapsed ? every(3) : every(6));
    own_.probation = at_least(own_.probation - learnt.known, 0.0F);
    const lane_mask moved = own_.strayed >= at_most(1 + own_.days / 4, longest_run) && own_.strayed >= 2;
    if (!any_lane(moved)) {
      return;
    }
    const floats unpadded = back ? 1 + padding / learnt.steady : every(1);  // A collapsed level can be tiny.
    const floats factor = moved ? unpadded * exponential(own_.least_stray) : every(1);
    own_.origin *= factor;
    own_.probation = moved ? 14 * indicator(collapsed) : own_.probation;
    own_.size =
        moved ? within(own_.size, learnt.steady * factor / 3.0F, learnt.steady * factor * 3.0F) : own_.size;
    for (floats* track : {&own_.strayed, &own_.last_day.sold, &own_.last_day.expected, &own_.last_days.sold,
                          &own_.last_days.expected, &own_.last_weeks.sold, &own_.last_weeks.expected,
                          &own_.season_surprise}) {
      *track = moved ? floats{} : *track;
    }
    filters_[of_mean].variance(mean_term::level) += 0.05F * indicator(moved);
  }

  /// For the same day and the same season next year.
  void remember(const day_context& context, const batch_forecast& made, const sales_reading& seen,
                const lesson& learnt) {
    const floats padding = made.dispersion + 0.05F * learnt.ordinary;
    const floats ratio =
        within(logarithm((learnt.credible + padding) / (learnt.ordinary + padding)), -2.0F, 2.0F);
    const floats noise = 3.0F * made.dispersion / (learnt.ordinary + padding);
    const floats foretold = own_.absence.last_days + own_.absence.weekday[context.calendar.weekday];
    const std::size_t key = context.calendar.keys[calendar_day::main_key];
    const float rate = 1 / (0.8F * context.holiday.years + 2);
    product_memories::revise(memories_.surprise[key], ratio * ratio * ratio / (ratio * ratio + noise),
                             rate * learnt.weight * at_most(own_.days / 14, 1.0F));
    product_memories::revise(memories_.absence[key], 1 - seen.on_sale,
                             rate * learnt.known * at_least(1 - foretold, 0.0F));
    // The smoothed surprise lags by some days, so it belongs to a season that has just ended.
    constexpr std::size_t lag = 3;
    for (std::size_t back = 0; std::cmp_less(back, std::min(context.days_since, 7)); ++back) {
      if (const std::size_t day =
              (context.calendar.day_of_year + calendar_day::dates - lag - back) % calendar_day::dates;
          day % product_memories::days_in_season == 1) {
        product_memories::revise(memories_.season[day / product_memories::days_in_season],
                                 own_.season_surprise, every(0.5F));
      }
    }
  }

  /// Adds the batch to the shop's totals.
  void report(const day_context& context, const batch_forecast& made, const sales_reading& seen,
              const lesson& learnt, floats telling, day_totals& totals) const {
    const floats precision = 1 / (made.dispersion + 0.05F * own_.size);
    const floats sold = at_most(learnt.credible, 10 * at_least(learnt.demand, learnt.ordinary));
    const floats usual = learnt.ordinary * (1 - own_.absence.weekday[context.calendar.weekday]);
    const floats sunday =
        learnt.ordinary * exponential(to_sunday(context)) * (1 - own_.absence.weekday[0]) - usual;
    const floats leverage = learnt.known * (1 - own_.absence.last_days) * precision * sunday /
                            (learnt.ordinary + magnitude(sunday));
    const floats error = telling * within(seen.error, -8.0F, 8.0F);
    const floats sells = made.law.presence * made.law.mean / (made.law.mean + made.dispersion);
    auto& sums = totals.of;
    sums[day_totals::sold] += learnt.weight * precision * sold;
    sums[day_totals::ordinary] += learnt.weight * precision * learnt.ordinary;
    sums[day_totals::steady] += learnt.weight * precision * learnt.steady;
    const floats excess = learnt.weight * precision * indicator(sold > 2 * learnt.demand) *
                          at_least(sold - at_least(learnt.demand, 2 * learnt.ordinary), 0.0F);
    sums[day_totals::excess] += excess;
    sums[day_totals::squared_excess] += excess * excess;
    sums[day_totals::towards_sunday] +=
        leverage * (at_most(sold, 2 * (learnt.ordinary + magnitude(sunday))) - usual);
    sums[day_totals::sunday_squared] += leverage * sunday;
    sums[day_totals::unrest] += telling * learnt.weight * learnt.unrest;
    sums[day_totals::counted] += telling;
    sums[day_totals::errors] += error;
    sums[day_totals::squared_errors] += error * error;
    sums[day_totals::certainty] += sells / (1.05F - sells);
    sums[day_totals::sellers] += sells;
  }
};

}  // namespace newsvendor::detail
