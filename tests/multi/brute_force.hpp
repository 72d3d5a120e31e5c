#pragma once

#include <Eigen/Core>
#include <optional>

#include "multi/every_order.hpp"
#include "support/referee.hpp"

namespace support {

/// The best objective of all orders in whole packs that keep every rule, by the referee's arithmetic.
inline std::optional<double> best_by_brute_force(const model& given) {
  constexpr wide rounding_of_rules = 1e-12L;
  std::optional<double> best;
  for (const Eigen::VectorXd& orders : every_order(given.shop)) {
    if (!broken_rule(given, orders, rounding_of_rules)) {
      const auto objective = static_cast<double>(figures_by_definition(given, orders).objective);
      best = best && given.sense() * (*best - objective) > 0 ? *best : objective;
    }
  }
  return best;
}

}  // namespace support
