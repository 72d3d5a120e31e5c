#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <optional>
#include <string_view>

#include <newsvendor/model/status.hpp>

namespace newsvendor {

/// The method that led to a plan. Each of the first five builds on some before it.
enum class solve_route {
  column_generation,  ///< Small master LPs, with rows and columns generated on demand.
  dual_newton,        ///< Newton's method on the duals first: for hundreds of products and more.
  block_angular,      ///< Each shop's own limits eliminated first: for chains.
  binned_scenarios,   ///< A small model that bounds the true one: for very many scenarios.
  branch_and_bound,   ///< A search over packs and other terms that are not convex.
  full_lp,            ///< The whole LP, by `solve_full_lp`.
};

/// The enumerator's own spelling.
constexpr std::string_view to_string(solve_route value) {
  switch (value) {
    case solve_route::column_generation:
      return "column_generation";
    case solve_route::dual_newton:
      return "dual_newton";
    case solve_route::block_angular:
      return "block_angular";
    case solve_route::binned_scenarios:
      return "binned_scenarios";
    case solve_route::branch_and_bound:
      return "branch_and_bound";
    case solve_route::full_lp:
      return "full_lp";
  }
  return "unknown";
}

/// Orders for an assortment, with the proof of how good they are.
///
/// `orders` is empty when there is no plan: the model is infeasible or unbounded, or the search ended before
/// it found one. The figures are then 0.
struct plan {
  newsvendor::status status = newsvendor::status::infeasible;
  Eigen::VectorXd orders{};
  /// For each limit, the rate at which `objective` changes as the limit's bound rises. It is an LP dual, and
  /// may hold for less than a unit. With packs, it is that of the model without them.
  Eigen::VectorXd shadow_prices{};
  double objective = 0;  ///< In the model's own sense, such as the CVaR or E[profit] − lambda·CVaR.
  double bound = 0;      ///< No plan has a better objective.
  double gap = 0;        ///< |bound − objective| / max(1, |objective|).
  double expected_profit = 0;
  double value_at_risk = 0;
  double cvar = 0;
  /// Set when the limits can be met, but not the floor on profit or the ceiling on CVaR: the highest floor,
  /// or the lowest ceiling, that can.
  std::optional<double> best_attainable{};
  solve_route route = solve_route::column_generation;
  std::int64_t rounds = 0;  ///< Master LPs and Newton steps.
  std::int64_t nodes = 0;   ///< Of branch and bound; 0 where there was no search.
};

}  // namespace newsvendor
