#pragma once

#include <string>
#include <vector>

#include <newsvendor/multi/assortment.hpp>

#include "planner/input/history.hpp"

namespace planner {

struct shop_files {
  source_list demand{};  ///< Empty for no history.
  source products{};
  source limits{};     ///< Empty for none.
  source suppliers{};  ///< Empty for none.
};

struct loaded_shop {
  newsvendor::assortment assortment{};  ///< Valid, with names as the products file spells them, in its order.
  sales_history history{};              ///< Its notes have moved to `notes`.
  std::vector<std::string> notes{};     ///< About all files.
  // How the products file is written, and so how the user's spreadsheet expects a CSV file.
  char separator = ',';
  decimal_mark decimal = decimal_mark::point;
  std::vector<std::string> warnings{};  ///< About all files; the history's have moved here.
  std::vector<std::string> shop_of{};   ///< Empty, or each product's shop. Its name is then SHOP/PRODUCT.
};

/// Throws `input_error` at the first fault in any file.
loaded_shop read_shop(const shop_files& files, const history_request& request = {},
                      const read_options& options = {});

/// The shop's own order of each product, for `plan --at`. What it assumes is added to `notes`.
Eigen::VectorXd read_orders(const source& file, const std::vector<std::string>& products,
                            const read_options& options, std::vector<std::string>& notes);

}  // namespace planner
