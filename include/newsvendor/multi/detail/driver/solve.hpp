#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/driver/shop_solver.hpp>
#include <newsvendor/multi/detail/many_scenarios/solver.hpp>
#include <newsvendor/multi/detail/problem/finished_plan.hpp>

namespace newsvendor::detail {

/// Refuses rules that would force orders too large to compute with.
inline void require_computable_orders(const assortment& shop) {
  for (std::size_t index = 0; index < shop.products.size(); ++index) {
    if (const double least = shop.products[index].min_order; least > largest_sum) {
      reject("min_order of " + product_label(shop, index), least, "must be at most 1e150");
    }
  }
  for (const limit& rule : shop.limits) {
    const bool forces =
        rule.relation == relation::equal || (rule.relation == relation::at_least) == (rule.bound > 0);
    if (forces && std::abs(rule.bound) > largest_sum) {
      reject("bound of limit \"" + rule.name + '"', rule.bound, "must be at most 1e150 in size");
    }
  }
}

inline void validate_request(const assortment& shop, const scenarios& history, const solve_options& options) {
  validate(shop);
  require_computable_orders(shop);
  require_column_for_each_product(history, shop.products.size());
  validate(options);
  check_demand(history, workers{options.threads});
}

/// Chooses the route to a plan, and sees it through.
class default_solver {
 public:
  default_solver(const assortment& shop, const scenarios& history, const weighted_objective& objective,
                 const any_simplex& simplex, const search_control& control)
      : shop_(&shop), history_(&history), objective_(objective), simplex_(&simplex), control_(control) {}

  plan solve() {
    const goal& aim = objective_;
    focused_solver::result found = minimise(aim);
    if (found.best.found()) {
      return finish(aim, std::move(found));
    }
    plan none{.status = found.best.status};
    if (none.status == status::infeasible && aim.has_condition()) {
      control_.hide_values();
      if (const proven_orders extreme = minimise(aim.condition()).best; extreme.status == status::optimal) {
        none.best_attainable = aim.condition().sense() * extreme.value + 0.0;
      }
    }
    return none;
  }

  /// The solver on the exact model, which is built on first use.
  shop_solver& exact() {
    if (!exact_) {
      exact_.emplace(*shop_, exact_model(*shop_, *history_, objective_.measure_of_risk(), team()), *simplex_,
                     control_);
    }
    return *exact_;
  }

  [[nodiscard]] plan finish(const goal& aim, focused_solver::result found) const {
    if (found.losses.size() == 0 || objective_.loss != objective_.loss_at_risk()) {
      found.losses = scenario_losses(*shop_, *history_, found.best.orders, objective_.loss, team());
    }
    return finished_plan(std::move(found.best), aim, found.scale,
                         tail_risk_over(*history_, found.losses, objective_.beta));
  }

 private:
  [[nodiscard]] workers team() const { return {control_.options().threads}; }

  focused_solver::result minimise(const goal& aim) {
    if (!exact_ && has_very_many_scenarios(*history_) && !has_packs(*shop_)) {
      focused_solver::result found =
          focused_solver(*shop_, *history_, objective_.measure_of_risk(), *simplex_, control_).minimise(aim);
      if (found.best.status != status::stalled) {
        return found;
      }
      exact().start_from(found.best.orders);
    }
    return {.best = exact().minimise(aim), .scale = money_scale(exact().model(), aim), .losses = {}};
  }

  const assortment* shop_;
  const scenarios* history_;
  weighted_objective objective_;
  const any_simplex* simplex_;
  search_control control_;
  std::optional<shop_solver> exact_;
};

}  // namespace newsvendor::detail
