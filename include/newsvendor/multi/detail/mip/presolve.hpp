#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <utility>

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
inline Eigen::VectorXd steps_of_use(const feasible_set& space) {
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

/// Draws the bounds of limits in to what whole packs can reach, which costs no plan and tightens every bound.
class reachable_use {
 public:
  explicit reachable_use(const feasible_set& space)
      : steps_(steps_of_use(space)),
        fixed_(space, (space.lower.array() == space.upper.array()).select(space.lower, 0)) {}

  [[nodiscard]] double at_most(Eigen::Index row, double bound) const { return draw_in(row, bound, 1); }
  [[nodiscard]] double at_least(Eigen::Index row, double bound) const { return draw_in(row, bound, -1); }

 private:
  [[nodiscard]] double draw_in(Eigen::Index row, double bound, double sign) const {
    const double step = steps_[row];
    if (step == 0) {
      return bound;
    }
    const double room = sign * (bound - fixed_.used[row]);
    const double reachable = std::floor(room / step) * step;
    const double tolerance = feasible_set::limit_tolerance * (std::abs(bound) + fixed_.magnitude[row]);
    const bool is_between_steps = room - reachable > tolerance && reachable + step - room > tolerance;
    return is_between_steps ? fixed_.used[row] + sign * reachable : bound;
  }

  Eigen::VectorXd steps_;
  limit_use fixed_;
};

/// Adds a shop's packs and minimum order quantities to its continuous space.
inline feasible_set in_whole_packs(feasible_set space, const assortment& shop) {
  for (Eigen::Index index = 0; const product& item : shop.products) {
    const auto rounded_up = [&](double order) {
      return order > 0 ? std::max(cell_around(order, item.pack_size).above, item.pack_size) : 0;
    };
    const double minimum = rounded_up(item.min_if_ordered);
    const double most = cell_around(item.max_order, item.pack_size).below;
    space.pack[index] = item.pack_size;
    space.minimum[index] = minimum > item.pack_size ? minimum : 0;
    space.lower[index] = item.min_order > 0 ? std::max(rounded_up(item.min_order), minimum) : 0;
    space.upper[index++] = most < minimum ? 0 : most;
  }
  const reachable_use reachable(space);
  for (Eigen::Index row = 0; row < space.limits(); ++row) {
    space.most_use[row] = reachable.at_most(row, space.most_use[row]);
    space.least_use[row] = reachable.at_least(row, space.least_use[row]);
  }
  return space;
}

}  // namespace newsvendor::detail
