#include "planner/input/sales/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "planner/core/wording.hpp"
#include "planner/input/sales/column_contents.hpp"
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

}  // namespace

catalogue::catalogue(const demand_query& query)
    : query_(query),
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

/// Line breaks stand between its parts.
std::string_view catalogue::joined_name(const table& rows, const demand_layout& layout) {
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
        unaccented_.push_back(in_quotes(joined) + " as " + in_quotes(items_[found->index].name));
      }
      return found->index;
    }
    if (const std::optional<name_index::match> found = query_.aliases.find(joined)) {
      return found->index;
    }
  }
  return std::nullopt;
}

std::size_t catalogue::match(const table& rows, const demand_layout& layout, std::size_t shop) {
  std::string name(joined_name(rows, layout));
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
      shop != no_shop && (lists_shops_ || (query_.is_survey() && query_.options.shop.empty() &&
                                           (query_.by_shop || layout.form == demand_form::days_across)));
  if (!keeps_shop && !query_.has_names()) {
    note_added_up(shop);
  }
  const std::size_t item = add({.name = keeps_shop ? shop_name + '/' + name : name,
                                .shop = keeps_shop ? shop_name : "",
                                .file = rows.log().name(),
                                .cell = rows.place_of(layout.name.front())});
  if (query_.named_by == selection::only_product && item > 0) {
    throw rows.log().error(items_[item].cell,
                           fmt::format("found the product {} beside {}; choose one with --column NAME",
                                       in_quotes(name), in_quotes(items_.front().name)));
  }
  return item;
}

std::size_t catalogue::add(entry item) {
  const auto [known, is_new] = by_folded_name_.try_emplace(folded(item.name), items_.size());
  if (is_new) {
    items_.push_back(std::move(item));
  }
  return known->second;
}

std::vector<std::size_t> catalogue::products_of_columns(const table& rows, const demand_layout& layout) {
  if (query_.has_names()) {
    return layout.products;
  }
  if (!query_.is_survey() && !items_.empty()) {
    return {0};
  }
  std::vector<std::size_t> found;
  std::set<std::size_t> different;
  for (const std::size_t column : layout.quantities) {
    found.push_back(add({.name = rows.headings()[column]}));
    if (!different.insert(found.back()).second) {
      throw rows.heading_error(column, in_quotes(rows.headings()[column]) +
                                           " is repeated, but each product may have only one column");
    }
  }
  return found;
}

void catalogue::report_shops(file_log& log) const {
  if (std::ranges::count(is_wanted_shop_, true) == 0 && shops_.size() > 1 && !query_.measure) {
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
        if (!has_rows && found != likeness::none && !(query_.measure && found == likeness::related)) {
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
    log.warn(fmt::format("left out {}; if that is one product under two names, give it one name in the sales",
                         listed(slips)));
  }
}

void catalogue::report(const std::map<std::size_t, double>& unlisted, const std::vector<bool>& is_seen,
                       file_log& log) const {
  report_shops(log);
  if (!unaccented_.empty()) {
    log.note("read " + listed(unaccented_));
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
  if (query_.named_by == selection::column_flag && !unseen.empty() && !others.empty() && !query_.measure) {
    throw log.error(fmt::format("--column names {}, but the file's products are {}{}",
                                in_quotes(unseen.front()), listed_in_quotes(others),
                                suggestion(unseen.front(), others)));
  }
  if (query_.named_by == selection::products_file && !others.empty()) {
    std::ranges::stable_sort(largest, std::greater(), [&](std::size_t item) { return unlisted.at(item); });
    report_namesakes(largest, is_seen, log);
    if (unseen.size() == products() && !query_.measure) {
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
  if (!unseen.empty() && !query_.measure) {
    log.note(fmt::format("has no row at all for {}, which therefore never sold", listed_in_quotes(unseen)));
  }
}

}  // namespace planner::reading
