#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/tolerances.hpp>

namespace newsvendor::detail {

/// The allowed orders next to an order: both the same if it is allowed itself.
struct pack_cell {
  double below = 0;
  double above = 0;

  [[nodiscard]] bool whole() const { return below == above; }
};

inline pack_cell cell_around(double order, double pack) {
  if (pack == 0 || !is_finite(order / pack)) {
    return {order, order};
  }
  const double packs = order / pack;
  const double nearest = std::round(packs);
  if (std::abs(packs - nearest) <= whole_pack_tolerance * std::max(1.0, nearest)) {
    return {nearest * pack, nearest * pack};
  }
  return {std::floor(packs) * pack, std::ceil(packs) * pack};
}

/// The orders that are allowed: bounds, packs, minimum order quantities and linear limits.
struct feasible_set {
  Eigen::VectorXd lower;
  Eigen::VectorXd upper;
  Eigen::VectorXd pack;     ///< 0 for any amount. The bounds are multiples of it.
  Eigen::VectorXd minimum;  ///< No order, and no bound, lies between 0 and this multiple of the pack.
  /// Whether ordering more can help to meet a limit. If not, no order above the largest demand is of use.
  Eigen::VectorX<bool> helps_a_limit;
  Eigen::SparseMatrix<double> uses;  ///< A row for each limit.
  Eigen::VectorXd least_use;
  Eigen::VectorXd most_use;
  double charge = 0;       ///< The fixed costs and fees that all these orders pay.
  double risk_charge = 0;  ///< The same if the loss at risk counts them, and otherwise 0.

  /// A plan keeps a limit to this share of the sum of the limit's terms.
  static constexpr double limit_tolerance = 1e-10;

  [[nodiscard]] Eigen::Index limits() const { return uses.rows(); }
  [[nodiscard]] bool bounds_cross() const {
    return (lower.array() > upper.array()).any() || (least_use.array() > most_use.array()).any();
  }
  [[nodiscard]] pack_cell cell(Eigen::Index index, double order) const {
    if (order >= minimum[index] || order <= 0) {
      return cell_around(order, pack[index]);
    }
    return {order >= minimum[index] * (1 - whole_pack_tolerance) ? minimum[index] : 0, minimum[index]};
  }

  /// The allowed order after an allowed one. It is the same where any amount will do.
  [[nodiscard]] double next_above(Eigen::Index index, double order) const {
    return std::max(order + pack[index], minimum[index]);
  }
  [[nodiscard]] double next_below(Eigen::Index index, double order) const {
    return order <= minimum[index] ? 0 : order - pack[index];
  }

  /// An order that is a whole number of packs up to rounding becomes exactly that.
  [[nodiscard]] double snap(Eigen::Index index, double order) const {
    const pack_cell around = cell(index, order);
    return around.whole() ? around.below : order;
  }

  [[nodiscard]] Eigen::VectorXd clamp(const Eigen::VectorXd& orders) const {
    return orders.cwiseMax(lower).cwiseMin(upper);
  }

  /// A limit can have a price above 0 only if it has an upper bound, and one below 0 only if it has a lower.
  [[nodiscard]] Eigen::VectorXd allowed_prices(Eigen::VectorXd prices) const {
    for (Eigen::Index row = 0; row < limits(); ++row) {
      prices[row] = is_finite((prices[row] > 0 ? most_use : least_use)[row]) ? prices[row] : 0;
    }
    return prices;
  }

  /// The greatest order worth considering.
  [[nodiscard]] double useful_upper(Eigen::Index index, double largest_demand) const {
    return helps_a_limit[index] ? upper[index]
                                : std::clamp(cell(index, largest_demand).above, lower[index], upper[index]);
  }
};

/// How much of each limit some orders take.
struct limit_use {
  Eigen::VectorXd used;
  Eigen::VectorXd magnitude;  ///< The sum of the terms without their signs.

  limit_use() = default;
  limit_use(const feasible_set& space, const Eigen::VectorXd& orders)
      : used(space.uses * orders), magnitude(space.uses.cwiseAbs() * orders) {}

  /// By how much a limit is broken; 0 if that is within the tolerance.
  [[nodiscard]] double violation(const feasible_set& space, Eigen::Index row) const {
    const double beyond = std::max(used[row] - space.most_use[row], space.least_use[row] - used[row]);
    return beyond > feasible_set::limit_tolerance * magnitude[row] ? beyond : 0;
  }

  [[nodiscard]] bool keeps_limits(const feasible_set& space) const {
    for (Eigen::Index row = 0; row < used.size(); ++row) {
      if (violation(space, row) > 0) {
        return false;
      }
    }
    return true;
  }
};

/// The orders of a shop, with its packs and terms left out. `more` are limits that all orders keep, after the
/// shop's own.
inline feasible_set continuous_space(const assortment& shop, const std::vector<limit>& more = {}) {
  const auto products = std::ssize(shop.products);
  const auto limits = std::ssize(shop.limits) + std::ssize(more);
  feasible_set space{.lower = Eigen::VectorXd(products),
                     .upper = Eigen::VectorXd(products),
                     .pack = Eigen::VectorXd::Zero(products),
                     .minimum = Eigen::VectorXd::Zero(products),
                     .helps_a_limit = Eigen::VectorX<bool>::Constant(products, false),
                     .uses = Eigen::SparseMatrix<double>(limits, products),
                     .least_use = Eigen::VectorXd(limits),
                     .most_use = Eigen::VectorXd(limits)};
  std::ranges::transform(shop.products, space.lower.begin(), &product::min_order);
  std::ranges::transform(shop.products, space.upper.begin(), &product::max_order);
  std::vector<Eigen::Triplet<double>> entries;
  for (int row = 0; row < limits; ++row) {
    const auto at = static_cast<std::size_t>(row);
    const limit& rule = at < shop.limits.size() ? shop.limits[at] : more[at - shop.limits.size()];
    space.least_use[row] = rule.relation == relation::at_most ? -infinity() : rule.bound;
    space.most_use[row] = rule.relation == relation::at_least ? infinity() : rule.bound;
    for (const usage& use : rule.uses) {
      entries.emplace_back(row, static_cast<int>(use.product), use.amount);
    }
  }
  space.uses.setFromTriplets(entries.begin(), entries.end());
  space.uses.prune([](Eigen::Index, Eigen::Index, double amount) { return amount != 0; });
  for (Eigen::Index index = 0; index < products; ++index) {
    for (Eigen::SparseMatrix<double>::InnerIterator use(space.uses, index);
         use && use.row() < std::ssize(shop.limits); ++use) {
      space.helps_a_limit[index] |=
          is_finite((use.value() > 0 ? space.least_use : space.most_use)[use.row()]);
    }
  }
  return space;
}

}  // namespace newsvendor::detail
