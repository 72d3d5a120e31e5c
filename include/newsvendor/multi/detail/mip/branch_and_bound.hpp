#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/mip/knapsack_bound.hpp>
#include <newsvendor/multi/detail/mip/rounding_heuristic.hpp>
#include <newsvendor/multi/detail/relaxation/solver.hpp>

namespace newsvendor::detail {

/// Branch and bound over whole packs. It takes the open branch with the least bound and dives from there, so
/// that the convex solver stays warm and plans turn up early.
class pack_search {
 public:
  pack_search(const scenario_model& model, const order_space& space, const goal& aim, convex_solver& solver,
              const search_control& control)
      : root_(space),
        space_(space),
        aim_(aim),
        scale_(model, aim),
        test_(model, aim),
        solver_(&solver),
        control_(&control),
        rounding_(model, root_, aim, control),
        small_limits_(space),
        gains_(Eigen::ArrayX2d::Zero(model.size(), 2)),
        trials_(gains_),
        first_round_(solver.rounds()) {}

  /// `known` holds a bound, and may hold a plan in whole packs.
  proven_orders run(proven_orders known) {
    best_ = std::move(known);
    branches_.push_back({});
    std::optional<open_branch> next = open_branch{best_.bound, 0};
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
  /// One more bound than its parent has.
  struct branch {
    std::size_t parent = 0;
    Eigen::Index index = 0;
    double limit = 0;
    bool up = false;
    double distance = 0;  ///< From the parent's order, in packs.
  };

  struct open_branch {
    double bound = 0;
    std::size_t number = 0;

    bool operator<(const open_branch& other) const {
      return bound != other.bound ? bound > other.bound : number < other.number;
    }
  };

  /// Budgets are counted in rounds times products, and not in time, so that results are repeatable. A million
  /// is a few seconds.
  [[nodiscard]] Eigen::Index work() const {
    constexpr Eigen::Index overhead = 5;
    return (solver_->rounds() - first_round_) * (root_.pack.size() + overhead);
  }

  [[nodiscard]] double gap() const {
    constexpr Eigen::Index short_search = 20'000;
    return control_->options().gap.value_or(work() < short_search ? optimal_gap : default_pack_gap);
  }

  /// A branch whose bound reaches this cannot improve the plan by more than the gap.
  [[nodiscard]] double cutoff() const {
    constexpr double margin = 0.9;  // The allowance shifts a little as the plan improves.
    return best_.found() ? best_.value - margin * scale_.allowance(best_.value, gap()) : infinity();
  }

  [[nodiscard]] std::optional<status> obstacle() const {
    constexpr std::size_t most_branches = 20'000'000;     // About 1 GB.
    constexpr std::size_t most_without_a_plan = 400'000;  // Equalities over open-ended orders may never end.
    constexpr Eigen::Index long_search = 3'000'000;       // For a caller who has not said how long to go on.
    const bool gives_up = !control_->options().gap && !control_->options().time_limit && work() > long_search;
    if (gives_up || branches_.size() > (best_.found() ? most_branches : most_without_a_plan)) {
      return status::stalled;
    }
    return control_->interruption();
  }

  /// Returns the branch to dive into, if any.
  std::optional<open_branch> explore(const open_branch& at) {
    if (at.bound >= cutoff()) {
      return close(at.bound);
    }
    restrict_to(at.number);
    constexpr double finer = 0.02;  // A branch's own gap is lost from the proof, so keep it a small part.
    const proven_orders relaxed =
        solver_->minimise(space_, aim_, {.gap = finer * gap(), .bound_reaches = cutoff()});
    if (relaxed.status == status::infeasible) {
      return std::nullopt;
    }
    double bound = std::max(at.bound, relaxed.bound);
    Eigen::VectorXd nearly_whole = relaxed.orders;
    if (bound < cutoff() && relaxed.found() && solver_->state().bound.value > -infinity()) {
      bound = std::max(
          bound, solver_->state().bound.value + small_limits_.surcharge(solver_->state(), nearly_whole));
    }
    learn(branches_[at.number], bound - at.bound);
    if (bound >= cutoff() || !relaxed.found()) {
      return close(bound);
    }
    const std::optional<Eigen::Index> index = choose_product(relaxed.orders);
    if (!index) {
      best_.offer(aim_, {.orders = relaxed.orders, .profit = relaxed.profit, .risk = relaxed.risk});
      return close(bound);
    }
    constexpr std::size_t between_roundings = 8;
    if (explored_++ % between_roundings == 0) {
      try_rounding(nearly_whole);
    }
    return split(at.number, bound, *index, relaxed.orders[*index]);
  }

  std::nullopt_t close(double bound) {
    closed_bound_ = std::min(closed_bound_, bound);
    return std::nullopt;
  }

  void restrict_to(std::size_t number) {
    const bool dives = branches_[number].parent == current_;
    const std::size_t applied = dives ? current_ : 0;
    if (!dives) {
      space_.lower = root_.lower;
      space_.upper = root_.upper;
    }
    for (current_ = number; number != applied; number = branches_[number].parent) {
      const branch& step = branches_[number];
      if (step.up) {
        space_.lower[step.index] = std::max(space_.lower[step.index], step.limit);
      } else {
        space_.upper[step.index] = std::min(space_.upper[step.index], step.limit);
      }
    }
  }

  void try_rounding(const Eigen::VectorXd& orders) {
    const priced_orders& whole = rounding_.round(orders, solver_->state().duals);
    if (test_.passes(root_, whole)) {
      best_.offer(aim_, whole);
    }
  }

  void learn(const branch& step, double gain) {
    if (step.distance > 0 && gain < infinity()) {
      gains_(step.index, step.up ? 1 : 0) += gain / step.distance;
      ++trials_(step.index, step.up ? 1 : 0);
    }
  }

  /// The fractional order whose two branches are expected to raise the bound most, going by past branches.
  [[nodiscard]] std::optional<Eigen::Index> choose_product(const Eigen::VectorXd& orders) const {
    const double typical = gains_.sum() > 0 ? gains_.sum() / trials_.sum() : 1;
    const auto expected = [&](Eigen::Index index, Eigen::Index way, double distance) {
      constexpr double prior = 0.2;  // The weight of the typical gain, in trials.
      return distance * (gains_(index, way) + prior * typical) / (trials_(index, way) + prior);
    };
    std::optional<Eigen::Index> chosen;
    double best_score = -1;
    for (Eigen::Index index = 0; index < orders.size(); ++index) {
      if (const pack_cell cell = root_.cell(index, orders[index]); !cell.whole()) {
        const double share = (orders[index] - cell.below) / root_.pack[index];
        const double score = std::sqrt(expected(index, 0, share)) * std::sqrt(expected(index, 1, 1 - share));
        chosen = score > best_score ? index : chosen;
        best_score = std::max(best_score, score);
      }
    }
    return chosen;
  }

  open_branch split(std::size_t parent, double bound, Eigen::Index index, double order) {
    const pack_cell cell = root_.cell(index, order);
    const double share = (order - cell.below) / root_.pack[index];
    const std::size_t down = branches_.size();
    branches_.push_back({parent, index, cell.below, false, share});
    branches_.push_back({parent, index, cell.above, true, 1 - share});
    const bool nearer_below = share < 0.5;
    open_.push({bound, nearer_below ? down + 1 : down});
    return {bound, nearer_below ? down : down + 1};
  }

  order_space root_;
  order_space space_;
  goal aim_;
  money_scale scale_;
  feasibility_test test_;
  convex_solver* solver_;
  const search_control* control_;
  pack_rounding rounding_;
  small_limits small_limits_;
  Eigen::ArrayX2d gains_;  ///< For each product, down and up: the sum of the bound's rises per pack.
  Eigen::ArrayX2d trials_;
  Eigen::Index first_round_;

  std::size_t current_ = 0;  ///< The branch whose bounds `space_` has.
  std::size_t explored_ = 0;
  proven_orders best_;
  std::vector<branch> branches_;
  std::priority_queue<open_branch> open_;
  double closed_bound_ = infinity();  ///< The least bound of a branch that was given up.
};

}  // namespace newsvendor::detail
