#pragma once

// How a way of planning would have done: each of the last days is planned from the days before it alone, and
// scored on what was then sold.
//
//     const nv::daily_history past{.sales = nv::scenarios{matrix}, .dates = dates};
//     const nv::backtest_result result =
//         nv::backtest(shop, past, nv::mean_cvar{}, {.days = 90, .weighting = {.same_weekday = true}});
//     // result.chosen.mean_profit, result.classical.mean_profit, ...

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include <newsvendor/history/backtest_options.hpp>
#include <newsvendor/history/backtest_result.hpp>
#include <newsvendor/history/daily_history.hpp>
#include <newsvendor/history/weights.hpp>
#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/common/tail_risk.hpp>
#include <newsvendor/multi/detail/common/validation.hpp>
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

class backtest_run {
 public:
  backtest_run(const assortment& shop, const daily_history& past, const weighted_objective& aim,
               const backtest_options& test, backtest_solvers solvers)
      : shop_(&shop), past_(&past), aim_(aim), test_(&test), solvers_(std::move(solvers)) {}

  backtest_result run(const shared_budget& budget) && {
    const day_list usable = usable_days(*past_, test_->weighting, past_->sales.count());
    require(test_->days > 0, "days", test_->days, "must be at least 1");
    require(
        test_->days < usable.size(), "days", test_->days,
        "must be below the " + number_text(usable.size()) + " days of history, to leave some to plan from");
    for (policy_record* record : records()) {
      record->orders.resize(static_cast<Eigen::Index>(test_->days), past_->sales.products());
    }
    for (auto day = usable.end() - static_cast<std::ptrdiff_t>(test_->days); day != usable.end(); ++day) {
      if (!plan_day(*day, day_list(usable.begin(), day), budget)) {
        break;
      }
      result_.days.push_back(*day);
      if (test_->on_day) {
        test_->on_day(result_.days.size());
      }
    }
    for (policy_record* record : records()) {
      score(*record);
    }
    return std::move(result_);
  }

 private:
  std::array<policy_record*, 3> records() {
    return {&result_.chosen, &result_.classical, &result_.mean_demand};
  }

  /// A copy, so that no policy can reach a later day.
  [[nodiscard]] Eigen::MatrixXd sales_of(const day_list& days) const {
    return past_->sales.demand()(std::span(days), Eigen::indexing::all);
  }

  [[nodiscard]] scenarios chosen_scenarios(Eigen::Index day, const day_list& earlier) const {
    planned_day planned;
    if (!past_->dates.empty()) {
      planned.date = date_of(*past_, day);
    }
    if (test_->weighting.neighbours) {
      planned.features = past_->features.row(day);
    }
    const weighted_days chosen = weigh_days(*past_, test_->weighting, earlier, planned);
    return {sales_of(chosen.days), chosen.weights};
  }

  /// False if the backtest must end.
  bool plan_day(Eigen::Index day, const day_list& earlier, const shared_budget& budget) {
    const auto solve_with = [&](const plan_solver& solver, const scenarios& history) {
      return budget.spent() ? plan{.status = budget.state()} : solver(*shop_, history, budget.remaining());
    };
    const scenarios alike{sales_of(earlier)};
    const scenarios weighted = chosen_scenarios(day, earlier);
    plan chosen = solve_with(solvers_.chosen, weighted);
    const bool out_of_reach = chosen.status == status::infeasible && chosen.best_attainable;
    if (out_of_reach) {
      chosen = solve_with(aim_.profit_floor ? solvers_.most_profit : solvers_.least_cvar, weighted);
    }
    const bool planned =
        keep(chosen, result_.chosen) && keep(solve_with(solvers_.most_profit, alike), result_.classical) &&
        keep(solve_with(solvers_.most_profit, scenarios{Eigen::MatrixXd(alike.demand().colwise().mean())}),
             result_.mean_demand);
    result_.days_out_of_reach += planned && out_of_reach ? 1 : 0;
    return planned;
  }

  bool keep(const plan& found, policy_record& record) {
    if (found.status != status::optimal &&
        (found.status != status::within_gap || result_.status == status::optimal)) {
      result_.status = found.status;
    }
    if (found.orders.size() == 0 || was_interrupted(found.status)) {
      return false;
    }
    record.orders.row(std::ssize(result_.days)) = found.orders;
    return true;
  }

  void score(policy_record& record) const {
    const Eigen::Index scored = std::ssize(result_.days);
    record.orders.conservativeResize(scored, Eigen::NoChange);
    if (scored == 0) {
      return;
    }
    Eigen::VectorXd losses(scored);
    Eigen::VectorXd penalties(scored);
    record.profits.resize(scored);
    record.total_costs.resize(scored);
    for (Eigen::Index row = 0; const Eigen::Index day : result_.days) {
      const plan_figures figures =
          figures_of(*shop_, scenarios{sales_of({day})}, record.orders.row(row), aim_);
      record.profits[row] = figures.expected_profit;
      record.total_costs[row] = figures.expected_total_cost;
      penalties[row] = figures.expected_shortage_penalty;
      losses[row++] = figures.losses[0];
    }
    const tail_risk risk = tail_risk_of(losses, aim_.beta);
    record.mean_profit = record.profits.mean();
    record.mean_total_cost = record.total_costs.mean();
    record.mean_shortage_penalty = penalties.mean();
    record.value_at_risk = risk.value_at_risk;
    record.cvar = risk.cvar;
    record.tail_profit = 0 - tail_risk_of(-record.profits, aim_.beta).cvar;  // Never −0.
  }

  const assortment* shop_;
  const daily_history* past_;
  weighted_objective aim_;
  const backtest_options* test_;
  backtest_solvers solvers_;
  backtest_result result_;
};

}  // namespace detail

/// Sets the objective and the weighting beside two baselines that keep the same limits, bounds and packs.
/// Every day starts with the same stock on hand. The time limit and the stop token cover the whole backtest.
template <simplex_solver Simplex = builtin_simplex, plan_objective Objective>
backtest_result backtest(const assortment& shop, const daily_history& past, const Objective& objective,
                         const backtest_options& test, const solve_options& options = {}) {
  const detail::shared_budget budget(options);
  detail::validate_model(shop, past.sales, objective);
  detail::validate_weighting(past, test.weighting);
  detail::backtest_solvers solvers{
      .chosen = detail::solver_for<Simplex>(objective),
      .most_profit = detail::solver_for<Simplex>(max_expected_profit{}),
      .least_cvar = detail::solver_for<Simplex>(min_cvar{.beta = objective.beta, .loss = objective.loss})};
  return detail::backtest_run(shop, past, detail::weighted_form(objective), test, std::move(solvers))
      .run(budget);
}

}  // namespace newsvendor
