#pragma once

//     const nv::evaluation of_90 = nv::evaluate(cake, demand, 90, nv::min_cvar{.beta = 0.9});
//     // of_90.expected_profit, of_90.cvar, of_90.fill_rate, of_90.chance_of_loss, ...

#include <algorithm>
#include <string_view>
#include <type_traits>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law_of.hpp>
#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/single/detail/order_model.hpp>
#include <newsvendor/single/detail/pricing.hpp>
#include <newsvendor/single/solve.hpp>

namespace newsvendor {

/// A figure that exists only if demand has a finite mean. It reads as a number, and throws
/// `undefined_figure` when read if there is none.
template <real_number Real>
class mean_dependent {
 public:
  mean_dependent() = default;
  /// The name must be a literal. An infinite value marks a figure that does not exist.
  mean_dependent(std::string_view name, const Real& value) : name_(name), value_(value) {}

  [[nodiscard]] bool has_value() const { return detail::is_finite(value_); }
  [[nodiscard]] Real value() const { return detail::existing(name_, value_); }
  operator Real() const { return value(); }  // NOLINT(google-explicit-constructor): it stands for a number

 private:
  std::string_view name_;
  Real value_ = 0;
};

/// The figures of one order.
template <real_number Real>
struct basic_evaluation {
  Real order = 0;
  Real objective = 0;  ///< In the objective's own sense. A floor or a ceiling is not checked.
  Real expected_profit = 0;
  Real value_at_risk = 0;
  Real cvar = 0;
  Real expected_sales = 0;
  Real expected_leftovers = 0;
  mean_dependent<Real> expected_shortage{};
  mean_dependent<Real> expected_total_cost{};  ///< Of leftovers and unmet demand: equation (4).
  mean_dependent<Real> fill_rate{};            ///< Expected sales over expected demand; 1 if none is unmet.
  Real chance_of_loss = 0;                     ///< The probability of a profit below 0.
  Real shortfall = 0;                          ///< E[target − profit]⁺ (section 3.1).
  Real maximal_loss = 0;                       ///< Infinite if the loss has no bound (section 3.1).
  Real expected_shortage_penalty = 0;  ///< The part of `expected_profit` that is penalty, and not cash.
  Real tail_profit = 0;            ///< The mean profit of the least profitable 1 − beta, whatever the loss.
  Real tail_shortage_penalty = 0;  ///< The mean penalty of those same outcomes.
  Real service_level = 0;          ///< P(stock ≥ demand).
};

using evaluation = basic_evaluation<double>;

namespace detail {

template <real_number Real, order_objective<Real> Objective>
void validate_order(const basic_product<Real>& item, const Real& order, const Objective& goal) {
  validate(item);
  validate(goal);
  require_non_negative("order", order);
}

/// The range, widened by the rounding of its ends so that an atom on one counts as inside.
template <real_number Real>
basic_demand_range<Real> with_ends(const basic_demand_range<Real>& range, const Real& stock) {
  return {range.min - rounding_of<Real>(stock + magnitude(range.min)),
          range.max + rounding_of<Real>(stock + magnitude(range.max))};
}

template <demand_law Law, real_number Real>
Real chance_of_loss_of(const basic_product<Real>& item, const Law& law, const Real& order) {
  const Real best_profit = -least_loss(item, loss::net_loss, order);
  if (best_profit < -rounding_of(item.fixed_cost)) {
    return 1;
  }
  const Real stock = stock_of(item, order);
  const basic_demand_range<Real> gainful =
      with_ends(demand_within(slopes_of(item, loss::net_loss), stock, positive_part(best_profit)), stock);
  return std::min<Real>(law.less_than(gainful.min).below + law.at_most(gainful.max).above, 1);
}

template <demand_law Law, real_number Real>
Real shortfall_of(const basic_product<Real>& item, const Law& law, const Real& order, const Real& target) {
  const loss_slopes<Real> slopes = slopes_of(item, loss::net_loss);
  const Real room = -least_loss(item, loss::net_loss, order) - target;
  return positive_part<Real>(-room) +
         expected_mismatch(law, slopes,
                           demand_within<Real>(slopes, stock_of(item, order), positive_part(room)));
}

template <demand_law Law, real_number Real>
Real maximal_loss_of(const basic_product<Real>& item, const Law& law, const Real& order, loss kind) {
  const loss_slopes<Real> slopes = slopes_of(item, kind);
  const Real stock = stock_of(item, order);
  const Real at_least = slopes.low > 0 ? Real(slopes.low * (stock - least_demand(law))) : Real(0);
  const Real at_greatest = slopes.high > 0 ? Real(slopes.high * (greatest_demand(law) - stock)) : Real(0);
  return least_loss(item, kind, order) + positive_part(std::max(at_least, at_greatest));
}

/// `spared` is that of the net loss. Where low and high demand tie at the VaR, the low fills the tail.
template <demand_law Law, real_number Real>
Real tail_penalty_of(const basic_product<Real>& item, const Law& law, const Real& order, const Real& beta,
                     const basic_demand_range<Real>& spared) {
  if (item.shortage_penalty == 0) {
    return 0;
  }
  const Real stock = stock_of(item, order);
  const basic_demand_range<Real> wide = with_ends(spared, stock);
  const Real low_mass = law.at_most(spared.min + (spared.min - wide.min)).below;
  const Real high_mass = std::max<Real>(1 - beta - low_mass, law.at_most(wide.max).above);
  return item.shortage_penalty * (law.shortage(spared.max) + high_mass * (spared.max - stock)) / (1 - beta);
}

/// The figures that follow from a solution and the expected leftovers and shortage of its order.
template <real_number Real>
basic_evaluation<Real> mean_figures(const basic_product<Real>& item, const basic_solution<Real>& main,
                                    const mismatch<Real>& expected) {
  const loss_slopes<Real> costs = slopes_of(item, loss::total_cost);
  const Real sales = stock_of(item, main.order) - expected.leftovers;
  const Real& shortage = expected.shortage;
  return {.order = main.order,
          .objective = main.objective,
          .expected_profit = main.expected_profit,
          .value_at_risk = main.value_at_risk,
          .cvar = main.cvar,
          .expected_sales = sales,
          .expected_leftovers = expected.leftovers,
          .expected_shortage = {"expected shortage", shortage},
          .expected_total_cost = {"expected total cost",
                                  costs.overage * expected.leftovers + costs.underage * shortage},
          .fill_rate = {"fill rate", is_finite(shortage) ? fill_rate_of(sales, shortage).below : shortage},
          .expected_shortage_penalty =
              item.shortage_penalty > 0 ? Real(item.shortage_penalty * shortage) : Real(0)};
}

template <demand_law Law, real_number Real, order_objective<Real> Objective>
basic_evaluation<Real> evaluation_of(const basic_product<Real>& item, const Law& law, const Real& order,
                                     const Objective& goal, const Real& target) {
  const fixed_yield_model model(item, law);
  const Real stock = stock_of(item, order);
  basic_evaluation<Real> figures =
      mean_figures<Real>(item, solution_at(model, order, goal), {law.leftovers(stock), law.shortage(stock)});
  const basic_min_cvar<Real> by_profit{.beta = goal.beta};
  const worst_days<Real> leanest = worst_days_of(item, law, order, by_profit);
  figures.service_level = model.service_level(order).below;
  figures.chance_of_loss = chance_of_loss_of(item, law, order);
  figures.shortfall = shortfall_of(item, law, order, target);
  figures.maximal_loss = maximal_loss_of(item, law, order, goal.loss);
  figures.tail_profit = 0 - cvar_over(leanest, item, law, by_profit);
  figures.tail_shortage_penalty = tail_penalty_of(item, law, order, goal.beta, leanest.spared);
  return figures;
}

}  // namespace detail

/// The figures of any order, whether or not the product's rules allow it. The objective gives beta and the
/// loss, and `target` is the profit from which the shortfall is measured. Throws `undefined_figure` if the
/// expected profit or the CVaR does not exist.
template <real_number Real, demand_distribution<Real> Demand,
          order_objective<Real> Objective = basic_max_expected_profit<Real>>
[[nodiscard]] basic_evaluation<Real> evaluate(const basic_product<Real>& item, const Demand& demand,
                                              const std::type_identity_t<Real>& order,
                                              const Objective& objective = {},
                                              const std::type_identity_t<Real>& target = 0) {
  detail::validate_order(item, order, objective);
  detail::require_finite("target", target);
  return detail::evaluation_of(item, detail::law_of<Real>(demand), order, objective, target);
}

// Each of these gives one figure alone, and so throws only if that one does not exist.

template <real_number Real, demand_distribution<Real> Demand>
[[nodiscard]] Real expected_profit(const basic_product<Real>& item, const Demand& demand,
                                   const std::type_identity_t<Real>& order) {
  detail::validate_order(item, order, basic_max_expected_profit<Real>{});
  return detail::expected_profit_of(item, detail::law_of<Real>(demand), order);
}

template <real_number Real, demand_distribution<Real> Demand, order_objective<Real> Objective>
[[nodiscard]] Real value_at_risk(const basic_product<Real>& item, const Demand& demand,
                                 const std::type_identity_t<Real>& order, const Objective& objective) {
  detail::validate_order(item, order, objective);
  return detail::worst_days_of(item, detail::law_of<Real>(demand), order, objective).value_at_risk;
}

template <real_number Real, demand_distribution<Real> Demand, order_objective<Real> Objective>
[[nodiscard]] Real cvar(const basic_product<Real>& item, const Demand& demand,
                        const std::type_identity_t<Real>& order, const Objective& objective) {
  detail::validate_order(item, order, objective);
  return detail::cvar_of(item, detail::law_of<Real>(demand), order, objective);
}

}  // namespace newsvendor
