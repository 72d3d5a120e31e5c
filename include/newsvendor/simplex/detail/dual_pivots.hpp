#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include <newsvendor/simplex/detail/block_pivots.hpp>
#include <newsvendor/simplex/detail/ratio_test.hpp>
#include <newsvendor/simplex/detail/simplex_state.hpp>

namespace newsvendor::detail {

enum class pivot_result {
  advanced,    ///< The dual objective rose.
  degenerate,  ///< The basis changed, but not the duals.
  feasible,    ///< No basic variable breaks a bound.
  infeasible,  ///< One does, and no other variable can help it.
  inaccurate,  ///< The inverse has drifted too far to tell.
};

/// Iterations of the bounded dual simplex, from a dual feasible basic solution.
class dual_pivots {
 public:
  /// Makes every ratio test as thorough as the one before a verdict of infeasibility. That is slower, but no
  /// small entry is then passed over at the cost of dual feasibility.
  bool careful = false;

  /// To be called when the solution's values have been computed afresh. `exact_inverse` says that its inverse
  /// has been, too.
  void restart(const simplex_state& at, double tolerance, bool exact_inverse) {
    noise_ = {.tolerance = tolerance};
    exact_inverse_ = exact_inverse;
    allowance_.setZero(at.program.rows());
    points_.resize(std::max(points_.size(), static_cast<std::size_t>(at.program.variables())));
    movers_.resize(at.program.variables());
    free_.clear();
    for (Eigen::Index variable = 0; variable < at.program.variables(); ++variable) {
      if (!at.is_basic[variable] && at.is_free(variable)) {
        free_.push_back(variable);
      }
    }
  }

  /// One pivot, or all those that stay within blocks.
  pivot_result next(simplex_state& at) {
    if (at.program.blocks.count > 0) {
      if (const block_pivots::outcome local = local_.repair(at, noise_); local.pivoted) {
        allowance_.setZero();
        return local.advanced ? pivot_result::advanced : pivot_result::degenerate;
      }
    }
    for (leaving row = choose_leaving(at); row.excess != 0; row = choose_leaving(at)) {
      at.program.combine_rows(inverse_row_, pivot_row_);
      const double threshold = small_pivot * inverse_row_.cwiseAbs().maxCoeff();
      if (passes_blocks(at, row, threshold)) {
        row.excess = at.excess(at.inverse().variable(row.position));
        const ratio_choice choice = choose_entering(breakpoints(at, row, threshold), std::abs(row.excess));
        return choice.entering != nullptr ? exchange(at, row, choice) : pivot_result::inaccurate;
      }
      const ratio_choice choice = test_ratios(at, row, threshold);
      // A violation that nothing can repair is put down to rounding in the data if it is this small.
      constexpr double benefit_of_doubt = 1e3;
      if (choice.unrepaired > benefit_of_doubt * noise_.tolerance * (row.magnitude + std::abs(row.excess))) {
        return exact_inverse_ ? pivot_result::infeasible : pivot_result::inaccurate;
      }
      if (choice.entering != nullptr) {
        return exchange(at, row, choice);
      }
      allowance_[row.position] = std::abs(row.excess);
    }
    return pivot_result::feasible;
  }

 private:
  struct leaving {
    Eigen::Index position = 0;
    double excess = 0;  ///< Above 0 if over the upper bound, below 0 if under the lower.
    double magnitude = 0;
  };

  /// The violation that is largest along its dual edge, ignoring those that are rounding error.
  leaving choose_leaving(simplex_state& at) {
    basis_inverse& inverse = at.inverse();
    while (true) {
      leaving best;
      double best_score = 0;
      for (Eigen::Index position = 0; position < at.program.rows(); ++position) {
        const double excess = at.excess(inverse.variable(position));
        const double score = std::abs(excess) / std::sqrt(inverse.row_norm(position));
        if (std::abs(excess) > allowance_[position] && !(score < best_score)) {
          best = {.position = position, .excess = excess};
          best_score = score;
        }
      }
      if (best.excess == 0) {
        return best;
      }
      inverse.copy_row(at.program, best.position, inverse_row_);
      best.magnitude = inverse_row_.cwiseAbs().dot(at.row_magnitude) + noise_.value_drift;
      if (std::abs(best.excess) > noise_.tolerance * best.magnitude) {
        return best;
      }
      allowance_[best.position] = std::abs(best.excess);
    }
  }

  bool passes_blocks(simplex_state& at, const leaving& row, double threshold) {
    const Eigen::Index block = at.program.block_of(at.inverse().variable(row.position));
    return at.program.blocks.count > 0 && !careful && free_.empty() &&
           (block == block_structure::none || !at.blocked.stands_alone(at.program, block)) &&
           local_.pass_breakpoints(at, noise_, row.excess, threshold, pivot_row_);
  }

  ratio_choice test_ratios(simplex_state& at, const leaving& row, double threshold) {
    const ratio_choice choice = choose_entering(breakpoints(at, row, threshold), std::abs(row.excess));
    if (!careful && (choice.unrepaired == 0 || !exact_inverse_)) {
      return choice;
    }
    // Every entry that is not rounding error gets its chance.
    constexpr double entry_noise = 1e-13;         // Of the terms that it is the sum of.
    constexpr double second_order_noise = 1e-15;  // What refinement leaves, relative to `threshold`.
    const Eigen::VectorXd magnitudes = at.refine_inverse_row(row.position, inverse_row_);
    at.program.combine_rows(inverse_row_, pivot_row_);
    pivot_row_ = (pivot_row_.array().abs() > entry_noise * magnitudes.array()).select(pivot_row_, 0);
    return choose_entering(breakpoints(at, row, second_order_noise * threshold), std::abs(row.excess));
  }

  std::span<breakpoint> breakpoints(simplex_state& at, const leaving& row, double threshold) {
    const double sign = row.excess > 0 ? 1 : -1;
    for (const Eigen::Index variable : free_) {
      at.direction[variable] = sign * pivot_row_[variable] > 0 ? 1 : -1;
    }
    // No step passes a variable that repairs the whole violation alone. The loops are free of branches, which
    // would go either way at random.
    Eigen::Index movers = 0;
    for (Eigen::Index variable = 0; variable < pivot_row_.size(); ++variable) {
      movers_[movers] = variable;
      movers += static_cast<Eigen::Index>(sign * at.direction[variable] * pivot_row_[variable] > threshold);
    }
    double longest = infinity();
    std::size_t count = 0;
    for (const Eigen::Index variable : movers_.head(movers)) {
      const breakpoint point = at.breakpoint_of(variable, std::abs(pivot_row_[variable]), noise_);
      points_[count] = point;
      count += static_cast<std::size_t>(point.step <= longest);
      longest = std::min(longest, point.repair >= std::abs(row.excess) ? point.step + point.leeway : longest);
    }
    return {points_.data(), count};
  }

  pivot_result exchange(simplex_state& at, const leaving& row, const ratio_choice& choice) {
    constexpr double agreement = 1e-7;  // Between the pivot as its row gives it and as its column does.
    const Eigen::Index entering = choice.entering->variable;
    const Eigen::Index left = at.inverse().variable(row.position);
    at.inverse().solve_column(at.program, entering, pivot_column_);
    const double pivot = pivot_row_[entering];
    if (!exact_inverse_ && !(std::abs(pivot_column_[row.position] - pivot) <= agreement * std::abs(pivot))) {
      return pivot_result::inaccurate;
    }
    pivot_column_[row.position] = pivot;

    flip(at, choice.flipped);
    const double bound = row.excess > 0 ? at.program.upper[left] : at.program.lower[left];
    const double primal_step = (at.value[left] - bound) / pivot;
    noise_.value_drift = std::max(noise_.value_drift, at.move_basics(pivot_column_, -primal_step));
    at.value[entering] += primal_step;
    at.value[left] = bound;

    const double dual_step = row.excess > 0 ? choice.entering->step : -choice.entering->step;
    at.reduced_cost -= dual_step * pivot_row_;
    noise_.cost_drift = std::max(noise_.cost_drift, std::abs(dual_step) * inverse_row_.cwiseAbs().maxCoeff());

    at.swap_roles(entering, left, dual_step, row.excess > 0);
    at.inverse().replace(at.program, row.position, entering, pivot_column_);
    std::erase(free_, entering);
    allowance_[row.position] = 0;
    exact_inverse_ = false;
    return choice.entering->step > choice.entering->leeway ? pivot_result::advanced
                                                           : pivot_result::degenerate;
  }

  void flip(simplex_state& at, std::span<const breakpoint> flipped) {
    if (flipped.empty()) {
      return;
    }
    row_change_.setZero(at.program.rows());
    for (const breakpoint& point : flipped) {
      at.flip(point.variable, row_change_);
    }
    noise_.value_drift = std::max(noise_.value_drift, at.cancel(row_change_));
  }

  pivot_noise noise_;
  bool exact_inverse_ = false;
  block_pivots local_;
  Eigen::VectorXd allowance_;       ///< For each position, a violation that was found to be rounding error.
  std::vector<Eigen::Index> free_;  ///< Variables outside the basis that can move either way.
  Eigen::VectorX<Eigen::Index> movers_;
  std::vector<breakpoint> points_;
  Eigen::VectorXd inverse_row_;
  Eigen::VectorXd pivot_row_;
  Eigen::VectorXd pivot_column_;
  Eigen::VectorXd row_change_;
};

}  // namespace newsvendor::detail
