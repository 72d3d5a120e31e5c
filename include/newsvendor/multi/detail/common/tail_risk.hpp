#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

namespace newsvendor::detail {

struct tail_risk {
  double value_at_risk = 0;  ///< The least loss whose cumulative probability reaches beta.
  double cvar = 0;  ///< VaR + E[loss − VaR]⁺/(1 − beta), which splits the scenario at the threshold.
};

/// The most probability that may lie beyond the VaR. It allows for the rounding of beta and of the weights,
/// without which one scenario in ten would not fit into 1 − 0.9; but never for a sizeable part of the tail.
inline double room_beyond_value_at_risk(double beta) {
  constexpr double rounding = 8 * std::numeric_limits<double>::epsilon();
  constexpr double largest_share = 1e-9;
  return (1 - beta) + std::min(rounding, largest_share * (1 - beta));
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
  struct outcome {
    double loss;
    double weight;
  };
  std::vector<outcome> outcomes;
  outcomes.reserve(static_cast<std::size_t>(losses.size()));
  long double total = 0;
  for (Eigen::Index index = 0; index < losses.size(); ++index) {
    if (weights[index] > 0) {
      outcomes.push_back({losses[index], weights[index]});
      total += weights[index];
    }
  }

  // Worst first. The VaR stays in [first, last), which halves at each step.
  auto first = outcomes.begin();
  auto last = outcomes.end();
  long double room = room_beyond_value_at_risk(beta) * total;
  while (last - first > 1) {
    const auto middle = first + (last - first) / 2;
    std::nth_element(first, middle, last, [](const outcome& a, const outcome& b) { return a.loss > b.loss; });
    long double worse = 0;
    std::for_each(first, middle, [&](const outcome& each) { worse += each.weight; });
    if (worse <= room) {
      room -= worse;
      first = middle;
    } else {
      last = middle;
    }
  }

  const double threshold = first->loss;
  double worst = threshold;
  long double excess = 0;
  std::for_each(outcomes.begin(), first, [&](const outcome& each) {
    excess += each.weight / total * (each.loss - threshold);
    worst = std::max(worst, each.loss);
  });
  return {.value_at_risk = threshold,
          .cvar = std::min(threshold + static_cast<double>(excess) / (1 - beta), worst)};
}

}  // namespace newsvendor::detail
