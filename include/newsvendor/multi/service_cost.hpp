#pragma once

// What the floors on service levels and fill rates cost.
//
//     const nv::plan best = nv::solve(shop, history, objective);
//     const nv::service_cost cost = nv::cost_of_service(shop, history, objective, best);
//     // cost.change->expected_profit, cost.binding

#include <algorithm>

#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/multi/detail/common/terms.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/explanations.hpp>
#include <newsvendor/multi/solve.hpp>

namespace newsvendor {
namespace detail {

NEWSVENDOR_ENTRY service_cost priced_service(const assortment& shop, const scenarios& history,
                                             const weighted_objective& aim, const plan& best,
                                             const plan& without_floors);

}  // namespace detail

/// Whether some product has a `min_service_level` or a `min_fill_rate`.
inline bool has_service_floors(const assortment& shop) {
  return std::any_of(shop.products.begin(), shop.products.end(), detail::has_service_floor);
}

inline assortment without_service_floors(assortment shop) {
  for (product& item : shop.products) {
    item.min_service_level = item.min_fill_rate = 0;
  }
  return shop;
}

/// Compares the best plan with the best for `without_service_floors(shop)`. It solves nothing.
template <plan_objective Objective>
service_cost cost_of_service_against(const assortment& shop, const scenarios& history,
                                     const Objective& objective, const plan& best,
                                     const plan& without_floors) {
  validate(objective);
  return detail::priced_service(shop, history, detail::weighted_form(objective), best, without_floors);
}

/// The same, but it finds the plan without the floors: one more solve, unless the shop has none.
template <simplex_solver Simplex = builtin_simplex, plan_objective Objective>
service_cost cost_of_service(const assortment& shop, const scenarios& history, const Objective& objective,
                             const plan& best, solve_options options = {}) {
  validate(options);
  options.on_progress = nullptr;
  return cost_of_service_against(
      shop, history, objective, best,
      has_service_floors(shop) ? solve<Simplex>(without_service_floors(shop), history, objective, options)
                               : best);
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/multi/detail/driver/service_cost.hpp>
#endif
