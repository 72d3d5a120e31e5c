#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/model/status.hpp>
#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/common/tolerances.hpp>
#include <newsvendor/multi/detail/extensive_form/dual_bound.hpp>
#include <newsvendor/multi/detail/extensive_form/scaling.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/multi/scenario_lp.hpp>
#include <newsvendor/simplex/simplex_solver.hpp>

namespace newsvendor::detail {

/// Solves the whole LP, and with packs branches on it, depth first. Values are minimised, in unit money.
template <simplex_solver Simplex>
class whole_program_search {
 public:
  whole_program_search(const unit_model& model, const search_control& control)
      : model_(&model),
        control_(&control),
        whole_(whole_program_builder(model.shop(), model.history(), model.aim()).build()) {}

  plan run() {
    if constexpr (interruptible_simplex<Simplex>) {
      if (control_->options().time_limit || control_->options().stop.stop_possible()) {
        simplex_.stop_when([this] { return control_->interruption().has_value(); });
      }
    }
    const Eigen::Index products = model_->history().products();
    open_.push_back(
        {.lower = whole_.lp.column_lower.head(products), .upper = whole_.lp.column_upper.head(products)});
    while (!open_.empty() && !control_->interruption()) {
      branch next = std::move(open_.back());
      open_.pop_back();
      explore(std::move(next));
      report();
    }
    return result();
  }

 private:
  struct branch {
    Eigen::VectorXd lower{};
    Eigen::VectorXd upper{};
    double bound = -infinity();
    std::shared_ptr<const simplex_basis> start{};
  };

  static constexpr int short_search = 2000;  ///< In programs solved.
  /// How far a plan may miss a condition, or a count a whole number: ten times a simplex's tolerance.
  static constexpr double slack = 1e-9;
  /// Two sums of terms near 1 that differ by less than this are equal but for rounding.
  static constexpr double rounding = 1e-13;

  [[nodiscard]] double wanted_gap() const {
    return std::max(optimal_gap,
                    control_->options().gap.value_or(solved_ > short_search ? default_pack_gap : 0));
  }

  /// Against both the caller's 1 and the model's own unit of money, so that tiny data cannot pass.
  [[nodiscard]] bool closes(double bound, double gap) const {
    const double scale = std::max(std::abs(best_), std::min(1.0, 1 / model_->money_unit()));
    return orders_.size() > 0 && best_ - bound <= std::max(gap * scale, rounding);
  }

  void explore(branch node) {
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

  /// Raises the branch's bound, and keeps the solution if it is the best plan so far.
  status solve_relaxation(branch& node) {
    whole_.lp.column_lower.head(node.lower.size()) = node.lower;
    whole_.lp.column_upper.head(node.upper.size()) = node.upper;
    simplex_.load(whole_.lp);
    const status ending = node.start ? simplex_.solve(*node.start) : simplex_.solve();
    if (ending == status::optimal) {
      const whole_program_bound proof(*model_, whole_, simplex_.dual());
      node.bound = std::max(node.bound, proof.value());
      if (solved_ == 0) {
        limit_duals_ = proof.limit_duals();
      }
      consider(rounded_orders());
    }
    ++solved_;
    return ending;
  }

  /// Whole packs within the bounds. A trace of an order, as a simplex leaves in place of 0, is dropped.
  [[nodiscard]] Eigen::VectorXd rounded_orders() const {
    Eigen::VectorXd orders = Eigen::VectorXd(simplex_.primal()).head(model_->history().products());
    for (Eigen::Index index = 0; const product& item : model_->shop().products) {
      double& order = orders[index++];
      order = item.pack_size > 0 ? std::round(order) * item.pack_size : order;
      order = std::clamp(order < slack / 10 ? 0 : order, item.min_order, item.max_order);
    }
    return orders;
  }

  [[nodiscard]] bool meets_conditions(const plan_figures& figures) const {
    const auto at_most = [](double value, double bound) {
      return value <= bound + slack * (1 + std::abs(bound));
    };
    for (Eigen::Index row = 0; row < figures.limit_use.size(); ++row) {
      const double use = figures.limit_use[row];
      if (!at_most(use, whole_.lp.row_upper[row]) || !at_most(-use, -whole_.lp.row_lower[row])) {
        return false;
      }
    }
    const weighted_objective& aim = model_->aim();
    return at_most(-figures.expected_profit, -aim.profit_floor.value_or(-infinity())) &&
           at_most(figures.cvar, aim.risk_ceiling.value_or(infinity()));
  }

  void consider(const Eigen::VectorXd& orders) {
    plan_figures figures = figures_of(model_->shop(), model_->history(), orders, model_->aim());
    const double value = model_->aim().sense() * figures.objective;
    if (value < best_ && meets_conditions(figures)) {
      best_ = value;
      orders_ = orders;
      figures_ = std::move(figures);
    }
  }

  /// Opens two branches on the count of packs that is furthest from whole; false if there is no need or none.
  bool split(const branch& node) {
    if (whole_.lp.integer_columns.empty() || closes(node.bound, wanted_gap())) {
      return false;
    }
    const Eigen::VectorXd counts =
        Eigen::VectorXd(simplex_.primal()).head(node.lower.size()).cwiseMax(node.lower).cwiseMin(node.upper);
    const auto fraction = [&](Eigen::Index index) {
      return std::abs(counts[index] - std::round(counts[index]));
    };
    const Eigen::Index column = std::ranges::max(whole_.lp.integer_columns, {}, fraction);
    if (fraction(column) == 0) {
      return false;
    }
    branch fewer = node;
    fewer.start = std::make_shared<const simplex_basis>(simplex_.basis());
    branch more = fewer;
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
    double bound = std::min(best_, closed_bound_);
    for (const branch& node : open_) {
      bound = std::min(bound, node.bound);
    }
    return closes(bound, 0) ? best_ : bound;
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
    if (orders_.size() == 0) {
      return found;
    }
    const double money = model_->money_unit();
    const double sense = model_->aim().sense();
    found.orders = orders_.cwiseProduct(model_->order_units());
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
    control_->report(money * best_, money * proven_bound(), model_->aim().sense());
  }

  const unit_model* model_;
  const search_control* control_;
  whole_program whole_;
  Simplex simplex_;
  std::vector<branch> open_;
  double closed_bound_ = infinity();
  int solved_ = 0;
  double best_ = infinity();
  Eigen::VectorXd orders_;
  plan_figures figures_;
  Eigen::VectorXd limit_duals_;
};

}  // namespace newsvendor::detail
