#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include <newsvendor/multi/detail/problem/demand_curve.hpp>

namespace newsvendor::detail {

using demand_column = Eigen::Map<const Eigen::ArrayXd>;

/// Turns columns of finite demand into curves, in linear time. A comparison sort would take longer than all
/// the rest of a solve.
class curve_builder {
 public:
  /// `probabilities` is empty if the scenarios are equally likely.
  demand_curve build(const demand_column& demand, const Eigen::VectorXd& probabilities) {
    const double least = demand.minCoeff();
    const double range = demand.maxCoeff() - least;
    if (!tally(demand, probabilities, least, range)) {
      sort(demand, probabilities, least, range);
    }
    return {merge_equal_demands(entries_),
            probabilities.size() == 0 ? 1 / static_cast<double>(demand.size()) : 1};
  }

 private:
  static double weight_of(const Eigen::VectorXd& probabilities, Eigen::Index scenario) {
    return probabilities.size() == 0 ? 1 : probabilities[scenario];
  }

  /// Counts demand that moves in whole steps over a short range. Returns false for any other.
  bool tally(const demand_column& demand, const Eigen::VectorXd& probabilities, double least, double range) {
    if (range > 2 * static_cast<double>(demand.size())) {
      return false;
    }
    entries_.assign(static_cast<std::size_t>(range) + 1, {});
    for (Eigen::Index scenario = 0; scenario < demand.size(); ++scenario) {
      const auto steps = static_cast<std::ptrdiff_t>(demand[scenario] - least);
      if (least + static_cast<double>(steps) != demand[scenario]) {
        return false;
      }
      weighted_value& entry = entries_[static_cast<std::size_t>(steps)];
      entry.value = demand[scenario];
      entry.weight += weight_of(probabilities, scenario);
    }
    std::erase_if(entries_, [](const weighted_value& entry) { return entry.weight == 0; });
    return true;
  }

  /// A counting sort into buckets that hold a demand or two each, then an insertion sort. The buckets are
  /// even in the square root of demand, which is skewed to the right more often than not.
  void sort(const demand_column& demand, const Eigen::VectorXd& probabilities, double least, double range) {
    constexpr Eigen::Index most_buckets = 1 << 22;  // A `float` counts exactly to here.
    const auto last_bucket = static_cast<float>(std::min(2 * demand.size(), most_buckets));
    share_ = ((demand - least) / range).cast<float>();
    bucket_ = (share_.sqrt() * last_bucket).min(last_bucket).cast<int>();
    ends_.assign(static_cast<std::size_t>(last_bucket) + 2, 0);
    for (const int bucket : bucket_) {
      ++ends_[static_cast<std::size_t>(bucket) + 1];
    }
    constexpr std::size_t crowded = 48;  // Beyond this an insertion sort is the slower one.
    const bool any_crowded = std::ranges::max(ends_) > crowded;
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    entries_.resize(static_cast<std::size_t>(demand.size()));
    for (Eigen::Index scenario = 0; scenario < demand.size(); ++scenario) {
      entries_[ends_[static_cast<std::size_t>(bucket_[scenario])]++] = {demand[scenario],
                                                                        weight_of(probabilities, scenario)};
    }
    for (std::size_t bucket = 0, first = 0; any_crowded && bucket < ends_.size(); first = ends_[bucket++]) {
      const std::span<weighted_value> crowd = std::span(entries_).subspan(first, ends_[bucket] - first);
      if (crowd.size() > crowded && !std::ranges::is_sorted(crowd, {}, &weighted_value::value)) {
        std::ranges::sort(crowd, {}, &weighted_value::value);
      }
    }
    for (std::size_t next = 1; next < entries_.size(); ++next) {
      const weighted_value moving = entries_[next];
      std::size_t place = next;
      for (; place > 0 && entries_[place - 1].value > moving.value; --place) {
        entries_[place] = entries_[place - 1];
      }
      entries_[place] = moving;
    }
  }

  std::vector<weighted_value> entries_;
  std::vector<std::size_t> ends_;
  Eigen::ArrayXf share_;
  Eigen::ArrayXi bucket_;
};

}  // namespace newsvendor::detail
