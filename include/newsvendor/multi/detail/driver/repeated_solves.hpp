#pragma once

#include <functional>

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/multi/scenarios.hpp>
#include <newsvendor/multi/solve.hpp>
#include <newsvendor/multi/solve_options.hpp>
#include <newsvendor/simplex/simplex_solver.hpp>

namespace newsvendor::detail {

/// `solve` with its simplex and objective chosen, so that its callers are compiled once.
using plan_solver = std::function<plan(const assortment&, const scenarios&, const solve_options&)>;

template <simplex_solver Simplex, plan_objective Objective>
plan_solver solver_for(const Objective& objective) {
  return [objective](const assortment& shop, const scenarios& history, const solve_options& options) {
    return newsvendor::solve<Simplex>(shop, history, objective, options);
  };
}

}  // namespace newsvendor::detail
