#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include <newsvendor/multi/detail/common/matrix_passes.hpp>
#include <newsvendor/multi/detail/problem/feasible_set.hpp>
#include <newsvendor/multi/detail/problem/scenario_model.hpp>
#include <newsvendor/multi/detail/problem/var_threshold.hpp>

namespace newsvendor::detail {

/// Orders with their true figures. Between two whole packs every loss is taken on the straight line that
/// joins them: that keeps the model convex, and makes its bound much tighter than if packs were ignored.
struct evaluated_orders {
  Eigen::VectorXd orders{};
  limit_use use{};
  double profit = 0;
  // The rest is set only if the risk is wanted.
  Eigen::VectorXd losses{};  ///< Of the open scenarios.
  double threshold = 0;      ///< α
  double settled_loss = 0;
  double risk = 0;
};

/// The loss of some orders in every scenario of the caller's own matrix.
inline Eigen::VectorXd scenario_losses(const assortment& shop, const scenarios& history,
                                       const Eigen::VectorXd& orders, loss kind, const workers& team) {
  mismatch_costs costs{orders.array() + stock_on_hand(shop), Eigen::ArrayXd(orders.size()),
                       Eigen::ArrayXd(orders.size())};
  double certain = 0;
  for (Eigen::Index index = 0; const product& item : shop.products) {
    const loss_slopes<double> slopes = slopes_in_order(item, kind);
    costs.low[index] = slopes.low;
    costs.high[index] = slopes.high;
    certain += slopes.margin * orders[index++] + slopes.credit;
  }
  Eigen::VectorXd losses;
  sum_mismatch(history.demand(), costs, team, losses);
  losses.array() -= certain;
  return losses;
}

/// Sets the threshold, unless one is given, and the risk. The open scenarios share what the settled leave.
inline void find_risk(const Eigen::VectorXd& capacity, double settled_capacity,
                      std::optional<double> threshold, var_threshold& finder, evaluated_orders& at) {
  at.threshold = threshold ? *threshold : finder.find(at.losses, capacity, 1 - settled_capacity);
  const double excess = ((at.losses.array() - at.threshold).max(0) * capacity.array()).sum();
  at.risk = (threshold ? 0 : at.threshold) + excess + (at.settled_loss - settled_capacity * at.threshold);
}

/// Prices orders under one model.
class order_evaluator {
 public:
  explicit order_evaluator(const scenario_model& model) : model_(&model) {}

  void price(const feasible_set& space, bool with_risk, evaluated_orders& at) {
    const scenario_model& model = *model_;
    at.use = limit_use(space, at.orders);
    at.profit = -space.charge;
    at.settled_loss = at.risk = 0;
    costs_.stock = at.orders;
    costs_.low.resize(model.size());
    costs_.high.resize(model.size());
    fractional_.clear();
    double certain = -space.risk_charge;
    for (Eigen::Index index = 0; index < model.size(); ++index) {
      const product_model& item = model[index];
      const double order = at.orders[index];
      const pack_cell cell = space.cell(index, order);
      const double share = cell.whole() ? 0 : (order - cell.below) / (cell.above - cell.below);
      const auto add = [&](double stock, double weight) {
        at.profit -= weight * item.demand.total_loss(item.net, stock);
        at.settled_loss += item.settled.empty() ? 0 : weight * item.settled.total_loss(item.risk, stock);
      };
      add(cell.below, 1 - share);
      costs_.stock[index] = cell.below;
      costs_.low[index] = (1 - share) * item.risk.low;
      costs_.high[index] = (1 - share) * item.risk.high;
      certain += item.risk.margin * order + item.risk.credit;
      if (!cell.whole()) {
        add(cell.above, share);
        fractional_.push_back({index, cell.above, share});
      }
    }
    if (with_risk) {
      sum_mismatch(model.matrix(), costs_, model.team, at.losses);
      for (const auto& [index, stock, share] : fractional_) {
        const auto unmet = model.column(index) - stock;
        at.losses.array() += share * (unmet * -model[index].risk.low).max(unmet * model[index].risk.high);
      }
      at.losses.array() -= certain;
      find_risk(at);
    }
  }

  /// Sets the threshold and the risk from the losses.
  void find_risk(evaluated_orders& at) {
    detail::find_risk(model_->capacity, model_->settled_capacity, model_->threshold, finder_, at);
  }

 private:
  struct upper_pack {
    Eigen::Index index = 0;
    double stock = 0;
    double share = 0;
  };

  const scenario_model* model_;
  mismatch_costs costs_;
  std::vector<upper_pack> fractional_;
  var_threshold finder_;
};

}  // namespace newsvendor::detail
