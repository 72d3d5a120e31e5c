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
#include <newsvendor/multi/detail/extensive_form/builder.hpp>
#include <newsvendor/multi/detail/extensive_form/scaling.hpp>

namespace newsvendor::detail {

/// The Lagrangian lower bound that the duals of the whole LP give. It holds for any duals, right or wrong, so
/// a plan's proof does not rest on the simplex's word.
class whole_program_bound {
 public:
  whole_program_bound(const unit_model& model, const whole_program& whole, const Eigen::VectorXd& duals)
      : model_(&model), column_costs_(Eigen::VectorXd::Zero(whole.decisions)) {
    const weighted_objective& aim = model.aim();
    const double condition = whole.condition_row < 0 ? 0 : std::max(0.0, -duals[whole.condition_row]);
    mean_weights_ =
        (aim.profit_weight + (aim.profit_floor ? condition : 0)) * model.history().probabilities();
    weigh_tail(whole, duals, aim.risk_weight + (aim.risk_ceiling ? condition : 0));
    value_ = condition * (aim.profit_floor.value_or(0) - aim.risk_ceiling.value_or(0)) +
             aim.target * tail_weights_.sum();
    dualise_rules(whole, duals);
    const double charge_weight =
        mean_weights_.sum() + (aim.loss_at_risk() == loss::net_loss ? tail_weights_.sum() : 0);
    for (const auto& [column, amount] : whole.charges.terms) {
      column_costs_[column] += charge_weight * amount;
    }
    const linear_program& lp = whole.lp;
    Eigen::Index column = 0;
    for (const product& item : model.shop().products) {
      const double units = units_per_column(item);
      value_ += least_of(item, column, units * lp.column_lower[column], units * lp.column_upper[column]);
      ++column;
    }
    for (; column < whole.decisions; ++column) {
      value_ +=
          column_costs_[column] * (column_costs_[column] > 0 ? lp.column_lower : lp.column_upper)[column];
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

  void dualise_rules(const whole_program& whole, const Eigen::VectorXd& duals) {
    Eigen::VectorXd allowed = duals.head(whole.rules);
    for (Eigen::Index row = 0; row < whole.rules; ++row) {
      const double bound = (allowed[row] > 0 ? whole.lp.row_lower : whole.lp.row_upper)[row];
      allowed[row] = is_finite(bound) ? allowed[row] : 0;
      value_ += is_finite(bound) ? allowed[row] * bound : 0;
    }
    for (Eigen::Index column = 0; column < whole.decisions; ++column) {
      for (Eigen::SparseMatrix<double>::InnerIterator entry(whole.lp.matrix, column);
           entry && entry.row() < whole.rules; ++entry) {
        column_costs_[column] -= allowed[entry.row()] * entry.value();
      }
    }
    limit_duals_ = allowed.head(std::ssize(model_->shop().limits));
  }

  /// The least of one product's part, which is convex in the order and has a kink at each demand.
  [[nodiscard]] double least_of(const product& item, Eigen::Index index, double lowest,
                                double highest) const {
    const loss_slopes<double> net = slopes_of(item, loss::net_loss);
    const loss_slopes<double> risky = slopes_of(item, model_->aim().loss_at_risk());
    const Eigen::VectorXd demand = model_->history().demand().col(index);
    const Eigen::VectorXd kinks = net.kink() * mean_weights_ + risky.kink() * tail_weights_;
    const double unit_cost = column_costs_[index] / units_per_column(item);
    const double flat = flat_slope * (kinks.sum() + std::abs(unit_cost));
    std::vector<Eigen::Index> rising(static_cast<std::size_t>(demand.size()));
    std::iota(rising.begin(), rising.end(), 0);
    std::ranges::sort(rising, {}, [&](Eigen::Index scenario) { return demand[scenario]; });

    double slope = unit_cost - net.underage * mean_weights_.sum() - risky.underage * tail_weights_.sum();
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
    return unit_cost * order +
           mean_weights_.dot(demand.unaryExpr([&](double units) { return net.at(stock, units); })) +
           tail_weights_.dot(demand.unaryExpr([&](double units) { return risky.at(stock, units); }));
  }

  const unit_model* model_;
  Eigen::VectorXd column_costs_;  ///< What the rules, fixed costs and fees charge for 1 in each decision.
  Eigen::VectorXd mean_weights_;  ///< Of each scenario's net loss.
  Eigen::VectorXd tail_weights_;  ///< Of each scenario's loss at risk.
  Eigen::VectorXd limit_duals_;
  double value_ = 0;
};

}  // namespace newsvendor::detail
