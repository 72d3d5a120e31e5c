#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/loss.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/common/tolerances.hpp>
#include <newsvendor/multi/scenarios.hpp>

namespace newsvendor::detail {

/// A model restated in units that bring each product's demand, each limit and the money near 1, where a
/// simplex's absolute tolerances make sense. The units are powers of two, so nothing is rounded.
class unit_model {
 public:
  unit_model(assortment shop, const scenarios& history, const weighted_objective& aim)
      : shop_(std::move(shop)), history_(history), aim_(aim) {
    choose_units();
    restate_products();
    restate_limits();
    for (supplier& source : shop_.suppliers) {
      for (double* money : {&source.delivery_fee, &source.min_value, &source.free_from}) {
        *money /= money_unit_;
      }
    }
    Eigen::MatrixXd demand = history.demand() * order_units_.cwiseInverse().asDiagonal();
    history_ = scenarios(std::move(demand), history.probabilities());
    aim_.target /= money_unit_;
    for (std::optional<double>* condition : {&aim_.profit_floor, &aim_.risk_ceiling}) {
      if (*condition) {
        **condition /= money_unit_;
      }
    }
  }

  [[nodiscard]] const assortment& shop() const { return shop_; }
  [[nodiscard]] const scenarios& history() const { return history_; }
  [[nodiscard]] const weighted_objective& aim() const { return aim_; }
  [[nodiscard]] double money_unit() const { return money_unit_; }
  [[nodiscard]] const Eigen::VectorXd& order_units() const { return order_units_; }
  [[nodiscard]] const Eigen::VectorXd& limit_units() const { return limit_units_; }

 private:
  static double unit_near(double size) { return size > 0 ? std::ldexp(1.0, std::ilogb(size)) : 1; }

  void choose_units() {
    const Eigen::ArrayXd counted = (history_.probabilities().array() > 0).cast<double>();
    Eigen::ArrayXd sizes(history_.products());
    Eigen::ArrayXd kinks(history_.products());
    for (Eigen::Index index = 0; const product& item : shop_.products) {
      const double demand = (history_.demand().col(index).array() * counted).maxCoeff();
      sizes[index] = std::max({demand, item.min_order, item.on_hand});
      kinks[index++] = slopes_of(item, loss::net_loss).kink();
    }
    const double at_stake = (sizes * kinks).maxCoeff();
    require(at_stake <= largest_sum, "the money at stake (prices times demand)", at_stake,
            "must be at most 1e150");
    money_unit_ = unit_near(at_stake);
    // A product that never sells has no size of its own: it gets that of one unit of money.
    order_units_ = (sizes > 0 || kinks == 0).select(sizes, money_unit_ / kinks).unaryExpr(&unit_near);
  }

  void restate_products() {
    for (Eigen::Index index = 0; product & item : shop_.products) {
      const double unit = order_units_[index++];
      for (double* money : {&item.price, &item.cost, &item.salvage, &item.shortage_penalty}) {
        *money *= unit / money_unit_;
      }
      for (double* quantity :
           {&item.min_order, &item.max_order, &item.pack_size, &item.on_hand, &item.min_if_ordered}) {
        *quantity /= unit;
      }
      item.fixed_cost /= money_unit_;
    }
  }

  void restate_limits() {
    limit_units_.resize(std::ssize(shop_.limits));
    for (Eigen::Index index = 0; limit & rule : shop_.limits) {
      double largest = 0;
      for (usage& use : rule.uses) {
        use.amount *= order_units_[static_cast<Eigen::Index>(use.product)];
        largest = std::max(largest, std::abs(use.amount));
      }
      const double unit = unit_near(largest > 0 ? largest : std::abs(rule.bound));
      for (usage& use : rule.uses) {
        use.amount /= unit;
      }
      rule.bound /= unit;
      limit_units_[index++] = unit;
    }
  }

  assortment shop_;
  scenarios history_;
  weighted_objective aim_;
  double money_unit_ = 1;
  Eigen::VectorXd order_units_;
  Eigen::VectorXd limit_units_;
};

}  // namespace newsvendor::detail
