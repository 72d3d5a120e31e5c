#include "planner/input/files/product_units.hpp"

#include <fmt/format.h>

#include "planner/core/wording.hpp"
#include "planner/input/table/columns.hpp"

namespace planner::reading {
namespace {

constexpr std::string_view words_without_a_unit = "per in pro je par por optional required";
constexpr std::string_view single_unit_words =
    "unit units each ea pc pcs piece pieces item items qty stk stück";
constexpr std::string_view measure_words = "kg kgs g lb lbs oz t l ml litre litres liter liters m m2 m3";
constexpr std::string_view pack_words = "pack case box";

}  // namespace

void product_units::check(std::size_t column, figure_kind kind) {
  const std::string& heading = rows_.headings()[column];
  for (const std::string& word : unit_words_of(heading)) {
    if (kind == figure_kind::money && is_currency(word)) {
      numbers_.add_currency(word, {rows_.header_line(), column, heading}, heading);
    } else if (kind == figure_kind::share) {
      continue;
    } else if (has_word(single_unit_words, word)) {
      add_measure("unit", column);
    } else if (has_word(measure_words, word)) {
      add_measure(word.ends_with('s') ? word.substr(0, word.size() - 1) : word, column);
    } else if (!has_word(words_without_a_unit, word) &&
               !(kind == figure_kind::units_per_pack && has_word(pack_words, word))) {
      throw rows_.heading_error(
          column,
          fmt::format("cannot convert the unit {} in {}; give {}, and take the unit out of the heading",
                      in_quotes(word), in_quotes(heading),
                      kind == figure_kind::money ? "the money for one unit sold"
                                                 : "a number of the units that are sold"));
    }
  }
}

void product_units::add_measure(const std::string& measure, std::size_t column) {
  if (measured_column_ && measure != measure_) {
    throw rows_.heading_error(column, fmt::format("{} has another unit than {}; give all figures in one unit",
                                                  in_quotes(rows_.headings()[column]),
                                                  in_quotes(rows_.headings()[*measured_column_])));
  }
  measure_ = measure;
  measured_column_ = column;
}

}  // namespace planner::reading
