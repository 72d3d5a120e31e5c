#include "planner/input/sales/select.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "planner/core/wording.hpp"

namespace planner::reading {
namespace {

bool has_empty_cell(std::span<const double> cells) {
  return std::ranges::any_of(cells, [](double cell) { return std::isnan(cell); });
}

void drop_days_before(std::chrono::sys_days since, const raw_history& raw, row_order& order,
                      const file_log& log) {
  const std::chrono::sys_days last = raw.dates[order.back()];
  if (last < since) {
    throw log.error(
        fmt::format("--since {} leaves no day: the last is {}", date_text(since), date_text(last)));
  }
  std::erase_if(order, [&](std::uint32_t row) { return raw.dates[row] < since; });
}

void report_equal_dates(const raw_history& raw, const row_order& order, bool order_matters, file_log& log) {
  const auto first = std::ranges::adjacent_find(order, {}, [&](std::uint32_t row) { return raw.dates[row]; });
  if (first == order.end()) {
    return;
  }
  const std::string date = date_text(raw.dates[first[0]]);
  constexpr std::string_view remedy = "to have rows added up, give --overlap add";
  if (order_matters) {
    throw log.error(raw.lines[first[1]], fmt::format("the date {} is repeated from line {}, but each day may "
                                                     "have only one row; {}",
                                                     date, raw.lines[first[0]], remedy));
  }
  // Where dates are repeated throughout, some column that was not understood tells the rows of a day apart.
  constexpr std::size_t few_rows = 8;
  const bool is_the_rule = raw.dates.size() > few_rows &&
                           4 * std::set(raw.dates.begin(), raw.dates.end()).size() < 3 * raw.dates.size();
  (log.*(is_the_rule ? &file_log::warn : &file_log::note))(
      fmt::format("has repeated dates, such as {} on lines {} and {}, and each row was read as a day of "
                  "its own; {}",
                  date, raw.lines[first[0]], raw.lines[first[1]], remedy));
}

/// A product that was added to the range late costs every other product those days too.
void report_late_starts(const raw_history& raw, const std::vector<std::string>& names, const row_order& order,
                        file_log& log) {
  constexpr std::size_t shortest_late_start = 7;
  std::vector<std::string> late;
  std::size_t latest = 0;
  for (std::size_t product = 0; product < names.size(); ++product) {
    const auto first =
        std::ranges::find_if(order, [&](std::uint32_t row) { return !std::isnan(raw.demand[row][product]); });
    if (first == order.end()) {
      throw log.error(fmt::format("every cell of {} is empty, but expected its demand on at least one day",
                                  in_quotes(names[product])));
    }
    if (const auto run = static_cast<std::size_t>(first - order.begin()); run >= shortest_late_start) {
      late.push_back(fmt::format("{} ({} days)", in_quotes(names[product]), run));
      latest = std::max(latest, run);
    }
  }
  if (!late.empty()) {
    const std::string since =
        raw.dates.empty() ? "with a date column, --since" : "--since " + date_text(raw.dates[order[latest]]);
    log.note(
        fmt::format("the history opens with a long run of empty cells for {}, so no product uses those "
                    "days; {} starts after them",
                    listed(late), since));
  }
}

/// The names of the columns that have an empty cell in these rows.
void add_names_with_gaps(const growing_matrix& cells, const std::vector<std::string>& names,
                         const row_order& rows, std::vector<std::string>& found) {
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (std::ranges::any_of(rows, [&](std::uint32_t row) { return std::isnan(cells[row][column]); })) {
      found.push_back(names[column]);
    }
  }
}

void drop_days_with_gaps(const raw_history& raw, const std::vector<std::string>& products,
                         const history_request& request, row_order& order, file_log& log) {
  const auto gaps = std::ranges::stable_partition(order, [&](std::uint32_t row) {
    return !has_empty_cell(raw.demand[row]) && !has_empty_cell(raw.features[row]);
  });
  const row_order dropped(gaps.begin(), gaps.end());
  if (dropped.empty()) {
    return;
  }
  std::vector<std::string> names;
  add_names_with_gaps(raw.demand, products, dropped, names);
  add_names_with_gaps(raw.features, request.features, dropped, names);
  if (dropped.size() == order.size()) {
    throw log.error(fmt::format("every day has an empty cell, for {}; write 0 where nothing was sold",
                                listed_in_quotes(names)));
  }
  std::string first = raw.dates.empty() ? "" : ", from " + date_text(raw.dates[dropped.front()]);
  first += raw.lines.empty() ? "" : fmt::format(" (line {})", raw.lines[dropped.front()]);
  log.note(fmt::format("left out {} of {} with an empty cell for {}{}; write 0 where nothing was sold",
                       counted(dropped.size(), "day"), order.size(), listed_in_quotes(names), first));
  order.resize(order.size() - dropped.size());
}

/// For a forecast, the days before a product's first row are unknown, and not days without demand.
void blank_days_before_first_rows(day_matrix& demand) {
  for (Eigen::Index product = 0; product < demand.cols(); ++product) {
    Eigen::Index first = 0;
    while (first < demand.rows() &&
           (is_no_row(demand(first, product)) || std::isnan(demand(first, product)))) {
      ++first;
    }
    demand.col(product).head(first < demand.rows() ? first : 0).setConstant(empty_cell);
  }
}

void settle_sums(day_matrix& demand, file_log& log) {
  constexpr double rounding = 1e-9;  // Of taking back decimals in binary.
  std::size_t absent = 0;
  std::size_t negative = 0;
  for (double& cell : std::span(demand.data(), static_cast<std::size_t>(demand.size()))) {
    if (std::isinf(cell)) {
      throw log.error("the quantities of one day and product add up to more than a number can hold");
    }
    absent += is_no_row(cell) ? 1U : 0U;
    negative += cell < -rounding ? 1U : 0U;
    cell = cell <= 0 ? 0 : cell;
  }
  if (negative > 0) {
    log.note(fmt::format("in {}, a product's refunds outweigh its sales of the day, which count as 0",
                         counted(negative, "case")));
  }
  if (absent > 0) {
    log.note(
        fmt::format("in {}, a product has no row on a listed day, and so sold 0", counted(absent, "case")));
  }
}

/// What dated rows tell even if they have an empty cell.
void keep_calendar(const raw_history& raw, const row_order& order, sales_history& history) {
  for (const std::uint32_t row : order) {
    if (raw.has_sales(row)) {
      history.last_date = raw.dates[row];
    }
    const std::span<const double> features = raw.features[row];
    if (!features.empty() && !has_empty_cell(features) && has_empty_cell(raw.demand[row])) {
      history.features_of_days_left_out[raw.dates[row]].assign(features.begin(), features.end());
    }
  }
}

void report_gaps_kept(const raw_history& raw, const row_order& order, const sales_history& history,
                      file_log& log) {
  std::size_t cells = 0;
  bool has_sales = false;
  for (const std::uint32_t row : order) {
    has_sales |= raw.has_sales(row);
    if (raw.dates.empty() || raw.dates[row] <= history.last_date) {
      cells += static_cast<std::size_t>(
          std::ranges::count_if(raw.demand[row], [](double cell) { return std::isnan(cell); }));
    }
  }
  if (!has_sales) {
    throw log.error("every cell of demand is empty, but expected sales on at least one day");
  }
  if (cells > 0) {
    log.note(fmt::format("read {} as unknown; write 0 where nothing was sold", counted(cells, "empty cell")));
  }
}

void move_features(raw_history& raw, const history_request& request, sales_history& history,
                   const file_log& log) {
  history.features = raw.features.release();
  for (std::size_t feature = 0; feature < request.features.size(); ++feature) {
    growing_matrix& by_product = raw.layers[first_feature_layer + feature];
    if (request.keeps_gaps) {
      history.features_by_product.push_back(
          raw.features_differ[feature] && by_product.columns() > 0
              ? by_product.release()
              : day_matrix(history.features.col(static_cast<Eigen::Index>(feature))));
    } else if (raw.features_differ[feature]) {
      throw log.error(
          fmt::format("the rows of a day differ in {}; only with --forecast may a feature differ by product",
                      in_quotes(request.features[feature])));
    }
  }
  if (request.keeps_gaps) {
    history.features.resize(history.features.rows(), 0);
  }
}

/// Whether most of what has a record of stock on this day ran out, which ends a day early too.
bool is_sold_out(const raw_history& raw, std::size_t row) {
  std::ptrdiff_t balance = 0;
  for (std::size_t product = 0; product < raw.demand.columns(); ++product) {
    const auto cell = [&](layer which) {
      return raw.layers[which].columns() > 0 ? raw.layers[which][row][product] : empty_cell;
    };
    if (cell(sold_out_layer) > 0 || cell(leftover_layer) == 0 ||
        raw.demand[row][product] >= cell(delivered_layer)) {
      ++balance;
    } else if (!std::isnan(cell(sold_out_layer)) || !std::isnan(cell(leftover_layer)) ||
               !std::isnan(cell(delivered_layer))) {
      --balance;
    }
  }
  return balance > 0;
}

/// An export that was made during opening hours holds only a part of its last day. That day ends well before
/// all comparable ones do: those of its weekday, or all recent ones if those are few.
void leave_out_unfinished_day(const raw_history& raw, const history_request& request,
                              const read_options& options, row_order& order, file_log& log) {
  using namespace std::chrono;
  constexpr std::size_t week = 7;
  constexpr std::size_t recent_days = 8 * week;
  constexpr std::size_t fewest_weekdays = 3;
  if (order.size() <= week || raw.facts.empty() || raw.facts[order.back()].timed_rows == 0) {
    return;
  }
  if (is_sold_out(raw, order.back())) {
    return;
  }
  const day_facts& last = raw.facts[order.back()];
  const sys_days date = raw.dates[order.back()];
  row_order earlier(order.end() - 1 - static_cast<std::ptrdiff_t>(std::min(recent_days, order.size() - 1)),
                    order.end() - 1);
  std::erase_if(earlier, [&](std::uint32_t row) { return raw.facts[row].timed_rows == 0; });
  const auto is_other_weekday = [&](std::uint32_t row) { return weekday(raw.dates[row]) != weekday(date); };
  if (earlier.size() - static_cast<std::size_t>(std::ranges::count_if(earlier, is_other_weekday)) >=
      fewest_weekdays) {
    std::erase_if(earlier, is_other_weekday);
  } else if (earlier.size() < week) {
    return;
  }
  std::ranges::sort(earlier, {}, [&](std::uint32_t row) { return raw.facts[row].last_time; });
  const seconds earliest_close = raw.facts[earlier.front()].last_time;
  const seconds usual_close = raw.facts[earlier[earlier.size() / 2]].last_time;
  const auto is_busier = [&](std::uint32_t row) { return raw.facts[row].timed_rows > last.timed_rows; };
  // Where sales are sparse the last one wanders, and the day must end earlier still.
  if (earliest_close - last.last_time < std::max<seconds>(hours(1), usual_close - earliest_close) ||
      2 * std::ranges::count_if(earlier, is_busier) <= std::ssize(earlier)) {
    return;
  }
  const minutes early = floor<minutes>(usual_close - last.last_time);
  const hh_mm_ss end((last.last_time + options.day_starts.value_or(minutes(0))) % days(1));
  log.warn(
      fmt::format("the last day, {}, stops at {:02}:{:02}, {:.1f} hours before the usual last sale, so no "
                  "plan uses it; export it "
                  "again after closing, or if the shop closed early and it is to count, give --map time=",
                  date_text(date), end.hours().count(), end.minutes().count(),
                  duration<double, hours::period>(early).count()));
  if (!request.keeps_unfinished_day) {
    order.pop_back();
  }
}

/// The rows that the history keeps.
row_order choose_days(const raw_history& raw, const std::vector<std::string>& names, const sales_query& query,
                      const history_request& request, bool is_survey, sales_history& history, file_log& log) {
  row_order order = raw.every_row();
  if (request.since) {
    drop_days_before(*request.since, raw, order, log);
  }
  if (!raw.dates.empty()) {
    report_equal_dates(raw, order, query.needs_dates || request.order_matters, log);
    keep_calendar(raw, order, history);
    if (!query.options.absent_days && history.last_date) {
      report_absent_days(
          {raw.dates.begin() + order.front(), std::ranges::upper_bound(raw.dates, *history.last_date)},
          is_survey, log);
    }
    leave_out_unfinished_day(raw, request, query.options, order, log);
  }
  if (is_survey && history.last_date) {
    if (const std::size_t ahead =
            std::erase_if(order, [&](std::uint32_t row) { return raw.dates[row] > *history.last_date; })) {
      log.note(fmt::format("left out {} after the last sale, with empty cells", counted(ahead, "day")));
    }
  }
  const auto has_gap = [&](std::uint32_t row) {
    return has_empty_cell(raw.demand[row]) || has_empty_cell(raw.features[row]);
  };
  if (request.keeps_gaps || is_survey) {
    report_gaps_kept(raw, order, history, log);
  } else if (std::ranges::any_of(order, has_gap)) {
    report_late_starts(raw, names, order, log);
    drop_days_with_gaps(raw, names, request, order, log);
  }
  return order;
}

}  // namespace

sales_query query_for(const history_request& request, const read_options& options) {
  return {.features = request.features,
          .reads_stock = request.keeps_gaps || request.order_matters,
          .needs_dates = request.needs_dates() || options.absent_days == absent_days_rule::zero,
          .options = options};
}

sales_survey select_days(sales_reading sales, const sales_query& query, const history_request& request,
                         bool is_survey) {
  if (sales.open_date_order && (query.needs_dates || request.order_matters)) {
    throw input_error(*sales.open_date_order);
  }
  if (sales.feature_conflict && !request.keeps_gaps) {
    throw input_error(*sales.feature_conflict);
  }
  read_stock_files(query, request, sales);
  raw_history& raw = sales.days;
  file_log& log = sales.log;
  for (std::size_t row = 0; row < raw.facts.size(); ++row) {
    if (!raw.facts[row].has_sales) {
      std::ranges::fill(raw.demand[row], empty_cell);
    }
  }
  if (query.options.absent_days == absent_days_rule::zero) {
    fill_absent_days(raw, query.options.limits, log);
  }
  raw.days = row_order();  // For a single product, they take half as much memory as the demand.
  sales_history& history = sales.survey.history;
  raw.reorder(choose_days(raw, sales.names, query, request, is_survey, history, log));
  history.names = sales.names;
  history.demand = raw.demand.release();
  history.dates = std::move(raw.dates);
  move_features(raw, request, history, log);
  if (raw.weights.columns() > 0) {
    history.weights = raw.weights.release().col(0);
    if (history.weights.maxCoeff() == 0) {
      throw log.error("the weight of every day is 0, but expected at least one above 0");
    }
  }
  if (raw.has_sums) {
    if (request.keeps_gaps) {
      blank_days_before_first_rows(history.demand);
    }
    settle_sums(history.demand, log);
  }
  mark_sold_out(raw, history, log);
  add_remarks(history, log.notes(), log.warnings());
  return std::move(sales.survey);
}

}  // namespace planner::reading
