#include "planner/commands/past_days.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <newsvendor/history/diagnostics.hpp>

#include "planner/commands/day_warnings.hpp"
#include "planner/input/text/wording.hpp"

namespace planner {
namespace {

bool depends_on_dates(const day_choice& choice) {
  return choice.for_date || choice.since || choice.same_weekday || choice.half_life;
}

Eigen::Index rows_before(const sales_history& history, const request& asked) {
  if (!asked.days.for_date) {
    return history.demand.rows();
  }
  const Eigen::Index rows =
      std::ranges::lower_bound(history.dates, *asked.days.for_date) - history.dates.begin();
  if (rows == 0) {
    throw input_error(fmt::format("--for-date is {}, but the history has no earlier day: it starts on {}",
                                  date_text(*asked.days.for_date), date_text(history.dates.front())));
  }
  return rows;
}

nv::daily_history earlier_days(const sales_history& history, const request& asked) {
  const Eigen::Index rows = rows_before(history, asked);
  const auto sales = history.demand.topRows(rows);
  nv::daily_history days{.sales = history.weights.size() == 0
                                      ? nv::scenarios(sales)
                                      : nv::scenarios(sales, history.weights.head(rows))};
  if (depends_on_dates(asked.days)) {  // Otherwise dates may repeat.
    days.dates.assign(history.dates.begin(), history.dates.begin() + rows);
  }
  if (!asked.days.features.empty()) {
    days.features = history.features.topRows(rows);
  }
  return days;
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
  return flags.empty() ? "" : " with " + reading::listed(flags);
}

}  // namespace

history_request needs_of(const request& asked) {
  return {.dates_matter = depends_on_dates(asked.days) || !asked.days.skipped.empty(),
          .order_matters = asked.command == command::backtest,
          .since = asked.days.since,
          .features = asked.days.features};
}

void leave_out_skipped_days(sales_history& history, const day_choice& choice,
                            std::vector<std::string>& notes) {
  const std::vector<std::chrono::sys_days>& skipped = choice.skipped;
  if (skipped.empty()) {
    return;
  }
  for (const std::chrono::sys_days day : skipped) {
    if (!std::ranges::binary_search(history.dates, day)) {
      notes.push_back(fmt::format("--skip-days: {} is not among the days that were read", date_text(day)));
    }
  }
  const auto is_skipped = [&](std::chrono::sys_days day) { return std::ranges::count(skipped, day) > 0; };
  std::vector<Eigen::Index> kept;
  for (Eigen::Index row = 0; row < history.demand.rows(); ++row) {
    if (!is_skipped(history.dates[static_cast<std::size_t>(row)])) {
      kept.push_back(row);
    }
  }
  if (kept.empty()) {
    throw input_error("--skip-days leaves no day of the history");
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
  std::erase_if(history.dates, is_skipped);
}

past_days::past_days(const sales_history& history, const request& asked)
    : history_(history), asked_(asked), days_(earlier_days(history, asked)) {}

nv::day_weighting past_days::weighting() const {
  const day_choice& choice = asked_.days;
  return {.since = choice.since,
          .skip_closed_days = choice.skip_closed_days,
          .same_weekday = choice.same_weekday,
          .neighbours = choice.features.empty() ? std::nullopt : std::optional(choice.neighbours),
          .half_life = choice.half_life};
}

nv::scenarios past_days::for_planned_day() const { return weighted_for(planned_date(), planned_features()); }

nv::scenarios past_days::for_past_day(Eigen::Index row) const {
  return weighted_for(date_of_day(row), days_.features.size() > 0 ? Eigen::VectorXd(days_.features.row(row))
                                                                  : Eigen::VectorXd());
}

nv::scenarios past_days::weighted_for(std::optional<std::chrono::sys_days> date,
                                      Eigen::VectorXd features) const {
  Eigen::VectorXd weights;
  try {
    weights =
        nv::day_weights(days_, weighting(),
                        {.date = days_.dates.empty() ? std::nullopt : date, .features = std::move(features)});
  } catch (const nv::invalid_argument& error) {
    throw input_error(fmt::format("there is no day to plan {}from{}: {}", date ? date_text(*date) + " " : "",
                                  narrowing_flags(asked_.days), error.what()));
  }
  const auto sales = history_.demand.topRows(days_.sales.count());
  return (weights.array() == 1).all() ? nv::scenarios(sales) : nv::scenarios(sales, std::move(weights));
}

void past_days::describe(const nv::scenarios& weighted, const std::vector<std::string>& products,
                         background& about) const {
  days_used& used = about.days.emplace(days_used{.planned = planned_date()});
  for (Eigen::Index row = 0; row < weighted.count(); ++row) {
    if (weighted.probability(row) > 0) {
      used.last = date_of_day(row);
      used.first = used.count++ == 0 ? used.last : used.first;
    }
  }
  warn_of_zeros(weighted, history_, products, about);
  warn_of_thin_tail(nv::days_in_tail(weighted, beta_of(asked_.objective)), "in the history",
                    "use more history or a lower --beta", about);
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
  const std::vector<double>& values = asked_.days.feature_values;
  if (values.size() == asked_.days.features.size()) {
    return Eigen::VectorXd::Map(values.data(), std::ssize(values));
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

}  // namespace planner
