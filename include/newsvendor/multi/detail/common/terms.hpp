#pragma once

// What the terms of products and suppliers mean for given orders.

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <vector>

#include <newsvendor/model/loss.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/explanations.hpp>

namespace newsvendor::detail {

/// A sum of orders meets a threshold if it falls short by no more than this share: 1,500 units at 0.1 are
/// worth 150, whatever binary makes of them. It is ten times what a plan may miss a limit by, as the solver
/// treats a threshold as a limit.
inline constexpr double threshold_tolerance = 1e-9;

inline bool reaches(double amount, double threshold) {
  return threshold <= 0 || amount >= threshold * (1 - threshold_tolerance);
}

inline double fee_for(const supplier& source, double value) {
  return reaches(value, source.free_from) ? 0 : source.delivery_fee;
}

/// Whether some orders pay the fee, and larger ones do not.
inline bool has_fee_to_save(const supplier& source) {
  return fee_for(source, source.min_value) > 0 && source.free_from < infinity();
}

/// The largest order that a product's own minimums, or its supplier's thresholds, can call for.
inline double most_asked_of(const product& item, const supplier& source) {
  const double value = has_fee_to_save(source) ? source.free_from : source.min_value;
  return std::max({item.min_order, item.min_if_ordered, item.cost > 0 ? value / item.cost : 0});
}

/// Whether ordering nothing differs in kind from ordering a little.
inline bool has_terms(const product& item) { return item.min_if_ordered > 0 || item.fixed_cost > 0; }
inline bool has_terms(const supplier& source) { return source.min_value > 0 || fee_for(source, 0) > 0; }

inline bool has_terms(const assortment& shop) {
  const auto has_some = [](const auto& each) { return has_terms(each); };
  return std::any_of(shop.products.begin(), shop.products.end(), has_some) ||
         std::any_of(shop.suppliers.begin(), shop.suppliers.end(), has_some);
}

inline bool has_service_floor(const product& item) {
  return item.min_service_level > 0 || item.min_fill_rate > 0;
}

inline void require_order_for_each_product(const assortment& shop, const Eigen::VectorXd& orders) {
  if (orders.size() != std::ssize(shop.products)) {
    reject("the number of orders", orders.size(),
           "must equal the number of products, " + number_text(shop.products.size()));
  }
  for (std::size_t index = 0; const double order : orders) {
    if (!(order >= 0 && order < infinity())) {
      require_non_negative("the order of " + product_label(shop, index), order);
    }
    ++index;
  }
}

inline double fixed_costs_of(const assortment& shop, const Eigen::VectorXd& orders) {
  double total = 0;
  for (Eigen::Index index = 0; const product& item : shop.products) {
    total += orders[index++] > 0 ? item.fixed_cost : 0;
  }
  return total;
}

inline std::vector<supplier_order> supplier_orders(const assortment& shop, const Eigen::VectorXd& orders) {
  std::vector<supplier_order> deliveries(shop.suppliers.size());
  if (deliveries.empty()) {
    return deliveries;
  }
  for (std::size_t index = 0; const std::size_t source : supplier_indices(shop)) {
    if (const double order = orders[static_cast<Eigen::Index>(index)]; source != no_supplier && order > 0) {
      deliveries[source].value += shop.products[index].cost * order;
      deliveries[source].placed = true;
    }
    ++index;
  }
  for (std::size_t source = 0; supplier_order & delivery : deliveries) {
    delivery.fee = delivery.placed ? fee_for(shop.suppliers[source], delivery.value) : 0;
    ++source;
  }
  return deliveries;
}

/// What the orders add to every scenario's loss of this kind, in fixed costs and delivery fees.
inline double charges_of(const assortment& shop, const Eigen::VectorXd& orders, loss kind) {
  double total = fixed_costs_of(shop, orders);
  for (const supplier_order& delivery : supplier_orders(shop, orders)) {
    total += delivery.fee;
  }
  return kind == loss::net_loss ? total : 0;
}

}  // namespace newsvendor::detail
