#include "planner/input/shop.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "planner/input/files/limits_file.hpp"
#include "planner/input/files/products_file.hpp"

namespace planner {

loaded_shop read_shop(const shop_files& files, const history_request& request, const read_options& options) {
  if (std::ranges::count(files.demand, "-") +
          std::ranges::count(std::array{files.products, files.limits}, "-") >
      1) {
    throw input_error("only one of --demand, --products and --limits can be \"-\", standard input");
  }
  loaded_shop shop;
  const auto keep = [&](const std::vector<std::string>& notes) {
    shop.notes.insert(shop.notes.end(), notes.begin(), notes.end());
  };

  reading::file_log products_log(files.products);
  reading::product_list list = reading::read_products(files.products, options, products_log);
  keep(products_log.notes());
  shop.assortment.products = std::move(list.products);
  shop.assortment.names = std::move(list.names);
  shop.separator = list.style.separator;
  shop.decimal =
      list.style.decimal.value_or(shop.separator == ';' ? decimal_mark::comma : decimal_mark::point);

  if (!files.limits.empty()) {
    reading::file_log limits_log(files.limits);
    shop.assortment.limits =
        reading::read_limits(files.limits, reading::name_index(shop.assortment.names), options, limits_log);
    keep(limits_log.notes());
  }

  shop.history = read_history(files.demand, shop.assortment.names, request, options, list.aliases);
  keep(std::exchange(shop.history.notes, {}));
  shop.warnings = std::exchange(shop.history.warnings, {});
  return shop;
}

}  // namespace planner
