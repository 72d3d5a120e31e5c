#pragma once

// The slow route to a plan, as a check on `solve`: the whole LP under a simplex of your choice.
//
//     const nv::plan best = nv::solve_full_lp<nv::clp_simplex>(shop, nv::scenarios{history},
//     nv::mean_cvar{});

#include <optional>

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/status.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/common/validation.hpp>
#include <newsvendor/multi/detail/extensive_form/branch_and_bound.hpp>
#include <newsvendor/multi/detail/extensive_form/scaling.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/multi/scenario_lp.hpp>
#include <newsvendor/multi/scenarios.hpp>
#include <newsvendor/multi/solve_options.hpp>
#include <newsvendor/simplex/simplex_solver.hpp>

namespace newsvendor {
namespace detail {

template <simplex_solver Simplex>
plan solve_whole_program(const assortment& shop, const scenarios& history, const weighted_objective& aim,
                         solve_options options) {
  const search_control control(options);
  const auto search = [&](const weighted_objective& which) {
    const unit_model model(shop, history, which);
    return whole_program_search<Simplex>(model, control).run();
  };
  plan found = search(aim);
  if (found.status == status::infeasible && aim.has_condition()) {
    options.on_progress = nullptr;  // The next search has another objective.
    const plan extreme =
        search(aim.profit_floor ? weighted_form(max_expected_profit{})
                                : weighted_form(min_cvar{.beta = aim.beta, .loss = aim.loss}));
    if (extreme.status == status::optimal || extreme.status == status::within_gap) {
      found.best_attainable = extreme.objective;
    }
  }
  return found;
}

}  // namespace detail

/// The plan that `solve` gives, by way of `scenario_lp`; with packs, by branching on that program.
///
/// The figures are recomputed from the orders and the bound from the duals, so a simplex that errs gives
/// `stalled` and not a wrong optimum. Only its verdict `infeasible` is taken on trust. A simplex has no plan
/// until it ends, so without packs a time limit or a stop leaves the orders empty.
template <simplex_solver Simplex, plan_objective Objective>
plan solve_full_lp(const assortment& shop, const scenarios& history, const Objective& objective,
                   const solve_options& options = {}) {
  detail::require_whole_program_fits(history);
  detail::validate_model(shop, history, objective);
  validate(options);
  return detail::solve_whole_program<Simplex>(shop, history, detail::weighted_form(objective), options);
}

}  // namespace newsvendor
