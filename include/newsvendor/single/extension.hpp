#pragma once

//     const nv::quantile_forecast demand({{0.1, 60}, {0.5, 95}, {0.9, 140}});
//     if (nv::rests_on_extension(cake, demand, objective, demand.stated_range()).order) { /* warn */ }

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law_of.hpp>
#include <newsvendor/single/detail/order_model.hpp>
#include <newsvendor/single/detail/order_rules.hpp>
#include <newsvendor/single/detail/pricing.hpp>
#include <newsvendor/single/solve.hpp>

namespace newsvendor {

/// Which parts of an answer are read off demand that a forecast does not state. The expected profit and the
/// CVaR are averages over the tails, so they owe something to an extension in any case.
struct extension_use {
  bool order = false;          ///< The best order might move if the forecast were extended in another way.
  bool value_at_risk = false;  ///< The worst days begin outside the stated range.
};

/// `stated` is the forecast's `stated_range()`, plus any shift. Throws as `optimal_order` does.
template <real_number Real, demand_distribution<Real> Demand, order_objective<Real> Objective>
[[nodiscard]] extension_use rests_on_extension(const basic_product<Real>& item, const Demand& demand,
                                               const Objective& objective,
                                               const basic_demand_range<Real>& stated) {
  const Real order = optimal_order(item, demand, objective);
  const auto& law = detail::law_of<Real>(demand);
  const Real stock = detail::stock_of(item, order);
  // 1 − 0.9 is a rounding short of a quantile stated at 0.1, and the search for the VaR adds a few more.
  constexpr int roundings_in_search = 256;
  const auto is_outside = [&](const Real& point) {
    const Real slack = roundings_in_search * detail::rounding_of<Real>(stock + detail::magnitude(point));
    return detail::is_finite(point) && (point < stated.min - slack || point > stated.max + slack);
  };
  const basic_demand_range<Real> spared = detail::worst_days_of(item, law, order, objective).spared;
  const bool by_edges = is_outside(spared.min) || is_outside(spared.max);

  // With one tail the ideal stock is a single quantile. With two it balances their edges.
  const detail::loss_slopes<Real> slopes = detail::slopes_of(item, objective.loss);
  const bool balances = detail::weights_of(objective).risk != 0 && slopes.low > 0 && slopes.high > 0;
  const detail::fixed_yield_model model(item, law);
  const detail::order_rules<Real> rules = detail::rules_of(model);
  const Real ideal = model.ideal_order(objective);
  const bool is_extended = detail::is_finite(stated.min) || detail::is_finite(stated.max);
  // A floor on profit, a ceiling, a fixed cost or a minimum order quantity moves the order by comparing
  // averages.
  const bool by_averages = order != rules.round_down(ideal) && order != rules.round_up(ideal) && is_extended;
  // A service level is a single quantile, and a fill rate is an average.
  const bool is_on_floor =
      order == rules.least() && order > detail::order_rules<Real>(item).round_down(ideal);
  const bool by_floor = is_on_floor && (is_outside(stock) || (item.min_fill_rate > 0 && is_extended));
  const bool by_stock = is_outside(detail::stock_of(item, ideal)) && is_outside(stock);
  return {.order = by_stock || (balances && by_edges) || by_averages || by_floor, .value_at_risk = by_edges};
}

}  // namespace newsvendor
