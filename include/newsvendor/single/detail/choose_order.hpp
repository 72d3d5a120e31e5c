#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>
#include <optional>

#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/single/detail/order_model.hpp>
#include <newsvendor/single/detail/order_rules.hpp>
#include <newsvendor/single/detail/pricing.hpp>
#include <newsvendor/single/detail/roots.hpp>

// The best order under the product's rules, and under a floor on profit or a ceiling on CVaR.

namespace newsvendor::detail {

/// An objective as a cost of the order.
template <order_model Model, class Objective>
struct order_cost {
  using real = typename Model::real;
  const Model* model;
  Objective goal;

  real operator()(const real& order) const { return cost_of(*model, order, goal); }
  [[nodiscard]] real ideal_order() const { return model->ideal_order(goal); }

  /// The cost with the fixed cost paid even for nothing, which makes it convex.
  [[nodiscard]] real of_purchase(const real& order) const {
    return (*this)(model->item().fixed_cost > 0 ? std::max(order, std::numeric_limits<real>::min()) : order);
  }
};

/// The condition that another objective, as a cost, is at most a limit. The purchases that meet it form an
/// interval around the safest one.
template <order_model Model, class Objective>
class side_condition {
  using real = typename Model::real;

 public:
  side_condition(const order_cost<Model, Objective>& cost, const real& limit)
      : cost_(cost), limit_(limit), typical_demand_(cost.model->typical_demand()) {}

  /// A limit copied from a figure of the same order must pass, however the two were rounded.
  [[nodiscard]] bool holds(const real& order) const { return cost_(order) <= limit_ + slack_at(order); }
  [[nodiscard]] bool holds_for_purchase(const real& order) const { return excess(order) <= slack_at(order); }

  /// The purchase with the most room. If room grows for ever it is any that meets the condition, or else
  /// infinite.
  [[nodiscard]] real safest(const order_rules<real>& rules) const {
    real best = best_purchase(rules, cost_.ideal_order(),
                              [this](const real& order) { return cost_.of_purchase(order); });
    if (is_finite(best) || limit_ <= endless_cost()) {
      return best;
    }
    return rules.round_up(first_order_where(true, rules.clamp(0)));
  }

  /// The purchase nearest to `wanted` that meets the condition, given that `safe` does.
  [[nodiscard]] real nearest(const real& wanted, const real& safe) const {
    using std::sqrt;
    const real unsafe = is_finite(wanted) ? wanted : first_order_where(false, safe);
    if (holds_for_purchase(unsafe)) {
      return unsafe;
    }
    // With discrete demand the cost may be level at the limit, and rounding must not cut that stretch short.
    const bool may_be_level = !cost_.model->is_continuous() && excess(safe) > -slack_at(safe);
    // Well inside the slack, so that the edge still holds once it is rounded to packs.
    const real give = may_be_level ? real(slack_at(safe) / 4) : real(0);
    const real at_unsafe = excess(unsafe) - give;
    const real at_safe = excess(safe) - give;
    if (at_safe > 0 || at_unsafe <= 0) {
      return safe;
    }
    real edge = safe;
    const auto visit = [&](const real& order) -> real {
      real value = excess(order) - give;
      edge = value <= 0 ? order : edge;
      // An exact 0 would end the search, perhaps short of the edge.
      return value == 0 ? real(-rounding_of(at_unsafe)) : value;
    };
    const real inside = std::min<real>(at_safe, -rounding_of(at_unsafe));
    close_in(safe < unsafe ? root_bracket<real>{safe, unsafe, inside, at_unsafe}
                           : root_bracket<real>{unsafe, safe, at_unsafe, inside},
             visit, [] { return false; });
    // If it was not level after all, only the give has moved the edge.
    const real reach_of_give = sqrt(epsilon<real>()) * (safe + typical_demand_);
    return may_be_level && magnitude<real>(edge - safe) < reach_of_give ? safe : edge;
  }

  /// The tightest limit that an allowed order meets, or comes as near to as one likes.
  [[nodiscard]] real best_attainable(const order_rules<real>& rules) const {
    const order_choice<real> best = best_allowed(rules, cost_.ideal_order(), cost_);
    return best.status == status::optimal ? real(weights_of(cost_.goal).sense * cost_(best.order))
                                          : endless_cost();
  }

 private:
  /// Only the CVaR of the opportunity cost falls for ever, and it stays above this.
  [[nodiscard]] real endless_cost() const { return cost_.model->endless_opportunity_cvar(cost_.goal.beta); }

  [[nodiscard]] real excess(const real& order) const { return cost_.of_purchase(order) - limit_; }

  /// The rounding of a figure: a few of the largest sum of money in it.
  [[nodiscard]] real slack_at(const real& order) const {
    const real quantity = cost_.model->item().on_hand + order + typical_demand_;
    constexpr int sums_in_a_figure = 8;
    return sums_in_a_figure *
           rounding_of<real>(slopes_of(cost_.model->item(), loss::net_loss).kink() * quantity +
                             magnitude(limit_));
  }

  /// Doubles the order until the condition holds, or until it fails.
  [[nodiscard]] real first_order_where(bool holding, real order) const {
    while (is_finite(order) && (excess(order) <= 0) != holding) {
      order = 2 * order + std::max(typical_demand_, epsilon<real>());
    }
    return order;
  }

  order_cost<Model, Objective> cost_;
  real limit_;
  real typical_demand_;
};

template <real_number Real, class Cost, class Condition>
order_choice<Real> best_allowed_if(const order_rules<Real>& rules, const Cost& cost,
                                   const Condition& condition) {
  if (rules.is_empty()) {
    return {.conflict = rules.conflict()};
  }
  std::optional<Real> best;
  const auto offer = [&](const Real& order) {
    if (condition.holds(order)) {
      best = cheaper(best.value_or(order), order, cost);
    }
  };
  if (rules.may_skip()) {
    offer(0);
  }
  if (const Real safe = condition.safest(rules); is_finite(safe) && condition.holds_for_purchase(safe)) {
    const Real edge = condition.nearest(rules.clamp(cost.ideal_order()), safe);
    // One of the two lies between the edge and the safe order, and so meets the condition.
    offer(rules.round_down(edge));
    offer(rules.round_up(edge));
    if (!best) {
      offer(safe);
    }
  }
  if (!best) {
    return {.best_attainable = condition.best_attainable(rules)};
  }
  return {.status = status::optimal, .order = *best};
}

template <order_model Model, class Objective, real_number Real = typename Model::real>
order_choice<Real> choose_order(const Model& model, const Objective& goal) {
  const order_rules<Real> rules = rules_of(model);
  const order_cost<Model, Objective> cost{&model, goal};
  if constexpr (std::same_as<Objective, basic_min_cvar<Real>>) {
    if (goal.min_expected_profit) {
      const order_cost<Model, basic_max_expected_profit<Real>> lost_profit{&model, {}};
      return best_allowed_if(rules, cost, side_condition(lost_profit, Real(-*goal.min_expected_profit)));
    }
  } else if constexpr (std::same_as<Objective, basic_max_expected_profit<Real>>) {
    if (goal.max_cvar) {
      const order_cost<Model, basic_min_cvar<Real>> risk{&model, {.beta = goal.beta, .loss = goal.loss}};
      return best_allowed_if(rules, cost, side_condition(risk, *goal.max_cvar));
    }
  }
  return best_allowed(rules, cost.ideal_order(), cost);
}

}  // namespace newsvendor::detail
