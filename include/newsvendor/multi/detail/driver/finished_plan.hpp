#pragma once

#include <Eigen/Core>
#include <algorithm>

#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/common/tail_risk.hpp>
#include <newsvendor/multi/detail/problem/incumbent.hpp>
#include <newsvendor/multi/plan.hpp>

namespace newsvendor::detail {

inline tail_risk tail_risk_over(const scenarios& history, const Eigen::VectorXd& losses, double beta) {
  return history.weighted() ? tail_risk_of(losses, history.probabilities(), beta)
                            : tail_risk_of(losses, beta);
}

/// The plan as the caller sees it: in the objective's own sense, and called optimal only if its gap says so.
inline plan finished_plan(proven_orders best, const goal& aim, const money_scale& scale,
                          const tail_risk& tail) {
  const bool optimal = scale.closes(best.value, best.bound, optimal_gap);
  double bound = std::min(best.bound, best.value);
  if (optimal && relative_gap(best.value, bound) > optimal_gap) {
    bound = best.value;  // Huge terms have cancelled to almost 0, and the two agree to their rounding error.
  }
  const status short_of_optimal = best.status == status::optimal ? status::within_gap : best.status;
  // Adding 0 turns −0 into 0.
  return {.status = optimal ? status::optimal : short_of_optimal,
          .orders = best.orders.array() + 0.0,
          .shadow_prices = -aim.sense() * best.limit_prices.array() + 0.0,
          .objective = aim.sense() * best.value + 0.0,
          .bound = aim.sense() * bound + 0.0,
          .gap = relative_gap(best.value, bound),
          .expected_profit = best.profit + 0.0,
          .value_at_risk = tail.value_at_risk + 0.0,
          .cvar = tail.cvar + 0.0};
}

}  // namespace newsvendor::detail
