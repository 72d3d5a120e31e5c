#pragma once

#include <Eigen/Core>
#include <algorithm>

#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/common/matrix_passes.hpp>
#include <newsvendor/multi/detail/common/tail_risk.hpp>
#include <newsvendor/multi/detail/problem/incumbent.hpp>
#include <newsvendor/multi/plan.hpp>

namespace newsvendor::detail {

/// The loss of some orders in every scenario of the caller's own matrix.
inline Eigen::VectorXd scenario_losses(const assortment& shop, const scenarios& history,
                                       const Eigen::VectorXd& orders, loss kind, const workers& team) {
  mismatch_costs costs{orders.array() + stock_on_hand(shop), Eigen::ArrayXd(orders.size()),
                       Eigen::ArrayXd(orders.size())};
  double certain = 0;
  for (Eigen::Index index = 0; const product& item : shop.products) {
    const loss_slopes<double> slopes = slopes_in_order(item, kind);
    costs.low[index] = slopes.low;
    costs.high[index] = slopes.high;
    certain += slopes.margin * orders[index++] + slopes.credit;
  }
  Eigen::VectorXd losses;
  sum_mismatch(history.demand(), costs, team, losses);
  losses.array() -= certain;
  return losses;
}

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
