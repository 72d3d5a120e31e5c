#pragma once

#include "planner/input/sales/read/catalogue.hpp"
#include "planner/input/sales/read/days.hpp"
#include "planner/input/sales/read/ledger.hpp"

// The third stage: the rows under one header, added up by day and product.

namespace planner::reading {

/// What it takes to read the rows under one header.
struct row_source {
  table& rows;
  number_reader& numbers;
  const sales_layout& layout;
  const sales_query& query;
  day_rows& days;
  catalogue& items;

  /// Moves on, and tells whether the new row is under the same header.
  [[nodiscard]] bool advance() const {
    if (days.met_header()) {
      return false;
    }
    rows.advance();
    return rows.has_row() && !rows.follows_header();
  }

  /// A cell of demand, or of the query's measure, in which 1 is sold out. NaN if it is empty.
  [[nodiscard]] double quantity(std::size_t column, std::size_t product) const {
    return query.is_for_sales() ? numbers.quantity(column, product) : stock_cell({query.measure, column});
  }
  [[nodiscard]] double stock_cell(const cast_column& cast) const;
  [[nodiscard]] double weight() const;
};

/// Reads rows that add up to days, as far as the next header: sales, receipts, or products with days as
/// columns.
void read_sale_rows(const row_source& source, sales_part& part);

/// Reads a row for each day, with a column for each product, as far as the next header.
void read_day_rows(const row_source& source, sales_part& part);

}  // namespace planner::reading
