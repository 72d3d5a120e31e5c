#include "planner/commands/past_days.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <newsvendor/history/diagnostics.hpp>

#include "planner/input/text/wording.hpp"
#include "planner/output/sentences.hpp"

namespace planner {
namespace {

/// With fewer days in the tail, one odd day moves the plan. Just under 10, as 200·(1 − 0.95) need not be 10.
constexpr double fewest_days_in_tail = 9.95;

/// Days whose weight is less than this share of the tail cannot sway a plan.
constexpr double negligible_share_of_tail = 0.01;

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

bool can_sway(double weight, const background& about) {
  return weight > negligible_share_of_tail * (1 - beta_of(about.asked.objective));
}

}  // namespace

history_request needs_of(const request& asked) {
  return {.dates_matter = depends_on_dates(asked.days),
          .order_matters = asked.command == command::backtest,
          .since = asked.days.since,
          .features = asked.days.features};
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
  warn_of_zeros(weighted, products, about);
  warn_of_thin_tail(nv::days_in_tail(weighted, beta_of(asked_.objective)), "in the history",
                    "use more history or a lower --beta", about);
}

void past_days::warn_of_zeros(const nv::scenarios& weighted, const std::vector<std::string>& products,
                              background& about) const {
  if (!asked_.days.skip_closed_days) {
    warn_of_closed_days(weighted, about);
  }
  warn_of_late_starters(weighted, products, about);
  std::vector<std::string> unsold;
  for (const Eigen::Index product : nv::unsold_products(weighted)) {
    unsold.push_back(products[static_cast<std::size_t>(product)]);
  }
  if (!unsold.empty()) {
    about.warnings.push_back(fmt::format("{} sold nothing on the days used, which counts as no demand.",
                                         reading::listed_in_quotes(unsold)));
  }
}

std::string past_days::name_of_day(Eigen::Index row) const {
  const std::optional<std::chrono::sys_days> date = date_of_day(row);
  return date ? date_text(*date) : fmt::format("day {}", row + 1);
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

void past_days::warn_of_closed_days(const nv::scenarios& weighted, background& about) const {
  std::vector<std::string> names;
  double weight = 0;
  for (const Eigen::Index row : nv::closed_days(weighted)) {
    names.push_back(name_of_day(row));
    weight += weighted.probability(row);
  }
  if (!names.empty() && (!asked_.days.half_life || can_sway(weight, about))) {
    about.warnings.push_back(fmt::format(
        "Nothing sold on {} ({}), and such days pass for the worst ones. If the shop was closed, add "
        "--skip-closed-days.",
        reading::counted(names.size(), "day"), reading::listed(names)));
  }
}

void past_days::warn_of_late_starters(const nv::scenarios& weighted, const std::vector<std::string>& products,
                                      background& about) const {
  constexpr std::size_t most_names = 40;
  std::vector<nv::late_starter> late = nv::late_starters(weighted);
  std::erase_if(late, [&](const nv::late_starter& one) { return !can_sway(one.weight_before, about); });
  if (late.empty()) {
    return;
  }
  std::ranges::stable_sort(late, std::greater{}, &nv::late_starter::first_sale);
  std::vector<std::string> names;
  for (std::size_t index = 0; index < std::min(late.size(), most_names); ++index) {
    names.push_back(fmt::format("{} until {}",
                                reading::in_quotes(products[static_cast<std::size_t>(late[index].product)]),
                                name_of_day(late[index].first_sale)));
  }
  if (late.size() > most_names) {
    names.push_back(fmt::format("and {} more", late.size() - most_names));
  }
  const std::string latest = name_of_day(late.front().first_sale);
  about.warnings.push_back(fmt::format(
      "The history of {} opens with a long run of zeros, which count as days without demand and lower the "
      "order: {}. "
      "If sales had not begun, {}.",
      reading::counted(late.size(), "product"), fmt::join(names, ", "),
      history_.dates.empty() ? "remove the rows before " + latest + ", or add dates and use --since"
                             : "add --since " + latest));
}

void warn_of_thin_tail(double days_in_tail, std::string_view among, std::string_view remedy,
                       background& about) {
  if (days_in_tail < fewest_days_in_tail) {
    const std::string count = fmt::format("{:.2g}", days_in_tail);
    about.warnings.push_back(fmt::format(
        "The tail is thin: {} {} come to only {} {}, so chance shapes their figures. For 10 or more, {}.",
        worst_days(about.asked.objective), among, count, count == "1" ? "day" : "days", remedy));
  }
}

}  // namespace planner
