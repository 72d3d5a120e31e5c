#include "planner/input/sales/row_standing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/input/sales/column_contents.hpp"
#include "planner/input/sales/sales_roles.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/wording.hpp"

namespace planner::reading {
namespace {

constexpr std::string_view void_words =
    "void voided cancel cancelled canceled cancellation deleted failed declined rejected aborted storno "
    "storniert abgebrochen annule annulee annulation anulado anulada cancelado cancelada annullato "
    "geannuleerd";
constexpr std::string_view refund_words =
    "refund refunds return returns retoure ruckgabe erstattung ruckerstattung remboursement retour "
    "devolucion "
    "reembolso rimborso reso terugbetaling";
constexpr std::string_view refunded_words = "refunded returned erstattet rembourse reembolsado rimborsato";
/// "Partially refunded" does not say which units, and "not voided" says the opposite.
constexpr std::string_view denials = "not no non nicht partially partial partly teilweise requested";
constexpr std::string_view sold_words =
    "none null nan na ok valid active sale sold paid complete completed closed";

bool is_sale_line(std::string_view type) { return heading_key(type) == "saleline"; }

std::optional<standing> standing_in_words(std::string_view cell) {
  const std::vector<std::string> words = plain_words(cell);
  const auto has = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](const std::string& word) { return has_word(list, word); });
  };
  if (has(denials)) {
    return standing::sold;
  }
  if (has(void_words)) {
    return standing::voided;
  }
  if (has(refund_words) || has(refunded_words)) {
    return has(refund_words) ? standing::refund : standing::refunded;
  }
  return has(sold_words) || cell == "-" || cell == "N/A" ? std::optional(standing::sold) : std::nullopt;
}

}  // namespace

standing_reader::standing_reader(const table& rows, const demand_layout& layout) : rows_(rows) {
  for (const cast_column& cast : layout.standings) {
    if (cast.part.name == sales_roles::event.name &&
        std::ranges::any_of(rows.sample(cast.column), is_sale_line)) {
      line_type_ = cast.column;
    }
  }
  for (const cast_column& cast : layout.standings) {
    const std::string key = heading_key(rows.headings()[cast.column]);
    sources_.push_back({cast, line_type_ || has_word(sales_roles::order_headings, key)});
  }
}

standing standing_reader::read(bool continues_order) {
  standing found = standing::sold;
  for (source& from : sources_) {
    const std::string_view cell = rows_[from.cast.column];
    if (!cell.empty()) {
      from.last = look_up(from, cell);
    } else if (!from.is_of_order || !continues_order) {
      from.last = standing::sold;
    }
    found = std::max(found, from.last);
  }
  return found;
}

standing standing_reader::look_up(source& from, std::string_view cell) const {
  constexpr std::size_t most_known = 64;
  for (const auto& [text, meaning] : from.known) {
    if (text == cell) {
      return meaning;
    }
  }
  if (from.known.size() == most_known) {
    from.known.clear();
  }
  return from.known.emplace_back(cell, meaning_of(from.cast, cell)).second;
}

standing standing_reader::meaning_of(const cast_column& cast, std::string_view cell) const {
  if (cast.column == line_type_) {
    return is_sale_line(cell) ? standing::sold : standing::no_item;
  }
  const std::optional<standing> said = standing_in_words(cell);
  if (cast.part.name == sales_roles::status.name) {
    return said.value_or(standing::sold);
  }
  if (cast.part.name == sales_roles::event.name) {
    return said == standing::voided ? standing::reversal : said.value_or(standing::sold);
  }
  const std::string key = heading_key(rows_.headings()[cast.column]);
  const standing if_set = cast.part.name == sales_roles::voided.name ? standing::voided
                          : key.ends_with("ed")                      ? standing::refunded
                                                                     : standing::refund;
  if (const std::optional<bool> flag = yes_or_no(cell)) {
    return *flag ? if_set : standing::sold;
  }
  if (const written_number number = parse_written_number(cell); number.is_number()) {
    return number.with_point == 0.0 || number.with_comma == 0.0 ? standing::sold : if_set;
  }
  if (parse_calendar_date(cell) || key.ends_with("reason")) {
    return if_set;
  }
  if (!said) {
    throw rows_.unexpected(
        cast.column,
        fmt::format("yes, no or a date; if the column does not tell that, give --map {}=", cast.part.name));
  }
  return *said;
}

}  // namespace planner::reading
