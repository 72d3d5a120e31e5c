#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "planner/core/wording.hpp"
#include "planner/input/table/table.hpp"
#include "planner/input/text/apostrophe.hpp"
#include "planner/input/text/numbering.hpp"

namespace planner::reading {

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

inline void note_totals_row(file_log& log, std::size_t line) {
  log.note(fmt::format("left out the totals row on line {}", line));
}

/// Reads a column in which each row names something new, such as a product or a limit.
class unique_names {
 public:
  unique_names(const table& rows, std::size_t column, std::string_view noun)
      : rows_(rows), column_(column), noun_(noun) {}

  /// With a `shop`, the name is SHOP/NAME.
  std::string read(const std::string& shop = {}) {
    std::string name = name_in_shop(shop, read_name(rows_, column_, noun_));
    const auto [earlier, is_new] = names_.add(folded(name));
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
