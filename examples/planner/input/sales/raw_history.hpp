#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "planner/input/history.hpp"

namespace planner::reading {

/// A matrix that grows by rows. Eigen resizes a row-major matrix with `realloc`, which moves a large block
/// without copying it, and spare rows take no memory until they are written.
class growing_matrix {
 public:
  growing_matrix() = default;
  explicit growing_matrix(std::size_t columns) : cells_(0, static_cast<Eigen::Index>(columns)) {}
  explicit growing_matrix(day_matrix cells)
      : cells_(std::move(cells)), rows_(static_cast<std::size_t>(cells_.rows())) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return static_cast<std::size_t>(cells_.cols()); }

  [[nodiscard]] std::span<double> operator[](std::size_t row) {
    return {cells_.data() + row * columns(), columns()};
  }
  [[nodiscard]] std::span<const double> operator[](std::size_t row) const {
    return {cells_.data() + row * columns(), columns()};
  }

  /// The new row's cells are not set.
  std::span<double> add_row() {
    if (rows_ == static_cast<std::size_t>(cells_.rows())) {
      resize(rows_ + rows_ / 2 + 1);
    }
    return (*this)[rows_++];
  }

  /// Any new cells get this value.
  void set_columns(std::size_t columns, double value);

  /// Keeps only these rows, in this order. None may be repeated.
  void reorder(std::vector<std::uint32_t> order);

  day_matrix release();

 private:
  void resize(std::size_t rows);

  day_matrix cells_;
  std::size_t rows_ = 0;
};

/// In a long file, the demand of a product that has no row on a day. It adds as 0 does, and adding any
/// quantity, even 0, takes its sign away. A matrix of flags beside it would cost each row a second cache
/// miss.
constexpr double no_row = -0.0;

inline bool is_no_row(double cell) { return cell == 0 && std::signbit(cell); }

constexpr double empty_cell = std::numeric_limits<double>::quiet_NaN();

/// What a file can tell of a day and product beside its demand. The features follow these.
enum layer : std::size_t { sold_out_layer, delivered_layer, leftover_layer, first_feature_layer };

/// Adds another row's value to a cell of a layer. Amounts add up; of a feature the greater is kept.
inline void add_to_layer(std::size_t layer, double& cell, double value) {
  const bool adds = layer < first_feature_layer && !std::isnan(cell) && !std::isnan(value);
  cell = adds ? cell + value : std::fmax(cell, value);
}

using row_order = std::vector<std::uint32_t>;

/// Some of the days of all files, by their numbers.
using day_set = std::vector<bool>;

inline void add_day(day_set& days, std::size_t day) {
  if (day >= days.size()) {
    days.resize(2 * day + 1);
  }
  days[day] = true;
}

/// What is known of a day that was added up from rows.
struct day_facts {
  bool has_sales =
      false;  ///< Whether any row has a quantity, of whatever item. A row for a day ahead has none.
  std::uint32_t timed_rows = 0;
  std::chrono::seconds first_time = std::chrono::seconds::max();  ///< Since the day's start.
  std::chrono::seconds last_time{};
  // Hashes, by which two exports of the same day are recognised.
  std::size_t least_receipt = no_receipt;
  std::optional<std::size_t> first_sale{};
  std::size_t last_sale = 0;

  static constexpr auto no_receipt = static_cast<std::size_t>(-1);

  /// Takes in further rows of the same day.
  void add(const day_facts& other) {
    has_sales = has_sales || other.has_sales;
    timed_rows += other.timed_rows;
    first_time = std::min(first_time, other.first_time);
    last_time = std::max(last_time, other.last_time);
    least_receipt = std::min(least_receipt, other.least_receipt);
  }
};

/// The days of demand files as they have them: in their order, and with NaN for each empty cell. Every matrix
/// has the same rows, and no columns if nothing is known of it.
struct raw_history {
  growing_matrix demand{};
  growing_matrix features{};
  growing_matrix weights{};
  std::vector<growing_matrix> layers{};
  row_order days{};                            ///< Empty, or the number of each row's date or label.
  row_order lines{};                           ///< Empty, or where each row of a wide file stands.
  std::vector<std::chrono::sys_days> dates{};  ///< Empty until they are settled; then one for each row.
  bool has_sums = false;                       ///< A cell can be `no_row`, negative or infinite.
  std::vector<day_facts> facts{};              ///< Empty, or one for each row.
  std::vector<bool> features_differ{};         ///< For each feature, whether the rows of any day disagree.

  raw_history(std::size_t products, std::size_t feature_count);

  [[nodiscard]] std::size_t rows() const { return demand.rows(); }
  [[nodiscard]] row_order every_row() const;
  [[nodiscard]] bool has_sales(std::size_t row) const;
  /// Gives the layer its columns, if it has none yet.
  growing_matrix& layer(std::size_t index) {
    if (layers[index].columns() == 0) {
      layers[index].set_columns(demand.columns(), empty_cell);
    }
    return layers[index];
  }

  /// Adds a row in which nothing is known, and returns its demand, which is not set.
  std::span<double> add_row();
  /// Returns false if the day has another value already. It keeps the greater.
  bool add_feature(std::size_t row, std::size_t feature, double value);
  /// Makes room for more products, whose demand has this value.
  void set_products(std::size_t count, double value);
  /// Moves each column to its place among `count`. The demand of the others gets this value.
  void move_columns(const std::vector<std::size_t>& places, std::size_t count, double value);
  /// Adds the sales of one row to those of another.
  void add_up(std::size_t into, std::size_t from);
  /// Keeps only these rows, in this order.
  void reorder(const row_order& order);
};

}  // namespace planner::reading
