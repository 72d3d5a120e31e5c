#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/terms.hpp>
#include <newsvendor/multi/detail/mip/presolve.hpp>
#include <newsvendor/multi/detail/problem/feasible_set.hpp>

namespace newsvendor::detail {

/// For each supplier with terms and products, a limit that holds the value of its delivery. It asks for
/// nothing until a branch raises its bound.
inline std::vector<limit> delivery_rows(const assortment& shop) {
  if (shop.suppliers.empty()) {
    return {};
  }
  std::vector<limit> all(shop.suppliers.size(), {.relation = relation::at_least});
  for (std::size_t index = 0; const std::size_t source : supplier_indices(shop)) {
    if (source != no_supplier) {
      all[source].uses.push_back({index, shop.products[index].cost});
    }
    ++index;
  }
  std::vector<limit> rows;
  for (std::size_t source = 0; source < all.size(); ++source) {
    if (has_terms(shop.suppliers[source]) && !all[source].uses.empty()) {
      all[source].name = shop.suppliers[source].name;
      rows.push_back(std::move(all[source]));
    }
  }
  return rows;
}

/// A supplier's terms as a choice of tiers: no delivery, one at the minimum value, and perhaps a free one.
struct delivery_choice {
  struct tier {
    double least_value = 0;
    double fee = 0;
  };

  static constexpr std::size_t most_tiers = 3;

  Eigen::Index row = 0;  ///< The limit that holds its value.
  std::vector<Eigen::Index> products{};
  std::vector<tier> tiers{};
  std::size_t first = 0;  ///< The tiers that are still open.
  std::size_t last = 0;

  [[nodiscard]] double least_fee() const { return std::min(tiers[first].fee, tiers[last].fee); }
  [[nodiscard]] bool is_open(std::size_t number) const { return first <= number && number <= last; }
  /// What a tier pays beyond the fee that is certain.
  [[nodiscard]] double open_fee(std::size_t number) const { return tiers[number].fee - least_fee(); }

  /// The best tier that orders reach, open or not. Unset if they fall short of the minimum.
  [[nodiscard]] std::optional<std::size_t> tier_of(const Eigen::VectorXd& orders, double value) const {
    if (std::none_of(products.begin(), products.end(), [&](Eigen::Index at) { return orders[at] > 0; })) {
      return 0;
    }
    for (std::size_t number = tiers.size() - 1; number > 0; --number) {
      if (reaches(value, tiers[number].least_value)) {
        return number;
      }
    }
    return std::nullopt;
  }
};

/// One step from a node of the search to its child.
struct bound_change {
  enum class rule : std::uint8_t {
    order_at_most,
    order_at_least,
    ordered,
    tier_at_most,
    tier_at_least,
    use_at_most,
    use_at_least
  };

  rule kind = rule::order_at_most;
  Eigen::Index index = 0;  ///< Of a product, a delivery or a limit.
  double bound = 0;

  static bound_change not_ordered(Eigen::Index index) { return {rule::order_at_most, index, 0}; }
  static bound_change tier(rule kind, std::size_t delivery, std::size_t number) {
    return {kind, static_cast<Eigen::Index>(delivery), static_cast<double>(number)};
  }
};

/// Whole orders and tiers that look promising. They may break limits.
struct suggestion {
  Eigen::VectorXd orders{};
  std::vector<std::size_t> tiers{};  ///< For each delivery.
};

/// The plans that a node of the search allows. Its `space` is their convex relaxation, which is charged only
/// the fixed costs and fees that they all pay.
class domain {
 public:
  /// `continuous` has the shop's `delivery_rows` after its limits.
  domain(const assortment& shop, const feasible_set& continuous, bool risk_counts_charges)
      : space_(in_whole_packs(continuous, shop)),
        fixed_cost_(space_.pack.size()),
        ordered_(Eigen::VectorX<bool>::Constant(space_.pack.size(), false)),
        risk_counts_charges_(risk_counts_charges) {
    std::ranges::transform(shop.products, fixed_cost_.begin(), &product::fixed_cost);
    add_deliveries(shop);
    has_charges_ = !deliveries_.empty() || (fixed_cost_.array() > 0).any();
  }

  [[nodiscard]] const feasible_set& space() const { return space_; }
  [[nodiscard]] const std::vector<delivery_choice>& deliveries() const { return deliveries_; }
  [[nodiscard]] Eigen::Index size() const { return fixed_cost_.size(); }
  [[nodiscard]] bool has_charges() const { return has_charges_; }
  [[nodiscard]] bool risk_counts_charges() const { return risk_counts_charges_; }

  /// The delivery whose value a limit holds, if it is one of those.
  [[nodiscard]] std::optional<std::size_t> delivery_of_row(Eigen::Index row) const {
    const Eigen::Index first = space_.limits() - std::ssize(deliveries_);
    return row >= first ? std::optional(static_cast<std::size_t>(row - first)) : std::nullopt;
  }

  /// A product's fixed cost, while it is open whether that is paid.
  [[nodiscard]] double open_charge(Eigen::Index index) const {
    return ordered_[index] || space_.upper[index] == 0 ? 0 : fixed_cost_[index];
  }

  /// The least order of a product that is ordered. Where any amount will do it is 0, as their limit.
  [[nodiscard]] double least_if_ordered(Eigen::Index index) const {
    return std::max({space_.lower[index], space_.minimum[index], space_.pack[index]});
  }

  /// Raises each tier to the best open one that the orders reach, or to the first delivery if they reach
  /// none.
  [[nodiscard]] std::vector<std::size_t> tiers_reached(const Eigen::VectorXd& orders,
                                                       std::vector<std::size_t> tiers) const {
    const Eigen::VectorXd used = space_.uses * orders;
    for (std::size_t at = 0; const delivery_choice& delivery : deliveries_) {
      tiers[at] = std::max(tiers[at],
                           std::min(delivery.tier_of(orders, used[delivery.row]).value_or(1), delivery.last));
      ++at;
    }
    return tiers;
  }

  /// Becomes a copy of another node of the same search.
  void reset_to(const domain& other) {
    space_.lower = other.space_.lower;
    space_.upper = other.space_.upper;
    space_.least_use = other.space_.least_use;
    space_.most_use = other.space_.most_use;
    space_.helps_a_limit = other.space_.helps_a_limit;
    ordered_ = other.ordered_;
    for (std::size_t at = 0; at < deliveries_.size(); ++at) {
      deliveries_[at].first = other.deliveries_[at].first;
      deliveries_[at].last = other.deliveries_[at].last;
    }
  }

  /// Call `propagate` after the last change.
  void apply(const bound_change& change) {
    using enum bound_change::rule;
    if (change.kind == order_at_most) {
      space_.upper[change.index] = std::min(space_.upper[change.index], change.bound);
    } else if (change.kind == order_at_least) {
      space_.lower[change.index] = std::max(space_.lower[change.index], change.bound);
    } else if (change.kind == use_at_most) {
      space_.most_use[change.index] = std::min(space_.most_use[change.index], change.bound);
    } else if (change.kind == use_at_least) {
      space_.least_use[change.index] = std::max(space_.least_use[change.index], change.bound);
      for (Eigen::Index index = 0; index < size(); ++index) {
        space_.helps_a_limit[index] |= space_.uses.coeff(change.index, index) > 0;
      }
    } else if (change.kind == ordered) {
      ordered_[change.index] = true;
      space_.lower[change.index] = least_if_ordered(change.index);
    } else {
      delivery_choice& delivery = deliveries_[static_cast<std::size_t>(change.index)];
      const auto number = static_cast<std::size_t>(change.bound);
      delivery.first = change.kind == tier_at_least ? std::max(delivery.first, number) : delivery.first;
      delivery.last = change.kind == tier_at_most ? std::min(delivery.last, number) : delivery.last;
    }
  }

  /// Carries each choice over to the others and to the space. Returns false if they contradict each other.
  [[nodiscard]] bool propagate() {
    if (!has_charges_) {
      return true;
    }
    double charge = 0;
    for (Eigen::Index index = 0; index < size(); ++index) {
      if (ordered_[index] || space_.lower[index] > 0) {
        ordered_[index] = true;
        space_.lower[index] = least_if_ordered(index);
        charge += fixed_cost_[index];
      }
    }
    for (delivery_choice& delivery : deliveries_) {
      for (const Eigen::Index index : delivery.products) {
        delivery.first = std::max<std::size_t>(delivery.first, ordered_[index] ? 1 : 0);
        space_.upper[index] = delivery.last == 0 ? 0 : space_.upper[index];
      }
      if (delivery.first > delivery.last) {
        return false;
      }
      space_.least_use[delivery.row] = delivery.tiers[delivery.first].least_value;
      for (const Eigen::Index index : delivery.products) {
        space_.helps_a_limit[index] |= space_.least_use[delivery.row] > 0;
      }
      charge += delivery.least_fee();
    }
    set_charge(charge);
    return true;
  }

  /// Makes the space charge just what these orders pay. Returns false if they miss a supplier's minimum.
  [[nodiscard]] bool charge_for(const Eigen::VectorXd& orders) {
    double charge = (orders.array() > 0).select(fixed_cost_, 0).sum();
    const Eigen::VectorXd used = deliveries_.empty() ? Eigen::VectorXd() : space_.uses * orders;
    for (const delivery_choice& delivery : deliveries_) {
      const std::optional<std::size_t> tier = delivery.tier_of(orders, used[delivery.row]);
      if (!tier) {
        return false;
      }
      charge += delivery.tiers[*tier].fee;
    }
    set_charge(charge);
    return true;
  }

 private:
  void set_charge(double charge) {
    space_.charge = charge;
    space_.risk_charge = risk_counts_charges_ ? charge : 0;
  }

  void add_deliveries(const assortment& shop) {
    const std::vector<limit> rows = delivery_rows(shop);
    if (rows.empty()) {
      return;
    }
    const reachable_use reachable(space_);
    for (const supplier& source : shop.suppliers) {
      if (deliveries_.size() == rows.size() || rows[deliveries_.size()].name != source.name) {
        continue;
      }
      delivery_choice delivery{.row = space_.limits() - std::ssize(rows) + std::ssize(deliveries_),
                               .tiers = {{}}};
      for (const usage& use : rows[deliveries_.size()].uses) {
        delivery.products.push_back(static_cast<Eigen::Index>(use.product));
      }
      delivery.tiers.push_back(
          {reachable.at_least(delivery.row, source.min_value), fee_for(source, source.min_value)});
      if (has_fee_to_save(source)) {
        delivery.tiers.push_back({reachable.at_least(delivery.row, source.free_from), 0});
      }
      delivery.last = delivery.tiers.size() - 1;
      deliveries_.push_back(std::move(delivery));
    }
  }

  feasible_set space_;
  Eigen::VectorXd fixed_cost_;
  Eigen::VectorX<bool> ordered_;  ///< The products that are known to have an order.
  std::vector<delivery_choice> deliveries_;
  bool risk_counts_charges_;
  bool has_charges_ = false;
};

}  // namespace newsvendor::detail
