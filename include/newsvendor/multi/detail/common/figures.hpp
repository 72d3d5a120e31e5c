#pragma once

// The entry points of `evaluate`. They play each scenario by definition, and share nothing with the solver.

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>

#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/loss.hpp>
#include <newsvendor/multi/detail/common/tail_risk.hpp>
#include <newsvendor/multi/detail/common/terms.hpp>
#include <newsvendor/multi/detail/common/validation.hpp>
#include <newsvendor/multi/evaluate.hpp>

namespace newsvendor::detail {

/// Fills in the figures of each scenario and each product, and returns each scenario's shortage penalty.
inline Eigen::VectorXd play_scenarios(const assortment& shop, const scenarios& history,
                                      const Eigen::VectorXd& orders, loss kind, plan_figures& figures) {
  const Eigen::VectorXd probabilities = history.probabilities();
  const scenarios::matrix_view demands = history.demand();
  Eigen::VectorXd penalties = Eigen::VectorXd::Zero(history.count());
  figures.profits = figures.losses = penalties;
  figures.expected_sales = figures.expected_leftovers = figures.expected_shortage = orders;
  figures.service_levels = figures.fill_rates = orders;
  for (Eigen::Index index = 0; const product& item : shop.products) {
    const double stock = stock_of(item, orders[index]);
    const loss_slopes<double> net = slopes_of(item, loss::net_loss);
    const loss_slopes<double> chosen = slopes_of(item, kind);
    double sales = 0;
    double leftovers = 0;
    double shortage = 0;
    double served = 0;
    double unserved = 0;
    for (Eigen::Index scenario = 0; scenario < history.count(); ++scenario) {
      const double demand = demands(scenario, index);
      const double chance = probabilities[scenario];
      const double unmet = std::max(demand - stock, 0.0);
      figures.profits[scenario] -= net.at(stock, demand);
      figures.losses[scenario] += chosen.at(stock, demand);
      penalties[scenario] += item.shortage_penalty * unmet;
      sales += chance * std::min(demand, stock);
      leftovers += chance * std::max(stock - demand, 0.0);
      shortage += chance * unmet;
      const double chance_met = reaches(stock, demand) ? chance : 0;
      served += chance_met;
      unserved += chance - chance_met;
    }
    figures.expected_total_cost +=
        net.overage * leftovers + net.underage * (net.underage < 0 ? -sales : shortage);
    figures.expected_sales[index] = sales;
    figures.expected_leftovers[index] = leftovers;
    figures.expected_shortage[index] = shortage;
    figures.service_levels[index] = served / (served + unserved);
    figures.fill_rates[index++] = shortage > 0 ? sales / (sales + shortage) : 1;
  }
  return penalties;
}

inline void pay_charges(const assortment& shop, const Eigen::VectorXd& orders, loss kind,
                        plan_figures& figures) {
  figures.fixed_costs = fixed_costs_of(shop, orders);
  figures.suppliers = supplier_orders(shop, orders);
  for (const supplier_order& delivery : figures.suppliers) {
    figures.delivery_fees += delivery.fee;
  }
  charge_outcomes(figures.fixed_costs + figures.delivery_fees, kind, figures);
}

/// The mean of `values` over the worst 1 − beta of `losses`. Scenarios at the threshold share what is left.
inline double mean_over_tail(const Eigen::VectorXd& values, const Eigen::VectorXd& losses,
                             const Eigen::VectorXd& probabilities, double threshold, double beta) {
  // At an optimum several losses tie but for rounding, which must not decide whose values count.
  constexpr double same_loss = 1e-12;
  const double reach = same_loss * (probabilities.array() > 0).select(losses.array().abs(), 0.0).maxCoeff();
  const Eigen::ArrayXd excess = losses.array() - threshold;
  const Eigen::ArrayXd beyond = (excess > reach).select(probabilities.array(), 0.0);
  const Eigen::ArrayXd tied = (excess.abs() <= reach).select(probabilities.array(), 0.0);
  const Eigen::ArrayXd weights = beyond + tied * (std::max(0.0, 1 - beta - beyond.sum()) / tied.sum());
  return (weights * values.array()).sum() / weights.sum();
}

NEWSVENDOR_ENTRY double weigh_outcomes(const Eigen::VectorXd& probabilities, const weighted_objective& aim,
                                       plan_figures& figures) {
  using measure = weighted_objective::measure;
  const tail_risk risk = tail_risk_of(figures.losses, probabilities, aim.beta);
  const tail_risk worst_days = aim.loss == loss::net_loss
                                   ? risk
                                   : tail_risk_of(Eigen::VectorXd(-figures.profits), probabilities, aim.beta);
  figures.expected_profit = probabilities.dot(figures.profits);
  figures.value_at_risk = risk.value_at_risk;
  figures.cvar = risk.cvar;
  figures.tail_profit = 0 - worst_days.cvar;  // Never −0.
  figures.maximal_loss = -infinity();
  figures.shortfall = figures.chance_of_loss = 0;
  for (Eigen::Index scenario = 0; scenario < probabilities.size(); ++scenario) {
    if (const double chance = probabilities[scenario]; chance > 0) {
      figures.maximal_loss = std::max(figures.maximal_loss, figures.losses[scenario]);
      figures.shortfall += chance * std::max(aim.target - figures.profits[scenario], 0.0);
      figures.chance_of_loss += figures.profits[scenario] < 0 ? chance : 0;
    }
  }
  figures.chance_of_loss = std::min(1.0, figures.chance_of_loss);
  const double other_risk = aim.risk == measure::shortfall ? figures.shortfall : figures.maximal_loss;
  figures.objective = aim.profit_weight * figures.expected_profit +
                      aim.sense() * aim.risk_weight * (aim.risk == measure::cvar ? risk.cvar : other_risk);
  return worst_days.value_at_risk;
}

NEWSVENDOR_ENTRY plan_figures figures_of(const assortment& shop, const scenarios& history,
                                         const Eigen::VectorXd& orders, const weighted_objective& aim) {
  plan_figures figures;
  const Eigen::VectorXd penalties = play_scenarios(shop, history, orders, aim.loss, figures);
  pay_charges(shop, orders, aim.loss, figures);
  if (aim.loss == loss::net_loss) {
    figures.losses =
        0 - figures.profits.array();  // To the last bit, however the compiler fused the two sums.
  }
  if (!figures.profits.allFinite() || !figures.losses.allFinite()) {
    throw undefined_figure("the profit of a scenario is too large for a double; use larger units");
  }
  const Eigen::VectorXd probabilities = history.probabilities();
  const double threshold = weigh_outcomes(probabilities, aim, figures);
  figures.expected_shortage_penalty = probabilities.dot(penalties);
  figures.tail_shortage_penalty =
      mean_over_tail(penalties, -figures.profits, probabilities, threshold, aim.beta);
  if (const double demand = figures.expected_sales.sum() + figures.expected_shortage.sum(); demand > 0) {
    figures.fill_rate = figures.expected_sales.sum() / demand;
  }
  figures.limit_use.setZero(std::ssize(shop.limits));
  for (Eigen::Index row = 0; const limit& rule : shop.limits) {
    for (const usage& use : rule.uses) {
      figures.limit_use[row] += use.amount * orders[static_cast<Eigen::Index>(use.product)];
    }
    ++row;
  }
  return figures;
}

NEWSVENDOR_ENTRY void validate_orders(const assortment& shop, const scenarios& history,
                                      const Eigen::VectorXd& orders) {
  validate_data(shop, history, workers{1});
  require_order_for_each_product(shop, orders);
}

}  // namespace newsvendor::detail
