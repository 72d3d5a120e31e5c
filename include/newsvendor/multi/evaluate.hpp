#pragma once

// The figures of any orders, optimal or not.
//
//     const Eigen::Vector2d usual{40, 25};
//     const nv::plan_figures figures = nv::evaluate(shop, nv::scenarios{history}, usual, nv::min_cvar{.beta =
//     0.9});
//     // figures.expected_profit, figures.cvar, figures.tail_profit, figures.profits, ...

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <vector>

#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/loss.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/common/tail_risk.hpp>
#include <newsvendor/multi/detail/common/validation.hpp>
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
};

namespace detail {

inline double use_of(const limit& rule, const Eigen::VectorXd& orders) {
  double total = 0;
  for (const usage& use : rule.uses) {
    total += use.amount * orders[static_cast<Eigen::Index>(use.product)];
  }
  return total;
}

/// Fills in the figures of each scenario and each product, and returns each scenario's shortage penalty.
inline Eigen::VectorXd play_scenarios(const assortment& shop, const scenarios& history,
                                      const Eigen::VectorXd& orders, loss kind, plan_figures& figures) {
  const Eigen::VectorXd probabilities = history.probabilities();
  Eigen::VectorXd penalties = Eigen::VectorXd::Zero(history.count());
  figures.profits = figures.losses = penalties;
  figures.expected_sales = figures.expected_leftovers = figures.expected_shortage = orders;
  Eigen::VectorXd demand;
  for (Eigen::Index index = 0; const product& item : shop.products) {
    demand = history.demand().col(index);
    const double stock = item.on_hand + orders[index];
    const auto losses_of = [&](loss which) {
      return demand.unaryExpr(
          [slopes = slopes_of(item, which), stock](double units) { return slopes.at(stock, units); });
    };
    const auto shortage = (demand.array() - stock).max(0).matrix();
    figures.profits -= losses_of(loss::net_loss);
    figures.losses += losses_of(kind);
    figures.expected_total_cost += probabilities.dot(losses_of(loss::total_cost));
    penalties += item.shortage_penalty * shortage;
    figures.expected_sales[index] = probabilities.dot(demand.cwiseMin(stock));
    figures.expected_leftovers[index] = probabilities.dot((stock - demand.array()).max(0).matrix());
    figures.expected_shortage[index] = probabilities.dot(shortage);
    ++index;
  }
  return penalties;
}

/// The mean of `values` over the worst 1 − beta of `losses`. Scenarios at the threshold share what is left.
inline double mean_over_tail(const Eigen::ArrayXd& values, const Eigen::ArrayXd& losses,
                             const Eigen::ArrayXd& probabilities, double threshold, double beta) {
  const Eigen::ArrayXd beyond = (losses > threshold).select(probabilities, 0.0);
  const Eigen::ArrayXd tied = (losses == threshold).select(probabilities, 0.0);
  const Eigen::ArrayXd weights = beyond + tied * (std::max(0.0, 1 - beta - beyond.sum()) / tied.sum());
  return (weights * values).sum() / weights.sum();
}

inline double risk_of(const plan_figures& figures, weighted_objective::measure risk) {
  if (risk == weighted_objective::measure::cvar) {
    return figures.cvar;
  }
  return risk == weighted_objective::measure::shortfall ? figures.shortfall : figures.maximal_loss;
}

/// `evaluate` for arguments that are known to be valid.
inline plan_figures figures_of(const assortment& shop, const scenarios& history,
                               const Eigen::VectorXd& orders, const weighted_objective& aim) {
  plan_figures figures;
  const Eigen::VectorXd penalties = play_scenarios(shop, history, orders, aim.loss, figures);
  if (!figures.profits.allFinite() || !figures.losses.allFinite()) {
    throw undefined_figure("the profit of a scenario is too large for a double; use larger units");
  }
  const Eigen::VectorXd probabilities = history.probabilities();
  const tail_risk risk = tail_risk_of(figures.losses, probabilities, aim.beta);
  const tail_risk worst_days = tail_risk_of(-figures.profits, probabilities, aim.beta);
  figures.expected_profit = probabilities.dot(figures.profits);
  figures.value_at_risk = risk.value_at_risk;
  figures.cvar = risk.cvar;
  figures.maximal_loss = (probabilities.array() > 0).select(figures.losses, -infinity()).maxCoeff();
  figures.shortfall = probabilities.dot((aim.target - figures.profits.array()).max(0).matrix());
  figures.expected_shortage_penalty = probabilities.dot(penalties);
  figures.tail_profit = 0 - worst_days.cvar;  // Never −0.
  figures.tail_shortage_penalty =
      mean_over_tail(penalties, -figures.profits, probabilities, worst_days.value_at_risk, aim.beta);
  figures.chance_of_loss = std::min(1.0, (figures.profits.array() < 0).select(probabilities, 0.0).sum());
  if (const double demand = figures.expected_sales.sum() + figures.expected_shortage.sum(); demand > 0) {
    figures.fill_rate = figures.expected_sales.sum() / demand;
  }
  figures.limit_use.resize(std::ssize(shop.limits));
  std::transform(shop.limits.begin(), shop.limits.end(), figures.limit_use.begin(),
                 [&](const limit& rule) { return use_of(rule, orders); });
  figures.objective = aim.profit_weight * figures.expected_profit +
                      aim.sense() * aim.risk_weight * risk_of(figures, aim.risk);
  return figures;
}

}  // namespace detail

/// The figures of the given orders. They need not keep the limits, the bounds or the packs.
template <plan_objective Objective = mean_cvar>
plan_figures evaluate(const assortment& shop, const scenarios& history, const Eigen::VectorXd& orders,
                      const Objective& objective = {}) {
  detail::validate_model(shop, history, objective);
  if (orders.size() != history.products()) {
    detail::reject("the number of orders", orders.size(),
                   "must equal the number of products, " + detail::number_text(history.products()));
  }
  for (std::size_t index = 0; const double order : orders) {
    detail::require_non_negative("the order of " + detail::product_label(shop, index++), order);
  }
  return detail::figures_of(shop, history, orders, detail::weighted_form(objective));
}

}  // namespace newsvendor
