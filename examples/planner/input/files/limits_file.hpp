#pragma once

#include <string>
#include <vector>

#include <newsvendor/multi/assortment.hpp>

#include "planner/core/read_options.hpp"
#include "planner/input/files/product_attributes.hpp"
#include "planner/input/table/file_log.hpp"
#include "planner/input/text/names.hpp"

namespace planner::reading {

/// Valid limits on the products, with names that are not repeated. The file has a column for each product, or
/// `use` and `where`, which refer to the `attributes` of the products.
std::vector<newsvendor::limit> read_limits(const source& file, const name_index& products,
                                           product_attributes& attributes, const read_options& options,
                                           file_log& log);

}  // namespace planner::reading
