#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <newsvendor/history/backtest_result.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/explanations.hpp>
#include <newsvendor/multi/plan.hpp>

#include "planner/arguments/request.hpp"
#include "planner/input/history.hpp"
#include "planner/output/csv.hpp"

// What the commands found, for the text, the JSON, the CSV and the page to show.

namespace planner {

/// The days that an answer rests on.
struct days_used {
  std::size_t count = 0;
  std::optional<std::chrono::sys_days> first{};
  std::optional<std::chrono::sys_days> last{};
  std::optional<std::chrono::sys_days> planned{};
};

/// What every answer has beside its figures.
struct background {
  request asked{};
  std::optional<days_used> days{};
  std::vector<std::string> notes{};     ///< What was left out or assumed.
  std::vector<std::string> warnings{};  ///< Why the answer may mislead.
};

struct inspect_answer {
  background about{};
  sales_survey survey{};
};

/// Stands for a figure that does not exist. It is shown as "n/a" or null.
inline constexpr double no_figure = std::numeric_limits<double>::quiet_NaN();

/// How an order or a plan does.
struct outlook {
  double objective = no_figure;
  double expected_profit = no_figure;
  double value_at_risk = no_figure;
  double cvar = no_figure;
  double tail_profit = no_figure;  ///< On the least profitable 1 − beta of days, whatever the loss.
  double expected_penalty = no_figure;
  double tail_penalty = no_figure;
  double expected_total_cost = no_figure;
  double chance_of_loss = no_figure;
  double fill_rate = no_figure;
  double shortfall = no_figure;
  double maximal_loss = no_figure;
};

struct scored_order {
  double order = 0;
  outlook figures{};
  double expected_sales = no_figure;
  double expected_leftovers = no_figure;
  double expected_shortage = no_figure;
};

/// How fast the best order moves with one parameter.
struct order_rate {
  std::string parameter{};
  double rate = 0;
};

struct order_answer {
  background about{};
  nv::status status = nv::status::optimal;  ///< Of the best order.
  std::optional<double> best_attainable{};
  bool distribution_free = false;  ///< Then the only figure is the expected profit, and it is a guarantee.
  std::optional<scored_order> given{};  ///< By --at.
  std::optional<scored_order> best{};
  std::optional<scored_order> classical{};
  std::vector<order_rate> sensitivity{};
};

/// What the answers for a whole shop share.
struct shop_answer {
  background about{};
  nv::assortment shop{};
  csv_dialect dialect{};
  nv::status status = nv::status::optimal;
  double solve_seconds = 0;
  std::optional<double> best_attainable{};
  nv::conflict conflict{};
};

struct scored_plan {
  Eigen::VectorXd orders{};
  outlook figures{};
  Eigen::VectorXd expected_demand{};  ///< For each product.
  Eigen::VectorXd profits{};          ///< For each day of the history.
};

struct plan_answer : shop_answer {
  nv::plan proof{};
  std::optional<scored_plan> chosen{};
  std::optional<scored_plan>
      classical{};                  ///< Unset if it is the chosen plan, or if there was no time for it.
  Eigen::VectorXd probabilities{};  ///< For each day of the history.
  std::vector<nv::limit_effect> effects{};
  bool effects_ignore_packs = false;
  std::vector<nv::plan> frontier{};  ///< For the report. It ignores packs.
};

struct frontier_answer : shop_answer {
  std::vector<nv::plan> points{};
  std::optional<nv::plan> chosen{};  ///< If an objective was given.
};

struct backtest_answer : shop_answer {
  nv::backtest_result result{};
  std::vector<std::string> day_names{};  ///< For each scored day: its date, or else its number.
};

inline bool has_packs(const nv::assortment& shop) {
  return std::ranges::any_of(shop.products, [](const nv::product& item) { return item.pack_size > 0; });
}

}  // namespace planner
