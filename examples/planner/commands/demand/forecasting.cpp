#include <fmt/format.h>

#include <algorithm>

#include <newsvendor/forecast/forecaster.hpp>
#include <newsvendor/history/diagnostics.hpp>

#include "planner/commands/demand/demand.hpp"

namespace planner {
namespace {

/// Eight weeks show the weekly pattern, and still leave each day a mark of its own.
constexpr Eigen::Index days_in_band = 56;

/// With fewer days, a forecast rests more on its prior than on the shop.
constexpr Eigen::Index days_worth_a_forecast = 28;

/// The library takes a feature that all products share, and that has no gap, as a single column.
bool is_shop_wide(const day_matrix& feature, Eigen::Index rows) {
  return feature.cols() == 1 && feature.topRows(rows).allFinite();
}

/// A feature's cells in the covered rows, which lie `step` days apart: a column for each product unless they
/// all share it.
Eigen::MatrixXd coming_values(const sales_history& history, std::size_t index, const day_choice& choice,
                              std::chrono::sys_days first, int step) {
  const day_matrix& feature = history.features_by_product[index];
  const std::optional<double> given = choice.feature_values[index];
  Eigen::MatrixXd values = Eigen::MatrixXd::Constant(std::max(1, choice.cover_days / step), feature.cols(),
                                                     given.value_or(no_figure));
  for (int day = 0; !given && day < values.rows(); ++day) {
    const auto rows = std::ranges::equal_range(history.dates, first + std::chrono::days{day * step});
    if (!rows.empty()) {
      values.row(day) = feature.row(rows.begin() - history.dates.begin());
    }
  }
  return values;
}

Eigen::MatrixXd for_each_product(const Eigen::MatrixXd& cells, Eigen::Index products) {
  return cells.replicate(1, products / cells.cols());
}

void append_column(Eigen::MatrixXd& matrix, const Eigen::VectorXd& column) {
  matrix.conservativeResize(column.size(), matrix.cols() + 1);
  matrix.rightCols(1) = column;
}

void add_coming_features(const nv::daily_history& days, const sales_history& history,
                         nv::forecast_target& target, background& about) {
  const day_choice& choice = about.asked.days;
  for (std::size_t index = 0; index < choice.features.size(); ++index) {
    const Eigen::MatrixXd values =
        coming_values(history, index, choice, *target.date, has_weekly_rows(history) ? 7 : 1);
    if (values.row(0).array().isNaN().all()) {
      about.warnings.push_back(fmt::format(
          "The history has no value of {} for {}, so the forecast takes a usual one. Add a row for that day, "
          "or write --features {}=VALUE.",
          in_quotes(choice.features[index]), date_text(*target.date), choice.features[index]));
    }
    if (is_shop_wide(history.features_by_product[index], days.sales.count())) {
      append_column(target.features, values);
    } else {
      target.product_features.push_back(for_each_product(values, days.sales.products()));
    }
  }
}

/// The shop's features first, as the library's reasons have them.
std::vector<std::string> regressor_names(const sales_history& history, const day_choice& choice,
                                         Eigen::Index rows) {
  std::vector<std::string> names;
  for (const bool shop_wide : {true, false}) {
    for (std::size_t index = 0; index < choice.features.size(); ++index) {
      if (is_shop_wide(history.features_by_product[index], rows) == shop_wide) {
        names.push_back(choice.features[index]);
      }
    }
  }
  return names;
}

void refuse_beyond_horizon(const nv::daily_history& days, const sales_history& history,
                           const day_choice& choice) {
  const std::chrono::sys_days last = days.dates.back();
  const std::chrono::sys_days furthest =
      last + std::chrono::days{nv::forecast_horizon * (has_weekly_rows(history) ? 7 : 1)};
  if (choice.for_date > furthest) {
    throw input_error(fmt::format(
        "--for-date is {}, but the history ends on {}, and a forecast reaches {} days further, to {}",
        date_text(*choice.for_date), date_text(last), (furthest - last).count(), date_text(furthest)));
  }
}

void warn_of_constant_sell_outs(const nv::daily_history& days, const std::vector<std::string>& products,
                                background& about) {
  constexpr double nearly_always = 0.9;
  const Eigen::ArrayXX<bool> sold_out = nv::sold_out_cells(days);
  std::vector<std::string> names;
  for (Eigen::Index column = 0; column < sold_out.cols(); ++column) {
    const auto known = static_cast<double>(days.sales.demand().col(column).array().isFinite().count());
    if (static_cast<double>(sold_out.col(column).count()) > nearly_always * known) {
      names.push_back(products[static_cast<std::size_t>(column)]);
    }
  }
  if (!names.empty()) {
    about.warnings.push_back(
        fmt::format("{} sold out on nearly every day, so how much more would sell is a guess. Check that "
                    "--sold-out holds marks, and not what was --delivered.",
                    listed_in_quotes(names)));
  }
}

/// A shop that obeys its orders sells out, and a forecast that takes those sales for demand falls each
/// evening.
void warn_of_unrecorded_stock(const nv::daily_history& days, background& about) {
  constexpr Eigen::Index recent_rows = 7;
  const request& asked = about.asked;
  const bool has_deliveries = days.delivered.size() > 0;
  // A list of sell-outs may rightly be empty for weeks, but a record of deliveries may not.
  const bool is_recorded =
      !asked.sold_out.empty() || !asked.in_stock.empty() ||
      (has_deliveries
           ? !days.delivered.bottomRows(std::min(recent_rows, days.delivered.rows())).array().isNaN().all()
           : days.sold_out.size() > 0);
  if (!is_recorded) {
    about.warnings.push_back(
        fmt::format("There is no record of stock or sell-outs{}. Obeyed daily, such orders cap sales and "
                    "fall to 0. Record "
                    "date, product and delivered, and give --delivered FILE --objective expected-profit; or "
                    "--sold-out FILE.",
                    has_deliveries ? fmt::format(" in the last {} rows of sales", recent_rows) : ""));
  }
}

void warn_of_sparse_rows(const nv::daily_history& days, background& about) {
  const auto within_a_week = [](auto earlier, auto later) {
    return later - earlier <= std::chrono::weeks{1};
  };
  if (days.dates.size() > 1 && std::ranges::adjacent_find(days.dates, within_a_week) == days.dates.end()) {
    about.warnings.emplace_back(
        "The rows lie over a week apart, but the forecast knows only daily and weekly sales. It is for one "
        "such row, and its date and calendar effects mean little.");
  }
}

void add_recent_sales(const nv::daily_history& days, forecast_used& used) {
  std::vector<Eigen::Index> rows;
  for (const std::chrono::sys_days date : used.demand.recent.dates) {
    rows.push_back(std::ranges::lower_bound(days.dates, date) - days.dates.begin());
  }
  used.recent_sales = days.sales.demand()(rows, Eigen::indexing::all);
  used.recently_sold_out.setConstant(std::ssize(rows), days.sales.products(), false);
  if (const Eigen::ArrayXX<bool> sold_out = nv::sold_out_cells(days); sold_out.size() > 0) {
    used.sell_outs = static_cast<std::size_t>(sold_out.count());
    used.recently_sold_out = sold_out(rows, Eigen::indexing::all);
  }
}

}  // namespace

void add_regressors(const sales_history& history, nv::daily_history& days) {
  const Eigen::Index rows = days.sales.count();
  for (const day_matrix& feature : history.features_by_product) {
    if (is_shop_wide(feature, rows)) {
      append_column(days.features, feature.topRows(rows));
    } else {
      days.product_features.push_back(for_each_product(feature.topRows(rows), days.sales.products()));
    }
  }
}

forecast_used forecast_for_planned_day(const nv::daily_history& days, const sales_history& history,
                                       background& about) {
  const day_choice& choice = about.asked.days;
  nv::forecaster learner({.recent_days = about.asked.wants_report ? days_in_band : 0});
  learner.learn(days);
  nv::forecast_target target{.date = choice.for_date, .cover_days = choice.cover_days};
  refuse_beyond_horizon(days, history, choice);
  try {
    // A skipped day at the end is past all the same, though the forecaster has not seen it.
    if (!target.date && (!choice.features.empty() || history.last_date > days.dates.back())) {
      target.date = std::max(learner.forecast().date,
                             history.last_date.value_or(days.dates.back()) + std::chrono::days{1});
    }
    add_coming_features(days, history, target, about);
    forecast_used used{.demand = learner.forecast(target),
                       .features = regressor_names(history, choice, days.sales.count())};
    add_recent_sales(days, used);
    return used;
  } catch (const nv::invalid_argument& error) {
    throw input_error(
        fmt::format("there is no forecast{}{} from a history that ends on {}: {}",
                    choice.for_date ? " for --for-date " + date_text(*choice.for_date) : "",
                    choice.cover_days > 1 ? fmt::format(" with --cover-days {}", choice.cover_days) : "",
                    date_text(days.dates.back()), error.what()));
  }
}

void describe_forecast(const nv::daily_history& days, const sales_history& history,
                       const std::vector<std::string>& products, background& about) {
  const nv::demand_forecast& demand = about.forecast->demand;
  about.days = {.count = static_cast<std::size_t>(demand.days_learnt),
                .first = days.dates.front(),
                .last = days.dates.back(),
                .planned = demand.date,
                .weekly = has_weekly_rows(history)};
  warn_of_nearly_closed_days(days.sales, history, about);
  warn_of_outlying_sales(days.sales, history, about);
  warn_of_unsold_products(days.sales, products, about);
  warn_of_constant_sell_outs(days, products, about);
  warn_of_unrecorded_stock(days, about);
  warn_of_sparse_rows(days, about);
  if (days.sales.weighted()) {
    about.notes.emplace_back("--forecast weighs the days itself, so the column of weights has no effect");
  }
  if (demand.too_little_history) {
    about.warnings.push_back(fmt::format(
        "There is too little history for a good forecast: {}. Until there are {}, it rests on a "
        "cautious guess at the spread.",
        counted(about.days->count, about.days->weekly ? "week" : "open day"), days_worth_a_forecast));
  } else {
    warn_of_thin_tail(nv::days_in_tail(demand, beta_of(about.asked.objective)), "behind the forecast",
                      "use more history or a lower --beta", about);
  }
}

void recommend_forecast(const nv::daily_history& days, const sales_history& history, background& about) {
  if (const auto sell_outs = static_cast<std::size_t>(nv::sold_out_cells(days).count()); sell_outs > 0) {
    about.warnings.push_back(
        fmt::format("The history has {}, whose sales count here as all the demand, which lowers the order. "
                    "Add --forecast, which takes them as lower bounds.",
                    counted(sell_outs, "sell-out")));
  } else if (has_distinct_dates(history) && days.sales.count() >= days_worth_a_forecast) {
    about.notes.emplace_back(
        "add --forecast to follow the level, weekday and season of these sales; its risk figure is likelier "
        "to come true");
  }
}

}  // namespace planner
