#pragma once

// What each step of safety costs in expected profit.
//
//     const nv::frontier curve = nv::efficient_frontier(shop, nv::scenarios{history}, {.points = 50});
//     for (const nv::plan& point : curve.points) {
//       std::cout << point.cvar << ' ' << point.expected_profit << '\n';
//     }

#include <utility>
#include <vector>

#include <newsvendor/model/frontier_options.hpp>
#include <newsvendor/multi/detail/driver/frontier.hpp>
#include <newsvendor/multi/solve.hpp>

namespace newsvendor {

struct frontier {
  /// `optimal` if every point is. After a stop or a time limit, the points are those found by then.
  newsvendor::status status = newsvendor::status::infeasible;
  /// From the least CVaR to the greatest expected profit, at even steps of profit. Each is a plan for
  /// `min_cvar` under a floor. None is dominated, so there are fewer than were asked for where plans
  /// coincide.
  std::vector<plan> points{};
};

/// The plans that no other beats in both expected profit and CVaR (section 4.2). The time limit is for them
/// all.
template <simplex_solver Simplex = builtin_simplex>
frontier efficient_frontier(const assortment& shop, const scenarios& history,
                            const frontier_options& wanted = {}, const solve_options& options = {}) {
  const detail::search_control control(options);
  const min_cvar objective{.beta = wanted.beta, .loss = wanted.loss};
  validate(wanted);
  detail::validate_request(shop, history, options);
  Simplex simplex;
  const detail::any_simplex erased = detail::erase_simplex(simplex, control);
  detail::default_solver solver(shop, history, detail::weighted_form(objective), erased, control);
  auto [ending, points] = detail::frontier_tracer(solver).trace(wanted.points);
  return {.status = ending, .points = std::move(points)};
}

}  // namespace newsvendor
