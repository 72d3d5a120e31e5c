#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <limits>
#include <utility>
#include <vector>

#include <newsvendor/forecast/forecaster.hpp>

#include "support/catch.hpp"
#include "support/planted_shop.hpp"

namespace forecasting {

namespace nv = newsvendor;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using support::contains;
using support::planted_shop;

inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

inline auto within_share(double expected, double share) {
  return Catch::Matchers::WithinRel(expected, share);
}

/// P(demand < units) + tied · P(demand = units).
inline double rank_in(const nv::scenarios& made, Index product, double units, double tied = 0.5) {
  const double* const column = made.demand().col(product).data();
  const VectorXd probabilities = made.probabilities();
  double rank = 0;
  for (Index row = 0; row < made.count(); ++row) {
    rank += probabilities.data()[row] * ((column[row] < units ? 1 : 0) + (column[row] == units ? tied : 0));
  }
  return rank;
}

inline double correlation_in(const nv::demand_forecast& made, Index one, Index other) {
  const VectorXd products = (made.demand().col(one).array() - made.mean[one]) *
                            (made.demand().col(other).array() - made.mean[other]);
  return made.probabilities().dot(products) / (made.spread[one] * made.spread[other]);
}

inline bool same_bits(const nv::demand_forecast& one, const nv::demand_forecast& other) {
  return one.count() == other.count() && one.demand() == other.demand() &&
         one.probabilities() == other.probabilities() && one.reasons.level == other.reasons.level;
}

}  // namespace forecasting
