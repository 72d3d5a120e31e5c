#include "planner/input/sales/usable_days.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "planner/core/wording.hpp"
#include "planner/input/sales/absent_days.hpp"
#include "planner/input/sales/stock_marks.hpp"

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
  log.note(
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

/// The rows that the history keeps.
row_order choose_days(const raw_history& raw, const std::vector<std::string>& names,
                      const demand_query& query, sales_history& history, file_log& log) {
  row_order order = raw.every_row();
  if (query.request.since) {
    drop_days_before(*query.request.since, raw, order, log);
  }
  if (!raw.dates.empty()) {
    report_equal_dates(raw, order, query.needs_order(), log);
    keep_calendar(raw, order, history);
    if (!query.options.absent_days && history.last_date) {
      report_absent_days(
          {raw.dates.begin() + order.front(), std::ranges::upper_bound(raw.dates, *history.last_date)},
          query.is_survey(), log);
    }
  }
  if (query.is_survey() && history.last_date) {
    if (const std::size_t ahead =
            std::erase_if(order, [&](std::uint32_t row) { return raw.dates[row] > *history.last_date; })) {
      log.note(fmt::format("left out {} after the last sale, with empty cells", counted(ahead, "day")));
    }
  }
  const auto has_gap = [&](std::uint32_t row) {
    return has_empty_cell(raw.demand[row]) || has_empty_cell(raw.features[row]);
  };
  if (query.request.keeps_gaps || query.is_survey()) {
    report_gaps_kept(raw, order, history, log);
  } else if (std::ranges::any_of(order, has_gap)) {
    report_late_starts(raw, names, order, log);
    drop_days_with_gaps(raw, names, query.request, order, log);
  }
  return order;
}

}  // namespace

sales_history usable_days(raw_history raw, const std::vector<std::string>& names, const demand_query& query,
                          file_log& log) {
  for (std::size_t row = 0; row < raw.facts.size(); ++row) {
    if (!raw.facts[row].has_sales) {
      std::ranges::fill(raw.demand[row], empty_cell);
    }
  }
  if (query.options.absent_days == absent_days_rule::zero) {
    fill_absent_days(raw, query.options.limits, log);
  }
  raw.days = row_order();  // For a single product, they take half as much memory as the demand.
  sales_history history;
  raw.reorder(choose_days(raw, names, query, history, log));
  history.demand = raw.demand.release();
  history.dates = std::move(raw.dates);
  move_features(raw, query.request, history, log);
  if (raw.weights.columns() > 0) {
    history.weights = raw.weights.release().col(0);
    if (history.weights.maxCoeff() == 0) {
      throw log.error("the weight of every day is 0, but expected at least one above 0");
    }
  }
  if (raw.has_sums) {
    if (query.request.keeps_gaps) {
      blank_days_before_first_rows(history.demand);
    }
    settle_sums(history.demand, log);
  }
  mark_sold_out(raw, history, log);
  return history;
}

}  // namespace planner::reading
