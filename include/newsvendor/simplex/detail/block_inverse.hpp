#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <newsvendor/simplex/detail/basis_inverse.hpp>

namespace newsvendor::detail {

/// The inverse of a block-angular basis, in memory and time that are linear in the number of blocks.
///
/// As in generalised upper bounding, each block has a key variable for each of its rows, and K is the keys'
/// square matrix in those rows. Let D be the keys' entries in the linking rows, and G the inverse's columns
/// for those rows. Then
///
///     inverse · v  =  x + G · (v[linking] − D·x),   where x = K⁻¹ · v[local] at the keys' positions.
///
/// G is 0 throughout a block whose only basic variables are its keys, so few of its rows are stored: those of
/// the coupled positions.
class block_inverse final : public basis_inverse {
 public:
  void factor(const scaled_program& program, const std::vector<Eigen::Index>& wanted,
              Eigen::ArrayX<bool> binding, double least_pivot) override {
    start_from_rows(program);
    std::vector<Eigen::Index> others;
    for (const Eigen::Index variable : wanted) {
      if (!make_key(program, variable, least_pivot, binding)) {
        others.push_back(variable);
      }
    }
    for (const Eigen::Index variable : others) {
      if (const Eigen::Index position = position_for(program, variable, least_pivot, binding);
          position != none) {
        replace(program, position, variable, solved_);
        binding[position] = false;
      }
    }
  }

  void copy_row(const scaled_program& program, Eigen::Index position, Eigen::VectorXd& result) override {
    scattered_.setZero(program.rows());
    scattered_[position] = 1;
    solve_transposed<false>(program, scattered_, result);
  }

  void solve_column(const scaled_program& program, Eigen::Index variable, Eigen::VectorXd& result) override {
    scattered_.setZero(program.rows());
    program.for_each_entry(variable, [&](Eigen::Index row, double entry) { scattered_[row] = entry; });
    solve(program, scattered_, result);
  }

  void solve(const scaled_program& program, const Eigen::VectorXd& values, Eigen::VectorXd& result) override {
    result.setZero(program.rows());
    rest_ = values;
    for (Eigen::Index block = 0; block < program.blocks.count; ++block) {
      for (Eigen::Index key = 0; const Eigen::Index position : keys(program, block)) {
        if (const double move = result[position] = key_row_times(program, block, key++, values); move != 0) {
          program.for_each_entry(variable_[position],
                                 [&](Eigen::Index row, double entry) { rest_[row] -= move * entry; });
        }
      }
    }
    for (Eigen::Index place = 0; const Eigen::Index row : program.blocks.linking) {
      linked_[place++] = rest_[row];
    }
    for (const Eigen::Index position : coupled_) {
      result[position] += coupling(position).dot(linked_);
    }
  }

  void add_transposed(const scaled_program& program, const Eigen::VectorXd& values,
                      Eigen::VectorXd& result) override {
    solve_transposed<false>(program, values, rest_);
    result += rest_;
  }

  void spread_magnitudes(const scaled_program& program, const Eigen::VectorXd& sizes,
                         Eigen::VectorXd& result) override {
    solve_transposed<true>(program, sizes, result);
  }

  void replace(const scaled_program& program, Eigen::Index position, Eigen::Index variable,
               const Eigen::VectorXd& solved) override {
    if (Eigen::VectorXd& pivot_row = coupling(position); pivot_row.size() > 0) {
      pivot_row /= solved[position];
      for (Eigen::Index other = 0; other < solved.size(); ++other) {
        if (solved[other] != 0 && other != position) {
          couple(other) -= solved[other] * pivot_row;
        }
      }
    }
    const Eigen::Index left = program.block_of(std::exchange(variable_[position], variable));
    const Eigen::Index entered = program.block_of(variable);
    if (left != none) {
      std::erase(basics(left), position);
    }
    if (entered != none) {
      basics(entered).push_back(position);
      choose_keys(program, entered);
    }
    if (left != none && left != entered) {
      choose_keys(program, left);
    }
    std::erase_if(coupled_, [&](Eigen::Index other) { return coupling(other).size() == 0; });
    for (const Eigen::Index other : coupled_) {  // Edges are measured in the linking rows' duals alone.
      row_norms_[other] = coupling(other).squaredNorm() + least_norm;
    }
  }

  // For pivots that stay within one block.

  /// Whether this is a block, not the linking part, and its only basic variables are its keys.
  [[nodiscard]] bool stands_alone(const scaled_program& program, Eigen::Index block) const {
    return block != block_structure::none &&
           basics_[static_cast<std::size_t>(block)].size() == program.blocks.rows[block].size();
  }

  /// The positions of a block's keys.
  [[nodiscard]] std::span<const Eigen::Index> keys(const scaled_program& program, Eigen::Index block) const {
    return {basics_[static_cast<std::size_t>(block)].data(), program.blocks.rows[block].size()};
  }

  /// A key's row of K⁻¹, with an entry for each row of the block.
  [[nodiscard]] const double* key_row(const scaled_program& program, Eigen::Index block,
                                      Eigen::Index key) const {
    return key_inverses_.data() + first_entry_[block] + key * std::ssize(program.blocks.rows[block]);
  }

  /// Its product with values that are given for all rows.
  [[nodiscard]] double key_row_times(const scaled_program& program, Eigen::Index block, Eigen::Index key,
                                     const Eigen::VectorXd& values) const {
    double sum = 0;
    for (const double* entry = key_row(program, block, key);
         const Eigen::Index row : program.blocks.rows[block]) {
      sum += *entry++ * values[row];
    }
    return sum;
  }

  /// `replace`, where the block stands alone and the variable is its own.
  void replace_key(const scaled_program& program, Eigen::Index position, Eigen::Index variable) {
    variable_[position] = variable;
    choose_keys(program, program.block_of(variable));
  }

 private:
  /// Keeps the weight of a key above 0 where its row of G cancels.
  static constexpr double least_norm = 1e-6;

  std::vector<Eigen::Index>& basics(Eigen::Index block) { return basics_[static_cast<std::size_t>(block)]; }
  Eigen::VectorXd& coupling(Eigen::Index position) { return coupling_[static_cast<std::size_t>(position)]; }

  Eigen::VectorXd& couple(Eigen::Index position) {
    if (coupling(position).size() == 0) {
      coupling(position).setZero(linked_.size());
      coupled_.push_back(position);
    }
    return coupling(position);
  }

  void start_from_rows(const scaled_program& program) {
    const block_structure& blocks = program.blocks;
    variable_.resize(program.rows());
    row_norms_.setOnes(program.rows());
    linked_.resize(std::ssize(blocks.linking));
    coupling_.assign(static_cast<std::size_t>(program.rows()), {});
    coupled_.clear();
    for (Eigen::Index row = 0; row < program.rows(); ++row) {
      variable_[row] = program.columns() + row;
    }
    for (const Eigen::Index row : blocks.linking) {
      couple(row)[blocks.place_of_row[row]] = -1;
    }
    basics_.resize(static_cast<std::size_t>(blocks.count));
    first_entry_.setZero(blocks.count + 1);
    for (Eigen::Index block = 0; block < blocks.count; ++block) {
      basics(block).assign(blocks.rows[block].begin(), blocks.rows[block].end());
      first_entry_[block + 1] = first_entry_[block] + std::ssize(basics(block)) * std::ssize(basics(block));
    }
    key_inverses_.resize(first_entry_[blocks.count]);
    for (Eigen::Index block = 0; block < blocks.count; ++block) {
      choose_keys(program, block);
    }
    scattered_.setZero(program.rows());
  }

  /// Makes a variable a key in place of a binding row's own variable, if its block has a sound pivot for it.
  bool make_key(const scaled_program& program, Eigen::Index variable, double least_pivot,
                Eigen::ArrayX<bool>& binding) {
    constexpr double sound_pivot = 1e-4;  // Of the largest in the block. The others get the full test.
    const Eigen::Index block = program.block_of(variable);
    if (block == none) {
      return false;
    }
    for (const Eigen::Index row : program.blocks.rows[block]) {
      scattered_[row] = 0;
    }
    program.for_each_entry(variable, [&](Eigen::Index row, double entry) { scattered_[row] = entry; });
    Eigen::Index best = none;
    double largest = 0;
    for (Eigen::Index key = 0; const Eigen::Index position : keys(program, block)) {
      const double pivot = std::abs(key_row_times(program, block, key++, scattered_));
      largest = std::max(largest, pivot);
      if (binding[position] && pivot > least_pivot) {
        least_pivot = pivot;
        best = position;
      }
    }
    if (best == none || least_pivot < sound_pivot * largest) {
      return false;
    }
    binding[best] = false;
    replace_key(program, best, variable);
    return true;
  }

  /// Picks the keys among a block's basic variables and inverts them, by Gauss–Jordan elimination on
  /// [their columns | I] with the largest pivot of each row. The rows of the block are columns of `table_`.
  void choose_keys(const scaled_program& program, Eigen::Index block) {
    std::vector<Eigen::Index>& positions = basics(block);
    const auto count = std::ssize(positions);
    const auto size = std::ssize(program.blocks.rows[block]);
    table_.setZero(count + size, size);
    for (Eigen::Index number = 0; const Eigen::Index position : positions) {
      program.for_each_entry(variable_[position], [&](Eigen::Index row, double entry) {
        if (program.blocks.block_of_row[row] != none) {
          table_(number, program.blocks.place_of_row[row]) = entry;
        }
      });
      ++number;
    }
    for (Eigen::Index key = 0; key < size; ++key) {
      table_(count + key, key) = 1;
    }
    for (Eigen::Index key = 0; key < size; ++key) {
      double* const row = table_.col(key).data();
      const Eigen::Index best =
          std::max_element(row + key, row + count,
                           [](double a, double b) { return std::abs(a) < std::abs(b); }) -
          row;
      std::swap(positions[static_cast<std::size_t>(key)], positions[static_cast<std::size_t>(best)]);
      for (Eigen::Index other = 0; other < size; ++other) {
        std::swap(table_(key, other), table_(best, other));
      }
      const double pivot = row[key];
      table_.col(key) /= pivot;
      for (Eigen::Index other = 0; other < size; ++other) {
        if (const double factor = table_(key, other); other != key && factor != 0) {
          table_.col(other) -= factor * table_.col(key);
        }
      }
    }
    for (Eigen::Index key = 0; key < size; ++key) {
      std::copy_n(&table_(count, key), size, &key_inverses_[first_entry_[block] + key * size]);
      if (const Eigen::Index position = positions[static_cast<std::size_t>(key)]; count == size) {
        coupling(position).resize(0);
        row_norms_[position] = 1;
      }
    }
  }

  /// result = valuesᵀ · inverse, or the same sums with every term taken by its magnitude.
  template <bool Magnitudes>
  void solve_transposed(const scaled_program& program, const Eigen::VectorXd& values,
                        Eigen::VectorXd& result) {
    linked_.setZero();
    for (const Eigen::Index position : coupled_) {
      if constexpr (Magnitudes) {
        linked_ += values[position] * coupling(position).cwiseAbs();
      } else if (values[position] != 0) {
        linked_ += values[position] * coupling(position);
      }
    }
    linking_part_.setZero(program.rows());
    for (Eigen::Index place = 0; const Eigen::Index row : program.blocks.linking) {
      linking_part_[row] = linked_[place++];
    }
    result = linking_part_;
    for (Eigen::Index block = 0; block < program.blocks.count; ++block) {
      for (const double* entry = key_row(program, block, 0);
           const Eigen::Index position : keys(program, block)) {
        double rest = values[position];
        program.for_each_entry(variable_[position], [&](Eigen::Index row, double value) {
          rest += linking_part_[row] * (Magnitudes ? std::abs(value) : -value);
        });
        for (const Eigen::Index row : program.blocks.rows[block]) {
          result[row] += rest * (Magnitudes ? std::abs(*entry) : *entry);
          ++entry;
        }
      }
    }
  }

  std::vector<std::vector<Eigen::Index>> basics_;  ///< For each block, its positions: the keys first.
  Eigen::VectorXd key_inverses_;                   ///< Each block's K⁻¹, by row.
  index_vector first_entry_;
  std::vector<Eigen::VectorXd> coupling_;  ///< For each position, its row of G; empty if that is 0.
  std::vector<Eigen::Index> coupled_;      ///< The positions where it is not.
  Eigen::MatrixXd table_;
  Eigen::VectorXd linked_;  ///< A value for each linking row.
  Eigen::VectorXd linking_part_;
  Eigen::VectorXd scattered_;
  Eigen::VectorXd rest_;
};

}  // namespace newsvendor::detail
