#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include <newsvendor/simplex/detail/scaling.hpp>

namespace newsvendor::detail {

using index_vector = Eigen::VectorX<Eigen::Index>;

/// Lists of indices, stored end to end. They are numbered from −1.
class index_lists {
 public:
  index_lists() = default;

  /// `each(add)` calls `add(list, index)` for every entry. It is run twice: to count, and to fill.
  template <class Each>
  index_lists(Eigen::Index lists, const Each& each) : start_(index_vector::Zero(lists + 3)) {
    each([&](Eigen::Index list, Eigen::Index /*index*/) { ++start_[list + 3]; });
    std::partial_sum(start_.data(), start_.data() + start_.size(), start_.data());
    indices_.resize(start_[lists + 2]);
    each([&](Eigen::Index list, Eigen::Index index) { indices_[start_[list + 2]++] = index; });
  }

  [[nodiscard]] std::span<const Eigen::Index> operator[](Eigen::Index list) const {
    return {indices_.data() + start_[list + 1], indices_.data() + start_[list + 2]};
  }

 private:
  index_vector start_;
  index_vector indices_;
};

/// A matrix in block-angular form: small blocks of rows that share no column with another block, such as the
/// limits of one shop, and the linking rows.
struct block_structure {
  static constexpr Eigen::Index none = -1;
  static constexpr Eigen::Index most_rows_in_block = 32;  ///< A block's basis is inverted at every pivot.

  Eigen::Index count = 0;
  index_vector block_of_row;     ///< `none` for a linking row.
  index_vector block_of_column;  ///< `none` for a column that only linking rows have.
  index_vector place_of_row;     ///< Among the rows of its block, or among the linking rows.
  std::vector<Eigen::Index> linking;
  index_lists rows;  ///< Of each block, and of `none`.
  index_lists columns;

  [[nodiscard]] Eigen::Index local_rows() const { return block_of_row.size() - std::ssize(linking); }

  /// Sets all the rest from the block of each row and column.
  void list_members() {
    const auto lists_of = [&](const index_vector& owner) {
      return index_lists(count, [&](const auto& add) {
        for (Eigen::Index index = 0; index < owner.size(); ++index) {
          add(owner[index], index);
        }
      });
    };
    rows = lists_of(block_of_row);
    columns = lists_of(block_of_column);
    linking.clear();
    place_of_row.resize(block_of_row.size());
    index_vector filled = index_vector::Zero(count);
    for (Eigen::Index row = 0; row < block_of_row.size(); ++row) {
      if (block_of_row[row] == none) {
        place_of_row[row] = std::ssize(linking);
        linking.push_back(row);
      } else {
        place_of_row[row] = filled[block_of_row[row]]++;
      }
    }
  }
};

/// Grows blocks greedily, from the shortest rows. Rows that touch no block go first: otherwise shelves and
/// ovens of one length would join into a few blocks that every other row crosses.
class block_finder {
 public:
  explicit block_finder(const Eigen::SparseMatrix<double>& matrix)
      : most_columns_(matrix.cols() / least_blocks),
        owner_(index_vector::Constant(matrix.cols(), none)),
        parent_(index_vector::Constant(matrix.rows(), none)),
        height_(matrix.rows()),
        width_(matrix.rows()) {
    index_vector length = index_vector::Zero(matrix.rows());
    const auto each_entry = [&](const auto& use) {
      for (Eigen::Index column = 0; column < matrix.cols(); ++column) {
        for (sparse_entry entry(matrix, column); entry; ++entry) {
          use(entry.row(), column);
        }
      }
    };
    each_entry([&](Eigen::Index row, Eigen::Index /*column*/) { ++length[row]; });
    columns_ = index_lists(matrix.rows(), [&](const auto& add) {
      each_entry([&](Eigen::Index row, Eigen::Index column) {
        if (length[row] <= most_columns_) {
          add(row, column);
        }
      });
    });
    const index_lists by_length(most_columns_ + 2, [&](const auto& add) {
      for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
        add(std::min(length[row], most_columns_ + 1), row);
      }
    });
    for (const Eigen::Index most_rows : {Eigen::Index{1}, block_structure::most_rows_in_block}) {
      for (Eigen::Index size = 0; size <= most_columns_; ++size) {
        for (const Eigen::Index row : by_length[size]) {
          if (parent_[row] == none) {
            join(row, most_rows);
          }
        }
      }
    }
  }

  void write_to(block_structure& found) const {
    index_vector number(parent_.size());
    for (Eigen::Index row = 0; row < parent_.size(); ++row) {
      number[row] = parent_[row] == row ? found.count++ : none;
    }
    for (Eigen::Index row = 0; row < parent_.size(); ++row) {
      found.block_of_row[row] = parent_[row] == none ? none : number[root_of(row)];
    }
    for (Eigen::Index column = 0; column < owner_.size(); ++column) {
      found.block_of_column[column] = owner_[column] == none ? none : number[root_of(owner_[column])];
    }
  }

 private:
  static constexpr Eigen::Index none = block_structure::none;
  static constexpr Eigen::Index least_blocks = 8;  ///< No block has more than one column in so many.

  [[nodiscard]] Eigen::Index root_of(Eigen::Index row) const {
    while (parent_[row] != row) {
      row = parent_[row];
    }
    return row;
  }

  /// Makes one block of a row and the blocks that it touches, unless that would be too large.
  void join(Eigen::Index row, Eigen::Index most_rows) {
    Eigen::Index height = 1;
    Eigen::Index width = 0;
    touched_.clear();
    for (const Eigen::Index column : columns_[row]) {
      if (owner_[column] == none) {
        ++width;
      } else if (const Eigen::Index root = root_of(owner_[column]);
                 std::find(touched_.begin(), touched_.end(), root) == touched_.end()) {
        touched_.push_back(root);
        height += height_[root];
        width += width_[root];
      }
      if (height > most_rows || width > most_columns_) {
        return;
      }
    }
    parent_[row] = row;
    height_[row] = height;
    width_[row] = width;
    for (const Eigen::Index root : touched_) {
      parent_[root] = row;
    }
    for (const Eigen::Index column : columns_[row]) {
      owner_[column] = row;
    }
  }

  Eigen::Index most_columns_;
  index_lists columns_;  ///< Of each row that is short enough for a block.
  index_vector owner_;   ///< For each column, a row of its block.
  index_vector parent_;  ///< A forest of the rows, with a tree for each block.
  index_vector height_;  ///< For a root: its block's rows,
  index_vector width_;   ///< and its columns.
  std::vector<Eigen::Index> touched_;
};

/// The matrix's blocks; or none, with every row linking, if they would hold fewer than `least_local_rows`.
inline block_structure find_blocks(const Eigen::SparseMatrix<double>& matrix, Eigen::Index least_local_rows) {
  block_structure found;
  found.block_of_row.resize(matrix.rows());
  found.block_of_column.resize(matrix.cols());
  if (matrix.rows() >= least_local_rows) {
    block_finder(matrix).write_to(found);
    found.list_members();
  }
  if (found.count == 0 || found.local_rows() < least_local_rows) {
    found.count = 0;
    found.block_of_row.setConstant(block_structure::none);
    found.block_of_column.setConstant(block_structure::none);
    found.list_members();
  }
  return found;
}

}  // namespace newsvendor::detail
