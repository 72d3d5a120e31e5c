#pragma once

// The entry point of `cost_of_service`.

#include <cmath>
#include <cstddef>

#include <newsvendor/multi/detail/common/breaches.hpp>
#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/common/tolerances.hpp>
#include <newsvendor/multi/service_cost.hpp>

namespace newsvendor::detail {

NEWSVENDOR_ENTRY service_cost priced_service(const assortment& shop, const scenarios& history,
                                             const weighted_objective& aim, const plan& best,
                                             const plan& without_floors) {
  validate_orders(shop, history, best.orders);
  if (without_floors.orders.size() == 0 || was_interrupted(without_floors.status)) {
    return {};
  }
  require_order_for_each_product(shop, without_floors.orders);
  service_cost cost{.change = plan_change{}};
  const plan_figures with = figures_of(shop, history, best.orders, aim);
  const plan_figures without = figures_of(shop, history, without_floors.orders, aim);
  if (aim.sense() * (with.objective - without.objective) <= optimal_gap * std::abs(with.objective)) {
    return cost;
  }
  for (const rule_breach& breach : breaches_of(shop, without_floors.orders, without, aim)) {
    const bool of_service =
        breach.kind == rule_kind::min_service_level || breach.kind == rule_kind::min_fill_rate;
    if (of_service && (cost.binding.empty() || cost.binding.back() != breach.index)) {
      cost.binding.push_back(breach.index);
    }
  }
  // Two searches that stop within a gap differ by chance, even if no floor is in the way.
  cost.change = cost.binding.empty() ? plan_change{} : change_between(without, with);
  return cost;
}

}  // namespace newsvendor::detail
