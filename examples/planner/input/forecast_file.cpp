#include "planner/input/forecast_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <span>
#include <tuple>

#include <newsvendor/demand/quantile_forecast.hpp>

#include "planner/core/wording.hpp"
#include "planner/input/files/forecast_columns.hpp"
#include "planner/input/files/forecast_rows.hpp"
#include "planner/input/read_table.hpp"

namespace planner {
namespace reading {
namespace {

using std::chrono::sys_days;

/// The cells of one product on one day, by their keys.
using cell_run = std::span<const forecast_cell>;

std::optional<sys_days> first_covered_day(const forecast_rows& found, const forecast_request& request,
                                          file_log& log) {
  if (found.days.empty()) {
    if (request.cover_days > 1) {
      throw log.error("has no dates, which --cover-days needs");
    }
    if (request.for_date) {
      log.note("has no dates, so it is taken to be for --for-date");
    }
    return request.for_date;
  }
  const std::set<sys_days> days(found.days.begin(), found.days.end());
  const std::string span = days.size() == 1 ? date_text(*days.begin())
                                            : date_text(*days.begin()) + " to " + date_text(*days.rbegin());
  // Prophet's file opens with the past, so the first day is no default.
  if (!request.for_date && std::cmp_greater(days.size(), request.cover_days)) {
    throw log.error(fmt::format("is a forecast for {}; choose the day with --for-date", span));
  }
  const sys_days first = request.for_date.value_or(*days.begin());
  for (std::chrono::days step{0}; step.count() < request.cover_days; ++step) {
    if (!days.contains(first + step)) {
      throw log.error(
          fmt::format("is a forecast for {}, and has no row for {}", span, date_text(first + step)));
    }
  }
  return first;
}

/// Keeps the covered days and numbers them from 0. Gives a run for each product and day, in that order.
std::vector<cell_run> covered_runs(forecast_rows& found, std::optional<sys_days> first, std::size_t days,
                                   const file_log& log) {
  std::vector<forecast_cell>& cells = found.cells;
  if (!found.days.empty()) {
    for (forecast_cell& cell : cells) {
      cell.day = found.days[cell.day] < *first
                     ? days
                     : static_cast<std::size_t>((found.days[cell.day] - *first).count());
    }
    std::erase_if(cells, [&](const forecast_cell& cell) { return cell.day >= days; });
  }
  std::ranges::sort(cells, {}, [](const forecast_cell& cell) {
    return std::tuple(cell.product, cell.day, cell.key, cell.line);
  });
  std::vector<cell_run> runs;
  auto next = cells.begin();
  for (std::size_t run = 0; run < found.products.size() * days; ++run) {
    const auto subject = [&] {
      const std::string& name = found.products[run / days];
      return (name.empty() ? "" : " of " + in_quotes(name)) +
             (found.days.empty() ? "" : " for " + date_text(*first + std::chrono::days(run % days)));
    };
    const auto start = next;
    for (; next != cells.end() && next->product * days + next->day == run; ++next) {
      if (std::isnan(next->value)) {
        throw log.error(next->line, fmt::format("the forecast{} has an empty cell", subject()));
      }
      if (next != start && next[-1].key == next->key) {
        throw log.error(next->line,
                        next[-1].line == next->line
                            ? fmt::format("two columns are both for {}", next->key)
                            : fmt::format("the forecast{} is repeated from line {}, but expected one "
                                          "for each product and whole day",
                                          subject(), next[-1].line));
      }
    }
    if (next == start) {
      throw log.error("has no forecast" + subject());
    }
    runs.emplace_back(start, next);
  }
  return runs;
}

void take_paths(const forecast_rows& found, const std::vector<cell_run>& runs, given_forecast& given,
                file_log& log) {
  const std::size_t days = runs.size() / found.products.size();
  const cell_run model = runs.front();
  given.layout = counted(model.size(), "sample path");
  given.paths.setZero(std::ssize(model), std::ssize(found.products));
  for (std::size_t run = 0; run < runs.size(); ++run) {
    if (!std::ranges::equal(runs[run], model, {}, &forecast_cell::key, &forecast_cell::key)) {
      throw log.error(
          runs[run].front().line,
          fmt::format("these samples are not numbered as those from line {}, but each product and day "
                      "needs the same paths",
                      model.front().line));
    }
    for (Eigen::Index path = 0; const forecast_cell& cell : runs[run]) {
      given.paths(path++, static_cast<Eigen::Index>(run / days)) += std::max(cell.value, 0.0);
    }
  }
  if (!given.paths.allFinite()) {
    throw log.error("the samples are too large to add up");
  }
  if (found.products.size() > 1) {
    log.note(
        "took the samples with one number for one joint outcome; if the tool drew each product alone, they "
        "are independent, which understates the shop's risk");
  }
}

void take_quantiles(const forecast_rows& found, const std::vector<cell_run>& runs, given_forecast& given,
                    file_log& log) {
  if (runs.size() > found.products.size()) {
    throw log.error(
        "holds quantiles, which do not add up over days; for --cover-days, give sample paths, or "
        "forecast the days' total and leave the flag out");
  }
  given.layout = counted(runs.front().size(), "quantile");
  std::vector<std::size_t> crossing;
  for (const cell_run run : runs) {
    std::vector<double> values;
    std::ranges::transform(run, std::back_inserter(values), &forecast_cell::value);
    if (!std::ranges::is_sorted(values)) {
      std::ranges::sort(values);
      crossing.push_back(run.front().line);
    }
    std::vector<newsvendor::quantile_forecast::point> points;
    for (const forecast_cell& cell : run) {
      points.push_back({.probability = cell.key, .value = values[points.size()]});
    }
    try {
      const newsvendor::quantile_forecast forecast(points);
      const demand_spec spec{forecast,
                             stated_range{forecast.stated_range().min, forecast.stated_range().max}};
      given.marginals.push_back(values.front() < 0 ? clipped_at(0, spec) : spec);
      given.quantiles.push_back(std::move(points));
    } catch (const newsvendor::invalid_argument& fault) {
      throw log.error(run.front().line, fault.what());
    }
  }
  if (!crossing.empty()) {
    std::ranges::sort(crossing);
    log.note(fmt::format("sorted the quantiles that cross on {}", lines_text(crossing)));
  }
}

}  // namespace
}  // namespace reading

bool is_forecast_file(const source& file, const read_options& options) {
  using namespace reading;
  if (!file.can_reopen) {
    return false;
  }
  bool is_forecast = false;
  try {
    file_log log(file.name);
    read_table(file, options, log, is_forecast_heading, [&](table& rows, number_reader& /*numbers*/) {
      // A row of sales such as 0.1,0.9 can pass for a header.
      const bool has_words = std::ranges::any_of(rows.headings(), [](const std::string& heading) {
        return std::ranges::any_of(heading, is_letter);
      });
      is_forecast = (has_words || rows.header_line() == 1 || forecast_date_column(rows)) &&
                    (is_forecast_header(rows.headings()) || holds_wide_paths(rows));
    });
  } catch (const input_error&) {
    return false;  // The reader of sales says what is wrong.
  }
  return is_forecast;
}

given_forecast read_forecast(const source& file, const std::vector<std::string>& products,
                             const forecast_request& request, const read_options& options) {
  using namespace reading;
  if (const std::optional<double> width = request.interval_width; width && !(*width > 0 && *width < 1)) {
    throw input_error(fmt::format("interval_width is {}, but must lie in (0, 1)", *width));
  }
  const name_index wanted(products);
  file_log log(file.name);
  forecast_rows found;
  read_table(file, options, log, is_forecast_heading, [&](table& rows, number_reader& numbers) {
    found = read_forecast_rows(rows, numbers, wanted, options, request.interval_width);
  });
  if (products.empty() && found.products.size() > 1 && !request.every_product) {
    throw log.error(fmt::format("forecasts {}; choose one, as in --column {}",
                                listed_in_quotes(found.products), in_quotes(found.products.front())));
  }
  given_forecast given{.date = first_covered_day(found, request, log), .products = found.products};
  const std::vector<cell_run> runs =
      covered_runs(found, given.date, static_cast<std::size_t>(request.cover_days), log);
  (found.has_paths ? take_paths : take_quantiles)(found, runs, given, log);
  const auto negative =
      std::ranges::count_if(found.cells, [](const forecast_cell& cell) { return cell.value < 0; });
  if (negative > 0) {
    log.note(fmt::format("read demand below zero as no sales, in {}",
                         counted(static_cast<std::size_t>(negative), "cell")));
  }
  given.notes = log.notes();
  given.warnings = log.warnings();
  return given;
}

}  // namespace planner
