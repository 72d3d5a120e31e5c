#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <newsvendor/multi/detail/mip/domain.hpp>
#include <newsvendor/multi/detail/mip/rounding_heuristic.hpp>
#include <newsvendor/multi/detail/relaxation/solver.hpp>

namespace newsvendor::detail {

/// The best plan of a search, the heuristic that seeks a better, and the bound that would be proof enough.
class incumbent_search {
 public:
  proven_orders best;

  incumbent_search(const scenario_model& model, const domain& root, const goal& aim,
                   relaxation_solver& solver, const search_control& control)
      : root_(&root),
        trial_(root),
        charged_(root),
        aim_(aim),
        scale_(model, aim),
        test_(model, aim),
        solver_(&solver),
        control_(&control),
        pricer_(model),
        rounding_(model, aim, control),
        effort_before_(control.effort()) {}

  /// Budgets are counted in rounds times products, and not in time, so that results are repeatable. A million
  /// is a few seconds.
  [[nodiscard]] std::int64_t work() const {
    constexpr std::int64_t overhead = 5;
    const search_effort& effort = control_->effort();
    return std::max(effort.rounds - effort_before_.rounds, effort.nodes - effort_before_.nodes) *
           (root_->size() + overhead);
  }

  /// How far the bound may lie from a value.
  [[nodiscard]] double allowance(double value) const { return scale_.allowance(value, gap()); }
  [[nodiscard]] bool is_proven() const { return scale_.closes(best.value, best.bound, gap()); }

  /// A node whose bound reaches this cannot improve the plan by more than the gap.
  [[nodiscard]] double cutoff() const {
    constexpr double margin = 0.99;  // The allowance shifts a little as the plan improves.
    return best.found() ? best.value - margin * allowance(best.value) : infinity();
  }

  /// Solves a node's convex relaxation, as far as the cutoff makes that worth while.
  proven_orders relax(const domain& node) {
    constexpr double finer = 0.02;  // A node's own gap is lost from the proof, so keep it a small part.
    return solver_->minimise(node.space(), aim_,
                             {.gap = finer * std::min(gap(), 1.0), .bound_reaches = cutoff()});
  }

  /// Takes whole orders that solve a relaxation. They have passed its test, which may have eased a floor
  /// within its tolerance.
  void offer_solution(const Eigen::VectorXd& orders) {
    if (price(orders)) {
      best.offer(aim_, priced_);
    }
  }

  /// Seeks a plan like the suggestion. If its choices cannot hold together, it keeps only the products that a
  /// relaxation orders in full, and then asks for less and less of the suppliers.
  void follow(suggestion chosen, const multipliers& duals) {
    if (attempt(chosen, duals)) {
      return;
    }
    for (std::size_t highest = delivery_choice::most_tiers; highest-- > 0;) {
      const bool lowers = std::ranges::any_of(chosen.tiers, [&](std::size_t tier) { return tier > highest; });
      for (std::size_t& tier : chosen.tiers) {
        tier = std::min(tier, highest);
      }
      const bool is_new = lowers || highest + 1 == delivery_choice::most_tiers;
      const proven_orders relaxed = is_new && choose_tiers(chosen) ? relax(trial_) : proven_orders{};
      if (relaxed.bound >= cutoff() ||
          (relaxed.found() && attempt(ordered_in_full(chosen, relaxed.orders), duals))) {
        return;
      }
    }
  }

 private:
  [[nodiscard]] double gap() const {
    constexpr std::int64_t short_search = 20'000;
    return control_->options().gap.value_or(work() < short_search ? optimal_gap : default_pack_gap);
  }

  /// With the charges that the orders really pay. Returns false if they miss a supplier's minimum.
  bool price(const Eigen::VectorXd& orders) {
    priced_.orders = orders;
    const bool keeps_minimums = charged_.charge_for(orders);
    pricer_.price(charged_.space(), aim_.involves_risk(), priced_);
    return keeps_minimums;
  }

  void round(const Eigen::VectorXd& orders, const multipliers& duals) {
    if (price(rounding_.round(trial_.space(), orders, duals).orders) &&
        test_.passes(charged_.space(), priced_)) {
      best.offer(aim_, priced_);
    }
  }

  /// Makes the suggested choices of tiers and of products on or off, solves for the orders, and rounds them.
  /// Returns false if the choices leave no orders.
  bool attempt(const suggestion& chosen, const multipliers& duals) {
    const bool has_choices = choose_tiers(chosen) && choose_products(chosen);
    if (!has_choices && !root_->has_charges()) {
      round(chosen.orders, duals);
      return true;
    }
    const proven_orders rest =
        trial_.propagate() ? relax(trial_) : proven_orders{.status = status::infeasible};
    if (rest.found() && rest.bound < cutoff()) {
      round(rest.orders, solver_->state().duals);
    }
    return rest.status != status::infeasible;
  }

  [[nodiscard]] suggestion ordered_in_full(suggestion chosen, const Eigen::VectorXd& relaxed) const {
    for (Eigen::Index index = 0; index < relaxed.size(); ++index) {
      const bool saves_its_charge = root_->open_charge(index) > 0 && chosen.orders[index] == 0;
      chosen.orders[index] =
          saves_its_charge || relaxed[index] < root_->space().minimum[index] ? 0 : relaxed[index];
    }
    return chosen;
  }

  /// Returns false if the tiers contradict the bounds.
  bool choose_tiers(const suggestion& chosen) {
    using enum bound_change::rule;
    trial_.reset_to(*root_);
    for (std::size_t at = 0; at < chosen.tiers.size(); ++at) {
      trial_.apply(bound_change::tier(tier_at_least, at, chosen.tiers[at]));
      trial_.apply(bound_change::tier(tier_at_most, at, chosen.tiers[at]));
    }
    return trial_.propagate();
  }

  /// Returns whether there was any to choose. The rounding itself can cross the minimum of a product in
  /// packs.
  bool choose_products(const suggestion& chosen) {
    const feasible_set& space = trial_.space();
    bool has_chosen = false;
    for (Eigen::Index index = 0; index < trial_.size(); ++index) {
      const bool has_gap = space.minimum[index] > 0 && space.pack[index] == 0;
      if ((has_gap || trial_.open_charge(index) > 0) && space.lower[index] == 0 && space.upper[index] > 0) {
        const bool is_on = chosen.orders[index] > space.minimum[index] / 2;
        trial_.apply(is_on ? bound_change{bound_change::rule::ordered, index}
                           : bound_change::not_ordered(index));
        has_chosen = true;
      }
    }
    return has_chosen;
  }

  const domain* root_;
  domain trial_;
  domain charged_;
  goal aim_;
  money_scale scale_;
  feasibility_test test_;
  relaxation_solver* solver_;
  const search_control* control_;
  order_evaluator pricer_;
  evaluated_orders priced_;
  rounding_heuristic rounding_;
  search_effort effort_before_;
};

}  // namespace newsvendor::detail
