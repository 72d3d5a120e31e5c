#pragma once

// The whole core: one product, many products, forecasts and backtests. It needs Boost.Math and Eigen.
//
//     namespace nv = newsvendor;
//     const nv::product cake{.price = 110, .cost = 60, .salvage = 30, .shortage_penalty = 10};
//     const nv::solution best = nv::solve(cake, boost::math::normal{100, 20}, nv::mean_cvar{.beta = 0.95});
//
// For one product, <newsvendor/single.hpp> leaves Eigen out and compiles much faster. Three headers must be
// included by name: simplex/clp_simplex.hpp and simplex/glpk_simplex.hpp, which need those libraries, and
// history/copula.hpp, which is slow to compile.

#include <newsvendor/forecast/forecaster.hpp>
#include <newsvendor/history/backtest.hpp>
#include <newsvendor/history/backtest_result.hpp>
#include <newsvendor/history/daily_history.hpp>
#include <newsvendor/history/diagnostics.hpp>
#include <newsvendor/history/runs.hpp>
#include <newsvendor/history/weights.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/conflicts.hpp>
#include <newsvendor/multi/continuous_relaxation.hpp>
#include <newsvendor/multi/each_shop.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/explanations.hpp>
#include <newsvendor/multi/frontier.hpp>
#include <newsvendor/multi/full_lp.hpp>
#include <newsvendor/multi/limit_effects.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/multi/review.hpp>
#include <newsvendor/multi/scenario_lp.hpp>
#include <newsvendor/multi/scenarios.hpp>
#include <newsvendor/multi/service_cost.hpp>
#include <newsvendor/multi/solve.hpp>
#include <newsvendor/multi/solve_options.hpp>
#include <newsvendor/simplex/builtin_simplex.hpp>
#include <newsvendor/simplex/mps.hpp>
#include <newsvendor/single.hpp>
#include <newsvendor/single/batch.hpp>
