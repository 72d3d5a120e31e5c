#include "planner/input/sales/select.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "planner/core/wording.hpp"
#include "planner/input/sales/read/ledger.hpp"

namespace planner::reading {
namespace {

using std::chrono::sys_days;
constexpr std::chrono::days one_day{1};
constexpr std::chrono::days one_week{7};

/// A day or a week; or none if the rows are months, which open or close on their dates.
std::optional<std::chrono::days> step_of(std::span<const sys_days> dates) {
  const auto day_of_month = [](sys_days day) { return std::chrono::year_month_day(day).day(); };
  const auto is_monthly = [&](sys_days day) { return day_of_month(day) == day_of_month(dates.front()); };
  const auto ends_month = [&](sys_days day) { return day_of_month(day + one_day) == std::chrono::day(1); };
  if (std::ranges::all_of(dates, is_monthly) || std::ranges::all_of(dates, ends_month)) {
    return std::nullopt;
  }
  const auto is_weekly = [&](sys_days day) { return (day - dates.front()).count() % one_week.count() == 0; };
  return dates.size() > 2 && std::ranges::all_of(dates, is_weekly) ? one_week : one_day;
}

/// A shop closes on set weekdays, for a few longer breaks, and on holidays, which are under a tenth of the
/// rest.
bool look_like_closing_days(std::span<const sys_days> dates, std::chrono::days step) {
  constexpr std::size_t least_to_doubt = 3;
  constexpr std::chrono::days time_between_breaks{120};
  const auto is_break = [&](std::size_t index) { return dates[index + 1] - dates[index] > 7 * step; };
  std::ptrdiff_t breaks = 0;
  for (std::size_t index = 0; index + 1 < dates.size(); ++index) {
    breaks += is_break(index) ? 1 : 0;
  }
  const bool has_few_breaks = breaks <= 1 + std::ssize(dates) * step / time_between_breaks;
  std::array<std::size_t, 7> present{};
  std::array<std::size_t, 7> absent{};
  for (std::size_t index = 0; index + 1 < dates.size(); ++index) {
    ++present[std::chrono::weekday(dates[index]).c_encoding()];
    for (sys_days day = dates[index] + step; day < dates[index + 1] && !(has_few_breaks && is_break(index));
         day += step) {
      ++absent[std::chrono::weekday(day).c_encoding()];
    }
  }
  ++present[std::chrono::weekday(dates.back()).c_encoding()];
  const std::size_t busiest = std::ranges::max(present);
  std::size_t unexplained = 0;
  for (std::size_t weekday = 0; weekday < present.size(); ++weekday) {
    const bool is_closed = 4 * present[weekday] < busiest && (busiest > 1 || dates.size() >= 4);
    unexplained += is_closed ? 0 : absent[weekday];
  }
  return unexplained < least_to_doubt || 10 * unexplained < dates.size() + unexplained;
}

}  // namespace

void fill_absent_days(raw_history& history, const size_limits& limits, file_log& log) {
  std::size_t past = history.rows();
  while (past > 0 && !history.has_sales(past - 1)) {
    --past;
  }
  const std::vector<sys_days> dates(history.dates.begin(),
                                    history.dates.begin() + static_cast<std::ptrdiff_t>(past));
  const std::optional<std::chrono::days> step = past > 1 ? step_of(dates) : std::nullopt;
  if (!step) {
    if (past > 1) {
      log.note("has a row for each month, so --absent-days zero added none");
    }
    return;
  }
  check_cells(static_cast<std::size_t>((dates.back() - dates.front()) / *step) + 1, history.demand.columns(),
              limits.cells, log);
  const std::size_t rows = history.rows();
  for (std::size_t index = 0; index + 1 < past; ++index) {
    for (sys_days day = dates[index] + *step; day < dates[index + 1]; day += *step) {
      std::ranges::fill(history.add_row(), 0);
      history.dates.push_back(day);
    }
  }
  if (history.rows() == rows) {
    return;
  }
  if (history.weights.columns() > 0) {
    throw log.error(
        "has a weight for each day, so --absent-days zero cannot add days, which would have none");
  }
  log.note(fmt::format("read {} without a row as having sold nothing",
                       counted(history.rows() - rows, *step == one_day ? "day" : "week")));
  history.days.clear();
  history.lines.resize(history.lines.empty() ? 0 : history.rows());
  history.facts.resize(history.facts.empty() ? 0 : history.rows(), {.has_sales = true});
  row_order order = history.every_row();
  std::ranges::stable_sort(order, {}, [&](std::uint32_t row) { return history.dates[row]; });
  history.reorder(order);
}

void report_absent_days(std::span<const sys_days> dates, bool always, file_log& log) {
  const std::optional<std::chrono::days> even_step = dates.size() > 1 ? step_of(dates) : std::nullopt;
  if (!even_step) {
    return;
  }
  const std::chrono::days step = *even_step;
  const auto gap =
      std::ranges::adjacent_find(dates, [&](sys_days day, sys_days next) { return next - day > step; });
  if (gap == dates.end()) {
    return;
  }
  std::vector<sys_days> different(dates.begin(), dates.end());
  different.erase(std::unique(different.begin(), different.end()), different.end());
  const std::string_view unit = step == one_day ? "days" : "weeks";
  const std::string facts = fmt::format("has rows on {} of the {} {} from {} to {}", different.size(),
                                        (dates.back() - dates.front()) / step + 1, unit,
                                        date_text(dates.front()), date_text(dates.back()));
  if (!look_like_closing_days(different, step)) {
    log.warn(
        fmt::format("{}. The absent {}, such as {}, were left out as closed, but do not look so. If nothing "
                    "sold on them, give --absent-days zero; if the shop was closed, --absent-days closed",
                    facts, unit, date_text(*gap + step)));
  } else if (always) {
    log.note(facts + ", and the others were left out as closed");
  }
}

}  // namespace planner::reading
