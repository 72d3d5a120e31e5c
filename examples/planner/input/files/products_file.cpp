#include "planner/input/files/products_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <span>
#include <utility>

#include "planner/input/files/product_units.hpp"
#include "planner/input/files/roles.hpp"
#include "planner/input/files/unique_names.hpp"

namespace planner::reading {
namespace {

struct product_field {
  role column_role;  ///< Its name is the member's, as the library's errors give it.
  double newsvendor::product::*member;
  figure_kind kind = figure_kind::money;
  bool is_required = false;
  /// A slip in its heading is only a warning: files from before there were terms have columns like these.
  bool is_term = false;
};

constexpr std::array<product_field, 13> product_fields{
    {{roles::price, &newsvendor::product::price, figure_kind::money, true},
     {roles::cost, &newsvendor::product::cost, figure_kind::money, true},
     {roles::salvage, &newsvendor::product::salvage},
     {roles::shortage_penalty, &newsvendor::product::shortage_penalty},
     {roles::min_order, &newsvendor::product::min_order, figure_kind::units},
     {roles::max_order, &newsvendor::product::max_order, figure_kind::units},
     {roles::pack_size, &newsvendor::product::pack_size, figure_kind::units_per_pack},
     {roles::on_hand, &newsvendor::product::on_hand, figure_kind::units},
     {roles::fixed_cost, &newsvendor::product::fixed_cost, figure_kind::money, false, true},
     {roles::min_if_ordered, &newsvendor::product::min_if_ordered, figure_kind::units, false, true},
     {roles::min_service_level, &newsvendor::product::min_service_level, figure_kind::share, false, true},
     {roles::min_fill_rate, &newsvendor::product::min_fill_rate, figure_kind::share, false, true},
     {roles::yield, &newsvendor::product::yield, figure_kind::share, false, true}}};

struct field_column {
  product_field field;
  std::size_t column = 0;
  std::string heading{};
};

struct product_rows {
  std::vector<field_column> fields{};  ///< The price and the cost come first.
  product_list list{};
};

void warn_of_slips_for(const role& absent, const columns& free, file_log& log) {
  constexpr std::size_t shortest_long_name = 8;
  const std::string name = heading_key(absent.name);
  for (const std::string& heading : free.other_headings()) {
    const std::string key = heading_key(heading);
    const bool is_long = key.size() >= shortest_long_name;
    if (key.starts_with(name.front()) ? typing_distance(key, name) <= (is_long ? 2U : 1U)
                                      : is_long && name.ends_with(key)) {
      log.warn(fmt::format("the column {} sets no rule; if it is meant as \"{}\", rename it",
                           in_quotes(heading), absent.name));
    }
  }
}

std::vector<field_column> take_fields(const table& rows, columns& free) {
  std::vector<field_column> fields;
  std::vector<product_field> absent;
  for (const product_field& field : product_fields) {
    const role& wanted = field.column_role;
    const std::optional<std::size_t> column = field.is_required ? free.require(wanted) : free.take(wanted);
    if (!column) {
      absent.push_back(field);
      continue;
    }
    fields.push_back({field, *column, rows.headings()[*column]});
    if (!field.is_required && heading_key(fields.back().heading) != heading_key(wanted.name)) {
      const bool forces = field.member == &newsvendor::product::min_order;
      rows.log().note(
          fmt::format("read the column {} as {}{}", in_quotes(fields.back().heading), wanted.name,
                      forces ? ", which forces a purchase; to allow an order of 0, call it MOQ" : ""));
    }
  }
  for (const product_field& field : absent) {
    if (field.is_term) {
      warn_of_slips_for(field.column_role, free, rows.log());
    } else {
      free.refuse_slips_for(field.column_role);
    }
  }
  return fields;
}

/// 0.95, 95%, or 95 under a heading with a percent sign.
double read_share(const table& rows, number_reader& numbers, const field_column& source) {
  constexpr double percent = 100;
  const std::string cell = folded(rows[source.column]);
  if (cell.ends_with('%')) {
    const written_number written = parse_written_number(trimmed(cell.substr(0, cell.size() - 1)));
    if (!written.is_number()) {
      throw rows.unexpected(source.column, "a share, such as 0.95 or 95%");
    }
    // No share has thousands.
    return std::min(written.with_point.value_or(HUGE_VAL), written.with_comma.value_or(HUGE_VAL)) / percent;
  }
  const double value = numbers.number(source.column);
  if (source.heading.find('%') == std::string::npos) {
    return value;
  }
  if (value > 0 && value <= 1) {
    throw rows.unexpected(source.column, "a percentage, such as 95 or 95%, under this heading");
  }
  return value / percent;
}

newsvendor::product read_product(const table& rows, number_reader& numbers, const std::string& name,
                                 const std::vector<field_column>& fields) {
  newsvendor::product item;
  for (const field_column& each : fields) {
    if ((rows[each.column].empty() && !each.field.is_required) ||
        (each.field.member == &newsvendor::product::max_order && says_unlimited(rows[each.column]))) {
      continue;
    }
    if (rows[each.column].empty()) {
      throw rows.log().error(
          rows.place_of(each.column),
          fmt::format(
              "the {0} of {1} is blank; fill in the {0} of one unit of each product, and delete the rows "
              "of what you do not order",
              each.field.column_role.name, in_quotes(name)));
    }
    item.*each.field.member =
        each.field.kind == figure_kind::share ? read_share(rows, numbers, each) : numbers.number(each.column);
  }
  return item;
}

product_attribute& keep_text(const table& rows, std::size_t column, std::string_view role_name,
                             product_list& list) {
  list.columns.push_back({.position = column,
                          .heading = rows.headings()[column],
                          .role_name = role_name,
                          .is_used = !role_name.empty()});
  return list.columns.back();
}

/// Whether a price and a cost are the sums or the means of those above: of all, or of those from `first` on.
bool sums_up(double price, double cost, std::span<const newsvendor::product> above, std::size_t first) {
  constexpr double rounding = 0.005;  // The rows and their sum may each be shown rounded.
  const auto is_near = [](double figure, double sum) {
    return std::abs(figure - sum) <= rounding * std::max(1.0, std::abs(sum));
  };
  return above.size() > 1 &&
         std::ranges::any_of(std::array{above, above.subspan(first)}, [&](const auto& group) {
           double prices = 0;
           double costs = 0;
           for (const newsvendor::product& item : group) {
             prices += item.price;
             costs += item.cost;
           }
           const auto count = static_cast<double>(group.size());
           return (is_near(price, prices) && is_near(cost, costs)) ||
                  (is_near(price, prices / count) && is_near(cost, costs / count));
         });
}

product_rows read_product_rows(table& rows, number_reader& numbers) {
  columns free(rows, no_names());
  const std::size_t name_column = take_name_column(rows, free, roles::product);
  const std::vector<std::size_t> other_names = free.candidates(roles::product);
  const std::size_t alias_column = other_names.empty() ? name_column : free.take_column(other_names.front());
  const std::optional<std::size_t> shop_column = free.take(roles::product_shop);
  const std::optional<std::size_t> supplier_column = free.take(roles::supplier);
  product_rows result{.fields = take_fields(rows, free)};
  product_list& list = result.list;
  keep_text(rows, name_column, roles::product.name, list);
  if (alias_column != name_column) {
    keep_text(rows, alias_column, "alias", list);
  }
  if (shop_column) {
    keep_text(rows, *shop_column, roles::product_shop.name, list);
  }
  if (supplier_column) {
    keep_text(rows, *supplier_column, roles::supplier.name, list).is_used = false;
  }
  for (const std::size_t column : free.rest()) {
    keep_text(rows, column, "", list);
  }
  product_units units(rows, numbers);
  for (const field_column& each : result.fields) {
    units.check(each.column, each.field.kind);
  }
  unique_names names(rows, name_column, "product");
  std::size_t group_start = 0;
  const auto is_product = [&] {
    const std::size_t price = result.fields[0].column;
    const std::size_t cost = result.fields[1].column;
    const bool has_own_figures =
        rows.row().number(price).is_number() && rows.row().number(cost).is_number() &&
        !sums_up(numbers.number(price), numbers.number(cost), list.products, group_start);
    group_start = has_own_figures ? group_start : list.products.size();
    return has_own_figures;
  };
  for (; reach_entry(rows, name_column, is_product); rows.advance()) {
    list.names.push_back(names.read(shop_column ? std::string(without_apostrophe(rows[*shop_column])) : ""));
    list.lines.push_back(rows.line());
    list.products.push_back(read_product(rows, numbers, list.names.back(), result.fields));
    for (product_attribute& column : list.columns) {
      column.cells.emplace_back(without_apostrophe(rows[column.position]));
    }
  }
  return result;
}

void validate_product(const product_rows& rows, std::size_t index, const file_log& log) {
  try {
    newsvendor::validate_in_assortment(rows.list.products[index]);
  } catch (const newsvendor::invalid_argument& fault) {
    const std::string what = fmt::format("the {} of {} is {}, but {}", fault.argument(),
                                         in_quotes(rows.list.names[index]), fault.value(), fault.rule());
    const auto source = std::ranges::find(
        rows.fields, fault.argument(), [](const field_column& each) { return each.field.column_role.name; });
    throw source == rows.fields.end()
        ? log.error(rows.list.lines[index], what)
        : log.error(place{rows.list.lines[index], source->column, source->heading}, what);
  }
}

/// The names of the products of which something holds.
template <std::predicate<const newsvendor::product&> Test>
std::vector<std::string> names_where(const product_list& list, const Test& holds) {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < list.products.size(); ++index) {
    if (holds(list.products[index])) {
      names.push_back(list.names[index]);
    }
  }
  return names;
}

/// A till's stock falls below 0 when a delivery is not booked in.
void raise_negative_stock(product_list& list, file_log& log) {
  const auto names = names_where(list, [](const newsvendor::product& item) { return item.on_hand < 0; });
  if (!names.empty()) {
    log.note(fmt::format("read the negative stock of {} as 0", listed_in_quotes(names)));
  }
  for (newsvendor::product& item : list.products) {
    item.on_hand = std::max(item.on_hand, 0.0);
  }
}

/// A shop can sell some products at a loss, but a file in which it sells all so is a mistake.
void refuse_shop_without_margin(const product_rows& found, const file_log& log) {
  const product_list& list = found.list;
  if (std::ranges::all_of(list.products, [](const newsvendor::product& item) {
        return item.price + item.shortage_penalty <= item.cost;
      })) {
    throw log.error(place{list.lines[0], found.fields[0].column, found.fields[0].heading},
                    fmt::format("the price of {} is {}, but must be above the cost, {}, as no product here "
                                "earns anything; are the price and the cost swapped, or in different units?",
                                in_quotes(list.names[0]), list.products[0].price, list.products[0].cost));
  }
}

void warn_of_loss_leaders(const product_list& list, file_log& log) {
  const std::vector<std::string> names = names_where(list, newsvendor::is_loss_leader);
  if (!names.empty()) {
    const bool spoils = std::ranges::any_of(list.products, [](const newsvendor::product& item) {
      return is_loss_leader(item) && item.price > item.cost;
    });
    log.warn(fmt::format(
        "{} {} priced at or below cost{}, and so given the least order that is allowed, unless a "
        "shortage_penalty or a supplier's terms make more worth while; {}",
        listed_in_quotes(names), names.size() == 1 ? "is" : "are", spoils ? ", with the yield counted" : "",
        2 * names.size() > list.names.size()
            ? "are the price and the cost swapped?"
            : "to stock a loss leader, give it a min_order or a min_service_level"));
  }
}

/// Why no order above 0 keeps the product's own rules, or nothing if one does.
std::string obstacle_to_ordering(const newsvendor::product& item) {
  constexpr double rounding = 1e-9;  // Three packs of 0.1 are within a maximum of 0.3.
  if (item.max_order == 0) {
    return "max_order is 0";
  }
  if (item.pack_size == 0) {
    return {};
  }
  const double least = std::max({item.min_order, item.min_if_ordered, item.pack_size});
  const double order = item.pack_size * std::ceil(least / item.pack_size * (1 - rounding));
  return order * (1 - rounding) <= item.max_order
             ? ""
             : fmt::format("the least order in packs of {} is {:.12g}, but max_order is {}", item.pack_size,
                           order, item.max_order);
}

void warn_of_unorderable(const product_list& list, file_log& log) {
  std::vector<std::string> cases;
  for (std::size_t index = 0; index < list.products.size(); ++index) {
    if (const std::string obstacle = obstacle_to_ordering(list.products[index]); !obstacle.empty()) {
      cases.push_back(fmt::format("{} ({})", in_quotes(list.names[index]), obstacle));
    }
  }
  if (!cases.empty()) {
    log.warn(fmt::format("{} can never be ordered; raise max_order, or leave it empty for no limit",
                         listed(cases)));
  }
}

}  // namespace

product_attribute* product_list::column_for(std::string_view role_name) {
  const auto found = std::ranges::find(columns, role_name, &product_attribute::role_name);
  return found == columns.end() ? nullptr : &*found;
}

bool says_unlimited(std::string_view cell) { return has_word("inf +inf infinity ∞ unlimited", folded(cell)); }

product_list read_products(const source& file, const read_options& options, file_log& log) {
  std::vector<role> known{roles::product};
  for (const product_field& field : product_fields) {
    known.push_back(field.column_role);
  }
  product_rows found;
  const table_style style =
      read_table(file, options, log, heading_of(known, no_names()),
                 [&](table& rows, number_reader& numbers) { found = read_product_rows(rows, numbers); },
                 {roles::product, roles::price, roles::cost});
  product_list& list = found.list;
  list.style = style;
  if (list.products.empty()) {
    throw log.error("found no rows below the header, but expected at least one product");
  }
  raise_negative_stock(list, log);
  refuse_shop_without_margin(found, log);
  for (std::size_t index = 0; index < list.products.size(); ++index) {
    validate_product(found, index, log);
  }
  warn_of_loss_leaders(list, log);
  warn_of_unorderable(list, log);
  for (const field_column& each : found.fields) {
    list.columns.push_back({.position = each.column,
                            .heading = each.heading,
                            .role_name = each.field.column_role.name,
                            .member = each.field.member,
                            .is_used = true});
  }
  return std::move(list);
}

void note_unused_columns(const product_list& list, file_log& log) {
  std::vector<std::string> ignored;
  for (const product_attribute& column : list.columns) {
    if (!column.is_used && (!column.heading.empty() || !column.cells.front().empty())) {
      ignored.push_back(column.heading.empty() ? fmt::format("{} (no heading)", column.position + 1)
                                               : in_quotes(column.heading));
    }
  }
  if (!ignored.empty()) {
    log.note(fmt::format("ignored the column{} {}", ignored.size() == 1 ? "" : "s", listed(ignored)));
  }
}

}  // namespace planner::reading
