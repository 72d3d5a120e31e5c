#pragma once

// Many shops that share no limit, each with a plan and a CVaR of its own.
//
//     const std::vector<nv::shop_problem> shops = nv::split_chain(chain, nv::scenarios{sales},
//     shop_of_product); const std::vector<nv::plan> plans = nv::solve_shops(shops, nv::mean_cvar{});

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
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

/// The plans of `split_chain`'s shops as one plan of the chain, with the worst status among them. Each figure
/// is the sum of the shops' own, the VaR and the CVaR too. If a shop has no plan, the chain has none.
inline plan join_plans(std::span<const shop_problem> shops, std::span<const plan> plans) {
  detail::require(plans.size() == shops.size(), "the number of plans", plans.size(),
                  "must equal the number of shops");
  plan sum{.status = status::optimal};
  bool complete = true;
  Eigen::Index products = 0;
  Eigen::Index limits = 0;
  for (std::size_t number = 0; number < shops.size(); ++number) {
    const plan& own = plans[number];
    sum.status = std::max(sum.status, own.status);
    sum.route = std::max(sum.route, own.route);
    sum.rounds += own.rounds;
    sum.nodes += own.nodes;
    complete = complete && own.orders.size() > 0;
    products += std::ssize(shops[number].products);
    limits += std::ssize(shops[number].limits);
  }
  if (!complete) {
    return sum;
  }
  const auto scatter = [](const Eigen::VectorXd& own, const std::vector<std::size_t>& places,
                          Eigen::VectorXd& all) {
    detail::require(own.size() == std::ssize(places), "the size of a plan", own.size(),
                    "must be that of its shop in the chain");
    for (Eigen::Index at = 0; const std::size_t place : places) {
      detail::require(std::cmp_less(place, all.size()), "a place in the chain", place,
                      "must be among those of the given shops");
      all[static_cast<Eigen::Index>(place)] = own[at++];
    }
  };
  sum.orders.setZero(products);
  sum.shadow_prices.setZero(limits);
  for (std::size_t number = 0; number < shops.size(); ++number) {
    scatter(plans[number].orders, shops[number].products, sum.orders);
    scatter(plans[number].shadow_prices, shops[number].limits, sum.shadow_prices);
    for (double plan::*figure :
         {&plan::objective, &plan::bound, &plan::expected_profit, &plan::value_at_risk, &plan::cvar}) {
      sum.*figure += plans[number].*figure;
    }
  }
  sum.gap = detail::relative_gap(sum.objective, sum.bound);
  return sum;
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/multi/detail/driver/each_shop.hpp>
#endif
