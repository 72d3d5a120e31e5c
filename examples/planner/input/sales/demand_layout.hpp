#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "planner/input/sales/demand_query.hpp"
#include "planner/input/table/table.hpp"

namespace planner::reading {

enum class demand_form {
  wide,         ///< The rows tell the days, and the headings the products.
  long_form,    ///< The rows tell both.
  days_across,  ///< The rows tell the products, and the headings the days.
};

/// A column and the role that it plays.
struct cast_column {
  role part;
  std::size_t column = 0;
};

struct demand_layout {
  demand_form form = demand_form::wide;
  std::vector<std::size_t> date{};  ///< None, one, or the year, the month and the day. A long file has some.
  std::vector<std::size_t> name{};  ///< Together they name a row's product. A wide file has none.
  /// A column for each product or each day. A long file has one, or none if each row is a unit.
  std::vector<std::size_t> quantities{};
  std::vector<std::size_t> products{};  ///< In a wide file with names given, the product of each of those.
  /// For a wide file that lacks a product's column, which another file may have.
  std::string missing_column_hint{};
  std::optional<std::size_t> shop{};
  std::optional<std::size_t> receipt{};
  std::optional<std::size_t> time{};
  std::optional<std::size_t> refunds{};
  std::optional<std::size_t> weight{};
  std::optional<cast_column> money{};    ///< The price or the takings.
  std::vector<cast_column> standings{};  ///< They tell voids and refunds.
  std::vector<cast_column> stock{};      ///< They tell when a product ran out.
  std::vector<std::size_t> features{};
  bool dates_go_on = false;    ///< In a long file, an empty date is the one above it.
  bool names_go_on = false;    ///< And so is an empty name.
  bool has_stamps = false;     ///< Times or receipt numbers show that a row is one sale, not a day's.
  bool adds_rows = true;       ///< False for a wide file in which each row is a day.
  bool empty_is_zero = false;  ///< In a wide file of receipts, or a pivot table.
  std::vector<column_choice> choices{};  ///< For `inspect` to show.
};

heading_test demand_headings(const demand_query& query);

/// Tells the form of a file and finds its columns, from the header and the first rows.
demand_layout find_demand_layout(const table& rows, const demand_query& query);

}  // namespace planner::reading
