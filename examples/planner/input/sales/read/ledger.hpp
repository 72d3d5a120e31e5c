#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "planner/input/sales/raw_history.hpp"
#include "planner/input/table/table.hpp"

namespace planner::reading {

/// What tells the days of a file apart.
enum class day_naming { position, label, date };

/// The rows that were not plain sales of wanted products.
struct row_tally {
  std::size_t voided = 0;
  std::size_t refunded = 0;  ///< Sales that were taken back in full.
  std::size_t refunds = 0;
  std::size_t movements = 0;
  std::size_t nameless = 0;
  std::size_t of_other_shops = 0;
  std::map<std::size_t, double> unlisted{};  ///< The units of each item.
};

/// A unit price of a product, and the rows that had it.
struct price_use {
  double price = 0;
  std::size_t rows = 0;
  day_set days{};
};

/// The rows under one header. It has columns only for its own products, so that a file for each shop of a
/// chain takes no more room than one file for all.
struct sales_part {
  raw_history history;
  std::vector<std::size_t> products{};  ///< Of each column. There can be spare columns after them.
  day_naming naming = day_naming::position;
  bool has_stamps = false;
  bool repeats_header = false;  ///< It goes on from the part before, as the next page or as the next file.
  bool is_of_a_sheet = false;
  std::string file{};
  std::size_t line = 0;              ///< Of its first row.
  std::vector<std::size_t> shops{};  ///< Empty if it names none.
  row_tally tally{};
  std::vector<std::vector<price_use>> prices{};  ///< By column, if the query reads them.
  /// Set by the first row whose feature is not that of an earlier row of its day.
  std::optional<input_error> feature_conflict{};
};

/// Adds up sales by day and product, in batches. A few rows can call for a vast matrix, so it grows only once
/// the file has brought sales in proportion; a file past the limit is then refused before it fills the
/// memory.
class sales_ledger {
 public:
  static constexpr std::size_t demand_layer = 0xFFFF'FFFF;

  /// `listed` is the number of products, or 0 if the files tell it.
  sales_ledger(const table& rows, std::size_t listed, std::size_t most_cells, sales_part& part)
      : rows_(rows), listed_(listed), most_cells_(most_cells), part_(part) {}

  std::size_t row_of(std::size_t day) {
    return day < row_of_.size() && row_of_[day] != none ? row_of_[day] : open_day(day);
  }
  std::size_t column_of(std::size_t product) {
    return product < column_of_.size() && column_of_[product] != none ? column_of_[product]
                                                                      : open_product(product);
  }

  void add(std::size_t row, std::size_t column, double value, std::size_t layer = demand_layer) {
    constexpr std::size_t batch = 1024;
    pending_.push_back({static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(column),
                        static_cast<std::uint32_t>(layer), value});
    if (pending_.size() % batch == 0 && is_worth_posting()) {
      post();
    }
  }

  /// Call it after the last sale.
  void post();

 private:
  struct entry {
    std::uint32_t row;
    std::uint32_t column;
    std::uint32_t layer;
    double value;
  };

  static constexpr std::uint32_t none = 0xFFFF'FFFF;

  std::size_t open_day(std::size_t day);
  std::size_t open_product(std::size_t product);
  void check_size() const;
  [[nodiscard]] bool is_worth_posting() const;

  const table& rows_;
  std::size_t listed_;
  std::size_t most_cells_;
  sales_part& part_;
  std::vector<std::uint32_t> row_of_;
  std::vector<std::uint32_t> column_of_;
  std::vector<entry> pending_;
};

/// Throws if the days times the products are past the limit.
void check_cells(std::size_t days, std::size_t products, std::size_t most_cells, const file_log& log);

}  // namespace planner::reading
