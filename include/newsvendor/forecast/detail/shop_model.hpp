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
#include <newsvendor/forecast/detail/batch_learner.hpp>
#include <newsvendor/multi/detail/common/parallel.hpp>

namespace newsvendor::detail {

struct past_day {
  std::chrono::sys_days date{};
  std::vector<past_cells> cells{};  ///< For each batch.
  float common_error = 0;           ///< The mean of the products' errors,
  float own_share = 1;              ///< and their deviation around it, over that of a logistic.
  std::vector<day_law> laws{};      ///< Kept for the last few days only.
};

/// A new prior for one coefficient, which the products have yet to take up.
struct prior_revision {
  std::size_t which = 0;
  std::size_t term = 0;
  coefficient_prior old{};
  coefficient_prior next{};
  float days = 0;
};

struct shop_model {
  static constexpr Eigen::Index batches_in_block = 128 / batch_size;
  /// How many days of errors are kept.
  static constexpr std::size_t window = 546;

  Eigen::Index products;
  Eigen::Index own_features;
  Eigen::Index recent_days;
  workers team;
  prior_table first;
  prior_table priors = first;
  std::vector<batch_learner> batches{};
  std::vector<feature_scaler> scalers;
  shop_track track{};
  std::deque<past_day> days{};
  Eigen::Index days_learnt = 0;
  std::chrono::sys_days first_date;
  std::chrono::sys_days last_date;
  bool whole_weeks_apart = true;
  std::array<float, 7> open_share{1, 1, 1, 1, 1, 1, 1};  ///< Of each weekday, of late.
  bool should_sell = false;  ///< Several products were all but sure to, on the last open day.
  double usual_total = 0;
  int faint_days = 0;
  std::vector<prior_revision> revisions{};
  std::size_t pooling_turn = 0;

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

  /// Calls `work(block, index, room)` for each batch, in blocks that do not depend on the threads.
  template <std::invocable<std::size_t, std::size_t, batch_forecast&> Work>
  void for_batches(const Work& work) const {
    constexpr Eigen::Index cost = 1000 * batch_size;
    team.for_blocks(std::ssize(batches), batches_in_block, cost, [&](const block& part) {
      batch_forecast room(priors);
      for (Eigen::Index index = part.first; index < part.end(); ++index) {
        work(static_cast<std::size_t>(part.number), static_cast<std::size_t>(index), room);
      }
    });
  }

  [[nodiscard]] day_context context_of(const observed_day& day) const {
    day_context context{.day = &day,
                        .shop = &track,
                        .calendar = calendar_day(day.date, weekly()),
                        .weekly = weekly(),
                        .scalers = scalers};
    context.holiday = track.outlook(context.calendar);
    context.days_since = days.empty() ? 1 : static_cast<int>((day.date - days.back().date).count());
    for (Eigen::Index column = 0; feature_scaler & scaler : context.scalers) {
      context.features.push_back(scaler.learn(every(static_cast<float>(day.features[column++]))));
    }
    return context;
  }

  void learn(const observed_day& day) {
    whole_weeks_apart = whole_weeks_apart && (day.date - first_date).count() % 7 == 0;
    const bool open = is_open(day);
    // A long closure says nothing of weekdays, so only the week before an open day counts.
    for (int back = 0; open && !days.empty() && back < 7; ++back) {
      if (const auto date = day.date - std::chrono::days{back}; date > days.back().date) {
        follow(open_share[weekday_of(date)], back == 0 ? 1.0F : 0.0F, 0.5F);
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
    // It may be the first row that was wrong.
    if (days_learnt == 1 && comparable && total > 0 && total < 0.03 * usual_total) {
      usual_total = total;
    }
    const bool faint = comparable && should_sell && total < 0.03 * usual_total;
    faint_days = faint ? faint_days + (total > 0 ? 1 : 0) : 0;
    if (known == 0 || (faint && (total == 0 || faint_days <= 2))) {
      if (total > 0 && usually_open(day.date)) {
        track.note_idle(calendar_day(day.date, weekly()));
      }
      return false;
    }
    usual_total = usual_total > 0 ? std::lerp(usual_total, std::min(total, 2 * usual_total), 0.2) : total;
    return true;
  }

  /// The coefficients whose priors are revised next. They take turns, and several at a time while the history
  /// is short.
  std::vector<prior_revision> next_turns() {
    const std::size_t count = days_learnt < 100 || weekly() ? 4 : 1;
    std::vector<prior_revision> turns;
    for (std::size_t turn = 0; turn < count; ++turn, ++pooling_turn) {
      for (std::size_t which = 0; which < regressions; ++which) {
        const std::size_t terms = priors[which].size();
        if (const std::size_t term = pooling_turn % terms; first[which][term].shared_variance > 0) {
          turns.push_back({.which = which,
                           .term = term,
                           .old = priors[which][term],
                           .days = static_cast<float>(terms) / static_cast<float>(count)});
        }
      }
    }
    return turns;
  }

  /// One pass over the products learns the day, takes up the last day's revisions of the priors, and gathers
  /// the evidence for the next.
  void learn_open_day(const observed_day& day) {
    day_context context = context_of(day);
    past_day record{.date = day.date, .cells = std::vector<past_cells>(batches.size())};
    record.laws.resize(recent_days > 0 ? batches.size() : 0);
    std::vector<prior_revision> turns = next_turns();
    const auto blocks = static_cast<std::size_t>(block_count(std::ssize(batches), batches_in_block));
    std::vector<day_totals> totals(blocks);
    std::vector<pooled_evidence> evidence(blocks * turns.size());
    for_batches([&](std::size_t block, std::size_t index, batch_forecast& made) {
      batch_learner& batch = batches[index];
      batch.predict(context, made);
      if (recent_days > 0) {
        record.laws[index] = made.law;
      }
      record.cells[index] = batch.learn(context, made, totals[block]);
      for (const prior_revision& each : revisions) {
        batch.filter(each.which)
            .replace_prior(each.term, each.old, each.next, each.days, made.of[each.which].gain);
      }
      for (std::size_t place = block * turns.size(); const prior_revision& each : turns) {
        evidence[place++] += batch.filter(each.which).evidence(each.term, each.old);
      }
    });
    for (std::size_t block = 1; block < blocks; ++block) {
      totals[0] += totals[block];
      for (std::size_t turn = 0; turn < turns.size(); ++turn) {
        evidence[turn] += evidence[block * turns.size() + turn];
      }
    }
    for (std::size_t turn = 0; prior_revision & each : turns) {
      each.next =
          revised(first[each.which][each.term], each.old, evidence[turn++], static_cast<double>(products));
      priors[each.which][each.term] = each.next;
    }
    revisions = std::move(turns);
    scalers = std::move(context.scalers);
    track.learn(context.calendar, context.holiday, totals[0]);
    should_sell = totals[0][day_totals::sellers] > 2 && totals[0][day_totals::certainty] > 7;
    keep(std::move(record), totals[0]);
    ++days_learnt;
  }

  void keep(past_day record, const day_totals& totals) {
    constexpr double logistic_variance = 3.29;
    const double mean = totals[day_totals::errors] / (totals[day_totals::counted] + 1);
    const double spread =
        (totals[day_totals::squared_errors] - mean * totals[day_totals::errors] + logistic_variance) /
        (totals[day_totals::counted] + 1);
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
