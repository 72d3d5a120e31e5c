#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include <newsvendor/model/loss.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/extensive_form/scaling.hpp>
#include <newsvendor/multi/scenario_lp.hpp>

namespace newsvendor::detail {

/// The Lagrangian lower bound that the duals of the whole LP give. It holds for any duals, right or wrong, so
/// a plan's proof does not rest on the simplex's word.
class whole_program_bound {
 public:
  whole_program_bound(const unit_model& model, const whole_program& whole, const Eigen::VectorXd& duals)
      : model_(&model), order_prices_(Eigen::VectorXd::Zero(model.history().products())) {
    const weighted_objective& aim = model.aim();
    const double condition = whole.condition_row < 0 ? 0 : std::max(0.0, -duals[whole.condition_row]);
    mean_weights_ =
        (aim.profit_weight + (aim.profit_floor ? condition : 0)) * model.history().probabilities();
    weigh_tail(whole, duals, aim.risk_weight + (aim.risk_ceiling ? condition : 0));
    value_ = condition * (aim.profit_floor.value_or(0) - aim.risk_ceiling.value_or(0)) +
             aim.target * tail_weights_.sum();
    price_limits(duals);
    for (Eigen::Index index = 0; const product& item : model.shop().products) {
      const double units = units_per_column(item);
      value_ +=
          least_of(item, index, units * whole.lp.column_lower[index], units * whole.lp.column_upper[index]);
      ++index;
    }
  }

  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] const Eigen::VectorXd& limit_duals() const { return limit_duals_; }

 private:
  /// A slope this small against its terms is the rounding of the duals, and counts as flat.
  static constexpr double flat_slope = 1e-10;

  /// Moves the duals of the loss rows to weights whose weighted loss cannot exceed `total` times the risk.
  void weigh_tail(const whole_program& whole, const Eigen::VectorXd& duals, double total) {
    using measure = weighted_objective::measure;
    const weighted_objective& aim = model_->aim();
    Eigen::VectorXd caps = total * model_->history().probabilities();
    if (aim.risk == measure::cvar) {
      caps /= 1 - aim.beta;
    } else if (aim.risk == measure::maximal_loss) {
      caps = total * caps.cwiseSign();
    }
    tail_weights_ = caps;
    for (Eigen::Index scenario = 0; const Eigen::Index row : whole.loss_rows) {
      tail_weights_[scenario] = row < 0 ? 0 : std::clamp(-duals[row], 0.0, caps[scenario]);
      ++scenario;
    }
    if (aim.risk == measure::shortfall) {
      return;
    }
    const double sum = tail_weights_.sum();
    if (sum > total) {
      tail_weights_ *= total / sum;
    } else if (const double room = caps.sum() - sum; room > 0) {
      tail_weights_ += (caps - tail_weights_) * std::min(1.0, (total - sum) / room);
    }
  }

  void price_limits(const Eigen::VectorXd& duals) {
    limit_duals_ = duals.head(std::ssize(model_->shop().limits));
    for (Eigen::Index row = 0; const limit& rule : model_->shop().limits) {
      double& dual = limit_duals_[row++];
      if (rule.relation != relation::equal) {
        dual = rule.relation == relation::at_most ? std::min(dual, 0.0) : std::max(dual, 0.0);
      }
      value_ += dual * rule.bound;
      for (const usage& use : rule.uses) {
        order_prices_[static_cast<Eigen::Index>(use.product)] -= dual * use.amount;
      }
    }
  }

  /// The least of one product's part, which is convex in the order and has a kink at each demand.
  [[nodiscard]] double least_of(const product& item, Eigen::Index index, double lowest,
                                double highest) const {
    const loss_slopes<double> net = slopes_of(item, loss::net_loss);
    const loss_slopes<double> risky = slopes_of(item, model_->aim().loss_at_risk());
    const Eigen::VectorXd demand = model_->history().demand().col(index);
    const Eigen::VectorXd kinks = net.kink() * mean_weights_ + risky.kink() * tail_weights_;
    const double flat = flat_slope * (kinks.sum() + std::abs(order_prices_[index]));
    std::vector<Eigen::Index> rising(static_cast<std::size_t>(demand.size()));
    std::iota(rising.begin(), rising.end(), 0);
    std::ranges::sort(rising, {}, [&](Eigen::Index scenario) { return demand[scenario]; });

    double slope =
        order_prices_[index] - net.underage * mean_weights_.sum() - risky.underage * tail_weights_.sum();
    double order = lowest;
    for (auto next = rising.begin(); next != rising.end() && slope < 0; ++next) {
      order = kinks[*next] > 0 ? demand[*next] - item.on_hand : order;
      slope += kinks[*next];
    }
    order = slope < -flat ? highest : std::clamp(order, lowest, highest);
    if (!is_finite(order)) {
      return -infinity();
    }
    const double stock = item.on_hand + order;
    return order_prices_[index] * order +
           mean_weights_.dot(demand.unaryExpr([&](double units) { return net.at(stock, units); })) +
           tail_weights_.dot(demand.unaryExpr([&](double units) { return risky.at(stock, units); }));
  }

  const unit_model* model_;
  Eigen::VectorXd order_prices_;  ///< What the limits charge for a unit of each product.
  Eigen::VectorXd mean_weights_;  ///< Of each scenario's net loss.
  Eigen::VectorXd tail_weights_;  ///< Of each scenario's loss at risk.
  Eigen::VectorXd limit_duals_;
  double value_ = 0;
};

}  // namespace newsvendor::detail
