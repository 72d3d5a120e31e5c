#pragma once

// The entry point of `solve`.

#include <newsvendor/multi/detail/common/validation.hpp>
#include <newsvendor/multi/detail/driver/default_solver.hpp>
#include <newsvendor/multi/solve.hpp>

namespace newsvendor::detail {

NEWSVENDOR_ENTRY plan best_plan(const assortment& shop, const scenarios& history,
                                const weighted_objective& objective, const solve_options& options,
                                simplex_factory make) {
  const search_control control(options);
  validate_request(shop, history, options);
  return default_solver(shop, history, objective, control, make).solve();
}

}  // namespace newsvendor::detail
