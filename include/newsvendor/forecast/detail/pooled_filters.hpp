#pragma once

// A dynamic regression for each product (West and Harrison, Bayesian Forecasting and Dynamic Models, ch. 14),
// under a prior that is itself learnt from all products: empirical Bayes.

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace newsvendor::detail {

inline constexpr std::size_t batch_size = 8;

/// A number for each product of a batch. Compilers turn these loops into vector instructions, and unlike
/// Eigen's expressions they are quick without optimisation too.
struct batch_values {
  float of[batch_size]{};

  void add_product(batch_values left, batch_values right) {
    for (std::size_t lane = 0; lane < batch_size; ++lane) {
      of[lane] += left.of[lane] * right.of[lane];
    }
  }
};

/// What is believed of one coefficient before a product has shown its own.
struct coefficient_prior {
  float mean = 0;
  float variance = 0;         ///< Between products.
  float shared_variance = 0;  ///< Of `mean` itself, between shops. At 0 the coefficient is not pooled.
  float renewal = 0;          ///< The share of `variance` that is drawn afresh each day.
};

/// What the products' data say of one coefficient, each weighted by how well it knows its own.
struct pooled_evidence {
  double weight = 0;
  double deviation = 0;
  double squared_deviation = 0;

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
    const double worth = 1 / (1 + products / 30);
    const double pull = prior.variance / first.shared_variance;
    const double step =
        (worth * evidence.deviation + pull * (first.mean - prior.mean)) / (worth * evidence.weight + pull);
    const double variance = (evidence.squared_deviation + 2 * first.variance) / (evidence.weight + 2);
    prior.mean += static_cast<float>(0.7 * step);
    prior.variance = std::clamp(static_cast<float>(variance), prior.variance / 2, prior.variance * 2);
  }
  return prior;
}

/// The linear predictor x·θ of each product: its mean and its variance.
struct batch_prediction {
  batch_values mean{};
  batch_values variance{};
};

/// Gaussian beliefs about the coefficients θ of a batch of products.
class filter_batch {
 public:
  explicit filter_batch(std::span<const coefficient_prior> priors)
      : mean_(priors.size()), covariance_(row_start(priors.size())) {
    for (std::size_t term = 0; term < priors.size(); ++term) {
      std::ranges::fill(mean_[term].of, priors[term].mean);
      std::ranges::fill(variance(term).of, priors[term].variance);
    }
  }

  [[nodiscard]] float coefficient(std::size_t term, std::size_t lane) const { return mean_[term].of[lane]; }
  batch_values& variance(std::size_t term) { return covariance_[row_start(term) + term]; }

  /// Writes the covariance of θ with the predictor to `gain`.
  batch_prediction predict(const batch_values* x, batch_values* gain) const {
    const std::size_t terms = mean_.size();
    const batch_values* cell = covariance_.data();
    for (std::size_t row = 0; row < terms; ++row) {
      const batch_values own = x[row];
      batch_values sum;
      for (std::size_t column = 0; column < row; ++column, ++cell) {
        sum.add_product(*cell, x[column]);
        gain[column].add_product(*cell, own);
      }
      sum.add_product(*cell++, own);
      gain[row] = sum;
    }
    batch_prediction result;
    for (std::size_t term = 0; term < terms; ++term) {
      result.mean.add_product(mean_[term], x[term]);
      result.variance.add_product(gain[term], x[term]);
    }
    for (float& value : result.variance.of) {
      value = std::max(value, least_variance);
    }
    return result;
  }

  /// mean += step · gain, and covariance −= shrink · gain · gain'.
  void update(const batch_values* gain, const batch_values& step, batch_values shrink) {
    for (float& value : shrink.of) {
      value = -value;
    }
    batch_values* cell = covariance_.data();
    for (std::size_t row = 0; row < mean_.size(); ++row) {
      mean_[row].add_product(gain[row], step);
      batch_values scaled;
      scaled.add_product(gain[row], shrink);
      for (std::size_t column = 0; column <= row; ++column) {
        cell++->add_product(scaled, gain[column]);
      }
    }
  }

  [[nodiscard]] pooled_evidence evidence(std::size_t term, const coefficient_prior& prior) const {
    pooled_evidence sum;
    for (std::size_t lane = 0; lane < batch_size; ++lane) {
      const double deviation = mean_[term].of[lane] - prior.mean;
      sum += {std::max(0.0F, 1 - covariance_[row_start(term) + term].of[lane] / prior.variance), deviation,
              deviation * deviation};
    }
    return sum;
  }

  /// Divides each belief by the old prior of a coefficient and multiplies it by the new, which is as if the
  /// new had held from the start. Then lets the coefficient revert towards it for `days`.
  void replace_prior(std::size_t term, const coefficient_prior& old, const coefficient_prior& next,
                     float days, batch_values* gain) {
    const float precision = 1 / next.variance - 1 / old.variance;
    batch_values step;
    batch_values shrink;
    for (std::size_t lane = 0; lane < batch_size; ++lane) {
      const float mean = mean_[term].of[lane];
      const float scale = 1 / (1 + precision * std::min(variance(term).of[lane], old.variance));
      step.of[lane] = scale * ((next.mean - mean) / next.variance - (old.mean - mean) / old.variance);
      shrink.of[lane] = scale * precision;
    }
    for (std::size_t other = 0; other < mean_.size(); ++other) {
      gain[other] = covariance(term, other);
    }
    update(gain, step, shrink);
    const float kept = 1 / (1 + next.renewal * days / 2);
    for (std::size_t other = 0; other < mean_.size(); ++other) {
      for (float& value : covariance(term, other).of) {
        value *= kept;
      }
    }
    for (std::size_t lane = 0; lane < batch_size; ++lane) {
      mean_[term].of[lane] = next.mean + kept * (mean_[term].of[lane] - next.mean);
      variance(term).of[lane] = kept * variance(term).of[lane] + (1 - kept * kept) * next.variance;
    }
  }

 private:
  /// Rounding can take a variance below 0.
  static constexpr float least_variance = 1e-6F;

  static std::size_t row_start(std::size_t row) { return row * (row + 1) / 2; }

  batch_values& covariance(std::size_t one, std::size_t other) {
    return covariance_[row_start(std::max(one, other)) + std::min(one, other)];
  }

  std::vector<batch_values> mean_;
  std::vector<batch_values> covariance_;  ///< The lower triangle, by rows.
};

}  // namespace newsvendor::detail
