#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <span>
#include <vector>

#include <newsvendor/multi/detail/common/parallel.hpp>
#include <newsvendor/multi/scenarios.hpp>

// Passes over a whole matrix of demand, in either storage order.

namespace newsvendor::detail {

using demand_matrix = scenarios::matrix_view;

inline bool has_contiguous_columns(const demand_matrix& demand) { return demand.innerStride() == 1; }

inline Eigen::Map<const Eigen::ArrayXd> contiguous_column(const demand_matrix& demand, Eigen::Index column,
                                                          const block& rows) {
  return {demand.data() + column * demand.outerStride() + rows.first, rows.size};
}

/// For each product, the loss  max(low·(stock − demand), high·(demand − stock))  of missing its demand.
struct mismatch_costs {
  Eigen::ArrayXd stock;
  Eigen::ArrayXd low;
  Eigen::ArrayXd high;
};

[[gnu::flatten]] inline void add_mismatch_by_column(const demand_matrix& demand, const mismatch_costs& costs,
                                                    const block& rows, const block& columns,
                                                    Eigen::Map<Eigen::ArrayXd> sum) {
  const auto mismatch = [&](Eigen::Index column) {
    const auto unmet = contiguous_column(demand, column, rows) - costs.stock[column];
    return (unmet * -costs.low[column]).max(unmet * costs.high[column]);
  };
  Eigen::Index column = columns.first;
  for (; column + 4 <= columns.end(); column += 4) {  // Four streams keep the memory busy.
    sum += (mismatch(column) + mismatch(column + 1)) + (mismatch(column + 2) + mismatch(column + 3));
  }
  for (; column < columns.end(); ++column) {
    sum += mismatch(column);
  }
}

[[gnu::flatten]] inline void add_mismatch_by_row(const demand_matrix& demand, const mismatch_costs& costs,
                                                 const block& rows, const block& columns,
                                                 Eigen::Map<Eigen::ArrayXd> sum) {
  const auto part = [&](const Eigen::ArrayXd& values) { return values.segment(columns.first, columns.size); };
  Eigen::ArrayXd copy;
  for (Eigen::Index row = rows.first; row < rows.end(); ++row) {
    const double* day = demand.data() + row * demand.innerStride() + columns.first;
    if (demand.outerStride() != 1) {
      copy.resize(columns.size);
      for (Eigen::Index column = 0; column < columns.size; ++column) {
        copy[column] = demand(row, columns.first + column);
      }
      day = copy.data();
    }
    const auto unmet = Eigen::Map<const Eigen::ArrayXd>(day, columns.size) - part(costs.stock);
    sum[row - rows.first] += (-unmet * part(costs.low)).max(unmet * part(costs.high)).sum();
  }
}

/// The sum over products of the mismatch, for each scenario.
inline void sum_mismatch(const demand_matrix& demand, const mismatch_costs& costs, const workers& team,
                         Eigen::VectorXd& sum) {
  constexpr Eigen::Index tile_rows = 2048;  // The sums of a tile stay in the first cache.
  constexpr Eigen::Index tile_columns = 512;
  const Eigen::Index strips = block_count(demand.cols(), tile_columns);
  const Eigen::Index tiles = strips * block_count(demand.rows(), tile_rows);
  sum.setZero(demand.rows());
  Eigen::ArrayXXd later_strips = Eigen::ArrayXXd::Zero(demand.rows(), strips - 1);
  team.for_blocks(tiles, 1, demand.size() / tiles, [&](const block& tile) {
    const block rows = block_at(tile.number / strips, demand.rows(), tile_rows);
    const block columns = block_at(tile.number % strips, demand.cols(), tile_columns);
    double* const strip = columns.number == 0 ? sum.data() : later_strips.col(columns.number - 1).data();
    Eigen::Map<Eigen::ArrayXd> part(strip + rows.first, rows.size);
    if (has_contiguous_columns(demand)) {
      add_mismatch_by_column(demand, costs, rows, columns, part);
    } else {
      add_mismatch_by_row(demand, costs, rows, columns, part);
    }
  });
  for (Eigen::Index strip = 0; strip < later_strips.cols(); ++strip) {
    sum.array() += later_strips.col(strip);
  }
}

/// The chosen rows, stored by column, less an amount for each column.
inline Eigen::MatrixXd gather_rows(const demand_matrix& demand, std::span<const Eigen::Index> rows,
                                   const Eigen::ArrayXd& deduction, const workers& team) {
  // A tile's cache lines are all used, whichever way the matrix is stored.
  constexpr Eigen::Index tile_rows = 256;
  constexpr Eigen::Index tile_columns = 128;
  constexpr Eigen::Index copy_cost = 8;
  const auto count = static_cast<Eigen::Index>(rows.size());
  Eigen::MatrixXd result(count, demand.cols());
  const Eigen::Index bands = block_count(count, tile_rows);
  const Eigen::Index tiles = bands * block_count(demand.cols(), tile_columns);
  team.for_blocks(
      tiles, 1, copy_cost * result.size() / std::max<Eigen::Index>(tiles, 1), [&](const block& tile) {
        const block band = block_at(tile.number % bands, count, tile_rows);
        const block columns = block_at(tile.number / bands, demand.cols(), tile_columns);
        for (Eigen::Index column = columns.first; column < columns.end(); ++column) {
          for (Eigen::Index row = band.first; row < band.end(); ++row) {
            result(row, column) = demand(rows[static_cast<std::size_t>(row)], column) - deduction[column];
          }
        }
      });
  return result;
}

}  // namespace newsvendor::detail
