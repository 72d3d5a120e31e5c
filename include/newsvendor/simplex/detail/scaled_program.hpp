#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <utility>

#include <newsvendor/simplex/detail/block_structure.hpp>
#include <newsvendor/simplex/detail/scaling.hpp>
#include <newsvendor/simplex/linear_program.hpp>

namespace newsvendor::detail {

/// Makes room for `size` entries without giving any back, so that a run of similar programs allocates once.
template <class Scalar>
void grow_to(Eigen::VectorX<Scalar>& storage, Eigen::Index size) {
  if (storage.size() < size) {
    storage.resize(size + size / 2);
  }
}

/// A linear program as the simplex sees it: scaled, and with one more variable for each row's activity, so
/// that the constraints read  A·x − activity = 0.  The matrix is held both by column and by row.
class scaled_program {
 public:
  Eigen::VectorXd cost;
  Eigen::VectorXd lower;
  Eigen::VectorXd upper;

  block_structure blocks;

  void load(const linear_program& lp, block_structure found) {
    blocks = std::move(found);
    rows_ = lp.matrix.rows();
    columns_ = lp.matrix.cols();
    row_factor_ = row_factors(lp.matrix);
    store_columns(lp.matrix);
    store_rows();
    for (Eigen::VectorXd* values : {&cost, &lower, &upper}) {
      values->resize(variables());
    }
    cost.head(columns_) = lp.cost.cwiseProduct(column_factor_);
    lower.head(columns_) = lp.column_lower.cwiseQuotient(column_factor_);
    upper.head(columns_) = lp.column_upper.cwiseQuotient(column_factor_);
    cost.tail(rows_).setZero();
    lower.tail(rows_) = lp.row_lower.cwiseProduct(row_factor_);
    upper.tail(rows_) = lp.row_upper.cwiseProduct(row_factor_);
  }

  [[nodiscard]] Eigen::Index rows() const { return rows_; }
  [[nodiscard]] Eigen::Index columns() const { return columns_; }
  [[nodiscard]] Eigen::Index variables() const { return columns_ + rows_; }
  [[nodiscard]] const Eigen::VectorXd& row_factor() const { return row_factor_; }
  [[nodiscard]] const Eigen::VectorXd& column_factor() const { return column_factor_; }
  /// The rows that no block holds. The work of a solve grows with these, and only linearly with the rest.
  [[nodiscard]] Eigen::Index linking_rows() const { return std::ssize(blocks.linking); }

  [[nodiscard]] Eigen::Index block_of(Eigen::Index variable) const {
    return variable < columns_ ? blocks.block_of_column[variable] : blocks.block_of_row[variable - columns_];
  }

  /// Calls `use(variable)` for those of a block, or with `none` for those of no block.
  template <std::invocable<Eigen::Index> Use>
  void for_each_variable(Eigen::Index block, const Use& use) const {
    for (const Eigen::Index column : blocks.columns[block]) {
      use(column);
    }
    for (const Eigen::Index row : blocks.rows[block]) {
      use(columns_ + row);
    }
  }

  [[nodiscard]] bool is_singleton(Eigen::Index variable) const {
    return start_[variable + 1] - start_[variable] == 1;
  }

  /// Calls `use(row, entry)` down the column of a variable.
  template <std::invocable<Eigen::Index, double> Use>
  void for_each_entry(Eigen::Index variable, Use use) const {
    for (Eigen::Index at = start_[variable], end = start_[variable + 1]; at < end; ++at) {
      use(Eigen::Index{row_[at]}, entry_[at]);
    }
  }

  /// The weighted sum of the rows, for every variable.
  void combine_rows(const Eigen::VectorXd& weights, Eigen::VectorXd& sum) const {
    combine<false>(weights, sum);
    sum.tail(rows_) = -weights;
  }

  /// The same with the magnitude of each entry: what the rounding error of that sum is relative to.
  void combine_row_magnitudes(const Eigen::VectorXd& weights, Eigen::VectorXd& sum) const {
    combine<true>(weights, sum);
    sum.tail(rows_) = weights;
  }

 private:
  static constexpr Eigen::Index sparse = -1;

  template <bool Magnitudes>
  [[gnu::flatten]] void combine(const Eigen::VectorXd& weights, Eigen::VectorXd& sum) const {
    sum.setZero(variables());
    for (Eigen::Index row = 0; row < rows_; ++row) {
      const double weight = weights[row];
      if (weight == 0) {
        continue;
      }
      if (dense_start_[row] == sparse) {
        for (Eigen::Index at = row_start_[row]; at < row_start_[row + 1]; ++at) {
          sum[row_column_[at]] += weight * (Magnitudes ? std::abs(row_entry_[at]) : row_entry_[at]);
        }
      } else if constexpr (Magnitudes) {
        sum.head(columns_) += weight * dense_.segment(dense_start_[row], columns_).cwiseAbs();
      } else {
        sum.head(columns_) += weight * dense_.segment(dense_start_[row], columns_);
      }
    }
  }

  void store_columns(const Eigen::SparseMatrix<double>& matrix) {
    grow_to(start_, variables() + 1);
    grow_to(row_, matrix.nonZeros() + rows_);
    grow_to(entry_, matrix.nonZeros() + rows_);
    column_factor_.resize(columns_);
    row_length_.setZero(rows_);
    Eigen::Index end = 0;
    for (Eigen::Index column = 0; column < columns_; ++column) {
      const Eigen::Index first = start_[column] = end;
      double largest = 0;
      for (sparse_entry entry(matrix, column); entry; ++entry) {
        const double value = entry.value() * row_factor_[entry.row()];
        if (value != 0) {
          largest = std::max(largest, std::abs(value));
          ++row_length_[entry.row()];
          row_[end] = entry.index();
          entry_[end++] = value;
        }
      }
      column_factor_[column] = normalising_factor(largest);
      entry_.segment(first, end - first) *= column_factor_[column];
    }
    for (Eigen::Index row = 0; row < rows_; ++row) {
      start_[columns_ + row] = end;
      row_[end] = static_cast<int>(row);
      entry_[end++] = -1;
    }
    start_[variables()] = end;
  }

  void store_rows() {
    constexpr Eigen::Index dense_speedup = 6;  // A dense entry costs about a sixth of an indexed one.
    dense_start_.resize(rows_);
    row_start_.setZero(rows_ + 1);
    Eigen::Index dense_size = 0;
    for (Eigen::Index row = 0; row < rows_; ++row) {
      const bool dense = dense_speedup * row_length_[row] >= columns_;
      dense_start_[row] = dense ? dense_size : sparse;
      dense_size += dense ? columns_ : 0;
      row_start_[row + 1] = row_start_[row] + (dense ? 0 : row_length_[row]);
    }
    grow_to(dense_, dense_size);
    grow_to(row_column_, row_start_[rows_]);
    grow_to(row_entry_, row_start_[rows_]);
    dense_.head(dense_size).setZero();
    row_length_.setZero();
    for (Eigen::Index column = 0; column < columns_; ++column) {
      for_each_entry(column, [&](Eigen::Index row, double entry) {
        if (dense_start_[row] == sparse) {
          const Eigen::Index at = row_start_[row] + row_length_[row]++;
          row_column_[at] = static_cast<int>(column);
          row_entry_[at] = entry;
        } else {
          dense_[dense_start_[row] + column] = entry;
        }
      });
    }
  }

  Eigen::Index rows_ = 0;
  Eigen::Index columns_ = 0;
  Eigen::VectorXd row_factor_;
  Eigen::VectorXd column_factor_;

  // By column.
  Eigen::VectorX<Eigen::Index> start_;
  Eigen::VectorXi row_;
  Eigen::VectorXd entry_;

  // By row: each is either a stretch of `dense_` or a list of entries.
  Eigen::VectorX<Eigen::Index> row_length_;
  Eigen::VectorX<Eigen::Index> dense_start_;
  Eigen::VectorXd dense_;
  Eigen::VectorX<Eigen::Index> row_start_;
  Eigen::VectorXi row_column_;
  Eigen::VectorXd row_entry_;
};

}  // namespace newsvendor::detail
