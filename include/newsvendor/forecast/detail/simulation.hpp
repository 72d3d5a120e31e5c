#pragma once

// Filtered historical simulation: each past day's errors, replayed on the forecast, make one scenario.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <newsvendor/forecast/demand_forecast.hpp>
#include <newsvendor/forecast/detail/shop_model.hpp>

namespace newsvendor::detail {

/// A batch's errors and states on the days that are replayed. A state is `past_cells::unknown` where the day
/// was.
struct replayed_batch {
  std::vector<floats> errors{};
  std::vector<floats> states{};

  [[nodiscard]] static lane_mask known(floats stored) { return stored > past_cells::unknown + 1; }

  /// What each state would be expected to be `rows` later: part of the way back to its recent mean.
  [[nodiscard]] std::vector<floats> foreseen(std::size_t rows) const {
    const float lost = 0.4F * (1 - std::pow(0.7F, static_cast<float>(rows)));
    std::vector<floats> faded = states;
    floats usual = every(past_cells::unknown);
    for (floats& state : faded) {
      const floats counts = indicator(known(state));
      follow(usual, state, known(usual) ? 0.07F * counts : counts);
      follow(state, usual, lost * counts);
    }
    return faded;
  }
};

/// The past days on which scenarios end. While the window is not full, days drawn from a prior come first.
class replayed_days {
 public:
  explicit replayed_days(const shop_model& model)
      : model_(&model), drawn_(std::min(most_drawn, shop_model::window - model.days.size())) {}

  [[nodiscard]] std::size_t size() const { return drawn_ + model_->days.size(); }

  [[nodiscard]] Eigen::VectorXd weights() const {
    Eigen::VectorXd weights(size());
    for (std::size_t row = 0; double& weight : weights) {
      const auto age = static_cast<double>(size() - std::max(row, drawn_));
      weight = std::exp2(-age / 365.0F) * (row++ < drawn_ ? 0.25F : 1);
    }
    return weights;
  }

  /// Where a product has no error of its own, it takes the shop's on that day, and a draw around it.
  [[nodiscard]] replayed_batch read(std::size_t batch) const {
    replayed_batch past{.errors = std::vector<floats>(size()),
                        .states = std::vector<floats>(size(), every(past_cells::unknown))};
    draw_stream draws = model_->batches[batch].tracks().draws;
    const auto draw = [&] { return error_exceeded_with(within(draws.next(), 0.002F, 0.998F)); };
    for (std::size_t row = 0; row < drawn_; ++row) {
      // The golden ratio spreads the shop's errors evenly.
      const floats common =
          error_exceeded_with(every(std::fmod(0.5F + 0.618034F * static_cast<float>(row), 1.0F)));
      past.errors[row] = 0.6F * common + 0.8F * draw();
    }
    for (std::size_t row = drawn_; const past_day& day : model_->days) {
      const floats error = day.cells[batch].error.values();
      past.errors[row] = replayed_batch::known(error) ? error : day.common_error + day.own_share * draw();
      past.states[row++] = day.cells[batch].state.values();
    }
    return past;
  }

 private:
  static constexpr std::size_t most_drawn = 100;

  const shop_model* model_;
  std::size_t drawn_;
};

/// A day to be forecast, and how many rows will have been learnt before it.
struct covered_day {
  observed_day facts{};
  std::size_t rows_between = 0;
};

class simulation {
 public:
  simulation(const shop_model& model, const std::vector<covered_day>& covered)
      : model_(&model), covered_(&covered), replayed_(model) {}

  [[nodiscard]] demand_forecast run() && {
    const Eigen::Index products = model_->products;
    Eigen::MatrixXd demand(replayed_.size(), products);
    for (Eigen::VectorXd* factor : {&reasons_.level, &reasons_.weekday, &reasons_.season, &reasons_.holiday,
                                    &reasons_.momentum, &reasons_.presence}) {
      factor->resize(products);
    }
    reasons_.features.resize(products, std::ssize(model_->scalers) + model_->own_features);
    std::vector<day_context> contexts;
    for (const covered_day& day : *covered_) {
      contexts.push_back(model_->context_of(day.facts));
      contexts.back().rows_between = static_cast<float>(day.rows_between);
    }
    model_->for_batches([&](std::size_t /*block*/, std::size_t index, batch_forecast& made) {
      const batch_learner& batch = model_->batches[index];
      replayed_batch past = replayed_.read(index);
      past.states.emplace_back();
      std::vector<floats> sums(replayed_.size());
      for (std::size_t day = 0; day < contexts.size(); ++day) {
        batch.predict(contexts[day], made);
        past.states.back() = made.state;
        const floats fading = add_day((*covered_)[day].rows_between, made, past, sums);
        if (day == 0) {
          explain(batch, made, fading);
        }
      }
      for (Eigen::Index row = 0; const floats& units : sums) {
        batch.scatter(units, &demand(row++, 0), demand.rows());
      }
    });
    demand_forecast result{scenarios(std::move(demand), replayed_.weights())};
    result.reasons = std::move(reasons_);
    summarise(result);
    result.recent = band();
    return result;
  }

 private:
  /// Consecutive covered days replay consecutive past days. Further ahead than a row, a scenario also replays
  /// how far the forecast moved in the rows between. Returns the log factor by which momentum has faded.
  [[nodiscard]] floats add_day(std::size_t between, const batch_forecast& made, const replayed_batch& past,
                               std::vector<floats>& sums) const {
    const std::size_t rows = sums.size();
    const std::size_t shift = rows - (covered_->back().rows_between - between) % rows;
    day_law law = made.law;
    if (between == 0) {
      for (std::size_t row = 0; row < rows; ++row) {
        sums[row] += law.quantile(past.errors[(row + shift) % rows]);
      }
      return floats{};
    }
    const std::vector<floats> foreseen = past.foreseen(between);
    const floats fading = foreseen.back() - made.state;
    const floats usual_move =
        0.3F * law.scale * square_root(static_cast<float>(between) / (law.mean + made.dispersion));
    for (std::size_t row = 0; row < rows; ++row) {
      const std::size_t source = (row + shift) % rows;
      const floats from = source >= between ? foreseen[source - between] : every(past_cells::unknown);
      const floats move = replayed_batch::known(from) && replayed_batch::known(past.states[source])
                              ? 1.2F * (past.states[source] - from)
                              : usual_move * past.errors[(source + rows - 1) % rows];
      const floats factor = exponential(fading + within(move, -1.5F, 1.5F));
      law.scale = made.law.scale * exponential(0.2F * within(move, -1.5F, 1.5F));
      law.set_mean(made.law.mean * factor);
      sums[row] += law.quantile(past.errors[source]);
    }
    return fading;
  }

  void explain(const batch_learner& batch, const batch_forecast& made, floats fading) {
    const regression_day& mean = made.of[of_mean];
    const auto factor = [&](std::size_t first, std::size_t end) {
      return exponential(batch.filter(of_mean).effect(mean, first, end));
    };
    batch.scatter(factor(mean_term::weekday, mean_term::season), reasons_.weekday.data());
    batch.scatter(factor(mean_term::season, mean_term::shop_holiday), reasons_.season.data());
    batch.scatter(exponential(made.holiday), reasons_.holiday.data());
    batch.scatter(exponential(made.momentum + fading), reasons_.momentum.data());
    for (std::size_t term = mean_term::features; term < model_->priors[of_mean].size(); ++term) {
      batch.scatter(factor(term, term + 1),
                    &reasons_.features(0, static_cast<Eigen::Index>(term - mean_term::features)));
    }
    batch.scatter(made.law.presence, reasons_.presence.data());
    batch.scatter(batch.tracks().started * made.law.mean / factor(mean_term::weekday, mean.x.size()),
                  reasons_.level.data());
  }

  static void summarise(demand_forecast& made) {
    made.mean.resize(made.products());
    made.spread.resize(made.products());
    const Eigen::VectorXd probabilities = made.probabilities();
    for (Eigen::Index product = 0; product < made.products(); ++product) {
      const Eigen::Map<const Eigen::VectorXd> units(made.demand().col(product).data(), made.count());
      made.mean[product] = probabilities.dot(units);
      made.spread[product] =
          std::sqrt(probabilities.dot((units.array() - made.mean[product]).square().matrix()));
    }
  }

  [[nodiscard]] forecast_band band() const {
    const floats outer_error = error_exceeded_with(every(0.05F));
    const Eigen::Index count = std::min(model_->recent_days, std::ssize(model_->days));
    forecast_band recent;
    recent.low = recent.mean = recent.high = Eigen::MatrixXd::Zero(count, model_->products);
    for (Eigen::Index row = 0; row < count; ++row) {
      const past_day& day = model_->days.end()[row - count];
      recent.dates.push_back(day.date);
      for (std::size_t index = 0; const day_law& law : day.laws) {
        const batch_learner& batch = model_->batches[index++];
        batch.scatter(law.quantile(-outer_error), &recent.low(row, 0), count);
        batch.scatter(law.presence * law.mean, &recent.mean(row, 0), count);
        batch.scatter(law.quantile(outer_error), &recent.high(row, 0), count);
      }
    }
    return recent;
  }

  const shop_model* model_;
  const std::vector<covered_day>* covered_;
  replayed_days replayed_;
  forecast_reasons reasons_;
};

}  // namespace newsvendor::detail
