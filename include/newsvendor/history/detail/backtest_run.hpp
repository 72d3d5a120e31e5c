#pragma once

// The backtest's loop: plan, score, and let each policy see what it sold.

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <newsvendor/history/backtest.hpp>
#include <newsvendor/history/detail/policies.hpp>
#include <newsvendor/history/detail/scorecard.hpp>
#include <newsvendor/history/diagnostics.hpp>
#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/common/validation.hpp>

namespace newsvendor {
namespace detail {

inline void validate_backtest(const assortment& shop, const daily_history& past,
                              const backtest_options& test) {
  if (test.forecast || test.policy) {
    validate_data(shop, scenarios{carried_forward(past.sales.demand())}, workers{1});
    validate_shapes(past);
    require_dates(past, test.forecast, "a forecast");
    require_dates(past, test.weighting.since.has_value(), "since");
    const day_weighting& rule = test.weighting;
    const int ways = (test.forecast ? 1 : 0) + (test.policy ? 1 : 0) +
                     (rule.same_weekday || rule.neighbours || rule.half_life ? 1 : 0);
    require(ways == 1, "the number of ways to make scenarios", ways,
            "must be 1: a forecast, a policy, or the weighting of days");
  } else {
    validate_data(shop, past.sales, workers{1});
    validate_weighting(past, test.weighting);
  }
  require(test.days > 0, "days", test.days, "must be at least 1");
  require(test.days_ahead >= 1, "days_ahead", test.days_ahead, "must be at least 1");
  const int horizon = forecast_horizon * days_per_row(past);
  require(!test.forecast || test.days_ahead <= horizon, "days_ahead", test.days_ahead,
          "must be at most " + number_text(horizon) + " for a forecast");
  validate_cover(past, test.cover_days);
}

/// Cuts the last days into the runs that one order serves.
inline std::vector<planned_run> planned_runs(const daily_history& past, const backtest_options& test) {
  std::vector<planned_run> runs;
  Eigen::Index known = 0;
  Eigen::Index next = past.sales.count() - static_cast<Eigen::Index>(test.days);
  for (const Eigen::Index first : usual_runs(past, test.cover_days)) {
    if (first < next) {
      continue;
    }
    while (day_number(past, known) + test.days_ahead <= day_number(past, first)) {
      ++known;
    }
    require(known > 0, "days_ahead", test.days_ahead, "must leave a day of history to plan from");
    runs.push_back({.known = known, .first = first, .rows = rows_in_run(past, first, test.cover_days)});
    next = first + runs.back().rows;
  }
  require(!runs.empty(), "days", test.days,
          "must hold a whole run of " + number_text(test.cover_days) + " days");
  return runs;
}

/// In a closed loop, the history as one policy comes to know it.
class censored_history {
 public:
  explicit censored_history(daily_history truth) : sales_(truth.sales.demand()), seen_(std::move(truth)) {
    seen_.sales = seen_.sales.with_demand(sales_);
    seen_.sold_out = sold_out_cells(seen_);
    seen_.delivered.resize(0, 0);
    if (seen_.sold_out.size() == 0) {
      seen_.sold_out.setConstant(sales_.rows(), sales_.cols(), false);
    }
  }

  [[nodiscard]] const daily_history& seen() const { return seen_; }

  void sell(const assortment& shop, const planned_run& run, const Eigen::VectorXd& orders) {
    constexpr double solver_noise = 1e-7;  // An order of 9.99999999 sells 10.
    for (Eigen::Index column = 0; const product& item : shop.products) {
      double stock = stock_of(item, orders[column]);
      for (Eigen::Index row = run.first; row < run.first + run.rows; ++row) {
        if (double& units = sales_(row, column); !std::isnan(units)) {
          seen_.sold_out(row, column) = units >= stock * (1 - solver_noise);
          units = units > stock * (1 + solver_noise) ? stock : units;
          stock = std::max(0.0, stock - units);
        }
      }
      ++column;
    }
  }

 private:
  Eigen::MatrixXd sales_;
  daily_history seen_;  ///< Views `sales_`, whose storage a move keeps.
};

class backtest_run {
 public:
  /// `past` holds only the usable days.
  backtest_run(const assortment& shop, const daily_history& past, const weighted_objective& aim,
               const backtest_options& test, const backtest_solvers& solvers, const shared_budget& budget)
      : shop_(&shop),
        past_(&past),
        aim_(aim),
        test_(&test),
        solvers_(&solvers),
        budget_(&budget),
        policies_{chosen_policy(test, budget.remaining().threads), classical_policy(test.cover_days),
                  mean_demand_policy(test.cover_days)},
        cards_(policies_.size(), scorecard(shop, aim)),
        delivered_(shop, aim),
        has_deliveries_(past.delivered.size() > 0) {
    censored_.reserve(policies_.size());
    while (test.closed_loop && censored_.size() < policies_.size()) {
      censored_.emplace_back(past);
    }
  }

  backtest_result run(const day_list& original_rows) && {
    for (const planned_run& each : planned_runs(*past_, *test_)) {
      if (!plan_and_score(each)) {
        break;
      }
      result_.days.push_back(original_rows[static_cast<std::size_t>(each.first)]);
      if (test_->on_day) {
        test_->on_day(static_cast<std::size_t>(each.first + each.rows - past_->sales.count()) + test_->days);
      }
    }
    result_.chosen = cards_[chosen].record();
    result_.classical = cards_[classical].record();
    result_.mean_demand = cards_[mean_demand].record();
    if (has_deliveries_ && !result_.days.empty()) {
      result_.delivered = delivered_.record();
    }
    return std::move(result_);
  }

 private:
  enum : std::size_t { chosen, classical, mean_demand };

  [[nodiscard]] plan solve_with(const plan_solver& solver, const scenarios& expected) const {
    return budget_->spent() ? plan{.status = budget_->state()}
                            : solver(*shop_, expected, budget_->remaining());
  }

  /// False if the backtest must end.
  bool plan_and_score(const planned_run& run) {
    std::vector<scenarios> expected;
    std::vector<Eigen::VectorXd> orders;
    bool out_of_reach = false;
    for (std::size_t policy = 0; policy < policies_.size(); ++policy) {
      expected.push_back(policies_[policy](censored_.empty() ? *past_ : censored_[policy].seen(), run));
      plan found = solve_with(policy == chosen ? solvers_->chosen : solvers_->most_profit, expected.back());
      if (policy == chosen && found.status == status::infeasible && found.best_attainable) {
        out_of_reach = true;
        found = solve_with(aim_.profit_floor ? solvers_->most_profit : solvers_->least_cvar, expected.back());
      }
      if (!accept(found)) {
        return false;
      }
      orders.push_back(std::move(found.orders));
    }
    const Eigen::RowVectorXd demand = past_->sales.demand().middleRows(run.first, run.rows).colwise().sum();
    for (std::size_t policy = 0; policy < policies_.size(); ++policy) {
      cards_[policy].add(orders[policy], expected[policy], demand);
      if (test_->closed_loop) {
        censored_[policy].sell(*shop_, run, orders[policy]);
      }
    }
    score_deliveries(run, expected[chosen], demand);
    result_.days_out_of_reach += out_of_reach ? 1 : 0;
    return true;
  }

  bool accept(const plan& found) {
    if (found.status != status::optimal &&
        (found.status != status::within_gap || result_.status == status::optimal)) {
      result_.status = found.status;
    }
    return found.orders.size() > 0 && !was_interrupted(found.status);
  }

  /// The shop's orders are taken to be those that give the stock it had.
  void score_deliveries(const planned_run& run, const scenarios& expected, const Eigen::RowVectorXd& demand) {
    if (!has_deliveries_) {
      return;
    }
    Eigen::VectorXd orders = past_->delivered.middleRows(run.first, run.rows).colwise().sum();
    for (Eigen::Index column = 0; const product& item : shop_->products) {
      double& units = orders[column];
      has_deliveries_ = has_deliveries_ && (!std::isnan(units) || std::isnan(demand[column]));
      units = std::fmax(0.0, (units - item.on_hand) / item.yield);
      ++column;
    }
    delivered_.add(orders, expected, demand);
  }

  const assortment* shop_;
  const daily_history* past_;
  weighted_objective aim_;
  const backtest_options* test_;
  const backtest_solvers* solvers_;
  const shared_budget* budget_;
  std::array<run_policy, 3> policies_;
  std::vector<scorecard> cards_;
  std::vector<censored_history> censored_;  ///< Empty, or one for each policy.
  scorecard delivered_;
  bool has_deliveries_;
  backtest_result result_;
};

NEWSVENDOR_ENTRY backtest_result run_backtest(const assortment& shop, const daily_history& past,
                                              const weighted_objective& aim, const backtest_options& test,
                                              const backtest_solvers& solvers, const solve_options& options) {
  const shared_budget budget(options);
  validate_backtest(shop, past, test);
  const day_list usable = usable_days(past, test.weighting, past.sales.count());
  require(test.days < usable.size(), "days", test.days,
          "must be below the " + number_text(usable.size()) + " days of history, to leave some to plan from");
  const daily_history days = history_of(past, usable);
  return backtest_run(shop, days, aim, test, solvers, budget).run(usable);
}

}  // namespace detail
}  // namespace newsvendor
