#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <optional>
#include <utility>

#include <newsvendor/model/status.hpp>
#include <newsvendor/simplex/detail/dual_pivots.hpp>
#include <newsvendor/simplex/detail/simplex_state.hpp>

namespace newsvendor::detail {

/// The phases of the dual simplex, and its remedies for rounding error and for cycling.
class dual_simplex {
 public:
  simplex_state solution;
  std::function<bool()> should_stop;

  status solve(const simplex_basis& start) {
    if ((program().lower.array() > program().upper.array()).any()) {
      return status::infeasible;
    }
    solution.adopt(start);
    tolerance_ = finest_tolerance;
    engine_.careful = false;
    pivots_ = 0;
    pivots_at_factoring_ = 0;
    bool just_repaired = false;
    for (int repairs = 0; repairs < most_repairs; ++repairs) {
      const Eigen::Index pivots_before = pivots_;
      const status result = optimise();
      if (result != status::unbounded) {
        return result;
      }
      if (just_repaired && pivots_ == pivots_before) {
        // No basis is dual feasible, unless what is missing is as small as rounding error in the data.
        if (!solution.place_at_bounds(doubtful_tolerance)) {
          return unbounded_or_infeasible();
        }
        tolerance_ = doubtful_tolerance;
        continue;
      }
      const status repair = seek_dual_feasibility();
      if (repair == status::stopped) {
        return repair;
      }
      just_repaired = repair == status::optimal;
      adapt_to(repairs + 1);
    }
    return status::stalled;
  }

 private:
  // Relative to the magnitude of the terms in a value: a few hundred roundings at first. A solve that goes in
  // circles loosens it step by step.
  static constexpr double finest_tolerance = 1e-13;
  static constexpr double doubtful_tolerance = 1e-10;
  static constexpr double coarsest_tolerance = 1e-9;
  static constexpr int patience = 6;
  static constexpr int most_repairs = 20;
  static constexpr int most_setbacks = 40;

  scaled_program& program() { return solution.program; }

  void adapt_to(int setbacks) {
    engine_.careful = engine_.careful || setbacks >= patience / 2;
    tolerance_ = setbacks > patience ? std::min(10 * tolerance_, coarsest_tolerance) : tolerance_;
  }

  void refactor() {
    solution.refactor();
    pivots_at_factoring_ = pivots_;
  }

  /// Pivots until freshly computed values confirm an end. Returns `unbounded` if the basis is not dual
  /// feasible.
  status optimise() {
    // A solve takes a few pivots for each row, so this many mean that it is going in circles.
    const Eigen::Index most_pivots = pivots_ + 1000 + 100 * program().linking_rows() +
                                     4 * program().blocks.local_rows() + 2 * program().columns();
    for (int setbacks = 0; setbacks < most_setbacks && pivots_ < most_pivots;) {
      solution.compute_duals();
      if (!solution.place_at_bounds(tolerance_)) {
        return status::unbounded;
      }
      solution.compute_primals();
      if (!std::isfinite(solution.value.sum() + solution.dual.sum())) {
        break;
      }
      const Eigen::Index pivots_before = pivots_;
      const std::optional<pivot_result> end = pivot_to_an_end(most_pivots);
      if (!end) {
        return status::stopped;
      }
      if (pivots_ == pivots_before && *end != pivot_result::inaccurate) {
        return *end == pivot_result::feasible ? status::optimal : status::infeasible;
      }
      if (*end != pivot_result::feasible || setbacks > 0) {
        refactor();
      }
      adapt_to(++setbacks);
    }
    return status::stalled;
  }

  /// Returns nothing if asked to stop.
  std::optional<pivot_result> pivot_to_an_end(Eigen::Index most_pivots) {
    const Eigen::Index pivots_between_polls = program().blocks.count > 0 ? 1 : 16;
    const Eigen::Index pivots_between_factorings = std::max<Eigen::Index>(200, program().linking_rows());
    const Eigen::Index longest_stall = 20 + program().linking_rows() / 4;
    engine_.restart(solution, tolerance_, pivots_ == pivots_at_factoring_);
    for (Eigen::Index stall = 0; pivots_ < most_pivots;) {
      const pivot_result result = engine_.next(solution);
      if (result != pivot_result::advanced && result != pivot_result::degenerate) {
        return result;
      }
      if (++pivots_ % pivots_between_polls == 0 && should_stop && should_stop()) {
        return std::nullopt;
      }
      stall = result == pivot_result::degenerate ? stall + 1 : 0;
      if (stall > longest_stall) {
        perturb_costs();
        stall = 0;
      }
      if (pivots_ - pivots_at_factoring_ >= pivots_between_factorings && !renew_inverse()) {
        break;
      }
    }
    return pivot_result::inaccurate;
  }

  /// Refactors but keeps the reduced costs, and with them any perturbation. Returns false if the basis had to
  /// change.
  bool renew_inverse() {
    const Eigen::VectorX<bool> was_basic = solution.is_basic;
    refactor();
    if (was_basic != solution.is_basic) {
      return false;
    }
    solution.compute_primals();
    engine_.restart(solution, tolerance_, true);
    return true;
  }

  /// Breaks ties between reduced costs. The next `compute_duals` forgets it.
  void perturb_costs() {
    constexpr double share = 1e5;  // Of the tolerance: clear of rounding error, but too small to mislead.
    const Eigen::VectorXd& magnitude = solution.cost_magnitude;
    const double typical = magnitude.maxCoeff() > 0 ? magnitude.mean() : 1;
    for (Eigen::Index variable = 0; variable < program().variables(); ++variable) {
      const double scatter = std::fmod(static_cast<double>(variable + pivots_) * std::numbers::phi, 1.0);
      if (!solution.is_free(variable)) {
        solution.reduced_cost[variable] += solution.direction[variable] * share * tolerance_ * (1 + scatter) *
                                           (magnitude[variable] + typical);
      }
    }
  }

  /// Phase 1: with each infinite bound replaced by ±1 and each finite one by 0, the optimal basis has the
  /// least dual infeasibility (Fourer, 1994).
  status seek_dual_feasibility() {
    const auto unit_if_open = [](double bound) { return is_finite(bound) ? 0 : std::copysign(1.0, bound); };
    Eigen::VectorXd lower = program().lower.unaryExpr(unit_if_open);
    Eigen::VectorXd upper = program().upper.unaryExpr(unit_if_open);
    program().lower.swap(lower);
    program().upper.swap(upper);
    const status result = optimise();
    program().lower.swap(lower);
    program().upper.swap(upper);
    return result;
  }

  /// A program whose dual is infeasible is unbounded if it has any solution at all.
  status unbounded_or_infeasible() {
    Eigen::VectorXd cost = Eigen::VectorXd::Zero(program().variables());
    program().cost.swap(cost);
    const status result = optimise();
    program().cost.swap(cost);
    return result == status::optimal ? status::unbounded : result;
  }

  dual_pivots engine_;
  double tolerance_ = finest_tolerance;
  Eigen::Index pivots_ = 0;
  Eigen::Index pivots_at_factoring_ = 0;
};

}  // namespace newsvendor::detail
