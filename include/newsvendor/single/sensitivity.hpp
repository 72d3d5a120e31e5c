#pragma once

//     const nv::sensitivity moves = nv::order_sensitivity(cake, demand, nv::min_cvar{.beta = 0.9});
//     // moves.price: the change in the best order for each unit of price

#include <algorithm>
#include <concepts>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law_of.hpp>
#include <newsvendor/model/errors.hpp>
#include <newsvendor/single/detail/choose_order.hpp>
#include <newsvendor/single/detail/ideal_stock.hpp>
#include <newsvendor/single/solve.hpp>

namespace newsvendor {

/// The partial derivatives of the best order (section 3.3). At a penalty of 0 that one is from the right.
template <real_number Real>
struct basic_sensitivity {
  Real price = 0;
  Real cost = 0;
  Real salvage = 0;
  Real shortage_penalty = 0;
  Real beta = 0;
};

using sensitivity = basic_sensitivity<double>;

namespace detail {

/// A direction in which the parameters move. Slopes are linear in the prices, so those of `prices` are the
/// rates of change of the product's own.
template <real_number Real>
struct direction {
  basic_product<Real> prices{};
  Real beta = 0;
};

/// A rate times a quantile or its slope. Those may be infinite where the rate is 0.
template <real_number Real, class Factor>
Real weighted(const Real& rate, const Factor& factor) {
  return rate == 0 ? Real(0) : Real(rate * factor());
}

template <real_number Real>
Real critical_ratio_change(const loss_slopes<Real>& slopes, const loss_slopes<Real>& change) {
  return (change.underage * slopes.overage - slopes.underage * change.overage) /
         (slopes.kink() * slopes.kink());
}

/// The change in `balanced_stock` as the parameters and the split move.
template <demand_law Law, real_number Real>
Real balance_change(const Law& law, const loss_slopes<Real>& slopes, const probability<Real>& split,
                    const Real& beta, const loss_slopes<Real>& change, const Real& beta_change,
                    const Real& split_change) {
  const probability<Real> low = low_edge(split, beta);
  const probability<Real> high = high_edge(split, beta);
  const Real reweighting = (change.high * slopes.low - change.low * slopes.high) / slopes.kink();
  const Real low_move = (1 - beta) * split_change - beta_change * split.below;
  const Real high_move = (1 - beta) * split_change + beta_change * split.above;
  return (weighted(reweighting, [&]() -> Real { return law.value_at(high) - law.value_at(low); }) +
          weighted<Real>(slopes.low * low_move, [&] { return law.slope_at(low); }) +
          weighted<Real>(slopes.high * high_move, [&] { return law.slope_at(high); })) /
         slopes.kink();
}

template <demand_law Law, real_number Real>
Real stock_change(const basic_product<Real>& item, const Law& law,
                  const basic_max_expected_profit<Real>& /*goal*/, const direction<Real>& move) {
  const Real change = critical_ratio_change(slopes_of(item, loss::total_cost),
                                            linear_slopes_of(move.prices, loss::total_cost));
  return weighted(change, [&] { return law.slope_at(classical_level(item)); });
}

template <demand_law Law, real_number Real>
Real stock_change(const basic_product<Real>& item, const Law& law, const basic_min_cvar<Real>& goal,
                  const direction<Real>& move) {
  const loss_slopes<Real> slopes = slopes_of(item, goal.loss);
  const loss_slopes<Real> change = linear_slopes_of(move.prices, goal.loss);
  return balance_change(law, slopes, critical_level(slopes), goal.beta, change, move.beta,
                        critical_ratio_change(slopes, change));
}

/// Differentiates the crossing of the two curves, or the first-order condition alone at a corner.
template <demand_law Law, real_number Real>
Real stock_change(const basic_product<Real>& item, const Law& law, const basic_mean_cvar<Real>& goal,
                  const direction<Real>& move) {
  const loss_slopes<Real> slopes = slopes_of(item, goal.loss);
  const tradeoff<Real> model(item, slopes, goal.lambda);
  if (model.rate == 0) {
    return stock_change(item, law, basic_max_expected_profit<Real>{}, move);
  }
  const crossing<Real> found = tradeoff_crossing(law, model, slopes, goal.beta);
  const Real shift = found.position();

  const loss_slopes<Real> change = linear_slopes_of(move.prices, goal.loss);
  const loss_slopes<Real> costs = slopes_of(item, loss::total_cost);
  const loss_slopes<Real> cost_change = linear_slopes_of(move.prices, loss::total_cost);
  const Real rate_change = model.rate * (change.kink() / slopes.kink() - cost_change.kink() / costs.kink());
  const Real falling_slope = law.slope_at(model.level(shift));
  const Real falling_change =
      falling_slope * (critical_ratio_change(costs, cost_change) - rate_change * shift);
  const Real split_change = critical_ratio_change(slopes, change);
  if (!found.exists()) {
    return falling_change + falling_slope * model.rate * split_change;
  }

  const probability<Real> split = model.split(shift);
  const Real rising_change = balance_change(law, slopes, split, goal.beta, change, move.beta, split_change);
  const Real rising_rate = balance_change<Law, Real>(law, slopes, split, goal.beta, {}, 0, 1);
  const Real falling_rate = falling_slope * model.rate;
  if (rising_rate + falling_rate == 0) {  // Staircases meet on a tread of one, and a riser of the other.
    return found.before.falling == found.after.falling ? Real(0) : rising_change;
  }
  return (rising_rate * falling_change + falling_rate * rising_change) / (rising_rate + falling_rate);
}

}  // namespace detail

/// How the best order moves with each price and with beta, in closed form, before it is rounded to packs.
/// All are 0 while one of the product's rules holds the order where it is. Throws `undefined_figure` if a
/// floor on profit or a ceiling on CVaR sets the order, or if the order jumps.
template <real_number Real, demand_distribution<Real> Demand, order_objective<Real> Objective>
[[nodiscard]] basic_sensitivity<Real> order_sensitivity(basic_product<Real> item, const Demand& demand,
                                                        const Objective& objective) {
  validate(item);
  item.pack_size = 0;
  const Real order = optimal_order(item, demand, objective);
  const auto& law = detail::law_of<Real>(demand);
  const detail::fixed_yield_model model(item, law);
  if (order != model.ideal_order(objective)) {
    if (const detail::order_rules<Real> rules = detail::rules_of(model);
        order == 0 || order == rules.least() || order == rules.greatest()) {
      return {};
    }
    throw undefined_figure(
        "the order has no sensitivities while a floor on profit or a ceiling on CVaR sets it");
  }
  const auto along = [&](detail::direction<Real> move) -> Real {
    move.prices.yield = item.yield;
    const Real change = detail::stock_change(item, law, objective, move) / item.yield;
    if (!detail::is_finite(change)) {
      throw undefined_figure("the order has no sensitivities, because demand has no density where it is set");
    }
    return change + 0;  // never −0
  };
  return {.price = along({.prices = {.price = 1}}),
          .cost = along({.prices = {.cost = 1}}),
          .salvage = along({.prices = {.salvage = 1}}),
          .shortage_penalty = along({.prices = {.shortage_penalty = 1}}),
          .beta = along({.beta = 1})};
}

}  // namespace newsvendor
