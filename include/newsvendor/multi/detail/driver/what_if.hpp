#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/common/breaches.hpp>
#include <newsvendor/multi/evaluate.hpp>

namespace newsvendor::detail {

/// Orders with their figures, which tries a change in the time of one pass over each moved product.
class what_if {
 public:
  what_if(const assortment& shop, const scenarios& history, const weighted_objective& aim,
          Eigen::VectorXd orders)
      : shop_(&shop),
        history_(&history),
        aim_(aim),
        chances_(history.probabilities()),
        sources_(supplier_indices(shop)),
        limits_of_(shop.products.size()),
        orders_(std::move(orders)) {
    for (std::size_t row = 0; const limit& rule : shop.limits) {
      for (const usage& use : rule.uses) {
        limits_of_[use.product].push_back({row, use.amount});
      }
      ++row;
    }
    make({});
  }

  [[nodiscard]] double order(std::size_t index) const { return orders_[static_cast<Eigen::Index>(index)]; }
  [[nodiscard]] std::size_t source(std::size_t index) const { return sources_[index]; }

  void make(const std::vector<order_move>& moves) {
    for (const order_move& move : moves) {
      orders_[static_cast<Eigen::Index>(move.product)] = move.to;
    }
    now_ = figures_of(*shop_, *history_, orders_, aim_);
    ordered_.assign(shop_->suppliers.size(), 0);
    for (std::size_t index = 0; index < sources_.size(); ++index) {
      if (sources_[index] != no_supplier && order(index) > 0) {
        ++ordered_[sources_[index]];
      }
    }
  }

  /// Whether no limit and no supplier's minimum is further from being met afterwards.
  [[nodiscard]] bool keeps_shared_rules(const std::vector<order_move>& moves) const {
    return std::all_of(moves.begin(), moves.end(), [&](const order_move& move) {
      const std::vector<entry>& entries = limits_of_[move.product];
      return keeps_minimum(sources_[move.product], moves) &&
             std::all_of(entries.begin(), entries.end(),
                         [&](const entry& use) { return keeps_limit(use.row, moves); });
    });
  }

  /// Whether moves of one supplier's products place its delivery, drop it or change its fee.
  [[nodiscard]] bool changes_terms(const std::vector<order_move>& moves) const {
    const std::size_t source = sources_[moves.front().product];
    const supplier_order after = delivery_after(source, moves);
    return after.placed != now_.suppliers[source].placed || after.fee != now_.suppliers[source].fee;
  }

  /// The gain in each figure. It is unset if the objective's floor or ceiling would be missed by more.
  [[nodiscard]] std::optional<plan_change> gain(const std::vector<order_move>& moves) const {
    plan_figures after{.profits = now_.profits, .losses = now_.losses};
    const scenarios::matrix_view demands = history_->demand();
    for (const order_move& move : moves) {
      const product& item = shop_->products[move.product];
      const loss_slopes<double> net = slopes_of(item, loss::net_loss);
      const loss_slopes<double> chosen = slopes_of(item, aim_.loss);
      const double from = stock_of(item, move.from);
      const double to = stock_of(item, move.to);
      for (Eigen::Index scenario = 0; scenario < chances_.size(); ++scenario) {
        const double demand = demands(scenario, static_cast<Eigen::Index>(move.product));
        after.profits[scenario] -= net.at(to, demand) - net.at(from, demand);
        after.losses[scenario] += chosen.at(to, demand) - chosen.at(from, demand);
      }
    }
    charge_outcomes(added_charges(moves), aim_.loss, after);
    weigh_outcomes(chances_, aim_, after);
    if (aim_.miss(after.expected_profit, after.cvar) > aim_.miss(now_.expected_profit, now_.cvar)) {
      return std::nullopt;
    }
    return change_between(now_, after);
  }

 private:
  struct entry {
    std::size_t row = 0;
    double amount = 0;
  };

  [[nodiscard]] bool keeps_limit(std::size_t row, const std::vector<order_move>& moves) const {
    const double before = now_.limit_use[static_cast<Eigen::Index>(row)];
    double after = before;
    for (const order_move& move : moves) {
      for (const entry& use : limits_of_[move.product]) {
        after += use.row == row ? use.amount * (move.to - move.from) : 0;
      }
    }
    const limit& rule = shop_->limits[row];
    return overshoot(rule, after) <=
           std::max(overshoot(rule, before), threshold_tolerance * std::abs(rule.bound));
  }

  [[nodiscard]] supplier_order delivery_after(std::size_t source,
                                              const std::vector<order_move>& moves) const {
    double value = now_.suppliers[source].value;
    int ordered = ordered_[source];
    for (const order_move& move : moves) {
      if (sources_[move.product] == source) {
        value += shop_->products[move.product].cost * (move.to - move.from);
        ordered += static_cast<int>(move.to > 0) - static_cast<int>(move.from > 0);
      }
    }
    return ordered > 0 ? supplier_order{value, fee_for(shop_->suppliers[source], value), true}
                       : supplier_order{};
  }

  [[nodiscard]] bool keeps_minimum(std::size_t source, const std::vector<order_move>& moves) const {
    if (source == no_supplier) {
      return true;
    }
    const supplier_order& before = now_.suppliers[source];
    const supplier_order after = delivery_after(source, moves);
    return !after.placed || reaches(after.value, shop_->suppliers[source].min_value) ||
           (before.placed && after.value >= before.value);
  }

  /// The moves of one supplier's products are next to each other.
  [[nodiscard]] double added_charges(const std::vector<order_move>& moves) const {
    double added = 0;
    for (std::size_t last = no_supplier; const order_move& move : moves) {
      const double fixed = shop_->products[move.product].fixed_cost;
      added += (move.to > 0 ? fixed : 0) - (move.from > 0 ? fixed : 0);
      if (const std::size_t source = sources_[move.product]; source != no_supplier && source != last) {
        added += delivery_after(source, moves).fee - now_.suppliers[source].fee;
        last = source;
      }
    }
    return added;
  }

  const assortment* shop_;
  const scenarios* history_;
  weighted_objective aim_;
  Eigen::VectorXd chances_;
  std::vector<std::size_t> sources_;
  std::vector<std::vector<entry>> limits_of_;
  Eigen::VectorXd orders_;
  plan_figures now_;
  std::vector<int> ordered_;  ///< For each supplier, the number of its products with an order.
};

}  // namespace newsvendor::detail
