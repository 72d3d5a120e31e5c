#pragma once

// The continuous model, and the method that proves its optimum. With a loss Lₖ and a net loss Nₖ in scenario
// k, each a sum over products of a convex function of one order, the mean-CVaR model is the LP
//
//     minimise    Σ pₖ·Nₖ(x) + λ·(α + Σ pₖ·zₖ/(1 − β))
//     subject to  zₖ ≥ Lₖ(x) − α,  zₖ ≥ 0      with duals wₖ
//                 C·x ≤ b                      with duals y
//                 lower ≤ x ≤ upper.
//
// Its dual is
//
//     maximise    g(w, y) = Σᵢ min over xᵢ of (Σ pₖ·Nₖᵢ(xᵢ) + Σ wₖ·Lₖᵢ(xᵢ) + (Cᵀy)ᵢ·xᵢ)  −  b·y
//     subject to  0 ≤ wₖ ≤ λ·pₖ/(1 − β),  Σ wₖ = λ,  y ≥ 0.
//
// Each inner minimum is a weighted quantile of one product's demand (product_subproblem.hpp). So any allowed
// w and y give a lower bound that needs no simplex (lagrangian_bound.hpp), and any orders that keep the
// limits give an upper bound (problem/evaluation.hpp). All the rest only looks for good x, w and y.
//
// The other objectives change the weights 1 and λ: the dual of a floor on the profit adds to the first, and
// that of a ceiling on the CVaR to the second. common/objective.hpp puts every risk in the form above.

#include <Eigen/Core>
#include <functional>
#include <optional>
#include <utility>

#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/problem/incumbent.hpp>
#include <newsvendor/multi/detail/relaxation/breakpoints.hpp>
#include <newsvendor/multi/detail/relaxation/dual_newton.hpp>
#include <newsvendor/multi/detail/relaxation/master_sizing.hpp>
#include <newsvendor/multi/detail/relaxation/master_solver.hpp>
#include <newsvendor/multi/detail/relaxation/progress_watch.hpp>
#include <newsvendor/multi/detail/relaxation/starting_orders.hpp>
#include <newsvendor/multi/detail/relaxation/state.hpp>

namespace newsvendor::detail {

/// When a convex solve has done enough.
struct stopping_rule {
  double gap = 0;
  double bound_reaches = infinity();
  double value_reaches = -infinity();
  std::function<void(const proven_orders&)> after_round{};
};

/// The best orders and the best bound of one solve.
class solve_record {
 public:
  proven_orders best;

  solve_record(const scenario_model& model, const goal& aim, stopping_rule end)
      : scale_(model, aim), test_(model, aim), end_(std::move(end)) {}

  /// Takes in the state's orders and bound. Returns `optimal` if they meet the stopping rule.
  std::optional<status> update(const relaxation_state& state) {
    if (test_.passes(*state.space, state.point)) {
      best.offer(state.aim, state.point);
    }
    if (state.bound.value >= best_dual_value_) {
      best_dual_value_ = state.bound.value;
      best.limit_prices = state.duals.limits;
    }
    const bool never_negative =
        state.aim.profit_weight == 0 && (state.model->threshold || !(*state.model)[0].risk.is_net);
    best.bound = std::max(best_dual_value_, never_negative ? 0 : -infinity());
    if (end_.after_round) {
      end_.after_round(best);
    }
    const bool reached = scale_.closes(best.value, best.bound, end_.gap) ||
                         best.bound >= end_.bound_reaches || best.value <= end_.value_reaches;
    return reached ? std::optional(status::optimal) : std::nullopt;
  }

  [[nodiscard]] bool is_optimal() const { return scale_.closes(best.value, best.bound, optimal_gap); }
  [[nodiscard]] const feasibility_test& test() const { return test_; }

 private:
  money_scale scale_;
  feasibility_test test_;
  stopping_rule end_;
  double best_dual_value_ = -infinity();
};

/// Minimises a goal by generating rows and columns. Each round solves a small master LP, prices its orders
/// for a true value, and minimises the Lagrangian of its duals for a true bound; both then refine the next
/// master.
///
/// The groups, knots and basis carry over to the next call, which may have another goal or other bounds.
/// Packs shape the model, but the orders need not be whole.
class relaxation_solver {
 public:
  relaxation_solver(const scenario_model& model, const any_simplex& simplex, const search_control& control)
      : control_(&control), state_(model), master_(simplex) {}

  /// Sets where the next call begins.
  void start_from(Eigen::VectorXd orders) { start_ = std::move(orders); }

  /// The same, with a guess at the limits' multipliers, where the limits differ from the last call's.
  void start_from(Eigen::VectorXd orders, Eigen::VectorXd limit_prices) {
    start_ = std::move(orders);
    start_prices_ = std::move(limit_prices);
  }

  /// The status is `optimal` if the stopping rule was met. `anchor` is empty, or orders known to be feasible.
  proven_orders minimise(const feasible_set& space, const goal& aim, const stopping_rule& end,
                         Eigen::VectorXd anchor = {}) {
    if (space.bounds_cross()) {
      return {.status = status::infeasible};
    }
    state_.use_space(space);
    if (state_.blocks.count > 0) {
      control_->effort().take(solve_route::block_angular);
    }
    anchor_ = std::move(anchor);
    proven_orders best = run(aim, end);
    if (best.status == status::infeasible && aim.has_condition()) {
      return run_from_condition(aim, end, std::move(best));
    }
    return best;
  }

  [[nodiscard]] const relaxation_state& state() const { return state_; }
  [[nodiscard]] Eigen::Index rounds() const { return rounds_; }

 private:
  /// Chords overstate, so a master can miss a floor or ceiling that the model meets. This first seeks orders
  /// that meet it, and then keeps them among the knots.
  proven_orders run_from_condition(goal aim, const stopping_rule& end, proven_orders so_far) {
    const double asked = aim.condition_bound();
    const double tolerance = feasibility_test(*state_.model, aim).condition_tolerance();
    if (so_far.found()) {
      start_ = so_far.orders;
    }
    const auto report = [&](const proven_orders& /*nearest*/) {
      if (end.after_round) {
        end.after_round(so_far);
      }
    };
    const proven_orders nearest = run(
        aim.condition(), {.bound_reaches = asked + tolerance, .value_reaches = asked, .after_round = report});
    if (!(nearest.value <= asked + tolerance)) {
      if (nearest.bound > asked) {
        return {.status = status::infeasible};
      }
      return {.status =
                  nearest.status == status::optimal ? explain(status::stopped, nearest) : nearest.status};
    }
    if (nearest.value > asked) {
      (aim.profit_floor ? aim.profit_floor : aim.risk_ceiling) = aim.condition().sense() * nearest.value;
    }
    start_ = anchor_ = nearest.orders;
    return run(aim, end);
  }

  proven_orders run(const goal& aim, const stopping_rule& end) {
    solve_record record(*state_.model, aim, end);
    const bool is_new = begin(aim);
    std::optional<status> stop = record.update(state_);
    if (!stop && is_new && dual_newton::suits(state_)) {
      stop = approach_by_newton(record);
    }
    const status reason = stop ? *stop : solve_masters(record);
    if (reason == status::stalled && record.best.found() && !record.is_optimal()) {
      try_smaller_multipliers(record);
    }
    record.best.status = record.is_optimal() ? status::optimal : explain(reason, record.best);
    return std::move(record.best);
  }

  /// Prices the starting orders, and takes a first bound. Returns whether the goal or the limits are new.
  bool begin(const goal& aim) {
    const bool cold = state_.point.orders.size() == 0;
    const goal last = std::exchange(state_.aim, aim);
    if (start_.size() == 0) {
      start_ = cold ? starting_orders(*state_.model, *state_.space) : state_.point.orders;
    }
    state_.move_to(useful_orders(*state_.model, *state_.space, std::exchange(start_, {})));
    const bool duals_suit = !cold && aim.is_like(last);
    if (!duals_suit) {
      state_.reset_duals();
    }
    const bool has_guess = start_prices_.size() > 0;
    if (has_guess) {
      state_.duals.limits = state_.space->allowed_prices(std::exchange(start_prices_, {}));
    }
    sizing_.expect_doubt(duals_suit ? 0 : master_sizing::first_doubt);
    state_.respond();
    return cold || has_guess || aim != last;
  }

  std::optional<status> approach_by_newton(solve_record& record) {
    dual_newton newton(state_);
    while (!newton.has_settled() && !control_->interruption() && newton.step()) {
      control_->effort().take(solve_route::dual_newton);
      ++control_->effort().rounds;
      if (const std::optional<status> stop = record.update(state_)) {
        return stop;
      }
    }
    sizing_.expect_doubt(2 * newton.doubt());
    master_.forget_basis();
    state_.move_to(state_.bound.targets);
    state_.earlier_orders = state_.point.orders;
    state_.respond();
    return record.update(state_);
  }

  status solve_masters(solve_record& record) {
    constexpr int most_idle_rounds = 30;
    constexpr int most_idle_rounds_once_optimal = 2;
    progress_watch watch;
    for (bool first = true;; first = false) {
      watch.observe(record.best);
      if (watch.idle_rounds() > (record.is_optimal() ? most_idle_rounds_once_optimal : most_idle_rounds)) {
        return status::stalled;
      }
      const std::optional<status> interruption = control_->interruption();
      if (interruption && (record.best.found() || !first)) {  // One round may give the first plan.
        return *interruption;
      }
      if (const status result = solve_master(record.test(), watch.may_drop()); result != status::optimal) {
        return result;
      }
      master_.read_duals(state_);
      state_.move_to(master_.orders(state_, knots_));
      state_.respond();
      if (const std::optional<status> stop = record.update(state_)) {
        return *stop;
      }
    }
  }

  /// A limit that ends at a kink has a range of multipliers. The master may take one so large that its
  /// rounding error keeps the gap open, where a smaller one proves the same.
  void try_smaller_multipliers(solve_record& record) {
    constexpr int steps = 26;  // Of two bits each, which spans a double's digits.
    const Eigen::ArrayXd given = state_.duals.limits;
    const Eigen::ArrayXd terms = given.abs() * state_.point.use.magnitude.array();
    double most = terms.size() > 0 ? terms.maxCoeff() : 0;
    for (int step = 0; step < steps && most > 0 && !control_->interruption(); ++step) {
      most /= 4;
      state_.duals.limits = given * (most / terms.max(most));
      state_.respond();
      record.update(state_);
      if (record.is_optimal()) {
        return;
      }
    }
    state_.duals.limits = given;
    state_.respond();
  }

  /// A master first gives room only to the orders that are likely to move, and more if it has no solution.
  status solve_master(const feasibility_test& test, bool may_drop) {
    const bool wide = dual_newton::suits(state_) || state_.blocks.count > 0;
    state_.regroup(may_drop);
    knot_policy policy = sizing_.next(state_, may_drop);
    ++control_->effort().rounds;
    policy.whole_range = ++rounds_ == 1 && !wide;
    while (true) {
      policy.anchor = policy.whole_range && anchor_.size() > 0 ? &anchor_ : nullptr;
      knots_.refine(state_, policy);
      const status result = master_.solve(state_, knots_, test.condition_noise(), policy.whole_range);
      if (result == status::optimal || result == status::stopped || policy.whole_range) {
        return result;
      }
      master_sizing::widen(policy, wide);
    }
  }

  [[nodiscard]] status explain(status stop, const proven_orders& best) const {
    if (stop == status::stopped) {  // That is all that an interrupted simplex can say.
      return control_->interruption().value_or(status::stalled);
    }
    const bool known_feasible = anchor_.size() > 0 || (best.found() && !state_.aim.has_condition());
    return stop == status::infeasible && known_feasible ? status::stalled : stop;
  }

  const search_control* control_;
  relaxation_state state_;
  master_solver master_;
  master_sizing sizing_;
  order_knots knots_;
  Eigen::VectorXd start_;
  Eigen::VectorXd start_prices_;
  Eigen::VectorXd
      anchor_;  ///< Empty, or orders that meet the floor or ceiling, and so keep masters feasible.
  Eigen::Index rounds_ = 0;
};

}  // namespace newsvendor::detail
