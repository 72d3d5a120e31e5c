#pragma once

// How a way of planning would have done: each of the last days is planned from the days before it alone, and
// scored on what was then sold.
//
//     const nv::daily_history past{.sales = nv::scenarios{matrix}, .dates = dates};
//     const nv::backtest_result result =
//         nv::backtest(shop, past, nv::mean_cvar{}, {.days = 90, .weighting = {.same_weekday = true}});
//     // result.chosen.mean_profit, result.classical.mean_profit, ...
//
//     nv::backtest(shop, past, nv::mean_cvar{}, {.days = 90, .forecast = true}).chosen.breach_rate;

#include <newsvendor/forecast/forecaster.hpp>
#include <newsvendor/history/backtest_options.hpp>
#include <newsvendor/history/backtest_result.hpp>
#include <newsvendor/history/daily_history.hpp>
#include <newsvendor/history/weights.hpp>
#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/driver/repeated_solves.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/simplex/builtin_simplex.hpp>

namespace newsvendor {
namespace detail {

struct backtest_solvers {
  plan_solver chosen;
  plan_solver most_profit;
  plan_solver least_cvar;
};

NEWSVENDOR_ENTRY backtest_result run_backtest(const assortment& shop, const daily_history& past,
                                              const weighted_objective& aim, const backtest_options& test,
                                              const backtest_solvers& solvers, const solve_options& options);

}  // namespace detail

/// Sets the objective and the chosen policy beside two baselines that keep the same limits, bounds and packs.
/// Every day starts with the same stock on hand. The time limit and the stop token cover the whole backtest.
///
/// With `forecast` or `policy`, sales may be NaN. That product then neither earns nor costs on that day, and
/// the baselines take its last known sales.
template <simplex_solver Simplex = builtin_simplex, plan_objective Objective>
backtest_result backtest(const assortment& shop, const daily_history& past, const Objective& objective,
                         const backtest_options& test, const solve_options& options = {}) {
  validate(objective);
  const detail::weighted_objective aim = detail::weighted_form(objective);
  const detail::backtest_solvers solvers{
      .chosen = detail::solver_for<Simplex>(objective),
      .most_profit = detail::solver_for<Simplex>(max_expected_profit{}),
      .least_cvar = detail::solver_for<Simplex>(min_cvar{.beta = aim.beta, .loss = aim.loss})};
  return detail::run_backtest(shop, past, aim, test, solvers, options);
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/history/detail/backtest_run.hpp>
#endif
