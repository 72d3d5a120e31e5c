#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <newsvendor/model/real.hpp>
#include <newsvendor/multi/detail/common/weighted_quantile.hpp>

namespace newsvendor::detail {

/// Finds α: the greatest loss at or above which the scenarios' capacities add up to a given weight. From one
/// call to the next it moves little against the mean loss, so only the losses near the last answer are
/// ranked.
class var_threshold {
 public:
  /// Some capacity must be above 0.
  double find(const Eigen::VectorXd& losses, const Eigen::VectorXd& capacity, double weight) {
    constexpr double window = 0.25;  // Either side of the guess, in mean deviations of the loss.
    const double mean = losses.mean();
    const double deviation = (losses.array() - mean).abs().mean();
    const double guess = mean + score_ * deviation;
    double left =
        weight - shortlist(losses, capacity, guess - window * deviation, guess + window * deviation);
    if (left <= 0) {
      shortlist(losses, capacity, guess, infinity());
      left = weight;
    }
    if (listed_weight_ < left || list_.empty()) {
      shortlist(losses, capacity, -infinity(), infinity());
      left = weight;
    }
    const double threshold = select(left);
    score_ = deviation > 0 ? (threshold - mean) / deviation : 0;
    return threshold;
  }

 private:
  /// Lists the losses in a range, negated, and returns the weight of those above it. No branch depends on a
  /// loss.
  double shortlist(const Eigen::VectorXd& losses, const Eigen::VectorXd& capacity, double least,
                   double most) {
    candidates_.resize(losses.size());
    Eigen::Index count = 0;
    for (Eigen::Index scenario = 0; scenario < losses.size(); ++scenario) {
      candidates_[count] = scenario;
      count += static_cast<Eigen::Index>(!(losses[scenario] < least));
    }
    storage_.resize(std::max(storage_.size(), static_cast<std::size_t>(count)));
    std::size_t size = 0;
    double above = 0;
    double within = 0;
    for (const Eigen::Index scenario : candidates_.head(count)) {
      const weighted_value entry{-losses[scenario], capacity[scenario]};
      const bool beyond = losses[scenario] > most;
      storage_[size] = entry;
      size += static_cast<std::size_t>(!beyond) & static_cast<std::size_t>(entry.weight > 0);
      above += static_cast<double>(beyond) * entry.weight;
      within += static_cast<double>(!beyond) * entry.weight;
    }
    list_ = std::span(storage_).first(size);
    listed_weight_ = within;
    return above;
  }

  double select(double weight) {
    spare_.resize(std::max(spare_.size(), list_.size()));
    const auto found = weighted_quantile(
        list_, spare_, [weight](double /*gain*/, double from, double /*rest*/) { return from >= weight; });
    return -(found.reached < infinity() ? found.reached : found.below);
  }

  double score_ = 0;  ///< The last answer's distance from the mean loss, in mean deviations.
  Eigen::VectorX<Eigen::Index> candidates_;
  std::vector<weighted_value> storage_;
  std::span<weighted_value> list_;
  double listed_weight_ = 0;
  std::vector<weighted_value> spare_;
};

}  // namespace newsvendor::detail
