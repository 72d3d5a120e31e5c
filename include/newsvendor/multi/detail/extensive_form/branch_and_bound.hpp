#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/model/status.hpp>
#include <newsvendor/multi/detail/common/breaches.hpp>
#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/common/lp_backend.hpp>
#include <newsvendor/multi/detail/common/tolerances.hpp>
#include <newsvendor/multi/detail/extensive_form/builder.hpp>
#include <newsvendor/multi/detail/extensive_form/dual_bound.hpp>
#include <newsvendor/multi/detail/extensive_form/scaling.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/plan.hpp>

namespace newsvendor::detail {

/// Solves the whole LP, and branches on its integer columns, depth first. Values are minimised, in unit
/// money.
class whole_program_search {
 public:
  whole_program_search(const unit_model& model, const search_control& control, simplex_factory make)
      : model_(&model),
        control_(&control),
        whole_(whole_program_builder(model.shop(), model.history(), model.aim()).build()),
        simplex_(make(control)) {}

  plan run() {
    open_.push_back({.lower = whole_.lp.column_lower.head(whole_.decisions),
                     .upper = whole_.lp.column_upper.head(whole_.decisions)});
    while (!open_.empty() && !control_->interruption()) {
      tree_node next = std::move(open_.back());
      open_.pop_back();
      explore(std::move(next));
      report();
    }
    return result();
  }

 private:
  struct tree_node {
    Eigen::VectorXd lower{};
    Eigen::VectorXd upper{};
    double bound = -infinity();
    std::shared_ptr<const simplex_basis> start{};
  };

  static constexpr int short_search = 2000;  ///< In programs solved.
  /// How far a plan may miss a limit, a floor or a ceiling: ten times a simplex's tolerance.
  static constexpr double feasibility_tolerance = 1e-9;
  /// An order below a simplex's tolerance is what it leaves in place of 0.
  static constexpr double trace_of_an_order = 1e-10;
  /// Two sums of terms near 1 that differ by less than this are equal but for rounding.
  static constexpr double value_noise = 1e-13;

  [[nodiscard]] double wanted_gap() const {
    return std::max(optimal_gap,
                    control_->options().gap.value_or(solved_ > short_search ? default_pack_gap : 0));
  }

  /// Against both the caller's 1 and the model's own unit of money, so that tiny data cannot pass.
  [[nodiscard]] bool closes(double bound, double gap) const {
    const double scale = std::max(std::abs(incumbent_value_), std::min(1.0, 1 / model_->money_unit()));
    return incumbent_.size() > 0 && incumbent_value_ - bound <= std::max(gap * scale, value_noise);
  }

  void explore(tree_node node) {
    if (closes(node.bound, wanted_gap())) {
      closed_bound_ = std::min(closed_bound_, node.bound);
      return;
    }
    const status ending = solve_relaxation(node);
    if (ending == status::stopped) {
      open_.push_back(std::move(node));
    } else if (ending != status::infeasible && (ending != status::optimal || !split(node))) {
      closed_bound_ = std::min(closed_bound_, node.bound);
    }
  }

  /// Raises the node's bound, and keeps the solution if it is the best plan so far.
  status solve_relaxation(tree_node& node) {
    whole_.lp.column_lower.head(node.lower.size()) = node.lower;
    whole_.lp.column_upper.head(node.upper.size()) = node.upper;
    solution_ = simplex_(whole_.lp, node.start.get());
    const status ending = solution_.status;
    if (ending == status::optimal) {
      const whole_program_bound proof(*model_, whole_, solution_.dual);
      node.bound = std::max(node.bound, proof.value());
      if (solved_ == 0) {
        limit_duals_ = proof.limit_duals();
      }
      consider(rounded_orders());
    }
    ++solved_;
    ++control_->effort().rounds;
    control_->effort().nodes += whole_.lp.integer_columns.empty() ? 0 : 1;
    return ending;
  }

  /// Whole packs within the bounds. An order that is a rounding short of its minimum is raised to it.
  [[nodiscard]] Eigen::VectorXd rounded_orders() const {
    Eigen::VectorXd orders = solution_.primal.head(model_->history().products());
    for (Eigen::Index index = 0; const product& item : model_->shop().products) {
      double& order = orders[index++];
      order = item.pack_size > 0 ? std::round(order) * item.pack_size : order;
      order = reaches(order, item.min_if_ordered) ? std::max(order, item.min_if_ordered) : order;
      order = std::min(std::max(order < trace_of_an_order ? 0 : order, item.min_order), item.max_order);
    }
    return orders;
  }

  [[nodiscard]] bool is_feasible(const Eigen::VectorXd& orders, const plan_figures& figures) const {
    const auto at_most = [](double value, double bound) {
      return value <= bound + feasibility_tolerance * (1 + std::abs(bound));
    };
    for (Eigen::Index row = 0; row < figures.limit_use.size(); ++row) {
      const double use = figures.limit_use[row];
      if (!at_most(use, whole_.lp.row_upper[row]) || !at_most(-use, -whole_.lp.row_lower[row])) {
        return false;
      }
    }
    const weighted_objective& aim = model_->aim();
    for (const rule_breach& breach : breaches_of(model_->shop(), orders, figures, aim)) {
      if (breach.kind == rule_kind::min_if_ordered || breach.kind == rule_kind::min_value) {
        return false;
      }
    }
    return at_most(-figures.expected_profit, -aim.profit_floor.value_or(-infinity())) &&
           at_most(figures.cvar, aim.risk_ceiling.value_or(infinity()));
  }

  void consider(const Eigen::VectorXd& orders) {
    plan_figures figures = figures_of(model_->shop(), model_->history(), orders, model_->aim());
    const double value = model_->aim().sense() * figures.objective;
    if (value < incumbent_value_ && is_feasible(orders, figures)) {
      incumbent_value_ = value;
      incumbent_ = orders;
      figures_ = std::move(figures);
    }
  }

  /// Opens two nodes on the integer column that is furthest from whole; false if there is no need or none.
  bool split(const tree_node& node) {
    if (whole_.lp.integer_columns.empty() || closes(node.bound, wanted_gap())) {
      return false;
    }
    const Eigen::VectorXd counts =
        solution_.primal.head(node.lower.size()).cwiseMax(node.lower).cwiseMin(node.upper);
    const auto fraction = [&](Eigen::Index index) {
      return std::abs(counts[index] - std::round(counts[index]));
    };
    const Eigen::Index column = std::ranges::max(whole_.lp.integer_columns, {}, fraction);
    if (fraction(column) == 0) {
      return false;
    }
    tree_node fewer = node;
    fewer.start = std::make_shared<const simplex_basis>(solution_.basis);
    tree_node more = fewer;
    fewer.upper[column] = std::floor(counts[column]);
    more.lower[column] = std::ceil(counts[column]);
    if (std::round(counts[column]) < counts[column]) {
      std::swap(fewer, more);  // The nearer one goes on top.
    }
    open_.push_back(std::move(fewer));
    open_.push_back(std::move(more));
    return true;
  }

  [[nodiscard]] double proven_bound() const {
    double bound = std::min(incumbent_value_, closed_bound_);
    for (const tree_node& node : open_) {
      bound = std::min(bound, node.bound);
    }
    return closes(bound, 0) ? incumbent_value_ : bound;
  }

  [[nodiscard]] status verdict() const {
    const double bound = proven_bound();
    if (bound == infinity()) {
      return status::infeasible;
    }
    if (closes(bound, wanted_gap())) {
      return closes(bound, optimal_gap) ? status::optimal : status::within_gap;
    }
    return open_.empty() ? status::stalled : control_->interruption().value_or(status::stalled);
  }

  [[nodiscard]] plan result() const {
    plan found{.status = verdict()};
    if (incumbent_.size() == 0) {
      return found;
    }
    const double money = model_->money_unit();
    const double sense = model_->aim().sense();
    found.orders = incumbent_.cwiseProduct(model_->order_units());
    found.shadow_prices =
        (sense * money * limit_duals_.cwiseQuotient(model_->limit_units())).array() + 0.0;  // Never −0.
    found.objective = money * figures_.objective;
    found.bound = sense * money * proven_bound();
    found.gap = relative_gap(found.objective, found.bound);
    found.expected_profit = money * figures_.expected_profit;
    found.value_at_risk = money * figures_.value_at_risk;
    found.cvar = money * figures_.cvar;
    return found;
  }

  void report() const {
    const double money = model_->money_unit();
    control_->report(money * incumbent_value_, money * proven_bound(), model_->aim().sense());
  }

  const unit_model* model_;
  const search_control* control_;
  whole_program whole_;
  any_simplex simplex_;
  lp_solution solution_;
  std::vector<tree_node> open_;
  double closed_bound_ = infinity();
  int solved_ = 0;
  double incumbent_value_ = infinity();
  Eigen::VectorXd incumbent_;
  plan_figures figures_;
  Eigen::VectorXd limit_duals_;
};

}  // namespace newsvendor::detail
