#pragma once

// All that a forecaster knows, and how it learns a day.

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <deque>
#include <vector>

#include <newsvendor/forecast/daily_history.hpp>
#include <newsvendor/forecast/detail/product_batch.hpp>
#include <newsvendor/multi/detail/common/parallel.hpp>

namespace newsvendor::detail {

struct past_day {
  std::chrono::sys_days date{};
  std::vector<past_cell> cells{};
  float common_error = 0;       ///< The mean of the products' errors,
  float own_share = 1;          ///< and their deviation around it, over that of a logistic.
  std::vector<day_law> laws{};  ///< Kept for the last few days only.
};

struct shop_model {
  /// How many days of errors are kept.
  static constexpr std::size_t window = 546;

  Eigen::Index products;
  Eigen::Index own_features;
  Eigen::Index recent_days;
  workers team;
  prior_table first;
  prior_table priors = first;
  std::vector<product_batch> batches{};
  std::vector<feature_scaler> scalers;
  shop_track track{};
  std::deque<past_day> days{};
  Eigen::Index days_learnt = 0;
  std::chrono::sys_days first_date;
  std::chrono::sys_days last_date;
  bool whole_weeks_apart = true;
  std::array<float, 7> open_share{1, 1, 1, 1, 1, 1, 1};  ///< Of each weekday, of late.
  day_totals last_totals{};
  double usual_total = 0;
  int faint_days = 0;

  shop_model(const observed_day& day, Eigen::Index recent, int threads)
      : products(day.sales.size()),
        own_features(day.product_features.cols()),
        recent_days(recent),
        team{threads},
        first(first_priors(static_cast<std::size_t>(day.features.size() + own_features))),
        scalers(static_cast<std::size_t>(day.features.size())),
        first_date(day.date),
        last_date(day.date) {
    const auto count = static_cast<std::size_t>(products);
    for (std::size_t start = 0; start < count; start += batch_size) {
      batches.emplace_back(start, std::min(batch_size, count - start), static_cast<std::size_t>(own_features),
                           priors);
    }
  }

  [[nodiscard]] bool weekly() const { return whole_weeks_apart && last_date > first_date; }
  [[nodiscard]] bool usually_open(std::chrono::sys_days date) const {
    return open_share[weekday_of(date)] > 0.3F;
  }

  /// Calls `work(index, room)` for each batch, in blocks that do not depend on the threads.
  template <std::invocable<std::size_t, batch_forecast&> Work>
  void for_batches(const Work& work) const {
    constexpr Eigen::Index cost = 2000 * batch_size;
    team.for_blocks(std::ssize(batches), 16, cost, [&](const block& part) {
      batch_forecast room(priors);
      for (Eigen::Index index = part.first; index < part.end(); ++index) {
        work(static_cast<std::size_t>(index), room);
      }
    });
  }

  [[nodiscard]] day_context context_of(const observed_day& day) const {
    day_context context{
        .day = &day, .calendar = calendar_day(day.date, weekly()), .weekly = weekly(), .shop = &track};
    for (Eigen::Index column = 0; const feature_scaler& scaler : scalers) {
      context.features.push_back(scaler.scaled(day.features[column++]));
    }
    const shop_memory& date = track.memory[context.calendar.date_key];
    const shop_memory& easter = track.memory[context.calendar.easter_key];
    const shop_memory& floating = track.floating[context.calendar.floating_key];
    context.holiday = date.recurring(track.noise) + easter.recurring(track.noise) +
                      0.5F * floating.recurring(2.0F * track.noise);
    context.date =
        context.holiday + (date.surprise - date.recurring(track.noise)) * date.years / (date.years + 1.0F);
    context.holiday_doubt = std::sqrt(std::max(0.0F, date.squared + easter.squared - 2.0F * track.noise));
    context.memory_rate = context.calendar.easter_feast ? 0 : 1 / (0.8F * date.years + 1.5F);
    context.easter_rate = context.calendar.easter_feast ? 1 / (0.8F * easter.years + 1.2F) : 0;
    return context;
  }

  void learn(const observed_day& day) {
    whole_weeks_apart = whole_weeks_apart && (day.date - first_date).count() % 7 == 0;
    const bool open = is_open(day);
    // A long closure says nothing of weekdays, so only the week before an open day counts.
    for (int back = 0; open && !days.empty() && back < 7; ++back) {
      if (const auto date = day.date - std::chrono::days{back}; date > days.back().date) {
        follow(open_share[weekday_of(date)], back == 0 ? 1 : 0, 0.5F);
      }
    }
    last_date = day.date;
    if (open) {
      learn_open_day(day);
    }
  }

 private:
  /// A day is closed if several products should have sold, and next to nothing did.
  bool is_open(const observed_day& day) {
    double total = 0;
    Eigen::Index known = 0;
    for (Eigen::Index product = 0; product < products; ++product) {
      if (const double units = day.sales[product];
          units > 0 || (units == 0 && !(day.sold_out.size() > 0 && day.sold_out[product]))) {
        total += units;
        ++known;
      }
    }
    const bool comparable = 2 * known > products && !day.sold_out.any();
    const bool should_sell = last_totals.sellers > 2 && last_totals.log_chance_of_nothing < -7;
    const bool faint = comparable && should_sell && total < 0.03 * usual_total;
    faint_days = faint ? faint_days + (total > 0 ? 1 : 0) : 0;
    if (known == 0 || (faint && (total == 0 || faint_days <= 2))) {
      return false;
    }
    usual_total = usual_total > 0 ? std::lerp(usual_total, std::min(total, 2 * usual_total), 0.2) : total;
    return true;
  }

  void learn_open_day(const observed_day& day) {
    const day_context context = context_of(day);
    past_day record{.date = day.date, .cells = std::vector<past_cell>(static_cast<std::size_t>(products))};
    record.laws.resize(recent_days > 0 ? record.cells.size() : 0);
    std::vector<day_totals> parts(batches.size());
    for_batches([&](std::size_t index, batch_forecast& made) {
      batches[index].predict(context, made);
      parts[index] = batches[index].learn(context, made, record.cells);
      if (recent_days > 0) {
        std::copy_n(made.laws.begin(), batches[index].size(), &record.laws[index * batch_size]);
      }
    });
    day_totals totals;
    for (const day_totals& part : parts) {
      totals += part;
    }
    follow_shop(context, totals);
    for (Eigen::Index column = 0; feature_scaler & scaler : scalers) {
      scaler.learn(day.features[column++]);
    }
    pool();
    keep(std::move(record), totals);
    last_totals = totals;
    ++days_learnt;
  }

  void follow_shop(const day_context& context, const day_totals& totals) {
    const auto log_ratio = [&](double forecast) {
      return static_cast<float>(std::log((totals.sold + 3.0) / (forecast + 3.0)));
    };
    const float bound = 2.0F * std::sqrt(track.noise);
    const float recent = std::clamp(log_ratio(totals.steady), -0.3F, 0.3F);
    track.last_day = recent;
    follow(track.last_days, recent, 0.25F);
    follow(track.unrest, static_cast<float>(totals.unrest / (totals.counted + 2)), 0.3F);
    const float surprise = std::clamp(log_ratio(totals.ordinary), -2.5F, 2.5F);
    follow(track.noise, std::min(surprise * surprise, bound * bound) + 1e-6F,
           std::max(0.02F, 1 / static_cast<float>(days_learnt + 5)));
    if (days_learnt < 14) {
      return;
    }
    shop_memory& date = track.memory[context.calendar.date_key];
    shop_memory& easter = track.memory[context.calendar.easter_key];
    shop_memory& floating = track.floating[context.calendar.floating_key];
    const float by_date = date.recurring(track.noise);
    const float by_easter = easter.recurring(track.noise);
    const float by_floating = 0.5F * floating.recurring(2.0F * track.noise);
    if (context.calendar.easter_feast) {
      easter.learn(surprise - by_date);
      return;
    }
    date.learn(surprise - by_easter - by_floating);
    if (context.calendar.easter_key + 1 < calendar_day::keys) {
      easter.learn((date.years > 1 ? 1 : 0.3F) * (surprise - by_date - by_floating));
    }
    if (!context.weekly) {
      floating.learn((date.years > 1 ? 1 : 0.5F) * (surprise - by_date - by_easter));
    }
  }

  /// Revises the prior of one coefficient of each regression, in turn.
  void pool() {
    for (std::size_t which = 0; which < regressions; ++which) {
      const std::size_t terms = priors[which].size();
      const std::size_t term = static_cast<std::size_t>(days_learnt) % terms;
      if (first[which][term].shared_variance == 0) {
        continue;
      }
      coefficient_prior& prior = priors[which][term];
      pooled_evidence evidence;
      for (product_batch& batch : batches) {
        evidence += batch.filter(which).evidence(term, prior);
      }
      const coefficient_prior next =
          revised(first[which][term], prior, evidence, static_cast<double>(products));
      for_batches([&](std::size_t index, batch_forecast& room) {
        batches[index].filter(which).replace_prior(term, prior, next, static_cast<float>(terms),
                                                   room.gain[which].data());
      });
      prior = next;
    }
  }

  void keep(past_day record, const day_totals& totals) {
    constexpr double logistic_variance = 3.29;
    const double mean = totals.errors / (totals.counted + 1);
    const double spread =
        (totals.squared_errors - mean * totals.errors + logistic_variance) / (totals.counted + 1);
    record.common_error = static_cast<float>(mean);
    record.own_share = static_cast<float>(std::sqrt(spread / logistic_variance));
    days.push_back(std::move(record));
    if (days.size() > window) {
      days.pop_front();
    }
    if (std::ssize(days) > recent_days) {
      days.rbegin()[recent_days].laws = std::vector<day_law>();
    }
  }
};

}  // namespace newsvendor::detail
