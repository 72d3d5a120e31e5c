#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/mip/branching.hpp>
#include <newsvendor/multi/detail/mip/knapsack.hpp>

namespace newsvendor::detail {

/// The products of each limit, and the limits that are small enough to solve by themselves.
class knapsack_rows {
 public:
  knapsack_rows(const scenario_model& model, const domain& root)
      : items_(static_cast<std::size_t>(root.space().limits())) {
    constexpr std::size_t most_products = 100;
    const feasible_set& space = root.space();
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
      const double step = items.empty() ? 0 : even_step(space, items);
      if (step > 0 && items.size() > 1 && !root.delivery_of_row(row)) {
        const Eigen::Index first = items.front().product;
        counts_.push_back({row, step, space.pack[first] * model[first].net.kink()});
      }
      if (!items.empty() && items.size() <= most_products) {
        ranked.emplace_back(
            static_cast<double>(items.size() + (step > 0 && !has_minimum(space, items) ? most_products : 0)),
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

  [[nodiscard]] const std::vector<pack_count>& counts() const { return counts_; }

 private:
  /// What a pack takes of a limit, if that is the same for all its products. Such a knapsack has no
  /// fractional vertex but for a minimum, and so gains least.
  static double even_step(const feasible_set& space, const std::vector<knapsack_item>& items) {
    const auto step_of = [&](const knapsack_item& item) { return item.amount * space.pack[item.product]; };
    const double step = step_of(items.front());
    return std::all_of(items.begin(), items.end(),
                       [&](const knapsack_item& item) { return step_of(item) == step; })
               ? step
               : 0;
  }

  static bool has_minimum(const feasible_set& space, const std::vector<knapsack_item>& items) {
    return std::any_of(items.begin(), items.end(),
                       [&](const knapsack_item& item) { return space.minimum[item.product] > 0; });
  }

  std::vector<pack_count> counts_;
  std::vector<std::vector<knapsack_item>> items_;
  std::vector<Eigen::Index> small_;
};

}  // namespace newsvendor::detail
