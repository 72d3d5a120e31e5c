#pragma once

#include <Eigen/Core>
#include <string>
#include <string_view>
#include <vector>

namespace planner {

struct profit_series {
  std::string name{};
  std::string_view style{};
  Eigen::VectorXd profits{};  ///< For each day.
  double average = 0;
  double tail_average = 0;
};

/// A histogram for each series, one above the other on the same axes, with the lowest `tail` share marked.
std::string profit_histograms(const std::vector<profit_series>& series, const Eigen::VectorXd& probabilities,
                              double tail);

}  // namespace planner
