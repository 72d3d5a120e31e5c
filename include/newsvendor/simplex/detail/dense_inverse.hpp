#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <vector>

#include <newsvendor/simplex/detail/basis_inverse.hpp>

namespace newsvendor::detail {

/// The inverse of a basis as one dense matrix.
///
/// A basic variable with one entry makes a column of the inverse that has one entry too. Such columns are
/// kept exact and skipped, so the work depends on the number of rows that bind.
class dense_inverse final : public basis_inverse {
 public:
  void factor(const scaled_program& program, const std::vector<Eigen::Index>& wanted,
              Eigen::ArrayX<bool> binding, double least_pivot) override {
    const Eigen::Index rows = program.rows();
    inverse_.setZero(rows, rows);
    inverse_.diagonal().setConstant(-1);
    variable_.resize(rows);
    lone_position_.resize(rows);
    for (Eigen::Index row = 0; row < rows; ++row) {
      variable_[row] = program.columns() + row;
      lone_position_[row] = row;
    }
    for (const bool singletons : {true, false}) {
      for (const Eigen::Index variable : wanted) {
        const Eigen::Index position = program.is_singleton(variable) == singletons
                                          ? position_for(program, variable, least_pivot, binding)
                                          : none;
        if (position != none) {
          eliminate(program, position, variable, solved_);
          binding[position] = false;
        }
      }
    }
    row_norms_.setZero(rows);
    for (Eigen::Index row = 0; row < rows; ++row) {
      row_norms_ += inverse_.col(row).cwiseAbs2();
    }
  }

  void copy_row(const scaled_program& /*program*/, Eigen::Index position, Eigen::VectorXd& result) override {
    result = inverse_.row(position).transpose();
  }

  void solve_column(const scaled_program& program, Eigen::Index variable, Eigen::VectorXd& result) override {
    result.setZero(inverse_.rows());
    program.for_each_entry(variable, [&](Eigen::Index row, double entry) { add_column(row, entry, result); });
  }

  void solve(const scaled_program& /*program*/, const Eigen::VectorXd& values,
             Eigen::VectorXd& result) override {
    result.setZero(inverse_.rows());
    for (Eigen::Index row = 0; row < values.size(); ++row) {
      if (values[row] != 0) {
        add_column(row, values[row], result);
      }
    }
  }

  void add_transposed(const scaled_program& /*program*/, const Eigen::VectorXd& values,
                      Eigen::VectorXd& result) override {
    for (Eigen::Index row = 0; row < result.size(); ++row) {
      const Eigen::Index lone = lone_position_[row];
      result[row] += lone == none ? inverse_.col(row).dot(values) : inverse_(lone, row) * values[lone];
    }
  }

  void spread_magnitudes(const scaled_program& /*program*/, const Eigen::VectorXd& sizes,
                         Eigen::VectorXd& result) override {
    result.resize(inverse_.rows());
    for (Eigen::Index row = 0; row < result.size(); ++row) {
      const Eigen::Index lone = lone_position_[row];
      result[row] = lone == none ? inverse_.col(row).cwiseAbs().dot(sizes)
                                 : std::abs(inverse_(lone, row)) * sizes[lone];
    }
  }

  void replace(const scaled_program& program, Eigen::Index position, Eigen::Index variable,
               const Eigen::VectorXd& solved) override {
    // Forrest and Goldfarb's update of the norms needs each row's product with the pivot row.
    const double pivot = solved[position];
    copy_row(program, position, pivot_row_);
    const double pivot_norm = pivot_row_.squaredNorm() / (pivot * pivot);
    solve(program, pivot_row_, overlap_);
    constexpr double least_share = 1e-8;  // Of the norm before the update: below this it has cancelled.
    row_norms_ =
        (row_norms_.array() + solved.array() * (pivot_norm * solved - (2 / pivot) * overlap_).array())
            .max(least_share * row_norms_.array());
    row_norms_[position] = pivot_norm;
    eliminate(program, position, variable, solved);
  }

 private:
  void add_column(Eigen::Index row, double factor, Eigen::VectorXd& result) const {
    const Eigen::Index lone = lone_position_[row];
    if (lone == none) {
      result += factor * inverse_.col(row);
    } else {
      result[lone] += factor * inverse_(lone, row);
    }
  }

  void eliminate(const scaled_program& program, Eigen::Index position, Eigen::Index variable,
                 const Eigen::VectorXd& solved) {
    const double reciprocal = 1 / solved[position];
    for (Eigen::Index row = 0; row < inverse_.cols(); ++row) {
      const double factor = inverse_(position, row) * reciprocal;
      if (factor != 0) {
        inverse_.col(row) -= factor * solved;
        inverse_(position, row) = factor;
        lone_position_[row] = none;
      }
    }
    variable_[position] = variable;
    if (program.is_singleton(variable)) {
      program.for_each_entry(variable, [&](Eigen::Index row, double entry) {
        inverse_.col(row).setZero();
        inverse_(position, row) = 1 / entry;
        lone_position_[row] = position;
      });
    }
  }

  Eigen::MatrixXd inverse_;
  index_vector lone_position_;  ///< For each column of the inverse: its only entry, or `none`.
  Eigen::VectorXd overlap_;
};

}  // namespace newsvendor::detail
