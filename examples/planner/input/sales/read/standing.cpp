#include "planner/input/sales/read/standing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "planner/core/wording.hpp"
#include "planner/input/sales/assign/evidence.hpp"
#include "planner/input/text/date_syntax.hpp"

namespace planner::reading {
namespace {

constexpr std::string_view void_words =
    "void voided cancel cancelled canceled cancellation storno storniert annule annulee annulation anulado "
    "anulada cancelado cancelada annullato annullata geannuleerd anulowany iptal отмена отменен 取消 已取消 "
    "취소";
/// Under a status or a type these are no sales either.
constexpr std::string_view unsettled_words =
    "deleted failed declined rejected aborted abgebrochen training waste wastage spoilage";
constexpr std::string_view refund_words =
    "refund refunds return returns retoure ruckgabe erstattung ruckerstattung remboursement retour "
    "devolucion devolucao reembolso rimborso reso terugbetaling zwrot iade возврат 返品 払い戻し 退款 반품";
constexpr std::string_view refunded_words = "refunded returned erstattet rembourse reembolsado rimborsato";
/// "Partially refunded" does not say which units, and "not voided" says the opposite.
constexpr std::string_view denials = "not no non nicht partially partial partly teilweise requested";
constexpr std::string_view sale_words =
    "sale verkauf vente venta vendita venda verkoop продажа 販売 会計 支払い 정상";
constexpr std::string_view settled_words =
    "ok valid active sold paid payment complete completed closed posted shipped fulfilled";
/// A book of stock lists these beside its sales. Without such sales, "Purchase" can be one.
constexpr std::string_view movement_words =
    "purchase purchases restock restocked stockin goodsin production produced baked made left leftover "
    "leftovers wasted "
    "waste adjustment einkauf wareneingang achat compra pembelian приход";
constexpr std::string_view outflow_words = "sales sold verkauft vendu vendido penjualan terjual";
/// Under a type these may tell stock or only the way of a sale, such as eating in.
constexpr std::string_view direction_words = "out stockout salida saida keluar расход";
constexpr std::string_view blank_words = "none null nan na n/a -";
/// With one of `void_words` they head a flag. "Void Qty" and "Cancelled orders" head counts.
constexpr std::string_view flag_words = "is was item line order check sale p flag reason date at";
/// A status has a few values. A column with more holds remarks or categories.
constexpr std::size_t most_statuses = 8;

bool is_sale_line(std::string_view type) { return heading_key(type) == "saleline"; }

bool lists_movements(const std::set<std::string_view>& cells) {
  const auto has = [&](std::string_view words) {
    return std::ranges::any_of(cells,
                               [&](std::string_view cell) { return has_word(words, heading_key(cell)); });
  };
  return has(movement_words) && (has(sale_words) || has(outflow_words));
}

std::optional<standing> standing_in_words(std::string_view cell) {
  const std::vector<std::string> words = plain_words(cell);
  const auto has = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](const std::string& word) { return has_word(list, word); });
  };
  if (has(denials)) {
    return standing::sold;
  }
  if (has(void_words) || has(unsettled_words)) {
    return standing::voided;
  }
  if (has(refund_words) || has(refunded_words)) {
    return has(refund_words) ? standing::refund : standing::refunded;
  }
  return has(sale_words) || has(settled_words) || has_word(blank_words, folded(cell))
             ? std::optional(standing::sold)
             : std::nullopt;
}

/// The role of a column that no known heading gives one: "Item Voided" is a flag, and a column that says
/// "Sale" or "Paid" tells the other rows too. It warns of one that only might, unless another tells.
std::optional<sales_role> standing_role(const evidence& table, std::size_t column) {
  const auto fits_flag = [](const std::string& word) {
    return word.empty() || has_word(void_words, word) || has_word(flag_words, word);
  };
  const column_profile& text = table[column];
  const std::set<std::string_view>& cells = text.different;
  if (!table.is_mapped(sales_role::voided) && text.says(void_words) &&
      std::ranges::all_of(text.words, fits_flag) && (!text.holds_numbers() || text.holds_flags())) {
    return sales_role::voided;
  }
  if (text.holds_numbers() || cells.size() > most_statuses || table.is_mapped(sales_role::status) ||
      table.is_mapped(sales_role::event)) {
    return std::nullopt;
  }
  const auto cell_among = [&](std::string_view words) {
    const auto found = std::ranges::find_if(
        cells, [&](std::string_view cell) { return has_word(words, heading_key(cell)); });
    return found == cells.end() ? std::string_view() : *found;
  };
  const std::string_view taken_back =
      std::max({cell_among(void_words), cell_among(refund_words), cell_among(refunded_words)});
  const bool tells_sales = !cell_among(sale_words).empty() || !cell_among(outflow_words).empty() ||
                           !cell_among(direction_words).empty();
  if (lists_movements(cells) || (tells_sales && text.says("movement action activity reason direction")) ||
      (!cell_among(sale_words).empty() && (cells.size() == 1 || !taken_back.empty()))) {
    return sales_role::event;
  }
  if (!taken_back.empty() && !cell_among(settled_words).empty() && !text.says(refund_words)) {
    return sales_role::status;
  }
  if (table.layout.standings.empty() && !taken_back.empty()) {
    table.rows.log().warn(fmt::format(
        "counted the rows that say {} under {} as sales; to leave them out, give {}", in_quotes(taken_back),
        in_quotes(text.heading), map_flag(role_of(sales_role::status), text.heading)));
  }
  return std::nullopt;
}

/// What words such as "Voided" or "Full refund for" say of a sale, if they say nothing else.
standing standing_in_mark(std::string_view mark) {
  const std::vector<std::string> words = plain_words(mark);
  const auto all_among = [&](std::string_view list) {
    const auto is_listed = [&](const std::string& word) { return has_word(list, word); };
    return std::ranges::any_of(words, is_listed) && std::ranges::all_of(words, [&](const std::string& word) {
             return is_listed(word) || has_word("full partial item for of", word);
           });
  };
  return all_among(void_words)       ? standing::reversal
         : all_among(refund_words)   ? standing::refund
         : all_among(refunded_words) ? standing::refunded
                                     : standing::sold;
}

}  // namespace

void assign_standings(evidence& table) {
  sales_layout& layout = table.layout;
  for (const sales_role part :
       {sales_role::voided, sales_role::refunded, sales_role::status, sales_role::event}) {
    for (const std::size_t column : table.headed(part)) {
      // Beside a day's total, such a heading stands over a count or an amount.
      if (table.is_mapped(part) || !table[column].holds_numbers() ||
          (table[column].holds_flags() && (layout.has_stamps || part == sales_role::voided))) {
        layout.standings.push_back({part, table.assign(part, column)});
      }
    }
  }
  for (const std::size_t column : table.unclaimed()) {
    if (const std::optional<sales_role> part = standing_role(table, column)) {
      layout.standings.push_back(
          {*part, table.assign(*part, column, "as its words tell sales from voids or refunds")});
    }
  }
}

std::pair<std::string_view, standing> without_standing(std::string_view name) {
  const std::size_t bracket = name.ends_with(')') ? name.rfind('(') : std::string_view::npos;
  if (const standing mark = bracket == std::string_view::npos
                                ? standing::sold
                                : standing_in_mark(name.substr(bracket + 1, name.size() - bracket - 2));
      mark != standing::sold) {
    return {trimmed(name.substr(0, bracket)), mark};
  }
  constexpr std::string_view dash = " - ";
  const std::size_t end = std::min(name.find(':'), name.find(dash));
  const standing mark =
      end == std::string_view::npos ? standing::sold : standing_in_mark(name.substr(0, end));
  if (mark == standing::sold) {
    return {name, mark};
  }
  name = trimmed(name.substr(end + (name[end] == ':' ? 1 : dash.size())));
  const std::string_view receipt = name.substr(0, name.find(' '));
  const bool has_receipt =
      name.substr(receipt.size()).starts_with(dash) && std::ranges::any_of(receipt, is_digit);
  return {has_receipt ? name.substr(receipt.size() + dash.size()) : name, mark};
}

standing_reader::standing_reader(const table& rows, const sales_layout& layout) : rows_(rows) {
  for (const cast_column& cast : layout.standings) {
    if (cast.part == sales_role::event && std::ranges::any_of(rows.sample(cast.column), is_sale_line)) {
      line_type_ = cast.column;
    }
  }
  for (const cast_column& cast : layout.standings) {
    const std::string key = heading_key(rows.headings()[cast.column]);
    // Where a sale says "Paid", an empty cell cannot mean that too.
    const auto says_sold = [](std::string_view cell) { return has_word(settled_words, heading_key(cell)); };
    const std::set<std::string_view> cells = column_profile(rows, cast.column).different;
    if (lists_movements(cells)) {
      movements_ = cast.column;
    }
    sources_.push_back({cast, rows.headings()[cast.column],
                        line_type_ || has_word(order_headings, key) ||
                            (cast.part == sales_role::status && std::ranges::any_of(cells, says_sold))});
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
    bool tells_sales = false;
    for (const auto& [text, meaning] : from.known) {
      if (meaning == standing::sold && !standing_in_words(text) &&
          !has_word(outflow_words, heading_key(text))) {
        unknown.push_back(text);
      }
      const std::string key = heading_key(text);
      tells_sales = tells_sales || has_word(sale_words, key) || has_word(outflow_words, key) ||
                    has_word(direction_words, key);
    }
    const bool is_flag = from.cast.part == sales_role::voided || from.cast.part == sales_role::refunded;
    if (!is_flag && !unknown.empty() && from.known.size() > 1 && from.known.size() <= most_statuses) {
      const std::string remark = fmt::format("counted the rows that say {} under {} as sales",
                                             listed_in_quotes(unknown), in_quotes(from.heading));
      if (tells_sales && from.cast.part == sales_role::event) {
        rows_.log().warn(remark + "; if some are not, take those rows out of the file");
      } else {
        rows_.log().note(remark);
      }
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
  if (cast.column == movements_ && has_word(movement_words, heading_key(cell))) {
    return standing::movement;
  }
  const std::optional<standing> said = standing_in_words(cell);
  if (cast.part == sales_role::status) {
    return said.value_or(standing::sold);
  }
  if (cast.part == sales_role::event) {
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
  const standing if_set = cast.part == sales_role::voided ? standing::voided
                          : key.ends_with("ed")           ? standing::refunded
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
    throw rows_.unexpected(cast.column,
                           fmt::format("yes, no or a date; if the column does not tell that, give --map {}=",
                                       role_of(cast.part).name));
  }
  return *said;
}

}  // namespace planner::reading
