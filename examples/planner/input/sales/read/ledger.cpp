#include "planner/input/sales/read/ledger.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace planner::reading {

void check_cells(std::size_t days, std::size_t products, std::size_t most_cells, const file_log& log) {
  if (days * products > most_cells) {
    throw log.error(fmt::format("{} days of {} products are more than the limit of {} cells", days, products,
                                most_cells));
  }
}

void sales_ledger::check_size() const {
  check_cells(part_.history.days.size(), std::max(listed_, part_.products.size()), most_cells_, rows_.log());
}

std::size_t sales_ledger::open_day(std::size_t day) {
  raw_history& history = part_.history;
  row_of_.resize(std::max(row_of_.size(), day + 1), none);
  row_of_[day] = static_cast<std::uint32_t>(history.days.size());
  history.days.push_back(static_cast<std::uint32_t>(day));
  history.facts.emplace_back();
  std::ranges::fill(history.features.add_row(), empty_cell);
  std::ranges::fill(history.weights.add_row(), empty_cell);
  check_size();
  return row_of_[day];
}

std::size_t sales_ledger::open_product(std::size_t product) {
  column_of_.resize(std::max(column_of_.size(), product + 1), none);
  column_of_[product] = static_cast<std::uint32_t>(part_.products.size());
  part_.products.push_back(product);
  check_size();
  return column_of_[product];
}

bool sales_ledger::is_worth_posting() const {
  constexpr std::size_t most_new_cells_per_sale = 16;
  const growing_matrix& demand = part_.history.demand;
  const std::size_t cells = part_.history.days.size() * std::max(demand.columns(), part_.products.size());
  return pending_.size() * most_new_cells_per_sale >= cells - demand.rows() * demand.columns();
}

void sales_ledger::post() {
  raw_history& history = part_.history;
  if (const std::size_t needed = part_.products.size(); needed > history.demand.columns()) {
    // Widening copies the matrix, so it doubles, and takes its full width while the copy is still small.
    constexpr std::size_t last_step = 8;
    const std::size_t doubled = std::max(needed, 2 * history.demand.columns());
    history.set_products(listed_ > 0 && last_step * doubled > listed_ ? listed_ : doubled, no_row);
  }
  while (history.demand.rows() < history.days.size()) {
    std::ranges::fill(history.demand.add_row(), no_row);
    for (growing_matrix& cells : history.layers) {
      std::ranges::fill(cells.add_row(), empty_cell);
    }
  }
  for (const entry& each : pending_) {
    if (each.layer == demand_layer) {
      history.demand[each.row][each.column] += each.value + 0.0;  // A "-0" must not pass for `no_row`.
    } else {
      add_to_layer(each.layer, history.layer(each.layer)[each.row][each.column], each.value);
    }
  }
  pending_.clear();
}

}  // namespace planner::reading
