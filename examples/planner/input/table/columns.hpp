#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/table/table.hpp"
#include "planner/input/text/names.hpp"

namespace planner::reading {

/// What a column is for, and the headings that say so.
struct role {
  std::string_view name;
  std::string_view headings;  ///< In the form of `heading_key`, between spaces, the surest first.
};

/// A heading made plain, without punctuation or a unit at its end: "Unit Cost (€)" is "unitcost".
std::string heading_key(std::string_view heading);

/// What `heading_key` drops, as folded words: "Cost (€/kg)" has "€" and "kg", and "salvage %" has "%".
std::vector<std::string> unit_words_of(std::string_view heading);

/// The column with this heading, as a user would retype it.
std::optional<std::size_t> column_headed(const table& rows, std::string_view heading);

/// `--map quantity="Units sold"`, as it is typed.
std::string map_flag(const role& wanted, std::string_view heading);

/// Whether a heading names one of the roles or products.
heading_test heading_of(std::vector<role> roles, const name_index& products);

/// Hands out the columns of a table to roles and products, each at most once.
class columns {
 public:
  /// A role that `map` gives a column of this table has no other candidate, and with an empty heading it has
  /// none.
  columns(const table& rows, const name_index& products, const std::vector<column_choice>& map = {});

  /// The free columns that could play the role, the best first. An empty one comes late, and one that bears a
  /// product's name last.
  [[nodiscard]] std::vector<std::size_t> candidates(const role& wanted) const;
  [[nodiscard]] bool names_a_product(std::size_t column) const { return matches_[column].has_value(); }
  [[nodiscard]] bool is_mapped(const role& wanted) const { return mapped_.contains(wanted.name); }
  [[nodiscard]] bool is_empty(std::size_t column) const { return rows_.sample(column).empty(); }

  /// Takes the best candidate. Throws if another has the same heading.
  std::optional<std::size_t> take(const role& wanted);
  /// The same, and throws if there is none.
  std::size_t require(const role& wanted);
  std::size_t take_column(std::size_t column);

  /// Takes the column of each product that has one. Throws if a product has two.
  std::vector<std::optional<std::size_t>> take_products();

  /// The columns that nothing has taken, with or without a heading.
  [[nodiscard]] std::vector<std::size_t> rest() const;
  /// Their headings.
  [[nodiscard]] std::vector<std::string> other_headings() const;

  /// Throws if a free column's heading looks like a slip for an optional role that no column plays.
  void refuse_slips_for(const role& absent) const;
  void note_the_rest_ignored() const;
  [[nodiscard]] input_error repeated(std::size_t first, std::size_t second) const;

 private:
  const table& rows_;
  const name_index& products_;
  std::vector<std::string> keys_;
  std::vector<std::optional<name_index::match>> matches_;
  std::vector<bool> is_taken_;
  std::map<std::string, std::vector<std::size_t>, std::less<>> mapped_;  ///< By role.
};

}  // namespace planner::reading
