#include "planner/input/sales/row_standing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "planner/core/wording.hpp"
#include "planner/input/sales/column_contents.hpp"
#include "planner/input/sales/sales_roles.hpp"
#include "planner/input/text/date_syntax.hpp"

namespace planner::reading {
namespace {

constexpr std::string_view void_words =
    "void voided cancel cancelled canceled cancellation storno storniert annule annulee annulation anulado "
    "anulada cancelado cancelada annullato annullata geannuleerd anulowany iptal отмена отменен 取消 已取消 "
    "취소";
/// Under a status or a type these are no sales either.
constexpr std::string_view unsold_words =
    "deleted failed declined rejected aborted abgebrochen training waste wastage spoilage";
constexpr std::string_view refund_words =
    "refund refunds return returns retoure ruckgabe erstattung ruckerstattung remboursement retour "
    "devolucion devolucao reembolso rimborso reso terugbetaling zwrot iade возврат 返品 払い戻し 退款 반품";
constexpr std::string_view refunded_words = "refunded returned erstattet rembourse reembolsado rimborsato";
/// "Partially refunded" does not say which units, and "not voided" says the opposite.
constexpr std::string_view denials = "not no non nicht partially partial partly teilweise requested";
constexpr std::string_view sale_words =
    "sale verkauf vente venta vendita venda verkoop продажа 販売 会計 支払い 정상";
constexpr std::string_view sold_words =
    "ok valid active sold paid payment complete completed closed posted shipped fulfilled";
constexpr std::string_view blank_words = "none null nan na n/a -";
/// With one of `void_words` they head a flag. "Void Qty" and "Cancelled orders" head counts.
constexpr std::string_view flag_words = "is was item line order check sale p flag reason date at";
/// A status has a few values. A column with more holds remarks or categories.
constexpr std::size_t most_statuses = 8;

bool is_sale_line(std::string_view type) { return heading_key(type) == "saleline"; }

std::optional<standing> standing_in_words(std::string_view cell) {
  const std::vector<std::string> words = plain_words(cell);
  const auto has = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](const std::string& word) { return has_word(list, word); });
  };
  if (has(denials)) {
    return standing::sold;
  }
  if (has(void_words) || has(unsold_words)) {
    return standing::voided;
  }
  if (has(refund_words) || has(refunded_words)) {
    return has(refund_words) ? standing::refund : standing::refunded;
  }
  return has(sale_words) || has(sold_words) || has_word(blank_words, folded(cell))
             ? std::optional(standing::sold)
             : std::nullopt;
}

}  // namespace

std::optional<role> standing_role(const table& rows, const columns& free, std::size_t column, bool warns) {
  const auto fits_flag = [](const std::string& word) {
    return word.empty() || has_word(void_words, word) || has_word(flag_words, word);
  };
  const std::set<std::string_view> cells = different_cells(rows, column);
  const bool has_numbers = holds_numbers(rows, column);
  if (!free.is_mapped(sales_roles::voided) && heading_has(rows, column, void_words) &&
      std::ranges::all_of(plain_words(rows.headings()[column]), fits_flag) &&
      (!has_numbers ||
       std::ranges::all_of(cells, [](std::string_view cell) { return cell == "0" || cell == "1"; }))) {
    return sales_roles::voided;
  }
  if (has_numbers || cells.size() > most_statuses || free.is_mapped(sales_roles::status) ||
      free.is_mapped(sales_roles::event)) {
    return std::nullopt;
  }
  const auto cell_among = [&](std::string_view words) {
    const auto found = std::ranges::find_if(
        cells, [&](std::string_view cell) { return has_word(words, heading_key(cell)); });
    return found == cells.end() ? std::string_view() : *found;
  };
  const std::string_view taken_back =
      std::max({cell_among(void_words), cell_among(refund_words), cell_among(refunded_words)});
  if (!cell_among(sale_words).empty() && (cells.size() == 1 || !taken_back.empty())) {
    return sales_roles::event;
  }
  if (!taken_back.empty() && !cell_among(sold_words).empty() && !heading_has(rows, column, refund_words)) {
    return sales_roles::status;
  }
  if (warns && !taken_back.empty()) {
    rows.log().warn(fmt::format("counted the rows that say {} under {} as sales; to leave them out, give {}",
                                in_quotes(taken_back), in_quotes(rows.headings()[column]),
                                map_flag(sales_roles::status, rows.headings()[column])));
  }
  return std::nullopt;
}

standing_reader::standing_reader(const table& rows, const demand_layout& layout) : rows_(rows) {
  for (const cast_column& cast : layout.standings) {
    if (cast.part.name == sales_roles::event.name &&
        std::ranges::any_of(rows.sample(cast.column), is_sale_line)) {
      line_type_ = cast.column;
    }
  }
  for (const cast_column& cast : layout.standings) {
    const std::string key = heading_key(rows.headings()[cast.column]);
    // Where a sale says "Paid", an empty cell cannot mean that too.
    const auto says_sold = [](std::string_view cell) { return has_word(sold_words, heading_key(cell)); };
    sources_.push_back({cast, rows.headings()[cast.column],
                        line_type_ || has_word(sales_roles::order_headings, key) ||
                            (cast.part.name == sales_roles::status.name &&
                             std::ranges::any_of(different_cells(rows, cast.column), says_sold))});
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

void standing_reader::note_unknown_words() const {
  for (const source& from : sources_) {
    std::vector<std::string> unknown;
    for (const auto& [text, meaning] : from.known) {
      if (meaning == standing::sold && !standing_in_words(text)) {
        unknown.push_back(text);
      }
    }
    const bool is_flag =
        from.cast.part.name == sales_roles::voided.name || from.cast.part.name == sales_roles::refunded.name;
    if (!is_flag && !unknown.empty() && from.known.size() > 1 && from.known.size() <= most_statuses) {
      rows_.log().note(fmt::format("counted the rows that say {} under {} as sales",
                                   listed_in_quotes(unknown), in_quotes(from.heading)));
    }
  }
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
    // A "Type" can also be a kind of product, such as "return ticket".
    const auto tells_event = [](const std::string& word) {
      return word.empty() || standing_in_words(word) || has_word(flag_words, word) ||
             has_word("cash card full receipt transaction", word);
    };
    if (has_word("type typ tipo", heading_key(rows_.headings()[cast.column])) &&
        !std::ranges::all_of(plain_words(cell), tells_event)) {
      return standing::sold;
    }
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
  if (parse_calendar_date(cell) || (key.ends_with("reason") && !has_word(blank_words, folded(cell)))) {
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
