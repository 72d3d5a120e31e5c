#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include <newsvendor/model/status.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/common/tolerances.hpp>
#include <newsvendor/multi/detail/common/validation.hpp>
#include <newsvendor/multi/detail/problem/evaluation.hpp>

namespace newsvendor::detail {

/// The best orders found, and a bound under their value.
struct proven_orders {
  newsvendor::status status = newsvendor::status::stalled;
  Eigen::VectorXd orders{};  ///< Empty if there are none yet.
  double value = infinity();
  double profit = 0;
  double risk = 0;
  double bound = -infinity();
  Eigen::VectorXd limit_prices{};  ///< Of the multipliers that gave the bound.

  [[nodiscard]] bool found() const { return orders.size() > 0; }

  /// Takes feasible orders unless they are worse.
  bool offer(const goal& aim, const evaluated_orders& at) {
    if (!(aim.value(at.profit, at.risk) <= value)) {
      return false;
    }
    orders = at.orders;
    value = aim.value(at.profit, at.risk);
    profit = at.profit;
    risk = at.risk;
    return true;
  }
};

/// The size of the sums of money that cancel in a goal's value: about an average day's takings. Shortage
/// penalties and the other losses only add up, so the value itself shows their size.
class money_scale {
 public:
  money_scale() = default;
  money_scale(const scenario_model& model, const goal& aim) {
    double most_lost = 0;
    for (const product_model& item : model.products) {
      const double turnover =
          std::max(item.net.low, item.net.overage);  // A loss leader's cost is the greater.
      const double risk_slope = aim.profit_weight > 0 ? std::abs(item.risk.margin) : turnover;
      at_stake_ += (aim.profit_weight * turnover + aim.risk_weight * risk_slope) * item.scale;
      most_lost +=
          (aim.profit_weight + aim.risk_weight) * item.net.kink() * std::max(item.scale, item.largest);
    }
    require_computable_money(most_lost);
  }

  /// The rounding error of a value: a few hundred roundings of its terms.
  [[nodiscard]] double noise(double value) const {
    constexpr double value_noise = 1e-13;
    return value_noise * std::max(at_stake_, std::abs(value));
  }

  /// How far a bound may lie from a value at a given gap. Where all sums of money are below 1, the gap is
  /// taken against them, so that tiny data cannot pass by being tiny.
  [[nodiscard]] double allowance(double value, double gap) const {
    return std::max(gap * std::max(std::abs(value), std::min(1.0, at_stake_)), noise(value));
  }

  [[nodiscard]] bool closes(double value, double bound, double gap) const {
    return value < infinity() && value - bound <= allowance(value, gap);
  }

 private:
  double at_stake_ = 0;
};

/// Whether orders keep the limits, and a goal's floor or ceiling.
class feasibility_test {
 public:
  feasibility_test(const scenario_model& model, const goal& aim) : aim_(aim) {
    if (aim.has_condition()) {
      noise_ = money_scale(model, aim.condition()).noise(aim.condition_bound());
    }
  }

  /// The rounding error of the floor or ceiling.
  [[nodiscard]] double condition_noise() const { return noise_; }

  /// By how much a plan may miss it: well clear of that error.
  [[nodiscard]] double condition_tolerance() const { return 100 * noise_; }

  [[nodiscard]] bool passes(const feasible_set& space, const evaluated_orders& at) const {
    return at.use.keeps_limits(space) && aim_.miss(at.profit, at.risk) <= condition_tolerance();
  }

 private:
  goal aim_;
  double noise_ = 0;
};

}  // namespace newsvendor::detail
