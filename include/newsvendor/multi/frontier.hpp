#pragma once

// What each step of safety costs in expected profit.
//
//     const nv::frontier curve = nv::efficient_frontier(shop, nv::scenarios{history}, {.points = 50});
//     for (const nv::plan& point : curve.points) {
//       std::cout << point.cvar << ' ' << point.expected_profit << '\n';
//     }

#include <vector>

#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/model/frontier_options.hpp>
#include <newsvendor/multi/solve.hpp>

namespace newsvendor {

struct frontier {
  /// `optimal` if every point is. After a stop or a time limit, the points are those found by then.
  newsvendor::status status = newsvendor::status::infeasible;
  /// From the least CVaR to the greatest expected profit, at even steps of profit. Each is a plan for
  /// `min_cvar` under a floor. None is dominated, so there are fewer than were asked for where plans
  /// coincide. Their rounds and nodes are those of the whole frontier.
  std::vector<plan> points{};
};

namespace detail {

NEWSVENDOR_ENTRY frontier traced_frontier(const assortment& shop, const scenarios& history,
                                          const frontier_options& wanted, const solve_options& options,
                                          simplex_factory make);

}  // namespace detail

/// The plans that no other beats in both expected profit and CVaR (section 4.2). The time limit is for them
/// all.
template <simplex_solver Simplex = builtin_simplex>
frontier efficient_frontier(const assortment& shop, const scenarios& history,
                            const frontier_options& wanted = {}, const solve_options& options = {}) {
  return detail::traced_frontier(shop, history, wanted, options, detail::make_simplex<Simplex>);
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/multi/detail/driver/frontier.hpp>
#endif
