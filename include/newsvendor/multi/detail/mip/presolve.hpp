#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>

#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/problem/feasible_set.hpp>

namespace newsvendor::detail {

/// The greatest number of which both are multiples, up to rounding; 0 if there is no sizeable one.
inline double common_step(double one, double other) {
  constexpr double most_steps = 1e6;  // Beyond this, rounding cannot be told from a remainder.
  const double largest = std::max(one, other);
  double step = one;
  for (double rest = other; rest > largest / most_steps;) {
    step = std::exchange(rest, std::abs(std::remainder(step, rest)));
  }
  step = largest / std::round(largest / step);
  return cell_around(one, step).whole() && cell_around(other, step).whole() ? step : 0;
}

/// For each limit, the step in which whole packs move its use; 0 if it moves freely. Products whose bounds
/// leave them no choice are not counted.
inline Eigen::VectorXd steps_of_use(const order_space& space) {
  constexpr double unset = -1;
  Eigen::VectorXd steps = Eigen::VectorXd::Constant(space.limits(), unset);
  for (Eigen::Index index = 0; index < space.uses.cols(); ++index) {
    for (Eigen::SparseMatrix<double>::InnerIterator use(space.uses, index);
         use && space.lower[index] < space.upper[index]; ++use) {
      const double own = std::abs(use.value()) * space.pack[index];
      double& step = steps[use.row()];
      step = step == unset ? own : (step == 0 || own == 0 ? 0 : common_step(step, own));
    }
  }
  return steps.cwiseMax(0);
}

/// The orders of a shop in whole packs. Bounds and limits are drawn in to what whole packs can reach, which
/// costs no plan and tightens every bound.
inline order_space in_whole_packs(order_space space, const assortment& shop) {
  std::ranges::transform(shop.products, space.pack.begin(), &product::pack_size);
  for (Eigen::Index index = 0; index < space.pack.size(); ++index) {
    const double least = space.lower[index];
    space.lower[index] = least > 0 ? std::max(space.cell(index, least).above, space.pack[index]) : 0;
    space.upper[index] = space.cell(index, space.upper[index]).below;
  }
  const Eigen::VectorXd steps = steps_of_use(space);
  const Eigen::VectorXd fixed_orders = (space.lower.array() == space.upper.array()).select(space.lower, 0);
  const limit_use fixed(space, fixed_orders);
  for (Eigen::Index row = 0; row < space.limits(); ++row) {
    const auto draw_in = [&](double bound, double sign) {
      const double room = sign * (bound - fixed.used[row]);
      const double reachable = std::floor(room / steps[row]) * steps[row];
      const double rounding = order_space::limit_tolerance * (std::abs(bound) + fixed.magnitude[row]);
      const bool is_between_steps = room - reachable > rounding && reachable + steps[row] - room > rounding;
      return is_between_steps ? fixed.used[row] + sign * reachable : bound;
    };
    if (steps[row] > 0) {
      space.most_use[row] = draw_in(space.most_use[row], 1);
      space.least_use[row] = draw_in(space.least_use[row], -1);
    }
  }
  return space;
}

}  // namespace newsvendor::detail
