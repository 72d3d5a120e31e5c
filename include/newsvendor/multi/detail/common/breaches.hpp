#pragma once

// Which rules some orders break.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <newsvendor/multi/detail/common/terms.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/explanations.hpp>

namespace newsvendor::detail {

/// How far a use lies on the wrong side of a limit's bound; below 0 if it has room.
inline double overshoot(const limit& rule, double use) {
  if (rule.relation == relation::equal) {
    return std::abs(use - rule.bound);
  }
  return rule.relation == relation::at_most ? use - rule.bound : rule.bound - use;
}

/// The sum of a limit's terms without their signs, which sets the size of its rounding error.
inline double gross_use(const limit& rule, const Eigen::VectorXd& orders) {
  double total = 0;
  for (const usage& use : rule.uses) {
    total += std::abs(use.amount) * orders[static_cast<Eigen::Index>(use.product)];
  }
  return total;
}

/// Appends the breaches of the rules that need no demand to judge.
inline void check_order(const product& item, std::size_t index, double order,
                        std::vector<rule_breach>& found) {
  if (!reaches(order, item.min_order)) {
    found.push_back({rule_kind::min_order, index, item.min_order, order});
  }
  if (!reaches(item.max_order, order)) {
    found.push_back({rule_kind::max_order, index, item.max_order, order});
  }
  if (item.pack_size > 0 && std::abs(std::remainder(order, item.pack_size)) > threshold_tolerance * order) {
    found.push_back({rule_kind::pack_size, index, item.pack_size, order});
  }
  if (order > 0 && !reaches(order, item.min_if_ordered)) {
    found.push_back({rule_kind::min_if_ordered, index, item.min_if_ordered, order});
  }
}

/// Limits first, then products, suppliers and the objective's floor or ceiling.
inline std::vector<rule_breach> breaches_of(const assortment& shop, const Eigen::VectorXd& orders,
                                            const plan_figures& figures, const weighted_objective& aim) {
  std::vector<rule_breach> found;
  for (std::size_t index = 0; const limit& rule : shop.limits) {
    const double use = figures.limit_use[static_cast<Eigen::Index>(index)];
    if (overshoot(rule, use) > threshold_tolerance * gross_use(rule, orders)) {
      found.push_back({rule_kind::limit, index, rule.bound, use});
    }
    ++index;
  }
  double takings = 0;
  for (std::size_t index = 0; const product& item : shop.products) {
    const auto at = static_cast<Eigen::Index>(index);
    check_order(item, index, orders[at], found);
    if (!reaches(figures.service_levels[at], item.min_service_level)) {
      found.push_back(
          {rule_kind::min_service_level, index, item.min_service_level, figures.service_levels[at]});
    }
    if (!reaches(figures.fill_rates[at], item.min_fill_rate)) {
      found.push_back({rule_kind::min_fill_rate, index, item.min_fill_rate, figures.fill_rates[at]});
    }
    takings += (item.price - item.salvage) * (figures.expected_sales[at] + figures.expected_shortage[at]);
    ++index;
  }
  for (std::size_t index = 0; const supplier_order& delivery : figures.suppliers) {
    if (const double least = shop.suppliers[index].min_value;
        delivery.placed && !reaches(delivery.value, least)) {
      found.push_back({rule_kind::min_value, index, least, delivery.value});
    }
    ++index;
  }
  if (aim.miss(figures.expected_profit, figures.cvar) >
      threshold_tolerance * (takings + std::abs(aim.condition_bound()))) {
    found.push_back(
        aim.profit_floor
            ? rule_breach{rule_kind::min_expected_profit, 0, *aim.profit_floor, figures.expected_profit}
            : rule_breach{rule_kind::max_cvar, 0, aim.condition_bound(), figures.cvar});
  }
  return found;
}

}  // namespace newsvendor::detail
