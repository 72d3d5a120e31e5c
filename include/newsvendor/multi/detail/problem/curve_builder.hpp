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
  /// `probabilities` is empty if the scenarios are equally likely. With `may_thin`, the curve may refer to
  /// both.
  demand_curve build(const demand_column& demand, const Eigen::VectorXd& probabilities, bool may_thin) {
    constexpr std::size_t stride = 12;  // A thinned curve then takes half the memory of its demands.
    constexpr std::size_t scenarios_for_each_corner = 3;  // So many take as much memory as it does.
    const auto count = static_cast<std::size_t>(demand.size());
    const bool thins = may_thin && count <= demand_curve::most_scenarios_to_thin;
    const double unit = probabilities.size() == 0 ? 1 / static_cast<double>(count) : 1;
    const double least = demand.minCoeff();
    const double range = demand.maxCoeff() - least;
    if (tally(demand, probabilities, least, range) &&
        (!thins || scenarios_for_each_corner * tallies_.size() <= 2 * count)) {
      return {tallies_, unit};
    }
    sort(demand, least, range);
    return {entries_,
            {demand.data(), probabilities.size() == 0 ? nullptr : probabilities.data(), unit},
            thins ? stride : 1};
  }

 private:
  using ranked_demand = demand_curve::ranked_demand;

  static double weight_of(const Eigen::VectorXd& probabilities, Eigen::Index scenario) {
    return probabilities.size() == 0 ? 1 : probabilities[scenario];
  }

  /// Counts demand that moves in whole steps over a short range. Returns false for any other.
  bool tally(const demand_column& demand, const Eigen::VectorXd& probabilities, double least, double range) {
    if (range > 2 * static_cast<double>(demand.size())) {
      return false;
    }
    tallies_.assign(static_cast<std::size_t>(range) + 1, {});
    for (Eigen::Index scenario = 0; scenario < demand.size(); ++scenario) {
      const auto steps = static_cast<std::ptrdiff_t>(demand[scenario] - least);
      if (least + static_cast<double>(steps) != demand[scenario]) {
        return false;
      }
      weighted_value& entry = tallies_[static_cast<std::size_t>(steps)];
      entry.value = demand[scenario];
      entry.weight += weight_of(probabilities, scenario);
    }
    std::erase_if(tallies_, [](const weighted_value& entry) { return entry.weight == 0; });
    return true;
  }

  /// A counting sort into buckets that hold a demand or two each, then an insertion sort. The buckets are
  /// even in the square root of demand, which is skewed to the right more often than not.
  void sort(const demand_column& demand, double least, double range) {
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
                                                                        static_cast<std::size_t>(scenario)};
    }
    for (std::size_t bucket = 0, first = 0; any_crowded && bucket < ends_.size(); first = ends_[bucket++]) {
      const std::span<ranked_demand> crowd = std::span(entries_).subspan(first, ends_[bucket] - first);
      if (crowd.size() > crowded && !std::ranges::is_sorted(crowd, {}, &ranked_demand::value)) {
        std::ranges::sort(crowd, {}, &ranked_demand::value);
      }
    }
    for (std::size_t next = 1; next < entries_.size(); ++next) {
      const ranked_demand moving = entries_[next];
      std::size_t place = next;
      for (; place > 0 && entries_[place - 1].value > moving.value; --place) {
        entries_[place] = entries_[place - 1];
      }
      entries_[place] = moving;
    }
  }

  std::vector<weighted_value> tallies_;
  std::vector<ranked_demand> entries_;
  std::vector<std::size_t> ends_;
  Eigen::ArrayXf share_;
  Eigen::ArrayXi bucket_;
};

}  // namespace newsvendor::detail
