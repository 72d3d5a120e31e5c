#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <utility>

#include <newsvendor/multi/detail/problem/evaluation.hpp>
#include <newsvendor/multi/detail/relaxation/lagrangian_bound.hpp>
#include <newsvendor/multi/detail/relaxation/scenario_aggregation.hpp>

namespace newsvendor::detail {

/// Turns the weights of groups into weights of scenarios, after moving them into the range that the proof
/// needs. A simplex keeps to that range only within its tolerance.
inline void spread_weights(const scenario_model& model, const scenario_aggregation& groups,
                           Eigen::ArrayXd weights, multipliers& duals) {
  Eigen::ArrayXd most(groups.size());
  std::ranges::transform(groups.all(), most.begin(),
                         [&](const scenario_group& group) { return duals.risk_weight * group.capacity; });
  weights = weights.max(0).min(most);
  double missing = model.threshold ? 0 : duals.risk_weight * model.open_weight() - weights.sum();
  // The difference is mostly rounding error. A tiny weight may stand against a huge loss, so it takes none
  // unless the others cannot.
  constexpr double least_share = 1e-3;
  constexpr double sum_noise = 4e-16;
  missing = std::abs(missing) <= sum_noise * duals.risk_weight ? 0 : missing;
  for (const double least : {least_share, 0.0, -1.0}) {
    for (Eigen::Index number = 0; number < groups.size(); ++number) {
      if (least < 0 || (weights[number] > least * most[number] && weights[number] < most[number])) {
        const double change = std::clamp(missing, -weights[number], most[number] - weights[number]);
        weights[number] += change;
        missing -= change;
      }
    }
  }
  duals.tail.clear();
  for (Eigen::Index number = 0; const scenario_group& group : groups.all()) {
    if (const double weight = weights[number++]; weight > 0) {
      for (const group_member& member : groups.members(group)) {
        duals.tail.push_back({member.scenario, weight * member.share});
      }
    }
  }
}

/// Where the search for a goal's minimum stands: the latest orders, the latest multipliers, and the groups.
struct relaxation_state {
  const scenario_model* model;
  order_evaluator pricer;
  const feasible_set* space = nullptr;
  block_structure blocks{};  ///< Of the limits.
  goal aim{};
  evaluated_orders point{};
  Eigen::VectorXd earlier_orders{};
  scenario_aggregation groups{};
  bool groups_fit_point = false;
  multipliers duals{};
  dual_bound bound{};  ///< Of `duals`.

  explicit relaxation_state(const scenario_model& given) : model(&given), pricer(given) {}

  void use_space(const feasible_set& given) {
    constexpr Eigen::Index least_local_limits = 64;  // Fewer cost a master little.
    space = &given;
    if (given.limits() >= least_local_limits || blocks.block_of_column.size() == 0 ||
        given.limits() != blocks.block_of_row.size()) {
      blocks = find_blocks(given.uses, least_local_limits);
    }
  }

  /// How many of the linking limits have a price.
  [[nodiscard]] Eigen::Index binding_links() const {
    return std::ranges::count_if(blocks.linking, [&](Eigen::Index row) { return duals.limits[row] != 0; });
  }

  void move_to(Eigen::VectorXd orders) {
    earlier_orders = point.orders.size() > 0 ? point.orders : orders;
    point.orders = std::move(orders);
    pricer.price(*space, aim.involves_risk(), point);
    groups_fit_point = false;
  }

  void regroup(bool may_merge) {
    if (!aim.involves_risk()) {
      groups.clear();
    } else if (!std::exchange(groups_fit_point, true)) {
      groups.refine(*model, point, may_merge);
    }
  }

  void respond() { minimise_by_blocks(*model, *space, blocks, aim, duals, point, bound); }

  /// Multipliers that need no master: the limits are free, and the tail is that of the groups.
  void reset_duals() {
    regroup(false);
    duals = {aim.profit_weight, aim.risk_weight, Eigen::VectorXd::Zero(space->limits()), {}};
    Eigen::ArrayXd weights(groups.size());
    std::ranges::transform(groups.all(), weights.begin(), [&](const scenario_group& group) {
      const double share = static_cast<double>(group.side) / 2;  // None below α, half on it, all above.
      return share * aim.risk_weight * group.capacity;
    });
    spread_weights(*model, groups, weights, duals);
  }
};

}  // namespace newsvendor::detail
