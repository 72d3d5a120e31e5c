#include "planner/input/sales/read/rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "planner/input/sales/assign/profile.hpp"
#include "planner/input/sales/basket.hpp"
#include "planner/input/sales/read/ledger.hpp"
#include "planner/input/sales/read/standing.hpp"
#include "planner/input/text/labels.hpp"

namespace planner::reading {
namespace {

std::size_t layer_of(sales_role part) {
  if (part == sales_role::delivered) {
    return delivered_layer;
  }
  return part == sales_role::leftover ? leftover_layer : sold_out_layer;
}

/// For a figure that no plan rests on, and that therefore may not stop one: NaN if it is no number.
double loose_number(const table& rows, std::size_t column) {
  if (const short_number cell = rows.row().as_short_number(column);
      cell.is_valid &&
      (cell.decimals == 0 || (cell.decimals < 3 && (cell.mark == '.' || cell.mark == ',')))) {
    return cell.value();
  }
  return likeliest_value(rows.row().number(column), rows.separator());
}

/// Keeps a product's prices in bounded room, where a new one takes the place of the rarest.
void count_price(std::vector<price_use>& uses, double price, std::size_t day) {
  constexpr std::size_t most_prices = 32;
  auto found = std::ranges::find(uses, price, &price_use::price);
  if (found == uses.end()) {
    found = uses.size() < most_prices ? uses.emplace(uses.end())
                                      : std::ranges::min_element(uses, {}, &price_use::rows);
    *found = {.price = price};
  }
  ++found->rows;
  add_day(found->days, day);
}

// The steps of a row are inlined by force, here and in what they call. In so large a unit the compiler stops
// inlining early, and passing their small results through memory then costs a fifth of the time.
class sale_reader : row_source {
 public:
  sale_reader(const row_source& source, sales_part& part)
      : row_source(source),
        part_(part),
        ledger_(rows, query.products.size(), query.options.limits.cells, part),
        standings_(rows, layout) {
    part.history.has_sums = true;
    if (layout.form == sales_form::wide) {
      products_ = items.products_of_columns(rows, layout);
    }
    numbers.expect_products(items.products());
    if (layout.form == sales_form::days_across) {
      for (const std::size_t column : layout.quantities) {
        rows_of_columns_.push_back(ledger_.row_of(days.read_heading(column)));
      }
    }
  }

  void read() {
    do {
      const std::optional<std::size_t> day = days.read();
      if (!day || !take_row()) {
        continue;
      }
      if (layout.form == sales_form::wide) {
        read_receipt(*day);
      } else if (layout.baskets) {
        read_basket(*day);
      } else if (const std::optional<std::size_t> item = read_item(items.name_in(rows, layout));
                 item && layout.form == sales_form::long_form) {
        read_sale(*day, *item, 1);
      } else if (item) {
        read_series(*item);
      }
    } while (advance());
    ledger_.post();
    standings_.note_unknown_words();
    std::ranges::sort(part_.shops);
  }

 private:
  void enter_shop(std::size_t shop) {
    shop_ = shop;
    is_total_of_shops_ = layout.form == sales_form::wide && is_total_label(rows[*layout.shop]);
    has_shop_.resize(std::max(has_shop_.size(), shop + 1));
    if (!has_shop_[shop]) {
      has_shop_[shop] = true;
      part_.shops.push_back(shop);
    }
  }

  /// Reads the row's shop and standing, and tells whether it is still wanted.
  bool take_row() {
    const bool continues_order =
        layout.receipt && !receipt_.empty() &&
        (rows[*layout.receipt] == receipt_ ||
         (layout.dates_go_on && rows[*layout.receipt].empty() && rows[layout.date.front()].empty()));
    if (layout.receipt && !continues_order) {
      receipt_ = rows[*layout.receipt];
      receipt_hash_ = std::hash<std::string_view>()(receipt_);
    }
    standing_ = layout.standings.empty() ? standing::sold : standings_.read(continues_order);
    if (layout.shop) {
      // A pivot table names a shop only in its first row, and a web shop only in the first of an order.
      const std::string_view name = rows[*layout.shop];
      const bool goes_on = name.empty() && (continues_order || layout.form == sales_form::days_across ||
                                            layout.names_go_on || layout.dates_go_on);
      if (const std::size_t shop = goes_on ? shop_ : items.shop(name); shop != shop_ || part_.shops.empty()) {
        enter_shop(shop);
      }
      if (!items.is_wanted_shop(shop_)) {
        ++part_.tally.of_other_shops;
        return false;
      }
    }
    return stands();
  }

  /// Whether a row of this standing counts. It tallies one that does not.
  bool stands() {
    if (standing_ >= standing::movement) {
      ++(standing_ == standing::no_item ? part_.tally.nameless : part_.tally.movements);
      return false;
    }
    if (standing_ < standing::refunded) {
      return true;
    }
    const auto is_negative = [&](std::size_t column) { return loose_number(rows, column) < 0; };
    if (standing_ != standing::voided && std::ranges::any_of(layout.quantities, is_negative)) {
      return true;
    }
    ++(standing_ == standing::refunded ? part_.tally.refunded : part_.tally.voided);
    return false;
  }

  [[gnu::always_inline]] std::optional<std::size_t> read_item(std::string_view name) {
    const auto [item, mark] = items.item(rows, layout, shop_, name);
    if (mark != standing::sold) {
      standing_ = std::max(standing_, mark);
      if (!stands()) {
        return std::nullopt;
      }
    }
    if (item == catalogue::subtotal) {
      days.leave_out_as_total();
      return std::nullopt;
    }
    if (item != catalogue::nameless) {
      if (!query.has_names()) {
        numbers.expect_products(items.products());
      }
      return item_above_ = item;
    }
    return read_nameless_row();
  }

  std::optional<std::size_t> read_nameless_row() {
    for (std::size_t column = 0; column < rows.headings().size(); ++column) {
      if (is_total_label(rows[column]) || ends_in_total(rows[column]) || rows[column].starts_with("Total ")) {
        days.leave_out_as_total();
        return std::nullopt;
      }
    }
    if (layout.names_go_on && item_above_) {
      return item_above_;
    }
    // A till gives postage and tips rows of their own. Elsewhere units without a name are a mistake.
    const auto has_units = [&](std::size_t column) {
      return !rows[column].empty() && loose_number(rows, column) != 0;
    };
    if (!layout.has_stamps && std::ranges::any_of(layout.quantities, has_units)) {
      throw rows.unexpected(layout.name.front(), "the name of a product");
    }
    ++part_.tally.nameless;
    return std::nullopt;
  }

  [[gnu::always_inline]] std::size_t enter_day(std::size_t day, std::size_t item) {
    const std::size_t row = ledger_.row_of(day);
    std::size_t mark = item * 1'000'003 + shop_;
    day_facts& facts = part_.history.facts[row];
    if (layout.has_stamps) {
      const std::optional<std::chrono::seconds> time = days.time();
      mark ^= layout.receipt ? receipt_hash_
              : time         ? static_cast<std::size_t>(time->count()) << 32
                             : std::hash<std::string_view>()(rows[layout.time.value_or(layout.date.front())]);
      facts.add({.timed_rows = time ? 1U : 0U,
                 .first_time = time.value_or(facts.first_time),
                 .last_time = time.value_or(facts.last_time),
                 .least_receipt = receipt_hash_});
    }
    facts.first_sale = facts.first_sale.value_or(mark);
    facts.last_sale = mark;
    if (!layout.features.empty()) {
      read_features(row, item);
    }
    return row;
  }

  /// One row is enough to give a day its feature. Where rows differ in it, each product has its own.
  void read_features(std::size_t row, std::size_t item) {
    for (std::size_t feature = 0; feature < layout.features.size(); ++feature) {
      const double value = read_feature(rows, numbers, layout.features[feature]);
      const double earlier = part_.history.features[row][feature];
      if (!part_.history.add_feature(row, feature, value) && !part_.feature_conflict) {
        part_.feature_conflict = rows.unexpected(
            layout.features[feature], fmt::format("{}, as in an earlier row of the same day; only with "
                                                  "--forecast may a feature differ by product",
                                                  earlier));
      }
      if (layout.form == sales_form::long_form && item < items.products()) {
        ledger_.add(row, ledger_.column_of(item), value, first_feature_layer + feature);
      }
    }
  }

  double signed_units(double units) {
    units = standing_ == standing::refund ? -std::abs(units) : units;
    part_.tally.refunds += units < 0 ? 1U : 0U;
    return units;
  }

  void add_stock(std::size_t row, std::size_t column, double unit_size) {
    for (const cast_column& cast : layout.stock) {
      ledger_.add(row, column, stock_cell(cast) * unit_size, layer_of(cast.part));
    }
  }

  /// A price beside a converted quantity could be that of either unit, so it is passed over.
  void add_price(std::size_t column, std::size_t day, double units, double unit_size) {
    if (!layout.money || layout.baskets || !(units > 0) ||
        (unit_size != 1 && layout.money->part == sales_role::price)) {
      return;
    }
    constexpr double cents = 100;
    const double money = loose_number(rows, layout.money->column);
    const double price =
        layout.money->part == sales_role::price ? money : std::round(money / units * cents) / cents;
    if (price > 0 && std::isfinite(price)) {
      part_.prices.resize(part_.products.size());
      count_price(part_.prices[column], price, day);
    }
  }

  /// "1,000" in every row leaves the decimal mark open, and a price of "2,50" settles it.
  void let_money_settle_the_mark() {
    has_weighed_money_ = true;
    const written_number units = rows.row().number(layout.quantities.front());
    const written_number money = rows.row().number(layout.money->column);
    if (units.with_point && units.with_comma && units.with_point != units.with_comma &&
        money.with_point.has_value() != money.with_comma.has_value()) {
      numbers.number(layout.money->column);
    }
  }

  /// Some tills show a refund only by its money. In a day's sum, that can be a discount.
  [[nodiscard]] bool pays_back() const {
    if (!layout.money || !(layout.has_stamps || layout.quantities.empty())) {
      return false;
    }
    const auto is_sign = [](char letter) {
      return letter == '-' || letter == '(' || letter == '\x88';
    };  // In U+2212.
    return std::ranges::any_of(rows[layout.money->column], is_sign) &&
           loose_number(rows, layout.money->column) < 0;
  }

  void read_basket(std::size_t day) {
    const std::vector<basket_line> lines = split_basket(rows[layout.name.front()], *layout.baskets, query);
    part_.tally.nameless += lines.empty() ? 1U : 0U;
    const standing of_receipt = standing_;
    for (const basket_line& line : lines) {
      standing_ = of_receipt;
      if (const std::optional<std::size_t> item = read_item(line.name)) {
        read_sale(day, *item, line.units);
      }
    }
  }

  /// The `units` hold unless a column gives them.
  [[gnu::always_inline]] void read_sale(std::size_t day, std::size_t item, double units) {
    const std::size_t row = enter_day(day, item);
    const bool is_listed = item < items.products();
    if (layout.code) {
      items.note_code(item, shop_, rows[*layout.code], day);
    }
    if (!layout.quantities.empty() && !(layout.empty_is_one && rows[layout.quantities.front()].empty())) {
      if (layout.money && !has_weighed_money_) {
        let_money_settle_the_mark();
      }
      units = is_listed ? quantity(layout.quantities.front(), item)
                        : loose_number(rows, layout.quantities.front());
    }
    if (pays_back()) {
      units = -std::abs(units);
    }
    part_.history.facts[row].has_sales |= !std::isnan(units);
    if (!is_listed) {
      units = standing_ == standing::refund ? -std::abs(units) : units;
      part_.tally.unlisted[item] += std::isnan(units) ? 0 : units;
      return;
    }
    const std::size_t column = ledger_.column_of(item);
    const double unit_size =
        layout.unit || !layout.stated_unit.empty() ? items.unit_size(item, rows, layout) : 1;
    units = signed_units(units) * unit_size;
    if (query.reads_prices) {
      add_price(column, day, units, unit_size);
    }
    if (const double back =
            layout.refunds && units >= 0 ? std::abs(numbers.quantity(*layout.refunds, item)) : 0;
        back > 0) {
      units += signed_units(-back) * unit_size;
    }
    ledger_.add(row, column, units);
    add_stock(row, column, unit_size);
  }

  void read_receipt(std::size_t day) {
    if (is_total_of_shops_) {
      days.leave_out_as_total();
      return;
    }
    const std::size_t row = enter_day(day, 0);
    items.note_added_up(shop_);
    for (std::size_t index = 0; index < products_.size(); ++index) {
      const std::size_t column = ledger_.column_of(products_[index]);
      const double units = signed_units(quantity(layout.quantities[index], products_[index]));
      part_.history.facts[row].has_sales |= layout.empty_is_zero || !std::isnan(units);
      ledger_.add(row, column, layout.empty_is_zero && std::isnan(units) ? 0 : units);
    }
    add_stock(row, 0, 1);
    for (double& cell : part_.history.weights[row]) {
      cell = weight();
    }
  }

  /// A pivot table leaves a cell empty where it has no row to add up.
  void read_series(std::size_t item) {
    const bool is_listed = item < items.products();
    const std::size_t column = is_listed ? ledger_.column_of(item) : 0;
    double total = 0;
    for (std::size_t index = 0; index < rows_of_columns_.size(); ++index) {
      const std::size_t cell = layout.quantities[index];
      const double units = is_listed ? signed_units(quantity(cell, item)) : loose_number(rows, cell);
      if (std::isnan(units)) {
        continue;
      }
      part_.history.facts[rows_of_columns_[index]].has_sales = true;
      total += units;
      if (is_listed) {
        ledger_.add(rows_of_columns_[index], column, units);
      }
    }
    if (!is_listed) {
      part_.tally.unlisted[item] += total;
    } else if (query.reads_prices) {
      add_price(column, 0, total, 1);
    }
  }

  sales_part& part_;
  sales_ledger ledger_;
  standing_reader standings_;
  std::vector<std::size_t> products_;         ///< Of a wide file's quantities.
  std::vector<std::size_t> rows_of_columns_;  ///< In the ledger, where days are columns.
  std::vector<bool> has_shop_;
  bool has_weighed_money_ = false;
  std::optional<std::size_t> item_above_;
  // Of the row that is being read.
  standing standing_ = standing::sold;
  std::string receipt_;
  std::size_t receipt_hash_ = day_facts::no_receipt;
  std::size_t shop_ = catalogue::no_shop;
  bool is_total_of_shops_ = false;
};

}  // namespace

double row_source::stock_cell(const cast_column& cast) const {
  const double value = read_feature(rows, numbers, cast.column);
  if (cast.part == sales_role::in_stock) {
    return std::isnan(value) ? value : static_cast<double>(value <= 0);
  }
  if (value < 0) {
    throw rows.unexpected(cast.column, "a number of at least 0, not a negative one");
  }
  return value;
}

double row_source::weight() const {
  const double value = numbers.number(*layout.weight);
  if (value < 0) {
    throw rows.unexpected(*layout.weight, "a weight of at least 0, not a negative one");
  }
  return value;
}

void read_sale_rows(const row_source& source, sales_part& part) { sale_reader(source, part).read(); }

void read_day_rows(const row_source& source, sales_part& part) {
  const auto& [rows, numbers, layout, query, days, items] = source;
  raw_history& history = part.history;
  part.products = items.products_of_columns(rows, layout);
  numbers.expect_products(items.products());
  history.set_products(part.products.size(), empty_cell);
  do {
    const std::optional<std::size_t> day = days.read();
    if (!day) {
      continue;
    }
    const std::size_t row = history.rows();
    const std::span<double> demand = history.add_row();
    bool has_empty_cell = false;
    for (std::size_t index = 0; index < demand.size(); ++index) {
      demand[index] = source.quantity(layout.quantities[index], part.products[index]) + 0.0;
      if (demand[index] < 0) {
        throw rows.unexpected(
            layout.quantities[index],
            "a demand of at least 0, not a negative one; write 0 where refunds outweighed sales");
      }
      has_empty_cell |= std::isnan(demand[index]);
    }
    for (std::size_t feature = 0; feature < layout.features.size(); ++feature) {
      history.features[row][feature] = read_feature(rows, numbers, layout.features[feature]);
      has_empty_cell |= std::isnan(history.features[row][feature]);
    }
    for (double& weight : history.weights[row]) {
      // A day that is left out anyway needs no weight.
      weight = has_empty_cell && rows[*layout.weight].empty() ? 0 : source.weight();
    }
    for (const cast_column& cast : layout.stock) {
      add_to_layer(layer_of(cast.part), history.layer(layer_of(cast.part))[row][0], source.stock_cell(cast));
    }
    if (days.naming() == day_naming::date) {
      history.days.push_back(static_cast<std::uint32_t>(*day));
    }
    history.lines.push_back(static_cast<std::uint32_t>(rows.line()));
  } while (source.advance());
}

}  // namespace planner::reading
