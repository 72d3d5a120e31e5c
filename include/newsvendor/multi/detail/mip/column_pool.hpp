#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/mip/knapsack_rows.hpp>
#include <newsvendor/simplex/simplex_solver.hpp>

namespace newsvendor::detail {

/// Orders for the products of one block that keep its own rules, with their figures before any charge.
struct block_plan {
  std::vector<double> orders{};
  std::size_t tier = 0;
  double profit = 0;
  Eigen::VectorXd losses{};
  Eigen::VectorXd uses{};  ///< Of the linking limits.

  double charge = 0;  ///< At the current node.
  double weight = 0;  ///< In the last master's solution.
  basis_status status = basis_status::at_lower;
  int idle = 0;  ///< Masters since it last had weight.
};

/// The products of one small limit or one delivery, or a product that is in neither.
struct plan_block {
  std::vector<knapsack_item> items{};
  std::optional<Eigen::Index> row{};
  std::optional<std::size_t> delivery{};
  std::vector<block_plan> plans{};
};

/// A shop cut into blocks with no product in common, and the plans that are known for each.
class column_pool {
 public:
  std::vector<plan_block> blocks;
  std::vector<Eigen::Index> linking_rows;  ///< The limits that no block keeps.

  column_pool(const scenario_model& model, const domain& root, const knapsack_rows& rows, bool with_risk)
      : model_(&model), with_risk_(with_risk), link_of_(Eigen::VectorXi::Zero(root.space().limits())) {
    Eigen::VectorX<bool> taken = Eigen::VectorX<bool>::Constant(root.size(), false);
    for (const Eigen::Index row : candidates(root, rows)) {
      const std::vector<knapsack_item>& items = rows[row];
      if (std::none_of(items.begin(), items.end(),
                       [&](const knapsack_item& item) { return taken[item.product]; })) {
        blocks.push_back({.items = items, .row = row, .delivery = root.delivery_of_row(row)});
        link_of_[row] = -1;
        for (const knapsack_item& item : items) {
          taken[item.product] = true;
        }
      }
    }
    for (Eigen::Index index = 0; index < root.size(); ++index) {
      if (!taken[index]) {
        blocks.push_back({.items = {{index, 0}}});
      }
    }
    for (Eigen::Index row = 0; row < link_of_.size(); ++row) {
      if (link_of_[row] == 0) {
        link_of_[row] = static_cast<int>(linking_rows.size());
        linking_rows.push_back(row);
      }
    }
  }

  [[nodiscard]] bool links(Eigen::Index row) const { return link_of_[row] >= 0; }

  /// Drops the plans that a node does not allow.
  void restrict_to(const domain& node) {
    for (plan_block& block : blocks) {
      std::erase_if(block.plans, [&](const block_plan& plan) { return !allows(node, block, plan); });
      for (block_plan& plan : block.plans) {
        plan.charge = charge_of(node, block, plan);
      }
    }
  }

  void drop_idle(int most_idle) {
    for (plan_block& block : blocks) {
      std::erase_if(block.plans, [&](const block_plan& plan) { return plan.idle > most_idle; });
    }
  }

  /// Returns whether the plan is new.
  bool add(const domain& node, plan_block& block, std::vector<double> orders, std::size_t tier) {
    for (const block_plan& known : block.plans) {
      if (known.orders == orders && known.tier == tier) {
        return false;
      }
    }
    block_plan plan{.orders = std::move(orders),
                    .tier = tier,
                    .losses = Eigen::VectorXd::Zero(with_risk_ ? model_->capacity.size() : 0),
                    .uses = Eigen::VectorXd::Zero(std::ssize(linking_rows))};
    for (std::size_t at = 0; at < block.items.size(); ++at) {
      add_order(node.space(), block.items[at].product, plan.orders[at], plan);
    }
    plan.charge = charge_of(node, block, plan);
    block.plans.push_back(std::move(plan));
    return true;
  }

 private:
  /// The shop's own limits come first. Branching settles a few deliveries sooner than their plans are
  /// generated.
  static std::vector<Eigen::Index> candidates(const domain& root, const knapsack_rows& rows) {
    constexpr std::size_t few_deliveries = 8;
    std::vector<Eigen::Index> chosen;
    for (const bool deliveries : {false, true}) {
      for (const Eigen::Index row : rows.small()) {
        if (root.delivery_of_row(row).has_value() == deliveries &&
            (!deliveries || root.deliveries().size() > few_deliveries)) {
          chosen.push_back(row);
        }
      }
    }
    return chosen;
  }

  static bool allows(const domain& node, const plan_block& block, const block_plan& plan) {
    double used = 0;
    double magnitude = 0;
    for (std::size_t at = 0; const knapsack_item& item : block.items) {
      const double order = plan.orders[at++];
      used += item.amount * order;
      magnitude += std::abs(item.amount * order);
      if (order < node.space().lower[item.product] || order > node.space().upper[item.product]) {
        return false;
      }
    }
    if (block.delivery) {
      return node.deliveries()[*block.delivery].is_open(plan.tier);
    }
    return !block.row ||
           std::max(used - node.space().most_use[*block.row], node.space().least_use[*block.row] - used) <=
               feasible_set::limit_tolerance * magnitude;
  }

  /// What the plan pays beyond the charge of the node's space.
  static double charge_of(const domain& node, const plan_block& block, const block_plan& plan) {
    double charge = block.delivery ? node.deliveries()[*block.delivery].open_fee(plan.tier) : 0;
    for (std::size_t at = 0; const knapsack_item& item : block.items) {
      charge += plan.orders[at++] > 0 ? node.open_charge(item.product) : 0;
    }
    return charge;
  }

  void add_order(const feasible_set& space, Eigen::Index index, double order, block_plan& plan) const {
    const product_model& item = (*model_)[index];
    plan.profit -= item.demand.total_loss(item.net, order);
    const demand_column demand = model_->column(index);
    for (Eigen::Index scenario = 0; scenario < plan.losses.size(); ++scenario) {
      const double unmet = demand[scenario] - order;
      plan.losses[scenario] += std::max(-item.risk.low * unmet, item.risk.high * unmet) -
                               (item.risk.margin * order + item.risk.credit);
    }
    for (Eigen::SparseMatrix<double>::InnerIterator use(space.uses, index); use; ++use) {
      if (links(use.row())) {
        plan.uses[link_of_[use.row()]] += use.value() * order;
      }
    }
  }

  const scenario_model* model_;
  bool with_risk_;
  Eigen::VectorXi link_of_;  ///< For each limit, its place in `linking_rows`, or −1.
};

}  // namespace newsvendor::detail
