#pragma once

// A shop without the terms that make its model non-convex.

#include <algorithm>

#include <newsvendor/multi/assortment.hpp>

namespace newsvendor {

/// Whether the shop's model is an LP, and needs no branch and bound.
inline bool is_continuous(const assortment& shop) {
  return std::ranges::all_of(shop.products, [](const product& item) {
    return item.pack_size == 0 && item.min_if_ordered == 0 && item.fixed_cost == 0;
  });
}

/// The shop without its packs, minimum order quantities and fixed costs.
inline assortment continuous_relaxation(assortment shop) {
  for (product& item : shop.products) {
    item.pack_size = item.min_if_ordered = item.fixed_cost = 0;
  }
  return shop;
}

}  // namespace newsvendor
