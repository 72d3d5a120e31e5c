#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <newsvendor/model/real.hpp>

namespace newsvendor::detail {

/// Finds α: the greatest loss at or above which the scenarios' capacities add up to a given weight. From one
/// call to the next it moves little against the mean loss, so only the losses near the last answer are
/// ranked.
class threshold_finder {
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
  struct weighted_loss {
    double loss = 0;
    double weight = 0;
  };

  /// Lists the losses in a range, and returns the weight of those above it. No branch depends on a loss.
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
      const weighted_loss entry{losses[scenario], capacity[scenario]};
      const bool beyond = entry.loss > most;
      storage_[size] = entry;
      size += static_cast<std::size_t>(!beyond) & static_cast<std::size_t>(entry.weight > 0);
      above += static_cast<double>(beyond) * entry.weight;
      within += static_cast<double>(!beyond) * entry.weight;
    }
    list_ = std::span(storage_).first(size);
    listed_weight_ = within;
    return above;
  }

  /// Quickselect. Each loss is written to both sides and kept on one, so that no branch depends on it.
  double select(double weight) {
    std::span<weighted_loss> left = list_;
    spare_.resize(std::max(spare_.size(), left.size()));
    while (true) {
      const double pivot = median_of_three(left.front().loss, left[left.size() / 2].loss, left.back().loss);
      std::size_t above = 0;
      std::size_t below = 0;
      double weight_above = 0;
      double weight_from = 0;
      for (const weighted_loss entry : left) {
        left[above] = spare_[below] = entry;
        above += static_cast<std::size_t>(entry.loss > pivot);
        below += static_cast<std::size_t>(entry.loss < pivot);
        weight_above += static_cast<double>(entry.loss > pivot) * entry.weight;
        weight_from += static_cast<double>(entry.loss >= pivot) * entry.weight;
      }
      if (weight_above >= weight && above > 0) {
        left = left.first(above);
      } else if (weight_from >= weight || below == 0) {
        return pivot;
      } else {
        weight -= weight_from;
        left = left.first(below);
        std::copy_n(spare_.begin(), below, left.begin());
      }
    }
  }

  static double median_of_three(double one, double two, double three) {
    return std::max(std::min(one, two), std::min(std::max(one, two), three));
  }

  double score_ = 0;  ///< The last answer's distance from the mean loss, in mean deviations.
  Eigen::VectorX<Eigen::Index> candidates_;
  std::vector<weighted_loss> storage_;
  std::span<weighted_loss> list_;
  double listed_weight_ = 0;
  std::vector<weighted_loss> spare_;
};

}  // namespace newsvendor::detail
