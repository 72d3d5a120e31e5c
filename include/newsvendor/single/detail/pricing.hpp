#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/loss.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/single/detail/roots.hpp>

// The expected profit, VaR and CVaR of a given order.

namespace newsvendor::detail {

[[noreturn, gnu::cold]] inline void report_undefined(std::string_view figure) {
  throw undefined_figure("the " + std::string(figure) + " does not exist, because demand has no finite mean");
}

template <real_number Real>
Real existing(std::string_view figure, const Real& value) {
  if (!is_finite(value)) {
    report_undefined(figure);
  }
  return value;
}

/// low·E[below − demand]⁺ + high·E[demand − above]⁺. A term without a slope is left out, as its expectation
/// may be infinite.
template <demand_law Law, real_number Real>
Real expected_mismatch(const Law& law, const loss_slopes<Real>& slopes,
                       const basic_demand_range<Real>& free) {
  return (slopes.low > 0 ? Real(slopes.low * law.leftovers(free.min)) : Real(0)) +
         (slopes.high > 0 ? Real(slopes.high * law.shortage(free.max)) : Real(0));
}

/// The loss when demand equals the stock, which is its least.
template <real_number Real>
Real least_loss(const basic_product<Real>& item, loss kind, const Real& order) {
  const Real stock = stock_of(item, order);
  const Real fixed = kind == loss::net_loss && order > 0 ? item.fixed_cost : Real(0);
  return fixed + slopes_of(item, kind).at(stock, stock);
}

/// The demand over which the loss stays within `rise` of its least.
template <real_number Real>
basic_demand_range<Real> demand_within(const loss_slopes<Real>& slopes, const Real& stock, const Real& rise) {
  return {slopes.low > 0 ? Real(stock - rise / slopes.low) : Real(-infinity<Real>()),
          slopes.high > 0 ? Real(stock + rise / slopes.high) : infinity<Real>()};
}

template <demand_law Law, real_number Real>
Real expected_profit_of(const basic_product<Real>& item, const Law& law, const Real& order) {
  const Real stock = stock_of(item, order);
  const Real mismatch_cost = expected_mismatch(law, slopes_of(item, loss::net_loss), {stock, stock});
  return 0 - (least_loss(item, loss::net_loss, order) + existing("expected profit", mismatch_cost));
}

/// How far the least loss that can happen lies above that of demand equal to the stock: the VaR at beta 0.
template <demand_law Law, real_number Real>
Real least_rise(const Law& law, const loss_slopes<Real>& slopes, const Real& stock) {
  const probability<Real> split = law.at_most(stock);
  const Real to_lower = split.below > 0 ? Real(slopes.low * (stock - law.value_at(split))) : infinity<Real>();
  const Real to_higher =
      split.above > 0 ? Real(slopes.high * (law.value_at(past_step(split)) - stock)) : infinity<Real>();
  return positive_part(std::min(to_lower, to_higher));
}

/// How far the VaR lies above the least loss: the least rise that leaves at most 1 − beta of outcomes above.
template <demand_law Law, real_number Real>
Real rise_to_var(const Law& law, const loss_slopes<Real>& slopes, const Real& stock, const Real& beta) {
  const auto rise_at_low = [&](const probability<Real>& p) {
    return slopes.low > 0 ? positive_part<Real>(slopes.low * (stock - law.value_at(p))) : Real(0);
  };
  const auto rise_at_high = [&](const probability<Real>& p) {
    return slopes.high > 0 ? positive_part<Real>(slopes.high * (law.value_at(p) - stock)) : Real(0);
  };
  // An atom that fills the tail exactly belongs to it, though 10·(1 − 0.9) rounds to under 1.
  const Real rest = positive_part<Real>(law.is_continuous() ? beta : Real(beta - mass_rounding<Real>()));
  const Real tail = 1 - rest;
  if (rest == 0 && !law.is_continuous()) {
    return least_rise(law, slopes, stock);
  }
  if (rest == 0 || slopes.low == 0 || slopes.high == 0) {
    return std::max(rise_at_low({tail, rest}), rise_at_high({rest, tail}));
  }
  const auto curves = [&](const Real& shift) {
    const Real low_mass = tail / 2 + shift;
    const Real high_mass = tail / 2 - shift;
    return curve_pair<Real>{shift, rise_at_low({low_mass, rest + high_mass}),
                            rise_at_high({rest + low_mass, high_mass})};
  };
  const crossing<Real> found =
      find_crossing<Real>(curves_view<Real>(&curves), -tail / 2, tail / 2, law.is_continuous());
  return found.exists() ? found.height(law.is_continuous())
                        : std::max(found.after.falling, found.after.rising);
}

/// The worst 1 − beta of outcomes of one order.
template <real_number Real>
struct worst_days {
  Real value_at_risk;
  basic_demand_range<Real> spared;  ///< The demand whose loss is at most the VaR.
};

template <demand_law Law, real_number Real, order_objective<Real> Objective>
worst_days<Real> worst_days_of(const basic_product<Real>& item, const Law& law, const Real& order,
                               const Objective& goal) {
  const loss_slopes<Real> slopes = slopes_of(item, goal.loss);
  const Real stock = stock_of(item, order);
  const Real rise = rise_to_var(law, slopes, stock, goal.beta);
  return {least_loss(item, goal.loss, order) + rise, demand_within(slopes, stock, rise)};
}

/// VaR + E[loss − VaR]⁺ / (1 − beta), which holds with atoms too, and which an error in the VaR moves only
/// in the second order.
template <demand_law Law, real_number Real, order_objective<Real> Objective>
Real cvar_over(const worst_days<Real>& worst, const basic_product<Real>& item, const Law& law,
               const Objective& goal) {
  const Real excess = expected_mismatch(law, slopes_of(item, goal.loss), worst.spared);
  return worst.value_at_risk + existing("CVaR", excess) / (1 - goal.beta);
}

template <demand_law Law, real_number Real, order_objective<Real> Objective>
Real cvar_of(const basic_product<Real>& item, const Law& law, const Real& order, const Objective& goal) {
  return cvar_over(worst_days_of(item, law, order, goal), item, law, goal);
}

/// An objective's value is profit·E[profit] + risk·CVaR, and `sense` times that is to be made least.
template <real_number Real>
struct objective_weights {
  Real profit;
  Real risk;
  Real sense;
};

template <real_number Real>
objective_weights<Real> weights_of(const basic_max_expected_profit<Real>& /*goal*/) {
  return {1, 0, -1};
}

template <real_number Real>
objective_weights<Real> weights_of(const basic_min_cvar<Real>& /*goal*/) {
  return {0, 1, 1};
}

template <real_number Real>
objective_weights<Real> weights_of(const basic_mean_cvar<Real>& goal) {
  return {1, -goal.lambda, -1};
}

}  // namespace newsvendor::detail
