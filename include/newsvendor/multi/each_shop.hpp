#pragma once

// Many shops that share no limit, each with a plan and a CVaR of its own.
//
//     const std::vector<nv::shop_problem> shops = nv::split_chain(chain, nv::scenarios{sales},
//     shop_of_product); const std::vector<nv::plan> plans = nv::solve_shops(shops, nv::mean_cvar{});

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/multi/solve.hpp>

namespace newsvendor {

/// One shop, with scenarios of its own.
struct shop_problem {
  assortment shop{};
  scenarios history;
  std::string name{};  ///< For messages.
  /// Set by `split_chain`: where each product and each limit stands in the chain.
  std::vector<std::size_t> products{};
  std::vector<std::size_t> limits{};
};

/// The shops of a chain, in the order of their first products. `shop_of` names each product's shop. Their
/// scenarios may view the chain's, which must outlive them. A limit on no product goes to the first shop.
/// Throws `invalid_argument` for a limit across shops.
NEWSVENDOR_ENTRY std::vector<shop_problem> split_chain(const assortment& chain, const scenarios& history,
                                                       std::span<const std::string> shop_of);

namespace detail {

NEWSVENDOR_ENTRY std::vector<plan> best_plans(std::span<const shop_problem> shops,
                                              const weighted_objective& objective,
                                              const solve_options& options, simplex_factory make);

}  // namespace detail

/// For each shop, the plan that `solve` gives. With OpenMP the threads take a shop each. The time limit and a
/// stop cover all the shops, and `on_progress` is told only the time. Bad input throws `invalid_argument`
/// that names the first shop at fault.
template <simplex_solver Simplex = builtin_simplex, plan_objective Objective>
std::vector<plan> solve_shops(std::span<const shop_problem> shops, const Objective& objective,
                              const solve_options& options = {}) {
  validate(objective);
  return detail::best_plans(shops, detail::weighted_form(objective), options, detail::make_simplex<Simplex>);
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/multi/detail/driver/each_shop.hpp>
#endif
