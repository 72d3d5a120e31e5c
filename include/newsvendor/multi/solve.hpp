#pragma once

// The best orders for a whole shop, with the proof.
//
//     const nv::assortment shop{.products = {{.price = 3, .cost = 1}, {.price = 5, .cost = 2}},
//                               .limits = {{.name = "oven", .bound = 60, .uses = nv::per_product({1, 2})}}};
//     const Eigen::MatrixXd history{{30, 12}, {42, 20}, {25, 16}};  // A row for each day.
//     const nv::plan best = nv::solve(shop, nv::scenarios{history}, nv::mean_cvar{.beta = 0.9});

#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/lp_backend.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/multi/scenarios.hpp>
#include <newsvendor/multi/solve_options.hpp>
#include <newsvendor/simplex/builtin_simplex.hpp>
#include <newsvendor/simplex/simplex_solver.hpp>

namespace newsvendor {
namespace detail {

NEWSVENDOR_ENTRY plan best_plan(const assortment& shop, const scenarios& history,
                                const weighted_objective& objective, const solve_options& options,
                                simplex_factory make);

}  // namespace detail

/// Solves the LP of docs/many-products.md without building it, by generating rows and columns for a small LP
/// that `Simplex` solves. With packs it branches on that. Throws `invalid_argument` for bad input.
template <simplex_solver Simplex = builtin_simplex, plan_objective Objective>
plan solve(const assortment& shop, const scenarios& history, const Objective& objective,
           const solve_options& options = {}) {
  validate(objective);
  return detail::best_plan(shop, history, detail::weighted_form(objective), options,
                           detail::make_simplex<Simplex>);
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/multi/detail/driver/solve.hpp>
#endif
