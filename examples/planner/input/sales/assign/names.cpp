#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "planner/input/sales/assign/evidence.hpp"
#include "planner/input/text/basket.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/labels.hpp"

// The evidence on which column names the products.

namespace planner::reading {
namespace {

/// These can also head the names of people.
constexpr std::string_view bare_name_headings = "name namn navn naam nazwa";

/// Whether the heading speaks of a product and of nothing else, as "Dish Name" does and "Product category"
/// does not.
bool speaks_of_a_product(const column_profile& column) {
  return column.says(product_words) && std::ranges::all_of(column.words, [](const std::string& word) {
           return is_among(product_words, word) || is_among(name_words, word) ||
                  has_word(neutral_words, word) || has_word("menu sold ordered purchased id", word);
         });
}

std::ptrdiff_t listed_names_in(const evidence& table, std::size_t column) {
  const auto is_listed = [&](std::string_view cell) { return table.query.lists(cell); };
  return table.query.has_names() ? std::ranges::count_if(table[column].different, is_listed) : 0;
}

/// The free columns of text that nothing explains, and that differ within a day.
column_list texts_that_vary_within_days(const evidence& table, const column_list& date) {
  const std::vector<std::string> days = sampled_days(table, date);
  const std::set<std::string> different_days(days.begin(), days.end());
  column_list found = table.unclaimed();
  std::erase_if(found, [&](std::size_t column) {
    const column_profile& text = table[column];
    if (!text.holds_text() || parse_calendar_date(text.first) || yes_or_no(text.first)) {
      return true;
    }
    std::set<std::pair<std::string_view, std::string_view>> pairs;
    for (std::size_t row = 0; row < days.size(); ++row) {
      pairs.emplace(days[row], days[row].empty() ? "" : text.cells[row]);
    }
    // A file that is sorted by product can show only one in its first rows, so the heading counts too.
    return 2 * text.filled <= days.size() ||
           (pairs.size() <= different_days.size() + 1 && !text.says(name_words) && !text.says(product_words));
  });
  return found;
}

/// Channels, cashiers and the numbers of orders are never offered as products.
void keep_possible_names(const evidence& table, column_list& texts) {
  std::erase_if(texts, [&](std::size_t column) {
    const column_profile& text = table[column];
    return !text.says(product_words) && (text.says(circumstance_words) || text.holds_codes());
  });
  prefer(texts, [&](std::size_t column) {
    return !table[column].says(circumstance_words) && !table[column].holds_codes();
  });
}

void assign_code(evidence& table) {
  constexpr std::size_t most_codes_of_a_name = 4;  // With more, the column numbers the rows.
  const std::size_t names = table[table.layout.name.front()].different.size();
  for (const std::size_t column : table.headed(sales_role::code)) {
    const column_profile& codes = table[column];
    if (!table.layout.code &&
        (table.is_mapped(sales_role::code) ||
         (codes.filled > 0 && codes.different.size() <= most_codes_of_a_name * names))) {
      table.layout.code = table.assign(sales_role::code, column);
    }
  }
}

}  // namespace

column_list name_columns(const evidence& table) {
  const role& product = role_of(sales_role::product);
  if (table.maps_baskets() || table.is_mapped(sales_role::product)) {
    return table.headed(table.maps_baskets() ? sales_role::basket : sales_role::product);
  }
  column_list found = table.free.candidates(product);
  for (const std::size_t column : table.unclaimed()) {
    if (!table[column].is_headed(product.headings) && table[column].holds_text() &&
        speaks_of_a_product(table[column])) {
      found.push_back(column);
    }
  }
  std::erase_if(found, [&](std::size_t column) {
    const column_profile& text = table[column];
    return text.filled == 0 ||
           (text.key == "name" && text.first.starts_with('#') && listed_names_in(table, column) == 0);
  });
  // A till often exports both a code and a name, and the one that the products file uses is the one to read.
  const auto holds_listed_names = [&](std::size_t column) { return listed_names_in(table, column) > 0; };
  if (table.query.has_names() && std::ranges::none_of(found, holds_listed_names)) {
    for (const std::size_t column : table.free.rest()) {
      if (!table.free.names_a_product(column) && table[column].holds_text() && holds_listed_names(column) &&
          (found.empty() || !table[column].says(circumstance_words))) {
        found.push_back(column);
      }
    }
  }
  std::size_t fullest = 0;
  for (const std::size_t column : found) {
    fullest = std::max(fullest, table[column].filled);
  }
  std::map<std::size_t, std::tuple<std::ptrdiff_t, bool, bool, bool, std::ptrdiff_t>> merits;
  for (const std::size_t column : found) {
    const column_profile& text = table[column];
    // Codes are often kept for only some items, and tell a reader little. "Items" can head a count.
    const bool is_name =
        !text.says("sku plu code stockcode") && !(text.holds_numbers() && text.is_headed("items products"));
    // A heading that is not listed ranks just before "name", and so does a listed word for a product.
    const std::size_t place = find_word(product.headings, text.key);
    const std::size_t bare_name = find_word(product.headings, "name");
    const bool ranks_early = place == std::string_view::npos ||
                             (is_name && text.holds_text() && speaks_of_a_product(text) && !text.says("id"));
    merits[column] = {found.size() > 1 ? listed_names_in(table, column) : 0,
                      !table.free.names_a_product(column), is_name && 2 * text.filled > fullest,
                      !text.heading.ends_with('#'),
                      -static_cast<std::ptrdiff_t>(ranks_early ? std::min(place, bare_name - 1) : place)};
  }
  std::ranges::stable_sort(found, std::greater(), [&](std::size_t column) { return merits[column]; });
  return found;
}

void assign_names(evidence& table, column_list found) {
  if (found.size() > 1 && folded(table[found[0]].heading) == folded(table[found[1]].heading)) {
    throw table.free.repeated(found[0], found[1]);
  }
  const bool is_mapped = table.is_mapped(sales_role::product) || table.maps_baskets();
  const column_profile& best = table[found.front()];
  const bool is_listed = listed_names_in(table, found.front()) > 0;
  found.resize(is_mapped ? found.size() : 1);
  for (const std::size_t column : found) {
    table.layout.name.push_back(table.assign(sales_role::product, column,
                                             is_mapped   ? "by --map"
                                             : is_listed ? "as it holds listed products"
                                                         : ""));
  }
  if (found.size() == 1 && !best.is_headed(role_of(sales_role::code).headings) &&
      table.layout.form == sales_form::long_form) {
    assign_code(table);
  }
  const role& product = role_of(sales_role::product);
  for (const std::size_t column : table.headed(sales_role::variant)) {
    if (table[column].different.size() > 1) {
      table.assign(sales_role::variant, column);
      table.rows.log().note(
          fmt::format("added up the variants of each product; to keep them apart, give {} {}",
                      map_flag(product, best.heading), map_flag(product, table[column].heading)));
    }
  }
  if (!is_mapped && !is_listed && best.is_headed(bare_name_headings)) {
    column_list rivals = texts_that_vary_within_days(table, date_candidates(table));
    keep_possible_names(table, rivals);
    if (!rivals.empty()) {
      table.rows.log().warn(
          fmt::format("took {} for the products; if they are in {}, name that with --map product=HEADING",
                      best.with_examples(), table.with_examples(rivals)));
    }
  }
}

void refuse_unread_names(const evidence& table) {
  const sales_layout& layout = table.layout;
  if (layout.date.empty()) {
    // Without dates, rows that each open with a word of their own are things, and not days.
    const column_profile& label = table[0];
    const auto is_word = [](std::string_view cell) {
      return std::ranges::none_of(cell, is_digit) && !could_head_a_day(std::string(cell));
    };
    if (label.holds_text() && label.different.size() == label.cells.size() && label.cells.size() > 2 &&
        std::ranges::all_of(label.different, is_word) && table.rows.headings().size() > 1) {
      throw table.refusal(
          fmt::format("has no dates, and its rows are {}, which are no days; expected the sales of each day",
                      label.with_examples()));
    }
    return;
  }
  // Receipts have a text that varies too, but few products are on every one.
  const auto is_a_rows_figure = [&](std::size_t column) {
    return table[column].filled == table[column].cells.size() &&
           std::ranges::count(table[column].values, 0.0) == 0;
  };
  const auto is_quantity = [&](std::size_t column) {
    return figure_in(table, column, false).kind == figure::units;
  };
  const column_list& figures = layout.quantities;
  const bool has_quantity = std::ranges::count_if(figures, is_quantity) == 1;
  if (figures.size() > 1 && !has_quantity &&
      2 * std::ranges::count_if(figures, is_a_rows_figure) <= std::ssize(figures)) {
    return;
  }
  column_list texts =
      repeats_days(table, layout.date) ? texts_that_vary_within_days(table, layout.date) : column_list();
  const bool has_texts = !texts.empty();
  keep_possible_names(table, texts);
  if (!texts.empty() || (has_texts && !figures.empty())) {
    const bool could_be_one = has_quantity && (texts.empty() || table[texts.front()].different.size() == 1);
    throw table.doubt(sales_role::product, texts,
                      could_be_one ? "; if all rows are of one product, give --map product= --overlap add"
                      : texts.empty() && !figures.empty()
                          ? fmt::format("; if {} are products, give --map product= --overlap add",
                                        table.with_examples(figures))
                          : "");
  }
}

bool holds_baskets(const evidence& table, std::optional<std::size_t> quantity) {
  if (table.is_mapped(sales_role::basket) || table.layout.name.size() > 1) {
    return table.maps_baskets();
  }
  const column_profile& names = table[table.layout.name.front()];
  std::set<std::string_view> first_items;
  std::set<std::string_view> later_items;
  std::vector<std::vector<basket_line>> lists;  // Of the cells that count or list their items.
  for (const std::string_view cell : names.different) {
    std::vector<basket_line> lines = split_basket(cell);
    for (const basket_line& line : lines) {
      (&line == lines.data() ? first_items : later_items).insert(line.name);
    }
    if (!lines.empty() && lines.front().name != cell && !table.query.lists(cell)) {
      lists.push_back(std::move(lines));
    }
  }
  // An item is also sold alone, or stands first in one list and later in another. "rye, sliced" does neither.
  const auto is_item = [&](const basket_line& line) {
    return names.different.contains(line.name) ||
           (first_items.contains(line.name) && later_items.contains(line.name));
  };
  const auto counted =
      std::ranges::count_if(lists, [](const auto& lines) { return lines.front().is_counted; });
  const auto of_items =
      std::ranges::count_if(lists, [&](const auto& lines) { return std::ranges::all_of(lines, is_item); });
  const auto with_items = std::ranges::count_if(
      lists, [&](const auto& lines) { return std::ranges::count_if(lines, is_item) > 1; });
  constexpr std::ptrdiff_t fewest_lists = 2;
  if (2 * counted > std::ssize(names.different) ||
      (with_items >= fewest_lists && 2 * with_items >= std::ssize(lists) &&
       4 * std::ssize(lists) >= std::ssize(names.different))) {
    // A quantity beside a list counts its items. Beside "6 x Eggs" it counts packs.
    std::size_t agreeing = 0;
    for (std::size_t row = 0; quantity && row < names.cells.size(); ++row) {
      double units = 0;
      for (const basket_line& line : split_basket(names.cells[row])) {
        units += line.units;
      }
      agreeing += units == std::abs(table[*quantity].values[row]) ? 1U : 0U;
    }
    if (!quantity || 4 * agreeing >= 3 * names.filled) {
      return true;
    }
    if (with_items < fewest_lists) {
      return false;
    }
  } else if (of_items == 0 || quantity || table.is_mapped(sales_role::quantity)) {
    return false;
  }
  throw table.rows.heading_error(
      table.layout.name.front(),
      fmt::format("{} perhaps lists what a receipt holds; if so, give {}, and if each cell is one product, "
                  "--map basket=",
                  names.with_examples(), map_flag(role_of(sales_role::basket), names.heading)));
}

}  // namespace planner::reading
