#include "planner/input/shop.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "planner/input/files/products_file.hpp"
#include "planner/input/files/roles.hpp"
#include "planner/input/files/unique_names.hpp"

namespace planner {
namespace reading {
namespace {

void keep_remarks(const std::vector<std::string>& notes, const std::vector<std::string>& warnings,
                  loaded_shop& shop) {
  shop.notes.insert(shop.notes.end(), notes.begin(), notes.end());
  shop.warnings.insert(shop.warnings.end(), warnings.begin(), warnings.end());
}

/// Each product's shop, as its first row spells it. Empty if no product has one.
std::vector<std::string> shops_of(product_list& list, const file_log& log) {
  const product_attribute* const column = list.column_for(roles::product_shop.name);
  if (column == nullptr || std::ranges::all_of(column->cells, &std::string::empty)) {
    return {};
  }
  std::vector<std::string> shops;
  std::unordered_map<std::string, std::string> spellings;
  for (const std::string& cell : column->cells) {
    if (cell.empty()) {
      throw log.error(place{list.lines[shops.size()], column->position, column->heading},
                      "the shop is blank, but other products have one; name it in each row");
    }
    shops.push_back(spellings.try_emplace(folded(cell), cell).first->second);
  }
  return shops;
}

/// Empty, or the second name of each product.
std::vector<std::string> aliases_of(product_list& list, const std::vector<std::string>& shop_of) {
  const product_attribute* const column = list.column_for("alias");
  std::vector<std::string> aliases = column != nullptr ? column->cells : std::vector<std::string>();
  for (std::size_t index = 0; index < std::min(aliases.size(), shop_of.size()); ++index) {
    aliases[index] = aliases[index].empty() ? "" : name_in_shop(shop_of[index], aliases[index]);
  }
  return aliases;
}

/// Narrows a chain to the products of --shop, and to the limits that count them.
void keep_one_shop(const std::string& name, loaded_shop& shop, std::vector<std::string>& aliases,
                   file_log& log) {
  const std::string wanted = plain_name(name);
  newsvendor::assortment chain = std::exchange(shop.assortment, {});
  const std::vector<std::string> shop_of = std::exchange(shop.shop_of, {});
  const std::vector<std::string> all_aliases = std::exchange(aliases, {});
  newsvendor::assortment& one = shop.assortment;
  std::unordered_map<std::size_t, std::size_t> kept;
  for (std::size_t index = 0; index < shop_of.size(); ++index) {
    const auto keep = [&](const auto& from, auto& to) {
      if (!from.empty()) {
        to.push_back(from[index]);
      }
    };
    if (plain_name(shop_of[index]) == wanted) {
      kept[index] = one.products.size();
      keep(chain.products, one.products);
      keep(chain.names, one.names);
      keep(chain.supplier_of, one.supplier_of);
      keep(shop_of, shop.shop_of);
      keep(all_aliases, aliases);
    }
  }
  if (kept.empty()) {
    throw log.error(fmt::format("has no product in --shop {}{}", in_quotes(name), suggestion(name, shop_of)));
  }
  one.suppliers = std::move(chain.suppliers);
  std::vector<std::string> shared;
  for (newsvendor::limit& rule : chain.limits) {
    const auto is_elsewhere = [&](const newsvendor::usage& use) { return !kept.contains(use.product); };
    const bool is_shared = std::erase_if(rule.uses, is_elsewhere) > 0;
    for (newsvendor::usage& use : rule.uses) {
      use.product = kept[use.product];
    }
    if (is_shared && !rule.uses.empty()) {
      shared.push_back(rule.name);
    }
    if (!is_shared || !rule.uses.empty()) {
      one.limits.push_back(std::move(rule));
    }
  }
  if (!shared.empty()) {
    log.warn(
        fmt::format("--shop gives {} the whole bound of {}, which other shops share; leave it out to plan "
                    "the chain",
                    in_quotes(name), listed_in_quotes(shared)));
  }
}

/// Reads the other files, for the products under their present names.
loaded_shop complete_shop(product_list& list, file_log products_log, bool is_chain, const shop_files& files,
                          const history_request& request, read_options options) {
  loaded_shop shop{.assortment = {.products = list.products, .names = list.names},
                   .separator = list.style.separator};
  shop.decimal =
      list.style.decimal.value_or(shop.separator == ';' ? decimal_mark::comma : decimal_mark::point);
  if (is_chain) {
    shop.shop_of = shops_of(list, products_log);
  }
  std::vector<std::string> aliases = aliases_of(list, shop.shop_of);

  file_log limits_log(files.limits.name);
  if (!files.limits.empty()) {
    shop.assortment.limits = read_limits(files.limits, list, products_log, options, limits_log);
  }
  file_log suppliers_log(files.suppliers.name);
  if (!files.suppliers.empty()) {
    read_suppliers(files.suppliers, list, products_log, options, suppliers_log, shop.assortment);
  }
  note_unused_columns(list, products_log);
  if (!options.shop.empty() && !shop.shop_of.empty()) {
    keep_one_shop(options.shop, shop, aliases, products_log);
  }
  for (const file_log* log : {&products_log, &limits_log, &suppliers_log}) {
    keep_remarks(log->notes(), log->warnings(), shop);
    options.sheet_is_optional = options.sheet_is_optional || (log->sheet() && log->sheet()->was_asked_for);
  }

  if (!files.demand.empty()) {
    shop.history = read_history(files.demand, shop.assortment.names, request, options, aliases);
    keep_remarks(std::exchange(shop.history.notes, {}), std::exchange(shop.history.warnings, {}), shop);
  }
  return shop;
}

bool has_repeats(const std::vector<std::string>& names) {
  text_numbering seen(names.size());
  return !std::ranges::all_of(names, [&](const std::string& name) { return seen.add(folded(name)).second; });
}

}  // namespace
}  // namespace reading

loaded_shop read_shop(const shop_files& files, const history_request& request, const read_options& options) {
  using namespace reading;
  file_log log(files.products.name);
  product_list list = read_products(files.products, options, log);
  const std::vector<std::string>& bare_names = list.columns.front().cells;
  try {
    return complete_shop(list, log, true, files, request, options);
  } catch (const input_error& as_chain) {
    // Where no product is in two shops, the column can be a mere label that the other files know nothing of.
    if (bare_names == list.names || has_repeats(bare_names)) {
      throw;
    }
    list.names = bare_names;
    log.warn(
        "took the column of shops for a label, since the other files do not fit names such as SHOP/PRODUCT; "
        "rename the column if it is one");
    try {
      return complete_shop(list, log, false, files, request, options);
    } catch (const input_error&) {
      throw as_chain;
    }
  }
}

}  // namespace planner
