#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/mip/knapsack.hpp>

namespace newsvendor::detail {

/// The products of each limit, and the limits that are small enough to solve by themselves.
class knapsack_rows {
 public:
  explicit knapsack_rows(const domain& root) : items_(static_cast<std::size_t>(root.space().limits())) {
    constexpr std::size_t most_products = 100;
    const order_space& space = root.space();
    for (Eigen::Index index = 0; index < root.size(); ++index) {
      for (Eigen::SparseMatrix<double>::InnerIterator use(space.uses, index); use; ++use) {
        items_[static_cast<std::size_t>(use.row())].push_back({index, use.value()});
      }
    }
    for (const delivery_choice& delivery : root.deliveries()) {  // A product that costs nothing counts too.
      for (const Eigen::Index index : delivery.products) {
        if (space.uses.coeff(delivery.row, index) == 0) {
          items_[static_cast<std::size_t>(delivery.row)].push_back({index, 0});
        }
      }
    }
    std::vector<std::pair<double, Eigen::Index>> ranked;
    for (Eigen::Index row = 0; row < space.limits(); ++row) {
      const std::vector<knapsack_item>& items = (*this)[row];
      if (!items.empty() && items.size() <= most_products) {
        ranked.emplace_back(static_cast<double>(items.size() + (is_even(space, items) ? most_products : 0)),
                            row);
      }
    }
    std::ranges::sort(ranked);
    for (const auto& [rank, row] : ranked) {
      small_.push_back(row);
    }
  }

  [[nodiscard]] const std::vector<knapsack_item>& operator[](Eigen::Index row) const {
    return items_[static_cast<std::size_t>(row)];
  }

  /// Those with the fewest products first.
  [[nodiscard]] const std::vector<Eigen::Index>& small() const { return small_; }

 private:
  /// A limit of which every pack takes the same has no fractional vertex, and so gains least.
  static bool is_even(const order_space& space, const std::vector<knapsack_item>& items) {
    const double step = items.front().amount * space.pack[items.front().product];
    return std::all_of(items.begin(), items.end(), [&](const knapsack_item& item) {
      return step != 0 && item.amount * space.pack[item.product] == step && space.minimum[item.product] == 0;
    });
  }

  std::vector<std::vector<knapsack_item>> items_;
  std::vector<Eigen::Index> small_;
};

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
  /// The relaxed orders, moved to where they pay least. They may break the other limits.
  [[nodiscard]] const Eigen::VectorXd& orders() const { return orders_; }
  /// For each delivery, the open tier that pays least.
  [[nodiscard]] const std::vector<std::size_t>& tiers() const { return tiers_; }
  /// The choices of tiers and fixed costs whose other side pays `enough`.
  [[nodiscard]] const std::vector<implication>& implications() const { return implications_; }

 private:
  /// About a millisecond.
  static constexpr std::int64_t most_steps = 100'000;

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

  group solve_row(Eigen::Index row, double least_use, double fee, double enough) {
    const double paid = singles_of(row) - fee;
    knapsack_solution found =
        knapsack(*costs_, row, (*rows_)[row], least_use).solve(enough + paid, most_steps);
    return {row, std::max(0.0, found.bound - paid), std::move(found.orders)};
  }

  family solve_limits(const Eigen::VectorXd& relaxed) {
    const order_space& space = node_->space();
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
      if (group solved = solve_row(row, space.least_use[row], 0, left); solved.excess > 0) {
        for (const knapsack_item& item : items) {
          taken[item.product] = true;
        }
        found.excess += solved.excess;
        found.groups.push_back(std::move(solved));
      }
    }
    return found;
  }

  group solve_tier(const delivery_choice& delivery, std::size_t number) {
    if (number > 0) {
      const delivery_choice::tier& tier = delivery.tiers[number];
      const double fee = costs_->charge_weight() * (tier.fee - delivery.least_fee());
      return solve_row(delivery.row, tier.least_value, fee, enough_ - singles_);
    }
    double cost = 0;
    for (const Eigen::Index index : delivery.products) {
      cost += costs_->of_nothing(index);
    }
    return {delivery.row, std::max(0.0, cost - singles_of(delivery.row)),
            std::vector<double>(delivery.products.size())};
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
        group solved = solve_tier(delivery, number);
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
