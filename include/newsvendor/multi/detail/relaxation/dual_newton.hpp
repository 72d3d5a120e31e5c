#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <utility>

#include <newsvendor/multi/detail/relaxation/box_qp.hpp>
#include <newsvendor/multi/detail/relaxation/dual_hessian.hpp>
#include <newsvendor/multi/detail/relaxation/master_sizing.hpp>
#include <newsvendor/multi/detail/relaxation/state.hpp>

namespace newsvendor::detail {

/// Newton's method on the multipliers, for shops with far more products than limits. It brings them so near
/// the optimum that most orders are settled, and the master needs columns only for the rest. It proves
/// nothing by itself: where it fails, the masters are just larger.
class dual_newton {
 public:
  explicit dual_newton(relaxation_state& state) : state_(&state) {}

  /// A ceiling's multiplier scales the range of the others, which is then no box.
  [[nodiscard]] static bool suits(const relaxation_state& state) {
    constexpr Eigen::Index least_products = 400;
    constexpr Eigen::Index products_for_each_limit = 8;
    return !state.aim.risk_ceiling &&
           state.model->size() >=
               std::max(least_products, products_for_each_limit * std::ssize(state.blocks.linking));
  }

  /// Moves the orders to the last responses and improves the multipliers. Returns false if it could not.
  bool step() {
    constexpr int most_tries = 6;
    constexpr double least_success = 0.1;  // Of the gain that the quadratic foretold.
    constexpr double fair_success = 0.5;
    constexpr double full_success = 0.75;
    constexpr double stiffening = 3;
    relaxation_state& state = *state_;
    state.move_to(state.bound.targets);
    state.regroup(true);
    fit_quadratic();
    multipliers duals = state.duals;
    dual_bound bound;
    for (int tries = 0; tries < most_tries; ++tries, damping_ *= stiffening) {
      box_qp damped = quadratic_;
      damped.curvature *= damping_;
      const Eigen::VectorXd change = damped.maximiser();
      const double foretold = change.dot(damped.gradient + damped.slope_at(change)) / 2;
      if (!(foretold > 0)) {
        break;
      }
      apply(change, duals);
      minimise_by_blocks(*state.model, *state.space, state.blocks, state.aim, duals, state.point, bound);
      const double success = (bound.value - state.bound.value) / foretold;
      if (success >= least_success) {
        settling_ = success < fair_success || tries > 0;
        ++steps_;
        doubt_ = bound.mean_pull() * damping_;
        window_ = std::clamp(doubt_, window_ / 10, window_);
        damping_ = success > full_success ? std::max(1.0, damping_ / stiffening) : damping_;
        set_sides(change);
        state.duals = std::move(duals);
        state.bound = std::move(bound);
        return true;
      }
    }
    return false;
  }

  /// About how far the products' slopes may still be from the optimum's, against their range.
  [[nodiscard]] double doubt() const { return doubt_; }

  /// Whether the steps have become so small that single bends spoil them.
  [[nodiscard]] bool has_settled() const {
    constexpr int most_steps = 25;
    constexpr double small_doubt = 0.01;
    const double within_one_scenario = 0.3 / static_cast<double>(state_->model->capacity.size());
    return steps_ == most_steps || (steps_ > 0 && doubt_ < within_one_scenario) ||
           (settling_ && doubt_ < small_doubt);
  }

 private:
  /// The dual function around the current multipliers, in units that give its curvature a unit diagonal.
  void fit_quadratic() {
    const relaxation_state& state = *state_;
    const feasible_set& space = *state.space;
    const Eigen::Index groups = state.groups.size();
    const Eigen::Index size = std::ssize(state.blocks.linking) + (state.aim.profit_floor ? 1 : 0) + groups;
    current_.resize(size);
    quadratic_ = {dual_curvature(state, size, window_), current_, current_, current_};
    Eigen::Index row = 0;
    const auto add = [&](double value, double gradient, double least, double most) {
      current_[row] = std::clamp(value, least, most);
      quadratic_.gradient[row] = gradient;
      quadratic_.lower[row] = least - current_[row];
      quadratic_.upper[row] = most - current_[row];
      ++row;
    };
    for (const Eigen::Index limit : state.blocks.linking) {
      const bool capped = is_finite(space.most_use[limit]);
      add(state.duals.limits[limit],
          state.point.use.used[limit] - (capped ? space.most_use : space.least_use)[limit],
          is_finite(space.least_use[limit]) ? -infinity() : 0, capped ? infinity() : 0);
    }
    if (state.aim.profit_floor) {
      add(state.duals.profit_weight - state.aim.profit_weight, *state.aim.profit_floor - state.point.profit,
          0, infinity());
    }
    Eigen::VectorXd weights = Eigen::VectorXd::Zero(state.model->capacity.size());
    for (const scenario_weight& entry : state.duals.tail) {
      weights[entry.scenario] = entry.weight;
    }
    for (const scenario_group& group : state.groups.all()) {
      double weight = 0;
      for (const group_member& member : state.groups.members(group)) {
        weight += weights[member.scenario];
      }
      constexpr double full_weight = 1 - 1e-12;  // Of the most, as spreading and summing it rounds.
      const double most = state.aim.risk_weight * group.capacity;
      add(weight > full_weight * most ? most : weight, group.mean_loss - state.point.threshold, 0, most);
    }
    rescale(groups);
  }

  void rescale(Eigen::Index groups) {
    constexpr double rigid =
        1e5;  // A penalty this much stiffer than the rest keeps the weights' sum in place.
    constexpr double ridge = 1e-6;  // For limits that repeat each other.
    Eigen::MatrixXd& curvature = quadratic_.curvature;
    unit_ = curvature.diagonal().unaryExpr([](double own) { return own > 0 ? 1 / std::sqrt(own) : 0; });
    if (groups > 0 && !state_->model->threshold) {
      curvature.bottomRightCorner(groups, groups).array() += rigid * curvature.diagonal().tail(groups).mean();
    }
    curvature = unit_.asDiagonal() * curvature * unit_.asDiagonal();
    curvature.diagonal().array() += ridge;
    quadratic_.gradient.array() *= unit_.array();
    for (Eigen::VectorXd* wall : {&quadratic_.lower, &quadratic_.upper}) {
      *wall = (unit_.array() > 0).select(wall->cwiseQuotient(unit_), 0);
    }
  }

  void apply(const Eigen::VectorXd& change, multipliers& duals) const {
    const relaxation_state& state = *state_;
    const Eigen::VectorXd next = current_ + change.cwiseProduct(unit_);
    Eigen::Index row = 0;
    for (const Eigen::Index limit : state.blocks.linking) {
      duals.limits[limit] = next[row++];
    }
    duals.limits = state.space->allowed_prices(std::move(duals.limits));
    if (state.aim.profit_floor) {
      duals.profit_weight = state.aim.profit_weight + std::max(0.0, next[row]);
    }
    spread_weights(*state.model, state.groups, next.tail(state.groups.size()), duals);
  }

  void set_sides(const Eigen::VectorXd& change) {
    scenario_aggregation& groups = state_->groups;
    for (Eigen::Index group = 0, row = change.size() - groups.size(); group < groups.size(); ++group, ++row) {
      const bool held = change[row] == quadratic_.lower[row] || change[row] == quadratic_.upper[row];
      const bool full = change[row] == quadratic_.upper[row] && (unit_[row] > 0 || current_[row] > 0);
      groups.set_side(group, held ? (full ? tail_side::above : tail_side::below) : tail_side::on);
    }
  }

  relaxation_state* state_;
  box_qp quadratic_;
  Eigen::VectorXd current_;  ///< The multipliers: of the linking limits, the floor if any, and the groups.
  Eigen::VectorXd unit_;
  double damping_ = 1;
  int steps_ = 0;
  double doubt_ = master_sizing::first_doubt;
  bool settling_ = false;
  double window_ =
      master_sizing::first_doubt;  ///< About how far the next step will change a slope, against its range.
};

}  // namespace newsvendor::detail
