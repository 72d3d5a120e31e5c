#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>
#include <utility>

#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/loss.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/single/detail/joint_loss.hpp>
#include <newsvendor/single/detail/order_model.hpp>
#include <newsvendor/single/detail/roots.hpp>
#include <newsvendor/single/evaluate.hpp>

// Each outcome's loss is convex in the order whatever the yield, and so is every objective. There is no
// closed form, so the ideal order comes from a search on the objective's value.

namespace newsvendor::detail {

/// The `order_model` in which the share that can be sold is random. It refers to both laws.
template <demand_law Law>
class random_yield_model {
 public:
  using real = double;

  random_yield_model(const product& item, const Law& demand, const Law& yield)
      : item_(at_mean_yield(item, yield)),
        demand_(&demand),
        yield_(&yield),
        joint_(demand, yield),
        scale_(scale_of(demand)),
        mean_demand_(mean_demand(demand)) {}

  /// Its `yield` is the mean.
  [[nodiscard]] const product& item() const { return item_; }
  [[nodiscard]] double typical_demand() const { return scale_; }
  [[nodiscard]] bool is_continuous() const { return demand_->is_continuous(); }

  [[nodiscard]] double expected_profit(double order) const {
    if (is_certain(order)) {
      return certain().expected_profit(order);
    }
    const loss_slopes<double> slopes = slopes_of(item_, loss::net_loss);
    const double mismatch_cost = joint_.excess_over({item_.on_hand, order, slopes.low, slopes.high}, 0);
    return 0 - (least_loss(item_, loss::net_loss, order) + existing("expected profit", mismatch_cost));
  }

  template <order_objective<double> Objective>
  [[nodiscard]] order_risk<double> risk(double order, const Objective& goal) const {
    return is_certain(order) ? certain().risk(order, goal) : risk_of(loss_of(order, goal.loss), goal.beta);
  }

  template <order_objective<double> Objective>
  [[nodiscard]] double ideal_order(const Objective& goal) const {
    if (weights_of(goal).profit == 0 && goal.loss == loss::excess_cost) {
      return (least_demand(*demand_) - item_.on_hand) / greatest_demand(*yield_);
    }
    if (weights_of(goal).profit == 0 && goal.loss == loss::opportunity_cost) {
      return order_to_cover(least_positive_yield());
    }
    // At the least positive order the fixed cost is paid, which keeps the cost convex.
    const auto cost = [&](double order) {
      return cost_of(*this, std::max(order, std::numeric_limits<double>::min()), goal);
    };
    return convex_minimum(cost, scale_ / item_.yield);
  }

  /// No order makes up for a delivery that is lost whole.
  [[nodiscard]] double endless_opportunity_cvar(double beta) const {
    const double endless = scale_ / epsilon<double>();
    return yield_->at_most(0).below > 0 ? risk_of(loss_of(endless, loss::opportunity_cost), beta).cvar : 0;
  }

  [[nodiscard]] std::pair<double, double> frontier_ends(const min_cvar& goal) const {
    return {ideal_order(goal), ideal_order(max_expected_profit{})};
  }

  [[nodiscard]] probability<double> service_level(double order) const {
    if (is_certain(order)) {
      return certain().service_level(order);
    }
    // Stock that is a rounding short of an atom meets it.
    const joint_loss unmet{.on_hand = item_.on_hand + rounding_of(item_.on_hand),
                           .order = order + rounding_of(order),
                           .high = 1};
    return probability<double>::from_above(joint_.chance_above(unmet, 0));
  }

  [[nodiscard]] probability<double> fill_rate(double order) const {
    if (is_certain(order)) {
      return certain().fill_rate(order);
    }
    const double unmet = existing("fill rate", shortage(order));
    return fill_rate_of(mean_demand_ - unmet, unmet);
  }

  [[nodiscard]] double order_for_service_level(double floor) const {
    if (floor == 1) {
      return order_to_cover(least_demand(*yield_));
    }
    const double order =
        search_for_floor([this](double tried) { return service_level(tried); }, eased_floor(floor), scale_);
    return order + 2 * rounding_of(order);  // It gives back the rounding that `service_level` allows.
  }

  [[nodiscard]] double order_for_fill_rate(double floor) const {
    // If some deliveries are lost whole, the fill rate levels off below 1, perhaps at the floor.
    return search_for_fill_rate(*this, eased_floor(floor), existing("fill rate", mean_demand_));
  }

  template <order_objective<double> Objective>
  [[nodiscard]] evaluation evaluation_at(double order, const Objective& goal, double target) const {
    if (is_certain(order)) {
      return evaluation_of(item_, *demand_, order, goal, target);
    }
    const double leftovers = joint_.excess_over({.on_hand = item_.on_hand, .order = order, .low = 1}, 0);
    evaluation figures =
        mean_figures<double>(item_, solution_at(*this, order, goal), {leftovers, shortage(order)});
    const joint_loss net = loss_of(order, loss::net_loss);
    figures.service_level = service_level(order).below;
    figures.chance_of_loss = joint_.chance_above(net, rounding_of(size_of(net)));
    figures.shortfall = joint_.excess_over(net, -target);
    figures.maximal_loss = joint_.greatest(loss_of(order, goal.loss));
    figures.tail_profit = 0 - (goal.loss == loss::net_loss ? figures.cvar : risk_of(net, goal.beta).cvar);
    if (net.high > 0) {
      // The penalty times the CVaR's derivative in it. The step loses as much to curvature as to rounding.
      constexpr double step = 1e-6;
      joint_loss milder = net;
      milder.high *= 1 - step;
      figures.tail_shortage_penalty =
          positive_part((-figures.tail_profit - risk_of(milder, goal.beta).cvar) / step);
    }
    return figures;
  }

 private:
  static product at_mean_yield(product item, const Law& yield) {
    validate(item);
    require(item.yield == 1, "yield", item.yield, "must be left at 1 where a distribution gives the yield");
    item.yield = std::min(mean_demand(yield), 1.0);
    validate_yield(item, "the mean yield");
    return item;
  }

  /// A positive amount of the size of demand, even if most days have none.
  static double scale_of(const Law& demand) {
    const double size = magnitude(demand.value_at(probability<double>::from_below(0.25))) +
                        magnitude(demand.value_at(probability<double>::from_above(0.25)));
    return size > 0 ? size / 2 : 1;
  }

  /// The yield of so small an order moves no figure.
  [[nodiscard]] bool is_certain(double order) const { return order <= epsilon<double>() * scale_; }
  [[nodiscard]] fixed_yield_model<Law> certain() const { return {item_, *demand_}; }

  [[nodiscard]] double shortage(double order) const {
    return joint_.excess_over({.on_hand = item_.on_hand, .order = order, .high = 1}, 0);
  }

  [[nodiscard]] joint_loss loss_of(double order, loss kind) const {
    const loss_slopes<double> slopes = slopes_of(item_, kind);
    const bool is_net = kind == loss::net_loss;
    return {.on_hand = item_.on_hand,
            .order = order,
            .low = slopes.low,
            .high = slopes.high,
            .unit_value = is_net ? item_.price : 0,
            .constant = is_net ? item_.cost * order + item_.fixed_cost : 0};
  }

  /// About the largest sum of money in a loss.
  [[nodiscard]] double size_of(const joint_loss& of) const {
    return (of.low + of.high + magnitude(of.unit_value)) * (of.on_hand + of.order) + magnitude(of.constant);
  }

  [[nodiscard]] order_risk<double> risk_of(const joint_loss& of, double beta) const {
    const joint_loss mismatch_only{of.on_hand, of.order, of.low, of.high};
    if (beta <= joint_law<Law>::chance_tolerance) {  // No chance can be told from 1 so finely.
      const double mean_stock = stock_of(item_, of.order);
      return {joint_.least(of), of.constant - of.unit_value * mean_stock +
                                    existing("CVaR", joint_.excess_over(mismatch_only, 0))};
    }
    // An atom that fills the tail exactly belongs to it, though 10·(1 − 0.9) rounds to under 1.
    const double tail = eased_floor(beta).above;
    const auto room = [&](double value) { return tail - joint_.chance_above(of, value); };
    const double step = (of.low + of.high) * (scale_ + of.order) / 4;
    double start = of.in_demand(item_.yield).height;
    for (double back = step; room(start) >= 0 && is_finite(start); back *= 2) {
      // The three costs are never negative, and are often 0 on most days.
      if (of.unit_value == 0 && of.constant == 0) {
        return {0, existing("CVaR", joint_.excess_over(of, 0)) / (1 - beta)};
      }
      start -= back;
    }
    const double value_at_risk = least_reaching(room, start, step);
    return {value_at_risk,
            value_at_risk + existing("CVaR", joint_.excess_over(of, value_at_risk)) / (1 - beta)};
  }

  /// 0 unless a gap parts the deliveries that are lost whole from the others.
  [[nodiscard]] double least_positive_yield() const {
    const probability<double> lost = yield_->at_most(0);
    if (lost.below == 0) {
      return least_demand(*yield_);
    }
    const double next = yield_->value_at(past_step(lost));
    return next > std::sqrt(epsilon<double>()) ? next : 0;
  }

  /// The order that meets all demand at this yield.
  [[nodiscard]] double order_to_cover(double yield) const {
    const double lacking = greatest_demand(*demand_) - item_.on_hand;
    if (lacking <= 0) {
      return 0;
    }
    return yield > 0 ? lacking / yield : infinity();
  }

  product item_;
  const Law* demand_;
  const Law* yield_;
  joint_law<Law> joint_;
  double scale_;
  double mean_demand_;  ///< Not finite if there is none.
};

}  // namespace newsvendor::detail
