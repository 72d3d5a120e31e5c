#pragma once

// Terms for the small seeded models. Most leave some orders possible, and many put a threshold exactly on a
// plan.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string>

#include <newsvendor/multi/assortment.hpp>

#include "support/seeded_random.hpp"

namespace support {

inline void add_product_terms(newsvendor::product& item, double anchor, double size, seeded_random& random) {
  const auto amount = [&](double most) {
    const double value = random.uniform(0, most);
    return random.chance(0.5) ? std::round(value) : value;
  };
  if (random.chance(0.5)) {
    const double most = anchor > 0 && random.chance(0.7) ? std::min(anchor, item.max_order) : item.max_order;
    item.min_if_ordered = std::min(amount(2 * size), most);
  }
  item.fixed_cost = random.chance(0.4) ? amount(4 * size) : 0;
  item.min_service_level = random.chance(0.08) ? random.one_of({0.2, 0.5, 0.75, 1.0}) : 0;
  item.min_fill_rate = random.chance(0.08) ? random.one_of({0.3, 0.5, 0.9, 1.0}) : 0;
  if (const double yield = random.one_of({0.5, 0.8, 0.9});
      random.chance(0.2) && item.cost / yield < item.price) {
    item.yield = yield;
  }
}

/// `anchor` holds orders that keep most limits, and `size` is a typical demand.
inline void add_random_terms(newsvendor::assortment& shop, const Eigen::VectorXd& anchor, double size,
                             seeded_random& random) {
  const int suppliers = random.whole(0, 2);
  for (Eigen::Index index = 0; newsvendor::product & item : shop.products) {
    add_product_terms(item, anchor[index++], size, random);
    const bool is_supplied = suppliers > 0 && random.chance(0.85);
    shop.supplier_of.push_back(is_supplied ? "s" + std::to_string(random.whole(1, suppliers)) : "");
    if (random.chance(0.03)) {  // A free sample adds no value, but calls for a delivery.
      item.salvage -= item.cost;
      item.cost = 0;
    }
    if (item.max_order == std::numeric_limits<double>::infinity() && !shop.limits.empty()) {
      item.max_order = 20 * size;  // The whole LP needs an end to orders that limits tie to each other.
    }
  }
  for (int number = 1; number <= suppliers; ++number) {
    newsvendor::supplier source{.name = "s" + std::to_string(number)};
    double value = 0;
    for (std::size_t index = 0; index < shop.products.size(); ++index) {
      value += shop.supplier_of[index] == source.name
                   ? shop.products[index].cost * anchor[static_cast<Eigen::Index>(index)]
                   : 0;
    }
    const auto threshold = [&] {
      return random.chance(0.4) ? value : std::round(random.uniform(0, 10 * size));
    };
    source.delivery_fee = random.chance(0.8) ? std::round(random.uniform(0, 4 * size)) : 0;
    source.min_value = random.chance(0.5) ? threshold() : 0;
    source.free_from = random.chance(0.7) ? threshold() : source.free_from;
    shop.suppliers.push_back(source);
  }
}

}  // namespace support
