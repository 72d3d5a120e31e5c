#pragma once

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/scenarios.hpp>

namespace newsvendor::detail {

template <plan_objective Objective>
void validate_model(const assortment& shop, const scenarios& history, const Objective& objective) {
  validate(shop);
  validate(objective);
  require_column_for_each_product(history, shop.products.size());
  validate(history);
}

}  // namespace newsvendor::detail
