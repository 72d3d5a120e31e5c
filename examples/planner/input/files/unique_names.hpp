#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "planner/core/wording.hpp"
#include "planner/input/table/columns.hpp"
#include "planner/input/text/apostrophe.hpp"
#include "planner/input/text/labels.hpp"
#include "planner/input/text/numbering.hpp"

// The column that names what each row of a shop's file is about.

namespace planner::reading {

/// Without a heading of the role, the names are under "name" or "id", or are a frame's index, which has none.
inline std::size_t take_name_column(const table& rows, columns& free, const role& wanted) {
  std::optional<std::size_t> column = free.take(wanted);
  column = column ? column : free.take({wanted.name, "name id"});
  if (!column && rows.headings().front().empty() && !free.is_empty(0)) {
    rows.log().note(fmt::format("read each {} from column 1, which has no heading", wanted.name));
    return free.take_column(0);
  }
  return column ? *column : free.require(wanted);
}

/// Throws if the cell is empty.
inline std::string read_name(const table& rows, std::size_t column, std::string_view noun) {
  if (rows[column].empty()) {
    throw rows.unexpected(column, fmt::format("the name of a {}", noun));
  }
  return std::string(without_apostrophe(rows[column]));
}

inline std::string name_in_shop(const std::string& shop, const std::string& name) {
  return shop.empty() ? name : shop + '/' + name;
}

inline std::string unknown_product(std::string_view name, const name_index& products) {
  return found_but_expected(name, "a product that the products file lists") +
         suggestion(name, products.names());
}

/// Passes over rows of totals, and returns whether a row is left, which is then whole. Such a row says
/// "Total" in place of its name, or else in its first filled cell. A product, limit or supplier can be called
/// so too, which `is_entry` tells by other evidence.
template <std::predicate Evidence>
bool reach_entry(table& rows, std::size_t name_column, const Evidence& is_entry) {
  for (; rows.has_row(); rows.advance()) {
    std::size_t label = name_column;
    for (std::size_t column = 0; rows[label].empty() && column < rows.row().size(); ++column) {
      label = column;
    }
    const std::string_view text = rows[label];
    const bool says_total = std::ranges::any_of(text, is_letter) && mentions_total(text) &&
                            (is_total_label(text) || ends_in_total(text));
    if (!says_total || (label == name_column && is_entry())) {
      rows.require_whole_row();
      return true;
    }
    rows.log().note(fmt::format("left out the totals row on line {}", rows.line()));
  }
  return false;
}

/// Reads a column in which each row names something new, such as a product or a limit.
class unique_names {
 public:
  unique_names(const table& rows, std::size_t column, std::string_view noun)
      : rows_(rows), column_(column), noun_(noun) {}

  /// With a `shop`, the name is SHOP/NAME.
  std::string read(const std::string& shop = {}) {
    std::string name = name_in_shop(shop, read_name(rows_, column_, noun_));
    const auto [earlier, is_new] = names_.add(rows_.identity_of(name));
    if (!is_new) {
      throw rows_.log().error(rows_.place_of(column_),
                              fmt::format("the {0} {1} is repeated from line {2}, but each {0} may have only "
                                          "one row",
                                          noun_, in_quotes(name), lines_[earlier]));
    }
    lines_.push_back(rows_.line());
    return name;
  }

 private:
  const table& rows_;
  std::size_t column_;
  std::string_view noun_;
  text_numbering names_;
  std::vector<std::size_t> lines_;
};

}  // namespace planner::reading
