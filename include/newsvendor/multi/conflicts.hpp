#pragma once

// Why a shop has no plan.
//
//     const nv::conflict clash = nv::find_conflict(shop, history);
//     for (const std::size_t index : clash.limits) {
//       std::cout << shop.limits[index].name << '\n';
//     }

#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/multi/explanations.hpp>
#include <newsvendor/multi/solve.hpp>

namespace newsvendor {
namespace detail {

/// `history` may be null.
NEWSVENDOR_ENTRY conflict infeasible_subsystem(const assortment& shop, const scenarios* history,
                                               const solve_options& options, simplex_factory make);

}  // namespace detail

/// One minimal set of limits, order bounds, pack sizes, minimums and floors on service that conflict; empty
/// if the shop has a plan. A shop may have other conflicts too. The time limit and a stop cover the whole
/// search.
template <simplex_solver Simplex = builtin_simplex>
conflict find_conflict(const assortment& shop, const scenarios& history, const solve_options& options = {}) {
  return detail::infeasible_subsystem(shop, &history, options, detail::make_simplex<Simplex>);
}

/// The same for a shop without floors on service, which are the only rules that depend on demand.
template <simplex_solver Simplex = builtin_simplex>
conflict find_conflict(const assortment& shop, const solve_options& options = {}) {
  return detail::infeasible_subsystem(shop, nullptr, options, detail::make_simplex<Simplex>);
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/multi/detail/driver/iis.hpp>
#endif
