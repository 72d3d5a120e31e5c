#pragma once

#include <string_view>

#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/real.hpp>

namespace newsvendor {

/// The prices of one product, per unit, and the rules for ordering it.
///
///     const nv::product cake{.price = 110, .cost = 60, .salvage = 30, .shortage_penalty = 10};
///
/// An order is paid for in full, and its bounds and packs count ordered units. The stock that meets demand is
/// on_hand + yield·order: what is on hand does not spoil, and a spoiled unit salvages nothing. So a day's
///
///     profit = price·sales + salvage·leftovers − shortage_penalty·shortage − cost·order − fixed_cost,
///
/// the last only if the order is above 0.
template <real_number Real>
struct basic_product {
  Real price = 0;             ///< q: what a sale brings.
  Real cost = 0;              ///< c: what an ordered unit costs.
  Real salvage = 0;           ///< r: what a leftover brings; negative if disposal costs money.
  Real shortage_penalty = 0;  ///< s: the goodwill lost with each unit of unmet demand.
  Real min_order = 0;         ///< Above 0, it forces a purchase.
  Real max_order = detail::open_ended;
  Real pack_size = 0;          ///< Orders are multiples of it; 0 allows any amount.
  Real on_hand = 0;            ///< Stock that is already paid for.
  Real fixed_cost = 0;         ///< Paid once if anything is ordered.
  Real min_if_ordered = 0;     ///< The minimum order quantity: an order is 0, or at least this.
  Real min_service_level = 0;  ///< A floor on P(stock ≥ demand).
  Real min_fill_rate = 0;      ///< A floor on E[sales] / E[demand], which is 1 if no demand is unmet.
  Real yield = 1;              ///< The share of an order that can be sold.
};

using product = basic_product<double>;

namespace detail {

/// What a unit that can be sold costs.
template <real_number Real>
Real sellable_cost(const basic_product<Real>& item) {
  return item.yield == 1 ? item.cost : Real(item.cost / item.yield);
}

/// The stock that meets demand.
template <real_number Real>
Real stock_of(const basic_product<Real>& item, const Real& order) {
  return item.on_hand + item.yield * order;
}

/// The order that brings this stock. It is negative if more is on hand.
template <real_number Real>
Real order_for(const basic_product<Real>& item, const Real& stock) {
  return item.yield == 1 ? Real(stock - item.on_hand) : Real((stock - item.on_hand) / item.yield);
}

/// A unit that can be sold obeys the rule of any other: salvage < cost < price.
template <real_number Real>
void validate_yield(const basic_product<Real>& item, std::string_view name) {
  require(item.yield > 0 && item.yield <= 1, name, item.yield, "must lie in (0, 1]");
  if (!(sellable_cost(item) < item.price)) {
    reject<Real>(name, item.yield, "must be above cost / price", item.cost / item.price);
  }
  if (!(item.salvage < sellable_cost(item))) {  // Only a negative cost falls with the yield.
    reject(name, item.yield, "must keep cost / yield above the salvage", item.salvage);
  }
}

template <real_number Real>
void validate_terms(const basic_product<Real>& item) {
  require_non_negative("min_if_ordered", item.min_if_ordered);
  if (item.min_if_ordered > item.max_order) {
    reject("min_if_ordered", item.min_if_ordered, "must be at most max_order", item.max_order);
  }
  require_share("min_service_level", item.min_service_level);
  require_share("min_fill_rate", item.min_fill_rate);
  validate_yield(item, "yield");
}

}  // namespace detail

/// Throws `invalid_argument` unless salvage < cost < price, the same holds of cost / yield, and the rules for
/// ordering make sense.
template <real_number Real>
void validate(const basic_product<Real>& item) {
  detail::require_finite("price", item.price);
  detail::require_finite("cost", item.cost);
  detail::require_finite("salvage", item.salvage);
  if (!(item.cost < item.price)) [[unlikely]] {
    detail::reject("price", item.price, "must be above the cost", item.cost);
  }
  if (!(item.salvage < item.cost)) [[unlikely]] {
    detail::reject("salvage", item.salvage, "must be below the cost", item.cost);
  }
  detail::require_non_negative("shortage_penalty", item.shortage_penalty);
  detail::require_non_negative("min_order", item.min_order);
  if (!(item.max_order >= item.min_order)) [[unlikely]] {
    detail::reject("max_order", item.max_order, "must be at least min_order", item.min_order);
  }
  detail::require_non_negative("pack_size", item.pack_size);
  detail::require_non_negative("on_hand", item.on_hand);
  detail::require_non_negative("fixed_cost", item.fixed_cost);
  if (item.min_if_ordered != 0 || item.min_service_level != 0 || item.min_fill_rate != 0 || item.yield != 1) {
    detail::validate_terms(item);
  }
}

}  // namespace newsvendor
