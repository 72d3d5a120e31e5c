#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/mip/domain.hpp>
#include <newsvendor/multi/detail/problem/scenario_model.hpp>

namespace newsvendor::detail {

/// One of the two children of a node.
struct branch {
  bound_change change{};
  double distance =
      0;  ///< From the parent's relaxed solution, as the money at stake; 0 where that has no meaning.
};

/// The child to dive into comes first.
using branch_pair = std::pair<branch, branch>;

/// `share` is how far the relaxed solution lies towards the upper child, and `stake` the money between the
/// two.
inline branch_pair split(double share, double stake, const bound_change& down, const bound_change& up) {
  const branch lower{down, share * stake};
  const branch upper{up, (1 - share) * stake};
  return share < 0.5 ? branch_pair{lower, upper} : branch_pair{upper, lower};
}

inline std::vector<branch_pair> branches_on_orders(const scenario_model& model, const feasible_set& space,
                                                   const Eigen::VectorXd& orders) {
  using enum bound_change::rule;
  std::vector<branch_pair> found;
  for (Eigen::Index index = 0; index < orders.size(); ++index) {
    if (const pack_cell cell = space.cell(index, orders[index]); !cell.whole()) {
      found.push_back(split((orders[index] - cell.below) / (cell.above - cell.below),
                            (cell.above - cell.below) * model[index].net.kink(),
                            {order_at_most, index, cell.below}, {order_at_least, index, cell.above}));
    }
  }
  return found;
}

/// A limit that counts packs, such as an oven for one item in all shops: its use is a multiple of `step`.
struct pack_count {
  Eigen::Index row = 0;
  double step = 0;
  double stake = 0;  ///< The money in one of those packs.
};

/// Where a total is fractional, a branch on one order only passes the fraction to another.
inline std::vector<branch_pair> branches_on_counts(const std::vector<pack_count>& counts,
                                                   const feasible_set& space, const Eigen::VectorXd& orders) {
  using enum bound_change::rule;
  constexpr double preference = 4;  // Over a branch on one of its orders, until the pseudocosts know better.
  constexpr double least_fraction = 1e-3;  // Well clear of the tolerance to which a limit is kept.
  std::vector<branch_pair> found;
  const Eigen::VectorXd used = counts.empty() ? Eigen::VectorXd() : space.uses * orders;
  for (const auto& [row, step, stake] : counts) {
    const double packs = std::floor(used[row] / step);
    const double share = used[row] / step - packs;
    const bool divides = packs * step < space.most_use[row] && (packs + 1) * step > space.least_use[row];
    if (divides && share > least_fraction && share < 1 - least_fraction) {
      found.push_back(split(share, preference * stake, {use_at_most, row, packs * step},
                            {use_at_least, row, (packs + 1) * step}));
    }
  }
  return found;
}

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
      const std::size_t cheapest = cheapest_tiers[at];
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

/// How much the bound has risen for each kind of branch on each product, delivery or limit (Bénichou et al.,
/// 1971).
class pseudocosts {
 public:
  explicit pseudocosts(const domain& root)
      : records_(kinds * static_cast<std::size_t>(std::max(root.size(), root.space().limits()))) {}

  void learn(const branch& step, double gain) {
    if (step.distance > 0 && gain < infinity()) {
      for (record* kept : {&records_[place_of(step.change)], &overall_}) {
        kept->gains += gain / step.distance;
        ++kept->trials;
      }
    }
  }

  /// The pair that is expected to raise the bound most on both sides.
  [[nodiscard]] std::optional<branch_pair> choose(const std::vector<branch_pair>& options) const {
    if (options.empty()) {
      return std::nullopt;
    }
    return *std::ranges::max_element(options, {}, [&](const branch_pair& pair) {
      return std::sqrt(expected(pair.first)) * std::sqrt(expected(pair.second));
    });
  }

 private:
  static constexpr std::size_t kinds = 8;

  struct record {
    double gains = 0;
    double trials = 0;
  };

  /// Dropping a product is a kind of its own.
  static std::size_t place_of(const bound_change& change) {
    const bool drops = change.kind == bound_change::rule::order_at_most && change.bound == 0;
    return kinds * static_cast<std::size_t>(change.index) +
           (drops ? kinds - 1 : static_cast<std::size_t>(change.kind));
  }

  [[nodiscard]] double expected(const branch& step) const {
    constexpr double prior = 0.2;  // The weight of the typical gain, in trials.
    const double typical = overall_.gains > 0 ? overall_.gains / overall_.trials : 1;
    const record& own = records_[place_of(step.change)];
    return step.distance * (own.gains + prior * typical) / (own.trials + prior);
  }

  std::vector<record> records_;
  record overall_;
};

}  // namespace newsvendor::detail
