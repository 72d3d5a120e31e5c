#pragma once

#include <string>
#include <vector>

#include "planner/core/input_error.hpp"
#include "planner/core/sales.hpp"

namespace planner {

/// The history of the named products, in their order, from a wide or long file.
/// A long file may also use the `aliases`, of which there are none or one for each product.
sales_history read_history(const source_list& files, const std::vector<std::string>& products,
                           const history_request& request = {}, const read_options& options = {},
                           const std::vector<std::string>& aliases = {});

/// The history of one product, for `order --demand FILE [--column NAME]`. `column` is a column of a wide file
/// or a product of a long one, and may be empty if the file holds only one.
sales_history read_one_history(const source_list& files, const std::string& column,
                               const history_request& request = {}, const read_options& options = {});

/// For a front that holds a row for each day as numbers already. `held` has the `demand` of the `products`,
/// at least 0 or NaN, and may have ascending `dates`, `weights` and the request's `features`. The result,
/// with its notes and warnings, is what a wide file of that `name` would give.
sales_history history_of(const std::string& name, sales_history held,
                         const std::vector<std::string>& products, const history_request& request = {},
                         const read_options& options = {});

/// Reads every product that the files hold. With `by_shop`, those of different shops are not added up.
sales_survey survey_sales(const source_list& files, const history_request& request = {},
                          const read_options& options = {}, bool by_shop = false);

}  // namespace planner
