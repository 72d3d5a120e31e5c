#include "planner/input/sales/demand_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "planner/core/wording.hpp"
#include "planner/input/sales/column_contents.hpp"
#include "planner/input/sales/date_column.hpp"
#include "planner/input/sales/quantity_columns.hpp"
#include "planner/input/sales/row_standing.hpp"
#include "planner/input/sales/sales_roles.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/labels.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {
namespace {

std::vector<std::size_t> find_features(const table& rows, const std::vector<std::string>& features) {
  std::vector<std::size_t> found;
  for (const std::string& feature : features) {
    const name_index wanted({feature});
    const std::optional<std::size_t> column = columns(rows, wanted).take_products().front();
    if (!column) {
      throw rows.log().error(
          rows.header_line(),
          fmt::format("expected a column for the feature {}, but found only {}{}", in_quotes(feature),
                      listed_in_quotes(rows.headings()), suggestion(feature, rows.headings())));
    }
    found.push_back(*column);
  }
  return found;
}

/// Hands out the columns of one table. The order matters, since each goes to the first role that takes it.
class layout_finder {
 public:
  layout_finder(const table& rows, const demand_query& query)
      : rows_(rows), query_(query), free_(rows, query.products, query.options.map) {}

  demand_layout find() {
    reserve_chosen_columns();
    refuse_forecast(rows_, free_, query_);
    layout_.shop = take_optional(sales_roles::shop);
    // A report on all shops together can say so in every row.
    if (layout_.shop && query_.options.shop.empty() &&
        std::ranges::all_of(different_cells(rows_, *layout_.shop), is_total_label)) {
      layout_.shop.reset();
    }
    if (!query_.options.shop.empty() && !layout_.shop && !query_.measure && !names_tell_the_shop()) {
      throw missing(sales_roles::shop);
    }
    const std::vector<std::size_t> days = day_columns(rows_, free_);
    if (!days.empty() && take_row_labels(days.front())) {
      take_days_across(days);
    } else if (is_long()) {
      take_long_columns();
    } else {
      take_wide_columns();
    }
    free_.note_the_rest_ignored();
    return std::move(layout_);
  }

 private:
  [[nodiscard]] const std::string& heading(std::size_t column) const { return rows_.headings()[column]; }

  std::size_t choose(const role& part, std::size_t column) {
    layout_.choices.push_back({std::string(part.name), heading(column)});
    return free_.take_column(column);
  }

  [[nodiscard]] input_error missing(const role& part) const {
    return rows_.log().error(
        rows_.header_line(),
        fmt::format(
            "expected a column \"{0}\", but found only {1}; name it with --map {0}=HEADING{2}", part.name,
            listed_in_quotes(rows_.headings()),
            part.name == sales_roles::date.name ? ", or export the report that gives each sale's date" : ""));
  }

  /// Products that are named SHOP/PRODUCT need no column of shops for --shop.
  [[nodiscard]] bool names_tell_the_shop() const {
    const std::string shop = plain_name(query_.options.shop) + '/';
    return query_.has_names() && std::ranges::all_of(query_.products.names(), [&](const std::string& name) {
             return plain_name(name).starts_with(shop);
           });
  }

  void reserve_chosen_columns() {
    layout_.features = find_features(rows_, query_.request.features);
    for (const std::size_t column : layout_.features) {
      if (!free_.names_a_product(column)) {
        free_.take_column(column);
      }
    }
    for (const role& part : sales_roles::all) {
      for (const std::size_t column :
           free_.is_mapped(part) ? free_.candidates(part) : std::vector<std::size_t>()) {
        free_.take_column(column);
      }
    }
  }

  /// The candidates that are no product's column.
  [[nodiscard]] std::vector<std::size_t> fitting(const role& part) const {
    std::vector<std::size_t> found = free_.candidates(part);
    if (!free_.is_mapped(part)) {
      std::erase_if(found, [&](std::size_t column) {
        return free_.names_a_product(column) || rows_.headings().size() == 1;
      });
    }
    return found;
  }

  std::optional<std::size_t> take_optional(const role& part) {
    const std::vector<std::size_t> found = fitting(part);
    const bool is_asked_for =
        free_.is_mapped(part) || (part.name == sales_roles::shop.name && !query_.options.shop.empty());
    if (found.empty() || (free_.is_empty(found.front()) && !is_asked_for)) {
      return std::nullopt;
    }
    return choose(part, found.front());
  }

  /// How many different products of the list the column names in its first rows.
  [[nodiscard]] std::size_t products_named_in(std::size_t column) const {
    return static_cast<std::size_t>(
        std::ranges::count_if(different_cells(rows_, column), [&](std::string_view cell) {
          return query_.products.find(cell) || query_.aliases.find(cell) ||
                 query_.names_without_shop.find(cell);
        }));
  }

  /// The columns that could name the products, the best first. A till often exports both a code and a name,
  /// and the one that the products file uses is the one to read.
  std::vector<std::size_t> name_columns() {
    std::vector<std::size_t> found = free_.candidates(sales_roles::product);
    if (free_.is_mapped(sales_roles::product)) {
      return found;
    }
    std::erase_if(found, [&](std::size_t column) { return free_.is_empty(column); });
    if (found.empty()) {
      found = free_.rest();
      std::erase_if(found, [&](std::size_t column) {
        return free_.names_a_product(column) || holds_numbers(rows_, column) ||
               products_named_in(column) == 0;
      });
    }
    std::vector<std::tuple<std::size_t, bool, bool>> merits(rows_.headings().size());
    for (const std::size_t column : found) {
      // A survey has no list to go by. Codes are often kept for only some items, and tell its reader little.
      const bool is_whole_name = query_.is_survey() &&
                                 !heading_has(rows_, column, "sku plu code stockcode") &&
                                 rows_.sample(column).size() >= rows_.sample(found.front()).size();
      merits[column] = {found.size() > 1 ? products_named_in(column) : 0, is_whole_name,
                        !heading(column).ends_with('#')};
    }
    std::ranges::stable_sort(found, std::greater(), [&](std::size_t column) { return merits[column]; });
    return found;
  }

  void take_names(std::vector<std::size_t> found) {
    if (found.size() > 1 && folded(heading(found[0])) == folded(heading(found[1]))) {
      throw free_.repeated(found[0], found[1]);
    }
    found.resize(free_.is_mapped(sales_roles::product) ? found.size() : 1);
    for (const std::size_t column : found) {
      layout_.name.push_back(choose(sales_roles::product, column));
    }
    for (const std::size_t column : fitting(sales_roles::variant)) {
      if (different_cells(rows_, column).size() > 1) {
        rows_.log().note(fmt::format("added up the variants of each product; to keep them apart, give {} {}",
                                     map_flag(sales_roles::product, heading(found.front())),
                                     map_flag(sales_roles::product, heading(column))));
      }
    }
  }

  /// Whether the rows of a table with days as headings have names. They stand before the days.
  bool take_row_labels(std::size_t first_day) {
    std::vector<std::size_t> found = name_columns();
    if (found.empty()) {
      const bool has_dates = parse_calendar_date(heading(first_day)).has_value();
      found = free_.rest();
      std::erase_if(found, [&](std::size_t column) {
        return column >= first_day || free_.is_empty(column) || (!has_dates && holds_numbers(rows_, column));
      });
      if (found.size() > 1 || (found.empty() && has_dates)) {
        throw missing(sales_roles::product);
      }
    }
    if (!found.empty()) {
      take_names(found);
    }
    return !found.empty();
  }

  /// A pivot table can give each product a row of units and a row of takings.
  void refuse_measures(std::size_t column) const {
    const std::set<std::string_view> cells = different_cells(rows_, column);
    const auto says_units = [](std::string_view cell) {
      return has_word(sales_roles::quantity.headings, heading_key(cell));
    };
    if (cells.size() > 1 && std::ranges::any_of(cells, [&](std::string_view cell) {
          return cell.size() > 1 && says_units(cell);
        })) {
      throw rows_.heading_error(
          column, fmt::format("the rows hold different figures, {}; export the units sold alone",
                              listed_in_quotes({cells.begin(), cells.end()})));
    }
  }

  void take_days_across(const std::vector<std::size_t>& days) {
    layout_.form = demand_form::days_across;
    layout_.quantities = days;
    std::erase_if(layout_.quantities,
                  [&](std::size_t column) { return std::ranges::count(layout_.name, column) > 0; });
    std::ranges::for_each(days, [&](std::size_t column) { free_.take_column(column); });
    for (const std::size_t column : free_.rest()) {
      if (column > days.front() && (column < days.back() || is_digit(heading(column)[0])) &&
          !heading(column).empty() && !mentions_total(heading(column))) {
        throw rows_.heading_error(column,
                                  found_but_expected(heading(column), "a day, as in the columns beside it"));
      }
    }
    std::ranges::for_each(free_.rest(), [&](std::size_t column) { refuse_measures(column); });
    if (!layout_.features.empty()) {
      throw rows_.log().error(rows_.header_line(),
                              "has days as columns, but --features needs a row for each day");
    }
    layout_.choices.push_back({"date", heading(days.front()) + " to " + heading(days.back())});
    take_standings();
    if (const std::optional<std::size_t> price = take_optional(sales_roles::price)) {
      layout_.money = {sales_roles::price, *price};
    }
  }

  /// Products can be called "item" and "sales". Theirs are columns of numbers, where a long file has names.
  bool is_long() {
    const auto is_a_product = [&](std::size_t column) { return free_.names_a_product(column); };
    const std::vector<std::size_t> quantities = free_.candidates(sales_roles::quantity);
    const bool has_product_columns = std::ranges::any_of(free_.rest(), is_a_product);
    const std::vector<std::size_t> names =
        has_product_columns ? free_.candidates(sales_roles::product) : name_columns();
    if (names.empty() || free_.is_mapped(sales_roles::product)) {
      return !names.empty();
    }
    if (!has_product_columns) {
      const auto says_quantity = [&](std::size_t column) { return is_headed_as_quantity(rows_, column); };
      const bool is_plain =
          (!quantities.empty() || (query_.is_survey() && std::ranges::any_of(free_.rest(), says_quantity))) &&
          !has_word(sales_roles::vague_product_headings, heading_key(heading(names.front())));
      columns undated = free_;
      const std::vector<std::size_t> date = take_date(rows_, undated, false);
      return query_.has_names() || is_plain || (!date.empty() && repeats_days(rows_, date)) ||
             (!holds_numbers(rows_, names.front()) && unexplained_numbers(rows_, undated).empty());
    }
    const auto lists_a_product = [&](std::size_t column) {
      return query_.products.find(rows_[column]).has_value();
    };
    const std::string_view first_name = rows_[names.front()];
    if (first_name.empty() || parse_written_number(first_name).is_number()) {
      return !quantities.empty() && !is_a_product(names.front()) && lists_a_product(names.front());
    }
    return !quantities.empty() && (is_a_product(quantities.front()) || is_a_product(names.front()) ||
                                   std::ranges::any_of(names, lists_a_product));
  }

  void take_stamps(bool date_matters) {
    layout_.date = take_date(rows_, free_, date_matters);
    const std::array parts{sales_roles::year, sales_roles::month, sales_roles::day};
    for (std::size_t part = 0; part < layout_.date.size(); ++part) {
      choose(layout_.date.size() == 1 ? sales_roles::date : parts[part], layout_.date[part]);
    }
    layout_.time = take_optional(sales_roles::time);
    // Shopify calls an order's number its "Name", and has a receipt's number only for some orders.
    const bool is_shopify =
        !layout_.name.empty() && heading_key(heading(layout_.name.front())).starts_with("lineitem");
    const std::optional<std::size_t> name = is_shopify ? column_headed(rows_, "Name") : std::nullopt;
    layout_.receipt = name && !free_.is_mapped(sales_roles::receipt) ? choose(sales_roles::receipt, *name)
                                                                     : take_optional(sales_roles::receipt);
    layout_.has_stamps =
        layout_.time || layout_.receipt || (layout_.date.size() == 1 && holds_times(rows_, layout_.date[0]));
  }

  void take_standings() {
    for (const role& part :
         {sales_roles::voided, sales_roles::refunded, sales_roles::status, sales_roles::event}) {
      for (const std::size_t column : fitting(part)) {
        // Beside a day's total, such a heading stands over a count or an amount.
        const auto is_flag = [&](std::string_view cell) {
          return (cell == "0" || cell == "1") &&
                 (layout_.has_stamps || part.name == sales_roles::voided.name);
        };
        if (free_.is_mapped(part) || !holds_numbers(rows_, column) ||
            std::ranges::all_of(rows_.sample(column), is_flag)) {
          layout_.standings.push_back({part, choose(part, column)});
        }
      }
    }
    for (const std::size_t column : free_.rest()) {
      if (const std::optional<role> part =
              free_.names_a_product(column)
                  ? std::nullopt
                  : standing_role(rows_, free_, column, layout_.standings.empty())) {
        layout_.standings.push_back({*part, choose(*part, column)});
      }
    }
  }

  void take_stock() {
    if (query_.measure ||
        !(query_.request.keeps_gaps || query_.request.order_matters || query_.is_survey())) {
      return;
    }
    for (const role& part :
         {sales_roles::sold_out, sales_roles::in_stock, sales_roles::delivered, sales_roles::leftover}) {
      const std::vector<std::size_t> found = fitting(part);
      const bool can_be_words =
          part.name == sales_roles::sold_out.name || part.name == sales_roles::in_stock.name;
      if (!found.empty() && (can_be_words || free_.is_mapped(part) || holds_numbers(rows_, found.front()) ||
                             free_.is_empty(found.front()))) {
        layout_.stock.push_back({part, choose(part, found.front())});
      }
    }
  }

  /// A pivot table, or a list kept by hand, gives a date or a name once for all of its rows.
  void find_groups() {
    const auto goes_on = [&](const std::vector<std::size_t>& parts) {
      const bool does = parts.size() == 1 && heads_groups(rows_, parts.front());
      if (does) {
        rows_.log().note(fmt::format("read an empty cell under {} as the one above it",
                                     in_quotes(heading(parts.front()))));
      }
      return does;
    };
    // A receipt with a number of its own has a date of its own, and a till has rows without a product.
    layout_.dates_go_on =
        (!layout_.receipt || heads_groups(rows_, *layout_.receipt)) && goes_on(layout_.date);
    layout_.names_go_on = !layout_.has_stamps && goes_on(layout_.name);
  }

  void take_long_columns() {
    layout_.form = demand_form::long_form;
    take_names(name_columns());
    take_stamps(true);
    if (layout_.date.empty()) {
      throw missing(sales_roles::date);
    }
    if (layout_.date.size() == 1 && !free_.is_mapped(sales_roles::date)) {
      refuse_split_date(rows_, free_, layout_.date.front());
    }
    find_groups();
    take_standings();
    take_stock();
    const std::vector<std::size_t> refunds = fitting(sales_roles::refunds);
    take_long_quantity(rows_, free_, query_, layout_);
    for (const std::size_t column : layout_.quantities) {
      choose(query_.measure.value_or(sales_roles::quantity), column);
      const std::vector<std::string> words = plain_words(heading(column));
      const bool is_net = words.front() == "net" || words.back() == "refund";
      if (!refunds.empty() && !query_.measure && (!is_net || free_.is_mapped(sales_roles::refunds))) {
        layout_.refunds = choose(sales_roles::refunds, refunds.front());
      }
    }
    for (const role& part : {sales_roles::price, sales_roles::takings}) {
      const std::vector<std::size_t> found = fitting(part);
      if (!layout_.money && !found.empty() && holds_numbers(rows_, found.front())) {
        // SumUp's "Price (Gross)" is that of the whole row.
        const std::vector<std::string> words = plain_words(heading(found.front()));
        const bool is_sum =
            !free_.is_mapped(part) && words.size() == 2 && has_word("gross net brutto netto", words[1]);
        const role& meant = is_sum ? sales_roles::takings : part;
        layout_.money = {meant, choose(meant, found.front())};
      }
    }
  }

  /// "weight (kg)" and a product called "weight" are not the weights of days.
  void take_weight() {
    const std::vector<std::size_t> found = fitting(sales_roles::weight);
    if (!found.empty() && (free_.is_mapped(sales_roles::weight) ||
                           has_word(sales_roles::weight.headings, plain_name(heading(found.front()))))) {
      layout_.weight = choose(sales_roles::weight, *free_.take(sales_roles::weight));
    }
  }

  void take_wide_columns() {
    take_stamps(query_.needs_dates() || !fitting(sales_roles::receipt).empty());
    // A day's count of transactions can be headed as their numbers are.
    if (!free_.is_mapped(sales_roles::receipt) && !layout_.date.empty() &&
        !repeats_days(rows_, layout_.date)) {
      layout_.receipt.reset();
    }
    if (layout_.receipt && layout_.date.empty()) {
      throw missing(sales_roles::date);
    }
    if (layout_.receipt || free_.is_mapped(sales_roles::voided) || free_.is_mapped(sales_roles::status) ||
        (layout_.has_stamps && repeats_days(rows_, layout_.date))) {
      take_standings();
    }
    take_weight();
    if (query_.products.size() <= 1 && !query_.is_survey()) {
      take_stock();
    }
    take_wide_quantities(rows_, free_, query_, layout_);
    if (!layout_.weight) {
      free_.refuse_slips_for(sales_roles::weight);
    }
    if (!query_.has_names() && !free_.is_mapped(sales_roles::product)) {
      refuse_unread_names();
    }
    decide_whether_rows_add_up();
  }

  /// Quantities beside a text that changes within a day are most likely those of several products. Receipts
  /// have such a text too, but few products are on every one.
  void refuse_unread_names() const {
    std::vector<std::size_t> quantities = layout_.quantities;
    if (layout_.date.size() != 1 || !repeats_days(rows_, layout_.date)) {
      return;
    }
    const auto is_never_zero = [&](std::size_t column) {
      const std::vector<std::string_view> cells = rows_.sample(column);
      return cells.size() == rows_.sampled_rows() && std::ranges::count(cells, "0") == 0;
    };
    sort_by_likeness_to_units(rows_, quantities);
    if (quantities.size() > 1 && !is_headed_as_quantity(rows_, quantities.front()) &&
        2 * std::ranges::count_if(quantities, is_never_zero) <= std::ssize(quantities)) {
      return;
    }
    std::tuple<bool, bool, std::size_t, std::size_t> likeliest{};
    for (const std::size_t column : free_.rest()) {
      // A file that is sorted by product can show only one in its first rows, so the heading counts too.
      const bool says_name = is_headed_as_quantity(rows_, quantities.front()) &&
                             heading_has(rows_, column, "name product item article");
      const std::size_t changes = changes_within_days(rows_, column, layout_.date.front());
      if ((says_name && !holds_numbers(rows_, column)) || changes > 1) {
        const bool repeats = 2 * different_cells(rows_, column).size() <= rows_.sampled_rows();
        likeliest = std::max(likeliest, {says_name, repeats, changes + 1, column});
      }
    }
    if (const auto [says_name, repeats, changes, column] = likeliest; changes > 0) {
      const bool is_money =
          !is_headed_as_quantity(rows_, quantities.front()) && looks_like_money(rows_, quantities.front());
      throw rows_.log().error(
          rows_.header_line(),
          fmt::format("found no column \"product\"; if {} is it, give {} {}, and if no column names the "
                      "products, --map product=",
                      in_quotes(heading(column)), map_flag(sales_roles::product, heading(column)),
                      map_flag(sales_roles::quantity, is_money ? "" : heading(quantities.front()))));
    }
  }

  /// Whether most rows leave a product's cell empty, as receipts do.
  [[nodiscard]] bool is_sparse() const {
    std::size_t filled = 0;
    for (const std::size_t column : layout_.quantities) {
      filled += rows_.sample(column).size();
    }
    return layout_.quantities.size() > 1 &&
           4 * filled <= 3 * layout_.quantities.size() * rows_.sample(layout_.date.back()).size();
  }

  void decide_whether_rows_add_up() {
    const bool is_pivot = std::ranges::any_of(rows_.headings(), [](const std::string& text) {
      return has_word("rowlabels zeilenbeschriftungen grandtotal totalresult gesamtergebnis",
                      heading_key(text));
    });
    const bool has_dates =
        layout_.date.size() > 1 || (!layout_.date.empty() && holds_dates(rows_, layout_.date.front()));
    const bool are_receipts =
        has_dates && (layout_.receipt || (repeats_days(rows_, layout_.date) &&
                                          (layout_.has_stamps || (!layout_.shop && is_sparse()))));
    layout_.empty_is_zero = are_receipts || (is_pivot && has_dates);
    layout_.adds_rows = layout_.empty_is_zero || (has_dates && (layout_.shop || !layout_.standings.empty() ||
                                                                query_.options.overlap == overlap_rule::add));
    if (!layout_.adds_rows &&
        ((layout_.shop && !query_.options.shop.empty()) || !layout_.standings.empty()) && !query_.measure) {
      throw missing(sales_roles::date);
    }
    if (are_receipts) {
      layout_.weight.reset();
      rows_.log().note(
          "has a row for each receipt, so the rows of a day were added up, with 0 for an empty cell");
    } else if (layout_.empty_is_zero) {
      rows_.log().note("is a pivot table, so an empty cell was read as 0");
    }
  }

  const table& rows_;
  const demand_query& query_;
  columns free_;
  demand_layout layout_;
};

}  // namespace

heading_test demand_headings(const demand_query& query) {
  heading_test is_usual = heading_of({sales_roles::date, sales_roles::year, sales_roles::month,
                                      sales_roles::weight, sales_roles::product, sales_roles::quantity},
                                     query.products);
  return [is_usual = std::move(is_usual), &map = query.options.map](std::string_view heading) {
    return is_usual(heading) || std::ranges::find(map, heading, &column_choice::heading) != map.end();
  };
}

demand_layout find_demand_layout(const table& rows, const demand_query& query) {
  return layout_finder(rows, query).find();
}

}  // namespace planner::reading
