#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <vector>

#include <newsvendor/simplex/detail/block_inverse.hpp>
#include <newsvendor/simplex/detail/dense_inverse.hpp>
#include <newsvendor/simplex/detail/ratio_test.hpp>
#include <newsvendor/simplex/detail/scaled_program.hpp>
#include <newsvendor/simplex/simplex_solver.hpp>

namespace newsvendor::detail {

/// Entries of a pivot row this far below the largest are passed over at first: most are noise, and all are
/// poor pivots.
inline constexpr double small_pivot = 1e-9;

/// What counts as rounding error during a run of pivots.
struct pivot_noise {
  double tolerance = 0;  ///< Relative to the magnitude of a value's terms.
  // The largest updates so far. Their rounding error is in every value and every reduced cost.
  double value_drift = 0;
  double cost_drift = 0;
};

/// A basis with its primal and dual values.
///
/// Each value comes with the magnitude of the terms that it is the sum of. Tolerances are relative to these,
/// so a small row or column is solved as exactly as a large one beside it.
struct simplex_state {
  scaled_program program;
  dense_inverse dense;
  block_inverse blocked;  ///< In use if the program has blocks.
  Eigen::VectorX<bool> is_basic;
  /// The way that each variable may move: 1 from its lower bound, −1 from its upper, 0 if basic or fixed.
  Eigen::VectorXd direction;
  Eigen::VectorXd value;
  Eigen::VectorXd row_magnitude;
  Eigen::VectorXd dual;
  Eigen::VectorXd reduced_cost;
  Eigen::VectorXd cost_magnitude;

  [[nodiscard]] bool is_free(Eigen::Index variable) const {
    return program.lower[variable] == -infinity() && program.upper[variable] == infinity();
  }

  basis_inverse& inverse() { return program.blocks.count > 0 ? static_cast<basis_inverse&>(blocked) : dense; }

  /// Above 0 if a variable is over its upper bound, and below 0 if it is under its lower.
  [[nodiscard]] double excess(Eigen::Index variable) const {
    return value[variable] -
           std::min(std::max(value[variable], program.lower[variable]), program.upper[variable]);
  }

  /// `pivot` is the magnitude of the variable's entry in the pivot row.
  [[nodiscard]] breakpoint breakpoint_of(Eigen::Index variable, double pivot,
                                         const pivot_noise& noise) const {
    const double reciprocal = 1 / pivot;
    return {.step = std::max(0.0, direction[variable] * reduced_cost[variable]) * reciprocal,
            .repair = pivot * (program.upper[variable] - program.lower[variable]),
            .pivot = pivot,
            .leeway = noise.tolerance / 2 * (cost_magnitude[variable] + noise.cost_drift) * reciprocal,
            .variable = variable};
  }

  /// Gives a variable a value, and adds what that does to the rows.
  void move_to(Eigen::Index variable, double target, Eigen::VectorXd& row_change) {
    const double move = target - value[variable];
    program.for_each_entry(variable,
                           [&](Eigen::Index row, double entry) { row_change[row] += entry * move; });
    value[variable] = target;
  }

  /// The same, to its other bound.
  void flip(Eigen::Index variable, Eigen::VectorXd& row_change) {
    move_to(variable, (direction[variable] > 0 ? program.upper : program.lower)[variable], row_change);
    direction[variable] = -direction[variable];
  }

  void swap_roles(Eigen::Index entering, Eigen::Index left, double dual_step, bool left_at_upper) {
    is_basic[entering] = true;
    is_basic[left] = false;
    direction[entering] = 0;
    direction[left] = program.lower[left] == program.upper[left] ? 0 : (left_at_upper ? -1 : 1);
    reduced_cost[left] = -dual_step;
  }

  void adopt(const simplex_basis& hint) {
    is_basic.resize(program.variables());
    direction.resize(program.variables());
    value.setZero(program.variables());
    Eigen::Index variable = 0;
    for (const auto* statuses : {&hint.columns, &hint.rows}) {
      for (const basis_status where : *statuses) {
        is_basic[variable] = where == basis_status::basic;
        direction[variable++] = where == basis_status::at_upper ? -1 : 1;
      }
    }
    constexpr double least_pivot = 1e-8;  // Nothing vouches for a hint, and it can be done without.
    refactor(least_pivot);
  }

  /// Inverts the basis afresh. Rows' own variables take the place of columns that turn out dependent.
  void refactor(double least_pivot = 0) {
    wanted_.clear();
    for (Eigen::Index column = 0; column < program.columns(); ++column) {
      if (is_basic[column]) {
        wanted_.push_back(column);
      }
    }
    inverse().factor(program, wanted_, !is_basic.tail(program.rows()).array(), least_pivot);
    is_basic.setConstant(false);
    for (Eigen::Index position = 0; position < program.rows(); ++position) {
      is_basic[inverse().variable(position)] = true;
    }
  }

  /// Solves for the duals, with one step of iterative refinement.
  void compute_duals() {
    dual.setZero(program.rows());
    residual_.resize(program.rows());
    sizes_.resize(program.rows());
    for (int step = 0; step < 2; ++step) {
      for (Eigen::Index position = 0; position < program.rows(); ++position) {
        const Eigen::Index variable = inverse().variable(position);
        double left = program.cost[variable];
        double size = std::abs(left);
        if (step > 0) {
          program.for_each_entry(variable, [&](Eigen::Index row, double entry) {
            left -= dual[row] * entry;
            size += std::abs(dual[row] * entry);
          });
        }
        residual_[position] = left;
        sizes_[position] = size;
      }
      inverse().add_transposed(program, residual_, dual);
    }
    program.combine_rows(dual, reduced_cost);
    reduced_cost = program.cost - reduced_cost;
    inverse().spread_magnitudes(program, sizes_, residual_);
    program.combine_row_magnitudes(residual_, cost_magnitude);
    cost_magnitude += program.cost.cwiseAbs();
  }

  /// Puts each variable outside the basis at the bound that its reduced cost asks for. Returns false if one
  /// has no such bound: the basis is not dual feasible.
  bool place_at_bounds(double tolerance) {
    bool feasible = true;
    for (Eigen::Index variable = 0; variable < program.variables(); ++variable) {
      if (is_basic[variable]) {
        direction[variable] = 0;
        continue;
      }
      const double lower = program.lower[variable];
      const double upper = program.upper[variable];
      const bool decided = std::abs(reduced_cost[variable]) > tolerance * cost_magnitude[variable];
      bool at_upper = decided ? reduced_cost[variable] < 0 : direction[variable] < 0;
      if (!is_finite(at_upper ? upper : lower)) {
        feasible = feasible && !decided;
        at_upper = is_finite(upper);
      }
      value[variable] = at_upper ? upper : (is_finite(lower) ? lower : 0);
      direction[variable] = lower == upper ? 0 : (at_upper ? -1 : 1);
    }
    return feasible;
  }

  /// Solves for the basic values, with one step of iterative refinement.
  void compute_primals() {
    residual_.setZero(program.rows());
    row_magnitude.setZero(program.rows());
    const auto add = [&](Eigen::Index variable) {
      const double amount = value[variable];
      program.for_each_entry(variable, [&](Eigen::Index row, double entry) {
        residual_[row] += entry * amount;
        row_magnitude[row] += std::abs(entry * amount);
      });
    };
    for (Eigen::Index variable = 0; variable < program.variables(); ++variable) {
      if (is_basic[variable]) {
        value[variable] = 0;
      } else if (value[variable] != 0) {
        add(variable);
      }
    }
    cancel(residual_);
    for (Eigen::Index position = 0; position < program.rows(); ++position) {
      add(inverse().variable(position));
    }
    cancel(residual_);
  }

  /// Moves the basic variables so as to offset a change in the rows. Returns the largest move.
  double cancel(const Eigen::VectorXd& row_change) {
    inverse().solve(program, row_change, sizes_);
    return move_basics(sizes_, -1);
  }

  double move_basics(const Eigen::VectorXd& by_position, double factor) {
    const basis_inverse& basis = inverse();
    double largest = 0;
    for (Eigen::Index position = 0; position < program.rows(); ++position) {
      value[basis.variable(position)] += factor * by_position[position];
      largest = std::max(largest, std::abs(by_position[position]));
    }
    return largest * std::abs(factor);
  }

  /// Refines a row of the inverse, and returns for each variable the magnitude that the error of its entry in
  /// the pivot row is relative to.
  Eigen::VectorXd refine_inverse_row(Eigen::Index position, Eigen::VectorXd& inverse_row) {
    for (Eigen::Index other = 0; other < program.rows(); ++other) {
      residual_[other] = other == position ? 1 : 0;
      sizes_[other] = 0;
      program.for_each_entry(inverse().variable(other), [&](Eigen::Index row, double entry) {
        residual_[other] -= inverse_row[row] * entry;
        sizes_[other] += std::abs(inverse_row[row] * entry);
      });
    }
    inverse().add_transposed(program, residual_, inverse_row);
    inverse().spread_magnitudes(program, sizes_, residual_);
    Eigen::VectorXd magnitudes;
    program.combine_row_magnitudes(residual_, magnitudes);
    return magnitudes;
  }

 private:
  std::vector<Eigen::Index> wanted_;
  Eigen::VectorXd residual_;
  Eigen::VectorXd sizes_;
};

}  // namespace newsvendor::detail
