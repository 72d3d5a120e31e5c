#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/mip/branching.hpp>
#include <newsvendor/multi/detail/mip/knapsack_bound.hpp>
#include <newsvendor/multi/detail/mip/rounding_heuristic.hpp>
#include <newsvendor/multi/detail/relaxation/solver.hpp>

namespace newsvendor::detail {

/// The search over packs, minimums, fixed costs and deliveries. It takes the open node with the least bound
/// and dives from there, so that the convex solver stays warm and plans turn up early.
class branch_and_bound {
 public:
  branch_and_bound(const scenario_model& model, const domain& root, const goal& aim, convex_solver& solver,
                   const search_control& control)
      : model_(&model),
        root_(&root),
        node_(root),
        trial_(root),
        charged_(root),
        aim_(aim),
        scale_(model, aim),
        test_(model, aim),
        solver_(&solver),
        control_(&control),
        pricer_(model),
        rounding_(model, aim, control),
        rows_(root),
        pseudocosts_(root.size()),
        first_round_(solver.rounds()) {}

  /// `known` holds a bound, and may hold a plan that keeps every term.
  proven_orders run(proven_orders known) {
    control_->effort().take(solve_route::branch_and_bound);
    best_ = std::move(known);
    tree_.push_back({});
    std::optional<open_node> next = open_node{best_.bound, 0};
    std::optional<status> interruption;
    for (; next && !interruption; interruption = obstacle()) {
      next = explore(*next);
      while (!next && !open_.empty()) {
        next = open_.top();
        open_.pop();
      }
      best_.bound = std::min(
          {closed_bound_, next ? next->bound : infinity(), open_.empty() ? infinity() : open_.top().bound});
      control_->report(best_.value, best_.bound, aim_.sense());
      if (best_.bound >= cutoff()) {
        break;
      }
    }
    if (best_.bound == infinity() && !best_.found()) {
      return {.status = status::infeasible};
    }
    best_.status = scale_.closes(best_.value, best_.bound, gap()) ? status::optimal
                                                                  : interruption.value_or(status::stalled);
    return best_;
  }

 private:
  struct tree_node {
    std::size_t parent = 0;
    branch step{};
  };

  struct open_node {
    double bound = 0;
    std::size_t number = 0;

    bool operator<(const open_node& other) const {
      return bound != other.bound ? bound > other.bound : number < other.number;
    }
  };

  /// Budgets are counted in rounds times products, and not in time, so that results are repeatable. A million
  /// is a few seconds.
  [[nodiscard]] Eigen::Index work() const {
    constexpr Eigen::Index overhead = 5;
    return std::max(solver_->rounds() - first_round_, explored_) * (root_->size() + overhead);
  }

  [[nodiscard]] double gap() const {
    constexpr Eigen::Index short_search = 20'000;
    return control_->options().gap.value_or(work() < short_search ? optimal_gap : default_pack_gap);
  }

  /// A node whose bound reaches this cannot improve the plan by more than the gap.
  [[nodiscard]] double cutoff() const {
    constexpr double margin = 0.99;  // The allowance shifts a little as the plan improves.
    return best_.found() ? best_.value - margin * scale_.allowance(best_.value, gap()) : infinity();
  }

  [[nodiscard]] std::optional<status> obstacle() const {
    constexpr std::size_t most_nodes = 20'000'000;        // About 1 GB.
    constexpr std::size_t most_without_a_plan = 400'000;  // Equalities over open-ended orders may never end.
    constexpr Eigen::Index long_search = 3'000'000;       // For a caller who has not said how long to go on.
    const bool gives_up = !control_->options().gap && !control_->options().time_limit && work() > long_search;
    if (gives_up || tree_.size() > (best_.found() ? most_nodes : most_without_a_plan)) {
      return status::stalled;
    }
    return control_->interruption();
  }

  proven_orders relax(const domain& node) {
    constexpr double finer = 0.02;  // A node's own gap is lost from the proof, so keep it a small part.
    return solver_->minimise(node.space(), aim_,
                             {.gap = finer * std::min(gap(), 1.0), .bound_reaches = cutoff()});
  }

  /// Returns the node to dive into, if any.
  std::optional<open_node> explore(const open_node& at) {
    if (at.bound >= cutoff()) {
      return close(at.bound);
    }
    ++control_->effort().nodes;
    const proven_orders relaxed = move_to(at.number) ? relax(node_) : proven_orders{status::infeasible};
    if (relaxed.status == status::infeasible) {
      return std::nullopt;
    }
    double bound = std::max(at.bound, relaxed.bound);
    if (bound >= cutoff() || !relaxed.found()) {
      pseudocosts_.learn(tree_[at.number].step, bound - at.bound);
      return close(bound);
    }
    const dual_bound lagrangian = solver_->state().bound;
    const multipliers duals = solver_->state().duals;
    reduced_costs costs(*model_, node_, duals, lagrangian.orders);
    const bool has_bound = lagrangian.value > -infinity();
    const knapsack_bound knapsacks(rows_, costs, relaxed.orders, has_bound ? cutoff() - lagrangian.value : 0);
    bound = has_bound ? std::max(bound, lagrangian.value + knapsacks.surcharge()) : bound;
    pseudocosts_.learn(tree_[at.number].step, bound - at.bound);
    if (bound >= cutoff()) {
      return close(bound);
    }
    const std::optional<branch_pair> children = choose_branches(relaxed.orders, knapsacks);
    if (!children) {
      offer(relaxed.orders, true);
      return close(bound);
    }
    constexpr Eigen::Index between_roundings = 8;
    if (explored_++ % between_roundings == 0) {
      seek_plan(knapsacks, duals);
    }
    std::size_t parent = at.number;
    if (has_bound && !knapsacks.implications().empty()) {
      for (const knapsack_bound::implication& implied : knapsacks.implications()) {
        close(lagrangian.value + implied.surcharge);
        parent = add_node(parent, {implied.change});
      }
      return open_node{bound, parent};
    }
    open_.push({bound, add_node(parent, children->second)});
    return open_node{bound, add_node(parent, children->first)};
  }

  [[nodiscard]] std::optional<branch_pair> choose_branches(const Eigen::VectorXd& orders,
                                                           const knapsack_bound& knapsacks) const {
    std::optional<branch_pair> children = branch_on_delivery(node_, orders, knapsacks.tiers());
    children = children ? children : branch_on_fixed_cost(node_, orders, knapsacks.orders());
    return children ? children : pseudocosts_.branch_on_order(node_.space(), orders);
  }

  std::size_t add_node(std::size_t parent, const branch& step) {
    tree_.push_back({parent, step});
    return tree_.size() - 1;
  }

  std::nullopt_t close(double bound) {
    closed_bound_ = std::min(closed_bound_, bound);
    return std::nullopt;
  }

  /// Returns false if the node's choices contradict each other.
  bool move_to(std::size_t number) {
    const std::size_t applied = tree_[number].parent == current_ ? current_ : 0;
    if (applied == 0) {
      node_.reset_to(*root_);
    }
    for (current_ = number; number != applied; number = tree_[number].parent) {
      node_.apply(tree_[number].step.change);
    }
    return node_.propagate();
  }

  /// Takes whole orders, with the charges that they really pay, if they are the best plan so far. Those that
  /// solve a relaxation have passed its test, which may have eased a floor within its tolerance.
  void offer(const Eigen::VectorXd& orders, bool is_tested) {
    priced_orders plan{.orders = orders};
    if (charged_.charge_for(orders)) {
      pricer_.price(charged_.space(), aim_.involves_risk(), plan);
      if (is_tested || test_.passes(charged_.space(), plan)) {
        best_.offer(aim_, plan);
      }
    }
  }

  /// Makes the choices that cost least, solves for the other orders, and rounds them.
  void seek_plan(const knapsack_bound& knapsacks, const multipliers& duals) {
    using enum bound_change::rule;
    const order_space& space = node_.space();
    const Eigen::VectorXd& cheapest = knapsacks.orders();
    trial_.reset_to(*root_);
    for (std::size_t at = 0; at < knapsacks.tiers().size(); ++at) {
      trial_.apply(bound_change::tier(tier_at_least, at, knapsacks.tiers()[at]));
      trial_.apply(bound_change::tier(tier_at_most, at, knapsacks.tiers()[at]));
    }
    bool is_changed = trial_.has_charges();
    if (!trial_.propagate()) {
      return;
    }
    for (Eigen::Index index = 0; index < node_.size(); ++index) {
      const bool has_gap = space.minimum[index] > 0 && space.pack[index] == 0;
      if ((has_gap || trial_.open_charge(index) > 0) && trial_.space().upper[index] > 0) {
        const bool is_on = cheapest[index] > space.minimum[index] / 2;
        trial_.apply(is_on ? bound_change{order_at_least, index, root_->least_if_ordered(index)}
                           : bound_change::not_ordered(index));
        trial_.apply(is_on ? bound_change{ordered, index} : bound_change::not_ordered(index));
        is_changed = true;
      }
    }
    if (!trial_.propagate()) {
      return;
    }
    if (!is_changed) {
      offer(rounding_.round(trial_.space(), cheapest, duals).orders, false);
    } else if (const proven_orders rest = relax(trial_); rest.found() && rest.bound < cutoff()) {
      offer(rounding_.round(trial_.space(), rest.orders, solver_->state().duals).orders, false);
    }
  }

  const scenario_model* model_;
  const domain* root_;
  domain node_;
  domain trial_;
  domain charged_;
  goal aim_;
  money_scale scale_;
  feasibility_test test_;
  convex_solver* solver_;
  const search_control* control_;
  order_pricer pricer_;
  rounding_heuristic rounding_;
  knapsack_rows rows_;
  pseudocosts pseudocosts_;
  Eigen::Index first_round_;

  std::size_t current_ = 0;  ///< The node whose choices `node_` has.
  Eigen::Index explored_ = 0;
  proven_orders best_;
  std::vector<tree_node> tree_;
  std::priority_queue<open_node> open_;
  double closed_bound_ = infinity();  ///< The least bound of a node that was given up.
};

}  // namespace newsvendor::detail
