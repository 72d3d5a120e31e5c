#pragma once

// A dynamic regression for each product (West and Harrison, Bayesian Forecasting and Dynamic Models, ch. 14),
// under a prior that is itself learnt from all products: empirical Bayes.

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <newsvendor/forecast/detail/floats.hpp>

namespace newsvendor::detail {

/// What is believed of one coefficient before a product has shown its own.
struct coefficient_prior {
  float mean = 0;
  float variance = 0;         ///< Between products.
  float shared_variance = 0;  ///< Of `mean` itself, between shops. At 0 the coefficient is not pooled.
  float renewal = 0;          ///< The share of `variance` that is drawn afresh each day.
};

/// What the products' data say of one coefficient, each weighted by how well it knows its own.
struct pooled_evidence {
  floats weight{};
  floats deviation{};
  floats squared_deviation{};

  void operator+=(const pooled_evidence& other) {
    weight += other.weight;
    deviation += other.deviation;
    squared_deviation += other.squared_deviation;
  }
};

/// A Newton step for the mean and MacKay's fixed-point step for the variance, both held towards `first`.
inline coefficient_prior revised(const coefficient_prior& first, coefficient_prior prior,
                                 const pooled_evidence& evidence, double products) {
  if (first.shared_variance > 0) {
    // Products share their days, so many of them are worth only a few independent ones.
    const double worth = 1 / (1 + products / 30.0F);
    const double weight = sum_of(evidence.weight);
    const double pull = prior.variance / first.shared_variance;
    const double step =
        (worth * sum_of(evidence.deviation) + pull * (first.mean - prior.mean)) / (worth * weight + pull);
    const double variance = (sum_of(evidence.squared_deviation) + 1.0F * first.variance) / (weight + 1.0F);
    prior.mean += static_cast<float>(0.9F * step);
    prior.variance = std::clamp(static_cast<float>(variance), prior.variance / 2, prior.variance * 2);
  }
  return prior;
}

/// An odd number of terms gets one more, which stays 0.
inline std::size_t rounded_to_even(std::size_t terms) { return terms + terms % 2; }

/// One day of a regression, for a batch.
struct regression_day {
  std::vector<floats> x{};
  std::vector<floats> gain{};  ///< The covariance of each coefficient with the linear predictor x·θ.
  floats mean{};               ///< Of the predictor.
  floats variance{};

  explicit regression_day(std::size_t terms) : x(rounded_to_even(terms)), gain(x.size()) {}
};

/// Gaussian beliefs about the coefficients θ of a batch of products.
class filter_batch {
 public:
  explicit filter_batch(std::span<const coefficient_prior> priors)
      : mean_(rounded_to_even(priors.size())), covariance_(place(mean_.size(), 0)) {
    for (std::size_t term = 0; term < priors.size(); ++term) {
      mean_[term] = every(priors[term].mean);
      variance(term) = every(priors[term].variance);
    }
  }

  [[nodiscard]] floats coefficient(std::size_t term) const { return mean_[term]; }
  floats& variance(std::size_t term) { return covariance_[place(term, term)]; }

  /// The part of the predictor that the terms in [first, end) make.
  [[nodiscard]] floats effect(const regression_day& day, std::size_t first, std::size_t end) const {
    floats sum{};
    for (std::size_t term = first; term < end; ++term) {
      sum += mean_[term] * day.x[term];
    }
    return sum;
  }

  void predict(regression_day& day) const {
    constexpr float least_variance = 1e-5F;  // Rounding can take it below 0.
    const std::size_t terms = mean_.size();
    const floats* const x = day.x.data();
    floats* const gain = day.gain.data();
    const floats* cell = covariance_.data();
    for (std::size_t row = 0; row < terms; row += 2) {
      floats upper{};
      floats lower{};
      const floats upper_x = x[row];
      const floats lower_x = x[row + 1];
      for (std::size_t column = 0; column < row; column += 2, cell += 4) {
        const floats left_x = x[column];
        const floats right_x = x[column + 1];
        const floats left = gain[column] + cell[0] * upper_x + cell[1] * lower_x;
        const floats right = gain[column + 1] + cell[2] * upper_x + cell[3] * lower_x;
        upper += cell[0] * left_x + cell[2] * right_x;
        lower += cell[1] * left_x + cell[3] * right_x;
        gain[column] = left;
        gain[column + 1] = right;
      }
      gain[row] = upper + cell[0] * upper_x + cell[1] * lower_x;
      gain[row + 1] = lower + cell[1] * upper_x + cell[3] * lower_x;
      cell += 4;
    }
    floats variance{};
    for (std::size_t term = 0; term < terms; ++term) {
      variance += gain[term] * x[term];
    }
    day.mean = effect(day, 0, terms);
    day.variance = at_least(variance, least_variance);
  }

  /// From the slope and the curvature of the day's log likelihood in the predictor.
  void update(const regression_day& day, floats score, floats information) {
    const floats damping = 1 / (1 + information * day.variance);
    add(day.gain.data(), score * damping, information * damping);
  }

  [[nodiscard]] pooled_evidence evidence(std::size_t term, const coefficient_prior& prior) const {
    const floats deviation = mean_[term] - prior.mean;
    return {at_least(1 - covariance_[place(term, term)] / prior.variance, 0.0F), deviation,
            deviation * deviation};
  }

  /// Divides each belief by the old prior of a coefficient and multiplies it by the new, which is as if the
  /// new had held from the start. Then lets the coefficient revert towards it for `days`.
  void replace_prior(std::size_t term, const coefficient_prior& old, const coefficient_prior& next,
                     float days, std::span<floats> room) {
    const float precision = 1 / next.variance - 1 / old.variance;
    const floats scale = 1 / (1 + precision * within(variance(term), 0.0F, old.variance));
    for (std::size_t other = 0; other < mean_.size(); ++other) {
      room[other] = covariance(term, other);
    }
    add(room.data(),
        scale * ((next.mean - mean_[term]) / next.variance - (old.mean - mean_[term]) / old.variance),
        scale * precision);
    const float kept = 1 / (1 + next.renewal * days / 2);
    for (std::size_t other = 0; other < mean_.size(); ++other) {
      covariance(term, other) *= kept;
    }
    mean_[term] = next.mean + kept * (mean_[term] - next.mean);
    variance(term) = kept * variance(term) + (1 - kept * kept) * next.variance;
  }

 private:
  static std::size_t place(std::size_t one, std::size_t other) {
    const std::size_t row = std::max(one, other);
    const std::size_t column = std::min(one, other);
    return row / 2 * (row / 2 + 1) * 2 + 2 * column + row % 2;
  }

  floats& covariance(std::size_t one, std::size_t other) { return covariance_[place(one, other)]; }

  /// mean += step · gain, and covariance −= shrink · gain · gain'.
  void add(const floats* gain, floats step, floats shrink) {
    const std::size_t terms = mean_.size();
    floats* const mean = mean_.data();
    floats* cell = covariance_.data();
    for (std::size_t row = 0; row < terms; row += 2) {
      mean[row] += gain[row] * step;
      mean[row + 1] += gain[row + 1] * step;
      const floats upper = gain[row] * shrink;
      const floats lower = gain[row + 1] * shrink;
      for (std::size_t column = 0; column <= row; column += 2, cell += 4) {
        const floats left = gain[column];
        const floats right = gain[column + 1];
        cell[0] -= upper * left;
        cell[1] -= lower * left;
        cell[2] -= upper * right;
        cell[3] -= lower * right;
      }
    }
  }

  std::vector<floats> mean_;
  std::vector<floats> covariance_;  ///< The lower triangle in tiles of 2 by 2, which keep the processor busy.
};

}  // namespace newsvendor::detail
