#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "planner/input/sales/assign/evidence.hpp"

// The evidence on which column of a long table holds the units sold.

namespace planner::reading {
namespace {

struct multiplication {
  std::size_t quantity;
  std::size_t price;
  std::size_t total;
};

/// Columns of which one is the product of the other two in nearly every row.
std::optional<multiplication> find_multiplication(const evidence& table, column_list figures) {
  constexpr std::size_t most_columns = 16;
  constexpr std::size_t fewest_rows = 3;
  constexpr double half_a_cent = 0.0051;
  figures.resize(std::min(figures.size(), most_columns));
  const auto multiplies = [&](const column_profile& units, const column_profile& price,
                              const column_profile& total) {
    std::size_t misses = 0;
    std::set<std::pair<double, double>> telling;  // A factor of 0 or 1 shows nothing.
    for (std::size_t row = 0; row < total.values.size() && 10 * misses <= total.values.size(); ++row) {
      if (std::abs(units.values[row] * price.values[row] - total.values[row]) >
          half_a_cent * (1 + units.values[row])) {
        ++misses;
      } else if (units.values[row] > 1 && price.values[row] > 0 && price.values[row] != 1 &&
                 total.values[row] > 0) {
        telling.emplace(units.values[row], price.values[row]);
      }
    }
    return 10 * misses <= total.values.size() && telling.size() >= fewest_rows;
  };
  // Either factor could be the quantity, unless one is money, has cents, or is far the greater.
  const auto is_price_beside = [&](std::size_t price, std::size_t quantity) {
    constexpr double far_greater = 5;
    const auto least = [&](std::size_t column) {
      return std::accumulate(table[column].values.begin(), table[column].values.end(), HUGE_VAL,
                             [](double low, double value) { return value > 0 ? std::min(low, value) : low; });
    };
    if (table[price].says("cost costs")) {  // Waste times its cost is a loss.
      return false;
    }
    return figure_in(table, price, false).kind == figure::money ||
           (table[quantity].is_whole &&
            (!table[price].is_whole || least(price) >= far_greater * least(quantity)));
  };
  for (const std::size_t quantity : figures) {
    for (const std::size_t price :
         figure_in(table, quantity, false).kind <= figure::unexplained ? figures : column_list()) {
      for (const std::size_t total : figures) {
        if (quantity != price && price != total && total != quantity &&
            multiplies(table[quantity], table[price], table[total]) && is_price_beside(price, quantity)) {
          return multiplication{quantity, price, total};
        }
      }
    }
  }
  return std::nullopt;
}

/// Whether the heading says "count" and nothing that could be something else, as "Case Qty" does.
bool is_plainly_a_count(const column_profile& numbers) {
  const std::string_view count_words =
      std::ranges::find(figure_vocabulary, figure::units, &figure_words::kind)->words;
  return numbers.is_headed(role_of(sales_role::quantity).headings) ||
         std::ranges::all_of(numbers.words, [&](const std::string& word) {
           return word.empty() || word == "qty" || word == "menge" || has_word(count_words, word) ||
                  has_word(sold_words, word) || has_word(neutral_words, word) ||
                  has_word(product_words, word) || has_word("jumlah kg", word);
         });
}

struct claim {
  std::size_t column;
  std::string_view reason{};
};

/// The column that the evidence says holds the units sold.
std::optional<claim> long_quantity(evidence& table, const std::optional<multiplication>& product) {
  const role& quantity = role_of(sales_role::quantity);
  for (const sales_role part : {table.query.measure, sales_role::quantity}) {
    const column_list headed = table.free.candidates(role_of(part));
    if (table.is_mapped(part) && headed.size() > 1) {
      throw table.refusal(
          fmt::format("--map gives {} as the {}, but a row for each product has one; add them up in a column "
                      "of their own",
                      table.with_examples(headed), role_of(part).name));
    }
    if (table.is_mapped(part) || (part != sales_role::quantity && !headed.empty())) {
      return headed.empty() ? std::nullopt : std::optional(claim{headed.front()});
    }
  }
  const column_list counts = columns_of(table, figure::units, false);
  column_list sure = counts;
  std::erase_if(sure, [&](std::size_t column) { return !is_plainly_a_count(table[column]); });
  const auto says_sold = [&](std::size_t column) { return table[column].says(sold_words); };
  constexpr std::string_view by_words = "as it holds numbers and its heading speaks of a count";

  column_list headed = table.free.candidates(quantity);
  std::erase_if(headed, [&](std::size_t column) {
    return table[column].is_headed("sales amount") || figure_in(table, column, false).kind == figure::money ||
           (table[column].filled == 0 && table.layout.has_stamps);
  });
  prefer(headed, [&](std::size_t column) { return table[column].holds_numbers(); });
  if (!headed.empty()) {
    // Beside a smaller "Sold", a plain "Qty" is what there was to sell.
    for (const std::size_t column : says_sold(headed.front()) ? column_list() : sure) {
      if (says_sold(column) && !table[column].holds_flags() &&
          table[column].cells != table[headed.front()].cells &&
          std::ranges::equal(table[column].values, table[headed.front()].values,
                             std::not_fn(std::greater()))) {
        return claim{column, "as it says that it was sold, and is never the greater"};
      }
    }
    if (headed.front() == table.free.candidates(quantity).front()) {
      table.free.take(quantity);  // It refuses a repeated heading, and notes a rival.
    }
    return claim{headed.front()};
  }

  column_list doubtful = columns_of(table, figure::units_or_money, false);
  std::erase_if(doubtful, [&](std::size_t column) {
    return product && (product->total == column || product->price == column);
  });
  const auto is_money = [&](std::size_t column) { return sign_of_money(table, column) != sign::none; };
  const bool has_rival = !std::ranges::all_of(doubtful, is_money);
  prefer(sure, says_sold);
  prefer(sure, [&](std::size_t column) { return product && product->quantity == column; });
  const auto is_like_first = [&](std::size_t column) {
    return table[column].cells == table[sure.front()].cells;
  };
  if (!sure.empty() && std::ranges::all_of(sure, is_like_first) &&
      (says_sold(sure.front()) || (!has_rival && sure.size() == counts.size()))) {
    return claim{sure.front(), by_words};
  }
  if (product && (!has_rival || doubtful == column_list{product->quantity})) {
    return claim{product->quantity, "as times a price it gives another column"};
  }
  for (const std::size_t column : table.unclaimed()) {
    if (table[column].is_headed(weighed_quantity_headings)) {
      return claim{column};
    }
  }
  for (const std::size_t column : table.free.candidates(quantity)) {
    if (table[column].filled > 0 && figure_in(table, column, false).kind != figure::money &&
        (counts.empty() || !is_money(column))) {
      if (!counts.empty()) {
        table.rows.log().warn(
            fmt::format("read the quantity from {}; if that is money, and {} the units sold, name them with "
                        "--map quantity=HEADING",
                        table[column].with_examples(), table.with_examples(counts)));
      }
      return claim{column};
    }
  }
  return std::nullopt;
}

/// Throws unless the evidence allows that each row is one unit.
void require_rows_of_one_unit(const evidence& table) {
  const sales_role wanted = table.query.measure;
  if (table.is_mapped(sales_role::quantity) || table.is_mapped(wanted)) {
    return;
  }
  column_list candidates;
  column_list other_counts;
  column_list takings;
  for (const std::size_t column : table.unclaimed()) {
    const column_profile& numbers = table[column];
    const figure kind = figure_in(table, column, false).kind;
    // A running number does not repeat, and a count does.
    const bool could_count = (numbers.heading == "#" || numbers.is_headed("number no nr num total")) &&
                             kind != figure::none && !numbers.has_currency && !numbers.has_cents &&
                             numbers.is_whole && numbers.different.size() < numbers.filled;
    if (could_count || kind == figure::units ||
        (kind <= figure::unexplained && (numbers.is_whole || !holds_multiples_of_prices(table, column)) &&
         !numbers.has_cents) ||
        !table.query.is_for_sales()) {
      candidates.push_back(column);
    } else if (kind < figure::money && (kind > figure::unexplained || varies_as_takings(table, column))) {
      other_counts.push_back(column);
    } else if ((kind <= figure::money || kind == figure::total) &&
               2 * std::ranges::count(numbers.values, 0.0) < std::ssize(numbers.values)) {
      takings.push_back(column);
    }
  }
  for (const auto& [part, column] : table.layout.stock) {
    if (table[column].holds_numbers() && (part == sales_role::delivered || part == sales_role::leftover)) {
      other_counts.push_back(column);
    }
  }
  // Where each product has one row a day, the rows are sums.
  const bool repeats_products = table.layout.has_stamps || repeats_days(table, [&] {
                                  column_list key = table.layout.date;
                                  key.push_back(table.layout.name.front());
                                  return key;
                                }());
  const std::string or_one_each =
      repeats_products ? fmt::format("; if each row counts as one, give --map {}=", role_of(wanted).name)
                       : "";
  if (!candidates.empty() || (!table.query.is_for_sales() && wanted != sales_role::sold_out)) {
    // A column of small whole numbers with 1 among them is a count, so the rows are not one each.
    const bool has_count = std::ranges::any_of(candidates, [&](std::size_t column) {
      return figure_in(table, column, false).kind < figure::unexplained ||
             (table[column].is_whole &&
              std::ranges::any_of(table[column].values, [](double value) { return value < 10; }));
    });
    throw table.doubt(wanted, candidates, has_count ? "" : or_one_each);
  }
  prefer(takings,
         [&](std::size_t column) { return !table[column].is_headed(role_of(sales_role::price).headings); });
  const auto varies = [&](std::size_t column) { return varies_as_takings(table, column); };
  const bool is_headed_as_demand = !takings.empty() && table[takings.front()].is_headed("sales amount");
  if (!takings.empty() && (std::ranges::all_of(takings, varies) ||
                           (!repeats_products && (is_headed_as_demand || table.rows.sampled_rows() > 2)))) {
    throw money_error(table, takings.front());
  }
  if (!other_counts.empty()) {
    throw table.refusal(fmt::format(
        "found no column \"quantity\", and {} seem{} to hold something other than units sold; export "
        "the quantity sold, or name its column with --map quantity=HEADING{}",
        table.with_examples(other_counts), other_counts.size() == 1 ? "s" : "", or_one_each));
  }
}

void assign_unit(evidence& table) {
  const auto is_known = [](std::string_view cell) { return find_unit(cell) != nullptr; };
  const auto opens_as_known = [](std::string_view cell) {
    return find_unit(cell.substr(0, cell.find(' '))) != nullptr;
  };
  for (const std::size_t column :
       table.is_mapped(sales_role::unit) ? table.headed(sales_role::unit) : table.unclaimed()) {
    const column_profile& labels = table[column];
    // "Unit" can also head a part of the business, and "Size" can hold S and L.
    const bool fits = labels.is_headed(role_of(sales_role::unit).headings) || labels.says("uom")
                          ? labels.filled == 0 || std::ranges::any_of(labels.different, opens_as_known)
                          : labels.holds_text() && labels.different.size() > 1 &&
                                std::ranges::all_of(labels.different, is_known);
    if (!table.layout.unit && (fits || table.is_mapped(sales_role::unit))) {
      table.layout.unit = table.assign(sales_role::unit, column);
    }
  }
}

void assign_money(evidence& table, const std::optional<multiplication>& product) {
  for (const sales_role part : {sales_role::price, sales_role::takings}) {
    const column_list found = table.headed(part);
    if (!table.layout.money && !found.empty() && table[found.front()].holds_numbers()) {
      // SumUp's "Price (Gross)" is that of the whole row.
      const std::vector<std::string>& words = table[found.front()].words;
      const bool is_sum =
          !table.is_mapped(part) && ((words.size() == 2 && has_word("gross net brutto netto", words[1])) ||
                                     (product && product->total == found.front()));
      const sales_role meant = is_sum ? sales_role::takings : part;
      table.layout.money = {meant, table.assign(meant, found.front())};
    }
  }
  if (!table.layout.money && product && !table.is_mapped(sales_role::price) &&
      table.layout.quantities == column_list{product->quantity}) {
    table.layout.money = {sales_role::price, table.assign(sales_role::price, product->price,
                                                          "as times the quantity it gives another column")};
  }
}

}  // namespace

void assign_long_figures(evidence& table) {
  sales_layout& layout = table.layout;
  const column_list refunds = table.headed(sales_role::refunds);
  assign_unit(table);
  column_list figures = table.unclaimed();
  std::erase_if(figures, [&](std::size_t column) {
    const figure kind = figure_in(table, column, false).kind;
    return kind > figure::unexplained && kind != figure::money && kind != figure::total;
  });
  const std::optional<multiplication> product = find_multiplication(table, figures);
  const std::optional<claim> quantity = long_quantity(table, product);
  const bool is_doubtful = quantity && table.query.is_for_sales() && !table.is_mapped(sales_role::quantity) &&
                           table[quantity->column].is_headed("sales amount") &&
                           !(product && product->quantity == quantity->column);
  if (table.query.is_for_sales()) {
    layout.baskets =
        basket_style_of(table, quantity && !is_doubtful ? std::optional(quantity->column) : std::nullopt);
  }
  if (layout.baskets) {
    table.rows.log().note(fmt::format("read each cell under {} as a list of the items sold",
                                      in_quotes(table[layout.name.front()].heading)));
  } else if (quantity) {
    const column_profile& units = table[quantity->column];
    if (is_doubtful) {
      weigh_doubtful_figure(table, quantity->column);
    }
    constexpr std::ptrdiff_t most_refunds_alone = 5;
    const auto negative = std::ranges::count_if(units.values, [](double value) { return value < 0; });
    if (negative > most_refunds_alone && 3 * negative > 2 * std::ssize(units.values)) {
      throw table.rows.heading_error(
          quantity->column,
          fmt::format("{} is mostly negative, as in a book of stock, but a negative sale is a "
                      "refund; export the sales alone, above 0",
                      units.with_examples()));
    }
    layout.quantities = {table.assign(table.query.measure, quantity->column, quantity->reason)};
    for (const std::string& word :
         table.is_mapped(sales_role::unit) ? std::vector<std::string>() : unit_words_of(units.heading)) {
      layout.stated_unit = find_unit(word) != nullptr ? word : layout.stated_unit;
    }
    layout.empty_is_one = units.is_headed(weighed_quantity_headings) && layout.has_stamps;
    const bool is_net = units.words.front() == "net" || units.words.back() == "refund";
    if (!refunds.empty() && table.query.is_for_sales() && (!is_net || table.is_mapped(sales_role::refunds))) {
      layout.refunds = table.assign(sales_role::refunds, refunds.front());
    }
  } else {
    require_rows_of_one_unit(table);
  }
  if (table.query.is_for_sales() && !layout.baskets && (layout.empty_is_one || !quantity)) {
    table.rows.log().note(quantity ? "a row without a quantity counts as one unit"
                                   : "has no column of quantities, so each row counts as one unit");
  }
  assign_money(table, product);
  explain_the_rest(table, false);
}

}  // namespace planner::reading
