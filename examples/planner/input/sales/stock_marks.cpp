#include "planner/input/sales/select.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/core/wording.hpp"

namespace planner::reading {
namespace {

void read_stock_file(const source_list& files, sales_role measure, std::size_t layer, sales_query query,
                     sales_reading& sales) {
  raw_history& days = sales.days;
  query.measure = measure;
  query.features.clear();
  query.reads_stock = query.reads_prices = false;
  query.needs_dates = !days.dates.empty();
  query.options.sheet_is_optional = true;
  std::erase_if(query.options.map, [](const column_choice& choice) { return choice.heading.empty(); });
  if (!query.has_names() && !query.is_one_product) {
    query.name_products(sales.names);
  }
  sales_reading stock = read_sales_files(files, query);
  if (stock.open_date_order && query.needs_dates) {
    throw input_error(*stock.open_date_order);
  }
  if (days.dates.empty() && stock.days.rows() != days.rows()) {
    throw stock.log.error(
        fmt::format("has {}, and the demand {}; without dates, they must have the same days",
                    counted(stock.days.rows(), "day"), days.rows()));
  }
  std::size_t unmatched = 0;
  for (std::size_t from = 0; from < stock.days.rows(); ++from) {
    std::size_t row = from;
    if (!days.dates.empty()) {
      row = static_cast<std::size_t>(std::ranges::lower_bound(days.dates, stock.days.dates[from]) -
                                     days.dates.begin());
      if (row == days.rows() || days.dates[row] != stock.days.dates[from]) {
        ++unmatched;
        continue;
      }
    }
    for (std::size_t product = 0; product < sales.names.size(); ++product) {
      if (const double value = stock.days.demand[from][product]; !is_no_row(value) && !std::isnan(value)) {
        double& cell = days.layer(layer)[row][product];
        cell = layer == sold_out_layer ? std::fmax(cell, value) : value;
      }
    }
  }
  if (unmatched > 0 && unmatched == stock.days.rows()) {
    stock.log.warn(
        fmt::format("has none of the days of the demand, which runs from {} to {}, so it tells nothing",
                    date_text(days.dates.front()), date_text(days.dates.back())));
  } else if (unmatched > 0) {
    stock.log.note(fmt::format("left out {} that the demand does not have", counted(unmatched, "day")));
  }
  add_remarks(sales.survey.history, stock.survey.history.notes, stock.survey.history.warnings);
  add_remarks(sales.survey.history, stock.log.notes(), stock.log.warnings());
}

}  // namespace

void read_stock_files(const sales_query& query, const history_request& request, sales_reading& sales) {
  if (!request.sold_out.empty()) {
    read_stock_file(request.sold_out, sales_role::sold_out, sold_out_layer, query, sales);
  }
  if (!request.in_stock.empty()) {
    read_stock_file(request.in_stock, sales_role::in_stock, sold_out_layer, query, sales);
  }
  if (!request.delivered.empty()) {
    read_stock_file(request.delivered, sales_role::delivered, delivered_layer, query, sales);
  }
}

void mark_sold_out(raw_history& raw, sales_history& history, file_log& log) {
  const day_matrix marks = raw.layers[sold_out_layer].release();
  const day_matrix leftover = raw.layers[leftover_layer].release();
  day_matrix delivered = raw.layers[delivered_layer].release();
  if (marks.size() + leftover.size() + delivered.size() == 0) {
    return;
  }
  const day_matrix& demand = history.demand;
  if (leftover.size() > 0 && delivered.size() == 0) {
    delivered.setConstant(demand.rows(), demand.cols(), empty_cell);
  }
  history.sold_out.setConstant(demand.rows(), demand.cols(), false);
  std::size_t oversold = 0;
  for (Eigen::Index cell = 0; cell < demand.size(); ++cell) {
    constexpr double rounding = 1e-9;  // Of adding decimals in binary.
    const double left = leftover.size() > 0 ? leftover(cell) : empty_cell;
    if (!std::isnan(left) && std::isnan(delivered(cell))) {
      delivered(cell) = demand(cell) + left;
    }
    const double supply = delivered.size() > 0 ? delivered(cell) : empty_cell;
    oversold += demand(cell) > supply * (1 + rounding) ? 1U : 0U;
    const bool ran_out = std::isnan(left) ? demand(cell) >= supply * (1 - rounding) : left == 0;
    history.sold_out(cell) = !std::isnan(demand(cell)) && (ran_out || (marks.size() > 0 && marks(cell) > 0));
  }
  if (oversold > 0) {
    log.note(fmt::format("in {}, more was sold than delivered, which counts as sold out",
                         counted(oversold, "case")));
  }
  if (delivered.size() > 0) {
    history.delivered = std::move(delivered);
  }
}

}  // namespace planner::reading
