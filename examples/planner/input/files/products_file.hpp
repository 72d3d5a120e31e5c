#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <newsvendor/multi/assortment.hpp>

#include "planner/input/read_table.hpp"

// The products file, and the readers of the files that refer to its products.

namespace planner::reading {

/// A column of the products file, which the other files can refer to.
struct product_attribute {
  std::size_t position = 0;
  std::string heading{};
  std::string_view role_name{};  ///< Empty if it plays no role. Second names are the "alias".
  double newsvendor::product::*member = nullptr;  ///< If it is set, there are no `cells`.
  std::vector<std::string> cells{};
  bool is_used = false;
};

struct product_list {
  std::vector<std::string> names{};             ///< At least one, and none repeated. In a shop, SHOP/PRODUCT.
  std::vector<newsvendor::product> products{};  ///< Valid.
  std::vector<std::size_t> lines{};
  std::vector<product_attribute> columns{};  ///< The first holds the names without their shops.
  table_style style{};

  /// Null if the file has none.
  product_attribute* column_for(std::string_view role_name);
};

product_list read_products(const source& file, const read_options& options, file_log& log);

/// Valid limits, with names that are not repeated. The file has a column for each product, or `use` and
/// `where`, which refer to the columns of the list.
std::vector<newsvendor::limit> read_limits(const source& file, product_list& list,
                                           const file_log& products_log, const read_options& options,
                                           file_log& log);

/// Gives the shop its valid suppliers, and each product's supplier as this file spells it.
void read_suppliers(const source& file, product_list& list, const file_log& products_log,
                    const read_options& options, file_log& log, newsvendor::assortment& shop);

/// Whether the cell says "inf" or the like, where a bound may be absent.
bool says_unlimited(std::string_view cell);

/// For when the other files have been read, and have marked the columns that they use.
void note_unused_columns(const product_list& list, file_log& log);

}  // namespace planner::reading
