#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "planner/input/sales/assign/evidence.hpp"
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

/// The free columns of whole numbers that differ within each day and come back on the next, as products' do.
column_list numbers_that_tell_rows_apart(const evidence& table) {
  const column_list& date = table.layout.date;
  column_list found = repeats_days(table, date) ? table.unclaimed() : column_list();
  std::erase_if(found, [&](std::size_t column) {
    const figure kind = figure_in(table, column, false).kind;
    column_list key = date;
    key.push_back(column);
    return (kind != figure::unexplained && kind != figure::identifier) || !table[column].is_whole ||
           2 * table[column].different.size() > table[column].filled || repeats_days(table, key);
  });
  return found;
}

/// Whether its cells are words that neither name nor describe days. "Week 1" and "Week 2" are one word.
bool names_things(const column_profile& text) {
  constexpr std::size_t fewest_things = 3;
  std::set<std::string> things;
  for (const std::string_view cell : text.holds_text() ? text.different : std::set<std::string_view>()) {
    std::string word(cell);
    std::erase_if(word, is_digit);
    if (std::ranges::any_of(word, is_letter) && !could_head_a_day(std::string(cell)) &&
        !parse_calendar_date("1 " + std::string(cell))) {
      things.insert(word);
    }
  }
  return things.size() >= fewest_things && 2 * text.filled > text.cells.size() &&
         !text.says("day weekday month season weather note notes comment remark");
}

/// Channels, cashiers and the numbers of orders are never offered as products.
void keep_possible_names(const evidence& table, column_list& texts) {
  std::erase_if(texts, [&](std::size_t column) {
    const column_profile& text = table[column];
    return !text.says(product_words) &&
           (text.says(circumstance_words) || text.says("date time id ref receipt invoice numero") ||
            text.holds_codes() || (text.different.size() == 1 && !text.says(name_words)));
  });
  prefer(texts, [&](std::size_t column) {
    return !table[column].says(circumstance_words) && !table[column].holds_codes();
  });
}

/// Whether each code comes with many of these names, as it does with those of customers.
bool cuts_across_codes(const evidence& table, const column_profile& names) {
  return std::ranges::any_of(table.headed(sales_role::code), [&](std::size_t column) {
    std::set<std::pair<std::string_view, std::string_view>> pairs;
    for (std::size_t row = 0; row < names.cells.size(); ++row) {
      pairs.emplace(table[column].cells[row], names.cells[row]);
    }
    const std::size_t codes = table[column].different.size();
    return table[column].filled == names.cells.size() && codes > 1 &&
           pairs.size() > codes + names.different.size();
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
    const column_profile& text = table[column];
    // "Line item id" numbers the rows.
    const bool could_name = text.words.back() == "id"
                                ? !text.says("line order") || (text.holds_text() && !text.holds_codes())
                                : text.holds_text();
    if (!text.is_headed(product.headings) && speaks_of_a_product(text) && could_name &&
        2 * text.filled > text.cells.size()) {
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
  std::map<std::size_t, std::tuple<std::ptrdiff_t, bool, bool, bool, bool, std::ptrdiff_t>> merits;
  for (const std::size_t column : found) {
    const column_profile& text = table[column];
    // Codes are often kept for only some items, and tell a reader little. "Items" can head a count.
    const bool is_name = !text.says("sku plu code stockcode") &&
                         !(text.is_headed(bare_name_headings) && cuts_across_codes(table, text)) &&
                         !(text.holds_numbers() && text.is_headed("items products"));
    // A heading that is not listed ranks just before "name", and so does a listed word for a product.
    const std::size_t place = find_word(product.headings, text.key);
    const std::size_t bare_name = find_word(product.headings, "name");
    const bool ranks_early =
        !text.says("id") &&
        (place == std::string_view::npos || (is_name && text.holds_text() && speaks_of_a_product(text)));
    merits[column] = {
        found.size() > 1 ? listed_names_in(table, column) : 0,
        !table.free.names_a_product(column),
        is_name && 2 * text.filled > fullest,
        !(text.is_headed(bare_name_headings) && !is_name),
        !text.heading.ends_with('#'),
        -static_cast<std::ptrdiff_t>(std::min(place, ranks_early ? bare_name - 1 : product.headings.size()))};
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
  if (layout.date.empty() || !std::ranges::any_of(table[layout.date.front()].first, is_digit)) {
    for (const std::size_t column : table.rows.headings().size() > 1 ? table.free.rest() : column_list()) {
      if (names_things(table[column])) {
        throw table.refusal(fmt::format(
            "has no dates, and its rows are {}, which are no days; expected the sales of each day",
            table[column].with_examples()));
      }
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
  if (figures.size() > 1 && !has_quantity && std::ranges::none_of(figures, is_a_rows_figure)) {
    return;
  }
  column_list texts =
      repeats_days(table, layout.date) ? texts_that_vary_within_days(table, layout.date) : column_list();
  const bool has_texts = !texts.empty();
  keep_possible_names(table, texts);
  if (texts.empty() && !layout.has_stamps && !layout.shop && figures.size() == 1) {
    texts = numbers_that_tell_rows_apart(table);
  }
  // Rows of one day that are not receipts or shops differ in something, and it is among the other columns.
  const std::vector<std::string> days = sampled_days(table, layout.date);
  const bool is_split = !layout.has_stamps && !layout.shop && figures.size() > 1 &&
                        !table.unclaimed().empty() && !table.query.options.overlap &&
                        2 * std::set(days.begin(), days.end()).size() < days.size();
  if (!texts.empty() || ((has_texts || is_split) && !figures.empty())) {
    const bool could_be_one = has_quantity && (texts.empty() || table[texts.front()].different.size() == 1);
    throw table.doubt(sales_role::product, texts,
                      could_be_one ? "; if all rows are of one product, give --map product= --overlap add"
                      : texts.empty() && !figures.empty()
                          ? fmt::format("; if {} are products, give --map product= --overlap add",
                                        table.with_examples(figures))
                          : "");
  }
}

}  // namespace planner::reading
