#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/mip/dantzig_wolfe.hpp>
#include <newsvendor/multi/detail/mip/incumbent_search.hpp>
#include <newsvendor/multi/detail/mip/knapsack_bound.hpp>
#include <newsvendor/multi/detail/mip/search_tree.hpp>

namespace newsvendor::detail {

/// The search over packs, minimums, fixed costs and deliveries.
///
/// A node's bound is that of its convex relaxation, raised by knapsacks. Most searches end so within a few
/// nodes. The others start again as branch and price, whose bound is tighter and costs more.
class branch_and_bound {
 public:
  branch_and_bound(const scenario_model& model, const domain& root, const goal& aim,
                   relaxation_solver& solver, const any_simplex& simplex, const search_control& control)
      : model_(&model),
        root_(&root),
        node_(root),
        aim_(aim),
        solver_(&solver),
        simplex_(&simplex),
        control_(&control),
        incumbent_(model, root, aim, solver, control),
        rows_(model, root),
        pseudocosts_(root) {}

  /// `known` holds a bound, and may hold a plan that keeps every term.
  proven_orders run(proven_orders known) && {
    constexpr std::int64_t nodes_before_columns = 10;
    constexpr std::int64_t nodes_without_a_plan = 200;  // A dive finds one sooner without columns.
    control_->effort().take(solve_route::branch_and_bound);
    proven_orders& best = incumbent_.best = std::move(known);
    tree_ = search_tree(best.bound);
    std::optional<status> interruption;
    for (bool is_open = true; is_open && !interruption; interruption = obstacle()) {
      if (explored_ >= (best.found() ? nodes_before_columns : nodes_without_a_plan) &&
          !std::exchange(has_tried_columns_, true)) {
        restart_with_columns();
      }
      explore(tree_.take(incumbent_.cutoff()));
      best.bound = tree_.bound();
      control_->report(best.value, best.bound, aim_.sense());
      is_open = !tree_.is_exhausted() && best.bound < incumbent_.cutoff();
    }
    if (best.bound == infinity() && !best.found()) {
      return {.status = status::infeasible};
    }
    best.status = incumbent_.is_proven() ? status::optimal : interruption.value_or(status::stalled);
    return std::move(best);
  }

 private:
  /// What is known of the current node.
  struct findings {
    double bound = 0;
    std::optional<branch_pair> children{};
    std::vector<bound_change> implied{};
    bool is_solved = false;  ///< Whether its relaxation has left nothing to branch on.
  };

  [[nodiscard]] std::optional<status> obstacle() const {
    constexpr std::size_t most_nodes = 20'000'000;        // About 1 GB.
    constexpr std::size_t most_without_a_plan = 400'000;  // Equalities over open-ended orders may never end.
    // For a caller who has not said how long to go on. A round with columns costs about three without.
    const std::int64_t long_search = columns_ ? 1'000'000 : 3'000'000;
    const solve_options& options = control_->options();
    const bool gives_up = !options.gap && !options.time_limit && incumbent_.work() > long_search;
    if (gives_up || tree_.size() > (incumbent_.best.found() ? most_nodes : most_without_a_plan)) {
      return status::stalled;
    }
    return control_->interruption();
  }

  /// The first branches were chosen on a weaker bound, so the tree starts afresh.
  void restart_with_columns() {
    columns_.emplace(*model_, *root_, rows_, aim_, *simplex_, *control_);
    if (columns_->is_affordable()) {
      tree_ = search_tree(tree_.bound());
      pseudocosts_ = pseudocosts(*root_);
      explored_ = 0;
    } else {
      columns_.reset();
    }
  }

  [[nodiscard]] bool is_open(const findings& found) const {
    return !found.is_solved && found.bound < incumbent_.cutoff();
  }

  void explore(const search_tree::open_node& at) {
    findings found{at.bound};
    if (is_open(found)) {
      ++control_->effort().nodes;
      if (!tree_.restrict_to(at.number, *root_, node_)) {
        return;
      }
      examine(at.number == 0, found);
      ++explored_;
      const double useful = std::min(found.bound, std::max(at.bound, incumbent_.best.value));
      pseudocosts_.learn(tree_.step_to(at.number), useful - at.bound);
    }
    if (!is_open(found) || !found.children) {
      tree_.give_up(found.bound);
    } else if (found.implied.empty()) {
      tree_.split({found.bound, at.number}, *found.children);
    } else {
      tree_.narrow({found.bound, at.number}, found.implied);
    }
  }

  /// With columns, the relaxation only gives them their first multipliers, and settles what they cannot.
  void examine(bool is_root, findings& found) {
    constexpr double early_share = 0.1;
    const bool relaxes_first = !columns_ || is_root;
    if (relaxes_first) {
      solve_relaxation(found);
    }
    if (columns_ && is_open(found)) {
      generate_columns(found, early_share);
    }
    if (columns_ && is_open(found) && !found.children) {
      generate_columns(found, 0);
    }
    if (!relaxes_first && is_open(found) && !found.children) {
      solve_relaxation(found);
    }
  }

  [[nodiscard]] bool is_time_to_round() const {
    constexpr std::int64_t between_roundings = 4;
    return explored_ % between_roundings == 0;
  }

  [[nodiscard]] std::optional<branch_pair> choose(std::vector<branch_pair> options,
                                                  const Eigen::VectorXd& orders) const {
    for (const branch_pair& option : branches_on_counts(rows_.counts(), node_.space(), orders)) {
      options.push_back(option);
    }
    return pseudocosts_.choose(options);
  }

  void solve_relaxation(findings& found) {
    const proven_orders relaxed = incumbent_.relax(node_);
    found.bound = relaxed.status == status::infeasible ? infinity() : std::max(found.bound, relaxed.bound);
    found.is_solved = !relaxed.found();
    if (!is_open(found)) {
      return;
    }
    const multipliers duals = solver_->state().duals;
    if (columns_ && explored_ == 0) {
      columns_->start_from(duals, relaxed.orders);
    }
    const suggestion cheapest = solve_knapsacks(relaxed.orders, found);
    if (!is_open(found)) {
      return;
    }
    std::optional<branch_pair>& children = found.children;
    children = branch_on_delivery(node_, relaxed.orders, cheapest.tiers);
    children = children ? children : branch_on_fixed_cost(node_, relaxed.orders, cheapest.orders);
    children = children ? children
                        : choose(branches_on_orders(*model_, node_.space(), relaxed.orders), relaxed.orders);
    found.is_solved = !children;
    if (found.is_solved) {
      incumbent_.offer_solution(relaxed.orders);
    } else if (is_time_to_round()) {
      incumbent_.follow(cheapest, duals);
    }
  }

  suggestion solve_knapsacks(const Eigen::VectorXd& relaxed, findings& found) {
    const relaxation_state& state = solver_->state();
    const double lagrangian = state.bound.value;
    reduced_costs costs(*model_, node_, state.duals, state.bound.orders);
    if (lagrangian == -infinity()) {
      return knapsack_bound(rows_, costs, relaxed, 0).cheapest();
    }
    const knapsack_bound knapsacks(rows_, costs, relaxed, incumbent_.cutoff() - lagrangian);
    found.bound = std::max(found.bound, lagrangian + knapsacks.surcharge());
    for (const knapsack_bound::implication& implied : knapsacks.implications()) {
      tree_.give_up(std::max(found.bound, lagrangian + implied.surcharge));
      found.implied.push_back(implied.change);
    }
    return knapsacks.cheapest();
  }

  void generate_columns(findings& found, double early_share) {
    constexpr double finer = 0.05;  // Of the gap: what a node's bound may be left short by.
    const proven_orders& best = incumbent_.best;
    const double tolerance = finer * incumbent_.allowance(best.found() ? best.value : found.bound);
    found.bound =
        std::max(found.bound, columns_->raise_bound(node_, {incumbent_.cutoff(), tolerance, early_share}));
    if (!is_open(found) || !columns_->has_mixture()) {
      return;
    }
    const Eigen::VectorXd mean = columns_->mean_orders();
    suggestion heaviest = columns_->heaviest_plans(node_);
    heaviest.tiers = node_.tiers_reached(mean, std::move(heaviest.tiers));
    std::optional<branch_pair> children = branch_on_delivery(node_, mean, heaviest.tiers);
    children = children ? children : choose(columns_->branches(node_), mean);
    if (!children || is_time_to_round()) {
      incumbent_.follow(heaviest, columns_->duals());
    }
    found.children = children ? children : found.children;
  }

  const scenario_model* model_;
  const domain* root_;
  domain node_;
  goal aim_;
  relaxation_solver* solver_;
  const any_simplex* simplex_;
  const search_control* control_;
  incumbent_search incumbent_;
  knapsack_rows rows_;
  pseudocosts pseudocosts_;
  search_tree tree_{-infinity()};
  std::optional<dantzig_wolfe> columns_;
  bool has_tried_columns_ = false;
  std::int64_t explored_ = 0;  ///< Nodes of the current tree.
};

}  // namespace newsvendor::detail
