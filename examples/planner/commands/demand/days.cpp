#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <newsvendor/forecast/daily_history.hpp>
#include <newsvendor/history/diagnostics.hpp>
#include <newsvendor/history/runs.hpp>

#include "planner/commands/demand/demand.hpp"

namespace planner {
namespace {

/// For a forecast, the rows after the last sales hold only the features of days to come.
Eigen::Index rows_before(const sales_history& history, const day_choice& choice) {
  std::optional<std::chrono::sys_days> end = choice.for_date;
  if (choice.forecast && history.last_date) {
    end = std::min(end.value_or(std::chrono::sys_days::max()), *history.last_date + std::chrono::days{1});
  }
  if (!end) {
    return history.demand.rows();
  }
  const Eigen::Index rows = std::ranges::lower_bound(history.dates, *end) - history.dates.begin();
  if (rows == 0) {
    throw input_error(fmt::format("--for-date is {}, but the history has no earlier day: it starts on {}",
                                  date_text(*end), date_text(history.dates.front())));
  }
  return rows;
}

nv::daily_history earlier_days(const sales_history& history, const request& asked) {
  const Eigen::Index rows = rows_before(history, asked.days);
  const auto sales = history.demand.topRows(rows);
  nv::daily_history days{.sales = history.weights.size() == 0
                                      ? nv::scenarios(sales)
                                      : nv::scenarios(sales, history.weights.head(rows))};
  if (needs_of(asked).needs_order() && !history.dates.empty()) {  // Otherwise dates may repeat.
    days.dates.assign(history.dates.begin(), history.dates.begin() + rows);
  }
  const auto copy = [&](const auto& cells, auto& member) {
    if (cells.size() > 0) {
      member = cells.topRows(rows);
    }
  };
  copy(history.features, days.features);
  copy(history.sold_out, days.sold_out);
  copy(history.delivered, days.delivered);
  add_regressors(history, days);
  return days;
}

/// Equal weights are left out, as the solver is then faster.
template <nv::dense_matrix Matrix>
nv::scenarios with_weights(Matrix&& sales, Eigen::VectorXd weights) {
  return (weights.array() == 1).all() ? nv::scenarios(std::forward<Matrix>(sales))
                                      : nv::scenarios(std::forward<Matrix>(sales), std::move(weights));
}

/// " with --since 2024-12-24 and --same-weekday", or nothing.
std::string narrowing_flags(const day_choice& choice) {
  std::vector<std::string> flags;
  if (choice.since) {
    flags.push_back("--since " + date_text(*choice.since));
  }
  if (choice.skip_closed_days) {
    flags.emplace_back("--skip-closed-days");
  }
  if (choice.same_weekday) {
    flags.emplace_back("--same-weekday");
  }
  return flags.empty() ? "" : " with " + listed(flags);
}

}  // namespace

history_request needs_of(const request& asked) {
  const day_choice& choice = asked.days;
  return {.dates_matter = choice.for_date || choice.since || choice.same_weekday || choice.half_life ||
                          !choice.skipped.empty(),
          .order_matters = asked.command == command::backtest || choice.cover_days > 1,
          .since = choice.since,
          .features = choice.features,
          .keeps_gaps = choice.forecast,
          .sold_out = asked.sold_out,
          .in_stock = asked.in_stock,
          .delivered = asked.delivered};
}

bool has_weekly_rows(const sales_history& history) {
  return !history.dates.empty() && history.dates.front() < history.dates.back() &&
         nv::days_per_row({.sales = nv::scenarios(history.demand), .dates = history.dates}) > 1;
}

void refuse_products_as_features(const day_choice& choice, const std::vector<std::string>& products) {
  const auto found = std::ranges::find_first_of(choice.features, products);
  if (choice.forecast && found != choice.features.end()) {
    throw input_error(fmt::format(
        "--features names the product \"{}\", but a feature must be known before the day's sales are",
        *found));
  }
}

void leave_out_skipped_days(sales_history& history, const day_choice& choice,
                            std::vector<std::string>& notes) {
  const bool skips_closed =
      choice.skip_closed_days && (choice.forecast || choice.cover_days > 1) && !history.dates.empty();
  if (choice.skipped.empty() && !skips_closed) {
    return;
  }
  for (const std::chrono::sys_days day : choice.skipped) {
    if (!std::ranges::binary_search(history.dates, day)) {
      notes.push_back(fmt::format("--skip-days: {} is not among the days that were read", date_text(day)));
    }
  }
  std::vector<Eigen::Index> kept;
  std::vector<std::chrono::sys_days> dates;
  for (Eigen::Index row = 0; const std::chrono::sys_days day : history.dates) {
    const auto sales = history.demand.row(row).array();
    const bool closed = skips_closed && (sales == 0).any() && !(sales > 0).any();
    if (!closed && std::ranges::count(choice.skipped, day) == 0) {
      kept.push_back(row);
      dates.push_back(day);
    }
    ++row;
  }
  if (kept.empty()) {
    throw input_error(fmt::format("{} leaves no day of the history",
                                  choice.skipped.empty() ? "--skip-closed-days" : "--skip-days"));
  }
  const auto keep_rows = [&](auto& cells) {
    if (cells.rows() > 0) {
      cells = cells(kept, Eigen::indexing::all).eval();
    }
  };
  keep_rows(history.demand);
  keep_rows(history.weights);
  keep_rows(history.features);
  keep_rows(history.sold_out);
  keep_rows(history.delivered);
  std::ranges::for_each(history.features_by_product, keep_rows);
  history.last_date = history.last_date.value_or(history.dates.back());
  history.dates = std::move(dates);
}

past_days::past_days(const sales_history& history, const request& asked)
    : history_(history), asked_(asked), days_(earlier_days(history, asked)) {}

nv::day_weighting past_days::weighting() const {
  const day_choice& choice = asked_.days;
  return {.since = choice.since,
          .skip_closed_days = choice.skip_closed_days,
          .same_weekday = choice.same_weekday,
          .neighbours =
              choice.features.empty() || choice.forecast ? std::nullopt : std::optional(choice.neighbours),
          .half_life = choice.half_life};
}

nv::scenarios past_days::for_planned_day() const {
  const int cover_days = asked_.days.cover_days;
  if (cover_days == 1) {
    return with_weights(history_.demand.topRows(days_.sales.count()),
                        weights_for(days_, planned_date(), planned_features()));
  }
  const nv::daily_history runs = [&] {
    try {
      return nv::sum_runs(days_, cover_days);
    } catch (const nv::invalid_argument& error) {
      throw input_error(fmt::format("--cover-days is {}, but {}", cover_days, error.rule()));
    }
  }();
  return with_weights(Eigen::MatrixXd(runs.sales.demand()),
                      weights_for(runs, planned_date(), planned_features()));
}

nv::scenarios past_days::for_past_day(Eigen::Index row) const {
  return with_weights(
      history_.demand.topRows(days_.sales.count()),
      weights_for(days_, date_of_day(row),
                  days_.features.size() > 0 ? Eigen::VectorXd(days_.features.row(row)) : Eigen::VectorXd()));
}

Eigen::VectorXd past_days::weights_for(const nv::daily_history& days,
                                       std::optional<std::chrono::sys_days> date,
                                       Eigen::VectorXd features) const {
  try {
    return nv::day_weights(
        days, weighting(),
        {.date = days.dates.empty() ? std::nullopt : date, .features = std::move(features)});
  } catch (const nv::invalid_argument& error) {
    throw input_error(fmt::format("there is no day to plan {}from{}: {}", date ? date_text(*date) + " " : "",
                                  narrowing_flags(asked_.days), error.what()));
  }
}

void past_days::describe(const nv::scenarios& weighted, const std::vector<std::string>& products,
                         background& about) const {
  days_used& used = about.days.emplace(days_used{
      .planned = planned_date(), .weekly = has_weekly_rows(history_), .run_length = asked_.days.cover_days});
  for (Eigen::Index row = 0; row < weighted.count(); ++row) {
    if (weighted.probability(row) > 0) {
      used.last = date_of_day(row);
      used.first = used.count++ == 0 ? used.last : used.first;
    }
  }
  warn_of_zeros(weighted, history_, products, about);
  warn_of_outlying_sales(asked_.days.cover_days == 1 ? weighted : days_.sales, history_, about);
  // Runs that overlap share their days, so they count for fewer.
  const int overlap = asked_.days.same_weekday ? (asked_.days.cover_days + 6) / 7 : asked_.days.cover_days;
  warn_of_thin_tail(nv::days_in_tail(weighted, beta_of(asked_.objective)) / overlap, "in the history",
                    "use more history or a lower --beta", about);
  recommend_forecast(days_, history_, about);
}

std::optional<std::chrono::sys_days> past_days::date_of_day(Eigen::Index row) const {
  return history_.dates.empty() ? std::nullopt : std::optional(history_.dates[static_cast<std::size_t>(row)]);
}

std::optional<std::chrono::sys_days> past_days::planned_date() const {
  if (asked_.days.for_date || history_.dates.empty()) {
    return asked_.days.for_date;
  }
  return history_.last_date.value_or(history_.dates.back()) + std::chrono::days{1};
}

Eigen::VectorXd past_days::planned_features() const {
  const std::vector<std::optional<double>>& given = asked_.days.feature_values;
  if (given.empty() || given.front()) {  // All are given, or none.
    Eigen::VectorXd values(std::ssize(given));
    std::ranges::transform(given, values.begin(), [](const std::optional<double>& value) { return *value; });
    return values;
  }
  const auto left_out = history_.features_of_days_left_out.find(*planned_date());
  if (left_out != history_.features_of_days_left_out.end()) {
    return Eigen::VectorXd::Map(left_out->second.data(), std::ssize(left_out->second));
  }
  const Eigen::Index row = days_.sales.count();
  if (row == history_.demand.rows() || date_of_day(row) != planned_date()) {
    throw input_error(fmt::format(
        "--features gives no values, and the history has no row for {} that gives them; write {}=VALUE",
        date_text(*planned_date()), asked_.days.features.front()));
  }
  return history_.features.row(row);
}

planned_demand::planned_demand(const sales_history& history, const std::optional<given_forecast>& given,
                               background& about)
    : history_(history), about_(about), scenarios_(scenarios_for(given)) {}

nv::scenarios planned_demand::scenarios_for(const std::optional<given_forecast>& given) {
  if (history_.demand.size() == 0) {
    return joint_scenarios(*given, std::nullopt, about_);
  }
  const past_days& past = past_.emplace(history_, about_.asked);
  if (about_.asked.days.forecast) {
    return about_.forecast.emplace(forecast_for_planned_day(past.days(), history_, about_)).demand;
  }
  return given ? joint_scenarios(*given, past.for_planned_day(), about_) : past.for_planned_day();
}

void planned_demand::describe(const nv::assortment& shop) const {
  if (about_.forecast) {
    describe_forecast(past_->days(), history_, shop.names, about_);
  } else if (!about_.given) {
    past_->describe(scenarios_, shop.names, about_);
  }
  warn_of_stock_ahead(history_, shop, about_);
}

}  // namespace planner
