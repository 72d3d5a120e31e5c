#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "planner/input/sales/raw_history.hpp"

namespace planner::reading {

/// What tells the days of a file apart.
enum class day_naming { position, label, date };

/// The rows that were not plain sales of wanted products.
struct row_tally {
  std::size_t voided = 0;
  std::size_t refunded = 0;  ///< Sales that were taken back in full.
  std::size_t refunds = 0;
  std::size_t nameless = 0;
  std::size_t of_other_shops = 0;
  std::map<std::size_t, double> unlisted{};  ///< The units of each item.
};

/// How many rows had each unit price.
using price_counts = std::vector<std::pair<double, std::size_t>>;

/// The rows under one header. It has columns only for its own products, so that a file for each shop of a
/// chain takes no more room than one file for all.
struct sales_part {
  raw_history history;
  std::vector<std::size_t> products{};  ///< Of each column. There can be spare columns after them.
  day_naming naming = day_naming::position;
  bool has_stamps = false;
  bool repeats_header = false;  ///< It goes on from the part before, as the next page or as the next file.
  std::string file{};
  std::size_t line = 0;              ///< Of its first row.
  std::vector<std::size_t> shops{};  ///< Empty if it names none.
  row_tally tally{};
  std::vector<price_counts> prices{};  ///< In a survey, by column.
};

}  // namespace planner::reading
