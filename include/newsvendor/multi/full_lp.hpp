#pragma once

// The slow route to a plan, as a check on `solve`: the whole LP under a simplex of your choice.
//
//     const nv::plan best = nv::solve_full_lp<nv::clp_simplex>(shop, history, nv::mean_cvar{});

#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/lp_backend.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/multi/scenario_lp.hpp>
#include <newsvendor/multi/scenarios.hpp>
#include <newsvendor/multi/solve_options.hpp>
#include <newsvendor/simplex/simplex_solver.hpp>

namespace newsvendor {
namespace detail {

NEWSVENDOR_ENTRY plan whole_program_plan(const assortment& shop, const scenarios& history,
                                         const weighted_objective& aim, solve_options options,
                                         simplex_factory make);

}  // namespace detail

/// The plan that `solve` gives, by way of `scenario_lp`; with packs or terms, by branching on that program.
///
/// The figures are recomputed from the orders and the bound from the duals, so a simplex that errs gives
/// `stalled` and not a wrong optimum. Only its verdict `infeasible` is taken on trust. A simplex has no plan
/// until it ends, so without branching a time limit or a stop leaves the orders empty.
template <simplex_solver Simplex, plan_objective Objective>
plan solve_full_lp(const assortment& shop, const scenarios& history, const Objective& objective,
                   const solve_options& options = {}) {
  validate(objective);
  return detail::whole_program_plan(shop, history, detail::weighted_form(objective), options,
                                    detail::make_simplex<Simplex>);
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/multi/detail/extensive_form/full_lp.hpp>
#endif
