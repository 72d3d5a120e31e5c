#pragma once

// The figures of any orders, optimal or not.
//
//     const Eigen::Vector2d usual{40, 25};
//     const nv::plan_figures figures = nv::evaluate(shop, history, usual, nv::min_cvar{.beta = 0.9});
//     // figures.expected_profit, figures.cvar, figures.tail_profit, figures.profits, ...

#include <Eigen/Core>
#include <vector>

#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/explanations.hpp>
#include <newsvendor/multi/scenarios.hpp>

namespace newsvendor {

/// Every profit here is net of the shortage penalty. That is not cash: add it back for the takings.
struct plan_figures {
  double objective = 0;  ///< In the model's own sense, whether or not its floor or ceiling is met.
  double expected_profit = 0;
  double value_at_risk = 0;
  double cvar = 0;
  double maximal_loss = 0;  ///< Over the scenarios of positive weight.
  double shortfall = 0;     ///< E[target − profit]⁺, with the target of `min_shortfall` and otherwise 0.
  double expected_total_cost = 0;
  double expected_shortage_penalty = 0;
  double tail_profit = 0;  ///< The mean profit of the least profitable 1 − beta, whatever the loss.
  double tail_shortage_penalty = 0;  ///< The mean penalty of those same scenarios.
  double chance_of_loss = 0;         ///< The probability that the profit is below 0.
  double fill_rate = 1;              ///< Expected sales over expected demand, in units of all products.

  Eigen::VectorXd profits{};             ///< For each scenario.
  Eigen::VectorXd losses{};              ///< For each scenario: the objective's loss.
  Eigen::VectorXd expected_sales{};      ///< For each product.
  Eigen::VectorXd expected_leftovers{};  ///< For each product.
  Eigen::VectorXd expected_shortage{};   ///< For each product.
  Eigen::VectorXd limit_use{};           ///< For each limit: what to compare with its bound.

  double fixed_costs = 0;            ///< Of the products that are ordered. The profits are net of them.
  double delivery_fees = 0;          ///< The profits are net of these too.
  Eigen::VectorXd service_levels{};  ///< For each product: P(stock ≥ demand).
  Eigen::VectorXd fill_rates{};      ///< For each product: E[sales] / E[demand], or 1 if there is no demand.
  std::vector<supplier_order> suppliers{};  ///< For each supplier.
};

namespace detail {

/// `evaluate` for arguments that are known to be valid.
NEWSVENDOR_ENTRY plan_figures figures_of(const assortment& shop, const scenarios& history,
                                         const Eigen::VectorXd& orders, const weighted_objective& aim);

NEWSVENDOR_ENTRY void validate_orders(const assortment& shop, const scenarios& history,
                                      const Eigen::VectorXd& orders);

/// Sets the figures that follow from `profits` and `losses` alone, and returns the VaR of the net loss.
NEWSVENDOR_ENTRY double weigh_outcomes(const Eigen::VectorXd& probabilities, const weighted_objective& aim,
                                       plan_figures& figures);

/// Fixed costs and fees lower every profit, and are a part of the net loss alone.
inline void charge_outcomes(double charges, loss kind, plan_figures& figures) {
  figures.profits.array() -= charges;
  figures.losses.array() += kind == loss::net_loss ? charges : 0;
}

inline plan_change change_between(const plan_figures& before, const plan_figures& after) {
  return {.objective = after.objective - before.objective,
          .expected_profit = after.expected_profit - before.expected_profit,
          .tail_profit = after.tail_profit - before.tail_profit,
          .cvar = after.cvar - before.cvar};
}

}  // namespace detail

/// The figures of the given orders. They need not keep the limits, the bounds, the packs or any other rule.
template <plan_objective Objective = mean_cvar>
plan_figures evaluate(const assortment& shop, const scenarios& history, const Eigen::VectorXd& orders,
                      const Objective& objective = {}) {
  validate(objective);
  detail::validate_orders(shop, history, orders);
  return detail::figures_of(shop, history, orders, detail::weighted_form(objective));
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/multi/detail/common/figures.hpp>
#endif
