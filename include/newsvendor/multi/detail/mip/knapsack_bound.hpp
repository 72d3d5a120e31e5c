#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/mip/knapsack_rows.hpp>

namespace newsvendor::detail {

/// Raises a node's Lagrangian bound by the least reduced cost that its plans must pay.
///
/// Each product pays at least for the better of being on and off. The products of one delivery or one small
/// limit pay more, as a knapsack finds, and groups with no product in common add up. Branching would need a
/// tree that multiplies with each such group.
class knapsack_bound {
 public:
  /// The other side of `change` raises the bound by at least `surcharge`.
  struct implication {
    bound_change change{};
    double surcharge = 0;
  };

  /// `relaxed` solves the node's relaxation. No surcharge above `enough` is needed.
  knapsack_bound(const knapsack_rows& rows, reduced_costs& costs, const Eigen::VectorXd& relaxed,
                 double enough)
      : rows_(&rows), costs_(&costs), node_(&costs.node()), enough_(enough), orders_(relaxed) {
    for (Eigen::Index index = 0; index < node_->size(); ++index) {
      if (node_->open_charge(index) > 0) {
        singles_ += costs.least(index);
        orders_[index] = costs.off(index) <= costs.on(index) ? 0 : orders_[index];
      }
    }
    const family of_limits = solve_limits(relaxed);
    const family of_deliveries = solve_deliveries();
    const family& better = of_deliveries.excess > of_limits.excess ? of_deliveries : of_limits;
    surcharge_ = singles_ + better.excess;
    for (const group& solved : better.groups) {
      for (std::size_t at = 0; at < solved.orders.size(); ++at) {
        orders_[rows[solved.row][at].product] = solved.orders[at];
      }
    }
    imply_orders(better);
  }

  [[nodiscard]] double surcharge() const { return surcharge_; }
  /// The relaxed orders, moved to where they pay least, and the tiers that pay least.
  [[nodiscard]] suggestion cheapest() const { return {orders_, tiers_}; }
  /// The choices of tiers and fixed costs whose other side pays `enough`.
  [[nodiscard]] const std::vector<implication>& implications() const { return implications_; }

 private:
  struct group {
    Eigen::Index row = 0;
    double excess = 0;  ///< Over what its products pay by themselves.
    std::vector<double> orders{};
  };

  struct family {
    double excess = 0;
    std::vector<group> groups{};
  };

  double singles_of(Eigen::Index row) {
    double sum = 0;
    for (const knapsack_item& item : (*rows_)[row]) {
      sum += node_->open_charge(item.product) > 0 ? costs_->least(item.product) : 0;
    }
    return sum;
  }

  group beyond_singles(Eigen::Index row, knapsack_solution found) {
    return {row, std::max(0.0, found.bound - singles_of(row)), std::move(found.orders)};
  }

  family solve_limits(const Eigen::VectorXd& relaxed) {
    const feasible_set& space = node_->space();
    Eigen::VectorX<bool> taken = Eigen::VectorX<bool>::Constant(node_->size(), false);
    const auto is_taken = [&](const knapsack_item& item) { return taken[item.product]; };
    const auto must_move = [&](const knapsack_item& item) {
      const double order = relaxed[item.product];
      return orders_[item.product] != order || !space.cell(item.product, order).whole();
    };
    family found;
    for (const Eigen::Index row : rows_->small()) {
      const std::vector<knapsack_item>& items = (*rows_)[row];
      const double left = enough_ - singles_ - found.excess;
      if (left <= 0 || std::any_of(items.begin(), items.end(), is_taken) ||
          std::none_of(items.begin(), items.end(), must_move)) {
        continue;
      }
      group solved = beyond_singles(row, solve_limit(*costs_, row, items, left + singles_of(row)));
      if (solved.excess > 0) {
        for (const knapsack_item& item : items) {
          taken[item.product] = true;
        }
        found.excess += solved.excess;
        found.groups.push_back(std::move(solved));
      }
    }
    return found;
  }

  family solve_deliveries() {
    family found;
    std::vector<std::vector<double>> excesses;
    for (const delivery_choice& delivery : node_->deliveries()) {
      group best{.row = delivery.row, .excess = delivery.first < delivery.last ? infinity() : 0};
      tiers_.push_back(delivery.first);
      excesses.emplace_back(delivery.tiers.size());
      for (std::size_t number = delivery.first; delivery.first < delivery.last && number <= delivery.last;
           ++number) {
        const double enough = enough_ - singles_ + singles_of(delivery.row);
        group solved = beyond_singles(delivery.row,
                                      solve_tier(*costs_, delivery, (*rows_)[delivery.row], number, enough));
        excesses.back()[number] = solved.excess;
        if (solved.excess < best.excess) {
          best = std::move(solved);
          tiers_.back() = number;
        }
      }
      found.excess += best.excess;
      found.groups.push_back(std::move(best));
    }
    for (std::size_t at = 0; at < excesses.size() && found.excess < infinity(); ++at) {
      imply_tiers(at, singles_ + found.excess - found.groups[at].excess, excesses[at]);
    }
    return found;
  }

  void imply(const bound_change& change, double surcharge) {
    if (surcharge >= enough_) {
      implications_.push_back({change, surcharge});
    }
  }

  void imply_tiers(std::size_t at, double others, const std::vector<double>& excesses) {
    using enum bound_change::rule;
    const delivery_choice& delivery = node_->deliveries()[at];
    double least = infinity();
    for (std::size_t number = delivery.first; number < tiers_[at]; ++number) {
      least = std::min(least, excesses[number]);
      imply(bound_change::tier(tier_at_least, at, number + 1), others + least);
    }
    least = infinity();
    for (std::size_t number = delivery.last; number > tiers_[at]; --number) {
      least = std::min(least, excesses[number]);
      imply(bound_change::tier(tier_at_most, at, number - 1), others + least);
    }
  }

  /// Reduced-cost fixing. What a product's own group pays may already include its being forced on or off.
  void imply_orders(const family& counted) {
    if (!node_->has_charges() || surcharge_ >= enough_) {
      return;
    }
    Eigen::VectorXd others = Eigen::VectorXd::Constant(node_->size(), surcharge_);
    for (const group& solved : counted.groups) {
      for (const knapsack_item& item : (*rows_)[solved.row]) {
        others[item.product] -= solved.excess;
      }
    }
    for (Eigen::Index index = 0; index < node_->size(); ++index) {
      if (node_->open_charge(index) > 0) {
        const double saving = costs_->off(index) - costs_->on(index);
        imply(
            saving > 0 ? bound_change{bound_change::rule::ordered, index} : bound_change::not_ordered(index),
            others[index] + std::abs(saving));
      }
    }
  }

  const knapsack_rows* rows_;
  reduced_costs* costs_;
  const domain* node_;
  double enough_;
  double singles_ = 0;
  double surcharge_ = 0;
  Eigen::VectorXd orders_;
  std::vector<std::size_t> tiers_;
  std::vector<implication> implications_;
};

}  // namespace newsvendor::detail
