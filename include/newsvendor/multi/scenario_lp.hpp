#pragma once

// The whole linear program of docs/many-products.md, for any LP solver or for `write_mps`.
//
//     const nv::linear_program lp = nv::scenario_lp(shop, nv::scenarios{history}, nv::min_cvar{.beta = 0.9});
//
// `solve` finds the same optimum far faster, without building it.

#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/scenarios.hpp>
#include <newsvendor/simplex/linear_program.hpp>

namespace newsvendor {
namespace detail {

NEWSVENDOR_ENTRY linear_program extensive_form(const assortment& shop, const scenarios& history,
                                               const weighted_objective& aim);

}  // namespace detail

/// The model as one linear program, with a column and a row for each scenario and product.
///
/// The first columns are the orders, in the products' order; a product with a pack size has an integer column
/// that counts packs. The first rows are the limits. Minimums, fixed costs and fees bring binary columns,
/// which docs/terms.md lists. The program is a minimisation, so for `max_expected_profit` and `mean_cvar` its
/// optimum is the objective negated.
template <plan_objective Objective>
linear_program scenario_lp(const assortment& shop, const scenarios& history, const Objective& objective) {
  validate(objective);
  return detail::extensive_form(shop, history, detail::weighted_form(objective));
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/multi/detail/extensive_form/scenario_lp.hpp>
#endif
