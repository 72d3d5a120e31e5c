#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <vector>

#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/problem/evaluation.hpp>
#include <newsvendor/multi/detail/relaxation/product_subproblem.hpp>

// Any multipliers give a lower bound, as the Lagrangian is a sum of convex functions of one order each. That
// bound is the proof of a plan: it relies on neither the master nor the simplex.

namespace newsvendor::detail {

/// The Lagrangian at the given orders.
inline double lagrangian_at(const scenario_model& model, const order_space& space, const goal& aim,
                            const multipliers& duals, const priced_orders& at) {
  double value = -aim.profit_weight * at.profit;
  if (aim.profit_floor) {
    value += (duals.profit_weight - aim.profit_weight) * (*aim.profit_floor - at.profit);
  }
  if (duals.risk_weight > 0) {
    const double certain =
        (model.threshold ? 0 : at.threshold) + (at.settled_loss - model.settled_capacity * at.threshold);
    value += aim.risk_weight * certain;
    value += (duals.risk_weight - aim.risk_weight) * (certain - aim.risk_ceiling.value_or(0));
    for (const scenario_weight& entry : duals.tail) {
      value += entry.weight * (at.losses[entry.scenario] - at.threshold);
    }
  }
  for (Eigen::Index row = 0; row < space.limits(); ++row) {
    const double price = duals.limits[row];
    value +=
        price == 0 ? 0 : price * (at.use.used[row] - (price > 0 ? space.most_use : space.least_use)[row]);
  }
  return value;
}

/// The rounding error that the multipliers add to `lagrangian_at`. It is negligible unless they are huge and
/// cancel, as those of limits that nearly repeat each other can; then it keeps a false bound from being
/// believed.
inline double multiplier_noise(const scenario_model& model, const goal& aim, const multipliers& duals,
                               const priced_orders& at) {
  constexpr double term_noise = 1e-15;
  double magnitude = duals.limits.cwiseAbs().dot(at.use.magnitude);
  if (aim.has_condition()) {
    double terms = std::abs(aim.condition_bound());
    for (Eigen::Index index = 0; index < model.size(); ++index) {
      terms += (aim.profit_floor ? model[index].net : model[index].risk).margin *
               (model[index].scale + at.orders[index]);
    }
    magnitude += (duals.profit_weight - aim.profit_weight + duals.risk_weight - aim.risk_weight) * terms;
  }
  return term_noise * magnitude;
}

/// The least value of the Lagrangian, and the orders at which it is reached.
struct dual_bound {
  double value = -infinity();
  Eigen::VectorXd orders;
  Eigen::VectorXd gains;
  Eigen::VectorXd slack;

  [[nodiscard]] Eigen::Index moving() const { return (gains.array() > 0).count(); }
  /// The slack of a product, counting from 0 for the one with the least.
  [[nodiscard]] double slack_of_rank(Eigen::Index rank) const {
    std::vector<double> ranked(slack.begin(), slack.end());
    const auto nth = ranked.begin() + std::min(rank, slack.size() - 1);
    std::ranges::nth_element(ranked, nth);
    return *nth;
  }
  /// How furthest the slopes of the orders that move are from 0, on average.
  [[nodiscard]] double mean_pull() const {
    return -slack.cwiseMin(0).sum() / static_cast<double>(1 + moving());
  }
};

inline void minimise_lagrangian(const scenario_model& model, const order_space& space, const goal& aim,
                                const multipliers& duals, const priced_orders& at, dual_bound& bound) {
  constexpr Eigen::Index search_cost = 1000;
  constexpr Eigen::Index point_cost = 16;
  bound.orders.resize(model.size());
  bound.gains.resize(model.size());
  bound.slack.resize(model.size());
  Eigen::VectorXd errors(model.size());
  model.team.for_blocks(model.size(), search_cost + point_cost * std::ssize(duals.tail),
                        [&](const block& part) {
                          product_lagrangian term(model, space, duals);
                          for (Eigen::Index index = part.first; index < part.end(); ++index) {
                            product_lagrangian::response best{.order = at.orders[index], .slack = infinity()};
                            if (space.lower[index] < space.upper[index]) {
                              term.select(index);
                              best = term.best_response(at.orders[index]);
                            }
                            bound.orders[index] = best.order;
                            bound.gains[index] = best.gain;
                            bound.slack[index] = best.slack;
                            errors[index] = best.error;
                          }
                        });
  bound.value = lagrangian_at(model, space, aim, duals, at) - bound.gains.sum() - errors.sum() -
                multiplier_noise(model, aim, duals, at);
}

}  // namespace newsvendor::detail
