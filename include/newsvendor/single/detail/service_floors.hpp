#pragma once

#include <algorithm>
#include <concepts>

#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/single/detail/order_rules.hpp>
#include <newsvendor/single/detail/roots.hpp>

// The service level and the fill rate both rise with the order, so a floor on either is a least order. Each
// is kept as a `probability`, whose `above` is the share that is missed.

namespace newsvendor::detail {

template <class Model>
concept service_model = requires(const Model& model, const typename Model::real& number) {
  model.item().min_service_level;
  model.service_level(number).below;
  model.fill_rate(number).below;
  model.order_for_service_level(number);  // The least that reaches this floor, or infinity if none does.
  model.order_for_fill_rate(number);
};

template <real_number Real>
probability<Real> fill_rate_of(const Real& sales, const Real& shortage) {
  if (shortage == 0) {
    return {1, 0};
  }
  // Sales are negative only where demand below zero outweighs the rest.
  const Real demand = positive_part(sales) + shortage;
  return {positive_part(sales) / demand, shortage / demand};
}

/// The level that counts as meeting a floor. Eight days in ten meet 0.8, however their sum was rounded.
template <real_number Real>
probability<Real> eased_floor(const Real& floor) {
  return before_step(probability<Real>::from_below(floor));
}

/// The least order whose `service` reaches `floor`, or infinity.
template <real_number Real, std::invocable<Real> Service>
Real search_for_floor(const Service& service, const probability<Real>& floor, const Real& typical_demand) {
  const auto margin = [&](const Real& order) -> Real { return mass_between(floor, service(order)); };
  return least_reaching<Real>(margin, 0, typical_demand > 0 ? typical_demand : Real(1));
}

template <class Model, real_number Real>
Real search_for_fill_rate(const Model& model, const probability<Real>& floor, const Real& mean_demand) {
  if (floor.above == 0 || mean_demand <= 0) {  // Then no demand at all may go unmet.
    return model.order_for_service_level(1);
  }
  return search_for_floor([&](const Real& order) { return model.fill_rate(order); }, floor, mean_demand);
}

template <real_number Real>
struct floor_order {
  Real least = 0;
  bool is_out_of_reach = false;
  Real best = 0;  ///< If it is, the service of the largest order allowed.
};

/// `needed` is exact only to a rounding, which must not cost a pack or a fixed cost, or break a bound.
template <real_number Real, std::invocable<Real> Service>
floor_order<Real> allowed_floor_order(const order_rules<Real>& rules, const Real& floor, const Real& needed,
                                      const Service& service) {
  if (needed <= 0) {
    return {};
  }
  if (is_finite(needed)) {
    for (const Real& order : {Real(0), rules.round_down(needed)}) {
      if (order < needed && mass_between(eased_floor(floor), service(order)) >= 0) {
        return {.least = order};
      }
    }
    if (needed <= rules.greatest()) {
      return {.least = needed};
    }
  }
  // With no bound on the order, this much stands for the limit.
  const Real endless = 1 / (epsilon<Real>() * epsilon<Real>());
  return {.is_out_of_reach = true, .best = service(std::min(rules.greatest(), endless)).below};
}

template <service_model Model>
order_rules<typename Model::real> with_service_floors(const Model& model,
                                                      const order_rules<typename Model::real>& rules) {
  using real = typename Model::real;
  basic_product<real> item = model.item();
  floor_order<real> service;
  floor_order<real> fill;
  if (const real& floor = item.min_service_level; floor > 0) {
    service = allowed_floor_order<real>(rules, floor, model.order_for_service_level(floor),
                                        [&](const real& order) { return model.service_level(order); });
  }
  if (const real& floor = item.min_fill_rate; floor > 0) {
    fill = allowed_floor_order<real>(rules, floor, model.order_for_fill_rate(floor),
                                     [&](const real& order) { return model.fill_rate(order); });
  }
  if (service.is_out_of_reach || fill.is_out_of_reach) {
    return order_rules<real>::in_conflict({.service_level = service.is_out_of_reach,
                                           .fill_rate = fill.is_out_of_reach,
                                           .best_service_level = service.best,
                                           .best_fill_rate = fill.best});
  }
  item.min_order = std::max({item.min_order, service.least, fill.least});
  return order_rules<real>(item);
}

/// All the rules of the model's product.
template <service_model Model>
order_rules<typename Model::real> rules_of(const Model& model) {
  const order_rules<typename Model::real> rules(model.item());
  if ((model.item().min_service_level > 0 || model.item().min_fill_rate > 0) && !rules.is_empty())
      [[unlikely]] {
    return with_service_floors(model, rules);
  }
  return rules;
}

}  // namespace newsvendor::detail
