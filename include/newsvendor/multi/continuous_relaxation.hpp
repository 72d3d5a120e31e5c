#pragma once

// A shop without the terms that make its model non-convex.

#include <algorithm>

#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/terms.hpp>

namespace newsvendor {

/// Whether the shop's model is an LP, and needs no branch and bound.
inline bool is_continuous(const assortment& shop) {
  return !detail::has_terms(shop) && std::all_of(shop.products.begin(), shop.products.end(),
                                                 [](const product& item) { return item.pack_size == 0; });
}

/// The shop without its packs, minimum order quantities, fixed costs and suppliers.
inline assortment continuous_relaxation(assortment shop) {
  for (product& item : shop.products) {
    item.pack_size = item.min_if_ordered = item.fixed_cost = 0;
  }
  shop.suppliers.clear();
  shop.supplier_of.clear();
  return shop;
}

}  // namespace newsvendor
