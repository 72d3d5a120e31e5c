#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <newsvendor/forecast/demand_forecast.hpp>
#include <newsvendor/history/backtest_result.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/explanations.hpp>
#include <newsvendor/multi/limit_effects.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/single/solution.hpp>

#include "planner/core/request.hpp"
#include "planner/core/sales.hpp"
#include "planner/core/wording.hpp"

// What the commands found, for the text, the JSON, the CSV and the page to show.

namespace planner {

/// A spreadsheet splits columns and reads numbers by its owner's conventions.
struct csv_dialect {
  char separator = ',';
  bool decimal_comma = false;
};

/// The days that an answer rests on.
struct days_used {
  std::size_t count = 0;
  std::optional<std::chrono::sys_days> first{};
  std::optional<std::chrono::sys_days> last{};
  std::optional<std::chrono::sys_days> planned{};
  bool weekly = false;  ///< Whether the rows lie whole weeks apart.
  int run_length = 1;   ///< Above 1, the days are the first ones of runs of this many.

  [[nodiscard]] std::string_view row_noun() const { return weekly ? "week" : "day"; }

  /// So many calendar days as the rows that they reach: "3 days", or "1 week".
  [[nodiscard]] std::string span_words(int days) const {
    return counted(static_cast<std::size_t>(weekly ? (days + 6) / 7 : days), row_noun());
  }
};

struct forecast_used {
  nv::demand_forecast demand;
  std::vector<std::string> features{};  ///< A name for each column of the reasons.
  std::size_t sell_outs = 0;            ///< How many sales were learnt from as lower bounds.
  // Shaped as the band of recent days.
  Eigen::MatrixXd recent_sales{};
  Eigen::ArrayXX<bool> recently_sold_out{};
};

/// How another tool's forecast was used.
struct given_forecast_used {
  std::string layout{};
  std::string method{};  ///< Empty, unless quantiles had to be joined.
};

/// What every answer has beside its figures.
struct background {
  request asked{};
  std::optional<days_used> days{};
  std::optional<forecast_used> forecast{};
  std::optional<given_forecast_used> given{};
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
  double fees = 0;  ///< Delivery fees and fixed costs, for a plan.
};

struct scored_order {
  double order = 0;
  outlook figures{};
  double expected_sales = no_figure;
  double expected_leftovers = no_figure;
  double expected_shortage = no_figure;
  double service_level = no_figure;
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
  nv::order_conflict conflict{};
  std::optional<scored_order> without_floors{};  ///< The best order, were there no floors on service.
};

/// The rules of one kind in a conflict.
struct named_rules_of_kind {
  nv::rule_kind kind = nv::rule_kind::limit;
  std::vector<std::string> names{};  ///< Of the limits, products or suppliers.
};

/// What the answers for a whole shop share.
struct shop_answer {
  background about{};
  nv::assortment shop{};
  csv_dialect dialect{};
  std::size_t notes_on_files = 0;  ///< How many of the notes, from the first, are about the shop's files.
  nv::status status = nv::status::optimal;
  double solve_seconds = 0;
  std::optional<double> best_attainable{};
  std::vector<named_rules_of_kind> conflict{};  ///< Empty, or an entry for each kind that can conflict.
  std::string failed_shop{};                    ///< Under --each-shop, the first that has no plan.
};

struct scored_plan {
  Eigen::VectorXd orders{};
  outlook figures{};
  nv::plan_figures details{};
};

/// The orders of `plan --at`.
struct own_plan {
  scored_plan scored{};
  std::vector<nv::rule_breach> breaches{};
  std::vector<nv::order_change> changes{};
};

/// One shop's part in the plan of a chain.
struct shop_summary {
  std::string name{};
  std::size_t products = 0;
  double units = 0;
  outlook figures{};
  std::optional<nv::status> status{};  ///< If the shop has a plan of its own.
};

struct plan_answer : shop_answer {
  nv::plan proof{};
  std::optional<scored_plan> chosen{};
  /// Unset if it is the chosen plan, or if there was no time for it.
  std::optional<scored_plan> classical{};
  Eigen::VectorXd probabilities{};  ///< For each day of the history.
  nv::limit_study limits{};
  std::optional<nv::service_cost> floors{};  ///< If there are floors on service.
  std::optional<own_plan> own{};
  /// Empty unless the products are in several shops, or --each-shop is given.
  std::vector<shop_summary> shops{};
  std::vector<nv::plan> frontier{};  ///< For the report. It ignores packs, minimums and fees.
  std::string lp{};                  ///< The whole model in MPS format, if it is wanted.
};

struct frontier_answer : shop_answer {
  std::vector<nv::plan> points{};
  std::optional<nv::plan> chosen{};       ///< If an objective was given.
  std::optional<plan_answer> reported{};  ///< The plan that a report shows, unless its search ended too soon.
};

struct backtest_answer : shop_answer {
  nv::backtest_result result{};
  std::vector<std::string> day_names{};        ///< For each scored day: its date, or else its number.
  std::vector<std::chrono::sys_days> dates{};  ///< Empty, or one for each scored day.
};

inline std::string name_within_shop(const product_survey& item) {
  return item.name.substr(item.shop.empty() ? 0 : item.shop.size() + 1);
}

inline bool has_floor(const nv::product& item) {
  return item.min_service_level > 0 || item.min_fill_rate > 0;
}

inline bool has_packs(const nv::assortment& shop) {
  return std::ranges::any_of(shop.products, [](const nv::product& item) { return item.pack_size > 0; });
}

}  // namespace planner
