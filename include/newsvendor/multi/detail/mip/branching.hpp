#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/mip/domain.hpp>

namespace newsvendor::detail {

/// One of the two children of a node.
struct branch {
  bound_change change{};
  double distance = 0;  ///< From the parent's order, as a share of its cell; 0 for any other choice.
};

/// The child to dive into comes first.
using branch_pair = std::pair<branch, branch>;

/// Splits the tiers of the delivery whose relaxed orders are furthest from paying what they should.
inline std::optional<branch_pair> branch_on_delivery(const domain& node, const Eigen::VectorXd& orders,
                                                     const std::vector<std::size_t>& cheapest_tiers) {
  using enum bound_change::rule;
  std::optional<branch_pair> chosen;
  double most_missed = 0;
  const Eigen::VectorXd used = node.deliveries().empty() ? Eigen::VectorXd() : node.space().uses * orders;
  for (std::size_t at = 0; at < node.deliveries().size(); ++at) {
    const delivery_choice& delivery = node.deliveries()[at];
    const std::optional<std::size_t> reached = delivery.tier_of(orders, used[delivery.row]);
    const double missed = reached ? delivery.tiers[*reached].fee - delivery.least_fee()
                                  : delivery.tiers[1].least_value - used[delivery.row];
    if (delivery.first < delivery.last && missed > most_missed) {
      most_missed = missed;
      const std::size_t cheapest = at < cheapest_tiers.size() ? cheapest_tiers[at] : delivery.first;
      const branch lower{bound_change::tier(tier_at_most, at, delivery.first)};
      const branch higher{bound_change::tier(tier_at_least, at, delivery.first + 1)};
      chosen = cheapest > delivery.first ? branch_pair{higher, lower} : branch_pair{lower, higher};
    }
  }
  return chosen;
}

/// Settles a fixed cost that the relaxed orders do not pay: the largest of those that `cheapest` drops, or
/// else of the rest.
inline std::optional<branch_pair> branch_on_fixed_cost(const domain& node, const Eigen::VectorXd& orders,
                                                       const Eigen::VectorXd& cheapest) {
  std::optional<branch_pair> chosen;
  std::pair best_score{false, 0.0};
  for (Eigen::Index index = 0; node.has_charges() && index < node.size(); ++index) {
    const std::pair score{cheapest[index] == 0, node.open_charge(index)};
    if (orders[index] > 0 && score.second > 0 && score > best_score) {
      best_score = score;
      const branch off{bound_change::not_ordered(index)};
      const branch on{{bound_change::rule::ordered, index}};
      chosen = score.first ? branch_pair{off, on} : branch_pair{on, off};
    }
  }
  return chosen;
}

/// How much the bound has risen for each product's branches, down and up (Bénichou et al., 1971).
class pseudocosts {
 public:
  explicit pseudocosts(Eigen::Index products) : gains_(Eigen::ArrayX2d::Zero(products, 2)), trials_(gains_) {}

  void learn(const branch& step, double gain) {
    if (step.distance > 0 && gain < infinity()) {
      const Eigen::Index way = step.change.kind == bound_change::rule::order_at_least ? 1 : 0;
      gains_(step.change.index, way) += gain / step.distance;
      ++trials_(step.change.index, way);
    }
  }

  /// Splits the fractional order whose two branches are expected to raise the bound most.
  [[nodiscard]] std::optional<branch_pair> branch_on_order(const order_space& space,
                                                           const Eigen::VectorXd& orders) const {
    const double typical = gains_.sum() > 0 ? gains_.sum() / trials_.sum() : 1;
    const auto expected = [&](Eigen::Index index, Eigen::Index way, double distance) {
      constexpr double prior = 0.2;  // The weight of the typical gain, in trials.
      return distance * (gains_(index, way) + prior * typical) / (trials_(index, way) + prior);
    };
    std::optional<branch_pair> chosen;
    double best_score = -1;
    for (Eigen::Index index = 0; index < orders.size(); ++index) {
      const pack_cell cell = space.cell(index, orders[index]);
      if (cell.whole()) {
        continue;
      }
      const double share = (orders[index] - cell.below) / (cell.above - cell.below);
      const double score = std::sqrt(expected(index, 0, share)) * std::sqrt(expected(index, 1, 1 - share));
      if (score > best_score) {
        best_score = score;
        const branch down{{bound_change::rule::order_at_most, index, cell.below}, share};
        const branch up{{bound_change::rule::order_at_least, index, cell.above}, 1 - share};
        chosen = share < 0.5 ? branch_pair{down, up} : branch_pair{up, down};
      }
    }
    return chosen;
  }

 private:
  Eigen::ArrayX2d gains_;
  Eigen::ArrayX2d trials_;
};

}  // namespace newsvendor::detail
