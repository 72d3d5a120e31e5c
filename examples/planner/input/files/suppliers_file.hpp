#pragma once

#include <string>
#include <vector>

#include <newsvendor/multi/assortment.hpp>

#include "planner/input/files/products_file.hpp"

namespace planner::reading {

/// Valid suppliers, with names that are not repeated.
std::vector<newsvendor::supplier> read_suppliers(const source& file, const read_options& options,
                                                 file_log& log);

/// Each product's supplier as the suppliers file spells it, or "". Throws if one is unknown.
std::vector<std::string> suppliers_of(product_list& list, const file_log& products_log,
                                      const std::vector<newsvendor::supplier>& suppliers,
                                      file_log& suppliers_log);

}  // namespace planner::reading
