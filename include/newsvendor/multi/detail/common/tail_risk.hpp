#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include <newsvendor/model/detail/compensated_sum.hpp>
#include <newsvendor/multi/detail/common/weighted_quantile.hpp>

namespace newsvendor::detail {

struct tail_risk {
  double value_at_risk = 0;  ///< The least loss whose cumulative probability reaches beta.
  double cvar = 0;  ///< VaR + E[loss − VaR]⁺/(1 − beta), which splits the scenario at the threshold.
};

/// The most probability that may lie beyond the VaR. It allows for the rounding of beta and of the weights,
/// without which one scenario in ten would not fit into 1 − 0.9; but never for a sizeable part of the tail.
inline double room_beyond_value_at_risk(double beta) {
  constexpr double weight_noise = 8 * std::numeric_limits<double>::epsilon();
  constexpr double largest_share = 1e-9;
  return (1 - beta) + std::min(weight_noise, largest_share * (1 - beta));
}

/// VaR and CVaR of one or more equally likely losses, in linear time.
inline tail_risk tail_risk_of(const Eigen::Ref<const Eigen::VectorXd>& losses, double beta) {
  const auto count = static_cast<double>(losses.size());
  const Eigen::Index beyond =
      std::min(static_cast<Eigen::Index>(room_beyond_value_at_risk(beta) * count), losses.size() - 1);
  Eigen::VectorXd ranked = losses;
  std::nth_element(ranked.begin(), ranked.end() - beyond - 1, ranked.end());
  const auto tail = ranked.tail(beyond + 1).array();
  const double threshold = tail[0];
  const double cvar = threshold + (tail - threshold).sum() / (count * (1 - beta));
  return {.value_at_risk = threshold, .cvar = std::min(cvar, tail.maxCoeff())};
}

/// The same for losses with weights in any unit, of which some are above 0. A loss of weight 0 has no effect.
inline tail_risk tail_risk_of(const Eigen::Ref<const Eigen::VectorXd>& losses,
                              const Eigen::Ref<const Eigen::VectorXd>& weights, double beta) {
  std::vector<weighted_value> gains;  // Negated losses, so that the worst come first.
  gains.reserve(static_cast<std::size_t>(losses.size()));
  compensated_sum<> total;  // A plain sum of equal weights drifts by enough to move the VaR by a scenario.
  double worst = -infinity();
  for (Eigen::Index index = 0; index < losses.size(); ++index) {
    if (weights[index] > 0) {
      gains.push_back({-losses[index], weights[index]});
      total += weights[index];
      worst = std::max(worst, losses[index]);
    }
  }
  std::vector<weighted_value> spare(gains.size());
  const double room = room_beyond_value_at_risk(beta) * total.value();
  const auto bracket = weighted_quantile<compensated_sum<>>(
      gains, spare, [room](double /*gain*/, const compensated_sum<>& weight, double /*rest*/) {
        return weight.value() > room;
      });
  const double threshold = -(bracket.reached < infinity() ? bracket.reached : bracket.below);
  compensated_sum<> excess;
  for (Eigen::Index index = 0; index < losses.size(); ++index) {
    if (weights[index] > 0 && losses[index] > threshold) {
      excess += weights[index] / total.value() * (losses[index] - threshold);
    }
  }
  return {.value_at_risk = threshold, .cvar = std::min(threshold + excess.value() / (1 - beta), worst)};
}

}  // namespace newsvendor::detail
