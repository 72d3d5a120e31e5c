#pragma once

// Realistic terms for any shop, sized by its own demand, for tests and benchmarks.

#include <Eigen/Core>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <newsvendor/multi/assortment.hpp>

#include "support/seeded_random.hpp"

namespace support {

struct terms_recipe {
  int suppliers = 5;
  double minimum = 1;     ///< The most that a minimum order quantity is, as a share of the mean demand.
  double fixed_cost = 0;  ///< The most that a fixed cost is, as a share of the margin on the mean demand.
  double pack_size = 0;
  std::uint64_t seed = 0;
};

/// Suppliers take the products in turn. Their thresholds lie around what a cautious shop would buy, so that
/// some deliveries are padded, some pay the fee and some are dropped.
inline newsvendor::assortment with_terms(newsvendor::assortment shop, const Eigen::MatrixXd& demand,
                                         const terms_recipe& recipe) {
  seeded_random random(recipe.seed);
  std::vector<double> values(static_cast<std::size_t>(recipe.suppliers));
  for (std::size_t index = 0; newsvendor::product & item : shop.products) {
    const double mean = demand.col(static_cast<Eigen::Index>(index)).mean();
    item.min_if_ordered = std::ceil(recipe.minimum * random.uniform(0.4, 1) * mean);
    item.fixed_cost = recipe.fixed_cost * random.uniform() * (item.price - item.cost) * mean;
    item.pack_size = recipe.pack_size;
    if (!values.empty()) {
      shop.supplier_of.push_back("supplier" + std::to_string(index % values.size()));
      values[index % values.size()] += item.cost * mean;
    }
    ++index;
  }
  for (const double value : values) {
    shop.suppliers.push_back({.name = "supplier" + std::to_string(shop.suppliers.size()),
                              .delivery_fee = std::ceil(value * random.uniform(0.02, 0.08)),
                              .min_value = std::round(value * random.uniform(0.3, 0.6)),
                              .free_from = std::round(value * random.uniform(0.6, 1))});
  }
  return shop;
}

}  // namespace support
