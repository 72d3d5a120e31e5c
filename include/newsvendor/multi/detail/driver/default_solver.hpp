#pragma once

#include <optional>
#include <utility>

#include <newsvendor/multi/continuous_relaxation.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/common/restated_model.hpp>
#include <newsvendor/multi/detail/driver/finished_plan.hpp>
#include <newsvendor/multi/detail/driver/shop_solver.hpp>
#include <newsvendor/multi/detail/many_scenarios/solver.hpp>

namespace newsvendor::detail {

/// Chooses the route to a plan for a valid model, and sees it through.
class default_solver {
 public:
  default_solver(const assortment& shop, const scenarios& history, const weighted_objective& objective,
                 const search_control& control, simplex_factory make)
      : restated_(shop, history),
        shop_(&restated_.shop()),
        history_(&restated_.history()),
        objective_(objective),
        control_(control),
        simplex_(make(control_)) {}

  // The simplex and the solvers point into this object.
  default_solver(const default_solver&) = delete;
  default_solver(default_solver&&) = delete;
  default_solver& operator=(const default_solver&) = delete;
  default_solver& operator=(default_solver&&) = delete;
  ~default_solver() = default;

  [[nodiscard]] search_effort& effort() const { return control_.effort(); }

  plan solve() {
    const goal& aim = objective_;
    binned_solver::result found = minimise(aim);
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
    effort().write_to(none);
    return none;
  }

  /// The solver on the exact model, which is built on first use.
  shop_solver& exact() {
    if (!exact_) {
      exact_.emplace(*shop_, exact_model(*shop_, *history_, objective_.measure_of_risk(), team()), simplex_,
                     control_);
    }
    return *exact_;
  }

  [[nodiscard]] plan finish(const goal& aim, binned_solver::result found) const {
    if (found.losses.size() == 0 || objective_.loss != objective_.loss_at_risk()) {
      found.losses = scenario_losses(*shop_, *history_, found.best.orders, objective_.loss, team());
      found.losses.array() += charges_of(*shop_, found.best.orders, objective_.loss);
    }
    plan result = finished_plan(std::move(found.best), aim, found.scale,
                                tail_risk_over(*history_, found.losses, objective_.beta));
    effort().write_to(result);
    return result;
  }

 private:
  [[nodiscard]] workers team() const { return {control_.options().threads}; }

  binned_solver::result minimise(const goal& aim) {
    if (!exact_ && has_very_many_scenarios(*history_) && is_continuous(*shop_)) {
      binned_solver::result found =
          binned_solver(*shop_, *history_, objective_.measure_of_risk(), simplex_, control_).minimise(aim);
      if (found.best.status != status::stalled) {
        effort().take(solve_route::binned_scenarios);
        return found;
      }
      exact().start_from(found.best.orders);
    }
    return {.best = exact().minimise(aim), .scale = money_scale(exact().model(), aim), .losses = {}};
  }

  restated_model restated_;
  const assortment* shop_;
  const scenarios* history_;
  weighted_objective objective_;
  search_control control_;
  any_simplex simplex_;
  std::optional<shop_solver> exact_;
};

}  // namespace newsvendor::detail
