#pragma once

// The entry point of `solve_full_lp`.

#include <newsvendor/multi/detail/common/restated_model.hpp>
#include <newsvendor/multi/detail/common/validation.hpp>
#include <newsvendor/multi/detail/extensive_form/branch_and_bound.hpp>
#include <newsvendor/multi/full_lp.hpp>

namespace newsvendor::detail {

NEWSVENDOR_ENTRY plan whole_program_plan(const assortment& shop, const scenarios& history,
                                         const weighted_objective& aim, solve_options options,
                                         simplex_factory make) {
  const search_control control(options);
  require_whole_program_fits(history);
  validate_request(shop, history, options);
  require_computable_money(shop, history, aim);
  const restated_model plain(shop, history);
  const auto search = [&](const weighted_objective& which) {
    const unit_model model(plain.shop(), plain.history(), which);
    return whole_program_search(model, control, make).run();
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
  control.effort().take(solve_route::full_lp);
  control.effort().write_to(found);
  return found;
}

}  // namespace newsvendor::detail
