#pragma once

#include <algorithm>
#include <concepts>
#include <utility>

#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/single/detail/ideal_stock.hpp>
#include <newsvendor/single/detail/pricing.hpp>
#include <newsvendor/single/detail/service_floors.hpp>
#include <newsvendor/single/solution.hpp>

// A model prices the orders of one product and knows its ideal one. The code that applies the product's
// rules asks nothing else, so it serves a yield that is a share and one that is random alike.

namespace newsvendor::detail {

template <real_number Real>
struct order_risk {
  Real value_at_risk;
  Real cvar;
};

template <class Model>
concept order_model = service_model<Model> && requires(const Model& model, const typename Model::real& order,
                                                       const basic_min_cvar<typename Model::real>& goal) {
  model.typical_demand();
  model.expected_profit(order);
  model.risk(order, goal).cvar;
  model.ideal_order(goal);  // The best if any amount, even below 0, could be had at no fixed cost.
  model.endless_opportunity_cvar(goal.beta);  // What that CVaR falls towards as the order grows.
  model.frontier_ends(goal).first;            // The ideal orders for least CVaR and for greatest profit.
  { model.is_continuous() } -> std::same_as<bool>;  // False if a figure may be level over some orders.
};

/// The model in which `yield` of every order can be sold. It refers to the product and the law.
template <demand_law Law>
class fixed_yield_model {
 public:
  using real = real_of<Law>;

  fixed_yield_model(const basic_product<real>& item, const Law& law) : item_(&item), law_(&law) {}

  [[nodiscard]] const basic_product<real>& item() const { return *item_; }
  [[nodiscard]] real typical_demand() const { return magnitude(median_demand(*law_)); }
  [[nodiscard]] bool is_continuous() const { return law_->is_continuous(); }

  [[nodiscard]] real expected_profit(const real& order) const {
    return expected_profit_of(*item_, *law_, order);
  }

  template <order_objective<real> Objective>
  [[nodiscard]] order_risk<real> risk(const real& order, const Objective& goal) const {
    const worst_days<real> worst = worst_days_of(*item_, *law_, order, goal);
    return {worst.value_at_risk, cvar_over(worst, *item_, *law_, goal)};
  }

  template <order_objective<real> Objective>
  [[nodiscard]] real ideal_order(const Objective& goal) const {
    return order_for(*item_, ideal_stock(*item_, *law_, goal));
  }

  [[nodiscard]] real endless_opportunity_cvar(const real& /*beta*/) const { return 0; }

  [[nodiscard]] std::pair<real, real> frontier_ends(const basic_min_cvar<real>& goal) const {
    const auto [safest, richest] = frontier_stocks(*item_, *law_, goal);
    return {order_for(*item_, safest), order_for(*item_, richest)};
  }

  /// Stock that is a rounding short of an atom meets it: 0.7·(10 / 0.7) need not be 10.
  [[nodiscard]] probability<real> service_level(const real& order) const {
    const real stock = stock_of(*item_, order);
    return law_->at_most(is_continuous() ? stock : real(stock + rounding_of(stock)));
  }

  [[nodiscard]] probability<real> fill_rate(const real& order) const {
    const real stock = stock_of(*item_, order);
    return fill_rate_of<real>(stock - law_->leftovers(stock), existing("fill rate", law_->shortage(stock)));
  }

  [[nodiscard]] real order_for_service_level(const real& floor) const {
    const real stock = law_->value_at(probability<real>::from_below(floor));
    // Next to a pole of the density, a rounding of the quantile holds much mass.
    const bool falls_short = is_continuous() && mass_between(eased_floor(floor), law_->at_most(stock)) < 0;
    return order_for(*item_, falls_short ? real(stock + rounding_of(stock)) : stock);
  }

  [[nodiscard]] real order_for_fill_rate(const real& floor) const {
    return search_for_fill_rate(*this, probability<real>::from_below(floor),
                                existing("fill rate", mean_demand(*law_)));
  }

 private:
  const basic_product<real>* item_;
  const Law* law_;
};

/// The objective as a cost. It needs only the figures that it weighs to exist.
template <order_model Model, real_number Real, order_objective<Real> Objective>
Real cost_of(const Model& model, const Real& order, const Objective& goal) {
  const objective_weights<Real> weights = weights_of(goal);
  const Real profit = weights.profit != 0 ? model.expected_profit(order) : Real(0);
  const Real risk = weights.risk != 0 ? model.risk(order, goal).cvar : Real(0);
  return weights.sense * (weights.profit * profit + weights.risk * risk);
}

template <order_model Model, real_number Real, order_objective<Real> Objective>
basic_solution<Real> solution_at(const Model& model, const Real& order, const Objective& goal) {
  const Real profit = model.expected_profit(order);
  const order_risk<Real> risk = model.risk(order, goal);
  const Real value = weights_of(goal).profit * profit + weights_of(goal).risk * risk.cvar;
  return {.status = status::optimal,
          .order = order,
          .objective = value,
          .bound = value,
          .expected_profit = profit,
          .value_at_risk = risk.value_at_risk,
          .cvar = risk.cvar};
}

}  // namespace newsvendor::detail
