#pragma once

// Filtered historical simulation: each past day's errors, replayed on the forecast, make one scenario.

#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <newsvendor/forecast/demand_forecast.hpp>
#include <newsvendor/forecast/detail/shop_model.hpp>

namespace newsvendor::detail {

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
      weight = std::exp2(-age / 365.0) * (row++ < drawn_ ? 0.25 : 1);
    }
    return weights;
  }

  /// Where the product has no error of its own, it takes the shop's on that day, and a draw around it.
  void read(Eigen::Index product, std::uint64_t seed, std::vector<float>& errors,
            std::vector<float>& states) const {
    errors.resize(size());
    states.resize(size());
    float sequence = uniform_of(scrambled(seed));
    const auto draw = [&] {
      sequence += 0.618034F;  // The golden ratio spreads the draws evenly.
      sequence -= sequence >= 1 ? 1 : 0;
      return error_exceeded_with(std::clamp(sequence, 0.002F, 0.998F));
    };
    for (std::size_t row = 0; row < drawn_; ++row) {
      const float common = error_exceeded_with(std::fmod(0.5F + 0.4142136F * static_cast<float>(row), 1.0F));
      errors[row] = 0.6F * common + 0.8F * draw();
      states[row] = NAN;
    }
    for (std::size_t row = drawn_; const past_day& day : model_->days) {
      const past_cell cell = day.cells[static_cast<std::size_t>(product)];
      errors[row] = cell.error.known() ? cell.error.value() : day.common_error + day.own_share * draw();
      states[row++] = cell.state.known() ? cell.state.value() : NAN;
    }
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
    demand_.setZero(static_cast<Eigen::Index>(replayed_.size()), products);
    for (Eigen::VectorXd* factor : {&reasons_.level, &reasons_.weekday, &reasons_.season, &reasons_.holiday,
                                    &reasons_.momentum, &reasons_.presence}) {
      factor->resize(products);
    }
    reasons_.features.resize(products, std::ssize(model_->scalers) + model_->own_features);
    for (const covered_day& day : *covered_) {
      const day_context context = model_->context_of(day.facts);
      model_->for_batches([&](std::size_t index, batch_forecast& made) {
        model_->batches[index].predict(context, made);
        for (std::size_t lane = 0; lane < model_->batches[index].size(); ++lane) {
          add_day(day, model_->batches[index], made, lane);
        }
      });
    }
    demand_forecast result{scenarios(std::move(demand_), replayed_.weights())};
    result.reasons = std::move(reasons_);
    result.mean.resize(products);
    result.spread.resize(products);
    const Eigen::VectorXd probabilities = result.probabilities();
    for (Eigen::Index product = 0; product < products; ++product) {
      const Eigen::Map<const Eigen::VectorXd> units(result.demand().col(product).data(), result.count());
      result.mean[product] = probabilities.dot(units);
      result.spread[product] =
          std::sqrt(probabilities.dot((units.array() - result.mean[product]).square().matrix()));
    }
    result.recent = band();
    return result;
  }

 private:
  /// What each state would be expected to be `rows` later: part of the way back to its recent mean.
  static std::vector<float> faded(std::vector<float> states, std::size_t rows) {
    const float lost = 0.6F * (1 - std::pow(0.7F, static_cast<float>(rows)));
    float usual = NAN;
    for (float& state : states) {
      if (!std::isnan(state)) {
        usual = std::isnan(usual) ? state : std::lerp(usual, state, 0.07F);
        follow(state, usual, lost);
      }
    }
    return states;
  }

  /// Further ahead than a row, a scenario also replays how far the forecast moved in the rows between.
  void add_day(const covered_day& day, const product_batch& batch, const batch_forecast& made,
               std::size_t lane) {
    const day_law& law = made.laws[lane];
    const std::size_t rows = replayed_.size();
    const std::size_t between = day.rows_between;
    std::vector<float> errors;
    std::vector<float> states;
    replayed_.read(batch.product(lane), batch.track(lane).seed, errors, states);
    states.push_back(batch.state(made, lane));
    const std::vector<float> foreseen = between > 0 ? faded(states, between) : states;
    const float fading = foreseen.back() - states.back();
    const float usual_move =
        0.3F * law.scale *
        std::sqrt(static_cast<float>(between) / (law.mean + 1e-9F + made.dispersion.of[lane]));
    const std::size_t before_last = covered_->back().rows_between - between;
    double* const demand = demand_.col(batch.product(lane)).data();
    for (std::size_t row = 0; row < rows; ++row) {
      const std::size_t source = (row + rows - before_last % rows) % rows;
      if (between == 0) {
        demand[row] += law.quantile(errors[source]);
        continue;
      }
      float move = source >= between ? states[source] - foreseen[source - between] : NAN;
      move = std::isnan(move) ? usual_move * errors[(source + rows - 1) % rows] : move;
      demand[row] +=
          law.with_mean(law.mean * std::exp(fading + std::clamp(move, -1.5F, 1.5F))).quantile(errors[source]);
    }
    if (&day == &covered_->front()) {
      explain(batch, made, lane, fading);
    }
  }

  void explain(const product_batch& batch, const batch_forecast& made, std::size_t lane, float fading) {
    const Eigen::Index product = batch.product(lane);
    const auto factor = [&](std::size_t first, std::size_t end) {
      return std::exp(static_cast<double>(batch.effect(made, lane, first, end)));
    };
    reasons_.weekday[product] = factor(mean_term::weekday, mean_term::season);
    reasons_.season[product] = factor(mean_term::season, mean_term::shop_holiday);
    reasons_.holiday[product] = factor(mean_term::shop_holiday, mean_term::last_day);
    reasons_.momentum[product] = std::exp(made.momentum.of[lane] + fading);
    for (std::size_t term = mean_term::features; double& each : reasons_.features.row(product)) {
      each = factor(term, term + 1);
      ++term;
    }
    reasons_.presence[product] = made.laws[lane].presence;
    reasons_.level[product] = batch.track(lane).started
                                  ? made.laws[lane].mean / factor(mean_term::weekday, made.x[of_mean].size())
                                  : 0;
  }

  [[nodiscard]] forecast_band band() const {
    constexpr float outer_error = 2.944439F;  // The log odds of 95%.
    const Eigen::Index count = std::min(model_->recent_days, std::ssize(model_->days));
    forecast_band recent;
    recent.low = recent.mean = recent.high = Eigen::MatrixXd::Zero(count, model_->products);
    for (Eigen::Index row = 0; row < count; ++row) {
      const past_day& day = model_->days.end()[row - count];
      recent.dates.push_back(day.date);
      for (Eigen::Index product = 0; const day_law& law : day.laws) {
        recent.low(row, product) = law.quantile(-outer_error);
        recent.mean(row, product) = law.presence * law.mean;
        recent.high(row, product++) = law.quantile(outer_error);
      }
    }
    return recent;
  }

  const shop_model* model_;
  const std::vector<covered_day>* covered_;
  replayed_days replayed_;
  Eigen::MatrixXd demand_;
  forecast_reasons reasons_;
};

}  // namespace newsvendor::detail
