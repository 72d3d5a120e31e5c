#pragma once

#include <optional>
#include <string>
#include <vector>

#include "planner/core/sales.hpp"
#include "planner/input/sales/basket.hpp"
#include "planner/input/sales/query.hpp"

// The second stage: the form of a table and the role of each column, from headings and contents together.

namespace planner::reading {

enum class sales_form {
  wide,         ///< The rows tell the days, and the headings the products.
  long_form,    ///< The rows tell both.
  days_across,  ///< The rows tell the products, and the headings the days.
};

struct cast_column {
  sales_role part;
  std::size_t column = 0;
};

struct sales_layout {
  sales_form form = sales_form::wide;
  std::vector<std::size_t> date{};  ///< None, one, or the year, the month and the day.
  std::string stated_day{};         ///< For a long table without dates, the day that its title or name gives.
  std::vector<std::size_t> name{};  ///< Together they name a row's product. A wide table has none.
  /// A column for each product or each day. A long table has one, or none if each row is a unit.
  std::vector<std::size_t> quantities{};
  std::vector<std::size_t> products{};  ///< In a wide table with names given, the product of each of those.
  /// For a wide table that lacks a product's column, which another file may have.
  std::string missing_column_hint{};

  std::optional<std::size_t> shop{};
  std::optional<std::size_t> receipt{};
  std::optional<std::size_t> time{};
  std::optional<std::size_t> clock{};  ///< The column that holds times of day, alone or with their dates.
  std::optional<std::size_t> code{};
  std::optional<std::size_t> unit{};
  std::optional<std::size_t> refunds{};
  std::optional<std::size_t> weight{};
  std::optional<cast_column> money{};    ///< The price or the takings.
  std::vector<cast_column> standings{};  ///< They tell voids and refunds.
  std::vector<cast_column> stock{};      ///< They tell when a product ran out.
  std::vector<std::size_t> features{};

  std::optional<basket_style> baskets{};  ///< Set if a name lists all that a receipt holds.
  std::string stated_unit{};              ///< In the heading of the quantity.

  bool is_clock_in_utc = false;    ///< A heading or a column of zones says so.
  bool has_business_days = false;  ///< The till has already given each sale to its day of trading.
  bool dates_go_on = false;        ///< In a long table, an empty date is the one above it.
  bool names_go_on = false;        ///< And so is an empty name.
  bool has_stamps = false;         ///< Times or receipt numbers show that a row is one sale, not a day's.
  bool adds_rows = true;           ///< False for a wide table in which each row is a day.
  bool empty_is_zero = false;      ///< In a wide table of receipts, or a pivot table.
  bool empty_is_one = false;       ///< Where only weighed goods have a quantity.
  file_survey survey{};            ///< The choices and their evidence, for `inspect` to show.
};

/// Tells the header of a sales file from the lines above it.
heading_test sales_headings(const sales_query& query);

/// Throws where the evidence is weak, with the candidates and a few values of each. The table is still on its
/// first row of sales afterwards. Its name may give its day if it `is_one_of_many`.
sales_layout assign_roles(table& rows, const sales_query& query, bool is_one_of_many);

/// Whether the table has dates, in its rows or as its headings.
bool holds_dates(const table& rows, const sales_query& query);

/// The text of the one day that a line such as "Mar 3, 2025 12:00 AM - Mar 3, 2025 11:59 PM" names. It is
/// empty if the line names no day of sales, and none if it names a longer period.
std::optional<std::string> day_in_title(std::string_view line);

}  // namespace planner::reading
