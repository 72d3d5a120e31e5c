#pragma once

//     const nv::product loaf{.price = 5, .cost = 2, .min_service_level = 0.8};
//     const nv::order_service_cost cost = nv::cost_of_service(loaf, demand, nv::max_expected_profit{});
//     // cost.without_floors.expected_profit - cost.with_floors.expected_profit

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/single/random_yield.hpp>
#include <newsvendor/single/solution.hpp>
#include <newsvendor/single/solve.hpp>

namespace newsvendor {

/// The best order with the product's floors on service, beside the best without them.
template <real_number Real>
struct basic_order_service_cost {
  basic_solution<Real> with_floors{};
  basic_solution<Real> without_floors{};

  /// Whether the floors change the order, or leave none.
  [[nodiscard]] bool binds() const {
    return with_floors.status != without_floors.status || with_floors.order != without_floors.order;
  }
};

using order_service_cost = basic_order_service_cost<double>;

template <real_number Real>
[[nodiscard]] basic_product<Real> without_service_floors(basic_product<Real> item) {
  item.min_service_level = item.min_fill_rate = 0;
  return item;
}

template <real_number Real, demand_distribution<Real> Demand, order_objective<Real> Objective>
[[nodiscard]] basic_order_service_cost<Real> cost_of_service(const basic_product<Real>& item,
                                                             const Demand& demand,
                                                             const Objective& objective) {
  return {solve(item, demand, objective), solve(without_service_floors(item), demand, objective)};
}

template <demand_distribution Demand, order_objective<double> Objective>
[[nodiscard]] order_service_cost cost_of_service(const product& item, const Demand& demand,
                                                 const random_yield& yield, const Objective& objective) {
  return {solve(item, demand, yield, objective),
          solve(without_service_floors(item), demand, yield, objective)};
}

}  // namespace newsvendor
