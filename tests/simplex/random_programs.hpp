#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include <newsvendor/simplex/linear_program.hpp>

#include "support/seeded_random.hpp"

namespace programs {

namespace nv = newsvendor;

inline constexpr double open = std::numeric_limits<double>::infinity();

/// Bounds have a row for each column or row of the matrix: lower, then upper.
inline nv::linear_program dense_program(const Eigen::MatrixXd& matrix, const Eigen::RowVectorXd& cost,
                                        const Eigen::MatrixX2d& columns, const Eigen::MatrixX2d& rows) {
  return {.matrix = matrix.sparseView(),
          .cost = cost.transpose(),
          .column_lower = columns.col(0),
          .column_upper = columns.col(1),
          .row_lower = rows.col(0),
          .row_upper = rows.col(1)};
}

/// Each xᵢ must exceed the last by 1, which takes a pivot for each.
inline nv::linear_program staircase(Eigen::Index steps) {
  nv::linear_program lp{.matrix = Eigen::SparseMatrix<double>(steps, steps),
                        .cost = Eigen::VectorXd::Ones(steps),
                        .column_lower = Eigen::VectorXd::Zero(steps),
                        .column_upper = Eigen::VectorXd::Constant(steps, open),
                        .row_lower = Eigen::VectorXd::Ones(steps),
                        .row_upper = Eigen::VectorXd::Constant(steps, open)};
  lp.matrix.reserve(Eigen::VectorXi::Constant(steps, 2));
  for (Eigen::Index step = 0; step < steps; ++step) {
    lp.matrix.insert(step, step) = 1;
    if (step + 1 < steps) {
      lp.matrix.insert(step + 1, step) = -1;
    }
  }
  return lp;
}

struct planted_program {
  nv::linear_program lp{};
  double minimum = 0;
};

/// Bounds around `value` at which the multiplier is allowed: positive at the lower, negative at the upper.
inline Eigen::RowVector2d bounds_suiting(support::seeded_random& random, double value, double multiplier) {
  const double below = multiplier > 0 ? 0 : random.one_of({0.0, 1.0, 4.0, open, open});
  const double above = multiplier < 0 ? 0 : random.one_of({0.0, 1.0, 4.0, open, open});
  return {value - below, value + above};
}

/// A program built around a chosen optimum and its duals. Small whole numbers make it very degenerate. With
/// `blocks`, the sizes are those of each, and a few more rows link them.
inline planted_program planted(std::uint64_t seed, int most_rows = 10, int most_columns = 14,
                               int blocks = 1) {
  support::seeded_random random(seed);
  const int height = random.whole(1, most_rows);
  const int width = random.whole(1, most_columns);
  const int rows = height * blocks + (blocks > 1 ? random.whole(1, 8) : 0);
  const int columns = width * blocks;
  const bool whole = random.chance(0.6);
  const auto numbers = [&](int count, double density) {
    Eigen::VectorXd values(count);
    std::ranges::generate(values, [&] {
      const double value = random.chance(density) ? random.whole(-256, 256) / 64.0 : 0;  // Sums stay exact.
      return whole ? std::round(value) : value;
    });
    return values;
  };
  Eigen::MatrixXd matrix = numbers(rows * columns, random.uniform(0.2, 1)).reshaped(rows, columns);
  for (int row = 0; row < height * blocks; ++row) {
    matrix.row(row).head(row / height * width).setZero();
    matrix.row(row).tail(columns - (row / height + 1) * width).setZero();
  }
  if (random.chance(0.3)) {
    matrix.row(rows - 1) = matrix.row(0);
  }
  const Eigen::VectorXd best = numbers(columns, 0.7);
  const Eigen::VectorXd duals = numbers(rows, 0.5);
  const Eigen::VectorXd reduced_costs = numbers(columns, 0.5);
  Eigen::MatrixX2d column_bounds(columns, 2);
  for (int column = 0; column < columns; ++column) {
    column_bounds.row(column) = bounds_suiting(random, best[column], reduced_costs[column]);
  }
  Eigen::MatrixX2d row_bounds(rows, 2);
  for (int row = 0; row < rows; ++row) {
    row_bounds.row(row) = bounds_suiting(random, matrix.row(row).dot(best), duals[row]);
  }
  const Eigen::VectorXd cost = matrix.transpose() * duals + reduced_costs;
  return {.lp = dense_program(matrix, cost.transpose(), column_bounds, row_bounds),
          .minimum = cost.dot(best)};
}

/// Adds a row that asks for more than a sum of the other rows allows.
inline nv::linear_program made_infeasible(nv::linear_program lp) {
  const Eigen::Index rows = lp.matrix.rows();
  const Eigen::VectorXd capped = lp.row_upper.array().isFinite().cast<double>();
  const double most = (capped.array() > 0).select(lp.row_upper, 0.0).sum();
  const Eigen::MatrixXd matrix = lp.matrix;
  lp.matrix = (Eigen::MatrixXd(rows + 1, matrix.cols()) << matrix, capped.transpose() * matrix)
                  .finished()
                  .sparseView();
  lp.row_lower = (Eigen::VectorXd(rows + 1) << lp.row_lower, most + 0.5).finished();
  lp.row_upper = (Eigen::VectorXd(rows + 1) << lp.row_upper, open).finished();
  return lp;
}

/// Adds two columns that cancel in every row, and together pay.
inline nv::linear_program made_unbounded(nv::linear_program lp) {
  const Eigen::Index columns = lp.matrix.cols() + 2;
  const Eigen::MatrixXd matrix = lp.matrix;
  const Eigen::VectorXd sum = matrix.rowwise().sum();
  lp.matrix = (Eigen::MatrixXd(matrix.rows(), columns) << matrix, sum, -sum).finished().sparseView();
  lp.cost = (Eigen::VectorXd(columns) << lp.cost, 3, -4).finished();
  lp.column_lower = (Eigen::VectorXd(columns) << lp.column_lower, 0, 0).finished();
  lp.column_upper = (Eigen::VectorXd(columns) << lp.column_upper, open, open).finished();
  return lp;
}

/// The same program with row i multiplied by rows[i], and column j by columns[j].
inline nv::linear_program rescaled(nv::linear_program lp, const Eigen::VectorXd& rows,
                                   const Eigen::VectorXd& columns) {
  lp.matrix = (rows.asDiagonal() * Eigen::MatrixXd(lp.matrix) * columns.asDiagonal()).eval().sparseView(0, 0);
  lp.cost.array() *= columns.array();
  lp.column_lower.array() /= columns.array();
  lp.column_upper.array() /= columns.array();
  lp.row_lower.array() *= rows.array();
  lp.row_upper.array() *= rows.array();
  return lp;
}

/// The worst breach of the bounds, or of the rule that a multiplier is 0 unless its bound is reached.
inline double breach_of(const Eigen::ArrayXd& values, const Eigen::ArrayXd& multipliers,
                        const Eigen::ArrayXd& lower, const Eigen::ArrayXd& upper) {
  const Eigen::ArrayXd outside = (lower - values).max(values - upper);
  const Eigen::ArrayXd idle = multipliers.min(values - lower).max((-multipliers).min(upper - values));
  return values.size() == 0 ? 0 : outside.max(idle).maxCoeff();
}

/// 0 exactly when the primal and dual values prove each other optimal.
inline double optimality_error(const nv::linear_program& lp, const Eigen::VectorXd& primal,
                               const Eigen::VectorXd& dual) {
  if (primal.size() != lp.matrix.cols() || dual.size() != lp.matrix.rows() || !primal.allFinite() ||
      !dual.allFinite()) {
    return open;
  }
  const Eigen::VectorXd activity = lp.matrix * primal;
  const Eigen::VectorXd reduced_costs = lp.cost - lp.matrix.transpose() * dual;
  return std::max(breach_of(primal, reduced_costs, lp.column_lower, lp.column_upper),
                  breach_of(activity, dual, lp.row_lower, lp.row_upper));
}

}  // namespace programs
