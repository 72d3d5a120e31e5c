#pragma once

#include <optional>

#include <newsvendor/model/real.hpp>
#include <newsvendor/model/status.hpp>

namespace newsvendor {

/// The floors on service that no allowed order reaches.
template <real_number Real>
struct basic_order_conflict {
  bool service_level = false;
  bool fill_rate = false;
  /// Each is set with its flag, to that of the largest order allowed, or to the limit if there is no largest.
  Real best_service_level = 0;
  Real best_fill_rate = 0;

  [[nodiscard]] bool empty() const { return !service_level && !fill_rate; }
};

/// The best order for one product. If the model is infeasible or unbounded, the order and the figures are 0.
template <real_number Real>
struct basic_solution {
  newsvendor::status status = newsvendor::status::infeasible;
  Real order = 0;
  Real objective =
      0;  ///< In the model's own sense: the expected profit, the CVaR, or E[profit] − lambda·CVaR.
  Real bound = 0;  ///< No order has a better objective. The solution is exact, so this is `objective`.
  Real gap = 0;    ///< Between the two: 0.
  Real expected_profit = 0;
  Real value_at_risk = 0;
  Real cvar = 0;
  /// Set when the product's rules can be met, but not the floor on profit or the ceiling on CVaR: the highest
  /// floor, or the lowest ceiling, that can.
  std::optional<Real> best_attainable{};
  basic_order_conflict<Real> conflict{};
};

using order_conflict = basic_order_conflict<double>;
using solution = basic_solution<double>;

}  // namespace newsvendor
