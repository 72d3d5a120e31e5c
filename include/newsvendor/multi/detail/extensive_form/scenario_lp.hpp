#pragma once

// The entry point of `scenario_lp`.

#include <newsvendor/multi/detail/common/restated_model.hpp>
#include <newsvendor/multi/detail/common/validation.hpp>
#include <newsvendor/multi/detail/extensive_form/builder.hpp>
#include <newsvendor/multi/scenario_lp.hpp>

namespace newsvendor::detail {

NEWSVENDOR_ENTRY linear_program extensive_form(const assortment& shop, const scenarios& history,
                                               const weighted_objective& aim) {
  require_whole_program_fits(history);
  validate_data(shop, history, workers{1});
  const restated_model model(shop, history);
  return whole_program_builder(model.shop(), model.history(), aim).build().lp;
}

}  // namespace newsvendor::detail
