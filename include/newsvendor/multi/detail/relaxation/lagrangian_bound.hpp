#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/problem/evaluation.hpp>
#include <newsvendor/multi/detail/relaxation/block_subproblem.hpp>

// Any multipliers give a lower bound, as the Lagrangian is a sum of convex functions of one order each. That
// bound is the proof of a plan: it relies on neither the master nor the simplex.

namespace newsvendor::detail {

/// The Lagrangian at the given orders.
inline double lagrangian_at(const scenario_model& model, const feasible_set& space, const goal& aim,
                            const multipliers& duals, const evaluated_orders& at) {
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
                               const evaluated_orders& at) {
  constexpr double term_noise = 1e-15;
  double magnitude = duals.limits.cwiseAbs().dot(at.use.magnitude);
  if (aim.has_condition()) {
    double terms = std::abs(aim.condition_bound());
    for (Eigen::Index index = 0; index < model.size(); ++index) {
      terms += std::abs((aim.profit_floor ? model[index].net : model[index].risk).margin) *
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
  /// Orders that are as good, and that keep each block's limits. They need not be whole packs.
  Eigen::VectorXd targets;
  Eigen::VectorXd gains;
  Eigen::VectorXd errors;
  Eigen::VectorXd slack;
  Eigen::VectorX<bool> is_key;  ///< Whether the order is one that fills a binding limit of its block.

  void resize(Eigen::Index products) {
    for (Eigen::VectorXd* values : {&orders, &targets, &gains, &errors, &slack}) {
      values->resize(products);
    }
    is_key.setConstant(products, false);
  }

  void record(Eigen::Index index, const product_lagrangian::response& best, double target) {
    orders[index] = best.order;
    targets[index] = target;
    gains[index] = best.gain;
    errors[index] = best.error;
    slack[index] = best.slack;
  }

  [[nodiscard]] Eigen::Index moving() const { return (gains.array() > 0).count(); }
  /// The slack of a product, counting from 0 for the one with the least.
  [[nodiscard]] double slack_of_rank(Eigen::Index rank, bool with_keys = true) const {
    std::vector<double> ranked(static_cast<std::size_t>(slack.size()));
    for (Eigen::Index index = 0; index < slack.size(); ++index) {
      ranked[static_cast<std::size_t>(index)] = with_keys || !is_key[index] ? slack[index] : infinity();
    }
    const auto nth = ranked.begin() + std::min(rank, slack.size() - 1);
    std::ranges::nth_element(ranked, nth);
    return *nth;
  }
  /// How far the slopes of the orders that move are from 0, on average.
  [[nodiscard]] double mean_pull() const {
    return -slack.cwiseMin(0).sum() / static_cast<double>(1 + moving());
  }
};

/// Sets a block's multipliers to its best, and records its products' responses to them.
class block_responder {
 public:
  block_responder(const scenario_model& model, const feasible_set& space, const block_structure& blocks,
                  multipliers& duals)
      : lagrangian_(model, space, blocks, duals), duals_(&duals) {}

  /// The gains are each product's own, so the bound is true whatever the block's search has done.
  void respond(Eigen::Index block, const Eigen::VectorXd& orders, dual_bound& bound) {
    constexpr double same_order =
        1e-12;  // Of its size. A key is what a limit leaves, and has that sum's error.
    lagrangian_.select(block);
    const bool solved = lagrangian_.solve(orders);
    std::size_t binding = 0;
    for (Eigen::Index place = 0; solved && place < lagrangian_.height(); ++place) {
      binding += (duals_->limits[lagrangian_.row(place)] = lagrangian_.price(place)) != 0 ? 1U : 0U;
    }
    bool moves = false;
    ranked_.clear();
    for (Eigen::Index member = 0; member < lagrangian_.width(); ++member) {
      const Eigen::Index index = lagrangian_.product(member);
      product_lagrangian::response best = lagrangian_.response(member);
      ranked_.emplace_back(solved && lagrangian_.is_basic(member) ? -1 : std::abs(best.slack), index);
      double target = solved ? lagrangian_.order(member) : best.order;
      if (solved && std::abs(target - orders[index]) <= same_order * target) {
        target = orders[index];
        best.error += std::exchange(best.gain, 0);
        best.slack = std::max(0.0, best.slack);
      } else if (solved) {
        best.slack = std::min(0.0, best.slack);
        moves = true;
      }
      bound.record(index, best, target);
    }
    mark_keys(std::min(binding, ranked_.size()), moves, bound);
  }

 private:
  /// A key has no slack of its own, but it can move only when another order of its block does.
  void mark_keys(std::size_t keys, bool moves, dual_bound& bound) {
    double slack = moves ? 0 : infinity();
    for (std::size_t rank = 0; rank < ranked_.size(); ++rank) {
      const auto next = ranked_.begin() + static_cast<std::ptrdiff_t>(rank);
      if (rank < keys) {
        std::iter_swap(next, std::min_element(next, ranked_.end()));
      } else {
        slack = std::min(slack, std::max(0.0, next->first));
      }
    }
    for (const auto& [own, index] : std::span(ranked_).first(keys)) {
      bound.is_key[index] = true;
      bound.slack[index] = bound.slack[index] < 0 ? bound.slack[index] : slack;
    }
  }

  block_lagrangian lagrangian_;
  multipliers* duals_;
  std::vector<std::pair<double, Eigen::Index>> ranked_;
};

/// Of one product's response, in cells of demand.
inline Eigen::Index response_cost(const multipliers& duals) { return 1000 + 16 * std::ssize(duals.tail); }

/// Records the response of each product that `blocks`, unless it is null, has in no block; and sets the
/// bound.
inline void finish_bound(const scenario_model& model, const feasible_set& space,
                         const block_structure* blocks, const goal& aim, const multipliers& duals,
                         const evaluated_orders& at, dual_bound& bound) {
  model.team.for_blocks(model.size(), response_cost(duals), [&](const block& part) {
    product_lagrangian term(model, space, duals);
    for (Eigen::Index index = part.first; index < part.end(); ++index) {
      if (blocks != nullptr && blocks->block_of_column[index] != block_structure::none) {
        continue;
      }
      product_lagrangian::response best{.order = at.orders[index], .slack = infinity()};
      if (space.lower[index] < space.upper[index]) {
        term.select(index);
        best = term.best_response(at.orders[index]);
      }
      bound.record(index, best, best.order);
    }
  });
  bound.value = lagrangian_at(model, space, aim, duals, at) - bound.gains.sum() - bound.errors.sum() -
                multiplier_noise(model, aim, duals, at);
}

/// The bound that some multipliers give.
inline void minimise_lagrangian(const scenario_model& model, const feasible_set& space, const goal& aim,
                                const multipliers& duals, const evaluated_orders& at, dual_bound& bound) {
  bound.resize(model.size());
  finish_bound(model, space, nullptr, aim, duals, at, bound);
}

/// The same, after the multipliers of each block's limits have been set to their best.
inline void minimise_by_blocks(const scenario_model& model, const feasible_set& space,
                               const block_structure& blocks, const goal& aim, multipliers& duals,
                               const evaluated_orders& at, dual_bound& bound) {
  constexpr Eigen::Index blocks_in_task = 32;  // They share a responder's buffers.
  bound.resize(model.size());
  const Eigen::Index cost = 2 * response_cost(duals) * model.size() / std::max<Eigen::Index>(blocks.count, 1);
  model.team.for_blocks(blocks.count, blocks_in_task, cost, [&](const block& part) {
    block_responder responder(model, space, blocks, duals);
    for (Eigen::Index number = part.first; number < part.end(); ++number) {
      responder.respond(number, at.orders, bound);
    }
  });
  finish_bound(model, space, &blocks, aim, duals, at, bound);
}

}  // namespace newsvendor::detail
