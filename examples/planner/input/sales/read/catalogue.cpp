#include "planner/input/sales/read/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "planner/core/wording.hpp"
#include "planner/input/sales/assign/profile.hpp"
#include "planner/input/text/labels.hpp"

namespace planner::reading {
namespace {

enum class likeness { none, related, one_slip };

struct compared_name {
  std::string plain;
  std::string digits;  ///< Without leading zeros, which a spreadsheet drops.
  std::vector<std::string> words;

  explicit compared_name(const std::string& name) : plain(plain_name(name)), words(plain_words(name)) {
    std::ranges::copy_if(plain, std::back_inserter(digits), is_digit);
    digits.erase(0, digits.find_first_not_of('0'));
    std::ranges::sort(words);
  }
};

/// Item 17 is not a slip for item 18.
likeness likeness_of(const compared_name& left, const compared_name& right) {
  if (left.digits != right.digits && !left.digits.empty() && !right.digits.empty()) {
    return likeness::none;
  }
  const auto [shorter, longer] = std::minmax({left.plain.size(), right.plain.size()});
  const std::size_t allowed = std::max<std::size_t>(shorter < 3 ? 0 : 1, longer / 3);
  const std::size_t distance = longer - shorter > allowed ? longer : typing_distance(left.plain, right.plain);
  if (left.words == right.words || (distance <= 1 && shorter > 3 && left.digits == right.digits)) {
    return likeness::one_slip;
  }
  const bool is_part = shorter >= 3 && (left.plain.find(right.plain) != std::string::npos ||
                                        right.plain.find(left.plain) != std::string::npos);
  return distance <= allowed || is_part ? likeness::related : likeness::none;
}

/// When an item was sold under its name.
struct lifetime {
  lifetime(std::size_t number, const catalogue::entry& sold, const std::vector<std::chrono::sys_days>& dates)
      : item(number), name(sold.spelt) {
    for (std::size_t day = 0; day < sold.days.size(); ++day) {
      if (sold.days[day]) {
        first = std::min(first, dates[day]);
        last = std::max(last, dates[day]);
        ++days_sold;
      }
    }
  }

  /// The mean number of days from one day of sale to the next.
  [[nodiscard]] double pace() const {
    return static_cast<double>((last - first).count() + 1) / static_cast<double>(days_sold);
  }

  std::size_t item;
  compared_name name;
  std::chrono::sys_days first = std::chrono::sys_days::max();
  std::chrono::sys_days last = std::chrono::sys_days::min();
  std::size_t days_sold = 0;
};

/// Tills also give a freed code to a new item, and one code to several. So the later name must follow the
/// earlier, and either resemble it or sell on at once and at its pace.
bool is_renamed(const lifetime& earlier, const lifetime& later) {
  constexpr std::size_t days_to_show_a_pace = 5;
  constexpr double like_pace = 2;
  constexpr double long_weekend = 3;
  const bool sells_on =
      earlier.days_sold >= days_to_show_a_pace &&
      static_cast<double>((later.first - earlier.last).count()) <=
          like_pace * earlier.pace() + long_weekend &&
      (later.days_sold < days_to_show_a_pace ||
       std::max(earlier.pace(), later.pace()) <= like_pace * std::min(earlier.pace(), later.pace()));
  return earlier.last <= later.first && earlier.first < later.first &&
         (sells_on || likeness_of(earlier.name, later.name) != likeness::none);
}

}  // namespace

catalogue::catalogue(const sales_query& query, const corrections& known)
    : query_(query),
      known_(known),
      lists_shops_(query.names_without_shop.size() > 0),
      is_wanted_shop_{query.options.shop.empty()} {
  for (const std::string& name : query.products.names()) {
    items_.push_back({.name = name});
  }
}

std::size_t catalogue::add_shop(std::string_view name) {
  const auto [known, is_new] = shop_by_folded_name_.try_emplace(folded(name), shops_.size());
  if (is_new) {
    shops_.emplace_back(name);
    is_wanted_shop_.push_back(query_.options.shop.empty() ||
                              plain_name(name) == plain_name(query_.options.shop));
  }
  return shop_meanings_.emplace_back(known->second);
}

std::string_view catalogue::joined_name(const table& rows, const sales_layout& layout) {
  joined_name_.clear();
  for (const std::size_t column : layout.name) {
    joined_name_.append(joined_name_.empty() || rows[column].empty() ? "" : "\n").append(rows[column]);
  }
  return joined_name_;
}

/// The parts of a name may also be joined by a space, an underscore or a hyphen.
std::optional<std::size_t> catalogue::find_listed(std::string name) {
  for (const char joint : {'/', ' '}) {
    std::string joined = name;
    std::ranges::replace(joined, '\n', joint);
    if (const std::optional<name_index::match> found = query_.products.find(joined)) {
      if (found->overlooked == difference::accents) {
        respelt_.insert(in_quotes(joined) + " as " + in_quotes(items_[found->index].name));
      }
      return found->index;
    }
    if (const std::optional<name_index::match> found = query_.aliases.find(joined)) {
      return found->index;
    }
  }
  return std::nullopt;
}

catalogue::meaning catalogue::meaning_of(const table& rows, const sales_layout& layout, std::size_t shop,
                                         std::string_view name) {
  const auto [bare, mark] = query_.lists(name) ? std::pair(name, standing::sold) : without_standing(name);
  const auto renamed = known_.renamed.find(spacing_key(bare));
  const std::string read_as(renamed != known_.renamed.end() ? renamed->second : bare);
  const std::size_t item = match(rows, layout, shop, read_as);
  if (item < items_.size() && items_[item].spelt.empty()) {
    items_[item].spelt = read_as;
    items_[item].cell = rows.place_of(layout.name.front());
    items_[item].has_several_units = known_.converted.contains(items_[item].name);
  }
  return {item, mark};
}

std::size_t catalogue::match(const table& rows, const sales_layout& layout, std::size_t shop,
                             std::string name) {
  const std::string& shop_name = shops_[shop];
  if (const auto listed =
          shop == no_shop || name.empty() ? std::nullopt : find_listed(shop_name + '\n' + name)) {
    return *listed;
  }
  if (is_total_label(shop_name) || (name.empty() && mentions_total(shop_name))) {
    return subtotal;
  }
  if (name.empty()) {
    return nameless;
  }
  if (const std::optional<std::size_t> listed = find_listed(name)) {
    note_added_up(shop);
    return *listed;
  }
  if (is_total_label(name) || (!layout.has_stamps && ends_in_total(name))) {
    return subtotal;
  }
  std::ranges::replace(name, '\n', layout.name.size() > 1 ? '/' : ' ');
  // A table with days as columns has a row for each series, which all of its keys name together.
  const bool keeps_shop =
      shop != no_shop &&
      (lists_shops_ || (!query_.has_names() && !query_.is_one_product && query_.options.shop.empty() &&
                        (query_.by_shop || layout.form == sales_form::days_across)));
  if (!keeps_shop && !query_.has_names()) {
    note_added_up(shop);
  }
  const std::string whole = keeps_shop ? shop_name + '/' + name : name;
  const std::size_t item = add({.name = whole,
                                .shop = keeps_shop ? shop_name : "",
                                .file = rows.log().name(),
                                .cell = rows.place_of(layout.name.front())},
                               spacing_key(whole));
  if (!query_.has_names() && folded(whole) != folded(items_[item].name)) {
    respelt_.insert(in_quotes(whole) + " as " + in_quotes(items_[item].name));
  }
  return item;
}

std::size_t catalogue::add(entry item, const std::string& key) {
  const auto [known, is_new] = by_key_.try_emplace(key, items_.size());
  if (is_new) {
    items_.push_back(std::move(item));
  }
  return known->second;
}

void catalogue::change_unit(entry& sold, std::string_view label, const table& rows, std::size_t column) {
  // "loaf" and a blank are a piece each. Beside a weight a blank says nothing, and "box of 6" is a unit of
  // its own.
  const std::string key = heading_key(label);
  const unit_of_measure& piece = units_of_measure.front();
  const bool has_size = std::ranges::any_of(key, is_digit);
  const unit_of_measure* const known = find_unit(label);
  const unit_of_measure unit = known != nullptr ? *known
                               : has_size       ? unit_of_measure{"", "sizes", 1}
                               : key.empty() && !sold.named_unit.empty() && sold.unit.base != piece.base
                                   ? sold.unit
                                   : piece;
  if (!key.empty() && !sold.named_unit.empty() &&
      (unit.base != sold.unit.base || (has_size && key != heading_key(sold.named_unit)))) {
    const role& product = role_of(sales_role::product);
    throw rows.log().error(
        rows.place_of(column),
        fmt::format("{} is sold in both {} and {}, which cannot be added up; write its sales in one unit, or "
                    "to plan each as a product of its own, give {} {}",
                    in_quotes(sold.name), in_quotes(sold.named_unit), in_quotes(label),
                    map_flag(product, sold.cell.heading), map_flag(product, rows.headings()[column])));
  }
  sold.has_several_units =
      sold.has_several_units || (unit.base == sold.unit.base && unit.size != sold.unit.size);
  sold.last_unit = label;
  sold.named_unit = key.empty() ? sold.named_unit : std::string(label);
  sold.unit = unit;
}

corrections catalogue::corrections_for(const std::vector<std::chrono::sys_days>& dates) const {
  corrections found;
  std::vector<std::string> remarks;
  for (const entry& item : items_) {
    if (item.has_several_units) {
      found.converted.insert(item.name);
      remarks.push_back(fmt::format("{} in {}", in_quotes(item.name), item.unit.base));
    }
  }
  if (!remarks.empty()) {
    found.notes.push_back(fmt::format(
        "has several units of measure for one product, so counted {}; give prices and costs for that unit",
        listed(std::exchange(remarks, {}))));
  }
  for (const auto& [code, items] : items_of_codes_) {
    std::vector<lifetime> names;
    for (const std::size_t item : items.size() > 1 && !dates.empty() ? items : std::set<std::size_t>()) {
      names.emplace_back(item, items_[item], dates);
    }
    std::ranges::sort(names, {}, &lifetime::first);
    const auto is_wanted = [&](const lifetime& life) { return life.item < query_.products.size(); };
    if (names.empty() || std::ranges::adjacent_find(names, std::not_fn(is_renamed)) != names.end() ||
        (query_.has_names() && std::ranges::count_if(names, is_wanted) != 1)) {
      continue;
    }
    const entry& kept =
        items_[query_.has_names() ? std::ranges::find_if(names, is_wanted)->item : names.back().item];
    for (const lifetime& life : names) {
      const std::string& other = items_[life.item].spelt;
      if (&items_[life.item] != &kept && found.renamed.emplace(spacing_key(other), kept.spelt).second) {
        remarks.push_back(in_quotes(other) + " as " + in_quotes(kept.spelt));
      }
    }
  }
  if (!remarks.empty()) {
    found.notes.push_back(fmt::format(
        "read {}, since one name follows the other under the same code; to keep them apart, give --map code=",
        listed(remarks)));
  }
  return found;
}

std::vector<std::size_t> catalogue::products_of_columns(const table& rows, const sales_layout& layout) {
  if (query_.has_names()) {
    return layout.products;
  }
  if (query_.is_one_product && !items_.empty()) {
    return {0};
  }
  std::vector<std::size_t> found;
  std::set<std::size_t> different;
  for (const std::size_t column : layout.quantities) {
    // Headings that differ only in their spacing are two products where they stand side by side.
    const std::string& name = rows.headings()[column];
    const std::size_t item = add({.name = name}, spacing_key(name));
    found.push_back(different.contains(item) && rows.identity_of(name) != rows.identity_of(items_[item].name)
                        ? add({.name = name}, '\n' + rows.identity_of(name))
                        : item);
    if (!different.insert(found.back()).second) {
      throw rows.heading_error(column, in_quotes(rows.headings()[column]) +
                                           " is repeated, but each product may have only one column");
    }
  }
  return found;
}

void catalogue::report_shops(file_log& log) const {
  if (std::ranges::count(is_wanted_shop_, true) == 0 && shops_.size() > 1 && query_.is_for_sales()) {
    const std::vector<std::string> shops(shops_.begin() + 1, shops_.end());
    throw log.error(fmt::format("--shop names {}, but the shops are {}{}", in_quotes(query_.options.shop),
                                listed_in_quotes(shops), suggestion(query_.options.shop, shops)));
  }
  std::vector<std::string> added;
  for (const std::size_t shop : shops_added_up_) {
    if (shop != no_shop) {
      added.push_back(shops_[shop]);
    }
  }
  if (added.size() > 1) {
    log.note(fmt::format("added up {} ({}); for one of them, give --shop NAME", counted(added.size(), "shop"),
                         listed_in_quotes(added)));
  }
}

void catalogue::report_namesakes(const std::vector<std::size_t>& unlisted, const std::vector<bool>& is_seen,
                                 file_log& log) const {
  // Keeps a chain's catalogue quick. The products without rows come first, and the largest items.
  std::size_t pairs_left = 1'000'000;
  std::vector<compared_name> others;
  for (const std::size_t item : unlisted) {
    others.emplace_back(items_[item].name);
  }
  std::vector<std::string> slips;
  for (const bool has_rows : {false, true}) {
    for (std::size_t product = 0; product < products() && pairs_left > 0; ++product) {
      if (is_seen[product] != has_rows) {
        continue;
      }
      const compared_name own(items_[product].name);
      for (std::size_t index = 0; index < others.size() && pairs_left > 0; ++index, --pairs_left) {
        const likeness found = likeness_of(own, others[index]);
        const entry& other = items_[unlisted[index]];
        if (!has_rows && found != likeness::none && (query_.is_for_sales() || found != likeness::related)) {
          throw file_log(other.file)
              .error(other.cell,
                     fmt::format("{}; did you mean {}? It has no row at all, so spell it as the sales do, "
                                 "or take it off the list",
                                 found_but_expected(other.name, "a product that the products file lists"),
                                 in_quotes(items_[product].name)));
        }
        if (found == likeness::one_slip) {
          slips.push_back(in_quotes(other.name) + " beside " + in_quotes(items_[product].name));
        }
      }
    }
  }
  if (!slips.empty()) {
    log.warn(fmt::format("left out {}; if that is one product under two names, give it one name in this file",
                         listed(slips)));
  }
}

void catalogue::report(const std::map<std::size_t, double>& unlisted, const std::vector<bool>& is_seen,
                       file_log& log) const {
  if (query_.is_one_product && products() > 1) {
    throw file_log(items_[1].file)
        .error(items_[1].cell, fmt::format("found the product {} beside {}; choose one with --column NAME",
                                           in_quotes(items_[1].name), in_quotes(items_[0].name)));
  }
  report_shops(log);
  if (!respelt_.empty()) {
    log.note("read " + listed({respelt_.begin(), respelt_.end()}));
  }
  std::vector<std::string> unseen;
  for (std::size_t product = 0; product < products(); ++product) {
    if (!is_seen[product]) {
      unseen.push_back(items_[product].name);
    }
  }
  std::vector<std::size_t> largest;
  std::vector<std::string> others;
  for (const auto& [item, units] : unlisted) {
    largest.push_back(item);
    others.push_back(items_[item].name);
  }
  if (query_.is_one_product && !unseen.empty() && !others.empty() && query_.is_for_sales()) {
    throw log.error(fmt::format("--column names {}, but the file's products are {}{}",
                                in_quotes(unseen.front()), listed_in_quotes(others),
                                suggestion(unseen.front(), others)));
  }
  if (!query_.is_one_product && !others.empty()) {
    std::ranges::stable_sort(largest, std::greater(), [&](std::size_t item) { return unlisted.at(item); });
    report_namesakes(largest, is_seen, log);
    if (unseen.size() == products() && query_.is_for_sales()) {
      throw log.error(
          fmt::format("none of the listed products has a row: the column {} holds {}; if another names the "
                      "products, give "
                      "--map product=HEADING",
                      in_quotes(items_[largest.front()].cell.heading), listed_in_quotes(others)));
    }
    std::ranges::transform(largest, others.begin(), [&](std::size_t item) {
      return fmt::format("{} ({:.10g})", in_quotes(items_[item].name), unlisted.at(item));
    });
    log.note(fmt::format("left out {} that the products file does not list, the largest first: {}",
                         counted(others.size(), "item"), listed(others)));
  }
  if (!unseen.empty() && query_.is_for_sales()) {
    log.note(fmt::format("has no row at all for {}, which therefore never sold", listed_in_quotes(unseen)));
  }
}

}  // namespace planner::reading
