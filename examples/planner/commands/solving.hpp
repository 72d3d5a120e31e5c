#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include <newsvendor/history/backtest_result.hpp>
#include <newsvendor/history/daily_history.hpp>
#include <newsvendor/history/weights.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/each_shop.hpp>
#include <newsvendor/multi/explanations.hpp>
#include <newsvendor/multi/frontier.hpp>
#include <newsvendor/multi/limit_effects.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/multi/scenarios.hpp>

#include "planner/core/answers.hpp"
#include "planner/core/request.hpp"

// The library's solvers for many products, with the simplex chosen at run time.

namespace planner {

struct plan_model {
  const nv::assortment& shop;
  const nv::scenarios& history;
  any_objective objective;
};

/// Whether they are so many that nobody reads what each one is worth.
inline bool has_many_limits(const nv::assortment& shop) {
  constexpr std::size_t most_limits_all_studied = 1000;
  return shop.limits.size() > most_limits_all_studied;
}

nv::plan solve_plan(const plan_model& model, const solver_choice& solver);

scored_plan score_plan(const plan_model& model, const Eigen::VectorXd& orders);

nv::frontier solve_frontier(const plan_model& model, std::size_t points, const solver_choice& solver);

nv::limit_study solve_limit_study(const plan_model& model, const nv::plan& best, const solver_choice& solver);

nv::service_cost solve_service_cost(const plan_model& model, const nv::plan& best,
                                    const solver_choice& solver);

own_plan review_orders(const plan_model& model, const Eigen::VectorXd& orders, const nv::plan& best);

std::vector<nv::plan> solve_each_shop(const std::vector<nv::shop_problem>& shops,
                                      const any_objective& objective, const solver_choice& solver);

nv::conflict study_conflict(const plan_model& model, const solver_choice& solver);

nv::backtest_result solve_backtest(const nv::assortment& shop, const nv::daily_history& past,
                                   const request& asked, const nv::day_weighting& weighting,
                                   const std::function<void(std::size_t)>& on_day,
                                   const solver_choice& solver);

/// The whole LP in MPS format.
std::string whole_program_text(const plan_model& model);

}  // namespace planner
