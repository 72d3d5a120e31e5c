#pragma once

#include <Eigen/Core>
#include <cmath>
#include <vector>

#include <newsvendor/simplex/detail/scaled_program.hpp>

namespace newsvendor::detail {

/// The basic variables, each at a position, and the inverse of their columns: a row for each position, and a
/// column for each row of the program.
class basis_inverse {
 public:
  virtual ~basis_inverse() = default;

  /// Starts from the rows' own variables and brings in as many of `wanted` as are independent, by
  /// Gauss–Jordan elimination. Only the variables of `binding` rows give way.
  virtual void factor(const scaled_program& program, const std::vector<Eigen::Index>& wanted,
                      Eigen::ArrayX<bool> binding, double least_pivot) = 0;

  [[nodiscard]] Eigen::Index variable(Eigen::Index position) const { return variable_[position]; }

  /// The weight of a position in dual steepest-edge pricing: the squared length of its row.
  [[nodiscard]] double row_norm(Eigen::Index position) const { return row_norms_[position]; }

  virtual void copy_row(const scaled_program& program, Eigen::Index position, Eigen::VectorXd& result) = 0;

  /// result = inverse · (the column of a variable)
  virtual void solve_column(const scaled_program& program, Eigen::Index variable,
                            Eigen::VectorXd& result) = 0;

  /// result = inverse · values
  virtual void solve(const scaled_program& program, const Eigen::VectorXd& values,
                     Eigen::VectorXd& result) = 0;

  /// result += valuesᵀ · inverse
  virtual void add_transposed(const scaled_program& program, const Eigen::VectorXd& values,
                              Eigen::VectorXd& result) = 0;

  /// result = sizesᵀ · |inverse|, or a bound above that.
  virtual void spread_magnitudes(const scaled_program& program, const Eigen::VectorXd& sizes,
                                 Eigen::VectorXd& result) = 0;

  /// Puts a variable at a position. `solved` is its `solve_column`.
  virtual void replace(const scaled_program& program, Eigen::Index position, Eigen::Index variable,
                       const Eigen::VectorXd& solved) = 0;

 protected:
  static constexpr Eigen::Index none = -1;

  basis_inverse() = default;
  basis_inverse(const basis_inverse&) = default;
  basis_inverse(basis_inverse&&) = default;
  basis_inverse& operator=(const basis_inverse&) = default;
  basis_inverse& operator=(basis_inverse&&) = default;

  /// The binding position with the largest pivot for a variable, or `none` if the variable depends on those
  /// at the others. `solved_` becomes its `solve_column`.
  Eigen::Index position_for(const scaled_program& program, Eigen::Index variable, double least_pivot,
                            const Eigen::ArrayX<bool>& binding) {
    // A pivot this far below the terms that it is the sum of is what is left of a dependent column.
    constexpr double dependent = 1e-14;
    solve_column(program, variable, solved_);
    Eigen::Index best = none;
    double largest = least_pivot;
    for (Eigen::Index position = 0; position < solved_.size(); ++position) {
      if (binding[position] && std::abs(solved_[position]) > largest) {
        largest = std::abs(solved_[position]);
        best = position;
      }
    }
    if (best == none) {
      return none;
    }
    copy_row(program, best, pivot_row_);
    double terms = 0;
    program.for_each_entry(
        variable, [&](Eigen::Index row, double entry) { terms += std::abs(pivot_row_[row] * entry); });
    return largest > dependent * terms ? best : none;
  }

  // NOLINTBEGIN(*-non-private-member-variables-in-classes): the two forms of the inverse keep these up.
  index_vector variable_;
  Eigen::VectorXd row_norms_;
  Eigen::VectorXd solved_;
  Eigen::VectorXd pivot_row_;
  // NOLINTEND(*-non-private-member-variables-in-classes)
};

}  // namespace newsvendor::detail
