#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "planner/input/sales/assign/evidence.hpp"

// The evidence that each name lists all that a receipt holds.

namespace planner::reading {
namespace {

basket_style likeliest_style(const evidence& table, const column_profile& names) {
  // Bare counts are believed where nearly every item has one, and some cell has several.
  std::size_t items = 0;
  std::size_t counted = 0;
  for (const std::string_view cell : names.different) {
    const std::vector<basket_line> lines = split_basket(cell, {.has_bare_counts = true}, table.query);
    items += lines.size();
    counted += static_cast<std::size_t>(std::ranges::count_if(lines, &basket_line::is_counted));
  }
  basket_style style{.has_bare_counts = items > names.different.size() && 4 * counted >= 3 * items};
  std::set<std::string, std::less<>> whole;
  for (const std::string_view cell : names.different) {
    for (const basket_line& line : split_basket(cell, style, table.query)) {
      whole.emplace(line.name);
    }
  }
  style.items = std::move(whole);
  return style;
}

}  // namespace

std::optional<basket_style> basket_style_of(const evidence& table, std::optional<std::size_t> quantity) {
  const column_profile& names = table[table.layout.name.front()];
  const basket_style style = likeliest_style(table, names);
  if (table.is_mapped(sales_role::basket) || table.layout.name.size() > 1) {
    return table.maps_baskets() ? std::optional(style) : std::nullopt;
  }
  std::set<std::string_view> first_items;
  std::set<std::string_view> later_items;
  std::map<std::string_view, std::vector<basket_line>> lists;  // Of the cells that count or list their items.
  for (const std::string_view cell : names.different) {
    std::vector<basket_line> lines = split_basket(cell, style, table.query);
    for (const basket_line& line : lines) {
      (&line == lines.data() ? first_items : later_items).insert(line.name);
    }
    if (!lines.empty() && lines.front().name != cell && !table.query.lists(cell)) {
      lists.emplace(cell, std::move(lines));
    }
  }
  // An item is also sold alone, or stands first in one list and later in another. "rye, sliced" does neither.
  const auto is_item = [&](const basket_line& line) {
    return names.different.contains(line.name) || table.query.lists(line.name) ||
           (first_items.contains(line.name) && later_items.contains(line.name));
  };
  std::size_t counted = 0;
  std::size_t with_items = 0;
  bool one_might_be = false;
  for (const auto& [cell, lines] : lists) {
    // "Wings x6" can be a pack, and "Tea + Scone" a set meal.
    const bool opens_with_count = lines.front().is_counted && is_digit(cell.front());
    counted += opens_with_count || (lines.front().is_counted && !later_items.empty()) ? 1U : 0U;
    with_items += std::ranges::count_if(lines, is_item) > 1 ? 1U : 0U;
    one_might_be = one_might_be || ((opens_with_count || cell.find(',') != std::string_view::npos) &&
                                    std::ranges::all_of(lines, is_item));
  }
  constexpr std::size_t fewest_lists = 2;
  if (2 * counted > names.different.size() || (with_items >= fewest_lists && 2 * with_items >= lists.size() &&
                                               4 * lists.size() >= names.different.size())) {
    // A quantity beside a list counts its items. Beside "6 x Eggs" it counts packs.
    std::size_t agreeing = 0;
    for (std::size_t row = 0; quantity && row < names.cells.size(); ++row) {
      double units = 0;
      for (const basket_line& line : split_basket(names.cells[row], style, table.query)) {
        units += line.units;
      }
      agreeing += units == std::abs(table[*quantity].values[row]) ? 1U : 0U;
    }
    if (!quantity || 4 * agreeing >= 3 * names.filled) {
      return style;
    }
    one_might_be = one_might_be && with_items >= fewest_lists;
  } else if (quantity || table.is_mapped(sales_role::quantity)) {
    one_might_be = false;
  }
  if (one_might_be) {
    throw table.rows.heading_error(
        table.layout.name.front(),
        fmt::format("{} perhaps lists what a receipt holds; if so, give {}, and if each cell is one product, "
                    "--map basket=",
                    names.with_examples(), map_flag(role_of(sales_role::basket), names.heading)));
  }
  return std::nullopt;
}

}  // namespace planner::reading
