#include "planner/input/files/forecast_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <set>
#include <unordered_map>

#include "planner/input/files/forecast_columns.hpp"
#include "planner/input/files/roles.hpp"
#include "planner/input/files/unique_names.hpp"
#include "planner/input/table/date_reader.hpp"

namespace planner::reading {
namespace {

struct forecast_layout {
  std::optional<std::size_t> date{};
  std::optional<std::size_t> series{};
  std::optional<std::size_t> shop{};
  std::optional<std::size_t> key{};     ///< Set if a row is one sample or one quantile.
  std::vector<outcome_group> groups{};  ///< One, or one for each product.
  bool is_wide = false;                 ///< The groups are products, even if there is only one.
};

/// Of several models, --map chooses one. Groups that bear the names of products all stay.
void choose_groups(const table& rows, const name_index& products, const read_options& options,
                   forecast_layout& layout) {
  std::vector<outcome_group>& groups = layout.groups;
  if (!std::ranges::all_of(groups, &outcome_group::has_paths)) {  // Paths say more than their own quantiles.
    const auto paths = std::ranges::find_if(groups, &outcome_group::has_paths);
    groups = paths != groups.end() ? std::vector{*paths} : groups;
  }
  std::vector<std::string> names;
  std::ranges::transform(groups, std::back_inserter(names), &outcome_group::name);
  const auto chosen = std::ranges::find(options.map, forecast_roles::model.name, &column_choice::role);
  if (chosen != options.map.end()) {
    const std::optional<name_index::match> found = name_index(names).find(chosen->heading);
    if (!found) {
      throw rows.log().error(rows.header_line(),
                             fmt::format("has no model {} for --map, but only {}", in_quotes(chosen->heading),
                                         listed_in_quotes(names)));
    }
    groups = {groups[found->index]};
  }
  const auto is_product = [&](const std::string& name) { return products.find(name).has_value(); };
  if (groups.size() > 1 && (layout.series || std::ranges::none_of(names, is_product))) {
    throw rows.log().error(rows.header_line(),
                           fmt::format("holds the forecasts {}; choose one, as in --map forecast={}",
                                       listed_in_quotes(names), in_quotes(names.front())));
  }
}

/// Gives their probabilities to bounds whose headings state none. Only a tool's own default is assumed.
void settle_width(const table& rows, std::optional<double> width, std::vector<outcome_group>& groups) {
  constexpr double width_of_prophet = 0.8;
  constexpr double width_of_skforecast = 0.9;
  for (outcome_group& group : groups) {
    if (!group.lacks_width) {
      continue;
    }
    const std::string& lower = rows.headings()[group.columns.front().column];
    const std::string& upper = rows.headings()[group.columns.back().column];
    const std::string remedy = fmt::format("rename them as in {0}lo-95 and {0}hi-95",
                                           group.name.empty() ? "" : printable(group.name) + '-');
    const std::string bounds = printable(lower) + " and " + printable(upper);
    if (!width && heading_key(group.name) == "yhat") {
      width = width_of_prophet;
      rows.log().note(fmt::format("read {} as an interval of 80%, Prophet's default; for another width, {}",
                                  bounds, remedy));
    } else if (!width && lower == "lower_bound" && column_headed(rows, "pred")) {
      width = width_of_skforecast;
      rows.log().warn(fmt::format(
          "read {} as an interval of 90%, as skforecast's interval=[5, 95] gives; for another width, {}",
          bounds, remedy));
    } else if (!width) {
      throw rows.log().error(
          rows.header_line(),
          fmt::format("{} do not say how likely their interval is, which decides the order; for 95%, {}",
                      bounds, remedy));
    }
    for (outcome_column& each : group.columns) {
      each.key = each.key == 0 || each.key == 1 ? (1 + (2 * each.key - 1) * *width) / 2 : each.key;
    }
  }
}

/// Finds the columns that name a row's product and its shop.
void take_names(const table& rows, const name_index& products, columns& free, forecast_layout& layout) {
  layout.series = free.take(forecast_roles::series);
  layout.shop = free.take(roles::product_shop);
  if (free.is_mapped(forecast_roles::series)) {
    return;
  }
  const auto names_a_product = [&](std::size_t column) {
    return std::ranges::any_of(rows.sample(column),
                               [&](std::string_view cell) { return products.find(cell).has_value(); });
  };
  for (const std::size_t column : free.candidates(forecast_roles::target)) {
    const std::vector<std::string_view> cells = rows.sample(column);
    const bool varies = std::ranges::adjacent_find(cells, std::not_equal_to()) != cells.end();
    if ((varies || names_a_product(column)) && !(layout.series && names_a_product(*layout.series))) {
      layout.shop = layout.shop ? layout.shop : layout.series;
      layout.series = free.take_column(column);
    }
  }
  for (const std::size_t column : free.candidates(forecast_roles::series_level)) {
    if (!layout.series && (is_all_digits(rows[column]) || !parse_written_number(rows[column]).is_number())) {
      layout.series = free.take_column(column);
    }
  }
}

/// Where a row is one sample or one quantile, its value has a known heading or is the only figure left.
std::size_t take_value(const table& rows, columns& free) {
  std::vector<std::size_t> figures = free.rest();
  std::erase_if(figures, [&](std::size_t column) {
    return rows.headings()[column].empty() || !parse_written_number(rows[column]).is_number();
  });
  std::optional<std::size_t> value = free.take(forecast_roles::value);
  value = value ? value : free.take(forecast_roles::amount);
  return value ? *value : figures.size() == 1 ? figures.front() : free.require(forecast_roles::value);
}

/// Whether the headings allow that a row is a sample, with a column for each product.
bool heads_wide_paths(const table& rows) {
  const columns free(rows, no_names());
  const auto has = [&](const role& wanted) { return !free.candidates(wanted).empty(); };
  return has(forecast_roles::sample) && !has(forecast_roles::series) && !has(forecast_roles::value) &&
         !has(forecast_roles::amount);
}

forecast_layout forecast_layout_of(const table& rows, const name_index& products,
                                   const read_options& options) {
  columns free(rows, no_names(), options.map);
  forecast_layout layout{.date = forecast_date_column(rows), .groups = outcome_groups(rows.headings())};
  if (free.is_mapped(forecast_roles::date) && !free.candidates(forecast_roles::date).empty()) {
    layout.date = free.take(forecast_roles::date);
  }
  if (layout.date) {
    free.take_column(*layout.date);
  }
  take_names(rows, products, free, layout);
  layout.is_wide =
      holds_wide_paths(rows) || (!layout.series && layout.groups.empty() && heads_wide_paths(rows));
  if (layout.is_wide) {
    layout.key = free.require(forecast_roles::sample);
    layout.groups.clear();
    for (const std::size_t column : free.rest()) {
      if (!rows.headings()[column].empty()) {
        layout.groups.push_back({.name = rows.headings()[column], .has_paths = true, .columns = {{column}}});
      }
    }
    if (layout.groups.empty()) {
      throw rows.log().error(rows.header_line(), "numbers sample paths, but has no column of their values");
    }
  } else if (!layout.groups.empty()) {
    choose_groups(rows, products, options, layout);
  } else if (const std::optional<std::size_t> sample = free.take(forecast_roles::sample);
             (layout.key = sample ? sample : free.take(forecast_roles::level))) {
    layout.groups = {{.has_paths = sample.has_value(), .columns = {{take_value(rows, free)}}}};
  } else {
    throw rows.log().error(
        rows.header_line(),
        fmt::format(
            "expected a forecast with its spread, which decides the order: quantiles such as 0.1 and 0.9, "
            "intervals such as lo-80 and hi-80, or paths such as sample_0; but found only {}",
            listed_in_quotes(rows.headings())));
  }
  for (const outcome_group& group : layout.groups) {
    for (const outcome_column& each : group.columns) {
      free.take_column(each.column);
    }
  }
  free.note_the_rest_ignored();
  return layout;
}

/// Finds the wanted product for each name of a series.
class series_matcher {
 public:
  series_matcher(const table& rows, const name_index& products)
      : rows_(rows), products_(products), is_seen_(products.size()) {}

  std::optional<std::size_t> find(const std::string& shop, const std::string& name) {
    const auto [entry, is_new] = known_.try_emplace(name_in_shop(shop, name));
    if (is_new) {
      entry->second = match(entry->first, name);
    }
    return entry->second;
  }

  /// The products that were wanted. Throws unless each was found.
  [[nodiscard]] std::vector<std::string> settle() const {
    file_log& log = rows_.log();
    if (known_.empty()) {
      throw log.error("found no rows of a forecast below the header, but expected at least one");
    }
    if (products_.size() == 0) {
      return others_;
    }
    if (const auto absent = std::ranges::find(is_seen_, 0); absent != is_seen_.end()) {
      const std::string& name = products_.names()[static_cast<std::size_t>(absent - is_seen_.begin())];
      throw log.error(known_.contains("")
                          ? "forecasts one series, but several products need a column \"product\""
                          : "has no forecast of " + in_quotes(name) + suggestion(name, others_));
    }
    if (!others_.empty()) {
      log.note(fmt::format("left out the forecast of {}", listed_in_quotes(others_)));
    }
    return products_.names();
  }

 private:
  std::optional<std::size_t> match(const std::string& full_name, const std::string& name) {
    std::optional<name_index::match> found = products_.find(full_name);
    found = found ? found : products_.find(name);
    if (found || (name.empty() && products_.size() == 1)) {
      is_seen_[found ? found->index : 0] = 1;
      return found ? found->index : 0;
    }
    others_.push_back(full_name);
    return products_.size() == 0 ? std::optional(others_.size() - 1) : std::nullopt;
  }

  const table& rows_;
  const name_index& products_;
  std::unordered_map<std::string, std::optional<std::size_t>> known_;
  std::vector<char> is_seen_;
  std::vector<std::string> others_;
};

double read_outcome(const table& rows, number_reader& numbers, std::size_t column) {
  const std::string_view cell = rows[column];
  return cell.empty() || has_word("nan NaN NA", cell) ? std::numeric_limits<double>::quiet_NaN()
                                                      : numbers.number(column);
}

/// Reads the column that tells which sample or quantile a row is.
class key_reader {
 public:
  key_reader(const table& rows, number_reader& numbers, const forecast_layout& layout)
      : rows_(rows),
        numbers_(numbers),
        column_(layout.key.value_or(0)),
        has_paths_(layout.groups.front().has_paths) {
    // Levels such as 10, 50 and 90 are percentages.
    for (const std::string_view cell : rows.sample(column_)) {
      greatest_ = is_all_digits(cell) && parse_plain_number(cell) > 1.0 ? percent : greatest_;
    }
  }

  double read() {
    if (has_paths_ && std::ranges::any_of(rows_[column_], is_letter) &&
        !rows_.row().number(column_).is_number()) {
      return -1 - static_cast<double>(labels_.add(rows_[column_]).first);
    }
    const double key = numbers_.number(column_);
    if (!has_paths_ && (key < 0 || key > greatest_)) {
      throw rows_.unexpected(column_, fmt::format("a probability from 0 to {}", greatest_));
    }
    return has_paths_ ? key : key / greatest_;
  }

 private:
  static constexpr double percent = 100;

  const table& rows_;
  number_reader& numbers_;
  std::size_t column_;
  bool has_paths_;
  double greatest_ = 1;
  text_numbering labels_{0};
};

}  // namespace

std::optional<std::size_t> forecast_date_column(const table& rows) {
  const columns free(rows, no_names());
  if (const std::vector<std::size_t> named = free.candidates(forecast_roles::date); !named.empty()) {
    return named.front();
  }
  for (std::size_t column = 0; rows.has_row() && column < rows.headings().size(); ++column) {
    if (parse_calendar_date(rows[column])) {
      return column;
    }
  }
  return std::nullopt;
}

bool holds_wide_paths(const table& rows) {
  const std::optional<std::size_t> date = heads_wide_paths(rows) ? forecast_date_column(rows) : std::nullopt;
  if (!date) {
    return false;  // Without dates, the rows are scenarios as they stand.
  }
  const columns free(rows, no_names());
  const std::size_t key = free.candidates(forecast_roles::sample).front();
  const std::vector<std::string_view> dates = rows.sample(*date);
  const std::vector<std::string_view> keys = rows.sample(key);
  const std::vector<std::size_t> shop = free.candidates(roles::product_shop);
  std::vector<std::string_view> shops = shop.empty() ? dates : rows.sample(shop.front());
  shops.resize(dates.size());
  std::set<std::array<std::string_view, 2>> days;
  std::set<std::array<std::string_view, 3>> steps;
  for (std::size_t row = 0; row < std::min(dates.size(), keys.size()); ++row) {
    days.insert({shops[row], dates[row]});
    steps.insert({shops[row], dates[row], keys[row]});
  }
  const std::set<std::string_view> paths(keys.begin(), keys.end());
  // A newsagent's "draw" is the copies delivered. A few rows too many or too few still make a forecast, which
  // is then refused for them.
  const bool is_draw = heading_key(rows.headings()[key]) == "draw";
  return (!is_draw || (paths.contains("1") && (paths.contains("0") || paths.contains("2")))) &&
         2 * steps.size() > 3 * days.size() && 3 * steps.size() >= 2 * keys.size() &&
         2 * steps.size() > days.size() * paths.size();
}

forecast_rows read_forecast_rows(table& rows, number_reader& numbers, const name_index& products,
                                 const read_options& options, std::optional<double> interval_width) {
  forecast_layout layout = forecast_layout_of(rows, products, options);
  settle_width(rows, interval_width, layout.groups);
  key_reader keys(rows, numbers, layout);
  forecast_rows found{.has_paths = layout.groups.front().has_paths};
  date_reader dates(rows, layout.date.value_or(0), options.date_order);
  series_matcher matcher(rows, products);
  const std::string only_shop = plain_name(options.shop);
  for (; reach_entry(rows, layout.date.value_or(0), [&] { return !layout.date; }); rows.advance()) {
    const std::string shop = layout.shop ? read_name(rows, *layout.shop, "shop") : "";
    if (!shop.empty() && !only_shop.empty() && plain_name(shop) != only_shop) {
      continue;
    }
    const std::optional<std::size_t> day = layout.date ? dates.read() : 0;
    if (!day) {
      throw dates.no_date_error();
    }
    for (const outcome_group& group : layout.groups) {
      const bool is_named = layout.is_wide || layout.groups.size() > 1 || products.find(group.name);
      const std::optional<std::size_t> product =
          matcher.find(shop, layout.series ? read_name(rows, *layout.series, "product")
                             : is_named    ? group.name
                                           : "");
      for (std::size_t index = 0; product && index < group.columns.size(); ++index) {
        found.cells.push_back({.product = *product,
                               .day = *day,
                               .key = layout.key ? keys.read() : group.columns[index].key,
                               .value = read_outcome(rows, numbers, group.columns[index].column),
                               .line = rows.line()});
      }
    }
  }
  found.products = matcher.settle();
  if (layout.date) {
    found.days = dates.settle(true);
  }
  return found;
}

}  // namespace planner::reading
