#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "planner/input/sales/assign/layout.hpp"
#include "planner/input/sales/assign/profile.hpp"
#include "planner/input/sales/assign/vocabulary.hpp"

// What the steps of `assign_roles` share. A choice, its explanation and any hint all come from here.

namespace planner::reading {

using column_list = std::vector<std::size_t>;

constexpr double decimal_rounding = 1e-9;  ///< The relative error of decimals in binary.

/// One table's profiles, its columns that have no role yet, and the layout so far.
class evidence {
 public:
  evidence(const table& sampled, const sales_query& asked)
      : rows(sampled),
        query(asked),
        free(sampled, asked.products, asked.options.map),
        profiles_(sampled.headings().size()) {}

  const table& rows;
  const sales_query& query;
  columns free;
  sales_layout layout;

  /// A column is profiled when it is first asked about, as a listed product's own column never is.
  const column_profile& operator[](std::size_t column) const;

  [[nodiscard]] bool is_mapped(sales_role part) const { return free.is_mapped(role_of(part)); }
  [[nodiscard]] bool maps_baskets() const {
    return is_mapped(sales_role::basket) && !headed(sales_role::basket).empty();
  }
  /// The columns that --map gives the role, or else the free ones with its headings that are no product's.
  [[nodiscard]] column_list headed(sales_role part) const;
  /// The free columns that have a heading and are no product's.
  [[nodiscard]] column_list unclaimed() const;

  /// Gives the column its role, and records why. Without a reason, it is the heading or --map.
  std::size_t assign(sales_role part, std::size_t column, std::string_view reason = "");
  /// Records what a column was taken for.
  void explain(std::size_t column, std::string_view finding);

  [[nodiscard]] input_error refusal(std::string_view what) const {
    return rows.log().error(rows.header_line(), what);
  }
  /// For a role that no column surely plays. It offers the flag for a single candidate, and chooses none of
  /// several.
  [[nodiscard]] input_error doubt(sales_role part, const column_list& candidates,
                                  std::string_view otherwise = "") const;
  [[nodiscard]] std::string with_examples(const column_list& shown) const;

 private:
  mutable std::vector<std::unique_ptr<column_profile>> profiles_;
};

/// Keeps the columns that pass the test, unless none does.
template <std::predicate<std::size_t> Test>
void prefer(column_list& choices, Test test) {
  if (std::ranges::any_of(choices, test)) {
    std::erase_if(choices, std::not_fn(test));
  }
}

// dates.cpp

/// The columns that could tell a row's day: none, one, or several that the evidence cannot tell apart.
column_list date_candidates(const evidence& table);
/// Assigns the date or its three parts, and the time and the receipt. If the day `matters`, a doubt is
/// refused.
void assign_stamps(evidence& table, bool matters);
/// For a long table without dates, takes the day from its title or name. Throws if there is none.
void assign_stated_day(evidence& table, bool is_one_of_many);
/// The free columns that each hold a day, as in a pivot table; none if the rows hold the days.
column_list day_columns(const evidence& table);
/// A date, "d_17", "week 3", "Mon", "3-Mar" or a number.
bool could_head_a_day(const std::string& heading);
/// For each sampled row, a text that is the same for rows of one day. It is empty for a row of no day.
std::vector<std::string> sampled_days(const evidence& table, const column_list& date);
/// Whether a day, which these columns tell, stands in several rows.
bool repeats_days(const evidence& table, const column_list& date);

// names.cpp

/// The columns that the evidence says name the products, the best first.
column_list name_columns(const evidence& table);
/// Assigns the first of them, or all that --map gives, with any code and variant.
void assign_names(evidence& table, column_list found);
/// Throws if a table that was taken for wide seems to have a row for each product, under an unknown heading.
void refuse_unread_names(const evidence& table);

// baskets.cpp

/// Set if the names are lists of items, as in "2 x Scone, 1 x Tea". Throws if they only might be.
std::optional<basket_style> basket_style_of(const evidence& table, std::optional<std::size_t> quantity);

// figures.cpp

struct finding {
  figure kind = figure::unexplained;
  std::string_view reason{};
};

/// What a column of numbers holds. Where `headings_are_products`, a heading counts for less.
finding figure_in(const evidence& table, std::size_t column, bool headings_are_products);
/// What the words of the heading alone say.
figure figure_by_words(const evidence& table, std::size_t column, bool headings_are_products);
/// The unclaimed columns that hold this kind of figure.
column_list columns_of(const evidence& table, figure kind, bool headings_are_products);
/// Says what each column of numbers without a role was taken for.
void explain_the_rest(evidence& table, bool headings_are_products);

// money.cpp

enum class sign { none, faint, clear };

/// Whether most products' figures are multiples of an amount such as 4.35, as takings are and weights are
/// not.
bool holds_multiples_of_prices(const evidence& table, std::size_t column);
/// Whether the money of one product varies as it does where rows hold different numbers of units.
bool varies_as_takings(const evidence& table, std::size_t column);
input_error money_error(const evidence& table, std::size_t column);
/// How far the contents of a column such as "Sales" or "Amount" show it to be money.
sign sign_of_money(const evidence& table, std::size_t column);
/// Throws if a column such as "Sales" or "Amount" is money by its contents, and warns if it may be.
void weigh_doubtful_figure(const evidence& table, std::size_t column);
/// Throws if the caption of a pivot table says that it adds up money, as "Sum of Net Sales" does.
void refuse_pivot_of_money(const evidence& table);

// quantity.cpp and product_columns.cpp

/// Assigns the quantity of a long table, or none if each row is a unit, with its unit, refunds and money.
void assign_long_figures(evidence& table);
/// Assigns the products' columns of a wide table.
void assign_wide_figures(evidence& table);

// ../read/standing.cpp

/// Assigns the flags, statuses and types of event that tell voids and refunds.
void assign_standings(evidence& table);

}  // namespace planner::reading
